"""Water hammer by the method of characteristics, for many runs on one line at once.

Friction is steady, and every node has a discrete gas cavity, whose volume is integrated
implicitly. The grid is staggered: a step solves the odd nodes, and then the stations.

A node receives two characteristics, and alone would take their weighted mean H*. Let y be its
head over the `floor` at which the liquid boils, and w its gas volume as the head that would
displace as much in one step. With push = H* − floor − w_before, continuity is w = y − push and
the gas law is 4·w·y = content: a quadratic. Devices add their flows to continuity.

Every array runs node by node and, within a node, run by run, so that neighbours are plain slices.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from dutypoint.physics.surge import devices, pumps
from dutypoint.physics.surge.air_valves import AirValve, Pockets
from dutypoint.physics.surge.devices import Bank, Closure, Device
from dutypoint.physics.surge.grid import Grid, Line
from dutypoint.records import Floats, Indices
from dutypoint.units import GRAVITY

VOID_FRACTION = 1e-8
"""Of free gas in the liquid, at the atmosphere's pressure. The usual 1e-7 puts the head after a
vapour cavity 2 % off its closed form."""

_TOLERANCE_M = 0.005
_MOST_ROUNDS = 60
# Numpy takes these faster than it does Python's floats.
_ONE, _HALF = np.array(1.0), np.array(0.5)
_BANKS: dict[type[Device], Callable[[Any, Line, float, Floats], Bank]] = {
    pumps.Station: pumps.Stations,
    devices.Vessel: devices.Vessels,
    devices.Tank: devices.Tanks,
    devices.Relief: devices.Reliefs,
    Closure: devices.Closures,
}

Run = Sequence[Device]


class Reading(NamedTuple):
    """What a device shows (see `Bank.reading`); for an air valve, the air at its station."""

    now: float
    least: float
    most: float


class Transient:
    """Runs that start from the line's steady flow, each with its own devices.

    The line starts at a reservoir if `fed`; else at a check valve, which shuts at once unless a
    pump station stands there. It ends at a reservoir, or at a closure if the run has one.
    """

    def __init__(self, grid: Grid, runs: Sequence[Run], fed: bool = False) -> None:
        self.grid, self.step, self.steps = grid, 2 * grid.time_step, 0
        self._count = count = len(runs)
        self._even, self._odd = _Nodes(grid, 0, count), _Nodes(grid, 1, count)
        last = grid.reaches // 2
        open_ends = [not any(isinstance(device, Closure) for device in run) for run in runs]
        self._fixed = np.array(
            [*range(count if fed else 0), *(last * count + np.flatnonzero(open_ends))], np.int64
        )
        self._fixed_pressure = self._even.pressure[self._fixed]
        placed: dict[int, list[tuple[Device, tuple[int, int]]]] = defaultdict(list)
        for number, run in enumerate(runs):
            for index, device in enumerate(run):
                # At a reservoir's own station a device would do nothing.
                station = min(max(grid.station(device.at), fed), last - open_ends[number])
                placed[station * count + number].append((device, (number, index)))
        vents = {at for at, group in placed.items() if all(type(d) is AirValve for d, _ in group)}
        self._junctions = [
            _Junctions({at: placed[at] for at in sorted(part)}, self._even, grid.line, self.step)
            for part in (vents, placed.keys() - vents)
            if part
        ]

    @property
    def time(self) -> float:
        return self.steps * self.step

    @property
    def heads(self) -> Floats:
        """Now, a row a run and a column a station."""
        return self._by_run(self._even.head).copy()

    @property
    def cavities(self) -> Floats:
        """m³ of gas now at every node; at a reservoir, the water that it has given the line."""
        volumes = np.empty((self._count, self.grid.reaches + 1))
        for parity, nodes in enumerate((self._even, self._odd)):
            volumes[:, parity::2] = self._by_run((nodes.filled - nodes.floor) / nodes.scale)
        return volumes

    def readings(self) -> dict[tuple[int, int], Reading]:
        """By the run's number and the device's, with the extremes since the start."""
        return {key: value for part in self._junctions for key, value in part.readings().items()}

    def advance(self, steps: int) -> tuple[Floats, Floats]:
        """The lowest and highest heads at the stations in these steps, shaped as `heads`."""
        even, odd, count = self._even, self._odd, self._count
        low, high = even.head.copy(), even.head.copy()
        to_odd = (even.head[:-count], even.backward[:-count], odd.forward)
        back_to_odd = (even.head[count:], even.forward[count:], odd.backward)
        to_even = (odd.head, odd.backward, even.forward[count:])
        back_to_even = (odd.head, odd.forward, even.backward[:-count])
        for _ in range(steps):
            self.steps += 1
            even.reflect()
            np.add(*to_odd)
            np.add(*back_to_odd)
            odd.meet()
            odd.settle()
            odd.reflect()
            np.add(*to_even)
            np.add(*back_to_even)
            even.meet()
            for junctions in self._junctions:
                junctions.solve(self.time)
            even.pressure[self._fixed] = self._fixed_pressure
            even.settle()
            np.minimum(low, even.head, out=low)
            np.maximum(high, even.head, out=high)
        return self._by_run(low), self._by_run(high)

    def _by_run(self, values: Floats) -> Floats:
        return values.reshape(-1, self._count).T


class _Nodes:
    """The even or the odd nodes. `forward` and `backward` are the characteristics that arrive."""

    def __init__(self, grid: Grid, parity: int, count: int) -> None:
        line = grid.line

        def spread(values: Floats) -> Floats:
            return np.repeat(values[parity::2], count)

        def sides(of_reaches: Floats) -> Floats:
            return np.array([spread(np.pad(of_reaches, end)) for end in ((1, 0), (0, 1))])

        waves = grid.impedances * line.flow
        admittances = sides(1 / grid.impedances)
        self.impedance = 1 / admittances.sum(axis=0)
        self.scale = self.impedance / (2 * grid.time_step)
        self._share = admittances[0] * self.impedance
        self._friction = sides(-np.diff(grid.heads) / waves**2)
        self.floor = spread(grid.elevations) + line.vapour - line.atmosphere
        self.head = spread(grid.heads)
        self.pressure = self.head - self.floor
        lengths = np.maximum(np.diff(grid.chainages), 0)
        water = sides(lengths**2 / (GRAVITY * grid.time_step * grid.impedances)).mean(axis=0)
        self.content = 4 * VOID_FRACTION * water * line.atmosphere * self.scale
        self.filled = self.floor + self.content / (4 * self.pressure)
        """The floor plus w."""
        self._arriving = self.head + sides(waves) * [[1], [-1]]
        self.forward, self.backward = self._arriving
        self.push, self._spare = np.empty_like(self.head), np.empty_like(self._arriving)

    def meet(self) -> None:
        """The pressures with no device."""
        push, y = self.push, self.pressure
        np.subtract(self.forward, self.backward, push)
        push *= self._share
        push += self.backward
        push -= self.filled
        np.multiply(push, push, y)
        y += self.content
        np.sqrt(y, y)
        y += push
        y *= _HALF

    def settle(self) -> None:
        np.add(self.pressure, self.floor, self.head)
        np.subtract(self.head, self.push, self.filled)

    def reflect(self) -> None:
        """Turn each characteristic into what the one that leaves on its side adds to the head."""
        wave, kept = self._arriving, self._spare
        np.subtract(self.head, self.forward, self.forward)
        np.subtract(self.head, self.backward, self.backward)
        np.abs(wave, kept)
        kept *= self._friction
        np.subtract(_ONE, kept, kept)
        wave *= kept


class _Junctions:
    """Stations with devices, by Newton's method on the heads, kept inside a bracket."""

    def __init__(
        self,
        placed: dict[int, list[tuple[Device, tuple[int, int]]]],
        nodes: _Nodes,
        line: Line,
        step: float,
    ) -> None:
        self._nodes, self._at = nodes, np.array(list(placed))
        self._impedance, self._floor = nodes.impedance[self._at], nodes.floor[self._at]
        self._head, self._content = nodes.head[self._at], nodes.content[self._at]
        kinds: dict[type[Device], list[tuple[int, Any, tuple[int, int]]]] = defaultdict(list)
        for place, group in enumerate(placed.values()):
            for device, key in group:
                kinds[type(device)].append((place, device, key))
        valves = kinds.pop(AirValve, [])
        self._banks: list[tuple[Bank, Indices]] = []
        self._keys = []
        for kind, members in kinds.items():
            places, members_, keys = zip(*members, strict=True)
            at = np.array(places)
            self._banks.append((_BANKS[kind](members_, line, step, self._head[at]), at))
            self._keys += keys
        by_place = defaultdict(list)
        for place, valve, _ in valves:
            by_place[place].append(valve)
        self._vented = np.array(list(by_place), np.int64)
        self._vented_nodes = at = self._at[self._vented]
        self._pockets = None
        if valves:
            figures = nodes.floor[at], nodes.scale[at], nodes.content[at]
            self._pockets = Pockets(list(by_place.values()), line, step, *figures)
        self._nothing = np.zeros(len(self._at))
        self._scale = nodes.scale[at]
        self._air = np.zeros(len(at))
        self._shown = [*range(len(self._keys))]
        self._shown += [len(self._keys) + list(by_place).index(place) for place, *_ in valves]
        self._keys += [key for *_, key in valves]
        self._least, self._most = self._now(), self._now()

    def readings(self) -> dict[tuple[int, int], Reading]:
        rows = np.array([self._now(), self._least, self._most]).T[self._shown].tolist()
        return {key: Reading(*row) for key, row in zip(self._keys, rows, strict=True)}

    def solve(self, time: float) -> None:
        nodes, pockets = self._nodes, self._pockets
        if self._banks:
            y, volume = self._balance(time)
            nodes.pressure[self._at], nodes.push[self._at] = y, y - volume
            if pockets:
                y, volume = y[self._vented], volume[self._vented]
        elif pockets:
            sealed = nodes.pressure[self._at]
            if pockets.idle(sealed):
                return
            push = nodes.push[self._at]
            nodes.pressure[self._at] = y = pockets.pressure(1.0, push, sealed)
            volume = y - push
        if pockets:
            pockets.accept(y, volume)
            nodes.content[self._vented_nodes] = self._content[self._vented] = pockets.content
            self._air = volume / self._scale
        now = self._now()
        np.minimum(self._least, now, out=self._least)
        np.maximum(self._most, now, out=self._most)

    def _now(self) -> Floats:
        return np.concatenate([*(bank.reading for bank, _ in self._banks), self._air])

    def _balance(self, time: float) -> tuple[Floats, Floats]:
        """The pressures and gas volumes at which the devices and the pipes agree."""
        alone, head, count = self._nodes.push[self._at], self._head, len(self._at)
        for bank, _ in self._banks:
            bank.begin(time)
        low: Any = -np.inf
        high: Any = np.inf
        for _ in range(_MOST_ROUNDS):
            draws = [bank.draw(head[places]) for bank, places in self._banks]
            flow = slope = self._nothing
            for (_, places), (flows, slopes) in zip(self._banks, draws, strict=True):
                flow = flow + np.bincount(places, flows, count)
                slope = slope + np.bincount(places, slopes, count)
            tried = head - self._floor
            give = 1 + self._impedance * slope
            push = alone + self._impedance * (slope * tried - flow)
            y = (push + np.sqrt(push * push + give * self._content)) / (2 * give)
            if self._pockets and not self._pockets.idle(sealed := y[(at := self._vented)]):
                y[at] = self._pockets.pressure(give[at], push[at], sealed)
            change = y - tried
            if np.abs(give * change).max() < _TOLERANCE_M:
                break
            rising = change > 0
            low, high = np.where(rising, head, low), np.where(rising, high, head)
            head = np.minimum(np.maximum(head + change, (low + head) / 2), (high + head) / 2)
        for (bank, places), (flows, slopes) in zip(self._banks, draws, strict=True):
            bank.accept(flows + slopes * change[places])
        self._head = y + self._floor
        return y, give * y - push

"""Chooses the grid and the duration, bounds the work, and runs the solver."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from dutypoint.errors import InputError
from dutypoint.physics.surge.air_valves import AirValve
from dutypoint.physics.surge.devices import Closure, Device
from dutypoint.physics.surge.grid import Grid, fitting_reaches
from dutypoint.physics.surge.pumps import Station
from dutypoint.physics.surge.solver import Reading, Run, Transient
from dutypoint.records import Floats, Mask
from dutypoint.selection.surge.case import Case
from dutypoint.units import significant

MOST_STEPS = 24_000
_USUAL_STEPS = 3000
_MOST_SCOUTING_STEPS = 4000
_MOST_REACHES = 800
_CAVITY_FRAMES = 50
_GREATEST_FRICTION = 0.6
"""A reach's steady loss over Joukowsky's rise; near 1 the method is unstable."""
_TRAVELS = 12
"""The least that is followed, in the times that a wave takes to run the line."""


class Plan(NamedTuple):
    reaches: int
    duration: float

    def halved(self) -> "Plan":
        return Plan(2 * math.ceil(self.reaches / 4), self.duration)


class Frame(NamedTuple):
    """The heads at a time, with their extremes since the last frame; a row a run."""

    time: float
    heads: Floats
    low: Floats
    high: Floats
    readings: dict[tuple[int, int], Reading]


@dataclass(frozen=True)
class Outcome:
    """The runs of some designs: each design has one for every variant of the event."""

    grid: Grid
    frames: list[Frame]
    variants: int
    open_cavity: bool
    """Whether the largest cavity or air pocket has yet to close at the end."""
    lowest: "Outcome | None" = None
    """At the lowest static head. The extremes cover it, and the frames do not."""

    @property
    def stations(self) -> Floats:
        return self.grid.chainages[::2]

    def envelope(self, design: int, chainages: Floats) -> tuple[Floats, Floats]:
        """The lowest and highest heads of a design's runs."""
        runs = slice(design * self.variants, (design + 1) * self.variants)
        low = np.min([frame.low[runs] for frame in self.frames], axis=(0, 1))
        high = np.max([frame.high[runs] for frame in self.frames], axis=(0, 1))
        low, high = (np.interp(chainages, self.stations, heads) for heads in (low, high))
        lows, highs = self.lowest.envelope(design, chainages) if self.lowest else (low, high)
        return np.minimum(low, lows), np.maximum(high, highs)

    def reading(self, device: int) -> Reading:
        """Of the first design, over its variants."""
        each = [self.frames[-1].readings[run, device] for run in range(self.variants)]
        each += [self.lowest.reading(device)] if self.lowest else []
        now, least, most = zip(*each, strict=True)
        return Reading(max(now), min(least), max(most))


def solve(case: Case, designs: Sequence[Run], plan: Plan, frames: int = 1) -> Outcome:
    """A design is the devices on the line, and last the closing valve if there is one."""
    transient = _start(case, designs, plan.reaches)
    steps = max(math.ceil(plan.duration / transient.step - 1e-6), 1)
    taken, cavities = [], _Cavities(case, designs)
    for count in (0, *np.diff(np.linspace(0, steps, min(frames, steps) + 1).round())):
        low, high = transient.advance(int(count))
        taken.append(Frame(transient.time, transient.heads, low, high, transient.readings()))
        still_open = cavities.are_open(transient)
    if not np.isfinite(high).all():
        fault = (
            "has a surge that could not be computed. Check the units of the flow and the devices."
        )
        raise InputError(fault, case.file.label)
    lowest = None
    if case.lowest is not None:
        if valve := case.lowest.closure:
            designs = [[*run[:-1], replace(valve, time=_event_time(run[-1]))] for run in designs]
        lowest = solve(case.lowest, designs, plan, min(frames, _CAVITY_FRAMES))
        still_open |= lowest.open_cavity
    return Outcome(transient.grid, taken, len(case.variants), still_open, lowest)


def plan_for(case: Case, designs: Sequence[Run], duration: float | None = None) -> Plan:
    """The finest grid that follows these designs to their end in the usual number of steps."""
    duration = duration or _scouted_duration(case, designs)
    places = len({device.at for device in designs[0]})
    wanted = min(max(200, 8 * places), _MOST_REACHES)
    reaches = min(max(_reaches_within(case, duration, _USUAL_STEPS), _least(designs)), wanted)
    return _bounded(case, reaches, duration, MOST_STEPS, spare=2)


def rough_plan(case: Case, designs: Sequence[Run]) -> Plan:
    duration = max(least_duration(case, design) for design in designs)
    return _bounded(case, _least(designs) // 2, duration, _MOST_SCOUTING_STEPS)


def least_duration(case: Case, design: Run) -> float:
    """The event itself, and then three periods of the waves or a swing and a quarter."""
    line = case.line
    devices = [*design, *case.variants[-1]]
    swing = math.hypot(*(device.period(line) for device in devices))
    return sum(map(_event_time, devices)) + max(_TRAVELS * line.travel_time, 1.25 * swing)


def affordable(case: Case, design: Run) -> bool:
    reaches = _reaches_within(case, 1.5 * least_duration(case, design), MOST_STEPS)
    return reaches >= 2 * _stable_reaches(case)


def draining(case: Case, design: Run) -> list[float]:
    """The air valves that stand above the level at which the line comes to rest."""
    rest = math.inf if case.closure else case.line.heads[-1] + 0.05
    valves = (device.at for device in design if isinstance(device, AirValve))
    return [at for at in valves if case.line.elevation_at(at) > rest]


def _event_time(device: Device) -> float:
    if isinstance(device, Station) and math.isfinite(device.inertia):
        return 5 * device.curve.run_down_time(device.inertia)
    return device.time if isinstance(device, Closure) else 0.0


def _start(case: Case, designs: Sequence[Run], reaches: int) -> Transient:
    places = sorted({each.at for design in designs for each in design}, key=case.line.elevation_at)
    grid = Grid(case.line, reaches, [*case.summits, *places])
    runs = [[*design, *variant] for design in designs for variant in case.variants]
    return Transient(grid, runs, case.fed)


def _scouted_duration(case: Case, designs: Sequence[Run]) -> float:
    """On a rough grid, go on while a cavity is open, and a while longer if the extremes grow."""
    rough = rough_plan(case, designs)
    transient = _start(case, designs, rough.reaches)
    least, stride = rough.duration, max(round(rough.duration / transient.step / 12), 1)
    wait = 4 * case.line.travel_time
    steady, cavities = transient.heads, _Cavities(case, designs)
    low, high, until = steady, steady, least
    while transient.time < until and transient.steps < _MOST_SCOUTING_STEPS:
        lows, highs = transient.advance(stride)
        growth = np.maximum(low - lows, highs - high).max(axis=1)
        low, high = np.minimum(low, lows), np.maximum(high, highs)
        if (growth > 0.005 * (high - low).max(axis=1)).any():
            until = max(until, min(1.3 * transient.time, 3 * least))
        if cavities.are_open(transient):
            until = max(until, 1.2 * transient.time + wait)
    return round_up(max(least, min(until, transient.time)))


class _Cavities:
    """Follows each run's largest cavity or air pocket, whose closing gives the worst slam."""

    def __init__(self, case: Case, designs: Sequence[Run]) -> None:
        self._inner = slice(case.fed, None if case.closure else -1)
        drains = draining(case, designs[0])
        self._least = math.inf if drains else 0.002 * case.flow * case.line.travel_time
        self._largest: Floats | float = 0.0
        self._open: Mask | bool = False

    def are_open(self, transient: Transient) -> bool:
        volumes = transient.cavities[:, self._inner].max(axis=1)
        self._open = (volumes > self._least) & (self._open | (volumes > 1.1 * self._largest))
        self._largest = np.maximum(self._largest, volumes)
        return bool(np.any(self._open))


def _least(designs: Sequence[Run]) -> int:
    return min(max(40, 6 * len({device.at for device in designs[0]})), _MOST_REACHES)


def _reaches_within(case: Case, duration: float, steps: int) -> int:
    return int(2 * steps * case.line.travel_time / duration)


def _stable_reaches(case: Case) -> int:
    """The fewest on which no reach has too much friction."""
    line, reaches = case.line, 2
    while True:
        grid = Grid(line, reaches)
        friction = -np.diff(grid.heads) / (grid.impedances * line.flow)
        if friction.max() <= _GREATEST_FRICTION:
            return reaches
        if reaches > _MOST_REACHES:
            raise InputError(
                f"loses so much head near {case.length(grid.chainages[friction.argmax()])} that "
                "no wave can be followed through it. Check the bore and the losses there; a "
                "throttle at either end of the line can be left out.",
                case.file.label,
            )
        reaches = 2 * math.ceil(0.65 * reaches)


def _bounded(case: Case, reaches: int, duration: float, steps: int, spare: int = 1) -> Plan:
    """`spare` is 2 where a grid of half the reaches must be stable too."""
    least = spare * _stable_reaches(case)
    if _reaches_within(case, duration, MOST_STEPS) < least:
        longest = significant(2 * MOST_STEPS * case.line.travel_time / least)
        raise InputError(
            f"{significant(duration)} s would be followed, and on this line the limit of "
            f"{MOST_STEPS:,} steps allows {longest} s. Give a duration like '{longest} s'.",
            case.at("duration"),
        )
    reaches = max(min(reaches, _reaches_within(case, duration, steps)), least)
    return Plan(spare * fitting_reaches(case.line, reaches // spare, least // spare), duration)


def round_up(value: float) -> float:
    """To two significant figures."""
    unit = 10.0 ** (math.floor(math.log10(value)) - 1)
    return float(f"{math.ceil(value / unit - 1e-9) * unit:.3g}")

"""Air valves: an isothermal pocket at a station, filled and emptied by curves or by orifices."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from dutypoint.physics.air.curve import AirCurve
from dutypoint.physics.air.orifice import orifice_flow
from dutypoint.physics.surge.devices import Device
from dutypoint.physics.surge.grid import Line
from dutypoint.records import AirDirection, Floats
from dutypoint.units import ATMOSPHERE_PA

Passage = AirCurve | float
"""A maker's curve, or an orifice's diameter; 0 passes no air."""

_ROOTS = 3 * np.geomspace(1, 1500, 64)
"""√Pa, of the pressure differences that are tabulated."""
_TABLE_WIDTH = 1e3
_MOST_ROUNDS = 12
_TOLERANCE_M = 0.02
"""Of the last round's change; what then remains is a small part of it."""


@dataclass(frozen=True, kw_only=True)
class AirValve(Device):
    inflow: Passage
    outflow: Passage
    count: int = 1


def free_air(passage: Passage, direction: AirDirection, difference: float) -> float:
    """m³/s at a difference in Pa. Past its last point a curve goes on as an orifice would."""
    if direction == "inflow":
        difference = min(difference, 0.9 * ATMOSPHERE_PA)
    if not isinstance(passage, AirCurve):
        return orifice_flow(passage, direction, difference)
    if (flow := passage.flow_at(difference)) is not None:
        return flow
    here, last = (orifice_flow(1.0, direction, at) for at in (difference, passage.last))
    return passage.flows[-1] * here / last


@lru_cache(maxsize=256)
def _conductances(passage: Passage, direction: AirDirection) -> Floats:
    """The flow over the root of the difference, which changes but slowly."""
    return np.array([free_air(passage, direction, root**2) / root for root in _ROOTS])


class Pockets:
    """The air under the valves of some stations, as `content`: 4 × pressure × volume.

    As in the solver, a pressure is a head over the vapour's, and a volume is in metres of head:
    it is the m³ times the station's `scale`.
    """

    def __init__(
        self,
        valves: Sequence[Sequence[AirValve]],
        line: Line,
        step: float,
        floor: Floats,
        scale: Floats,
        content: Floats,
    ) -> None:
        levels = [max(line.elevation_at(valve.at) for valve in group) for group in valves]
        self._outside = np.array(levels) - floor
        self.content = self._least = content
        self._pressure = self._outside
        root = line.head_of(1.0) ** 0.5
        tables = [
            sum(each.count * _conductances(getattr(each, direction), direction) for each in group)
            for group in valves
            for direction in ("inflow", "outflow")
        ]
        # Vapour is taken to add nothing to the volume of the air that comes in.
        free = max(line.head_of(ATMOSPHERE_PA) - line.vapour, 0.0)
        factors = np.repeat(scale, 2) * step * free / root / 2
        # All the tables stand end to end, so that one interpolation reads them.
        starts = _TABLE_WIDTH * np.arange(len(tables))
        self._roots = (starts[:, None] + np.concatenate(([0], root * _ROOTS))).ravel()
        self._halves = np.pad(factors[:, None] * np.array(tables), ((0, 0), (1, 0)), "edge").ravel()
        self._inward, self._outward = starts[0::2], starts[1::2]
        self._holding = False

    def idle(self, sealed: Floats) -> bool:
        """Whether all the valves are shut on no air, at the pressures that they have if sealed."""
        return not self._holding and not (sealed < self._outside).any()

    def pressure(self, give: Floats | float, push: Floats, sealed: Floats) -> Floats:
        """The pressure y at which the volume, give·y − push, holds the air that is then inside.

        Each round takes the gas law's tangent and solves for the root of the pressure difference,
        in which the flow is nearly linear. The pressure lies between `sealed` and the outside's.
        """
        outside = self._outside
        leaving = sealed > outside
        table, sign = np.where(leaving, self._outward, self._inward), 2.0 * leaving - 1
        emptied = (push + np.sqrt(push * push + give * self._least)) / (2 * give)
        low = np.maximum(np.minimum(sealed, outside), emptied)
        high = np.maximum(sealed, outside)
        y: Floats = np.minimum(np.maximum(self._pressure, low), high)
        root, content = np.sqrt(np.abs(y - outside)), self.content / 4
        for _ in range(_MOST_ROUNDS):
            held = give * y
            slope = 2 * held - push
            gap = np.abs((held * y + content) / slope - outside)
            half = np.interp(root + table, self._roots, self._halves) / slope
            root = np.sqrt(half * half + gap) - half
            before, y = y, np.maximum(outside + sign * root * root, low)
            if np.abs(y - before).max() < _TOLERANCE_M:
                break
        return y

    def accept(self, pressure: Floats, volume: Floats) -> None:
        content = 4 * pressure * volume
        holding = content > 1.001 * self._least
        self._pressure, self._holding = pressure, bool(holding.any())
        self.content = np.where(holding, content, self._least)

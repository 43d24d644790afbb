"""Equal pumps in parallel that lose their power together, behind ideal check valves.

With speed α and flow v over their values at the best point, Suter's form gives the head and the
torque over (α² + v²) against the angle atan(v/α). It stays finite when the pump stands still.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dutypoint.physics.surge.devices import Bank, Device
from dutypoint.physics.surge.grid import Line
from dutypoint.records import Floats

# A radial pump of specific speed 25, from 0° to 90° in equal steps, as EDF's ThermoSysPro has it.
# fmt: off
_SUTER_HEAD = (
    1.288, 1.281, 1.26, 1.225, 1.172, 1.107, 1.031, 0.942, 0.842, 0.733, 0.617, 0.5,
    0.368, 0.24, 0.125, 0.011, -0.102, -0.168, -0.255, -0.342, -0.423, -0.494, -0.556,
)
_SUTER_TORQUE = (
    0.45, 0.486, 0.52, 0.552, 0.579, 0.603, 0.616, 0.617, 0.606, 0.582, 0.546, 0.5,
    0.432, 0.36, 0.288, 0.214, 0.123, 0.037, -0.053, -0.161, -0.248, -0.314, -0.372,
)
# fmt: on
_ANGLES = np.linspace(0, math.pi / 2, 22 * 8 + 1)[:-1]
_LEAST_FALL = 1e-3
"""Of the head with the flow, both relative: on a level curve a head would not tell the flow."""


def estimated_inertia(shaft_power: float, speed_rpm: float) -> float:
    """Pump and motor in kg·m², from W at the shaft, after Thorley; it may be half or double.

    >>> round(estimated_inertia(75_000, 1450), 2)
    2.28
    """
    power, speed = shaft_power / 1000, speed_rpm / 1000
    return float(0.03768 * (power / speed**3) ** 0.9556 + 0.0043 * (power / speed) ** 1.48)


@dataclass(frozen=True, kw_only=True, eq=False)
class PumpCurve:
    """One pump at its running speed: its best point, and whatever points are known (else NaN)."""

    speed_rpm: float
    best_flow: float
    best_head: float
    best_power: float
    flows: Sequence[float] | Floats = ()
    heads: Sequence[float] | Floats = ()
    powers: Sequence[float] | Floats = ()

    def relative(self, ratios: Floats) -> tuple[Floats, Floats]:
        """Head and torque at full speed, by flow; all over their values at the best point."""
        return (
            self._joined(ratios, np.asarray(self.heads) / self.best_head, _SUTER_HEAD),
            self._joined(ratios, np.asarray(self.powers) / self.best_power, _SUTER_TORQUE),
        )

    def run_down_time(self, inertia: float) -> float:
        """Iω/T at the best point: the time in which the pump loses half its speed."""
        return inertia * (self.speed_rpm * math.pi / 30) ** 2 / self.best_power

    def _joined(self, ratios: Floats, own: Floats, table: tuple[float, ...]) -> Floats:
        """The pump's own points; past them the table, by a difference that fades to its ends."""
        angles = np.linspace(0, math.pi / 2, len(table))
        known = np.isfinite(own)
        flows = np.asarray(self.flows)[known] / self.best_flow
        at = np.arctan(flows)
        differences = own[known] / (1 + flows**2) - np.interp(at, angles, table)
        wanted = np.arctan(ratios)
        difference = np.interp(wanted, [-1e-9, *at, math.pi / 2], [0, *differences, 0])
        return np.asarray((np.interp(wanted, angles, table) + difference) * (1 + ratios**2))


@dataclass(frozen=True, kw_only=True)
class Station(Device):
    """`count` pumps that share the line's flow. With infinite inertia they keep running."""

    curve: PumpCurve
    inertia: float
    count: int = 1
    loss: float = 0.0
    """The head lost between the sump and the line in steady flow."""


class Stations(Bank):
    """They differ in their inertias alone. The reading is the speed over the running speed."""

    def __init__(self, stations: Sequence[Station], line: Line, step: float, heads: Floats) -> None:
        station, curve = stations[0], stations[0].curve
        self.reading, self._step = np.ones(len(stations)), step
        self._run_down = np.array([curve.run_down_time(each.inertia) for each in stations])
        self._best_flow = station.count * curve.best_flow
        running = line.flow / self._best_flow
        ratios = np.union1d(np.tan(_ANGLES[np.abs(np.tan(_ANGLES) - running) > 1e-6]), running)
        relative, torques = curve.relative(ratios)
        lifts = curve.best_head * relative - station.loss * (ratios / running) ** 2
        duty = int(ratios.searchsorted(running))
        # A droop is levelled, outwards from the duty, so that each head has one flow.
        tilt = _LEAST_FALL * curve.best_head * ratios
        lifts += tilt
        lifts[duty::-1] = np.maximum.accumulate(lifts[duty::-1])
        lifts[duty:] = np.minimum.accumulate(lifts[duty:])
        lifts -= tilt
        self._sump = heads[0] - lifts[duty]
        self._lifts, self._flows = lifts[::-1].copy(), -self._best_flow * ratios[::-1]
        self._slopes = np.pad(np.diff(self._flows) / np.diff(self._lifts), 1)
        self._ratios, self._torques = ratios, torques
        self._damping = np.maximum(torques - ratios * np.gradient(torques, ratios) / 2, 0)
        self._flow = np.full(len(stations), running)

    def begin(self, time: float) -> None:
        # I·dω/dt = −T, linearly implicit: exact while T goes with ω², and stable on any step.
        speed = self.reading
        ratio = self._flow / speed
        torque = np.interp(ratio, self._ratios, self._torques) * speed * speed
        damping = np.interp(ratio, self._ratios, self._damping) * speed
        self.reading = np.maximum(speed - torque / (self._run_down / self._step + damping), 1e-3)

    def draw(self, head: Floats) -> tuple[Floats, Floats]:
        speed = self.reading
        lift = (head - self._sump) / (speed * speed)
        slope = self._slopes[self._lifts.searchsorted(lift)]
        return np.interp(lift, self._lifts, self._flows) * speed, slope / speed

    def accept(self, flow: Floats) -> None:
        self._flow = np.maximum(flow / -self._best_flow, 0)

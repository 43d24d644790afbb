"""What draws water from the line or feeds it: vessels, tanks, relief valves and the end valve.

Each kind is a plain description, and a bank that solves all of that kind at once, as arrays.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dutypoint.physics.surge.grid import Line
from dutypoint.records import Floats
from dutypoint.units import GRAVITY

RELIEF_BAND = 0.01
"""A relief valve is wide open at this share over its setting."""


@dataclass(frozen=True, kw_only=True)
class Device:
    at: float
    """Its chainage."""

    def period(self, line: Line) -> float:
        """Of the slowest swing that it gives the line as a rigid column, in s."""
        return 0.0


@dataclass(frozen=True, kw_only=True)
class Vessel(Device):
    """Polytropic air, of this volume at the running head, with its water at the pipe's level."""

    air: float
    polytropic: float = 1.2
    inflow_loss: float = 0.0
    """The head that the connection loses at the line's steady flow; so is `outflow_loss`."""
    outflow_loss: float = 0.0

    def period(self, line: Line) -> float:
        # The air is softest where the head is lowest, which at rest may be the far end's.
        vacuum = line.elevation_at(self.at) - line.atmosphere
        running = line.head_at(self.at) - vacuum
        resting = max(float(line.heads[-1]) - vacuum, running / 4)
        air = self.air * (running / resting) ** (1 / self.polytropic)
        return 2 * math.pi * math.sqrt(line.inertance * air / (self.polytropic * resting))


@dataclass(frozen=True, kw_only=True)
class Tank(Device):
    """An open shaft, which neither spills nor runs dry."""

    area: float

    def period(self, line: Line) -> float:
        return 2 * math.pi * math.sqrt(line.inertance * self.area)


@dataclass(frozen=True, kw_only=True)
class Relief(Device):
    """It opens and shuts at once at a gauge `head`, and discharges to the air through Cd·A."""

    head: float
    area: float


@dataclass(frozen=True, kw_only=True)
class Closure(Device):
    """A valve that takes all the head above `outlet` in steady flow, and shuts in `time`.

    Its relative Cd·A is the `openings`, read at these `shares` of the time, to the `exponent`.
    """

    outlet: float
    time: float
    exponent: float = 1.0
    shares: tuple[float, ...] = (0.0, 1.0)
    openings: tuple[float, ...] = (1.0, 0.0)


class Bank(ABC):
    """Devices of one kind, from their steady `heads`.

    In each step the solver tries heads until the flows balance.
    """

    reading: Floats
    """What each one shows: a vessel's air, a tank's level, a pump's speed, or the water let out."""

    def begin(self, time: float) -> None:  # noqa: B027
        """Prepare the step that ends at `time`."""

    @abstractmethod
    def draw(self, head: Floats) -> tuple[Floats, Floats]:
        """The flow that each takes from the line at a head, and its rise with the head."""

    @abstractmethod
    def accept(self, flow: Floats) -> None:
        """End the step with these flows."""


class Vessels(Bank):
    """The air is read in the middle of the step, which does not damp the swing.

    Where a step is too long for a small vessel it is read later, or it would ring.
    """

    def __init__(self, vessels: Sequence[Vessel], line: Line, step: float, heads: Floats) -> None:
        self.reading = np.array([vessel.air for vessel in vessels], dtype=np.float64)
        self._step, self._flow, self._left = step, np.zeros(len(vessels)), self.reading
        self._exponent = np.array([vessel.polytropic for vessel in vessels])
        self._vacuum = np.array([line.elevation_at(v.at) for v in vessels]) - line.atmosphere
        pressure = heads - self._vacuum
        self._constant = pressure * self.reading**self._exponent
        self._inward = np.array([4 * vessel.inflow_loss for vessel in vessels]) / line.flow**2
        self._outward = np.array([-4 * vessel.outflow_loss for vessel in vessels]) / line.flow**2
        self._impedance = float(line.impedances.min()) / 2
        self._linearise(self.reading)

    def begin(self, time: float) -> None:
        self._lead = np.maximum(self._step - self._impedance / self._stiffness, self._step / 2)
        self._linearise(np.maximum(self._left - self._lead * self._flow, self.reading / 2))

    def draw(self, head: Floats) -> tuple[Floats, Floats]:
        while True:
            spring = self._stiffness * self._lead
            excess = head - self._head + self._stiffness * (self._left - self._air)
            throttle = np.maximum(self._inward * excess, self._outward * excess)
            root = np.sqrt(spring * spring + throttle)
            flow = 2 * excess / (spring + root)
            ratio = (self._left - self._lead * flow) / self._air
            if not np.abs(ratio - 1).max() > 2e-3:
                return flow, 1 / root
            self._linearise(self._air * np.maximum(ratio, 0.5))

    def accept(self, flow: Floats) -> None:
        self._flow = flow
        self.reading = np.maximum(self._left - self._lead * flow, self._air / 2)
        self._left = self._left - self._step * flow

    def _linearise(self, air: Floats) -> None:
        pressure = self._constant / air**self._exponent
        self._air, self._head = air, pressure + self._vacuum
        self._stiffness = self._exponent * pressure / air


class Tanks(Bank):
    def __init__(self, tanks: Sequence[Tank], line: Line, step: float, heads: Floats) -> None:
        self.reading = heads
        self._rise = step / np.array([tank.area for tank in tanks])
        self._conductance = 1 / np.maximum(self._rise / 2, self._rise - line.impedances.min() / 2)

    def draw(self, head: Floats) -> tuple[Floats, Floats]:
        return self._conductance * (head - self.reading), self._conductance

    def accept(self, flow: Floats) -> None:
        self.reading = self.reading + self._rise * flow


class Reliefs(Bank):
    def __init__(self, valves: Sequence[Relief], line: Line, step: float, heads: Floats) -> None:
        self.reading, self._step = np.zeros(len(valves)), step
        self._level = np.array([line.elevation_at(valve.at) for valve in valves])
        self._setting = np.array([valve.head for valve in valves])
        self._band = RELIEF_BAND * self._setting
        self._size = np.array([valve.area for valve in valves]) * math.sqrt(2 * GRAVITY)

    def draw(self, head: Floats) -> tuple[Floats, Floats]:
        pressure = np.maximum(head - self._level, self._setting)
        lift = np.minimum((pressure - self._setting) / self._band, 1)
        full = self._size * np.sqrt(pressure)
        opening = (lift > 0) & (lift < 1)
        return lift * full, full * (lift / (2 * pressure) + opening / self._band)

    def accept(self, flow: Floats) -> None:
        self.reading = self.reading + self._step * flow


class Closures(Bank):
    """They differ in their times alone."""

    def __init__(self, valves: Sequence[Closure], line: Line, step: float, heads: Floats) -> None:
        self.reading, self._step, self._law = np.zeros(len(valves)), step, valves[0]
        self._times = np.array([max(valve.time, 1e-9) for valve in valves])
        drop = float(heads[0]) - self._law.outlet
        self._open = line.flow * math.sqrt(drop + 1e-6) / drop

    def begin(self, time: float) -> None:
        opening = np.interp(time / self._times, self._law.shares, self._law.openings)
        self._size = self._open * opening**self._law.exponent

    def draw(self, head: Floats) -> tuple[Floats, Floats]:
        drop = head - self._law.outlet
        # The micrometre keeps the slope finite where the flow turns.
        conductance = self._size / np.sqrt(np.abs(drop) + 1e-6)
        return conductance * drop, conductance / 2

    def accept(self, flow: Floats) -> None:
        self.reading = self.reading + self._step * flow

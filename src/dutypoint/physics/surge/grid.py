"""A line in steady flow, cut into reaches that a wave runs in equal times."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dutypoint.records import Floats
from dutypoint.units import GRAVITY


@dataclass(frozen=True, kw_only=True, eq=False)
class Line:
    """Pipes in series, in SI. Heads are piezometric levels in metres of the liquid."""

    joints: Floats
    """The chainages of the pipes' ends, from 0."""
    travel_times: Floats
    """A wave's, through each pipe."""
    impedances: Floats
    """Each pipe's a/(gA)."""
    heads: Floats
    """At the joints, in steady flow. Their fall gives the friction, which goes with Q|Q|."""
    flow: float
    chainages: Floats
    elevations: Floats
    atmosphere: float
    """Absolute, as a head; so is `vapour`."""
    vapour: float
    density: float

    @property
    def travel_time(self) -> float:
        return float(self.travel_times.sum())

    @property
    def inertance(self) -> float:
        """ΣL/(gA): the head that changes the flow by 1 m³/s in a second."""
        return float(self.impedances @ self.travel_times)

    @property
    def arrivals(self) -> Floats:
        """When a wave from the start reaches each joint."""
        return np.concatenate(([0.0], np.cumsum(self.travel_times)))

    def elevation_at(self, chainage: float) -> float:
        return float(np.interp(chainage, self.chainages, self.elevations))

    def head_at(self, chainage: float) -> float:
        return float(np.interp(chainage, self.joints, self.heads))

    def head_of(self, pressure: float) -> float:
        return pressure / (self.density * GRAVITY)


class Grid:
    """An even number of reaches at a Courant number of 1, with no wave speed moved.

    A reach that holds a joint has the inertia and the friction of its parts. The even nodes are
    the stations, where devices stand and results are read. Each of the `anchors`, such as a
    summit or a device, draws the nearest station to itself, and of several the last does: its
    level and steady head are then true, and only the wave's arrival is rounded.
    """

    def __init__(self, line: Line, reaches: int, anchors: Sequence[float] = ()) -> None:
        self.line, self.reaches = line, reaches
        self.time_step = line.travel_time / reaches
        times = np.linspace(0, line.travel_time, reaches + 1)
        inertances = np.concatenate(([0.0], np.cumsum(line.impedances * line.travel_times)))
        self.impedances = np.diff(np.interp(times, line.arrivals, inertances)) / self.time_step
        self.chainages = np.interp(times, line.arrivals, line.joints)
        places = {self.station(at): at for at in anchors}
        for station, chainage in places.items():
            if 0 < 2 * station < reaches:
                self.chainages[2 * station] = chainage
        self.elevations = np.interp(self.chainages, line.chainages, line.elevations)
        self.heads = np.interp(self.chainages, line.joints, line.heads)

    def station(self, chainage: float) -> int:
        """The number of the station nearest to a chainage."""
        arrival = float(np.interp(chainage, self.line.joints, self.line.arrivals))
        return round(arrival / (2 * self.time_step))


def fitting_reaches(line: Line, most: int, least: int = 2) -> int:
    """An even count, up to a fifth under `most`, that puts the joints nearest to nodes."""
    counts = np.arange(most - most % 2, max(0.8 * most, least) - 2, -2)
    nodes = counts[:, None] * line.arrivals / line.travel_time
    return int(counts[np.abs(nodes - nodes.round()).max(axis=1).round(2).argmin()])

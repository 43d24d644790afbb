"""A pipeline's long section: its points, its pipes and its survey gaps."""

from dataclasses import dataclass

import numpy as np

from dutypoint.records import Floats

MAX_LENGTH_M = 2_000_000.0
MAX_POINTS = 1_000_000
BORE_RANGE_M = (0.01, 10.0)
HAZEN_WILLIAMS_RANGE = (40.0, 170.0)
DEFAULT_HAZEN_WILLIAMS = 130.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Profile:
    """Points in m, by strictly rising chainage, which is the direction of flow.

    A point's bore and Hazen-Williams C hold from there to the next point.
    """

    name: str
    chainages: Floats
    elevations: Floats
    bores: Floats
    coefficients: Floats
    labels: list[str]
    usual_step: float | None = None
    """Of the survey, where points were added to it. Else it is the median step."""
    route: Floats | None = None
    """Rows of distance from the first point, longitude and latitude, where they are known."""

    def pipe_at(self, chainage: float) -> tuple[float, float]:
        """The bore and C just downstream of a chainage."""
        after = int(self.chainages.searchsorted(chainage, "right"))
        index = min(max(after - 1, 0), len(self.chainages) - 2)
        return float(self.bores[index]), float(self.coefficients[index])

    def pipe_changes(self, start: float, end: float) -> list[float]:
        """The chainages from start to end at which the bore or C changes."""
        first, last = self.chainages.searchsorted([start, end])
        near = slice(max(first - 1, 0), last)
        changed = (np.diff(self.bores[near]) != 0) | (np.diff(self.coefficients[near]) != 0)
        return [float(at) for at in self.chainages[near][1:][changed]]

    def elevation_at(self, chainage: float) -> float:
        return self.value_at(self.elevations, chainage)

    def value_at(self, values: Floats, chainage: float) -> float:
        """Read between `values`, which has one figure a point."""
        after = int(self.chainages.searchsorted(chainage))
        near = slice(max(after - 1, 0), after + 1)
        return float(np.interp(chainage, self.chainages[near], values[near]))

    def label_near(self, chainage: float, within: float) -> str | None:
        """The label of the nearest point, if it has one and is that near."""
        first = max(int(self.chainages.searchsorted(chainage)) - 1, 0)
        distances = np.abs(self.chainages[first : first + 2] - chainage)
        label = self.labels[first + int(distances.argmin())]
        return label if label and distances.min() <= within else None

    def surveyed_parts(self, spacing: float) -> list[slice]:
        """The points between gaps: steps over three spacings and ten times the usual step."""
        steps = np.diff(self.chainages)
        usual = self.usual_step or float(np.median(steps))
        gaps = np.flatnonzero(steps > max(3 * spacing, 10 * usual)) + 1
        edges = [0, *gaps.tolist(), len(self.chainages)]
        return list(map(slice, edges, edges[1:]))

"""The shape of a surveyed line, apart from its noise and from how densely it was sampled.

The survey is read as a continuous line, and every measure spans a length of pipe or a height,
never a count of points. Simplifying by picking points (Douglas-Peucker) would not do: on a
rounded hill or a flat top the points that it picks change with every centimetre of noise.
"""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

import numpy as np

from dutypoint.records import Floats

SHORTEST_REACH_M = 50.0
BEND_SCALES_M = (100.0, 300.0)

_GRID_M = 5.0
_SMOOTHING_M = 10.0
_TOP_DEPTH_M = 0.12
"""A peak lies at the centre of all that is this near its top, so no single point decides."""
_SNAP_M = 25.0
_CORNER_M = 0.06
"""A point this far off the curve of its surroundings is a corner: a change of slope of 1 %."""
_LEAST_SURE_FALL_M = 0.3
_NOISE_BAND_M = 0.1
_MOST_PLAY_M = 20.0

_Bounds = tuple[int, int, int]
"""The indices of the trough before a peak, of its top and of the trough after."""


@dataclass(frozen=True)
class Peak:
    """A summit, a hollow or a bend."""

    at: float
    height: float
    width: float
    """Of its very top."""
    play: float
    """How far it may move either way for the sake of the spacing."""
    start: float
    end: float
    """From start to end lies a summit's crown, within the tolerance, or a bend's body."""


@dataclass(frozen=True)
class Reach:
    """A length of pipe and its fitted fall along the flow, m/m."""

    start: float
    end: float
    slope: float


class Ground:
    """An unbroken survey of two points or more; detail under `tolerance` m high is ignored."""

    def __init__(self, chainages: Floats, elevations: Floats, tolerance: float) -> None:
        self.start, self.end = float(chainages[0]), float(chainages[-1])
        self.tolerance = tolerance
        self._points = chainages
        self._turns = np.pad(np.abs(np.diff(np.diff(elevations) / np.diff(chainages))), 1)
        self._x = np.union1d(chainages, np.arange(self.start, self.end, _GRID_M))
        self._z = np.interp(self._x, chainages, elevations - elevations[0])
        self._room = np.minimum(self._x - self.start, self.end - self._x)
        self._shares = np.gradient(self._x)
        self._smooth = _running_mean(self._x, self._z, np.clip(self._room, 1e-3, _SMOOTHING_M))
        # A parabola stands nine times as far off a chord three times as long, and so cancels.
        self._sharpness = self._rise(_SNAP_M) - self._rise(3 * _SNAP_M) / 9

    def extremes(self, sign: int) -> list[Peak]:
        """High points (+1) or low points (−1) that stand clear by the tolerance on both sides."""
        smooth = sign * self._smooth
        return [
            self._peak(smooth, sign, bounds, of_levels=True)
            for bounds in _prominent(smooth, self.tolerance)
        ]

    def humps(self) -> list[float]:
        """High points too narrow to outlast the averaging, yet too tall to be noise."""
        summits = [top for _, top, _ in _prominent(self._smooth, self.tolerance)]
        return [
            float(self._x[top])
            for before, top, after in _prominent(self._z, self.tolerance + 2 * _NOISE_BAND_M)
            if bisect_left(summits, before) == bisect_right(summits, after)
        ]

    def bends(self, sign: int, scale: float) -> list[Peak]:
        """Where the line stands above (+1) or below (−1) its chord of ±`scale` m by the most."""
        smooth = np.maximum(sign * self._rise(scale), 0.0)
        return [
            self._peak(smooth, sign, bounds, of_levels=False)
            for bounds in _prominent(smooth, self.tolerance)
        ]

    def reaches_to(self, at: float, height: float, sign: int) -> bool:
        """Whether the line at a chainage is, within the noise, at an extreme's `height`."""
        return bool(sign * self._between(at, at)[1][0] >= height - _NOISE_BAND_M)

    def has_corner(self, at: float, sign: int) -> bool:
        """Whether the line turns sharply at a chainage, and not in a curve."""
        return bool(sign * np.interp(at, self._x, self._sharpness) > _CORNER_M)

    def reach(self, start: float, end: float) -> Reach:
        """The least-squares slope from start to end."""
        x, z = self._between(start, end)
        if len(x) < 2 or end - start < 1e-6:
            return Reach(start, end, 0.0)
        x, z = x - (start + end) / 2, z - z[0]
        # The exact integral of x·z over each straight piece.
        moments = x[:-1] * (2 * z[:-1] + z[1:]) + x[1:] * (z[:-1] + 2 * z[1:])
        return Reach(start, end, -2 * float(np.diff(x) @ moments) / (end - start) ** 3)

    def steepest(self, start: float, end: float, sign: int) -> Reach:
        """The reach that falls (+1) or rises (−1) most surely between start and end.

        It has the greatest (fall − tolerance) / length, so a straight run counts whole, and a
        short dip counts only if it is steeper by more than the tolerance can explain.
        """
        if end - start <= SHORTEST_REACH_M + _GRID_M:
            return self.reach(start, end)
        x, z = self._between(start, end)
        doubt = max(self.tolerance, _LEAST_SURE_FALL_M)
        ratio = (sign * (z[0] - z[-1]) - doubt) / (end - start)
        # Dinkelbach's iteration for a greatest ratio; it settles in a few rounds.
        for _ in range(30):
            tilted = sign * z + ratio * (x - start)
            falls = _greatest_falls(x, tilted)
            last = int(falls.argmax())
            first = int(tilted[: x.searchsorted(x[last] - SHORTEST_REACH_M, "right")].argmax())
            if falls[last] <= doubt + 1e-6:
                break
            ratio += (falls[last] - doubt) / (x[last] - x[first])
        begins = _greatest_falls(-x[::-1], -tilted[::-1])[::-1]
        earliest = min(_centre(x, begins, first), end - SHORTEST_REACH_M)
        return self.reach(earliest, max(_centre(x, falls, last), earliest + SHORTEST_REACH_M))

    def _between(self, start: float, end: float) -> tuple[Floats, Floats]:
        first, last = int(self._x.searchsorted(start, "right")), int(self._x.searchsorted(end))
        x = np.concatenate(([start], self._x[first:last], [end]))
        near = slice(max(first - 1, 0), max(first, last) + 1)
        return x, np.interp(x, self._x[near], self._z[near])

    def _rise(self, scale: float) -> Floats:
        level, half = self._smooth, np.minimum(self._room, scale)
        before, after = (np.interp(self._x + side * half, self._x, level) for side in (-1, 1))
        return np.asarray(level - (before + after) / 2)

    def _peak(self, smooth: Floats, sign: int, bounds: _Bounds, *, of_levels: bool) -> Peak:
        height, depth = float(smooth[bounds[1]]), min(_TOP_DEPTH_M, self.tolerance)
        whole = _around(smooth, bounds, self.tolerance if of_levels else height / 2)
        top = _around(smooth, bounds, depth)
        x = self._x[top]
        weights = np.clip(smooth[top] - height + depth, 1e-9, _TOP_DEPTH_M / 3) * self._shares[top]
        centre = _mean(x, weights)
        at = self._corner(centre, top, sign)
        if of_levels and not self.reaches_to(at, height, sign):
            at = self._snapped(centre, centre, centre)
        return Peak(
            at=at,
            height=height,
            width=float(x[-1] - x[0]),
            play=min(max(min(at - float(x[0]), float(x[-1]) - at) / 2, 1.0), _MOST_PLAY_M),
            start=float(self._x[whole.start]),
            end=float(self._x[whole.stop - 1]),
        )

    def _corner(self, centre: float, top: slice, sign: int) -> float:
        """The sharp corner near a top's centre, if it has one."""
        x = self._x[top]
        sharpness = np.where(np.abs(x - centre) <= 2 * _SNAP_M, sign * self._sharpness[top], 0.0)
        if sharpness.max() <= _CORNER_M:
            return self._snapped(centre, float(x[0]) - _SNAP_M, float(x[-1]) + _SNAP_M)
        weights = np.maximum(sharpness - 0.8 * sharpness.max(), 0.0) * self._shares[top]
        corner = _mean(x, weights)
        snapped = self._snapped(corner, corner - _GRID_M, corner + _GRID_M)
        if snapped != corner:
            return snapped
        # Beside a very steep flank, averaging pushes the top further off its corner.
        return self._snapped(corner, corner - _SMOOTHING_M, corner + _SMOOTHING_M)

    def _snapped(self, centre: float, start: float, end: float) -> float:
        """The surveyed point that holds most of a peak's turning, if one does."""
        near = slice(*self._points.searchsorted([start - _GRID_M, end + _GRID_M]))
        turns = self._turns[near]
        if not len(turns) or turns.max() <= 0.6 * turns.sum():
            return centre
        corner = float(self._points[near][turns.argmax()])
        return corner if abs(corner - centre) <= _SNAP_M else centre


def _greatest_falls(x: Floats, z: Floats) -> Floats:
    """How far each point lies below the highest one that is at least a real reach before it."""
    latest = x - SHORTEST_REACH_M
    highest = np.maximum.accumulate(z)[np.maximum(x.searchsorted(latest, "right") - 1, 0)]
    return np.where(latest >= x[0], np.maximum(highest, np.interp(latest, x, z)) - z, -np.inf)


def _centre(x: Floats, signal: Floats, top: int) -> float:
    """The middle of the hump that `top` lies on, so that noise does not choose its place."""
    if not np.isfinite(signal[top]):
        return float(x[top])
    heights = signal - signal[top] + _NOISE_BAND_M
    outside = np.concatenate(([-1], (heights <= 0).nonzero()[0], [len(x)]))
    after = int(outside.searchsorted(top))
    hump = slice(outside[after - 1] + 1, outside[after])
    steps = x[1:] - x[:-1]
    shares = np.concatenate((steps[:1], (steps[1:] + steps[:-1]) / 2, steps[-1:]))
    return _mean(x[hump], heights[hump] * shares[hump])


def _mean(x: Floats, weights: Floats) -> float:
    """Several times as quick as `np.average`, which a survey needs at every peak."""
    return float((x * weights).sum() / weights.sum())


def _running_mean(x: Floats, z: Floats, half: Floats) -> Floats:
    """The exact mean of the line over ±`half`, which added points on the line do not change."""
    areas = np.concatenate(([0.0], np.cumsum(np.diff(x) * (z[1:] + z[:-1]) / 2)))

    def area_to(at: Floats) -> Floats:
        before = np.clip(x.searchsorted(at, "right") - 1, 0, len(x) - 1)
        return np.asarray(areas[before] + (at - x[before]) * (z[before] + np.interp(at, x, z)) / 2)

    return (area_to(x + half) - area_to(x - half)) / (2 * half)


def _prominent(signal: Floats, least: float) -> list[_Bounds]:
    """Each peak that stands more than `least` above both sides, between its two troughs."""
    rising = np.diff(signal) > 0
    turning = [*(np.flatnonzero(rising[1:] != rising[:-1]) + 1).tolist(), len(signal) - 1]
    peaks, trough, top = [], 0, None
    for index in turning:
        value = signal[index]
        if top is None:
            if value < signal[trough]:
                trough = index
            elif value > signal[trough] + least:
                top = index
        elif value > signal[top]:
            top = index
        elif value < signal[top] - least:
            peaks.append((trough, top, index))
            trough, top = index, None
    return peaks


def _around(signal: Floats, bounds: _Bounds, depth: float) -> slice:
    """From the first to the last point within `depth` of a peak's top."""
    before, top, after = bounds
    near = np.flatnonzero(signal[before : after + 1] >= signal[top] - depth)
    return slice(before + int(near[0]), before + int(near[-1]) + 1)

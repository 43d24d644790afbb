"""Polylines in pixels: one row a point, x to the right and y down.

Whole numbers are the centres of pixels, and (0, 0) is the top left one.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from dutypoint.records import Floats, Indices, Mask

_STRAIGHT = 0.15


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def span(self, direction: int) -> tuple[float, float]:
        """From where to where it reaches along x (0) or y (1)."""
        return self[direction], self[direction + 2]

    def middle(self, direction: int) -> float:
        return sum(self.span(direction)) / 2

    def within(self, other: "Box") -> "Box":
        """The part that lies in another box; with none, a width or height is below zero."""
        return Box(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def has_middle_of(self, other: "Box") -> bool:
        return all(self[at] <= other.middle(at) <= self[at + 2] for at in (0, 1))

    def holds(self, points: Floats, margin: float = 0.0) -> Mask:
        low, high = np.array(self[:2]) - margin, np.array(self[2:]) + margin
        return np.asarray(((points >= low) & (points <= high)).all(axis=1))


def box_of(points: Floats) -> Box:
    return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())


def around(boxes: Iterable[Box]) -> Box:
    left, top, right, bottom = zip(*boxes, strict=True)
    return Box(min(left), min(top), max(right), max(bottom))


def is_ruled(points: Floats) -> bool:
    """Whether every segment is level or upright."""
    steps = np.abs(points[1:] - points[:-1])
    slant = steps.min(axis=1)
    return bool(slant.max() < _STRAIGHT and slant.sum() < 0.002 * steps.sum() + _STRAIGHT)


def gap(first: tuple[float, float], second: tuple[float, float]) -> float:
    """The distance between two intervals; less than zero by as much as they overlap."""
    return max(first[0], second[0]) - min(first[1], second[1])


def lengths(points: Floats) -> Floats:
    """The distance along the line to each of its points."""
    return np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])


def densified(points: Floats, spacing: float = 1.0) -> Floats:
    """The same line, corners kept, with no two points further apart than `spacing`."""
    along = lengths(points)
    count = int(min(along[-1] / spacing, 20_000)) + 2
    if len(points) >= count and np.diff(along).max() <= spacing:
        return points
    at = np.union1d(along, np.linspace(0, along[-1], count))
    return np.column_stack([np.interp(at, along, column) for column in points.T])


def nearest(line: Floats, points: Floats) -> tuple[Floats, Indices]:
    """For each of `points`, the distance to the nearest point of `line`, and its index."""
    distances, indices = KDTree(line).query(points)
    return np.asarray(distances, dtype=np.float64), np.asarray(indices, dtype=np.int64)


def runs(mask: Mask) -> list[tuple[int, int]]:
    """The start, and the end plus one, of each stretch that is true."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def longest_inside(points: Floats, box: Box, margin: float = 0.0) -> Floats:
    """The longest stretch of a dense line that stays in the box; it may be empty."""
    stretches = runs(box.holds(points, margin))
    start, end = max(stretches, key=lambda run: run[1] - run[0], default=(0, 0))
    return points[start:end].copy()


def simplified(points: Floats, tolerance: float) -> Floats:
    """The points that hold a polyline within `tolerance` pixels (after Douglas and Peucker)."""
    kept, open_spans = {0, len(points) - 1}, [(0, len(points) - 1)]
    while open_spans:
        first, last = open_spans.pop()
        chord, offsets = points[last] - points[first], points[first:last] - points[first]
        if last - first < 2 or not chord.any():
            continue
        errors = np.abs(offsets @ [chord[1], -chord[0]]) / np.hypot(*chord)
        if errors.max() > tolerance:
            worst = first + int(errors.argmax())
            kept.add(worst)
            open_spans += [(first, worst), (worst, last)]
    return points[sorted(kept)]


def spot(point: Floats) -> str:
    """A place as a message names it, and as a click is typed."""
    return f"{point[0]:.0f},{point[1]:.0f}"

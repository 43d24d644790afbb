"""The level and upright lines of a drawing: frames, grids and ticks."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from dutypoint.digitise.geometry import Box, box_of
from dutypoint.digitise.vector.drawing import Stroke
from dutypoint.records import Floats

_THICKEST = 6
_BRIDGED = 2.5
_SMALLEST_PLOT = 200
_MOST_RULES = 400


def find_rules(strokes: Sequence[Stroke]) -> tuple[Floats, Floats]:
    """The lines at a fixed x, and those at a fixed y: rows of position, start and end."""
    found: tuple[list[list[float]], list[list[float]]] = ([], [])
    for stroke in strokes:
        if not stroke.ruled:
            continue
        points = stroke.points
        if stroke.filled and not stroke.width:
            box = box_of(points)
            if min(box.width, box.height) <= _THICKEST:
                # A line drawn as a thin filled rectangle.
                thin = int(box.height < box.width)
                points = np.reshape(box, (2, 2))
                points[:, thin] = box.middle(thin)
        for start, end in zip(points[:-1].tolist(), points[1:].tolist(), strict=True):
            fixed = int(abs(start[1] - end[1]) < abs(start[0] - end[0]))
            low, high = stroke.clip.span(1 - fixed)
            first, last = sorted((start[1 - fixed], end[1 - fixed]))
            if min(last, high) - max(first, low) > 1:
                found[fixed].append([start[fixed], max(first, low), min(last, high)])
    return _merged(found[0]), _merged(found[1])


def find_grids(rules: tuple[Floats, Floats]) -> list[Box]:
    """What may be plots: a level and an upright line that meet, each with ticks or a grid on it."""
    upright, level = rules
    found: list[Box] = []
    long = level[level[:, 2] - level[:, 1] > _SMALLEST_PLOT]
    for y, start, end in long[np.argsort(-long[:, 0])][:_MOST_RULES].tolist():
        if any(box.holds(np.array([[(start + end) / 2, y]]), 3)[0] for box in found):
            continue
        ticks = _meeting(upright, y, start, end)
        tall = ticks[y - ticks[:, 1] > _SMALLEST_PLOT / 2]
        if len(tall) and _is_graded(ticks[:, 0]):
            x, top, _ = tall[tall[:, 0].argmin()].tolist()
            if x < start + 0.2 * (end - start) and _is_graded(_meeting(level, x, top, y)[:, 0]):
                found.append(Box(x, top, end, y))
    return found


def _meeting(rules: Floats, at: float, start: float, end: float) -> Floats:
    within = (rules[:, 0] > start - 3) & (rules[:, 0] < end + 3)
    return np.asarray(rules[within & (rules[:, 1] < at + 3) & (rules[:, 2] > at - 3)])


def _is_graded(places: Floats) -> bool:
    """Four in even steps among any others, or so many that they may be a logarithmic grid."""
    places = np.sort(places)
    places = places[np.diff(places, prepend=-99) > 3]
    return len(places) > 12 or any(
        np.abs(first + (second - first) * np.array([[2], [3]]) - places).min(axis=1).max() < 3
        for first, second in combinations(places.tolist(), 2)
    )


def _merged(rules: list[list[float]]) -> Floats:
    """Pieces of one line as one, such as a tick and its grid line."""
    lanes: list[list[list[float]]] = []
    for rule in sorted(rules):
        if lanes and rule[0] - lanes[-1][0][0] < 0.4:
            lanes[-1].append(rule)
        else:
            lanes.append([rule])
    merged: list[list[float]] = []
    for lane in lanes:
        first, *others = sorted(lane, key=lambda rule: rule[1])
        merged.append(first)
        for rule in others:
            if rule[1] <= merged[-1][2] + _BRIDGED:
                merged[-1][2] = max(merged[-1][2], rule[2])
            else:
                merged.append(rule)
    return np.array(merged, dtype=np.float64).reshape(-1, 3)

"""The lines of a drawing that could be curves, put together from their pieces."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from dutypoint.digitise.geometry import Box, box_of, densified, lengths, longest_inside
from dutypoint.digitise.vector.drawing import THICKEST_OUTLINE, Stroke
from dutypoint.digitise.vector.joining import chained, joined
from dutypoint.records import Floats

_SHORTEST_PIECE = 12
_SHORTEST_SHARE = 0.1
"""Of a chart's width; shorter lines are arrows, leaders and the samples in a legend."""
_LONG_RULE = 60
_MAX_PIECES = 600


def find_lines(strokes: Sequence[Stroke]) -> list[Stroke]:
    """Every line that is drawn in one pen, without grids, frames and fills."""
    opened = [line for stroke in strokes if (line := _as_line(stroke))]
    long_rules = {line for line in opened if _is_long_rule(line)}
    pens = Counter((line.colour, line.width) for line in long_rules)
    # A level stretch of a curve may be drawn in the grid's pen.
    slanting = {end for line in opened if not line.ruled for end in _ends(line)}
    pieces = [
        line
        for line in opened
        if line not in long_rules
        or (len(line.points) != 5 and pens[line.colour, line.width] < 3)
        or not slanting.isdisjoint(_ends(line))
    ]
    tips = [box_of(it.points) for it in strokes if it.filled and 3 < len(it.points) < 8]
    tips = [box for box in tips if 4 < max(box.width, box.height) < _LONG_RULE]
    return [
        replace(line, arrow=True) if _is_arrow(line.points, tips) else line
        for line in chained(pieces)
        if not _is_long_rule(line)
        or (np.ptp(line.points[:, 1]) < 1 and pens[line.colour, line.width] < 3)
    ]


def _ends(line: Stroke) -> list[tuple[float, ...]]:
    return [(line.width, *end) for end in line.points[[0, -1]].round(1).tolist()]


def _is_arrow(points: Floats, tips: list[Box]) -> bool:
    length = float(np.hypot(*(points[-1] - points[0])))
    straight = _LONG_RULE < length > lengths(points)[-1] - 0.01
    return straight and any(tip.holds(points[[0, -1]], 2).any() for tip in tips)


def curves_in(box: Box, lines: Sequence[Stroke]) -> list[Stroke]:
    """The dense curves in a plot, each from left to right, from the top down."""
    pieces = []
    for line in lines:
        size = box_of(line.points)
        if line.arrow or size.width < 3 or size.width + size.height < _SHORTEST_PIECE:
            continue
        if min(size.within(box.grown(1)).width, size.within(box.grown(1)).height) < 0:
            continue
        if np.hypot(*(line.points[-1] - line.points[0])) < 2:
            continue
        shown = longest_inside(densified(line.points), line.clip, 0.5)
        points = longest_inside(shown, box, 1.0)
        if len(points) > max(_SHORTEST_PIECE, len(shown) / 3) and _one_way(points):
            pieces.append(
                replace(line, points=points[:: 1 if points[0, 0] < points[-1, 0] else -1])
            )
    pieces.sort(key=lambda line: -len(line.points))
    kept = [line for line in joined(pieces[:_MAX_PIECES]) if _is_curve(line.points, box)]
    return sorted(kept, key=lambda it: (round(it.points[0, 1] / 8), it.points[:, 1].min()))


def _is_curve(points: Floats, box: Box) -> bool:
    level = np.ptp(points[:, 1]) < 0.2
    on_frame = level and min(abs(points[0, 1] - edge) for edge in box.span(1)) < 12
    return not on_frame and lengths(points)[-1] > _SHORTEST_SHARE * box.width * (
        2.5 if level else 1
    )


def _is_long_rule(line: Stroke) -> bool:
    return line.ruled and lengths(line.points)[-1] > _LONG_RULE


def _one_way(points: Floats) -> bool:
    travelled = np.abs(np.diff(points[:, 0])).sum()
    return bool(travelled < 1.03 * abs(points[-1, 0] - points[0, 0]) + 1)


def _as_line(stroke: Stroke) -> Stroke | None:
    """A stroke as it is; a thin filled shape, which is a line's outline, by its middle."""
    moved = np.append(True, np.diff(stroke.points, axis=0).any(axis=1))
    points = stroke.points[moved]
    if len(points) < 2:
        return None
    if not stroke.filled:
        return stroke if moved.all() else replace(stroke, points=points)
    if np.ptp(points[:, 0]) < _LONG_RULE or stroke.ruled:
        return None
    ring = np.roll(points, -int(points[:, 0].argmin()), axis=0)
    far = int(ring[:, 0].argmax())
    one, other = densified(ring[: far + 1], 0.5), densified(np.vstack([ring[far:], ring[:1]]), 0.5)
    distances, indices = KDTree(other).query(one, distance_upper_bound=THICKEST_OUTLINE)
    if not np.isfinite(distances).all():
        return None
    width = float(np.median(distances))
    # Near its ends the two sides meet in a corner, off the middle.
    trim = int(3 * width) + 1
    middle = ((one + other[indices]) / 2)[trim:-trim]
    return replace(stroke, points=middle, width=round(width, 2)) if len(middle) > 1 else None

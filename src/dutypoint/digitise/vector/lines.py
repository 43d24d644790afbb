"""The lines of a drawing that could be curves, put together from their pieces."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from dutypoint.digitise.geometry import box_of, densified, is_ruled, lengths, longest_inside
from dutypoint.digitise.vector.drawing import Drawing, Stroke
from dutypoint.records import Floats

_SHORTEST = 30
_TOUCHING = 0.6
_DASH_GAP = 22
_LABEL_GAP = 130
_LONG_RULE = 60
_THICKEST_OUTLINE = 12
_MAX_LINES = 2000


def find_lines(drawing: Drawing) -> list[Stroke]:
    """Dense lines from left to right, without grids, frames, fills, markers and loops."""
    opened = [line for stroke in drawing.strokes if (line := _as_line(stroke))]
    long_rules = {line for line in opened if _is_long_rule(line)}
    grid_pens = Counter((line.colour, line.width) for line in long_rules)
    pieces = [
        line
        for line in opened
        if line not in long_rules
        or (len(line.points) != 5 and grid_pens[line.colour, line.width] < 3)
    ]
    found = []
    for line in _joined(list(_in_drawing_order(pieces)), _TOUCHING):
        size = box_of(line.points)
        if size.width + size.height < _SHORTEST or size.width < 3:
            continue
        if is_ruled(line.points) and (size.height > 1 or grid_pens[line.colour, line.width] >= 3):
            continue
        points = longest_inside(densified(line.points), line.clip, 0.5)
        if len(points) > _SHORTEST and _one_way(points):
            found.append(replace(line, points=points[:: 1 if points[0, 0] < points[-1, 0] else -1]))
        if len(found) == _MAX_LINES:
            break
    # A curve may break off for a label written in it.
    return [replace(line, points=densified(line.points)) for line in _joined(found, _LABEL_GAP)]


def _is_long_rule(line: Stroke) -> bool:
    return is_ruled(line.points) and lengths(line.points)[-1] > _LONG_RULE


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
        return replace(stroke, points=points)
    if np.ptp(points[:, 0]) < 2 * _SHORTEST or is_ruled(points):
        return None
    ring = np.roll(points, -int(points[:, 0].argmin()), axis=0)
    far = int(ring[:, 0].argmax())
    one, other = densified(ring[: far + 1], 0.5), densified(np.vstack([ring[far:], ring[:1]]), 0.5)
    distances, indices = KDTree(other).query(one, distance_upper_bound=_THICKEST_OUTLINE)
    if not np.isfinite(distances).all():
        return None
    width = float(np.median(distances))
    # Near its ends the two sides meet in a corner, off the middle.
    trim = int(3 * width) + 1
    middle = ((one + other[indices]) / 2)[trim:-trim]
    return replace(stroke, points=middle, width=round(width, 2)) if len(middle) > 1 else None


def _direction(start: Floats, end: Floats) -> Floats:
    return np.asarray((end - start) / max(float(np.hypot(*(end - start))), 1e-9))


def _continues(last: Stroke, piece: Stroke, longest_gap: float) -> bool:
    """Whether a piece carries on where another ends, in its colour and near enough its heading."""
    end, start = last.points[-1], piece.points[0]
    distance = float(np.hypot(*(start - end)))
    if last.colour != piece.colour or distance > longest_gap:
        return False
    before, after = _direction(last.points[-2], end), _direction(start, piece.points[1])
    if distance <= _TOUCHING:
        return bool(before @ after > (0.5 if last.width == piece.width else 0.97))
    across = _direction(end, start)
    # Across a gap, one smooth line leaves and arrives at about equal and opposite angles.
    smooth = _direction(-before, after) @ across > 0.998
    return last.width == piece.width and bool(smooth and before @ across > 0.97)


def _reversed(line: Stroke) -> Stroke:
    return replace(line, points=line.points[::-1])


def _chain(pieces: Sequence[Stroke]) -> Stroke:
    points = np.concatenate([piece.points for piece in pieces])
    moved = np.append(True, np.abs(np.diff(points, axis=0)).max(axis=1) > 1e-6)
    return replace(pieces[0], points=points[moved]) if moved.sum() > 1 else pieces[0]


def _in_drawing_order(pieces: list[Stroke]) -> Iterator[Stroke]:
    """Segments and dashes that were drawn one after another, as one line."""
    chain: list[Stroke] = []
    for piece in pieces:
        if chain and not _continues(chain[-1], piece, _DASH_GAP):
            yield _chain(chain)
            chain = []
        chain.append(piece)
    if chain:
        yield _chain(chain)


def _joined(lines: list[Stroke], longest_gap: float) -> Iterator[Stroke]:
    """Lines that meet end to end as one, where only one could be meant."""
    if not lines:
        return
    lines = [line if line.points[0, 0] <= line.points[-1, 0] else _reversed(line) for line in lines]
    starts = KDTree([line.points[0] for line in lines])
    _, near = starts.query([line.points[-1] for line in lines], 6, distance_upper_bound=longest_gap)
    following = {}
    for index, others in enumerate(np.asarray(near).tolist()):
        fitting = [
            other
            for other in others
            if index != other < len(lines) and _continues(lines[index], lines[other], longest_gap)
        ]
        if len(fitting) == 1:
            following[index] = fitting[0]
    claims = Counter(following.values())
    following = {index: other for index, other in following.items() if claims[other] == 1}
    for index in sorted(set(range(len(lines))) - set(following.values())):
        chain = {index: lines[index]}
        while (index := following.get(index, -1)) >= 0 and index not in chain:
            chain[index] = lines[index]
        yield _chain(list(chain.values()))

"""A curve's pieces as one line: segments, dashes, thin and bold parts, and gaps left for labels."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np
from scipy.spatial import KDTree

from dutypoint.digitise.geometry import densified, lengths
from dutypoint.digitise.vector.drawing import Stroke
from dutypoint.records import Floats

_TOUCHING = 0.6
_DASH_GAP = 22
_LABEL_GAP = 130
_CLEAR_LEAD = 0.25
"""How much better, in about pixels, one way of joining must fit than another."""


def chained(pieces: list[Stroke]) -> list[Stroke]:
    """Segments and dashes of one pen that were drawn in turn, or that meet end to end."""
    lines = [
        line if line.points[0, 0] <= line.points[-1, 0] else replace(line, points=line.points[::-1])
        for line in _in_drawing_order(pieces)
    ]
    if not lines:
        return []
    starts = KDTree([line.points[0] for line in lines])
    _, near = starts.query([line.points[-1] for line in lines], 6, distance_upper_bound=_TOUCHING)
    following = {}
    for index, others in enumerate(np.asarray(near).tolist()):
        fitting = [
            at for at in others if index != at < len(lines) and _continues(lines[index], lines[at])
        ]
        if len(fitting) == 1:
            following[index] = fitting[0]
    claims = Counter(following.values())
    following = {index: at for index, at in following.items() if claims[at] == 1}
    return [_by_its_gaps(line) for line in _linked(lines, following)]


def joined(pieces: list[Stroke]) -> list[Stroke]:
    """Dense pieces, the longest first, as whole curves. Where two ways fit, neither is taken."""
    lines: list[Stroke] = []
    for piece in pieces:
        under = next((at for at, line in enumerate(lines) if _lies_on(piece, line)), None)
        if under is None:
            lines.append(piece)
        elif _fainter(lines[under], piece, 0.85) and piece.points[0, 0] > lines[under].points[9, 0]:
            lines[under] = replace(lines[under], firm_from=float(piece.points[0, 0]))
    ends = np.reshape([line.points[[0, -1]] for line in lines], (-1, 2, 2))
    starts, stops = ends[:, 0], ends[:, 1]
    near = np.hypot(*(starts[None] - stops[:, None]).T).T < _LABEL_GAP
    onwards = (starts[None, :, 0] > starts[:, None, 0]) & (stops[None, :, 0] > stops[:, None, 0])
    misfits = np.full(near.shape, np.inf)
    for first, second in np.argwhere(onwards & (near | (starts[None, :, 0] < stops[:, None, 0]))):
        misfits[first, second] = _misfit(lines[first], lines[second])
    following = {}
    for first, second in np.argwhere(np.isfinite(misfits)).tolist():
        rivals = np.concatenate([misfits[first], misfits[:, second]])
        if (rivals < misfits[first, second] + _CLEAR_LEAD).sum() == 2:
            following[first] = second
    return [replace(line, points=densified(line.points)) for line in _linked(lines, following)]


def _direction(start: Floats, end: Floats) -> Floats:
    return np.asarray((end - start) / max(float(np.hypot(*(end - start))), 1e-9))


def _continues(last: Stroke, piece: Stroke) -> bool:
    """Whether a piece carries on where another ends, in its pen and near enough its heading."""
    end, start = last.points[-1], piece.points[0]
    distance = float(np.hypot(*(start - end)))
    if (last.colour, last.width) != (piece.colour, piece.width) or distance > _DASH_GAP:
        return False
    before, after = _direction(last.points[-2], end), _direction(start, piece.points[1])
    if distance <= _TOUCHING:
        return bool(before @ after > 0.5)
    across = _direction(end, start)
    return bool(_direction(-before, after) @ across > 0.998 and before @ across > 0.97)


def _in_drawing_order(pieces: list[Stroke]) -> Iterator[Stroke]:
    chain: list[Stroke] = []
    for piece in pieces:
        if chain and not (chain[-1].dashed == piece.dashed and _continues(chain[-1], piece)):
            yield _of_dashes(chain)
            chain = []
        chain.append(piece)
    if chain:
        yield _of_dashes(chain)


def _of_dashes(chain: Sequence[Stroke]) -> Stroke:
    if len(chain) == 1:
        return chain[0]
    ends = np.array([piece.points[[0, -1]] for piece in chain])
    broken = np.hypot(*(ends[1:, 0] - ends[:-1, 1]).T) > _TOUCHING
    gaps = np.maximum(ends[1:, 0, 0], ends[:-1, 1, 0])[broken]
    points = _moving(np.concatenate([piece.points for piece in chain]))
    return replace(chain[0], points=points, gaps=tuple(gaps))


def _by_its_gaps(line: Stroke) -> Stroke:
    """A line that is drawn dash by dash is dashed as far as there are gaps in it."""
    if len(line.gaps) < 3:
        return line
    gaps = np.sort(line.gaps)
    reach = 4 * np.median(np.diff(gaps))
    last = gaps[np.argmax(np.diff(gaps, append=np.inf) > reach)]
    if line.points[-1, 0] - last < reach:
        return replace(line, dashed=True)
    return replace(line, firm_from=float(last)) if gaps[0] - line.points[0, 0] < reach else line


def _moving(points: Floats) -> Floats:
    moved = np.append(True, np.abs(np.diff(points, axis=0)).max(axis=1) > 1e-6)
    return points[moved] if moved.sum() > 1 else points


def _linked(lines: list[Stroke], following: dict[int, int]) -> list[Stroke]:
    chains = []
    for index in sorted(set(range(len(lines))) - set(following.values())):
        chain = {index: lines[index]}
        while (index := following.get(index, -1)) >= 0 and index not in chain:
            chain[index] = lines[index]
        chains.append(reduce(_extended, chain.values()))
    return chains


def _fainter(one: Stroke, other: Stroke, share: float = 0.8) -> bool:
    return (one.dashed and not other.dashed) or one.width < share * other.width


def _extended(line: Stroke, piece: Stroke) -> Stroke:
    start = piece.points[0]
    overlaps = line.points[-1, 0] > start[0] + _TOUCHING
    before = line.points[line.points[:, 0] < start[0]] if overlaps else line.points
    points = _moving(np.concatenate([before, piece.points]))
    if _fainter(line, piece):
        return replace(piece, points=points, firm_from=piece.firm_from or float(start[0]))
    firm_from = piece.firm_from or line.firm_from
    return replace(line, points=points, firm_from=firm_from, gaps=line.gaps + piece.gaps)


def _apart(piece: Floats, line: Floats) -> float:
    """How far at most a piece lies from a line, as far as both run."""
    shared = piece[piece[:, 0] <= line[-1, 0]]
    slant = lengths(shared)[-1] / max(np.ptp(shared[:, 0]), 1e-9) if len(shared) > 1 else 1
    return float(np.abs(np.interp(shared[:, 0], *line.T) - shared[:, 1]).max() / max(slant, 1))


def _lies_on(piece: Stroke, line: Stroke) -> bool:
    if not line.points[0, 0] - 2 < piece.points[0, 0] < line.points[-1, 0]:
        return False
    same_pen = (piece.colour, piece.width) == (line.colour, line.width)
    within = piece.points[-1, 0] < line.points[-1, 0] + 2
    return within and _apart(piece.points, line.points) < (0.3 if same_pen else 1.5)


def _misfit(line: Stroke, piece: Stroke) -> float:
    """How badly a piece would carry a line on; infinite if it cannot."""
    end, start = line.points[-1], piece.points[0]
    distance, width = float(np.hypot(*(start - end))), max(line.width, piece.width, 2.5)
    before, after = _direction(line.points[-9], end), _direction(start, piece.points[8])
    kink = 1 - float(before @ after)
    if start[0] < end[0] - width:
        apart = _apart(piece.points, line.points)
        return apart if apart < 1.5 and line.colour == piece.colour else np.inf
    if distance <= width:
        return (
            distance / 4 + 20 * kink
            if kink < (0.3 if line.colour == piece.colour else 0.01)
            else np.inf
        )
    # Across a gap, one smooth line leaves and arrives at about equal and opposite angles.
    heading = _direction(-before, after)
    aside = abs(float((start - end) @ [heading[1], -heading[0]]))
    alike = line.colour == piece.colour and (line.width == piece.width or distance < _DASH_GAP)
    if not alike or kink > 0.1 or aside > 0.7 * width + 0.04 * distance or start[0] < end[0]:
        return np.inf
    return aside + distance / 20 + 20 * kink

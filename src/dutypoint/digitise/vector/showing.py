"""What of a page's content shows, whatever hides the rest: layers, clips, covers or no ink.

Each letter and line is given a tint of its own, and the page is rendered again. A thing shows
where the two pictures differ by its tint.
"""

import zlib
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from dutypoint.digitise.geometry import lengths
from dutypoint.records import Floats, Mask

_STEP = 3.0
_LONGEST_COVER = 100
"""Pixels of a line's end that a label may cover; more is taken as masked on purpose."""
_LEAST_SHARE = 0.1
_TINTS = np.array([it for it in product((0.0, 64.0, 127.0), repeat=3) if max(it) == 127])
_SPOTS = np.stack(np.meshgrid(*[np.linspace(0.05, 0.95, 7)] * 2), axis=-1).reshape(-1, 2)
_RIM = _SPOTS[np.abs(_SPOTS - 0.5).max(axis=1) > 0.4]


def tint_of(content: bytes) -> Floats:
    """How far red, green and blue move. Copies share a tint, as they may lie on each other."""
    return np.asarray(_TINTS[zlib.crc32(content) % len(_TINTS)])


def tints_for(texts: list[str], boxes: Floats) -> Floats:
    """A tint for each run of text: that of a copy which it lies on, and none of another's."""
    chosen = np.zeros(len(texts), dtype=int)
    for at, (text, box) in enumerate(zip(texts, boxes, strict=True)):
        under = np.flatnonzero(
            ((boxes[:at, :2] < box[2:]) & (boxes[:at, 2:] > box[:2])).all(axis=1)
        )
        free = sorted(set(range(len(_TINTS))) - set(chosen[under].tolist())) or [0]
        copies = [chosen[other] for other in under[-20:] if texts[other] == text]
        chosen[at] = copies[0] if copies else free[at % len(free)]
    return np.asarray(_TINTS[chosen])


def _is_by(change: Floats, tint: Floats) -> Mask:
    size = np.linalg.norm(change, axis=-1)
    along = (change * tint).sum(axis=-1) / np.linalg.norm(tint, axis=-1)
    return np.asarray((size > 12) & (along > 0.995 * size))


@dataclass(frozen=True)
class Showing:
    plain: NDArray[np.uint8]
    tinted: NDArray[np.uint8]

    def letters(self, inks: Floats, colours: Floats, tints: Floats) -> Mask:
        """For each box of ink, whether its letter is drawn and differs from the paper."""
        corners, sizes = inks[:, None, :2], inks[:, None, 2:] - inks[:, None, :2]
        changes = self._change(corners + _SPOTS * sizes)
        strongest = changes[np.arange(len(inks)), changes.sum(axis=2).argmax(axis=1)]
        # Fine print on a halo, or under a wash of colour, changes by nobody's tint.
        blended = (strongest.max(axis=1) > 12) & ~_is_by(strongest[:, None], _TINTS).any(axis=1)
        drawn = _is_by(changes, tints[:, None]).any(axis=1) | blended
        rim = self._at(self.plain, corners - 3 + _RIM * (sizes + 6))
        alike = (np.abs(rim - colours[:, None]).max(axis=2) <= 10).mean(axis=1)
        # Dark print may stand on a bold line.
        return np.asarray(drawn & (alike < np.where(colours.min(axis=1) > 200, 0.5, 0.9)))

    def part(self, points: Floats, tint: Floats) -> Floats:
        """A line without any long end that is hidden; no points if it is hidden altogether."""
        along = lengths(points)
        at = np.linspace(0, along[-1], min(int(along[-1] / _STEP), 1000) + 5)
        spots = np.column_stack([np.interp(at, along, column) for column in points.T])
        changes = self._change(spots)
        inked, own = changes.max(axis=1) > 8, _is_by(changes, tint)
        if not own.any():
            return points[:0]
        first, last = at[inked | own][[0, -1]]
        start = first if first > _LONGEST_COVER else 0.0
        end = last if along[-1] - last > _LONGEST_COVER else along[-1]
        if own[(at >= start) & (at <= end)].mean() < _LEAST_SHARE:
            return points[:0]
        if (start, end) == (0, along[-1]):
            return points
        kept = np.union1d(along[(along > start) & (along < end)], [start, end])
        return np.column_stack([np.interp(kept, along, column) for column in points.T])

    def on_white(self, points: Floats) -> bool:
        """Whether there is only white paper around a line, so that a white one cannot be seen."""
        middles = (points[1:] + points[:-1])[:50, None] / 2
        return bool(
            np.median(self._at(self.plain, middles + np.array([[-4], [4]])).min(axis=2)) > 245
        )

    def _change(self, spots: Floats) -> Floats:
        return np.asarray(np.abs(self._at(self.tinted, spots) - self._at(self.plain, spots)))

    @staticmethod
    def _at(picture: NDArray[np.uint8], spots: Floats) -> Floats:
        x, y = np.moveaxis(np.rint(spots).astype(int), -1, 0)
        inside = (x >= 0) & (x < picture.shape[1]) & (y >= 0) & (y < picture.shape[0])
        return np.asarray(picture[y * inside, x * inside] * inside[..., None], dtype=np.float64)

"""A page's words as the texts of table cells, parted by the rules and fills that show."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from PIL import Image, ImageChops

from dutypoint.digitise.geometry import Box, around, runs
from dutypoint.digitise.vector.words import Word
from dutypoint.formats.tables.numbers import is_number
from dutypoint.records import Mask

Line = list[Word]

_FIGURES = re.compile(r"[-–—/]+|[\d.,]*\d[-–/÷\d.,\s]*[%*]?")
_LEAST_CONTRAST = 10
_WIDEST_GAP = 45


class Walls:
    """Straight edges in the picture, so that drawn, filled and scanned tables are all alike."""

    def __init__(self, picture: Image.Image) -> None:
        self._picture = picture

    @cached_property
    def _edges(self) -> tuple[Mask, Mask]:
        def edges(x: int, y: int) -> Mask:
            step = ImageChops.difference(self._picture, ImageChops.offset(self._picture, x, y))
            red, green, blue = (np.asarray(band) > _LEAST_CONTRAST for band in step.split())
            return np.asarray(red | green | blue)

        return edges(2, 0), edges(0, 2).T

    def within(self, box: Box, direction: int) -> list[float]:
        """The x (0) of upright walls, or the y (1) of level ones, that pass right through a box."""
        (first, last), (start, end) = (
            [max(round(side), 0) for side in box.span(way)] for way in (direction, 1 - direction)
        )
        part = self._edges[direction][start : end + 1, first : last + 1]
        if not part.size:
            return []
        return [first + (low + high) / 2 - 1.5 for low, high in runs(part.mean(axis=0) > 0.94)]

    def upright(self, word: Word, left: float, right: float) -> list[float]:
        """Those between two places that are taller than any stroke of the word's letters."""
        # The box of a word with figures is that of their ink.
        is_inked = any(map(str.isdigit, word.text))
        middle, reach = word.box.middle(1), max(0.55 * word.size, 0.75 * word.box.height * is_inked)
        return self.within(Box(left, middle - reach, right, middle + reach), 0)


def is_figure(text: str) -> bool:
    """A number, a pair such as "18/25" or "48 - 120", or the dash that stands for none."""
    return bool(_FIGURES.fullmatch(text))


def lines_of(words: Sequence[Word], walls: Walls | None = None) -> list[Line]:
    """The upright text from the top down. Each line has a `Word` for each phrase or cell."""
    pieces = [piece for word in words if not word.quarter for piece in _parted(word, walls)]
    lines: list[Line] = []
    levels = np.full(len(pieces), np.inf)
    for word in sorted(pieces, key=lambda word: word.box.left):
        offsets = np.abs(levels[: len(lines)] - word.box.middle(1))
        near = [
            at
            for at in np.flatnonzero(offsets < 0.4 * word.size).tolist()
            if offsets[at] < 0.6 * lines[at][-1].size
            # The letters of a ligature overlap.
            and -0.9 < (word.box.left - lines[at][-1].box.right) / word.size < _WIDEST_GAP
        ]
        at = max(near, key=lambda at: lines[at][-1].box.right, default=len(lines))
        if not near:
            lines.append([word])
        elif joined := _joined(lines[at][-1], word, walls):
            lines[at][-1] = joined
        else:
            lines[at].append(word)
        levels[at] = level_of(lines[at][-3:])
    return sorted(lines, key=level_of)


def level_of(line: Line) -> float:
    return sorted(word.box.middle(1) for word in line)[len(line) // 2]


def _parted(word: Word, walls: Walls | None) -> Iterator[Word]:
    """In a tight table, the figures of two cells run together."""
    left, right = word.box.left + 0.3 * word.size, word.box.right - 0.3 * word.size
    cuts = walls.upright(word, left, right) if walls and re.search(r"\d.*\d", word.text) else []
    if not cuts:
        yield replace(word, text=word.text.replace("^", "")) if "^" in word.text else word
        return
    widths = np.cumsum([0, *(0.5 if char in ".,/il" else 1 for char in word.text)])
    places = word.box.left + word.box.width * widths / widths[-1]
    ends = sorted({0, len(word.text), *(int(np.abs(places - cut).argmin()) for cut in cuts)})
    for start, end in pairwise(ends):
        box = word.box._replace(left=places[start] + 3 * (start > 0))
        box = box._replace(right=places[end] - 3 * (end < len(word.text)))
        yield replace(word, text=word.text[start:end].replace("^", ""), box=box)


def _joined(first: Word, second: Word, walls: Walls | None) -> Word | None:
    gap = (second.box.left - first.box.right) / max(first.size, second.size)
    figures = is_figure(first.text) and is_figure(second.text)
    if gap > (0.3 if figures else 0.55):
        return None
    if walls and walls.upright(first, first.box.right - 2, second.box.left + 2):
        return None
    whole = first.text + second.text
    text = whole if gap < 0.08 or (figures and is_number(whole)) else f"{first.text} {second.text}"
    return replace(first, text=text, box=around([first.box, second.box]))

"""Letters joined into words and phrases, and the numbers that words spell."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from dutypoint.digitise.geometry import Box, around, gap
from dutypoint.digitise.vector.drawing import Letter

_GROUPED = re.compile(r"-?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_POWERS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


@dataclass(frozen=True)
class Word:
    text: str
    box: Box
    size: float
    """The height of its font, in pixels."""
    quarter: int
    colour: str
    slant: float = 0.0


def read_words(letters: Sequence[Letter]) -> list[Word]:
    """The words that show, in the order drawn, each once: bold may be faked by printing twice."""
    # A line may cover a decimal point, so a word shows whole or not at all.
    words = (_word(it) for it in _groups(letters) if 3 * sum(at.shown for at in it) > len(it))
    return list(
        {(word.text, word.box.left // 2, word.box.top // 2): word for word in words}.values()
    )


def phrases(words: Sequence[Word], space: float = 0.8) -> list[Word]:
    """Words that follow each other on a line, less than `space` font heights apart, joined."""
    joined: list[Word] = []
    for word in words:
        last = joined[-1] if joined else None
        # Two units in brackets are two scales' titles.
        in_line = last and last.quarter == word.quarter and last.text[-1] + word.text[0] != "]["
        if last and in_line and _follows(last.box, word.box, word, space):
            box = around([last.box, word.box])
            joined[-1] = replace(last, text=f"{last.text} {word.text}", box=box)
        else:
            joined.append(word)
    return joined


@lru_cache(8192)
def number(text: str, mark: Literal["thousands", "decimals"] = "thousands") -> float | None:
    """A tick label's value. `mark` says what the comma or point is in "1,500" and "1.500".

    >>> [number(text) for text in ("0,5", "1 000", "1.500", "10^-2", "80%", "DN80")]
    [0.5, 1000.0, 1500.0, 0.01, 80.0, None]
    """
    text = re.sub(r"[\s'’]|%$", "", text).replace("−", "-").replace("–", "-")
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda power: "^" + power[0].translate(_POWERS), text)
    if power := re.fullmatch(r"(?:([1-9])[×x·])?10\^(-?\d)", text, re.ASCII):
        return float(power[1] or 1) * 10.0 ** int(power[2])
    if mark == "thousands" and _GROUPED.fullmatch(text):
        return float(re.sub("[.,]", "", text))
    if re.fullmatch(r"-?(\d{1,7}([.,]\d{1,5})?|[.,]\d{1,5})", text, re.ASCII):
        return float(text.replace(",", "."))
    return None


def _size(letter: Letter) -> float:
    return letter.box.width if letter.quarter % 2 else letter.box.height


def _follows(before: Box, after: Box, style: Word | Letter, space: float) -> bool:
    along = style.quarter % 2
    size = style.size if isinstance(style, Word) else _size(style)
    forwards = (after.middle(along) - before.middle(along)) * (1 if style.quarter < 2 else -1) > 0
    if abs(style.slant) > 0.03:
        run, drop = (after.middle(at) - before.middle(at) for at in (0, 1))
        turn = style.slant + style.quarter * math.pi / 2
        forwards &= abs(drop * math.cos(turn) - run * math.sin(turn)) < 0.4 * size
    near = gap(before.span(along), after.span(along)) < space * size
    lines = before.span(1 - along), after.span(1 - along)
    # A raised figure belongs to its word, but close lines of words stay apart.
    least = (
        0.4 * min(end - start for start, end in lines) if isinstance(style, Word) else 0.15 * size
    )
    return forwards and near and gap(*lines) < -least


def _groups(letters: Sequence[Letter]) -> Iterator[list[Letter]]:
    group: list[Letter] = []
    for index, letter in enumerate(letters):
        if letter.text.isspace() and not _marks_thousands(group, letters[index + 1 : index + 5]):
            yield from [group] if group else []
            group = []
        elif group and not (
            group[-1].quarter == letter.quarter
            and _follows(group[-1].box, letter.box, group[0], 0.22)
            and not _runs_into(group, letter)
        ):
            yield group
            group = [] if letter.text.isspace() else [letter]
        else:
            group.append(letter)
    yield from [group] if group else []


def _runs_into(word: list[Letter], letter: Letter) -> bool:
    """Whether a title merely touches a label, which stands a little higher or lower."""
    last = word[-1]
    level = letter.quarter == 0 and abs(letter.slant) < 0.01 and _size(letter) > 0.9 * _size(last)
    shifted = abs(letter.box.bottom - last.box.bottom) > 0.03 * _size(last)
    return level and shifted and len(word) > 2 and last.text.isalpha() and letter.text.isdigit()


def _marks_thousands(before: list[Letter], after: Sequence[Letter]) -> bool:
    digits = "".join(letter.text for letter in before)
    return (
        bool(re.fullmatch(r"[1-9]\d?", digits))
        and bool(re.fullmatch(r"\d[05]0|\d00", "".join(letter.text for letter in after[:3])))
        and _follows(before[-1].box, after[0].box, before[0], 0.45)
    )


def _word(group: list[Letter]) -> Word:
    first, text = group[0], ""
    for letter in group:
        smaller = _size(letter) < 0.85 * _size(first)
        raised = letter.ink.bottom < first.ink.bottom - 0.2 * _size(first)
        text += "^" * (smaller and raised and not first.quarter and "^" not in text) + letter.text
    box = around(letter.box for letter in group)
    digits = [letter.ink for letter in group if letter.text.isdigit()]
    if digits and not re.search(r"[^\W\d]", text) and not first.quarter and abs(first.slant) < 0.02:
        # A label is centred on its tick by its figures, not by its font's descenders.
        box = box._replace(top=digits[0].top, bottom=digits[0].bottom)
    return Word(text, box, max(_size(first), 1.0), first.quarter, first.colour, first.slant)

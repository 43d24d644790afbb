"""Numbers as people write them: decimal commas, thousands marks, dashes for gaps."""

import math
import re
from collections.abc import Iterable, Iterator

import numpy as np

from dutypoint.formats.tables.sheet import Cells, DecimalMark
from dutypoint.records import Floats, Indices

GAPS = frozenset(
    ("", "-", "--", "---", "–", "—", "−", "/", "n/a", "na", "n.a.", "#n/a", "nan", "null", "none")
) | {"n.d.", "n/d", "k.a.", "#n/d", "#nv", "\\n"}

_SPACES = " '’\xa0\u202f\u2009"
_FIGURE = re.compile(
    rf"(?P<sign>[-+−–]?)(?P<digits>\d{{1,3}}(?:[{_SPACES}]\d{{3}})+(?:[.,]\d*)?|[.,]?\d[\d.,]*)"
    r"(?P<exponent>[eE][-+]?\d+)?\s*(?P<rest>.*)",
    re.ASCII | re.DOTALL,
)
_DIGITS = re.compile(rf"(?:\d[{_SPACES}](?=\d{{3}}))?[.,]?\d[\d.,]*(?:[eE][-+]?\d)?", re.ASCII)
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    ".": re.compile(r"[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?"),
    ",": re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，", "0123456789.,")
_MARKS: tuple[DecimalMark, ...] = (".", ",")
_LONGEST_CELL = 100
_BATCH = 10_000


class AmbiguousError(ValueError):
    """A number such as 1,450, in a file that does not show its decimal mark."""


def is_gap(cell: str) -> bool:
    return cell.lower() in GAPS


def is_number(cell: str) -> bool:
    """Whether a cell holds a bare number, under either decimal mark."""
    try:
        return not split_number(cell, ".")[1]
    except ValueError:
        return False


def is_figure(cell: str) -> bool:
    """Whether a cell starts as a number does, as do 60 l/s, 750-780 and 1+250."""
    return _FIGURE.match(cell[:_LONGEST_CELL]) is not None


def split_number(cell: str, mark: DecimalMark | None) -> tuple[float, str]:
    """The number that a cell starts with, and the rest. `mark` settles 1,450 and 1.450 alone.

    >>> split_number("1.450,5 m", None), split_number("1,450", "."), split_number("1,450", ",")
    ((1450.5, 'm'), (1450.0, ''), (1.45, ''))
    """
    match = _FIGURE.fullmatch(cell.translate(_FULL_WIDTH)) if len(cell) <= _LONGEST_CELL else None
    if match is None:
        raise ValueError(cell)
    digits, exponent = match["digits"], match["exponent"] or ""
    if _EITHER.fullmatch(digits + exponent) and mark is None:
        raise AmbiguousError(cell)
    mark = _shown_mark(digits + exponent) or mark or "."
    if _GROUPED[mark].fullmatch(digits):
        digits = digits.replace("," if mark == "." else ".", "")
    value = float(re.sub(f"[{_SPACES}]", "", digits).replace(",", ".") + exponent)
    if not math.isfinite(value):
        raise ValueError(cell)
    return -value if match["sign"] not in ("", "+") else value, match["rest"]


def marks_shown(cells: Cells) -> set[DecimalMark]:
    """The decimal marks that these cells prove: 1,5 and 1.200.000 a comma, 1,450 neither."""
    shown = (_first_mark(_holding(cells, mark)) for mark in _MARKS)
    return {mark for mark in shown if mark}


def plain_numbers(cells: Cells, mark: DecimalMark | None) -> Floats | None:
    """A whole column at once, or None when some cell needs a closer look."""
    if len(cells) > _BATCH and len(run_starts(cells[:_BATCH])) < _BATCH / 3:
        starts = run_starts(cells)  # Such as a speed, repeated on each of a curve's rows.
        once = _converted(cells[starts], mark)
        return None if once is None else np.repeat(once, np.diff(starts, append=len(cells)))
    return _converted(cells, mark)


def _converted(cells: Cells, mark: DecimalMark | None) -> Floats | None:
    if mark != "." and (np.strings.find(cells, ".") >= 0).any():
        return None
    filled = cells.astype(bool)
    values = np.full(len(cells), np.nan)
    pointed = np.strings.replace(cells, ",", ".") if mark == "," else cells
    try:
        with np.errstate(over="ignore"):
            np.copyto(values, pointed, casting="unsafe", where=filled)
    except ValueError:
        return None
    return values if np.isfinite(values[filled]).all() else None


def run_starts(values: Cells) -> Indices:
    """Where each run of equal values begins."""
    changes = np.ones(len(values), dtype=bool)
    changes[1:] = values[1:] != values[:-1]
    return np.flatnonzero(changes)


def _holding(cells: Cells, mark: str) -> Iterator[str]:
    """In batches, because the first few usually settle the matter."""
    for start in range(0, len(cells), _BATCH):
        batch = cells[start : start + _BATCH]
        yield from batch[np.strings.find(batch, mark) >= 0].tolist()


def _first_mark(cells: Iterable[str]) -> DecimalMark | None:
    for cell in cells:
        if not _EITHER.fullmatch(cell) and _FIGURE.fullmatch(cell):
            for digits in _DIGITS.findall(cell[:_LONGEST_CELL]):
                if mark := _shown_mark(digits):
                    return mark
    return None


def _shown_mark(digits: str) -> DecimalMark | None:
    if _EITHER.fullmatch(digits) or not ("." in digits or "," in digits):
        return None
    last: DecimalMark = "." if digits.rfind(".") > digits.rfind(",") else ","
    if digits.count(last) == 1:
        return last
    other: DecimalMark = "," if last == "." else "."
    return other if _GROUPED[other].fullmatch(digits) else None

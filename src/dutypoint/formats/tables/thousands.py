"""Tells from its neighbours whether 1.500 in a column is fifteen hundred."""

import re

import numpy as np

from dutypoint.formats.tables.sheet import Cells

_MOST_ROWS = 5_000
_EITHER = re.compile(r"([1-9]\d{0,2})([.,])(\d{3})")


def thousands_mark(cells: Cells) -> tuple[str, str, bool] | None:
    """A cell such as 1.500 among whole numbers, its mark, and whether they show it is 1500.

    They do in 0, 500, 1.000, 1.500, which would otherwise drop a hundredfold and rise again.
    """
    filled = [cell for cell in cells[:_MOST_ROWS].tolist() if cell[:1].isdigit()]
    marked = []
    for cell in filled:
        match = _EITHER.fullmatch(cell)
        if not match and not (cell.isascii() and cell.isdigit() and len(cell) < 4):
            return None
        marked.append(match)
    found = [match for match in marked if match]
    if len({match[2] for match in found}) != 1 or len(found) == len(filled):
        return None
    small = np.array([float(cell.replace(",", ".")) for cell in filled])
    is_marked = np.array([match is not None for match in marked])
    large = np.where(is_marked, small * 1000, small)
    leaps = np.abs(np.diff(np.log10(small[small > 0]))) >= 2
    settled = leaps.any() and _turns(large) < _turns(small)
    # A spreadsheet drops a decimal's last zeros when it drops those of the whole numbers.
    doubtful = leaps.any() or all(match[3].endswith("0") for match in found)
    return (found[0][0], found[0][2], bool(settled)) if doubtful else None


def _turns(values: np.ndarray) -> int:
    signs = np.sign(np.diff(values))
    return int((np.diff(signs[signs != 0]) != 0).sum())

"""A workbook's filled cells, whatever its format, laid out as a sheet."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from dutypoint.formats.encoding import without_controls
from dutypoint.formats.tables.numbers import is_number
from dutypoint.formats.tables.sheet import TEXT, Sheet, check_cells, check_extent, check_spread

FilledCell = tuple[int, int, Any]
"""A line from 1, a column from 0, and a value."""
Merged = tuple[int, int, int]
"""The first line, the last line and the column of a merged cell."""

_BATCH = 20_000
_WIDEST_GAP = 8


class Grid(NamedTuple):
    """`merged` is complete once `cells` have been read."""

    name: str
    visible: bool
    cells: Iterator[FilledCell]
    merged: list[Merged]


def closed_up(columns: Iterable[int]) -> dict[int, int]:
    """Each filled column's place once every wide gap has shrunk to one column."""
    places, last, place = {}, -1, -1
    for column in sorted(columns):
        place += column - last if column - last <= _WIDEST_GAP + 1 else 2
        places[column], last = place, column
    return places


def laid_out(grid: Grid, file: str) -> Sheet:
    batches = [(np.empty((2, 0), np.int32), np.empty(0, TEXT), np.empty(0, bool))]
    while batch := list(islice(grid.cells, _BATCH)):
        *address, values = zip(*batch, strict=True)
        texts = np.array([_text(value) for value in values], dtype=TEXT)
        numbers = np.array([type(value) in (float, int) for value in values])
        filled = texts.astype(bool)
        batches.append((np.array(address, np.int32)[:, filled], texts[filled], numbers[filled]))
    lines = np.unique(np.hstack([at[0] for at, *_ in batches]))
    columns = np.unique(np.hstack([at[1] for at, *_ in batches]))
    places = closed_up(columns.tolist())
    shape = len(lines), max(places.values(), default=-1) + 1
    check_extent(*shape, file)
    check_spread(shape[0] * shape[1], sum(len(texts) for _, texts, _ in batches), file)
    cells, numeric = np.empty(shape, dtype=TEXT), np.zeros(shape, dtype=bool)
    new_columns = np.array([*places.values()], dtype=np.int64)
    for at, texts, numbers in batches:
        spots = np.searchsorted(lines, at[0]), new_columns[np.searchsorted(columns, at[1])]
        cells[spots], numeric[spots] = texts, numbers
    # A cell merged down rows of figures holds for each of them; one in a header stays single.
    spans = [(*np.searchsorted(lines, [top, end + 1]), top, at) for top, end, at in grid.merged]
    check_cells(sum(end - start for start, end, *_ in spans), file)
    tall = []
    for start, end, top, column in spans:
        is_filled = end - start > 1 and lines[start] == top and column in places
        if is_filled and any(map(is_number, cells[start].tolist())):
            for array in (cells, numeric):
                array[start:end, places[column]] = array[start, places[column]]
        elif is_filled:
            tall.append(places[column])
    name = without_controls(grid.name)
    return Sheet(
        file=file,
        name=name,
        cells=cells,
        numeric=numeric,
        lines=lines.astype(np.int64),
        tall=tuple(tall),
    )


def _text(value: Any) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return without_controls(str(value)).strip()

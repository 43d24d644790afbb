"""Turns a table with several points a row into one with a row a point."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dutypoint.formats.tables.headings import Heading
from dutypoint.formats.tables.numbers import is_gap
from dutypoint.formats.tables.sheet import TEXT, check_extent
from dutypoint.formats.tables.table import Table

IN_HEADER = -1
"""The column of a heading whose text is itself the value, as a flow across the top is."""


def turned(table: Table, points: Sequence[Sequence[Heading]]) -> Table:
    """Each of `points` holds the columns of one point; the table's own columns go with every one.

    A point whose cells are all blank is left out. A field whose columns differ in their unit gets
    it in each cell.
    """
    sheet, rows = table.sheet, table.rows
    fields = {item.field.key: item for point in reversed(points) for item in point}
    headings = [*table.all_headings, *sorted(fields.values(), key=lambda item: item.column)]
    places = {item.field.key: at for at, item in enumerate(headings)}
    check_extent(len(rows) * len(points), len(headings), sheet.label)
    shape = len(rows), len(points), len(headings)
    cells, numeric = np.empty(shape, dtype=TEXT), np.zeros(shape, dtype=bool)
    given = np.zeros(shape[:2], dtype=bool)
    for index, point in enumerate(points):
        for position, item in enumerate((*table.all_headings, *point)):
            is_own = position >= len(table.all_headings)
            at = places[item.field.key] if is_own else position
            if item.column == IN_HEADER:
                cells[:, index, at] = item.text
                continue
            column = sheet.cells[rows, item.column]
            filled = np.array([not is_gap(cell) for cell in column.tolist()], dtype=bool)
            if item.unit_text != headings[at].unit_text and item.unit_text:
                column[filled] = column[filled] + f" {item.unit_text}"
            cells[:, index, at] = column
            numeric[:, index, at] = sheet.numeric is not None and sheet.numeric[rows, item.column]
            given[:, index] |= filled & is_own
    kept = given.ravel()
    long = replace(
        sheet,
        cells=cells.reshape(-1, shape[2])[kept],
        numeric=None if sheet.numeric is None else numeric.reshape(-1, shape[2])[kept],
        lines=np.repeat(table.lines, len(points))[kept],
        field_counts=None,
    )
    placed = [
        replace(item, column=at, text=item.field.key if item.column == IN_HEADER else item.text)
        for at, item in enumerate(headings)
    ]
    result = Table(long, placed, np.arange(len(long)))
    result.origin = table, [item for point in points for item in point]
    return result

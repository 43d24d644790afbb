"""Finds the table in a sheet: its header under any titles, its units, and its rows of data."""

import dataclasses
import re
from collections.abc import Sequence

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.tables.headings import Heading, Vocabulary, is_no_unit
from dutypoint.formats.tables.numbers import is_number
from dutypoint.formats.tables.overflow import overflow_error, overflowing
from dutypoint.formats.tables.sheet import Sheet, filled_rows
from dutypoint.formats.tables.table import Table
from dutypoint.formats.tables.twin_columns import first_difference
from dutypoint.messages import Input, Message
from dutypoint.records import Indices
from dutypoint.results import Notice

MAX_TITLE_ROWS = 60
_NO_COMMENT = re.compile(r"#\d|#\S+[!?]$")  # A tag such as #2, or an error such as #REF!


def find_table(
    sheet: Sheet,
    vocabulary: Vocabulary,
    required: Sequence[str],
    *,
    strict: bool = True,
    repeats: bool = False,
) -> Table | None:
    """The table whose header has the `required` keys, or None if the sheet has no such header.

    Unless `strict` is off, a row with too many fields is refused (see `overflowing`).
    Unless `repeats` is on, so are two columns of one quantity.
    """
    header = header_row(sheet, vocabulary, required)
    if header is None:
        return None
    table = table_under(sheet, header, vocabulary.headings(sheet.row(header)), strict=strict)
    if not repeats:
        check_single_columns(table)
    return table


def table_under(
    sheet: Sheet, header: int, headings: Sequence[Heading], *, strict: bool = True
) -> Table:
    """The rows under those headings, and the units in a row between."""
    first = header + 1
    if first < len(sheet) and is_unit_row(sheet.row(first), headings):
        headings = [with_unit(heading, sheet.row(first)[heading.column]) for heading in headings]
        first += 1
    rows, warnings = data_rows(sheet, headings, header, first)
    table = Table(sheet, headings, rows, header, warnings)
    if strict and (too_wide := overflowing(table)).any():
        raise overflow_error(table, int(too_wide.argmax()))
    return table


def header_row(sheet: Sheet, vocabulary: Vocabulary, required: Sequence[str]) -> int | None:
    """The row that names most of the vocabulary's columns, the `required` ones among them."""
    best, most = None, 0
    for index in range(min(len(sheet), MAX_TITLE_ROWS)):
        cells = sheet.row(index)
        if best is not None and any(map(is_number, cells)):
            break
        keys = {heading.field.key for heading in vocabulary.headings(cells)}
        if keys.issuperset(required) and len(keys) > most:
            best, most = index, len(keys)
    return best


def upright(sheet: Sheet, vocabulary: Vocabulary) -> Sheet:
    """With its headings in one row, though they run down the side or are merged over two rows."""
    if not vocabulary.turns:
        return sheet
    top = sheet.cells[:MAX_TITLE_ROWS]

    def figures(cells: list[str]) -> int:
        return len({item.field for item in vocabulary.headings(cells) if item.field.numeric})

    side = top[:, top.astype(bool).any(axis=0).argmax()].tolist()
    counts = [*map(figures, top.tolist())]
    if len(sheet) < MAX_TITLE_ROWS and figures(side) > 1 >= max(counts):
        return dataclasses.replace(
            sheet,
            cells=sheet.cells.T,
            numeric=None if sheet.numeric is None else sheet.numeric.T,
            lines=np.arange(1, sheet.width + 1),
            field_counts=None,
            row_word="column",
        )
    over = top[: counts.index(max(counts)) + 1]
    for column in sheet.tall:
        over[-1, column] = next(filter(None, over[::-1, column].tolist()), "")
    return sheet


def check_single_columns(table: Table) -> None:
    """Refuse two columns of one quantity, or warn if they are in two units and disagree."""
    for heading in table.all_headings:
        first = table.headings[heading.field.key]
        if heading is first or not heading.field.numeric:
            continue
        if heading.unit == first.unit:
            raise InputError(
                f"{quoted(first.text)} and {quoted(heading.text)} both give the "
                + Message(
                    f"{heading.field.key}. To read the first, give ",
                    Input("columns", f"{first.column + 1}={first.field.key}"),
                    "; for the second, ",
                    Input("columns", f"{heading.column + 1}={first.field.key}"),
                    ".",
                ),
                table.header_place,
            )
        if (row := first_difference(table, first, heading)) is not None:
            message = (
                f"{table.place(row)}: {quoted(heading.text)} disagrees with {quoted(first.text)}. "
                f"Only {quoted(first.text)} was read."
            )
            table.warnings.append(Notice("column-ignored", message))


def data_rows(
    sheet: Sheet, headings: Sequence[Heading], header: int | None, first: int
) -> tuple[Indices, list[Notice]]:
    """The rows from `first` on, without comments, repeats of the header or notes underneath."""
    body = sheet.cells[first:]
    keep = filled_rows(body.astype(bool)[:, [heading.column for heading in headings]])
    for repeated in range(first if header is None else header, first):
        column = headings[-1].column
        for row in np.flatnonzero(body[:, column] == sheet.cells[repeated, column : column + 1]):
            keep[row] &= sheet.row(first + int(row)) != sheet.row(repeated)
    numeric = [heading.column for heading in headings if heading.field.numeric]
    for row in np.flatnonzero(np.strings.startswith(body[:, 0], "#")):
        has_figure = any(body[row, column][:1].isdigit() for column in numeric)
        keep[row] &= has_figure or bool(_NO_COMMENT.match(body[row, 0]))
    rows = np.flatnonzero(keep) + first
    end = len(rows)
    while end > 1 and len(headings) > 1 and _is_note(sheet.row(rows[end - 1])):
        end -= 1
    if end == len(rows):
        return rows, []
    text = quoted(next(filter(None, sheet.row(rows[end]))))
    message = f"{sheet.place(rows[end])}: {text} was taken for a note under the table and left out."
    return rows[:end], [Notice("rows-skipped", message)]


def _is_note(cells: list[str]) -> bool:
    """Words with no figure beside them, or a spreadsheet's row of totals."""
    words = [cell for cell in cells if cell]
    is_total = words[0].lower().rstrip(":") in ("total", "totals", "totale", "summe", "sum")
    return is_total or (len(words) == 1 and not is_number(words[0]) and _has_word(words[0]))


def _has_word(cell: str) -> bool:
    return any(map(str.isalpha, cell)) or not any(map(str.isdigit, cell))


def is_unit_row(cells: list[str], headings: Sequence[Heading]) -> bool:
    below = [(item.field, cells[item.column]) for item in headings if item.field.numeric]
    has_unit = any(field.find_unit(cell) or cell[0] in "[(" for field, cell in below if cell)
    is_rule = all(map(is_no_unit, cells))
    return is_rule or (has_unit and not any(is_number(cell) for _, cell in below))


def with_unit(heading: Heading, cell: str) -> Heading:
    if heading.unit_text is not None or not heading.field.kinds or is_no_unit(cell):
        return heading
    return dataclasses.replace(heading, unit_text=cell.strip(" #[]"))

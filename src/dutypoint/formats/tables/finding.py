"""Finds the table in a sheet: its header under any titles, its units, and its rows of data."""

import dataclasses
import re
from collections.abc import Sequence

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.files import InputFile
from dutypoint.formats.tables.delimited import read_delimited
from dutypoint.formats.tables.headings import Heading, Vocabulary, is_no_unit
from dutypoint.formats.tables.numbers import is_number
from dutypoint.formats.tables.sheet import Sheet, TableOptions, filled_rows
from dutypoint.formats.tables.table import Table
from dutypoint.formats.tables.twin_columns import first_difference
from dutypoint.formats.tables.workbook import is_workbook, read_workbook
from dutypoint.messages import Action, Input, Message
from dutypoint.records import Indices
from dutypoint.results import Notice

MAX_TITLE_ROWS = 60
_NO_OPTIONS = TableOptions()
_NO_COMMENT = re.compile(r"#\d|#\S+[!?]$")  # A tag such as #2, or an error such as #REF!


def read_sheets(file: InputFile, options: TableOptions = _NO_OPTIONS) -> list[Sheet]:
    """The sheets that hold something, whatever the file's name says; a text file is one."""
    if file.data.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff")):
        raise InputError(
            Message(
                "is a picture or a PDF, not a table. ",
                Action("digitise"),
                " reads curves off a chart.",
            ),
            file.name,
        )
    sheets = read_workbook(file, options) if is_workbook(file) else [read_delimited(file, options)]
    if filled := [sheet for sheet in sheets if len(sheet)]:
        return filled
    raise InputError("is empty. Check that it is the right file, and was saved.", file.name)


def read_table(
    file: InputFile,
    vocabulary: Vocabulary,
    required: Sequence[str],
    options: TableOptions = _NO_OPTIONS,
    *,
    strict: bool = True,
) -> Table:
    """A file's one table with the `required` columns; a warning names any further such sheet."""
    sheets = read_sheets(file, options)
    found = [sheet for sheet in sheets if header_row(sheet, vocabulary, required) is not None]
    table = find_table(found[0], vocabulary, required, strict=strict) if found else None
    if table is None:
        raise missing_header(sheets, vocabulary, required)
    if not len(table):
        raise InputError("has a header but no rows under it.", table.sheet.label)
    if others := ", ".join(quoted(sheet.name) for sheet in found[1:]):
        message = Message(
            f"{table.sheet.label} was read, and not {others}. Choose with ", Input("sheet"), "."
        )
        table.warnings.append(Notice("sheet-skipped", message))
    return table


def find_table(
    sheet: Sheet,
    vocabulary: Vocabulary,
    required: Sequence[str],
    *,
    strict: bool = True,
    repeats: bool = False,
) -> Table | None:
    """The table whose header has the `required` keys, or None if the sheet has no such header.

    Unless `strict` is off, a row with too many fields is refused (see `Table.overflowing`).
    Unless `repeats` is on, so are two columns of one quantity.
    """
    header = header_row(sheet, vocabulary, required)
    if header is None:
        return None
    headings = vocabulary.headings(sheet.row(header))
    first = header + 1
    if first < len(sheet) and _is_unit_row(sheet.row(first), headings):
        headings = [_with_unit(heading, sheet.row(first)[heading.column]) for heading in headings]
        first += 1
    rows, warnings = data_rows(sheet, headings, header, first)
    table = Table(sheet, headings, rows, header, warnings)
    if not repeats:
        check_single_columns(table)
    if strict and (overflowing := table.overflowing()).any():
        raise table.overflow_error(int(overflowing.argmax()))
    return table


def table_by_position(sheet: Sheet, vocabulary: Vocabulary, keys: Sequence[str | None]) -> Table:
    """A table whose columns the user names in order, with None for one to pass over.

    Rows above the first one of numbers are titles or a header, which may still give the units.
    """
    used = np.flatnonzero(sheet.cells[: 2 * MAX_TITLE_ROWS].astype(bool).any(axis=0))
    start = int(used[0]) if sheet.separator is None else 0
    if start + len(keys) > sheet.width:
        raise InputError(f"has fewer columns than the {len(keys)} that were named.", sheet.label)
    headings = [
        Heading(vocabulary.fields[key], at, key) for at, key in enumerate(keys, start) if key
    ]
    first = _first_numbers(sheet, [item.column for item in headings if item.field.numeric])
    for above in range(max(first - 2, 0), first):
        headings = [_with_unit_in(sheet.row(above), item, vocabulary) for item in headings]
    rows, warnings = data_rows(sheet, headings, None, first)
    named = first > 0 and all(sheet.row(first - 1)[item.column] for item in headings)
    table = Table(sheet, headings, rows, first - 1 if named else None, warnings)
    overflowing = table.overflowing()
    if not named and sheet.separator == "," and sheet.width > len(keys):
        overflowing = np.strings.isdigit(sheet.cells[rows, len(keys)])
    if overflowing.any():
        raise table.overflow_error(int(overflowing.argmax()))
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


def missing_header(
    sheets: Sequence[Sheet], vocabulary: Vocabulary, required: Sequence[str], remedy: str = ""
) -> InputError:
    """The error for a file without the `required` columns; it shows the likeliest header."""
    rows = [(sheet, index) for sheet in sheets for index in range(min(len(sheet), MAX_TITLE_ROWS))]
    sheet, index = max(rows, key=lambda at: len(vocabulary.headings(at[0].row(at[1]))))
    found = {heading.field.key for heading in vocabulary.headings(sheet.row(index))}
    missing = " or ".join(quoted(key) for key in required if key not in found)
    fields = (vocabulary.fields[key] for key in required)
    example = ",".join(
        f"{field.key} [{field.kinds[0].si_unit.symbol}]" if field.kinds else field.key
        for field in fields
    )
    shown = ", ".join(quoted(cell, 24) for cell in [*filter(None, sheet.row(index))][:8])
    return InputError(
        f"no column {missing} was found among {shown}. Head the columns like '{example}'"
        + remedy
        + ".",
        sheet.place(index),
    )


def check_single_columns(table: Table) -> None:
    """Refuse two columns of one quantity, or warn if they are in two units and disagree."""
    for heading in table.all_headings:
        first = table.headings[heading.field.key]
        if heading is first or not heading.field.numeric:
            continue
        if heading.unit == first.unit:
            raise InputError(
                f"{quoted(first.text)} and {quoted(heading.text)} both give the "
                f"{heading.field.key}. Rename or remove one of the two columns.",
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


def _first_numbers(sheet: Sheet, columns: list[int]) -> int:
    for index in range(min(len(sheet), MAX_TITLE_ROWS)):
        cells = [sheet.row(index)[column] for column in columns]
        if sum(map(is_number, cells)) >= min(2, len(cells)):
            return index
    raise InputError("has no numbers in the columns that were named.", sheet.label)


def _is_unit_row(cells: list[str], headings: Sequence[Heading]) -> bool:
    below = [(item.field, cells[item.column]) for item in headings if item.field.numeric]
    has_unit = any(field.find_unit(cell) or cell[0] in "[(" for field, cell in below if cell)
    is_rule = all(map(is_no_unit, cells))
    return is_rule or (has_unit and not any(is_number(cell) for _, cell in below))


def _with_unit(heading: Heading, cell: str) -> Heading:
    if heading.unit_text is not None or not heading.field.kinds or is_no_unit(cell):
        return heading
    return dataclasses.replace(heading, unit_text=cell.strip(" #[]"))


def _with_unit_in(cells: list[str], heading: Heading, vocabulary: Vocabulary) -> Heading:
    cell = cells[heading.column]
    named = vocabulary.heading(cell)
    bracketed = cell.replace("(", "[").rpartition("[")[2].rstrip(")]")
    unit_text = (named.unit_text if named and named.unit else None) or bracketed
    return _with_unit(heading, unit_text) if heading.field.find_unit(unit_text) else heading

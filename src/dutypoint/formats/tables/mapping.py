"""Tables whose columns the user names: in order, as in `flow,head`, or singly, as in `hm=head`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from dutypoint.errors import InputError, quoted
from dutypoint.formats.tables.finding import (
    MAX_TITLE_ROWS,
    data_rows,
    header_row,
    is_unit_row,
    upright,
    with_unit,
)
from dutypoint.formats.tables.headings import Field, Heading, Vocabulary, entry_for
from dutypoint.formats.tables.numbers import is_figure
from dutypoint.formats.tables.overflow import overflow_error, overflowing, spilt_into
from dutypoint.formats.tables.sheet import Sheet, TableOptions
from dutypoint.formats.tables.table import Table
from dutypoint.messages import Input, Message
from dutypoint.names import did_you_mean, fold
from dutypoint.units import Kind, unit_in

_SKIP = ("", "-", "_", "skip")
_SCALED = re.compile(r"\d\d|[x×*] ?\d")


class Entry(NamedTuple):
    """`column` is a heading or a number, or None for the next in order; `meaning` None skips it."""

    column: str | None
    meaning: Heading | None


class ColumnSample(NamedTuple):
    number: int
    heading: str
    first: str
    """Its first few cells."""
    meaning: str | None
    unit: str | None


def entries_of(options: TableOptions, vocabulary: Vocabulary) -> list[Entry]:
    entries = []
    parts = [[*map(str.strip, text.rpartition("="))] for text in options.column_entries]
    known = {item.column: item for item in vocabulary.headings([name for *_, name in parts])}
    for index, (column, named, name) in enumerate(parts):
        meaning = known.get(index)
        if name not in _SKIP and (meaning is None or (meaning.unit_text and not meaning.unit)):
            raise InputError(
                f"{quoted(name)} is not a column's name, or has an unknown unit."
                f"{did_you_mean(name, vocabulary.fields)} Name the columns in order, with - for "
                f"one to pass over, from: {', '.join(vocabulary.fields)}.",
                "columns",
            )
        entries.append(Entry(column if named else None, meaning))
    return entries


def knows_columns(vocabulary: Vocabulary, options: TableOptions) -> bool:
    names = (text.rpartition("=")[2].strip() for text in options.column_entries)
    return all(name in _SKIP or vocabulary.heading(name) for name in names)


def first_column(sheet: Sheet) -> int:
    """A workbook's table may start further right."""
    used = sheet.cells[: 2 * MAX_TITLE_ROWS].astype(bool).any(axis=0)
    return int(used.argmax()) if sheet.separator is None else 0


def locate(
    sheet: Sheet, vocabulary: Vocabulary, columns: Sequence[int]
) -> tuple[int | None, int] | None:
    """The header, if there is one, and the first row with figures in those `columns`."""
    for first in range(min(len(sheet), MAX_TITLE_ROWS)):
        cells = sheet.row(first)
        figures = sum(is_figure(cells[column]) for column in columns)
        named = any(
            item.field.numeric and item.column in columns for item in vocabulary.headings(cells)
        )
        if figures >= max(min(2, len(columns)), 1) and not named:
            break
    else:
        return None
    header = header_row(sheet.part(0, first), vocabulary, ())
    if header is not None and len(vocabulary.headings(sheet.row(header))) > 1:
        return header, first
    above = [
        row for row in range(first)[-2:] if sum(bool(sheet.row(row)[at]) for at in columns) > 1
    ]
    words = [row for row in above if not _holds_units(sheet.row(row))]
    return max(words or above, default=None), first


def named_table(
    sheet: Sheet,
    vocabulary: Vocabulary,
    options: TableOptions,
    *,
    strict: bool = True,
    force: bool = False,
) -> Table:
    """Rows above the first one of figures are titles or a header, which may still give units."""
    entries = entries_of(options, vocabulary)
    in_order = [entry.meaning for entry in entries if entry.column is None]
    start = first_column(sheet)
    if start + len(in_order) > sheet.width:
        raise InputError(f"has fewer columns than the {len(in_order)} named.", sheet.label)
    chosen = dict(enumerate(in_order, start))
    numeric = [at for at, item in chosen.items() if item and item.field.numeric]
    if (found := locate(sheet, vocabulary, numeric or range(sheet.width))) is None:
        raise InputError("has no numbers in the columns that were named.", sheet.label)
    header, first = found
    cells = [""] * sheet.width if header is None else sheet.row(header)
    known = {item.column: item for item in vocabulary.headings(cells)}
    singly = {_column(name, cells, sheet): meaning for name, meaning in entries if name is not None}
    if not force:
        _check_agreement(chosen, singly, cells, known, sheet.place(header or 0))
    chosen |= singly
    taken = {item.field for item in chosen.values() if item}
    above = [sheet.row(row) for row in range(first) if row == header or row >= first - 2]
    headings = [
        _headed(item, at, cells[at], above, vocabulary) for at, item in chosen.items() if item
    ]
    for item in known.values():
        if item.column not in chosen and item.field not in taken:
            is_units = header != first - 1 and is_unit_row(above[-1], [item])
            own = with_unit(item, above[-1][item.column]) if is_units else item
            has_unit = own.unit or sum(len(kind.units) for kind in own.field.kinds) < 2
            headings += [own] if not in_order or (own.field.vital and has_unit) else []
    headings.sort(key=lambda item: item.column)
    if not headings:
        raise InputError("passes over every column. Name those to read.", "columns")
    if header is not None and not strict:  # A first row without figures is then a bad row.
        first = header + 1 + is_unit_row(sheet.row(header + 1), headings)
    rows, warnings = data_rows(sheet, headings, header, first)
    table = Table(sheet, headings, rows, header, warnings)
    table.passed_over = {at for at, item in chosen.items() if item is None}
    too_wide = overflowing(table)
    if header is None and in_order and sheet.separator == "," and sheet.width > len(in_order):
        too_wide = spilt_into(table, len(in_order))
    if strict and too_wide.any():
        raise overflow_error(table, int(too_wide.argmax()))
    return table


def column_samples(sheets: Sequence[Sheet], vocabulary: Vocabulary) -> list[ColumnSample]:
    """The columns of the likeliest table as their headings name them, whether it reads or not."""
    sheets = [upright(sheet, vocabulary) for sheet in sheets]
    found = [(sheet, locate(sheet, vocabulary, range(sheet.width))) for sheet in sheets]
    tables = [(sheet, *rows) for sheet, rows in found if rows]
    if not tables:
        return []
    sheet, header, first = next((table for table in tables if table[1] is not None), tables[0])
    cells = [""] * sheet.width if header is None else sheet.row(header)
    known = {item.column: item for item in vocabulary.headings(cells)}
    if header is not None and is_unit_row(under := sheet.row(header + 1), [*known.values()]):
        known = {at: with_unit(item, under[at]) for at, item in known.items()}
    return [
        ColumnSample(
            at + 1,
            cells[at],
            ", ".join(cell[:20] for cell in values if cell),
            known[at].field.key if at in known else None,
            known[at].unit_text if at in known else None,
        )
        for at, values in enumerate(sheet.cells[first : first + 3].T.tolist())
        if cells[at] or any(values)
    ]


def unit_written(text: str, field: Field, vocabulary: Vocabulary) -> str | None:
    """The unit of that field in any heading, known or not. One with a factor is none."""
    named = vocabulary.heading(text)
    bracketed = text.replace("(", "[").rpartition("[")[2].rstrip(")]")
    unit = None if _SCALED.search(text) else unit_in(text, *field.kinds)
    written = (named and named.unit_text, bracketed, unit and unit.symbol)
    return next((spelling for spelling in written if spelling and field.find_unit(spelling)), None)


def contradicts(text: str, known: Heading | None, field: Field) -> bool:
    """Whether a heading, by its name or by the unit in its brackets, is of something else."""
    # A letter alone means much: P is a power or a pressure, and n a speed or an efficiency.
    if known is not None and (known.unit or not re.match(r"(?i)[^QH]\b", text)):
        return known.field is not field and known.field.numeric and not known.field.is_akin(field)
    unit = re.search(r"[\[(]([^\])]+)[\])]$", text)
    is_unit = unit and any(kind.find_unit(unit[1]) for kind in Kind)
    return bool(unit and is_unit and field.kinds and not field.find_unit(unit[1]))


def _holds_units(cells: list[str]) -> bool:
    return all(any(k.find_unit(cell.strip("[]()")) for k in Kind) for cell in cells if cell)


def _column(name: str, cells: list[str], sheet: Sheet) -> int:
    if name.isdecimal() and len(name) < 5 and 0 < int(name) <= sheet.width:
        return int(name) - 1
    for column, text in enumerate(cells):
        if text and fold(text) == fold(name):
            return column
    raise InputError(
        f"{sheet.label} has no column {quoted(name)}.{did_you_mean(name, filter(None, cells))} "
        f"Give its heading, or its number from 1 to {sheet.width}.",
        "columns",
    )


def _check_agreement(
    chosen: dict[int, Heading | None],
    singly: dict[int, Heading | None],
    cells: list[str],
    known: dict[int, Heading],
    place: str,
) -> None:
    """A list in order is easily one column out; a column that is named singly is meant."""
    for column, item in chosen.items():
        if (
            item
            and column not in singly
            and contradicts(cells[column], known.get(column), item.field)
        ):
            said = f"the {known[column].field.key}" if column in known else "something else"
            raise InputError(
                Message(
                    f"column {column + 1} was named the {item.field.key}, but its heading, "
                    f"{quoted(cells[column])}, says that it is {said}. Correct the order in ",
                    Input("columns"),
                    ". If the heading is wrong, add ",
                    quoted(entry_for(cells[column], column, item.field.key)),
                    " to the list.",
                ),
                place,
            )


def _headed(
    meaning: Heading, column: int, text: str, above: list[list[str]], vocabulary: Vocabulary
) -> Heading:
    units = (unit_written(cells[column], meaning.field, vocabulary) for cells in above)
    unit_text = meaning.unit_text or next(filter(None, units), None)
    return replace(
        meaning,
        column=column,
        text=text or meaning.field.key,
        unit_text=unit_text,
        unit_stated=meaning.unit_text is not None,
    )

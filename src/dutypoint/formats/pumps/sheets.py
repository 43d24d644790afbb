"""Tells which shape of pump table a sheet holds."""

from collections.abc import Iterator
from itertools import accumulate, pairwise

import numpy as np

from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.pumps.digitised import read_digitised
from dutypoint.formats.pumps.drafts import Draft
from dutypoint.formats.pumps.long_table import named_columns, read_long_table
from dutypoint.formats.pumps.point_columns import read_point_columns
from dutypoint.formats.pumps.side_by_side import is_side_by_side, read_side_by_side
from dutypoint.formats.pumps.vocabulary import POINT_COLUMNS, PUMP_WORDS, label_in
from dutypoint.formats.pumps.wide_table import read_wide_table
from dutypoint.formats.tables import Sheet, Table, find_table, missing_header
from dutypoint.formats.tables.finding import check_single_columns, header_row
from dutypoint.formats.tables.numbers import is_number, split_number
from dutypoint.results import Notice

Curves = tuple[list[Draft], list[Notice]]

_MOST_BLOCKS = 2_000
_NAMING_HINTS = {"model", "impeller_m"}


def read_pump_sheet(sheet: Sheet, options: ImportOptions, *, alone: bool = True) -> Curves | None:
    """The sheet's curves, or None if it holds none. `alone` says that it is its file's only one."""
    if options.columns:
        if not alone and not any(map(is_number, sheet.cells[:100].ravel().tolist())):
            return None
        if curves := read_digitised(sheet, options):
            return curves
        table = named_columns(sheet, options)
        return _read_table(table, options), table.warnings
    return (
        read_point_columns(sheet, options)
        or _read_headed(sheet, "head", options)
        or read_digitised(sheet, options)
        or read_wide_table(sheet, options)
        or next(
            filter(None, (_read_headed(sheet, key, options) for key in [*POINT_COLUMNS][2:])), None
        )
    )


def _read_table(table: Table, options: ImportOptions) -> list[Draft]:
    if is_side_by_side(table):
        return read_side_by_side(table, options)
    check_single_columns(table)
    return read_long_table(table, options)


def _falls(table: Table, column: int) -> bool:
    """As heads do, under a heading that is not known."""
    cells = table.sheet.cells[table.rows[:20], column].tolist()
    values = [split_number(cell, ".")[0] for cell in cells if is_number(cell)]
    return len(values) > 2 and bool((np.diff(values) < 0).mean() > 0.6)


def _read_headed(sheet: Sheet, quantity: str, options: ImportOptions) -> Curves | None:
    header = header_row(sheet, PUMP_WORDS, ("flow", quantity))
    if header is None or sum(map(is_number, sheet.row(header))) > 2:
        return None
    header += _joins_subheadings(sheet, header)
    starts = _block_starts(sheet, header, quantity)
    if not starts:
        return _read_block(sheet, quantity, options)
    drafts, warnings = [], []
    for start, end in pairwise([0, *starts, len(sheet)]):
        found, said = _read_block(sheet.part(start, end), quantity, options, titled=True)
        drafts += found
        warnings += said
    return drafts, warnings


def _joins_subheadings(sheet: Sheet, header: int) -> bool:
    """A heading such as "Head [m]" may span several columns, each with its impeller under it."""
    under = sheet.row(header + 1) if header + 1 < len(sheet) else []
    if any(map(is_number, under)) or sum(label_in(cell) == cell != "" for cell in under) < 2:
        return False
    spanning: Iterator[str] = accumulate(sheet.row(header), lambda left, own: own or left)
    sheet.cells[header + 1] = [
        f"{wide} {label}" if label else own
        for wide, label, own in zip(spanning, under, sheet.row(header), strict=True)
    ]
    sheet.cells[header] = ""
    return True


def _block_starts(sheet: Sheet, header: int, quantity: str) -> list[int]:
    """Where further tables begin, each with titles or a header of its own."""
    flow = next(h.column for h in PUMP_WORDS.headings(sheet.row(header)) if h.field.key == "flow")
    starts = []
    for row in np.flatnonzero(sheet.cells[:, flow] >= "A")[: 4 * _MOST_BLOCKS].tolist():
        keys = {heading.field.key for heading in PUMP_WORDS.headings(sheet.row(row))}
        if row <= header or not keys.issuperset(("flow", quantity)):
            continue
        start = row
        while start - 1 > header and sum(map(is_number, sheet.row(start - 1))) < 2:
            start -= 1
        if start < row or sheet.row(row) != sheet.row(header):
            starts.append(start)
    return sorted(set(starts))


def _read_block(
    sheet: Sheet, quantity: str, options: ImportOptions, *, titled: bool = False
) -> Curves:
    table = find_table(sheet, PUMP_WORDS, ("flow", quantity), repeats=True)
    if table is None or (quantity != "head" and any(_falls(table, at) for at in table.unread)):
        raise missing_header([sheet], PUMP_WORDS, ("flow", "head"))
    drafts = _read_table(table, options)
    if titled and table.header_row:
        title = " ".join(filter(None, sheet.row(table.header_row - 1)))
        for draft in (draft for draft in drafts if not draft.hints.keys() & _NAMING_HINTS):
            draft.label = f"{title} {draft.label}".strip()
    return drafts, table.warnings

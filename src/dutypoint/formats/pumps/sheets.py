"""Tells which shape of pump table a sheet holds."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from dutypoint.errors import InputError
from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.pumps.digitised import read_digitised
from dutypoint.formats.pumps.drafts import Draft
from dutypoint.formats.pumps.long_table import named_columns, read_long_table
from dutypoint.formats.pumps.side_by_side import is_side_by_side, read_side_by_side
from dutypoint.formats.pumps.vocabulary import POINT_COLUMNS, PUMP_WORDS
from dutypoint.formats.pumps.wide_table import read_wide_table
from dutypoint.formats.tables import Sheet, find_table, missing_header
from dutypoint.formats.tables.finding import check_single_columns, header_row
from dutypoint.formats.tables.numbers import is_number
from dutypoint.messages import Input, Message
from dutypoint.results import Notice

Curves = tuple[list[Draft], list[Notice]]

_MOST_BLOCKS = 2_000
_NAMING_HINTS = {"model", "impeller_m"}
_BY_POSITION = Message(
    Input("columns", "flow,head"), " with ", Input("flow_unit"), " and ", Input("head_unit")
)


def read_pump_sheet(sheet: Sheet, options: ImportOptions, *, alone: bool = True) -> Curves | None:
    """The sheet's curves, or None if it holds none. `alone` says that it is its file's only one."""
    if options.columns:
        if not alone and not any(map(is_number, sheet.cells[:100].ravel().tolist())):
            return None
        if curves := read_digitised(sheet, options):
            return curves
        table = named_columns(sheet, options)
        return read_long_table(table, options), table.warnings
    return (
        _read_headed(sheet, "head", options)
        or read_digitised(sheet, options)
        or read_wide_table(sheet, options)
        or next(
            filter(None, (_read_headed(sheet, key, options) for key in [*POINT_COLUMNS][2:])), None
        )
    )


def unrecognised(sheets: Sequence[Sheet]) -> InputError:
    """The error for a file in which no table was recognised."""
    first = [cell for cell in sheets[0].row(0) if cell]
    if first[0].startswith("<"):
        return InputError(
            "is a web page or XML, not a table. Open it in your spreadsheet and save it as xlsx.",
            sheets[0].file,
        )
    if all(map(is_number, first)):
        return InputError(
            "has no header and no units. Say what it holds: "
            + _BY_POSITION
            + " (or flow,efficiency "
            "for an efficiency curve, beside the file of its heads).",
            sheets[0].label,
        )
    return missing_header(sheets, PUMP_WORDS, ("flow", "head"), ", or give " + _BY_POSITION)


def _read_headed(sheet: Sheet, quantity: str, options: ImportOptions) -> Curves | None:
    header = header_row(sheet, PUMP_WORDS, ("flow", quantity))
    if header is None or sum(map(is_number, sheet.row(header))) > 2:
        return None
    starts = _block_starts(sheet, header, quantity)
    if not starts:
        return _read_block(sheet, quantity, options)
    drafts, warnings = [], []
    for start, end in pairwise([0, *starts, len(sheet)]):
        found, said = _read_block(sheet.part(start, end), quantity, options, titled=True)
        drafts += found
        warnings += said
    return drafts, warnings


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
    if table is None:
        raise missing_header([sheet], PUMP_WORDS, ("flow", quantity))
    if is_side_by_side(table):
        drafts = read_side_by_side(table, options)
    else:
        check_single_columns(table)
        drafts = read_long_table(table, options)
    if titled and table.header_row:
        title = " ".join(filter(None, sheet.row(table.header_row - 1)))
        for draft in (draft for draft in drafts if not draft.hints.keys() & _NAMING_HINTS):
            draft.label = f"{title} {draft.label}".strip()
    return drafts, table.warnings

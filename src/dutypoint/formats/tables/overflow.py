"""Rows of a text file that have too many fields, most often from an unquoted decimal comma."""

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.tables.sheet import filled_rows
from dutypoint.formats.tables.table import Table
from dutypoint.records import Mask


def overflowing(table: Table) -> Mask:
    """The rows of a text file with more fields than its header, as `1,5,30,2` under two."""
    sheet = table.sheet
    if sheet.field_counts is None or table.header_row is None:
        return np.zeros(len(table), dtype=bool)
    width, counts = sheet.field_counts[table.header_row], sheet.field_counts[table.rows]
    extra = filled_rows(sheet.cells[table.rows, width:])
    if sheet.separator == "," and len(table):
        # A decimal comma may also push a figure under no heading, or only a blank off the end.
        headed = np.flatnonzero(sheet.cells[table.header_row].astype(bool))
        named = max(*headed, *table.passed_over, *(h.column for h in table.all_headings)) + 1
        if named < width:
            extra |= spilt_into(table, named)
        extra |= (counts > width) & (counts > counts.min())
    return extra


def spilt_into(table: Table, column: int) -> Mask:
    """The rows with digits there, unless all have them and the decimals have points."""
    digits = np.strings.isdigit(table.sheet.cells[table.rows, column])
    pointed = (np.strings.find(table.sheet.cells[table.rows[:100]], ".") > 0).any()
    return np.asarray(digits & ~(digits.all() and pointed))


def overflow_error(table: Table, row: int) -> InputError:
    cells = (table.sheet.separator or ",").join(table.sheet.row(int(table.rows[row])))
    return InputError(
        f"{quoted(cells)} has more fields than the header has names. Put quotes round a name "
        "or a decimal number that holds the separator, or add the missing heading.",
        table.place(row),
    )

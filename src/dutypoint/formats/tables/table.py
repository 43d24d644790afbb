"""The rows under a header, read a column at a time."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import TypeVar

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.tables.headings import Field, Heading, entry_for
from dutypoint.formats.tables.numbers import (
    AmbiguousError,
    is_figure,
    is_gap,
    is_number,
    marks_shown,
    plain_numbers,
    split_number,
)
from dutypoint.formats.tables.sheet import TEXT, Cells, DecimalMark, Sheet
from dutypoint.formats.tables.thousands import thousands_mark
from dutypoint.messages import Input, Message
from dutypoint.records import TEST_DENSITY, ColumnRead, Floats, Indices
from dutypoint.results import Notice, Range
from dutypoint.units import GRAVITY, Kind, Unit

Figures = TypeVar("Figures", float, Floats)

_RANGE_SIGN = re.compile(r"(?<=[^\seE])\s*(?:[-–—÷…~]|\.{2,3}|\b(?:to|bis|a|à)\b)\s*(?=[.,]?\d)")
_DATE = re.compile(r"\d{4}-\d\d-\d\d( [\d:]+)?")
_GUARDED_TEXT = re.compile(r"'(?='*[=+\-@])")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


class Table:
    """Columns are asked for by their field's key, and `row` counts the data rows from 0.

    A column that the file lacks reads as blank. An error names the line and the column.
    """

    def __init__(
        self,
        sheet: Sheet,
        headings: Sequence[Heading],
        rows: Indices,
        header_row: int | None = None,
        warnings: Sequence[Notice] = (),
    ) -> None:
        self.sheet = sheet
        self.set_headings(headings)
        self.rows = rows
        """The sheet's rows that hold data."""
        self.header_row = header_row
        self.warnings = [*sheet.warnings, *warnings]
        self.passed_over: set[int] = set()
        """The columns that the user said not to read."""
        self.is_part = False
        """It has only some of the sheet's columns, and the others are not its concern."""
        self.adopted: dict[int, str] = {}
        """What columns with an unknown heading were taken for."""
        self.units_taken: dict[str, Unit] = {}
        self.origin: tuple[Table, list[Heading]] | None = None
        """The table that this one was turned from, and the columns of its points."""
        self._settled: dict[int, DecimalMark | None] = {}
        self._marks: dict[int, set[DecimalMark]] = {}

    def set_headings(self, headings: Iterable[Heading]) -> None:
        self.all_headings = tuple(headings)
        self.headings: dict[str, Heading] = {}
        """The first column of each field."""
        for heading in self.all_headings:
            self.headings.setdefault(heading.field.key, heading)

    def rename(self, key: str, field: Field | None) -> None:
        """Take a column for another field, or for none."""
        own = self.headings[key]
        others = [item for item in self.all_headings if item.column != own.column]
        self.set_headings([*others, *([replace(own, field=field)] if field else [])])

    def __len__(self) -> int:
        return len(self.rows)

    def has(self, key: str) -> bool:
        return key in self.headings

    @property
    def lines(self) -> Indices:
        return self.sheet.lines[self.rows]

    @property
    def header_place(self) -> str:
        return self.sheet.label if self.header_row is None else self.sheet.place(self.header_row)

    @property
    def unread(self) -> dict[int, str]:
        """The heading of each column that holds something and is not read, unless by request."""
        if self.origin or self.is_part:
            return {}
        known = {item.column for item in self.all_headings}
        cells = (
            [""] * self.sheet.width if self.header_row is None else self.sheet.row(self.header_row)
        )
        filled = self.sheet.cells[self.rows[:100]].astype(bool).sum(axis=0) > 1
        return {
            at: text or f"column {at + 1}, no heading"
            for at, text in enumerate(cells)
            if (text or filled[at]) and at not in known and at not in self.passed_over
        }

    @property
    def unknown_headings(self) -> list[str]:
        return [
            item.heading
            for item in self.columns_read()
            if not item.meaning and item.number - 1 not in self.passed_over
        ]

    def columns_read(self) -> list[ColumnRead]:
        """What each column was taken for. Ask once the figures have been read."""
        table, points = self.origin or (self, [])
        label, own = self.sheet.label, [*table.all_headings, *points]
        found = {
            at: ColumnRead(label, at + 1, text, self.adopted.get(at))
            for at, text in table.unread.items()
        }
        if table.header_row is not None:
            cells = table.sheet.row(table.header_row)
            found |= {
                at: ColumnRead(label, at + 1, cells[at], self.adopted.get(at))
                for at in table.passed_over
            }
        for item in (item for item in own if item.column >= 0):
            key = item.field.key
            is_read = bool(self.origin) or self.headings[key] is item
            unit = self.units_taken.get(key) if is_read and not (points and item.unit) else None
            symbol = (unit := unit or item.unit) and unit.symbol
            meaning = key if is_read else f"{key}, again"
            found[item.column] = ColumnRead(label, item.column + 1, item.text, meaning, symbol)
        return [found[at] for at in sorted(found)]

    def with_headings(self, headings: Sequence[Heading]) -> "Table":
        """The same rows with only these columns, and the decimal mark of the whole."""
        part = Table(self.sheet, headings, self.rows)
        part.is_part = True
        part._shown_anywhere = self._shown_anywhere
        return part

    def place(self, row: int) -> str:
        return self.sheet.place(int(self.rows[row]))

    def error(self, row: int, key: str, fault: str) -> InputError:
        """An error about one cell: "'x' under 'Flow' " and then `fault`."""
        cell, heading = self.cell(row, key), self.headings[key]
        if heading.field.numeric and _DATE.fullmatch(cell):
            fault = (
                "is a date, which a spreadsheet makes of a figure or a range such as 12-20. "
                "Format the cell as text, and type it again."
            )
        elif heading.field.numeric and cell.startswith("=") and self.sheet.separator is None:
            fault = "is a formula with no saved value. Open the workbook, and save it again."
        return InputError(f"{quoted(cell)} under {quoted(heading.text)} " + fault, self.place(row))

    def cell(self, row: int, key: str) -> str:
        heading = self.headings.get(key)
        return str(self.sheet.cells[self.rows[row], heading.column]) if heading else ""

    def cells(self, key: str) -> Cells:
        """A column as it was written."""
        if not self.has(key):
            return np.empty(len(self), dtype=TEXT)
        return self.sheet.cells[self._selection, self.headings[key].column]

    def texts(self, key: str) -> list[str]:
        """A column of names, verbatim but for the marks that keep a spreadsheet off them."""
        return [self.as_text(cell) for cell in self.cells(key).tolist()]

    def as_text(self, cell: str) -> str:
        if not cell.isascii():
            cell = unicodedata.normalize("NFC", cell).replace("\xa0", " ")
        if self.sheet.separator is None or not cell.startswith(("'", "=")):
            return cell
        if formula := _TEXT_FORMULA.fullmatch(cell):
            return formula[1]
        return cell[1:] if _GUARDED_TEXT.match(cell) else cell

    def unit(self, key: str) -> Unit | None:
        """The heading's unit, or None if it has none. One that is not known is refused."""
        heading = self.headings.get(key)
        if heading is None or heading.unit_text is None or heading.unit is not None:
            return heading.unit if heading else None
        raise InputError(
            f"{quoted(heading.unit_text)} in {quoted(heading.text)} is not a unit of "
            f"{heading.field.kinds[0].label}. Use {heading.field.symbols_of_units}.",
            self.header_place,
        )

    def lacks_unit(self, key: str) -> bool:
        """Whether a column has figures but no unit, in its heading or beside its first figures."""
        if not self.has(key) or self.unit(key):
            return False
        given = (cell for cell in self.cells(key) if not is_gap(cell))
        firsts = [*islice(given, 50)]
        return (
            bool(firsts)
            and not any(is_figure(cell) and not is_number(cell) for cell in firsts)
            and any(map(is_number, firsts))
        )

    def bare_headings(self) -> list[Heading]:
        """The columns that lack a unit, and could be in more than one."""
        return [
            item
            for key, item in self.headings.items()
            if sum(len(kind.units) for kind in item.field.kinds) > 1
            and not item.field.usual_unit
            and self.lacks_unit(key)
        ]

    def own_unit_kept(self, key: str) -> Notice:
        item = self.headings[key]
        said = (
            f"{self.sheet.label}: {quoted(item.text)} was read in its own unit, {item.unit_text}. "
        )
        option = Input(item.field.option or "columns")
        rule = " overrules a heading only together with "
        return Notice("option-ignored", Message(said, option, rule, Input("columns"), "."))

    def numbers(self, key: str) -> Floats:
        """A column of bare numbers, not converted; NaN for a gap."""
        values, suffixes = self._figures(key)
        if suffixes:
            raise self.error(min(suffixes), key, "is not a number. Correct it or leave it blank.")
        return values

    def quantities(self, key: str, unit: Unit | None = None) -> Floats:
        """A column in SI; NaN for a gap. A head given as a pressure is one of cold water.

        A cell's own unit comes first, then the heading's, then `unit`.
        """
        values, suffixes = self._figures(key)
        bare = ~np.isnan(values)
        for row, suffix in suffixes.items():
            values[row] = self.to_si(values[row], key, self._cell_unit(row, key, suffix))
            bare[row] = False
        if bare.any():
            values[bare] = self.to_si(values[bare], key, self._column_unit(key, unit))
        return values

    def figure(self, row: int, key: str) -> tuple[float, Unit | None] | None:
        """One cell's number, not converted, with its own unit or the heading's; None for a gap."""
        cell = self.cell(row, key)
        if is_gap(cell):
            return None
        value, suffix = self._split(cell, row, key)
        return value, self._cell_unit(row, key, suffix) if suffix else self.unit(key)

    def ranges(self, key: str, unit: Unit | None = None) -> list[Range | None]:
        """A column of figures or ranges such as 750-780; in SI if the field has a kind."""
        return [
            None if is_gap(cell) else self._range(cell, row, key, unit)
            for row, cell in enumerate(self.cells(key).tolist())
        ]

    @cached_property
    def _selection(self) -> slice | Indices:
        """A slice where the rows are unbroken, so that a column is not copied."""
        unbroken = len(self) and self.rows[-1] - self.rows[0] == len(self) - 1
        return slice(self.rows[0], self.rows[-1] + 1) if unbroken else self.rows

    def _figures(self, key: str) -> tuple[Floats, dict[int, str]]:
        """Each cell's number, and what follows it in the rows where something does."""
        if not self.has(key):
            return np.full(len(self), np.nan), {}
        cells, column = self.cells(key), self.headings[key].column
        mark = self._mark(column)
        if self.sheet.numeric is None:
            values = plain_numbers(cells, mark)
        else:
            values = None if self._typed(column).astype(bool).any() else plain_numbers(cells, ".")
        if values is not None:
            return values, {}
        values, suffixes = np.full(len(self), np.nan), {}
        for row, cell in enumerate(cells.tolist()):
            if not is_gap(cell):
                values[row], suffix = self._split(cell, row, key)
                if suffix:
                    suffixes[row] = suffix
        return values, suffixes

    def _split(self, cell: str, row: int, key: str) -> tuple[float, str]:
        column, numeric = self.headings[key].column, self.sheet.numeric
        stored_as_number = numeric is not None and numeric[self.rows[row], column]
        try:
            return split_number(self.as_text(cell), "." if stored_as_number else self._mark(column))
        except AmbiguousError:
            if self.headings[key].field.likely[1] < 1000:  # No specific gravity is 1025.
                return split_number(cell.replace(",", "."), ".")
            fault: str = Message(
                "is ambiguous: nothing in the file shows whether its mark is for decimals or "
                "thousands. Give ",
                Input("decimal", "point"),
                " or ",
                Input("decimal", "comma"),
                ".",
            )
        except ValueError:
            fault = "is not a number. Correct it or leave it blank."
        raise self.error(row, key, fault)

    def _range(self, cell: str, row: int, key: str, unit: Unit | None) -> Range:
        ends = [self._split(part, row, key) for part in _RANGE_SIGN.split(cell[:100], maxsplit=1)]
        values = [value for value, _ in ends]
        if self.headings[key].field.kinds or any(suffix for _, suffix in ends):
            suffixes = [suffix or ends[-1][1] for _, suffix in ends]
            units = [
                self._cell_unit(row, key, suffix) if suffix else self._column_unit(key, unit)
                for suffix in suffixes
            ]
            values = [self.to_si(*pair) for pair in zip(values, [key] * 2, units, strict=False)]
        if values[0] > values[-1]:
            raise self.error(row, key, "is not a range from low to high, such as 750-780.")
        return Range(values[0], values[-1])

    def _cell_unit(self, row: int, key: str, suffix: str) -> Unit:
        if unit := self.headings[key].field.find_unit(suffix):
            return unit
        raise self.error(row, key, "is not a number with a known unit. Correct it.")

    def _column_unit(self, key: str, fallback: Unit | None) -> Unit:
        heading = self.headings[key]
        field = heading.field
        if unit := self.unit(key) or fallback or field.find_unit(field.usual_unit):
            self.units_taken[key] = unit
            return unit
        example = f"{heading.text} [{field.kinds[0].si_unit.symbol}]"
        entry = entry_for(heading.text, heading.column, f"{key} [UNIT]")
        option = Input(field.option) if field.option else Input("columns", entry)
        remedy = Message("Give ", option, ", or write")
        raise InputError(
            f"the column {quoted(heading.text)} has no unit. "
            + remedy
            + f" the unit in the heading, like {quoted(example)}.",
            self.header_place,
        )

    def to_si(self, values: Figures, key: str, unit: Unit) -> Figures:
        as_head = self.headings[key].field.kinds[0] is Kind.HEAD and unit in Kind.PRESSURE.units
        factor = unit.factor / (TEST_DENSITY * GRAVITY) if as_head else unit.factor
        with np.errstate(over="ignore"):
            return values * factor + unit.offset

    def _mark(self, column: int) -> DecimalMark | None:
        """The decimal mark, as the column shows it or else as the whole table does."""
        if self.sheet.decimal:
            return self.sheet.decimal
        if column not in self._settled:
            self._settled[column] = self._settle_mark(column)
        return self._settled[column]

    def _settle_mark(self, column: int) -> DecimalMark | None:
        shown = {self.sheet.usual_mark} - {None} or self._shown(column) or self._shown_anywhere
        mark = next(iter(shown)) if len(shown) == 1 else None
        doubt = thousands_mark(self._typed(column))
        if doubt is None or self._shown(column) or mark not in (None, doubt[1]):
            return mark
        cell, sign, settled = doubt
        whole, decimal = cell.replace(sign, ""), f"{float(cell.replace(',', '.')):g}"
        taken, other = (whole, decimal) if settled else (decimal, whole)
        option = Input("decimal", "point" if (sign == ".") == settled else "comma")
        why = ", in line with its neighbours" * settled
        said = f"{self.sheet.label}: {cell} was read as {taken}{why}. If it means {other}, give "
        if settled or mark:
            self.warnings.append(Notice("number-ambiguous", Message(said, option, ".")))
        return ("," if sign == "." else ".") if settled else mark

    @cached_property
    def _shown_anywhere(self) -> set[DecimalMark]:
        columns = [heading.column for heading in self.all_headings if heading.field.numeric]
        if self.sheet.separator == "," and not any(map(self._has_comma, columns)):
            return {"."}
        return {mark for column in columns for mark in self._shown(column)}

    def _has_comma(self, column: int) -> bool:
        return bool((np.strings.find(self._typed(column), ",") >= 0).any())

    def _shown(self, column: int) -> set[DecimalMark]:
        if column not in self._marks:
            self._marks[column] = marks_shown(self._typed(column))
        return self._marks[column]

    def _typed(self, column: int) -> Cells:
        """A column's cells, but for those that a workbook stores as numbers."""
        cells, numeric = self.sheet.cells[self._selection, column], self.sheet.numeric
        return cells if numeric is None else cells[~numeric[self._selection, column]]

"""A sheet of cells, each row with its line in the file."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from dutypoint.errors import InputError, quoted
from dutypoint.inputs.common import TableReading
from dutypoint.records import Indices, Mask
from dutypoint.results import Notice

MAX_ROWS = 2_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 50_000_000
MAX_SPREAD = 50
"""Cells spanned for each one that is filled."""
_SMALL_SHEET = 2_000_000

TEXT = np.dtypes.StringDType()
Cells = NDArray[Any]
"""An array of TEXT: a million rows of them fit where Python's strings would not."""
DecimalMark = Literal[".", ","]

TableOptions = TableReading


@dataclass(frozen=True, kw_only=True, eq=False)
class Sheet:
    """The rows that hold something, padded to one width; cells are text without outer spaces."""

    file: str
    cells: Cells
    lines: Indices
    name: str | None = None
    """A workbook's name for it."""
    separator: str | None = None
    """None in a workbook."""
    field_counts: Indices | None = None
    """How many fields each line of a text file had."""
    numeric: Mask | None = None
    """The cells that a workbook stores as numbers, whose text is then Python's own."""
    decimal: DecimalMark | None = None
    """Where the user stated it."""
    usual_mark: DecimalMark | None = None
    """Where the separator all but rules out the other."""
    row_word: str | None = None
    tall: tuple[int, ...] = ()
    """The columns in which a heading is merged down several rows."""
    warnings: tuple[Notice, ...] = ()

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def width(self) -> int:
        return int(self.cells.shape[1])

    @property
    def label(self) -> str:
        """The file, and the sheet in it."""
        return self.file if self.name is None else f"{self.file}, sheet {quoted(self.name)}"

    def row(self, index: int) -> list[str]:
        cells: list[str] = self.cells[index].tolist()
        return cells

    def part(self, start: int, end: int) -> "Sheet":
        """Those rows as a sheet of their own."""
        rows = slice(start, end)
        return replace(
            self,
            cells=self.cells[rows],
            lines=self.lines[rows],
            field_counts=None if self.field_counts is None else self.field_counts[rows],
            numeric=None if self.numeric is None else self.numeric[rows],
        )

    def place(self, index: int) -> str:
        """Where a row is, as the user's editor or spreadsheet counts."""
        word = "line" if self.name is None else "row"
        return f"{self.label}, {self.row_word or word} {self.lines[index]}"


def filled_rows(cells: Cells) -> Mask:
    """Which rows hold something."""
    return np.asarray(cells.astype(bool).any(axis=1))


def check_extent(rows: int, columns: int, place: str) -> None:
    """Refuse a sheet past the limits, before memory is set aside for it."""
    _check(rows, MAX_ROWS, "rows", place)
    _check(columns, MAX_COLUMNS, "columns", place)
    check_cells(rows * columns, place)


def check_cells(count: int, place: str) -> None:
    _check(count, MAX_CELLS, "cells", place)


def check_spread(span: int, filled: int, place: str) -> None:
    """Refuse a few cells strewn over a vast area, which would cost as much as a full one."""
    _check(span, max(_SMALL_SHEET, MAX_SPREAD * filled), "mostly empty cells", place)


def _check(count: int, limit: int, what: str, place: str) -> None:
    if count > limit:
        raise InputError(
            f"spans {count:,} {what}, past the limit of {limit:,}. Split it, or delete what lies "
            "outside the table.",
            place,
        )

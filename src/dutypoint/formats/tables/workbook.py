"""Reads the sheets of an xls, xlsx or ods workbook, at a cost that follows its filled cells."""

import io
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from dutypoint.errors import DutypointError, InputError, quoted
from dutypoint.formats.files import MEBIBYTE, InputFile
from dutypoint.formats.tables.grid import FilledCell, Grid, laid_out
from dutypoint.formats.tables.ods import ods_grids
from dutypoint.formats.tables.sheet import (
    Sheet,
    TableOptions,
    check_cells,
    check_extent,
    check_spread,
)
from dutypoint.formats.tables.xlsx import xlsx_grids
from dutypoint.names import did_you_mean, fold
from dutypoint.results import Notice

MAX_SHEETS = 1_000
MAX_UNPACKED_BYTES = 512 * MEBIBYTE

ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def is_workbook(file: InputFile) -> bool:
    return file.data.startswith((ZIP, _COMPOUND_FILE))


def read_workbook(file: InputFile, options: TableOptions) -> list[Sheet]:
    """The visible sheets, or the one that `options` names."""
    warnings: list[Notice] = []
    try:
        grids = _zipped(file) if file.data.startswith(ZIP) else list(_xls_grids(file, warnings))
        sheets: list[Sheet] = []
        filled = 0
        for grid in _chosen(grids, file.name, options.sheet, warnings):
            sheets.append(laid_out(grid, file.name))
            span = sum(sheet.cells.size for sheet in sheets)
            filled += int(sheets[-1].cells.astype(bool).sum())
            check_extent(sum(map(len, sheets)), 1, file.name)
            check_cells(span, file.name)
            check_spread(span, filled, file.name)
    except (DutypointError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the Rust library is no Exception.
        raise InputError(
            "cannot be opened as a workbook: it is damaged, protected by a password or another "
            "kind of file. Open it in your spreadsheet and save it as xlsx or CSV.",
            file.name,
        ) from error
    return [replace(each, decimal=options.decimal, warnings=(*warnings,)) for each in sheets]


def _zipped(file: InputFile) -> list[Grid]:
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise InputError(
                f"unpacks to {unpacked / MEBIBYTE:.0f} MiB, past the limit of "
                f"{MAX_UNPACKED_BYTES // MEBIBYTE} MiB. Save the table as CSV, or split it.",
                file.name,
            )
        names = {name.lower(): name for name in archive.namelist()}
        if "xl/workbook.bin" in names:
            raise InputError("is a binary workbook (xlsb). Save it as xlsx.", file.name)
        if "content.xml" in names:
            return ods_grids(archive.read(names["content.xml"]), file.name)
        return list(xlsx_grids(archive, file.name))


def _xls_grids(file: InputFile, warnings: list[Notice]) -> Iterator[Grid]:
    import xlrd

    settings = {"formatting_info": True, "ragged_rows": True, "ignore_workbook_corruption": True}
    book = xlrd.open_workbook(file_contents=file.data, logfile=io.StringIO(), **settings)

    def cells(sheet: Any) -> Iterator[FilledCell]:
        errors = []
        for row in range(sheet.nrows):
            kinds = sheet.row_types(row)
            for column, value in enumerate(sheet.row_values(row)):
                if kinds[column] == xlrd.XL_CELL_ERROR:
                    errors += [row + 1] if xlrd.error_text_from_code[value] != "#N/A" else []
                elif kinds[column] == xlrd.XL_CELL_DATE:
                    yield row + 1, column, xlrd.xldate_as_datetime(value, book.datemode).date()
                elif value != "":
                    is_truth = kinds[column] == xlrd.XL_CELL_BOOLEAN
                    yield row + 1, column, bool(value) if is_truth else value
        if errors:
            message = (
                f"{file.name}, sheet {quoted(sheet.name)}: cells that show an error, such as "
                f"#DIV/0!, were read as blank. Correct them; the first is in row {errors[0]}."
            )
            warnings.append(Notice("error-cells", message))

    for sheet in book.sheets():
        merged = [(top + 1, end, column) for top, end, column, _ in sheet.merged_cells]
        yield Grid(sheet.name, not sheet.visibility, cells(sheet), merged)


def _chosen(grids: list[Grid], file: str, wanted: str | None, warnings: list[Notice]) -> list[Grid]:
    names = [grid.name for grid in grids]
    if wanted is not None:
        if matching := [grid for grid in grids if fold(grid.name) == fold(wanted)]:
            return matching[:1]
        raise InputError(
            f"{file} has no sheet {quoted(wanted)}.{did_you_mean(wanted, names)} Its sheets are "
            f"{', '.join(map(quoted, names[:20]))}.",
            "sheet",
        )
    if len(names) > MAX_SHEETS:
        raise InputError(f"has more than the limit of {MAX_SHEETS} sheets. Split it.", file)
    if hidden := ", ".join(quoted(grid.name) for grid in grids if not grid.visible):
        warnings.append(Notice("sheet-skipped", f"{file}: hidden sheets were not read: {hidden}."))
    return [grid for grid in grids if grid.visible]

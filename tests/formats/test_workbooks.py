"""One table in each workbook format, with what real workbooks hold beside it."""

import io
import tracemalloc
import zipfile

import pytest
import xlsxwriter
import xlwt

from dutypoint.errors import InputError
from dutypoint.formats.files import InputFile
from dutypoint.formats.importing import read_catalogue
from dutypoint.formats.tables import read_sheets

ROWS = [["model", "Q [l/s]", "H [m]", "note"], ["A", 0, 30, "new"], [None, 9, 20.5]]
CELLS = {(r, c): v for r, row in enumerate(ROWS) for c, v in enumerate(row) if v is not None}


def xlsx(cells, merged=False):
    with xlsxwriter.Workbook(data := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        if merged:
            sheet.merge_range(1, 0, 2, 0, "")
        for place, value in cells.items():
            sheet.write(*place, value)
    return data.getvalue()


def xls(cells, merged=False):
    book = xlwt.Workbook()
    sheet = book.add_sheet("S", cell_overwrite_ok=True)
    if merged:
        sheet.merge(1, 2, 0, 0)
    for (row, column), value in cells.items():
        if str(value).startswith("#"):
            sheet.row(row).set_cell_error(column, value)
        else:
            sheet.write(row, column, value)
    book.save(data := io.BytesIO())
    return data.getvalue()


def ods(cells, merged=False):
    xml, last_row, last_column = "", -1, -1
    for (row, column), value in sorted(cells.items()):
        if row > last_row:
            gap = f'<table:table-row table:number-rows-repeated="{row - last_row - 1}"/>'
            xml, last_column = f"{xml}</table:table-row>{gap}<table:table-row>", -1
        span = ' table:number-rows-spanned="2"' if merged and (row, column) == (1, 0) else ""
        number = "" if isinstance(value, str) else f' office:value="{value}"'
        xml += (
            f'<table:table-cell table:number-columns-repeated="{column - last_column - 1}"/>'
            f"<table:table-cell{span}{number}><office:annotation><text:p>7</text:p>"
            f"</office:annotation><text:p>{value}</text:p></table:table-cell>"
        )
        last_row, last_column = row, column
    xml = xml.removeprefix("</table:table-row>")
    with zipfile.ZipFile(data := io.BytesIO(), "w") as parts:
        parts.writestr("content.xml", f"<table:table>{xml}</table:table-row></table:table>")
    return data.getvalue()


def sheet_of(data):
    return read_sheets(InputFile("t", data))[0]


@pytest.mark.parametrize("stray", [" ", "x"])
@pytest.mark.parametrize(
    ("write", "far"),
    [
        (xlsx, (1_048_575, 25)),
        (xlsx, (1_048_575, 16_383)),
        (xls, (65_535, 255)),
        (ods, (10**6, 999)),
    ],
)
def test_a_stray_cell_costs_one_cell(write, far, stray):
    data = write(CELLS | {far: stray}, merged=True)
    tracemalloc.start()
    sheet = sheet_of(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30e6
    assert sheet.cells[:3, :3].tolist() == [ROWS[0][:3], ["A", "0", "30"], ["A", "9", "20.5"]]
    assert sheet.lines.tolist() == [1, 2, 3] + [far[0] + 1] * (stray == "x")
    assert sheet.width <= 6


@pytest.mark.parametrize("write", [xlsx, ods])
def test_cells_strewn_over_a_vast_area_are_refused(write):
    with pytest.raises(InputError, match="mostly empty cells, past the limit"):
        sheet_of(write({(n, n): 1 for n in range(1900)}))


def test_one_wide_line_in_a_long_text_file_is_refused():
    with pytest.raises(InputError, match="mostly empty cells, past the limit"):
        sheet_of(b"1,2\n" * 20_000 + b"," * 1900)


def csv(cells):
    rows = (",".join(str(cells.get((r, c), "")) for c in range(4)) for r in range(3))
    return "\n".join(rows).encode()


@pytest.mark.parametrize(
    ("write", "mark"), [(xlsx, "\0"), (xls, "\0"), (ods, "\x9b"), (csv, "\x1b")]
)
def test_control_characters_are_dropped(write, mark):
    data = write(CELLS | {(1, 0): f"F{mark}X", (1, 3): f"a{mark}b"})
    (curve,) = read_catalogue([InputFile("t", data)]).content.pumps
    assert (curve.model, curve.note) == ("FX", "ab")


def test_formulas_stored_as_zero_are_refused_but_a_true_zero_is_not():
    with pytest.raises(InputError, match=r"row 2: '=15\*2' .* Open the workbook, and save it"):
        read_catalogue([InputFile("t", xlsx(CELLS | {(1, 2): "=15*2", (2, 2): "=10*2"}))])
    with xlsxwriter.Workbook(data := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_formula("A1", "=0*3.6", value=0)
        sheet.write_formula("A2", "=10*3.6", value=36)
    assert sheet_of(data.getvalue()).cells.tolist() == [["0"], ["36"]]


@pytest.mark.parametrize(("error", "count"), [("#DIV/0!", 1), ("#N/A!", 0)])
def test_an_error_in_an_xls_workbook_is_warned_of(error, count):
    sheet = sheet_of(xls(CELLS | {(2, 3): error}))
    assert ["row 3" in warning.message for warning in sheet.warnings] == [True] * count

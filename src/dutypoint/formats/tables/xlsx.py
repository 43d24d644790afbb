"""The filled cells of an xlsx workbook.

The library sets aside every cell up to a sheet's farthest one, and reads errors and formulas
without a value as blank. So it gets a copy with the far cells moved up, and those cells as text.
"""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Sequence

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from dutypoint.formats.files import MEBIBYTE
from dutypoint.formats.tables.grid import FilledCell, Grid, Merged, closed_up
from dutypoint.formats.tables.sheet import check_extent, check_spread

# A cell that is only formatted closes itself, and takes no room.
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,7})(\d{1,12})["'](?=[^>]{0,400}(?<!/)>)""")
_CELL = re.compile(rb"[<:]c[\s>/]")
_CELL_WITHOUT_ADDRESS = re.compile(rb"<(?:\w+:)?c(?![^>]{0,200}\sr=)[\s>/]")
_ERROR = re.compile(rb""" t=["']e["'](?=[^<>]{0,200}>)""")
_FORMULA = re.compile(
    rb'<c (r="([A-Z]+)\d+")(?![^<>]{0,200}t="(?:str|b)")[^<>]{0,200}>'
    rb"<f[^<>]{0,200}?(?:/>|>([^<]*)</f>)(?:<v ?/>|<v>([^<]*)</v>)?</c>"
)
_TO_BE_CALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"')


def xlsx_grids(archive: zipfile.ZipFile, file: str) -> Iterator[Grid]:
    parts = {name: archive.read(name) for name in archive.namelist()}
    pending = bool(_TO_BE_CALCULATED.search(parts.get("xl/workbook.xml", b"")))
    sheets = {name: _shown(xml, pending) for name, xml in parts.items() if b"sheetData" in xml}
    lines, columns = _close_up(sheets, file)
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as target:
        while parts:
            name, xml = parts.popitem()
            target.writestr(name, sheets.pop(name, xml))
    copy.seek(0)
    book = CalamineWorkbook.from_filelike(copy)

    def cells(name: str, merged: list[Merged]) -> Iterator[FilledCell]:
        source = book.get_sheet_by_name(name)
        ranges = source.merged_cell_ranges or []
        merged += [(top + 1, bottom + 1, column) for (top, column), (bottom, _) in ranges]
        for line, row in zip(lines, source.to_python(skip_empty_area=False), strict=False):
            for column, value in zip(columns, row, strict=False):
                if value != "":
                    yield line, column, value

    for sheet in book.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet:
            merged: list[Merged] = []
            visible = sheet.visible == SheetVisibleEnum.Visible
            yield Grid(sheet.name, visible, cells(sheet.name, merged), merged)


def _shown(xml: bytes, pending: bool) -> bytes:
    """Programs that write formulas without calculating them store no value, or 0 throughout."""
    xml = _ERROR.sub(b' t="str"', xml)
    if b"</f>" not in xml:
        return xml
    values = defaultdict(list)
    for cell in _FORMULA.finditer(xml):
        values[cell[2]].append(cell[4])
    zeros = {key for key, own in values.items() if {*own} == {b"0"} and (pending or len(own) > 2)}

    def as_text(cell: re.Match[bytes]) -> bytes:
        saved = cell[4] and cell[2] not in zeros
        return cell[0] if saved else b'<c %b t="str"><v>=%b</v></c>' % (cell[1], cell[3] or b"")

    return _FORMULA.sub(as_text, xml)


def _close_up(sheets: dict[str, bytes], file: str) -> tuple[Sequence[int], Sequence[int]]:
    """Move far cells up, and give the line and the column that each new one stands for."""
    used = {name: _addresses(xml) for name, xml in sheets.items()}
    lines = sorted({line for rows, _ in used.values() for line in rows})
    places = closed_up({column for _, columns in used.values() for column in columns})
    new_line = {line: index for index, line in enumerate(lines, 1)}
    if counted_on := any(map(_CELL_WITHOUT_ADDRESS.search, sheets.values())):
        new_line, places = {line: line for line in lines}, {column: column for column in places}
    span = filled = 0
    for name, (rows, columns) in used.items():
        height, width = new_line.get(max(rows, default=0), 0), places.get(max(columns), 0) + 1
        if counted_on:
            counts = [len(_CELL.findall(row)) for row in sheets[name].split(b"row>")]
            height, width = height + len(counts) - 1, width + max(counts)
        check_extent(height, width, file)
        span, filled = span + height * width, filled + sheets[name].count(b"c>")
    check_spread(span, filled, file)
    if counted_on:
        return range(1, span + 1), range(span)

    def moved(address: re.Match[bytes]) -> bytes:
        letters = address[1] and _letters(places[_column(address[1])])
        return b' r="%b%d"' % (letters, new_line[int(address[2])])

    if any(old != new for old, new in (*new_line.items(), *places.items())):
        sheets.update({name: _ADDRESS.sub(moved, xml) for name, xml in sheets.items()})
    old_column = {new: old for old, new in places.items()}
    return lines, [old_column.get(new, new) for new in range(max(old_column, default=0) + 1)]


def _addresses(xml: bytes) -> tuple[set[int], set[int]]:
    numbers: set[bytes] = set()
    letters = {b"A"}
    for start in range(0, len(xml), MEBIBYTE):
        if found := _ADDRESS.findall(xml, start, start + MEBIBYTE + 512):
            columns, rows = zip(*found, strict=True)
            letters.update(columns)
            numbers.update(rows)
    return set(map(int, numbers)), set(map(_column, letters - {b""}))


def _column(letters: bytes) -> int:
    return int(sum((code - 64) * 26**power for power, code in enumerate(letters.upper()[::-1]))) - 1


def _letters(column: int) -> bytes:
    return (_letters(column // 26 - 1) if column >= 26 else b"") + bytes([65 + column % 26])

"""Finds an air-valve table in a sheet: a row a point, a valve a row, or a size a column."""

import re
from dataclasses import replace

from dutypoint.formats.air_valve_table import POINT_KEYS, VALVE_WORDS, basis_in
from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.pumps.vocabulary import PUMP_WORDS
from dutypoint.formats.tables import Heading, Sheet, Table, table_in
from dutypoint.formats.tables.finding import MAX_TITLE_ROWS, header_row, table_under
from dutypoint.formats.tables.mapping import knows_columns, unit_written
from dutypoint.formats.tables.numbers import is_figure, is_number
from dutypoint.formats.tables.turning import IN_HEADER, turned
from dutypoint.units import Kind, unit_of

_PRESSURE, _FLOW, _DN = (VALVE_WORDS.fields[key] for key in (*POINT_KEYS, "dn"))
_AIR = re.compile(r"\b(air|aria|aire|ar)\b|air_|luft|\bNm[3³]|scfm", re.IGNORECASE)
_SIZE = re.compile(r"(DN ?\d+|[\d.]+ ?(?:\"|in\b))(.*)", re.IGNORECASE)


def find_valve_table(sheet: Sheet, options: ImportOptions) -> Table | None:
    """A pump's table may have a flow and a pressure too, so something must speak of air."""
    if not knows_columns(VALVE_WORDS, options):
        return None
    header = header_row(sheet, VALVE_WORDS, POINT_KEYS)
    of_air = options.direction or not knows_columns(PUMP_WORDS, options)
    if header is not None:
        headings = {item.field.key: item for item in VALVE_WORDS.headings(sheet.row(header))}
        flow = headings["air flow"]
        of_air = of_air or bool(_AIR.search(flow.text) or basis_in(flow.unit_text))
        of_air = of_air or bool(headings.keys() & {"direction", "air basis"})
    if of_air and (header is not None or options.columns):
        return table_in(sheet, VALVE_WORDS, POINT_KEYS, options)
    rows = range(0 if options.columns else min(len(sheet), MAX_TITLE_ROWS))
    return next(filter(None, (_wide(sheet, row, options) for row in rows)), None)


def _wide(sheet: Sheet, header: int, options: ImportOptions) -> Table | None:
    cells = sheet.row(header)
    left = VALVE_WORDS.headings(cells)
    keys = {item.field.key for item in left}
    captions = [*filter(None, sheet.cells[: header + 2].ravel().tolist())] if keys else []
    if not keys or not (
        options.direction or "direction" in keys or _AIR.search(" ".join(captions))
    ):
        return None
    across = _sizes_across(cells) if _PRESSURE.key in keys else {}
    if not across:
        across = _pressures_across(cells, captions)
        left = [item for item in left if item.field.key not in POINT_KEYS]
    if len(across) < 2 or not left:
        return None
    units = (_air_unit(text) for text in reversed(captions))
    unit = next(filter(None, units), None)
    flows = [Heading(_FLOW, at, cells[at], _air_unit(cells[at])) for at in across]
    table = table_under(sheet, header, [*left, *flows])
    if _PRESSURE.key in table.headings and _DN.key not in keys:  # A blank is the name above it.
        for column in (item.column for item in left if not item.field.numeric):
            names: list[str] = sheet.cells[table.rows, column].tolist()
            for row in range(1, len(names)):
                names[row] = names[row] or names[row - 1]
            sheet.cells[table.rows, column] = names
    points = [
        [across[item.column], replace(item, unit_text=item.unit_text or unit)]
        for item in table.all_headings[len(left) :]
    ]
    long = turned(Table(sheet, table.all_headings[: len(left)], table.rows, header), points)
    long.warnings = table.warnings
    return long


def _sizes_across(cells: list[str]) -> dict[int, Heading]:
    found = ((at, _SIZE.fullmatch(cell)) for at, cell in enumerate(cells))
    return {at: Heading(_DN, IN_HEADER, size[1]) for at, size in found if size}


def _pressures_across(cells: list[str], captions: list[str]) -> dict[int, Heading]:
    units = (unit_written(t, _PRESSURE, VALVE_WORDS) for t in captions[::-1] if not is_figure(t))
    unit = next(filter(None, units), None)
    return {
        at: Heading(_PRESSURE, IN_HEADER, cell, unit)
        for at, cell in enumerate(cells)
        if is_number(cell) or unit_of(cell, Kind.PRESSURE)
    }


def _air_unit(text: str) -> str | None:
    """As it is written, since Nm³/h also states the basis."""
    words = re.findall(r"[^\s\[\]()=,;:]+", text[:200])
    return next((word for word in words if _FLOW.find_unit(word)), None)

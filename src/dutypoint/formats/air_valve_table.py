"""The air-valve table, a row a point: reading it, and its rows for export."""

import dataclasses
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats import item_columns as items
from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.item_columns import Coded
from dutypoint.formats.table_writer import Cell, OutputTable
from dutypoint.formats.tables import Field, Table, Vocabulary, settle_units
from dutypoint.formats.tables.numbers import run_starts
from dutypoint.inputs.catalogues import MAX_DN
from dutypoint.messages import Input, Message
from dutypoint.names import fold
from dutypoint.records import AirBasis, AirCurveRecord, AirValveRecord, Floats, Indices, ValveType
from dutypoint.results import QUALITIES
from dutypoint.units import Kind, Unit

_BASIS_IN_UNIT = re.compile(r"^([ns])\s?(?=m|l/|cf)", re.IGNORECASE)
_BASIS_OF_PREFIX: dict[str, AirBasis] = {"n": "normal", "s": "standard"}


class _AirFlowField(Field):
    """Nm³/h and scfm are units that also state the basis."""

    def find_unit(self, spelling: str) -> Unit | None:
        return super().find_unit(_BASIS_IN_UNIT.sub("", spelling.strip(" _[]()")))


VALVE_WORDS = Vocabulary(
    items.MAKER,
    items.SERIES,
    Field(
        "model",
        f"{items.MODEL_NAMES}, valve, valvola, sfiato, Ventil, ventouse, ventosa",
        vital=True,
    ),
    Field(
        "dn",
        "nominal size, nominal diameter, size, Nennweite, diametro nominale",
        Kind.DIAMETER,
        usual_unit="mm",
        vital=True,
    ),
    Field("direction", "direzione, verso, Richtung, sens, dirección, sentido, direção", vital=True),
    Field("air basis", "basis, base, reference, riferimento, Bezug", vital=True),
    Field(
        "pressure difference",
        "Δp, dp, delta p, pressure, differential pressure, pressione, differenza di pressione, "
        "pressione differenziale, Druckdifferenz, Differenzdruck, pression différentielle, "
        "presión diferencial, pressão diferencial",
        Kind.PRESSURE,
        option="pressure_unit",
    ),
    _AirFlowField(
        "air flow",
        "flow, Q, air flow rate, air capacity, portata, portata aria, portata d'aria, Luftmenge, "
        "Luftstrom, débit, débit d'air, caudal, caudal de aire, vazão, vazão de ar",
        Kind.AIR_FLOW,
        option="flow_unit",
    ),
    Field("type", "valve type, tipo, Typ"),
    Field("pn", "pressure class, pressure rating", Kind.PRESSURE, usual_unit="bar"),
    Field("orifice", "large orifice, orifice diameter, orifizio", Kind.DIAMETER),
    Field("nozzle", "small orifice, nozzle diameter, boccaglio, ugello, Düse", Kind.DIAMETER),
    Field("given units"),
    items.QUALITY,
    items.SOURCE,
    items.NOTE,
)
POINT_KEYS = ("pressure difference", "air flow")
_DIRECTIONS = {
    "inflow": "in intake inlet admission vacuum ingresso entrata rientro beluftung entree entrada",
    "outflow": "out exhaust discharge outlet uscita scarico entluftung sortie salida saida",
    "release": "air-release degasaggio betriebsentluftung degazage purga",
}
_BASES = {"free": "free-air fad", "normal": "normale", "standard": "", "pipe": "actual"}
_TYPES = {"air-vacuum": "", "release": "air-release", "combination": "", "anti-shock": "antishock"}
_DN_OF_INCHES = {0.5: 15, 0.75: 20, 1.25: 32, 1.5: 40, 2.5: 65, 3: 80}
_MILLIMETRE, _BAR = Kind.DIAMETER.si_unit, Kind.PRESSURE.units[0]


def read_air_valves(table: Table, options: ImportOptions) -> list[AirValveRecord]:
    """The table's valves. Its warnings are added to `table.warnings`."""
    if not len(table):
        return []
    settle_units(table, options)
    stated = options.valve_facts()
    identity = {
        key: items.coded_names(table, key) for key in ("maker", "series", "model") if table.has(key)
    }
    if table.has("dn"):
        identity["dn"] = _sizes(table)
    owner, facts = items.group_rows(table, identity)
    for key, (name, column) in _details(table).items():
        items.add_item_values(table, key, name, column, owner, facts)
    curves = _curves(table, owner, options)
    table.warnings += items.ignored_columns(table) + items.overruled(
        stated, facts, table.sheet.label
    )
    defaults = {name: value for name, value in stated.items() if name not in ("direction", "basis")}
    first_rows = np.unique(owner, return_index=True)[1].tolist()
    return [
        _valve(defaults | item, curves.get(index, []), table, row)
        for index, (item, row) in enumerate(zip(facts, first_rows, strict=True))
    ]


def join_valves(valves: Sequence[AirValveRecord]) -> list[AirValveRecord]:
    """One valve from its inflow in one sheet or file and its outflow in another."""
    whole: dict[tuple[str, str, int], AirValveRecord] = {}
    for valve in valves:
        key = fold(valve.maker or ""), fold(valve.model), valve.dn
        first = whole.setdefault(key, valve)
        if first is valve:
            continue
        curves = first.curves + valve.curves
        if len({curve.direction for curve in curves}) < len(curves):
            raise InputError(
                f"{quoted(valve.model)} DN {valve.dn} is in {first.place} too, with the same "
                "direction. Keep one of the two.",
                valve.place,
            )
        stated = [item.type for item in (first, valve) if item.type != _type_of(item.curves)]
        whole[key] = dataclasses.replace(
            first,
            curves=curves,
            type=stated[0] if stated else _type_of(curves),
            quality=max(first.quality, valve.quality, key=QUALITIES.index),
            source="; ".join(dict.fromkeys((first.source, valve.source))),
            **{
                name: getattr(first, name) or getattr(valve, name)
                for name in ("pn", "orifice_m", "nozzle_m", "note")
            },
        )
    return list(whole.values())


def air_valve_table(valves: Sequence[AirValveRecord]) -> OutputTable:
    """The native table, which `read_air_valves` reads back unchanged."""
    headings = (
        "maker,series,model,dn,direction,air basis,pressure difference [bar],air flow [m3/h],"
        "type,pn,orifice [mm],nozzle [mm],quality,source,note,given units"
    )
    return OutputTable("Air valves", headings.split(","), _export_rows(valves))


def _export_rows(valves: Sequence[AirValveRecord]) -> Iterator[list[Cell]]:
    names = items.explicit_blanks(valves, ("maker", "series", "model", "dn"))
    for valve, name in zip(valves, names, strict=True):
        bores = [size and size * 1e3 for size in (valve.orifice_m, valve.nozzle_m)]
        about: list[Cell] = [valve.type, valve.pn, *bores, valve.quality, valve.source, valve.note]
        if not valve.curves:
            yield [*name, None, None, None, None, *about, None]
        for curve in valve.curves:
            for pressure, flow in zip(curve.pressures_pa, curve.flows_m3_s, strict=True):
                point: list[Cell] = [curve.direction, curve.basis, pressure / 1e5, flow * 3600]
                yield [*name, *point, *about, curve.given_units]


def _words(spellings: dict[str, str]) -> dict[str, str]:
    return {word: key for key, others in spellings.items() for word in (key, *others.split())}


def basis_in(unit_text: str | None) -> AirBasis | None:
    prefix = _BASIS_IN_UNIT.match((unit_text or "").strip("("))
    return _BASIS_OF_PREFIX[prefix[1].lower()] if prefix else None


def _class_numbers(table: Table, key: str, unit: Unit) -> Floats:
    """A column such as DN or PN, whose cells may repeat its name: "DN 100"."""
    column = table.headings[key].column
    cells = [re.sub(rf"(?i)^{key}\s*", "", cell) for cell in table.cells(key).tolist()]
    table.sheet.cells[table.rows, column] = cells
    return table.quantities(key, unit) / unit.factor


def _sizes(table: Table) -> Coded:
    sizes = _class_numbers(table, "dn", _MILLIMETRE).round(6)
    inches = (sizes / 25.4).round(6)
    for size in np.unique(inches[(inches % 0.25 == 0) & (sizes % 1 > 0)]).tolist():
        sizes[inches == size] = _DN_OF_INCHES.get(size, size * 25)
    if (wrong := (sizes % 1 > 0) | (sizes < 1) | (sizes > MAX_DN)).any():
        raise table.error(int(wrong.argmax()), "dn", "is not a nominal size, such as 100.")
    codes, values = items.coded_figures(table, "dn", sizes / 1e3)
    return Coded(codes, [round(value * 1e3) if value and value > 0 else None for value in values])


def _details(table: Table) -> dict[str, tuple[str, Coded]]:
    columns = {
        "type": ("type", items.coded_choices(table, "type", _words(_TYPES))),
        "quality": ("quality", items.coded_choices(table, "quality", items.QUALITY_WORDS)),
        "source": ("source", items.coded_names(table, "source")),
        "note": ("note", items.coded_names(table, "note")),
    }
    for key in filter(table.has, ("orifice", "nozzle")):
        columns[key] = f"{key}_m", items.coded_figures(table, key, table.quantities(key))
    if table.has("pn"):
        columns["pn"] = "pn", items.coded_figures(table, "pn", _class_numbers(table, "pn", _BAR))
    return columns


def _curves(
    table: Table, owner: Indices, options: ImportOptions
) -> dict[int, list[AirCurveRecord]]:
    stated = options.valve_facts()
    pressures = table.quantities("pressure difference")
    flows = table.quantities("air flow")
    for key, values, other in (("air flow", flows, pressures), (POINT_KEYS[0], pressures, flows)):
        wrong = (np.isnan(values) & ~np.isnan(other)) | (
            abs(values) > VALVE_WORDS.fields[key].kinds[0].limit
        )
        if wrong.any():
            raise table.error(int(wrong.argmax()), key, "is missing or out of range. Correct it.")
    directions = items.coded_choices(table, "direction", _words(_DIRECTIONS))
    codes = items.filled_down(directions.codes, run_starts(owner)).astype(np.int64).tolist()
    rows: dict[tuple[int, Any], list[int]] = {}
    for row in np.flatnonzero(~np.isnan(flows)).tolist():
        direction = directions.values[codes[row]] or stated.get("direction")
        if direction is None:
            raise InputError(
                Message(
                    "the point has no direction. Add a column 'direction' (inflow, outflow or "
                    "release), or give ",
                    Input("direction"),
                    ".",
                ),
                table.place(row),
            )
        if direction != "inflow" and min(pressures[row], flows[row]) < 0:
            raise InputError(
                f"a point of {direction} is below zero, which only inflow can be. Correct it.",
                table.place(row),
            )
        rows.setdefault((int(owner[row]), direction), []).append(row)
    reader = _CurveReader(table, np.abs(pressures), np.abs(flows), options)
    curves: dict[int, list[AirCurveRecord]] = {}
    for (valve, direction), own in rows.items():
        curves.setdefault(valve, []).append(reader.curve(direction, own))
    return curves


class _CurveReader:
    def __init__(
        self, table: Table, pressures: Floats, flows: Floats, options: ImportOptions
    ) -> None:
        self._table, self._pressures, self._flows = table, pressures, flows
        self._lines, self._given_units = table.lines, table.texts("given units")
        self._bases = items.coded_choices(table, "air basis", _words(_BASES))
        self._unit_basis = basis_in(table.headings["air flow"].unit_text)
        self._stated_basis = options.valve_facts().get("basis")
        units = {key: table.unit(key) for key in POINT_KEYS}
        self._units = ", ".join(f"{key} {unit.symbol}" for key, unit in units.items() if unit)

    def curve(self, direction: Any, rows: list[int]) -> AirCurveRecord:
        if len(rows) > items.MAX_POINTS:
            raise InputError(
                f"the curve has more than the limit of {items.MAX_POINTS:,} points. Thin it out.",
                self._table.place(rows[0]),
            )
        order = sorted(rows, key=self._pressures.__getitem__)
        return AirCurveRecord(
            direction=direction,
            basis=self._basis(rows),
            pressures_pa=tuple(self._pressures[order].tolist()),
            flows_m3_s=tuple(self._flows[order].tolist()),
            given_units=self._given_units[rows[0]][:200] or self._units or None,
            lines=tuple(self._lines[order].tolist()),
        )

    def _basis(self, rows: list[int]) -> Any:
        codes = self._bases.codes[rows]
        named = {self._bases.values[int(code)] for code in codes[~np.isnan(codes)]}
        bases = {*named, self._unit_basis} - {None} or {self._stated_basis} - {None}
        if len(bases) == 1:
            return bases.pop()
        fault = (
            f"the curve is on two air bases, {' and '.join(sorted(map(str, bases)))}. Use one."
            if bases
            else Message(
                "the curve has no air basis, and the bases differ by 7 % or more. Add a column "
                "'air basis' (free, normal, standard or pipe), or give ",
                Input("air_basis"),
                ".",
            )
        )
        raise InputError(fault, self._table.place(rows[0]))


def _valve(
    facts: dict[str, Any], curves: list[AirCurveRecord], table: Table, row: int
) -> AirValveRecord:
    for key in ("model", "dn"):
        if key not in facts:
            raise InputError(
                Message(
                    f"the valve has no {key}. Add a column {quoted(key)}, or give ", Input(key), "."
                ),
                table.place(row),
            )
    defaults: dict[str, Any] = {
        "source": f"Imported from {table.sheet.file}",
        "type": _type_of(curves),
    }
    return AirValveRecord(curves=tuple(curves), place=table.sheet.label, **(defaults | facts))


def _type_of(curves: Sequence[AirCurveRecord]) -> ValveType:
    directions = {curve.direction for curve in curves}
    if "release" not in directions:
        return "air-vacuum"
    return "release" if len(directions) == 1 else "combination"

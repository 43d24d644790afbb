"""A placement as spreadsheet tables, with figures as numbers and units in the headings."""

from collections.abc import Sequence

from dutypoint.errors import InputError
from dutypoint.formats.profiles.kml_export import route_kml
from dutypoint.formats.table_writer import Cell, OutputTable
from dutypoint.reports.air_valves.placement import basis_facts
from dutypoint.selection.air_valves.results import AirValvePlacement
from dutypoint.units import Display, Kind

Columns = Sequence[tuple[str, str, Kind | None]]
"""A heading, the dotted attribute that fills the column, and its kind of quantity."""

_WHERE: Columns = (
    ("chainage", "chainage_m", Kind.LENGTH),
    ("elevation", "elevation_m", Kind.HEAD),
    ("label", "label", None),
)
_SCHEDULE: Columns = (
    ("no", "number", None),
    *_WHERE,
    ("reason", "reason", None),
    ("type", "type", None),
    ("maker", "maker", None),
    ("model", "model", None),
    ("dn", "dn", None),
    ("count", "count", None),
    ("data quality", "data_quality", None),
    ("least pn", "pn", None),
    ("least tee", "tee_m", Kind.DIAMETER),
    ("governs", "governs", None),
    ("diameter", "diameter_m", Kind.DIAMETER),
    ("upstream fall", "upstream_slope", Kind.SLOPE),
    ("downstream fall", "downstream_slope", Kind.SLOPE),
    ("burst flow", "burst_flow_m3_s", Kind.FLOW),
    ("draining flow", "draining_flow_m3_s", Kind.FLOW),
    ("filling flow", "filling_flow_m3_s", Kind.FLOW),
    ("water flow", "water_flow_m3_s", Kind.FLOW),
    ("free air to admit", "air_flow_m3_s", Kind.AIR_FLOW),
    ("vacuum", "vacuum_pa", Kind.PRESSURE),
    ("overpressure", "overpressure_pa", Kind.PRESSURE),
    ("working pressure", "pressure_pa", Kind.PRESSURE),
    ("static pressure", "static_pressure_pa", Kind.PRESSURE),
    ("free air to release", "release.air_flow_m3_s", Kind.AIR_FLOW),
    ("least nozzle", "release.nozzle_needed_m", Kind.DIAMETER),
    ("release valve", "release.valve.model", None),
    ("release valves", "release.valve.count", None),
    ("release data quality", "release.capacity_quality", None),
    ("catalogue", "catalogue", None),
    ("revision", "revision", None),
    ("warnings", "warnings", None),
    ("close call", "marginal", None),
)
_BILL: Columns = (
    ("quantity", "quantity", None),
    ("maker", "maker", None),
    ("model", "model", None),
    ("type", "type", None),
    ("dn", "dn", None),
    ("least pn", "pn_needed", None),
    ("data quality", "data_quality", None),
    ("source", "source", None),
    ("note", "note", None),
    ("catalogue", "catalogue", None),
    ("revision", "revision", None),
)
_WARNINGS: Columns = (("code", "code", None), ("message", "message", None))


def schedule_tables(result: AirValvePlacement, display: Display) -> list[OutputTable]:
    """The schedule first."""
    basis = [("File", result.name), *basis_facts(result, display)]
    basis += [("Not checked", check) for check in result.not_checked]
    return [
        sheet("Schedule", _SCHEDULE, result.valves, display),
        sheet("Bill of quantities", _BILL, result.bill_of_quantities, display),
        sheet("Drains", _WHERE, result.drains, display),
        sheet("Warnings", _WARNINGS, result.warnings, display),
        OutputTable("Basis", ["item", "value"], basis),
    ]


def schedule_kml(result: AirValvePlacement, display: Display) -> bytes:
    """The route, with each valve and drain and its row of the schedule."""
    if result.profile.route is None:
        fault = "The profile has no longitudes and latitudes, so it has no map. "
        raise InputError(f"{fault}Give a KML or GPX route, or save the schedule as csv or xlsx.")
    valves, _, drains, *_ = schedule_tables(result, display)
    names = [
        f"{v.number}: {v.model or 'no valve fits'}{f' DN {v.dn}' * bool(v.dn)}"
        for v in result.valves
    ]
    rows = [(table.headings, row) for table in (valves, drains) for row in table.rows]
    places = [
        (
            chainage - result.profile.chainages[0],
            name,
            {k: str(v) for k, v in zip(*row, strict=True) if v not in (None, "")},
        )
        for chainage, name, row in zip(
            [v.chainage_m for v in result.valves] + [d.chainage_m for d in result.drains],
            [*names, *["Drain"] * len(result.drains)],
            rows,
            strict=True,
        )
    ]
    return route_kml(result.name, result.profile.route, places)


def sheet(name: str, columns: Columns, rows: Sequence[object], display: Display) -> OutputTable:
    return OutputTable(
        name,
        [f"{title} [{display.symbol(kind)}]" if kind else title for title, _, kind in columns],
        [[_cell(row, path, kind, display) for _, path, kind in columns] for row in rows],
    )


def _cell(row: object, path: str, kind: Kind | None, display: Display) -> Cell:
    value = row
    for name in path.split("."):
        value = None if value is None else getattr(value, name)
    if isinstance(value, bool):
        return "yes" if value else None
    if isinstance(value, tuple):
        return " ".join(notice.message for notice in value)
    if kind is not None and isinstance(value, float):
        shown = display.unit(kind).from_si(value)
        return round(shown, 2) if kind in (Kind.LENGTH, Kind.HEAD) else float(f"{shown:.4g}")
    return value if isinstance(value, str | int | float) else None

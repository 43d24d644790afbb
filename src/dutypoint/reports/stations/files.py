"""A station's schedules as a workbook, and the station as an EPANET model."""

from typing import get_args

import numpy as np

from dutypoint.errors import InputError
from dutypoint.formats.epanet_station import station_model
from dutypoint.formats.table_writer import OutputTable, write_tables
from dutypoint.names import choose
from dutypoint.reports.air_valves.sheets import Columns, schedule_tables, sheet
from dutypoint.reports.document import full_name
from dutypoint.reports.stations.design import amount, equipment, line_losses
from dutypoint.selection.stations.results import StationDesign
from dutypoint.units import Display, Kind, UnitSystem

_WHERE: Columns = (("chainage", "chainage_m", Kind.LENGTH), ("elevation", "elevation_m", Kind.HEAD))
_CHECKS: Columns = (
    ("check", "code", None),
    ("status", "status", None),
    ("finding", "message", None),
)
_POINTS: Columns = (
    ("running", "running", None),
    ("static head", "static_head_m", Kind.HEAD),
    ("flow", "flow_m3_s", Kind.FLOW),
    ("head", "head_m", Kind.HEAD),
    ("efficiency", "efficiency", Kind.PERCENTAGE),
    ("efficiency quality", "efficiency_quality", None),
    ("shaft power", "shaft_power_w", Kind.POWER),
    ("electrical power", "electrical_power_w", Kind.POWER),
    ("energy [kWh/m³]", "kwh_per_m3", None),
    ("electrical quality", "electrical_quality", None),
    ("npsh required", "npshr_m", Kind.HEAD),
    ("npsh available", "npsha_m", Kind.HEAD),
)
_BORES: Columns = (
    ("size", "size", None),
    ("bore", "diameter_m", Kind.DIAMETER),
    ("velocity", "velocity_m_s", Kind.VELOCITY),
    ("head", "head_m", Kind.HEAD),
    ("estimated shut-off pressure", "pressure_pa", Kind.PRESSURE),
    ("rating", "rating_pa", Kind.PRESSURE),
    ("estimated energy [kWh/m³]", "kwh_per_m3", None),
)
_LOSSES: Columns = (
    ("pipe", "name", None),
    ("length", "length_m", Kind.LENGTH),
    ("bore", "diameter_m", Kind.DIAMETER),
    ("velocity", "velocity_m_s", Kind.VELOCITY),
    ("friction factor", "friction_factor", None),
    ("friction loss", "friction_loss_m", Kind.HEAD),
    ("local loss", "local_loss_m", Kind.HEAD),
)
_GRADE: Columns = (
    *_WHERE,
    ("head", "head_m", Kind.HEAD),
    ("pressure", "pressure_pa", Kind.PRESSURE),
)
_SURGE: Columns = (
    *_WHERE,
    ("highest head", "max_head_m", Kind.HEAD),
    ("lowest head", "min_head_m", Kind.HEAD),
    ("highest pressure", "max_pressure_pa", Kind.PRESSURE),
    ("lowest pressure", "min_pressure_pa", Kind.PRESSURE),
    ("rating", "rating_pa", Kind.PRESSURE),
)
_LEVELS: Columns = (
    ("pump", "pump", None),
    ("stop level", "stop_level_m", Kind.HEAD),
    ("start level", "start_level_m", Kind.HEAD),
)


def workbook(design: StationDesign, units: UnitSystem | None) -> bytes:
    system = None if units is None else choose(units, get_args(UnitSystem), "units")
    display = Display.following(design.typed, system)
    bill = [
        (line.item, line.description, *amount(line, display), line.data_quality)
        for line in design.bill_of_quantities
    ]
    summary = [
        ("Station", design.name),
        ("Conclusion", design.headline),
        *equipment(design, display).rows,
    ]
    losses = line_losses(design).points[0].pipes if design.point else None
    schedules = (
        ("Checks", _CHECKS, design.checks),
        ("Operating points", _POINTS, design.operating_points),
        ("Bores", _BORES, design.bores),
        ("Losses", _LOSSES, losses),
        ("Grade line", _GRADE, design.grade_line),
        ("Wet well", _LEVELS, design.wet_well.levels if design.wet_well else None),
        ("Surge", _SURGE, design.surge.points if design.surge else None),
        ("Warnings", (_CHECKS[0], _CHECKS[2]), design.warnings),
    )
    tables = [
        OutputTable("Summary", ["item", "value"], summary),
        OutputTable(
            "Bill of quantities", ["item", "description", "quantity", "unit", "data quality"], bill
        ),
        *(sheet(name, columns, rows, display) for name, columns, rows in schedules if rows),
    ]
    if design.air_valves:
        valves = schedule_tables(design.air_valves, display)[0]
        tables.insert(2, OutputTable("Air valves", valves.headings, valves.rows))
    return write_tables(tables, "xlsx")


def epanet_file(design: StationDesign) -> bytes:
    if design.pump is None or design.point is None:
        raise InputError("has no operating point, so there is no model to run.", design.name)
    curve = design.pump.trace.performance
    about = f"{full_name(design.pump)} ({design.pump.data_quality})"
    points = np.column_stack([curve.flow, curve.head])
    return station_model(design.system, design.point.flow_m3_s, points, design.standby, about)

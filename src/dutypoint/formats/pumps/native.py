"""Pump curves as the native table, which an import reads back unchanged."""

from collections.abc import Iterator, Sequence

from dutypoint.formats.item_columns import explicit_blanks
from dutypoint.formats.table_writer import Cell, OutputTable
from dutypoint.records import PumpCurveRecord
from dutypoint.units import Kind, Unit

_NAMES = ("maker", "series", "model", "speed_rpm", "frequency_hz", "impeller_m")


def pump_table(curves: Sequence[PumpCurveRecord], flow: Unit, head: Unit) -> OutputTable:
    """Every row holds all of its curve's values, so the table survives sorting and filtering."""
    flow_unit = flow.symbol.replace("³", "3")
    headings = (
        f"maker,series,model,speed [rpm],frequency [Hz],impeller [mm],flow [{flow_unit}],"
        f"head [{head.symbol}],efficiency [%],power [kW],npshr [{head.symbol}],quality,"
        f"efficiency quality,stages,rated power [kW],best flow [{flow_unit}],best efficiency [%],"
        "min impeller [mm],service,speed assumed,source,note,given units,construction,"
        f"min flow [{flow_unit}],max pressure [bar],free passage [mm],old edition,input power [kW]"
    )
    return OutputTable("Pumps", headings.split(","), _rows(curves, flow, head))


def _rows(curves: Sequence[PumpCurveRecord], flow: Unit, head: Unit) -> Iterator[list[Cell]]:
    millimetre, kilowatt, percent = (
        k.si_unit for k in (Kind.DIAMETER, Kind.POWER, Kind.PERCENTAGE)
    )
    factors = [unit.factor for unit in (flow, head, percent, kilowatt, head, kilowatt)]
    for curve, (*names, impeller) in zip(curves, explicit_blanks(curves, _NAMES), strict=True):
        names.append(impeller if isinstance(impeller, str) else _in(millimetre, impeller))
        about: list[Cell] = [
            *(curve.quality, curve.efficiency_quality, curve.stages),
            _in(kilowatt, curve.rated_power_w),
            _in(flow, curve.best_flow_m3_s),
            _in(percent, curve.best_efficiency),
            _in(millimetre, curve.min_impeller_m),
            *(curve.service, "yes" if curve.speed_assumed else None),
            *(curve.source, curve.note, curve.given_units, curve.construction),
            _in(flow, curve.min_flow_m3_s),
            curve.max_pressure_pa and curve.max_pressure_pa / 1e5,
            _in(millimetre, curve.free_passage_m),
            curve.old_edition,
        ]
        for *point, drawn in (curve.points / factors).tolist():
            yield [*names, *point, *about, drawn]


def _in(unit: Unit, value: float | None) -> float | None:
    return None if value is None else unit.from_si(value)

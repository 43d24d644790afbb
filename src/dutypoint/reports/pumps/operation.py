"""Lays out where a set of pumps runs on a system."""

from typing import TYPE_CHECKING

from dutypoint.reports.document import (
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Paragraph,
    Table,
    full_name,
    marked,
    notes,
    quantity_column,
    sources_of,
)
from dutypoint.reports.pumps import parts
from dutypoint.reports.pumps.method import COMBINING, pump_inputs, pump_method
from dutypoint.results import Quality
from dutypoint.selection.pumps.points import worst
from dutypoint.selection.pumps.results import PumpOperation, RunningPoint
from dutypoint.units import Display, Kind

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def operation_document(result: PumpOperation, display: Display) -> Document:
    quality = worst(item.data_quality for item in result.items) or "user"
    blocks: list[Block] = [Paragraph(result.headline, "answer"), *_pump_facts(result, display)]
    blocks.append(parts.points_table(_points(result, quality), display))
    if len(result.crossings) > 1 or (result.crossings and not result.operating_point):
        blocks.append(_crossings(result, quality, display))
    energy = parts.energy_table([("", result.energy)], result.rules)
    energy += parts.loads_table(result.energy, result.items[0], display)
    blocks += energy
    blocks += parts.legend_for(blocks)
    blocks.append(notes(notice for notice in result.warnings if notice not in result.reasons))

    def draw() -> "Figure":
        from dutypoint.reports.pumps.charts import operation_chart

        return operation_chart(result, display)

    def as_report() -> Document:
        from dutypoint.reports.pumps.sheet import data_sheet, pump_report

        points = [(name, point) for name, point, _ in _points(result, quality)]
        said = result.headline, result.warnings, document.charts[0]
        sheet = data_sheet(result.items[0], result.duty, points, *said, display)
        return pump_report(document, sheet, result.demand, energy, display)

    several = result.in_parallel * result.in_series > 1
    supplies = sorted({item.frequency_hz for item in result.items if item.frequency_hz})
    supply = " and ".join(map(parts.supply, supplies)) or "supply frequency not stated"
    document = Document(
        title=f"{_arrangement(result)} on {parts.duty_line(result.duty, display)}, {supply}",
        blocks=blocks,
        charts=[Chart("Pump curves over the system curve", draw)],
        inputs=pump_inputs(result.demand, result.rules, display),
        method=[*pump_method(result.demand, result.rules, result.items), *[COMBINING] * several],
        sources=sources_of(result.items),
        as_report=as_report if len(result.items) == 1 and len(result.crossings) == 1 else None,
    )
    return document


def _arrangement(result: PumpOperation) -> str:
    counts = ((result.in_parallel, "parallel"), (result.in_series, "series"))
    return " of ".join(f"{count} in {way}" for count, way in counts if count > 1) or "One pump"


def _pump_facts(result: PumpOperation, display: Display) -> list[Block]:
    blocks: list[Block] = []
    for number, item in enumerate(result.items, 1):
        facts = [
            ("Id", f"{item.id} ({item.catalogue}, revision {item.revision})"),
            ("Data", item.data_quality),
            ("Runs at", parts.setting(item, display)),
            ("Motor", parts.motor_line(item.motor, display)),
        ]
        running = (
            pump
            for pump in result.pumps
            if (pump.id, pump.speed_ratio) == (item.id, item.speed_ratio)
        )
        if point := next(running, None):
            facts.append(("NPSH", parts.npsh_line(point, display)))
        blocks.append(Facts(facts, f"Pump {number}: " * (len(result.items) > 1) + full_name(item)))
    return blocks


def _points(
    result: PumpOperation, quality: Quality
) -> list[tuple[str, RunningPoint | None, Quality]]:
    rows = [("Operating", result.operating_point, quality)]
    if len(result.items) > 1:
        copies = len(result.pumps) // len(result.items) or 1
        rows += [
            (f"Pump {number}", pump, pump.data_quality)
            for number, pump in enumerate(result.pumps[::copies], 1)
        ]
    elif len(result.pumps) > 1:
        rows.append(("Each pump", result.pumps[0], quality))
    rows += [
        ("At the duty", result.at_duty, quality),
        ("Lowest static", result.lowest_static_point, quality),
    ]
    for number, (item, point) in enumerate(
        zip(result.items, result.one_pump_points, strict=False), 1
    ):
        rows.append(
            (
                f"Pump {number} alone" if len(result.items) > 1 else "One pump alone",
                point,
                item.data_quality,
            )
        )
    return rows


def _crossings(result: PumpOperation, quality: Quality, display: Display) -> Table:
    columns = [
        quantity_column("Flow", Kind.FLOW, display),
        quantity_column("Head", Kind.HEAD, display),
        Column(""),
    ]
    rows = [
        [
            marked(display.number(item.flow_m3_s, Kind.FLOW), quality),
            display.number(item.head_m, Kind.HEAD),
            "stable" if item.stable else "unstable",
        ]
        for item in result.crossings
    ]
    return Table(columns, rows, "Crossings")

"""Lays out the list of pumps, one pump's curves, and a range chart's pumps."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from dutypoint.messages import Action, Input, Message
from dutypoint.reports.document import (
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Paragraph,
    Step,
    Table,
    full_name,
    marked,
    notes,
    quantity_column,
    sources_of,
)
from dutypoint.reports.pumps import parts
from dutypoint.results import Quality
from dutypoint.selection.pumps.results import (
    ListedPump,
    PumpCoverage,
    PumpDetails,
    PumpList,
    RunningPoint,
    StoredPoint,
    StoredPumpCurve,
)
from dutypoint.units import Display, Kind

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COVERAGE = Step(
    "Each region spans 70 to 120 % of the best-efficiency flow, from the largest impeller to the "
    "deepest trim. A pump with one impeller and no trim is a line; where its best flow is unknown "
    "the line is its curve from 30 % of the last flow."
)


def list_document(result: PumpList, display: Display) -> Document:
    shown = len(result.pumps)
    count = f"{result.total} pump{'s' * (result.total != 1)}"
    if shown < result.total:
        count = (
            f"Pumps {result.offset + 1} to {result.offset + shown} of {result.total}"
            if shown
            else f"None of {count} is on this page"
        )
    blocks: list[Block] = [_pump_table(result.pumps, display)]
    if result.at_other_frequencies:
        blocks.append(
            Paragraph(
                Message(
                    f"{result.at_other_frequencies} more run at another frequency; ",
                    Input("frequency", "any"),
                    " lists them.",
                ),
                "aside",
            )
        )
    return Document(title=count, blocks=blocks)


def details_document(result: PumpDetails, display: Display) -> Document:
    blocks: list[Block] = [Facts(_facts(result, display))]
    if result.at:
        title = (
            f"With the {display.text(result.impeller_m, Kind.DIAMETER)} impeller"
            if result.impeller_m
            else "At the flows asked for"
        )
        efficiency = next(
            (point.efficiency_quality for point in result.at if point.efficiency_quality), None
        )
        blocks.append(_point_table(result.at, result.data_quality, efficiency, title, display))
    for curve in result.curves:
        title = (
            f"Impeller {display.text(curve.impeller_m, Kind.DIAMETER)}"
            if curve.impeller_m
            else "Curve"
        )
        blocks.append(Facts(_curve_facts(curve, result.source, display), title))
        if not result.at:
            blocks.append(
                _point_table(
                    curve.points, curve.data_quality, curve.efficiency_quality, "", display
                )
            )
    blocks += [*parts.legend_for(blocks), notes(result.warnings)]

    def draw() -> "Figure":
        from dutypoint.reports.pumps.charts import details_chart

        return details_chart(result, display)

    return Document(
        title=full_name(result),
        blocks=blocks,
        charts=[Chart("The stored curves, on water", draw)],
        sources=sources_of([result]),
    )


def coverage_document(result: PumpCoverage, display: Display) -> Document:
    blocks: list[Block] = []
    listed = result.pumps
    if result.duty is not None:
        flow = display.text(result.duty.flow_m3_s, Kind.FLOW)
        duty = f"{flow} at {display.text(result.duty.head_m, Kind.HEAD)}"
        listed = [pump for pump in result.pumps if pump.covers_duty]
        verdict = (
            f"{duty} lies in the preferred region of:"
            if listed
            else Message(
                f"{duty} lies in no preferred region; ",
                Action("select_pumps"),
                " may find one to throttle.",
            )
        )
        blocks.append(Paragraph(verdict, "answer"))
    blocks.append(_pump_table(listed, display))

    def draw() -> "Figure":
        from dutypoint.reports.pumps.coverage_chart import coverage_chart

        return coverage_chart(result, display)

    return Document(
        title=f"Range of {len(result.pumps)} pumps",
        blocks=blocks,
        charts=[Chart("Preferred regions", draw)]
        if any(pump.region for pump in result.pumps)
        else [],
        method=[_COVERAGE],
        sources=sources_of(result.pumps),
    )


def _pump_table(pumps: Sequence[ListedPump], display: Display) -> Table:
    columns = [
        Column("Id and name"),
        quantity_column("Flow to", Kind.FLOW, display),
        quantity_column("Head to", Kind.HEAD, display),
        Column("Data"),
    ]
    rows = [
        [
            f"{pump.id}\n  {full_name(pump)}",
            marked(display.number(pump.max_flow_m3_s, Kind.FLOW), pump.data_quality),
            marked(display.number(pump.max_head_m, Kind.HEAD), pump.data_quality),
            parts.data_of(pump),
        ]
        for pump in pumps
    ]
    return Table(columns, rows)


def _facts(pump: PumpDetails, display: Display) -> list[tuple[str, str]]:
    facts = [
        ("Id", f"{pump.id} ({pump.catalogue}, revision {pump.revision})"),
        ("Kind", parts.kind_of(pump)),
        ("Data", parts.data_of(pump)),
        ("Source", pump.source),
    ]
    if pump.note:
        facts.append(("Note", pump.note))
    if pump.speed_rpm:
        frequency = f", {pump.frequency_hz:g} Hz" if pump.frequency_hz else ""
        facts.append(
            ("Speed", f"{pump.speed_rpm:g} rpm{' (assumed)' * pump.speed_assumed}{frequency}")
        )
    if pump.stages > 1:
        facts.append(("Stages", str(pump.stages)))
    if pump.max_pressure_pa:
        facts.append(("Greatest pressure", display.text(pump.max_pressure_pa, Kind.PRESSURE)))
    if pump.free_passage_m:
        facts.append(("Free passage", display.text(pump.free_passage_m, Kind.DIAMETER)))
    largest = pump.curves[0].impeller_m
    trims = largest and pump.min_impeller_m and pump.min_impeller_m < largest
    facts.append(
        ("Trim", f"down to {display.text(pump.min_impeller_m, Kind.DIAMETER)}" if trims else "none")
    )
    return facts


def _curve_facts(
    curve: StoredPumpCurve, main_source: str, display: Display
) -> list[tuple[str, str]]:
    facts = [
        (
            "Best flow",
            marked(display.text(curve.best_flow_m3_s, Kind.FLOW), curve.best_flow_quality),
        ),
        (
            "Best efficiency",
            marked(display.text(curve.best_efficiency, Kind.PERCENTAGE), curve.efficiency_quality),
        ),
    ]
    if curve.least_flow_m3_s:
        facts.append(("Least flow", display.text(curve.least_flow_m3_s, Kind.FLOW)))
    if curve.rated_power_w:
        facts.append(("Motor", display.text(curve.rated_power_w, Kind.POWER)))
    if curve.source != main_source:
        facts.append(("Source", f"{curve.source} ({curve.data_quality})"))
    return facts


def _point_table(
    points: Sequence[StoredPoint | RunningPoint],
    quality: Quality,
    efficiency: Quality | None,
    title: str,
    display: Display,
) -> Table:
    quantities = (
        ("Flow", "flow_m3_s", Kind.FLOW, None),
        ("Head", "head_m", Kind.HEAD, quality),
        ("Efficiency", "efficiency", Kind.PERCENTAGE, efficiency),
        ("Shaft power", "shaft_power_w", Kind.POWER, efficiency),
        (
            "Electrical input",
            "electrical_power_w",
            Kind.POWER,
            getattr(points[0], "electrical_quality", quality),
        ),
        ("NPSHr", "npshr_m", Kind.HEAD, quality),
    )
    present = [
        item for item in quantities if any(getattr(point, item[1]) is not None for point in points)
    ]
    return Table(
        [quantity_column(name, kind, display) for name, _, kind, _ in present],
        [
            [
                marked(display.number(getattr(point, key), kind), mark)
                for _, key, kind, mark in present
            ]
            for point in points
        ],
        title,
    )

"""The layout of a station's design: the report for a client, and its digest for a terminal."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from dutypoint.messages import Input, Key, Message, parts_of, statement
from dutypoint.reports.air_valves.placement import PRESSURES, placement_document
from dutypoint.reports.document import (
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Paragraph,
    Part,
    Step,
    Table,
    full_name,
    marked,
    notes,
    quantity_column,
    sources_of,
)
from dutypoint.reports.pumps import parts as pump_parts
from dutypoint.reports.pumps.operation import operation_document
from dutypoint.reports.pumps.sheet import data_sheet
from dutypoint.reports.stations.wet_well import WET_WELL_STEPS, wet_well_blocks
from dutypoint.reports.surge.document import surge_document
from dutypoint.reports.systems.curve import pipe_tables, pressure_table
from dutypoint.reports.systems.inputs import level_text, system_inputs, system_method
from dutypoint.results import Check
from dutypoint.selection.stations.checks import CHECKED, IN_THE_HEADLINE
from dutypoint.selection.stations.results import Quantity, StationDesign, StationPoint, label_of
from dutypoint.selection.systems.curve import system_curve
from dutypoint.selection.systems.results import SystemCurve
from dutypoint.units import Display, Kind, significant

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_VALVE_CLASS = Step(
    "The air valves stand on the grade line of all the duty pumps. Each one's pressure class holds "
    "the pump's shut-off head, and the surge where that is computed."
)
_BORES = Step(
    "Sizes are compared at the design flow, with a shut-off head of 1.3 times the duty head, or "
    "the pump's if higher, and 70 % of the electricity reaching the liquid. The smallest that "
    "keeps its limits and runs at 1.5 m/s or less is taken."
)


def station_document(design: StationDesign, display: Display) -> Document:
    """The parts come from the documents of the calculations that the design composes."""
    headline, plant = Paragraph(design.headline, "answer"), equipment(design, display)
    passed = ", ".join(dict.fromkeys(label_of(c) for c in design.checks if c.status == "pass"))
    remarks = notes(
        [n for n in design.warnings if n.code not in {*CHECKED, *IN_THE_HEADLINE}], "Notes"
    )
    checks, bores = _checks(design.checks, ""), _bores(design, display)
    failed = _checks([c for c in design.checks if c.status != "pass"], "To be resolved")
    pumps = operation_document(design.operation, display) if design.operation else None
    valves = placement_document(design.air_valves, display) if design.air_valves else None
    surge = surge_document(design.surge, display) if design.surge else None
    well = wet_well_blocks(design.wet_well, display) if design.wet_well else []
    points = _points(design, display)
    section = [_section(design, display)] if design.grade_line or design.surge else []
    parts = [
        Part("Summary", [headline, plant, failed]),
        *_sheet(design, pumps, display),
        Part("Pumps", points),
        Part("Line", _line(design, design.point, display) if design.point else [], section),
        Part("Bore", bores),
        Part("Air valves", _titled(valves, "Places", "Valves", "Air release in service", "Drains")),
        _surge(surge),
        Part("Wet well", well),
        Part("Checks", [checks, replace(remarks, lines=list(map(_for_a_client, remarks.lines)))]),
        Part("Bill of quantities", [_bill(design, display)]),
    ]
    digest: list[Block] = [headline, plant, failed]
    digest += [Paragraph(f"Passed: {passed}.")] * bool(passed)
    digest += [*points, *bores, *well, *_titled(valves, "Places"), *_titled(surge, "Pressures")]
    digest.append(remarks)
    documents = list(filter(None, (pumps, valves, surge)))
    steps = [
        *system_method(design.system),
        *[_BORES] * bool(bores),
        *(step for document in documents for step in document.method),
        *WET_WELL_STEPS * bool(well),
    ]
    keys = design.file.content.report
    return Document(
        title=f"Pumping station: {design.name}",
        blocks=[*digest, *pump_parts.legend_for(digest)],
        charts=[*section, *(pumps.charts[:1] if pumps else ())],
        parts=[part for part in parts if part.blocks],
        method=[_VALVE_CLASS if step == PRESSURES else step for step in dict.fromkeys(steps)],
        sources=list(dict.fromkeys([*sources_of(design.items), *(surge.sources if surge else ())])),
        appendix=system_inputs(design.system, display),
        title_block={
            "Project": keys.project or design.name,
            "Document no.": keys.number or "",
            "Prepared by": keys.prepared_by or "",
            "Checked by": keys.checked_by or "",
        },
    )


def equipment(design: StationDesign, display: Display) -> Facts:
    """What is to be built, in a few lines."""
    show, rows = display.text, []
    if design.operation:
        rows.append(("Duty", pump_parts.duty_line(design.operation.duty, display)))
    if pump := design.pump:
        name = f"{design.duty + design.standby} × {full_name(pump)}"
        rows += [
            ("Pumps", f"{name}, {pump_parts.setting(pump, display)}"),
            ("Each motor", pump_parts.motor_line(pump.motor, display)),
        ]
    main = (
        f"{show(pipe.length_m, Kind.LENGTH)} of {pipe.size or show(pipe.diameter_m, Kind.DIAMETER)}"
        for pipe in design.system.main
    )
    rows.append(("Main", ", ".join(main)))
    if design.air_valves:
        rows.append(("Air valves", f"at {len(design.air_valves.valves)} places"))
    listed = ("Vessel", "Relief", "Surge tank", "Wet well")
    rows += [(q.item, q.description) for q in design.bill_of_quantities if q.item in listed]
    return Facts(rows, "Equipment")


def line_losses(design: StationDesign) -> SystemCurve:
    return system_curve(design.file, [design.point.flow_m3_s] if design.point else [])


def _titled(document: Document | None, *titles: str) -> list[Block]:
    blocks = document.blocks if document else ()
    return [b for b in blocks if isinstance(b, Table | Facts) and b.title in titles and b.rows]


def _sheet(design: StationDesign, pumps: Document | None, display: Display) -> list[Part]:
    run = design.operation
    if pumps is None or run is None or design.pump is None or design.point is None:
        return []
    points = [
        (f"{p.running} running, {display.text(p.static_head_m, Kind.HEAD)} static", p)
        for p in sorted(design.operating_points, key=lambda point: -point.running)
    ]
    said = run.headline, [n for n in run.warnings if n not in run.demand.warnings], pumps.charts[0]
    return [data_sheet(design.pump, run.duty, points, *said, display)]


def _for_a_client(line: str) -> str:
    """Without advice about the file's keys, which a client cannot follow."""
    parts = (Input(part.name) if isinstance(part, Key) else part for part in parts_of(line))
    return statement(Message(*parts))


def _surge(surge: Document | None) -> Part:
    """Its checks and warnings stand among the station's, and its envelope on the long section."""
    if surge is None:
        return Part("Surge", [])
    verdict, *limits = (block for block in surge.blocks if isinstance(block, Paragraph))
    tables = _titled(surge, "Pressures", "Devices", "Basis")
    return Part("Surge", [verdict, *tables, *limits], surge.charts[1:])


def _section(design: StationDesign, display: Display) -> Chart:
    def draw() -> "Figure":
        from dutypoint.reports.stations.charts import long_section_figure

        return long_section_figure(design, display)

    return Chart("The long section, with all the duty pumps running", draw)


def _checks(checks: Iterable[Check], title: str) -> Table:
    worst_first = sorted(
        checks, key=lambda c: ("fail", "warn", "not checked", "pass").index(c.status)
    )
    rows = [[label_of(check), check.status, check.message] for check in worst_first]
    return Table([Column("Check"), Column("Status"), Column("Finding")], rows, title)


def _points(design: StationDesign, display: Display) -> list[Block]:
    if design.pump is None or not design.operating_points:
        return []
    columns = [
        Column("Pumps", numeric=True),
        quantity_column("Static", Kind.HEAD, display),
        quantity_column("Flow", Kind.FLOW, display),
        quantity_column("Head", Kind.HEAD, display),
        pump_parts.percent_column("Eff."),
        quantity_column("Shaft", Kind.POWER, display),
        quantity_column("Electric", Kind.POWER, display),
        Column("Energy", "kWh/m³", True),
        quantity_column("NPSHr", Kind.HEAD, display),
        quantity_column("NPSHa", Kind.HEAD, display),
    ]
    quality = design.pump.data_quality
    rows = [
        [
            str(point.running),
            display.number(point.static_head_m, Kind.HEAD),
            marked(display.number(point.flow_m3_s, Kind.FLOW), quality),
            marked(display.number(point.head_m, Kind.HEAD), quality),
            marked(pump_parts.percent(point.efficiency), point.efficiency_quality),
            marked(display.number(point.shaft_power_w, Kind.POWER), point.efficiency_quality),
            marked(display.number(point.electrical_power_w, Kind.POWER), point.electrical_quality),
            marked(significant(point.kwh_per_m3), point.electrical_quality),
            marked(display.number(point.npshr_m, Kind.HEAD), quality),
            display.number(point.npsha_m, Kind.HEAD),
        ]
        for point in design.operating_points
    ]
    blocks: list[Block] = [Table(columns, rows, "Operating points, with no valve throttling")]
    blocks += pump_parts.energy_table([("", design.pump.energy)], design.rules)
    return blocks


def _line(design: StationDesign, point: StationPoint, display: Display) -> Sequence[Block]:
    losses = line_losses(design)
    text = (
        f"At {display.text(point.flow_m3_s, Kind.FLOW)} the pumps lift "
        f"{level_text(point.static_head_m, display)}, and the line loses "
        f"{level_text(losses.points[0].loss_m, display)}."
    )
    blocks: list[Block] = [Paragraph(text), *pipe_tables(losses, display)]
    if design.grade_line:
        blocks.append(pressure_table(design.system, point.flow_m3_s, display, point.head_m))
    return blocks


def _bores(design: StationDesign, display: Display) -> list[Block]:
    columns = [
        Column("Size"),
        quantity_column("Velocity", Kind.VELOCITY, display),
        quantity_column("Head", Kind.HEAD, display),
        quantity_column("Shut-off", Kind.PRESSURE, display),
        quantity_column("Rating", Kind.PRESSURE, display),
        Column("Energy", "kWh/m³", True),
        Column(""),
    ]
    rows = [
        [
            option.size,
            display.number(option.velocity_m_s, Kind.VELOCITY),
            display.number(option.head_m, Kind.HEAD),
            marked(display.number(option.pressure_pa, Kind.PRESSURE), "estimated"),
            display.number(option.rating_pa, Kind.PRESSURE),
            marked(significant(option.kwh_per_m3), "estimated"),
            ", ".join(
                ["taken"] * option.chosen
                + ["too weak"] * (option.class_holds is False)
                + ["too slow" if option.velocity_m_s < 1.5 else "too fast"]
                * (not option.velocity_holds)
            ),
        ]
        for option in design.bores or ()
    ]
    return [Table(columns, rows, "Sizes of the main, at the design flow")] if rows else []


def amount(line: Quantity, display: Display) -> tuple[float, str]:
    length = display.unit(Kind.LENGTH)
    if line.unit == "m":
        return round(length.from_si(line.quantity), 2), length.symbol
    return line.quantity, line.unit


def _bill(design: StationDesign, display: Display) -> Table:
    rows = []
    for line in design.bill_of_quantities:
        figure, unit = amount(line, display)
        estimated = " (estimated)" * (line.data_quality == "estimated")
        rows.append([line.item, line.description + estimated, f"{figure:.10g}", unit])
    return Table(
        [Column("Item"), Column("Description"), Column("Quantity", numeric=True), Column("")], rows
    )

"""The answer of `air-valve size`."""

from typing import TYPE_CHECKING

from dutypoint.reports.air_valves.wording import (
    choice_steps,
    demand_steps,
    estimate_note,
    headline,
    rule_facts,
    valve_name,
)
from dutypoint.reports.document import (
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Notes,
    Paragraph,
    Table,
    full_name,
    marked,
    quantity_column,
    sources_of,
)
from dutypoint.selection.air_valves.results import AirDemand, AirValveSizing, ValveCandidate
from dutypoint.units import Display, Kind

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MISSES_SHOWN = 3
_SITUATIONS = {
    "given": "",
    "slope": " on the slope",
    "high-point": " on the steeper side",
    "slope-change": ": the difference of the two reaches",
    "level": " of a level pipe",
    "hollow": "",
}


def sizing_document(result: AirValveSizing, display: Display) -> Document:
    def draw() -> "Figure":
        from dutypoint.reports.air_valves.curve_charts import sizing_chart

        return sizing_chart(result, display)

    misses = result.rejected[:_MISSES_SHOWN]
    single = any(valve.count == 1 for valve in result.candidates)
    facts = Facts([*_demand_facts(result.demand, display), *rule_facts(result.rules, display)])
    blocks: list[Block] = [
        *_answer(result, display),
        facts,
        _candidates(result, display),
        *estimate_note([*result.candidates, *misses]),
        Notes(
            [
                f"{valve_name(valve)}{' (estimated)' * (valve.data_quality == 'estimated')}: "
                + " ".join(reason.message for reason in valve.reasons)
                for valve in misses
            ],
            "Not enough" if single else "Not enough, even in parallel",
        ),
        Notes(_warnings(result)),
    ]
    drawable = bool(result.candidates or misses)
    computed = demand_steps(result.rules) if result.demand.situation != "given" else []
    return Document(
        title="Air valve sizing",
        blocks=blocks,
        charts=[Chart("The valves' curves, with the demand and the limits", draw)] * drawable,
        inputs=[Facts([*_pipe_facts(result.demand, display), *rule_facts(result.rules, display)])],
        method=[*computed, *choice_steps(result.rules)],
        sources=sources_of([*result.candidates, *misses]),
    )


def _answer(result: AirValveSizing, display: Display) -> list[Block]:
    if not result.candidates:
        needless = result.demand.situation == "hollow"
        return [Paragraph("No air valve is needed." if needless else "No valve fits.", "answer")]
    best = result.candidates[0]
    vacuum = marked(display.text(best.vacuum_pa, Kind.PRESSURE, 2), best.data_quality)
    text = f"{valve_name(best, best.count)}: {vacuum} of vacuum; {best.governs} governs."
    if result.tee_m is not None:
        text += f" Tee: at least {display.text(result.tee_m, Kind.DIAMETER)}."
    return [headline(text, best.warnings, result.not_checked), *_release(best, display)]


def _release(valve: ValveCandidate, display: Display) -> list[Block]:
    if (release := valve.release) is None:
        return []
    text = (
        f"Releasing {display.text(release.air_flow_m3_s, Kind.AIR_FLOW)} at "
        f"{display.text(release.pressure_pa, Kind.PRESSURE)} takes a nozzle of "
        f"{display.text(release.nozzle_needed_m, Kind.DIAMETER, 2)}."
    )
    if release.capacity_m3_s is not None:
        name = valve_name(release.valve, release.valve.count) if release.valve else None
        capacity = display.text(release.capacity_m3_s, Kind.AIR_FLOW)
        subject = f"Add {name}, which" if name else "Its own"
        estimated = " (estimated)" * (release.capacity_quality == "estimated")
        text += f" {subject} passes {capacity}{estimated}."
    return [Paragraph(text)]


def _pipe_facts(demand: AirDemand, display: Display) -> list[tuple[str, str]]:
    given = (
        ("Water flow", demand.water_flow_m3_s if demand.situation == "given" else None, Kind.FLOW),
        ("Bore", demand.diameter_m, Kind.DIAMETER),
        ("Upstream slope", demand.upstream_slope, Kind.SLOPE),
        ("Slope", demand.slope, Kind.SLOPE),
        ("Drop to the drain", demand.drop_m, Kind.HEAD),
        ("Working pressure", demand.pressure_pa, Kind.PRESSURE),
    )
    facts = [(name, display.text(value, kind)) for name, value, kind in given if value is not None]
    return facts + [("Hazen-Williams C", f"{c:g}") for c in [demand.hazen_williams] if c]


def _demand_facts(demand: AirDemand, display: Display) -> list[tuple[str, str]]:
    if demand.situation == "hollow":
        return []
    cause = f"{demand.cause}{_SITUATIONS[demand.situation]}"
    cause += f", C {demand.hazen_williams:g}" if demand.hazen_williams else ""
    facts = [
        ("Water flow", f"{display.text(demand.water_flow_m3_s, Kind.FLOW)} ({cause})"),
        ("Air to admit", f"{display.text(demand.air_flow_m3_s, Kind.AIR_FLOW)} of free air"),
    ]
    if demand.filling_flow_m3_s is not None:
        facts.append(("Filling flow", display.text(demand.filling_flow_m3_s, Kind.FLOW)))
    return facts


def _candidates(result: AirValveSizing, display: Display) -> Table:
    return Table(
        [
            Column("Valve"),
            Column("Type"),
            Column("DN", numeric=True),
            Column("Count", numeric=True),
            quantity_column("Admits", Kind.AIR_FLOW, display),
            quantity_column("Vacuum", Kind.PRESSURE, display),
            quantity_column("Filling", Kind.PRESSURE, display),
        ],
        [
            [
                full_name(valve),
                valve.type,
                str(valve.dn),
                str(valve.count),
                *(
                    marked(figure, valve.data_quality)
                    for figure in (
                        display.number(valve.inflow_capacity_m3_s, Kind.AIR_FLOW),
                        display.number(valve.vacuum_pa, Kind.PRESSURE, 2),
                        display.number(valve.overpressure_pa, Kind.PRESSURE, 2),
                    )
                ),
            ]
            for valve in result.candidates
        ],
    )


def _warnings(result: AirValveSizing) -> list[str]:
    lines = [
        f"{full_name(valve)}: {notice.message}"
        for valve in result.candidates
        for notice in valve.warnings
    ]
    return [*(notice.message for notice in result.warnings), *dict.fromkeys(lines)]

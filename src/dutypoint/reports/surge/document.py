"""The layout of a surge analysis."""

from typing import TYPE_CHECKING, Any

import numpy as np

from dutypoint.records import Floats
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
    quantity_column,
    sources_of,
)
from dutypoint.reports.systems.inputs import other_notes, system_inputs, system_method
from dutypoint.selection.surge.results import SurgeAnalysis, SurgeDevice, Verdict
from dutypoint.units import Display, Kind, significant

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LIMITS = (
    "The model is one line with steady friction, no creep in plastic, and an ideal check valve, "
    "which does not slam."
)
_WAVES = (
    Step(
        "A pipe's wave speed, where it is not given, is that of a thin wall around water, whose "
        "K is 2.2 GPa.",
        "a = √((K/ρ)/(1 + K D/(E e)))",
    ),
    Step(
        "The method of characteristics carries head and flow from node to node, on reaches that "
        "a wave runs in one time step. The result is checked on half as many reaches.",
        "H ± B Q = H′ ± B Q′ ∓ R Q′ |Q′|,  B = a/(g A)",
    ),
    Step(
        "Each node holds a trace of gas, which grows into a cavity as the pressure nears the "
        "vapour pressure.",
        "(p − p_vapour) V = constant",
    ),
)
_PARTS = {
    "pump-trip": Step(
        "The pumps run down on their inertia, by the affinity laws where their curve has data "
        "and by a radial pump's Suter curves beyond. An inertia that is not given is after "
        "Thorley, with P in kW and N in 1000 rpm.",
        "I dω/dt = −T;  I = 0.03768 (P/N³)^0.9556 + 0.0043 (P/N)^1.48",
    ),
    "valve-closure": Step(
        "The valve takes the head that is left at the flow, and its opening τ falls from 1.",
        "Q = τ Q₀ √(ΔH/ΔH₀)",
    ),
    "vessel": Step(
        "A vessel's air is polytropic. A sized vessel holds 1.3 times its greatest air volume.",
        "p Vⁿ = constant",
    ),
    "air-valve": Step(
        "An air valve keeps an isothermal pocket at its node, filled and emptied by its curves or "
        "through orifices with a Cd of 0.6."
    ),
    "relief": Step("A relief valve opens at once at its setting.", "Q = 0.6 A √(2 g H)"),
    "surge-tank": Step("A surge tank is an open shaft that does not spill.", "A dz/dt = Q"),
}


def surge_document(result: SurgeAnalysis, display: Display) -> Document:
    """The verdict, the extremes with and without the devices, and how they were found."""

    def envelope() -> "Figure":
        from dutypoint.reports.surge.charts import envelope_figure

        return envelope_figure(result, display)

    def course() -> "Figure":
        from dutypoint.reports.surge.charts import course_figure

        return course_figure(result, display)

    headline = Paragraph(result.headline, "answer")
    checks = [[check.status, check.message] for check in result.checks]
    blocks: list[Block] = [
        headline,
        _extremes(result, display),
        _devices(result, display),
        Table([Column("Check"), Column("Finding")], checks, "Checks"),
        _basis(result, display),
        Paragraph(_LIMITS, "aside"),
        other_notes(result.warnings, headline),
    ]
    used = {result.event, *(device.type for device in result.devices)}
    items = [
        result.pumps.pump if result.pumps else None,
        *(device.valve for device in result.devices),
    ]
    return Document(
        title=f"Water hammer: {result.name}",
        blocks=[block for block in blocks if not isinstance(block, Table) or block.rows],
        charts=[
            Chart("The highest and lowest heads along the line", envelope),
            Chart("Head against time", course),
        ],
        inputs=system_inputs(result.system, display),
        method=[*system_method(result.system), *_WAVES, *(_PARTS[k] for k in _PARTS if k in used)],
        sources=sources_of(filter(None, items)),
    )


def wave_frames(result: SurgeAnalysis) -> dict[str, Any]:
    """The heads along the line at each time, in thousandths of their range, for a page to play."""

    def thousandths(values: Floats) -> Any:
        return np.rint(1000 * (values - values.min()) / (np.ptp(values) or 1)).astype(int).tolist()

    return {
        "times": [significant(time) for time in result.times_s],
        "places": thousandths(result.wave.chainages),
        "heads": thousandths(result.wave.heads),
    }


def _extremes(result: SurgeAnalysis, display: Display) -> Table:
    def row(name: str, verdict: Verdict) -> list[str]:
        return [
            name,
            display.number(verdict.max_pressure_pa, Kind.PRESSURE),
            display.number(round(verdict.max_pressure_at_m, 1), Kind.LENGTH),
            display.number(verdict.min_pressure_pa, Kind.PRESSURE),
            display.number(round(verdict.min_pressure_at_m, 1), Kind.LENGTH),
            "parts" if verdict.column_separation else "holds",
            {True: "safe", False: "not safe", None: "not checked"}[verdict.safe],
        ]

    at = quantity_column("At", Kind.LENGTH, display)
    high, low = (quantity_column(name, Kind.PRESSURE, display) for name in ("Highest", "Lowest"))
    rows = [row("Unprotected", result.unprotected or result)]
    rows += [row("With devices", result)] if result.unprotected else []
    columns = [Column("Line"), high, at, low, at, Column("Column"), Column("Verdict")]
    return Table(columns, rows, "Pressures")


def _devices(result: SurgeAnalysis, display: Display) -> Table:
    rows = [
        [
            device.type.replace("-", " "),
            display.number(round(device.chainage_m, 1), Kind.LENGTH),
            device.description + " (estimated)" * (device.data_quality == "estimated"),
            _effect(device, display),
        ]
        for device in result.devices
    ]
    at = quantity_column("At", Kind.LENGTH, display)
    return Table([Column("Device"), at, Column("Size"), Column("What it does")], rows, "Devices")


def _effect(device: SurgeDevice, display: Display) -> str:
    def span(low: float | None, high: float | None, kind: Kind, digits: int = 3) -> str:
        return f"{display.number(low, kind, digits)} to {display.text(high, kind, digits)}"

    if device.type == "vessel":
        return f"air from {span(device.min_air_m3, device.max_air_m3, Kind.VOLUME)}"
    if device.type == "surge-tank":
        return f"level from {span(device.min_level_m, device.max_level_m, Kind.HEAD, 4)}"
    if device.max_air_m3:
        return f"holds {display.text(device.max_air_m3, Kind.VOLUME)} of air"
    if device.discharged_m3:
        return f"lets out {display.text(device.discharged_m3, Kind.VOLUME)}"
    return "stays shut"


def _basis(result: SurgeAnalysis, display: Display) -> Facts:
    grid, flow = result.grid, display.text(result.flow_m3_s, Kind.FLOW)
    rows = [("Event", f"The flow of {flow} stops at once")]
    if (time := result.closure_time_s) is not None:
        pace = f"in {time:g} s" if time else "at once"
        rows = [("Event", f"The valve at the end closes on {flow} {pace}")]
    if (pumps := result.pumps) is not None:
        speed = display.text(pumps.speed_rpm, Kind.SPEED)
        inertia = marked(display.text(pumps.inertia_kg_m2, Kind.INERTIA), pumps.inertia_quality)
        if pumps.inertia_quality == "estimated":
            inertia += " each, estimated: the worse of half and double counts"
        rows = [
            ("Event", f"{pumps.running} × {full_name(pumps.pump)} trip from {flow} at {speed}"),
            ("Inertia", inertia),
        ]
    if result.lowest_static_flow_m3_s is not None:
        more = display.text(result.lowest_static_flow_m3_s, Kind.FLOW)
        rows.insert(1, ("Lowest static head", f"The same from {more}; the extremes cover both"))
    slowest, fastest = min(grid.wave_speeds_m_s), max(grid.wave_speeds_m_s)
    speeds = f"{display.number(slowest, Kind.VELOCITY)} to " * (slowest < fastest)
    speeds += display.text(fastest, Kind.VELOCITY)
    rows += [
        ("Wave speed", f"{speeds}; there and back in {significant(2 * grid.travel_time_s)} s"),
        ("Grid", f"{grid.reaches} reaches of {significant(grid.time_step_s)} s; no speed is moved"),
        ("Followed for", f"{significant(grid.duration_s)} s"),
    ]
    return Facts(rows, "Basis")

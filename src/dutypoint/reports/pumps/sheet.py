"""The report of a chosen pump, which opens with one page like a maker's data sheet."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dutypoint.messages import statement
from dutypoint.reports.document import (
    Block,
    Chart,
    Document,
    Facts,
    Notes,
    Paragraph,
    Part,
    full_name,
    marked,
)
from dutypoint.reports.pumps import parts
from dutypoint.reports.systems.curve import pipe_table
from dutypoint.reports.systems.inputs import describe_liquid, level_text
from dutypoint.results import Notice
from dutypoint.selection.pumps.demand import Demand
from dutypoint.selection.pumps.results import Duty, RunningPoint, SetPump
from dutypoint.selection.systems.curve import pipe_points
from dutypoint.units import Display, Kind

Points = Sequence[tuple[str, RunningPoint | None]]


def data_sheet(
    pump: SetPump,
    duty: Duty,
    points: Points,
    headline: str,
    warnings: Sequence[Notice],
    chart: Chart,
    display: Display,
) -> Part:
    """`points` are named, and the first that exists is the one that the NPSH is stated for."""
    conclusion = statement(headline)
    said = dict.fromkeys(statement(notice.message) for notice in warnings)
    first = next((point for _, point in points if point), None)
    source = f"{pump.source.rstrip('.')}. Note: {pump.note}" if pump.note else pump.source
    blocks: list[Block] = [
        Paragraph(conclusion, "answer"),
        Notes([line for line in said if line not in conclusion]),
        parts.points_table([(name, point, pump.data_quality) for name, point in points], display),
        Facts(_duty_rows(duty, display), "Duty"),
        Facts(_pump_rows(pump, display), "Pump"),
        Facts(_motor_rows(pump, first, display), "Motor and NPSH"),
        Facts(
            [(parts.data_of(pump).capitalize(), source)],
            "Source of the curve",
        ),
    ]
    return Part(f"Data sheet: {full_name(pump)}", blocks, [chart], sheet=True)


def pump_report(
    document: Document, sheet: Part, demand: Demand, energy: Sequence[Block], display: Display
) -> Document:
    """The sheet, then what stands behind it."""
    system, flow, losses = demand.system, demand.flow, list[Block]()
    if system.pipes and flow:
        pipes = [at[0] for at in pipe_points(system, np.array([flow]))]
        static, loss = system.static_head_m, sum(pipe.loss_m for pipe in pipes)
        heads = {"Static head": static, "Losses in the pipes": loss, "Head needed": demand.head}
        totals = [(name, level_text(head, display)) for name, head in heads.items()]
        losses = [pipe_table(pipes, flow, display), Facts(totals)]
    rest = {"Losses": losses, "Energy": energy, "Inputs": document.inputs}
    titled = [Part(title, blocks) for title, blocks in rest.items() if blocks]
    return replace(document, blocks=[], parts=[sheet, *titled])


def _given(*rows: tuple[str, str | None]) -> list[tuple[str, str]]:
    return [(label, text) for label, text in rows if text and text != "unknown"]


def _duty_rows(duty: Duty, display: Display) -> list[tuple[str, str]]:
    return _given(
        ("Flow", display.text(duty.flow_m3_s, Kind.FLOW)),
        ("Head", display.text(duty.head_m, Kind.HEAD)),
        ("Static head", display.text(duty.static_head_m, Kind.HEAD)),
        ("Lowest static", display.text(duty.lowest_static_head_m, Kind.HEAD)),
        ("Liquid", describe_liquid(duty.liquid, display)),
    )


def _pump_rows(pump: SetPump, display: Display) -> list[tuple[str, str]]:
    trace = pump.trace
    least = marked(
        display.text(trace.least_flow, Kind.FLOW), trace.least_flow_quality or "estimated"
    )
    return _given(
        ("Kind", parts.kind_of(pump)),
        ("Runs at", parts.setting(pump, display)),
        ("Least flow", least),
        ("Free passage", display.text(pump.free_passage_m, Kind.DIAMETER)),
        ("Rated for", display.text(pump.max_pressure_pa, Kind.PRESSURE)),
    )


def _motor_rows(
    pump: SetPump, point: RunningPoint | None, display: Display
) -> list[tuple[str, str]]:
    return _given(
        ("Motor", parts.motor_line(pump.motor, display)),
        ("NPSH", parts.npsh_line(point, display) if point else "not checked"),
    )

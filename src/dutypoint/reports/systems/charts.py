"""Draws the system curve, the piezometric line and the air vessel's oscillation."""

import dataclasses

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dutypoint.physics.grade_line import grade_line, long_section
from dutypoint.physics.gravity import piezometric_levels, split_routes
from dutypoint.physics.pipeline import System
from dutypoint.records import Floats
from dutypoint.reports.figures import (
    ALERT,
    COLOURS,
    FAINT,
    INK,
    axis_label,
    curve_label,
    new_figure,
    shown,
)
from dutypoint.selection.systems.results import SystemCurve, VesselSizing
from dutypoint.units import Display, Kind

_MOST_LINES = 6


def system_curve_figure(result: SystemCurve, display: Display) -> Figure:
    """Head over flow; for a gravity line, each route's loss up to the point that uses its fall."""
    figure = new_figure()
    axes = figure.add_subplot(title=curve_label(result.name))
    marks = [point.flow_m3_s for point in result.points]
    reach = max(*marks, result.flow_m3_s or 0, result.gravity_flow_m3_s or 0) or 1e-3
    flows = np.linspace(0, 1.1 * reach, 200)
    if result.driven_by == "gravity":
        _route_losses(axes, result, flows, display)
    else:
        _heads(axes, result, flows, display)
    if result.flow_m3_s is not None:
        design = float(shown(result.flow_m3_s, Kind.FLOW, display))
        label = f"design flow, {display.text(result.flow_m3_s, Kind.FLOW)}"
        axes.axvline(design, color=FAINT, linewidth=1, label=label)
    axes.set_xlim(0, float(shown(flows[-1], Kind.FLOW, display)))
    axes.set_xlabel(axis_label("Flow", Kind.FLOW, display))
    axes.legend(loc="upper left")
    return figure


def piezometric_figure(result: SystemCurve, display: Display) -> Figure:
    """The piezometric level along the pipes, with the open surfaces that it runs between."""
    system = dataclasses.replace(result.system, from_level_m=result.system.from_level_m or 0.0)
    figure = new_figure()
    axes = figure.add_subplot(title=f"{curve_label(result.name)}: piezometric line")
    chainage = np.repeat(np.cumsum([0.0, *(pipe.length_m for pipe in system.pipes)]), 2)[1:-1]
    if system.profile is not None:
        draw_pipe(axes, system, display)
    for flow, colour in zip(_drawn_flows(result), COLOURS, strict=False):
        label = display.text(flow, Kind.FLOW, 4)
        if flow == result.gravity_flow_m3_s:
            label += ", the greatest flow"
        levels = np.ravel(piezometric_levels(system, flow))
        if system.profile is not None:
            chainage, _, levels, *_ = grade_line(system, flow)
        along = shown(chainage, Kind.LENGTH, display)
        axes.plot(along, shown(levels, Kind.HEAD, display), color=colour, label=label)
    _surfaces(axes, system, display)
    name = "Level" if result.system.from_level_m is not None else "Level above the first surface"
    axes.set_ylabel(axis_label(name, Kind.HEAD, display))
    name = "Length along the pipes" if system.profile is None else "Chainage"
    axes.set_xlabel(axis_label(name, Kind.LENGTH, display))
    axes.legend()
    return figure


def draw_pipe(axes: Axes, system: System, display: Display) -> None:
    chainages, levels = long_section(system)
    along = shown(chainages, Kind.LENGTH, display)
    axes.plot(along, shown(levels, Kind.HEAD, display), color=INK, linewidth=2, label="pipe")


def oscillation_figure(result: VesselSizing, display: Display) -> Figure:
    """The head at the vessel and its air volume after the pump stops."""
    figure = new_figure(6.0)
    heads, air = figure.subplots(2, sharex=True, height_ratios=(3, 2))
    trace, static = result.oscillation, result.vessel_head_m

    def level(axes: Axes, value: float, kind: Kind, name: str, colour: str) -> None:
        label = f"{name}, {display.text(value, kind)}"
        axes.axhline(float(shown(value, kind, display)), color=colour, linewidth=1, label=label)

    heads.plot(trace.time_s, shown(trace.head_m, Kind.HEAD, display), color=COLOURS[0])
    if result.max_upsurge_m is not None:
        level(heads, static + result.max_upsurge_m, Kind.HEAD, "upper limit", ALERT)
    level(heads, static, Kind.HEAD, "at rest", FAINT)
    if result.max_downsurge_m is not None:
        level(heads, static - result.max_downsurge_m, Kind.HEAD, "lower limit", COLOURS[1])
    heads.set_title(f"{curve_label(result.name)}: air vessel after a pump trip")
    heads.set_ylabel(axis_label("Gauge head at the vessel", Kind.HEAD, display))
    air.plot(trace.time_s, shown(trace.air_m3, Kind.VOLUME, display), color=COLOURS[2])
    level(air, result.vessel_m3, Kind.VOLUME, "vessel", INK)
    level(air, result.static_air_m3, Kind.VOLUME, "at rest", FAINT)
    air.set(xlim=(0, trace.time_s[-1]), xlabel="Time (s)")
    air.set_ylabel(axis_label("Air volume", Kind.VOLUME, display))
    for axes in (heads, air):
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure


def _heads(axes: Axes, result: SystemCurve, flows: Floats, display: Display) -> None:
    system = result.system
    along, losses = shown(flows, Kind.FLOW, display), system.loss(flows)
    statics = [h for h in (system.static_head_m, system.lowest_static_head_m) if h is not None]
    for static, colour in zip(statics, COLOURS, strict=False):
        label = f"static head {display.text(static, Kind.HEAD)}"
        axes.plot(along, shown(static + losses, Kind.HEAD, display), color=colour, label=label)
    marks = [point.flow_m3_s for point in result.featured]
    heads = shown(system.head(marks), Kind.HEAD, display)
    axes.plot(shown(marks, Kind.FLOW, display), heads, "o", color=INK, markersize=4)
    axes.set_ylabel(axis_label("Head", Kind.HEAD, display))


def _route_losses(axes: Axes, result: SystemCurve, flows: Floats, display: Display) -> None:
    pairs = list(zip(result.routes, split_routes(result.system), strict=True))
    tightest = sorted(pairs, key=lambda pair: pair[0].gravity_flow_m3_s or np.inf)[:_MOST_LINES]
    for (route, part), colour in zip(tightest, COLOURS, strict=False):
        label = f"route {route.route}" if len(pairs) > 1 else "loss"
        if route.fall_m is not None and route.gravity_flow_m3_s is not None:
            label += (
                f": its fall of {display.text(route.fall_m, Kind.HEAD)} drives "
                f"{display.text(route.gravity_flow_m3_s, Kind.FLOW, 4)}"
            )
            if route.gravity_flow_m3_s <= flows[-1]:
                flow = shown(route.gravity_flow_m3_s, Kind.FLOW, display)
                axes.plot(flow, shown(route.fall_m, Kind.HEAD, display), "o", color=colour)
        losses = shown(part.loss(flows), Kind.HEAD, display)
        axes.plot(shown(flows, Kind.FLOW, display), losses, color=colour, label=label)
    axes.set_ylim(bottom=0)
    axes.set_ylabel(axis_label("Loss", Kind.HEAD, display))


def _drawn_flows(result: SystemCurve) -> list[float]:
    """An even spread of the featured flows, then the greatest that the fall drives."""
    flows = sorted({point.flow_m3_s for point in result.featured})
    rows = np.linspace(0, len(flows) - 1, min(len(flows), _MOST_LINES)).round().astype(int)
    greatest = [] if result.gravity_flow_m3_s is None else [result.gravity_flow_m3_s]
    return list(dict.fromkeys([flows[row] for row in rows] + greatest))


def _surfaces(axes: Axes, system: System, display: Display) -> None:
    chainage, levels = [0.0], [system.from_level_m or 0.0]
    for route in split_routes(system):
        pipes = route.pipes if system.profile is None else route.main
        chainage.append(chainage[-1] + sum(pipe.length_m for pipe in pipes))
        levels.append(levels[-1] + route.static_head_m)
    axes.plot(
        shown(chainage, Kind.LENGTH, display),
        shown(levels, Kind.HEAD, display),
        "v",
        color=INK,
        label="open surface",
    )

"""Draws imported points as they were read, to be held against the maker's chart."""

from collections.abc import Sequence
from typing import Any, get_args

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dutypoint.physics.curves import Curves
from dutypoint.records import (
    EFFICIENCY,
    FLOW,
    HEAD,
    INPUT_POWER,
    NPSHR,
    POWER,
    AirDirection,
    AirValveRecord,
    PumpCurveRecord,
)
from dutypoint.reports.figures import (
    COLOURS,
    axis_label,
    curve_label,
    line_style,
    new_figure,
    shown,
)
from dutypoint.units import Display, Kind

_MOST_DRAWN = 16
_MARKERS = "os"
_PANELS = {
    HEAD: ("Head", Kind.HEAD),
    EFFICIENCY: ("Efficiency", Kind.PERCENTAGE),
    POWER: ("Shaft power", Kind.POWER),
    NPSHR: ("NPSHr", Kind.HEAD),
    INPUT_POWER: ("Electrical input", Kind.POWER),
}


def pump_curves(curves: Sequence[PumpCurveRecord], display: Display) -> Figure:
    """A panel a quantity: the points, and the curve that selections draw through them."""
    drawn = curves[:_MOST_DRAWN]
    columns = [
        column
        for column in _PANELS
        if column == HEAD or any(not np.isnan(curve.points[:, column]).all() for curve in drawn)
    ]
    figure = new_figure(height=3.2 + 1.5 * len(columns))
    ratios = [2.2 if column == HEAD else 1 for column in columns]
    panels = figure.subplots(len(columns), sharex=True, squeeze=False, height_ratios=ratios)[:, 0]
    for axes, column in zip(panels, columns, strict=True):
        for index, curve in enumerate(drawn):
            _draw(axes, curve, column, index, display)
        axes.set_ylabel(axis_label(*_PANELS[column], display))
    panels[0].set_title(_title("Curves", len(drawn), len(curves)))
    panels[-1].set_xlabel(axis_label("Flow", Kind.FLOW, display))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def air_curves(valves: Sequence[AirValveRecord], display: Display) -> Figure:
    """A panel a direction."""
    drawn = [valve for valve in valves if valve.curves][:_MOST_DRAWN]
    given = {curve.direction for valve in drawn for curve in valve.curves}
    directions = [direction for direction in get_args(AirDirection) if direction in given]
    figure = new_figure(height=5.5)
    panels = dict(
        zip(directions, figure.subplots(1, len(directions), squeeze=False)[0], strict=True)
    )
    entries = {}
    for index, valve in enumerate(drawn):
        for curve in valve.curves:
            (line,) = panels[curve.direction].plot(
                shown(curve.pressures_pa, Kind.PRESSURE, display),
                shown(curve.flows_m3_s, Kind.AIR_FLOW, display),
                linestyle=line_style(valve.quality),
                **_look(index),
            )
            entries[
                curve_label(f"{valve.model} DN {valve.dn}, {curve.basis} air", valve.quality)
            ] = line
    for direction, axes in panels.items():
        axes.set_title(direction.capitalize())
        axes.set_xlabel(axis_label("Pressure difference", Kind.PRESSURE, display))
    panels[directions[0]].set_ylabel(axis_label("Air flow", Kind.AIR_FLOW, display))
    figure.suptitle(_title("Valves", len(drawn), len(valves)))
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=2)
    return figure


def _title(what: str, drawn: int, total: int) -> str:
    return f"{what} as read" + (f": the first {drawn} of {total:,}" if drawn < total else "")


def _look(index: int) -> dict[str, Any]:
    marker = _MARKERS[index // len(COLOURS)]
    return {"color": COLOURS[index % len(COLOURS)], "marker": marker, "markersize": 3}


def _draw(axes: Axes, curve: PumpCurveRecord, column: int, index: int, display: Display) -> None:
    points, kind = curve.points[~np.isnan(curve.points[:, column])], _PANELS[column][1]
    if not len(points):
        return
    own = curve.efficiency_quality if column in (EFFICIENCY, POWER) else None
    flows = np.union1d(np.linspace(points[0, FLOW], points[-1, FLOW], 120), points[:, FLOW])
    values = Curves.single(points[:, FLOW], points[:, column]).at(
        np.zeros(len(flows), np.int64), flows
    )
    impeller = curve.impeller_m and display.text(curve.impeller_m, Kind.DIAMETER)
    speed = curve.speed_rpm and display.text(curve.speed_rpm, Kind.SPEED)
    name = ", ".join(str(part) for part in (curve.model, impeller, speed) if part)
    axes.plot(
        shown(flows, Kind.FLOW, display),
        shown(values, kind, display),
        linestyle=line_style(own or curve.quality),
        linewidth=1.2,
        markevery=[],
        label=curve_label(name, curve.quality),
        **_look(index),
    )
    given = shown(points[:, FLOW], Kind.FLOW, display), shown(points[:, column], kind, display)
    axes.plot(*given, linestyle="", **_look(index))

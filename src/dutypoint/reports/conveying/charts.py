"""Charts of a conveying design, and of the handbook's air velocities."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dutypoint.reports.figures import (
    ALERT,
    COLOURS,
    FAINT,
    INK,
    axis_label,
    curve_label,
    line_style,
    new_figure,
    shown,
)
from dutypoint.selection.conveying.answers import ConveyingDesign, Design, Sweep
from dutypoint.selection.conveying.tables import ConveyingVelocity
from dutypoint.units import Display, Kind

_AIR, _SOLIDS = COLOURS[0], COLOURS[1]


def design_chart(result: ConveyingDesign, display: Display) -> Figure:
    """The four views of a line on one sheet."""
    design, sweep = result.design, result.sweep
    assert design is not None
    assert sweep is not None
    figure = new_figure(height=7.5)
    axes = figure.subplot_mosaic("PV;LS")
    flow = display.text(result.solids_flow_kg_s, Kind.MASS_FLOW)
    bore = display.text(result.diameter_m, Kind.DIAMETER)
    material = curve_label(result.material, result.data_quality)
    verdict = ": breaks a limit" if result.broken_limits else ""
    figure.suptitle(f"{flow} of {material} in a {result.mode} line of {bore}{verdict}")
    _along(axes["P"], axes["V"], result, sweep, display)
    if design.min_velocity_m_s:
        least = float(shown(design.min_velocity_m_s, Kind.VELOCITY, display))
        axes["V"].axhline(
            least, color=ALERT, linestyle=":", linewidth=1.8, label="limit at the feed"
        )
        axes["V"].legend()
    _losses_by_cause(axes["L"], design, display)
    _drop_against_velocity(axes["S"], result, design, sweep, display)
    return figure


def velocity_chart(result: ConveyingVelocity, display: Display) -> Figure:
    """Table 29.I, with the point that was asked for."""
    figure = new_figure()
    axes = figure.subplots()
    for row, colour in zip(result.classes, COLOURS, strict=False):
        bores, velocities = zip(*row.velocities, strict=True)
        lightest = display.number(row.low, Kind.DENSITY)
        axes.plot(
            shown(bores, Kind.DIAMETER, display),
            shown(velocities, Kind.VELOCITY, display),
            marker=".",
            color=colour,
            label=f"{lightest} to {display.text(row.high, Kind.DENSITY)}",
        )
    if result.air_velocity_m_s is not None:
        _point(
            axes,
            float(shown(result.diameter_m, Kind.DIAMETER, display)),
            float(shown(result.air_velocity_m_s, Kind.VELOCITY, display)),
            display.text(result.air_velocity_m_s, Kind.VELOCITY),
        )
    axes.set_title("Air velocity by bulk density and bore (Table 29.I)")
    axes.set_xlabel(axis_label("Bore", Kind.DIAMETER, display))
    axes.set_ylabel(axis_label("Air velocity", Kind.VELOCITY, display))
    axes.legend()
    return figure


def _point(axes: Axes, x: float, y: float, label: str) -> None:
    axes.plot([x], [y], "o", color=INK, markersize=7, label=label, zorder=5)


def _along(
    pressure: Axes, velocity: Axes, result: ConveyingDesign, sweep: Sweep, display: Display
) -> None:
    runs = sorted(sweep.runs.items(), key=lambda item: -item[1].drop)
    style = line_style(result.data_quality)
    for (name, run), colour in zip(runs, (_AIR, FAINT), strict=False):
        distances, pressures, streams = zip(*run.states, strict=True)
        along = shown(distances, Kind.LENGTH, display)
        gauge = shown([p - result.ambient_pressure_pa for p in pressures], Kind.PRESSURE, display)
        pressure.plot(along, gauge, style, color=colour, label=name.capitalize())
        if colour == _AIR:
            speeds = shown([stream.velocity for stream in streams], Kind.VELOCITY, display)
            velocity.plot(along, speeds, style, color=colour, label="air")
            velocity.set_ylim(0, 1.1 * max(speeds))
    pressure.legend()
    for axes, title, label, kind in (
        (pressure, "Pressure", "Gauge pressure", Kind.PRESSURE),
        (velocity, "Velocity", "Air velocity", Kind.VELOCITY),
    ):
        axes.set_title(f"{title} along the line")
        axes.set_xlabel(axis_label("Distance from the feed", Kind.LENGTH, display))
        axes.set_ylabel(axis_label(label, kind, display))


def _losses_by_cause(axes: Axes, design: Design, display: Display) -> None:
    causes = [loss.cause for loss in design.losses]
    air = shown([loss.air_pa for loss in design.losses], Kind.PRESSURE, display)
    solids = shown([loss.solids_pa for loss in design.losses], Kind.PRESSURE, display)
    axes.barh(causes, air, color=_AIR, label="air")
    axes.barh(causes, solids, left=air, color=_SOLIDS, label="solids")
    axes.set_xlim(0, 1.05 * max(air + solids))
    axes.invert_yaxis()
    axes.grid(axis="y", visible=False)
    axes.set_title("Losses by cause")
    axes.set_xlabel(axis_label("Loss", Kind.PRESSURE, display))
    axes.legend()


def _drop_against_velocity(
    axes: Axes, result: ConveyingDesign, design: Design, sweep: Sweep, display: Display
) -> None:
    velocities = shown(sweep.velocities, Kind.VELOCITY, display)
    drops = shown(sweep.drops, Kind.PRESSURE, display)
    most = float(shown(result.limits.max_pressure_drop_pa, Kind.PRESSURE, display))
    top = 1.1 * max(most, *drops)
    axes.plot(velocities, drops, line_style(result.data_quality), color=_SOLIDS)
    if any(sweep.too_slow):
        slow = velocities[list(sweep.too_slow)]
        axes.axvspan(min(slow), max(slow), color=FAINT, alpha=0.25, lw=0, label="too little air")
    axes.axhline(most, color=ALERT, linestyle=":", linewidth=1.8, label="largest drop")
    _point(
        axes,
        float(shown(design.air_velocity_m_s, Kind.VELOCITY, display)),
        float(shown(design.pressure_drop_pa, Kind.PRESSURE, display)),
        "design point",
    )
    axes.set_ylim(0, top)
    axes.set_title("Pressure drop against air velocity")
    axes.set_xlabel(axis_label("Air velocity at ambient", Kind.VELOCITY, display))
    axes.set_ylabel(axis_label("Pressure drop", Kind.PRESSURE, display))
    axes.legend()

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
from dutypoint.selection.conveying.answers import ConveyingDesign, Sweep
from dutypoint.selection.conveying.tables import ConveyingVelocity
from dutypoint.units import Display, Kind

_AIR, _SOLIDS = COLOURS[0], COLOURS[1]
_LIMIT_COLOURS = (COLOURS[2], COLOURS[3], COLOURS[4])


def design_chart(result: ConveyingDesign, display: Display) -> Figure:
    """The three views of a line on one sheet."""
    assert result.sweep is not None
    figure = new_figure(height=7.5)
    axes = figure.subplot_mosaic("PP;LV", height_ratios=[4, 5], width_ratios=[2, 3])
    flow = display.text(result.solids_flow_kg_s, Kind.MASS_FLOW)
    bore = display.text(result.diameter_m, Kind.DIAMETER)
    material = curve_label(result.material, result.data_quality)
    verdict = "" if result.answered else " (no design)"
    figure.suptitle(f"{flow} of {material} in a {result.mode} line of {bore}{verdict}")
    _pressure_along(axes["P"], result, display)
    _losses_by_cause(axes["L"], result, display)
    _drop_against_velocity(axes["V"], result, result.sweep, display)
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


def _pressure_along(axes: Axes, result: ConveyingDesign, display: Display) -> None:
    first = result.steps[0]
    # A lift is spread over the same pipe as the friction before it, so the two draw as one slope.
    following = [*(step.cause for step in result.steps[1:]), None]
    steps = [step for step, then in zip(result.steps, following, strict=True) if then != "lift"]
    pressures = [first.pressure_pa + first.air_pa + first.solids_pa]
    distances = shown([0.0, *(step.distance_m for step in steps)], Kind.LENGTH, display)
    gauge = shown(pressures + [step.pressure_pa for step in steps], Kind.PRESSURE, display)
    axes.axhline(0, color=FAINT, linewidth=0.8)
    axes.plot(distances, gauge, line_style(result.data_quality), color=_AIR, marker=".")
    ends = ("blower and feed", "outlet") if result.mode == "pressure" else ("intake", "blower")
    axes.annotate(ends[0], (distances[0], gauge[0]), (6, 3), textcoords="offset points")
    axes.annotate(
        ends[1], (distances[-1], gauge[-1]), (-6, 3), textcoords="offset points", ha="right"
    )
    axes.margins(y=0.1)
    axes.set_title("Pressure along the line")
    axes.set_xlabel(axis_label("Distance from the feed", Kind.LENGTH, display))
    axes.set_ylabel(axis_label("Gauge pressure", Kind.PRESSURE, display))


def _losses_by_cause(axes: Axes, result: ConveyingDesign, display: Display) -> None:
    causes = [loss.cause for loss in result.losses]
    air = shown([loss.air_pa for loss in result.losses], Kind.PRESSURE, display)
    solids = shown([loss.solids_pa for loss in result.losses], Kind.PRESSURE, display)
    axes.barh(causes, air, color=_AIR, label="air")
    axes.barh(causes, solids, left=air, color=_SOLIDS, label="solids")
    axes.set_xlim(0, 1.05 * max(air + solids))
    axes.invert_yaxis()
    axes.grid(axis="y", visible=False)
    axes.set_title("Losses by cause")
    axes.set_xlabel(axis_label("Loss", Kind.PRESSURE, display))
    axes.legend()


def _drop_against_velocity(
    axes: Axes, result: ConveyingDesign, sweep: Sweep, display: Display
) -> None:
    def across(velocity: float | None) -> float:
        return float(shown(velocity or 0.0, Kind.VELOCITY, display))

    def up(pressure: float | None) -> float:
        return float(shown(pressure or 0.0, Kind.PRESSURE, display))

    velocities = shown(sweep.velocities, Kind.VELOCITY, display)
    style = line_style(result.data_quality)
    for drops, colour, label in (
        (sweep.drops, _SOLIDS, "air and solids"),
        (sweep.air_drops, _AIR, "air alone"),
    ):
        axes.plot(
            velocities, shown(drops, Kind.PRESSURE, display), style, color=colour, label=label
        )
    for (name, least), colour in zip(sweep.least_velocities.items(), _LIMIT_COLOURS, strict=False):
        axes.axvline(across(least), color=colour, linestyle=":", linewidth=1.8, label=name)
    axes.axvspan(0, across(max(sweep.least_velocities.values())), color=FAINT, alpha=0.15, lw=0)
    most = up(result.limits.max_pressure_drop_pa)
    axes.axhline(most, color=ALERT, linestyle=":", linewidth=1.8, label="largest drop")
    _point(axes, across(result.air_velocity_m_s), up(result.pressure_drop_pa), "design point")
    axes.set_xlim(0, velocities[-1])
    axes.set_ylim(0, 1.08 * max(most, up(max(sweep.drops))))
    axes.set_title("Pressure drop against air velocity")
    axes.set_xlabel(axis_label("Air velocity", Kind.VELOCITY, display))
    axes.set_ylabel(axis_label("Pressure drop", Kind.PRESSURE, display))
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15), ncols=3, frameon=False)

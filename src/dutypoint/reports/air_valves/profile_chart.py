"""A pipeline's long section with its air valves, drains and grade line."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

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
from dutypoint.selection.air_valves.results import AirValvePlacement, Gap, PlacedValve
from dutypoint.units import Display, Kind

_MARKERS = {
    "high-point": ("^", COLOURS[1], "High point"),
    "slope-change": ("D", COLOURS[2], "Change of slope"),
    "long-run": ("o", COLOURS[3], "Long run"),
    "pump": ("s", COLOURS[6], "After the pump"),
}
_MOST_PANELS = 4
_TAGS_ACROSS = 70
"""Upright tags that fit side by side."""


def profile_chart(result: AirValvePlacement, display: Display) -> Figure:
    """Survey gaps are cut out of the axis, so that what was surveyed fills the page."""
    spans = _spans(result)
    figure = new_figure(5.8, 11.0)
    lengths = np.array([end - start for start, end in spans])
    widths = np.maximum(lengths, lengths.sum() / 10)
    panels = figure.subplots(1, len(spans), sharey=True, squeeze=False, width_ratios=widths)[0]
    for axes, (start, end), width in zip(panels, spans, widths, strict=True):
        _line(axes, result, display)
        _symbols(axes, result, display)
        margin = (width - (end - start)) / 2 + widths.sum() / 60
        axes.set_xlim(*shown([start - margin, end + margin], Kind.LENGTH, display))
        inside = [valve for valve in result.valves if start <= valve.chainage_m <= end]
        if len(result.valves) <= _TAGS_ACROSS:
            _tags(axes, inside, widths.sum() / _TAGS_ACROSS, end + margin, display)
    for axes, gap in zip(panels[1:], result.gaps, strict=False):
        _cut(axes, gap, display)
    low, high = panels[0].get_ylim()
    panels[0].set_ylim(low, high + 0.3 * (high - low))
    panels[0].set_ylabel(axis_label("Elevation", Kind.HEAD, display))
    panels[-1].set_xlabel(axis_label("Chainage", Kind.LENGTH, display), loc="right")
    estimated = any(valve.data_quality == "estimated" for valve in result.valves)
    title = f"Air valves for {curve_label(result.name)}"
    figure.suptitle(title + " (≈ sized on estimated curves)" * estimated, x=0.01, ha="left")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure


def draw_valves(axes: Axes, result: AirValvePlacement, display: Display, symbols: bool) -> None:
    """The valves' tags, and their symbols if asked, on a long section that is already drawn."""
    if symbols:
        _symbols(axes, result, display)
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + 0.3 * (high - low))
    if len(result.valves) <= _TAGS_ACROSS / 2:
        pitch = 2 * result.length_m / _TAGS_ACROSS
        _tags(axes, list(result.valves), pitch, result.length_m + pitch, display)


def _spans(result: AirValvePlacement) -> list[tuple[float, float]]:
    gaps = result.gaps if len(result.gaps) < _MOST_PANELS else ()
    x = result.profile.chainages
    edges = [float(x[0]), *(at for gap in gaps for at in (gap.from_m, gap.to_m)), float(x[-1])]
    return list(zip(edges[::2], edges[1::2], strict=True))


def _line(axes: Axes, result: AirValvePlacement, display: Display) -> None:
    profile = result.profile
    holes = profile.chainages.searchsorted([gap.to_m for gap in result.gaps])
    x = np.insert(shown(profile.chainages, Kind.LENGTH, display), holes, np.nan)
    z = np.insert(shown(profile.elevations, Kind.HEAD, display), holes, np.nan)
    axes.plot(x, z, color=INK, linewidth=1.3, label="Pipe")
    for gap in result.gaps:
        span = shown([gap.from_m, gap.to_m], Kind.LENGTH, display)
        axes.axvspan(span[0], span[1], color=FAINT, alpha=0.25, linewidth=0)
    if result.grade_line is None:
        return
    grade = np.insert(shown(result.grade_line, Kind.HEAD, display), holes, np.nan)
    name = "Grade line" if result.flow_m3_s else "Static level"
    axes.plot(x, grade, color=COLOURS[0], linewidth=1.3, label=name)
    above: Any = z > grade
    if above.any():
        style: dict[str, Any] = {"color": ALERT, "alpha": 0.3, "label": "Above the grade line"}
        axes.fill_between(x, z, grade, where=above, interpolate=True, **style)


def _symbols(axes: Axes, result: AirValvePlacement, display: Display) -> None:
    groups: list[tuple[Any, str, str, str]] = [
        ([valve for valve in result.valves if valve.reason == reason], *style)
        for reason, style in _MARKERS.items()
    ]
    for places, marker, colour, label in [*groups, (result.drains, "v", COLOURS[5], "Drain")]:
        if places:
            x = shown([place.chainage_m for place in places], Kind.LENGTH, display)
            z = shown([place.elevation_m for place in places], Kind.HEAD, display)
            axes.plot(x, z, marker, color=colour, markeredgecolor="white", ms=7.5, label=label)


def _tags(
    axes: Axes, valves: list[PlacedValve], pitch: float, right: float, display: Display
) -> None:
    """Upright tags along the top, pushed apart where valves crowd, each with a leader."""
    spots = [valve.chainage_m for valve in valves]
    for index in range(1, len(spots)):
        spots[index] = max(spots[index], spots[index - 1] + pitch)
    for index in reversed(range(len(spots))):
        right = spots[index] = min(spots[index], right - pitch)
    for valve, spot in zip(valves, spots, strict=True):
        at, tag_at = shown([valve.chainage_m, spot], Kind.LENGTH, display)
        axes.annotate(
            _tag(valve),
            (at, float(shown(valve.elevation_m, Kind.HEAD, display))),
            xytext=(tag_at, 0.81),
            textcoords=axes.get_xaxis_transform(),
            rotation=90,
            ha="center",
            va="bottom",
            fontsize=7.5,
            color=INK if valve.model else ALERT,
            arrowprops={"arrowstyle": "-", "color": FAINT, "lw": 0.6, "relpos": (0.5, 0)},
        )


def _tag(valve: PlacedValve) -> str:
    if valve.model is None:
        return f"{valve.number}: none fits"
    count = f"{valve.count} × " if valve.count != 1 else ""
    return f"{valve.number}: {count}{'≈' * (valve.data_quality == 'estimated')}DN {valve.dn}"


def _cut(axes: Axes, gap: Gap, display: Display) -> None:
    axes.spines["left"].set_visible(False)
    axes.tick_params(left=False)
    length = display.text(gap.to_m - gap.from_m, Kind.LENGTH)
    axes.set_ylabel(f"No survey for {length}: at least {gap.valves_needed} valves", color=ALERT)

"""Draws the envelope of heads over the profile, and the heads and the air against time."""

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
from dutypoint.selection.surge.results import SurgeAnalysis, Verdict
from dutypoint.units import GRAVITY, Display, Kind

_MARKERS = {"vessel": "o", "air-valve": "^", "relief": "D", "surge-tank": "s"}
_HIGH, _LOW = COLOURS[1], COLOURS[0]


def envelope_figure(result: SurgeAnalysis, display: Display) -> Figure:
    """The heads over the profile, and under them the lowest pressure, which they would hide."""
    figure = new_figure(6.4)
    heads, vacuum = figure.subplots(2, sharex=True, height_ratios=(5, 2))
    heads.set_title(f"{curve_label(result.name)}: {result.event.replace('-', ' ')}")
    draw_envelope(heads, result, display)
    # The page's slider finds the chart's scale from this unseen diagonal, and then redraws it.
    wave = result.wave
    corners = shown([wave.heads.min(), wave.heads.max()], Kind.HEAD, display)
    along = shown(wave.chainages[[0, -1]], Kind.LENGTH, display)
    heads.plot(along, corners, alpha=0, gid="wave", snap=False)
    _draw_vacuum(vacuum, result, display)
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    return figure


def draw_envelope(axes: Axes, result: SurgeAnalysis, display: Display, reach: float = 1.2) -> None:
    """The pipe with its devices, the highest and lowest heads, and their limits.

    The chart grows by at most `reach` of its height to show the rating.
    """
    along, levels = _along(result, display), _column(result, "elevation_m")
    weight = result.system.liquid.density_kg_m3 * GRAVITY

    def heads(verdict: Verdict, key: str) -> np.ndarray:
        return shown(_column(verdict, key), Kind.HEAD, display)

    def above_the_pipe(pressure: np.ndarray | float) -> np.ndarray:
        return shown(levels + pressure / weight, Kind.HEAD, display)

    high, low = heads(result, "max_head_m"), heads(result, "min_head_m")
    axes.fill_between(along, low, high, color=_LOW, alpha=0.07, linewidth=0)
    axes.plot(along, high, color=_HIGH, linewidth=2.4, label="highest head")
    axes.plot(along, low, color=_LOW, label="lowest head")
    axes.plot(
        along, heads(result, "steady_head_m"), color=COLOURS[2], linewidth=1, label="grade line"
    )
    if (bare := result.unprotected) is not None:
        for key, label in (("max_head_m", "unprotected"), ("min_head_m", None)):
            axes.plot(_along(bare, display), heads(bare, key), color=FAINT, lw=1, label=label)
    surveyed = result.system.profile is not None
    style, label = ("-", "pipe") if surveyed else ("--", "pipe (assumed)")
    axes.plot(along, above_the_pipe(0.0), style, color=INK, linewidth=2, label=label)
    boiling = above_the_pipe(result.vapour_pressure_pa - result.system.atmosphere_pa)
    axes.plot(along, boiling, ":", color=COLOURS[6], label="vapour")
    for kind, marker in _MARKERS.items():
        if places := [each.chainage_m for each in result.devices if each.type == kind]:
            at = shown(places, Kind.LENGTH, display)
            on_pipe = np.interp(at, along, above_the_pipe(0.0))
            axes.plot(at, on_pipe, marker, color=INK, mfc="white", label=kind.replace("-", " "))
    bottom, top = axes.get_ylim()
    rating = above_the_pipe(_column(result, "rating_pa"))
    if np.isfinite(rating).any():
        # A rating far above the surge would squeeze it flat.
        span = top - bottom
        top = max(top, min(np.nanmax(rating) + 0.04 * span, top + reach * span))
        label = "rating" if np.nanmin(rating) < top else "rating (above the chart)"
        axes.plot(along, rating, "-.", color=ALERT, linewidth=1, label=label)
    axes.set(ylim=(bottom, top), ylabel=axis_label("Level", Kind.HEAD, display))


def course_figure(result: SurgeAnalysis, display: Display) -> Figure:
    vessels = [each for each in result.devices if each.air_history_m3 is not None]
    figure = new_figure(5.6 if vessels else 4.0)
    rows = figure.subplots(1 + bool(vessels), sharex=True, squeeze=False)[:, 0]
    times = result.times_s
    for history, colour in zip(result.histories, COLOURS, strict=False):
        low, head, high = shown(
            [history.min_head_m, history.head_m, history.max_head_m], Kind.HEAD, display
        )
        rows[0].fill_between(times, low, high, step="pre", color=colour, alpha=0.3, linewidth=0)
        label = f"at {display.text(history.chainage_m, Kind.LENGTH)}"
        rows[0].plot(times, head, color=colour, linewidth=1, label=label)
    rows[0].set_title(f"{curve_label(result.name)}: the course of the surge")
    rows[0].set_ylabel(axis_label("Head, as a level", Kind.HEAD, display))
    for vessel, colour in zip(vessels, COLOURS, strict=False):
        label = f"air at {display.text(vessel.chainage_m, Kind.LENGTH)}"
        air = shown(vessel.air_history_m3 or [], Kind.VOLUME, display)
        rows[1].plot(times, air, color=colour, label=label)
        if vessel.volume_m3 is not None:
            whole = float(shown(vessel.volume_m3, Kind.VOLUME, display))
            rows[1].axhline(whole, color=colour, linestyle="-.", linewidth=1, label="its vessel")
        rows[1].set_ylabel(axis_label("Air volume", Kind.VOLUME, display))
    rows[-1].set(xlim=(0, times[-1]), xlabel="Time (s)")
    for axes in rows:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure


def _draw_vacuum(axes: Axes, result: SurgeAnalysis, display: Display) -> None:
    def pressure(values: np.ndarray | float) -> np.ndarray:
        return shown(values, Kind.PRESSURE, display)

    for verdict, colour in ((result.unprotected, FAINT), (result, _LOW)):
        if verdict is not None:
            lows = pressure(_column(verdict, "min_pressure_pa"))
            axes.plot(_along(verdict, display), lows, color=colour)
    atmosphere = result.system.atmosphere_pa
    limit = float(pressure(-result.max_vacuum_pa))
    axes.axhline(limit, color=ALERT, linewidth=1, label="vacuum limit")
    axes.axhline(float(pressure(result.vapour_pressure_pa - atmosphere)), color=COLOURS[6], ls=":")
    top = max(result.min_pressure_pa, 0) + atmosphere
    axes.set_ylim(float(pressure(-1.15 * atmosphere)), float(pressure(top)))
    axes.set_xlabel(axis_label("Chainage", Kind.LENGTH, display))
    axes.set_ylabel(axis_label("Lowest pressure", Kind.PRESSURE, display))


def _column(verdict: Verdict, key: str) -> np.ndarray:
    return np.array([getattr(point, key) for point in verdict.points], dtype=np.float64)


def _along(verdict: Verdict, display: Display) -> np.ndarray:
    return shown(_column(verdict, "chainage_m"), Kind.LENGTH, display)

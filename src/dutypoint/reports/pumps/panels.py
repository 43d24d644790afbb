"""Pump curves over a system curve, with a panel each for efficiency, power and NPSH."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from dutypoint.physics.pumps.performance import Performance
from dutypoint.records import Floats
from dutypoint.reports.figures import (
    ALERT,
    FAINT,
    INK,
    axis_label,
    curve_label,
    line_style,
    new_figure,
    shown,
)
from dutypoint.results import Quality, known
from dutypoint.selection.pumps.demand import PREFERRED_REGION, Demand
from dutypoint.selection.pumps.results import Point, RunningPoint, Trace
from dutypoint.units import Display, Kind

_PANELS = {
    "head": ("Head", Kind.HEAD, "head_m"),
    "efficiency": ("Efficiency", Kind.PERCENTAGE, "efficiency"),
    "shaft_power": ("Shaft power", Kind.POWER, "shaft_power_w"),
    "npshr": ("NPSH", Kind.HEAD, "npshr_m"),
}
_NARROW_INCHES = 6
_BEHIND_WORDS = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1}
_POINTING: dict[str, Any] = {
    "ha": "center",
    "bbox": _BEHIND_WORDS,
    "arrowprops": {"arrowstyle": "-", "linewidth": 0.5, "color": INK, "shrinkB": 5},
}


class Panels:
    """Axes that share the flow; a panel is there only if a trace has something to show in it."""

    def __init__(self, title: str, traces: Sequence[Trace], display: Display) -> None:
        self._display = display
        names = [
            name
            for name in _PANELS
            if name == "head"
            or any(np.isfinite(getattr(trace.performance, name)).any() for trace in traces)
        ]
        self.figure = new_figure(height=4.4 + 1.15 * (len(names) - 1))
        grid = self.figure.subplots(
            len(names), 1, sharex=True, squeeze=False, height_ratios=[3.2] + [1] * (len(names) - 1)
        )
        self._axes = dict(zip(names, grid[:, 0], strict=True))
        for name, axes in self._axes.items():
            label, kind, _ = _PANELS[name]
            axes.locator_params(axis="y", nbins=8 if name == "head" else 5)
            axes.set_ylabel(
                axis_label(label, kind, display).replace(" (", " (" if name == "head" else "\n(")
            )
        grid[-1, 0].set_xlabel(axis_label("Flow", Kind.FLOW, display))
        self._head = self._axes["head"]
        self._head.set_title(curve_label(title))
        self._head.patch.set_gid("head-panel")
        self._readings: list[dict[str, object]] = []
        self._most_flow = self._most_head = self._least_head = 0.0

    def pump(
        self, trace: Trace, colour: str, label: str, *, count: int = 1, main: bool = True
    ) -> None:
        """A main pump shows in every panel, with its preferred region; another as a thin line."""
        curve = _of_several(trace, count)
        flows = self._flows(curve.flow)
        self._include(curve.flow, curve.head)
        for name, axes in self._axes.items():
            if main or name == "head":
                quality = (
                    trace.efficiency_quality
                    if name in ("efficiency", "shaft_power")
                    else trace.quality
                )
                title, kind, _ = _PANELS[name]
                values = shown(getattr(curve, name), kind, self._display)
                if main:
                    self._to_read(curve_label(label), title, flows, values, kind, quality)
                axes.plot(
                    flows,
                    values,
                    color=colour,
                    linestyle=line_style(quality),
                    linewidth=1.8 if main else 1.0,
                    label=curve_label(label, trace.quality) if name == "head" else None,
                )
                if main and name in ("efficiency", "shaft_power") and quality == "estimated":
                    axes.set_title(
                        "dashed: estimated", fontsize=7, color=FAINT, loc="right", y=0.0, pad=3
                    )
        rated = np.isfinite(curve.bep_ratio)
        if main and rated.any():
            ends = np.interp(PREFERRED_REGION, curve.bep_ratio[rated], curve.flow[rated])
            span = np.linspace(ends[0], ends[1], 30)
            heads = shown(np.interp(span, curve.flow, curve.head), Kind.HEAD, self._display)
            self._head.plot(
                self._flows(span),
                heads,
                color=colour,
                linewidth=8,
                alpha=0.22,
                solid_capstyle="butt",
                label=curve_label("Preferred region", trace.bep_quality),
            )

    def family(self, traces: Sequence[Trace], colour: str, count: int = 1) -> None:
        """The range of the pump's impellers, largest first."""
        if len(traces) < 2:
            return
        curves = [_of_several(trace, count) for trace in traces]
        drawn = [
            (self._flows(curve.flow), shown(curve.head, Kind.HEAD, self._display))
            for curve in curves
        ]
        outline = np.hstack([drawn[0], np.flip(drawn[-1], axis=1)])
        outline = np.insert(outline, len(drawn[0][0]), np.array(drawn)[1:-1, :, -1], axis=1)
        self._head.fill(*outline, color=colour, alpha=0.08, linewidth=0, label="Impeller range")
        named = np.inf
        for trace, curve, (flows, heads) in zip(traces, curves, drawn, strict=True):
            self._include(curve.flow, curve.head)
            style = line_style(trace.quality)
            self._head.plot(flows, heads, color=FAINT, linewidth=0.8, linestyle=style, zorder=1.5)
            if named - heads[0] > 0.04 * drawn[0][1][0]:
                named, size = heads[0], self._display.text(trace.impeller_m, Kind.DIAMETER)
                _write(self._head, f"ø {size}", (flows[0], named), (3, 2), alpha=0.7, fontsize=7)
        self.equal_efficiency([trace for trace in traces if trace.stored], count)

    def equal_efficiency(self, traces: Sequence[Trace], count: int = 1) -> None:
        """Lines across the impellers whose efficiencies their source gives."""
        ratios, rows = np.linspace(0.1, 1.8, 69), []
        for trace in traces:
            curve = _of_several(trace, count)
            if trace.efficiency_quality not in (None, "estimated") and curve.bep_ratio[-1] > 0:
                figures = (self._flows(curve.flow), shown(curve.head, Kind.HEAD, self._display))
                rows.append(
                    [
                        np.interp(ratios, curve.bep_ratio, values, outside, outside)
                        for values, outside in zip(
                            (*figures, 100 * curve.efficiency), (None, None, np.nan), strict=True
                        )
                    ]
                )
        if len(rows) < 2:
            return
        flows, heads, percent = np.swapaxes(rows, 0, 1)
        best = int(np.nanmax(percent))
        levels = sorted({best - 1, *(5 * ((best - 3) // 5) - np.array([0, 5, 10, 20]))})
        lines = self._head.contour(
            flows, heads, percent, levels, colors="#5b8a72", linewidths=0.6, zorder=1.6
        )
        self._head.clabel(lines, fmt="%d %%", fontsize=6.5, inline_spacing=1)

    def landmarks(self, trace: Trace, colour: str, count: int = 1) -> None:
        """The best point and the least flow."""
        curve = _of_several(trace, count)
        best = np.fmax.reduce(curve.flow[1:] / curve.bep_ratio[1:], initial=np.nan)
        marks = (
            ("Best efficiency", best, trace.bep_quality, {"marker": "D", "markersize": 5}),
            (
                "Least flow",
                (trace.least_flow or np.nan) * count,
                trace.least_flow_quality or "estimated",
                {"marker": "|", "markersize": 13, "markeredgewidth": 2},
            ),
        )
        for name, flow, quality, look in marks:
            if curve.flow[0] <= flow <= curve.flow[-1]:
                head = shown(np.interp(flow, curve.flow, curve.head), Kind.HEAD, self._display)
                label = f"{name}, {self._figure(flow, Kind.FLOW, quality)}"
                style: dict[str, Any] = {"color": INK, "markerfacecolor": colour, **look}
                self._head.plot(self._flows(flow), head, linestyle="", label=label, **style)

    def label(
        self, running: RunningPoint | None, detailed: RunningPoint | None, quality: Quality | None
    ) -> None:
        """Write the operating point's figures beside it, and `detailed`'s in the other panels."""
        if running is not None:
            figures = ((running.flow_m3_s, Kind.FLOW), (running.head_m or 0.0, Kind.HEAD))
            words = ", ".join(self._figure(*figure, quality) for figure in figures)
            place = [shown(*figure, self._display) for figure in figures]
            _write(self._head, f"Operating point\n{words}", place, (-6, 26), **_POINTING)
        for name, axes in list(self._axes.items())[1:]:
            _, kind, key = _PANELS[name]
            if detailed is not None and (value := getattr(detailed, key)) is not None:
                words = self._figure(
                    value, kind, quality if name == "npshr" else detailed.efficiency_quality
                )
                place = [self._flows(detailed.flow_m3_s), shown(value, kind, self._display)]
                _write(axes, words, place, (5, -11), bbox=_BEHIND_WORDS)

    def system(self, demand: Demand) -> None:
        """Call it after the pumps: it spans their flows."""
        if demand.flow:
            self._include(np.array([demand.flow]), demand.head_at([demand.flow]))
        flows = np.linspace(0, self._most_flow * 1.04, 120)
        for line, label, width in (
            (demand, "System", 1.6),
            (demand.at_lowest_static(), "System, lowest static head", 0.8),
        ):
            if line is not None:
                self._include(flows[:1], line.head_at(flows[:1]))
                self._head.plot(
                    self._flows(flows),
                    shown(line.head_at(flows), Kind.HEAD, self._display),
                    color=INK,
                    linewidth=width,
                    label=label,
                )
        needed = shown(demand.head_at(flows), Kind.HEAD, self._display)
        self._to_read("System", "Head", self._flows(flows), needed, Kind.HEAD, None)
        if "npshr" in self._axes and np.isfinite(available := demand.npsha_at(flows)).any():
            axes = self._axes["npshr"]
            axes.plot(
                self._flows(flows),
                shown(available, Kind.HEAD, self._display),
                color=INK,
                linewidth=1,
                label="NPSH available",
            )
        if demand.flow:
            head = shown(demand.head_at(demand.flow), Kind.HEAD, self._display)
            self._head.plot(
                self._flows(np.array(demand.flow)),
                head,
                "+",
                color=ALERT,
                markersize=15,
                markeredgewidth=2,
                label="Duty",
                zorder=6,
            )
            figures = (demand.flow, Kind.FLOW), (float(demand.head_at(demand.flow)), Kind.HEAD)
            words = "Duty\n" + ", ".join(self._display.text(*figure) for figure in figures)
            look = {"color": ALERT, "va": "top", **_POINTING}
            _write(self._head, words, (self._flows(demand.flow), head), (4, -26), **look)

    def points(
        self,
        points: Sequence[Point | None],
        colour: str,
        label: str | None,
        *,
        hollow: bool = False,
        size: float = 6.5,
        head_only: bool = False,
    ) -> None:
        present = [point for point in points if point is not None]
        for name, axes in self._axes.items():
            if present and (name == "head" or not head_only):
                _, kind, key = _PANELS[name]
                axes.plot(
                    self._flows(np.array([point.flow_m3_s for point in present])),
                    shown([getattr(point, key) for point in present], kind, self._display),
                    "o",
                    color=colour,
                    markerfacecolor="white" if hollow else colour,
                    markersize=size,
                    label=label if name == "head" else None,
                    zorder=5,
                )

    def finished(self) -> Figure:
        for axes in self._axes.values():
            axes.set_ylim(0, axes.get_ylim()[1] * 1.12)
        heads = shown(
            [self._least_head * 1.1, self._most_head * 1.16 or 1], Kind.HEAD, self._display
        )
        self._head.set_ylim(*heads)
        self._head.set_xlim(0, float(self._flows(np.array(self._most_flow * 1.04 or 1))))
        entries: dict[str, Artist] = {}
        for axes in self._axes.values():
            for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
                entries.setdefault(label, handle)
        columns = 2 if self.figure.get_figwidth() < _NARROW_INCHES else 3
        self.figure.legend(
            entries.values(),
            entries.keys(),
            loc="outside lower center",
            ncols=columns,
            frameon=False,
        )
        # The page's script reads these out under the pointer.
        scale = {"unit": self._display.symbol(Kind.FLOW), "to": self._head.get_xlim()[1]}
        self.figure.set_label(json.dumps({"flow": scale, "curves": self._readings}))
        return self.figure

    def _to_read(
        self,
        owner: str,
        title: str,
        flows: Floats,
        values: Floats,
        kind: Kind,
        quality: Quality | None,
    ) -> None:
        points = [[known(float(f"{value:.5g}")) for value in row] for row in (flows, values)]
        unit, estimated = self._display.symbol(kind), quality == "estimated"
        self._readings.append(
            {"of": owner, "title": title, "unit": unit, "estimated": estimated, "points": points}
        )

    def _figure(self, value: float | None, kind: Kind, quality: Quality | None) -> str:
        return "≈" * (quality == "estimated") + self._display.text(value, kind)

    def _flows(self, flows: ArrayLike) -> Floats:
        return shown(flows, Kind.FLOW, self._display)

    def _include(self, flows: Floats, heads: Floats) -> None:
        self._most_flow = float(np.fmax.reduce(flows, initial=self._most_flow))
        self._most_head = float(np.fmax.reduce(heads, initial=self._most_head))
        self._least_head = float(np.fmin.reduce(heads, initial=self._least_head))


def _of_several(trace: Trace, count: int) -> Performance:
    """The curve of equal pumps in parallel."""
    one = trace.performance
    return one._replace(flow=one.flow * count, shaft_power=one.shaft_power * count)


def _write(axes: Axes, words: str, place: Any, offset: tuple[int, int], **look: Any) -> None:
    look = {"fontsize": 8, "zorder": 7, **look}
    axes.annotate(words, place, offset, textcoords="offset points", in_layout=False, **look)

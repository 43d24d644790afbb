"""A page's curves as pumps: each head curve with its own efficiency, power and NPSHr."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dutypoint.digitise.contours import efficiencies
from dutypoint.digitise.finding import Panel, by_hand
from dutypoint.digitise.geometry import Box, around, box_of, gap
from dutypoint.digitise.matching import Course, axes_for
from dutypoint.digitise.stages import impeller_mix, mixed_efficiency, needed_share, stage_counts
from dutypoint.digitise.vector.drawing import Stroke
from dutypoint.digitise.vector.wording import is_per_stage
from dutypoint.digitise.vouching import PlottedCurve, Unread, captions, vouched
from dutypoint.errors import InputError
from dutypoint.records import Floats
from dutypoint.results import Notice
from dutypoint.units import Kind, significant

_POWER_SLACK = 0.1
_NO_PEAK = Notice(
    "peak-not-marked", "The best efficiency lies between two equal marks, and is a little higher."
)
_NAMES = {"efficiency": "efficiency", "power": "power", "npshr": "NPSH"}


@dataclass(frozen=True, kw_only=True, eq=False)
class PlottedPump:
    label: str
    """The text at its head curve; none for a chart's only pump."""
    captions: tuple[str, ...]
    box: Box
    curves: dict[str, PlottedCurve]
    """By "head", "efficiency", "power" (at the shaft), "input_power" and "npshr"."""
    stage_head: PlottedCurve | None = None
    stages: int | None = None
    least_flow_m3_s: float | None = None

    @property
    def units(self) -> str:
        return ", ".join(
            dict.fromkeys(", ".join(it.units for it in self.curves.values()).split(", "))
        )

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return tuple(dict.fromkeys(notice for it in self.curves.values() for notice in it.warnings))


@dataclass(frozen=True, eq=False)
class _Read:
    kind: str
    course: Course
    curve: PlottedCurve

    @property
    def label(self) -> str:
        return self.course.name

    @property
    def last_flow(self) -> float:
        return float(self.curve.points[-1, 0])


def pumps_of(
    panels: Sequence[Panel], lines: Sequence[Stroke]
) -> tuple[list[PlottedPump], list[Unread]]:
    pumps, unread = [], []
    for main, *others in _stacks(panels):
        family = _Family(main, others)
        pumps += family.pumps(lines)
        unread += family.unread
    return pumps, list(dict.fromkeys(unread))


def per_stage(panels: Sequence[Panel]) -> set[Course]:
    """The curves of head and power that are for one stage, and not for a whole pump."""
    found = set()
    for main, *others in _stacks(panels):
        by_stage = any(_heads(panel) for panel in others)
        for panel in (main, *others):
            for course in panel.courses:
                quantity = course.guess.quantity
                if quantity == "power" or (quantity == "head" and panel is not main):
                    titles = [axis.title for axis in axes_for(panel.chart, course.points, quantity)]
                    if by_stage or any(map(is_per_stage, [*titles, course.tag])):
                        found.add(course)
    return found


def _heads(panel: Panel) -> list[Course]:
    return [it for it in panel.courses if it.guess.quantity == "head" and it.guess.sure]


def _of_one_stage(panel: Panel, others: list[Panel]) -> bool:
    """Whether its heads are a stage's: it says so, or they share it with NPSH below the pumps'."""
    texts = [axis.title for axis in panel.chart.y_axes] + [head.tag for head in _heads(panel)]
    above = [it for it in others if it.chart.top < panel.chart.top and _in_column(it, panel)]
    return any(map(is_per_stage, texts)) or (_has_npsh(panel) and not all(map(_has_npsh, above)))


def _has_npsh(panel: Panel) -> bool:
    return any(axis.measure == "npshr" for axis in panel.chart.y_axes)


def _in_column(one: Panel, other: Panel) -> bool:
    return -gap(one.chart.box.span(0), other.chart.box.span(0)) > 0.7 * other.chart.box.width


def _stacks(panels: Sequence[Panel]) -> list[list[Panel]]:
    """Each chart of heads, with the panels below it, or else above it."""
    with_heads = [panel for panel in panels if _heads(panel)]
    mains = [panel for panel in with_heads if not _of_one_stage(panel, with_heads)] or with_heads
    stacks = {main: [main] for main in mains}
    for panel in panels:
        box = panel.chart.box
        over = [it for it in mains if _in_column(it, panel)]
        if panel not in mains:
            nearest = min(
                over,
                key=lambda it: (it.chart.top > box.top, abs(it.chart.top - box.top)),
                default=panel,
            )
            stacks.setdefault(nearest, []).append(panel)
    return list(stacks.values())


class _Family:
    def __init__(self, main: Panel, others: list[Panel]) -> None:
        self._main, self.unread = main, list[Unread]()
        self._per_stage = per_stage([main, *others])
        self._box = around(panel.chart.extent for panel in (main, *others))
        self._heads = self._read(main, _heads(main))
        last = max((it.points[-1, 0] for it in _heads(main)), default=np.inf)
        self._rest = [
            read
            for panel in (main, *others)
            for read in self._read(
                panel,
                [
                    it
                    for it in panel.courses
                    if it.listed
                    and it not in _heads(main)
                    and not (panel is main and it.points[0, 0] > last)
                ],
            )
        ]
        stage = [read.curve for read in self._rest if read.kind == "head"]
        self._unplaced: set[str] = set()
        self._stage = stage[0] if len(stage) == 1 else None

    def pumps(self, lines: Sequence[Stroke]) -> list[PlottedPump]:
        heads, chart = self._heads, self._main.chart
        if not _heads(self._main) and self._rest:
            self._leave(
                f"A chart of {self._rest[0].kind.replace('_', ' ')} has no head curve with it."
            )
        if not heads:
            return []
        ends = [head.last_flow for head in heads]
        if chart.x_axes[0].log and max(ends) > 2.5 * min(ends):
            self.unread.clear()
            self._leave("A range chart shows the pumps' fields, which are not their curves.")
            return []
        marks = efficiencies(chart, [head.course.points for head in heads], lines)
        stages = (
            stage_counts([it.curve.points for it in heads], self._stage.points)
            if self._stage
            else [None] * len(heads)
        )
        pumps = [self._pump(*each) for each in zip(heads, marks, stages, strict=True)]
        if sum(read.kind == "head" for read in self._rest) > 1:
            pumps = [self._by_impellers(pump) for pump in pumps]
        for kind in sorted(self._unplaced & {read.kind for read in self._rest} & _NAMES.keys()):
            self._leave(f"It is not clear for every pump which curve of {_NAMES[kind]} is its own.")
        return self._named(pumps)

    def _leave(self, reason: str, box: Box | None = None, pump: PlottedPump | None = None) -> None:
        self.unread.append(Unread(box or self._box, by_hand(reason), pump))

    def _read(self, panel: Panel, courses: list[Course]) -> list[_Read]:
        found = []
        of_flow = any(it.measure == "flow" for it in panel.chart.x_axes + panel.chart.y_axes)
        for course in courses:
            quantity = course.guess.quantity
            try:
                if quantity is None or not course.guess.sure:
                    raise InputError("It is not clear what a curve shows.")
                curve = vouched(panel, course, quantity)
            except InputError as error:
                if of_flow or not panel.chart.x_axes[0].unit:
                    self._leave(error.message, panel.chart.extent)
                continue
            curve = replace(curve, per_stage=course in self._per_stage)
            found.append(_Read("input_power" if course.is_input_power else quantity, course, curve))
        return found

    def _named(self, pumps: list[PlottedPump]) -> list[PlottedPump]:
        """A chart's only curve needs no label, nor does the bold one atop a field of speeds."""
        widths = [head.course.line.width for head in self._heads]
        tops = [pump.curves["head"].points[:, 1].max() for pump in pumps]
        top = int(np.argmax(tops))
        envelope = not any(head.course.label for head in self._heads) and all(
            width < 0.8 * widths[top] for at, width in enumerate(widths) if at != top
        )
        wide = box_of(self._heads[top].course.points).width > 0.25 * self._main.chart.box.width
        if envelope and wide and len(pumps) == len(_heads(self._main)):
            return [pumps[top]]
        uses = Counter(pump.label for pump in pumps)
        pumps = [pump if uses[pump.label] == 1 else replace(pump, label="") for pump in pumps]
        for pump, head in zip(pumps, self._heads, strict=True):
            if not pump.label:
                flow, value = pump.curves["head"].points[0]
                start = f"{significant(value)} m at {significant(flow * 3600)} m³/h"
                reason = f"No label is clearly that of the curve from {start}."
                self._leave(reason, box_of(head.course.points), pump)
        return [pump for pump in pumps if pump.label]

    def _by_impellers(self, pump: PlottedPump) -> PlottedPump:
        """With full and reduced impellers, the efficiency that is printed is the full ones'."""
        heads, powers = (
            sorted(
                (it.curve.points for it in self._rest if it.kind == kind),
                key=lambda it: -it[:, 1].max(),
            )
            for kind in ("head", "power")
        )
        curves = dict(pump.curves)
        printed = curves.pop("efficiency", None)
        mix = impeller_mix(pump.label, curves["head"].points, heads) if len(heads) == 2 else None
        if printed and mix and not mix[1]:
            curves["efficiency"] = printed
        elif printed and mix and len(powers) == 2:
            points = mixed_efficiency(printed.points[:, 0], mix, heads, powers)
            curves["efficiency"] = replace(printed, points=points, shared=False)
        else:
            self._unplaced.add("efficiency")
        if "efficiency" in curves:
            self._unplaced.discard("power")
        return replace(pump, curves=curves, stages=sum(mix) if mix else None)

    def _pump(self, head: _Read, marks: Floats, stages: int | None) -> PlottedPump:
        x_axis, firm_from = self._main.chart.x_axes[0], head.course.line.firm_from
        flow_unit = Kind.FLOW.find_unit(x_axis.unit or "")
        own = {kind: self._own(head, kind) for kind in (*_NAMES, "input_power")}
        # Three marks check each other by their order. One that is text needs no check.
        recognised = any(notice.code == "read-by-ocr" for notice in head.curve.warnings)
        if len(marks) == 2 or (len(marks) == 1 and recognised):
            self._leave("A curve has too few efficiency marks to make sure of them.")
        elif len(marks) and flow_unit and not own["efficiency"]:
            points = np.column_stack(
                [x_axis.values(marks[:, 0]) * flow_unit.factor, marks[:, 2] / 100]
            )
            own["efficiency"] = [
                PlottedCurve(
                    points, marks[:, :2], "efficiency %", (_NO_PEAK,) * (0 in np.diff(marks[:, 2]))
                )
            ]
        self._unplaced |= {kind for kind, curves in own.items() if not curves}
        self._check_powers(head, own)
        self._unplaced |= {kind for kind, curves in own.items() if len(curves) > 1}
        return PlottedPump(
            label=head.label,
            captions=captions(self._main),
            box=self._box,
            curves={"head": head.curve} | {kind: it[0] for kind, it in own.items() if len(it) == 1},
            stage_head=self._stage,
            stages=stages,
            least_flow_m3_s=float(x_axis.values(firm_from)) * flow_unit.factor
            if firm_from and flow_unit
            else None,
        )

    def _own(self, head: _Read, kind: str) -> list[PlottedCurve]:
        """The curves of a kind that may be this pump's: by label, colour, or where they end."""
        offered = [read for read in self._rest if read.kind == kind]
        if len(self._heads) == 1:
            return [read.curve for read in offered]
        if named := [read.curve for read in offered if self._bearers(read.label) == [head]]:
            return named
        several = len(offered) > 1
        offered = [read for read in offered if not self._bearers(read.label)]
        ends = [other.last_flow for other in self._heads]
        if (
            offered
            and not several
            and max(ends) < 1.08 * min(head.last_flow, np.percentile(ends, 20))
        ):
            curve = offered[0].curve
            return [replace(curve, shared=True)] * (curve.per_stage or "power" not in kind)
        colour = head.course.line.colour
        if sum(other.course.line.colour == colour for other in self._heads) == 1:
            return [read.curve for read in offered if read.course.line.colour == colour]
        # Each must end with one head curve, or their ends say nothing.
        ending = [[end for end in ends if abs(it.last_flow / end - 1) < 0.025] for it in offered]
        if any(len(found) != 1 for found in ending):
            return []
        pairs = zip(offered, ending, strict=True)
        return [
            it.curve for it, (end,) in pairs if end == head.last_flow and not it.curve.per_stage
        ]

    def _bearers(self, label: str) -> list[_Read]:
        """The head curves with a label's figures, or else with these among others."""
        own = _figures(label)
        same = [head for head in self._heads if _figures(head.label) == own]
        return (same or [head for head in self._heads if own in _figures(head.label)]) * bool(
            own.strip()
        )

    def _check_powers(self, head: _Read, own: dict[str, list[PlottedCurve]]) -> None:
        """ρgQH/η tells the pump's efficiency and power from those of pump and motor together."""

        def misfit(efficiency: PlottedCurve, power: PlottedCurve) -> float:
            lifted = self._stage if power.per_stage else head.curve
            if lifted is None and head.label.isdigit():
                lifted = replace(head.curve, points=head.curve.points / [1, int(head.label) or 1])
            return (
                abs(needed_share(lifted.points, efficiency.points, power.points) - 1)
                if lifted
                else np.nan
            )

        pairs = [
            (misfit(one, other), one, other) for one in own["efficiency"] for other in own["power"]
        ]
        if pairs := [pair for pair in pairs if not np.isnan(pair[0])]:
            agreeing = [pair for pair in pairs if pair[0] < _POWER_SLACK]
            if not agreeing:
                off = f"{min(pair[0] for pair in pairs):.0%}".replace("%", " %")
                whose = f" of '{head.label}'" if head.label and not pairs[0][2].shared else ""
                self._leave(f"The power{whose} is {off} off what its head and efficiency give.")
            # Of two pairs that agree, the lower power is the shaft's.
            best = sorted(
                agreeing, key=lambda it: (round(np.log(it[2].points[:, 1].max()), 2), it[0])
            )[:1]
            own["efficiency"], own["power"] = [it[1] for it in best], [it[2] for it in best]
        elif any(read.kind == "input_power" for read in self._rest):
            inputs = own["input_power"]
            kept = [
                it
                for it in own["efficiency"]
                if inputs and all(misfit(it, p) > _POWER_SLACK for p in inputs)
            ]
            if own["efficiency"] and not kept:
                self._leave(
                    "The efficiency may be that of pump and motor together, as the power is P1."
                )
            own["efficiency"] = kept


def _figures(label: str) -> str:
    return " {} ".format(" ".join(re.findall(r"\d+", label)))

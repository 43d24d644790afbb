"""The charts of a PDF page: which scales belong together, and which curves lie in each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from dutypoint.digitise.axes import Axis
from dutypoint.digitise.geometry import Box, gap, lengths, longest_inside
from dutypoint.digitise.vector.drawing import Drawing, Stroke
from dutypoint.digitise.vector.lines import find_lines
from dutypoint.digitise.vector.rules import find_rules
from dutypoint.digitise.vector.scales import Scale, find_scales
from dutypoint.digitise.vector.titles import Measure, Title, read_titles
from dutypoint.digitise.vector.words import read_words
from dutypoint.records import Floats
from dutypoint.results import HIDDEN, Notice
from dutypoint.units import Kind

MAX_CURVES = 200
_SHORTEST_SHARE = 0.1
"""Of a chart's width; shorter lines are arrows, leaders and the samples in a legend."""


@dataclass(frozen=True, kw_only=True)
class FoundAxis(Axis):
    """An axis read from its printed labels."""

    title: str
    measure: Measure | None
    warnings: tuple[Notice, ...]
    colour: str = field(default="", metadata=HIDDEN)


@dataclass(frozen=True, kw_only=True)
class FoundChart:
    number: int
    left: float
    top: float
    right: float
    bottom: float
    x_axes: tuple[FoundAxis, ...]
    """The one to prefer comes first."""
    y_axes: tuple[FoundAxis, ...]

    @property
    def box(self) -> Box:
        return Box(self.left, self.top, self.right, self.bottom)


@dataclass(frozen=True, eq=False)
class Line:
    """A curve as the page draws it."""

    points: Floats
    colour: str
    chart: FoundChart | None


def read_charts(drawing: Drawing) -> tuple[list[FoundChart], list[Line]]:
    """The charts and their curves, from the top down; with no chart, every line that may be one."""
    words, strokes = read_words(drawing.letters), find_lines(drawing)
    scales = find_scales(words, find_rules(drawing.strokes))
    scales = [scale for scale in scales if scale.on_ticks or not _outranked(scale, scales)]
    titles = read_titles(scales, words)
    charts: list[FoundChart] = []
    lines: list[Line] = []
    for box, across, up in sorted(_frames(scales), key=lambda f: (f[0].top // 40, f[0].left)):
        inside = _curves_in(box, strokes)
        if inside or (across[0].on_ticks and up[0].on_ticks and titles[across[0]].unit):
            chart = _chart(len(charts) + 1, box, across, up, titles)
            charts.append(chart)
            lines += [Line(stroke.points, stroke.colour, chart) for stroke in inside]
    if not charts:
        page = Box(0, 0, 1650, 4000)
        lines = [Line(stroke.points, stroke.colour, None) for stroke in _curves_in(page, strokes)]
    return charts, lines


def _outranked(scale: Scale, scales: Sequence[Scale]) -> bool:
    """Numbers with no ticks of their own, such as curves' labels, where a true axis runs too."""
    return any(
        other.on_ticks
        and other.direction == scale.direction
        and gap(other.reach, scale.axis.span) < 0
        for other in scales
    )


def _same(first: tuple[float, float], second: tuple[float, float], share: float) -> bool:
    return -gap(first, second) > share * max(first[1] - first[0], second[1] - second[0])


def _frames(scales: list[Scale]) -> Iterator[tuple[Box, list[Scale], list[Scale]]]:
    """Each plot's box, with its x scales (nearest first) and its y scales (leftmost first)."""
    x_scales = [scale for scale in scales if scale.direction == 0]
    frames: list[tuple[Scale, list[Scale]]] = []
    y_scales = [scale for scale in scales if scale.direction == 1 and _rises(scale)]
    for up in sorted(y_scales, key=lambda scale: scale.line):
        beside = [x for x in x_scales if _aside(x, up) < 0.3 * (x.reach[1] - x.reach[0])]
        if not beside:
            continue
        across = min(beside, key=lambda x: 3 * _aside(x, up) + _apart(x, up))
        for other, members in frames:
            if _same(other.reach, across.reach, 0.8) and _same(members[0].reach, up.reach, 0.3):
                members.append(up)
                break
        else:
            frames.append((across, [up]))
    for across, members in frames:
        top, bottom = min(y.reach[0] for y in members), max(y.reach[1] for y in members)
        near = _apart(across, members[0]) + 9 * across.size
        others = [
            x
            for x in x_scales
            if x is not across
            and _same(x.reach, across.reach, 0.8)
            and _apart(x, members[0]) < near
            and not any(x is own for own, _ in frames)
        ]
        yield Box(across.reach[0], top, across.reach[1], bottom), [across, *others], members


def _rises(scale: Scale) -> bool:
    """A column of numbers that grows downwards without ticks is a table or a list."""
    low, high = scale.axis.values(scale.axis.span)
    return bool(low > high) or scale.on_ticks


def _aside(across: Scale, up: Scale) -> float:
    """How far a y scale stands from the end of an x scale on the side that its labels face."""
    facing = up.box.middle(0) - up.line
    ends = across.reach if abs(facing) < 1 else [across.reach[facing > 0]]
    return min(abs(up.line - end) for end in ends)


def _apart(across: Scale, up: Scale) -> float:
    """How far an x scale lies above or below a y scale; one below is preferred."""
    above = across.line < sum(up.reach) / 2
    faces_away = above and across.box.middle(1) > across.line
    distance = max(gap((across.line, across.line), up.reach), 0)
    return distance + across.size * above + 4 * across.size * faces_away


def _curves_in(box: Box, strokes: list[Stroke]) -> list[Stroke]:
    kept: list[Stroke] = []
    for stroke in sorted(strokes, key=lambda stroke: -len(stroke.points)):
        points = longest_inside(stroke.points, box, 1.0)
        if len(points) < max(2, len(stroke.points) / 3) or len(kept) > MAX_CURVES:
            continue
        level = np.ptp(points[:, 1]) < 0.2
        on_frame = level and min(abs(points[0, 1] - edge) for edge in box.span(1)) < 12
        too_short = lengths(points)[-1] < _SHORTEST_SHARE * box.width * (2.5 if level else 1)
        if not (on_frame or too_short or any(_repeats(points, other.points) for other in kept)):
            kept.append(replace(stroke, points=points))
    return sorted(kept, key=lambda s: (round(s.points[0, 1] / 8), s.points[:, 1].min()))


def _repeats(points: Floats, other: Floats) -> bool:
    if points[0, 0] < other[0, 0] - 1 or points[-1, 0] > other[-1, 0] + 1:
        return False
    return bool(np.abs(np.interp(points[:, 0], *other.T) - points[:, 1]).max() < 0.3)


def _chart(
    number: int, box: Box, across: list[Scale], up: list[Scale], titles: dict[Scale, Title]
) -> FoundChart:
    x_axes = [_axis(scale, titles[scale]) for scale in across]
    y_axes = [_axis(scale, titles[scale]) for scale in up]
    x_axes.sort(key=lambda axis: (axis.unit is None, bool(axis.warnings), axis.unit == "gpm"))
    return FoundChart(
        number=number,
        **box._asdict(),
        x_axes=tuple(_compared(axis, x_axes) for axis in x_axes),
        y_axes=tuple(_compared(axis, y_axes) for axis in y_axes),
    )


def _axis(scale: Scale, title: Title) -> FoundAxis:
    name = f"The {'xy'[scale.direction]} axis" + (f" '{title.text}'" if title.text else "")
    warnings = []
    if not scale.on_ticks:
        message = f"{name} has no ticks at its labels, so it was set by the labels' own places."
        warnings.append(Notice("axis-from-labels", message))
    if scale.ambiguous:
        label = max(scale.labels, key=lambda word: len(word.text)).text
        message = (
            f"{name} has labels like {label}, read as thousands. If they are decimals, mark the "
            "axis yourself."
        )
        warnings.append(Notice("ambiguous-labels", message))
    if title.measure == "power" and re.search(r"\bP ?1\b|input", title.text, re.IGNORECASE):
        message = (
            f"{name} shows the motor's input, and a catalogue holds shaft power. An efficiency "
            "on this page may include the motor's too."
        )
        warnings.append(Notice("input-power", message))
    return FoundAxis(
        marks=scale.axis.marks,
        log=scale.axis.log,
        unit=title.unit,
        title=title.text,
        measure=title.measure,
        warnings=tuple(warnings),
        colour=scale.labels[0].colour,
    )


def _compared(axis: FoundAxis, others: list[FoundAxis]) -> FoundAxis:
    """The axis, with a warning if a second scale of its quantity gives other values."""
    kind = {"flow": Kind.FLOW, "head": Kind.HEAD}.get(axis.measure or "")
    own = kind.find_unit(axis.unit or "") if kind else None
    for other in others:
        theirs = kind.find_unit(other.unit or "") if kind else None
        alike = other.measure == axis.measure and gap(axis.span, other.span) < 0
        if not (own and theirs and alike):
            continue
        here, there = axis.values(axis.span) * own.factor, other.values(axis.span) * theirs.factor
        if np.abs(here - there).max() > 0.02 * np.abs(here).max():
            message = (
                f"The scales '{axis.title}' and '{other.title}' give different values for the "
                "same place. Check which one the curve is read on, and its unit."
            )
            return replace(axis, warnings=(*axis.warnings, Notice("axes-disagree", message)))
    return axis

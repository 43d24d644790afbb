"""The charts of a page: which scales belong together, and the plot that they frame."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from dutypoint.digitise.geometry import Box, around, gap
from dutypoint.digitise.vector.scales import Scale, find_scales
from dutypoint.digitise.vector.titles import Title, read_titles
from dutypoint.digitise.vector.twins import FoundAxis, agree, checked
from dutypoint.digitise.vector.wording import name_in
from dutypoint.digitise.vector.words import Word, number
from dutypoint.records import Floats
from dutypoint.results import HIDDEN, Notice

_STACKED = 4.5
"""Font heights from a plot, or from its last flow scale, to one more."""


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
    extent: Box = field(metadata=HIDDEN)
    """With its scales and their titles."""
    words: tuple[Word, ...] = field(metadata=HIDDEN, repr=False, compare=False)
    """Those in and around it that are no part of a scale."""
    size: float = field(metadata=HIDDEN)
    """The height of its labels' font."""

    @property
    def box(self) -> Box:
        return Box(self.left, self.top, self.right, self.bottom)


@dataclass(eq=False)
class _Frame:
    reach: tuple[float, float]
    up: list[Scale]
    across: list[Scale] = field(default_factory=list)

    @property
    def box(self) -> Box:
        top, bottom = min(y.reach[0] for y in self.up), max(y.reach[1] for y in self.up)
        return Box(self.reach[0], top, self.reach[1], bottom)

    @property
    def stack(self) -> tuple[float, float]:
        """From where to where it reaches down the page, with its x scales."""
        return around([self.box, *(scale.box for scale in self.across)]).span(1)


def find_charts(words: Sequence[Word], rules: tuple[Floats, Floats]) -> list[FoundChart]:
    """Every pair of scales that frames a plot, from the top down."""
    scales = find_scales(words, rules)
    scales = [scale for scale in scales if scale.on_ticks or not _in_a_plot(scale, scales)]
    if len({scale.direction for scale in scales}) < 2:
        return []
    titles = read_titles(scales, words)
    # A scale needs a title or a third label, and inside a plot it needs both.
    scales = [
        scale
        for scale in scales
        if bool(titles[scale].measure) + (len(scale.labels) > 2) > _in_a_plot(scale, scales)
    ]
    # Beside true axes, bare numbers in a row are a heading or a list.
    sure = {scale.direction for scale in scales if scale.on_ticks and titles[scale].unit}
    scales = [
        it
        for it in scales
        if it.on_ticks or (titles[it].measure and len(it.labels) > 3) or it.direction not in sure
    ]
    frames = sorted(_frames(scales), key=lambda frame: (frame.box.top // 40, frame.box.left))
    _share_out([scale for scale in scales if scale.direction == 0], frames)
    used = [scale for frame in frames for scale in frame.across + frame.up]
    labels = {label for scale in used for label in scale.labels}
    titled = [phrase.box for scale in used for phrase in titles[scale].phrases]
    free = [
        word
        for word in words
        if word not in labels and not any(box.has_middle_of(word.box) for box in titled)
    ]
    charts = (_chart(frame, frames, titles, free) for frame in frames)
    return [chart for chart in charts if chart.x_axes]


def _in_a_plot(scale: Scale, scales: Sequence[Scale]) -> bool:
    """Numbers in a row or column between true axes, such as curves' labels."""
    ticked = [other for other in scales if other.on_ticks and other is not scale]
    return any(
        _aside(x, y) < 3 * x.size
        and _apart(x, y) < 3 * x.size
        and Box(x.reach[0], y.reach[0], x.reach[1], y.reach[1])
        .grown(-y.size / 2)
        .has_middle_of(scale.box)
        for x in ticked
        if x.direction == 0
        for y in ticked
        if y.direction == 1
    )


def _same(first: tuple[float, float], second: tuple[float, float]) -> bool:
    return -gap(first, second) > 0.8 * max(first[1] - first[0], second[1] - second[0])


def _frames(scales: list[Scale]) -> list[_Frame]:
    """The y scales of each plot, the longest first, with the reach of the x scale beside them."""
    frames: list[_Frame] = []
    x_scales = [scale for scale in scales if scale.direction == 0]
    placed = []
    for up in (scale for scale in scales if scale.direction == 1 and _rises(scale)):
        across = min(x_scales, key=lambda x: 3 * _aside(x, up) + _apart(x, up), default=None)
        if across:
            # Only a scale at the plot's edge makes a frame; others may join one.
            placed.append(
                (_aside(across, up) > _STACKED * up.size, up.reach[0] - up.reach[1], up, across)
            )
    for away, length, up, across in sorted(placed, key=lambda each: each[:2]):
        beside = _aside(across, up) < 0.3 * (across.reach[1] - across.reach[0])
        for frame in frames:
            level = gap(frame.box.span(1), up.reach) < 0.5 * length
            inset = frame.box.grown(-up.size).has_middle_of(up.box)
            if inset or (beside and level and _same(frame.reach, across.reach)):
                frame.up.append(up)
                break
        else:
            frames += [] if away else [_Frame(across.reach, [up])]
    return frames


def _share_out(x_scales: list[Scale], frames: list[_Frame]) -> None:
    """Each x scale goes to the plot that it is stacked on, the nearest first."""
    pairs = [(x, frame) for x in x_scales for frame in frames if _same(x.reach, frame.reach)]

    def distance(pair: tuple[Scale, _Frame]) -> float:
        x, frame = pair
        faces_away = x.line < frame.box.middle(1) and x.box.middle(1) > x.line
        return max(gap((x.line, x.line), frame.stack), 0) / x.size + 0.5 * faces_away

    while pairs and distance(nearest := min(pairs, key=distance)) < _STACKED:
        nearest[1].across.append(nearest[0])
        pairs = [pair for pair in pairs if pair[0] is not nearest[0]]


def _rises(scale: Scale) -> bool:
    """A column of numbers that grows downwards without ticks is a table or a list."""
    low, high = scale.axis.values(scale.axis.span)
    return bool(low > high) or scale.on_ticks


def _aside(across: Scale, up: Scale) -> float:
    """How far a y scale stands from an x scale's zero, or from the end that its labels face."""
    facing = up.box.middle(0) - up.line
    places = list(across.reach) if abs(facing) < 1 else [across.reach[int(facing > 0)]]
    values = [mark.value for mark in across.axis.marks]
    if min(values) < 0 < max(values):
        places.append(float(across.axis.pixels(0.0)))
    return min(abs(up.line - place) for place in places)


def _apart(across: Scale, up: Scale) -> float:
    return max(gap((across.line, across.line), up.reach), 0)


def _chart(
    frame: _Frame, frames: list[_Frame], titles: dict[Scale, Title], words: list[Word]
) -> FoundChart:
    scales = frame.across + frame.up
    texts = [phrase.box for scale in scales for phrase in titles[scale].phrases]
    extent = around([frame.box, *(scale.box for scale in scales), *texts])
    size = max(frame.up, key=lambda scale: len(scale.labels)).size
    x_axes = checked(_x_axes(frame, frames, titles, words))
    x_axes.sort(
        key=lambda axis: (axis.measure != "flow", len(axis.warnings), "gpm" in str(axis.unit))
    )
    up = sorted(frame.up, key=lambda scale: scale.line)
    return FoundChart(
        number=frames.index(frame) + 1,
        **frame.box._asdict(),
        x_axes=tuple(x_axes),
        y_axes=tuple(checked([_axis(scale, titles[scale]) for scale in up])),
        extent=extent,
        words=tuple(word for word in words if extent.grown(8 * size).has_middle_of(word.box)),
        size=size,
    )


def _x_axes(
    frame: _Frame, frames: list[_Frame], titles: dict[Scale, Title], words: list[Word]
) -> list[FoundAxis]:
    """Its own. Stacked plots may print their labels, or only their title, once for all."""
    others = [it for it in frames if it is not frame and it.across and _same(it.reach, frame.reach)]
    others.sort(key=lambda other: gap(other.stack, frame.stack))
    theirs = [[_axis(scale, titles[scale]) for scale in other.across] for other in others]
    if frame.across or not others:
        titled = [axis for axes in theirs for axis in axes if axis.unit]
        return [_titled_like(_axis(scale, titles[scale]), titled) for scale in frame.across]
    if not _shares_flow(frame, frames, words):
        return []
    gaps = [gap(other.stack, frame.stack) for other in others]
    if len(others) > 1 and gaps[1] < 1.5 * gaps[0] and not agree(theirs[0][0], theirs[1][0]):
        message = "The plot has no x scale of its own, and those above and below it differ."
        doubt = Notice("axes-disagree", f"{message} Mark the x axis yourself.")
        return [replace(axis, warnings=(*axis.warnings, doubt)) for axis in theirs[0]]
    return theirs[0]


def _shares_flow(frame: _Frame, frames: list[_Frame], words: list[Word]) -> bool:
    """Whether a plot lies close to another, and has no row of figures that was missed."""
    box, size = frame.box, frame.up[0].size
    under = Box(box.left + size, box.bottom, box.right, box.bottom + 2 * size)
    figures = sum(under.has_middle_of(it.box) and number(it.text) is not None for it in words)
    column = (it for it in frames if it is not frame and _same(it.reach, frame.reach))
    return figures < 3 and any(gap(it.stack, frame.stack) < 2 * _STACKED * size for it in column)


def _titled_like(axis: FoundAxis, others: list[FoundAxis]) -> FoundAxis:
    for other in [] if axis.unit else others:
        if np.allclose(
            other.pixels([mark.value for mark in axis.marks]), [m.pixel for m in axis.marks], atol=2
        ):
            return replace(axis, unit=other.unit, measure=other.measure, title=other.title)
    return axis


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
    if title.measure == "power" and name_in(title.text) == "input power":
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
        mirrored=scale.mirrored,
    )

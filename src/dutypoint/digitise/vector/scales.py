"""Finds scales: rows and columns of numbers that are spaced as their values are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from dutypoint.digitise.axes import Axis, Mark, fitting_axis
from dutypoint.digitise.geometry import Box, around
from dutypoint.digitise.vector.words import Word, number
from dutypoint.records import Floats, Indices

_MAX_LABELS = 1500
_MAX_SCALES = 100
_MAX_IN_LINE = 120
_LABEL_SLACK = 0.45
"""How far, in font heights, a label may sit from its value."""


@dataclass(frozen=True, eq=False)
class Scale:
    direction: int
    """0 for an x axis, 1 for a y axis."""
    axis: Axis
    labels: tuple[Word, ...]
    on_ticks: bool
    """Calibrated by the ticks or grid lines at its labels, and not by the labels' own places."""
    ambiguous: bool
    """Its labels read as thousands or as decimals alike."""
    line: float
    """Where its axis line lies, and from where to where that runs."""
    reach: tuple[float, float]
    mirrored: bool = False
    """Its labels rise both ways from zero."""

    @cached_property
    def box(self) -> Box:
        return around(label.box for label in self.labels)

    @property
    def size(self) -> float:
        return self.labels[0].size


def find_scales(words: Sequence[Word], rules: tuple[Floats, Floats]) -> list[Scale]:
    """Every scale on the page. A label belongs to one in each direction at most."""
    labels = [word for word in words if number(word.text) is not None and abs(word.slant) < 0.08]
    scales = []
    for direction in (0, 1):
        lines = list(_lines(labels[:_MAX_LABELS], direction))
        found = [run for line in lines for run in _runs(line, direction)]
        found += [list(pair) for line in lines if len(line) < 8 for pair in pairwise(line)]
        used: set[Word] = set()
        for run in sorted(found, key=len, reverse=True):
            if used.isdisjoint(run) and (scale := _scale(run, direction, rules)):
                used.update(run)
                scales.append(scale)
    return sorted(scales, key=lambda scale: (not scale.on_ticks, -len(scale.labels)))[:_MAX_SCALES]


def _lines(labels: list[Word], direction: int) -> Iterator[list[Word]]:
    """Labels in a row or column, whether they are aligned by either edge or by the middle."""
    seen = set()
    edges = np.array([label.box.span(1 - direction) for label in labels]).reshape(-1, 2)
    for share, slack in product((0.0, 0.5, 1.0), (0.1, 0.35)):
        places = edges @ [1 - share, share]
        order = np.argsort(places)
        sizes = np.array([labels[index].size for index in order])
        for group in np.split(
            order, np.flatnonzero(np.diff(places[order]) > slack * sizes[1:]) + 1
        ):
            if 2 <= len(group) <= _MAX_IN_LINE and frozenset(group) not in seen:
                seen.add(frozenset(group))
                line = [labels[index] for index in group]
                yield sorted(line, key=lambda label: label.box.middle(direction))


def _readings(labels: Sequence[Word], direction: int) -> list[Floats]:
    """Their values: with "1.500" as thousands, as decimals, and mirrored about a zero."""
    thousands = np.array([number(label.text) for label in labels], dtype=np.float64)
    decimals = np.array([number(label.text, "decimals") or 0 for label in labels], dtype=np.float64)
    readings = [thousands] if (thousands == decimals).all() else [thousands, decimals]
    for zero in np.flatnonzero(thousands[2:-2] == 0)[:3] + 2:
        if thousands[zero - 1] == thousands[zero + 1] > 0:
            below = (np.arange(len(labels)) < zero) != bool(direction)
            readings.append(np.where(below, -thousands, thousands))
    return readings


def _runs(line: list[Word], direction: int) -> Iterator[list[Word]]:
    """Stretches of a line that fit one scale each; stacked charts share a column of labels."""
    while len(line) >= 3:
        readings = _readings(line, direction)
        readings += [np.log(np.where(values > 0, values, np.nan)) for values in readings[:2]]
        best = max((_fitting(line, direction, values) for values in readings), key=len)
        if len(best) < 3:
            return
        yield [line[index] for index in best]
        line = [label for index, label in enumerate(line) if index not in best]


def _fitting(line: list[Word], direction: int, values: Floats) -> Indices:
    """The most labels that lie where the two at their ends put them, with few strays among them."""
    places, sizes = np.array([(label.box.middle(direction), label.size) for label in line]).T
    first, last = (ends[:, None] for ends in np.triu_indices(len(line), 2))
    between = (np.arange(len(line)) >= first) & (np.arange(len(line)) <= last)
    length = places[last] - places[first]
    with np.errstate(all="ignore"):
        share = (values - values[first]) / (values[last] - values[first])
        misses = np.abs(places[first] + share * length - places)
    slack = np.minimum(_LABEL_SLACK * sizes[first], length / (last - first) / 5)
    fits = between & (misses < slack) & (np.abs(sizes / sizes[first] - 1) < 0.3)
    counts = fits.sum(axis=1)
    merit = (
        counts - 0.4 * (between & ~fits).sum(axis=1) - np.where(fits, misses, 0).max(axis=1) / 100
    )
    merit[(counts < 3) | (counts < 0.55 * between.sum(axis=1))] = 0
    for pair in np.argsort(-merit)[: min(int((merit > 0).sum()), 20)]:
        chosen = np.flatnonzero(fits[pair])
        chosen = chosen[np.append(True, np.diff(values[chosen]) != 0)]
        steps = np.diff(places[chosen])
        if len(chosen) > 2 and steps.max() < 4.5 * np.median(steps):
            return np.asarray(chosen)
    return np.array([], dtype=np.int64)


def _scale(labels: list[Word], direction: int, rules: tuple[Floats, Floats]) -> Scale | None:
    places = [label.box.middle(direction) for label in labels]
    box, size = around(label.box for label in labels), labels[0].size
    ticks_at = {
        side: _ticks(box.span(1 - direction), side, size, rules[direction]) for side in (-1, 1)
    }
    near = (np.abs(ticks - places[0]) < 0.6 * size for ticks, _ in ticks_at.values())
    if len(labels) == 2 and not any(map(np.any, near)):
        return None
    fitted = (
        fitting_axis(list(map(Mark, places, values.tolist())), _LABEL_SLACK * size)
        for values in _readings(labels, direction)
    )
    axes = [axis for axis in fitted if axis]
    if not axes:
        return None
    sides = []
    for side, (ticks, distance) in ticks_at.items():
        ticked = _on_ticks(axes[0], size, ticks)
        if ticked and (len(labels) > 2 or _is_linear(ticked, size, ticks)):
            sides.append((len(ticked.marks), -distance, side, ticked))
    if not sides and (
        len(labels) == 2 or _in_cells(places, box.middle(1 - direction), rules[direction])
    ):
        return None
    *_, side, axis = max(sides, default=(0, 0, 0, axes[0]))
    line, reach = _axis_line(axis, box.span(1 - direction), side, size, rules[1 - direction])
    return Scale(
        direction=direction,
        axis=axis,
        labels=tuple(labels),
        on_ticks=bool(sides),
        ambiguous=len(axes) > 1,
        line=line,
        reach=reach,
        mirrored=min(mark.value for mark in axis.marks) < 0 <= min(_readings(labels, direction)[0]),
    )


def _in_cells(places: list[float], middle: float, rules: Floats) -> bool:
    """Whether rules part the numbers from each other, as in a table."""
    crossing = np.sort(rules[(rules[:, 1] < middle) & (rules[:, 2] > middle), 0])
    return bool(np.mean(np.diff(np.searchsorted(crossing, places)) > 0) > 0.6)


def _ticks(
    span: tuple[float, float], side: int, size: float, rules: Floats
) -> tuple[Floats, float]:
    """The places of the ticks and grid lines that end on one side of the labels, and how near."""
    # Numbers written inside a plot have lines through them, and none that ends beside them.
    gaps = rules[:, 1] - span[1] if side > 0 else span[0] - rules[:, 2]
    # An outlined figure is made of rules too.
    near = (gaps < 2.5 * size) & (gaps > -0.6 * size) & (gaps + rules[:, 2] - rules[:, 1] > 3)
    return rules[near, 0], float(gaps[near].min(initial=3 * size))


def _is_linear(axis: Axis, size: float, ticks: Floats) -> bool:
    """Two labels fit any scale. A zero, or even ticks between them, shows that it is linear."""
    low, high = axis.span
    steps = np.diff(np.sort(ticks[(ticks > low - 1) & (ticks < high + 1)]))
    steps = steps[steps > 2]
    even = len(steps) > 1 and np.ptp(steps) < 0.08 * steps.mean() + 1
    return high - low > 2 * size and (even or any(not m.value for m in axis.marks))


def _on_ticks(axis: Axis, size: float, places: Floats) -> Axis | None:
    """The scale of the ticks at the labels."""
    if not len(places):
        return None
    offsets = np.array([places[np.abs(places - m.pixel).argmin()] - m.pixel for m in axis.marks])
    close = (np.abs(offsets) < 0.6 * size) & (np.abs(offsets - np.median(offsets)) < 0.4 * size)
    marks = [
        Mark(round(mark.pixel + float(offset), 3), mark.value)
        for mark, offset, near in zip(axis.marks, offsets, close, strict=True)
        if near
    ]
    fewest = max(min(3, len(axis.marks)), 0.6 * len(axis.marks))
    while len(marks) >= fewest and (ticked := fitting_axis(marks, size)):
        if ticked.misfit < max(1.0, 0.002 * (ticked.span[1] - ticked.span[0])):
            return ticked
        errors = ticked.pixels([mark.value for mark in marks]) - [mark.pixel for mark in marks]
        del marks[int(np.abs(errors).argmax())]
    return None


def _axis_line(
    axis: Axis, span: tuple[float, float], side: int, size: float, rules: Floats
) -> tuple[float, tuple[float, float]]:
    """The nearest line along the labels, on their ticks' side; else the labels and a step more."""
    (first, last), (low, high) = axis.span, span
    distances = np.maximum(rules[:, 0] - high, low - rules[:, 0])
    beside = (rules[:, 1] < first + size) & (rules[:, 2] > last - size)
    beside &= (
        (distances < 2.5 * size)
        & (distances > -0.3 * size)
        & (side * (rules[:, 0] - sum(span) / 2) >= 0)
    )
    if beside.any():
        position, start, end = rules[beside][distances[beside].argmin()].tolist()
        return position, (start, end)
    step = (last - first) / (len(axis.marks) - 1)
    return sum(span) / 2, (first - step, last + step)

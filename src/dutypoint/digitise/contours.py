"""Efficiencies that are written along the head curves, or drawn across them as contours."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from dutypoint.digitise.geometry import box_of, densified
from dutypoint.digitise.vector.charts import FoundChart
from dutypoint.digitise.vector.drawing import Stroke
from dutypoint.digitise.vector.tags import distance_to
from dutypoint.digitise.vector.wording import name_in
from dutypoint.digitise.vector.words import Word
from dutypoint.records import Floats

_MARK = re.compile(r"(?:η ?=?)?(\d\d(?:[.,]\d\d?)?)(%?)")


def efficiency_marks(chart: FoundChart, curves: int) -> list[Word]:
    """The figures in a plot that are percentages, or too many to be the curves' names."""
    inside = [word for word in chart.words if chart.box.has_middle_of(word.box)]
    marks = [word for word in inside if _MARK.fullmatch(word.text)]
    signs = [word for word in inside if word.text == "%"]
    in_percent = [
        word
        for word in marks
        if word.text[-1] == "%"
        or any(word.box.grown(word.size).has_middle_of(it.box) for it in signs)
    ]
    many = len(marks) > 2 and (_says_efficiency(chart) or len(marks) > 1.5 * curves)
    return (
        marks if many and not any(it.measure == "efficiency" for it in chart.y_axes) else in_percent
    )


def _says_efficiency(chart: FoundChart) -> bool:
    near = (word.text for word in chart.words if chart.extent.has_middle_of(word.box))
    return any("%" in text or name_in(text) == "efficiency" for text in near)


def crossings(line: Floats, curve: Floats) -> Floats:
    """Where a dense line crosses a curve that runs from left to right, or ends on it."""
    above = line[:, 1] - np.interp(line[:, 0], curve[:, 0], curve[:, 1], left=np.nan, right=np.nan)
    met = np.append(above[1:] * above[:-1] <= 0, False)
    met[[0, -1]] |= np.abs(above[[0, -1]]) < 2
    found = line[met]
    return np.asarray(found[np.hypot(*np.diff(found, axis=0, prepend=-99).T) > 6])


def without_contours(falling: Sequence[Stroke]) -> list[Stroke]:
    """The head curves: the boldest and longest of the falling lines, and all that cross none."""
    heads: list[Stroke] = []
    for line in sorted(falling, key=lambda it: (-it.width, -np.ptp(it.points[:, 0]))):
        if not any(len(crossings(line.points, head.points)) for head in heads):
            heads.append(line)
    return heads


def efficiencies(
    chart: FoundChart, heads: Sequence[Floats], lines: Sequence[Stroke]
) -> list[Floats]:
    """For each head curve, rows of x, y and per cent. Unless they rise to one peak, none."""
    marks = efficiency_marks(chart, len(heads)) if _says_efficiency(chart) else []
    dense = [
        densified(it.points) for it in lines if marks and chart.box.has_middle_of(box_of(it.points))
    ]
    met = [
        (line, [crossings(line, head) for head in heads])
        for line in dense
        if not _runs_along(line, heads)
    ]
    met = [(line, spots) for line, spots in met if any(map(len, spots))]
    values: dict[int, set[float]] = defaultdict(set)
    rows: list[list[list[float]]] = [[] for _ in heads]
    for mark in marks:
        value = float(re.sub(_MARK, r"\1", mark.text).replace(",", "."))
        if (at := _clearly_nearest(mark, [line for line, _ in met])) is not None:
            values[at].add(value)
        elif (at := _clearly_nearest(mark, heads)) is not None and not _has_contours(met):
            x = mark.box.middle(0)
            rows[at].append([x, float(np.interp(x, *heads[at].T)), value])
    for at, (value, *others) in values.items():
        line, spots = met[at]
        for found, points in zip(rows, [] if others else spots, strict=False):
            marker = len(points) and np.ptp(line, axis=0).max() < chart.size
            found += [[*spot, value] for spot in ([points.mean(axis=0)] if marker else points)]
    return [_peaked(np.reshape(sorted(found), (-1, 3))) for found in rows]


def _has_contours(met: list[tuple[Floats, list[Floats]]]) -> bool:
    return sum(sum(len(points) > 0 for points in spots) > 1 for _, spots in met) > 2


def _runs_along(line: Floats, heads: Sequence[Floats]) -> bool:
    apart = (np.abs(line[:, 1] - np.interp(line[:, 0], *head.T)) for head in heads)
    return len(line) > 12 and any(np.mean(offsets < 1.5) > 0.8 for offsets in apart)


def _clearly_nearest(mark: Word, lines: Sequence[Floats]) -> int | None:
    middle = [mark.box.middle(0), mark.box.middle(1)]
    distances = [
        (distance_to(mark.box, it).min() + np.hypot(*(it - middle).T).min()) / 2 for it in lines
    ]
    first, second = sorted([*distances, np.inf, np.inf])[:2]
    return (
        int(np.argmin(distances)) if first < 1.3 * mark.size and second > 1.3 * first + 1 else None
    )


def _peaked(rows: Floats) -> Floats:
    rows = rows[np.diff(rows[:, 0], prepend=-99) > 2]
    steps = np.sign(np.diff(rows[:, 2]))
    return rows if (np.diff(steps) <= 0).all() and (steps == 0).sum() < 2 else rows[:0]

"""A page's charts and their curves, whether it holds them as text and paths or as pixels."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from dutypoint.digitise import ocr
from dutypoint.digitise.geometry import Box, around, box_of
from dutypoint.digitise.matching import Course, pattern_of, understood
from dutypoint.digitise.page import Page
from dutypoint.digitise.tracing.survey import Survey, without_rules
from dutypoint.digitise.vector.charts import FoundChart, find_charts
from dutypoint.digitise.vector.drawing import Stroke
from dutypoint.digitise.vector.lines import curves_in, find_lines
from dutypoint.digitise.vector.rules import find_grids
from dutypoint.digitise.vector.words import Word
from dutypoint.messages import Action, Message
from dutypoint.records import Floats
from dutypoint.results import Notice

_SMALLEST_PICTURE = 250
_LABEL_ROOM = 190
# A tick reads as a dash. No chart has m²/h, a bare /min, or a number like 0250.
_MISREADINGS = {
    r"(?<=\w)[-–—_⁻]+$": "",
    r"m[²2*°'\"?]/?(?=(h|s|min)\b)": "m³/",
    r"(?<=[(\[])/(?=(s|min)\b)": "l/",
    r"^0(?=[1-9]\d\d$)|[ø∅⌀Φφ]": "Ø",
}
_BY_OCR = Notice(
    "read-by-ocr", "The chart's labels are not text, and were recognised. Check them on the page."
)


@dataclass(frozen=True, eq=False)
class Panel:
    chart: FoundChart
    courses: list[Course]


@dataclass(frozen=True)
class Found:
    panels: list[Panel]
    lines: list[Stroke]
    """All of the page's, such as contours and ticks too, if it has any chart."""
    missed: list[tuple[Box, str]]
    """What looks like a chart and has no scales that could be read, and why."""


def by_hand(reason: str) -> Message:
    return Message(f"{reason} Read it yourself with ", Action("digitise"), ".")


def find_panels(page: Page, recognise: bool = True) -> Found:
    """Text is recognised only where a plot has curves and no scales, since that takes seconds."""
    lines = cache(lambda: find_lines(page.drawing.strokes if page.drawing else []))
    charts = find_charts(page.words, page.rules)
    slanting = np.reshape(
        [it.points[0] for it in (page.drawing.drawn if page.drawing else ()) if not it.ruled],
        (-1, 2),
    )
    plots = [
        box
        for box in find_grids(page.rules)
        if not _charted(box, charts) and box.holds(slanting, 3).any() and _has_curves(box, lines())
    ]
    surveys = list(_surveys(page, charts))
    plots += [box for survey in surveys for box in survey.plots]
    rules = page.rules
    for survey in surveys:
        rules = (np.vstack([rules[0], survey.rules[0]]), np.vstack([rules[1], survey.rules[1]]))
    can_recognise = recognise and ocr.available()
    if surveys:
        charts = find_charts(page.words, rules)
    plain = {chart.box for chart in charts}
    if can_recognise and (bare := [box for box in plots if not _charted(box, charts)]):
        charts = find_charts(page.words + _recognised(page, around(bare), rules), rules)
    panels: list[Panel] = []
    for chart in charts:
        as_text = chart.box in plain
        chart = replace(chart if as_text else _flagged(chart), number=len(panels) + 1)
        courses = _courses(chart, lines(), surveys)
        if courses or (chart.x_axes[0].unit and not chart.x_axes[0].warnings):
            panels.append(Panel(chart, courses if as_text else _alike_only(courses)))
    reason = "A chart's scales could not be read."
    if not can_recognise:
        reason = "A chart has no labels as text: it is a picture, or they are outlines."
        reason += "" if ocr.available() else f" It would be read after {ocr.INSTALL}."
    missed = [(box, reason) for box in plots if not _charted(box, charts)]
    return Found(panels, lines() if panels or missed else [], missed)


def _flagged(chart: FoundChart) -> FoundChart:
    x_axes, y_axes = (
        tuple(replace(axis, warnings=(*axis.warnings, _BY_OCR)) for axis in axes)
        for axes in (chart.x_axes, chart.y_axes)
    )
    return replace(chart, x_axes=x_axes, y_axes=y_axes)


def _charted(plot: Box, charts: Sequence[FoundChart]) -> bool:
    return any(it.box.has_middle_of(plot) or plot.has_middle_of(it.box) for it in charts)


def _has_curves(plot: Box, lines: list[Stroke]) -> bool:
    sizes = (box_of(line.points) for line in curves_in(plot, lines))
    return any(it.width > 0.3 * plot.width and it.height > 0.03 * plot.height for it in sizes)


def _surveys(page: Page, charts: list[FoundChart]) -> Iterator[Survey]:
    """The pictures that hold a plot. A chart's backdrop does not count."""
    large = [it for it in page.pictures if min(it.width, it.height) > _SMALLEST_PICTURE]
    for box in sorted(set(large), key=lambda it: -it.width * it.height)[:8]:
        if not _charted(box, charts) and (survey := Survey(page.picture, box, page.rules)).plots:
            yield survey


def _courses(chart: FoundChart, lines: list[Stroke], surveys: list[Survey]) -> list[Course]:
    curves = curves_in(chart.box, lines)
    survey = next((it for it in surveys if it.box.has_middle_of(chart.box)), None)
    if curves or survey is None:
        return understood(chart, curves, lines)
    traced = survey.curves(chart.box, [word.box for word in chart.words])
    return [replace(it, warnings=traced[it.line]) for it in understood(chart, list(traced))]


def _as_meant(text: str) -> str:
    for read, meant in _MISREADINGS.items():
        text = re.sub(read, meant, text)
    return text


def _alike_only(courses: list[Course]) -> list[Course]:
    """A family's labels are of one pattern, so a recognised one that breaks it is doubted."""
    shapes = {it: pattern_of(it.label.text.text) for it in courses if it.label}
    counts = Counter(shapes.values())
    return [
        replace(it, label=it.label._replace(sure=False))
        if it.label
        and (2 * counts[shapes[it]] <= len(shapes) or re.match(r"-?0\d", it.label.text.text))
        else it
        for it in courses
    ]


def _recognised(page: Page, plots: Box, rules: tuple[Floats, Floats]) -> list[Word]:
    """The words around the plots that the page does not have as text."""
    region = plots.grown(_LABEL_ROOM).within(Box(0, 0, *page.picture.size))
    zoom = float(np.clip(2000 / max(region.width, region.height), 1, 3))
    return [
        replace(word, text=_as_meant(word.text))
        for word in ocr.read_text(without_rules(page.picture, rules), region, zoom)
        if not any(
            word.box.has_middle_of(it.box) or it.box.has_middle_of(word.box) for it in page.words
        )
    ]

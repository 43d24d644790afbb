"""A page's curves in pixels: from a PDF's own paths where it has them, else from its picture."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dutypoint.digitise.curves import QUANTITIES, FoundCharts, FoundCurve, Pixel
from dutypoint.digitise.families import per_stage
from dutypoint.digitise.finding import Panel, find_panels
from dutypoint.digitise.geometry import Box, box_of, nearest, spot
from dutypoint.digitise.matching import Course, Guess, axes_for, understood
from dutypoint.digitise.page import Page
from dutypoint.digitise.tracing.trace import trace
from dutypoint.digitise.valves import directions, is_air_chart
from dutypoint.digitise.vector.drawing import Stroke
from dutypoint.digitise.vector.lines import curves_in, find_lines
from dutypoint.errors import InputError, quoted
from dutypoint.records import Floats
from dutypoint.results import Notice

MAX_CLICKS = 20
MAX_CURVES = 200
MAX_PIXELS_A_CURVE = 2000
_CLICK_RADIUS = 7
_PER_STAGE = Notice("per-stage", "It is for one stage, and not for a whole pump.")


class Reader:
    def __init__(self, page: Page, recognise: bool = True) -> None:
        self.page = page
        found = find_panels(page, recognise)
        self.charts = [panel.chart for panel in found.panels]
        of_a_stage = per_stage(found.panels)
        self._all = [
            replace(it, warnings=(*it.warnings, _PER_STAGE)) if it in of_a_stage else it
            for panel in found.panels
            for it in _courses(panel)
        ]
        if page.drawing and (found.missed or not self.charts):
            lines = found.lines or find_lines(page.drawing.strokes)
            plots = [box for box, _ in reversed(found.missed)] or [Box(0, 0, *page.picture.size)]
            self._all += [Course(line) for box in plots for line in curves_in(box, lines)]
        listed = sorted((course for course in self._all if course.listed), key=_listing_order)
        self.courses = listed[:MAX_CURVES]
        """Numbered from 1 in this order: chart by chart, heads first, from the top down."""
        self.warnings = [
            Notice("chart-not-read", f"Near pixel {spot(np.array(box[:2]))}: {reason}")
            for box, reason in found.missed
        ]
        if len(listed) > MAX_CURVES:
            message = f"Only the first {MAX_CURVES} curves are listed. Click on any other."
            self.warnings.append(Notice("too-many-curves", message))

    def found(self) -> FoundCharts:
        curves = tuple(_found(number, course) for number, course in enumerate(self.courses, 1))
        return FoundCharts(charts=tuple(self.charts), curves=curves, warnings=tuple(self.warnings))

    def through(self, clicks: str | Sequence[Pixel]) -> Course:
        """The curve under the clicks: a path if one passes through them all, else a trace."""
        typed = _parse_clicks(clicks) if isinstance(clicks, str) else clicks
        points = on_page(self.page, typed, "through", 1, MAX_CLICKS)
        paths = [course for course in self._all if course.line.width]
        misses = {course: float(nearest(course.points, points)[0].max()) for course in paths}
        near = sorted((it for it in paths if misses[it] < _CLICK_RADIUS), key=misses.__getitem__)
        if not near:
            traced = trace(self.page.sheet, points)
            chart = next((it for it in self.charts if it.box.holds(points, 3).all()), None)
            course = (
                understood(chart, [loose(traced.points)])[0]
                if chart
                else Course(loose(traced.points))
            )
            return replace(course, warnings=traced.warnings)
        if len(near) == 1 or misses[near[1]] > misses[near[0]] + 2:
            return near[0]
        numbers = [str(self.courses.index(it) + 1) for it in near[:2] if it in self.courses]
        which = f"The page's curves {' and '.join(numbers)}" if len(numbers) == 2 else "Two lines"
        message = (
            f"{which} both pass pixel {spot(points[0])}; the first was taken. Click where they "
            "are apart."
        )
        return replace(
            near[0],
            warnings=(
                *near[0].warnings,
                Notice("doubtful-trace", message),
            ),
        )


def loose(points: Floats) -> Stroke:
    """A line that was traced or drawn, and so has no pen."""
    return Stroke(points, "", 0.0, False, box_of(points))


def _courses(panel: Panel) -> list[Course]:
    if not is_air_chart(panel):
        return panel.courses
    ways = [directions(panel, course) for course in panel.courses]
    return [
        replace(course, guess=Guess(own[0] if len(own) == 1 else None), listed=True)
        for course, own in zip(panel.courses, ways, strict=True)
    ]


def on_page(page: Page, pixels: Sequence[Pixel], place: str, fewest: int, most: int) -> Floats:
    """A user's points as an array, once they are known to lie in the picture."""
    if not fewest <= len(pixels) <= most:
        raise InputError(f"has {len(pixels)} points, and takes {fewest} to {most}.", place)
    try:
        points = np.array(pixels, dtype=np.float64).reshape(len(pixels), 2)
    except (TypeError, ValueError):
        raise InputError("must be pairs of numbers: x and y in pixels.", place) from None
    width, height = page.picture.size
    outside = ~((points >= -1) & (points <= [width, height])).all(axis=1)
    if outside.any():
        raise InputError(
            f"{spot(points[outside][0])} is outside the picture, which is {width} × {height} "
            "pixels, counted from the top left.",
            place,
        )
    return points


def _parse_clicks(text: str) -> list[Pixel]:
    try:
        return [(float(x), float(y)) for x, y in (click.split(",") for click in text.split(":"))]
    except ValueError:
        raise InputError(
            f"{quoted(text)} is not a list of clicks. Write pixels as X,Y or X,Y:X,Y, like "
            "400,120:700,210.",
            "through",
        ) from None


def _listing_order(course: Course) -> tuple[int, int]:
    quantity = course.guess.quantity
    rank = QUANTITIES.index(quantity) if quantity else len(QUANTITIES)
    return course.chart.number if course.chart else MAX_CURVES, rank if course.chart else 0


def _found(number: int, course: Course) -> FoundCurve:
    chart, guessed = course.chart, course.guess
    axes = axes_for(chart, course.points, guessed.quantity) if chart and guessed.quantity else []
    return FoundCurve(
        number=number,
        chart=chart.number if chart else None,
        colour=course.line.colour or "#000000",
        quantity=guessed.quantity,
        y_axis=chart.y_axes.index(axes[0]) if chart and axes else None,
        pixels=course.pixels,
        warnings=course.warnings + guessed.warnings,
    )

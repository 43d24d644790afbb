"""A curve's values, if its scales leave no doubt of them; else the reason why not."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from dutypoint.digitise.curves import Quantity
from dutypoint.digitise.finding import Panel
from dutypoint.digitise.geometry import Box, simplified
from dutypoint.digitise.matching import Course, axes_for
from dutypoint.digitise.values import is_flow, read_values
from dutypoint.digitise.vector.twins import FoundAxis, agree
from dutypoint.digitise.vector.words import phrases
from dutypoint.errors import InputError
from dutypoint.records import Floats
from dutypoint.results import Notice

if TYPE_CHECKING:
    from dutypoint.digitise.families import PlottedPump

_TOLERANCE = 0.002
_TRACED_TOLERANCE = 0.005


@dataclass(frozen=True, eq=False)
class PlottedCurve:
    points: Floats
    """Rows of flow and value for a pump; of pressure difference and flow for a valve."""
    pixels: Floats
    units: str
    warnings: tuple[Notice, ...] = ()
    per_stage: bool = False
    shared: bool = False
    """The chart has this one curve for a whole family."""


@dataclass(frozen=True)
class Unread:
    box: Box
    message: str
    pump: "PlottedPump | None" = None
    """Where the figures are sound, and only a name is lacking."""


def vouched(panel: Panel, course: Course, quantity: Quantity) -> PlottedCurve:
    """Raises an `InputError` that says what stands against the curve."""
    chart = panel.chart
    if course.warnings:
        raise InputError(f"A curve could not be followed for sure. {course.warnings[0].message}")
    up = axes_for(chart, course.points, quantity)
    axes = _sound(list(chart.x_axes), "x"), _sound(up, "y")
    if is_flow(axes[0]) == is_flow(axes[1]):
        raise InputError(f"A chart of '{axes[1].title}' against '{axes[0].title}' is not read.")
    tolerance = _TOLERANCE if course.line.width else _TRACED_TOLERANCE
    values = read_values(course.points, axes, quantity, tolerance)
    if values.warnings:
        raise InputError(f"A curve was left out. {values.warnings[0].message}")
    doubts = [it for axis in axes for it in axis.warnings if it.code != "input-power"]
    return PlottedCurve(values.points, simplified(course.points, 0.3), values.units, tuple(doubts))


def captions(panel: Panel) -> tuple[str, ...]:
    """The phrases in a plot that are no curve's, in the largest type first."""
    labels = [course.label.text.box for course in panel.courses if course.label]
    tags = {course.tag for course in panel.courses}
    texts = [
        text
        for text in phrases(panel.chart.words, 0.9)
        if panel.chart.box.has_middle_of(text.box)
        and text.text not in tags
        and not any(box.has_middle_of(text.box) for box in labels)
    ]
    return tuple(text.text for text in sorted(texts, key=lambda text: -round(text.size)))


def _sound(axes: list[FoundAxis], name: str) -> FoundAxis:
    if not axes or axes[0].unit is None:
        title = f" '{axes[0].title}'" if axes and axes[0].title else ""
        raise InputError(f"No unit could be read off a chart's {name} axis{title}.")
    axis = axes[0]
    borne_out = any(agree(axis, other) for other in axes[1:])
    stands_against = {
        "axes-disagree": True,
        "axis-from-labels": not borne_out and axis.misfit > 0.01 * (axis.span[1] - axis.span[0]),
        # Beside a bare 0, "1.000" is a thousand.
        "ambiguous-labels": not borne_out and all(mark.value for mark in axis.marks),
    }
    for notice in axis.warnings:
        if stands_against.get(notice.code):
            raise InputError(notice.message)
    return axis

"""Holds a user's marks against the grid that the picture shows."""

import numpy as np

from dutypoint.digitise.axes import Axis, Mark
from dutypoint.digitise.curves import Grid
from dutypoint.digitise.page import Page
from dutypoint.digitise.tracing.sheet import line_centres
from dutypoint.errors import InputError
from dutypoint.messages import Input, Message
from dutypoint.records import Floats
from dutypoint.results import Notice
from dutypoint.units import significant

_ROUND_STEPS = np.array([1, 2, 2.5, 4, 5, 10])
_FEWEST_LINES = 4


def check_on_page(page: Page, axis: Axis, direction: int) -> None:
    size = page.picture.size[direction]
    if axis.span[0] < -1 or axis.span[1] > size:
        raise InputError(
            f"a mark lies outside the picture, which is {size} pixels "
            f"{('wide', 'high')[direction]}. Write the pixel first: PIXEL=VALUE.",
            f"{'xy'[direction]}_axis",
        )


def grid_of(page: Page, x_axis: Axis, y_axis: Axis) -> Grid:
    """Round values from half the marks' distance before them to as far past them."""
    lines = []
    for axis, size in zip((x_axis, y_axis), page.picture.size, strict=True):
        low, high = axis.span
        margin = (high - low) / 2
        values = axis.round_values(max(low - margin, 0), min(high + margin, size - 1))
        if len(axis.marks) >= _FEWEST_LINES:
            # So many marks are the chart's own labels, whose step may be another.
            values = sorted({mark.value for mark in axis.marks})
        lines.append(tuple(Mark(round(float(axis.pixels(value)), 2), value) for value in values))
    return Grid(
        x_lines=lines[0],
        y_lines=lines[1],
        x_log=x_axis.log,
        y_log=y_axis.log,
        warnings=tuple(axis_warnings(page, x_axis, y_axis)),
    )


def axis_warnings(page: Page, x_axis: Axis, y_axis: Axis) -> list[Notice]:
    """A wrong axis is the commonest mistake, and a printed grid often gives it away."""
    sheet, warnings = page.sheet, []
    if sheet.skew_deg:
        message = Message(
            f"The chart is askew, which shifts values by up to "
            f"{significant(abs(np.tan(np.radians(sheet.skew_deg))) * 100, 2)} % of the other "
            f"axis's length. Straighten it with ",
            Input("rotate", sheet.skew_deg),
            " (added to any turn given), and mark it again.",
        )
        warnings.append(Notice("picture-askew", message))
    middle = sheet.from_picture(np.array([np.mean(x_axis.span), np.mean(y_axis.span)]))
    plot = sheet.plot_at(middle)
    for direction, (axis, steady) in enumerate(((x_axis, plot.columns), (y_axis, plot.rows))):
        centres = line_centres(steady) + plot.origin[direction]
        points = np.tile(middle, (len(centres), 1))
        points[:, direction] = centres
        lines = sheet.to_picture(points)[:, direction]
        lines = lines[(lines > axis.span[0] - 3) & (lines < axis.span[1] + 3)]
        fault = _against_grid(axis, lines) or _backwards(axis, direction)
        if fault:
            warnings.append(Notice("axis-doubtful", f"The {'xy'[direction]} axis {fault}"))
    return warnings


def _backwards(axis: Axis, direction: int) -> str | None:
    first, last = axis.values(axis.span)
    if (first > last) == bool(direction) or min(first, last) < 0:
        return None
    return (
        f"grows {('to the left', 'downwards')[direction]}. Check that its marks are not swapped; "
        "pixels count from the top left."
    )


def _against_grid(axis: Axis, lines: Floats) -> str | None:
    if len(lines) < _FEWEST_LINES:
        return None
    gaps = np.diff(lines)
    pitch = float(np.median(gaps))
    steps = np.maximum(np.rint(gaps / pitch), 1)
    regular = np.abs(gaps - steps * pitch) < 1 + 0.04 * pitch
    even = regular.mean() >= 0.75
    values, slack = axis.values(lines), np.abs(axis.values(lines + 1.5) - axis.values(lines))
    if axis.log:
        unit = 10 ** np.floor(np.log10(values)) / 2
        if np.mean(np.abs(values - np.rint(values / unit) * unit) < slack) < 0.5:
            return "is logarithmic, but the chart's grid lines then fall on no round values."
    elif not even and len(lines) > _FEWEST_LINES and min(values) > 0:
        return "is linear, but the chart's grid lines are unevenly spaced. Is it logarithmic?"
    elif even:
        length = gaps[regular].sum()
        step = float(np.abs(np.diff(values))[regular].sum() / steps[regular].sum())
        digits = step / 10 ** np.floor(np.log10(step))
        if np.abs(digits / _ROUND_STEPS - 1).min() > 0.008 + 2.5 / length:
            return (
                f"puts the chart's grid lines {significant(step)} apart, which is no round step. "
                "Check its marks, unless the grid belongs to another scale."
            )
    return None

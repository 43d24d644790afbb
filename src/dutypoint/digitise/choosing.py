"""Settles each curve's quantity, axes and units, from the user's word and else from the page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from dutypoint.digitise.axes import Axis, checked_axis, parse_mark
from dutypoint.digitise.calibration import check_on_page
from dutypoint.digitise.curves import AIR_QUANTITIES, QUANTITIES, Quantity
from dutypoint.digitise.matching import Course, axes_for
from dutypoint.digitise.page import Page
from dutypoint.digitise.values import is_flow, value_unit
from dutypoint.digitise.vector.twins import FoundAxis, agree
from dutypoint.errors import InputError, quoted
from dutypoint.results import Notice
from dutypoint.units import Kind, parse_unit

_UNIT_ARGUMENTS: dict[Quantity, str] = {
    "head": "head_unit",
    "npshr": "head_unit",
    "power": "power_unit",
    "efficiency": "efficiency_unit",
    **dict.fromkeys(AIR_QUANTITIES, "pressure_unit"),
}


def marked_axis(page: Page, marks: Sequence[str], log: bool, direction: int) -> Axis | None:
    """An axis from marks typed as PIXEL=VALUE; None if there are none."""
    place = f"{'xy'[direction]}_axis"
    if not marks and not log:
        return None
    axis = Axis(marks=tuple(parse_mark(mark, place) for mark in marks), log=log)
    return usable_axis(page, axis, direction)


def usable_axis(page: Page, axis: Axis, direction: int) -> Axis:
    checked = checked_axis(axis, f"{'xy'[direction]}_axis")
    check_on_page(page, checked, direction)
    return checked


@dataclass(frozen=True, kw_only=True)
class Given:
    """What the user said of the axes."""

    x_axis: Axis | None
    y_axis: Axis | None
    flow_axis: str | None
    units: Mapping[str, str | None]
    """By the argument's name, such as "flow_unit"."""

    def __post_init__(self) -> None:
        if unit := self.units["flow_unit"]:
            parse_unit(unit, Kind.FLOW, "flow_unit")
        for quantity in QUANTITIES:
            if unit := self.units[_UNIT_ARGUMENTS[quantity]]:
                value_unit(unit, quantity, _UNIT_ARGUMENTS[quantity])

    def quantity(self, course: Course) -> tuple[Quantity, tuple[Notice, ...]]:
        """What a curve shows when the user has not said."""
        if self.y_axis or course.chart is None:
            said = [name for name in ("power", "efficiency") if self.units[f"{name}_unit"]]
            if self.units["head_unit"] or not (said or self.units["pressure_unit"]):
                return "head", ()
        elif (guessed := course.guess).quantity:
            return guessed.quantity, guessed.warnings
        raise InputError(f"is needed to say what it shows: {', '.join(QUANTITIES)}.", "quantity")

    def axes(self, course: Course, quantity: Quantity) -> tuple[Axis, Axis]:
        """The x and y axes, with their units."""
        chart = course.chart
        across: Sequence[Axis] = [self.x_axis] if self.x_axis else chart.x_axes if chart else []
        up: Sequence[Axis] = [self.y_axis] if self.y_axis else []
        if chart and not up:
            up = axes_for(chart, course.points, quantity)
            if not up:
                raise InputError(
                    f"chart {chart.number} has no {quantity} scale beside this curve. Check the "
                    "quantity, or mark the y axis yourself.",
                    "quantity",
                )
        for found, place in ((across, "x_axis"), (up, "y_axis")):
            if not found:
                raise InputError(
                    "is needed, as the chart's labels are not text. Mark both ends of the axis as "
                    "PIXEL=VALUE, like 52=0 and 856=140.",
                    place,
                )
        if self._flow_is_up(across[0], up[0], quantity):
            return self._with_unit(across, quantity), self._with_unit(up, None)
        return self._with_unit(across, None), self._with_unit(up, quantity)

    def _flow_is_up(self, across: Axis, up: Axis, quantity: Quantity) -> bool:
        if is_flow(across) != is_flow(up):
            return is_flow(up)
        if self.flow_axis is None and quantity in AIR_QUANTITIES:
            raise InputError(
                "is needed: air flow is on x in some charts, on y in others.", "flow_axis"
            )
        return self.flow_axis == "y"

    def _with_unit(self, axes: Sequence[Axis], quantity: Quantity | None) -> Axis:
        """The axis in the unit given, or the first with a printed one. No quantity means flow."""
        place = _UNIT_ARGUMENTS[quantity] if quantity else "flow_unit"

        def symbol(spelling: str) -> str:
            if quantity:
                return value_unit(spelling, quantity, place).symbol
            return parse_unit(spelling, Kind.FLOW, place).symbol

        given = self.units[place]
        if quantity is None:
            # Pieces of a broken "m³/h" can spell another unit.
            axes = [axis if is_flow(axis) else replace(axis, unit=None) for axis in axes]
        if given is None and axes[0].unit:
            return axes[0]
        if given is None and quantity == "efficiency":
            fractions = max(mark.value for mark in axes[0].marks) <= 1
            return replace(axes[0], unit="fraction" if fractions else "%")
        if given is None:
            raise InputError("is needed, as no unit could be read off the axis.", place)
        wanted = symbol(given)
        titled = [axis for axis in axes if axis.unit]
        bare = [replace(axis, unit=wanted) for axis in axes if axis.unit is None]
        fitting = [axis for axis in titled if axis.unit == wanted]
        fitting += [
            axis for axis in bare if len(axes) == 1 or any(agree(axis, it) for it in titled)
        ]
        if fitting:
            return fitting[0]
        printed = " and ".join(dict.fromkeys(str(axis.unit) for axis in titled))
        raise InputError(
            f"is {quoted(given)}, but the chart prints {printed}. Leave it out, or mark the axis "
            "yourself."
            if titled
            else f"could be that of any of the chart's {len(axes)} scales. Mark the axis yourself.",
            place,
        )


def printed_warnings(axes: Sequence[Axis]) -> list[Notice]:
    return [notice for axis in axes if isinstance(axis, FoundAxis) for notice in axis.warnings]


def assumed_scale(course: Course, y_axis: Axis, quantity: Quantity) -> list[Notice]:
    """A warning when a printed scale was taken for a quantity that it does not name."""
    if not isinstance(y_axis, FoundAxis) or course.chart is None:
        return []
    unnamed = y_axis.measure is None and (len(course.chart.y_axes) > 1 or quantity == "efficiency")
    borrowed = quantity == "npshr" and "npshr" not in (y_axis.measure, course.guess.quantity)
    if not unnamed and not borrowed:
        return []
    values = [mark.value for mark in y_axis.marks]
    message = (
        f"Read on the scale from {min(values):g} to {max(values):g}, which does not say that it "
        f"shows {quantity}. If its scale is another, mark the y axis yourself."
    )
    return [Notice("axis-assumed", message)]

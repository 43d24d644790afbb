"""From a line in pixels to the few points, in SI, that hold it within a tolerance."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator

from dutypoint.digitise.axes import Axis
from dutypoint.digitise.curves import AIR_QUANTITIES, Quantity
from dutypoint.digitise.geometry import densified, spot
from dutypoint.errors import InputError, quoted
from dutypoint.records import TEST_DENSITY, Floats, Mask
from dutypoint.results import Notice
from dutypoint.units import GRAVITY, Kind, Unit, parse_unit

MAX_POINTS = 200
_SMALL_SHARE = 0.1
"""The tolerance is a share of each value, but never of less than this much of the greatest."""
_JITTER = 0.4
"""Pixels by which programs round a path's points; no tolerance is finer."""
_ZERO_PIXELS = 2.0
_ZERO_SHARE = 0.007
_METRE_OF_WATER = TEST_DENSITY * GRAVITY

KINDS: dict[Quantity, Kind] = {
    "head": Kind.HEAD,
    "efficiency": Kind.PERCENTAGE,
    "power": Kind.POWER,
    "npshr": Kind.HEAD,
    "inflow": Kind.PRESSURE,
    "outflow": Kind.PRESSURE,
    "release": Kind.PRESSURE,
}
"""What the axis that is not flow measures."""


@dataclass(frozen=True)
class Values:
    """Rows of flow and the quantity for a pump; of pressure difference and flow for a valve."""

    points: Floats
    units: str
    warnings: tuple[Notice, ...]


def is_flow(axis: Axis) -> bool:
    return Kind.FLOW.find_unit(axis.unit or "") is not None


def value_unit(spelling: str, quantity: Quantity, place: str) -> Unit:
    """A unit of the quantity. Heads may be pressures, and pressures heads, of water."""
    kind = KINDS[quantity]
    if kind is Kind.HEAD and (unit := Kind.PRESSURE.find_unit(spelling)):
        return unit._replace(factor=unit.factor / _METRE_OF_WATER)
    if kind is Kind.PRESSURE and (unit := Kind.HEAD.find_unit(spelling)):
        return unit._replace(factor=unit.factor * _METRE_OF_WATER)
    if kind is Kind.PERCENTAGE and spelling in ("1", "fraction"):
        return Unit("fraction", 1.0)
    return parse_unit(spelling, kind, place)


def read_values(
    pixels: Floats, axes: tuple[Axis, Axis], quantity: Quantity, tolerance: float
) -> Values:
    """Flow may be on either axis; the units tell which."""
    for axis, place in zip(axes, ("x_axis", "y_axis"), strict=True):
        if axis.unit is None:
            raise InputError("has no unit. Give the one printed on the chart.", place)
    along = int(is_flow(axes[1]) and not is_flow(axes[0]))
    places = ("x_axis", "y_axis")[:: 1 - 2 * along]
    flow_unit = parse_unit(axes[along].unit or "", Kind.FLOW, places[0])
    other_unit = value_unit(axes[1 - along].unit or "", quantity, places[1])
    dense = densified(pixels)
    flows = _along(axes[along], dense, along) * flow_unit.factor
    others = _along(axes[1 - along], dense, 1 - along) * other_unit.factor
    if quantity in AIR_QUANTITIES:
        points = _air_side(others, flows, quantity)
    else:
        points = _from_zero(flows, others)
    rising = _rising(points)
    if len(rising) < 2:
        raise InputError(
            f"the curve at pixel {spot(pixels[0])} has no length at positive values. Check the "
            "marks on the axes.",
            "x_axis",
        )
    warnings = _outside(dense, axes)
    if np.abs(np.diff(points[:, 0])).sum() > 1.1 * np.ptp(rising[:, 0]):
        message = "It doubles back, and only its first pass is kept. Check its points' order."
        warnings.append(Notice("doubles-back", message))
    if quantity not in AIR_QUANTITIES and flows.min() < -0.02 * flows.max():
        message = "Part of it lies below zero flow, and is left out. Check the flow axis."
        warnings.append(Notice("outside-axes", message))
    name = "pressure" if quantity in AIR_QUANTITIES else quantity
    units = f"flow {flow_unit.symbol}, {name} {other_unit.symbol}"
    pixel = np.ptp(rising[:, 1]) / max(
        np.ptp(dense[:, along if quantity in AIR_QUANTITIES else 1 - along]), 1
    )
    jitter = 0.0 if any(axis.log for axis in axes) else _JITTER * pixel
    return Values(thinned(rising, tolerance, jitter), units, tuple(warnings))


def thinned(points: Floats, tolerance: float, jitter: float = 0.0) -> Floats:
    """The points whose PCHIP, and whose straight lines, stay within `tolerance` of all the rest."""
    x, y = points.T
    allowed = tolerance * np.maximum(np.abs(y), _SMALL_SHARE * np.abs(y).max()) + 1e-300
    allowed = np.maximum(allowed, jitter)
    kept = [0, len(x) - 1]
    while len(kept) <= MAX_POINTS:
        errors = np.abs(np.interp(x, x[kept], y[kept]) - y) / allowed
        if errors.max() <= 1:
            errors = np.abs(PchipInterpolator(x[kept], y[kept])(x) - y) / allowed
        if errors.max() <= 1:
            return points[kept]
        kept = sorted([*kept, int(errors.argmax())])
    raise InputError(
        f"a curve needs over {MAX_POINTS} points to stay within "
        f"{quoted(f'{tolerance * 100:g} %')}. Allow more, or check that it is a curve.",
        "tolerance",
    )


def _along(axis: Axis, pixels: Floats, direction: int) -> Floats:
    """Values to five figures. A line that runs square into the zero line starts at zero."""
    at = pixels[:, direction]
    values = axis.values(at)
    if not axis.log:
        hair = _ZERO_PIXELS * max(1.0, float(np.ptp(axis.span)) / 1000)
        near_zero = np.abs(at - axis.pixels(0.0)) < hair
        values[near_zero & (values * np.median(values) < 0)] = 0.0
        values[np.abs(at - axis.pixels(0.0)) < 0.02] = 0.0
        for end, stretch in ((0, pixels[:10]), (-1, pixels[-10:])):
            run = np.ptp(stretch, axis=0)
            touches = abs(at[end] - axis.pixels(0.0)) < max(hair, _ZERO_SHARE * np.ptp(at))
            if touches and run[1 - direction] < 0.5 * run[direction]:
                values[end] = 0.0
    return np.array([float(f"{value:.5g}") + 0.0 for value in values])


def _from_zero(flows: Floats, others: Floats) -> Floats:
    return np.column_stack([flows, others])[flows >= 0]


def _air_side(pressures: Floats, flows: Floats, quantity: Quantity) -> Floats:
    """Charts show vacuum as negative, and some draw both directions as one line through zero."""
    hair = 0.03 * np.ptp(pressures)
    both_sides = pressures.min() < -hair and pressures.max() > hair
    below_zero = bool(np.median(pressures) < 0)
    if below_zero and not both_sides and quantity != "inflow" and (flows <= 0).all():
        raise InputError(
            "the curve lies at negative pressures and flows, as an inflow curve does.", "quantity"
        )
    sign = -1 if (quantity == "inflow" if both_sides else below_zero) else 1
    return np.column_stack([sign * pressures + 0.0, np.abs(flows)])[sign * pressures >= 0]


def _rising(points: Floats) -> Floats:
    """The points from the lower end on, without any that does not move on."""
    if len(points) < 2:
        return points
    points = points[:: 1 if points[0, 0] <= points[-1, 0] else -1]
    moves_on: Mask = np.append(True, points[1:, 0] > np.maximum.accumulate(points[:-1, 0]))
    return points[moves_on]


def _outside(pixels: Floats, axes: tuple[Axis, Axis]) -> list[Notice]:
    warnings = []
    for name, axis, at in zip("xy", axes, pixels.T, strict=True):
        low, high = axis.span
        beyond = np.maximum(low - at, at - high) / (high - low)
        if beyond.max() > 2 or beyond.min() > 0.05:
            message = (
                f"It lies outside the marks on the {name} axis. Check that they belong to its "
                "chart, and mark the axis near both ends."
            )
            warnings.append(Notice("outside-axes", message))
    return warnings

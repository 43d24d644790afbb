"""The warnings about one pump: what its figures rest on, and its curve's shape."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dutypoint.physics.pumps import estimates, viscosity
from dutypoint.physics.pumps.operation import NEAR_SHUT_OFF
from dutypoint.physics.pumps.performance import Pumps
from dutypoint.records import Floats
from dutypoint.results import Notice
from dutypoint.selection.pumps.demand import TOLERANCE, Demand, Duties
from dutypoint.selection.pumps.points import Named
from dutypoint.selection.pumps.screening import greatest_pressure
from dutypoint.units import Display, Kind

LEAST_RISE = 0.05
LEAST_RISE_IN_PARALLEL = 0.10
"""Of the head, from the working point to shut-off."""

_DROOP = 0.01
_WORTH_SAYING = 0.002
_USUAL_SPEEDS = (0.5, 1.0)
_ANY_CASING_PA = 10e5
"""Up to this a casing's rating is not worth asking for."""


class Shape(NamedTuple):
    shut_off: float
    """NaN where the curve starts too late to show it."""
    top: float
    pressure: float


def shapes(pumps: Pumps, duties: Duties, boost: Floats | float = 0.0) -> list[Shape]:
    low, high = pumps.flow_range
    shut_off = np.where(low <= NEAR_SHUT_OFF * high, pumps.first_head, np.nan)
    columns = (shut_off, pumps.top_head, greatest_pressure(pumps, duties, boost))
    return list(map(Shape, *(column.tolist() for column in columns)))


def data_warnings(pumps: Pumps, index: int, pump: Named) -> Iterator[Notice]:
    """What the figures of one of `pumps` rest on."""
    facts, row = pumps.bank.facts, pumps.rows[index]
    if pump.quality == "estimated":
        yield Notice(
            "estimated-curve",
            "The curve is estimated, not the maker's. Get the real one before ordering.",
        )
    if year := pump.record.old_edition:
        yield Notice(
            "old-edition",
            f"The curve is from an old edition, of {year}. Have the maker confirm that the pump is "
            "still made, and its curve.",
        )
    if pump.efficiency_quality == "estimated":
        yield Notice("estimated-efficiency", "Efficiency and power are estimated.")
    if math.isfinite(facts.assumed_efficiency[row]) and pump.record.best_efficiency is None:
        n_s = estimates.specific_speed(
            facts.best_flow[row], facts.best_head[row] / facts.stages[row], facts.speed_rpm[row]
        )
        if n_s < estimates.POOR_SPECIFIC_SPEED:
            yield Notice(
                "poor-estimate",
                f"At a specific speed of {n_s:.1f} the efficiency estimate is poor.",
            )
    if pump.trim < 1 and not facts.blends[row] and pump.quality != "estimated":
        yield Notice(
            "trim-scaled",
            f"The curve is scaled to {pump.trim:.1%} of the smallest stored impeller, which is "
            "less "
            "sure than trimming between two. Have the maker confirm the diameter.",
        )
    if not _USUAL_SPEEDS[0] <= round(pump.speed, 6) <= _USUAL_SPEEDS[1]:
        yield Notice(
            "unusual-speed",
            f"{pump.speed:.0%} speed is outside the usual 50 to 100 %. Ask the maker whether the "
            "pump and its motor allow it.",
        )
    yield from _viscosity_warnings(pumps, index)


def _viscosity_warnings(pumps: Pumps, index: int) -> Iterator[Notice]:
    change = pumps.correction
    if (
        change is None
        or change.efficiency[index] > 1 - _WORTH_SAYING
        or not pumps.correctable[index]
    ):
        return
    guessed = " It rests on a guess at the speed or the best flow, which the data lacks."
    yield Notice(
        "viscosity-corrected",
        f"The curve is corrected for viscosity: B {change.b[index]:.3g}, flow × "
        f"{change.flow[index]:.3f}, efficiency × {change.efficiency[index]:.3f}. NPSHr is not."
        + guessed
        * bool(pumps.best_point_guessed[index]),
    )
    n_s = estimates.specific_speed(*pumps.best_point)[index]
    cst = pumps.liquid.viscosity_m2_s * 1e6
    beyond = [f"a specific speed of {n_s:.0f}"] * bool(n_s > viscosity.MOST_SPECIFIC_SPEED)
    beyond += [f"{cst:.0f} cSt"] * (cst > viscosity.MOST_M2_S * 1e6 + 1e-6)
    if beyond:
        yield Notice(
            "outside-viscosity-method",
            f"With {' and '.join(beyond)} it is outside the viscosity method, which holds to 4000 "
            "cSt and a specific speed of 60. The figures are a guess: ask the maker.",
        )


def too_viscous(pumps: Pumps, index: int) -> Notice:
    b = pumps.correction.b[index] if pumps.correction else np.nan
    why = (
        f"as B is {b:.3g}, outside the method, which stops at {viscosity.MOST_B:g}"
        if b >= viscosity.MOST_B
        else "which needs its speed and its best-efficiency flow"
    )
    return Notice("too-viscous", f"Its curve cannot be corrected for this viscosity, {why}.")


def duty_not_met(flow: float, head_ratio: float, demand: Demand) -> Iterator[Notice]:
    """Of a set that runs at `flow` with no valve. A rounding in the curve is not worth a word."""
    duty, show = demand.flow or 0.0, demand.display.text
    if flow < duty * (0.99 if head_ratio >= 1 - TOLERANCE else 0.999):
        yield Notice(
            "duty-not-met",
            f"The flow is {show(flow, Kind.FLOW)}, short of the duty's {show(duty, Kind.FLOW)}.",
        )


def pressure_warnings(pump: Named, shape: Shape, demand: Demand) -> Iterator[Notice]:
    rating, show = pump.record.max_pressure_pa, demand.display.text
    if shape.pressure > (rating or _ANY_CASING_PA):
        fact = f"Against a shut valve its casing takes {show(shape.pressure, Kind.PRESSURE)}"
        if rating:
            yield Notice(
                "over-pressure", f"{fact}, over the {show(rating, Kind.PRESSURE)} allowed."
            )
        else:
            yield Notice("pressure-not-checked", f"{fact}, and its rating is not known.")
    elif math.isnan(shape.shut_off) and (rating or any(p.rating_pa for p in demand.system.pipes)):
        yield Notice(
            "pressure-not-checked",
            "Its curve does not reach shut-off, so the pressure against a shut valve is checked "
            f"only up to a head of {show(shape.top, Kind.HEAD)}.",
        )


def shape_warnings(
    shape: Shape, head: float | None, against: float, in_parallel: bool, display: Display
) -> Iterator[Notice]:
    """Droop and rise to shut-off. `head` is the working head, `against` what it must start into."""
    shut_off, top, _ = shape
    if top > shut_off * (1 + _DROOP):
        yield Notice(
            "drooping-curve",
            f"The curve droops: it rises from {display.text(shut_off, Kind.HEAD)} at shut-off to "
            f"{display.text(top, Kind.HEAD)}, and may hunt at low flow.",
        )
    if shut_off < against - 1e-6 and head is not None:
        yield Notice(
            "shut-off-below-static",
            f"Its shut-off head, {display.text(shut_off, Kind.HEAD)}, is below the static head or "
            f"header's {display.text(against, Kind.HEAD)}, so it cannot start the flow.",
        )
    least = LEAST_RISE_IN_PARALLEL if in_parallel else LEAST_RISE
    if head and shut_off < head * (1 + least):
        yield Notice(
            "flat-curve",
            f"The rise to shut-off is {shut_off / head - 1:.1%}, under {least:.0%}: a small change "
            "of head moves the flow a long way.",
        )

"""Which of a chart's axes a curve is read on, and so what it is likely to show."""

from dataclasses import dataclass

import numpy as np

from dutypoint.digitise.curves import AIR_QUANTITIES, Quantity
from dutypoint.digitise.vector.charts import FoundAxis, FoundChart
from dutypoint.messages import Input, Message
from dutypoint.records import Floats
from dutypoint.results import Notice

_MEASURES: dict[Quantity, tuple[str, ...]] = {
    "head": ("head", "pressure"),
    "efficiency": ("efficiency",),
    "power": ("power",),
    # A scale in metres that does not say NPSH may still be one.
    "npshr": ("npshr", "head"),
    **dict.fromkeys(AIR_QUANTITIES, ("pressure", "flow", "head")),
}
_SHOWS: dict[str | None, Quantity] = {
    "head": "head",
    "pressure": "head",
    "efficiency": "efficiency",
    "power": "power",
    "npshr": "npshr",
    None: "head",
}


@dataclass(frozen=True)
class Guess:
    quantity: Quantity | None
    warnings: tuple[Notice, ...] = ()


def axes_for(chart: FoundChart, points: Floats, quantity: Quantity) -> list[FoundAxis]:
    """The y axes that could carry a quantity, the likeliest first."""
    beside = _beside(chart, points)
    for measure in (*_MEASURES[quantity], None):
        if fitting := [axis for axis in beside if axis.measure == measure]:
            return sorted(fitting, key=lambda axis: axis.unit is None)
    return []


def guess(chart: FoundChart, points: Floats, colour: str | None) -> Guess:
    """By the one scale beside the curve; among several, by colour and then by shape."""
    beside = _beside(chart, points)
    if any(axis.measure == "flow" for axis in beside):
        return Guess(None)
    named = [axis for axis in beside if axis.measure] or beside
    shown = {_SHOWS[axis.measure] for axis in named}
    unnamed = any(axis.measure is None for axis in beside) and len(beside) > 1
    falls = points[-1, 1] > points[0, 1] + 0.02 * (chart.bottom - chart.top)
    if len(shown) == 1 and not unnamed:
        is_air = not falls and all(axis.measure in ("pressure", None) for axis in named)
        return Guess(None if is_air else shown.pop())
    coloured = {_SHOWS[axis.measure] for axis in named if axis.colour == colour}
    if len(coloured) == 1 and colour != "#000000" and not unnamed:
        return Guess(coloured.pop())
    quantity = _by_shape(shown, points, falls)
    if quantity is None:
        return Guess(None)
    message = Message(
        f"Taken for {quantity} by shape alone, as the chart has several scales. Say what a curve "
        "is with ",
        Input("quantity"),
        ".",
    )
    return Guess(quantity, (Notice("quantity-guessed", message),))


def _by_shape(shown: set[Quantity], points: Floats, falls: bool) -> Quantity | None:
    """Head falls; efficiency rises to a peak, which it leaves again; power and NPSHr rise."""
    heights = -points[:, 1]
    peak = int(heights.argmax())
    rise, drop = heights[peak] - heights[0], heights[peak] - heights[-1]
    if falls and rise < 0.6 * drop:
        return "head" if "head" in shown else None
    peaked = drop > 0.02 * rise and rise > 0
    if peaked and "efficiency" in shown:
        return "efficiency"
    others = shown - {"head"} if len(shown - {"head"}) == 1 else shown - {"head", "efficiency"}
    return others.pop() if len(others) == 1 and rise > 3 else None


def _beside(chart: FoundChart, points: Floats) -> list[FoundAxis]:
    """The y axes whose labels run beside the curve; scales may be stacked along one frame."""
    shares = []
    for axis in chart.y_axes:
        low, high = axis.span
        step = (high - low) / (len(axis.marks) - 1)
        spans = [other.span for other in chart.y_axes]
        top = max([low - step, *(end for _, end in spans if end <= low + 2)])
        bottom = min([high + step, *(start for start, _ in spans if start >= high - 2)])
        shares.append(float(np.mean((points[:, 1] > top) & (points[:, 1] < bottom))))
    return [
        axis for axis, share in zip(chart.y_axes, shares, strict=True) if share >= 0.9 * max(shares)
    ]

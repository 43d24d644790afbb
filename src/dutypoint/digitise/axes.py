"""An axis: the scale between pixels and values, from marks that say what a pixel stands for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from dutypoint.errors import InputError, quoted
from dutypoint.records import Floats

MAX_MARKS = 200
_SHORTEST_BASE = 10
_LARGEST = 1e9


@dataclass(frozen=True)
class Mark:
    pixel: float
    value: float


@dataclass(frozen=True, kw_only=True)
class Axis:
    """Two or more marks, in the unit printed on the chart."""

    marks: tuple[Mark, ...]
    log: bool = False
    unit: str | None = None

    @cached_property
    def _line(self) -> Floats:
        pixels = np.array([mark.pixel for mark in self.marks])
        values = self._scaled([mark.value for mark in self.marks])
        offsets = pixels - pixels.mean()
        slope = offsets @ (values - values.mean()) / (offsets @ offsets)
        return np.array([slope, values.mean() - slope * pixels.mean()])

    @property
    def span(self) -> tuple[float, float]:
        """The lowest and the highest marked pixel."""
        return min(mark.pixel for mark in self.marks), max(mark.pixel for mark in self.marks)

    @property
    def misfit(self) -> float:
        """How many pixels the worst mark lies from where the scale puts its value."""
        placed = self.pixels([mark.value for mark in self.marks])
        return float(np.abs(placed - [mark.pixel for mark in self.marks]).max())

    def values(self, pixels: ArrayLike) -> Floats:
        scaled = self._line[0] * np.asarray(pixels, dtype=np.float64) + self._line[1]
        return np.asarray(10 ** np.clip(scaled, -30, 30) if self.log else scaled)

    def pixels(self, values: ArrayLike) -> Floats:
        return np.asarray((self._scaled(values) - self._line[1]) / self._line[0])

    def round_values(self, start: float, end: float) -> list[float]:
        """Values for grid lines from one pixel to another: some ten steps of 1, 2 or 5."""
        low, high = sorted(self.values([start, end]).tolist())
        if self.log and high > 4 * low:
            decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
            values = [digit * 10.0**decade for decade in decades for digit in (1, 2, 5)]
        else:
            rough = (high - low) / 14
            decade = 10.0 ** math.floor(math.log10(rough or 1))
            step = next(digit * decade for digit in (1, 2, 5, 10) if digit * decade >= rough)
            values = [step * at for at in range(math.ceil(low / step), math.floor(high / step) + 1)]
        return [float(f"{value:.12g}") for value in values if low <= value <= high]

    def _scaled(self, values: ArrayLike) -> Floats:
        plain = np.asarray(values, dtype=np.float64)
        return np.asarray(np.log10(plain)) if self.log else plain


def fitting_axis(marks: Sequence[Mark], tolerance: float) -> Axis | None:
    """The linear scale, or else the logarithmic one, that all the marks fit."""
    values = [mark.value for mark in sorted(marks, key=lambda mark: mark.pixel)]
    steps = np.diff(values)
    if len({mark.pixel for mark in marks}) < 2 or not ((steps > 0).all() or (steps < 0).all()):
        return None
    scales = (False, True) if min(values) > 0 else (False,)
    best = min(
        (Axis(marks=tuple(marks), log=log) for log in scales),
        key=lambda axis: axis.misfit * (1 + axis.log) + 0.05 * axis.log,
    )
    return best if best.misfit <= tolerance else None


def checked_axis(axis: Axis, place: str) -> Axis:
    """A user's axis. Three or more marks show for themselves whether it is logarithmic."""
    if not 2 <= len(axis.marks) <= MAX_MARKS:
        raise InputError(
            f"needs two marks or more (at most {MAX_MARKS}), far apart, such as 52=0 and 856=140.",
            place,
        )
    for mark in axis.marks:
        if not (
            abs(mark.pixel) < 1e5 and (1 / _LARGEST < abs(mark.value) < _LARGEST or not mark.value)
        ):
            raise InputError(f"the mark {mark.pixel:g}={mark.value:g} is out of range.", place)
        if axis.log and mark.value <= 0:
            raise InputError(
                f"a logarithmic axis has no {mark.value:g}. Mark values above zero.", place
            )
    length = axis.span[1] - axis.span[0]
    values = [mark.value for mark in axis.marks]
    if length < _SHORTEST_BASE or max(values) - min(values) <= 1e-6 * max(map(abs, values)):
        raise InputError(
            f"needs marks with different values, at least {_SHORTEST_BASE} pixels apart. Mark "
            "both ends of the axis.",
            place,
        )
    if len(axis.marks) == 2:
        return axis
    fitted = fitting_axis(list(dict.fromkeys(axis.marks)), max(2.5, 0.01 * length))
    if fitted is None or (axis.log and not fitted.log):
        wanted = "a logarithmic scale" if axis.log else "one linear or logarithmic scale"
        raise InputError(f"the marks do not fit {wanted}. Check each pixel and value.", place)
    return Axis(marks=axis.marks, log=fitted.log, unit=axis.unit)


def parse_mark(text: str, place: str) -> Mark:
    """A mark typed as PIXEL=VALUE.

    >>> parse_mark("51.5=0,25", "y_axis")
    Mark(pixel=51.5, value=0.25)
    """
    pixel, _, value = str(text).partition("=")
    whole, comma, fraction = value.strip().partition(",")
    if comma and len(fraction) == 3 and whole.lstrip("-0"):
        raise InputError(
            f"{quoted(text)} is ambiguous: the comma may mark thousands or decimals. Write "
            f"{whole}{fraction} or {whole}.{fraction}.",
            place,
        )
    try:
        return Mark(float(pixel.replace(",", ".")), float(value.replace(",", ".")))
    except ValueError:
        raise InputError(
            f"{quoted(text)} is not a mark. Write PIXEL=VALUE without a unit, like 855.5=140.",
            place,
        ) from None

"""Scales of one quantity in two units, which check each other by their ratio."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import permutations

import numpy as np

from dutypoint.digitise.axes import Axis
from dutypoint.digitise.geometry import gap
from dutypoint.digitise.vector.wording import KINDS, Measure, name_in
from dutypoint.records import TEST_DENSITY
from dutypoint.results import HIDDEN, Notice
from dutypoint.units import GRAVITY, Kind

_SLACK = 0.03
_USUAL = {
    Kind.FLOW: ("m³/h", "l/s", "l/min", "gpm", "igpm"),
    Kind.HEAD: ("m", "ft", "kPa", "bar", "psi"),
}


@dataclass(frozen=True, kw_only=True)
class FoundAxis(Axis):
    """An axis read from its printed labels."""

    title: str
    measure: Measure | None
    warnings: tuple[Notice, ...]
    colour: str = field(default="", metadata=HIDDEN)
    mirrored: bool = field(default=False, metadata=HIDDEN)
    """Its labels rise both ways from zero; those to the left or below were given a minus."""


def _factor(unit: str | None) -> tuple[Kind, float] | None:
    """A unit's kind and its worth in SI, with pressures as heads of water."""
    for kind in KINDS.values():
        if found := kind.find_unit(unit or ""):
            pressure = kind is Kind.PRESSURE
            return Kind.HEAD if pressure else kind, found.factor / (
                TEST_DENSITY * GRAVITY
            ) ** pressure
    return None


def agree(one: Axis, other: Axis, slack: float = _SLACK) -> bool | None:
    """Whether two scales give the same values; None if they are no twins."""
    own, theirs = _factor(one.unit), _factor(other.unit)
    if not own or not theirs or own[0] is not theirs[0] or gap(one.span, other.span) >= 0:
        return None
    ends = min(one.span[0], other.span[0]), max(one.span[1], other.span[1])
    here, there = one.values(ends) * own[1], other.values(ends) * theirs[1]
    return bool(np.abs(here - there).max() <= slack * np.abs(here).max())


def checked(found: Sequence[FoundAxis]) -> list[FoundAxis]:
    """One direction's axes, put right where a ratio proves a slip, and otherwise doubted."""
    axes = list(found)
    for first, second in permutations(range(len(axes)), 2):
        axes[first], axes[second] = _mended(axes[first], axes[second])
    return [
        replace(axis, warnings=(*axis.warnings, doubt)) if (doubt := _doubt(axis, axes)) else axis
        for axis in axes
    ]


def _mended(one: FoundAxis, other: FoundAxis) -> tuple[FoundAxis, FoundAxis]:
    agreed = agree(one, other)
    if agreed and one.measure == "npshr" and name_in(other.title) is None:
        return one, replace(other, measure="npshr")
    if agreed is not False or "npshr" in (one.measure, other.measure):
        return one, other
    swapped = (
        replace(one, unit=other.unit, title=other.title, measure=other.measure),
        replace(other, unit=one.unit, title=one.title, measure=one.measure),
    )
    if agree(*swapped):
        return swapped
    bare_gallons = one.unit == "gpm" and "us" not in one.title.lower().replace(".", "")
    if bare_gallons and agree(imperial := replace(one, unit="igpm"), other):
        return imperial, other
    if one.unit == other.unit and name_in(one.title) == "head" and not name_in(other.title):
        return one, replace(other, measure=None)
    return one, other


def _rivals(axis: FoundAxis, axes: list[FoundAxis]) -> list[FoundAxis]:
    """The axes that should give the same values. NPSH, and a motor's input, have their own."""

    def role(it: FoundAxis) -> tuple[bool, ...]:
        return it.measure is None, it.measure == "npshr", name_in(it.title) == "input power"

    return [other for other in axes if other is not axis and role(other) == role(axis)]


def _doubt(axis: FoundAxis, axes: list[FoundAxis]) -> Notice | None:
    """Two that agree do not outvote a third: makers copy both from another chart."""
    against = [
        other
        for other in _rivals(axis, axes)
        if agree(axis, other) is False
        and not _misses_zero(other, axis)
        and len(other.warnings) <= len(axis.warnings)
    ]
    against += [other for other in axes if other.unit is None and _belies(other, axis)]
    if not against:
        return None
    message = (
        f"The scales '{axis.title}' and '{against[0].title or 'untitled'}' give different values "
        "for the same place. Check which one the curve is read on, and its unit."
    )
    return Notice("axes-disagree", message)


def _misses_zero(axis: FoundAxis, other: FoundAxis) -> bool:
    """Whether it is far from zero where the other prints 0, which only a misprint explains."""
    zeros = [mark.pixel for mark in other.marks if not mark.value]
    values = [abs(mark.value) for mark in axis.marks]
    return bool(zeros and min(values) and abs(axis.values(zeros[0])) > 0.08 * max(values))


def _belies(untitled: FoundAxis, axis: FoundAxis) -> bool:
    """Whether one with no unit names the quantity and fits in no unit, or has lost its title."""
    known = _factor(axis.unit)
    usual = _USUAL.get(known[0], ()) if known else ()
    if not usual or any(agree(axis, replace(untitled, unit=unit)) for unit in usual):
        return False
    if name_in(untitled.title) == axis.measure and gap(axis.span, untitled.span) < 0:
        return True
    as_its = replace(untitled, unit=axis.unit)
    return any(agree(replace(axis, unit=unit), as_its, 0.01) for unit in usual)

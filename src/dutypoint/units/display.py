"""Shows SI values in the units that the user typed, with sensible digits."""

import math
from collections.abc import Mapping
from typing import Literal, Self

from dutypoint import preferences
from dutypoint.units.parsing import unit_of
from dutypoint.units.table import Kind, Unit

UnitSystem = Literal["si", "us"]
Typed = Mapping[Kind, object]

UNKNOWN = "-"
_TELLS_THE_SYSTEM = (Kind.FLOW, Kind.HEAD, Kind.MASS_FLOW, Kind.LENGTH, Kind.DIAMETER, Kind.DENSITY)


def significant(value: float | None, digits: int = 3) -> str:
    """A number to `digits` significant figures, whole digits kept and no thousands mark.

    >>> [significant(value) for value in (73.74, 0.05031, 2524.2, 9.996, None)]
    ['73.7', '0.0503', '2524', '10.0', '-']
    """
    if value is None or not math.isfinite(value):
        return UNKNOWN
    if value == 0:
        return "0"
    rounded = f"{value:.{digits - 1}e}"
    exponent = int(rounded.partition("e")[2])
    if not -7 < exponent < 12:
        return rounded
    return f"{value:.{max(digits - 1 - exponent, 0)}f}"


class Display:
    """The unit that each kind of quantity is shown in."""

    def __init__(self, us: bool = False, chosen: Mapping[Kind, Unit] | None = None) -> None:
        self.us = us
        self._chosen = chosen or {}

    @classmethod
    def following(cls, typed: Typed, system: UnitSystem | None = None) -> Self:
        """The units of the `typed` quantities and their system's for the rest, or `system`'s.

        The user's default stands in for `system`.
        """
        if (asked := system or preferences.default("units")) != "typed":
            return cls(us=asked == "us")
        chosen = {kind: unit for kind, text in typed.items() if (unit := unit_of(text, kind))}
        us = next((chosen[kind].us for kind in _TELLS_THE_SYSTEM if kind in chosen), False)
        return cls(us, chosen)

    def unit(self, kind: Kind) -> Unit:
        return self._chosen.get(kind) or (kind.us_unit if self.us else kind.si_unit)

    def symbol(self, kind: Kind) -> str:
        return self.unit(kind).symbol

    def number(self, value: float | None, kind: Kind, digits: int = 3) -> str:
        """The figure alone, for a column whose heading carries the unit."""
        return significant(None if value is None else self.unit(kind).from_si(value), digits)

    def text(self, value: float | None, kind: Kind, digits: int = 3) -> str:
        """The figure with its unit, or "unknown"."""
        number = self.number(value, kind, digits)
        return "unknown" if number == UNKNOWN else f"{number} {self.symbol(kind)}"

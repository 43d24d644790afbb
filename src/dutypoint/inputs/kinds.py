"""The kinds of input, each with the checks that its values pass.

A declaration's annotation says what is given and what it reads as: `Text[float]` is given as text,
such as "60 l/s", and reads as a float in SI.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypedDict, Unpack

from dutypoint.errors import InputError, quoted
from dutypoint.inputs.groups import Declared, Inputs, Read, Shape
from dutypoint.names import choose
from dutypoint.physics.pipe_sizes import is_pipe_name, named_bore
from dutypoint.results import Notice
from dutypoint.units import (
    Kind,
    Sign,
    check_count,
    check_number,
    other_reading,
    parse,
    parse_head,
    parse_unit,
)

Text = Declared[str | None, Read]
Texts = Declared[str | Sequence[str], list[Read]]
Number = Declared[float | None, Read]
Count = Declared[int | None, Read]
Flag = Declared[bool | None, Read]
Progress = Callable[[str, int, int], None]
"""Is told the step in hand, how much is done, and of how much."""

_Any = Declared[Any, Any]
_WATER_KG_M3 = 1000.0


class Details(TypedDict, total=False):
    default: Any
    otherwise: str
    example: str
    option: str


@dataclass(frozen=True)
class Head:
    """A length or a pressure, which is a head only once the liquid is known."""

    text: str
    place: str
    sign: Sign

    def metres(self, density: float) -> float:
        return parse_head(self.text, density, self.place, self.sign)


def text(
    label: str,
    hint: str = "",
    *,
    read: Callable[[Any, str], Any] = lambda value, _: value,
    shape: Shape = "text",
    kind: Kind | None = None,
    **details: Unpack[Details],
) -> _Any:
    """Passed on as it is, unless it has a `read` of its own."""
    return Declared(label, hint, read, shape=shape, kind=kind, **details)


def quantity(
    label: str,
    kind: Kind,
    hint: str = "",
    *,
    sign: Sign = "positive",
    within: tuple[float, float] | None = None,
    **details: Unpack[Details],
) -> _Any:
    """A figure with its unit. `within` gives its bounds in SI."""

    def read(value: str, place: str) -> float:
        return bounded(value, kind, place, *within) if within else parse(value, kind, place, sign)

    return text(label, hint, read=read, kind=kind, **details)


def bore(
    label: str, within: tuple[float, float], hint: str = "", **details: Unpack[Details]
) -> _Any:
    """An inside diameter, a nominal size or a pipe's name; `bores_taken` says what those gave."""

    def read(value: str, place: str) -> float:
        size = f"{named_bore(value, place)[0]:.6f} m" if is_pipe_name(value) else value
        return bounded(size, Kind.DIAMETER, place, *within)

    return text(label, hint, read=read, kind=Kind.DIAMETER, **details)


def doubtful_points(typed: Mapping[str, object]) -> list[Notice]:
    """A warning for each quantity, by its place, whose point may mark thousands."""
    doubts = ((place, other_reading(value)) for place, value in typed.items())
    return [Notice("number-ambiguous", f"{place}: {doubt}") for place, doubt in doubts if doubt]


def bores_taken(given: Inputs, *names: str) -> list[Notice]:
    typed = ((given.as_typed(name), name) for name in names)
    return [named_bore(value, name)[1] for value, name in typed if is_pipe_name(value)]


def height(
    label: str, hint: str = "", *, sign: Sign = "positive", **details: Unpack[Details]
) -> _Any:
    def read(value: str, place: str) -> Head:
        parse_head(value, _WATER_KG_M3, place, sign)
        return Head(value, place, sign)

    return text(label, hint, read=read, kind=Kind.HEAD, **details)


def number(label: str, low: float, high: float, hint: str = "", **details: Unpack[Details]) -> _Any:
    def read(value: float, place: str) -> float:
        return float(check_number(value, place, low, high))

    return text(label, hint, read=read, shape="number", **details)


def count(label: str, low: int, high: int, hint: str = "", **details: Unpack[Details]) -> _Any:
    def read(value: int, place: str) -> int:
        return check_count(value, place, low, high)

    return text(label, hint, read=read, shape="count", **details)


def unit(label: str, kind: Kind, hint: str = "", **details: Unpack[Details]) -> _Any:
    """A unit named on its own."""
    return text(label, hint, read=lambda name, place: parse_unit(name, kind, place), **details)


def flag(label: str, hint: str = "", *, otherwise: str = "") -> _Any:
    """With `otherwise` it has three states: yes, no, and left to the calculation."""
    return text(
        label, hint, shape="flag", default=None if otherwise else False, otherwise=otherwise
    )


def choice(
    label: str,
    values: Iterable[str] | Mapping[str, str],
    hint: str = "",
    *,
    read: Callable[[Any, str], Any] | None = None,
    **details: Unpack[Details],
) -> _Any:
    """One of `values`, in any letter case. A mapping gives each a label for the pages."""
    choices = dict(values) if isinstance(values, Mapping) else {value: value for value in values}
    read = read or (lambda value, place: choose(value, choices, place))
    return Declared(label, hint, read, choices=choices, **details)


def several(one: _Any, most: int) -> _Any:
    """One value or a sequence of them, read as a list."""

    def read(value: Any, place: str) -> list[Any]:
        items = (
            list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
        )
        if len(items) > most:
            raise InputError(f"{len(items)} are more than the limit of {most}. Give fewer.", place)
        return [one.read(item, place) for item in items]

    return replace(one, read=read, repeats=True, default=())


def reporter() -> _Any:
    """The command line passes its bar. No face asks the user for it."""
    return text("Progress", shape="internal")


def bounded(value: str, kind: Kind, place: str, low: float, high: float) -> float:
    """A quantity that must lie from `low` to `high` in SI."""
    found = parse(value, kind, place, "positive" if low > 0 else "any")
    if not low <= found <= high:
        si = kind.si_unit
        span = f"{si.from_si(low):.10g} to {si.from_si(high):.10g} {si.symbol}"
        raise InputError(
            f"{quoted(value)} is not from {span}. Check the figure and its unit.", place
        )
    return found

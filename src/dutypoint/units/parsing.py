"""Reads a quantity as people type it, and refuses what is bare, ambiguous or of another kind."""

import re
import unicodedata
from typing import Literal

from dutypoint.errors import InputError, quoted
from dutypoint.units.table import GRAVITY, Kind, Unit

Sign = Literal["positive", "non-negative", "any"]

_SMALLEST = 1e-12
_LONGEST_TEXT = 100
_QUANTITY = re.compile(
    r"(?P<number>[-+]?(?:\d{1,3}(?:[ '’]\d{3})+(?!\d)|\d|(?=[.,]\d))[\d.,]*(?:[eE][-+]?\d+)?)"
    r"\s*(?P<unit>.*)",
    re.ASCII,
)

_ONE_IN = re.compile(
    r"(?i)([-+]?)1 ?v? ?(?::|in|en|su|/(?= ?\d\d)) ?"
    r"([1-9]\d?[., ]\d00|[1-9]\d{0,6}(?:[.,]\d\d?)?) ?h?"
)
_FRACTION = re.compile(r"(?:(\d{1,3})[ .-]+)?(\d{1,2})[/⁄](2|4|8|16|32|64)( ?[^\d\s.,].*|$)")


def parse(text: object, kind: Kind, place: str, sign: Sign = "positive") -> float:
    """A quantity in SI.

    >>> parse("216 m³/h", Kind.FLOW, "flow")
    0.06
    """
    value, unit = _split(text, (kind,), place)
    return _checked(unit.to_si(value), text, kind, place, sign)


def parse_optional(text: object, kind: Kind, place: str, sign: Sign = "positive") -> float | None:
    """As `parse`, with None for a value that was not given."""
    return None if text is None else parse(text, kind, place, sign)


def parse_head(text: object, density: float, place: str, sign: Sign = "positive") -> float:
    """A head in metres of a liquid of `density` kg/m³, given as a length or a pressure."""
    value, unit = _split(text, (Kind.HEAD, Kind.PRESSURE), place)
    per_metre = 1.0 if unit in Kind.HEAD.units else density * GRAVITY
    return _checked(unit.to_si(value) / per_metre, text, Kind.HEAD, place, sign)


def parse_flow(text: object, density: float, place: str, sign: Sign = "positive") -> float:
    """A flow in m³/s of a liquid of `density` kg/m³, given by volume or by mass."""
    value, unit = _split(text, (Kind.FLOW, Kind.MASS_FLOW), place)
    divisor = 1.0 if unit in Kind.FLOW.units else density
    return _checked(unit.to_si(value) / divisor, text, Kind.FLOW, place, sign)


def parse_viscosity(text: object, density: float, place: str) -> float:
    """A kinematic viscosity in m²/s, given as a kinematic or a dynamic one."""
    value, unit = _split(text, (Kind.VISCOSITY, Kind.DYNAMIC_VISCOSITY), place)
    divisor = 1.0 if unit in Kind.VISCOSITY.units else density
    return _checked(unit.to_si(value) / divisor, text, Kind.VISCOSITY, place, "positive")


def parse_unit(spelling: str, kind: Kind, place: str) -> Unit:
    """A unit named on its own, such as m3/h."""
    unit = kind.find_unit(spelling)
    if unit is None:
        raise InputError(
            f"{quoted(spelling)} is not a unit of {kind.label}. Use {_symbols((kind,))}.", place
        )
    return unit


def unit_of(text: object, kind: Kind) -> Unit | None:
    """The unit that a quantity was typed in, if it is one of this kind."""
    match = _match(text)
    return kind.find_unit(match["unit"]) if match else None


def other_reading(text: object) -> str | None:
    """What to say of a quantity such as 2.500 m, which much of the world reads as 2500 m."""
    match = _match(text)
    if not match or not re.fullmatch(r"[1-9]\d?\.\d{3}", number := match["number"]):
        return None
    taken, other = (f"{n} {match['unit']}" for n in (f"{float(number):g}", number.replace(".", "")))
    return f"{quoted(text)} was read as {taken}. If it means {other}, write it without the point."


def unit_in(title: str, *kinds: Kind) -> Unit | None:
    """The unit in a title or a caption: its longest run of words that is one, and the first such.

    >>> [unit_in(text, Kind.FLOW).symbol for text in ("Q/m³/h", "Flow (U.S. Gallons Per Minute)")]
    ['m³/h', 'gpm']
    """
    words = [*re.finditer(r"[^\s\[\](){}=,;:/_]+", title[:200])]
    for count in range(min(len(words), 5), 0, -1):
        for first, last in zip(words, words[count - 1 :], strict=False):
            text = title[first.start() : last.end()].replace("_", "/")
            is_word = text.lower() == "in" and last is not words[-1]
            for kind in () if is_word else kinds:
                if unit := kind.find_unit(text):
                    return unit
    return None


def in_figures(text: str) -> str:
    """A quantity that is written otherwise than as a decimal number and then a unit.

    >>> [in_figures(text) for text in ('1 1/2"', "Ø400 mm", "1 in 200", "SG 1.2")]
    ['1.5"', '400 mm', '0.5 %', '1.2 SG']
    """
    if slope := _ONE_IN.fullmatch(text):
        run = re.sub(r"[., ](?=\d{3})", "", slope[2]).replace(",", ".")
        return f"{slope[1]}{100 / float(run):.12g} %"
    text = re.sub(r"(?i)(?<=\d)-(?=in)| ?(?:[ø⌀]|(?<=mm )dia\.?|(?<=in )dia\.?)$", "", text)
    text = re.sub(r"(?i)^s\.?g\.? ?=? ?(.+)", r"\1 SG", text.lstrip("Øø⌀∅Φφ "))
    if part := _FRACTION.match(re.sub("[¼-¾⅛-⅞]", _with_slash, text)):
        whole, above, below = (int(figure or 0) for figure in part.groups()[:3])
        return f"{whole + above / below:g}{part[4]}" if above < below else text
    return text


def _with_slash(fraction: re.Match[str]) -> str:
    return " " * bool(fraction.start()) + unicodedata.normalize("NFKC", fraction[0])


def check_number(value: float, place: str, low: float, high: float) -> float:
    """A plain number, such as a safety factor, that must lie from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
        raise InputError(f"{quoted(value)} is not a number from {low:g} to {high:g}.", place)
    return value


def check_count(value: int, place: str, low: int, high: int) -> int:
    """A whole number that must lie from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, int) or not low <= value <= high:
        raise InputError(f"{quoted(value)} is not a whole number from {low} to {high}.", place)
    return value


def _match(text: object) -> re.Match[str] | None:
    typed = " ".join(str(text).replace("−", "-").split())
    return _QUANTITY.fullmatch(in_figures(typed)) if len(typed) <= _LONGEST_TEXT else None


def _symbols(kinds: tuple[Kind, ...]) -> str:
    return ", ".join(unit.symbol for kind in kinds for unit in kind.units[:5])


def _split(text: object, kinds: tuple[Kind, ...], place: str) -> tuple[float, Unit]:
    kind = kinds[0]
    remedy = f"Write the {kind.label} like '{kind.example}' (units: {_symbols(kinds)})."
    match = _match(text)
    if match is None and kind is Kind.DIAMETER and str(text).upper().startswith("DN"):
        raise InputError(f"{quoted(text)} is a nominal size, and no true one. {remedy}", place)
    if match is None:
        raise InputError(f"{quoted(text)} is not a number with a unit. {remedy}", place)
    if not match["unit"]:
        raise InputError(f"{quoted(text)} has no unit. {remedy}", place)
    for accepted in kinds:
        if unit := accepted.find_unit(match["unit"]):
            return _number(match["number"], text, place, remedy), unit
    other = next((other for other in Kind if other.find_unit(match["unit"])), None)
    if other is Kind.ABSOLUTE_PRESSURE and Kind.PRESSURE in kinds:
        remedy = "Take off the atmosphere's pressure, and give what is left, like '2 barg'."
    elif other is Kind.PRESSURE and kind is Kind.ABSOLUTE_PRESSURE:
        remedy = "It must be absolute: add the atmosphere's pressure, and write it like '3 bara'."
    fault = f"is in a unit of {other.label}" if other else "has an unknown unit"
    raise InputError(f"{quoted(text)} {fault}. {remedy}", place)


def _number(digits: str, text: object, place: str, remedy: str) -> float:
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        whole, fraction = digits.replace(",", ""), digits.replace(",", ".")
        raise InputError(
            f"{quoted(text)} is ambiguous: the comma may mark thousands or decimals. "
            f"Write {whole} or {fraction}.",
            place,
        )
    digits = re.sub("[ '’]", "", digits)
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}((,\d{3})+\.\d+|(,\d{3}){2,})", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[-+]?[1-9]\d{0,2}((\.\d{3})+,\d+|(\.\d{3}){2,})", digits):
        digits = digits.replace(".", "")
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        raise InputError(f"{quoted(text)} is not a number. {remedy}", place) from None


def _checked(value: float, text: object, kind: Kind, place: str, sign: Sign) -> float:
    if abs(value) > kind.limit:
        most = f"{kind.si_unit.from_si(kind.limit):g} {kind.si_unit.symbol}"
        fault = f"is past the limit of {most}"
    elif kind is Kind.TEMPERATURE and value <= 0:
        fault = "is not above absolute zero"
    elif sign == "positive" and value <= 0:
        fault = "must be above zero"
    elif sign == "non-negative" and value < 0:
        fault = "must not be negative"
    elif 0 < abs(value) < _SMALLEST:
        fault = "is too small to compute with"
    else:
        return value + 0.0
    raise InputError(
        f"{quoted(text)} {fault}. Write the {kind.label} like '{kind.example}'.", place
    )

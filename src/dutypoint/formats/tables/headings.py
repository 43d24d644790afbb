"""Recognises a column's heading, and the unit written in it."""

import math
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from dutypoint.names import fold
from dutypoint.units import Kind, Unit

_LONGEST_HEADING = 80
_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}")
_LINKING_WORD = re.compile(r"^(in|en|em)[ _]+(?=\S)", re.IGNORECASE)


class Field:
    """A column that a reader knows.

    `names` are its other headings, separated by commas and matched without regard to case,
    accents, spaces or punctuation. `kinds` are what its unit may be, the usual one first;
    `numeric` marks a column of plain numbers. `symbols` name it only beside one of its units
    (p in bar is a head, P in kW a power), and `units_alone` are units that head it by themselves.

    `option` is the input that gives its unit, and `usual_unit` one that goes without saying.
    A `vital` column is read even if the user's list of
    columns stops short of it, and an unread heading that matches `hints` stops the reading. Fields
    of one `family` may be named in each other's place. One that `repeats` may have many columns.
    Its figures lie in the `likely` range, which tells columns without a heading apart.
    """

    def __init__(
        self,
        key: str,
        names: str = "",
        *kinds: Kind,
        numeric: bool = False,
        symbols: str = "",
        units_alone: str = "",
        option: str | None = None,
        vital: bool = False,
        hints: str = "",
        family: str = "",
        repeats: bool = False,
        usual_unit: str = "",
        likely: tuple[float, float] = (-math.inf, math.inf),
    ) -> None:
        self.likely = likely
        self.key, self.option, self.family, self.repeats = key, option, family, repeats
        self.hints, self.vital, self.usual_unit = hints, vital or bool(hints), usual_unit
        self.names = (key, *filter(str.strip, names.split(",")))
        self.symbols = tuple(filter(str.strip, symbols.split(",")))
        self.units_alone = tuple(filter(str.strip, units_alone.split(",")))
        self.kinds = kinds
        self.numeric = numeric or bool(kinds)

    def is_akin(self, other: "Field") -> bool:
        return bool({*self.family.split()} & {*other.family.split()})

    @property
    def symbols_of_units(self) -> str:
        return ", ".join(unit.symbol for kind in self.kinds for unit in kind.units[:5])

    def find_unit(self, spelling: str) -> Unit | None:
        """The unit of that spelling, also as a name has it: `m3_h`, `in m³/h`."""
        text = _LINKING_WORD.sub("", spelling.strip(" _,:/#[]").replace("_per_", "/"))
        spellings = (text, text.replace("_", "/"), text.replace(" ", "/"), text.strip("()"))
        found = (kind.find_unit(form) for form in spellings for kind in self.kinds)
        return next(filter(None, found), None)


@dataclass(frozen=True)
class Heading:
    """A recognised heading. `unit_text` is the unit as written, whether known or not."""

    field: Field
    column: int
    text: str
    unit_text: str | None = None
    unit_stated: bool = False
    """The user gave the unit with the column's name."""

    @property
    def unit(self) -> Unit | None:
        return None if self.unit_text is None else self.field.find_unit(self.unit_text)


class Vocabulary:
    """The columns of one kind of table. If it `turns`, they may also run down the side."""

    def __init__(self, *fields: Field, turns: bool = False) -> None:
        self.turns = turns
        self.fields = {field.key: field for field in fields}
        self._by_name = {_key(name): field for field in fields for name in field.names}
        self._by_symbol = {_key(name): field for field in fields for name in field.symbols}
        self._by_unit = {_key(name): field for field in fields for name in field.units_alone}
        self._meaning = lru_cache(maxsize=4096)(self._recognise)

    def heading(self, text: str, column: int = 0) -> Heading | None:
        """What a cell means as a heading: `Q [m3/h]`, `Portata (l/s)`, `head_m`, `H in ft`."""
        if not text or len(text) > _LONGEST_HEADING:
            return None
        found = self._meaning(text) if any(map(str.isalpha, text)) else None
        return Heading(found[0], column, text, found[1]) if found else None

    def headings(self, cells: list[str]) -> list[Heading]:
        """The recognised headings of a row."""
        found = (self.heading(text, column) for column, text in enumerate(cells))
        return [heading for heading in found if heading]

    def _recognise(self, text: str) -> tuple[Field, str | None] | None:
        plain = " ".join(unicodedata.normalize("NFKC", text).split())
        if field := self._by_unit.get(_key(plain)):
            return field, plain if field.find_unit(plain) else None
        return self._bracketed(plain) or self._suffixed(plain) or self._unknown_unit(plain)

    def _with_unit(self, name: str, unit: str) -> Field | None:
        fields = (self._named(name), self._by_symbol.get(_key(name)))
        return next((field for field in fields if field and field.find_unit(unit)), None)

    def _named(self, name: str) -> Field | None:
        """Also two names of one field, as in "Portata Q" or "Flow / Débit"."""
        if field := self._by_name.get(_key(name)):
            return field
        for gap in re.finditer(r"[\W_]+", name):
            field = self._by_name.get(_key(name[: gap.start()]))
            if field and field is self._by_name.get(_key(name[gap.end() :])):
                return field
        return None

    def _bracketed(self, text: str) -> tuple[Field, str | None] | None:
        for name, inside in _without_each_bracket(text):
            if field := self._with_unit(name, inside):
                return field, inside
        field = self._named(text)
        return (field, None) if field and not (field.kinds and text.endswith("%")) else None

    def _suffixed(self, text: str) -> tuple[Field, str | None] | None:
        for cut in range(len(text) - 1, 0, -1):
            if field := self._with_unit(text[:cut], text[cut:]):
                return field, text[cut:].strip(" _,:/")
        return None

    def _unknown_unit(self, text: str) -> tuple[Field, str | None] | None:
        for name, inside in _without_each_bracket(text):
            if field := self._named(name):
                return field, None if is_no_unit(inside) or not field.kinds else inside
        return None


def entry_for(text: str, column: int, meaning: str) -> str:
    """How the user names one column: by its heading, unless that is awkward to type."""
    is_plain = re.fullmatch(r"[^\W\d][\w ()/.\[\]]{0,30}", text)
    return f"{text if is_plain else column + 1}={meaning}"


def is_no_unit(text: str) -> bool:
    """Whether a unit's place says that there is none, as `[-]` does."""
    return text.strip(" #[]()-–—=_") in ("", "1")


def _without_each_bracket(text: str) -> Iterator[tuple[str, str]]:
    for match in reversed(list(_BRACKETS.finditer(text))):
        yield f"{text[: match.start()]} {text[match.end() :]}", match[0][1:-1].strip()


def _key(name: str) -> str:
    return re.sub(r"[\W_]+", "", fold(name))

"""A form as it was filled in: its text, the arguments that it gives, and where an error belongs."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any
from urllib.parse import urlencode

from dutypoint.errors import InputError, quoted
from dutypoint.names import slug
from dutypoint.results import Result
from dutypoint.units import Display, UnitSystem
from dutypoint.web.pages.fields import Field, Group, Part, Rows, When

MOST_ROWS = 100
_UNIT_SYSTEMS: dict[str, UnitSystem] = {"si": "si", "us": "us"}
_WHOLES = {"system": "The system", "line": "The line"}
_OF_A_STATION = ("station", "wet_well", "surge", "device", "air_valves", "report", "saved")
_ROW_INPUT = re.compile(r"(\w+)\.(\d{1,6})\.(\w+)")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d{1,2})?", re.ASCII | re.IGNORECASE)
_THOUSANDS_OR_DECIMALS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


class Form:
    """`values` holds what was typed, with empty rows dropped and the others counted from 1."""

    def __init__(self, parts: Sequence[Part], given: Mapping[str, str]) -> None:
        self.parts = parts
        self.submitted = bool(given)
        self.values: dict[str, str] = {}
        self.row_counts: dict[str, int] = {}
        self._too_long = False
        self.error = ""
        self.error_at = ""
        """The name of the input or the row that is wrong; empty if it is the form as a whole."""
        for part in parts:
            if isinstance(part, Rows):
                self._take_rows(part, given)
            else:
                self.values |= _filled(part.fields, given)
        for field in self._fields():
            if field.presets:
                self._preset(field, given.get("applied", ""))
        own = {field.name for field in self._fields()}
        self.passengers = {
            name: text
            for name, text in given.items()
            if "pipe" in self.row_counts and text.strip() and name not in own
            if (table := name.partition(".")[0]) in _OF_A_STATION and table not in self.row_counts
        }
        """The rest of a station, which a page of its line takes along and hands back."""
        self.values |= self.passengers
        self.units = _UNIT_SYSTEMS.get(given.get("units", ""))
        if self.units:
            self.values["units"] = self.units

    def value(self, field: Field, prefix: str = "") -> str:
        return self.values.get(prefix + field.name, field.initial)

    def has(self, name: str) -> bool:
        return any(field.name == name for field in self._fields())

    @property
    def describes_a_line(self) -> bool:
        return any(name.startswith("pipe.") for name, _ in self._inputs())

    def digest(self, fields: Iterable[Field], prefix: str = "") -> str:
        """What is typed in these fields, to be seen while they are folded away."""
        typed = ((field, self.values.get(prefix + field.name)) for field in fields)
        return "; ".join(
            f"{field.label}: {field.choices.get(text, text)}" for field, text in typed if text
        )

    def is_wrong(self, fields: Iterable[Field], prefix: str = "") -> bool:
        return any(prefix + field.name == self.error_at for field in fields)

    def arguments(self, *parts: Part) -> dict[str, Any]:
        """What `parts`, or the whole form, says. "suction.level" goes in a mapping "suction"."""
        found: dict[str, Any] = {}
        for part in parts or self.parts:
            if not self._applies(part.when):
                continue
            if isinstance(part, Group):
                found |= self._read(part.fields)
                continue
            if self._too_long:
                raise InputError(
                    f"A page takes {MOST_ROWS} rows at most. Give the command line a file."
                )
            found[part.name] = [self._read(_all_fields(part), at) for at in self._prefixes(part)]
        return found

    def display(self, result: Result) -> Display:
        """The units to answer in."""
        return Display.following(result.typed, self.units)

    def query(self, **changes: str | Sequence[str]) -> str:
        """The form as the end of an address."""
        kept = {name: value for name, value in {**self.values, **changes}.items() if value}
        return "?" + urlencode(kept, doseq=True, safe="/:")

    def refuse(self, error: InputError, otherwise: str = "") -> None:
        """Stand the error beside its field, or with its place beside the field `otherwise`."""
        inputs, place = dict(self._inputs()), error.place or ""
        # "system, pipe 2, length" is the input "pipe.2.length".
        key = re.sub(r",? ", ".", place.partition(", ")[2])
        names = (place, key.replace("liquid.name", "liquid").removeprefix("liquid."), f"{place}s")
        row = ".".join(key.split(".")[:2])
        if name := next((name for name in names if name in inputs), None):
            self.error_at, subject = name, inputs[name].label
        elif any(name.startswith(f"{row}.") for name in inputs):
            self.error_at, subject = row, place.partition(", ")[2].capitalize()
        else:
            self.error_at, subject = otherwise, _WHOLES.get(place, place)
        self.error = _about(subject, error.message) if subject else error.message

    def input_for(self, name: str) -> tuple[str, Field] | None:
        """The first input that gives this argument or key, with its name in the form."""
        inputs = [
            (f"{part.name}.1.{field.name}" if isinstance(part, Rows) else field.name, field)
            for part in self.parts
            for field in _all_fields(part)
        ]
        own = (item for item in inputs if item[0] == name)
        inner = (item for item in inputs if item[0].endswith(f".{name}"))
        return next(own, None) or next(inner, None)

    def _fields(self) -> list[Field]:
        return [field for part in self.parts for field in _all_fields(part)]

    def _take_rows(self, part: Rows, given: Mapping[str, str]) -> None:
        typed: dict[str, dict[str, str]] = {}
        for name, text in given.items():
            if (match := _ROW_INPUT.fullmatch(name)) and match[1] == part.name:
                typed.setdefault(match[2], {})[match[3]] = text
        rows = [kept for row in typed.values() if (kept := _filled(_all_fields(part), row))]
        self.row_counts[part.name] = min(len(rows), MOST_ROWS)
        self._too_long |= len(rows) > MOST_ROWS
        for number, row in enumerate(rows[:MOST_ROWS], 1):
            self.values |= {f"{part.name}.{number}.{key}": text for key, text in row.items()}

    def _preset(self, field: Field, applied: str) -> None:
        """A new choice fills the fields that are empty, or that the choice before it filled."""
        chosen = self.value(field)
        old, new = (self._typed_by(field.presets.get(name, {})) for name in (applied, chosen))
        if chosen != applied:
            self.values = new | dict(
                item for item in self.values.items() if item not in old.items()
            )
        self.values |= {"applied": chosen} if chosen else {}

    def _typed_by(self, preset: Mapping[str, str]) -> dict[str, str]:
        return {
            name.replace("*", str(number + 1)): text
            for name, text in preset.items()
            for number in range(self.row_counts.get(name.partition(".*")[0], 1))
        }

    def _prefixes(self, part: Part) -> list[str]:
        if isinstance(part, Group):
            return [""]
        return [f"{part.name}.{number + 1}." for number in range(self.row_counts[part.name])]

    def _inputs(self) -> Iterator[tuple[str, Field]]:
        for part in self.parts:
            if self._applies(part.when):
                yield from (
                    (prefix + field.name, field)
                    for prefix in self._prefixes(part)
                    for field in _all_fields(part)
                    if self._applies(field.when, prefix)
                )

    def _applies(self, when: When | None, prefix: str = "") -> bool:
        if when is None:
            return True
        deciding = next(field for field in self._fields() if field.name == when[0])
        return self.value(deciding, prefix) in when[1]

    def _read(self, fields: Iterable[Field], prefix: str = "") -> dict[str, Any]:
        found: dict[str, Any] = {}
        for field in fields:
            if not self._applies(field.when, prefix):
                continue
            if text := self.value(field, prefix):
                table, _, key = field.name.rpartition(".")
                home = found.setdefault(table, {}) if table else found
                home[key] = _converted(field, text, prefix + field.name)
            elif field.required:
                raise InputError(
                    f"is missing. Type it like {quoted(field.example)}.", prefix + field.name
                )
        return found


def _all_fields(part: Part) -> Sequence[Field]:
    return [*part.fields, *part.more] if isinstance(part, Rows) else part.fields


def _filled(fields: Iterable[Field], given: Mapping[str, str]) -> dict[str, str]:
    """Pasted cells keep their outer tabs, which are empty cells."""
    return {
        field.name: given[field.name] if field.kind == "cells" else text
        for field in fields
        if (text := _as_offered(field, given.get(field.name, "").strip()))
        not in ("", field.initial)
        and field.kind not in ("file", "files")
    }


def _as_offered(field: Field, text: str) -> str:
    """A file may write a choice in another case, or as its label: "60 Hz" for "60"."""
    spellings = {
        slug(word): value for value, label in field.choices.items() for word in (label, value)
    }
    return text if text in field.choices or not slug(text) else spellings.get(slug(text), text)


def _about(subject: str, message: str) -> str:
    """The library's messages go on from their place, or start a sentence of their own."""
    goes_on = re.match(
        r"(is|are|has|holds|and|needs|must|cannot|comes|says|does|changes|lists) ", message
    )
    return subject + (" " if goes_on else ": ") + message


def _converted(field: Field, text: str, place: str) -> Any:
    if field.choices and text not in field.choices:
        known = ", ".join(filter(None, field.choices))
        raise InputError(f"{quoted(text)} is not known. Choose one of: {known}.", place)
    if field.kind == "list":
        return [item.strip() for item in text.split(";") if item.strip()]
    if field.kind == "count":
        if not re.fullmatch(r"\d{1,9}", text, re.ASCII):
            raise InputError(f"{quoted(text)} is not a whole number. Type digits alone.", place)
        return int(text)
    if field.kind == "number":
        return _number(text, place)
    return text != "no" if field.kind == "flag" else text


def _number(text: str, place: str) -> float:
    if _THOUSANDS_OR_DECIMALS.fullmatch(text):
        either = f"{text.replace(',', '')} or {text.replace(',', '.')}"
        raise InputError(f"{quoted(text)} could be {either}. Type one of these.", place)
    if not _NUMBER.fullmatch(text):
        raise InputError(f"{quoted(text)} is not a number. Type it without a unit.", place)
    return float(text.replace(",", "."))

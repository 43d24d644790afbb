"""Messages that refer to inputs and actions as data, so that each face spells them its own way.

>>> advice = Message("Try ", Input("in_parallel"), " or ", Input("control", "speed"), ".")
>>> advice
"Try 'in_parallel' or control='speed'."

A message is a `str`, which reads as Python and HTTP spell it. It keeps its references through `+`,
`joined` and `Message(...)`. An f-string or `str.join` loses them, which the tests catch.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Input:
    """An argument of the library: an option in the terminal, and a field on a page."""

    name: str
    value: str | float | bool | None = None

    def __str__(self) -> str:
        return f"'{self.name}'" if self.value is None else f"{self.name}={self.value!r}"


@dataclass(frozen=True)
class Action:
    """A method of `Catalogue`: a command in the terminal, and a link on a page."""

    method: str
    arguments: tuple[str | int, ...] = ()

    def __str__(self) -> str:
        return f"{self.method}({', '.join(map(repr, self.arguments))})"


@dataclass(frozen=True)
class Key:
    """A key of a system or line file, with its value as TOML writes it. A page has a field."""

    name: str
    value: str | None = None

    def __str__(self) -> str:
        return f"'{self.name}'" if self.value is None else f"{self.name} = {self.value}"


@dataclass(frozen=True)
class Phrase:
    """Words about a file, and what stands for them on a page, where the file is a form."""

    text: str
    on_page: str = ""

    def __str__(self) -> str:
        return self.text


Reference = Input | Action | Key | Phrase
Spelling = Callable[[Reference], str]


class Message(str):
    """Text and references, in order."""

    parts: tuple[str | Reference, ...]

    def __new__(cls, *parts: str | Reference) -> Self:
        message = super().__new__(cls, "".join(map(str, parts)))
        message.parts = tuple(piece for part in parts for piece in parts_of(part))
        return message

    def __add__(self, other: str) -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)


def parts_of(text: str | Reference) -> tuple[str | Reference, ...]:
    return text.parts if isinstance(text, Message) else (text,)


def joined(separator: str, items: Iterable[str | Reference]) -> Message:
    """`str.join`, keeping the references."""
    return Message(*[part for item in items for part in (separator, item)][1:])


def listed(items: Sequence[str | Reference]) -> Message:
    """As in "a, b and c"."""
    return joined(" and ", filter(None, (joined(", ", items[:-1]), *items[-1:])))


def spelt(text: str, spelling: Spelling) -> str:
    """The text with each reference as `spelling` writes it."""
    return "".join(part if isinstance(part, str) else spelling(part) for part in parts_of(text))


def statement(text: str) -> str:
    """The text less each clause that advises an input or an action: a client can follow neither.

    >>> statement(Message("NPSH is not checked: give ", Input("npsha"), ". It may cavitate."))
    'NPSH is not checked. It may cavitate.'
    """
    if not isinstance(text, Message):
        return text
    marked = spelt(text, lambda part: "\0" if isinstance(part, Input | Action) else str(part))
    kept: list[str] = []
    for sentence in re.split(r"(?<=\.) (?=[A-Z\0])", marked):
        before, advice, _ = sentence.partition("\0")
        facts = re.split("[:;] (?!.*[:;] )", before)[:-1]
        kept += [f"{fact}." for fact in facts] if advice else [sentence]
    return " ".join(kept)

"""Matching names without regard to case, spaces or accents, and suggesting near ones."""

import difflib
import re
import unicodedata
from collections.abc import Container, Iterable
from typing import TypeVar

from dutypoint.errors import InputError, quoted

Choice = TypeVar("Choice", bound=str)

_WORD = re.compile(r"[^\W_]+")
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))


def _plain(name: str) -> str:
    if name.isascii():
        return name.lower()
    letters = unicodedata.normalize("NFKD", name).casefold().translate(_DASHES)
    return "".join(char for char in letters if unicodedata.category(char) not in ("Mn", "Cf", "Cs"))


def fold(name: str) -> str:
    """The key that a name is matched by.

    >>> fold("N 3153 MT") == fold("n3153mt")
    True
    """
    if name.isascii() and name.isprintable():
        return name.lower().replace(" ", "")
    return "".join(_plain(name).replace("\0", " ").split())


def words_of(name: str) -> list[str]:
    """Its runs of letters and digits, in lower case and without accents."""
    return _WORD.findall(_plain(name))


def slug(name: str) -> str:
    """A name as lower-case words joined by hyphens.

    >>> slug("NP 3085.160")
    'np-3085-160'
    """
    return "-".join(words_of(name))


def similar(name: str, known: Iterable[str], limit: int = 3) -> list[str]:
    """The known names nearest to `name`, best first: those that hold it, then misspellings."""
    by_key = {fold(item): item for item in known}
    key = fold(name)[:200]
    holding = sorted((other for other in by_key if len(key) > 2 and key in other), key=len)
    close = difflib.get_close_matches(key, by_key, n=limit, cutoff=0.6)
    return [by_key[other] for other in dict.fromkeys(holding + close)][:limit]


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence of suggestions with a leading space, or nothing when no name is near."""
    near = similar(name, known)
    return f" Did you mean {' or '.join(quoted(item) for item in near)}?" if near else ""


def each_named(names: str, known: Container[str | None]) -> list[str]:
    """Several names with commas between, unless the whole folds to one of the `known`."""
    parts = [part.strip() for part in re.split("[,;]", names) if part.strip()]
    return [names] if fold(names) in known or not parts else parts


def choose(value: str, choices: Iterable[Choice], place: str) -> Choice:
    """The one of `choices` that `value` names; otherwise an error that lists them."""
    options = list(choices)
    for option in options:
        if slug(option) == slug(str(value)):
            return option
    raise InputError(
        f"{quoted(value)} is not known.{did_you_mean(str(value), options)} "
        f"Use one of: {', '.join(options)}.",
        place,
    )

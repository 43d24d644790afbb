"""Joins a figure and its unit again where the shell has parted them, as in `--flow 60 l/s`."""

from collections.abc import Container, Sequence
from contextlib import suppress

from dutypoint.errors import InputError
from dutypoint.physics.pipe_sizes import is_pipe_name, named_bore
from dutypoint.units import Kind, unit_of

_MOST_WORDS = 5


def rejoined(words: Sequence[str], options: Container[str]) -> list[str]:
    """Each of `options` takes as many of the words after it as make one quantity."""
    whole: list[str] = []
    at = 0
    while at < len(words) and words[at] != "--":
        option, equals, attached = words[at].partition("=")
        if option not in options:
            whole.append(words[at])
            at += 1
            continue
        value = [attached] * bool(equals) + [*words[at + 1 : at + 1 + _MOST_WORDS]]
        counts = range(len(value), 1, -1)
        count = next((count for count in counts if _is_quantity(value[:count])), 1)
        whole += [option, " ".join(value[:count])] if value else [option]
        at += count + (not equals)
    return [*whole, *words[at:]]


def _is_quantity(words: list[str]) -> bool:
    text = " ".join(words)
    if any(word.startswith("-") for word in words[1:]):
        return False
    if is_pipe_name(text):
        with suppress(InputError):
            return bool(named_bore(text, ""))
    # A load is two quantities, as in 45 l/s:3000 h.
    return any(unit_of(part, kind) for part in {text, text.rpartition(":")[2]} for kind in Kind)

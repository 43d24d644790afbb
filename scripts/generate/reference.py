"""Write the generated pages of docs/reference/ from the commands and the results' classes.

Usage: python scripts/generate/reference.py
"""

import ast
import dataclasses
import inspect
import itertools
import typing
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal

import click

from dutypoint import Catalogue
from dutypoint.cli.main import cli
from dutypoint.cli.spelling import commands
from dutypoint.results import json_fields
from dutypoint.web.routes import ENDPOINTS
from dutypoint.web.schemas import hints

FOLDER = Path(__file__).parents[2] / "docs" / "reference"
NOTE = "<!-- Written by scripts/generate/reference.py. Edit the code, not this page. -->"
EVERYWHERE = ("as_json", "units")
WORDS = {float: "number", int: "whole number", str: "text", bool: "true or false", NoneType: "null"}


def table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    cells = [headings, ["---"] * len(headings), *rows] if rows else []
    escaped = ([text.replace("|", r"\|") for text in row] for row in cells)
    return ["", *(f"| {' | '.join(row)} |" for row in escaped)]


def written(option: click.Option) -> str:
    return f"{'/'.join(option.opts + option.secondary_opts)} {option.metavar or ''}".strip()


def result_of(method: str) -> type:
    return hints(getattr(Catalogue, method))["return"]


def command_page() -> Iterator[str]:
    routes = {item.method.__name__: item.route for group in ENDPOINTS.values() for item in group}
    yield from (NOTE, "", "# Commands and their options", "")
    yield "An input has the same name in Python and over HTTP, which the second column gives."
    yield "Every command but `serve` also takes `--json` and `--units`, which"
    yield "[the conventions](../conventions.md) explain."
    for path, command in commands(cli):
        arguments = [item for item in command.params if isinstance(item, click.Argument)]
        yield from ("", f"## {' '.join([*path, *(item.name.upper() for item in arguments)])}", "")
        yield " ".join(command.help.partition("\n\n")[0].split())
        if method := getattr(command, "method", None):
            result = result_of(method).__name__
            route = routes.get(method, "").replace(" ", " /api/v1")
            over_http = f", and over HTTP `{route}`" * bool(route)
            yield f"In Python it is `{method}`{over_http}."
            yield f"It gives a [{result}](results.md#{result.lower()})."
        declared = command.inputs.declared if method else {}
        yield from table(
            ("Option", "Input", "Meaning"),
            [
                (
                    f"`{written(item)}`",
                    f"`{item.name}`" * (item.name in declared),
                    item.help or "",
                )
                for item in command.params
                if isinstance(item, click.Option) and item.name not in EVERYWHERE
            ],
        )


def meanings(kind: type) -> dict[str, str]:
    """The docstring under each field, in the class and its bases."""
    found = {}
    for base in filter(dataclasses.is_dataclass, reversed(kind.__mro__)):
        for field, after in itertools.pairwise(ast.parse(inspect.getsource(base)).body[0].body):
            if isinstance(field, ast.AnnAssign) and isinstance(after, ast.Expr):
                found[field.target.id] = " ".join(after.value.value.split())
    return found


def described(kind: Any, met: list[type]) -> str:
    """A type in words. Each record that it names is added to `met`."""
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if dataclasses.is_dataclass(kind):
        met += [kind] * (kind not in met)
        return f"[{title(kind, met)}](#{title(kind, met).lower()})"
    if origin is Literal:
        return ", ".join(f"`{part}`" for part in parts)
    if origin in (typing.Union, UnionType):
        return " or ".join(described(part, met) for part in parts)
    if origin in (list, tuple, Sequence):
        return f"list of {described(parts[0], met)}"
    return "object" if origin in (dict, Mapping) else WORDS.get(kind, "any")


def title(kind: type, met: list[type]) -> str:
    """A name that an earlier record has taken gets a number."""
    rank = [other for other in met if other.__name__ == kind.__name__].index(kind)
    return f"{kind.__name__}-{rank + 1}" if rank else kind.__name__


def result_page() -> Iterator[str]:
    yield from (NOTE, "", "# Results and their JSON keys", "")
    yield "A result has the same keys in `--json`, over HTTP and as attributes in Python. A value"
    yield "is in SI, with its unit at the end of its key. [The conventions](../conventions.md) give"
    yield "the rules that all results share."
    methods = [item.method for _, item in commands(cli) if hasattr(item, "method")]
    met = list(dict.fromkeys(map(result_of, [*methods, "select_for_duties"])))
    for kind in met:
        yield from ("", f"## {title(kind, met)}")
        if not kind.__doc__.startswith(f"{kind.__name__}("):
            yield from ("", " ".join(kind.__doc__.split()))
        types, said = typing.get_type_hints(kind), meanings(kind)
        yield from table(
            ("Key", "Value", "Note"),
            [
                (f"`{item.name}`", described(types[item.name], met), said.get(item.name, ""))
                for item in json_fields(kind)
            ],
        )


def pages() -> dict[str, str]:
    lines = {"commands.md": command_page(), "results.md": result_page()}
    texts = {name: "\n".join(page).replace("\n\n\n", "\n\n") for name, page in lines.items()}
    return {name: text.strip() + "\n" for name, text in texts.items()}


if __name__ == "__main__":
    for name, text in pages().items():
        (FOLDER / name).write_text(text, encoding="utf-8", newline="\n")

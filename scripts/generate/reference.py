"""Write the generated pages of docs/reference/ from the commands and the results' classes.

Usage: python scripts/generate/reference.py
"""

import ast
import dataclasses
import inspect
import itertools
import re
import textwrap
import typing
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal

import click

from dutypoint import Catalogue
from dutypoint.cli.main import cli
from dutypoint.cli.options import parameter
from dutypoint.inputs import air_valves, common, pumps
from dutypoint.results import Item, json_fields
from dutypoint.web.routes import ENDPOINTS
from dutypoint.web.schemas import hints

FOLDER = Path(__file__).parents[2] / "docs" / "reference"
NOTE = "<!-- Written by scripts/generate/reference.py. Edit the code, not this page. -->"
COMMANDS_INTRO = """# Commands and their options

Each command is also a [Python method](../python.md), and most have an [HTTP route](../service.md)
under `/api/v1`. There an option goes by the name in the column "Input". Every calculation also
takes `--json` and `--units`, which [the conventions](../conventions.md) explain. `--db`, ahead of
the command, chooses [the database](../database.md)."""
RESULTS_INTRO = """# Results and their JSON keys

A result has the same keys in `--json`, over HTTP and as attributes in Python. A value is in SI,
with its unit at the end of its key, and is null where it is unknown or does not apply. Efficiencies
and slopes are fractions. A record is described after the first result that holds it."""
SHARED = {
    "the duty": pumps.Duty,
    "the liquid": common.Liquid,
    "the kind of pump": pumps.Kinds,
    "makers and catalogues": common.Makers,
    "a pump's limits": pumps.Limits,
    "energy and cost": pumps.Costs,
    "the air-valve rules": air_valves.Limiting,
    "reading a table": common.TableReading,
}
"""The groups of options that several commands take, which are listed once."""
WORDS = {float: "number", int: "whole number", str: "text", bool: "true or false", NoneType: "null"}
ROUTES = {item.method.__name__: item.route for group in ENDPOINTS.values() for item in group}


def table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Without the columns that are empty all the way down."""
    filled = [any(column) for column in zip(*rows, strict=True)]
    lines = [headings, ["---"] * len(headings), *rows] if rows else []
    cells = (
        [text.replace("|", r"\|") for text in itertools.compress(row, filled)] for row in lines
    )
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)


def link(heading: str, label: str = "", page: str = "") -> str:
    anchor = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
    return f"[{label or heading}]({page}#{anchor})"


def listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def subjects() -> dict[str, dict[str, click.Command]]:
    """The commands under each first word, in the order that they are declared."""
    context = click.Context(cli)
    tops = {word: cli.get_command(context, word) for word in cli.list_commands(context)}
    return {
        word: {f"{word} {name}".strip(): item for name, item in below(top).items()}
        for word, top in tops.items()
    }


def below(command: click.Command) -> Mapping[str, click.Command]:
    return getattr(command, "commands", {"": command})


def result_of(method: str) -> type:
    return hints(getattr(Catalogue, method))["return"]


def result_link(method: str) -> str:
    return link(result_of(method).__name__, page="results.md")


def methods_alone() -> list[str]:
    """Those that have a route but no command of their own."""
    taken = {vars(item).get("method") for group in subjects().values() for item in group.values()}
    return [method for method in ROUTES if method not in taken]


def option_table(options: Iterable[click.Option], inputs: Iterable[str]) -> str:
    rows = []
    for item in options:
        value = item.metavar or "|".join(getattr(item.type, "choices", ()))
        written = f"{'/'.join(item.opts + item.secondary_opts)} {value}".strip()
        default = f" Default: {item.default}." * bool(item.show_default)
        rows.append((f"`{written}`", f"`{item.name}`" * (item.name in inputs), item.help + default))
    return table(("Option", "Input", "Meaning"), rows)


def command_section(command: click.Command) -> Iterator[str]:
    said, _, examples = inspect.cleandoc(command.help).partition("\b\n")
    yield said.strip()
    yield f"```sh\n{textwrap.dedent(examples)}\n```"
    inputs = {}
    if method := vars(command).get("method"):
        inputs = inspect.signature(getattr(Catalogue, method)).parameters
        arguments = [item.name for item in command.params if isinstance(item, click.Argument)]
        route = f", and the route `{ROUTES[method]}`" if method in ROUTES else ""
        call = f"`{method}({', '.join(arguments)})`"
        yield f"It is the method {call}{route}. Its result is {result_link(method)}."
    common_to_all = ("as_json", "units") * bool(method)
    own = {
        item.name: item
        for item in command.params
        if isinstance(item, click.Option) and item.name not in common_to_all
    }
    shared = []
    for subject, group in SHARED.items():
        if all(key in own and own[key].help == item.help for key, item in group.declared.items()):
            shared.append(link(f"Options for {subject}", subject))
            own = {key: item for key, item in own.items() if key not in group.declared}
    yield option_table(own.values(), inputs)
    if shared:
        yield f"It also takes the options for {listed(shared)}."


def command_page() -> Iterator[str]:
    yield COMMANDS_INTRO
    groups = subjects().values()
    yield "\n".join(f"- {', '.join(map(link, group))}" for group in groups)
    for name, command in itertools.chain.from_iterable(group.items() for group in groups):
        yield f"## {name}"
        yield from command_section(command)
    for subject, group in SHARED.items():
        yield f"## Options for {subject}"
        yield option_table(map(parameter, group.declared.values()), group.declared)
    yield "## Methods with no command of their own"
    rows = [(f"`{name}`", f"`{ROUTES[name]}`", result_link(name)) for name in methods_alone()]
    yield table(("Method", "Route", "Result"), rows)


def in_json_words(text: str) -> str:
    return re.sub(r"\bNone\b", "null", " ".join(text.split())).replace(". null", ". Null")


def meanings(kind: type) -> dict[str, str]:
    """The docstring under each field, in the class and its bases."""
    found = {}
    for base in filter(dataclasses.is_dataclass, reversed(kind.__mro__)):
        for field, after in itertools.pairwise(ast.parse(inspect.getsource(base)).body[0].body):
            if isinstance(field, ast.AnnAssign) and isinstance(after, ast.Expr):
                found[field.target.id] = re.sub("^null", "Null", in_json_words(after.value.value))
    return found


def title(kind: type, met: list[type]) -> str:
    """A record is added to `met`, and gets a number if an earlier one has taken its name."""
    met += [kind] * (kind not in met)
    rank = [other for other in met if other.__name__ == kind.__name__].index(kind)
    return f"{kind.__name__} {rank + 1}" if rank else kind.__name__


def described(kind: Any, met: list[type]) -> str:
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if dataclasses.is_dataclass(kind):
        return link(title(kind, met))
    if origin is Literal:
        return ", ".join(f"`{part}`" for part in parts)
    if origin in (typing.Union, UnionType):
        return " or ".join(described(part, met) for part in parts)
    if origin in (list, tuple, Sequence):
        return f"list of {described(parts[0], met)}"
    return "object" if origin in (dict, Mapping) else WORDS.get(kind, "any")


def record_section(kind: type, met: list[type]) -> Iterator[str]:
    if not kind.__doc__.startswith(f"{kind.__name__}("):
        yield in_json_words(kind.__doc__)
    keys = [item.name for item in json_fields(kind)]
    if Item in kind.__mro__[1:]:
        yield f"It has the keys of every catalogue {described(Item, met)}, and these."
        keys = [key for key in keys if key not in Item.__dataclass_fields__]
    types, said = typing.get_type_hints(kind), meanings(kind)
    rows = [(f"`{key}`", described(types[key], met), said.get(key, "")) for key in keys]
    yield table(("Key", "Value", "Note"), rows)


def result_page() -> Iterator[str]:
    yield RESULTS_INTRO
    commands = (item for group in subjects().values() for item in group.values())
    methods = [item.method for item in commands if "method" in vars(item)] + methods_alone()
    results = list(dict.fromkeys(map(result_of, methods)))
    yield " · ".join(link(kind.__name__) for kind in results)
    met = list(results)
    for result in results:
        written = len(met)
        yield f"## {result.__name__}"
        yield from record_section(result, met)
        # The list grows as each record names further ones.
        for kind in itertools.islice(met, written, None):
            yield f"### {title(kind, met)}"
            yield from record_section(kind, met)


def pages() -> dict[str, str]:
    blocks = {"commands.md": command_page(), "results.md": result_page()}
    return {name: "\n\n".join([NOTE, *filter(None, page)]) + "\n" for name, page in blocks.items()}


if __name__ == "__main__":
    for name, text in pages().items():
        (FOLDER / name).write_text(text, encoding="utf-8", newline="\n")

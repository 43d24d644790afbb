"""A declared input as an option or an argument of a command."""

import re
import sys
from pathlib import Path
from typing import Any

import click

from dutypoint.formats.files import announce_output, load_stream
from dutypoint.inputs.groups import Declared

FILE = click.Path(path_type=Path, readable=False)
"""Unchecked here, so that a file that cannot be used gets our message and exit code."""


class _Number(click.types.FloatParamType):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        """A decimal comma is fine, unless it may mark thousands."""
        is_decimal = re.fullmatch(r"0,\d+|\d+,\d\d?", str(value))
        return super().convert(value.replace(",", ".") if is_decimal else value, param, ctx)


_TYPES: dict[str, Any] = {"number": _Number(), "count": int, "file": FILE, "table": FILE}
_METAVARS = {"number": "NUMBER", "count": "N", "file": "FILE", "table": "FILE"}


def parameter(item: Declared[Any, Any]) -> click.Parameter:
    """One that is left out gives None, so that the declaration's default holds."""
    how: dict[str, Any] = {"type": _TYPES.get(item.shape), "required": item.required}
    how["callback"] = {"table": _named_or_piped, "words": _as_one, "names": _as_list}.get(
        item.shape
    )
    if item.positional:
        return click.Argument(
            [item.name], nargs=-1 if item.repeats or item.shape == "words" else 1, **how
        )
    flag = "--" + (item.option or item.name).replace("_", "-")
    if item.shape == "flag":
        flag += f"/--no-{flag[2:]}" * (item.default is None)
        return click.Option([flag, item.name], is_flag=True, default=None, help=item.help)
    measure = item.kind.name if item.kind else _METAVARS.get(item.shape, "TEXT")
    metavar = "|".join(item.choices) or measure
    return click.Option(
        [flag, item.name],
        multiple=item.repeats or item.shape == "names",
        metavar=metavar,
        help=item.help,
        **how,
    )


def file_option(name: str, text: str) -> click.Option:
    """A file that the command writes."""
    return click.Option([f"--{name}"], type=FILE, metavar="FILE", help=text, callback=_announced)


def _announced(_context: click.Context, _parameter: click.Parameter, path: Path | None) -> Any:
    if path is not None:
        announce_output(path)
    return path


def _as_one(_context: click.Context, _parameter: click.Parameter, words: tuple[str, ...]) -> str:
    return " ".join(words)


def _as_list(_context: click.Context, _parameter: click.Parameter, names: tuple[str, ...]) -> Any:
    return ", ".join(names) if names else None


def _named_or_piped(context: click.Context, parameter: click.Parameter, given: Any) -> Any:
    """A path, or standard input for `-`."""
    if isinstance(given, tuple):
        return [_named_or_piped(context, parameter, path) for path in given]
    if str(given) != "-":
        return given
    return load_stream(sys.stdin.buffer, "stdin")

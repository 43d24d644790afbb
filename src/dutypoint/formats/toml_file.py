"""Reads a TOML input file into a pydantic model, with errors that name the key and the remedy."""

import os
import re
import tomllib
import typing
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from dutypoint.errors import InputError, quoted
from dutypoint.formats.encoding import decode
from dutypoint.formats.files import MEBIBYTE, FileLike, InputFile, load
from dutypoint.names import did_you_mean

MAX_TOML_BYTES = MEBIBYTE

Description = FileLike | Mapping[str, Any]
"""A TOML file, or the same keys as a mapping."""

Quantity = str
"""Text such as "60 l/s". A bare number arrives as text too, and is refused for its lack of unit."""


class Section(BaseModel):
    """A table of an input file; a key that it does not know is an error."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True
    )


def shown(
    label: str,
    example: str = "",
    hint: str = "",
    default: Any = None,
    otherwise: str = "",
    **rules: Any,
) -> Any:
    """A key that has a field on the pages. `otherwise` says in words what holds without it."""
    words: Any = {"x-example": example, "x-otherwise": otherwise}
    return Field(default, title=label, description=hint or None, json_schema_extra=words, **rules)


Model = TypeVar("Model", bound=Section)


def read_description(source: Description, model: type[Model], label: str) -> tuple[Model, str]:
    """The validated content, and the name that messages call it by: the file's, or `label`."""
    if isinstance(source, InputFile | str | os.PathLike):
        file = load(source, MAX_TOML_BYTES)
        label, source = file.name, _parse(file)
    try:
        return model.model_validate(source), label
    except ValidationError as error:
        # A misspelt key is also a missing one, and the misspelling is the better news.
        first = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        raise InputError(_explain(first, model), key_place(label, *first["loc"])) from None


def key_place(label: str, *path: str | int) -> str:
    """Where a key stands, counting repeated tables from 1.

    >>> key_place("line.toml", "pipe", 1, "length")
    'line.toml, pipe 2, length'
    """
    steps = (f" {step + 1}" if isinstance(step, int) else f", {step[:60]}" for step in path)
    return label + "".join(steps)


def _parse(file: InputFile) -> dict[str, Any]:
    try:
        text = decode(file).text.replace("\N{NO-BREAK SPACE}", " ")
        # Text copied from a manual or a chat often brings its code fence along.
        return tomllib.loads(re.sub(r"(?m)^```\w*[ \t]*$", "", text))
    except (ValueError, RecursionError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"is not valid TOML: {error}. Put each quantity in straight quotes, "
            'as in length = "50 m".',
            file.name,
        ) from None


def _explain(fault: ErrorDetails, model: type[Section]) -> str:
    if fault["type"] == "extra_forbidden":
        keys = _keys_at(model, fault["loc"][:-1])
        return (
            f"is not a known key.{did_you_mean(str(fault['loc'][-1]), keys)} "
            f"The keys here are: {', '.join(keys)}."
        )
    if fault["type"] == "missing":
        return "is missing. Add it."
    if fault["type"] == "list_type" and isinstance(fault["input"], Mapping):
        return f"is a repeated table. Write [[{fault['loc'][-1]}]], with two brackets."
    return f"{quoted(fault['input'])} is not accepted. {fault['msg']}."


def _keys_at(model: type[Section], path: tuple[str | int, ...]) -> list[str]:
    for step in path:
        if isinstance(step, str) and step in model.model_fields:
            model = _section_in(model.model_fields[step].annotation) or model
    return list(model.model_fields)


def _section_in(annotation: Any) -> type[Section] | None:
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return annotation
    return next(filter(None, map(_section_in, typing.get_args(annotation))), None)

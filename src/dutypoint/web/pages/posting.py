"""A posted form, and how its files last from one answer to the next with no state on the server."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, NamedTuple

from fastapi import Depends, Request

from dutypoint.errors import InputError, quoted
from dutypoint.formats.files import MEBIBYTE, InputFile
from dutypoint.web.pages.fields import Field, Group
from dutypoint.web.pages.forms import Form
from dutypoint.web.uploads import as_input_file, read_upload

MOST_KEPT_BYTES = 8 * MEBIBYTE


class KeptFile(NamedTuple):
    name: str
    packed: str
    """Its name and content, for a hidden input."""


@dataclass(frozen=True)
class Posted:
    values: dict[str, str]
    files: list[InputFile]
    """Those just chosen, or else those that the page kept."""

    def kept(self) -> list[KeptFile]:
        """Files too large to travel with the page must be chosen again."""
        if sum(len(file.data) for file in self.files) > MOST_KEPT_BYTES:
            return []
        return [KeptFile(file.name, _packed(file)) for file in self.files]


async def _posted(request: Request) -> Posted:
    values, chosen, kept = {}, [], []
    async with request.form(max_part_size=2 * MOST_KEPT_BYTES, max_fields=2000) as form:
        for name, value in form.multi_items():
            if not isinstance(value, str):
                chosen += [await read_upload(value)] if value.filename else []
            elif name == "kept":
                kept.append(value)
            else:
                values[name] = value
    return Posted(values, chosen or [_unpacked(text) for text in kept])


Post = Annotated[Posted, Depends(_posted)]


def revision_number(text: str) -> int:
    if not text.isdecimal():
        raise InputError(f"{quoted(text)} is not a revision's number.", "revision")
    return int(text[:12])


def table_source(label: str, example: str, hint: str, *, several: bool = False) -> Group:
    """Cells pasted from a spreadsheet, or an uploaded file."""
    ways = {"cells": "pasted cells", "file": "files" if several else "a file"}
    return Group(
        [
            Field("given", label, kind="switch", choices=ways),
            Field("cells", "Cells", default=example, kind="cells", hint=hint, when=_given("cells")),
            Field(
                "files",
                "Files" if several else "File",
                kind="files" if several else "file",
                hint=hint,
                when=_given("file"),
            ),
        ]
    )


def source_field(given: dict[str, str]) -> str:
    """The input of `table_source` that a table's errors stand beside."""
    return "files" if given.get("given") == "file" else "cells"


def tables_of(form: Form, files: Sequence[InputFile], pasted: str) -> Sequence[InputFile]:
    """What was given in `table_source`. `pasted` is what messages call the cells."""
    if source_field(form.values) == "files":
        if not files:
            raise InputError("is missing. Choose one.", "files")
        return files
    if "cells" not in form.values:
        raise InputError("are missing. Copy them with their headings, and paste them.", "cells")
    return [InputFile(pasted, form.values["cells"].encode())]


def _given(way: str) -> tuple[str, tuple[str]]:
    return "given", (way,)


def _packed(file: InputFile) -> str:
    return f"{base64.b64encode(file.data).decode()}:{file.name}"


def _unpacked(text: str) -> InputFile:
    data, _, name = text.partition(":")
    try:
        return as_input_file(name, base64.b64decode(data, validate=True))
    except ValueError:
        raise InputError("The file did not come back whole. Go back and choose it again.") from None

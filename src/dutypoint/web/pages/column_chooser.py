"""A chooser of meaning and of unit for each column of a posted table."""

import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from dutypoint.errors import InputError
from dutypoint.formats.files import InputFile
from dutypoint.formats.tables import Sheet, TableOptions, Vocabulary, read_sheets
from dutypoint.formats.tables.mapping import ColumnSample, column_samples
from dutypoint.web.pages.calculation import Page
from dutypoint.web.pages.fields import Field, Group
from dutypoint.web.pages.posting import MOST_KEPT_BYTES, Posted, source_field

_MOST_COLUMNS = 60
_MOST_IN_VIEW = 6


class ColumnChooser:
    """It is empty unless one file was posted that opens as a table."""

    def __init__(self, posted: Posted, words_of: Callable[[Sequence[Sheet]], Vocabulary]) -> None:
        self._values = values = posted.values
        self._samples: list[ColumnSample] = []
        files = [file for file in posted.files if len(file.data) <= MOST_KEPT_BYTES]
        if source_field(values) == "cells":
            files = [InputFile("cells", values.get("cells", "").encode(errors="replace"))]
        with suppress(InputError):
            if len(files) == 1:
                given = {key: values.get(key) or None for key in ("sheet", "encoding")}
                sheets = read_sheets(files[0], TableOptions(**given))
                self._words = words_of(sheets)
                self._samples = column_samples(sheets, self._words)[:_MOST_COLUMNS]
        # Choices that were made for another table then have other names, and lapse.
        self._key = zlib.crc32(repr([item.heading for item in self._samples]).encode())

    def on(self, page: Page) -> Page:
        """The page with the choosers under its table."""
        fields = [field for item in self._samples for field in self._fields(item)]
        title = "What each column holds" if len(self._samples) > _MOST_IN_VIEW else ""
        chooser = [Group(fields, title)] if fields else []
        return replace(page, parts=[page.parts[0], *chooser, *page.parts[1:]])

    def arguments(self) -> dict[str, Any]:
        """Once one column is chosen all are named, so that each is read as the page shows it."""
        chosen = [[self._values.get(name, "") for name in self._names(s)] for s in self._samples]
        entries = [
            f"{item.number}={meaning}{f' [{unit}]' * (bool(unit) and meaning != '-')}"
            for item, (own, unit) in zip(self._samples, chosen, strict=True)
            if (meaning := own or item.meaning)
        ]
        return {"columns": entries} if any(map(any, chosen)) and entries else {}

    def _names(self, item: ColumnSample) -> tuple[str, str]:
        return f"holds_{item.number}_{self._key}", f"unit_{item.number}_{self._key}"

    def _fields(self, item: ColumnSample) -> tuple[Field, Field]:
        holds, unit = self._names(item)
        fields = self._words.fields
        meanings = {"": item.meaning or "not known", "-": "leave it out"}
        known = fields.get(self._values.get(holds) or item.meaning or "")
        kinds = [kind for field in ([known] if known else fields.values()) for kind in field.kinds]
        units = {"": item.unit or "none given"} | {
            u.symbol: u.symbol for k in kinds for u in k.units
        }
        label = item.heading[:30] or f"Column {item.number}"
        return (
            Field(
                holds,
                label,
                kind="choice",
                choices=meanings | {key: key for key in fields},
                hint=item.first,
            ),
            Field(unit, f"Unit of {label}", kind="choice" if kinds else "hidden", choices=units),
        )

"""Finds the rows of flows, or of heads, across the top of a wide table."""

import re
from typing import NamedTuple

import numpy as np

from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.pumps.vocabulary import PUMP_WORDS
from dutypoint.formats.tables import Field, Sheet
from dutypoint.formats.tables.finding import MAX_TITLE_ROWS
from dutypoint.formats.tables.numbers import is_number, split_number
from dutypoint.units import unit_in

FLOWS, HEADS = PUMP_WORDS.fields["flow"], PUMP_WORDS.fields["head"]
_LEAST_FIGURES = 3
_UNIT_THEN_NUMBER = re.compile(r"(.{0,60}[^\d\s.,=])[\s=]+(\d[\d.,]*)")
_SYMBOL = re.compile(r"^[QH]\s*=?\s*")
_STARTS_AS_FIGURE = re.compile(r"([QH]\s*=?\s*)?[-+]?[.,]?\d")
_SPEAKS_OF_HEAD = re.compile(
    r"(?<!/)\bH\b|\bTDH\b|\bHMT\b|head|prevalenza|h(ö|oe)he|hauteur|altura|carga", re.IGNORECASE
)


class TopRow(NamedTuple):
    field: Field
    row: int
    start: int
    """The column of the first figure."""
    figures: list[str]
    unit_text: str | None


def top_row(sheet: Sheet, row: int) -> TopRow | None:
    """A caption or a unit, and then numbers in order; only headings may follow them."""
    cells = sheet.row(row)
    while cells and not _STARTS_AS_FIGURE.match(cells[-1]):
        cells.pop()
    units = {_own_unit(cell) for cell in cells[-_LEAST_FIGURES:]}
    own = units.pop() if len(units) == 1 else None
    start = len(cells)
    while start and (is_number(cells[start - 1]) or (own and _own_unit(cells[start - 1]) == own)):
        start -= 1
    figures = [_SYMBOL.sub("", cell).removesuffix(own or "").strip() for cell in cells[start:]]
    captions = [cell for cell in cells[:start] if cell]
    joined = _UNIT_THEN_NUMBER.fullmatch(cells[start - 1]) if start else None
    if joined and unit_named(joined[1], FLOWS):  # Lowara prints the unit in the first flow's cell.
        start, figures, captions = start - 1, [joined[2], *figures], [joined[1]]
    if len(figures) < _LEAST_FIGURES or not start or not all(map(is_number, figures)):
        return None
    # A caption with figures under it heads a column, and the numbers beside it name curves.
    below = sheet.row(row + 1)[start - 1] if row + 1 < len(sheet) else ""
    heads_column = is_number(below) and not own and _meaning([cells[start - 1]])
    if heads_column or not (direction := _direction(figures)):
        return None
    over = [*dict.fromkeys(filter(None, sheet.row(row - 1)[start : len(cells)]))] if row else []
    names_models = any(
        item.field.key in ("model", "name") for item in PUMP_WORDS.headings(captions)
    )
    above = over if len(over) == 1 and (names_models or not captions) else []
    field, unit_text = _meaning([own] if own else captions) or _meaning(above) or (None, None)
    if field is None and names_models and row < MAX_TITLE_ROWS:
        field = FLOWS
    if field is None or (field is FLOWS and direction < 0):
        return None
    return TopRow(field, row, start, figures, unit_text)


def _meaning(captions: list[str]) -> tuple[Field, str | None] | None:
    """What the caption nearest to the figures says that they are."""
    last = captions[-1] if captions else ""
    keys = {heading.field.key for heading in PUMP_WORDS.headings(captions)}
    named = PUMP_WORDS.heading(last)
    if (named and named.field is HEADS) or (HEADS.find_unit(last) and not keys - {"model", "head"}):
        return HEADS, named.unit_text if named else last
    if unit_text := unit_named(last, FLOWS):
        return FLOWS, unit_text
    if "flow" in keys:
        return FLOWS, None
    return (HEADS, unit_named(last, HEADS)) if _SPEAKS_OF_HEAD.search(last) else None


def _direction(figures: list[str]) -> int:
    steps = [np.diff([split_number(cell, mark)[0] for cell in figures]) for mark in (".", ",")]
    return next((sign for sign in (1, -1) if any((sign * step > 0).all() for step in steps)), 0)


def _own_unit(cell: str) -> str | None:
    try:
        suffix = split_number(_SYMBOL.sub("", cell), ".")[1]
    except ValueError:
        return None
    return suffix if suffix and (FLOWS.find_unit(suffix) or HEADS.find_unit(suffix)) else None


def unit_named(caption: str, field: Field) -> str | None:
    """From a heading, or from a caption such as "H = TOTAL HEAD METRES COLUMN OF WATER"."""
    heading = PUMP_WORDS.heading(caption)
    if heading and heading.field is field and heading.unit_text:
        return heading.unit_text
    if field is HEADS:
        speaks = _SPEAKS_OF_HEAD.search(caption)
        caption = caption[speaks.end() :] if speaks else ""
    unit = unit_in(caption, *field.kinds)
    symbol = unit.symbol.removesuffix("H2O") if unit else None  # A pump is tested with water.
    return None if symbol in ("mm", "in") else symbol


def roundest(block: list[TopRow], options: ImportOptions) -> TopRow:
    """Of rows that give the figures in several units, the one that the others are rounded from."""
    stated = options.units().get(block[0].field.key)

    def digits(row: TopRow) -> tuple[bool, int]:
        is_other = row.field.find_unit(row.unit_text or "") != stated
        return is_other, sum(len(re.sub(r"\D", "", cell).strip("0")) for cell in row.figures)

    return min(block, key=digits)

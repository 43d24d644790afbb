"""What to say of a table that cannot be read as it stands, from its own headings and figures."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.tables.finding import MAX_TITLE_ROWS
from dutypoint.formats.tables.headings import Field, Heading, Vocabulary, entry_for
from dutypoint.formats.tables.mapping import (
    contradicts,
    first_column,
    locate,
    named_table,
    unit_written,
)
from dutypoint.formats.tables.numbers import is_figure, is_gap, is_number, split_number
from dutypoint.formats.tables.sheet import Sheet, TableOptions
from dutypoint.formats.tables.table import Table
from dutypoint.messages import Input, Message, listed
from dutypoint.names import similar

_SAMPLE_ROWS = 200
_ANOTHER_FIGURE = re.compile(r"(?i)suction|aspira|saug|(discharge|outlet|inlet).press|range|shut")
"""A discharge pressure is no pump's head, though it has a head's unit."""


def missing_header(
    sheets: Sequence[Sheet], vocabulary: Vocabulary, required: Sequence[str]
) -> InputError:
    """The error for a file without the `required` columns; it shows the likeliest header."""
    rows = [(sheet, index) for sheet in sheets for index in range(min(len(sheet), MAX_TITLE_ROWS))]
    sheet, index = max(rows, key=lambda at: len(vocabulary.headings(at[0].row(at[1]))))
    header, _ = locate(sheet, vocabulary, range(sheet.width)) or (index, 0)
    if header is None and vocabulary.headings(sheet.row(index)):
        header = index
    cells = sheet.row(index if header is None else header)
    found = {heading.field.key for heading in vocabulary.headings(cells)}
    missing = " or ".join(quoted(key) for key in required if key not in found)
    shown = ", ".join(quoted(cell, 24) for cell in [*filter(None, cells)][:8])
    fault = "has no header." if header is None else f"no column {missing} was found among {shown}."
    fields = (vocabulary.fields[key] for key in required)
    example = ",".join(
        f"{field.key} [{field.kinds[0].si_unit.symbol}]" if field.kinds else field.key
        for field in fields
    )
    return InputError(
        f"{fault} Head the columns like '{example}'." + _suggestion(sheet, vocabulary, required),
        sheet.label if header is None else sheet.place(header),
    )


def missing_units(place: str, bare: Sequence[Heading], options: TableOptions) -> InputError:
    """Names every missing unit at once, not one a run."""
    names = listed([f"{item.field.key}{_under(item)}" for item in bare])
    example = f"{bare[0].field.key} [{bare[0].field.kinds[0].example.partition(' ')[2]}]"
    remedy = listed(_unit_inputs(bare, options.column_entries))
    headed = f", or write units in the headings, like '{example}'" if bare[0].text else ""
    return InputError(f"no unit is given for the {names}. Give " + remedy + f"{headed}.", place)


def check_unread(table: Table, vocabulary: Vocabulary, options: TableOptions) -> None:
    """Stop at a column that is not read, though its heading hints at something that matters."""
    doubts: dict[int, Field] = {}
    for column, text in table.unread.items():
        hinted = [
            f for f in vocabulary.fields.values() if f.hints and re.search(f.hints, text, re.I)
        ]
        # "Liquid density" speaks of a density, which comes later.
        if not hinted or table.has((field := hinted[-1]).key) or field in doubts.values():
            continue
        cells = table.sheet.cells[table.rows, column].tolist()
        if any(map(is_figure, cells)) if field.numeric else not all(map(is_gap, cells)):
            doubts[column] = field
    if doubts:
        raise doubtful_columns(table, doubts, options)


def doubtful_columns(table: Table, doubts: dict[int, Field], options: TableOptions) -> InputError:
    names = table.unread
    read = [entry_for(names[at], at, field.key) for at, field in doubts.items()]
    skip = [entry_for(names[at], at, "-") for at in doubts]
    yes, no = (Input("columns", ",".join([*options.column_entries, *own])) for own in (read, skip))
    said = listed([f"{quoted(names[at])} may be the {field.key}" for at, field in doubts.items()])
    fault = f"{said}, which would change the answer. If so, give "
    return InputError(Message(fault, yes, "; if not, give ", no, "."), table.header_place)


def _under(item: Heading) -> str:
    return f" ({quoted(item.text)})" if item.text.lower() not in ("", item.field.key) else ""


def _unit_inputs(bare: Iterable[Heading], entries: Sequence[str]) -> list[Input]:
    options = {item.field.option: None for item in bare if item.field.option}
    if "head_unit" in options:
        options.pop("npsh_unit", None)
    singly = [
        entry_for(item.text, item.column, f"{item.field.key} [UNIT]")
        for item in bare
        if not item.field.option
    ]
    return [*map(Input, options), *[Input("columns", ",".join([*entries, *singly]))] * bool(singly)]


def _suggestion(sheet: Sheet, vocabulary: Vocabulary, required: Sequence[str]) -> str:
    """It is tried on the sheet first, so that it also asks for the units that are then missing."""
    guess = _guess(sheet, vocabulary, required)
    is_bare = sheet.separator == "," and any(
        map(is_number, sheet.row(-1)[max(guess, default=0) + 1 :])
    )
    end = sheet.width if is_bare else max(guess, default=0) + 1
    entries = [guess.get(at, "-") for at in range(first_column(sheet), end)]
    try:
        table = named_table(sheet, vocabulary, TableOptions(columns=entries), strict=False)
        bare = table.bare_headings()
    except InputError:
        return ""
    if not all(map(table.has, required)):
        return ""
    for item in bare:
        if not item.field.option:
            entries[item.column - first_column(sheet)] += " [UNIT]"
    units = _unit_inputs([item for item in bare if item.field.option], ())
    meant = [
        f"{f'column {at + 1}' if table.header_row is None else quoted(item.text, 24)} is the {key}"
        for key in required
        for item in [table.headings[key]]
        for at in [item.column]
    ]
    columns = Message(Input("columns", ",".join(entries)), " with " * bool(units), listed(units))
    return f" Or, if {listed(meant)}, give " + columns + "."


def _guess(sheet: Sheet, vocabulary: Vocabulary, required: Sequence[str]) -> dict[int, str]:
    """Known headings keep their meaning; a required column is the likeliest of the others."""
    header, first = locate(sheet, vocabulary, range(sheet.width)) or (0, 1)
    names = [""] * sheet.width if header is None else sheet.row(header)
    body = [[*filter(None, cells)] for cells in sheet.cells[first:][:_SAMPLE_ROWS].T.tolist()]
    guess: dict[int, str] = {}
    is_paired = len({*names}) < len(names)
    for item in vocabulary.headings(names):
        if item.field.key not in guess.values() or (item.field.repeats and is_paired):
            guess[item.column] = item.field.key
    for field in (vocabulary.fields[key] for key in required if key not in guess.values()):
        free = [
            at
            for at, cells in enumerate(body)
            if cells
            and at not in guess
            and not vocabulary.heading(names[at])
            and not _ANOTHER_FIGURE.search(names[at])
            and not contradicts(names[at], None, field)
            and (2 * sum(map(is_figure, cells)) > len(cells)) == field.numeric
        ]
        runs = field.key == required[0]
        ranks = [_rank(names[at], body[at], field, vocabulary, runs) for at in free]
        if free:
            best = free[ranks.index(max(ranks))]
            # Columns headed alike, as by speeds, hold one quantity of several curves.
            alike = [at for at in free if names[at] and _stem(names[at]) == _stem(names[best])]
            guess |= dict.fromkeys(alike if field.repeats and alike else [best], field.key)
    return guess


def _stem(name: str) -> str:
    return re.sub(r"[\d.,/ -]*\d|(?<=[ _-])[A-Z]\b", "", name)


def _rank(
    name: str, cells: list[str], field: Field, vocabulary: Vocabulary, runs: bool
) -> tuple[bool, ...]:
    """`runs` says that the field runs along the table from about zero, as a flow does."""
    values = np.array([split_number(cell, ".")[0] for cell in cells if is_number(cell)] or [0])
    steps = np.diff(values)
    return (
        field.likely[0] <= values.min() <= values.max() <= field.likely[1],
        unit_written(name, field, vocabulary) is not None,
        bool(name and similar(name, field.names)),
        not (values[0] == 1 and (steps == 1).all()),
        runs and bool(values[0] == 0 or (values[-1] == 0 and (steps > 0).any())),
        runs == bool(len(steps) and (steps > 0).mean() > 0.7),
    )

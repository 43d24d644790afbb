"""Curves in columns beside each other, as Grundfos exports a pump's speeds."""

from typing import Any

from dutypoint.errors import InputError
from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.item_columns import ignored_columns
from dutypoint.formats.pumps.drafts import Draft
from dutypoint.formats.pumps.labels import captioned
from dutypoint.formats.pumps.long_table import read_long_table
from dutypoint.formats.pumps.vocabulary import ELECTRICAL, POINT_COLUMNS, PUMP_WORDS, label_in
from dutypoint.formats.tables import Heading, Table
from dutypoint.formats.tables.numbers import is_gap
from dutypoint.formats.tables.twin_columns import first_difference
from dutypoint.messages import Input, Message
from dutypoint.records import HEAD


def is_side_by_side(table: Table) -> bool:
    """Whether a quantity has two columns, other than the same one in another unit."""
    headings = _of_points(table)
    if len({(item.field.key, item.unit) for item in headings}) < len(headings):
        return True
    twins = ((table.headings[item.field.key], item) for item in headings)
    return any(first_difference(table, *pair) is not None for pair in twins if pair[0] != pair[1])


def read_side_by_side(table: Table, options: ImportOptions) -> list[Draft]:
    """Each flow column starts a curve, which the cells above it or its headings name."""
    shared = [item for item in table.all_headings if item not in _of_points(table)]
    drafts, columns = [], {item.number: item for item in table.columns_read()}
    for group in _groups(table):
        part = table.with_headings([*group, *shared])
        if group[-1].field.key == "flow":  # Under shared heads, a blank is a head out of reach.
            cells = table.sheet.cells[table.rows, group[-1].column].tolist()
            part.rows = table.rows[[not is_gap(cell) for cell in cells]]
        if is_side_by_side(part):
            raise _not_told_apart(table)
        facts, label = _names_above(table, group)
        for draft in read_long_table(part, options):
            draft.facts = facts | draft.facts
            draft.label = _own_name(table, group[-1]) or label
            drafts.append(draft)
        table.warnings += part.warnings
        columns |= {item.number: item for item in part.columns_read()}
    for draft in drafts:
        draft.columns = [*columns.values()]
    _check_told_apart(table, drafts)
    table.warnings += ignored_columns(table)
    return drafts


def _of_points(table: Table) -> list[Heading]:
    return [item for item in table.all_headings if item.field.key in (*POINT_COLUMNS, *ELECTRICAL)]


def _groups(table: Table) -> list[list[Heading]]:
    headings = _of_points(table)
    heads = [item for item in headings if item.field.key != "flow"]
    if len(heads) == 1 and len({item.unit for item in headings}) <= 2:
        return [[heads[0], flow] for flow in headings if flow is not heads[0]]
    if headings[0].field.key != "flow":
        headings.reverse()
    groups: dict[tuple[int, str], list[Heading]] = {}
    flow = table.headings["flow"]
    for before, heading in zip([None, *headings], headings, strict=False):
        if heading.field.key == "flow":
            follows_flow = before is not None and before.field.key == "flow"
            if follows_flow and first_difference(table, flow, heading) is not None:
                raise _not_told_apart(table)
            flow = heading
            continue
        label = _own_name(table, heading) or _cell_above(table, heading)
        groups.setdefault((flow.column, label), [flow]).append(heading)
    return list(groups.values())


def _own_name(table: Table, heading: Heading) -> str:
    """A heading that the user had to explain, such as "1450" over flows, is the curve's name."""
    twins = sum(item.field is heading.field for item in table.all_headings) > 1
    return (
        heading.text if twins and not PUMP_WORDS.heading(heading.text) else label_in(heading.text)
    )


def _cell_above(table: Table, heading: Heading) -> str:
    """The name in the row over the header, where several heads share one column of flows."""
    single_flow = sum(item.field.key == "flow" for item in table.all_headings) == 1
    if not table.header_row or not single_flow:
        return ""
    cells = table.sheet.row(table.header_row - 1)[: heading.column + 1]
    return next(filter(None, reversed(cells)), "")


def _names_above(table: Table, group: list[Heading]) -> tuple[dict[str, Any], str]:
    """Rows captioned at the left, such as "RPM", state facts; the nearest other row is a label."""
    facts: dict[str, Any] = {}
    label = _cell_above(table, group[-1])
    columns = sorted(item.column for item in group)
    first = min(item.column for item in _of_points(table))
    for index in range(table.header_row or 0):
        cells = table.sheet.row(index)
        caption = next(filter(None, cells[:first]), "")
        value = next(filter(None, (cells[column] for column in columns)), "")
        if caption and sum(map(bool, cells)) > 2:
            facts |= captioned(caption, value)
        elif sum(map(bool, cells)) > 1 and not _cell_above(table, group[-1]):
            label = value
    return facts, label


def _check_told_apart(table: Table, drafts: list[Draft]) -> None:
    names = [(draft.label, *draft.facts.items()) for draft in drafts if draft.gives(HEAD)]
    if len(set(names)) < len(names):
        raise _not_told_apart(table)


def _not_told_apart(table: Table) -> InputError:
    return InputError(
        Message(
            "several columns give one quantity, with nothing to tell their curves apart. Write "
            "each one's model, impeller or speed above it, or pick one with ",
            Input("columns"),
            ".",
        ),
        table.header_place,
    )

"""A table with a row a point: the native one, Xylect's export, and most that people type."""

import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.item_columns import (
    QUALITY_WORDS,
    Coded,
    add_item_values,
    coded_choices,
    coded_figures,
    coded_names,
    group_rows,
    ignored_columns,
    skipped_rows,
    unread_columns,
)
from dutypoint.formats.pumps.columns import read_efficiency, read_points
from dutypoint.formats.pumps.drafts import Draft, quantities_in
from dutypoint.formats.pumps.labels import ALL_CURVES, LIKELY_IMPELLER_MM, title_hints
from dutypoint.formats.pumps.mixed_curves import parted, refuse_zigzags
from dutypoint.formats.pumps.vocabulary import PUMP_WORDS
from dutypoint.formats.tables import Sheet, Table
from dutypoint.formats.tables.mapping import named_table
from dutypoint.inputs.catalogues import MAX_STAGES
from dutypoint.messages import Input, Message
from dutypoint.names import slug
from dutypoint.records import EDITION_YEARS, EFFICIENCY, FLOW, HEAD, Floats, Indices
from dutypoint.results import CONSTRUCTIONS, Notice
from dutypoint.units import Kind, Unit

IDENTITY = {
    "maker": "maker",
    "series": "series",
    "model": "model",
    "speed": "speed_rpm",
    "frequency": "frequency_hz",
    "impeller": "impeller_m",
}
"""The columns that tell curves apart, each with its field of the record."""
DETAILS = {
    "stages": "stages",
    "rated power": "rated_power_w",
    "best flow": "best_flow_m3_s",
    "best efficiency": "best_efficiency",
    "min impeller": "min_impeller_m",
    "service": "service",
    "construction": "construction",
    "min flow": "min_flow_m3_s",
    "max pressure": "max_pressure_pa",
    "free passage": "free_passage_m",
    "old edition": "old_edition",
    "speed assumed": "speed_assumed",
    "quality": "quality",
    "efficiency quality": "efficiency_quality",
    "source": "source",
    "note": "note",
    "given units": "given_units",
}
_CHOICES: dict[str, dict[str, Any]] = {
    "quality": QUALITY_WORDS,
    "efficiency quality": QUALITY_WORDS,
    "service": {"clean": "clean", "sewage": "sewage", "wastewater": "sewage"},
    "construction": {word: word for word in CONSTRUCTIONS}
    | {"in-line": "inline", "multi-stage": "multistage"},
    "speed assumed": {
        "yes": True,
        "true": True,
        "1": True,
        "no": False,
        "false": False,
        "0": False,
    },
}
_SLOWEST_RPM = 10


def read_long_table(table: Table, options: ImportOptions) -> list[Draft]:
    """The table's curves. Its warnings are added to `table.warnings`."""
    if not len(table):
        return []
    points, units = read_points(table, options)
    _settle_name_column(table, options)
    owner, facts, labels = parted(table, points, *read_facts(table, options))
    if not options.force:
        refuse_zigzags(table, points, owner)
    table.warnings += ignored_columns(table)
    columns = table.columns_read()
    hints = {"given_units": units} | title_hints(table)
    kept = np.flatnonzero(quantities_in(points, axis=1))
    order = kept[np.lexsort((points[kept, FLOW], owner[kept]))]
    _check_efficiency_scale(table, points, owner, options)
    _warn_of_bare_flows(table, points)
    points, lines = points[order], table.lines[order]
    ends = np.cumsum(np.bincount(owner[order], minlength=len(facts))).tolist()
    place, sheet = table.sheet.label, table.sheet.name
    if empty := [item for item, start, end in _spans(facts, ends) if start == end]:
        names = ", ".join(quoted(item.get("model", "")) for item in empty[:5])
        table.warnings.append(Notice("rows-skipped", f"{place}: no points are given for {names}."))
    return [
        Draft(
            points=points[start:end],
            lines=lines[start:end],
            place=place,
            facts=item,
            hints=hints,
            label=label,
            sheet=sheet,
            columns=columns,
        )
        for (item, start, end), label in zip(_spans(facts, ends), labels, strict=True)
        if start < end
    ]


def read_facts(table: Table, options: ImportOptions) -> tuple[Indices, list[dict[str, Any]]]:
    """Each row's curve, and what the columns say of each curve as a whole."""
    identity = {
        name: _coded(table, key, options) for key, name in IDENTITY.items() if table.has(key)
    }
    owner, facts = group_rows(table, identity)
    for key, name in DETAILS.items():
        if key == "construction" and _names_no_construction(table):
            table.warnings += unread_columns(table.sheet.label, [table.headings[key].text])
        elif table.has(key):
            add_item_values(table, key, name, _coded(table, key, options), owner, facts)
    return owner, facts


def named_columns(sheet: Sheet, options: ImportOptions) -> Table:
    """The table that `columns` describes; the unit options then overrule its headings."""
    table = named_table(sheet, PUMP_WORDS, options, force=options.force)
    if not table.has("flow") or len(table.headings) < 2:
        raise InputError("must name the flow and a quantity, like flow,head.", "columns")
    stated = options.units()
    table.set_headings(
        dataclasses.replace(item, unit_text=None)
        if item.field.key in stated and not item.unit_stated
        else item
        for item in table.all_headings
    )
    return table


def _spans(
    facts: list[dict[str, Any]], ends: list[int]
) -> Iterator[tuple[dict[str, Any], int, int]]:
    return zip(facts, [0, *ends], ends, strict=False)


def _names_no_construction(table: Table) -> bool:
    """Makers also head a column of materials so."""
    words = set(map(slug, np.unique(table.cells("construction")).tolist())) - {""}
    return bool(words) and words.isdisjoint(_CHOICES["construction"])


def _coded(table: Table, key: str, options: ImportOptions) -> Coded:
    if key in _CHOICES:
        return coded_choices(table, key, _CHOICES[key])
    field = table.headings[key].field
    if key == "stages":
        stages = table.numbers(key)
        if (wrong := (stages % 1 > 0) | (stages > MAX_STAGES)).any():
            raise table.error(int(wrong.argmax()), key, "is not a count of stages.")
        codes, counts = coded_figures(table, key, stages)
        return Coded(codes, [int(count) if count and count > 0 else None for count in counts])
    if key == "old edition":
        years = table.numbers(key)
        if (
            wrong := (years % 1 > 0) | (years < EDITION_YEARS[0]) | (years > EDITION_YEARS[1])
        ).any():
            raise table.error(int(wrong.argmax()), key, "is not a year, like 1998.")
        codes, found = coded_figures(table, key, years)
        return Coded(codes, [int(year) if year and year > 0 else None for year in found])
    if key == "best efficiency":
        return coded_figures(
            table, key, read_efficiency(table, key, options.units().get("efficiency"))[0]
        )
    if field.kinds:
        # Speed and frequency have one unit each, so there is nothing to guess.
        only = field.kinds[0].units[0] if len(field.kinds[0].units) == 1 else None
        if key == "impeller":
            if len(words := table.rows[table.cells(key) >= "A"]):
                at = words, table.headings[key].column
                cells = table.sheet.cells[at]
                table.sheet.cells[at] = np.where(
                    np.isin(np.strings.lower(cells), ALL_CURVES), "-", cells
                )
            only = _impeller_unit(table, options)
        values = table.quantities(key, only)
        if key == "speed" and (slow := (values > 0) & (values < _SLOWEST_RPM)).any():
            fault = "is no pump's speed. Write it in rpm, without a thousands mark."
            raise table.error(int(slow.argmax()), key, fault)
        return coded_figures(table, key, values)
    return coded_names(table, key)


def _settle_name_column(table: Table, options: ImportOptions) -> None:
    """A column such as "Type" is the model if it names runs of points, and is otherwise unread."""
    if not table.has("name"):
        return
    codes = coded_names(table, "name").codes
    named = np.flatnonzero(~np.isnan(codes))
    sizes = np.bincount(codes[named].astype(np.int64), np.diff(named, append=len(codes)))
    if table.has("model") or not len(named) or named[0] > 0 or np.median(sizes) < 2:
        table.rename("name", None)
    elif len(sizes) > 1 or not options.model:
        table.rename("name", PUMP_WORDS.fields["model"])


def _impeller_unit(table: Table, options: ImportOptions) -> Unit | None:
    """A bare size is in the unit of the labels, or in mm if it is a likely one."""
    if not table.lacks_unit("impeller"):
        return None
    if options.label_unit in ("mm", "in"):
        return Kind.DIAMETER.find_unit(options.label_unit or "")
    sizes = table.numbers("impeller")
    if ((sizes < LIKELY_IMPELLER_MM[0]) | (sizes > LIKELY_IMPELLER_MM[1]))[sizes > 0].any():
        return None
    said = f"{table.sheet.label}: the impellers have no unit, and were read in mm. If not, give "
    table.warnings.append(Notice("taken-from-name", Message(said, Input("label_unit"), ".")))
    return Kind.DIAMETER.si_unit


def _check_efficiency_scale(
    table: Table, points: Floats, owner: Indices, options: ImportOptions
) -> None:
    """Refuse a column that gives one curve, or one point, as 75 and another as 0.75."""
    if not table.has("efficiency") or options.efficiency_unit:
        return
    tiny = (points[:, EFFICIENCY] > 0) & (points[:, EFFICIENCY] <= 0.01)
    if not tiny.any():
        return
    flow, head, best = (_greatest(points[:, column], owner) for column in (FLOW, HEAD, EFFICIENCY))
    # A true efficiency is that low only near shut-off, or where the head runs out.
    at_an_end = (points[:, FLOW] < 0.1 * flow) | (points[:, HEAD] < 0.1 * head)
    if (tiny := tiny & ((best <= 0.01) | ~at_an_end)).any():
        raise table.error(
            int(tiny.argmax()),
            "efficiency",
            Message(
                "looks like a fraction, but other rows give percentages. Write them all one way, "
                "or give ",
                Input("efficiency_unit", "percent"),
                ".",
            ),
        )


def _greatest(values: Floats, owner: Indices) -> Floats:
    """For each row, the greatest value of its curve."""
    greatest = np.zeros(owner.max() + 1)
    np.fmax.at(greatest, owner, values)
    return greatest[owner]


def _warn_of_bare_flows(table: Table, points: Floats) -> None:
    bare = np.flatnonzero(~np.isnan(points[:, FLOW]) & ~quantities_in(points, axis=1))
    if len(bare):
        first = f"{table.place(int(bare[0]))} gives only a flow"
        table.warnings.append(skipped_rows(first, len(bare)))

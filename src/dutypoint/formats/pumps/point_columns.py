"""A table with a pump a row, and its points in numbered or repeated columns: q1, h1, q2, h2."""

import re
from collections import Counter
from dataclasses import replace

from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.pumps.drafts import Draft
from dutypoint.formats.pumps.long_table import read_long_table
from dutypoint.formats.pumps.top_rows import FLOWS, HEADS
from dutypoint.formats.pumps.vocabulary import POINT_COLUMNS, PUMP_WORDS
from dutypoint.formats.tables import Heading, Sheet, Table
from dutypoint.formats.tables.finding import MAX_TITLE_ROWS, table_under
from dutypoint.formats.tables.turning import IN_HEADER, turned
from dutypoint.results import Notice

_NUMBERED = re.compile(r"([^\d\[(]+?)[ _#.-]?(\d{1,2})((?:[ _\[(].*)?)")
_AT = re.compile(r"(?i)(.+?)(?: ?@ ?| (?:at|a|à|bei) )(\d[\d.,]*) ?([^\s\[(]+)(.*)")


def read_point_columns(
    sheet: Sheet, options: ImportOptions
) -> tuple[list[Draft], list[Notice]] | None:
    for header in range(min(len(sheet), MAX_TITLE_ROWS)):
        numbered = _numbered(sheet.row(header))
        if points := numbered or _repeated(sheet.row(header)) or _stated(sheet.row(header)):
            break
    else:
        return None
    inner = {item.column: item for point in points.values() for item in point}
    inner.pop(IN_HEADER, None)
    outer = [item for item in PUMP_WORDS.headings(sheet.row(header)) if item.column not in inner]
    table = table_under(sheet, header, [*outer, *inner.values()])
    with_units = {item.column: item for item in table.all_headings}
    groups = [[with_units.get(item.column, item) for item in point] for point in points.values()]
    model = PUMP_WORDS.fields["model"]
    name = table.headings.get("model") or table.headings.get("name")
    kept = [with_units[item.column] for item in outer if item.field.key not in POINT_COLUMNS]
    if _has_a_curve_a_row(table):
        kept = [replace(item, field=model) if item is name else item for item in kept]
    elif numbered and len(table) > 1 and not name:
        groups = [
            [*g, Heading(model, IN_HEADER, f"curve {n}")]
            for n, g in zip(points, groups, strict=True)
        ]
    elif len(table) > 1:
        return None
    long = turned(Table(sheet, kept, table.rows, header), groups)
    return read_long_table(long, options), [*table.warnings, *long.warnings]


def _has_a_curve_a_row(table: Table) -> bool:
    keys = [key for key in ("model", "name", "impeller", "speed") if table.has(key)]
    names = [*zip(*(table.cells(key).tolist() for key in keys), strict=True)]
    return bool(names) and len(set(names)) == len(names)


def _numbered(cells: list[str]) -> dict[int, list[Heading]]:
    points: dict[int, list[Heading]] = {}
    for column, text in enumerate(cells):
        match = _NUMBERED.fullmatch(text[:80])
        item = match and PUMP_WORDS.heading(match[1] + match[3], column)
        if match and item and item.field.key in POINT_COLUMNS:
            points.setdefault(int(match[2]), []).append(replace(item, text=text))
    if [item.field for item in points.get(0, ())] == [HEADS]:  # H0 is the shut-off head.
        points[0].append(Heading(FLOWS, IN_HEADER, "0 l/s"))
    # P2 alone is a shaft power, and not a second point's.
    counts = Counter(item.field for point in points.values() for item in point)
    whole = {n: [i for i in own if counts[i.field] == len(points)] for n, own in points.items()}
    return whole if _are_points(whole) else {}


def _repeated(cells: list[str]) -> dict[int, list[Heading]]:
    points: dict[int, list[Heading]] = {}
    seen: Counter[str] = Counter()
    for item in PUMP_WORDS.headings(cells):
        if item.field.key in POINT_COLUMNS:
            seen[item.field.key] += 1
            points.setdefault(seen[item.field.key], []).append(item)
    units = {(item.field, item.unit) for point in points.values() for item in point}
    return points if _are_points(points) and len(units) == len(seen) else {}


def _stated(cells: list[str]) -> dict[int, list[Heading]]:
    """Each heading states its point's other figure, as "GPM @ 10 ft" does."""
    points = {}
    for column, text in enumerate(cells):
        match = _AT.fullmatch(text[:80])
        if match and (item := PUMP_WORDS.heading(match[1] + match[4], column)):
            other = FLOWS if item.field is HEADS else HEADS
            if other.find_unit(match[3]):
                figure = Heading(other, IN_HEADER, f"{match[2]} {match[3]}")
                points[column] = [replace(item, text=text), figure]
    return points if _are_points(points) else {}


def _are_points(points: dict[int, list[Heading]]) -> bool:
    keys = [{item.field.key for item in point} for point in points.values()]
    return len(points) > 1 and all(own >= {"flow", "head"} for own in keys)

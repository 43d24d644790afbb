"""A materials table into records, and records into a table that reads back the same."""

import math
from collections.abc import Iterator, Sequence

from dutypoint.errors import InputError, quoted
from dutypoint.formats.material_properties import PROPERTIES, Property
from dutypoint.formats.table_writer import Cell, OutputTable
from dutypoint.formats.tables import Field, Table, Vocabulary
from dutypoint.names import choose, did_you_mean
from dutypoint.records import MAX_NAME_LENGTH, Content, MaterialEntryRecord, Reading
from dutypoint.results import QUALITIES, Notice, Quality, Range

MAX_MATERIAL_ROWS = 20_000

_NAMES = ("material", "name", "original name", "table", "aliases")
_ORIGIN = ("note", "quality", "source")
_OTHER_HEADINGS = {
    "material": "materiale, material name",
    "aliases": "alias, synonyms",
    "note": "notes, comment, remarks",
    "quality": "data quality",
    "bulk density": "apparent density, peso specifico apparente, densità apparente, Schüttdichte, "
    "masse volumique apparente, densidad aparente, densidade aparente",
    "particle density": "true density, absolute density, peso specifico assoluto",
    "particle size": "mean particle size, d50",
    "air velocity": "conveying velocity, velocità dell'aria",
    "min velocity horizontal": "minimum velocity horizontal, min horizontal velocity",
    "min velocity vertical": "minimum velocity vertical, min vertical velocity",
    "max loading horizontal": "maximum loading horizontal, max horizontal loading",
    "max loading vertical": "maximum loading vertical, max vertical loading",
    "repose angle": "angle of repose",
    "wall friction angle": "wall angle, angolo di scorrimento",
    "wall friction coefficient": "tan phi, tan φ, tg φ",
    "solids friction": "0.2 tan phi, 0.2 tan φ, 0.2 tg φ",
}


def _field(key: str, item: Property | None = None) -> Field:
    kinds = [item.kind] if item and item.kind else []
    return Field(key, _OTHER_HEADINGS.get(key, ""), *kinds, numeric=item is not None)


MATERIAL_COLUMNS = Vocabulary(
    *map(_field, (*_NAMES, *_ORIGIN)), *(_field(item.label, item) for item in PROPERTIES.values())
)


def read_materials(table: Table, source: str, quality: Quality = "user") -> Reading:
    """The rows of a table found by `MATERIAL_COLUMNS`; `source` and `quality` fill its blanks."""
    _check_shape(table)
    texts = {key: table.texts(key) for key in (*_NAMES, *_ORIGIN)}
    spans = {item: _spans(table, item) for item in PROPERTIES.values() if table.has(item.label)}
    records = []
    for row in range(len(table)):
        cells = {key: column[row] for key, column in texts.items()}
        properties = {item.key: span for item, column in spans.items() if (span := column[row])}
        cells["source"] = cells["source"] or source
        cells["quality"] = cells["quality"] or quality
        records.append(_record(cells, properties, table.place(row)))
    doubts = [notice for record in records for notice in _doubts(record)]
    return Reading(Content(materials=records), [*table.warnings, *_unread(table), *doubts])


def materials_table(records: Sequence[MaterialEntryRecord]) -> OutputTable:
    """The records as a native table, with a column for each property that any of them has."""
    used = [item for item in PROPERTIES.values() if any(item.key in r.properties for r in records)]
    headings = [f"{item.label} [{item.unit}]" if item.unit else item.label for item in used]
    rows: list[list[Cell]] = [
        [
            *(record.material, record.name, record.original_name, record.table),
            "; ".join(record.aliases),
            *(_cell(record.properties.get(item.key), item) for item in used),
            *(record.note, record.quality, record.source),
        ]
        for record in records
    ]
    return OutputTable("materials", [*_NAMES, *headings, *_ORIGIN], rows)


def _check_shape(table: Table) -> None:
    if not any(table.has(item.label) for item in PROPERTIES.values()):
        raise InputError(
            "has no column of a material's properties. Head one like 'bulk density [kg/m3]'; the "
            f"properties are: {', '.join(item.label for item in PROPERTIES.values())}.",
            table.header_place,
        )
    if not 0 < len(table) <= MAX_MATERIAL_ROWS:
        raise InputError(
            f"has {len(table):,} rows of materials. Give from 1 to {MAX_MATERIAL_ROWS:,}.",
            table.sheet.label,
        )


def _spans(table: Table, item: Property) -> list[Range | None]:
    spans = table.ranges(item.label)
    for row, span in enumerate(spans):
        if span is None:
            continue
        if span.low != span.high and not item.ranged:
            raise table.error(row, item.label, "is a range. Give the one figure that is to count.")
        for end in (span.low, span.high):
            item.checked(end, table.place(row))
    return spans


def _record(cells: dict[str, str], properties: dict[str, Range], place: str) -> MaterialEntryRecord:
    if not cells["material"]:
        raise InputError("has no material. Name it on every row.", place)
    aliases = tuple(filter(None, map(str.strip, cells["aliases"].split(";"))))
    for name in (*(cells[key] for key in _NAMES if key != "aliases"), *aliases):
        if len(name) > MAX_NAME_LENGTH:
            raise InputError(
                f"{quoted(name)} is over {MAX_NAME_LENGTH} letters. Shorten it.", place
            )
    return MaterialEntryRecord(
        material=cells["material"],
        name=cells["name"] or cells["material"],
        original_name=cells["original name"] or None,
        table=cells["table"] or None,
        aliases=aliases,
        properties=properties,
        note=cells["note"] or None,
        quality=choose(cells["quality"], QUALITIES, place),
        source=cells["source"],
        place=place,
    )


def _unread(table: Table) -> Iterator[Notice]:
    for heading in table.unknown_headings:
        near = did_you_mean(heading.partition("[")[0], MATERIAL_COLUMNS.fields)
        yield Notice(
            "unknown-material-column",
            f"{table.header_place}: the column {quoted(heading)} was left out.{near}",
        )


def _doubts(record: MaterialEntryRecord) -> Iterator[Notice]:
    """Figures of one row that contradict each other."""
    high = {key: span.high for key, span in record.properties.items()}
    faults = []
    if high.get("bulk_density_kg_m3", 0) > high.get("particle_density_kg_m3", math.inf):
        faults.append("its bulk density is above its particle density")
    angle, tangent = high.get("wall_friction_angle_deg"), high.get("wall_friction_coefficient")
    if angle and tangent and not math.isclose(math.tan(math.radians(angle)), tangent, rel_tol=0.05):
        faults.append(
            f"its wall friction coefficient, which a design uses, is not the tangent of {angle:g}°"
        )
    for fault in faults:
        yield Notice("implausible-material", f"{record.place}: {quoted(record.name)}: {fault}.")


def _cell(span: Range | None, item: Property) -> Cell:
    if span is None:
        return None
    low, high = item.in_unit(span.low), item.in_unit(span.high)
    # Excel opens 8-13 as a date.
    sign = " to " if 1 <= low <= 12 else "-"
    return low if low == high else sign.join(map(_unambiguous, (low, high)))


def _unambiguous(value: float) -> str:
    """As text in a workbook, 1.125 could mean 1125; 1.1250 cannot."""
    text = f"{value:.15g}"
    return f"{text}0" if len(text.partition(".")[2]) == 3 else text

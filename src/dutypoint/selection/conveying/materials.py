"""Finds a material's rows by any of its names, and lists the materials."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product, starmap
from typing import Any, ClassVar

from dutypoint.errors import NotFoundError, quoted
from dutypoint.formats.material_properties import PROPERTIES
from dutypoint.messages import Action, Message
from dutypoint.names import did_you_mean, fold, similar, words_of
from dutypoint.physics.conveying.handbook import Handbook
from dutypoint.records import MaterialEntryRecord, Stored
from dutypoint.results import QUALITIES, Quality, Range, Result, fields_as_json
from dutypoint.selection.conveying.cema import CemaCode, cema_code

Rows = Sequence[Stored[MaterialEntryRecord]]

HANDBOOK = "pneumatic-conveying"
REFERENCE = "bulk-materials"
"""The bundled catalogues. A user's rows come before the handbook's, and those before these."""
CLASS_TABLE = "29.I"
"""Its rows name a material only as an example of a density class."""
_SPELLINGS = {"sulf": "sulph", "aluminum": "aluminium", "ized": "ised", "fiber": "fibre"}


@dataclass(frozen=True)
class BoreVelocity:
    diameter_m: float
    air_velocity_m_s: float


@dataclass(frozen=True, kw_only=True)
class MaterialEntry:
    """One table row. The JSON leaves out the properties that the row lacks."""

    id: str
    material: str
    table: str | None
    name: str
    original_name: str | None
    bulk_density_kg_m3: Range | None = None
    particle_density_kg_m3: Range | None = None
    particle_size_m: Range | None = None
    max_particle_size_m: float | None = None
    air_velocity_m_s: Range | None = None
    min_velocity_horizontal_m_s: float | None = None
    min_velocity_vertical_m_s: float | None = None
    max_loading_horizontal: float | None = None
    max_loading_vertical: float | None = None
    volume_ratio: float | None = None
    repose_angle_deg: Range | None = None
    wall_friction_angle_deg: Range | None = None
    wall_friction_coefficient: Range | None = None
    solids_friction: Range | None = None
    cema: CemaCode | None = None
    air_velocities: tuple[BoreVelocity, ...] = ()
    """Table 29.I's for its greatest bulk density; none outside that table."""
    note: str | None
    data_quality: Quality
    source: str
    catalogue: str
    revision: int

    def to_dict(self) -> dict[str, Any]:
        cells = fields_as_json(self).items()
        return {key: cell for key, cell in cells if cell is not None or key not in PROPERTIES}


@dataclass(frozen=True, kw_only=True)
class MaterialLookup(Result):
    """Every row of the material that a name stands for."""

    frame_rows: ClassVar[str] = "entries"

    query: str
    materials: tuple[str, ...]
    """Several where the name is shared, as "starch" is."""
    entries: tuple[MaterialEntry, ...]
    see_also: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return {**super().to_dict(), "entries": [entry.to_dict() for entry in self.entries]}


@dataclass(frozen=True, kw_only=True)
class MaterialSummary:
    name: str
    original_names: tuple[str, ...]
    aliases: tuple[str, ...]
    tables: tuple[str, ...]
    catalogues: tuple[str, ...]
    bulk_density_kg_m3: Range | None
    """From the least to the greatest that its rows give."""
    data_quality: Quality
    """The worst of its rows."""

    @property
    def found_in(self) -> tuple[str, ...]:
        """The handbook's tables, then the user's catalogues."""
        own = tuple(name for name in self.catalogues if name != HANDBOOK)
        return (*self.tables, *own) if HANDBOOK in self.catalogues else own


@dataclass(frozen=True, kw_only=True)
class MaterialList(Result):
    """The materials, by name."""

    frame_rows: ClassVar[str] = "materials"

    search: str | None
    materials: tuple[MaterialSummary, ...]
    suggestions: tuple[str, ...]
    """Near names, when the search found nothing."""

    @property
    def answered(self) -> bool:
        return bool(self.materials)


def precedence(row: Stored[MaterialEntryRecord]) -> int:
    return {HANDBOOK: 1, REFERENCE: 2}.get(row.catalogue, 0)


def find_materials(name: str, rows: Rows) -> list[Rows]:
    """The rows of each material with that name, or failing that with its words in any order.

    A material's own name beats another's alias, but no reference row takes a name from the others.
    """
    groups: list[Rows] = list(_by_material(rows).values())
    keys: tuple[Callable[[str], str], ...] = (fold, _loosely)
    for key, last, aliases in product(keys, (1, 2), (False, True)):
        found = []
        for group in groups:
            own = [row for row in group if precedence(row) <= last]
            names = _names(own) if aliases else [row.record.material for row in own[:1]]
            if key(name) in map(key, names):
                found.append(group)
        if found:
            return found
    return []


def unknown_material(name: str, rows: Rows) -> str:
    """The start of the message for a name that no material has."""
    return f"{quoted(name)} is not in the catalogue.{did_you_mean(name, _names(rows))}"


def look_up(name: str, rows: Rows, book: Handbook) -> MaterialLookup:
    """The entries of the material called `name`."""
    groups = find_materials(name, rows)
    if not groups:
        raise NotFoundError(
            Message(
                unknown_material(name, rows), " ", Action("list_materials"), " lists them all."
            ),
            "material",
        )
    found = tuple(group[0].record.material for group in groups)
    related = (group[0].record.material for group in _holding(name, rows))
    return MaterialLookup(
        query=name,
        materials=found,
        entries=tuple(_with_velocities(entry(row), book) for group in groups for row in group),
        see_also=tuple(sorted(set(related) - set(found), key=fold)[:10]),
    )


def list_materials(search: str | None, rows: Rows) -> MaterialList:
    """The materials that have `search` in any of their names."""
    found = sorted(map(_summary, _holding(search or "", rows)), key=lambda item: fold(item.name))
    near = similar(search, _names(rows)) if search and not found else []
    return MaterialList(search=search, materials=tuple(found), suggestions=tuple(near))


def entry(row: Stored[MaterialEntryRecord]) -> MaterialEntry:
    record = row.record
    properties: dict[str, Any] = {
        key: span if PROPERTIES[key].ranged else span.high
        for key, span in record.properties.items()
        if key in PROPERTIES
    }
    return MaterialEntry(
        id=row.id,
        material=record.material,
        table=record.table,
        name=record.name,
        original_name=record.original_name,
        cema=cema_code(record.note),
        note=record.note,
        data_quality=record.quality,
        source=record.source,
        catalogue=row.catalogue,
        revision=row.revision,
        **properties,
    )


def _with_velocities(item: MaterialEntry, book: Handbook) -> MaterialEntry:
    if (span := item.bulk_density_kg_m3) is None:
        return item
    row = book.density_class((span.low + span.high) / 2 if item.table == CLASS_TABLE else span.high)
    return replace(item, air_velocities=tuple(starmap(BoreVelocity, row.velocities if row else ())))


@lru_cache(4096)
def _loosely(name: str) -> str:
    """One key for "Sulfur, powdered" and "powdered sulphur"."""
    text = " ".join(sorted(word.removesuffix("s") for word in words_of(name))) or name
    for american, british in _SPELLINGS.items():
        text = text.replace(american, british)
    return text


def _by_material(rows: Rows) -> dict[str, list[Stored[MaterialEntryRecord]]]:
    groups: dict[str, list[Stored[MaterialEntryRecord]]] = {}
    for row in sorted(rows, key=lambda row: row.catalogue == REFERENCE):
        groups.setdefault(fold(row.record.material), []).append(row)
    return groups


def _holding(text: str, rows: Rows) -> list[Rows]:
    key, groups = fold(text), _by_material(rows).values()
    return [group for group in groups if any(key in fold(name) for name in _names(group))]


def _names(rows: Rows) -> tuple[str, ...]:
    records = (row.record for row in rows)
    return _distinct(
        name
        for record in records
        for name in (record.material, record.name, record.original_name, *record.aliases)
    )


def _distinct(names: Iterable[str | None]) -> tuple[str, ...]:
    first: dict[str, str] = {}
    for name in filter(None, names):
        first.setdefault(fold(name), name)
    return tuple(first.values())


def _summary(rows: Rows) -> MaterialSummary:
    records = [row.record for row in rows]
    own = [record for record in records if record.table != CLASS_TABLE] or records
    spans = [span for record in own if (span := record.properties.get("bulk_density_kg_m3"))]
    lows, highs = [span.low for span in spans], [span.high for span in spans]
    return MaterialSummary(
        name=records[0].material,
        original_names=_distinct(record.original_name for record in records),
        aliases=_distinct(alias for record in records for alias in record.aliases),
        tables=_distinct(record.table for record in records),
        catalogues=_distinct(row.catalogue for row in rows),
        bulk_density_kg_m3=Range(min(lows), max(highs)) if spans else None,
        data_quality=max((record.quality for record in records), key=QUALITIES.index),
    )

"""The handbook's tables as they stand, and the air velocity that Table 29.I gives."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from dutypoint.errors import NotFoundError, quoted
from dutypoint.formats.material_properties import PROPERTIES
from dutypoint.names import did_you_mean, slug
from dutypoint.physics.constants import bore_area
from dutypoint.physics.conveying.handbook import DensityClass, Handbook
from dutypoint.records import Stored, TableRecord
from dutypoint.results import HIDDEN, Notice, Quality, Range, Result
from dutypoint.selection.conveying.materials import CLASS_TABLE, MaterialEntry, Rows, entry
from dutypoint.units import Typed

Tables = Sequence[Stored[TableRecord]]
Cell = float | int | str | Range | None


@dataclass(frozen=True, kw_only=True)
class ConveyingTable(Result):
    """One table; with no `name`, a row for each table."""

    frame_rows: ClassVar[str] = "rows"

    name: str | None
    title: str
    rows: tuple[dict[str, Cell], ...]
    note: str | None = None
    source: str | None = None
    data_quality: Quality | None = None


@dataclass(frozen=True, kw_only=True)
class ConveyingVelocity(Result):
    """The air velocity for a bulk density and a bore, or the reason that there is none."""

    bulk_density_kg_m3: float
    diameter_m: float
    air_velocity_m_s: float | None
    air_flow_m3_s: float | None
    density_class_kg_m3: Range | None
    table: str
    source: str
    data_quality: Quality
    reasons: tuple[Notice, ...]
    classes: tuple[DensityClass, ...] = field(metadata=HIDDEN, repr=False)
    warnings: tuple[Notice, ...] = ()

    @property
    def answered(self) -> bool:
        return self.air_velocity_m_s is not None


def handbook_of(tables: Tables) -> Handbook:
    return Handbook(table.record for table in tables)


def air_velocity(
    bulk_density: float, diameter: float, tables: Tables, typed: Typed
) -> ConveyingVelocity:
    """Table 29.I's velocity, linear between its bores."""
    book = handbook_of(tables)
    row = book.density_class(bulk_density)
    velocity = row.velocity(diameter) if row else None
    outside = Notice(
        "outside-table",
        f"{book.velocity_coverage}, so it has no velocity for {bulk_density:.4g} kg/m³ in "
        f"{diameter * 1000:.4g} mm. Take one from a conveying test or from the supplier.",
    )
    table = _find(CLASS_TABLE, tables).record
    return ConveyingVelocity(
        bulk_density_kg_m3=bulk_density,
        diameter_m=diameter,
        air_velocity_m_s=velocity,
        air_flow_m3_s=None if velocity is None else velocity * bore_area(diameter),
        density_class_kg_m3=Range(row.low, row.high) if row else None,
        table=table.name,
        source=table.source,
        data_quality=table.quality,
        reasons=(outside,) if velocity is None else (),
        classes=tuple(book.density_classes),
        typed=typed,
    )


def show_table(name: str | None, tables: Tables, materials: Rows) -> ConveyingTable:
    """The table called `name`, or the list of tables."""
    if name is None:
        index: list[dict[str, Cell]] = [
            {"name": t.record.name, "title": t.record.title, "rows": len(_rows(t, materials))}
            for t in tables
        ]
        return ConveyingTable(name=None, title="Conveying tables", rows=tuple(index))
    table = _find(name, tables)
    return ConveyingTable(
        name=table.record.name,
        title=table.record.title,
        rows=_rows(table, materials),
        note=table.record.note,
        source=table.record.source,
        data_quality=table.record.quality,
    )


def _find(name: str, tables: Tables) -> Stored[TableRecord]:
    for table in tables:
        if _key(table.record.name) == _key(name):
            return table
    names = [table.record.name for table in tables]
    raise NotFoundError(
        f"{quoted(name)} is not a table.{did_you_mean(name, names)} "
        f"The tables are: {', '.join(names)}.",
        "name",
    )


def _key(name: str) -> str:
    """One key for 'Table 29.XI', '29-xi' and 'XI'."""
    return slug(name).removeprefix("table-").removeprefix("tabella-").removeprefix("29-")


def _rows(table: Stored[TableRecord], materials: Rows) -> tuple[dict[str, Cell], ...]:
    if table.record.rows:
        return tuple(dict(row) for row in table.record.rows)
    home = (table.catalogue, table.record.name)
    return _material_rows([entry(r) for r in materials if (r.catalogue, r.record.table) == home])


def _material_rows(entries: Sequence[MaterialEntry]) -> tuple[dict[str, Cell], ...]:
    filled = [key for key in PROPERTIES if any(getattr(item, key) for item in entries)]
    columns = ("material", "name", "original_name", *filled, "note")
    return tuple({key: getattr(item, key) for key in columns} for item in entries)

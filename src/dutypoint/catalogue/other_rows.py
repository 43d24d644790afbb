"""Air valves, materials and handbook tables into their tables and out again."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from sqlalchemy import Connection, FromClause, RowMapping, Table, select

from dutypoint.catalogue import tables
from dutypoint.catalogue.bulk import Inserter, table_of
from dutypoint.catalogue.identity import entry_key, item_ids, valve_key
from dutypoint.catalogue.pump_rows import SOURCE
from dutypoint.catalogue.revisions import REVISION, Layers
from dutypoint.names import fold, slug
from dutypoint.records import (
    AirCurveRecord,
    AirValveRecord,
    MaterialEntryRecord,
    Record,
    Stored,
    TableRecord,
)
from dutypoint.results import Range

_VALVE_FIELDS = ("maker", "series", "model", "dn", "type", "pn", "orifice_m", "nozzle_m", "note")
_ENTRY_FIELDS = ("name", "original_name", "note")
_TABLE_FIELDS = ("name", "title", "note")

_VALVE = table_of(tables.AirValve)
_MATERIAL = table_of(tables.Material)
_ENTRY = table_of(tables.MaterialEntry)
_HANDBOOK = table_of(tables.HandbookTable)


def insert_air_valves(
    inserter: Inserter, catalogue: str, records: Sequence[AirValveRecord], base: Layers
) -> None:
    slugs = item_ids(
        catalogue,
        {valve_key(item): (item.maker, item.model, f"dn{item.dn}") for item in records},
        {valve_key(item.record): item.id for item in load_air_valves(inserter.connection, base)},
    )
    for record in records:
        valve_id = inserter.add(
            tables.AirValve,
            slug=slugs[valve_key(record)],
            **_columns(inserter, record, _VALVE_FIELDS),
        )
        for curve in record.curves:
            curve_id = inserter.add(
                tables.AirCurve,
                valve_id=valve_id,
                direction=curve.direction,
                basis=curve.basis,
                given_units=curve.given_units,
            )
            for position, (pressure, flow) in enumerate(
                zip(curve.pressures_pa, curve.flows_m3_s, strict=True)
            ):
                inserter.add(
                    tables.AirPoint,
                    curve_id=curve_id,
                    position=position,
                    pressure_difference_pa=pressure,
                    air_flow_m3_s=flow,
                )


def insert_materials(
    inserter: Inserter, catalogue: str, records: Sequence[MaterialEntryRecord], base: Layers
) -> None:
    names = {fold(record.material): record.material for record in records}
    slugs = item_ids(
        catalogue,
        {key: (name,) for key, name in names.items()},
        {fold(item.record.material): item.id for item in load_materials(inserter.connection, base)},
    )
    ids = {
        key: inserter.add(tables.Material, slug=slugs[key], name=name)
        for key, name in names.items()
    }
    for record in records:
        entry_id = inserter.add(
            tables.MaterialEntry,
            material_id=ids[fold(record.material)],
            table_name=record.table,
            **_columns(inserter, record, _ENTRY_FIELDS),
        )
        for position, alias in enumerate(record.aliases):
            inserter.add(tables.MaterialAlias, entry_id=entry_id, position=position, alias=alias)
        for position, (name, value) in enumerate(record.properties.items()):
            inserter.add(
                tables.MaterialProperty,
                entry_id=entry_id,
                position=position,
                name=name,
                low=value.low,
                high=value.high,
            )


def insert_tables(inserter: Inserter, catalogue: str, records: Sequence[TableRecord]) -> None:
    slugs = item_ids(catalogue, {record.name: (record.name,) for record in records}, {})
    for record in records:
        table_id = inserter.add(
            tables.HandbookTable,
            slug=slugs[record.name],
            **_columns(inserter, record, _TABLE_FIELDS),
        )
        for line, row in enumerate(record.rows):
            for position, (name, value) in enumerate(row.items()):
                words, number = (value, None) if isinstance(value, str) else (None, value)
                inserter.add(
                    tables.HandbookCell,
                    table_id=table_id,
                    line=line,
                    position=position,
                    name=name,
                    number=number,
                    words=words,
                )


def load_air_valves(connection: Connection, layers: Layers) -> list[Stored[AirValveRecord]]:
    curve, point = table_of(tables.AirCurve), table_of(tables.AirPoint)
    curves = _children(connection, curve, "valve_id", _VALVE, layers)
    points = _children(connection, point, "curve_id", curve.join(_VALVE), layers)

    def curves_of(valve_id: int) -> tuple[AirCurveRecord, ...]:
        return tuple(
            AirCurveRecord(
                direction=row["direction"],
                basis=row["basis"],
                given_units=row["given_units"],
                pressures_pa=tuple(item["pressure_difference_pa"] for item in points[row["id"]]),
                flows_m3_s=tuple(item["air_flow_m3_s"] for item in points[row["id"]]),
            )
            for row in curves[valve_id]
        )

    found = [
        (row, AirValveRecord(curves=curves_of(row["id"]), **_fields(row, _VALVE_FIELDS)))
        for row in _items(connection, _VALVE, _VALVE, layers)
    ]
    return _standing(found, layers, valve_key)


def load_materials(connection: Connection, layers: Layers) -> list[Stored[MaterialEntryRecord]]:
    entries = _ENTRY.join(_MATERIAL)
    aliases = _children(connection, table_of(tables.MaterialAlias), "entry_id", entries, layers)
    values = _children(connection, table_of(tables.MaterialProperty), "entry_id", entries, layers)
    extra = (_MATERIAL.c.slug, _MATERIAL.c.name.label("material"))
    found = [
        (
            row,
            MaterialEntryRecord(
                material=row["material"],
                table=row["table_name"],
                aliases=tuple(item["alias"] for item in aliases[row["id"]]),
                properties={
                    item["name"]: Range(item["low"], item["high"]) for item in values[row["id"]]
                },
                **_fields(row, _ENTRY_FIELDS),
            ),
        )
        for row in _items(connection, _ENTRY, entries, layers, *extra)
    ]
    return _standing(found, layers, entry_key)


def load_tables(connection: Connection, layers: Layers) -> list[Stored[TableRecord]]:
    cells = _children(connection, table_of(tables.HandbookCell), "table_id", _HANDBOOK, layers)
    found = []
    for row in _items(connection, _HANDBOOK, _HANDBOOK, layers):
        lines: dict[int, dict[str, float | str | None]] = defaultdict(dict)
        for cell in cells[row["id"]]:
            lines[cell["line"]][cell["name"]] = (
                cell["number"] if cell["words"] is None else cell["words"]
            )
        found.append((row, TableRecord(rows=tuple(lines.values()), **_fields(row, _TABLE_FIELDS))))
    return _standing(found, layers, lambda record: record.name)


def _columns(inserter: Inserter, record: Any, names: Sequence[str]) -> dict[str, Any]:
    columns = {name: getattr(record, name) for name in names}
    return {
        **columns,
        "data_quality": record.quality,
        "source_id": inserter.source_id(record.source),
    }


def _fields(row: RowMapping, names: Sequence[str]) -> dict[str, Any]:
    return {
        **{name: row[name] for name in names},
        "quality": row["data_quality"],
        "source": row["citation"],
    }


def _standing(
    found: Sequence[tuple[RowMapping, Record]], layers: Layers, key: Callable[[Record], Hashable]
) -> list[Stored[Record]]:
    """The records that no later addition gave anew, catalogue by catalogue."""
    items = [(layers[row["layer"]], row, record) for row, record in found]
    latest = {(owner.name, key(record)): row["layer"] for owner, row, record in items}
    return [
        Stored(row["slug"], owner.name, owner.revision, record)
        for owner, row, record in sorted(items, key=lambda item: slug(item[0].name))
        if latest[owner.name, key(record)] == row["layer"]
    ]


def _items(
    connection: Connection, table: Table, path: FromClause, layers: Layers, *extra: Any
) -> Sequence[RowMapping]:
    """These revisions' rows of `table`, each with its source; `path` leads to the revision."""
    joined = path.join(REVISION).join(SOURCE, SOURCE.c.id == table.c.source_id)
    query = select(table, SOURCE.c.citation, REVISION.c.id.label("layer"), *extra)
    query = query.select_from(joined).where(REVISION.c.id.in_(list(layers)))
    return connection.execute(query.order_by(table.c.id)).mappings().all() if layers else []


def _children(
    connection: Connection, table: Table, parent: str, path: FromClause, layers: Layers
) -> dict[int, list[RowMapping]]:
    """These revisions' rows of `table`, in order, by their parent's id."""
    query = (
        select(table)
        .select_from(table.join(path).join(REVISION))
        .where(REVISION.c.id.in_(list(layers)))
    )
    children = defaultdict(list)
    for row in connection.execute(query.order_by(*table.primary_key)).mappings() if layers else ():
        children[row[parent]].append(row)
    return children

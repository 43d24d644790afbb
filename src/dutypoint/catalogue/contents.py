"""A revision's items into the database and out again. An addition stores only what it adds."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, Row, func, insert, select, update

from dutypoint.catalogue import other_rows, revisions, tables
from dutypoint.catalogue.bulk import Inserter, next_id
from dutypoint.catalogue.pump_rows import (
    CURVE,
    CURVES_OF_PUMPS,
    SERIES,
    insert_pumps,
    load_curves,
    standing,
)
from dutypoint.catalogue.revisions import CATALOGUE, REVISION, Layers, Provenance
from dutypoint.names import fold, slug
from dutypoint.records import Content
from dutypoint.results import QUALITIES


def read(connection: Connection, layers: Layers, *, pumps: bool = True) -> Content:
    return Content(
        pumps=[item.record for item in load_curves(connection, layers)] if pumps else [],
        air_valves=[item.record for item in other_rows.load_air_valves(connection, layers)],
        materials=[item.record for item in other_rows.load_materials(connection, layers)],
        tables=[item.record for item in other_rows.load_tables(connection, layers)],
    )


def write(
    connection: Connection, name: str, content: Content, provenance: Provenance, base: Layers
) -> int:
    """Store `base` with `content` as the next revision and put it in use; returns its number."""
    key = slug(name)
    catalogue_id = connection.scalar(select(CATALOGUE.c.id).where(CATALOGUE.c.slug == key))
    if catalogue_id is None:
        catalogue_id = next_id(connection, tables.Catalogue)
        connection.execute(insert(CATALOGUE).values(id=catalogue_id, slug=key, name=name.strip()))
    last = connection.scalar(
        select(func.max(REVISION.c.number)).where(REVISION.c.catalogue_id == catalogue_id)
    )
    number = max((last or 0) + 1, provenance.least_number)
    revision_id = next_id(connection, tables.Revision)
    connection.execute(
        insert(REVISION).values(
            id=revision_id,
            catalogue_id=catalogue_id,
            number=number,
            base_id=max(base, default=None),
            created_at=datetime.now(UTC).isoformat(timespec="seconds"),
            title=provenance.title,
            origin=provenance.origin,
            licence=provenance.licence,
            bundle_checksum=provenance.bundle_checksum,
            **_summary(Content(), []),
        )
    )
    inserter = Inserter(connection, revision_id)
    insert_pumps(inserter, key, content.pumps, base)
    other_rows.insert_air_valves(inserter, key, content.air_valves, base)
    other_rows.insert_materials(inserter, key, content.materials, base)
    other_rows.insert_tables(inserter, key, content.tables)
    inserter.flush()
    layers = {**base, revision_id: revisions.history(connection, name)[revision_id]}
    curves = (
        select(CURVE.c.pump_id, CURVE.c.data_quality)
        .select_from(CURVES_OF_PUMPS)
        .where(SERIES.c.revision_id.in_(list(layers)), standing(layers))
    )
    others = read(connection, layers, pumps=False) if base else content
    summary = _summary(others, connection.execute(curves).all())
    connection.execute(update(REVISION).where(REVISION.c.id == revision_id).values(summary))
    revisions.point_at(connection, name, number)
    return number


def _summary(others: Content, curves: Sequence[Row[int, str]]) -> dict[str, Any]:
    """What a revision holds. Its pump curves come as each one's pump and quality."""
    records: list[Any] = [*others.air_valves, *others.materials, *others.tables]
    qualities = {record.quality for record in records} | {quality for _, quality in curves}
    return {
        "qualities": ",".join(quality for quality in QUALITIES if quality in qualities),
        "pumps": len({pump for pump, _ in curves}),
        "pump_curves": len(curves),
        "air_valves": len(others.air_valves),
        "materials": len({fold(record.material) for record in others.materials}),
        "tables": len(others.tables),
    }

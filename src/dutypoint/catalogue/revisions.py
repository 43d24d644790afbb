"""Catalogues and their revisions. A revision is added whole, and never changed or deleted."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, RowMapping, func, insert, select, update

from dutypoint.catalogue import other_rows, tables
from dutypoint.catalogue.bulk import Inserter, next_id
from dutypoint.catalogue.pump_rows import CATALOGUE, REVISION, insert_pumps
from dutypoint.errors import InputError, NotFoundError, quoted
from dutypoint.messages import Action, Message
from dutypoint.names import did_you_mean, slug
from dutypoint.records import Content
from dutypoint.results import QUALITIES, Quality

MAX_CATALOGUE_NAME = 80


@dataclass(frozen=True, kw_only=True)
class CatalogueRevision:
    """One revision of a catalogue, and what it holds."""

    name: str
    revision: int
    current: bool
    bundled: bool
    title: str | None
    origin: str
    licence: str | None
    created_at: str
    """ISO 8601, in UTC."""
    data_qualities: tuple[Quality, ...]
    pumps: int
    pump_curves: int
    air_valves: int
    materials: int
    tables: int


@dataclass(frozen=True, kw_only=True)
class Provenance:
    """Where a revision came from."""

    origin: str
    title: str | None = None
    licence: str | None = None
    bundle_checksum: str | None = None
    least_number: int = 1
    """A bundled catalogue keeps the revision number that it was shipped with, where it can."""


_REVISIONS = select(
    REVISION, CATALOGUE.c.name, CATALOGUE.c.slug, CATALOGUE.c.current_revision
).select_from(REVISION.join(CATALOGUE))
_CURRENT = _REVISIONS.where(REVISION.c.number == CATALOGUE.c.current_revision)


def current(connection: Connection) -> dict[int, CatalogueRevision]:
    """The revisions in use, by their row's id, in the order of their catalogues' names."""
    rows = sorted(connection.execute(_CURRENT).mappings(), key=lambda row: row["slug"])
    return {row["id"]: _revision(row) for row in rows}


def removed(connection: Connection) -> list[str]:
    query = select(CATALOGUE.c.name).where(CATALOGUE.c.current_revision.is_(None))
    return sorted(connection.scalars(query))


def history(connection: Connection, name: str) -> dict[int, CatalogueRevision]:
    """Every revision of a catalogue, removed or not, by its row's id, newest first."""
    query = _REVISIONS.where(CATALOGUE.c.slug == slug(name)).order_by(REVISION.c.number.desc())
    found = {row["id"]: _revision(row) for row in connection.execute(query).mappings()}
    if not found:
        raise unknown_catalogue(name, list(connection.scalars(select(CATALOGUE.c.name))))
    return found


def unknown_catalogue(name: str, known: list[str]) -> NotFoundError:
    return NotFoundError(
        f"there is no catalogue {quoted(name)}.{did_you_mean(name, known)} "
        + Message(Action("list_catalogues"), " shows them all."),
        "catalogue",
    )


def point_at(connection: Connection, name: str, number: int | None) -> None:
    """Put a revision in use, or with None remove the catalogue from use."""
    connection.execute(
        update(CATALOGUE).where(CATALOGUE.c.slug == slug(name)).values(current_revision=number)
    )


def check_name(connection: Connection, name: str) -> None:
    """Refuse a name that a user's catalogue cannot have."""
    if not slug(name) or len(name) > MAX_CATALOGUE_NAME or not name.isprintable():
        raise InputError(
            f"{quoted(name)} cannot name a catalogue. Use up to {MAX_CATALOGUE_NAME} letters, "
            "digits and hyphens, like my-pumps.",
            "name",
        )
    if connection.scalar(select(CATALOGUE.c.bundle_checksum).where(CATALOGUE.c.slug == slug(name))):
        raise InputError(
            f"{quoted(name)} is a bundled catalogue, which follows the installed version. Choose "
            f"another name, like my-{slug(name)}: real curves there replace its estimates.",
            "name",
        )


def add(connection: Connection, name: str, content: Content, provenance: Provenance) -> int:
    """Store `content` as the catalogue's next revision and put it in use; returns its number."""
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
    records: list[Any] = [*content.pumps, *content.air_valves, *content.materials, *content.tables]
    qualities = {record.quality for record in records}
    connection.execute(
        insert(REVISION).values(
            id=revision_id,
            catalogue_id=catalogue_id,
            number=number,
            created_at=datetime.now(UTC).isoformat(timespec="seconds"),
            title=provenance.title,
            origin=provenance.origin,
            licence=provenance.licence,
            bundle_checksum=provenance.bundle_checksum,
            qualities=",".join(quality for quality in QUALITIES if quality in qualities),
            pumps=0,
            pump_curves=len(content.pumps),
            air_valves=len(content.air_valves),
            materials=0,
            tables=len(content.tables),
        )
    )
    inserter = Inserter(connection, revision_id)
    pumps = insert_pumps(inserter, key, content.pumps)
    other_rows.insert_air_valves(inserter, key, content.air_valves)
    materials = other_rows.insert_materials(inserter, key, content.materials)
    other_rows.insert_tables(inserter, key, content.tables)
    inserter.flush()
    connection.execute(
        update(REVISION)
        .where(REVISION.c.id == revision_id)
        .values(pumps=pumps, materials=materials)
    )
    point_at(connection, name, number)
    return number


def _revision(row: RowMapping) -> CatalogueRevision:
    plain = ("name", "title", "origin", "licence", "created_at")
    counts = ("pumps", "pump_curves", "air_valves", "materials", "tables")
    return CatalogueRevision(
        revision=row["number"],
        current=row["number"] == row["current_revision"],
        bundled=row["bundle_checksum"] is not None,
        data_qualities=tuple(quality for quality in QUALITIES if quality in row["qualities"]),
        **{name: row[name] for name in plain + counts},
    )

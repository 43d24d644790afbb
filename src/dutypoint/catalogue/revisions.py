"""Catalogues and their revisions. A revision is added whole, and never changed or deleted."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from sqlalchemy import Connection, Row, RowMapping, select, update

from dutypoint.catalogue import tables
from dutypoint.catalogue.bulk import table_of
from dutypoint.errors import InputError, NotFoundError, quoted
from dutypoint.messages import Action, Message
from dutypoint.names import did_you_mean, slug
from dutypoint.results import QUALITIES, Quality

MAX_CATALOGUE_NAME = 80
CATALOGUE = table_of(tables.Catalogue)
REVISION = table_of(tables.Revision)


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


Layers = dict[int, CatalogueRevision]
"""Revisions by the ids of the rows that hold their items: their own, and those they add to."""

_REVISIONS = select(
    REVISION, CATALOGUE.c.name, CATALOGUE.c.slug, CATALOGUE.c.current_revision
).select_from(REVISION.join(CATALOGUE))
_CURRENT = _REVISIONS.where(REVISION.c.number == CATALOGUE.c.current_revision)


def current(connection: Connection) -> dict[int, CatalogueRevision]:
    """The revisions in use, by their row's id, in the order of their catalogues' names."""
    return dict(_by_id(tuple(connection.execute(_CURRENT).all())))


@lru_cache(maxsize=1)
def _by_id(rows: tuple[Row[*tuple[Any, ...]], ...]) -> dict[int, CatalogueRevision]:
    """Every question asks, and the rows are nearly always those of the last."""
    return {row.id: _revision(row._mapping) for row in sorted(rows, key=lambda row: row.slug)}


def layers_of(connection: Connection, revisions: dict[int, CatalogueRevision]) -> Layers:
    added = select(REVISION.c.id, REVISION.c.base_id).where(REVISION.c.base_id.is_not(None))
    bases = {row.id: row.base_id for row in connection.execute(added)}
    layers = dict(revisions)
    for key, item in revisions.items():
        while key := bases.get(key, 0):
            layers[key] = item
    return layers


def holds(connection: Connection, revisions: dict[int, CatalogueRevision]) -> bool:
    """Whether these revisions are stored under these ids, in use or not."""
    rows = connection.execute(_REVISIONS.where(REVISION.c.id.in_(list(revisions)))).mappings()
    return {row["id"]: replace(_revision(row), current=True) for row in rows} == revisions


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
            f"another name, like my-{slug(name)}: real curves there take the place of its own.",
            "name",
        )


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

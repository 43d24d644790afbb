"""Keeps the bundled catalogues in step with the installed version, and away from users' own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sqlalchemy import Connection, select, update

from dutypoint.catalogue import contents, revisions
from dutypoint.catalogue.connection import Database
from dutypoint.catalogue.revisions import CATALOGUE, REVISION
from dutypoint.records import Content


@dataclass(frozen=True)
class Bundle:
    """A catalogue that ships with dutypoint; it is read only when the database lacks it."""

    name: str
    checksum: str
    read: Callable[[], tuple[Content, revisions.Provenance]]


def outdated(connection: Connection, bundles: Sequence[Bundle]) -> list[Bundle]:
    """Those not loaded as installed. A user's catalogue that has a bundle's name keeps it."""
    loaded = {
        row[0]: row[1]
        for row in connection.execute(select(CATALOGUE.c.slug, CATALOGUE.c.bundle_checksum))
    }
    return [item for item in bundles if loaded.get(item.name, "") not in (item.checksum, None)]


def load(database: Database, bundles: Sequence[Bundle]) -> None:
    """Load, in one transaction, those that another process has not loaded meanwhile."""
    readings = {bundle.name: bundle.read() for bundle in bundles}
    with database.writing() as connection:
        for bundle in outdated(connection, bundles):
            _load_one(connection, bundle, *readings[bundle.name])


def _load_one(
    connection: Connection, bundle: Bundle, content: Content, provenance: revisions.Provenance
) -> None:
    this = CATALOGUE.c.slug == bundle.name
    removed = connection.scalar(
        select(CATALOGUE.c.id).where(this, CATALOGUE.c.current_revision.is_(None))
    )
    # Two installed versions that share a database take turns with the revisions already there.
    number = connection.scalar(
        select(REVISION.c.number)
        .join(CATALOGUE)
        .where(this, REVISION.c.bundle_checksum == bundle.checksum)
    ) or contents.write(connection, bundle.name, content, provenance, {})
    connection.execute(
        update(CATALOGUE)
        .where(this)
        .values(bundle_checksum=bundle.checksum, current_revision=None if removed else number)
    )

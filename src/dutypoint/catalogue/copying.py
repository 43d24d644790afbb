"""Copies every catalogue and station, with all revisions, from one database into another."""

from sqlalchemy import delete, select

from dutypoint.catalogue import schema, tables
from dutypoint.catalogue.bulk import insert_columns
from dutypoint.catalogue.connection import Database
from dutypoint.catalogue.revisions import CATALOGUE
from dutypoint.catalogue.stations import STATION
from dutypoint.errors import InputError

_ROWS_AT_A_TIME = 50_000


def copy_database(source: Database, target: Database) -> None:
    """In one transaction. The target must be new, or hold nothing but bundled catalogues."""
    if source.name == target.name or (target.path and source.is_at(target.path)):
        raise InputError("is the database itself. Name another one.", target.name)
    schema.upgrade(target)
    with target.writing() as writer, source.snapshot() as reader:
        own = writer.scalars(
            select(CATALOGUE.c.name).where(CATALOGUE.c.bundle_checksum.is_(None))
        ).all()
        own = [*own, *writer.scalars(select(STATION.c.name))]
        if own:
            raise InputError(
                f"has stations or catalogues of its own ({', '.join(own[:5])}), which a copy "
                "would overwrite. Copy into a new database.",
                target.name,
            )
        for table in reversed(tables.metadata.sorted_tables):
            writer.execute(delete(table))
        for table in tables.metadata.sorted_tables:
            with target.explained():
                in_order = select(table).order_by(*table.primary_key)
                for rows in reader.execute(in_order).partitions(_ROWS_AT_A_TIME):
                    columns = zip(table.c.keys(), zip(*rows, strict=True), strict=True)
                    insert_columns(writer, table, dict(columns))

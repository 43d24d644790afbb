"""Brings a database to this version's schema, or refuses it untouched."""

from datetime import UTC, datetime
from pathlib import Path

from sqlalchemy import Connection, inspect, text

from dutypoint.catalogue.backup import back_up
from dutypoint.catalogue.connection import NAME_ANOTHER, Database
from dutypoint.errors import StorageError, quoted
from dutypoint.resources import data_folder

VERSION_TABLE = "dutypoint_version"


def known_versions() -> list[str]:
    """Oldest first. A migration's file name starts with its id, so Alembic need not be loaded."""
    scripts = (data_folder("migrations") / "versions").glob("[0-9]*.py")
    return sorted(script.name.partition("_")[0] for script in scripts)


def upgrade(database: Database, *, create: bool = True) -> Path | None:
    """Create or migrate the schema in one transaction; returns the backup made first, if any."""
    newest = known_versions()[-1]
    with database.reading() as connection:
        version = stored_version(connection, database)
    if version == newest:
        return None
    if version is None and not create:
        raise StorageError("is empty now. Put a backup in its place.", database.name)
    with database.writing(migrating=True) as connection:
        version = stored_version(connection, database)
        if version == newest:
            return None
        backup = _backup_before(database, version) if version else None
        _migrate(connection)
        if database.path and connection.exec_driver_sql("PRAGMA foreign_key_check").first():
            raise StorageError(
                "holds rows that point at nothing, so it was not upgraded. Put a backup in its "
                "place, or go on with the version of dutypoint that wrote it.",
                database.name,
            )
    return backup


def stored_version(connection: Connection, database: Database) -> str | None:
    """The schema's version, None for an empty database, and an error for one we must not touch."""
    inspector = inspect(connection)
    tables = inspector.get_table_names()
    if not tables and not inspector.get_view_names():
        return None
    version = None
    if VERSION_TABLE in tables:
        version = connection.execute(text(f"SELECT version_num FROM {VERSION_TABLE}")).scalar()
    if version is None:
        raise StorageError(
            "is not a dutypoint database, and was left as it is. " + NAME_ANOTHER,
            database.name,
        )
    if version not in known_versions():
        raise StorageError(
            f"was written by a newer dutypoint (schema {quoted(version)}), and was left as it is. "
            "Upgrade dutypoint to open it.",
            database.name,
        )
    return str(version)


def _backup_before(database: Database, version: str) -> Path | None:
    if database.path is None:
        return None
    stamp = datetime.now(UTC).strftime("%Y%m%dT%H%M%S")
    target = database.path.with_name(f"{database.path.name}.schema-{version}.{stamp}.backup")
    back_up(database, target, overwrite=True)
    return target


def _migrate(connection: Connection, version: str = "head") -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(data_folder("migrations")).replace("%", "%%"))
    command.upgrade(config, version)

"""A consistent copy of a live SQLite database."""

import secrets
import sqlite3
from contextlib import closing
from pathlib import Path

from dutypoint.catalogue.connection import Database
from dutypoint.errors import InputError, StorageError
from dutypoint.messages import Input, Message


def back_up(database: Database, target: Path, *, overwrite: bool) -> None:
    """Copy with SQLite's backup API; `target` appears whole and checked, or not at all."""
    if database.is_at(target):
        raise InputError("is the database itself. Name another file.", str(target))
    if target.exists() and not overwrite:
        remedy = Message("Name a new file, or give ", Input("overwrite", True), ".")
        raise InputError("exists already. " + remedy, str(target))
    draft = target.parent / f".{secrets.token_hex(6)}.tmp"
    try:
        try:
            _copy(database, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, sqlite3.Error) as error:
        raise StorageError(
            f"cannot be written ({getattr(error, 'strerror', None) or error}). Check that the "
            "folder exists and that the disk has room.",
            str(target),
        ) from error


def _copy(database: Database, draft: Path) -> None:
    with closing(sqlite3.connect(draft)) as copy:
        with database.explained(), closing(database.engine.raw_connection()) as pooled:
            source = pooled.driver_connection
            assert isinstance(source, sqlite3.Connection)
            # The backup API would wait for a lock for ever; a read gives up after our time.
            source.execute("BEGIN")
            source.execute("SELECT count(*) FROM sqlite_master").fetchall()
            try:
                source.backup(copy)
            except sqlite3.OperationalError as error:
                raise OSError(str(error)) from error
        if copy.execute("PRAGMA quick_check").fetchone() != ("ok",):
            raise StorageError(
                "is damaged, so no backup was made. Keep your earlier backups.", database.name
            )

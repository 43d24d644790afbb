"""Catalogues' revisions, and the database itself."""

import os
from pathlib import Path

from dutypoint.api.base import Connected
from dutypoint.catalogue import schema
from dutypoint.catalogue.backup import back_up
from dutypoint.catalogue.connection import Database, Location
from dutypoint.catalogue.copying import copy_database
from dutypoint.catalogue.listings import CatalogueHistory, CatalogueList, DatabaseInfo
from dutypoint.catalogue.store import Store
from dutypoint.errors import InputError
from dutypoint.messages import Input, Message
from dutypoint.units import check_count


class RevisionMethods(Connected):
    """Catalogues' revisions, and the database itself."""

    def list_catalogues(self) -> CatalogueList:
        """The catalogues in use, each with its origin, its data quality and what it holds."""
        return CatalogueList(catalogues=self._store.catalogues(), removed=self._store.removed())

    def catalogue_history(self, name: str) -> CatalogueHistory:
        """Every revision of a catalogue, newest first, even after it is removed."""
        revisions = self._store.history(name)
        return CatalogueHistory(
            name=revisions[0].name, revisions=revisions, catalogues=self._store.catalogues()
        )

    def restore_catalogue(self, name: str, revision: int) -> CatalogueHistory:
        """Put an earlier revision back in use. Later ones stay in the history."""
        self._store.restore(name, check_count(revision, "revision", 1, 2**31 - 1))
        return self.catalogue_history(name)

    def remove_catalogue(self, name: str) -> CatalogueHistory:
        """Take a catalogue out of use. Nothing is erased: `restore_catalogue` brings it back."""
        self._store.remove(name)
        return self.catalogue_history(name)

    def database_info(self) -> DatabaseInfo:
        """Where the database is, its schema, and how much is in use."""
        return DatabaseInfo.of(self._store)

    def upgrade_database(self) -> DatabaseInfo:
        """Bring the schema up to date, and rebuild the index of pumps from the stored points."""
        schema.upgrade(self._store.database)
        self._store.repack()
        return self.database_info()

    def backup_database(
        self, file: str | os.PathLike[str], *, overwrite: bool = False
    ) -> DatabaseInfo:
        """Write a consistent SQLite copy, even while the database is in use, and describe it."""
        target, database = Path(file), self._store.database
        if (
            database.is_new
            and target.exists()
            and all(item.bundled for item in self._store.catalogues())
        ):
            raise InputError(
                f"exists already, and was kept: {database.name} did not exist until now. "
                + Message("Check ", Input("db"), "."),
                str(target),
            )
        if database.path is not None:
            back_up(database, target, overwrite=overwrite)
            return _described(Database(target, read_only=True))
        if target.exists():
            raise InputError("exists already. Name a new file.", str(target))
        return self.copy_database(target)

    def copy_database(self, target: Location) -> DatabaseInfo:
        """Copy every catalogue and revision into a new database, such as `postgresql://…`."""
        copy = Database(target)
        try:
            copy_database(self._store.database, copy)
        except BaseException:
            copy.close()
            raise
        return _described(copy)


def _described(database: Database) -> DatabaseInfo:
    try:
        return DatabaseInfo.of(Store(database))
    finally:
        database.close()

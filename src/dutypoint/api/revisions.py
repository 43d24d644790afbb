"""Catalogues' revisions, and the database itself."""

from pathlib import Path

from dutypoint.api.base import Connected
from dutypoint.catalogue import schema
from dutypoint.catalogue.backup import back_up
from dutypoint.catalogue.connection import Database
from dutypoint.catalogue.copying import copy_database
from dutypoint.catalogue.listings import CatalogueHistory, CatalogueList, DatabaseInfo
from dutypoint.catalogue.store import Store
from dutypoint.errors import InputError
from dutypoint.inputs.catalogues import BackingUp, Copying, NamedCatalogue, Restoring
from dutypoint.inputs.groups import takes
from dutypoint.messages import Input, Message


class RevisionMethods(Connected):
    """Catalogues' revisions, and the database itself."""

    def list_catalogues(self) -> CatalogueList:
        """The catalogues in use, each with its origin, its data quality and what it holds."""
        return CatalogueList(catalogues=self._store.catalogues(), removed=self._store.removed())

    @takes(NamedCatalogue)
    def catalogue_history(self, given: NamedCatalogue) -> CatalogueHistory:
        """Every revision of a catalogue, newest first, even after it is removed."""
        revisions = self._store.history(given.name)
        return CatalogueHistory(
            name=revisions[0].name, revisions=revisions, catalogues=self._store.catalogues()
        )

    @takes(Restoring)
    def restore_catalogue(self, given: Restoring) -> CatalogueHistory:
        """Put an earlier revision back in use. Later ones stay in the history."""
        self._store.restore(given.name, given.revision)
        return self.catalogue_history(given.name)

    @takes(NamedCatalogue)
    def remove_catalogue(self, given: NamedCatalogue) -> CatalogueHistory:
        """Take a catalogue out of use. Nothing is erased: `restore_catalogue` brings it back."""
        self._store.remove(given.name)
        return self.catalogue_history(given.name)

    def database_info(self) -> DatabaseInfo:
        """Where the database is, its schema, and how much is in use."""
        return DatabaseInfo.of(self._store)

    def upgrade_database(self) -> DatabaseInfo:
        """Bring the schema up to date, and rebuild the index of pumps from the stored points."""
        schema.upgrade(self._store.database)
        self._store.repack()
        return self.database_info()

    @takes(BackingUp)
    def backup_database(self, given: BackingUp) -> DatabaseInfo:
        """Write a consistent SQLite copy, even while the database is in use, and describe it."""
        target, database = Path(given.file), self._store.database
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
            back_up(database, target, overwrite=given.overwrite)
            return _described(Database(target, read_only=True))
        if target.exists():
            raise InputError("exists already. Name a new file.", str(target))
        return self.copy_database(target)

    @takes(Copying)
    def copy_database(self, given: Copying) -> DatabaseInfo:
        """Copy every catalogue and station into a new database, such as `postgresql://…`."""
        copy = Database(given.target)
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

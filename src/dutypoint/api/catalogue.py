"""Opens a database and gives all of the library's methods one home."""

from contextlib import suppress
from types import TracebackType
from typing import Self

from dutypoint.api.air_valves import AirValveMethods
from dutypoint.api.bundled import installed_bundles
from dutypoint.api.conveying import ConveyingMethods
from dutypoint.api.digitising import DigitiseMethods
from dutypoint.api.duties import DutyMethods
from dutypoint.api.imports import ImportMethods
from dutypoint.api.pumps import PumpMethods
from dutypoint.api.revisions import RevisionMethods
from dutypoint.api.saved_stations import SavedStationMethods
from dutypoint.api.surge import SurgeMethods
from dutypoint.api.systems import SystemMethods
from dutypoint.catalogue import bundles, schema
from dutypoint.catalogue.connection import Database, Location, ReadOnlyError, default_location
from dutypoint.catalogue.store import Store
from dutypoint.formats.files import protect_database
from dutypoint.reports.documents import in_a_notebook
from dutypoint.results import Result

Result.in_a_notebook = in_a_notebook


class Catalogue(
    SavedStationMethods,
    DutyMethods,
    SurgeMethods,
    PumpMethods,
    SystemMethods,
    AirValveMethods,
    ConveyingMethods,
    DigitiseMethods,
    ImportMethods,
    RevisionMethods,
):
    """An open database of catalogues. Get one from `open_catalogue`; threads may share it."""

    def close(self) -> None:
        self._store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        self.close()


def open_catalogue(path: Location | None = None, *, read_only: bool = False) -> Catalogue:
    """Open a SQLite file or a `postgresql://` address; on first use, create and fill it.

    Without `path` it is DUTYPOINT_DB, else a file in the user's data folder. With `read_only`
    nothing is ever written, so the database must exist.
    """
    database = Database(default_location() if path is None else path, read_only=read_only)
    try:
        if database.path:
            protect_database(database.path)
        schema.upgrade(database)
        _follow_bundles(database)
    except BaseException:
        database.close()
        raise
    return Catalogue(Store(database))


def _follow_bundles(database: Database) -> None:
    with database.reading() as connection:
        outdated = bundles.outdated(connection, installed_bundles())
    if outdated and not database.read_only:
        # A database that cannot be written answers from the revisions it has, and names them.
        with suppress(ReadOnlyError):
            bundles.load(database, outdated)

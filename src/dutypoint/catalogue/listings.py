"""The answers about catalogues and the database as a whole."""

from dataclasses import dataclass
from typing import Literal, Self

from dutypoint.catalogue import schema
from dutypoint.catalogue.revisions import CatalogueRevision
from dutypoint.catalogue.stations import Stations
from dutypoint.catalogue.store import Store
from dutypoint.results import Notice, Result
from dutypoint.version import __version__


@dataclass(frozen=True, kw_only=True)
class CatalogueList(Result):
    frame_rows = "catalogues"

    catalogues: list[CatalogueRevision]
    removed: list[str]
    """The names of catalogues that can be restored."""
    warnings: tuple[Notice, ...] = ()


@dataclass(frozen=True, kw_only=True)
class CatalogueHistory(Result):
    frame_rows = "revisions"

    name: str
    revisions: list[CatalogueRevision]
    catalogues: list[CatalogueRevision]
    """All that are in use now."""
    warnings: tuple[Notice, ...] = ()


@dataclass(frozen=True, kw_only=True)
class DatabaseInfo(Result):
    location: str
    """Without any password."""
    engine: Literal["sqlite", "postgresql"]
    size_bytes: int | None
    schema_version: str | None
    version: str
    catalogues: int
    pumps: int
    pump_curves: int
    air_valves: int
    materials: int
    stations: int

    @classmethod
    def of(cls, store: Store) -> Self:
        database, in_use = store.database, store.catalogues()
        with database.reading() as connection:
            schema_version = schema.stored_version(connection, database)
        return cls(
            location=database.name,
            engine="sqlite" if database.path else "postgresql",
            size_bytes=database.path.stat().st_size if database.path else None,
            schema_version=schema_version,
            version=__version__,
            catalogues=len(in_use),
            pumps=sum(item.pumps for item in in_use),
            pump_curves=sum(item.pump_curves for item in in_use),
            air_valves=sum(item.air_valves for item in in_use),
            materials=sum(item.materials for item in in_use),
            stations=len(Stations(database).in_use()),
        )

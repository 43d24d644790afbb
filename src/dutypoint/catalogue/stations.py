"""Saved stations. Each save adds a revision, which is never changed or deleted."""

import json
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import ColumnElement, Connection, func, insert, select, update

from dutypoint.catalogue import tables
from dutypoint.catalogue.bulk import next_id, table_of
from dutypoint.catalogue.connection import Database
from dutypoint.errors import InputError, NotFoundError, quoted
from dutypoint.messages import Action, Message
from dutypoint.names import did_you_mean, slug
from dutypoint.records import MAX_NAME_LENGTH, StationFiles
from dutypoint.results import HIDDEN, Notice, Result

STATION = table_of(tables.Station)
_REVISION = table_of(tables.StationRevision)
_IN_USE = _REVISION.c.number == STATION.c.current_revision


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What a station's design came to when it was saved."""

    headline: str
    picks: dict[str, str]
    """The keys under [station] that pin its pump."""
    catalogues: dict[str, int]
    """The revision of each catalogue that it used."""
    figures: dict[str, float]
    checks: dict[str, str]
    """Each check's status, by its code."""
    version: str
    """Of dutypoint."""


@dataclass(frozen=True, kw_only=True)
class SavedStation(Outcome):
    """One revision of a station."""

    name: str
    revision: int
    current: bool
    created_at: str
    """ISO 8601, in UTC."""


@dataclass(frozen=True, kw_only=True)
class SavedStations(Result):
    """A history has a station's revisions in `stations`, newest first."""

    frame_rows = "stations"

    stations: list[SavedStation]
    removed: list[str]
    """The names of the stations that can be restored."""
    warnings: list[Notice] = field(default_factory=list)
    said: str = field(default="", metadata=HIDDEN)
    """What was done, as a sentence."""


@dataclass(frozen=True, kw_only=True)
class StationExport(SavedStations):
    files: list[str]
    """Where the file and its profile were saved, or a name to save `data` under."""
    data: bytes = field(metadata=HIDDEN, repr=False)


class Stations:
    def __init__(self, database: Database) -> None:
        self._database = database

    def in_use(self) -> list[SavedStation]:
        with self._database.reading() as connection:
            return sorted(_revisions(connection, _IN_USE), key=lambda item: slug(item.name))

    def removed(self) -> list[str]:
        with self._database.reading() as connection:
            query = select(STATION.c.name).where(STATION.c.current_revision.is_(None))
            return sorted(connection.scalars(query))

    def history(self, name: str) -> list[SavedStation]:
        with self._database.reading() as connection:
            return _history(connection, name)

    def open(self, name: str, number: int | None = None) -> tuple[SavedStation, StationFiles]:
        """The revision in use, or that of this number."""
        with self._database.snapshot() as connection:
            saved = _one(connection, name, number)
            files = select(_REVISION.c.file, _REVISION.c.profile_name, _REVISION.c.profile)
            this = STATION.c.slug == slug(name), _REVISION.c.number == saved.revision
            return saved, StationFiles(*connection.execute(files.join(STATION).where(*this)).one())

    def save(self, name: str, files: StationFiles, outcome: Outcome) -> tuple[SavedStation, int]:
        """The new revision, and the number of the one that was in use until then, or 0."""
        check_name(name)
        this = STATION.c.slug == slug(name)
        with self._database.writing() as connection:
            held = connection.execute(select(STATION).where(this)).first()
            station_id = held.id if held else next_id(connection, tables.Station)
            if held is None:
                values = {"id": station_id, "slug": slug(name), "name": name.strip()}
                connection.execute(insert(STATION).values(values))
            last = select(func.max(_REVISION.c.number)).where(_REVISION.c.station_id == station_id)
            number = (connection.scalar(last) or 0) + 1
            connection.execute(
                insert(_REVISION).values(
                    station_id=station_id,
                    number=number,
                    created_at=datetime.now(UTC).isoformat(timespec="seconds"),
                    outcome=json.dumps(asdict(outcome)),
                    **asdict(files),
                )
            )
            connection.execute(update(STATION).where(this).values(current_revision=number))
            return _one(connection, name, number), (held and held.current_revision) or 0

    def point_at(self, name: str, number: int | None) -> None:
        """Put a revision in use, or with None take the station out of use."""
        with self._database.writing() as connection:
            _one(connection, name, number)
            this = STATION.c.slug == slug(name)
            connection.execute(update(STATION).where(this).values(current_revision=number))


def check_name(name: str) -> None:
    if not slug(name) or len(name) > MAX_NAME_LENGTH or not name.isprintable():
        raise InputError(
            f"{quoted(name)} cannot name a station. Use up to {MAX_NAME_LENGTH} letters, digits "
            "and spaces, like Mill Lane.",
            "name",
        )


def _revisions(connection: Connection, where: ColumnElement[bool]) -> list[SavedStation]:
    columns: Any = (STATION.c.name, _REVISION.c.number, _REVISION.c.created_at, _REVISION.c.outcome)
    query = select(*columns, STATION.c.current_revision).select_from(_REVISION.join(STATION))
    return [
        SavedStation(
            name=row.name,
            revision=row.number,
            current=row.number == row.current_revision,
            created_at=row.created_at,
            **json.loads(row.outcome),
        )
        for row in connection.execute(query.where(where).order_by(_REVISION.c.number.desc()))
    ]


def _history(connection: Connection, name: str) -> list[SavedStation]:
    if found := _revisions(connection, STATION.c.slug == slug(name)):
        return found
    near = did_you_mean(name, connection.scalars(select(STATION.c.name)))
    raise NotFoundError(
        f"there is no saved station {quoted(name)}.{near} "
        + Message(Action("list_stations"), " shows them all."),
        "station",
    )


def _one(connection: Connection, name: str, number: int | None) -> SavedStation:
    found = _history(connection, name)
    for item in found:
        if item.current if number is None else item.revision == number:
            return item
    last = found[0].revision
    if number is None:
        restore = Action("restore_station", (slug(name), last))
        raise NotFoundError(
            Message(f"{quoted(name)} was removed. ", restore, " brings it back."), "station"
        )
    raise NotFoundError(f"{quoted(name)} has no revision {number}, but 1 to {last}.", "revision")

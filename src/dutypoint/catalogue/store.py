"""The catalogues in a database: what is in use now, and the ways to change that."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property

from sqlalchemy import Connection

from dutypoint.catalogue import contents, other_rows, revisions, schema
from dutypoint.catalogue.connection import Database, Stamp
from dutypoint.catalogue.identity import Named, NameIndex, replaces_valve
from dutypoint.catalogue.pump_rows import rebuild_blocks
from dutypoint.catalogue.pump_search import PumpSearch
from dutypoint.catalogue.replacement import replacement_notices
from dutypoint.catalogue.revisions import CatalogueRevision, Layers, Provenance
from dutypoint.errors import NotFoundError, StorageError, quoted
from dutypoint.messages import Action, Message
from dutypoint.names import slug
from dutypoint.records import (
    AirValveRecord,
    Content,
    MaterialEntryRecord,
    Record,
    Stored,
    TableRecord,
)
from dutypoint.results import Notice


class _Snapshot:
    """One set of revisions in use, with whatever has been read from them so far."""

    def __init__(
        self, database: Database, stamp: Stamp, in_use: dict[int, CatalogueRevision]
    ) -> None:
        self._database, self._stamp = database, stamp
        self.in_use = in_use
        self.bundled = {item.name for item in in_use.values() if item.bundled}
        with self._reading() as connection:
            self._layers = revisions.layers_of(connection, in_use)
        self.pumps = PumpSearch(self._reading, self._layers)

    @cached_property
    def air_valves(self) -> list[Stored[AirValveRecord]]:
        return self._load(other_rows.load_air_valves)

    @cached_property
    def replaced_valves(self) -> set[str]:
        """The estimates whose place a real valve took, and the bundled that a user's took."""
        index = NameIndex(self.air_valves)
        return {
            other.id
            for valve in self.air_valves
            if valve.record.quality != "estimated"
            for other in index.like(valve.record)
            if other.record.quality == "estimated"
            or (other.catalogue in self.bundled and valve.catalogue not in self.bundled)
            if replaces_valve(valve.record, other.record)
        }

    @cached_property
    def materials(self) -> list[Stored[MaterialEntryRecord]]:
        return self._load(other_rows.load_materials)

    @cached_property
    def tables(self) -> list[Stored[TableRecord]]:
        return self._load(other_rows.load_tables)

    def _load(self, load: Callable[[Connection, Layers], list[Record]]) -> list[Record]:
        with self._reading() as connection:
            return load(connection, self._layers)

    @contextmanager
    def _reading(self) -> Iterator[Connection]:
        """Row ids mean nothing in another database, so an answer never spans a replacement."""
        with self._database.snapshot() as connection:
            if self._database.stamp() != self._stamp and not revisions.holds(
                connection, self.in_use
            ):
                raise StorageError("was replaced meanwhile. Try again.", self._database.name)
            yield connection


class Store:
    """Every question first asks which revisions are in use, so another's import is seen at once."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._stamp = database.stamp()
        self._snapshot: _Snapshot | None = None

    @property
    def database(self) -> Database:
        """Connected anew whenever its file has changed, as a backup may stand in its place."""
        stamp = self._database.stamp()
        if stamp != self._stamp:
            self._database.close()
            schema.upgrade(self._database, create=False)
            self._stamp, self._snapshot = stamp, None
        return self._database

    def close(self) -> None:
        self._database.close()

    def catalogues(self) -> list[CatalogueRevision]:
        return list(self._now().in_use.values())

    def removed(self) -> list[str]:
        with self.database.reading() as connection:
            return revisions.removed(connection)

    def pumps(self) -> PumpSearch:
        return self._now().pumps

    def air_valves(
        self, catalogue: str | None = None, *, replaced: bool = False
    ) -> list[Stored[AirValveRecord]]:
        """The valves in use; with `replaced`, also the estimates that real ones stand in for."""
        now = self._now()
        valves = [item for item in now.air_valves if replaced or item.id not in now.replaced_valves]
        if catalogue is None:
            return valves
        names = {slug(item.name): item.name for item in now.in_use.values()}
        if slug(catalogue) not in names:
            raise revisions.unknown_catalogue(catalogue, list(names.values()))
        return [item for item in valves if item.catalogue == names[slug(catalogue)]]

    def materials(self) -> list[Stored[MaterialEntryRecord]]:
        return list(self._now().materials)

    def tables(self) -> list[Stored[TableRecord]]:
        return list(self._now().tables)

    def content(self, name: str) -> Content:
        """All that a catalogue holds now."""
        with self.database.reading() as connection:
            return contents.read(connection, _revision_in_use(connection, name))

    def history(self, name: str) -> list[CatalogueRevision]:
        with self.database.reading() as connection:
            return list(revisions.history(connection, name).values())

    def check_name(self, name: str) -> None:
        """Refuse a name that `save` would refuse."""
        with self.database.reading() as connection:
            revisions.check_name(connection, name)

    def namesakes(self, name: str, content: Content) -> list[Notice]:
        """What storing `content` under this name would do to items of the same names."""
        now = self._now()

        def others(items: list[Named]) -> list[Named]:
            own = slug(name)
            return [
                item
                for item in items
                if slug(item.catalogue) != own or item.record.quality == "estimated"
            ]

        pumps = others(now.pumps.named_like(content.pumps))
        valves = others(now.air_valves) if content.air_valves else []
        return replacement_notices(content, pumps, valves, now.bundled)

    def save(self, name: str, content: Content, *, origin: str, add: bool = False) -> int:
        """Store a new revision, all or nothing, and return its number.

        With `add` it builds on the revision that is in use once the writer's lock is held, so that
        two additions at once both count.
        """
        with self.database.writing() as connection:
            revisions.check_name(connection, name)
            in_use = revisions.current(connection).items() if add else ()
            base = {key: item for key, item in in_use if slug(item.name) == slug(name)}
            layers = revisions.layers_of(connection, base)
            return contents.write(connection, name, content, Provenance(origin=origin), layers)

    def restore(self, name: str, number: int) -> None:
        with self.database.writing() as connection:
            numbers = sorted(item.revision for item in revisions.history(connection, name).values())
            if number not in numbers:
                raise NotFoundError(
                    f"{quoted(name)} has no revision {number}. "
                    f"It has {numbers[0]} to {numbers[-1]}; "
                    + Message(Action("catalogue_history", (slug(name),)), " describes them."),
                    "revision",
                )
            revisions.point_at(connection, name, number)

    def remove(self, name: str) -> None:
        """Take a catalogue out of use; its revisions stay, to be restored."""
        with self.database.writing() as connection:
            _revision_in_use(connection, name)
            revisions.point_at(connection, name, None)

    def repack(self) -> None:
        """Rebuild what is derived from the points of the revisions in use."""
        with self.database.writing() as connection:
            in_use = revisions.current(connection)
            rebuild_blocks(connection, revisions.layers_of(connection, in_use))
        self._snapshot = None

    def _now(self) -> _Snapshot:
        database, stamp = self.database, self._stamp
        with database.reading() as connection:
            in_use = revisions.current(connection)
        snapshot = self._snapshot
        if snapshot is None or in_use != snapshot.in_use:
            snapshot = self._snapshot = _Snapshot(database, stamp, in_use)
        return snapshot


def _revision_in_use(connection: Connection, name: str) -> Layers:
    found = revisions.history(connection, name)
    for key, item in found.items():
        if item.current:
            return revisions.layers_of(connection, {key: item})
    last = next(iter(found.values()))
    raise NotFoundError(
        f"{quoted(name)} was removed. "
        + Message(Action("restore_catalogue", (slug(name), last.revision)), " brings it back."),
        "catalogue",
    )

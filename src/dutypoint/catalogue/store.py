"""The catalogues in a database: what is in use now, and the ways to change that."""

from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

from sqlalchemy import Connection

from dutypoint.catalogue import other_rows, revisions
from dutypoint.catalogue.connection import Database
from dutypoint.catalogue.identity import NameIndex, replaces_valve
from dutypoint.catalogue.pump_rows import SERIES, load_curves, rebuild_blocks
from dutypoint.catalogue.pump_search import PumpSearch
from dutypoint.catalogue.replacement import replacement_notices
from dutypoint.catalogue.revisions import CatalogueRevision, Provenance
from dutypoint.errors import NotFoundError, quoted
from dutypoint.messages import Action, Message
from dutypoint.names import slug
from dutypoint.records import AirValveRecord, Content, MaterialEntryRecord, Stored, TableRecord
from dutypoint.results import Notice

Record = TypeVar("Record")


class _Snapshot:
    """One set of revisions in use, with whatever has been read from them so far."""

    def __init__(self, database: Database, in_use: dict[int, CatalogueRevision]) -> None:
        self._database = database
        self.in_use = in_use
        self.pumps = PumpSearch(database, in_use)

    @cached_property
    def air_valves(self) -> list[Stored[AirValveRecord]]:
        return self._load(other_rows.load_air_valves, "air_valves")

    @cached_property
    def replaced_valves(self) -> set[str]:
        index = NameIndex([item for item in self.air_valves if item.record.quality == "estimated"])
        return {
            estimate.id
            for valve in self.air_valves
            if valve.record.quality != "estimated"
            for estimate in index.like(valve.record)
            if replaces_valve(valve.record, estimate.record)
        }

    @cached_property
    def materials(self) -> list[Stored[MaterialEntryRecord]]:
        return self._load(other_rows.load_materials, "materials")

    @cached_property
    def tables(self) -> list[Stored[TableRecord]]:
        return self._load(other_rows.load_tables, "tables")

    def _load(self, load: Callable[[Connection, int], list[Record]], counted: str) -> list[Record]:
        holding = [key for key, item in self.in_use.items() if getattr(item, counted)]
        with self._database.reading() as connection:
            return [item for key in holding for item in load(connection, key)]


class Store:
    """Every question first asks which revisions are in use, so another's import is seen at once."""

    def __init__(self, database: Database) -> None:
        self.database = database
        self._snapshot = _Snapshot(database, {})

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
            return _content(connection, _revision_in_use(connection, name))

    def history(self, name: str) -> list[CatalogueRevision]:
        with self.database.reading() as connection:
            return list(revisions.history(connection, name).values())

    def check_name(self, name: str) -> None:
        """Refuse a name that `save` would refuse."""
        with self.database.reading() as connection:
            revisions.check_name(connection, name)

    def replaced_estimates(self, content: Content) -> list[Notice]:
        """What storing `content` would do to the estimates in use."""
        now = self._now()
        valves = [item for item in now.air_valves if item.record.quality == "estimated"]
        return replacement_notices(content, now.pumps.estimates, valves)

    def save(
        self,
        name: str,
        content: Content,
        *,
        origin: str,
        merge: Callable[[Content, Content], Content] | None = None,
    ) -> int:
        """Store a new revision, all or nothing, and return its number.

        `merge` is given the content in use and the new, under the writer's lock, so that two
        additions at once both count.
        """
        with self.database.writing() as connection:
            revisions.check_name(connection, name)
            if merge is not None:
                for key, item in revisions.current(connection).items():
                    if slug(item.name) == slug(name):
                        content = merge(_content(connection, key), content)
            return revisions.add(connection, name, content, Provenance(origin=origin))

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
            for key in revisions.current(connection):
                rebuild_blocks(connection, key)
        self._snapshot = _Snapshot(self.database, {})

    def _now(self) -> _Snapshot:
        with self.database.reading() as connection:
            in_use = revisions.current(connection)
        snapshot = self._snapshot
        if in_use != snapshot.in_use:
            snapshot = self._snapshot = _Snapshot(self.database, in_use)
        return snapshot


def _revision_in_use(connection: Connection, name: str) -> int:
    found = revisions.history(connection, name)
    for key, item in found.items():
        if item.current:
            return key
    last = next(iter(found.values()))
    raise NotFoundError(
        f"{quoted(name)} was removed. "
        + Message(Action("restore_catalogue", (slug(name), last.revision)), " brings it back."),
        "catalogue",
    )


def _content(connection: Connection, revision_id: int) -> Content:
    return Content(
        pumps=[
            item.record for item in load_curves(connection, SERIES.c.revision_id == revision_id)
        ],
        air_valves=[item.record for item in other_rows.load_air_valves(connection, revision_id)],
        materials=[item.record for item in other_rows.load_materials(connection, revision_id)],
        tables=[item.record for item in other_rows.load_tables(connection, revision_id)],
    )

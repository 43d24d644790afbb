"""Saving stations, and opening them again."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dutypoint.api.stations import StationMethods
from dutypoint.catalogue.stations import (
    SavedStation,
    SavedStations,
    StationExport,
    Stations,
    check_name,
)
from dutypoint.errors import InputError, NotFoundError, quoted
from dutypoint.inputs.groups import takes
from dutypoint.inputs.stations import (
    ExportingAStation,
    NamedStation,
    OpeningAStation,
    RestoringAStation,
    SavingAStation,
)
from dutypoint.messages import Action, Key, Message
from dutypoint.names import slug
from dutypoint.results import Notice

if TYPE_CHECKING:
    from dutypoint.formats.system_schema import SystemSection
    from dutypoint.selection.stations.results import StationDesign


class SavedStationMethods(StationMethods):
    """Saving stations, and opening them again."""

    @takes(SavingAStation)
    def save_station(self, given: SavingAStation) -> SavedStations:
        """Design a station, and store its file, its profile and its picks as a new revision."""
        from dutypoint.formats.station_files import files_of
        from dutypoint.selection.stations.changes import outcome_of

        files, own_name = files_of(given.system)
        name = own_name if given.name is None else given.name
        if name is None:
            raise InputError("is missing. Name the station.", "name")
        check_name(name)
        saved, before = self._stations.save(
            name, files, outcome_of(self.design_station(given.system))
        )
        restore = Action("restore_station", (slug(name), before))
        meanwhile = Message(
            f"Revision {before} of {quoted(saved.name)} was in use, and yours does not build on "
            "it. Both are kept: ",
            restore,
            " goes back to it.",
        )
        return SavedStations(
            stations=[saved],
            removed=self._stations.removed(),
            warnings=[Notice("saved-meanwhile", meanwhile)]
            * (before > 0 and given.based_on not in (None, before)),
            said=f"Saved {saved.name} as revision {saved.revision}.",
        )

    @takes(OpeningAStation)
    def open_station(self, given: OpeningAStation) -> "StationDesign":
        """Design a saved station with the pump that it picked, and say what has changed since."""
        from dutypoint.selection.stations.changes import design_changes

        saved, content, changes = self._opened(given)
        design = self.design_station(dict(content))
        changes += design_changes(saved, design)
        since = "Something has changed since it was saved: see the notes. " * bool(changes)
        return replace(
            design, headline=since + design.headline, warnings=[*changes, *design.warnings]
        )

    @takes(OpeningAStation)
    def station_keys(self, given: OpeningAStation) -> dict[str, Any]:
        """A saved station's keys with its picks, to change and to design or save again."""
        content = self._opened(given)[1]
        keys = content.model_dump(exclude_unset=True, exclude_none=True, exclude={"profile"})
        return keys | ({} if content.profile is None else {"profile": content.profile})

    def list_stations(self) -> SavedStations:
        """The saved stations, each with what its design came to."""
        return SavedStations(stations=self._stations.in_use(), removed=self._stations.removed())

    @takes(NamedStation)
    def station_history(self, given: NamedStation) -> SavedStations:
        """Every revision of a station, newest first, even after it is removed."""
        found = self._stations.history(given.name)
        in_use = next((item.revision for item in found if item.current), None)
        said = f"Revision {in_use} of {found[0].name} is in use." if in_use else "It is removed."
        return SavedStations(stations=found, removed=self._stations.removed(), said=said)

    @takes(RestoringAStation)
    def restore_station(self, given: RestoringAStation) -> SavedStations:
        """Put an earlier revision of a station back in use. Later ones stay in the history."""
        self._stations.point_at(given.name, given.revision)
        return self.station_history(given.name)

    @takes(NamedStation)
    def remove_station(self, given: NamedStation) -> SavedStations:
        """Take a station out of use, and list the others. `restore_station` brings it back."""
        self._stations.point_at(given.name, None)
        return replace(self.list_stations(), said=f"{quoted(given.name)} is removed.")

    @takes(ExportingAStation)
    def export_station(self, given: ExportingAStation) -> StationExport:
        """Write a station's file as it was saved, with its profile beside it.

        Without `file` nothing is saved: the result's `data` is the file with its profile in it.
        """
        from dutypoint.formats.station_files import content_of, in_one_file, save_files

        saved, files = self._stations.open(given.name, given.revision)
        written, warnings = [Path(f"{slug(saved.name)}.toml")], list[Notice]()
        if given.file is not None:
            written, warnings = save_files(files, Path(given.file))
        if saved.picks and content_of(files, saved.name).station.pump is None:
            pin = Key("pump", f'"{saved.picks["pump"]}"')
            said = Message("The file selects its pump anew. To keep the saved one, add ", pin)
            warnings.append(Notice("pump-not-pinned", said + " under [station]."))
        names = list(map(str, written))
        return StationExport(
            stations=[saved],
            removed=self._stations.removed(),
            warnings=warnings,
            said=f"Wrote revision {saved.revision} of {saved.name} to {' and '.join(names)}.",
            files=names,
            data=in_one_file(files),
        )

    @property
    def _stations(self) -> Stations:
        return Stations(self._store.database)

    def _opened(self, given: OpeningAStation) -> tuple[SavedStation, "SystemSection", list[Notice]]:
        """The keys with the picks pinned, and what has changed in the catalogues."""
        from dutypoint.formats.station_files import content_of
        from dutypoint.selection.stations.changes import catalogue_changes

        saved, files = self._stations.open(given.name, given.revision)
        content, pumps = content_of(files, saved.name), self._store.pumps()
        in_use = {item.name: item.revision for item in self._store.catalogues()}
        changes, keys = list(catalogue_changes(saved, in_use)), content.station
        picks: dict[str, str | None] = {**saved.picks}
        if pump := saved.picks.get("pump"):
            if keys.pump is not None:
                picks = {"pump": pump}  # A model's name may since have come to mean another pump.
            try:
                if pumps.find(pump)[0].curve_id in pumps.replaced:
                    said = f"A newer curve has taken the place of {pump}, which is still used here."
                    changes.append(Notice("pump-replaced", said))
            except NotFoundError:
                picks = dict.fromkeys(("pump", "impeller", "speed"))
                if keys.catalogue and slug(keys.catalogue) not in map(slug, in_use):
                    picks["catalogue"] = None
                said = f"Its pump, {pump}, is no longer in the catalogue, so one is selected anew."
                changes.append(Notice("pump-gone", said))
        return saved, content.model_copy(update={"station": keys.model_copy(update=picks)}), changes

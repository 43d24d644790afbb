"""The inputs of saving, opening and exporting stations."""

from dutypoint.inputs.catalogues import Location
from dutypoint.inputs.groups import Declared, Inputs, needed
from dutypoint.inputs.kinds import Count, Text, count, text
from dutypoint.inputs.systems import OnASystem

_LAST_REVISION = 2**31 - 1


class SavingAStation(OnASystem):
    name: Text[str | None] = text("Save as", otherwise="the station's own name")
    based_on: Count[int | None] = count(
        "Revision that was edited",
        0,
        _LAST_REVISION,
        "You are told if another has been saved since. A new station has 0",
    )


class NamedStation(Inputs):
    name: Text[str] = needed(text("Station"), kw_only=False)


class StationRevision(Inputs):
    revision: Count[int | None] = count("Revision", 1, _LAST_REVISION, otherwise="the one in use")


class OpeningAStation(NamedStation, StationRevision):
    """Of `open_station`."""


class DesigningAStation(OnASystem, StationRevision):
    """Of the command that takes a file or a saved station's name."""


class RestoringAStation(NamedStation):
    revision: Count[int] = needed(count("Revision", 1, _LAST_REVISION), kw_only=False)


class ExportingAStation(OpeningAStation):
    file: Declared[Location | None, Location | None] = needed(
        text("File", shape="file"), kw_only=False, default=None
    )

"""The inputs of importing and exporting catalogues. What a file's own columns say comes first."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, get_args

from dutypoint.inputs.common import TableReading
from dutypoint.inputs.groups import Declared, Inputs, needed
from dutypoint.inputs.kinds import (
    Count,
    Flag,
    Progress,
    Text,
    choice,
    count,
    flag,
    reporter,
    text,
    unit,
)
from dutypoint.records import EDITION_YEARS, AirBasis, AirDirection
from dutypoint.results import CONSTRUCTIONS, QUALITIES, Service
from dutypoint.units import Kind, Unit

if TYPE_CHECKING:
    from dutypoint.formats.files import FileLike

MAX_STAGES = 1000
MAX_DN = 10_000
_AS_READ = "from the file"

Stated = Text[str | None]
Location = str | os.PathLike[str]


class Storing(Inputs):
    dry_run: Flag[bool] = flag("Only read and check", "Nothing is stored")
    force: Flag[bool] = flag("Take impossible figures")


class Origin(Inputs):
    maker: Stated = text("Maker", otherwise=_AS_READ)
    series: Stated = text("Series", otherwise=_AS_READ)
    model: Stated = text("Model", otherwise=_AS_READ)
    quality: Stated = choice("Data quality", QUALITIES, otherwise=_AS_READ)
    source: Stated = text("Source", example="Data sheet 4711, 2024")


class PumpFacts(Inputs):
    speed: Stated = text("Speed", example="1450 rpm")
    frequency: Stated = text("Frequency", example="50 Hz")
    impeller: Stated = text("Impeller", example="250 mm")
    min_impeller: Stated = text("Smallest trim", example="210 mm")
    stages: Count[int | None] = count("Stages", 1, MAX_STAGES, otherwise="1")
    rated_power: Stated = text("Rated power", "Of its own motor", example="7.5 kW")
    service: Stated = choice("Service", get_args(Service), otherwise=_AS_READ)
    construction: Stated = choice("Construction", CONSTRUCTIONS, otherwise=_AS_READ)
    min_flow: Stated = text("Least flow", "That the maker allows", example="20 m3/h")
    max_pressure: Stated = text("Greatest pressure", "The casing's rating", example="16 bar")
    free_passage: Stated = text("Free passage", example="80 mm")
    old_edition: Count[int | None] = count(
        "Old edition", *EDITION_YEARS, "The source's year, if it is out of date", example="1998"
    )


class ValveFacts(Inputs):
    dn: Count[int | None] = count("DN", 1, MAX_DN, "An air valve's size", example="80")
    direction: Stated = choice("Direction", get_args(AirDirection), otherwise=_AS_READ)
    air_basis: Stated = choice("Air basis", get_args(AirBasis), otherwise=_AS_READ)


class Columns(TableReading):
    flow_unit: Stated = text("Flow unit", example="m3/h")
    head_unit: Stated = text("Head unit", example="m")
    power_unit: Stated = text("Power unit", example="kW")
    pressure_unit: Stated = text("Pressure unit", "Of an air valve's table", example="bar")
    npsh_unit: Stated = text("NPSH unit", otherwise="the head's")
    efficiency_unit: Stated = choice(
        "Efficiency unit", ("percent", "fraction"), read=lambda name, _: name, otherwise=_AS_READ
    )
    label_unit: Stated = choice(
        "Unit of curve labels", ("mm", "in", "rpm", "none"), otherwise=_AS_READ
    )


class Pages(Inputs):
    pages: Stated = text("Pages", "Of a PDF, like 3-9,12", otherwise="all")


class Destination(Inputs):
    name: Stated = text("Catalogue", "A new name, or one of yours", otherwise="the file's name")
    add: Flag[bool] = flag("Keep what it already holds")


class Importing(Destination, Pages, Storing, Origin, PumpFacts, ValveFacts, Columns):
    files: Declared["FileLike | Sequence[FileLike]", "FileLike | Sequence[FileLike]"] = needed(
        Declared("Files", "", lambda files, _: files, shape="table", repeats=True), kw_only=False
    )
    progress: Declared[Progress | None, Progress | None] = reporter()


class NamedCatalogue(Inputs):
    name: Text[str] = needed(text("Catalogue"), kw_only=False)


class Checking(Inputs):
    name: Stated = needed(text("Catalogue", otherwise="all"), kw_only=False, default=None)


class Restoring(NamedCatalogue):
    revision: Count[int] = needed(count("Revision", 1, 2**31 - 1), kw_only=False)


class BackingUp(Inputs):
    file: Declared[Location, Location] = needed(text("File", shape="file"), kw_only=False)
    overwrite: Flag[bool] = flag("Replace the file if it exists")


class Copying(Inputs):
    target: Declared[Location, Location] = needed(text("New database"), kw_only=False)


class Exporting(NamedCatalogue):
    file: Declared[Location | None, Location | None] = needed(
        text("File", shape="file"), kw_only=False, default=None
    )
    file_format: Stated = choice("Format", ("csv", "xlsx", "inp"), otherwise="the file's ending")
    model: Stated = text("Model", "Only this one")
    flow_unit: Text[Unit | None] = unit("Flow unit", Kind.FLOW, otherwise="m3/h; l/s for EPANET")
    head_unit: Text[Unit | None] = unit(
        "Head unit", Kind.HEAD, otherwise="m; EPANET's follows the flow's"
    )

"""`dutypoint air-valve`: size one valve, place a pipeline's, and browse the catalogue."""

from pathlib import Path
from typing import Any

from dutypoint.cli.options import file_option
from dutypoint.cli.output import DRAWN, Group, check_suffix, chosen_units, open_database
from dutypoint.formats.files import save
from dutypoint.inputs.air_valves import NamedValve, Placing, Sizing
from dutypoint.inputs.common import Makers
from dutypoint.results import Result


def _place(output: Path | None = None, **given: Any) -> Result:
    check_suffix(output, (".csv", ".xlsx", ".kml"), "output")
    database = open_database()
    result = database.place_air_valves(**given)
    if output:
        save(output, database.export_air_valve_schedule(result, output.suffix[1:], chosen_units()))
    return result


command = Group("air-valve", help="Size air valves, and place them along a pipeline.")
command.add("size", "size_air_valve", Sizing, DRAWN).says(
    "Size the air valve for a burst, a slope or a change of slope.",
    "--diameter 400mm --slope 1%",
    "--diameter 400mm --upstream-slope 1% --slope 3%",
    "--flow 270l/s --maker CSA",
)
command.add(
    "place",
    "place_air_valves",
    Placing,
    [
        file_option("output", "Save the schedule as csv or xlsx, or the valves on a map as kml."),
        *DRAWN,
    ],
    run=_place,
).says(
    """Place and size the air valves of a pipeline.

    PROFILE is a system file that has a profile, a table with chainage and elevation or with
    x, y and z, a LandXML, KML, KMZ or GPX file, or - for standard input.
    """,
    "examples/transfer-main.toml",
    "line.csv --diameter 400mm --output valves.xlsx",
)
command.add("list", "list_air_valves", Makers).says("List the air valves.", "--maker CSA")
command.add("show", "show_air_valve", NamedValve, DRAWN).says(
    "Show an air valve and its curves. VALVE is an id, or a model and a size.", '"FOX 3F DN 80"'
)

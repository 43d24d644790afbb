"""The `station` commands."""

from pathlib import Path
from typing import Any

import click

from dutypoint.cli.options import FILE
from dutypoint.cli.output import DRAWN, Group, check_suffix, chosen_units, open_database
from dutypoint.formats.files import save
from dutypoint.inputs.systems import OnASystem
from dutypoint.results import Result

_OUTPUT = click.Option(
    ["--output"],
    type=FILE,
    multiple=True,
    metavar="FILE",
    help="Save the schedules as xlsx, or an EPANET model as inp. Repeat it for both.",
)


def _design(output: tuple[Path, ...] = (), **given: Any) -> Result:
    for path in output:
        check_suffix(path, (".xlsx", ".inp"), "output")
    database = open_database()
    design = database.design_station(**given)
    for path in output if design.answered else ():
        save(path, database.export_station_design(design, path.suffix[1:], chosen_units()))
    return design


command = Group("station", help="Design a whole pumping station from one file.")
command.add("design", "design_station", OnASystem, [_OUTPUT, *DRAWN], run=_design).says(
    """Design the pumps, the wet well, the line, its air valves and its surge protection.

    SYSTEM is a system file with a station's keys.
    """,
    "examples/sewage-station.toml --report station.html",
    "examples/italkali-station.toml --output schedules.xlsx --output station.inp",
)

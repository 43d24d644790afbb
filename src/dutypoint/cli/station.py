"""The `station` commands."""

import os
from pathlib import Path

import click

from dutypoint.cli.options import FILE
from dutypoint.cli.output import DRAWN, Group, check_suffix, chosen_units, open_database
from dutypoint.formats.files import save
from dutypoint.inputs.groups import needed
from dutypoint.inputs.kinds import Text, text
from dutypoint.inputs.stations import (
    DesigningAStation,
    NamedStation,
    OpeningAStation,
    RestoringAStation,
    SavingAStation,
)
from dutypoint.results import Result

_OUTPUT = click.Option(
    ["--output"],
    type=FILE,
    multiple=True,
    metavar="FILE",
    help="Save the schedules as xlsx, or an EPANET model as inp. Repeat it for both.",
)


def _design(system: Path, revision: int | None = None, output: tuple[Path, ...] = ()) -> Result:
    for path in output:
        check_suffix(path, (".xlsx", ".inp"), "output")
    database = open_database()
    if revision is None and _is_a_file(system):
        design = database.design_station(system)
    else:
        design = database.open_station(str(system), revision=revision)
    for path in output if design.answered else ():
        save(path, database.export_station_design(design, path.suffix[1:], chosen_units()))
    return design


class _Exporting(OpeningAStation):
    file: Text[str] = needed(text("File", shape="file"), kw_only=False)


def _is_a_file(path: Path) -> bool:
    """Such as a pipe, or a file whose name is mistyped; a folder may share a station's name."""
    return path.suffix.lower() == ".toml" or (os.path.exists(path) and not path.is_dir())  # noqa: PTH110


command = Group("station", help="Design a whole pumping station from one file, and keep it.")
command.add("design", "design_station", DesigningAStation, [_OUTPUT, *DRAWN], run=_design).says(
    """Design the pumps, the wet well, the line, its air valves and its surge protection.

    SYSTEM is a system file with a station's keys, or else the name of a saved station.
    """,
    "examples/sewage-station.toml --report station.html",
    "examples/italkali-station.toml --output schedules.xlsx --output station.inp",
)
command.add("save", "save_station", SavingAStation).says(
    "Keep a station's file, its profile and its pump in the database, as its next revision.",
    "examples/sewage-station.toml --name mill-lane",
)
command.add("list", "list_stations").says("List the saved stations.", "")
command.add("history", "station_history", NamedStation).says(
    "Show every revision of a saved station.", "mill-lane"
)
command.add("export", "export_station", _Exporting).says(
    "Write a saved station's file, with its profile beside it.", "mill-lane mill-lane.toml"
)
command.add("remove", "remove_station", NamedStation).says(
    "Take a saved station out of use. Nothing is erased.", "mill-lane"
)
command.add("restore", "restore_station", RestoringAStation).says(
    "Put a revision of a saved station back in use.", "mill-lane 1"
)

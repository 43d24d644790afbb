"""`dutypoint catalogue`: import, check and export catalogues, and go between their revisions."""

import gc
from pathlib import Path
from typing import Any

import click

from dutypoint.cli import digitise
from dutypoint.cli.output import PLOT, Command, open_database
from dutypoint.cli.progress import progress_bar
from dutypoint.errors import InputError
from dutypoint.inputs.catalogues import Checking, Exporting, Importing, NamedCatalogue, Restoring
from dutypoint.results import Result


def _import(**given: Any) -> Result:
    """A large import makes millions of objects and no cycles: searching them costs a fifth."""
    gc.disable()
    try:
        return open_database().import_catalogue(**given)
    finally:
        gc.enable()


def _export(file: Path | None = None, **given: Any) -> Result:
    if file is None:
        raise InputError("is missing. Name the file to write, like pumps.xlsx.", "FILE")
    with progress_bar():
        return open_database().export_catalogue(file=file, **given)


command = click.Group(
    "catalogue",
    help="Import, digitise, check and export catalogues.",
    commands=[
        Command(
            "import",
            "import_catalogue",
            Importing,
            [PLOT],
            run=_import,
            help="""Import pumps, air valves or materials as a catalogue's next revision.

            Reads CSV, TSV, xls, xlsx and ods tables, makers' exports, WebPlotDigitizer and Engauge
            files, and EPANET and SWMM models. A file named - is standard input.

            \b
              dutypoint catalogue import examples/pumps.csv --name my-pumps
              dutypoint catalogue import curve.csv --model X --columns flow,head \\
                  --flow-unit m3/h --head-unit m --dry-run --plot check.png
            """,
        ),
        Command(
            "check",
            "check_catalogue",
            Checking,
            help="""Check a catalogue, or all of them, for impossible and odd figures.

            Exits with 1 if something is impossible.

            \b
              dutypoint catalogue check my-pumps
            """,
        ),
        Command(
            "export",
            "export_catalogue",
            Exporting,
            run=_export,
            help="""Write a catalogue as csv, xlsx or an EPANET model (inp).

            \b
              dutypoint catalogue export flygt-n flygt.xlsx
              dutypoint catalogue export flygt-n flygt.inp --flow-unit gpm
            """,
        ),
        digitise.command,
        Command(
            "list",
            "list_catalogues",
            help="""List the catalogues, with their origin and data quality.

            \b
              dutypoint catalogue list
            """,
        ),
        Command(
            "history",
            "catalogue_history",
            NamedCatalogue,
            help="""Show every revision of a catalogue.

            \b
              dutypoint catalogue history my-pumps
            """,
        ),
        Command(
            "restore",
            "restore_catalogue",
            Restoring,
            help="""Put an earlier revision back in use.

            \b
              dutypoint catalogue restore my-pumps 1
            """,
        ),
        Command(
            "remove",
            "remove_catalogue",
            NamedCatalogue,
            help="""Take a catalogue out of use; restore brings it back.

            \b
              dutypoint catalogue remove my-pumps
            """,
        ),
    ],
)

"""`dutypoint catalogue`: import, check and export catalogues, and go between their revisions."""

import gc
from pathlib import Path
from typing import Any

from dutypoint.cli import digitise
from dutypoint.cli.output import DRAWN, PLOT, Group, open_database
from dutypoint.cli.progress import progress_bar
from dutypoint.errors import InputError
from dutypoint.inputs.catalogues import Checking, Exporting, Importing, NamedCatalogue, Restoring
from dutypoint.inputs.digitising import Digitising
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


command = Group("catalogue", help="Import, digitise, check and export catalogues.")
command.add("import", "import_catalogue", Importing, [PLOT], run=_import).says(
    """Import pumps, air valves or materials as a catalogue's next revision.

    Reads the tables and charts of a maker's PDF or picture; CSV, TSV, xls, xlsx and ods tables;
    makers' exports, WebPlotDigitizer and Engauge files; and EPANET and SWMM models. A file
    named - is standard input.
    """,
    "examples/pumps.csv --name my-pumps",
    "examples/catalogue.pdf --pages 1-2 --dry-run",
    "curve.csv --model X --columns flow,head --flow-unit m3/h --head-unit m --dry-run",
)
command.add("check", "check_catalogue", Checking).says(
    """Check a catalogue, or all of them, for impossible and odd figures.

    Exits with 1 if something is impossible.
    """,
    "my-pumps",
)
command.add("export", "export_catalogue", Exporting, run=_export).says(
    "Write a catalogue as csv, xlsx or an EPANET model (inp).",
    "flygt-n flygt.xlsx",
    "flygt-n flygt.inp --flow-unit gpm",
)
command.add("digitise", "digitise", Digitising, [*digitise.OUTPUTS, *DRAWN], digitise.run).says(
    """Read curves off a maker's chart, in a PDF or a picture.

    List the curves of a vector PDF, then store one; or trace a curve in a picture, whose pixels
    count from its top left.
    """,
    "sheet.pdf --overlay found.png",
    'sheet.pdf --curve 1 --name my-pumps --model "LSN 125-100-250"',
    "chart.png --x-axis 52=0 --x-axis 856=140 --y-axis 472=25 "
    "--y-axis 26=90 --flow-unit m3/h --head-unit m --through 400,140",
)
command.add("list", "list_catalogues").says(
    "List the catalogues, with their origin and data quality.", ""
)
command.add("history", "catalogue_history", NamedCatalogue).says(
    "Show every revision of a catalogue.", "my-pumps"
)
command.add("restore", "restore_catalogue", Restoring).says(
    "Put an earlier revision back in use.", "my-pumps 1"
)
command.add("remove", "remove_catalogue", NamedCatalogue).says(
    "Take a catalogue out of use; restore brings it back.", "my-pumps"
)

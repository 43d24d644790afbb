"""The `catalogue` group's import, check and export commands."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dutypoint.cli.output import FILE, Answer, answers, open_database, options

if TYPE_CHECKING:
    from dutypoint.catalogue.import_results import CatalogueCheck, CatalogueExport, CatalogueImport
    from dutypoint.formats.files import FileLike

table_options = options(
    click.option("--sheet", metavar="NAME", help="Read only this sheet of a workbook."),
    click.option("--decimal", metavar="point|comma", help="The decimal mark, if 1,450 is unclear."),
    click.option("--encoding", metavar="NAME", help="Such as cp1250, for text that is not UTF."),
)


def named_or_piped(path: Path) -> "FileLike":
    """A path, or standard input for `-`."""
    from dutypoint.formats.files import load_stream

    return load_stream(sys.stdin.buffer, "stdin") if str(path) == "-" else path


@contextmanager
def _without_collector() -> Iterator[None]:
    """A large import makes millions of objects and no cycles: searching them costs a fifth."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@click.command("import")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=FILE)
@click.option("--name", metavar="NAME", help="The catalogue. Default: the file's name.")
@click.option("--add", is_flag=True, help="Keep what the catalogue holds, and add to it.")
@click.option("--dry-run", is_flag=True, help="Show what was read, and store nothing.")
@click.option("--force", is_flag=True, help="Take figures that the checks call impossible.")
@click.option("--maker", metavar="M", help="For the curves whose file names none; so are the next.")
@click.option("--series", metavar="S")
@click.option("--model", metavar="M", help="Default: from the title, or the file's name.")
@click.option("--speed", metavar="N", help="Such as 1450rpm.")
@click.option("--frequency", metavar="F", help="Such as 50Hz.")
@click.option("--impeller", metavar="D", help="Such as 250mm.")
@click.option("--min-impeller", metavar="D", help="The smallest trim that the maker allows.")
@click.option("--stages", type=int, metavar="N", help="Of a multistage pump.")
@click.option("--rated-power", metavar="P", help="Of the pump's own motor.")
@click.option("--service", metavar="clean|sewage", help="Bears on an efficiency estimate.")
@click.option("--quality", metavar="Q", help="published, digitised, user or estimated.")
@click.option("--source", metavar="TEXT", help="Where the figures are from.")
@click.option(
    "--columns", metavar="LIST", help="The columns in order, like flow,head; - skips one."
)
@click.option("--flow-unit", metavar="U", help="For a column without one, such as m3/h.")
@click.option("--head-unit", metavar="U", help="Such as m, ft or bar.")
@click.option("--power-unit", metavar="U", help="Such as kW or hp.")
@click.option("--npsh-unit", metavar="U", help="Default: --head-unit.")
@click.option("--efficiency-unit", metavar="U", help="percent or fraction. Default: as they show.")
@click.option("--label-unit", metavar="U", help="Of a curve named 260: mm, in, rpm or none.")
@click.option("--dn", type=int, metavar="N", help="An air valve's nominal size.")
@click.option("--direction", metavar="D", help="Of an air curve: inflow, outflow or release.")
@click.option("--air-basis", metavar="B", help="free, normal, standard or pipe.")
@table_options
@answers(plot=True)
def import_files(files: tuple[Path, ...], **arguments: Any) -> Answer["CatalogueImport"]:
    """Import pumps, air valves or materials as a catalogue's next revision.

    Reads CSV, TSV, xls, xlsx and ods tables, makers' exports, WebPlotDigitizer and Engauge
    files, and EPANET and SWMM models. A FILE of - is standard input.

    \b
      dutypoint catalogue import examples/pumps.csv --name my-pumps
      dutypoint catalogue import curve.csv --model X --columns flow,head \\
          --flow-unit m3/h --head-unit m --dry-run --plot check.png
    """
    from dutypoint.cli.progress import progress_bar
    from dutypoint.reports.catalogues.imports import import_document

    given = [named_or_piped(path) for path in files]
    with progress_bar() as progress, _without_collector():
        result = open_database().import_catalogue(given, progress=progress, **arguments)
    return Answer(result, import_document)


@click.command()
@click.argument("name", required=False)
@answers()
def check(name: str | None) -> Answer["CatalogueCheck"]:
    """Check a catalogue, or all of them, for impossible and odd figures.

    Exits with 1 if something is impossible.

    \b
      dutypoint catalogue check my-pumps
    """
    from dutypoint.reports.catalogues.imports import check_document

    return Answer(open_database().check_catalogue(name), check_document)


@click.command()
@click.argument("name")
@click.argument("file", type=FILE)
@click.option("--model", metavar="M", help="Only this model.")
@click.option("--flow-unit", metavar="U", help="Of the pumps. Default: m3/h; l/s for EPANET.")
@click.option("--head-unit", metavar="U", help="Default: m. EPANET's follows the flow's.")
@answers()
def export(name: str, file: Path, **arguments: Any) -> Answer["CatalogueExport"]:
    """Write a catalogue as csv, xlsx or an EPANET model (inp).

    \b
      dutypoint catalogue export flygt-n flygt.xlsx
      dutypoint catalogue export flygt-n flygt.inp --flow-unit gpm
    """
    from dutypoint.cli.progress import progress_bar
    from dutypoint.reports.catalogues.imports import export_document

    with progress_bar():
        result = open_database().export_catalogue(name, file, **arguments)
    return Answer(result, export_document)


commands: list[click.Command] = [import_files, check, export]

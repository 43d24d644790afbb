"""`dutypoint catalogue digitise`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dutypoint.cli.output import FILE, Answer, answers, open_database, options
from dutypoint.errors import InputError, quoted

if TYPE_CHECKING:
    from dutypoint.digitise.curves import Digitised

_MARK = "A mark on the {} axis; give two or more, far apart."
_EACH = "Once for all curves, or once for each."

_chart_options = options(
    click.option("--page", type=int, default=1, metavar="N", help="The page. Default: 1."),
    click.option("--rotate", type=float, default=0, metavar="DEG", help="Turn it clockwise first."),
    click.option("--x-axis", multiple=True, metavar="PIXEL=VALUE", help=_MARK.format("x")),
    click.option("--y-axis", multiple=True, metavar="PIXEL=VALUE", help=_MARK.format("y")),
    click.option("--x-log", is_flag=True, help="The marked x axis is logarithmic."),
    click.option("--y-log", is_flag=True, help="The marked y axis is logarithmic."),
    click.option("--flow-axis", metavar="x|y", help="Which marked axis shows flow. Pumps: x."),
    click.option("--flow-unit", metavar="U", help="Of the flow axis, if it cannot be read."),
    click.option("--head-unit", metavar="U", help="Of the head or NPSHr axis."),
    click.option("--power-unit", metavar="U", help="Of the power axis."),
    click.option("--pressure-unit", metavar="U", help="Of an air valve's pressure axis."),
    click.option("--efficiency-unit", metavar="%|fraction", help="Default: by the marks' size."),
)
_curve_options = options(
    click.option(
        "--through", multiple=True, metavar="X,Y[:X,Y]...", help="Clicks on one curve, in pixels."
    ),
    click.option("--curve", multiple=True, type=int, metavar="N", help="A curve of the list."),
    click.option(
        "--quantity",
        multiple=True,
        metavar="WHAT",
        help=f"head, efficiency, power, npshr; or air inflow, outflow, release. {_EACH}",
    ),
    click.option("--model", multiple=True, metavar="M", help=_EACH),
    click.option("--impeller", multiple=True, metavar="D", help=_EACH),
    click.option("--speed", multiple=True, metavar="N", help=_EACH),
    click.option("--dn", multiple=True, type=int, metavar="DN", help=f"A valve's size. {_EACH}"),
    click.option("--maker", metavar="M", help="Such as Lowara."),
    click.option("--series", metavar="S", help="Such as LSN."),
    click.option("--frequency", metavar="F", help="Such as 50Hz."),
    click.option("--min-impeller", metavar="D", help="The smallest trim allowed."),
    click.option("--stages", type=int, metavar="N", help="Of a multistage pump."),
    click.option("--basis", metavar="B", help="Of air flows: free, normal, standard or pipe."),
    click.option(
        "--valve-type", metavar="T", help="air-vacuum, release, combination or anti-shock."
    ),
)


@click.command("digitise")
@click.argument("chart", type=FILE)
@_chart_options
@_curve_options
@click.option("--tolerance", default="0.2%", metavar="P", help="Of thinning. Default: 0.2%.")
@click.option(
    "--overlay", type=FILE, metavar="FILE", help="Draw what was read over the page (png)."
)
@click.option("--output", type=FILE, metavar="FILE", help="Write a native table (csv or xlsx).")
@click.option("--name", metavar="NAME", help="Check the curves and add them to this catalogue.")
@click.option("--dry-run", is_flag=True, help="With --name: check, and store nothing.")
@click.option("--force", is_flag=True, help="Store even what the checks call impossible.")
@answers(plot=True, report=True)
def command(
    chart: Path, overlay: Path | None, output: Path | None, **arguments: Any
) -> Answer["Digitised"]:
    """Read curves off a maker's chart, in a PDF or a picture.

    \b
    List the curves of a vector PDF, then store one:
      dutypoint catalogue digitise sheet.pdf --overlay found.png
      dutypoint catalogue digitise sheet.pdf --curve 1 --name my-pumps \\
          --maker Lowara --model "LSN 125-100-250" --speed 2950rpm

    \b
    Trace a curve in a picture; pixels count from its top left:
      dutypoint catalogue digitise chart.png --x-axis 52=0 --x-axis 856=140 \\
          --y-axis 472=25 --y-axis 26=90 --flow-unit m3/h --head-unit m \\
          --through 400,140 --overlay check.png --output curve.csv
    """
    from dutypoint.formats.exporting import export_content
    from dutypoint.formats.files import save
    from dutypoint.formats.table_writer import table_format
    from dutypoint.reports.catalogues.digitised import digitised_document
    from dutypoint.reports.catalogues.overlay import OVERLAY_FORMATS, overlay_file

    if overlay is not None and overlay.suffix.lower() not in OVERLAY_FORMATS:
        endings = " or ".join(OVERLAY_FORMATS)
        raise InputError(f"{quoted(overlay.name)} must end in {endings}.", "overlay")
    if overlay is not None and overlay.resolve() == chart.resolve():
        raise InputError("would overwrite the chart. Give another name.", "overlay")
    file_format = table_format(output, "output") if output else None
    result = open_database().digitise(chart, **arguments)
    if overlay is not None:
        save(overlay, overlay_file(result, overlay.suffix.lower()))
    elif not result.answered and not result.charts:
        # Without a picture to look at, all that there is to say is which options are missing.
        raise InputError(result.warnings[-1].message, chart.name)
    if output is not None and file_format is not None and result.answered:
        if not (result.content.pumps or result.content.air_valves):
            raise InputError("needs curves to write. Choose them with --curve.", "output")
        save(output, export_content(result.content, chart.name, file_format, None, None).data)
    return Answer(result, digitised_document)

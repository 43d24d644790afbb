"""What `dutypoint catalogue digitise` saves beside its answer."""

from pathlib import Path
from typing import Any

from dutypoint.cli.options import file_option
from dutypoint.cli.output import check_suffix, open_database
from dutypoint.errors import InputError
from dutypoint.formats.files import save
from dutypoint.results import Result

OUTPUTS = (
    file_option("overlay", "Draw what was read over the page, as png."),
    file_option("output", "Write a native table, as csv or xlsx."),
)


def run(
    chart: Path, overlay: Path | None = None, output: Path | None = None, **given: Any
) -> Result:
    from dutypoint.formats.exporting import export_content
    from dutypoint.formats.table_writer import table_format
    from dutypoint.reports.catalogues.overlay import OVERLAY_FORMATS, overlay_file

    check_suffix(overlay, tuple(OVERLAY_FORMATS), "overlay")
    file_format = table_format(output, "output") if output else None
    result = open_database().digitise(chart, **given)
    if overlay is not None:
        save(overlay, overlay_file(result, overlay.suffix.lower()))
    elif not result.answered and not result.charts:
        # Without a picture to look at, all that there is to say is which options are missing.
        raise InputError(result.warnings[-1].message, chart.name)
    if output is not None and file_format is not None and result.answered:
        if not (result.content.pumps or result.content.air_valves):
            raise InputError("needs curves to write. Choose them with --curve.", "output")
        save(output, export_content(result.content, chart.name, file_format, None, None).data)
    return result

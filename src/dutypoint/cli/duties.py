"""`dutypoint pump select --duties`."""

from pathlib import Path
from typing import Any

import click

from dutypoint.cli.output import Answer, open_database
from dutypoint.errors import InputError


def schedule(duties: Path, output: Path | None, options: dict[str, Any]) -> Answer[Any]:
    """Select for each row of `duties`, and save the schedule as `output` if one is named."""
    from dutypoint.cli.imports import named_or_piped
    from dutypoint.cli.progress import progress_bar
    from dutypoint.formats.files import save
    from dutypoint.formats.table_writer import table_format
    from dutypoint.reports.pumps.duties import schedule_document
    from dutypoint.units import Display

    file_format = table_format(output, "output") if output else None
    if output and output.resolve() == duties.resolve():
        raise InputError("would overwrite the duty list. Name another file.", "output")
    with progress_bar() as progress:
        result = open_database().select_for_duties(
            named_or_piped(duties), progress=progress, **options
        )
    if output and file_format:
        units = click.get_current_context().params.get("units")
        save(output, result.to_file(file_format, Display.following(result.typed, units)))
    return Answer(
        result,
        lambda done, display: schedule_document(done, display, saved_as=str(output or "")),
    )

"""The output options that all commands share, and what they do with a result."""

import functools
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import click

from dutypoint.cli.spelling import in_the_terminal
from dutypoint.errors import InputError, quoted

if TYPE_CHECKING:
    from dutypoint.api.catalogue import Catalogue
    from dutypoint.reports.document import Document
    from dutypoint.reports.figures import ImageFormat
    from dutypoint.results import Result
    from dutypoint.units import Display

Shown = TypeVar("Shown", bound="Result")
Command = TypeVar("Command", bound=Callable[..., Any])

FILE = click.Path(path_type=Path, readable=False)
"""Unchecked here, so that a file that cannot be used gets our message and exit code."""

_IMAGE_FORMATS: dict[str, "ImageFormat"] = {".png": "png", ".svg": "svg", ".pdf": "pdf"}


class Answer(Generic[Shown]):
    """What a command returns: its result, and the function that lays it out."""

    def __init__(self, result: Shown, describe: Callable[[Shown, "Display"], "Document"]) -> None:
        self.result = result
        self.describe = describe


def open_database() -> "Catalogue":
    """The catalogue that `--db` names, closed when the command ends."""
    from dutypoint.api.catalogue import open_catalogue

    context = click.get_current_context()
    return context.with_resource(open_catalogue(context.find_root().params["db"]))


def options(*decorators: Callable[[Command], Command]) -> Callable[[Command], Command]:
    """Several click options as one decorator, listed in the help in the order given."""
    return lambda command: functools.reduce(lambda done, add: add(done), decorators[::-1], command)


def answers(
    *, plot: bool = False, report: bool = False
) -> Callable[[Callable[..., Answer[Any]]], Callable[..., None]]:
    """Give a command `--json` and `--units`, and `--plot` and `--report` where asked.

    It goes nearest to the function. The command exits with 1 when its result has no answer.
    """

    def decorate(command: Callable[..., Answer[Any]]) -> Callable[..., None]:
        @functools.wraps(command)
        def run(as_json: bool, units: Any, **arguments: Any) -> None:
            chart_file, report_file = arguments.pop("plot", None), arguments.pop("report", None)
            _check_suffix(chart_file, tuple(_IMAGE_FORMATS), "plot")
            _check_suffix(report_file, (".html", ".htm"), "report")
            answer = command(**arguments)
            _deliver(answer, as_json, units, chart_file, report_file)
            if not answer.result.answered:
                click.get_current_context().exit(1)

        shared = [
            click.option("--json", "as_json", is_flag=True, help="Print one JSON object, in SI."),
            click.option(
                "--units",
                type=click.Choice(["si", "us"], case_sensitive=False),
                help="Show these units, not the ones typed.",
            ),
        ]
        if plot:
            text = "Save the chart as png, svg or pdf."
            shared.append(click.option("--plot", type=FILE, metavar="FILE", help=text))
        if report:
            text = "Save a calculation report as html."
            shared.append(click.option("--report", type=FILE, metavar="FILE", help=text))
        return options(*shared)(run)

    return decorate


def _check_suffix(path: Path | None, suffixes: tuple[str, ...], option: str) -> None:
    if path is not None and path.suffix.lower() not in suffixes:
        raise InputError(f"{quoted(path.name)} must end in {' or '.join(suffixes)}.", option)


def _deliver(
    answer: Answer[Any], as_json: bool, units: Any, plot: Path | None, report: Path | None
) -> None:
    from dutypoint.formats.files import save
    from dutypoint.units import Display

    display = Display.following(answer.result.typed, units)
    document = functools.cache(lambda: answer.describe(answer.result, display))
    if plot is not None and not document().charts:
        click.echo("There is nothing to draw, so no chart was saved.", err=True)
    elif plot is not None:
        from dutypoint.reports.figures import render

        save(plot, render(document().charts[0].draw, _IMAGE_FORMATS[plot.suffix.lower()]))
    if report is not None:
        from dutypoint.reports.html import report_html

        save(report, report_html(document()).encode())
    if as_json:
        click.echo(json.dumps(answer.result.to_dict(), indent=2, allow_nan=False))
    else:
        from dutypoint.reports.terminal import print_document

        print_document(document(), sys.stdout, in_the_terminal)
        sys.stdout.flush()

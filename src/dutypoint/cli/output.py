"""A command that calls one method of the library, and what it does with the result."""

import functools
import inspect
import json
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from textwrap import TextWrapper
from typing import TYPE_CHECKING, Any

import click

from dutypoint.cli.options import file_option, parameter
from dutypoint.cli.progress import progress_bar
from dutypoint.cli.spelling import in_the_terminal
from dutypoint.cli.unquoted import rejoined
from dutypoint.errors import InputError, quoted
from dutypoint.formats.files import one_command, save
from dutypoint.inputs.groups import Inputs

if TYPE_CHECKING:
    from dutypoint.api.catalogue import Catalogue
    from dutypoint.reports.figures import ImageFormat
    from dutypoint.results import Result
    from dutypoint.units import UnitSystem

_IMAGE_FORMATS: dict[str, "ImageFormat"] = {".png": "png", ".svg": "svg", ".pdf": "pdf"}
_SHOWING = (
    click.Option(["--json", "as_json"], is_flag=True, help="Print one JSON object, in SI."),
    click.Option(
        ["--units"],
        type=click.Choice(["si", "us"], case_sensitive=False),
        help="Show these units, not the ones typed.",
    ),
)
PLOT = file_option("plot", "Save the chart as png, svg or pdf.")
DRAWN = (PLOT, file_option("report", "Save a calculation report as html."))


@dataclass(frozen=True)
class Answer:
    """A result, with what its layout takes besides."""

    result: "Result"
    how: Mapping[str, object]


Run = Callable[..., "Result | Answer"] | None


class Command(click.Command):
    """Its options are the declared `inputs` of `method`, then `extra`.

    `run` takes the method's place where the command has more to do, such as saving a file. The
    command exits with 1 when its result has no answer.
    """

    def __init__(
        self,
        path: str,
        method: str,
        inputs: type[Inputs],
        extra: Sequence[click.Parameter],
        run: Run,
    ) -> None:
        own = [parameter(item) for item in inputs.declared.values() if item.shape != "internal"]
        super().__init__(path.split()[-1], params=[*own, *extra, *_SHOWING], callback=self._answer)
        self.path, self.method, self.inputs, self._run = path, method, inputs, run

    def says(self, text: str, *examples: str) -> None:
        """Its help. Each example is what follows the command's own words."""
        wrap = TextWrapper(76, "  ", "      ", break_on_hyphens=False).wrap
        lines = [" \\\n".join(wrap(f"dutypoint {self.path} {words}")) for words in examples]
        self.help = "\n".join([inspect.cleandoc(text), "", "\b", *lines])

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.find_root().with_resource(one_command())
        texts = (item for item in self.params if isinstance(item, click.Option))
        options = {item.opts[0] for item in texts if item.type is click.STRING and not item.is_flag}
        return super().parse_args(ctx, rejoined(args, options))

    def _answer(self, as_json: bool, units: "UnitSystem | None", **options: Any) -> None:
        plot, report = options.pop("plot", None), options.pop("report", None)
        check_suffix(plot, tuple(_IMAGE_FORMATS), "plot")
        check_suffix(report, (".html", ".htm"), "report")
        given = {name: value for name, value in options.items() if value not in (None, ())}
        with ExitStack() as stack:
            if "progress" in self.inputs.declared:
                given["progress"] = stack.enter_context(progress_bar())
            found = (self._run or getattr(open_database(), self.method))(**given)
        answer = found if isinstance(found, Answer) else Answer(found, {})
        _deliver(answer, as_json, units, plot, report)
        if not answer.result.answered:
            click.get_current_context().exit(1)


class Group(click.Group):
    def add(
        self,
        name: str,
        method: str,
        inputs: type[Inputs] = Inputs,
        extra: Sequence[click.Parameter] = (),
        run: Run = None,
    ) -> Command:
        self.commands[name] = command = Command(f"{self.name} {name}", method, inputs, extra, run)
        return command


def open_database() -> "Catalogue":
    """The catalogue that `--db` names, closed when the command ends."""
    from dutypoint.api.catalogue import open_catalogue

    context = click.get_current_context()
    opened = context.with_resource(open_catalogue(context.find_root().params["db"]))
    if threading.current_thread() is threading.main_thread():
        context.with_resource(_finishing_once_stored())
    return opened


@contextmanager
def _finishing_once_stored() -> Iterator[None]:
    """Ctrl+C aborts until a change is being committed. From then on the command ends as usual."""
    from dutypoint.catalogue.connection import before_commit

    handler = signal.getsignal(signal.SIGINT)
    before_commit.append(lambda: signal.signal(signal.SIGINT, signal.SIG_IGN))
    try:
        yield
    finally:
        before_commit.pop()
        signal.signal(signal.SIGINT, handler)


def chosen_units() -> "UnitSystem | None":
    """What `--units` says, for a file that the command saves."""
    units: UnitSystem | None = click.get_current_context().params["units"]
    return units


def check_suffix(path: Path | None, suffixes: Sequence[str], option: str) -> None:
    if path is not None and path.suffix.lower() not in suffixes:
        raise InputError(f"{quoted(path.name)} must end in {' or '.join(suffixes)}.", option)


def _deliver(
    answer: Answer,
    as_json: bool,
    units: "UnitSystem | None",
    plot: Path | None,
    report: Path | None,
) -> None:
    from dutypoint.reports.documents import document_of

    document = functools.cache(lambda: document_of(answer.result, units, **answer.how))
    if plot is not None and not document().charts:
        click.echo("There is nothing to draw, so no chart was saved.", err=True)
    elif plot is not None:
        from dutypoint.reports.figures import render

        warn = functools.partial(click.echo, err=True)
        save(plot, render(document().charts[0].draw, _IMAGE_FORMATS[plot.suffix.lower()], warn))
    if report is not None:
        from dutypoint.reports.html import report_html

        save(report, report_html(document()).encode())
    if as_json:
        click.echo(json.dumps(answer.result.to_dict(), indent=2, allow_nan=False))
    else:
        from dutypoint.reports.terminal import print_document

        print_document(document(), sys.stdout, in_the_terminal)
        sys.stdout.flush()

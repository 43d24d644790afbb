"""The `dutypoint` command: finds each group only when it is needed, and reports errors."""

import gc
import importlib
import io
import os
import sys
from contextlib import suppress
from typing import Any

import click

from dutypoint.errors import DutypointError, StorageError
from dutypoint.version import __version__

_OBJECTS_BETWEEN_COLLECTIONS = 200_000
_CUT_SHORT = "The answer was not shown in full, but any change to the database stands."

# The module that holds each command as `command`, and its line in the help.
_COMMANDS = {
    "pump": ("pump", "Select pumps, find operating points and browse curves."),
    "system": ("system", "System curves, gravity lines, water hammer and air vessels."),
    "air-valve": ("air_valve", "Size air valves, and place them along a pipeline."),
    "station": ("station", "Design a whole pumping station, and keep it."),
    "conveying": ("conveying", "Look up materials and design pneumatic conveying lines."),
    "catalogue": ("catalogue", "Import, digitise, check and export catalogues."),
    "db": ("db", "Inspect, upgrade, back up and copy the database."),
    "defaults": ("defaults", "Set the supply frequency and the units once."),
    "serve": ("serve", "Serve the web pages and the HTTP API."),
}


class _Root(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module = importlib.import_module(f"dutypoint.cli.{_COMMANDS[cmd_name][0]}")
        command: click.Command = module.command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, summary) for name, (_, summary) in _COMMANDS.items()])

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except DutypointError as error:
            from dutypoint.cli.spelling import in_the_terminal, option_of
            from dutypoint.messages import spelt
            from dutypoint.reports.terminal import printable

            place = f"{option_of(error.place) or error.place}: " if error.place else ""
            said = f"Error: {place}{spelt(error.message, in_the_terminal)}"
            click.echo(printable(said, sys.stderr.encoding), err=True)
            ctx.exit(error.exit_code)


@click.group(cls=_Root, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--db",
    metavar="PATH|URL",
    help="The database. Default: DUTYPOINT_DB, else a file in your data folder.",
)
@click.version_option(__version__, prog_name="dutypoint")
def cli(db: str | None) -> None:
    """Select pumps, size air valves and design conveying lines from an offline catalogue.

    \b
    Every quantity carries its unit:
      dutypoint pump select --flow 60l/s --head 73.7m --static-head 72m
      dutypoint air-valve size --diameter 400mm --slope 1%
      dutypoint conveying lookup cement

    \b
    Exit codes: 0 an answer, 1 no answer, 2 bad input,
    3 the database or a file could not be used.
    """


def main() -> None:
    """The entry point."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # Loading libraries and reading tables make many objects that stay; looking for garbage among
    # them, while they are made and again at exit, is a fifth of a short command's time.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        cli(prog_name="dutypoint")
    except OSError as error:
        # What is left in the buffer would fail once more at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        place = error.filename or "the output"
        with suppress(OSError):
            click.echo(f"Error: {place}: {error.strerror or error}. {_CUT_SHORT}", err=True)
        sys.exit(StorageError.exit_code)
    finally:
        gc.freeze()

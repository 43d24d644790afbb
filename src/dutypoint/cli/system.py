"""The `system` commands."""

from typing import Any

import click

from dutypoint.cli.output import DRAWN, Answer, Group, open_database
from dutypoint.inputs.systems import Curving, SizingAVessel

_CHART = click.Option(
    ["--chart"],
    type=click.Choice(["curve", "piezometric"], case_sensitive=False),
    help="What --plot draws. Default: piezometric for a gravity line, else curve.",
)


def _curve(chart: str | None = None, **given: Any) -> Answer:
    return Answer(open_database().system_curve(**given), {"first_chart": chart})


command = Group(
    "system", help="System curves, gravity lines and air vessels, from a TOML system file."
)
command.add("curve", "system_curve", Curving, [_CHART, *DRAWN], run=_curve).says(
    """Compute a line's head and losses, and the flow that its fall drives.

    SYSTEM is a system file. The liquid's options override the file's.
    """,
    "examples/italkali-intake.toml",
    "examples/tuzla-route.toml --at 143.5l/s --at 100l/s",
)
command.add("vessel", "size_vessel", SizingAVessel, DRAWN).says(
    "Size the air vessel that protects a rising main when its pump trips.",
    "examples/italkali-intake.toml --max-upsurge 34.52m",
)

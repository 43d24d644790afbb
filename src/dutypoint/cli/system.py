"""The `system` commands."""

from typing import Any

import click

from dutypoint.cli.output import DRAWN, Answer, Group, open_database
from dutypoint.inputs.systems import Curving, SizingAVessel, Surging

_CHART = click.Option(
    ["--chart"],
    type=click.Choice(["curve", "piezometric"], case_sensitive=False),
    help="What --plot draws. Default: piezometric for a gravity line, else curve.",
)


def _curve(chart: str | None = None, **given: Any) -> Answer:
    return Answer(open_database().system_curve(**given), {"first_chart": chart})


command = Group("system", help="System curves, gravity lines, water hammer and air vessels.")
command.add("curve", "system_curve", Curving, [_CHART, *DRAWN], run=_curve).says(
    """Compute a line's head and losses, and the flow that its fall drives.

    SYSTEM is a system file. The liquid's options override the file's.
    """,
    "examples/italkali-intake.toml",
    "examples/tuzla-route.toml --at 143.5l/s --at 100l/s",
)
command.add("vessel", "size_vessel", SizingAVessel, DRAWN).says(
    "Size or check the air vessel of a rising main, as a rigid column.",
    "examples/italkali-intake.toml --max-upsurge 34.52m",
    "examples/italkali-intake.toml --air 1.5m3 --volume 2.9m3",
)
command.add("surge", "system_surge", Surging, DRAWN).says(
    """Check a line for water hammer, with its devices and without them.

    SYSTEM is a system file: [surge] holds the event, and each [[device]] a vessel, an air valve,
    a relief valve or a surge tank.
    """,
    "examples/italkali-surge.toml",
    "examples/italkali-surge.toml --size-vessel",
)

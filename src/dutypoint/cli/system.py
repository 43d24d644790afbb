"""The `system` commands."""

import functools
from typing import Any

import click

from dutypoint.cli.output import FILE, Answer, answers, open_database, options

liquid_options = options(
    click.option("--liquid", metavar="NAME", help="water, seawater or brine."),
    click.option("--temperature", metavar="T", help="The liquid's, such as 15degC."),
    click.option("--salinity", metavar="S", help="Of seawater or brine, such as 35g/kg or 20%."),
    click.option("--density", metavar="RHO", help="The liquid's, such as 1200kg/m3."),
    click.option("--viscosity", metavar="NU", help="The liquid's, such as 1.9cSt or 2.3cP."),
    click.option("--vapour-pressure", metavar="P", help="Absolute, such as 2.3kPa; for NPSH."),
)


@click.group("system")
def command() -> None:
    """System curves, gravity lines and air vessels, from a TOML system file."""


@command.command()
@click.argument("system", metavar="FILE", type=FILE)
@click.option(
    "--at",
    metavar="Q",
    multiple=True,
    help="A flow to compute; repeat it for more. Default: 0 to 120% of the design flow.",
)
@liquid_options
@click.option(
    "--chart",
    type=click.Choice(["curve", "piezometric"], case_sensitive=False),
    help="What --plot draws. Default: piezometric for a gravity line, else curve.",
)
@answers(plot=True, report=True)
def curve(chart: Any, **arguments: Any) -> Answer[Any]:
    """Compute a line's head and losses, and the flow that its fall drives.

    The liquid's options override the file's.

    \b
    Examples:
      dutypoint system curve examples/italkali-intake.toml
      dutypoint system curve examples/tuzla-route.toml --at 143.5l/s --at 100l/s
    """
    from dutypoint.reports.systems.curve import system_curve_document

    result = open_database().system_curve(**arguments)
    return Answer(result, functools.partial(system_curve_document, first_chart=chart))


@command.command()
@click.argument("system", metavar="FILE", type=FILE)
@click.option("--max-upsurge", metavar="H", required=True, help="The rise allowed over static.")
@click.option("--max-downsurge", metavar="H", help="The fall allowed under static.")
@click.option(
    "--vessel-head",
    metavar="H",
    help="The gauge head on the vessel when nothing flows. Default: the static head.",
)
@click.option(
    "--polytropic",
    metavar="N",
    type=float,
    default=1.41,
    show_default=True,
    help="The air's exponent, from 1 (isothermal) to 1.41 (adiabatic).",
)
@click.option("--flow", metavar="Q", help="The flow when the pump trips. Default: the file's.")
@click.option("--wave-speed", metavar="C", help="Such as 330m/s. Default: from the pipes.")
@answers(plot=True, report=True)
def vessel(**arguments: Any) -> Answer[Any]:
    """Size the air vessel that protects a rising main when its pump trips.

    \b
    Example:
      dutypoint system vessel examples/italkali-intake.toml --max-upsurge 34.52m
    """
    from dutypoint.reports.systems.vessel import vessel_document

    return Answer(open_database().size_vessel(**arguments), vessel_document)

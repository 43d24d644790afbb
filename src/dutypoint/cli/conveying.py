"""`dutypoint conveying`: materials, tables and line design."""

from pathlib import Path
from typing import Any

import click

from dutypoint.cli.output import FILE, Answer, answers, open_database


@click.group("conveying")
def command() -> None:
    """Look up materials and design pneumatic conveying lines."""


@command.command()
@click.argument("material", nargs=-1, required=True)
@answers()
def lookup(material: tuple[str, ...]) -> Answer[Any]:
    """Show every table row of a material, named in English or Italian.

    \b
    Examples:
      dutypoint conveying lookup cement
      dutypoint conveying lookup "Farina di frumento"
    """
    from dutypoint.reports.conveying.materials import lookup_document

    return Answer(open_database().lookup_material(" ".join(material)), lookup_document)


@command.command()
@click.option("--bulk-density", required=True, metavar="R", help="Such as 750kg/m3.")
@click.option("--diameter", required=True, metavar="D", help="The bore, such as 100mm.")
@answers(plot=True, report=True)
def velocity(bulk_density: str, diameter: str) -> Answer[Any]:
    """Give the air velocity for a bulk density and a bore.

    \b
    Example:
      dutypoint conveying velocity --bulk-density 750kg/m3 --diameter 100mm
    """
    from dutypoint.reports.conveying.materials import velocity_document

    result = open_database().conveying_velocity(bulk_density=bulk_density, diameter=diameter)
    return Answer(result, velocity_document)


@command.command()
@click.argument("search", required=False)
@answers()
def materials(search: str | None) -> Answer[Any]:
    """List the materials, or those with SEARCH in a name.

    \b
    Examples:
      dutypoint conveying materials
      dutypoint conveying materials phosphate
    """
    from dutypoint.reports.conveying.materials import materials_document

    return Answer(open_database().list_materials(search), materials_document)


@command.command()
@click.argument("name", required=False)
@answers()
def table(name: str | None) -> Answer[Any]:
    """Show one of the handbook's tables, or list them.

    \b
    Examples:
      dutypoint conveying table
      dutypoint conveying table 29.XI
    """
    from dutypoint.reports.conveying.materials import table_document

    return Answer(open_database().conveying_table(name), table_document)


@command.command()
@click.argument("file", type=FILE)
@answers(plot=True, report=True)
def design(file: Path) -> Answer[Any]:
    """Design a dilute-phase line: bore, losses and blower.

    \b
    FILE is TOML. The least that it needs:
      material = "wheat"
      solids_flow = "5 t/h"
      [[section]]
      length = "50 m"

    \b
    Example:
      dutypoint conveying design examples/wheat-pressure-line.toml --plot line.png
    """
    from dutypoint.reports.conveying.design import design_document

    return Answer(open_database().design_conveying(file), design_document)

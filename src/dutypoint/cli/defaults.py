"""`dutypoint defaults`: what is set once."""

import json

import click

from dutypoint import preferences


@click.command("defaults")
@click.option("--frequency", metavar="50|60|any", help="The supply that pumps are selected for.")
@click.option("--units", metavar="typed|si|us", help="The units of every answer.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(frequency: str | None, units: str | None, as_json: bool) -> None:
    """Show or change the defaults of the commands, of Python and of the pages.

    \b
      dutypoint defaults --frequency 60 --units us
    """
    held = preferences.defaults(frequency=frequency, units=units)
    lines = [
        f"{name:11}{value}" for name, value in {**held, "file": preferences.location()}.items()
    ]
    click.echo(json.dumps(held, indent=2) if as_json else "\n".join(lines))

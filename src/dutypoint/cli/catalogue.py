"""`dutypoint catalogue`: the group, and its commands about revisions."""

from typing import TYPE_CHECKING

import click

from dutypoint.cli import digitise, imports
from dutypoint.cli.output import Answer, answers, open_database

if TYPE_CHECKING:
    from dutypoint.catalogue.listings import CatalogueHistory, CatalogueList


@click.group("catalogue", commands=[*imports.commands, digitise.command])
def command() -> None:
    """Import, digitise, check and export catalogues."""


def _history(result: "CatalogueHistory") -> Answer["CatalogueHistory"]:
    from dutypoint.reports.catalogues.listings import history_document

    return Answer(result, history_document)


@command.command("list")
@answers()
def list_catalogues() -> Answer["CatalogueList"]:
    """List the catalogues, with their origin and data quality.

    \b
      dutypoint catalogue list
    """
    from dutypoint.reports.catalogues.listings import catalogues_document

    return Answer(open_database().list_catalogues(), catalogues_document)


@command.command()
@click.argument("name")
@answers()
def history(name: str) -> Answer["CatalogueHistory"]:
    """Show every revision of a catalogue.

    \b
      dutypoint catalogue history my-pumps
    """
    return _history(open_database().catalogue_history(name))


@command.command()
@click.argument("name")
@click.argument("revision", type=int)
@answers()
def restore(name: str, revision: int) -> Answer["CatalogueHistory"]:
    """Put an earlier revision back in use.

    \b
      dutypoint catalogue restore my-pumps 1
    """
    return _history(open_database().restore_catalogue(name, revision))


@command.command()
@click.argument("name")
@answers()
def remove(name: str) -> Answer["CatalogueHistory"]:
    """Take a catalogue out of use; restore brings it back.

    \b
      dutypoint catalogue remove my-pumps
    """
    return _history(open_database().remove_catalogue(name))

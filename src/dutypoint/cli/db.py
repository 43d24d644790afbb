"""`dutypoint db`: the database as a whole."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from dutypoint.cli.output import FILE, Answer, answers, open_database

if TYPE_CHECKING:
    from dutypoint.catalogue.listings import DatabaseInfo


@click.group("db")
def command() -> None:
    """Inspect, upgrade, back up and copy the database."""


def _answer(info: "DatabaseInfo") -> Answer["DatabaseInfo"]:
    from dutypoint.reports.catalogues.listings import database_document

    return Answer(info, database_document)


@command.command()
@answers()
def info() -> Answer["DatabaseInfo"]:
    """Show where the database is and what it holds.

    \b
      dutypoint db info
    """
    return _answer(open_database().database_info())


@command.command()
@answers()
def upgrade() -> Answer["DatabaseInfo"]:
    """Bring the schema up to date, and rebuild the index of pumps.

    Any command migrates an older database, after a backup beside it.

    \b
      dutypoint db upgrade
    """
    return _answer(open_database().upgrade_database())


@command.command()
@click.argument("file", type=FILE)
@click.option("--overwrite", is_flag=True, help="Replace FILE if it exists.")
@answers()
def backup(file: Path, overwrite: bool) -> Answer["DatabaseInfo"]:
    """Write a checked copy to FILE, even while others use the database.

    \b
      dutypoint db backup catalogue-backup.db
    """
    return _answer(open_database().backup_database(file, overwrite=overwrite))


@command.command()
@click.argument("target")
@answers()
def copy(target: str) -> Answer["DatabaseInfo"]:
    """Copy every catalogue and revision into a new database.

    \b
      dutypoint db copy postgresql://me@server/dutypoint
    """
    return _answer(open_database().copy_database(target))

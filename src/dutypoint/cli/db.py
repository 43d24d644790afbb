"""`dutypoint db`: the database as a whole."""

import click

from dutypoint.cli.output import Command
from dutypoint.inputs.catalogues import BackingUp, Copying

command = click.Group(
    "db",
    help="Inspect, upgrade, back up and copy the database.",
    commands=[
        Command(
            "info",
            "database_info",
            help="""Show where the database is and what it holds.

            \b
              dutypoint db info
            """,
        ),
        Command(
            "upgrade",
            "upgrade_database",
            help="""Bring the schema up to date, and rebuild the index of pumps.

            Any command migrates an older database, after a backup beside it.

            \b
              dutypoint db upgrade
            """,
        ),
        Command(
            "backup",
            "backup_database",
            BackingUp,
            help="""Write a checked copy to FILE, even while others use the database.

            \b
              dutypoint db backup catalogue-backup.db
            """,
        ),
        Command(
            "copy",
            "copy_database",
            Copying,
            help="""Copy every catalogue and revision into a new database.

            \b
              dutypoint db copy postgresql://me@server/dutypoint
            """,
        ),
    ],
)

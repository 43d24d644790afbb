"""`dutypoint db`: the database as a whole."""

from dutypoint.cli.output import Group
from dutypoint.inputs.catalogues import BackingUp, Copying

command = Group("db", help="Inspect, upgrade, back up and copy the database.")
command.add("info", "database_info").says("Show where the database is and what it holds.", "")
command.add("upgrade", "upgrade_database").says(
    """Bring the schema up to date, and rebuild the index of pumps.

    Any command migrates an older database, after a backup beside it.
    """,
    "",
)
command.add("backup", "backup_database", BackingUp).says(
    "Write a checked copy to FILE, even while others use the database.", "catalogue-backup.db"
)
command.add("copy", "copy_database", Copying).says(
    "Copy every catalogue, station and revision into a new database.",
    "postgresql://me@server/dutypoint",
)

"""Draft the next migration from the difference between the tables and the last one.

Usage: python scripts/generate/migration.py "Add the pump's weight"
"""

import sys

from alembic import command
from alembic.config import Config
from sqlalchemy import create_engine

from dutypoint.catalogue.schema import known_versions
from dutypoint.resources import data_folder


def main(message: str) -> None:
    with create_engine("sqlite://").begin() as connection:
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(data_folder("migrations")).replace("%", "%%"))
        command.upgrade(config, "head")
        command.revision(
            config, message, autogenerate=True, rev_id=f"{len(known_versions()) + 1:04}"
        )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])

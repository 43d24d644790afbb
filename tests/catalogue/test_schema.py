"""Creating, migrating and refusing databases."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import CheckConstraint, inspect

from dutypoint import InputError, StorageError, open_catalogue
from dutypoint.catalogue import schema, tables
from dutypoint.catalogue.connection import Database
from dutypoint.resources import data_folder
from tests.support.pumps import S, pump_p, store

DUTY = {"flow": "60 l/s", "head": "73.7 m"}
LATER_MIGRATION = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "9000", "{last}"


def upgrade():
    with op.batch_alter_table("pump_curve", recreate="always") as table:
        table.add_column(sa.Column("weight_kg", sa.Double))
    {then}
"""


def sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


@pytest.fixture
def add_migration(tmp_path, monkeypatch):
    def add(then="pass"):
        folder = shutil.copytree(data_folder("migrations"), tmp_path / "100% migrations")
        text = LATER_MIGRATION.format(last=schema.known_versions()[-1], then=then)
        (folder / "versions" / "9000_later.py").write_text(text)
        monkeypatch.setattr(schema, "data_folder", lambda _: folder)

    return add


def test_the_models_and_the_migrations_agree(new_location):
    with closing(Database(new_location)) as database:
        schema.upgrade(database)
        with database.reading() as connection:
            context = MigrationContext.configure(
                connection, opts={"version_table": schema.VERSION_TABLE}
            )
            assert compare_metadata(context, tables.metadata) == []
            # Alembic does not compare CHECK constraints.
            for table in tables.metadata.sorted_tables:
                stored = {
                    item["name"]: item["sqltext"]
                    for item in inspect(connection).get_check_constraints(table.name)
                }
                wanted = {
                    item.name: str(item.sqltext)
                    for item in table.constraints
                    if isinstance(item, CheckConstraint)
                }
                assert (stored == wanted) if database.path else (stored.keys() == wanted.keys())


def test_several_processes_may_start_on_a_new_database_at_once(new_location):
    command = [sys.executable, "-m", "dutypoint", "--db", new_location, "db", "info"]
    started = [
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        for _ in range(3)
    ]
    outputs = [process.communicate()[0] for process in started]
    assert [process.returncode for process in started] == [0] * 3, outputs
    with open_catalogue(new_location) as db:
        assert len(db.catalogue_history("flygt-n").revisions) == 1


def test_a_path_may_hold_any_character(bundled_path, tmp_path):
    folder = tmp_path / "100% süß #1 & co"
    folder.mkdir()
    with open_catalogue(shutil.copy(bundled_path, folder / "a%20b.db")) as db:
        assert db.select_pumps(**DUTY).answered
    assert [path.name for path in folder.iterdir()] == ["a%20b.db"]


def newer(path):
    sql(path, f"UPDATE {schema.VERSION_TABLE} SET version_num = '9999'")


def foreign(path):
    path.unlink()
    sql(path, "CREATE TABLE invoices (number)")


def halved(path):
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (newer, "newer dutypoint"),
        (foreign, "not a dutypoint database"),
        (lambda path: path.write_text("model,flow\n" * 50), "not a dutypoint database"),
        (lambda path: path.write_text("x"), "not a dutypoint database"),
        (halved, "damaged"),
        (lambda path: sql(path, "DROP TABLE pump_block"), "damaged"),
    ],
)
def test_a_database_that_cannot_be_used_is_named_and_left_untouched(run, db_path, spoil, words):
    spoil(db_path)
    before = db_path.read_bytes()
    result = run("pump", "select", "--flow", "60l/s", "--head", "70m")
    assert (result.exit_code, result.stdout) == (3, "")
    assert words in result.stderr
    assert db_path.name in result.stderr
    assert db_path.read_bytes() == before


def test_a_locked_database_gives_up_with_a_remedy(run, db_path, monkeypatch):
    monkeypatch.setenv("DUTYPOINT_DB_WAIT", "0.05")
    with closing(sqlite3.connect(db_path, isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        result = run("db", "info")
    assert result.exit_code == 3
    assert "locked by another program" in result.stderr


def test_a_folder_is_no_database(tmp_path):
    with pytest.raises(StorageError, match="cannot be opened"):
        open_catalogue(tmp_path)


@pytest.mark.parametrize("location", ["", ":memory:", "mysql://me:secret@127.0.0.1/x"])
def test_what_names_no_database_is_bad_input(location):
    with pytest.raises(InputError) as caught:
        open_catalogue(location)
    assert "secret" not in str(caught.value)


def test_a_read_only_database_answers_even_with_outdated_bundles(db_path):
    sql(db_path, "UPDATE catalogue SET bundle_checksum = 'older' WHERE slug = 'flygt-n'")
    # A write version above 2 makes SQLite treat the file as read-only, even for root.
    with db_path.open("r+b") as file:
        file.seek(18)
        file.write(b"\x03")
    before = db_path.read_bytes()
    with open_catalogue(db_path) as db:
        assert db.select_pumps(**DUTY).answered
        with pytest.raises(StorageError, match="read-only"):
            store(db, pump_p())
    assert db_path.read_bytes() == before


def test_opening_read_only_never_writes(any_location, tmp_path):
    with open_catalogue(any_location, read_only=True) as db:
        assert db.select_pumps(**DUTY).answered
        with pytest.raises(StorageError, match="read-only"):
            db.remove_catalogue("flygt-n")
    with pytest.raises(StorageError, match="does not exist"):
        open_catalogue(tmp_path / "none.db", read_only=True)


def test_a_migration_backs_up_first_and_keeps_the_children_of_a_rebuilt_table(
    db, db_path, add_migration
):
    store(db, pump_p())
    points = sql(db_path, "SELECT * FROM pump_point")
    add_migration()
    with open_catalogue(db_path) as upgraded:
        assert upgraded.database_info().schema_version == "9000"
        assert upgraded.operate_pumps("P", **S).answered
    assert sql(db_path, "SELECT * FROM pump_point") == points
    (backup,) = db_path.parent.glob("*.backup")
    assert sql(backup, "SELECT * FROM pump_point") == points
    assert "weight_kg" not in str(sql(backup, "SELECT sql FROM sqlite_master"))


@pytest.mark.parametrize(
    "then", ["op.execute('DELETE FROM pump_model')", "op.execute('no such statement')"]
)
def test_a_failed_migration_changes_nothing(db_path, add_migration, then):
    before = db_path.read_bytes()
    add_migration(then)
    with pytest.raises(StorageError):
        open_catalogue(db_path)
    assert db_path.read_bytes() == before


def test_a_failed_creation_leaves_no_table(tmp_path, add_migration):
    add_migration("op.execute('no such statement')")
    with pytest.raises(StorageError):
        open_catalogue(tmp_path / "new.db")
    assert sql(tmp_path / "new.db", "SELECT * FROM sqlite_master") == []


def test_a_damaged_index_is_noticed_and_rebuilt(db_path):
    sql(
        db_path,
        "UPDATE pump_block SET packed = CAST(substr(packed, 1, 800) || zeroblob(8) || "
        "substr(packed, 809) AS BLOB)",
    )
    with open_catalogue(db_path) as db:
        with pytest.raises(StorageError, match="upgrade_database"):
            db.select_pumps(**DUTY)
        db.upgrade_database()
        assert db.select_pumps(**DUTY).candidates[0].model == "LSN 125-100-250"


def test_blocks_of_another_layout_are_not_trusted(bundled, db_path):
    sql(db_path, "UPDATE pump_block SET layout = 0, packed = x'00'")
    with open_catalogue(db_path) as db:
        assert db.select_pumps(**DUTY).to_dict() == bundled.select_pumps(**DUTY).to_dict()


def test_the_byte_that_sqlite_leaves_on_a_fat_drive_is_a_new_database(tmp_path):
    (tmp_path / "new.db").write_bytes(b"S")
    with open_catalogue(tmp_path / "new.db") as db:
        assert db.select_pumps(**DUTY).answered


@pytest.mark.parametrize("encoding", ["WIN1252", "SQL_ASCII", "LATIN1"])
def test_postgresql_must_be_in_utf8(postgresql, encoding):
    with pytest.raises(StorageError, match=f"{encoding}.*Create it as UTF8"):
        open_catalogue(postgresql.new_database(encoding=encoding))

"""An addition stores only what it adds, and every revision still opens whole."""

import gzip
import random
import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import MetaData, insert

from dutypoint import InputFile, open_catalogue
from dutypoint.catalogue import schema
from dutypoint.catalogue.connection import Database
from scripts.record_release import RELEASED
from tests.support.pumps import S, codes, per_hour

HEADING = "maker,model,speed [rpm],impeller [mm],flow [m3/h],head [m]"
VALVES = "model,dn,direction,air basis,pressure difference [bar],air flow [m3/h]"


def pumps(shut_offs, maker="Acme"):
    """Straight curves, by (model, impeller)."""
    rows = (
        f"{maker},{model},1450,{impeller},{flow},{head - flow / 10}"
        for (model, impeller), head in shut_offs.items()
        for flow in (0, 50, 100)
    )
    return InputFile("pumps.csv", "\n".join([HEADING, *rows]).encode())


def held(db):
    return {
        (item.model, round(item.impeller_m * 1e3)): item.points[0, 1]
        for item in db._store.content("mine").pumps
    }


def test_one_more_pump_costs_one_pumps_space(db, db_path):
    empty = db_path.stat().st_size
    db.import_catalogue(pumps({(f"P{n}", 340): 40 for n in range(2000)}), name="mine")
    full = db_path.stat().st_size
    db.import_catalogue(pumps({("new", 340): 41}), name="mine", add=True)
    assert db_path.stat().st_size - full < (full - empty) / 20
    assert [item.pumps for item in db.catalogue_history("mine").revisions] == [2001, 2000]


def test_any_run_of_additions_replacements_and_restores_holds_what_a_dict_would(any_db):
    chance, states = random.Random(1), [{}]
    now = {}
    for step in range(14):
        if step % 5 == 4:
            number = chance.randrange(1, len(states))
            any_db.restore_catalogue("mine", number)
            now = states[number]
        else:
            keys = [(chance.choice(["A+", "A-", "B"]), chance.choice([330, 340])) for _ in "12"]
            given = {key: key[1] - 300 + step / 10 for key in keys}
            any_db.import_catalogue(pumps(given), name="mine", add=step != 7)
            now = {**now, **given} if step != 7 else given
            states.append(now)
            number = len(states) - 1
        models = {model for model, _ in now}
        assert held(any_db) == pytest.approx(now)
        (listed,) = (item for item in any_db.list_catalogues().catalogues if item.name == "mine")
        assert (listed.pumps, listed.pump_curves) == (len(models), len(now))
        assert len({item.id for item in any_db.list_pumps(catalogue="mine").pumps}) == len(models)
        if step == 12:
            any_db.upgrade_database()
        found = any_db.select_pumps(flow="50 m3/h", head="24 m", catalogue="mine").candidates
        assert sorted((item.model, item.revision) for item in found) == [
            (model, number) for model in sorted(models)
        ]


def test_valves_and_materials_are_added_and_given_anew(any_db):
    def add(text):
        any_db.import_catalogue(InputFile("t.csv", text.encode()), name="mine", add=True)

    for model, flow in (("V+", 800), ("V-", 700), ("V+", 900)):
        add(f"{VALVES}\n{model},80,inflow,free,0,0\n{model},80,inflow,free,0.05,{flow}")
    for name, density in (("zyx", 700), ("wvu", 500), ("zyx", 750)):
        add(f"material,bulk density [kg/m3]\n{name},{density}")
    valves = any_db._store.air_valves("mine")
    flows = {item.record.model: item.record.curves[0].flows_m3_s[1] * 3600 for item in valves}
    assert flows == pytest.approx({"V+": 900, "V-": 700})
    assert len({item.id for item in valves}) == len(valves) == 2
    (entry,) = any_db.lookup_material("zyx").entries
    assert entry.bulk_density_kg_m3.low == 750
    latest = any_db.catalogue_history("mine").revisions[0]
    assert (latest.air_valves, latest.materials) == (2, 2)


def released_database(location, tmp_path):
    """What 1.0.0 stored, in its own schema, on the engine of `location`."""
    with closing(Database(location)) as target:
        path = target.path or tmp_path / "released.db"
        path.write_bytes(gzip.decompress((RELEASED / "1.0.0" / "catalogue.db.gz").read_bytes()))
        with closing(Database(path)) as source, source.reading() as reader:
            old = MetaData()
            old.reflect(reader)
            rows = {table: reader.execute(table.select()).all() for table in old.sorted_tables}
        if target.path is None:
            with target.writing() as writer:
                schema._migrate(writer, "0001")
                for table, found in rows.items():
                    if found and table.name != schema.VERSION_TABLE:
                        writer.execute(insert(table), [row._asdict() for row in found])
    return rows


def test_a_filled_database_of_the_first_release_migrates_whole(new_location, tmp_path):
    before = released_database(new_location, tmp_path)
    with closing(Database(new_location)) as database:
        schema.upgrade(database)
        with database.reading() as connection:
            for table, rows in before.items():
                if table.name != schema.VERSION_TABLE:
                    assert set(connection.execute(table.select())) == set(rows), table.name
    with open_catalogue(new_location) as db:
        db.import_catalogue(pumps({("new", 340): 41}), name="mine", add=True)
        assert [item.pump_curves for item in db.catalogue_history("mine").revisions] == [4, 3, 1]
        for revision in (3, 2, 1):
            db.restore_catalogue("mine", revision)
            point = db.operate_pumps("mine-example-p-1450", **S).operating_point
            assert per_hour(point) == pytest.approx(80)


def test_a_copy_keeps_additions_and_drops_control_characters(db, db_path, new_location):
    db.import_catalogue(pumps({("A", 340): 40, ("B", 340): 40}), name="mine")
    db.import_catalogue(pumps({("A", 340): 42}), name="mine", add=True)
    with closing(sqlite3.connect(db_path)) as connection, connection:
        connection.execute("UPDATE pump_model SET model = ? WHERE model = 'B'", ["\0B\x07"])
    db.copy_database(new_location)
    with open_catalogue(new_location) as copy:
        assert held(copy) == {("A", 340): 42, ("B", 340): 40}


NEWER = b"""maker,model,speed [rpm],frequency [Hz],quality,flow [l/s],head [m]
Flygt,N 3153 MT 434,1450,50,published,0,16
Flygt,N 3153 MT 434,1450,50,published,60,5.5
Flygt,N 3153 MT 434,1450,50,published,80,2
"""


def test_a_users_curve_takes_the_place_of_the_bundled_one(any_db):
    def offered(head):
        found = any_db.select_pumps(flow="60 l/s", head=head, maker="Flygt", limit=99).candidates
        return [item.catalogue for item in found if item.model == "N 3153 MT 434"]

    assert offered("6 m") == ["flygt-n"]
    warnings = any_db.import_catalogue(InputFile("newer.csv", NEWER)).warnings
    assert "'service' (sewage)" in warnings[codes(warnings).index("bundled-replaced")].message
    assert (offered("6 m"), offered("5 m")) == ([], ["newer"])
    assert any_db.show_pump("N 3153 MT 434").catalogue == "newer"
    assert "name-clash" in codes(any_db.import_catalogue(InputFile("other.csv", NEWER)).warnings)
    assert sorted(offered("5 m")) == ["newer", "other"]


def test_the_ranking_tells_two_users_catalogues_apart(db, run):
    for name in ("newer", "other"):
        db.import_catalogue(InputFile(f"{name}.csv", NEWER))
    shown = run("pump", "select", "--flow", "60l/s", "--head", "5m", "--maker", "Flygt").stdout
    assert ("(newer)" in shown, "(other)" in shown) == (True, True)


def test_a_curve_for_the_other_supply_stands_beside_the_bundled_one(db):
    told = db.import_catalogue(InputFile("newer.csv", NEWER.replace(b"1450,50", b"1550,60")))
    assert "bundled-not-replaced" in codes(told.warnings)
    assert [item.catalogue for item in db.list_pumps(search="3153MT434").pumps] == ["flygt-n"]

"""Saved stations keep what they were given, and say what has changed since."""

import tomllib
from concurrent.futures import ThreadPoolExecutor

import pytest

from dutypoint import InputError, InputFile, NotFoundError, open_catalogue
from dutypoint.records import Content
from tests.support.pumps import P_HEADS, codes, pump_p, store

# With no friction, the pump runs where its curve has the lift: 27.2 m at 80 m³/h.
FILE = """\
# Mühle\r
name = "Mill Lane"\r
flow = "70 m3/h"
from_level = "0 m"
to_level = "27.2 m"
profile = "main.csv"  # the survey

[[pipe]]
length = "100 m"
diameter = "150 mm"
friction_factor = 0

[station]
catalogue = "mine"
""".encode()
PROFILE = b"chainage [m];elevation [m]\r\n0;0\r\n60;10,5\r\n100;5\r\n"
KEYS = {key: value for key, value in tomllib.loads(FILE.decode()).items() if key != "profile"}


@pytest.fixture
def file(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "main.csv").write_bytes(PROFILE)
    (tmp_path / "in" / "mill.toml").write_bytes(FILE)
    return tmp_path / "in" / "mill.toml"


@pytest.fixture
def saved(db, file):
    store(db, pump_p())
    db.save_station(file)
    return db


def flow(design):
    return design.point.flow_m3_s * 3600


def test_a_station_opens_without_its_files_and_exports_them_as_they_were(any_db, file, tmp_path):
    store(any_db, pump_p())
    (item,) = any_db.save_station(file).stations
    assert (item.name, item.picks["pump"], item.catalogues["mine"]) == (
        "Mill Lane",
        "mine-p-1450",
        1,
    )
    direct = any_db.design_station(file)
    for path in file.parent.iterdir():
        path.unlink()
    opened = any_db.open_station("mill lane")
    assert flow(opened) == pytest.approx(80)
    assert (opened.headline, opened.grade_line) == (direct.headline, direct.grade_line)
    any_db.export_station("Mill Lane", tmp_path / "out.toml")
    assert [(tmp_path / name).read_bytes() for name in ("out.toml", "main.csv")] == [FILE, PROFILE]


@pytest.mark.parametrize("named", ["main.csv", "../in/main.csv"])
def test_an_export_harms_no_other_file_and_stays_in_its_folder(db, file, tmp_path, named):
    store(db, pump_p())
    file.write_bytes(FILE.replace(b"main.csv", named.encode()))
    db.save_station(file)
    (tmp_path / "main.csv").write_text("another survey")
    told = db.export_station("Mill Lane", tmp_path / "out.toml")
    assert "profile-written-in" in codes(told.warnings)
    assert (tmp_path / "main.csv").read_text() == "another survey"
    assert (tmp_path / "out.toml").read_bytes() == told.data
    assert "# Mühle" in told.data.decode()
    assert (
        db.design_station(InputFile("a", told.data)).grade_line
        == db.design_station(file).grade_line
    )


def test_keys_are_saved_as_a_file_that_designs_the_same(db):
    store(db, pump_p())
    keys = KEYS | {"profile": PROFILE.decode(), "wet_well": {}}
    db.save_station(keys, name='A "name" / Ø')
    again = db.design_station(InputFile("a", db.export_station("a name ø").data))
    direct = db.design_station(keys)
    assert (again.wet_well, again.grade_line) == (direct.wet_well, direct.grade_line)
    assert again.wet_well is not None


def test_the_pick_stays_when_a_better_pump_comes(saved, file):
    better = pump_p(model="Q", efficiencies=[0, 0.4, 0.65, 0.8, 0.85, 0.8, 0.65])
    saved._store.save("mine", Content(pumps=[better]), origin="", add=True)
    assert saved.design_station(file).pump.model == "Q"
    opened = saved.open_station("Mill Lane")
    assert opened.pump.model == "P"
    assert opened.warnings[0].message.endswith("'mine', which is now at revision 2.")
    assert "design-changed" not in codes(opened.warnings)


def test_a_revised_curve_is_used_and_its_effect_is_told(saved):
    # 7.2 m more puts the lift where the curve had 20 m: at 100 m³/h.
    store(saved, pump_p(heads=[head + 7.2 for head in P_HEADS]))
    opened = saved.open_station("Mill Lane")
    assert codes(opened.warnings)[:2] == ["catalogue-changed", "design-changed"]
    assert "the flow was 80.0 m³/h, and is 100 m³/h" in opened.warnings[1].message
    assert "changed since it was saved" in opened.headline


def test_a_pump_that_is_gone_is_selected_anew_and_said_so(saved):
    store(saved, pump_p(model="Q"))
    opened = saved.open_station("Mill Lane")
    assert (opened.pump.model, "pump-gone" in codes(opened.warnings)) == ("Q", True)


def test_a_station_opens_after_its_catalogue_is_removed(saved):
    saved.remove_catalogue("mine")
    opened = saved.open_station("Mill Lane")
    assert codes(opened.warnings)[:2] == ["catalogue-changed", "pump-gone"]


def test_a_curve_that_took_the_picked_ones_place_is_told_of(db):
    db.save_station(KEYS | {"station": {"pump": "N 3153 MT 434"}, "to_level": "10 m"})
    store(db, pump_p(maker="Flygt", model="N 3153 MT 434"))
    opened = db.open_station("Mill Lane")
    assert (opened.pump.catalogue, codes(opened.warnings)[0]) == ("flygt-n", "pump-replaced")


def test_people_who_save_at_once_lose_nothing_and_are_told(any_location):
    def save(lift):
        with open_catalogue(any_location) as db:
            return db.save_station(KEYS | {"to_level": f"{lift} m"}, based_on=0)

    with open_catalogue(any_location) as db, ThreadPoolExecutor() as pool:
        store(db, pump_p())
        told = [codes(result.warnings) for result in pool.map(save, (20, 21, 22, 23))]
        assert sorted(told) == [[], *[["saved-meanwhile"]] * 3]
        kept = {db.station_keys("Mill Lane", revision=n)["to_level"] for n in (1, 2, 3, 4)}
    assert kept == {"20 m", "21 m", "22 m", "23 m"}


def test_a_backup_and_a_copy_hold_the_stations_and_overwrite_none(saved, new_location, tmp_path):
    saved.save_station(KEYS)
    assert saved.backup_database(tmp_path / "backup.db").stations == 1
    saved.copy_database(new_location)
    with open_catalogue(new_location) as copy:
        assert copy.station_history("Mill Lane") == saved.station_history("Mill Lane")
        assert flow(copy.open_station("Mill Lane", revision=1)) == pytest.approx(80)
    with open_catalogue(tmp_path / "other.db") as other:
        other.save_station(KEYS | {"station": {}})
    with pytest.raises(InputError, match="Mill Lane"):
        saved.copy_database(tmp_path / "other.db")


def test_bad_input_stores_nothing(db):
    for keys, name in ((KEYS, "--"), (KEYS | {"flow": "70"}, "a"), (KEYS | {"name": None}, None)):
        with pytest.raises(InputError):
            db.save_station(keys, name=name)
    assert db.list_stations().stations == []
    with pytest.raises(NotFoundError):
        db.open_station("a")


def test_the_commands(db, run, run_json, file, tmp_path):
    def listed(*words):
        return [
            (item["name"], item["revision"]) for item in run_json("station", *words)["stations"]
        ]

    store(db, pump_p())
    assert listed("save", file, "--name", "mill") == listed("list") == [("mill", 1)]
    assert listed("save", file, "--name", "MILL") == [("mill", 2)]
    assert run_json("station", "design", "mill")["pump"]["model"] == "P"
    assert listed("export", "mill", tmp_path / "out.toml") == [("mill", 2)]
    assert listed("remove", "mill") == []
    assert listed("history", "mill") == [("mill", 2), ("mill", 1)]
    gone = run("station", "design", "mill")
    assert (gone.exit_code, "'station restore mill 2'" in gone.stderr) == (2, True)
    listed("restore", "mill", 1)
    assert listed("list") == [("mill", 1)]
    assert run("station", "design", "missing.toml").exit_code == 3


def test_no_output_takes_the_place_of_a_profile_that_the_file_names(run, file):
    result = run("air-valve", "place", file, "--output", file.with_name("main.csv"))
    assert (result.exit_code, file.with_name("main.csv").read_bytes()) == (2, PROFILE)
    assert "is also an input" in result.stderr


def test_the_routes_follow_the_write_rules(db, new_client):
    store(db, pump_p())
    body, route, token = {"system": KEYS, "name": "a/b"}, "/api/v1/stations", "a-long-enough-token"
    assert new_client(read_only=True).post(route, json=body).status_code == 403
    client, bearer = new_client(token=token), {"Authorization": f"Bearer {token}"}
    assert client.post(route, json=body).status_code == 401
    assert client.post(route, json=body, headers=bearer).status_code == 200
    assert client.get(f"{route}/a/b/design").json()["pump"]["model"] == "P"
    assert tomllib.loads(client.get(f"{route}/a/b/export").text) == KEYS
    assert client.delete(f"{route}/a/b").status_code == 401
    assert client.post(f"{route}/a/b/restore", json={"revision": 1}).status_code == 401
    assert client.delete(f"{route}/a/b", headers=bearer).json()["removed"] == ["a/b"]
    assert client.get(f"{route}/a/b/design").status_code == 404

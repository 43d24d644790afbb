"""Revisions, bundled catalogues, estimates being replaced, backups and copies."""

import dataclasses
import shutil

import numpy as np
import pytest

from dutypoint import InputError, NotFoundError, StorageError, open_catalogue
from dutypoint.api import bundled as bundled_files
from dutypoint.catalogue.identity import curve_key
from dutypoint.records import Content
from dutypoint.resources import data_folder
from scripts.generate import lowara_lsn
from tests.support.pumps import P_HEADS, S, codes, pump_p, store

REVISED = [head + 1 for head in P_HEADS]
LSN = "LSN 125-100-250"


def chosen(db):
    (item,) = db.select_pumps(**S, catalogue="mine").candidates
    return item.id, item.revision, round(item.at_duty.head_m, 6)


def plain(records):
    by_curve = sorted(records, key=lambda item: repr(curve_key(item)))
    return [
        {
            **dataclasses.asdict(item),
            "points": np.nan_to_num(item.points, nan=-1).tolist(),
            "place": None,
            "lines": None,
        }
        for item in by_curve
    ]


def test_a_revised_pump_is_used_and_named_and_the_old_one_can_be_restored(any_db):
    store(any_db, pump_p(maker="ACME"))
    store(any_db, pump_p(maker="Acme", heads=REVISED), name="Mine")
    assert chosen(any_db) == ("mine-acme-p-1450", 2, 28.2)
    assert [pump.maker for pump in any_db.list_pumps(maker="acme").pumps] == ["Acme"]
    any_db.restore_catalogue("mine", 1)
    assert chosen(any_db) == ("mine-acme-p-1450", 1, 27.2)
    assert store(any_db, pump_p()) == 3
    assert [
        (item.revision, item.current) for item in any_db.catalogue_history("mine").revisions
    ] == [(3, True), (2, False), (1, False)]


def test_a_removed_catalogue_keeps_its_history(any_db):
    store(any_db, pump_p())
    any_db.remove_catalogue("mine")
    assert any_db.list_catalogues().removed == ["mine"]
    for ask in (
        lambda: any_db.show_pump("P"),
        lambda: any_db.remove_catalogue("mine"),
        lambda: any_db.restore_catalogue("mine", 2),
    ):
        with pytest.raises(NotFoundError):
            ask()
    any_db.restore_catalogue("mine", 1)
    assert chosen(any_db)[1:] == (1, 27.2)


def test_what_is_stored_comes_back_as_it_was_given(any_db):
    for bundle in bundled_files.installed_bundles():
        given, stored = bundle.read()[0], any_db._store.content(bundle.name)
        assert plain(stored.pumps) == plain(given.pumps)
        for part in ("air_valves", "materials", "tables"):
            assert list(getattr(stored, part)) == list(getattr(given, part))


def test_ids_are_readable_and_differ_where_names_barely_do(any_db):
    names = ["0450", "A+", "A-", "'; DROP TABLE pump_model; --", "Насос", "%"]
    store(any_db, *(pump_p(model=name) for name in names))
    pumps = any_db.list_pumps(catalogue="mine").pumps
    assert [pump.model for pump in pumps] == names
    assert pumps[0].id == "mine-0450-1450"
    assert [any_db.show_pump(pump.id).model for pump in pumps] == names
    assert [any_db.show_pump(name).model for name in names] == names


@pytest.mark.parametrize("name", ["flygt-n", "Flygt N", "", "--", "x" * 81])
def test_names_that_a_catalogue_cannot_have(db, name):
    with pytest.raises(InputError):
        store(db, pump_p(), name=name)


@pytest.mark.parametrize(
    ("fields", "replaces"),
    [
        ({"maker": "LOWARA", "model": "lsn125-100-250", "speed_rpm": 2965}, True),
        ({"maker": "Lowara", "series": "LSN", "model": "125-100-250", "speed_rpm": 2900}, True),
        ({"model": LSN, "speed_rpm": 2900}, True),
        ({"maker": "Lowara", "model": LSN, "speed_rpm": 3500}, False),
        ({"maker": "Lowara", "model": LSN, "speed_rpm": None}, False),
        ({"maker": "KSB", "model": "125-100-250", "speed_rpm": 2900}, False),
        ({"maker": "Lowara", "model": LSN, "speed_rpm": 2900, "quality": "estimated"}, False),
    ],
)
def test_a_real_curve_takes_an_estimates_place(any_db, fields, replaces):
    def estimate_is_used():
        found = any_db.select_pumps(flow="60 l/s", head="73.7 m").candidates
        listed = any_db.list_pumps(catalogue="lowara-lsn").total == 68
        assert listed == ("lowara-lsn-125-100-250-2900" in [item.id for item in found])
        return listed

    told = codes(any_db._store.namesakes("mine", Content(pumps=[pump_p(**fields)])))
    assert ("estimate-replaced" in told) is replaces
    store(any_db, pump_p(**fields))
    assert estimate_is_used() is not replaces
    any_db.remove_catalogue("mine")
    assert estimate_is_used()


def test_a_real_valve_takes_an_estimates_place(db):
    estimate = db._store.air_valves("csa-fox")[0]
    real = dataclasses.replace(estimate.record, quality="published")
    db._store.save("mine", Content(air_valves=[real]), origin="a test")
    assert estimate.id not in [item.id for item in db._store.air_valves()]
    assert len(db._store.air_valves()) == len(db._store.air_valves(replaced=True)) - 1


def test_bundled_catalogues_follow_the_installed_version_and_leave_users_alone(
    any_db, any_location, tmp_path, monkeypatch
):
    store(any_db, pump_p())
    store(any_db, pump_p(model="Q"), name="later-bundle")
    any_db.remove_catalogue("lowara-lsn")
    folder = shutil.copytree(data_folder("catalogues"), tmp_path / "catalogues")
    shutil.copytree(folder / "flygt-n", folder / "later-bundle")
    for table in folder.glob("*/pumps.csv"):
        table.write_bytes(table.read_bytes().replace(b"N 3153 MT 434", b"N 3153 MT 999") + b"\n")

    def in_use():
        with open_catalogue(any_location) as db:
            pumps = {
                item.name: (item.revision, item.pumps)
                for item in db.list_catalogues().catalogues
                if item.name in ("flygt-n", "lowara-lsn", *own)
            }
            return pumps, db.list_pumps(search="MT999").total

    shipped = any_db.catalogue_history("flygt-n").revisions[0].revision
    own = {"mine": (1, 1), "later-bundle": (1, 1)}
    with monkeypatch.context() as patch:
        patch.setattr(bundled_files, "data_folder", lambda _: folder)
        assert in_use() == ({"flygt-n": (shipped + 1, 32), **own}, 1)
    assert in_use() == ({"flygt-n": (shipped, 32), **own}, 0)


def test_the_lsn_table_is_what_its_script_generates():
    assert (lowara_lsn.FOLDER / "pumps.csv").read_text("utf-8") == lowara_lsn.table()


def test_the_bundled_catalogues_pass_their_own_checks(bundled):
    assert list(bundled.check_catalogue().warnings) == []


def test_a_backup_is_a_whole_database_and_overwrites_nothing_unasked(any_db, tmp_path):
    store(any_db, pump_p())
    target = tmp_path / "backup.db"
    assert any_db.backup_database(target).pumps == any_db.database_info().pumps
    with open_catalogue(target) as copy:
        assert chosen(copy) == chosen(any_db)
    with pytest.raises(InputError, match="exists already"):
        any_db.backup_database(target)


def test_a_backup_that_cannot_be_made_says_why(db, db_path, tmp_path):
    with pytest.raises(InputError, match="the database itself"):
        db.backup_database(db_path, overwrite=True)
    with pytest.raises(StorageError, match="folder exists"):
        db.backup_database(tmp_path / "nowhere" / "backup.db")


def test_a_copy_holds_every_revision_and_never_overwrites_a_users_catalogue(db, new_location):
    store(db, pump_p())
    store(db, pump_p(heads=REVISED))
    db.copy_database(new_location)
    with open_catalogue(new_location) as copy:
        assert copy.select_pumps(**S).to_dict() == db.select_pumps(**S).to_dict()
        copy.restore_catalogue("mine", 1)
        assert chosen(copy)[1:] == (1, 27.2)
        assert store(copy, pump_p()) == 3
    with pytest.raises(InputError, match="catalogues of its own"):
        db.copy_database(new_location)


def test_a_mistyped_database_never_overwrites_a_backup(tmp_path):
    (tmp_path / "good.db").write_bytes(b"years of work")
    with (
        open_catalogue(tmp_path / "typo.db") as db,
        pytest.raises(InputError, match="did not exist"),
    ):
        db.backup_database(tmp_path / "good.db", overwrite=True)
    assert (tmp_path / "good.db").read_bytes() == b"years of work"


def test_the_real_curves_of_six_makers_are_bundled_with_their_kind(bundled):
    makers = (
        "ksb-60hz",
        "schneider-60hz",
        "pumpiran-50hz",
        "wilo-heating",
        "apv-w-plus",
        "kop-kdin",
    )
    listed = {item.name: item for item in bundled.list_catalogues().catalogues}
    assert [listed[name].pump_curves for name in makers] == [99, 56, 49, 15, 9, 5]
    assert all("github.com" in listed[name].licence for name in makers)
    pumps = bundled.list_pumps(frequency="any").pumps
    assert all(pump.construction for pump in pumps)
    kinds = {(pump.service, pump.construction) for pump in pumps if pump.maker == "Flygt"}
    assert kinds == {("sewage", "submersible")}

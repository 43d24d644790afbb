"""What a pump is for: stored, exported, checked, filtered and shown."""

import pytest

from dutypoint import InputError, InputFile
from dutypoint.catalogue.blocks import Bounds
from dutypoint.catalogue.pump_search import PumpFilter
from tests.support.pumps import codes

TABLE = """\
model,service,construction,min flow [l/s],max pressure [psi],free passage [in],old edition,\
quality,flow [m3/h],head [m],power [kW],input power [kW]
Sub,sewage,Submersible,5,100,3,1998,published,0,20,3,3.6
Sub,,,,,,,,72,15,4.5,5.2
Sub,,,,,,,,144,6,5,5.8
Pipe,clean,in-line,,,,,estimated,0,20,,
Pipe,,,,,,,,144,6,,
Bare,,,,,,,,0,20,,
Bare,,,,,,,,144,6,,
"""


def imported(db, text=TABLE, **options):
    return db.import_catalogue(InputFile("mine.csv", text.encode()), **options)


@pytest.mark.parametrize("file_format", [None, "csv", "xlsx"])
def test_every_fact_is_stored_and_survives_an_export(any_db, file_format):
    assert imported(any_db).warnings == []
    if file_format:
        data = any_db.export_catalogue("mine", file_format=file_format, flow_unit="gpm").data
        any_db.import_catalogue(InputFile(f"mine.{file_format}", data))
    pump = any_db.show_pump("Sub")
    assert (pump.service, pump.construction, pump.old_edition) == ("sewage", "submersible", 1998)
    (curve,) = pump.curves
    limits = (curve.least_flow_m3_s, pump.max_pressure_pa, pump.free_passage_m)
    assert limits == pytest.approx((0.005, 689_475.7, 0.0762))
    assert [point.electrical_power_w for point in curve.points] == pytest.approx([3600, 5200, 5800])
    assert [point.shaft_power_w for point in curve.points] == pytest.approx([3000, 4500, 5000])
    bare = any_db.show_pump("Bare")
    assert (bare.construction, bare.max_pressure_pa, bare.old_edition) == (None, None, None)


def test_options_fill_in_what_the_file_leaves_out(db):
    given = {"construction": "borehole", "min_flow": "1 l/s", "max_pressure": "10 bar"}
    told = imported(db, **given, free_passage="2 mm", old_edition=1970)
    sub, _, bare = told.curves
    assert (sub.construction, bare.construction, bare.old_edition) == (
        "submersible",
        "borehole",
        1970,
    )
    assert (bare.min_flow_m3_s, bare.max_pressure_pa, bare.free_passage_m) == (0.001, 1e6, 0.002)
    assert sum("'min_flow' only fills in blanks" in item.message for item in told.warnings) == 1


@pytest.mark.parametrize(
    ("wanted", "models"),
    [
        ({"service": "sewage"}, ["Sub"]),
        ({"service": "clean"}, ["Pipe", "Bare"]),
        ({"constructions": ("inline", "submersible")}, ["Sub", "Pipe"]),
        ({"real_only": True}, ["Sub", "Bare"]),
        ({"free_passage_m": 0.0762}, ["Sub"]),
        ({"free_passage_m": 0.08}, []),
    ],
)
def test_the_search_filters_by_kind(db, wanted, models):
    imported(db)
    search, wanted = db._store.pumps(), PumpFilter(catalogue="mine", **wanted)
    assert [item.record.model for item in search.page(wanted, "", 0, None)[1]] == models
    bank, rows = search.narrowed(wanted, Bounds())
    found = search.describe(map(int, bank.facts.curve_id[rows]))
    assert [item.record.model for item in found.values()] == models


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        (",4.5,5.2", ",4.5,4.4", "input-power-low"),
        ("Submersible,5,", "Submersible,50,", "odd-limit"),
        (",5,100,", ",5,10,", "odd-limit"),
    ],
)
def test_odd_figures_are_warned_of(db, old, new, code):
    assert codes(imported(db, TABLE.replace(old, new)).warnings) == [code]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (",4.5,5.2", ",4.5,2.9", "under the 2.94 kW of the flow"),
        ("in-line", "vertical", "Use one of: end-suction"),
        ("1998", "98", "is not a year"),
    ],
)
def test_impossible_figures_are_refused(db, old, new, words):
    with pytest.raises(InputError, match=words):
        imported(db, TABLE.replace(old, new))


def test_a_column_of_materials_and_an_input_with_no_unit_are_left_out(db):
    text = "construction,flow [l/s],head [m],P1\ncast iron,0,20,3\ncast iron,20,10,4"
    assert sorted(codes(imported(db, text).warnings)) == ["column-ignored", "electrical-power"]


def test_the_catalogues_page_filters_by_kind_and_names_it(db, client):
    imported(db)
    page = client.get("/catalogue/pumps", params={"catalogue": "mine", "service": "sewage"}).text
    assert ("submersible, sewage" in page, "published, 1998" in page) == (True, True)
    assert "Bare" not in page


def test_an_old_edition_shows_wherever_the_pump_is_chosen(db, run):
    imported(db)
    duty = ("--flow", "72m3/h", "--head", "14m")
    for words in (
        ["select", *duty, "--catalogue", "mine"],
        ["operate", "Sub", *duty],
        ["show", "Sub"],
    ):
        assert "old edition, of 1998" in " ".join(run("pump", *words).stdout.split())
    assert "published, 1998" in run("pump", "list", "--catalogue", "mine").stdout

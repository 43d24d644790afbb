"""A headline names the true cause, and an answer says what it was worked out for."""

import pytest

from dutypoint import InputFile
from tests.support.pumps import P_FLOWS, P_HEADS, S, codes, curve, pump_p, store


@pytest.mark.parametrize(
    ("fields", "arguments", "cause"),
    [
        ({"npshr": [5] * 7}, {"npsha": "3 m"}, "needs 5.60 m of NPSH"),
        ({"max_pressure_pa": 3e5}, {}, "takes 392 kPa, over the 300 kPa"),
    ],
)
def test_a_pump_that_only_breaks_a_limit_is_named_with_it(db, fields, arguments, cause):
    store(db, pump_p(**fields))
    headline = db.select_pumps(catalogue="mine", **S, **arguments).headline
    assert "P gives the flow and the head" in headline
    assert cause in headline
    assert "would suit" not in headline


@pytest.mark.parametrize(("npsha", "rpm"), [("9 m", 2900), ("3 m", 1450)])
def test_the_speed_that_is_advised_is_one_that_the_npsh_allows(db, npsha, rpm):
    # 2900 rpm at 200 m³/h and a suction specific speed of 200 needs 5.1 m.
    store(db, pump_p())
    result = db.select_pumps(catalogue="mine", flow="200 m3/h", head="50 m", npsha=npsha)
    assert f"at {rpm} rpm" in result.headline


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"frequency": 60}, "no pump for 60 Hz of the kind"),
        ({"construction": ["borehole"]}, "no pump for 50 Hz of the kind"),
        ({"free_passage": "80 mm"}, "state no free passage"),
    ],
)
def test_a_filter_that_leaves_no_pump_is_the_cause(db, arguments, cause):
    store(db, pump_p(frequency_hz=50.0))
    headline = db.select_pumps(catalogue="mine", **S, **arguments).headline
    assert cause in headline
    assert "in_parallel" not in headline


def test_a_clean_water_pump_on_sewage_is_said_in_the_headline(db):
    store(db, pump_p())
    result = db.operate_pumps("P", flow="80 m3/h", head="27.2 m", liquid="sewage")
    assert "Beware: It is not stored as a sewage pump." in result.headline


def test_a_small_load_names_its_flow_once(db):
    store(db, pump_p())
    result = db.operate_pumps("P", **S, loads=["10%:100h"])
    low = result.warnings[codes(result.warnings).index("low-flow")]
    assert low.message.startswith("At 8.00 m³/h it runs under its least flow of 24.0 m³/h")


def test_of_two_like_pumps_the_one_that_draws_less_ranks_first(db):
    table = "model,speed [rpm],flow [m3/h],head [m],input power [kW]\n" + "".join(
        f"{model},1450,{flow},{head},{power * more}\n"
        for model, more in (("A", 1.3), ("B", 1), ("C", 1.15))
        for flow, head, power in ((0, 20, 4), (60, 17.5, 6), (120, 14, 7.5), (180, 8, 9))
    )
    db.import_catalogue(InputFile("mine.csv", table.encode()))
    result = db.select_pumps(catalogue="mine", flow="120 m3/h", head="14 m")
    assert [item.model for item in result.candidates] == ["B", "C", "A"]


def test_a_schedule_gives_the_true_flow_and_what_was_not_checked(db, run, tmp_path):
    store(db, pump_p())
    (tmp_path / "d.csv").write_text("flow [m3/h],head [m],static head [m]\n60,21.6,14.4\n")
    duties = ("--duties", str(tmp_path / "d.csv"), "--control", "none", "--catalogue", "mine")
    output = run("pump", "select", *duties).output
    assert "Not checked: NPSH for 1." in output
    assert "80.0 m³/h" in output


def test_the_title_of_an_operating_point_gives_the_supply(db, run):
    store(db, pump_p(frequency_hz=60.0, speed_rpm=1750.0))
    output = run("pump", "operate", "P", "--flow", "80m3/h", "--head", "27.2m").output
    assert output.splitlines()[0].endswith("60 Hz")


@pytest.mark.parametrize("control", ["throttle", "speed", "none"])
def test_a_load_that_the_pump_cannot_give_stands_in_the_headline(db, control):
    store(db, pump_p())
    asked = {**S, "control": control, "loads": ["100%:2000h", "120%:100h"]}
    for result in (db.select_pumps(catalogue="mine", **asked), db.operate_pumps("P", **asked)):
        assert "Beware: Its curve does not give the load of 96.0 m³/h." in result.headline


def test_a_load_under_the_curves_first_point_is_unchecked_and_not_a_shortfall(db):
    store(db, curve(P_FLOWS[2:], P_HEADS[2:]))
    result = db.operate_pumps("P", **S, loads=["100%:2000h", "10%:100h"])
    assert "a small load" in result.headline.partition("Not checked:")[2]
    assert "duty-not-met" not in codes(result.warnings)

"""Selecting by what a pump is for: sewage, kinds, the maker's limits, staging and drives."""

import copy
import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from dutypoint import InputError
from tests.support.pumps import P_FLOWS, P_HEADS, S, codes, curve, per_hour, pump_p, store

MILL_LANE = {
    "service": "sewage",
    "flow": "35 l/s",
    "static_head": "11 m",
    "pipe": [{"length": "1400 m", "size": "PE 200 SDR17"}],
}
GPM, FOOT, HP = 0.2271247, 0.3048, 745.7
WREN = curve(
    np.arange(0, 151, 25) * GPM,
    np.array([150, 148, 142, 132, 118, 98, 72]) * FOOT,
    powers=np.array([1.9, 2.5, 3.1, 3.7, 4.3, 4.8, 5.2]) * HP,
    speed_rpm=3500,
)


def mine(db, **arguments):
    return db.select_pumps(**{**S, "catalogue": "mine", **arguments})


def on_s(flow):
    """A duty on the system S, which P meets at 80 m³/h."""
    return {"flow": f"{flow} m3/h", "head": f"{14.4 + 0.002 * flow**2} m"}


def models(result):
    return [item.model for item in result.candidates]


def test_sewage_lists_sewage_pumps_alone_at_their_true_flows(bundled):
    result = bundled.select_pumps(system=MILL_LANE)
    assert result.control == "none"
    assert len(result.candidates) > 1
    for item in result.candidates:
        point = item.operating_point
        assert (item.service, item.throttled_head_m, item.at_duty) == ("sewage", 0, point)
        assert 0.035 * 0.99 <= point.flow_m3_s <= 0.035 * 1.5
        needed = bundled.system_curve(MILL_LANE, at=f"{point.flow_m3_s} m3/s").points[0]
        assert point.head_m == approx(needed.head_m)


@pytest.mark.parametrize("said", [{"liquid": "sewage"}, {"service": "sewage"}])
def test_the_liquid_implies_the_service_and_a_control_that_is_asked_for_holds(bundled, said):
    duty = {"flow": "35 l/s", "head": "25 m", "static_head": "11 m", **said}
    result = bundled.select_pumps(**duty)
    assert {(item.service, item.control) for item in result.candidates} == {("sewage", "none")}
    assert bundled.select_pumps(**duty, control="speed").candidates[0].control == "speed"


@pytest.mark.parametrize(
    ("flow", "code"), [(81, "head-short"), (80, None), (53.5, None), (53, "flow-excess")]
)
def test_with_no_valve_a_pump_passes_at_100_to_150_per_cent(db, flow, code):
    store(db, pump_p())
    result = mine(db, **on_s(flow), control="none")
    assert [per_hour(item.at_duty) for item in result.candidates] == approx([80] * (not code))
    assert [codes(item.reasons) for item in result.rejected] == [[code]] * bool(code)


def test_with_no_valve_the_checks_and_the_rank_are_those_of_the_true_flow(db):
    # At 60 m³/h the small pump takes less power, but more for each cubic metre.
    small = pump_p(
        model="small",
        flows=[0.75 * flow for flow in P_FLOWS],
        heads=[head * 21.6 / 27.2 for head in P_HEADS],
        efficiencies=[0, 0.2, 0.4, 0.5, 0.55, 0.5, 0.4],
    )
    store(db, pump_p(npshr=(1, 1, 1.5, 2, 4, 5, 9)), small)
    assert models(mine(db, **on_s(60), control="none")) == ["P", "small"]
    assert models(mine(db, **on_s(60), control="none", npsha="3 m")) == ["small"]
    assert "P" in models(mine(db, **on_s(60), control="throttle", npsha="3 m"))


def test_with_no_valve_a_pump_runs_for_as_long_as_the_volume_takes(db):
    store(db, pump_p())
    best = mine(db, **on_s(60), control="none", hours="4000 h", motor_efficiency="100%").candidates[
        0
    ]
    assert best.energy.on_off.kwh_per_year == approx(7.903 * 4000 * 60 / 80, rel=1e-3)


def test_an_estimate_counts_115_times(db):
    def flat(model, efficiency, quality):
        return curve(
            model=model, efficiencies=[efficiency] * 7, best_flow_m3_s=80 / 3600, quality=quality
        )

    store(
        db, flat("guess", 0.8, "estimated"), flat("good", 0.7, "user"), flat("fair", 0.69, "user")
    )
    assert models(mine(db)) == ["good", "guess", "fair"]
    assert models(mine(db, data="real")) == ["good", "fair"]


def test_construction_and_free_passage_narrow_the_search(db):
    store(
        db,
        pump_p(model="A", construction="inline"),
        pump_p(model="B", construction="submersible", free_passage_m=0.08),
        pump_p(model="C", construction="borehole", free_passage_m=0.05),
    )
    assert models(mine(db, construction=["inline", "borehole"])) == ["A", "C"]
    assert models(mine(db, free_passage="80 mm")) == ["B"]


def test_a_tolerance_lets_a_pump_in_and_gives_its_true_flow(db):
    store(db, pump_p())
    (missed,) = mine(db, head="27.6 m").rejected
    assert missed.short_by == approx(0.4 / 27.6, rel=1e-3)
    assert "tolerance='2%' lets it in" in missed.reasons[0].message
    result = mine(db, head="27.6 m", tolerance="2%")
    true_flow = math.sqrt(25.6 / (0.002 + 13.2 / 6400))
    assert per_hour(result.candidates[0].operating_point) == approx(true_flow, rel=1e-3)
    assert "The flow is 79.4 m³/h" in result.headline


def test_no_tolerance_lets_in_a_pump_that_cannot_lift_the_liquid(db):
    store(db, pump_p())
    assert not mine(db, flow="30 m3/h", head="41 m", static_head="41 m", tolerance="10%").answered


def test_the_motor_can_be_sized_for_the_whole_curve(db):
    store(db, curve(powers=[1e3 * kw for kw in (4, 5, 6, 7, 8, 12, 18)]))
    sizes = [mine(db, motor_rule=rule).candidates[0].motor.size_w for rule in ("duty", "curve")]
    assert sizes == [11e3, 30e3]
    assert db.operate_pumps("P", **S, motor_rule="curve").items[0].motor.size_w == 30e3


def test_the_makers_least_flow_takes_the_place_of_the_rule(db):
    store(
        db,
        pump_p(model="strict", min_flow_m3_s=40 / 3600),
        pump_p(model="lax", min_flow_m3_s=8 / 3600),
    )
    for flow in (10, 30):
        result = mine(db, flow=f"{flow} m3/h", head="38 m")
        assert models(result) == ["lax"]
    assert "the maker's figure" in db.operate_pumps("strict", flow="30 m3/h", head="38 m").headline


def test_the_casing_must_bear_the_inlet_pressure_and_the_shut_off_head(db):
    store(db, pump_p(max_pressure_pa=6e5), pump_p(model="unrated"))
    pipe = {"length": "1 m", "diameter": "300 mm", "roughness": "0 mm"}

    def fed_at(bar):
        suction = {"level": "0 m", "pressure": f"{bar} bar"}
        system = {"flow": "80 m3/h", "static_head": "27 m", "pipe": [pipe], "suction": suction}
        return db.select_pumps(system=system, catalogue="mine")

    assert models(fed_at(2)) == ["P", "unrated"]
    assert codes(fed_at(2.2).rejected[0].reasons) == ["over-pressure"]
    assert "shut-off pressure" in fed_at(12).headline
    in_series = db.operate_pumps("P", flow="80 m3/h", head="54.4 m", in_series=2)
    assert "783 kPa" in in_series.headline


def test_a_makers_electrical_input_gives_a_true_energy_figure(db):
    flows, heads, watts = (0, 1, 2, 3, 4), (4, 3.9, 3.5, 2.8, 1.7), (28, 36, 46, 55, 62)
    points = np.full((5, 6), np.nan)
    points[:, [0, 1, 5]] = np.transpose([np.array(flows) / 3600, heads, watts])
    store(db, replace(curve(speed_rpm=2540, construction="circulator"), points=points))
    best = mine(db, flow="3 m3/h", head="2.8 m", static_head=None, hours="5000 h").candidates[0]
    assert (best.at_duty.electrical_power_w, best.at_duty.electrical_quality) == (
        approx(55),
        "user",
    )
    assert best.at_duty.shaft_power_w <= 55
    assert (best.energy.throttled.kwh_per_year, best.energy.throttled.data_quality) == (
        approx(275),
        "user",
    )
    assert (best.motor.own, best.motor.size_w, best.at_duty.bep_quality) == (True, None, "user")


def test_when_nothing_suits_the_headline_says_what_would(bundled):
    result = bundled.select_pumps(flow="5 m3/h", head="60 m", maker="Lowara")
    assert result.candidates
    assert "nothing-suits" in codes(result.warnings)
    # 2900 rpm gives a specific speed of 5.0, and (20 / 5.0)^(4/3) is 6.3.
    assert "multistage pump would suit, with about 6 stages" in result.headline
    assert (
        "pumps in parallel"
        in bundled.select_pumps(flow="3600 m3/h", head="20 m", maker="Lowara").headline
    )
    assert bundled.select_pumps(flow="60 l/s", head="73.7 m").headline.startswith("First choice")


def test_the_other_frequency_is_hinted_at_only_when_it_is_better(db):
    poor = pump_p(model="A", frequency_hz=50, efficiencies=(0, 0.3, 0.5, 0.6, 0.65, 0.6, 0.5))
    store(db, poor, pump_p(model="B", frequency_hz=60))
    at_50, at_60 = mine(db), mine(db, frequency=60)
    assert (at_50.frequency_hz, "other-frequency" in codes(at_50.warnings)) == (50, True)
    assert (at_60.frequency_hz, "other-frequency" in codes(at_60.warnings)) == (60, False)


def test_pumps_in_parallel_are_staged_over_the_loads(db):
    store(db, WREN)
    duty = {
        "flow": "300 gpm", "head": "50 psi", "static_head": "45 psi", "in_parallel": 3,
        "control": "speed", "loads": ["100%:200h", "30%:4000h", "10%:4560h"],
        "motor_efficiency": "88%", "drive_efficiency": "95%",
    }  # fmt: skip
    selected = db.select_pumps(**duty, catalogue="mine", rank="energy").candidates[0]
    for energy in (db.operate_pumps("P", **duty).energy, selected.energy):
        assert energy.variable_speed.kwh_per_year == approx(21_300, rel=0.01)
        assert [load.running for load in energy.variable_speed.loads] == [3, 1, 1]


def test_staging_starts_another_pump_to_keep_a_limit(db):
    store(db, pump_p(npshr=(1, 1, 1.5, 2, 3, 5, 9)))
    duty = {"flow": "120 m3/h", "head": "20 m", "static_head": "15 m", "in_parallel": 2}
    running = [
        db.operate_pumps("P", **duty, loads="90 m3/h:100h", npsha=npsha)
        .energy.throttled.loads[0]
        .running
        for npsha in ("9 m", "3 m")
    ]
    assert running == [1, 2]


@pytest.mark.parametrize(
    ("pumps", "arguments"), [(["P", "P@100%"], {}), ("P", {"in_parallel": 2, "drives": 1})]
)
def test_the_speed_of_one_pump_on_a_drive_beside_a_fixed_one(db, pumps, arguments):
    # The fixed pump gives 80 m³/h, and 40 s² − 0.002 × 50² = 27.2 for the other.
    store(db, pump_p())
    result = db.operate_pumps(pumps, **{**S, "flow": "130 m3/h"}, control="speed", **arguments)
    assert [pump.speed_ratio for pump in result.pumps] == approx(
        [math.sqrt(32.2 / 40), 1], rel=1e-3
    )
    assert [per_hour(pump) for pump in result.pumps] == approx([50, 80], rel=1e-4)


def test_a_drive_that_cannot_help_says_why(db):
    store(db, pump_p())
    set_of_two = {"control": "speed", "in_parallel": 2, "drives": 1}
    assert "dead-headed" in db.operate_pumps("P", **{**S, "flow": "60 m3/h"}, **set_of_two).headline
    assert "short of" in db.operate_pumps("P", **{**S, "flow": "200 m3/h"}, **set_of_two).headline
    with pytest.raises(InputError, match="control='speed'"):
        db.operate_pumps("P", **S, in_parallel=2, drives=1)


def test_a_family_of_impellers_survives_a_copy(db):
    small = pump_p(heads=[0.8 * head for head in P_HEADS], impeller_m=0.27, min_impeller_m=0.25)
    store(db, pump_p(impeller_m=0.3), small)
    best = mine(db, head="25 m").candidates[0]
    for item in (best, copy.deepcopy(best), pickle.loads(pickle.dumps(best))):
        assert [trace.impeller_m for trace in item.family()] == approx([0.3, 0.27, 0.25])
        assert [trace.stored for trace in (*item.family(), item.trace)] == [
            True,
            True,
            False,
            False,
        ]


@pytest.mark.parametrize("control", ["auto", "speed", "none"])
def test_duties_solved_together_get_the_answers_that_each_gets_alone(bundled, tmp_path, control):
    random = np.random.default_rng(3)
    duties = np.round(10 ** random.uniform((0, 0.3, 0), (3.5, 2.4, 1), (25, 3)), 2).tolist()
    lines = [f"{flow},{head},{head / 2},{npsha}" for flow, head, npsha in duties]
    (tmp_path / "duties.csv").write_text(
        "\n".join(["flow [m3/h],head [m],static head [m],npsha [m]", *lines])
    )
    options = {"control": control, "hours": "4000 h", "rank": "energy"}
    together = bundled.select_for_duties(tmp_path / "duties.csv", **options).to_dict()["results"]
    for (flow, head, npsha), row in zip(duties, together, strict=True):
        alone = bundled.select_pumps(
            flow=f"{flow} m3/h",
            head=f"{head} m",
            static_head=f"{head / 2} m",
            npsha=f"{npsha} m",
            **options,
        ).to_dict()
        assert (row["matches"], row["warnings"]) == (alone["matches"], alone["warnings"])
        for key, said in (("candidates", "warnings"), ("rejected", "reasons")):
            assert [(item["id"], item[said]) for item in row[key]] == [
                (item["id"], item[said]) for item in alone[key]
            ]


def test_a_long_schedule_that_is_saved_shows_its_start_and_every_bad_row(run, tmp_path):
    (tmp_path / "duties.csv").write_text("flow [l/s],head [m]\n" + "60,30\n" * 59 + "60,much\n")
    shown = run(
        "pump", "select", "--duties", tmp_path / "duties.csv", "--output", tmp_path / "o.csv"
    )
    assert ("59 of 60 duties" in shown.stdout, "line 52" in shown.stdout) == (True, False)
    assert "line 61: 'much'" in shown.stdout
    assert len((tmp_path / "o.csv").read_text(encoding="utf-8").splitlines()) == 61

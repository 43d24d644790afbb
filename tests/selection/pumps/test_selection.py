"""Selection on the bundled catalogues, and each of its rules on pumps worked out on paper."""

import math
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from dutypoint import InputError
from tests.support.pumps import P_FLOWS, P_HEADS, S, codes, curve, per_hour, pump_p, store

INTAKE = Path(__file__).parents[3] / "examples" / "italkali-intake.toml"
BRINE = {"flow": "60 l/s", "head": "6 m", "static_head": "6 m", "maker": "Flygt"}


def models(items):
    return [item.model for item in items]


def mine(db, **arguments):
    return db.select_pumps(**{**S, "catalogue": "mine", **arguments})


@pytest.mark.parametrize("control", ["auto", "throttle", "trim", "speed"])
def test_the_intake_duty_finds_the_pump_that_the_report_chose(any_db, control):
    best = any_db.select_pumps(
        flow="60 l/s", head="73.7 m", series="lsn", control=control
    ).candidates[0]
    assert (best.model, best.speed_rpm, best.data_quality) == ("LSN 125-100-250", 2900, "estimated")
    assert "estimated-curve" in codes(best.warnings)


def test_the_intake_pump_is_throttled_by_13_m_or_runs_further_out(bundled):
    best = bundled.select_pumps(system=INTAKE, series="LSN", control="throttle").candidates[0]
    assert best.at_duty.head_m == approx(86.7, abs=0.01)
    assert best.throttled_head_m == approx(86.7 - 73.74, abs=0.03)
    assert (best.operating_point.flow_m3_s, best.operating_point.head_m) == approx(
        (0.081, 75.0), rel=0.01
    )


def test_the_brine_pump(any_db):
    found = any_db.select_pumps(**BRINE).candidates
    assert found[0].model == "N 3153 MT 434"
    assert found[0].at_duty.head_m == approx(9.3)
    small = found[models(found).index("N 3127 MT 437")]
    assert small.at_duty.bep_ratio == approx(1.5)
    assert "outside-preferred-region" in codes(small.warnings)
    assert "motor-overload" not in codes(found[0].warnings)


def test_brine_overloads_the_first_pumps_motor(bundled):
    best = bundled.select_pumps(**BRINE, density="1200 kg/m3").candidates[0]
    assert best.model == "N 3153 MT 434"
    assert "motor-overload" in codes(best.warnings)
    assert best.motor.own
    assert best.motor.load > 1


def test_a_curve_that_stops_before_its_peak_has_no_power(bundled):
    found = bundled.select_pumps(flow="60 l/s", head="28 m", limit=100).candidates
    assert found[-1].model == "N 3202 HT 456"
    assert found[-1].at_duty.shaft_power_w is None
    assert "power-unknown" in codes(found[-1].warnings)


def test_four_flygt_curves_have_no_best_flow(bundled):
    pumps = bundled.list_pumps(maker="Flygt", frequency="any").pumps
    without = [
        pump.model for pump in pumps if bundled.show_pump(pump.id).curves[0].best_flow_m3_s is None
    ]
    assert len(pumps) == 32
    assert without == ["N 3102 MT 460", "N 3171 SH 272", "N 3202 HT 456", "N 3301 462"]


@given(
    flow=st.floats(-0.5, 2.8).map(lambda power: 10**power),
    head=st.floats(0.2, 2.2).map(lambda power: 10**power),
    lift=st.floats(0, 0.99),
    control=st.sampled_from(["auto", "throttle", "trim", "speed"]),
    count=st.integers(1, 3),
)
def test_every_answer_is_sane(bundled, flow, head, lift, control, count):
    result = bundled.select_pumps(
        flow=f"{flow} l/s", head=f"{head} m", static_head=f"{head * lift:.6f} m",
        control=control, in_parallel=count, frequency="any", hours="4000 h",
    )  # fmt: skip
    assert result.candidates or result.rejected
    assert all(item.reasons for item in result.rejected)
    for item in result.candidates:
        assert head * (0.995 - 1e-8) <= item.at_duty.head_m <= 2 * head * (1 + 1e-8)
        assert item.at_duty.flow_m3_s == approx(flow / 1000)
        for point in filter(None, (item.at_duty, item.operating_point, item.one_pump_point)):
            assert point.efficiency is None or 0 < point.efficiency < 1
            assert (
                point.shaft_power_w is None
                or point.hydraulic_power_w < point.shaft_power_w < math.inf
            )


def test_the_units_of_a_duty_do_not_change_the_answer(bundled):
    duties = [("60 l/s", "30.48 m"), ("216 m³/h", "3048 cm"), ("951.0193885 gpm", "100 ft")]
    first, *others = (
        bundled.select_pumps(flow=flow, head=head).candidates for flow, head in duties
    )
    assert len(first) > 3
    for other in others:
        assert [item.id for item in other] == [item.id for item in first]
        assert [item.at_duty.head_m for item in other] == approx(
            [item.at_duty.head_m for item in first]
        )


def test_a_head_given_as_a_pressure_uses_the_liquids_density(bundled):
    duty = bundled.select_pumps(flow="60 l/s", head="2 bar", density="1200 kg/m3").duty
    assert duty.head_m == approx(2e5 / 1200 / 9.80665)


def test_the_frequency_is_50_hz_unless_given_and_an_unstated_one_always_takes_part(db):
    store(
        db,
        pump_p(model="A", frequency_hz=50),
        pump_p(model="B", frequency_hz=60),
        pump_p(model="C"),
    )
    assert models(mine(db).candidates) == ["A", "C"]
    assert models(mine(db, frequency=60).candidates) == ["B", "C"]
    assert models(mine(db, frequency="any").candidates) == ["A", "B", "C"]


@pytest.mark.parametrize(
    ("duty", "code", "near"),
    [
        ({"flow": "130 m3/h", "head": "10 m"}, "flow-outside-curve", True),
        ({"flow": "200 m3/h", "head": "10 m"}, "flow-outside-curve", False),
        ({"head": "30 m"}, "head-short", True),
        ({"head": "45 m"}, "head-short", False),
        ({"head": "13.5 m"}, "head-excess", True),
        ({"flow": "23 m3/h"}, "low-flow", True),
        ({"npsha": "3.5 m"}, "npsh-short", True),
        ({"control": "trim", "head": "25 m"}, "not-trimmable", True),
        ({"viscosity": "9000 cSt"}, "too-viscous", False),
    ],
)
def test_each_reason_for_rejection(db, duty, code, near):
    store(db, pump_p(npshr=(1, 1, 1.5, 2, 3, 4.5, 7)))
    result = mine(db, static_head=None, **duty)
    assert not result.answered
    assert codes(result.rejected[0].reasons) == [code]
    assert result.rejected[0].near_miss is near


@pytest.mark.parametrize(
    ("npshr", "enough", "short"), [(3, "3.6 m", "3.59 m"), (10, "11 m", "10.9 m")]
)
def test_npsh_needs_the_greater_of_the_two_margins(db, npshr, enough, short):
    store(db, pump_p(npshr=[npshr] * 7))
    assert mine(db, npsha=enough).candidates[0].at_duty.npsh_check == "ok"
    assert not mine(db, npsha=short).answered
    assert mine(db, npsha=short, npsh_ratio=1, npsh_margin="0 m").answered
    assert mine(db).candidates[0].at_duty.npsh_check == "not checked"


def test_the_ranking_weighs_region_and_overload_and_puts_unknown_power_last(db):
    def flat(model, best, **fields):
        """`best` at 80 m³/h, on a curve that peaks where `best_flow_m3_s` says."""
        return curve(
            model=model, efficiencies=[best] * 7, **{"best_flow_m3_s": 80 / 3600, **fields}
        )

    store(
        db,
        curve(model="no power, more head", heads=[1.2 * head for head in P_HEADS], speed_rpm=None),
        curve(model="no power", speed_rpm=None),
        flat("both", 0.9, best_flow_m3_s=60 / 3600, rated_power_w=5000),  # 1.69 / 0.9 = 1.88
        flat("overloaded", 0.8, rated_power_w=5000),  # 1.3 / 0.8 = 1.63
        flat("poor", 0.64),  # 1.56
        flat("off region", 0.9, best_flow_m3_s=60 / 3600),  # 1.44
        flat("fair", 0.7),  # 1.43
    )
    assert models(mine(db).candidates) == [
        "fair", "off region", "poor", "overloaded", "both", "no power", "no power, more head",
    ]  # fmt: skip


def test_the_speed_for_a_duty_comes_from_the_parabola_through_it(db):
    store(db, pump_p())
    best = mine(db, flow="60 m3/h", head="21.6 m", control="speed").candidates[0]
    assert best.speed_ratio == approx(math.sqrt(28.8 / 40), rel=1e-3)
    assert per_hour(best.operating_point) == approx(60)


def test_one_impeller_is_trimmed_with_the_square_of_its_diameter(db):
    store(db, pump_p(impeller_m=0.35, min_impeller_m=0.2))
    best = mine(db, flow=f"{80 * 0.81} m3/h", head=f"{27.2 * 0.81} m").candidates[0]
    assert (best.control, best.impeller_m) == ("trim", approx(0.315))
    assert best.at_duty.efficiency == approx(0.75)
    deepest = mine(db, flow=f"{80 * 0.64} m3/h", head="15 m").candidates[0]
    assert deepest.impeller_m == approx(0.28)
    assert deepest.throttled_head_m == approx(27.2 * 0.64 - 15)


def test_a_trim_stops_where_the_curve_would_end(db):
    store(db, pump_p(impeller_m=0.35, min_impeller_m=0.2))
    best = mine(db, flow="108 m3/h", head="6 m", static_head=None).candidates[0]
    assert best.impeller_m == approx(0.35 * math.sqrt(0.9))
    assert best.at_duty.head_m == approx(11.2 * 0.9)


def test_between_two_impellers_both_curves_are_blended(db):
    large = curve((0, 100), (40, 30), impeller_m=0.35)
    small = curve((0, 80), (28, 20), impeller_m=0.30)
    store(db, small, large)
    size = 0.32
    from_large = (size / 0.35) ** 2 * (40 - 0.1 * 50 / (size / 0.35) ** 1.5)
    from_small = (size / 0.30) ** 2 * (28 - 0.1 * 50 / (size / 0.30) ** 1.5)
    share = (size**2 - 0.30**2) / (0.35**2 - 0.30**2)
    head = share * from_large + (1 - share) * from_small
    (only,) = mine(db, flow="50 m3/h", head=f"{head} m").candidates
    assert only.impeller_m == approx(size)
    assert mine(db, flow="50 m3/h", head="20 m").candidates[0].impeller_m == 0.30


def test_pumps_in_parallel_are_checked_running_alone(db):
    store(db, pump_p())
    best = mine(db, flow="240 m3/h", head="27.2 m", static_head="2 m", in_parallel=3).candidates[0]
    assert (best.count, best.at_duty.shaft_power_w) == (3, approx(3 * 7903, rel=1e-3))
    assert best.one_pump_point is None
    assert "run-out" in codes(best.warnings)


@pytest.mark.parametrize(
    ("scale", "iec_kw", "nema_hp"), [(1, 11, 15), (3.3, 30, 50), (8.5, 75, 100)]
)
def test_a_motor_is_the_next_size_above_the_margin(db, scale, iec_kw, nema_hp):
    # 7.903 kW × 1.25 = 9.9; 26.08 kW × 1.15 = 29.99; 67.2 kW × 1.10 = 73.9
    store(db, pump_p(flows=[flow * scale for flow in P_FLOWS]))
    motor = mine(db, flow=f"{80 * scale} m3/h").candidates[0].motor
    assert (motor.size_w, motor.nema_size_w) == approx((iec_kw * 1e3, nema_hp * 745.7), rel=1e-4)


def test_ranking_by_energy_follows_the_load_profile(db):
    peaked = pump_p(model="peaked", efficiencies=(0, 0.2, 0.4, 0.6, 0.8, 0.7, 0.5))
    store(db, peaked, pump_p(model="broad"))
    profile = {
        "loads": ["100%:500h", "40 m3/h:7000h"],
        "motor_efficiency": "100%",
        "control": "throttle",
    }
    assert models(mine(db, **profile).candidates) == ["peaked", "broad"]
    best, _ = mine(db, **profile, rank="energy").candidates
    kwh = 9.80665 / 3600 * (80 * 27.2 / 0.75 * 500 + 40 * 36.8 / 0.58 * 7000)
    assert (best.model, best.energy.throttled.kwh_per_year) == ("broad", approx(kwh))
    assert best.energy.throttled.kwh_per_m3 == approx(kwh / (80 * 500 + 40 * 7000))
    assert best.energy.variable_speed.loads[1].speed_ratio == approx(math.sqrt(20.8 / 40), rel=1e-3)


def test_a_load_that_the_pump_cannot_give_leaves_the_energy_unknown(db):
    store(db, pump_p())
    best = mine(db, loads=["110%:100h"]).candidates[0]
    assert best.energy.throttled.kwh_per_year is best.energy.variable_speed.kwh_per_year is None
    assert "energy-unknown" in codes(best.warnings)


@pytest.mark.parametrize(
    ("arguments", "place", "words"),
    [
        ({"flow": 60}, "flow", "60 l/s"),
        ({"head": None}, "head", "missing"),
        ({"static_head": "80 m"}, "static_head", "more than the head"),
        ({"maker": "Flight"}, "maker", "Did you mean 'Flygt'"),
        ({"catalogue": "flygt"}, "catalogue", "flygt-n"),
        ({"control": "valve"}, "control", "throttle"),
        ({"limit": 0}, "limit", "1 to 1000"),
        ({"rank": "energy"}, "hours", "8000 h"),
        ({"hours": "9000 h"}, "hours", "more than a year"),
        ({"loads": ["50%"]}, "loads", "75%:3000h"),
        ({"hours": "10 h", "price": math.nan}, "price", "number"),
        ({"system": INTAKE}, "head", "comes from the system"),
    ],
)
def test_bad_arguments_are_named(bundled, arguments, place, words):
    with pytest.raises(InputError, match=words) as caught:
        bundled.select_pumps(**{"flow": "60 l/s", "head": "70 m", **arguments})
    assert caught.value.place == place


def test_a_selection_is_a_frame_too(bundled):
    frame = bundled.select_pumps(**BRINE).to_frame()
    assert frame.loc[0, "at_duty.head_m"] == approx(9.3)

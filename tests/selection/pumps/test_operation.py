"""Operating points with answers from a closed form or a publication."""

import math

import pytest
from pytest import approx

from dutypoint import InputError, NotFoundError
from tests.support.pumps import (
    P_EFFICIENCIES,
    P_FLOWS,
    P_HEADS,
    S,
    codes,
    curve,
    per_hour,
    pump_p,
    store,
)


@pytest.fixture
def p(db):
    store(db, pump_p())
    return db


def flat(head):
    return {"flow": "10 m3/h", "head": f"{head} m", "static_head": f"{head} m"}


@pytest.mark.parametrize(
    "system",
    [
        S,
        {
            "flow": "352.229 gpm",
            "head": "89.2388 ft",
            "static_head": "47.2441 ft",
            "density": "62.428 lb/ft3",
        },
    ],
)
def test_each_power_is_named(any_db, system):
    store(any_db, pump_p())
    point = any_db.operate_pumps("P", **system, motor_efficiency="90%").operating_point
    assert (per_hour(point), point.head_m) == approx((80, 27.2), rel=1e-4)
    powers = (point.hydraulic_power_w, point.shaft_power_w, point.electrical_power_w)
    assert powers == approx((5930, 7900, 8780), rel=1e-3)


@pytest.mark.parametrize(("pump", "speed"), [("P@80%", None), ("p", "80 %"), ("P@1160rpm", "50%")])
def test_a_slowed_pump_meets_the_static_head_at_less_than_the_affinity_flow(p, pump, speed):
    point = p.operate_pumps(pump, **S, speed=speed).operating_point
    assert (per_hour(point), point.head_m, point.efficiency) == approx((52.9, 20.0, 0.72), rel=0.01)


@pytest.mark.parametrize(
    ("pump", "system", "code"),
    [
        ("P@50%", S, "head-below-system"),
        ("P", flat(45), "head-below-system"),
        ("P", flat(40), "head-below-system"),
        ("P", {"flow": "100 m3/h", "head": "4 m", "static_head": "2 m"}, "beyond-curve"),
    ],
)
def test_no_operating_point_has_a_reason_and_no_number(p, pump, system, code):
    result = p.operate_pumps(pump, **system)
    assert (result.answered, result.operating_point, result.crossings) == (False, None, [])
    assert codes(result.reasons) == [code]
    assert code in codes(result.warnings)


def test_a_curve_that_starts_late_gives_no_answer_before_its_first_point(db):
    store(db, curve(P_FLOWS[3:], P_HEADS[3:]))
    assert codes(db.operate_pumps("P", **flat(35)).reasons) == ["before-curve"]


def test_the_speed_and_the_trim_for_a_duty(db):
    store(db, pump_p(impeller_m=0.35, min_impeller_m=0.28))
    slowed = db.operate_pumps("P", **{**S, "flow": "60 m3/h", "head": "21.6 m"}, control="speed")
    assert slowed.items[0].speed_ratio == approx(0.849, abs=1e-3)
    trimmed = db.operate_pumps("P", flow="64.8 m3/h", head="22.032 m", control="trim")
    assert trimmed.items[0].impeller_m == approx(0.315)
    assert per_hour(
        db.operate_pumps("P", flow="64.8 m3/h", head="22.032 m", impeller="315mm").operating_point
    ) == approx(64.8)


@pytest.mark.parametrize(
    ("pumps", "arguments", "flow", "each"),
    [
        ("P", {"in_parallel": 2}, 101.2, 50.6),
        (["P", "P"], {}, 101.2, 50.6),
        ("P", {"in_series": 2}, 104.6, 104.6),
        (["P", "P"], {"in_series": 2}, 104.6, 104.6),
        # 40 + 25.6 − 0.004 Q² = 14.4 + 0.002 Q²
        (["P", "P@80%"], {"in_series": 2}, math.sqrt(51.2 / 0.006), math.sqrt(51.2 / 0.006)),
        # 2 (40 − 0.0005 Q²) = 14.4 + 0.002 Q²
        ("P", {"in_series": 2, "in_parallel": 2}, math.sqrt(65.6 / 0.003), math.sqrt(65.6 / 0.012)),
    ],
)
def test_sets_of_pumps(p, pumps, arguments, flow, each):
    result = p.operate_pumps(pumps, **S, **arguments)
    assert per_hour(result.operating_point) == approx(flow, rel=2e-3)
    assert [per_hour(pump) for pump in result.pumps] == approx([each] * len(result.pumps), rel=2e-3)
    assert len(result.pumps) == result.in_parallel * result.in_series
    assert result.operating_point.shaft_power_w == approx(
        sum(pump.shaft_power_w for pump in result.pumps)
    )


def test_unequal_pumps_share_one_head(p):
    result = p.operate_pumps(["P", "P@90%"], **flat(27.2))
    assert [per_hour(pump) for pump in result.pumps] == approx(
        [80, math.sqrt(5.2 / 0.002)], rel=2e-3
    )


def test_a_slow_pump_beside_a_fast_one_is_dead_headed(p):
    result = p.operate_pumps(["P", "P@70%"], **S)
    assert per_hour(result.operating_point) == approx(80)
    assert [pump.dead_headed for pump in result.pumps] == [False, True]
    assert "dead-headed" in codes(result.warnings)


def test_unequal_pumps_past_a_curves_end_or_below_the_lift_have_no_answer(p):
    assert codes(p.operate_pumps(["P", "P@90%"], **flat(5)).reasons) == ["beyond-curve"]
    assert codes(p.operate_pumps(["P", "P@90%"], **flat(41)).reasons) == ["head-below-system"]


def test_a_drooping_curve_crosses_twice(db):
    store(db, curve((0, 20, 40, 60, 80), (30, 32, 31, 27, 20)))
    result = db.operate_pumps("P", **flat(31))
    assert [item.stable for item in result.crossings] == [False, True]
    assert 0 < per_hour(result.crossings[0]) < 20
    assert per_hour(result.operating_point) == approx(40)
    assert {"shut-off-below-static", "drooping-curve"} <= set(codes(result.warnings))


def test_a_flat_curve_is_stored_unchanged_and_is_indeterminate_on_a_flat_system(db):
    store(db, curve((0, 10, 20, 30), (30, 30, 30, 28)))
    assert [point.head_m for point in db.show_pump("P").curves[0].points] == [30, 30, 30, 28]
    assert codes(db.operate_pumps("P", **flat(30)).reasons) == ["indeterminate"]


def test_efficiency_alone_and_power_alone_give_the_same_answers_at_the_points(db):
    powers = [
        9806.65 * q / 3600 * h / e if e else None
        for q, h, e in zip(P_FLOWS, P_HEADS, P_EFFICIENCIES, strict=True)
    ]
    store(db, pump_p(), curve(model="W", powers=powers))
    flows = [f"{flow} m3/h" for flow in P_FLOWS[1:]]
    for model in "PW":
        at = db.show_pump(model, at=flows).at
        assert [point.efficiency for point in at] == approx(P_EFFICIENCIES[1:])
        assert [point.shaft_power_w for point in at] == approx(powers[1:])
        assert (at[3].bep_ratio, at[3].efficiency_quality) == (approx(1), "user")


def test_schaschkes_operating_point_and_speed(db):
    store(
        db,
        curve([3.6 * flow for flow in range(0, 11, 2)], (40, 39.5, 38, 35, 30, 20), speed_rpm=1200),
    )
    system = {"flow": "4.95 l/s", "head": f"{10 + 542_000 * 0.00495**2} m", "static_head": "10 m"}
    point = db.operate_pumps("P", **system).operating_point
    assert (point.flow_m3_s, point.head_m) == approx((0.0066, 34.0), rel=0.02)
    assert db.operate_pumps("P", **system, control="speed").items[0].speed_ratio * 1200 == approx(
        987, rel=0.02
    )


def test_cranes_yearly_cost_and_its_life_cycle(db):
    flow, head = 700 * 0.2271247, 428 * 0.3048
    store(db, curve((0, flow, 1.3 * flow), (1.2 * head, head, 0.7 * head), (0, 0.707, 0.6)))
    use = db.operate_pumps(
        "P", flow=f"{flow} m3/h", head=f"{head} m", motor_efficiency="95%", drive_efficiency="96%",
        hours="8000 h", price=0.12, years=10, discount_rate="5%", purchase_cost=2e4, drive_cost=5e3,
    ).energy.variable_speed  # fmt: skip
    assert use.cost_per_year == approx(83_970, rel=0.01)
    assert use.life_cycle_cost == approx(25_000 + 7.7217 * use.cost_per_year, rel=1e-5)
    assert use.data_quality == "user"


def test_a_viscous_liquid_moves_the_best_point(db):
    store(db, curve((0, 55, 110, 140), (90, 86, 77, 66), (0, 0.5, 0.68, 0.62), speed_rpm=2950))
    oil = {"viscosity": "120 cSt", "density": "900 kg/m3"}
    result = db.operate_pumps("P", flow=f"{110 * 0.938} m3/h", head=f"{77 * 0.938} m", **oil)
    point = result.operating_point
    assert (per_hour(point), point.efficiency, point.shaft_power_w) == approx(
        (110 * 0.938, 0.68 * 0.738, 36_400), rel=0.005
    )
    assert any("B 5.52" in notice.message for notice in result.warnings)
    assert codes(db.operate_pumps("P", **flat(50), viscosity="8000 cSt").reasons) == ["too-viscous"]


def test_both_static_heads_and_the_suction_side(db):
    store(db, pump_p(npshr=(1, 1, 1.5, 2, 3, 7, 9)))
    pipe = {"length": "0.001 m", "diameter": "1 m", "roughness": "0 mm"}
    system = {
        "static_head": "27.2 m",
        "lowest_static_head": "20 m",
        "pipe": [pipe],
        "suction": {"level": "-3 m"},
    }
    result = db.operate_pumps("P", system=system)
    assert (per_hour(result.operating_point), per_hour(result.lowest_static_point)) == approx(
        (80, 100)
    )
    assert result.operating_point.npsha_m == approx(
        (101_325 - 2339) / 998.2 / 9.80665 - 3, abs=0.01
    )
    assert (result.operating_point.npsh_check, result.lowest_static_point.npsh_check) == (
        "ok",
        "short",
    )
    second = db.operate_pumps("P", system={**system, "static_head": "54.4 m"}, in_series=2).pumps[1]
    assert second.npsha_m == approx(result.operating_point.npsha_m + 27.2)


def test_showing_a_flow_outside_the_curve_gives_no_figures(p):
    result = p.show_pump("P", at="121 m3/h")
    assert (result.answered, result.at[0].head_m, result.at[0].efficiency) == (False, None, None)


def test_names(any_db):
    assert any_db.show_pump("flygt n3153 mt434").model == "N 3153 MT 434"
    with pytest.raises(
        InputError, match="lowara-lsn-125-100-250-1450, lowara-lsn-125-100-250-2900"
    ):
        any_db.show_pump("LSN 125-100-250")
    with pytest.raises(NotFoundError, match="Did you mean 'N 3153 MT 434'"):
        any_db.show_pump("N 3153 MT 4344")
    assert any_db.list_pumps(search="%_").total == 0
    assert [
        pump.model for pump in any_db.list_pumps(search="mt 3153", offset=1, limit=1).pumps
    ] == ["N 3153 MT 434"]


@pytest.mark.parametrize(
    ("pumps", "arguments", "words"),
    [
        ("N 3153 MT 434", {"impeller": "200 mm"}, "only 227 mm"),
        ("lowara-lsn-125-100-250-2900", {"impeller": "260 mm"}, "200 mm to 250 mm"),
        ("N 3153 MT 434@80", {}, "no unit"),
        ("N 3153 MT 434", {"speed": "800%"}, "10 to 200"),
        (["N 3153 MT 434", "N 3153 MT 431"], {"in_series": 3}, "not the 2 pumps"),
    ],
)
def test_a_setting_outside_the_data_is_refused(bundled, pumps, arguments, words):
    with pytest.raises(InputError, match=words):
        bundled.operate_pumps(pumps, **S, **arguments)


def test_the_range_chart_puts_the_intake_duty_in_the_reports_pump(bundled):
    pumps = bundled.pump_coverage(series="LSN", flow="216 m3/h", head="73.7 m").pumps
    assert len(pumps) == 68
    assert [pump.id for pump in pumps if pump.covers_duty] == ["lowara-lsn-125-100-250-2900"]


def test_a_forced_curve_without_heads_takes_no_part(db):
    store(db, pump_p(), curve((0,), (40,), model="bare"))
    assert [pump.model for pump in db.pump_coverage(catalogue="mine").pumps] == ["P"]
    assert [pump.model for pump in db.select_pumps(**S, catalogue="mine").candidates] == ["P"]
    with pytest.raises(InputError, match="fewer than two heads"):
        db.operate_pumps("bare", **S)


def test_a_speed_in_rpm_is_a_share_of_the_stored_speed(bundled):
    duty = {"flow": "50 l/s", "head": "50 m"}
    (pump,) = bundled.operate_pumps("lowara-lsn-125-100-250-2900@2320 rpm", **duty).items
    assert pump.speed_ratio == pytest.approx(2320 / 2900)


@pytest.mark.parametrize(
    ("count", "given", "place"),
    [
        (0, {}, "pumps"),
        (1, {"speed": "5%"}, "speed"),
        (1, {"speed": "80%", "control": "speed"}, "speed"),
        (2, {"control": "trim"}, "control"),
        (2, {"hours": "100 h"}, "hours"),
        (2, {"in_series": 3}, "in_series"),
        (2, {"in_parallel": 3}, "in_parallel"),
    ],
)
def test_a_set_that_cannot_be_meant_is_refused_by_name(bundled, count, given, place):
    pumps = ["lowara-lsn-125-100-250-2900", "lowara-lsn-125-100-315-2900"][:count]
    with pytest.raises(InputError) as refusal:
        bundled.operate_pumps(pumps, flow="50 l/s", head="50 m", **given)
    assert refusal.value.place == place

"""Missing data passes no check that any plausible value would fail, and no figure takes a step."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from dutypoint.catalogue.pump_rows import bank_of
from dutypoint.catalogue.pump_search import PumpFilter
from dutypoint.physics.liquids import Liquid, water
from dutypoint.physics.pumps import estimates
from dutypoint.physics.pumps.bank import build_bank
from dutypoint.physics.pumps.performance import Pumps
from tests.support.pumps import P_FLOWS, P_HEADS, S, codes, curve, pump_p, store

NO = None
TEAL = curve(
    (0, 40, 70, 90, 110, 130),
    (50, 46.8, 40.2, 33.8, 25.8, 16.2),
    (0, 0.55, 0.76, 0.8, 0.76, 0.64),
    npshr=(NO, 2.5, 4.5, 7, NO, NO),
    speed_rpm=2900,
)
Q = np.arange(0, 131, 10)
HERON = curve(
    Q, 50 - 0.002 * Q**2, powers=4500 + 65 * Q, npshr=1.5 + 3e-4 * Q**2,
    speed_rpm=2900, rated_power_w=15e3,
)  # fmt: skip
PIPIT = curve(
    range(6), (12, 11.6, 10.6, 9, 6.6, 3.5), (0, 0.28, 0.42, 0.46, 0.41, 0.27), speed_rpm=2900
)
HOT_LIFT = {
    "flow": "90 m3/h",
    "static_head": "25 m",
    "liquid": {"name": "water", "temperature": "120 degC"},
    "pipe": [{"length": "50 m", "size": "NPS 4 sch 40"}],
    "suction": {"level": "-3 m"},
}


def mine(db, **arguments):
    return db.select_pumps(catalogue="mine", **arguments)


def test_no_pump_is_offered_for_a_liquid_that_boils_in_the_suction_pipe(bundled):
    result = bundled.select_pumps(system=HOT_LIFT)
    assert result.duty.npsha_m == approx(-13.5, abs=0.1)
    assert (result.matches, "boils" in result.headline) == (0, True)
    operated = bundled.operate_pumps("lowara-lsn-100-65-160-2900", system=HOT_LIFT)
    assert operated.operating_point.npsh_check == "short"
    assert "npsh-short" in codes(operated.warnings)
    assert "boils" in operated.headline


def test_no_vapour_pressure_makes_a_lift_of_12_m_possible(bundled):
    oil = {"density": "950 kg/m3", "viscosity": "2 cSt"}
    system = {**HOT_LIFT, "liquid": oil}
    assert "Not checked: NPSH" in bundled.select_pumps(system=system).headline
    assert not bundled.select_pumps(system={**system, "suction": {"level": "-12 m"}}).answered


def test_the_last_npshr_is_a_lower_bound(db):
    store(db, TEAL)
    (rejected,) = mine(db, flow="92 m3/h", head="30 m", npsha="3 m").rejected
    assert codes(rejected.reasons) == ["npsh-short"]
    assert "at least 7.70 m" in rejected.reasons[0].message
    (passed,) = mine(db, flow="92 m3/h", head="30 m", npsha="9 m").candidates
    assert (passed.at_duty.npsh_check, passed.at_duty.npshr_m) == ("not checked", None)


def test_an_impeller_without_npshr_is_held_to_its_siblings(db):
    small = pump_p(heads=[0.8 * head for head in P_HEADS], impeller_m=0.27)
    store(db, pump_p(npshr=[5] * 7, impeller_m=0.3), small)
    assert not mine(db, flow="80 m3/h", head="20 m", npsha="3 m").answered


def test_the_floor_under_npshr_is_under_every_bundled_point(bundled):
    bank = bank_of(bundled._store.pumps().page(PumpFilter(), "", 0, None)[1])
    flows, npshr, _ = bank.npshr.knots
    assert (estimates.least_npshr(flows, bank.facts.speed_rpm[bank.npshr.owners()]) < npshr).all()
    # 1000 m³/h at 2900 rpm on 2 m of NPSH would be a suction specific speed of 900.
    assert estimates.least_npshr(np.float64(1000 / 3600), np.float64(2900)) > 2


@pytest.mark.parametrize(
    ("powers", "least"),
    [((4e3, 5e3, 6e3, 7.5e3, 9e3, NO, NO), 9000), (None, 9806.65 * 100 / 3600 * 20 / 0.95)],
)
def test_a_motor_is_overloaded_where_any_power_would_overload_it(db, powers, least):
    store(db, curve(powers=powers, rated_power_w=5e3, speed_rpm=None))
    duty = {"flow": "100 m3/h", "head": "20 m", "density": "1000 kg/m3"}
    result = mine(db, **duty)
    assert result.candidates[0].at_duty.shaft_power_w is None
    assert result.candidates[0].motor.load == approx(least / 5e3)
    for headline in (result.headline, db.operate_pumps("P", **duty).headline):
        assert "overloads its 5.00 kW motor" in headline


def test_a_pump_whose_best_flow_is_unknown_still_has_a_least_flow(bundled):
    duty = {"flow": "5 m3/h", "head": "60 m"}
    result = bundled.select_pumps(**duty, maker="Flygt")
    assert not result.answered
    assert "low-flow" in codes(result.rejected[0].reasons)
    assert "under its least flow" in bundled.operate_pumps("N 3171 SH 272", **duty).headline


def test_pumps_in_parallel_cannot_share_a_flow_on_the_rising_limb(db):
    flows = np.arange(0, 81, 5)
    store(db, curve(flows, 32 - 0.005 * (flows - 20) ** 2, speed_rpm=2900))
    duty = {"flow": "30 m3/h", "head": "31.9 m", "static_head": "29 m", "in_parallel": 2}
    result = db.operate_pumps("P", **duty)
    assert codes(result.reasons) == ["unstable"]
    assert [item.stable for item in result.crossings] == [False]
    assert "One pump gives 28.6 m³/h at 31.6 m and dead-heads the other" in result.headline
    assert codes(mine(db, **duty).rejected[0].reasons) == ["unstable"]


def test_a_slowed_pump_at_a_small_load_follows_the_affinity_laws(db):
    store(db, HERON)
    result = db.operate_pumps(
        "P", flow="90 m3/h", head="33.8 m", static_head="20 m", density="1000 kg/m3",
        control="speed", loads=["100%:3000h", "1.2%:2000h"],
    )  # fmt: skip
    assert 1167 <= result.energy.variable_speed.loads[1].shaft_power_w <= 1167 * 1.05
    assert "motor-overload" not in codes(result.warnings)


def test_a_pump_passes_at_its_own_rating(db):
    flows = np.array([0, 250, 500, 750]) * 0.2271247
    store(db, curve(flows, np.array([120, 115, 100, 70]) * 6894.757 / 9806.65))
    (chosen,) = mine(db, flow="500 gpm", head="100 psi").candidates
    assert "duty-not-met" not in codes(chosen.warnings)
    assert db.operate_pumps("P", flow="500 gpm", head="100 psi").at_duty
    assert not mine(db, flow="500 gpm", head="100.5 psi").answered


def test_there_is_no_step_at_4_cst(db):
    store(db, PIPIT)
    thinner, thicker = (
        db.operate_pumps("P", flow="3 m3/h", head="9 m", density="1040 kg/m3", viscosity=value)
        for value in ("3.99 cSt", "4 cSt")
    )
    assert thinner.operating_point.efficiency == approx(thicker.operating_point.efficiency, 1e-3)


def test_a_curve_without_a_speed_serves_for_cold_water_but_not_for_oil(db):
    store(db, pump_p(speed_rpm=None))
    assert mine(db, flow="80 m3/h", head="26 m", temperature="4 degC").answered
    (rejected,) = mine(db, **S, viscosity="300 cSt").rejected
    assert codes(rejected.reasons) == ["too-viscous"]


@pytest.mark.parametrize(
    ("heads", "viscosity", "words"),
    [
        ((12, 9, 7, 5, 3), "300 cSt", "specific speed of 2"),
        ((90, 88, 80, 66, 50), "5000 cSt", "5000"),
    ],
)
def test_a_correction_outside_the_method_says_so_in_the_headline(db, heads, viscosity, words):
    store(db, curve((0, 1e3, 2e3, 3e3, 3.6e3), heads, (0, 0.55, 0.78, 0.84, 0.7), speed_rpm=980))
    result = db.operate_pumps(
        "P", flow="2000 m3/h", head=f"{heads[2]} m", density="900 kg/m3", viscosity=viscosity
    )
    assert "outside the viscosity method" in result.headline
    assert (
        words in result.warnings[codes(result.warnings).index("outside-viscosity-method")].message
    )


@pytest.mark.parametrize(("rating", "over"), [("3.8 bar", True), ("4 bar", False)])
def test_the_shut_off_head_is_held_against_the_pipes_rating(db, rating, over):
    # 40 m of water is 3.92 bar; the working head is only 2.7 bar.
    store(db, pump_p())
    pipe = {"length": "10 m", "diameter": "200 mm", "roughness": "0 mm", "rating": rating}
    system = {"flow": "80 m3/h", "static_head": "27 m", "pipe": [pipe]}
    for result in (mine(db, system=system), db.operate_pumps("P", system=system)):
        assert ("over its rating" in result.headline) is over


def test_a_curve_that_starts_late_does_not_vouch_for_its_shut_off_pressure(db):
    store(db, curve(P_FLOWS[2:], P_HEADS[2:], max_pressure_pa=3.8e5))
    assert "shut-off pressure" in mine(db, **S).headline.partition("Not checked")[2]


def test_a_check_that_was_not_made_is_in_the_headline_of_the_command(run):
    shown = run("pump", "select", "--flow", "60l/s", "--head", "6m", "--maker", "Flygt").stdout
    assert shown.index("Not checked:") < shown.index("Q/Qbest")


def oil(cst):
    return Liquid("oil", 900.0, cst * 1e-6, None, None, None)


FAMILY = [
    curve(
        Q * size**1.4, (50 - 0.002 * Q**2) * size**2.1, powers=(4500 + 65 * Q) * size**3.3,
        npshr=(1.5 + 3e-4 * Q**2) / size, impeller_m=0.2 * size, min_impeller_m=0.15,
    )
    for size in (1, 0.9)
]  # fmt: skip


def figures(record, share=0.5, speed=1.0, size=1.0, liquid=None):
    """Head, power and NPSHr at a share of the last flow; 'family' is trimmed to `size`."""
    records = FAMILY if record == "family" else [record]
    bank = build_bank(records, np.array([[row, 0, 0] for row in range(len(records))]))
    share, speed, size = np.broadcast_arrays(np.atleast_1d(share), speed, size)
    rows = (size <= 0.9).astype(np.int64)
    pumps = Pumps(bank, rows, liquid or water(), size / 0.9**rows, speed)
    at = pumps.at(share * speed * bank.head.last_x[-1])
    return np.array([at.head, at.shaft_power, pumps.npshr(at.flow)[1] + 1])


def assert_smooth(values):
    """No figure moves by 1.5 % from one of the fine steps to the next."""
    assert np.abs(np.diff(np.log(values))).max() < 0.015


@given(speed=st.floats(0.3, 1.2), cst=st.floats(0.5, 200), share=st.floats(0.01, 0.7))
def test_figures_move_smoothly_with_flow_speed_and_trim(speed, cst, share):
    fine, liquid = np.linspace(0, 1, 2001), oil(cst)
    assert_smooth(figures(HERON, 0.7 * fine, speed, liquid=liquid))
    assert_smooth(figures(HERON, share, 0.3 + 0.9 * fine, liquid=liquid))
    assert_smooth(figures("family", 0.7 * share, speed, 0.75 + 0.25 * fine, liquid))


@pytest.mark.parametrize("record", [PIPIT, HERON], ids=["small", "large"])
def test_figures_move_smoothly_with_viscosity_and_temperature(record):
    for liquids in (map(oil, np.geomspace(0.5, 30, 200)), map(water, np.arange(274, 373.0))):
        assert_smooth(np.hstack([figures(record, liquid=liquid) for liquid in liquids]))


@given(last=st.integers(1, 6), npsha=st.floats(0.2, 9), rating=st.floats(3e3, 9e3))
def test_more_flow_never_mends_npsh_or_the_motor_for_want_of_data(last, npsha, rating):
    def cut(values):
        return [value if index <= last else NO for index, value in enumerate(values)]

    record = curve(powers=cut(4e3 + 55 * np.array(P_FLOWS)), npshr=cut((1, 1, 1.5, 2, 3, 5, 9)))
    flows = np.linspace(1, 80, 300) / 3600
    pumps = Pumps(build_bank([record], np.zeros(3, int)), np.zeros(300, int), water())
    for fails in (pumps.npshr(flows)[1] > npsha, pumps.least_power(pumps.at(flows)) > rating):
        assert (np.diff(fails.astype(int)) >= 0).all()


@pytest.mark.parametrize("control", ["throttle", "speed"])
@pytest.mark.parametrize("npsha", ["0.5 m", "3 m", "6 m"])
def test_a_harder_duty_never_turns_an_npsh_rejection_into_a_pass(db, control, npsha):
    store(db, TEAL)
    passes = [
        mine(db, flow=f"{flow} m3/h", head="25 m", npsha=npsha, control=control).answered
        for flow in range(30, 110, 6)
    ]
    assert passes == sorted(passes, reverse=True)
    assert (passes[0], passes[-1]) == (npsha != "0.5 m", False)

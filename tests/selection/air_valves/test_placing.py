from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dutypoint import InputFile
from dutypoint.reports.air_valves.placement import placement_document
from dutypoint.units import Display
from scripts.evidence import placement as grounds

# Up 2 %, down 1 % then 3 %, up 3 % then 0.5 %, down 1 %, and level.
SAW_TOOTH = [(0, 0), (1000, 20), (1400, 16), (1700, 7), (1900, 13), (2400, 15.5), (2900, 10.5),
             (3900, 10.5)]  # fmt: skip


def burst(percent, bore=0.4):
    """From the known 0.270 m³/s of 400 mm at 1 %."""
    return 0.270 * percent**0.54 * (bore / 0.4) ** 2.63


def survey(points, step=None, noise=0.0, seed=0):
    x, z = np.array(points, dtype=float).T
    at = x if step is None else np.union1d(x, np.arange(x[0], x[-1], step))
    levels = np.interp(at, x, z) + np.random.default_rng(seed).normal(0, noise, len(at))
    rows = "".join(f"{a:.3f},{b:.4f}\n" for a, b in zip(at, levels, strict=True))
    return InputFile("line.csv", f"chainage [m],elevation [m]\n{rows}".encode())


def codes(result):
    return [notice.code for notice in result.warnings]


@pytest.fixture
def place(bundled):
    def run(points, step=None, noise=0.0, seed=0, **options):
        file = survey(points, step, noise, seed)
        return bundled.place_air_valves(file, **{"diameter": "400 mm"} | options)

    return run


@pytest.mark.parametrize(
    ("step", "noise", "metres", "share"),
    [(None, 0, 0.01, 0.002), (50, 0, 0.01, 0.002), (5, 0, 0.01, 0.002), (50, 0.02, 5, 0.05),
     (5, 0.02, 10, 0.05)],
)  # fmt: skip
def test_a_saw_tooth_worked_out_on_paper(place, step, noise, metres, share):
    expected = [
        (500, "long-run", "air-vacuum", burst(2), 100),
        (1000, "high-point", "combination", burst(2), 100),
        (1400, "slope-change", "combination", 0.2187, 80),
        (1900, "slope-change", "air-vacuum", burst(3) - burst(0.5), 80),
        (2400, "high-point", "combination", burst(1), 80),
        (2900, "long-run", "combination", burst(1), 80),
        (3400, "long-run", "combination", 0.0503, 50),
    ]
    result = place(SAW_TOOTH, step, noise, maker="CSA")
    found = [(v.chainage_m, v.reason, v.type, v.water_flow_m3_s, v.dn) for v in result.valves]
    assert found == [
        (pytest.approx(at, abs=metres), reason, kind, pytest.approx(flow, rel=share), dn)
        for at, reason, kind, flow, dn in expected
    ]
    assert [drain.chainage_m for drain in result.drains] == pytest.approx([1700], abs=metres)
    assert [valve.governs for valve in result.valves[-2:]] == ["burst", "filling"]
    assert {line.dn: line.quantity for line in result.bill_of_quantities} == {50: 1, 80: 4, 100: 2}


@pytest.mark.parametrize("seed", range(5))
def test_noise_does_not_add_a_valve_to_reaches_of_just_one_spacing(place, seed):
    teeth = [(0, 0), (600, 6), (800, 2), (1200, 6), (1400, 2), (1800, 6), (2400, 0)]
    assert [valve.reason for valve in place(teeth, 5, 0.02, seed).valves] == ["high-point"] * 3


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("diameter", ["100 mm", "400 mm"])
def test_noise_breeds_no_valves_on_the_level(place, seed, diameter):
    result = place([(0, 5), (2900, 5)], 2, 0.02, seed, diameter=diameter)
    assert ([valve.reason for valve in result.valves], result.drains) == (["long-run"] * 4, ())


def test_what_noise_changes_on_raw_ground_was_named_and_little_else(bundled):
    n = grounds.score_shape(bundled, grounds.rolling_ground, range(1000, 1008))
    assert n["changes"] >= 10
    assert n["foretold"] >= 0.95 * n["changes"]
    assert n["named"] <= n["valves"] / 5


def test_a_valve_at_the_end_of_its_capacity_is_a_close_call(place):
    # A DN 65 admits 0.243 m³/s, which is 1.2 times the burst of 0.587 %.
    def top(percent):
        hill = [(0, 0), (200, 2 * percent), (400, 0)]
        return place(hill, maker="CSA").valves[0]

    assert [(top(p).dn, top(p).marginal) for p in (0.5, 0.58, 0.595, 0.7)] == [
        (65, False), (65, True), (80, True), (80, False)
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("points", "options", "said"),
    [
        (SAW_TOOTH, {"flow": "50 l/s", "head": "19 m"}, "above the grade line"),
        (SAW_TOOTH, {}, "Not checked: pressure class, air release."),
        ([(0, 0), (300, 0), (302, 1), (304, 0), (600, 0)], {}, "Narrow humps"),
        ([(0, 0), (50, 1), (100, 2), (5100, 3), (5150, 4)], {}, "at least 8 more"),
    ],
)
def test_what_voids_a_schedule_is_in_its_headline(place, points, options, said):
    assert said in placement_document(place(points, **options), Display()).blocks[0].text


def test_a_flat_top_gets_one_valve_and_a_long_one_a_valve_at_each_end(place):
    (short,) = place([(0, 0), (300, 6), (600, 6), (900, 3)]).valves
    assert (short.reason, short.chainage_m) == ("high-point", pytest.approx(450, abs=10))
    assert short.water_flow_m3_s == pytest.approx(burst(2), rel=0.01)
    long = place([(0, 0), (300, 6), (1300, 6), (1600, 3)]).valves
    assert [(round(valve.chainage_m), valve.reason) for valve in long] == [
        (300, "slope-change"),
        (800, "long-run"),
        (1300, "high-point"),
    ]


def test_merged_high_points_share_a_valve_sized_for_both_flanks(place):
    twins = [(0, 0), (400, 4), (430, 3), (460, 3.9), (760, -8.1)]
    result = place(twins)
    (valve,) = result.valves
    assert valve.water_flow_m3_s == pytest.approx(burst(4), rel=0.01)
    assert "high-points-merged" in codes(result)
    assert len(place(twins, merge_distance="20 m").valves) == 2
    assert place([(0, 0), (200, 1), (400, 0)], tolerance="1.5 m").valves == ()


def test_no_valve_stands_on_a_low_point(place):
    result = place([(0, 0), (300, 6), (800, 1), (1300, 6), (1600, 0)])
    assert [round(valve.chainage_m) for valve in result.valves] == [300, 740, 1300]


def test_a_gap_gets_no_valves_but_a_count(place):
    points = [(x, x / 100) for x in (*range(0, 501, 50), *range(5500, 6001, 50))]
    result = place(points)
    assert result.valves == ()
    assert [(gap.from_m, gap.to_m, gap.valves_needed) for gap in result.gaps] == [(500, 5500, 8)]
    assert len(place([(0, 0), (6000, 60)]).valves) == 9
    assert len(place([(0, 0), (6000, 60)], rules="awwa").valves) == 7


def test_a_pumped_line_has_its_pressures_classes_and_release(place):
    result = place(SAW_TOOTH, flow="270 l/s", head="110 m", catalogue="plain-orifices")
    pump, _, top, *_ = result.valves
    assert (pump.reason, pump.chainage_m, pump.water_flow_m3_s) == ("pump", 0, 0.27)
    assert "no-anti-shock" in codes(result)
    # 270 l/s loses 1 %, so 80 m of pressure is left at the top.
    assert top.pressure_pa == pytest.approx(80 * 9806.65, rel=0.001)
    assert (pump.pn, top.pn, top.tee_m) == (16, 10, 0.2)
    assert top.release.air_flow_m3_s == pytest.approx(0.0054)
    # Choked air passes 0.6 · 199 m/s for each atmosphere of absolute pressure.
    assert top.release.nozzle_needed_m == pytest.approx(0.00257, rel=0.01)
    assert top.release.valve.model == "Nozzle 3 mm"
    assert place(SAW_TOOTH, flow="270 l/s").valves[0].type == "anti-shock"
    assert place(SAW_TOOTH, flow="270 l/s", pump=False).valves[0].reason == "long-run"


def test_warnings_of_the_line(place):
    result = place(SAW_TOOTH, flow="50 l/s", head="19 m")
    assert {"above-grade-line", "flat-reach", "air-not-cleared"} <= set(codes(result))
    # Q²/(gD⁵) is 2.5 %: only the 3 % descent holds its air.
    assert [r.from_m for r in result.reaches if r.clears_air is False] == [1400]
    assert [r.from_m for r in result.reaches if r.too_flat] == [2900]
    sound = place(SAW_TOOTH[:-1], flow="100 l/s", head="40 m")
    assert not {"above-grade-line", "flat-reach", "air-not-cleared"} & set(codes(sound))


def test_a_drain_or_a_rupture_takes_the_bursts_place(place):
    hill = [(0, 0), (500, 10), (1000, 5)]
    (drained,) = place(hill, drain="100 mm").valves
    assert drained.water_flow_m3_s == pytest.approx(0.6 * 0.007854 * 14.005, rel=0.001)
    (ruptured,) = place(hill, rupture="50%").valves
    assert (ruptured.governs, ruptured.water_flow_m3_s) == (
        "rupture",
        pytest.approx(burst(2) / 2, rel=0.01),
    )


def test_each_side_of_a_high_point_has_its_own_bore(bundled):
    file = InputFile("l.csv", b"x [m],z [m],bore [mm]\n0,0,200\n500,10,600\n1000,5,\n")
    result = bundled.place_air_valves(file)
    assert result.valves[0].water_flow_m3_s == pytest.approx(burst(1, 0.6), rel=0.01)
    assert "bore-change" in codes(result)


def test_a_place_that_no_valve_fits_is_kept_and_said(place):
    result = place([(0, 0), (500, 50), (1000, 0)], diameter="3 m", maker="CSA")
    assert (result.answered, result.valves[0].model) == (False, None)
    assert "no-valve-fits" in codes(result)


@settings(max_examples=15)
@given(
    st.lists(st.tuples(st.integers(2, 1700), st.floats(-0.1, 0.1)), min_size=1, max_size=15),
    st.sampled_from(["80 mm", "400 mm", "1200 mm"]),
    st.sampled_from([("csa", 600), ("awwa", 800)]),
    st.sampled_from([None, 7, 40]),
)
def test_any_line_keeps_the_spacing_and_the_limits(place, reaches, diameter, rules, step):
    lengths, slopes = np.array(reaches).T
    points = [(0, 0), *zip(np.cumsum(lengths), np.cumsum(lengths * slopes), strict=True)]
    result = place(points, step, 0.02, diameter=diameter, rules=rules[0])
    stations = [0, *(valve.chainage_m for valve in result.valves), points[-1][0]]
    assert all(0 < b - a <= rules[1] + 1e-6 for a, b in pairwise(stations))
    for valve in result.valves:
        assert 0 < valve.vacuum_pa <= result.rules.max_vacuum_pa
        assert 0 < valve.overpressure_pa <= result.rules.max_overpressure_pa
        assert valve.inflow_capacity_m3_s >= 1.2 * valve.water_flow_m3_s


def test_the_valve_is_on_the_top_and_not_on_a_sharper_shoulder(place):
    shouldered = [(0, 0), (300, 12), (336, 12.2), (361, 11.9), (700, 7)]
    (valve,) = place(shouldered).valves
    assert valve.elevation_m == pytest.approx(12.2, abs=0.1)


@pytest.mark.parametrize(
    ("rows", "flow"),
    [
        (b"0,0,600\n300,3,\n500,-1,200\n900,-9,", burst(2, 0.6)),
        (b"0,0,200\n300,3,600\n600,0,200\n800,-10,", burst(1, 0.6)),
        (b"0,0,200\n400,8,600\n600,12,200\n900,9,", burst(2, 0.6)),
    ],
)
def test_a_wide_pipe_on_part_of_a_flank_sets_the_burst(bundled, rows, flow):
    result = bundled.place_air_valves(InputFile("l.csv", b"x [m],z [m],bore [mm]\n" + rows))
    (top,) = [valve for valve in result.valves if valve.reason == "high-point"]
    assert top.water_flow_m3_s == pytest.approx(flow, rel=0.01)


def test_a_valve_stands_on_its_corner_beside_a_cliff(place):
    assert place([(0, 50), (500, 60), (1000, -200)]).valves[0].chainage_m == 500
    assert place([(0, 30), (500, 29), (520, 19), (1000, 18)]).valves[0].chainage_m == 500


def message(result, code):
    (text,) = [notice.message for notice in result.warnings if notice.code == code]
    return text


def test_a_hump_that_averaging_hides_is_named(place):
    result = place([(0, 0), (300, 0), (302, 1), (304, 0), (600, 0)])
    assert "302 m" in message(result, "narrow-high-point")
    assert "narrow-high-point" not in codes(place(SAW_TOOTH, 1, 0.02, diameter="100 mm"))


def test_a_high_point_on_the_edge_of_a_gap_is_named(place):
    teeth = [(0, 0), (50, 1), (100, 0), (150, 1), (200, 0), (3000, 27), (3100, 20)]
    assert "high point at 3000 m" in message(place(teeth), "survey-gap")
    assert "high point" not in message(place([*teeth[:-1], (3100, 30)]), "survey-gap")


def test_a_line_that_starts_on_a_fall_is_warned_of(place):
    assert "high-start" in codes(place([(0, 30), (500, 0)]))
    assert "high-start" in codes(place([(0, 30), (80, 30), (500, 0)]))
    assert "high-start" not in codes(place([(0, 30), (300, 30), (800, 0)]))
    assert "high-start" not in codes(place(SAW_TOOTH))


@pytest.mark.parametrize(("height", "valves"), [(0.19, 0), (0.23, 1)])
def test_a_hump_of_about_the_tolerance_is_a_close_call(place, height, valves):
    result = place([(0, 0), (250, height), (500, 0)])
    assert len(result.valves) == valves
    assert result.marginal_chainages_m == pytest.approx([250], abs=1)
    assert "250 m" in message(result, "marginal-place")
    assert place([(0, 0), (250, 0.4), (500, 0)]).marginal_chainages_m == ()


def test_a_long_run_on_a_sliver_below_a_steep_reach_is_not_sized_for_the_sliver(place):
    result = place([(0, 20), (470, 1.2), (590, 0.6), (1020, 9.2)])
    (valve,) = result.valves
    assert burst(2) < valve.water_flow_m3_s < burst(4)


def test_every_close_call_is_in_the_warning(place):
    humps = [(250 * n, 0.19 * (n % 2)) for n in range(21)]
    result = place(humps)
    assert len(result.marginal_chainages_m) >= 10
    said = message(result, "marginal-place")
    assert all(f"{at:.0f}" in said for at in result.marginal_chainages_m)


@pytest.mark.parametrize(("rating", "bursts"), [("6 bar", True), ("16 bar", False)])
def test_a_pipe_over_its_rating_stands_in_the_headline(bundled, rating, bursts):
    pipe = {"length": "3900 m", "diameter": "400 mm", "material": "steel", "rating": rating}
    system = {"flow": "100 l/s", "from_level": "1 m", "to_level": "100 m", "pipe": [pipe]}
    result = bundled.place_air_valves(survey(SAW_TOOTH), system=system)
    assert ("pipe's rating" in placement_document(result, Display()).blocks[0].text) == bursts

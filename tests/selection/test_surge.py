"""`system_surge` on whole files, with the grid and the duration that it chooses."""

import json
import math
import tomllib
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import dutypoint
from dutypoint import InputError, InputFile
from dutypoint.selection.surge import sizing
from dutypoint.units import GRAVITY

ITALKALI = tomllib.loads(
    (Path(__file__).parents[2] / "examples/italkali-surge.toml").read_text("utf-8")
)
WEIGHT = 1000 * GRAVITY
WATER = {"density": "1000 kg/m3", "viscosity": "1 cSt", "vapour_pressure": "3.26 kPa"}
BORE_AREA = math.pi * 0.25 / 4


def level(pipes, flow, start, end, surge, *devices, rating="100 bar", **more):
    """Pipes are (length, bore, wave speed, f), and lie level at 0 m."""
    return {
        "flow": f"{flow} m3/s",
        "from_level": f"{start} m",
        "to_level": f"{end} m",
        "profile": [["0 m", "0 m"], [f"{sum(pipe[0] for pipe in pipes)} m", "0 m"]],
        "liquid": WATER,
        "pipe": [
            {"length": f"{length} m", "diameter": f"{bore} m", "wave_speed": f"{speed} m/s"}
            | {"friction_factor": factor, "rating": rating}
            for length, bore, speed, factor in pipes
        ],
        "surge": surge,
        "device": list(devices),
        **more,
    }


def stopped(velocity, *devices, **surge):
    keys = {"event": "pump-stop", **surge}
    return level([(1000, 0.5, 1000, 0)], velocity * BORE_AREA, 0, 20, keys, *devices)


def shut(*devices, rating="100 bar", **surge):
    keys = {"event": "valve-closure", **surge}
    return level([(1000, 0.5, 1000, 0)], BORE_AREA, 50, 0, keys, *devices, rating=rating)


def statuses(result):
    return {check.code: check.status for check in result.checks}


def codes(result):
    return {notice.code for notice in result.warnings}


def test_valve_closure_after_wylie_and_streeter(bundled):
    keys = {"closure_time": "2.1 s", "closure_exponent": 1.5, "duration": "4.3 s"}
    result = bundled.system_surge(level([(600, 0.5, 1200, 0.018)], 0.4774, 150, 0, keys))
    valve = result.to_dict()["points"][-1]
    assert (valve["chainage_m"], valve["elevation_m"]) == (600, 0)
    assert valve["steady_head_m"] == approx(143.49, abs=0.01)
    assert (valve["max_head_m"], valve["min_head_m"]) == approx((285.25, 92.8), abs=0.5)
    assert valve["max_pressure_pa"] == approx(valve["max_head_m"] * WEIGHT)
    assert (result.safe, result.column_separation, result.unprotected) == (True, False, None)


OPENINGS = [1, 0.9, 0.7, 0.5, 0.3, 0.1, 0]


@pytest.mark.parametrize(
    "keys",
    [
        {"opening": [[f"{time} s", opening] for time, opening in enumerate(OPENINGS)][1:]},
        {"opening": OPENINGS, "closure_time": "6 s"},
    ],
)
def test_a_table_of_openings_after_chaudhry(bundled, keys):
    pipes = [(550, 0.75, 1100, 0.010), (450, 0.6, 900, 0.012)]
    result = bundled.system_surge(level(pipes, 1, 67.7, 0, keys))
    assert result.points[-1].max_head_m == approx(165.8, abs=0.5)


@pytest.fixture(scope="module")
def with_pumps(tmp_path_factory):
    """Chaudhry's pump, with three points about its best one, and the same with heads alone."""
    rows = [(0.2, 68.1, 80.1), (0.25, 60, 84), (0.3, 48.9, 79.4)]
    table = "model,speed [rpm],flow [m3/s],head [m],efficiency [%]\n"
    table += "".join(f"Radial,1100,{q},{h},{e}\nBare,,{q},{h},\n" for q, h, e in rows)
    with dutypoint.open_catalogue(tmp_path_factory.mktemp("surge") / "pumps.db") as db:
        db.import_catalogue(InputFile("pumps.csv", table.encode()))
        yield db


def tripped(pump="Radial", **keys):
    pipes = [(450, 0.75, 900, 0.010), (550, 0.75, 1100, 0.012)]
    return level(pipes, 0.5, 0, 59.03, keys, station={"pump": pump, "duty": 2})


def test_two_pumps_trip_after_chaudhry(with_pumps):
    result = with_pumps.system_surge(tripped(inertia="16.85 kg m2"))
    assert result.flow_m3_s == approx(0.5, rel=0.002)
    assert result.points[0].min_head_m == approx(5.2, abs=0.5)
    first_peak = np.array(result.histories[0].max_head_m)[np.array(result.times_s) < 7].max()
    assert first_peak == approx(105, rel=0.03)


def test_an_estimated_inertia_is_run_at_half_and_double_and_the_worse_counts(with_pumps):
    result = with_pumps.system_surge(tripped())
    power = WEIGHT * 0.25 * 60 / 0.84 / 1000
    thorley = 0.03768 * (power / 1.1**3) ** 0.9556 + 0.0043 * (power / 1.1) ** 1.48
    assert result.pumps.inertia_kg_m2 == approx(thorley, rel=0.02)
    assert result.pumps.inertia_quality == "estimated"
    each = [
        with_pumps.system_surge(tripped(inertia=f"{result.pumps.inertia_kg_m2 * share} kg m2"))
        for share in (0.5, 2)
    ]
    assert result.points[0].min_head_m == approx(min(r.points[0].min_head_m for r in each), abs=0.1)
    assert result.max_pressure_pa == approx(max(r.max_pressure_pa for r in each), rel=0.01)


def test_a_pump_with_no_speed_stops_at_once_and_says_so(with_pumps):
    result = with_pumps.system_surge(tripped("Bare"))
    assert (result.event, result.pumps) == ("pump-stop", None)
    assert "run-down-unknown" in codes(result)


def test_a_slow_closure_on_a_running_pump_ends_at_its_head_at_no_flow(with_pumps):
    line = tripped(closure_time="120 s") | {"to_level": "40 m"}
    result = with_pumps.system_surge(line)
    assert result.points[0].steady_head_m == approx(60, abs=0.05)
    assert result.histories[-1].head_m[-1] == approx(1.288 * 60, rel=0.05)


def test_a_vapour_cavity_and_the_valve_that_prevents_it(bundled):
    assert bundled.system_surge(stopped(0.7, duration="6.5 s")).points[0].max_head_m == approx(
        128.64, rel=0.01
    )
    valve = {"type": "air-valve", "at": "0 m", "inflow_orifice": "50 mm", "outflow_orifice": "5 mm"}
    result = bundled.system_surge(stopped(1, valve, duration="13.9 s"))
    start = result.points[0]
    assert (start.min_head_m, start.max_head_m) == approx((-0.98, 91), rel=0.02)
    assert result.devices[0].max_air_m3 == approx(0.4645, rel=0.02)
    assert result.unprotected.points[0].max_head_m == approx(158, rel=0.02)
    assert result.unprotected.column_separation
    assert "surge-cut-short" in codes(result)
    assert result.headline.count("a worse peak may follow") == 1
    assert statuses(result)["surge-cut-short"] == "not checked"


def test_a_surge_tank_and_a_relief_valve_as_the_closed_forms_have_them(bundled):
    tank = bundled.system_surge(shut({"type": "surge-tank", "at": "1 km", "area": "5 m2"}))
    assert tank.devices[0].max_level_m - 50 == approx(2.00, rel=0.01)
    bore = math.sqrt(0.003 / 0.6 * 4 / math.pi)
    relief = {"type": "relief", "set_pressure": "70 m", "orifice": f"{bore} m"}
    assert bundled.system_surge(shut(relief)).points[-1].max_head_m == approx(87.43, rel=0.01)


def test_a_throttled_vessel_after_parmakian(bundled):
    vessel = {"type": "vessel", "air": "4.839 m3", "inflow_loss": "100 ft", "outflow_loss": "40 ft"}
    line = level([(981.456, 0.6096, 1115.568, 0)], 0.52386, 0, 91.44, {}, vessel)
    result = bundled.system_surge(line)
    start = result.points[0]
    swings = [(start.max_head_m - 91.44) / 101.8, (91.44 - start.min_head_m) / 101.8]
    assert swings == approx([0.27, 0.32], abs=0.015)
    assert (statuses(result)["vessel-empties"], result.safe) == ("not checked", None)


def italkali(air, **keys):
    return ITALKALI | {"device": [{"type": "vessel", "air": f"{air} m3", **keys}]}


def test_a_stiff_pipe_swings_as_a_rigid_column(bundled):
    line = italkali(1.04 * (84.33 / 86.07) ** (1 / 1.41), polytropic=1.41)
    line["pipe"] = [line["pipe"][0] | {"wave_speed": "12000 m/s"}]
    line["profile"] = [["0 m", "-2 m"], ["2524.15 m", "0 m"]]
    pump = bundled.system_surge(line | {"surge": {"duration": "25 s"}}).points[0]
    assert (pump.min_head_m + 2, pump.max_head_m + 2) == approx((49.1, 108.5), rel=0.01)


def test_a_valve_that_does_not_move_leaves_the_line_steady(bundled):
    keys = {"opening": [["5 s", 1]], "duration": "5 s"}
    result = bundled.system_surge(level([(600, 0.5, 1200, 0.018)], 0.4774, 150, 0, keys))
    assert max(point.max_head_m - point.min_head_m for point in result.points) < 1e-3
    assert result.shortest_safe_closure_s is None


def test_italkalis_danger_is_the_vacuum_on_the_line(bundled):
    small = bundled.system_surge(italkali(1.04, volume="1.2 m3"))
    pump = small.points[0]
    assert (pump.min_pressure_pa / WEIGHT, pump.max_pressure_pa / WEIGHT) == approx((56, 94), abs=2)
    assert small.min_pressure_pa / WEIGHT == approx(-8, abs=0.7)
    assert small.unprotected.column_separation
    assert (statuses(small)["vacuum"], statuses(small)["vessel-empties"]) == ("fail", "fail")
    assert small.headline.startswith("Not safe")
    assert "empties" in small.headline
    assert bundled.system_surge(italkali(8.2)).min_pressure_pa > 0


def test_the_sized_vessel_holds_and_one_a_tenth_smaller_does_not(bundled):
    result = bundled.system_surge(ITALKALI, size_vessel=True)
    vessel = result.sized_vessel
    assert result.safe
    assert result.devices == [vessel]
    assert vessel.volume_m3 >= 1.3 * vessel.max_air_m3
    assert bundled.system_surge(italkali(vessel.air_m3, volume=f"{vessel.volume_m3} m3")).safe
    assert statuses(bundled.system_surge(italkali(0.9 * vessel.air_m3)))["vacuum"] == "fail"


def test_sizing_says_when_no_vessel_is_needed_and_when_none_is_enough(bundled):
    gentle = bundled.system_surge(stopped(0.1), size_vessel=True)
    assert (gentle.safe, gentle.devices, gentle.sized_vessel) == (True, [], None)
    assert "No vessel is needed" in gentle.headline
    hill = stopped(1) | {"profile": [["0 m", "0 m"], ["500 m", "24 m"], ["1000 m", "0 m"]]}
    siphon = bundled.system_surge(hill, size_vessel=True)
    assert (siphon.safe, siphon.sized_vessel) == (False, None)
    assert "No vessel at 0 m is enough" in siphon.headline


def test_the_shortest_safe_closure_is_allievis(bundled):
    """A linear closure peaks at ζ², where ζ − 1/ζ = L v/(g H T); here ζ² is 1.3."""
    allievi = 1000 / (GRAVITY * 50 * (1.3**0.5 - 1.3**-0.5))
    rating = f"{65 * WEIGHT} Pa"
    time = bundled.system_surge(shut(rating=rating)).shortest_safe_closure_s
    assert allievi <= time <= 1.25 * allievi
    assert bundled.system_surge(shut(rating=rating, closure_time=f"{time} s")).safe
    assert not bundled.system_surge(shut(rating=rating, closure_time=f"{0.9 * time} s")).safe
    assert bundled.system_surge(shut(rating="4 bar")).shortest_safe_closure_s is None


def test_a_search_stops_at_the_limit_of_work_and_claims_nothing(bundled, monkeypatch):
    monkeypatch.setattr(sizing, "MOST_WORK", 3e7)
    result = bundled.system_surge(ITALKALI, size_vessel=True)
    assert (result.sized_vessel, result.devices[0].air_m3) == (None, 1.7)
    assert "limit of work" in result.headline


def test_an_air_valve_at_a_riser_stands_on_top_of_it(bundled):
    valve = {"type": "air-valve", "at": "0 m", "inflow_orifice": "0.2 m", "outflow_orifice": "0 m"}
    line = stopped(1, valve, duration="2 s")
    line["profile"] = [["0 m", "-8 m"], ["0 m", "5 m"], ["1000 m", "0 m"]]
    assert bundled.system_surge(line).points[0].min_head_m == approx(5, abs=0.05)


def test_missing_data_lets_no_check_pass(bundled):
    line = stopped(0.01)
    del line["profile"], line["pipe"][0]["rating"]
    result = bundled.system_surge(line)
    assert result.safe is None
    unchecked = [code for code, status in statuses(result).items() if status == "not checked"]
    assert unchecked == ["rating", "vacuum", "column-separation"]
    assert "rating" in result.headline
    assert "profile" in result.headline


def test_a_narrow_summit_in_a_dense_survey_is_found(bundled):
    chainages = np.arange(0, 1000.1, 0.5)
    levels = np.where(chainages == 333.5, 12.0, 0.0)
    profile = [[f"{x} m", f"{z} m"] for x, z in zip(chainages, levels, strict=True)]
    result = bundled.system_surge(stopped(0.1) | {"profile": profile})
    assert result.min_pressure_at_m == 333.5
    assert result.min_pressure_pa / WEIGHT == approx(20 - 12 - 100 / GRAVITY, abs=0.02)


def test_a_catalogues_anti_shock_valve_has_its_outflow_marked_as_an_estimate(bundled):
    def run(name, **keys):
        valve = {"type": "air-valve", "at": "0 m", "valve": name, **keys}
        return bundled.system_surge(stopped(1, valve, duration="13.9 s"))

    cushioned, plain = run("FOX 3F AS DN 50"), run("FOX 3F DN 50")
    assert cushioned.devices[0].data_quality == "estimated"
    assert cushioned.points[0].max_head_m == approx(91, rel=0.02)
    assert "outflow-assumed" in codes(cushioned)
    assert "outflow-assumed" not in codes(run("FOX 3F AS DN 50", outflow_orifice="4 mm"))
    assert statuses(plain)["air-valve-slam"] == "warn"
    assert plain.max_pressure_pa > cushioned.max_pressure_pa


@pytest.mark.parametrize(
    ("line", "place", "words"),
    [
        (stopped(1, event="trip"), "surge, event", "pump-trip"),
        (stopped(1, duration="100 h"), "surge, duration", "24,000 steps"),
        (stopped(1, watch="2 km"), "surge, watch", "past the end"),
        (shut(event="pump-stop"), "surge, event", "by gravity"),
        (shut(opening=[["2 s", 0.5], ["1 s", 0]]), "surge, opening", "rising times"),
        (shut(opening=[100, 50, 0], closure_time="5 s"), "surge, opening", "from 0 to 1"),
        (stopped(1, {"type": "vessel"}), "device 1, air", "is missing"),
        (stopped(1, {"type": "vessel", "air": "2 m3", "volume": "1 m3"}), "device 1, air", "fills"),
        (stopped(1, {"type": "vessel", "area": "2 m2"}), "device 1, area", "no key"),
        (stopped(1, {"type": "air-valve", "at": "1 m", "valve": "FOX"}), "device 1, valve", "FOX"),
        (stopped(1, {"type": "relief", "set_pressure": "1 bar"}), "set_pressure", "never shut"),
        (level([(1000, 0.5, 1000, 0.02)], 1, 5, 0, {"closure_time": "1 s"}), "flow", "no head"),
        (ITALKALI | {"to_level": "40 m"}, "system", "boils"),
        (
            ITALKALI | {"pipe": [{"length": "2524 m", "diameter": "0.4 m", "roughness": "1 mm"}]},
            "pipe 1, wave_speed",
            "size",
        ),
    ],
)
def test_a_wrong_file_is_told_where_and_why(bundled, line, place, words):
    with pytest.raises(InputError, match=words) as refusal:
        bundled.system_surge(line)
    assert refusal.value.place.endswith(place)


def test_the_json_and_the_report_are_whole(bundled):
    result = bundled.system_surge(ITALKALI)
    content = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert content["column_separation"] is False
    assert len(content["devices"][0]["air_history_m3"]) == len(content["times_s"])
    report = dutypoint.report(result, units="us")
    assert report.count("<svg") >= 2
    assert "psi" in report


def test_the_service_gives_the_answer_of_the_library(bundled, client):
    answer = client.post("/api/v1/systems/surge", json={"system": ITALKALI}).json()
    assert answer["points"] == bundled.system_surge(ITALKALI).to_dict()["points"]


def test_the_rigid_column_checks_a_given_vessel_and_points_here(bundled):
    """Evangelisti's chart gives this air for an upsurge of 34.5 m."""
    result = bundled.size_vessel(ITALKALI, air="1.04 m3", volume="1.2 m3", max_upsurge="30 m")
    assert (result.checked, result.vessel_m3) == (True, 1.2)
    assert result.upsurge_m == approx(34.5, rel=0.01)
    said = {notice.code: notice.message for notice in result.warnings}
    assert {"vessel-empties", "surge-over-limit"} < said.keys()
    assert "system_surge" in said["rigid-column-range"]

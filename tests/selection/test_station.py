"""A whole station, against closed forms, the calculations that it composes, and EPANET."""

import io
import math
import random
import tomllib
from pathlib import Path

import openpyxl
import pytest

import dutypoint
from dutypoint import InputError, InputFile
from dutypoint.physics.wet_well import cycle_time, least_volume, submergence
from dutypoint.selection.stations.results import label_of

EXAMPLES = Path(__file__).parents[2] / "examples"
G = 9.80665
# H = 50 − 0.002 Q² and NPSHr = 1.5 + 0.0003 Q², with Q in m³/h; 80 % at 90 m³/h.
KESTREL = "model,speed [rpm],impeller [mm],flow [m3/h],head [m],efficiency [%],npshr [m]\n"
for q in range(0, 141, 10):
    KESTREL += f"Kestrel,2900,200,{q},{50 - q**2 / 500},{80 - 80 * (q / 90 - 1) ** 2},"
    KESTREL += f"{1.5 + 3e-4 * q**2}\n"
MAIN = {"length": "800 m", "diameter": "200 mm", "friction_factor": 0.02, "rating": "10 bar"}
RESISTANCE = 0.02 * 800 / 0.2 / (2 * G * (math.pi * 0.01) ** 2) / 3600**2
HUMP = [["0 m", "0 m"], ["700 m", "24 m"], ["800 m", "20 m"]]
OWN_PIPES = [
    {"side": "suction", "length": "6 m", "diameter": "125 mm", "k": 3, "each_pump": True},
    {"length": "5 m", "diameter": "100 mm", "k": 5, "each_pump": True},
    {"length": "800 m", "diameter": "200 mm"},
]


@pytest.fixture
def db(db):
    db.import_catalogue([InputFile("kestrel.csv", KESTREL.encode())], name="birds")
    return db


@pytest.fixture(scope="module")
def sewage(bundled):
    return bundled.design_station(EXAMPLES / "sewage-station.toml")


def station(duty=1, **keys):
    return {
        "flow": f"{90 * duty} m3/h",
        "from_level": "0 m",
        "to_level": "25 m",
        "pipe": [MAIN],
        "station": {"pump": "Kestrel", "duty": duty, "standby": 1},
        **keys,
    }


def true_flow(running, static):
    return math.sqrt((50 - static) / (0.002 / running**2 + RESISTANCE)) / 3600


def statuses(design):
    return {check.code: check.status for check in design.checks}


def test_the_wet_well_cases():
    assert least_volume(0.06, 900) == pytest.approx(13.5)
    starts = [3600 / cycle_time(13.5, 0.06, inflow) for inflow in (0.015, 0.03, 0.045)]
    assert starts == pytest.approx([3, 4, 3])
    assert submergence(500 * 6.309e-5, 0.3048) == pytest.approx(18.9 * 0.0254, rel=0.01)


def test_each_number_of_pumps_runs_at_both_static_heads(db):
    design = db.design_station(station(3, lowest_static_head="22 m"))
    cases = [(running, static) for running in (1, 2, 3) for static in (25, 22)]
    assert [(p.running, p.static_head_m) for p in design.operating_points] == cases
    flows = [point.flow_m3_s for point in design.operating_points]
    assert flows == pytest.approx([true_flow(*case) for case in cases], rel=2e-3)
    assert (design.grade_line, design.wet_well, design.air_valves, design.surge) == (None,) * 4
    assert statuses(design)["surge"] == statuses(design)["vacuum"] == "not checked"


def test_each_pump_draws_through_its_own_pipes(db):
    pipes = [pipe | {"roughness": "0.1 mm"} for pipe in OWN_PIPES]
    keys = station(2, to_level="20 m", flow="160 m3/h", pipe=pipes, suction={"level": "-3 m"})
    points = [
        db.design_station(keys).point,
        db.operate_pumps(["Kestrel"], system=keys, in_parallel=2).operating_point,
        db.select_pumps(system=keys, in_parallel=2, catalogue="birds")
        .candidates[0]
        .operating_point,
    ]
    for point in points:
        assert (point.flow_m3_s * 3600, point.npsha_m) == pytest.approx((181.5, 6.26), rel=3e-3)


def test_the_pump_commands_take_the_stations_keys_unless_told_otherwise(db):
    keys = station(station={"duty": 2, "catalogue": "birds", "speed": "50%"}, flow="160 m3/h")
    (pump,) = db.select_pumps(system=keys).candidates
    run, alone = (db.operate_pumps(["Kestrel"], system=keys, in_parallel=n) for n in (None, 1))
    flows = [each.operating_point.flow_m3_s for each in (run, alone)]
    assert flows == pytest.approx([true_flow(2, 25), true_flow(1, 25)], rel=2e-3)
    assert pump.count == 2
    said = [[n.message for n in each.warnings if n.code == "station-keys"] for each in (run, alone)]
    assert said == [["The station's own settings are used: duty = 2."], []]
    with pytest.raises(InputError, match="station, npsh_margin"):
        db.select_pumps(system=station(station={"npsh_margin": "much"}))


def test_the_surge_covers_the_lowest_static_head(db):
    """The flow stops at once, so the head falls by Joukowsky's a v / g at the greater flow."""
    pipe = MAIN | {"friction_factor": 0, "wave_speed": "150 m/s"}
    keys = station(
        lowest_static_head="20 m",
        pipe=[pipe],
        profile=[["0 m", "0 m"], ["800 m", "0 m"]],
        surge={"event": "pump-stop"},
    )
    flow = math.sqrt((50 - 20) / 0.002) / 3600
    for surge in (db.system_surge(keys), db.design_station(keys).surge):
        assert surge.lowest_static_flow_m3_s == pytest.approx(flow, rel=2e-3)
        fall = 150 * flow / (math.pi * 0.01) / G
        assert surge.points[0].min_head_m == pytest.approx(20 - fall, abs=0.2)
        assert surge.points[0].steady_head_m == pytest.approx(25, abs=0.01)
    off_the_curve = db.system_surge(keys | {"lowest_static_head": "5 m"})
    assert off_the_curve.safe is None
    assert "lowest static head is not checked" in off_the_curve.headline


def test_a_valve_closes_on_a_pump_that_has_no_head_to_spare(db):
    pump = {"pump": "Kestrel", "control": "speed"}
    pipe, closure = MAIN | {"wave_speed": "150 m/s"}, {"closure_time": "0 s"}
    surge = db.design_station(station(pipe=[pipe], station=pump, surge=closure)).surge
    assert 0.99 < surge.flow_m3_s / 0.025 < 1
    assert surge.points[-1].max_head_m > 25 + 150 * surge.flow_m3_s / (math.pi * 0.01) / G
    assert "open-valve-assumed" in {notice.code for notice in surge.warnings}


def test_a_closure_covers_the_greatest_fall(db):
    pipe = MAIN | {"friction_factor": 0, "wave_speed": "150 m/s"}
    keys = {"flow": "10 l/s", "from_level": "30 m", "to_level": "0 m", "pipe": [pipe]}
    surge = db.system_surge(
        keys | {"lowest_static_head": "-36 m", "surge": {"closure_time": "0 s"}}
    )
    rise = 150 * 0.01 / (math.pi * 0.01) / G
    assert surge.points[-1].max_head_m == pytest.approx(36 + rise, abs=0.1)


@pytest.mark.parametrize(
    ("first", "last", "keys", "start"),
    [
        (-2, 24, {}, 0),
        (300, 326, {"suction": {"level": "2 m"}}, 302),
        (300, 326, {"to_level": "327 m"}, 302),
        (300, 326, {}, None),
        (5, 30, {}, None),
    ],
)
def test_a_static_head_takes_a_datum_that_the_profile_fits(db, first, last, keys, start):
    profile = [["0 m", f"{first} m"], ["800 m", f"{last} m"]]
    line = station(from_level=None, to_level=None, static_head="25 m", profile=profile) | keys
    if start is None:
        with pytest.raises(InputError, match="from_level: is missing"):
            db.design_station(line)
        return
    design = db.design_station(line)
    assert design.grade_line[-1].head_m == pytest.approx(start + 25, abs=1e-3)
    assert ("It is assumed that" in design.headline) == ("to_level" not in keys)


def test_the_well_is_sized_for_the_true_flow_at_the_lowest_static_head(db):
    flow = true_flow(1, 22)
    inflows = [f"{share * flow} m3/s" for share in (0.25, 0.5, 0.75)]
    well = {"area": "5 m2", "max_starts": 4, "inflow": inflows}
    found = db.design_station(station(lowest_static_head="22 m", wet_well=well)).wet_well
    assert found.active_volume_m3 == pytest.approx(900 * flow / 4, rel=2e-3)
    assert [each.starts_per_hour for each in found.inflows] == pytest.approx([3, 4, 3], rel=5e-3)
    assert (found.starts_per_hour, found.alternating_starts_per_hour) == (4, 2)
    assert found.levels[0].start_level_m == pytest.approx(found.active_volume_m3 / 5)
    assert found.high_alarm_level_m > found.levels[0].start_level_m


@pytest.mark.parametrize(
    ("keys", "code", "status"),
    [
        ({"wet_well": {"active_volume": "1 m3"}}, "starts", "fail"),
        ({"wet_well": {"inflow": "200 m3/h"}}, "capacity", "fail"),
        ({"wet_well": {"inflow": "1 l/s"}}, "stay", "warn"),
        ({"wet_well": {"inlet_level": "-0.1 m"}}, "submergence", "fail"),
        ({"wet_well": {"inlet_level": "-2 m", "bell": "0.2 m"}}, "submergence", "pass"),
        ({"wet_well": {}}, "submergence", "not checked"),
        ({"wet_well": {}, "suction": {"level": "0.1 m"}}, "submergence", "fail"),
        (
            {"lowest_static_head": "15 m", "pipe": [MAIN | {"rating": "5.5 bar"}]},
            "shut-off",
            "fail",
        ),
        ({"profile": HUMP, "lowest_static_head": "21 m"}, "vacuum", "fail"),
        ({"profile": HUMP}, "vacuum", "pass"),
        ({"suction": {"level": "-7 m"}}, "npsh", "fail"),
        ({}, "npsh", "not checked"),
        ({"flow": "120 m3/h"}, "duty", "fail"),
        ({"flow": "60 m3/h"}, "duty", "warn"),
        ({"flow": "108 m3/h", "station": {"pump": "Kestrel", "tolerance": "10%"}}, "duty", "warn"),
        ({"to_level": "60 m"}, "duty", "fail"),
        ({"pipe": [MAIN | {"rating": "4 bar"}]}, "shut-off", "fail"),
        ({"pipe": [MAIN | {"rating": "2 bar"}]}, "pipe-rating", "fail"),
        ({"profile": [["0 m", "0 m"], ["400 m", "30 m"], ["800 m", "20 m"]]}, "vacuum", "fail"),
        ({"station": {"pump": "Kestrel"}}, "standby", "warn"),
    ],
)
def test_each_check_can_fail_and_the_headline_names_it(db, keys, code, status):
    design = db.design_station(station(**keys))
    assert statuses(design)[code] == status
    named = label_of(next(c for c in design.checks if c.code == code)) in design.headline
    assert named == (status != "pass") or not design.answered


def test_a_check_names_every_pipe_at_fault(db):
    wide = MAIN | {"diameter": "400 mm", "rating": "1 bar"}
    design = db.design_station(station(pipe=[wide | {"name": name} for name in ("east", "west")]))
    for check in design.checks:
        if check.code in ("velocity", "shut-off"):
            assert [check.message.count(name) for name in ("east", "west")] == [1, 1]


def test_a_long_suction_line_is_not_called_safe(db):
    main = MAIN | {"wave_speed": "100 m/s"}
    keys = station(profile=[["0 m", "0 m"], ["800 m", "0 m"]], surge={"event": "pump-stop"})
    for length, safe in (("10 m", True), ("500 m", None)):
        pipes = [MAIN | {"side": "suction", "length": length}, main]
        surge = db.system_surge(keys | {"pipe": pipes})
        assert (surge.safe, "suction line" in surge.headline) == (safe, not safe)


def test_an_open_bore_takes_the_smallest_sound_size_in_a_class_that_holds(bundled):
    keys = {"flow": "60 l/s", "static_head": "90 m", "pipe": [{"length": "900 m", "size": "PE"}]}
    design = bundled.design_station(keys)
    (taken,) = [option for option in design.bores if option.chosen]
    # 1.3 × 95 m is over the 10 bar of SDR17, and 250 mm would run at 1.68 m/s.
    assert taken.size == design.system.main[0].size == "PE 280 SDR13.6"
    energies = [option.kwh_per_m3 for option in design.bores]
    assert energies == sorted(energies, reverse=True)


def test_an_open_class_holds_the_real_pumps_shut_off(db):
    """1.3 times the duty head is far under 10 bar, but at 150 % this pump gives 112 m."""
    pump = {"pump": "Kestrel", "speed": "150%", "max_speed": "150%"}
    keys = station(pipe=[{"length": "800 m", "size": "PE"}], to_level="50 m", station=pump)
    design = db.design_station(keys)
    assert design.system.main[0].size.endswith("SDR13.6")
    assert statuses(design)["shut-off"] != "fail"


@pytest.mark.parametrize(("lowest", "said"), [(None, True), ("24.9 m", True), ("24 m", False)])
def test_the_static_heads_must_cover_the_wells_rise(db, lowest, said):
    design = db.design_station(station(lowest_static_head=lowest, wet_well={"area": "5 m2"}))
    assert any(notice.code == "well-rise" for notice in design.warnings) == said


@pytest.mark.parametrize(
    ("pipe", "size"),
    [
        ({"size": "STD"}, "DN 150 STD"),
        ({"material": "ductile iron"}, "150 mm"),
        ({"size": "PE PN16"}, "PE 180 PN16"),
    ],
)
def test_an_open_bore_keeps_to_its_series(db, pipe, size):
    design = db.design_station(station(pipe=[{"length": "100 m", **pipe}]))
    assert [option.size for option in design.bores if option.chosen] == [size]


def test_the_air_valves_and_the_surge_rest_on_the_pumps_true_flow(sewage):
    point, start = sewage.point, sewage.grade_line[0]
    assert sewage.pump.service == "sewage"
    assert "Nothing suits this duty well" in sewage.headline
    assert sewage.air_valves.flow_m3_s == point.flow_m3_s != 0.035
    assert sewage.air_valves.head_m == pytest.approx(start.head_m)
    assert sewage.grade_line[-1].head_m == pytest.approx(13, abs=1e-3)
    assert sewage.surge.points[0].steady_head_m == pytest.approx(start.head_m, abs=0.02)
    placed = [device.chainage_m for device in sewage.surge.devices if device.type == "air-valve"]
    assert placed == pytest.approx([v.chainage_m for v in sewage.air_valves.valves], abs=0.01)
    assert (
        "no air valve for sewage"
        in next(c for c in sewage.checks if c.code == "air-valves").message
    )


def test_a_valves_class_holds_the_surge_and_the_shut_off(db):
    steel = {"length": "800 m", "size": "DN 100 STD", "rating": "40 bar"}
    keys = station(pipe=[steel], flow="40 m3/h", profile=[["0 m", "0 m"], ["800 m", "20 m"]])
    closure = {"event": "valve-closure", "closure_time": "0.1 s"}
    calm, shut = db.design_station(keys), db.design_station(keys | {"surge": closure})
    assert calm.air_valves.valves[0].static_pressure_pa == pytest.approx(50 * 998 * G, rel=2e-3)
    for valve, device in zip(shut.air_valves.valves, shut.surge.devices, strict=False):
        assert valve.pn * 1e5 >= device.max_pressure_pa
    assert max(v.pn for v in shut.air_valves.valves) > max(v.pn for v in calm.air_valves.valves)


def test_a_sewage_valve_is_taken_where_the_catalogue_has_one(db):
    table = (
        "model,dn,type,note,air basis,direction,pressure difference [bar],air flow [m3/h]\n"
        "Mole,80,combination,For waste water,free,inflow,0.2,900\n"
        "Mole,80,combination,For waste water,free,outflow,0.2,900\n"
    )
    db.import_catalogue([InputFile("valves.csv", table.encode())], name="moles")
    keys = station(service="sewage", profile=[["0 m", "0 m"], ["800 m", "20 m"]])
    assert {valve.model for valve in db.design_station(keys).air_valves.valves} == {"Mole"}


def test_the_picks_pin_the_same_pump(bundled, sewage):
    keys = tomllib.loads((EXAMPLES / "sewage-station.toml").read_text("utf-8"))
    del keys["surge"]
    again = bundled.design_station(keys | {"station": keys["station"] | sewage.picks})
    assert again.pump.id == sewage.pump.id
    assert again.point.flow_m3_s == pytest.approx(sewage.point.flow_m3_s)


@pytest.mark.parametrize(
    ("table", "keys", "place"),
    [
        ("station", {"pump": "No such"}, "station, pump"),
        ("station", {"pump": "Kestrel", "impeller": "900 mm"}, "station, impeller"),
        ("station", {"npsh_margin": "much"}, "station, npsh_margin"),
        ("station", {"speed": "80%"}, "station, speed"),
        ("station", {"makr": "Flygt"}, "station, makr"),
        ("air_valves", {"spacing": "1 m"}, "air_valves, spacing"),
        ("wet_well", {"inflow": ["1 l/s", "2 m"]}, "wet_well, inflow 2"),
    ],
)
def test_an_error_names_its_key(db, table, keys, place):
    with pytest.raises(InputError) as refusal:
        db.design_station(station() | {table: keys})
    assert refusal.value.place == f"system, {place}"


def test_the_report_and_the_workbook_hold_every_part(bundled, sewage):
    report = dutypoint.report(sewage)
    titles = [
        "Summary",
        "Data sheet",
        "Line",
        "Air valves",
        "Wet well",
        "Bill of quantities",
        "Method",
    ]
    places = [report.index(f"<h2>{title}") for title in titles]
    assert places == sorted(places)
    assert "ML-001" in report
    book = openpyxl.load_workbook(io.BytesIO(bundled.export_station_design(sewage, "xlsx")))
    bill = {row[1]: row[2] for row in book["Bill of quantities"].values}
    assert (bill["PE 200 SDR17"], bill["DN 150 STD"], bill["elbow 90, DN 150 STD"]) == (1400, 12, 4)
    assert book["Checks"].max_row == len(sewage.checks) + 1


def test_the_command_and_the_route_give_one_design(run_json, client, tmp_path):
    file = tmp_path / "station.toml"
    file.write_text((EXAMPLES / "sewage-station.toml").read_text("utf-8").partition("[surge]")[0])
    printed = run_json("station", "design", file, "--output", tmp_path / "station.inp")
    body = {"system": file.read_text()}
    assert client.post("/api/v1/stations/design", json=body).json() == printed
    model = client.post("/api/v1/stations/design?output=inp", json=body).content
    assert model == (tmp_path / "station.inp").read_bytes()


def random_station(seed):
    draw = random.Random(seed)
    friction = [
        {"roughness": "0.3 mm"},
        {"hazen_williams": 110},
        {"friction_factor": 0.012},
        {"material": "PE"},
    ]
    pipes = [pipe | friction[seed % 4] for pipe in OWN_PIPES[draw.randrange(3) :]]
    pipes.append(
        {"length": "1200 m", "diameter": f"{draw.uniform(130, 250)} mm", **friction[seed % 4]}
    )
    viscous = {"density": "900 kg/m3", "viscosity": f"{draw.uniform(5, 90)} cSt"}
    return station(
        draw.randint(1, 3),
        to_level=f"{draw.uniform(12, 25)} m",
        pipe=pipes,
        local_losses=f"{draw.uniform(0, 15)} %",
        suction={"level": "1 m", "loss": "1 m"},
        profile=[["0 m", "0 m"], ["700 m", "9 m"], ["2000 m", "5 m"]] if seed % 3 else None,
        liquid=viscous if seed % 5 == 0 else {},
    )


@pytest.mark.parametrize("seed", range(12))
def test_epanet_runs_the_model_to_the_same_flow(db, tmp_path, seed):
    toolkit = pytest.importorskip("epanet.toolkit")
    design = db.design_station(random_station(seed))
    (tmp_path / "a.inp").write_bytes(db.export_station_design(design, "inp"))
    project = toolkit.createproject()
    toolkit.open(project, str(tmp_path / "a.inp"), str(tmp_path / "a.rpt"), "")
    toolkit.solveH(project)
    flow = toolkit.getlinkvalue(project, toolkit.getlinkindex(project, "Main1"), toolkit.FLOW)
    toolkit.close(project)
    toolkit.deleteproject(project)
    assert flow / 1e3 == pytest.approx(design.point.flow_m3_s, rel=1e-3)

"""One line: its profile, its pressures, each pump's own pipes, and what voids an answer."""

import math
import random

import numpy as np
import pytest

from dutypoint.errors import InputError
from dutypoint.formats.files import InputFile
from dutypoint.formats.system_file import read_system
from dutypoint.physics.grade_line import grade_line
from dutypoint.selection.systems.pressure import shut_off_warnings
from dutypoint.units import Display

G = 9.80665
WATER = {"density": "1000 kg/m3", "viscosity": "1 cSt"}
TABLE = "chainage [m],elevation [m]\n0,0\n400,30\n1000,10\n"
TOML = """flow = "30 l/s"
from_level = "0 m"
to_level = "40 m"
profile = "main.csv"
[[pipe]]
length = "1000 m"
size = "PE 200 SDR17"
"""


def pipe(length=1000, bore=0.2, **keys):
    return {"length": f"{length} m", "diameter": f"{bore} m", "friction_factor": 0.02, **keys}


def darcy(flow, length, bore):
    return 0.02 * length / bore * (flow / (math.pi * bore**2 / 4)) ** 2 / (2 * G)


def line(*pipes, points=((0, 0), (400, 30), (1000, 10)), **keys):
    return {
        "flow": "30 l/s",
        "from_level": "0 m",
        "to_level": "40 m",
        "liquid": WATER,
        "profile": points and [[f"{x} m", f"{z} m"] for x, z in points],
        "pipe": list(pipes or [pipe()]),
        **keys,
    }


def messages(result, code):
    return " ".join(notice.message for notice in result.warnings if notice.code == code)


def test_the_grade_line_falls_by_each_pipes_own_loss(bundled):
    level = ((0, 5), (250, 5), (1000, 5))
    points = bundled.system_curve(line(pipe(600), pipe(400, 0.15), points=level)).grade_line
    wide, narrow = darcy(0.03, 600, 0.2), darcy(0.03, 400, 0.15)
    heads = [40 + narrow + wide, 40 + narrow + wide * 350 / 600, 40 + narrow, 40]
    assert [point.chainage_m for point in points] == pytest.approx([0, 250, 600, 1000])
    assert [point.head_m for point in points] == pytest.approx(heads)
    assert points[0].pressure_pa == pytest.approx((heads[0] - 5) * 1000 * G)


@pytest.mark.parametrize("seed", range(20))
def test_on_any_line_the_grade_line_loses_what_the_pump_pays_for(seed):
    draw = random.Random(seed)
    pipes = [pipe(draw.randint(1, 900), draw.uniform(0.1, 0.4), k=2) for _ in range(seed % 5 + 1)]
    total = sum(int(one["length"].split()[0]) for one in pipes) * draw.uniform(0.995, 1.005)
    along = [0, *sorted(draw.uniform(0, total) for _ in range(seed)), total]
    system = read_system(line(*pipes, points=[(x, draw.uniform(0, 9)) for x in along])).system
    heads = grade_line(system, 0.03).heads
    assert (heads[0], heads[-1]) == pytest.approx((float(system.head(0.03)), 40))
    assert (np.diff(heads) <= 1e-9).all()


def test_the_rating_is_checked_where_the_pipe_is_lowest(bundled):
    valley = ((0, 0), (500, -70), (1000, 10))
    result = bundled.system_curve(line(pipe(rating="10 bar"), points=valley))
    assert "at 500 m, over its rating of 1000 kPa" in messages(result, "over-rating")
    assert not messages(bundled.system_curve(line(pipe(rating="10 bar"))), "over-rating")
    assert messages(bundled.system_curve(line()), "rating-unknown")


def test_a_thin_pipe_is_over_its_rating_in_the_headline_without_a_profile(run, tmp_path):
    file = tmp_path / "thin.toml"
    file.write_text(TOML.replace('profile = "main.csv"', "").replace('"40 m"', '"170 m"'))
    headline = run("system", "curve", file).output.split("\n\n")[1]
    assert "over its rating of 1000 kPa" in " ".join(headline.split())


def test_a_gravity_line_is_checked_with_its_outlet_shut(bundled):
    falling = line(pipe(bore=0.11, rating="10 bar"), points=None, to_level="-110 m")
    assert "outlet shut" in messages(bundled.system_curve(falling), "over-rating")


def test_a_pumps_shut_off_head_counts_from_the_suction_tank():
    keys = {"suction": {"level": "0 m", "pressure": "2 bar"}, "points": None}
    system = read_system(line(pipe(rating="10 bar"), **keys)).system
    bearable = 8e5 / (1000 * G)
    assert not shut_off_warnings(system, bearable - 0.01, Display())
    assert shut_off_warnings(system, bearable + 0.01, Display())[0].code == "over-rating"


@pytest.mark.parametrize(("top", "said"), [(40, ""), (47, "vacuum of"), (60, "column parts")])
def test_a_high_point_above_the_grade_line(bundled, top, said):
    result = bundled.system_curve(line(points=((0, 0), (400, top), (1000, 10))))
    message = messages(result, "above-grade-line")
    assert said in message
    assert bool(message) == bool(said)


def test_the_joints_of_short_pipes_make_no_gap_in_the_survey(bundled):
    pipes = pipe(6), pipe(8), pipe(6), pipe(2480)
    table = "chainage [m],elevation [m]\n0,0\n2500,25\n"
    assert not bundled.place_air_valves(line(*pipes, profile=table)).gaps


def test_lengths_that_disagree_are_both_given():
    with pytest.raises(InputError, match=r"is 1000 m long.*add up to 1400 m"):
        read_system(line(pipe(1400)))


def test_only_the_common_discharge_pipes_lie_on_the_profile():
    pipes = pipe(90, side="suction"), pipe(50, each_pump=True), pipe()
    assert read_system(line(*pipes)).system.profile.chainages.tolist() == [0, 400, 1000]


@pytest.mark.parametrize(
    "profile",
    [[], [["0 m", "1 m"]], [["9 m", "1 m"], ["0 m", "2 m"]], [[0, 1], [9, 2]], ["0 m"], 7, {}],
)
def test_a_profile_that_is_none_is_refused(profile):
    with pytest.raises(InputError, match="profile"):
        read_system(line() | {"profile": profile})


def test_a_profile_is_found_beside_the_file_or_given_as_text(tmp_path):
    (tmp_path / "main.csv").write_text(TABLE)
    (tmp_path / "line.toml").write_text(TOML)
    for source in (tmp_path / "line.toml", line() | {"profile": TABLE}):
        assert read_system(source).system.profile.elevations.tolist() == [0, 30, 10]


def test_text_and_mappings_never_open_a_file(tmp_path, monkeypatch):
    (tmp_path / "main.csv").write_text(TABLE)
    monkeypatch.chdir(tmp_path)
    uploaded = InputFile(str(tmp_path / "line.toml"), TOML.encode())
    for source in (uploaded, line() | {"profile": "main.csv"}):
        with pytest.raises(InputError, match="is not opened"):
            read_system(source)


def test_each_pumps_pipe_carries_its_share():
    system = read_system(line(pipe(10, 0.1, each_pump=True), pipe(), station={"duty": 2})).system
    assert system.loss(0.04) == pytest.approx(darcy(0.02, 10, 0.1) + darcy(0.04, 1000, 0.2))
    assert system.shared_by(1).loss(0.04) > system.loss(0.04)
    with pytest.raises(InputError, match="pipe 2, each_pump"):
        read_system(line(pipe(), pipe(10, each_pump=True)))


def test_a_line_has_one_friction_law_or_says_that_it_has_not():
    by_c = {"length": "500 m", "diameter": "200 mm", "hazen_williams": 120}
    named = {"length": "500 m", "size": "PE 200 SDR17"}
    assert {p.law for p in read_system(line(by_c, named)).system.pipes} == {"hazen-williams"}
    mixed = read_system(line(by_c, named | {"roughness": "0.1 mm"}))
    assert messages(mixed, "friction-law-changed")


@pytest.mark.parametrize("keys", [{"service": "sewage"}, {"liquid": {"name": "sewage"}}])
def test_a_sewage_main_is_slimed_unless_it_says(bundled, keys):
    named = {"length": "500 m", "size": "PE 250 SDR17"}
    result = bundled.system_curve(line(named, named | {"roughness": "1 mm"}, **keys), at=["26 l/s"])
    assert [p.roughness_m for p in result.system.pipes] == pytest.approx([0.15e-3, 1e-3])
    assert "pipe 1 is" in messages(result, "roughness-assumed")
    assert "under 0.75 m/s" in messages(result, "velocity-low")


@pytest.mark.parametrize(
    ("pressure", "npsha"),
    [("17.6 psia", 3.05), ("1213.5 mbar abs", 3.05), ("2.904 psig", 3.05), ("Saturated", 3.0)],
)
def test_a_tanks_pressure_may_be_absolute_or_saturated(pressure, npsha):
    hot = {"liquid": {"name": "water", "temperature": "105 degC"}}
    file = read_system(line(suction={"level": "3 m", "pressure": pressure}, **hot))
    assert file.system.npsh_available(0.01) == pytest.approx(npsha, abs=0.01)
    assert not messages(file, "tank-boils")
    assert messages(read_system(line(suction={"level": "3 m"}, **hot)), "tank-boils")


def test_an_absolute_unit_where_gauge_is_meant_says_to_take_the_atmosphere_off():
    with pytest.raises(InputError, match="Take off the atmosphere"):
        read_system(line(pipe(rating="150 psia")))


@pytest.mark.parametrize(
    ("speed", "lead"),
    [([], "This size is not checked"), (["--wave-speed", "321m/s"], "Do not use")],
)
def test_a_vessels_headline_says_when_its_method_does_not_hold(run, tmp_path, speed, lead):
    file = tmp_path / "main.toml"
    file.write_text(
        'flow = "60 l/s"\nstatic_head = "74 m"\n'
        '[[pipe]]\nlength = "2524 m"\ndiameter = "368.2 mm"\nroughness = "0.004 mm"\n'
    )
    output = run("system", "vessel", file, "--max-upsurge", "34.52m", *speed).output
    headline = " ".join(output.split("\n\n")[1].split())
    assert headline.startswith(lead)
    assert "method does not hold" in headline

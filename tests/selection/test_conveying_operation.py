"""The design that a blower is bought on: expansion, limits, methods, trials and estimates."""

import math
from itertools import pairwise

import pytest
from fluids.compressible import isentropic_T_rise_compression, isentropic_work_compression
from fluids.saltation import Rizk
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from dutypoint import InputError, InputFile
from dutypoint.reports.conveying.design import design_document
from dutypoint.units import Display

AMBIENT = 101_325


def route(level, rise=20, ratio=8):
    return [
        {"length": f"{level} m"},
        {"bend": "90 deg", "radius_ratio": ratio, "count": 4},
        {"length": f"{rise} m", "rise": f"{rise} m"},
    ]


GRAIN = {"material": "wheat", "solids_flow": "10 t/h", "section": route(150)}
SIZED = GRAIN | {"particle_size": "4 mm", "particle_density": "1350 kg/m3"}
CEMENT = {
    "material": "cement",
    "solids_flow": "8 t/h",
    "air_velocity": "20 m/s",
    "particle_size": "20 µm",
    "particle_density": "3100 kg/m3",
    "section": route(100, ratio=6),
}
# PowderProcess.net's worksheet of Rhodes's method, which gives 55.2 kPa.
WORKSHEET = {
    "material": "test powder",
    "solids_flow": "500 kg/h",
    "diameter": "50 mm",
    "air_velocity": "21.3 m/s",
    "particle_size": "150 um",
    "particle_density": "1450 kg/m3",
    "section": route(100),
}


@pytest.fixture(scope="module")
def design(bundled):
    return lambda line, **changes: bundled.design_conveying(line | changes)


def codes(result):
    return {notice.code for notice in result.warnings}


def drops(result):
    return {method.name: method.pressure_drop_pa for method in result.methods}


def headline(result):
    return design_document(result, Display()).blocks[0].text


@pytest.mark.parametrize("mode", ["pressure", "vacuum"])
@pytest.mark.parametrize(("length", "bore", "velocity"), [(400, 0.05, 20), (600, 0.1, 28)])
def test_air_alone_follows_the_isothermal_closed_form(design, mode, length, bore, velocity):
    line = {"solids_flow": "0.1 kg/h", "mode": mode, "section": [{"length": f"{length} m"}]}
    result = design(SIZED | line, diameter=f"{bore} m", air_velocity=f"{velocity} m/s")
    flux, rt = 1.205 * velocity, AMBIENT / 1.205
    blasius = 0.316 * (flux * bore / 1.814e-5) ** -0.25

    def imbalance(drop):
        high, low = (AMBIENT + drop, AMBIENT) if mode == "pressure" else (AMBIENT, AMBIENT - drop)
        # Starting the air from rest takes one velocity head more.
        heads = blasius * length / bore + 2 * math.log(high / low) + 1
        return high**2 - low**2 - flux**2 * rt * heads

    found = drops(result)["rhodes"]
    assert found == pytest.approx(brentq(imbalance, 1, 80_000), rel=0.004)


def test_the_handbooks_air_friction_follows_its_own_closed_form(design):
    """With dp/dx = −k ρ^0.55 v² and ρv constant, p^2.45 falls in a straight line."""
    line = {"solids_flow": "0.1 kg/h", "section": [{"length": "500 m"}]}
    result = design(GRAIN | line, diameter="80 mm", air_velocity="15 m/s")
    at_ambient = 9.80665 * 8.12e-4 * 1.205**0.55 * 15**2 * 500 / 0.08**1.3
    ratio = (1 + 2.45 * at_ambient / AMBIENT) ** (1 / 2.45)
    entry = 5 * 1.205 * 15**2 / 2 / ratio
    assert drops(result)["handbook"] == pytest.approx(AMBIENT * (ratio - 1) + entry, rel=0.005)


def test_the_published_worksheet_is_not_undercut(design):
    result = design(WORKSHEET)
    assert result.design.basis == "rhodes"
    assert 55_200 < result.design.pressure_drop_pa < 1.3 * 55_200
    assert result.design.exit_velocity_m_s == pytest.approx(21.3)
    assert "methods-disagree" in codes(result)


@pytest.mark.parametrize(("line", "size"), [(GRAIN, 0.004), (SIZED, 0.004), (CEMENT, 20e-6)])
def test_the_air_at_the_feed_clears_saltation(design, line, size):
    result = design(line)
    found, ratio = result.design, 1 + result.design.pressure_drop_pa / AMBIENT
    saltation = Rizk(result.solids_flow_kg_s, size, 1.205 * ratio, result.diameter_m)
    assert found.feed_velocity_m_s == pytest.approx(found.air_velocity_m_s / ratio)
    assert found.feed_velocity_m_s >= 1.2 * saltation
    assert found.pressure_drop_pa == max(filter(None, drops(result).values()))
    assert sum(loss.air_pa + loss.solids_pa for loss in found.losses) == pytest.approx(
        found.pressure_drop_pa
    )


def test_rhodes_gives_no_figure_for_cement_and_the_headline_doubts_the_handbook(design):
    result = design(CEMENT)
    assert [(method.valid, method.pressure_drop_pa) for method in result.methods[1:]] == [
        (False, None)
    ]
    assert result.second_opinions.rhodes_pipe_drop_pa is None
    assert "probably low" in headline(result)
    assert design(CEMENT, solids_flow="1 t/h").design.blower.machine == "rotary-lobe blower"


def test_the_air_is_raised_only_as_far_as_needed_and_the_tables_figures_stay(design):
    result = design(SIZED, diameter="160 mm")
    assert result.air_velocity_m_s == 29 < result.design.air_velocity_m_s
    assert result.design.feed_velocity_m_s == pytest.approx(
        1.2 * result.design.min_velocity_m_s, rel=0.005
    )
    fixed = design(SIZED, diameter="160 mm", air_velocity="29 m/s")
    assert (fixed.design.air_velocity_m_s, fixed.losses) == (29, result.losses)


def test_a_given_line_that_is_too_slow_says_so_first(design):
    assert headline(design(SIZED, diameter="140 mm", air_velocity="26 m/s")).startswith(
        "Do not build"
    )
    assert headline(design(SIZED, solids_flow="90 t/h")).startswith("No dilute-phase design.")
    dense = design(CEMENT, diameter="50 mm")
    assert (dense.answered, drops(dense)) == (False, {"handbook": None, "rhodes": None})


@settings(max_examples=12)
@given(st.floats(0.5, 12), st.floats(5, 200), st.sampled_from(["pressure", "vacuum"]))
def test_a_chosen_bore_keeps_every_limit_with_the_least_power(design, tonnes, metres, mode):
    result = design(SIZED, solids_flow=f"{tonnes:.2f} t/h", mode=mode, section=route(round(metres)))
    most = {"pressure": 50_000, "vacuum": 40_000}[mode]
    fit = [
        found
        for found in (item.design for item in result.alternatives)
        if found
        and found.pressure_drop_pa <= most
        and found.feed_velocity_m_s >= 1.2 * found.min_velocity_m_s
    ]
    assert result.answered == bool(fit)
    if fit:
        assert result.design.blower_power_w == min(found.blower_power_w for found in fit)


def test_the_design_grows_smoothly_with_the_throughput(design):
    found = [
        design(SIZED, diameter="160 mm", solids_flow=f"{t / 2} t/h").design for t in range(8, 22)
    ]
    steps = [b.pressure_drop_pa / a.pressure_drop_pa for a, b in pairwise(found)]
    assert all(1 < step < 1.09 for step in steps)


@pytest.mark.parametrize("line", [WORKSHEET, CEMENT | {"diameter": "120 mm", "cyclones": 1}])
@pytest.mark.parametrize("kpa", [28, 45])
def test_a_trial_equal_to_the_line_gives_its_drop(design, line, kpa):
    keys = {key: line[key] for key in ("solids_flow", "air_velocity", "diameter", "section")}
    result = design(line, trial=keys | {"pressure_drop": f"{kpa} kPa"})
    assert (result.design.basis, result.design.pressure_drop_pa) == (
        "trial",
        pytest.approx(kpa * 1e3),
    )
    assert not {"probably-low", "far-from-trial"} & codes(result)


def test_a_trial_scales_only_the_solids_and_says_how_far_it_lies(design):
    line, rig = CEMENT | {"diameter": "160 mm"}, {"diameter": "65 mm", "solids_flow": "1 t/h"}
    plain, result = design(line).design, design(line, trial=rig | {"pressure_drop": "30 kPa"})
    scale = result.design.trial.solids_scale
    start, scaled = plain.losses[1], result.design.losses[1]
    assert scale > 1
    assert scaled.solids_pa / scaled.air_pa == pytest.approx(scale * start.solids_pa / start.air_pa)
    assert result.design.trial.ratios["solids flow"] == pytest.approx(8)
    assert "far-from-trial" in codes(result)
    assert drops(result)["handbook"] < result.design.pressure_drop_pa


@pytest.mark.parametrize(
    ("line", "trial", "place", "said"),
    [
        (WORKSHEET, {"pressure_drop": "3 kPa"}, "pressure_drop", "air alone"),
        (GRAIN, {"pressure_drop": "30 kPa", "diameter": "4 in"}, "air_velocity", "missing"),
        (
            WORKSHEET,
            {"pressure_drop": "30 kPa", "section": [{"length": "5"}]},
            "section 1, length",
            "unit",
        ),
    ],
)
def test_a_wrong_trial_is_named(design, line, trial, place, said):
    with pytest.raises(InputError, match=said) as caught:
        design(line, trial=trial)
    assert caught.value.place == f"line, trial, {place}"


@pytest.mark.parametrize("mode", ["pressure", "vacuum"])
def test_the_blowers_specification(design, mode):
    keys = {"mode": mode, "pressure_margin": "10 %", "feeder_leakage": "90 m3/h"}
    found = design(SIZED | keys, solids_flow="4 t/h", section=route(40)).design
    blower = found.blower
    inlet, outlet = blower.inlet_pressure_pa, blower.outlet_pressure_pa
    assert outlet - inlet == pytest.approx(1.1 * found.pressure_drop_pa)
    assert pytest.approx(AMBIENT) in (inlet, outlet)
    moles = (found.air_flow_m3_s + 0.025) * AMBIENT / (8.314462 * 293.15)
    assert blower.inlet_flow_m3_s == pytest.approx(moles * 8.314462 * 293.15 / inlet)
    work = isentropic_work_compression(T1=293.15, k=1.4, P1=inlet, P2=outlet, eta=0.65)
    assert found.blower_power_w == pytest.approx(moles * work, rel=1e-4)
    heated = isentropic_T_rise_compression(293.15, inlet, outlet, 1.4, 0.65)
    assert blower.outlet_temperature_k == pytest.approx(heated)
    assert 1.15 * found.blower_power_w <= found.motor_w <= 1.25 * 1.4 * found.blower_power_w
    assert blower.machine.startswith("rotary-lobe")


def test_the_offered_step_up_is_a_line_that_keeps_its_limits(design):
    line = SIZED | {
        "diameter": "140 mm",
        "section": [{"length": "220 m"}],
        "max_pressure_drop": "1 bar",
    }
    found = design(line).design
    step = found.step_up
    wider = {"diameter": f"{step.diameter_m} m", "taper": "20 deg"}
    sections = [
        {"length": f"{step.distance_m} m"},
        wider | {"length": f"{220 - step.distance_m} m"},
    ]
    stepped = design(line, section=sections, air_velocity=f"{found.air_velocity_m_s} m/s").design
    assert stepped.keeps_margin
    assert stepped.pressure_drop_pa == pytest.approx(step.pressure_drop_pa)
    assert stepped.exit_velocity_m_s <= step.peak_velocity_m_s < found.exit_velocity_m_s


def test_an_assumed_friction_is_the_safe_end_and_shows_its_effect(design):
    line = {"material": "bran", "solids_flow": "2 t/h", "diameter": "100 mm", "section": route(80)}
    result = design(line)
    (assumed,) = result.assumptions
    given_ends = [design(line, wall_friction_angle=angle) for angle in ("19.8 deg", "45 deg")]
    ends = [end.design.pressure_drop_pa for end in given_ends]
    assert assumed.pressure_drops_pa == pytest.approx(ends, rel=0.001)
    assert result.design.pressure_drop_pa == pytest.approx(max(ends))
    assert ("~" in headline(result), "~" in headline(given_ends[0])) == (True, False)


def test_every_material_designs_from_its_name_or_asks_with_typical_values(bundled):
    line = {"solids_flow": "1 t/h", "diameter": "100 mm", "section": [{"length": "20 m"}]}
    for material in bundled.list_materials().materials[::6]:
        entries = bundled.lookup_material(material.name).entries
        sized = any(entry.cema and entry.cema.size_m for entry in entries)
        if sized or all(entry.air_velocities for entry in entries):
            assert bundled.design_conveying(line | {"material": material.name}).design
        elif entries[0].catalogue == "bulk-materials":
            with pytest.raises(InputError, match="typically"):
                bundled.design_conveying(line | {"material": material.name})


@pytest.mark.parametrize("material", ["wheat", "sugar", "flour", "bran", "rye"])
def test_the_reference_rows_change_no_design_that_others_give(db, material):
    own = b"material,bulk density [kg/m3],wall friction angle [deg]\nrye,700,25\n"
    db.import_catalogue([InputFile("mine.csv", own)], name="mine")
    result = db.design_conveying(GRAIN | {"material": material, "solids_flow": "2 t/h"})
    assert "bulk-materials" in {entry.catalogue for entry in db.lookup_material(material).entries}
    assert not [f for f in result.figures if f.catalogue == "bulk-materials" or "CEMA" in f.source]


def test_stones_that_no_air_lifts_have_no_design(design):
    result = design(SIZED, particle_size="90 mm", particle_density="7800 kg/m3")
    assert headline(result).startswith("No dilute-phase design.")
    assert {"lumps-jam", "below-min-velocity"} <= {r.code for r in result.alternatives[-1].reasons}


def test_a_shared_name_with_the_files_own_figures_still_designs(design):
    with pytest.raises(InputError, match="'limestone, dust'"):
        design(GRAIN, material="limestone")
    assert "material-not-listed" in codes(design(WORKSHEET, material="limestone"))


def test_a_level_straight_trial_does_not_vouch_for_a_line_that_climbs(design):
    line = SIZED | {"diameter": "160 mm", "air_velocity": "34 m/s"}
    level = design(line, trial={"pressure_drop": "20 kPa", "section": [{"length": "170 m"}]})
    assert "rise and bends where it had none" in headline(level)
    low = design(line, trial={"pressure_drop": "25 kPa", "section": route(165, rise=5)})
    assert "with 4 times its rise." in headline(low)


@pytest.mark.parametrize("material", ["salt", "sand", "wheat"])
def test_no_end_of_an_assumed_particle_density_loses_more_than_the_design(design, material):
    result = design(GRAIN, material=material, diameter="200 mm", solids_flow="2 t/h")
    (density,) = [item for item in result.assumptions if item.name == "particle_density_kg_m3"]
    assert max(density.pressure_drops_pa) == pytest.approx(result.design.pressure_drop_pa)


@pytest.mark.parametrize("material", ["salt", "sugar"])
def test_slow_air_that_nothing_vouches_for_stands_in_the_headline(design, material):
    line = {"material": material, "solids_flow": "1 t/h", "diameter": "100 mm"}
    assert "Nothing shows" in headline(design(GRAIN | line, air_velocity="13 m/s"))
    assert "Nothing shows" not in headline(design(GRAIN | line))


def test_a_refusal_says_when_it_rests_on_an_estimate_or_on_one_method(design):
    slow = {"solids_flow": "5 t/h", "diameter": "100 mm", "air_velocity": "22 m/s"}
    assert "give 'particle_size'" in headline(design(GRAIN | slow))
    assert "estimate" not in headline(design(SIZED | slow))
    fine = design(SIZED, particle_size="0.1 mm")
    assert (fine.answered, "methods-disagree" in codes(fine)) == (False, True)


def test_a_program_that_reads_the_tables_own_drop_is_still_warned_of_expansion(design):
    assert "air-expands" in codes(design(SIZED))
    short = design(SIZED, solids_flow="1 t/h", diameter="100 mm", section=[{"length": "20 m"}])
    assert "air-expands" not in codes(short)

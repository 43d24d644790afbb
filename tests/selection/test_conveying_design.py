import math
import tomllib
from pathlib import Path

import pytest
from CoolProp.HumidAirProp import HAPropsSI
from fluids.atmosphere import ATMOSPHERE_1976
from fluids.friction import Colebrook

from dutypoint.errors import InputError, NotFoundError
from dutypoint.formats.files import InputFile

EXAMPLES = Path(__file__).parents[2] / "examples"
WHEAT = tomllib.loads((EXAMPLES / "wheat-pressure-line.toml").read_text(encoding="utf-8"))
OPEN = {"diameter": None, "air_velocity": None}
LEVEL = [{"length": "50 m"}]


def line(**changes):
    return {key: value for key, value in {**WHEAT, **changes}.items() if value is not None}


@pytest.fixture(scope="module")
def design(bundled):
    return lambda **changes: bundled.design_conveying(line(**changes))


def codes(notices):
    return {notice.code for notice in notices}


def figure(result, name):
    return next(item for item in result.figures if item.name == name)


def test_the_wheat_line_term_by_term(design):
    result = design()
    expected = {
        "start-up": (292, 1945),
        "entry": (1166, 3890),
        "friction": (5112, 501),
        "lift": (118, 788),
        "bends": (114, 762),
        "cyclone": (2916, 0),
        "filter": (1000, 0),
    }
    assert {loss.cause: (loss.air_pa, loss.solids_pa) for loss in result.losses} == {
        cause: pytest.approx(pair, rel=0.003) for cause, pair in expected.items()
    }
    found = (result.air_flow_m3_s, result.loading, result.pressure_drop_pa)
    assert found == pytest.approx((0.1728, 6.67, 18_604), rel=0.001)
    power = 3.5 * 101_325 * 0.1728 * ((1 + 18_604 / 101_325) ** (2 / 7) - 1) / 0.65
    assert result.blower_power_w == pytest.approx(power, rel=0.001)


def test_each_figure_names_its_table_or_the_file(design):
    assert figure(design(), "air_velocity_m_s").source == "given in the file"
    result = design(air_velocity=None)
    assert result.air_velocity_m_s == 22
    assert "Table 29.I," in figure(result, "air_velocity_m_s").source
    assert figure(result, "wall_friction_coefficient").source == "Table 29.XI, Frumento"
    assert figure(result, "min_velocity_vertical_m_s").source == "Table 29.II, Grano"


def test_colebrook_opinion_agrees_with_fluids(design):
    factor = Colebrook(1.205 * 22 * 0.1 / 1.82e-5, 0.045 / 100)
    found = design().second_opinions.colebrook_air_friction_pa
    assert found == pytest.approx(factor * 600 * 291.6, rel=0.002)


def test_the_rhodes_worksheet_through_a_line_file(design):
    result = design(
        solids_flow="500 kg/h",
        diameter="50 mm",
        air_velocity=f"{1.5 * 9.211} m/s",
        air_density="1.2 kg/m3",
        particle_size="150 um",
        particle_density="1450 kg/m3",
        section=[{"length": "100 m"}],
    )
    opinions = result.second_opinions
    assert opinions.saltation_velocity_m_s == pytest.approx(9.211, rel=0.001)
    assert opinions.rhodes_pipe_drop_pa == pytest.approx(47_200, rel=0.01)
    assert "methods-disagree" in codes(result.warnings)


@pytest.mark.parametrize(
    ("celsius", "humidity", "altitude"), [(33, 80, 0), (55, 60, 2500), (-30, 0, 1000), (250, 0, 0)]
)
def test_air_density_agrees_with_coolprop(design, celsius, humidity, altitude):
    result = design(temperature=f"{celsius} C", humidity=f"{humidity}%", altitude=f"{altitude} m")
    state = ("T", celsius + 273.15, "P", ATMOSPHERE_1976(altitude).P, "R", humidity / 100)
    assert result.air_density_kg_m3 == pytest.approx(1 / HAPropsSI("Vha", *state), rel=0.003)


def test_a_bore_is_compared_by_the_table_too(design):
    """5 t/h at Table 29.I's velocities is a loading of 16.9 in 65 mm and 10.8 in 80 mm."""
    result = design(**OPEN)
    assert [item.loading for item in result.alternatives[1:3]] == pytest.approx(
        [16.9, 10.8], abs=0.05
    )
    assert [item.diameter_m for item in result.alternatives if item.chosen] == [result.diameter_m]


def test_the_table_limit_on_loading_binds_before_fifteen(design):
    result = design(**OPEN, material="coal", wall_friction_angle="25 deg")
    assert (result.limits.max_loading, result.limits.min_velocity_m_s) == (10, 15)
    assert result.design.loading <= 10


def test_the_vertical_minimum_binds_only_a_line_that_climbs(design):
    fine = {"particle_size": "20 um", "solids_flow": "0.2 t/h"}
    slow = {"diameter": None, "air_velocity": "11 m/s", **fine}
    assert design(**slow, section=LEVEL).answered
    result = design(**slow)
    assert (result.diameter_m, codes(result.reasons)) == (None, {"no-bore"})
    assert "below-min-velocity" in codes(result.alternatives[-1].reasons)


def test_a_users_bore_outside_the_velocity_table_is_passed_over(design):
    result = design(**OPEN, material="sugar", diameters=["10 in", "4 in"])
    assert result.diameter_m == pytest.approx(0.1016)
    assert codes(result.alternatives[1].reasons) == {"outside-table"}
    with pytest.raises(InputError, match="air_velocity"):
        design(material="sugar", diameter="250 mm", air_velocity=None)


def test_a_vacuum_blower_takes_in_the_expanded_air(design):
    result = design(mode="vacuum")
    drop = 18_604 - 291.6 + 1945
    assert result.pressure_drop_pa == pytest.approx(drop, rel=0.001)
    flow = 0.1728 * 101_325 / (101_325 - drop)
    assert result.blower.inlet_flow_m3_s == pytest.approx(flow, rel=0.001)
    assert result.steps[-1].pressure_pa == pytest.approx(-drop, rel=0.001)


def test_a_vacuum_past_half_a_bar_is_no_design(design):
    result = design(mode="vacuum", section=[{"length": "600 m"}])
    assert (codes(result.reasons), result.blower_power_w) == ({"vacuum-too-deep"}, None)


CEMENT = {"material": "cement", "section": LEVEL}


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"solids_flow": "12 t/h"}, "dense-phase"),
        ({"max_loading_vertical": 5}, "loading-over-limit"),
        ({"max_pressure_drop": "0.1 bar"}, "drop-over-limit"),
        ({"air_velocity": "18 m/s"}, "below-table-velocity"),
        ({"min_velocity_horizontal": "20 m/s"}, "slow-at-feed"),
        ({"particle_size": "4 mm", "particle_density": "1300 kg/m3"}, "saltation-margin"),
        ({"particle_size": "4 mm", "air_velocity": "13 m/s"}, "below-saltation"),
        ({"particle_size": "40 mm", "particle_density": "7800 kg/m3"}, "not-suspended"),
        ({"section": [*LEVEL, {"diameter": "160 mm", "length": "5 m"}]}, "below-min-velocity"),
        ({"section": [{"length": "50 m", "rise": "-5 m"}]}, "fall-not-credited"),
        ({**CEMENT, "air_velocity": "9 m/s"}, "below-table-velocity"),
        ({**CEMENT, "air_velocity": "25 m/s"}, "velocity-unchecked"),
        ({"material": "PVC-E", "air_velocity": "20 m/s"}, "below-adopted-velocity"),
        ({"material": "wheat"}, "explosive-dust"),
        (CEMENT, "material-hazard"),
        ({"air_velocity": "45 m/s"}, "hot-air"),
        ({"air_velocity": "34 m/s"}, "high-exit-velocity"),
        ({"air_velocity": "12 m/s"}, "line-stalls"),
        ({"material": "wheet", "wall_friction_angle": "28 deg"}, "material-not-listed"),
    ],
)
def test_warnings(design, changes, code):
    assert code in codes(design(**changes).warnings)


def test_warnings_speak_the_files_units(design):
    warnings = design(solids_flow="11023 lb/h", air_velocity="4331 ft/min").warnings
    assert any("ft/min given" in warning.message for warning in warnings)


def test_a_given_density_beyond_the_table_is_not_overruled_by_the_name(design):
    assert design(material="sugar", air_velocity=None).air_velocity_m_s == 22
    heavy = design(material="sugar", air_velocity=None, bulk_density="900 kg/m3")
    assert "air_velocity_m_s" not in {item.name for item in heavy.figures}
    with pytest.raises(InputError, match="'air_velocity'"):
        design(material="semolina", air_velocity=None, bulk_density="900 kg/m3")


def test_dense_phase_minima_are_never_a_dilute_lines_limit(design):
    result = design(**CEMENT)
    assert result.limits.min_velocity_m_s is None
    assert "dense-phase-minimum" in codes(result.warnings)


def test_a_material_known_only_by_its_class_takes_that_class(design):
    result = design(material="bran", air_velocity=None, wall_friction_angle="30 deg")
    assert result.air_velocity_m_s == 18


def test_a_name_that_is_unknown_or_shared_is_refused(design):
    with pytest.raises(NotFoundError, match="Did you mean 'wheat'"):
        design(material="wheet")
    with pytest.raises(InputError, match="'granular starch', 'powdered starch'"):
        design(material="starch")


def imported(db, text):
    db.import_catalogue([InputFile("mine.csv", text.encode())], name="mine")


def test_a_users_material_works_like_a_bundled_one(db):
    imported(db, "material,bulk density [kg/m3],wall friction angle [deg]\nrye,700-750,20-28\n")
    result = db.design_conveying(line(material="Rye", air_velocity=None))
    assert result.pressure_drop_pa == pytest.approx(18_604, rel=0.001)
    assert figure(result, "wall_friction_coefficient").catalogue == "mine"


def test_a_users_row_beats_the_handbooks_and_an_estimate_is_flagged(db):
    imported(db, "material,wall friction angle [deg],quality\nwheat,15,estimated\n")
    result = db.design_conveying(line())
    tangent = figure(result, "wall_friction_coefficient").value
    assert tangent == pytest.approx(math.tan(math.radians(15)))
    assert result.limits.min_velocity_m_s == 12
    assert "estimated-property" in codes(result.warnings)

import math
from pathlib import Path

import pytest

from dutypoint.errors import InputError
from dutypoint.formats.files import InputFile
from dutypoint.formats.system_file import read_system

INTAKE = (Path(__file__).parents[2] / "examples" / "italkali-intake.toml").read_text("utf-8")
PIPE = {"length": "100 m", "diameter": "100 mm", "roughness": "0.1 mm"}
VELOCITY_HEAD = (0.01 / (math.pi * 0.05**2)) ** 2 / (2 * 9.80665)


def given(table):
    return {key: value for key, value in table.items() if value is not None}


def line(one=None, **keys):
    """10 l/s through one pipe; a key set to None is left out."""
    base = {"flow": "10 l/s", "static_head": "10 m", "pipe": [given(PIPE | (one or {}))]}
    return given(base | keys)


def loss(description):
    return float(read_system(description).system.loss(0.01))


def codes(file):
    return [notice.code for notice in file.warnings]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_reads_the_same(encoding):
    text = INTAKE.replace("kg/m3", "kg/m³").replace("368.2", "368,2").replace("\n", "\r\n")
    system = read_system(InputFile("intake.toml", text.encode(encoding))).system
    assert system.head(0.06) == pytest.approx(73.74, abs=0.02)


def test_a_name_in_a_legacy_code_page_is_doubted():
    text = 'name = "Jurkići"\nstatic_head = "5 m"'
    assert codes(read_system(InputFile("a.toml", text.encode("cp1250")))) == ["names-encoding"]
    assert codes(read_system(InputFile("a.toml", text.encode()))) == []


def test_a_misspelt_key_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'length'") as caught:
        read_system(InputFile("intake.toml", INTAKE.replace("length", "lenght").encode()))
    assert caught.value.place == "intake.toml, pipe 1, lenght"


@pytest.mark.parametrize(
    ("pipe", "extra"),
    [
        ({"k": 2.5}, 2.5 * VELOCITY_HEAD),
        ({"fittings": ["entrance", "exit", "Exit"]}, 2.5 * VELOCITY_HEAD),
        ({"fittings": {"entrance": 2}, "k": 1}, 2 * VELOCITY_HEAD),
        ({"loss": "1.5 m"}, 1.5),
    ],
)
def test_local_losses_add_to_friction(pipe, extra):
    assert loss(line(pipe)) - loss(line()) == pytest.approx(extra)


def test_the_allowance_is_a_share_of_friction_alone():
    with_both = loss(line({"k": 1}, local_losses="10 %"))
    assert with_both == pytest.approx(1.1 * loss(line()) + VELOCITY_HEAD)


def test_a_material_or_a_size_stands_for_its_figures():
    by_figures = loss(line({"diameter": "4.026 in", "roughness": "0.00015 ft"}))
    named = {"diameter": None, "roughness": None, "size": "NPS 4 sch 40"}
    assert loss(line(named)) == pytest.approx(by_figures, rel=0.002)
    iron = line({"roughness": None, "material": "Cast Iron"})
    assert loss(iron) == pytest.approx(loss(line({"roughness": "0.00085 ft"})), rel=0.002)


@pytest.mark.parametrize(
    ("friction", "pipe", "warned"),
    [
        ("Hazen Williams", {"hazen_williams": 120}, []),
        ("hazen-williams", {"roughness": None, "material": "concrete"}, []),
        (None, {"roughness": None, "hazen_williams": 120}, []),
        ("colebrook", {"roughness": None, "hazen_williams": 120}, ["friction-law-changed"]),
    ],
)
def test_hazen_williams_is_chosen_by_the_file_or_the_pipe(friction, pipe, warned):
    file = read_system(line(pipe, friction=friction))
    gradient = (0.01 / (0.2785 * 120 * 0.1**2.63)) ** (1 / 0.54)
    assert file.system.loss(0.01) == pytest.approx(100 * gradient, rel=0.005)
    assert codes(file) == warned


def test_a_static_head_may_be_a_pressure_of_the_liquid_given_as_an_option():
    system = read_system(line(static_head="1 bar"), {"density": "1250 kg/m3"}).system
    assert system.static_head_m == pytest.approx(1e5 / 1250 / 9.80665)


def test_options_override_the_files_liquid_and_a_new_name_replaces_it():
    file = InputFile("intake.toml", INTAKE.encode())
    heavier = read_system(file, {"density": "1200 kg/m3", "name": None}).system.liquid
    assert (heavier.density_kg_m3, heavier.viscosity_m2_s) == (1200, 1e-6)
    sea = read_system(file, {"name": "seawater"}).system.liquid
    assert sea.density_kg_m3 == pytest.approx(1024.8, rel=1e-3)
    with pytest.raises(InputError) as caught:
        read_system(file, {"density": "heavy"})
    assert caught.value.place == "density"


def test_a_temperature_that_changes_nothing_is_pointed_out():
    described = line(liquid={"density": "900 kg/m3", "viscosity": "50 cSt"})
    assert codes(read_system(described, {"temperature": "80 degC"})) == ["temperature-unused"]


def test_npsh_available_matches_cranes_example():
    liquid = {"density": "62.364 lb/ft3", "viscosity": "1.1 cSt", "vapour_pressure": "0.256 psi"}
    suction = {"level": "-25 ft", "pressure": "5 psig", "loss": "6 ft"}
    file = read_system(line(liquid=liquid, suction=suction))
    assert file.system.npsh_available(0.01) / 0.3048 == pytest.approx(13.89, rel=0.01)
    assert file.system.static_head_m == 10
    assert codes(file) == ["tank-pressure"]


def test_a_lift_takes_from_the_npsh_and_only_suction_losses_count():
    system = read_system(line(suction={"level": "-3 m", "loss": "0.5 m"})).system
    assert system.npsh_available(0.01) == pytest.approx(6.6, rel=0.01)
    assert system.loss(0.01) == pytest.approx(loss(line()) + 0.5)


def test_altitude_takes_from_the_npsh():
    system = read_system(line(suction={"level": "0 m", "altitude": "2000 m"})).system
    assert system.npsh_available(0) == pytest.approx((79_495 - 2339) / 998.2 / 9.80665, rel=1e-3)


@pytest.mark.parametrize(
    ("density", "viscosity", "code"),
    [
        ("1200 kg/m3", "1.9 cSt", "vapour-pressure-assumed"),
        ("740 kg/m3", "1 cSt", "vapour-pressure-unknown"),
        ("965 kg/m3", "0.33 cSt", "vapour-pressure-unknown"),
    ],
)
def test_only_a_watery_liquid_borrows_waters_vapour_pressure(density, viscosity, code):
    liquid = {"density": density, "viscosity": viscosity}
    file = read_system(line(liquid=liquid, suction={"level": "1 m"}))
    assert codes(file) == [code]
    assert (file.system.npsh_available(0.01) is None) == code.endswith("unknown")


def test_a_chamber_on_the_last_pipe_is_the_end_of_the_line():
    described = line({"chamber_level": "30 m"}, static_head=None, from_level="5 m")
    system = read_system(described).system
    assert (system.static_head_m, system.has_chambers) == (25, False)


CHAMBERED = [PIPE | {"chamber_level": "50 m"}, PIPE]
LEVELS = {"static_head": None, "from_level": "100 m"}


@pytest.mark.parametrize(
    ("description", "place", "hint"),
    [
        (line(static_head=None), "static_head", "is missing"),
        (line(static_head=72), "static_head", "no unit"),
        (line(from_level="0 m", to_level="5 m"), "static_head", "twice"),
        (line(static_head=None, to_level="5 m"), "from_level", "is missing"),
        (line(**LEVELS), "to_level", "static head is unknown"),
        (line(lowest_static_head="11 m"), "lowest_static_head", "at least as high"),
        (line(friction="manning"), "friction", "colebrook"),
        (line(min_velocity="3 m/s", max_velocity="1 m/s"), "min_velocity", "Swap"),
        (line(friction="hazen-williams"), "pipe 1, hazen_williams", "cannot use a roughness"),
        (line({"roughness": None}), "pipe 1, roughness", "is missing"),
        (line({"roughness": "0.4 m"}), "pipe 1, roughness", "usually mm"),
        (line({"diameter": None}), "pipe 1, diameter", "is missing"),
        (line({"diameter": "0.3 mm"}), "pipe 1, diameter", "Check the unit"),
        (line({"size": "PE 110 SDR11"}), "pipe 1, diameter", "Keep one"),
        (line({"length": "-5 m"}), "pipe 1, length", "above zero"),
        (line({"k": -1}), "pipe 1, k", "not accepted"),
        (line({"k": True}), "pipe 1, k", "number"),
        (line({"k": math.nan}), "pipe 1, k", "not accepted"),
        (line({"material": "stell"}), "pipe 1, material", "Did you mean 'steel'"),
        (line({"fittings": ["gate vlave"]}), "pipe 1, fittings", "Did you mean 'gate valve'"),
        (line({"loss": "1 m"}, flow=None), "pipe 1, loss", "design flow"),
        (line(pipe=[PIPE, PIPE | {"side": "suction"}]), "pipe 2, side", "flow order"),
        (line(pipe=[PIPE] * 501), "pipe", "500"),
        (line(pipe=CHAMBERED), "from_level", "chamber"),
        (line(pipe=CHAMBERED, **LEVELS, to_level="60 m"), "to_level", "only gravity"),
        (line({"chamber_level": "50 m"}, **LEVELS, to_level="0 m"), "to_level", "differs"),
        (line(suction={"level": "0 m", "pressure": "-2 bar"}), "suction, pressure", "vacuum"),
        (line(suction={"level": "0 m", "altitude": "50 km"}), "suction, altitude", "the unit"),
        (line(liquid={"name": "milk"}), "liquid, name", "not a known liquid"),
    ],
)
def test_bad_input_names_its_place_and_a_remedy(description, place, hint):
    with pytest.raises(InputError, match=hint) as caught:
        read_system(description)
    assert caught.value.place == f"system, {place}"

"""Figures as engineers type them."""

import pytest
from CoolProp.CoolProp import PropsSI

from dutypoint import InputError
from dutypoint.cli.unquoted import rejoined
from dutypoint.formats.liquid import read_liquid
from dutypoint.formats.system_file import read_system

PIPE = {"length": "900 m", "diameter": "200 mm", "roughness": "0.1 mm"}
LINE = {"flow": "60 l/s", "static_head": "20 m"}


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("--a 60 l/s --b -5 m Heron", "--a|60 l/s|--b|-5 m|Heron"),
        ("--a=60 US gpm line.csv", "--a|60 US gpm|line.csv"),
        ("--a 1 in 200 --b 1 1/2 in", "--a|1 in 200|--b|1 1/2 in"),
        ("--a PE 200 SDR17 line.csv --b DN 400", "--a|PE 200 SDR17|line.csv|--b|DN 400"),
        ("--a 45 l/s:3000 h --b 60l/s 80", "--a|45 l/s:3000 h|--b|60l/s|80"),
        ("--c 2 m -- --a 6 m", "--c|2|m|--|--a|6|m"),
        ("--a", "--a"),
    ],
)
def test_a_unit_needs_no_quotes(typed, meant):
    assert rejoined(typed.split(), {"--a", "--b"}) == meant.split("|")


def test_a_flow_by_mass_and_a_specific_gravity(db):
    duty = db.select_pumps(flow="216 t/h", head="70 m", specific_gravity=1.2).duty
    assert (duty.flow_m3_s, duty.liquid.density_kg_m3) == pytest.approx((0.05, 1200))
    line = {**LINE, "flow": "216 t/h", "liquid": {"specific_gravity": 1.2}, "pipe": [PIPE]}
    assert read_system(line).system.flow_m3_s == pytest.approx(0.05)


def test_a_speed_in_hertz(db):
    duty = {"flow": "60 l/s", "head": "50 m", "static_head": "30 m"}
    hertz, share = (
        db.operate_pumps("lowara-lsn-125-100-250-2900", speed=speed, **duty).to_dict()
        for speed in ("45 Hz", "90%")
    )
    assert hertz == share


def test_several_makers(db):
    pumps = db.list_pumps(maker="flygt, Lowara").pumps
    assert {pump.maker for pump in pumps} == {"Flygt", "Lowara"}
    with pytest.raises(InputError, match="'Acme'"):
        db.list_pumps(maker="Flygt, Acme")


def test_fittings_and_nominal_sizes_in_a_system():
    pipe = {**PIPE, "diameter": "DN 200", "fittings": "4 bends, 2 x 45° bends, 90 bend, NRV"}
    file = read_system({**LINE, "pipe": [pipe]})
    (read,) = file.system.pipes
    assert dict(read.fittings) == {"elbow 90": 5, "elbow 45": 2, "swing check valve": 1}
    assert (read.diameter_m, file.warnings[0].code) == (0.2, "bore-taken")


def test_a_point_that_may_mark_thousands_is_warned_of():
    file = read_system({**LINE, "pipe": [{**PIPE, "length": "2.500 m"}]})
    assert "read as 2.5 m. If it means 2500 m" in file.warnings[0].message


@pytest.mark.parametrize(("name", "mixture"), [("ethylene glycol", "MEG"), ("MPG", "MPG")])
@pytest.mark.parametrize(("share", "celsius"), [(10, 0), (33, -10), (33, 20), (50, -25), (57, 90)])
def test_glycols_agree_with_coolprop(name, mixture, share, celsius):
    liquid, _ = read_liquid(f"{share}% {name}", f"{celsius} degC")
    density, viscosity = (
        PropsSI(key, "T", celsius + 273.15, "P", 1e6, f"INCOMP::{mixture}[{share / 100}]")
        for key in "DV"
    )
    assert liquid.density_kg_m3 == pytest.approx(density, rel=0.003)
    assert liquid.viscosity_m2_s == pytest.approx(viscosity / density, rel=0.02)


@pytest.mark.parametrize(
    ("name", "words"),
    [("glycol 30%", "its kind"), ("80% MEG", "past the 60%"), ("10% ethylene glycol", "-3.3 to")],
)
def test_a_glycol_that_is_unclear_too_strong_or_frozen(name, words):
    with pytest.raises(InputError, match=words):
        read_liquid(name, "-10 degC")

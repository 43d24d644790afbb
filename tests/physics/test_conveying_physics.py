import math

import pytest
from CoolProp.CoolProp import PropsSI
from CoolProp.HumidAirProp import HAPropsSI
from fluids.compressible import isentropic_work_compression
from hypothesis import given
from hypothesis import strategies as st

from dutypoint.errors import InputError, StorageError
from dutypoint.formats.handbook import read_handbook_tables
from dutypoint.physics.conveying.air import air_viscosity, blower_power
from dutypoint.physics.conveying.handbook import Handbook
from dutypoint.physics.conveying.line import (
    Bend,
    BoreChange,
    Gate,
    Junction,
    Mitre,
    Nozzle,
    Part,
    Pipe,
    Route,
    Stream,
)
from dutypoint.physics.conveying.losses import line_losses, pressure_drop
from dutypoint.physics.conveying.particles import (
    NotSuspendedError,
    Particle,
    rhodes_drop,
    saltation_velocity,
)
from dutypoint.resources import data_folder

TABLES = read_handbook_tables(data_folder("catalogues") / "pneumatic-conveying")
ROWS = {table.name: table.rows for table in TABLES}
BOOK = Handbook(TABLES)
WHEAT = Stream(diameter=0.1, velocity=22, air_density=1.205, solids_flow=5000 / 3600)
# The published line loses 5112 Pa to air friction in 60 m, and has a loading of 6.67.
PA_PER_BORE = 5112 / 600


def losses(*shapes, stream=WHEAT, **route):
    return line_losses(Route(parts=tuple(map(Part, shapes)), **route), stream, 0.53, BOOK)


def test_air_table_agrees_with_coolprop_at_one_atmosphere():
    for row in ROWS["29.VI"]:
        kelvin = row["temperature_c"] + 273.15
        dry = PropsSI("D", "T", kelvin, "P", 101_325, "Air")
        assert row["dry_kg_m3"] == pytest.approx(dry, rel=0.002)
        if row["temperature_c"] <= 90:
            moist = 1 / HAPropsSI("Vha", "T", kelvin, "P", 101_325, "R", 1)
            assert row["saturated_kg_m3"] == pytest.approx(moist, rel=0.007)


@pytest.mark.parametrize("kelvin", [213, 293, 400, 673])
def test_air_viscosity_agrees_with_coolprop(kelvin):
    expected = PropsSI("V", "T", kelvin, "P", 101_325, "Air")
    assert air_viscosity(kelvin) == pytest.approx(expected, rel=0.03)


def test_blower_power_agrees_with_fluids():
    moles = 101_325 * 0.2 / (8.314462 * 293.15)
    work = isentropic_work_compression(T1=293.15, k=1.4, P1=101_325, P2=140_000, eta=0.65)
    assert blower_power(0.2, 101_325, 140_000, 0.65) == pytest.approx(moles * work, rel=1e-5)


def test_bend_formula_gives_table_29_x():
    for row in ROWS["29.X"]:
        j = BOOK.bend_coefficient(90, 1 / row["bore_over_radius"])
        assert j == pytest.approx(row["j"], abs=0.005)
    assert BOOK.bend_coefficient(45, 1) == pytest.approx(0.29 / 2)


@pytest.mark.parametrize("angle", [20, 40, 60, 80, 90])
def test_mitres_follow_weisbach(angle):
    sine = math.sin(math.radians(angle / 2))
    weisbach = 0.946 * sine**2 + 2.047 * sine**4
    assert BOOK.mitre_coefficient(angle) == pytest.approx(weisbach, abs=0.006)


@pytest.mark.parametrize(
    ("shape", "bores"),
    [
        (Gate(0.5), 100),
        (Gate(0.4375), math.sqrt(220 * 100)),
        (Gate(1.0), 3.5),
        (Junction(0.1), 25),
        (Junction(0.05), 22),
        (Junction(0.04), 20),
        (Junction(0.03), 20),
        (Junction(0.02), 15),
        (BoreChange(0.2, None), 25),
        (BoreChange(0.2, 25), (5 + 3.5) / 2),
        (BoreChange(0.1 / 0.9, None), 5),
        (BoreChange(0.1, None), 0),
        (Nozzle(), 40 * 2**2),
    ],
)
def test_fittings_by_equivalent_length(shape, bores):
    term = losses(shape)[-1]
    assert term.air == pytest.approx(bores * PA_PER_BORE, rel=1e-3)
    assert term.solids == pytest.approx(6.67 * term.air, rel=1e-3)


def test_a_contraction_counts_in_the_narrow_pipe_and_speeds_up_all_that_follows():
    *_, change, cyclone = losses(BoreChange(0.05, None), cyclones=1)
    assert change.air == pytest.approx(17 * PA_PER_BORE * 4**2 * 2**0.3, rel=1e-3)
    assert cyclone.air == pytest.approx(2916 * 4**2, rel=1e-3)


@pytest.mark.parametrize("shape", [Mitre(91), Gate(0.1), BoreChange(0.2, 5), BoreChange(0.2, 60)])
def test_a_fitting_outside_its_table_is_refused(shape):
    with pytest.raises(InputError, match=r"(?i)table"):
        losses(shape)


def test_a_vacuum_entry_costs_three_start_ups_of_each():
    _, entry = losses(mode="vacuum")
    assert (entry.air, entry.solids) == pytest.approx((3 * 291.6, 3 * 1945), rel=1e-3)


def test_a_database_without_the_tables_says_so():
    with pytest.raises(StorageError, match="writable copy"):
        Handbook([])


@given(st.floats(1, 500), st.floats(0.01, 0.99), st.floats(0, 1))
def test_cutting_a_pipe_in_two_changes_nothing(length, share, steepness):
    pieces = [Pipe(part, part * steepness) for part in (length * share, length * (1 - share))]
    whole = pressure_drop(losses(Pipe(length, length * steepness)))
    assert pressure_drop(losses(*pieces)) == pytest.approx(whole)


def test_saltation_of_rhodes_example():
    stream = Stream(diameter=0.078, velocity=15, air_density=1.2, solids_flow=0.25)
    assert saltation_velocity(stream, 100e-6) == pytest.approx(9.883, rel=1e-3)


def worksheet(velocity=1.5 * 9.211):
    return Stream(diameter=0.05, velocity=velocity, air_density=1.2, solids_flow=500 / 3600)


def rhodes(*shapes, stream=None, particle=None):
    route = Route(parts=tuple(map(Part, shapes)))
    return rhodes_drop(route, stream or worksheet(), particle or Particle(150e-6, 1450), 1.8e-5)


def test_rhodes_worksheet():
    assert saltation_velocity(worksheet(), 150e-6) == pytest.approx(9.211, rel=1e-3)
    assert rhodes(Pipe(100)) == pytest.approx(47_200, rel=0.005)


def test_rhodes_vertical_run_of_dust_that_does_not_slip():
    """With no slip the suspension weighs ρ + G/U."""
    flux, velocity = 500 / 3600 / (math.pi * 0.025**2), 1.5 * 9.211
    gas = 2 * 0.079 * (1.2 * velocity * 0.05 / 1.8e-5) ** -0.25 * 1.2 * velocity**2 / 0.05
    metre = gas + 0.057 * flux * math.sqrt(9.81 / 0.05) + 9.81 * (1.2 + flux / velocity)
    dust = Particle(1e-6, 1450)
    start = rhodes(particle=dust)
    assert rhodes(Pipe(10, 10), particle=dust) - start == pytest.approx(10 * metre, rel=0.005)
    assert rhodes(Bend(90, 5), particle=dust) - start == pytest.approx(7.5 * metre, rel=0.005)


def test_rhodes_has_no_answer_for_stones_that_the_air_cannot_lift():
    with pytest.raises(NotSuspendedError):
        rhodes(Pipe(10, 10), stream=worksheet(8), particle=Particle(0.005, 2600))

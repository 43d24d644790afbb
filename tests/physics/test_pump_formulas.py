import numpy as np
import pytest
from fluids import pump as fluids_pump
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.interpolate import PchipInterpolator

from dutypoint.physics.curves import Curves
from dutypoint.physics.pumps import estimates, motors, viscosity
from dutypoint.physics.roots import first_reaching_zero

POINTS = st.dictionaries(st.integers(0, 500), st.integers(-5, 12), max_size=40)


@given(st.lists(POINTS, min_size=1, max_size=6))
def test_many_ragged_curves_agree_with_scipy_and_never_extrapolate(shapes):
    points = [(owner, x, y) for owner, shape in enumerate(shapes) for x, y in sorted(shape.items())]
    owner, x, y = np.array(points, dtype=float).reshape(-1, 3).T
    curves = Curves.through(x, y, owner.astype(np.int64), len(shapes))
    asked = np.arange(-3, 505, 0.5)
    for row, shape in enumerate(shapes):
        expected = np.full(len(asked), np.nan)
        if len(shape) > 1:
            expected = PchipInterpolator(
                *zip(*sorted(shape.items()), strict=True), extrapolate=False
            )(asked)
        np.testing.assert_allclose(curves.at(row, asked), expected, atol=1e-9)


def test_a_thousand_short_and_long_curves_are_read_at_once():
    random = np.random.default_rng(4)
    counts = random.choice([2, 9, 17, 18, 70], 1200)
    owner = np.repeat(np.arange(1200), counts)
    x = np.concatenate([np.linspace(0, 1, count) ** 2 for count in counts])
    curves, asked = Curves.through(x, np.cos(9 * x), owner, 1200), random.uniform(0, 1, 1200)
    for count in set(counts):
        knots, alike = np.linspace(0, 1, count) ** 2, counts == count
        expected = PchipInterpolator(knots, np.cos(9 * knots))(asked[alike])
        np.testing.assert_allclose(curves.at(np.arange(1200), asked)[alike], expected, atol=1e-9)


def test_the_values_at_a_repeated_flow_are_averaged_and_gaps_skipped():
    curve = Curves.single([0, 1, 1, 2, 3], [10, 7, 9, np.nan, 4])
    assert curve.at(0, [1, 2]).tolist() == approx([8, 6])


def test_roots_of_many_equations_and_the_ends_where_there_is_none():
    targets = np.array([-1, 0.001, 2, 8, 900, 2000])
    found = first_reaching_zero(
        lambda which, x: x**3 - targets[which], np.zeros(6), np.full(6, 10.0), 1e-12
    )
    assert found.tolist() == approx([0, *np.cbrt(targets[1:5]), 10])


def test_a_jump_is_found_on_its_upper_side():
    (found,) = first_reaching_zero(
        lambda _, x: np.where(x >= 0.3, 5.0, -1e-3), np.zeros(1), np.ones(1), 1e-9
    )
    assert 0.3 <= found < 0.3 + 1e-9


def test_the_best_flow_of_a_straight_curve_is_083_of_half_its_run_out():
    assert estimates.best_flow_from_heads(Curves.single([0, 30, 100], [10, 7, 0]))[0] == approx(
        41.5
    )
    assert np.isnan(estimates.best_flow_from_heads(Curves.single([0, 40], [10, 6]))[0])
    assert np.isnan(estimates.best_flow_from_heads(Curves.single([60, 100], [4, 0]))[0])


@pytest.mark.parametrize(
    ("rpm", "sewage", "constant"),
    [(1450, False, 128.07), (2900, False, 130.27), (1450, True, 132.58), (2900, True, 135.60)],
)
def test_best_efficiency_where_the_logarithms_are_3_and_5(rpm, sewage, constant):
    flow = np.exp(5) / 3600
    head = (rpm * np.sqrt(flow) / np.exp(3)) ** (4 / 3)
    expected = 265.77 + 67.3 - 103.32 - 21.25 - 5.7 - constant
    assert estimates.best_efficiency(flow, head, np.float64(rpm), sewage) == approx(expected / 100)
    assert np.isnan(estimates.best_efficiency(flow, head * 6, np.float64(rpm), sewage))


def test_an_estimated_efficiency_is_unknown_far_from_the_best_flow():
    found = estimates.efficiency_along_curve(0.8, np.array([0.29, 0.5, 1, 1.61]))
    np.testing.assert_allclose(found, [np.nan, 0.6, 0.8, np.nan])


def test_viscosity_factors():
    found = viscosity.correction(120e-6, np.array(110 / 3600), np.array(77.0), np.array(2950.0))
    assert tuple(found) == approx((5.52, 0.938, 0.738), rel=1e-3)


def test_nema_sizes_and_drive_efficiency_are_those_of_fluids():
    stocked = [size * 745.7 for size in fluids_pump.nema_sizes_hp if size not in (4, 5.5, 175)]
    assert list(motors.NEMA_SIZES_W) == approx(stocked)
    found = motors.drive_efficiency(np.array([15e3, 3e3, 500, 15e3]), np.array([6e3, 2e3, 400, 99]))
    expected = [fluids_pump.VFD_efficiency(15e3, load=0.4), fluids_pump.VFD_efficiency(3e3, 2 / 3)]
    np.testing.assert_allclose(found, [*expected, np.nan, np.nan], atol=1e-4)


@pytest.mark.parametrize(
    ("kw", "poles", "table"), [(7.5, 4, 0.904), (75, 2, 0.947), (11, 6, 0.903)]
)
def test_ie3_efficiency_is_that_of_the_class_tables(kw, poles, table):
    found = motors.ie3_efficiency(np.array([kw * 1e3, 250e3]), np.full(2, poles))
    np.testing.assert_allclose(found, [table, np.nan], atol=0.002)


def test_poles():
    found = motors.poles(np.array([2900, 1750, 590, 1750]), np.array([50, np.nan, 60, 50]))
    np.testing.assert_array_equal(found, [2, 4, np.nan, np.nan])

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from dutypoint.physics.surge import wave_speed
from dutypoint.physics.surge.rigid_column import SURGE_RATIOS, Column, greatest_sigma


@pytest.mark.parametrize(("sdr", "speed"), [(17, 172), (11, 221)])
def test_wave_speed_matches_pexgols_table(sdr, speed):
    assert wave_speed(sdr - 2, 1, 465e6, 1000, 2.07e9) == pytest.approx(speed, rel=0.02)


@pytest.mark.parametrize("sigma", [1e-4, 0.05, 2.0])
def test_without_friction_the_air_takes_all_the_columns_energy(sigma):
    swing = Column(sigma, 0.0, 1.41).swing()
    for air in (swing.max_air, swing.min_air):
        assert air - 1 + (air**-0.41 - 1) / 0.41 == pytest.approx(sigma, rel=1e-5)


def test_a_small_swing_has_a_springs_period():
    period = 2 * math.pi * math.sqrt(2e-8 / 1.2)
    assert Column(1e-8, 0.0, 1.2).swing().time_of_upsurge == pytest.approx(0.75 * period, rel=1e-3)


@given(st.floats(0.01, 1), st.floats(0, 0.5), st.floats(1, 1.41))
def test_with_friction_the_stops_satisfy_the_first_integral(sigma, loss, n):
    """Over u, the equation of motion is linear in w², and so has a solution by quadrature."""
    swing = Column(sigma, loss, n).swing()

    def work(start, stop, damping):
        return quad(lambda u: (u**-n - 1) * math.exp(damping * (u - stop)) / sigma, start, stop)[0]

    start, damping = (1 + loss) ** (-1 / n), loss / sigma
    left = math.exp(damping * (start - swing.max_air))
    assert left + work(start, swing.max_air, damping) == pytest.approx(0, abs=1e-5)
    assert work(swing.max_air, swing.min_air, -damping) == pytest.approx(0, abs=1e-5)


@settings(max_examples=15)
@given(st.floats(0, 2), st.floats(0.01, 5), st.floats(0.01, 1.5))
def test_the_vessel_holds_both_limits_and_meets_one(loss, upsurge, downsurge):
    swing = Column(greatest_sigma(loss, 1.41, upsurge, downsurge), loss, 1.41).swing()
    assert max(swing.upsurge / upsurge, swing.downsurge / downsurge) == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("n", [1.0, 1.41])
@pytest.mark.parametrize("loss", [0.0, SURGE_RATIOS[1]])
@pytest.mark.parametrize("limit", SURGE_RATIOS)
def test_the_corners_of_the_range_are_solved(n, loss, limit):
    swing = Column(greatest_sigma(loss, n, limit), loss, n).swing()
    assert swing.upsurge == pytest.approx(limit, rel=1e-3)

"""Motor sizes and margins, and the efficiency of motors and drives. NaN is unknown."""

from functools import lru_cache

import numpy as np

from dutypoint.records import Floats
from dutypoint.units import Kind

_HORSEPOWER = Kind.POWER.us_unit.factor

IEC_SIZES_W = tuple(1e3 * size for size in (
    0.75, 1.1, 1.5, 2.2, 3, 4, 5.5, 7.5, 11, 15, 18.5, 22, 30, 37, 45, 55, 75, 90, 110, 132, 160,
    200, 250, 315, 355, 400, 450, 500,
))  # fmt: skip
# fluids' list without its 4, 5.5 and 175 hp, which are seldom stocked.
NEMA_SIZES_W = tuple(_HORSEPOWER * size for size in (
    1 / 4, 1 / 3, 1 / 2, 3 / 4, 1, 1.5, 2, 3, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 75,
    100, 125, 150, 200, 250, 300, 350, 400, 450, 500,
))  # fmt: skip

_IE3_RANGE_W = (750.0, 200_000.0)
_IE3_BY_POLES = np.array(
    [
        (0.3569, -3.3076, 11.6108, 82.2503),
        (0.0773, -1.8951, 9.2984, 83.7025),
        (0.1252, -2.613, 11.9963, 80.4769),
    ]
)
_MOST_SLIP = 0.10
DRIVE_RANGE_W = (2200.0, 400 * _HORSEPOWER)


def margin(shaft_power: Floats) -> Floats:
    """After API 610: 1.25 under 22 kW, 1.15 to 55 kW, 1.10 above."""
    return np.where(shaft_power < 22e3, 1.25, np.where(shaft_power <= 55e3, 1.15, 1.10))


def next_size(power: Floats, sizes: tuple[float, ...]) -> Floats:
    """The least size that gives `power` W; NaN above the largest."""
    return np.array([*sizes, np.nan])[np.searchsorted(sizes, power)]


def poles(speed_rpm: Floats, frequency_hz: Floats) -> Floats:
    """Of an induction motor that turns at this speed, on 50 or 60 Hz where none is stated."""
    found = np.full(np.shape(speed_rpm), np.nan)
    for usual in (60.0, 50.0):
        exact = 120 * np.where(np.isnan(frequency_hz), usual, frequency_hz) / speed_rpm
        count = 2 * np.floor(exact / 2)
        found = np.where((count >= (1 - _MOST_SLIP) * exact) & (count <= 6), count, found)
    return found


def ie3_efficiency(rated_power: Floats, pole_count: Floats) -> Floats:
    """Class IE3 at full load and 50 Hz: Ax³ + Bx² + Cx + D in %, with x = log₁₀ kW.

    NaN outside 0.75 to 200 kW, or with other than 2, 4 or 6 poles.
    """
    valid = (rated_power >= _IE3_RANGE_W[0]) & (rated_power <= _IE3_RANGE_W[1]) & (pole_count > 0)
    a, b, c, d = _IE3_BY_POLES[np.where(valid, pole_count / 2 - 1, 0).astype(np.int64)].T
    x = np.log10(np.where(valid, rated_power, np.nan) / 1e3)
    return np.asarray((((a * x + b) * x + c) * x + d) / 100)


def drive_efficiency(rated_power: Floats, shaft_power: Floats) -> Floats:
    """A typical frequency converter's, interpolated in fluids' table; NaN outside that table."""
    load, efficiency = shaft_power / rated_power, np.full(np.shape(shaft_power), np.nan)
    within = (rated_power >= DRIVE_RANGE_W[0]) & (rated_power <= DRIVE_RANGE_W[1])
    for size in np.unique(rated_power[within]).tolist():
        alike = rated_power == size
        efficiency[alike] = np.interp(load[alike], *_drive_of(size), np.nan, np.nan)
    return efficiency


@lru_cache(maxsize=128)
def _drive_of(rated_power: float) -> tuple[list[float], list[float]]:
    """The table's loads, and this size's efficiency at each."""
    from fluids.pump import VFD_efficiencies, VFD_efficiency_loads, VFD_efficiency_powers

    return VFD_efficiency_loads, [
        float(np.interp(rated_power / _HORSEPOWER, VFD_efficiency_powers, column))
        for column in zip(*VFD_efficiencies, strict=True)
    ]

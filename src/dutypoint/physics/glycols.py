"""Ethylene and propylene glycol in water, fitted to CoolProp's mixtures MEG and MPG.

Those are after Melinder (2010). A share is by mass. The vapour pressure is fresh water's, which is
higher and so on the safe side for NPSH.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from dutypoint.physics.liquids import Liquid, water
from dutypoint.units import ZERO_CELSIUS_K

MAX_SHARE = 0.6
CELSIUS = (-30.0, 100.0)
PURE_KG_M3 = {"ethylene": 1113.0, "propylene": 1036.0}


class _Fit(NamedTuple):
    """A row for each power of the share, and in it a term for each power of °C / 100."""

    density: Sequence[Sequence[float]]
    log_centipoise: Sequence[Sequence[float]]
    freezing_celsius: Sequence[float]


_FITS = {
    "ethylene": _Fit(
        ((998.08, 0.51749, -40.588), (163.26, -124.77, 68.688), (-22.599, 70.696, -53.151)),
        (
            (0.56506, -3.2446, 2.2479, -0.86387),
            (2.8971, -2.3937, -0.20706, 2.0974),
            (0.25132, 1.7216, 1.6977, -5.5164),
            (-0.038792, -3.3012, 5.8387, -0.96055),
        ),
        (0.0, -26.7, -50.0, -80.4),
    ),
    "propylene": _Fit(
        ((998.29, -0.80213, -39.172), (126.11, -149.97, 86.991), (-47.024, 83.671, -83.851)),
        (
            (0.60683, -3.3824, 2.3923, -0.88905),
            (3.5013, -1.907, 1.6905, -1.2023),
            (5.0072, -19.328, 16.146, -1.9409),
            (-5.2717, 22.216, -18.68, 1.5615),
        ),
        (0.0, -33.8, 29.4, -184.1),
    ),
}


def glycol(kind: str, share: float, temperature: float) -> Liquid:
    """From its freezing point, or from -30 °C, to 100 °C."""
    fit, t = _FITS[kind], (temperature - ZERO_CELSIUS_K) / 100
    density, log_viscosity = (_sum([_sum(row, t) for row in rows], share) for rows in fit[:2])
    vapour_pressure = water(max(temperature, ZERO_CELSIUS_K)).vapour_pressure_pa
    name = f"{kind} glycol, {share * 100:.3g} % by mass"
    viscosity = math.exp(log_viscosity) * 1e-3 / density
    return Liquid(name, density, viscosity, vapour_pressure, temperature, None)


def freezing_celsius(kind: str, share: float) -> float:
    return _sum(_FITS[kind].freezing_celsius, share)


def _sum(terms: Sequence[float], x: float) -> float:
    return sum(term * x**power for power, term in enumerate(terms))

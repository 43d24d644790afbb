"""Water hammer: the speed of its waves, their solver, and the swing of a rigid column."""

import math

WATER_BULK_MODULUS_PA = 2.2e9
VESSEL_MARGIN = 1.3
"""A vessel's volume over that of its air at the largest."""


def wave_speed(
    diameter: float,
    wall: float,
    elastic_modulus: float,
    density: float,
    bulk_modulus: float = WATER_BULK_MODULUS_PA,
) -> float:
    """c = √((K/ρ)/(1 + K·D/(E·e))) in m/s, all in SI: a thin wall, free to stretch, and no air.

    >>> round(wave_speed(0.3682, 0.0409, 1e9, 1000))
    325
    """
    stretch = bulk_modulus * diameter / (elastic_modulus * wall)
    return math.sqrt(bulk_modulus / density / (1 + stretch))

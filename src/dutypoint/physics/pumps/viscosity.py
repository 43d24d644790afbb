"""What a viscous liquid does to a curve measured on water, after ANSI/HI 9.6.7."""

from typing import NamedTuple

import numpy as np

from dutypoint.physics.liquids import water
from dutypoint.records import Floats

WATER_M2_S = water().viscosity_m2_s
"""Curves are measured on cool water, so a liquid up to this viscosity needs no correction."""
MOST_B = 40.0
MOST_M2_S = 4000e-6
MOST_SPECIFIC_SPEED = 60.0
"""The method's tests went no further than these two."""


class Correction(NamedTuple):
    """From `MOST_B` on the factors are no answer, and serve only to say how near one is."""

    b: Floats
    flow: Floats
    efficiency: Floats


def correction(viscosity: float, best_flow: Floats, stage_head: Floats, rpm: Floats) -> Correction:
    """From m²/s, and the water best point in m³/s and m a stage.

    B = 16.5 ν^0.5 H^0.0625 / (Q^0.375 N^0.25) in cSt and m³/h;
    C_Q = 2.71^(−0.165 (log₁₀B)^3.15); C_η = B^(−0.0547 B^0.69); both are 1 for B ≤ 1.
    Each is divided by its value for water, which the curve of a small pump already holds.
    """
    head = np.where(stage_head > 0, stage_head, np.nan)
    size = 16.5e3 * head**0.0625 / ((best_flow * 3600) ** 0.375 * rpm**0.25)
    both = np.multiply.outer(np.sqrt([viscosity, WATER_M2_S]), size)
    acting = np.fmin(np.fmax(both, 1.0), MOST_B)
    flow = 2.71 ** (-0.165 * np.log10(acting) ** 3.15)
    efficiency = acting ** (-0.0547 * acting**0.69)
    return Correction(both[0], flow[0] / flow[1], efficiency[0] / efficiency[1])


def head_factor(flow_factor: Floats, water_flow_ratio: Floats) -> Floats:
    """C_H = 1 − (1 − C_Q)(Q/Q_best)^0.75, with both flows on water."""
    return 1 - (1 - flow_factor) * np.fmax(water_flow_ratio, 0) ** 0.75

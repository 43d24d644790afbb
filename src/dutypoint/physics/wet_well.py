"""A wet well that a pump of constant flow empties between two levels. SI throughout."""

import math

from dutypoint.physics.constants import bore_area
from dutypoint.units import GRAVITY


def least_volume(pump_flow: float, cycle: float) -> float:
    """V = t·Q/4 keeps every cycle over `cycle` s, after UFC 3-240-04A.

    >>> least_volume(0.06, 900)
    13.5
    """
    return cycle * pump_flow / 4


def cycle_time(volume: float, pump_flow: float, inflow: float) -> float:
    """From one start to the next; endless where the pump never starts or never stops."""
    if not 0 < inflow < pump_flow:
        return math.inf
    return volume / inflow + volume / (pump_flow - inflow)


def submergence(flow: float, bell: float) -> float:
    """The depth over an inlet bell that keeps vortices away, after the Hydraulic Institute.

    S = D (1 + 2.3 F), with F = v/√(gD) at the bell's diameter D.
    """
    return bell * (1 + 2.3 * flow / bore_area(bell) / math.sqrt(GRAVITY * bell))

"""The two rule sets, and the water flows that they make of a slope."""

from dataclasses import dataclass
from typing import Literal

from dutypoint.inputs.air_valves import AirRules
from dutypoint.physics.air.water import PSI, chezy_flow, drain_flow, hazen_williams_flow
from dutypoint.physics.constants import bore_area

RuleSet = Literal["csa", "awwa"]

COLLAPSE_SAFETY_FACTOR = 4.0
RELEASE_SHARE = 0.02
"""Of the water flow, as free air."""
PRESSURE_CLASSES = (10, 16, 25, 40, 63, 100)
LEAST_RISE, LEAST_FALL = 0.002, 0.005
"""The slopes that CSA's guide asks of ascents and of descents."""
MOST_IN_PARALLEL = 8
LEAST_TOLERANCE_M = 0.12


@dataclass(frozen=True, kw_only=True)
class Rules:
    """The limits that a valve must hold, after any option of the user's."""

    name: RuleSet
    max_vacuum_pa: float
    max_overpressure_pa: float
    filling_velocity_m_s: float
    spacing_m: float
    safety_factor: float = AirRules().safety_factor
    collapse_pressure_pa: float | None = None
    rupture: float | None = None
    """The share of a full burst's flow that is designed for."""
    drain_m: float | None = None
    """A drain of this bore takes the burst's place."""

    def gravity_flow(self, bore: float, coefficient: float, slope: float) -> float:
        """What a reach carries when it runs full at its own slope."""
        if self.name == "awwa":
            return chezy_flow(bore, slope)
        return hazen_williams_flow(bore, slope, coefficient)

    def escaping_flow(self, bore: float, coefficient: float, slope: float, drop: float) -> float:
        """What leaves a reach by the burst, the rupture, or a drain that is `drop` m lower."""
        full = self.gravity_flow(bore, coefficient, slope)
        if self.drain_m is not None:
            return min(full, drain_flow(self.drain_m, drop))
        return full * (self.rupture or 1.0)

    def step_flow(self, escaping: float, following: float) -> float:
        """What a flatter reach, whose gravity flow is `following`, fails to make up.

        A partial rupture scales the whole step, which is on the safe side.
        """
        return max(escaping - following * (self.rupture or 1.0), 0.0)

    def filling_flow(self, bore: float) -> float:
        return self.filling_velocity_m_s * bore_area(bore)


RULE_SETS: dict[RuleSet, Rules] = {
    "csa": Rules(
        name="csa",
        max_vacuum_pa=10_000.0,
        max_overpressure_pa=5_000.0,
        filling_velocity_m_s=0.4,
        spacing_m=600.0,
    ),
    "awwa": Rules(
        name="awwa",
        max_vacuum_pa=5 * PSI,
        max_overpressure_pa=2 * PSI,
        filling_velocity_m_s=0.3,
        spacing_m=800.0,
    ),
}


def pressure_class(pressure_pa: float) -> int | None:
    """The least PN that holds a gauge pressure; None above PN 100."""
    return next((pn for pn in PRESSURE_CLASSES if pn * 1e5 >= pressure_pa), None)


def most_pressure(pn: float | None) -> float:
    """Pa that a valve bears. One that states no class is not above the highest that is made."""
    return (pn or PRESSURE_CLASSES[-1]) * 1e5


def default_tolerance(bore: float) -> float:
    """Half the bore, but not so little that a survey's noise would pass for high points."""
    return max(bore / 2, LEAST_TOLERANCE_M)

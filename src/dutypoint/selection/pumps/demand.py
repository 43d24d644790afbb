"""What is asked of a pump: a flow against a system, and the rules that it is judged by."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from dutypoint.inputs.pumps import Control, Costs, Limits, Load, Ranking
from dutypoint.physics.liquids import Liquid
from dutypoint.physics.pipeline import System
from dutypoint.records import Floats
from dutypoint.results import Notice
from dutypoint.units import Display, Typed

PREFERRED_REGION = (0.7, 1.2)
"""Of the best-efficiency flow, after ANSI/HI 9.6.3."""
TOLERANCE = 0.005
"""Of the head needed: a difference under this is within any curve's accuracy."""


@dataclass(frozen=True, kw_only=True)
class Demand:
    """A system of pipes, or a static head with a parabola through the duty."""

    system: System
    resistance: float = 0.0
    """The parabola's m per (m³/s)²."""
    given_npsha: float | None = None
    typed: Typed = field(default_factory=dict)
    warnings: tuple[Notice, ...] = ()

    @property
    def flow(self) -> float | None:
        return self.system.flow_m3_s

    @property
    def liquid(self) -> Liquid:
        return self.system.liquid

    @property
    def display(self) -> Display:
        """The units that messages are worded in."""
        return Display.following(self.typed)

    def head_at(self, flow: ArrayLike) -> Floats:
        return self.system.head(flow) + self.resistance * np.square(flow, dtype=np.float64)

    def npsha_at(self, flow: ArrayLike) -> Floats:
        """NaN where it is not known."""
        available = self.system.npsh_available(flow)
        if self.given_npsha is not None or available is None:
            return np.full(np.shape(flow), self.given_npsha, dtype=np.float64)
        return available

    def most_npsha_at(self, flow: ArrayLike) -> Floats:
        """As `npsha_at`, but a liquid whose vapour pressure is unknown is taken to have none."""
        if self.liquid.vapour_pressure_pa is not None:
            return self.npsha_at(flow)
        system = replace(self.system, liquid=replace(self.liquid, vapour_pressure_pa=0.0))
        return replace(self, system=system).npsha_at(flow)

    def shared_by(self, running: int) -> Self:
        """With so many pumps side by side, each drawing through its own pipes."""
        return replace(self, system=self.system.shared_by(running))

    def at_lowest_static(self) -> Self | None:
        lowest = self.system.lowest_static_head_m
        return (
            None
            if lowest is None
            else replace(self, system=replace(self.system, static_head_m=lowest))
        )


@dataclass(frozen=True, kw_only=True)
class Rules:
    control: Control = "auto"
    in_parallel: int = 1
    tolerance: float = TOLERANCE
    """How far a pump's head may fall short, as a share of the head needed."""
    limits: Limits = field(default_factory=Limits)
    loads: tuple[Load, ...] = ()
    costs: Costs = field(default_factory=Costs)
    ranking: Ranking = "power"

    @property
    def speeds(self) -> tuple[float, float]:
        return self.limits.min_speed, self.limits.max_speed

    def npsh_needed(self, npshr: ArrayLike) -> Floats:
        """The NPSH that must be available for this NPSHr."""
        required = np.asarray(npshr, dtype=np.float64)
        return np.maximum(self.limits.npsh_ratio * required, required + self.limits.npsh_margin)

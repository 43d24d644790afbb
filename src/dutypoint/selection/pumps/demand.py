"""What is asked of a pump: a flow against a system, and the rules that it is judged by."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from dutypoint.inputs.pumps import Control, Costs, Limits, Load, Ranking
from dutypoint.physics.liquids import Liquid
from dutypoint.physics.pipeline import System
from dutypoint.records import Floats, Indices
from dutypoint.results import Notice
from dutypoint.units import GRAVITY, Display, Typed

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

    @cached_property
    def head(self) -> float:
        """At the duty flow."""
        return float(self.head_at(self.flow or 0.0))

    @cached_property
    def display(self) -> Display:
        """The units that messages are worded in."""
        return Display.following(self.typed)

    def head_at(self, flow: ArrayLike) -> Floats:
        return self.system.head(flow) + self.resistance * np.square(flow, dtype=np.float64)

    def npsha_at(self, flow: ArrayLike) -> Floats:
        """NaN where it is not known."""
        return Duties.of([self]).npsha_at(flow).known.reshape(np.shape(flow))

    def shared_by(self, running: int) -> Self:
        """With so many pumps side by side, each drawing through its own pipes."""
        same = running == self.system.running
        return self if same else replace(self, system=self.system.shared_by(running))

    def at_lowest_static(self) -> Self | None:
        lowest = self.system.lowest_static_head_m
        return (
            None
            if lowest is None
            else replace(self, system=replace(self.system, static_head_m=lowest))
        )


class Npsha(NamedTuple):
    """NaN is unknown. `most` takes a liquid whose vapour pressure is unknown to have none."""

    known: Floats
    most: Floats


class Duties(NamedTuple):
    """Demands as arrays, one entry for each pump. They share the `system`'s liquid and pipes."""

    system: System
    flow: Floats
    head: Floats
    static: Floats
    resistance: Floats
    given_npsha: Floats

    @classmethod
    def of(cls, demands: Sequence[Demand]) -> Self:
        rows = [
            (item.flow, item.head, item.system.static_head_m, item.resistance, item.given_npsha)
            for item in demands
        ]
        return cls(demands[0].system, *np.array(rows, dtype=np.float64).T)

    def take(self, which: Indices) -> Self:
        return type(self)(self.system, *(column[which] for column in self[1:]))

    def shared_by(self, running: int) -> Self:
        same = running == self.system.running
        return self if same else self._replace(system=self.system.shared_by(running))

    def moved(self, flow: Floats, head: Floats) -> Self:
        """To another duty, with the static head changed to match."""
        return self._replace(flow=flow, head=head, static=self.static + head - self.head_at(flow))

    def head_at(self, flow: Floats) -> Floats:
        return self.head_of(slice(None), flow)

    def head_of(self, which: Indices | slice, flow: Floats) -> Floats:
        return self.static[which] + self.resistance[which] * flow**2 + self.system.loss(flow)

    def npsha_at(self, flow: ArrayLike) -> Npsha:
        system, given = self.system, self.given_npsha + np.zeros(np.shape(flow))
        if system.suction is None:
            return Npsha(given, given)
        if unknown := system.liquid.vapour_pressure_pa is None:
            system = replace(system, liquid=replace(system.liquid, vapour_pressure_pa=0.0))
        piped = np.asarray(system.npsh_available(np.nan_to_num(flow)))
        most = np.where(np.isnan(given), piped, given)
        return Npsha(given if unknown else most, most)

    @property
    def inlet_pressure(self) -> float:
        """Gauge, with the liquid at rest."""
        tank, weight = self.system.suction, self.system.liquid.density_kg_m3 * GRAVITY
        return tank.pressure_pa + weight * tank.level_m if tank else 0.0


@dataclass(frozen=True, kw_only=True)
class Rules:
    control: Control = "auto"
    in_parallel: int = 1
    limits: Limits = field(default_factory=Limits)
    loads: tuple[Load, ...] = ()
    costs: Costs = field(default_factory=Costs)
    ranking: Ranking = "power"

    @property
    def tolerance(self) -> float:
        return self.limits.tolerance

    @property
    def trims(self) -> bool:
        return self.control in ("auto", "trim")

    @property
    def speeds(self) -> tuple[float, float]:
        return self.limits.min_speed, self.limits.max_speed

    def npsh_needed(self, npshr: ArrayLike) -> Floats:
        """The NPSH that must be available for this NPSHr."""
        required = np.asarray(npshr, dtype=np.float64)
        return np.maximum(self.limits.npsh_ratio * required, required + self.limits.npsh_margin)

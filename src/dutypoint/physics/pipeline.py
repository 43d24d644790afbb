"""Pipes in series between two liquid surfaces: their losses, their head and the NPSH they leave."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from dutypoint.physics.air.profile import Profile
from dutypoint.physics.constants import bore_area
from dutypoint.physics.friction import FrictionLaw, friction_factor, hazen_williams_factor
from dutypoint.physics.liquids import Liquid
from dutypoint.physics.surge import wave_speed
from dutypoint.records import Floats
from dutypoint.results import Service
from dutypoint.units import ATMOSPHERE_PA, GRAVITY

Side = Literal["suction", "discharge"]

_BURST_VELOCITY_M_S = 2.0


class PipeFlow(NamedTuple):
    """One pipe at some flows: m/s, Reynolds number, Darcy's λ (NaN at no flow), m/m, m and m."""

    velocity: Floats
    reynolds: Floats
    friction_factor: Floats
    gradient: Floats
    friction_loss: Floats
    local_loss: Floats

    @property
    def loss(self) -> Floats:
        return self.friction_loss + self.local_loss


@dataclass(frozen=True, kw_only=True)
class Pipe:
    """A length of one bore. Its fittings lose (k + laminar_k / Re) velocity heads."""

    name: str = "pipe"
    length_m: float
    diameter_m: float
    law: FrictionLaw = "colebrook"
    roughness_m: float = 0.0
    hazen_williams: float = 130.0
    friction_factor: float | None = None
    """A constant λ, which takes the place of the law."""
    k: float = 0.0
    laminar_k: float = 0.0
    side: Side = "discharge"
    each_pump: bool = False
    """Every pump has one of its own, which carries that pump's share of the flow."""
    size: str | None = None
    material: str | None = None
    fittings: tuple[tuple[str, int], ...] = ()
    wall_m: float | None = None
    elastic_modulus_pa: float | None = None
    wave_speed_m_s: float | None = None
    """Only where it is given."""
    rating_pa: float | None = None
    chamber_level_m: float | None = None

    @property
    def area_m2(self) -> float:
        return bore_area(self.diameter_m)

    def wave_speed(self, density: float) -> float | None:
        """In m/s, as given or from the wall."""
        if self.wave_speed_m_s or self.wall_m is None or self.elastic_modulus_pa is None:
            return self.wave_speed_m_s
        return wave_speed(self.diameter_m, self.wall_m, self.elastic_modulus_pa, density)

    def carrying(self, flow: ArrayLike, viscosity: float, allowance: float = 0.0) -> PipeFlow:
        """Darcy-Weisbach at `flow` m³/s; `allowance` adds a share of the friction as local loss."""
        velocity = np.asarray(flow, dtype=np.float64) / self.area_m2
        reynolds = np.abs(velocity) * self.diameter_m / viscosity
        if self.friction_factor is not None:
            factor = np.full_like(reynolds, self.friction_factor)
        elif self.law == "hazen-williams":
            factor = hazen_williams_factor(
                reynolds, self.hazen_williams, self.diameter_m, viscosity
            )
        else:
            factor = friction_factor(reynolds, self.roughness_m / self.diameter_m, self.law)
        velocity_head = velocity * np.abs(velocity) / (2 * GRAVITY)
        gradient = np.where(velocity_head == 0, 0.0, factor * velocity_head / self.diameter_m)
        friction = gradient * self.length_m
        viscous = self.laminar_k * viscosity * velocity / (2 * GRAVITY * self.diameter_m)
        local = allowance * friction + self.k * velocity_head + viscous
        return PipeFlow(velocity, reynolds, factor, gradient, friction, local)

    def equivalent_c(self, viscosity: float) -> float:
        """The Hazen-Williams C that loses what this pipe does at 2 m/s, as in a burst."""
        if self.law == "hazen-williams" and self.friction_factor is None:
            return self.hazen_williams
        state = self.carrying(_BURST_VELOCITY_M_S * self.area_m2, viscosity)
        unit = hazen_williams_factor(state.reynolds, 1.0, self.diameter_m, viscosity)
        # A pipe with no friction at all still needs a finite C.
        return float((unit / np.maximum(state.friction_factor, 1e-3)) ** (1 / 1.852))


@dataclass(frozen=True, kw_only=True)
class Suction:
    """The tank that the pump draws from."""

    level_m: float
    """The liquid's surface above the pump's inlet; negative for a lift."""
    pressure_pa: float = 0.0
    """Gauge. It counts for NPSH only: it is never taken off the static head."""
    altitude_m: float = 0.0
    resistance_s2_m5: float = 0.0
    """A loss ahead of the pipes, such as a screen's, over the square of the flow."""


@dataclass(frozen=True, kw_only=True)
class System:
    """What a pump works against, or what a fall drives. Flows are m³/s, in arrays of any shape."""

    name: str = "System"
    flow_m3_s: float | None = None
    liquid: Liquid
    static_head_m: float
    """The design value, the highest; negative downhill. NaN only where the end level is unknown."""
    lowest_static_head_m: float | None = None
    pipes: tuple[Pipe, ...] = ()
    local_losses: float = 0.0
    """An allowance on top of friction, as a fraction of it."""
    from_level_m: float | None = None
    suction: Suction | None = None
    min_velocity_m_s: float | None = None
    max_velocity_m_s: float | None = None
    service: Service | None = None
    running: int = 1
    """The pumps that share the flow, each through pipes of its own."""
    profile: Profile | None = field(default=None, repr=False)
    """The levels of the main, with a point at each joint."""

    @property
    def main(self) -> tuple[Pipe, ...]:
        """The common discharge pipes, along which the chainage runs."""
        return tuple(p for p in self.pipes if p.side == "discharge" and not p.each_pump)

    def shared_by(self, running: int) -> Self:
        return replace(self, running=running)

    @property
    def has_chambers(self) -> bool:
        """Whether an open chamber breaks the line, so that no one pump can drive all of it."""
        return any(pipe.chamber_level_m is not None for pipe in self.pipes[:-1])

    @property
    def atmosphere_pa(self) -> float:
        """The air pressure at the pump."""
        return air_pressure(self.suction.altitude_m if self.suction else 0.0)

    def through(self, pipe: Pipe, flow: ArrayLike) -> PipeFlow:
        """One of the pipes, when the whole line carries `flow`."""
        share = np.divide(flow, self.running if pipe.each_pump else 1)
        return pipe.carrying(share, self.liquid.viscosity_m2_s, self.local_losses)

    def loss(self, flow: ArrayLike, side: Side | None = None) -> Floats:
        """Friction and local losses in m, of the whole line or of one side of the pump."""
        flows = np.asarray(flow, dtype=np.float64)
        inlet = self.suction.resistance_s2_m5 if self.suction and side != "discharge" else 0.0
        total = inlet * flows * np.abs(flows)
        for pipe in self.pipes:
            if side in (None, pipe.side):
                total = total + self.through(pipe, flows).loss
        return np.asarray(total, dtype=np.float64)

    def head(self, flow: ArrayLike) -> Floats:
        """The head in m that the flow needs: the static head plus the losses."""
        return np.asarray(self.static_head_m + self.loss(flow), dtype=np.float64)

    def npsh_available(self, flow: ArrayLike) -> Floats | None:
        """(p_atm + p_tank − p_vapour)/ρg + level − suction losses, in m.

        None without a suction tank or a vapour pressure.
        """
        if self.suction is None or self.liquid.vapour_pressure_pa is None:
            return None
        pressure = self.atmosphere_pa + self.suction.pressure_pa - self.liquid.vapour_pressure_pa
        at_rest = pressure / (self.liquid.density_kg_m3 * GRAVITY) + self.suction.level_m
        return np.asarray(at_rest - self.loss(flow, "suction"), dtype=np.float64)


def air_pressure(altitude: float) -> float:
    """The standard atmosphere's pressure in Pa, from −5000 to 11,000 m above the sea."""
    return float(ATMOSPHERE_PA * (1 - 2.25577e-5 * altitude) ** 5.25588)

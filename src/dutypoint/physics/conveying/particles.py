"""What the particles' size and density add: saltation, and Rhodes's dilute-phase pressure drop.

After M. Rhodes, Introduction to Particle Technology. All values are SI.
"""

import math
from dataclasses import dataclass, replace

from dutypoint.physics.constants import bore_area
from dutypoint.physics.conveying.line import Bend, Mitre, Part, Pipe, Route, Stream, follow
from dutypoint.physics.conveying.losses import Cause, Term, pressure_drop
from dutypoint.physics.conveying.march import Method, StalledError
from dutypoint.units import GRAVITY

BEND_AS_VERTICAL_PIPE = 7.5
"""m for each 90°."""
RHODES_SIZES_M = (1e-4, 1e-2)
"""Under it the solids' friction grows without bound, to tens of bar for cement."""
_MOST_SLIP = 0.8


@dataclass(frozen=True)
class Particle:
    size: float
    density: float


class NotSuspendedError(StalledError):
    """The air does not carry these particles, so the correlations have no answer."""


def saltation_velocity(stream: Stream, size: float) -> float:
    """The air velocity under which particles of `size` m settle in a level pipe, by Rizk."""
    from fluids.saltation import Rizk  # Slow to import, and only a design needs it.

    return float(Rizk(mp=stream.solids_flow, dp=size, rhog=stream.air_density, D=stream.diameter))


def terminal_velocity(stream: Stream, particle: Particle, viscosity: float) -> float:
    """Of a sphere that falls through the stream's air."""
    from fluids.drag import v_terminal

    buoyant = max(particle.density / stream.air_density - 1, 0.0)
    newton = math.sqrt(4 / 3 * GRAVITY * particle.size * buoyant / 0.44)
    if not 0 < stream.air_density * newton * particle.size / viscosity < 1e5:
        return newton  # fluids finds no root across the drag crisis.
    return float(v_terminal(particle.size, particle.density, stream.air_density, viscosity))


def slip_share(particle: Particle) -> float:
    """By how much of the air's velocity the solids lag in a level pipe, after Hinkle."""
    return float(0.0638 * particle.size**0.3 * particle.density**0.5)


def in_rhodes_range(particle: Particle) -> bool:
    least, most = RHODES_SIZES_M
    return least <= round(particle.size, 9) <= most and slip_share(particle) <= _MOST_SLIP


def rhodes_drop(route: Route, stream: Stream, particle: Particle, viscosity: float) -> float:
    """Pa lost to acceleration, straight pipe and bends, in air that keeps its density."""
    return pressure_drop(_start_up(stream, particle)) + sum(
        part.count * pressure_drop(_in_part(part, here, particle, viscosity))
        for part, here in follow(route, stream)
    )


def rhodes_method(particle: Particle, viscosity: float, otherwise: Method) -> Method:
    """Other fittings and the separator, on which Rhodes is silent, lose as in `otherwise`."""
    return replace(
        otherwise,
        feed=lambda _, stream: _start_up(stream, particle),
        part=lambda part, here: (
            _in_part(part, here, particle, viscosity) or otherwise.part(part, here)
        ),
    )


def _start_up(stream: Stream, particle: Particle) -> list[Term]:
    voidage, solids_velocity = _level_state(stream, particle)
    solids = _flux(stream) * solids_velocity / 2
    return [Term("start-up", stream.velocity_pressure / voidage, solids, "Rhodes")]


def _in_part(part: Part, stream: Stream, particle: Particle, viscosity: float) -> list[Term]:
    """A sloping pipe counts as its rise in vertical pipe and the rest of its length as level."""
    runs: list[tuple[Cause, float]] = []
    if isinstance(part.shape, Pipe):
        rise = max(part.shape.rise, 0.0)
        runs = [("friction", part.shape.length - rise), ("lift", rise)]
    elif isinstance(part.shape, Bend | Mitre):
        runs = [("bends", BEND_AS_VERTICAL_PIPE * part.shape.angle / 90)]
    gas, terms = _gas_gradient(stream, viscosity), []
    for cause, length in runs:
        if length:
            solids = _level_gradient if cause == "friction" else _vertical_gradient
            terms.append(
                Term(cause, gas * length, solids(stream, particle, viscosity) * length, "Rhodes")
            )
    return terms


def _flux(stream: Stream) -> float:
    return stream.solids_flow / bore_area(stream.diameter)


def _level_state(stream: Stream, particle: Particle) -> tuple[float, float]:
    """The voidage and the solids' velocity, u_p = U (1 − 0.0638 d^0.3 ρp^0.5)."""
    solids_velocity = stream.velocity * (1 - slip_share(particle))
    if solids_velocity * particle.density <= _flux(stream):
        raise NotSuspendedError
    return 1 - _flux(stream) / (particle.density * solids_velocity), solids_velocity


def _gas_gradient(stream: Stream, viscosity: float) -> float:
    """2 f ρU²/D, with Blasius's Fanning factor."""
    reynolds = stream.air_density * stream.velocity * stream.diameter / viscosity
    return float(4 * 0.079 * reynolds**-0.25 * stream.velocity_pressure / stream.diameter)


def _level_gradient(stream: Stream, particle: Particle, viscosity: float) -> float:
    voidage, solids_velocity = _level_state(stream, particle)
    slip = stream.velocity / voidage - solids_velocity
    reynolds = stream.air_density * slip * particle.size / viscosity
    drag = max(18.5 * math.pow(reynolds, -0.6), 0.44)
    scale = stream.air_density / particle.density * stream.diameter / particle.size
    friction = 3 / 8 * scale * drag * (slip / solids_velocity) ** 2
    return 2 * friction * _flux(stream) * solids_velocity / stream.diameter


def _vertical_gradient(stream: Stream, particle: Particle, viscosity: float) -> float:
    """0.057 G √(g/D) + the weight of both, the slip being the terminal velocity."""
    terminal = terminal_velocity(stream, particle, viscosity)
    if stream.velocity <= terminal:
        raise NotSuspendedError
    # The smaller root of ε² U_t − ε (U_t + U + G/ρp) + U = 0, in the form that keeps its digits.
    middle = terminal + stream.velocity + _flux(stream) / particle.density
    root = math.sqrt(middle**2 - 4 * terminal * stream.velocity)
    voidage = 2 * stream.velocity / (middle + root)
    weight = GRAVITY * (particle.density * (1 - voidage) + stream.air_density * voidage)
    solids = 0.057 * _flux(stream) * math.sqrt(GRAVITY / stream.diameter)
    return solids + weight

"""Second opinions on a line: Colebrook's air friction, Rizk's saltation and Rhodes's drop."""

from dutypoint.physics.conveying.air import air_viscosity
from dutypoint.physics.conveying.line import Pipe, Stream, follow
from dutypoint.physics.conveying.losses import Term, pressure_drop
from dutypoint.physics.conveying.particles import NotSuspendedError, rhodes_drop, saltation_velocity
from dutypoint.physics.friction import friction_factor
from dutypoint.selection.conveying.answers import SecondOpinions
from dutypoint.selection.conveying.basis import DILUTE_LOADING, Basis

_IN_RHODES = ("start-up", "friction", "lift", "bends", "mitres")


def second_opinions(basis: Basis, stream: Stream, terms: list[Term]) -> SecondOpinions:
    velocity, margin = saltation(basis, stream) or (None, None)
    return SecondOpinions(
        handbook_air_friction_pa=sum(term.air for term in terms if term.cause == "friction"),
        colebrook_air_friction_pa=_colebrook_friction(basis, stream),
        saltation_velocity_m_s=velocity,
        saltation_margin=margin,
        handbook_pipe_drop_pa=pressure_drop([term for term in terms if term.cause in _IN_RHODES]),
        rhodes_pipe_drop_pa=_rhodes_drop(basis, stream),
    )


def streams_in(direction: str, basis: Basis, stream: Stream) -> set[Stream]:
    """The streams in the line's "horizontal" or "vertical" runs; one for each bore."""
    return {
        here
        for part, here in follow(basis.line.route, stream)
        if isinstance(part.shape, Pipe)
        and (part.shape.climbs if direction == "vertical" else part.shape.runs_level)
    }


def saltation(basis: Basis, stream: Stream) -> tuple[float, float] | None:
    """The saltation velocity of the worst level run, and the air's velocity over it."""
    if basis.particle_size is None:
        return None
    level = streams_in("horizontal", basis, stream)
    found = [(saltation_velocity(here, basis.particle_size.value), here) for here in level]
    margins = [(velocity, here.velocity / velocity) for velocity, here in found]
    return min(margins, key=lambda pair: pair[1], default=None)


def _colebrook_friction(basis: Basis, stream: Stream) -> float:
    viscosity = air_viscosity(basis.line.temperature)
    total = 0.0
    for part, here in follow(basis.line.route, stream):
        if isinstance(part.shape, Pipe):
            reynolds = here.air_density * here.velocity * here.diameter / viscosity
            factor = float(friction_factor(reynolds, basis.line.roughness / here.diameter))
            bores = part.count * part.shape.length / here.diameter
            total += factor * bores * here.velocity_pressure
    return total


def _rhodes_drop(basis: Basis, stream: Stream) -> float | None:
    route, viscosity = basis.line.route, air_viscosity(basis.line.temperature)
    held = basis.rhodes_particles if stream.loading <= DILUTE_LOADING else []
    try:
        return max((rhodes_drop(route, stream, item, viscosity) for item in held), default=None)
    except NotSuspendedError:
        return None

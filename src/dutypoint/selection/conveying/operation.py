"""A line at work: its drop by each method that holds, and the air that keeps its solids moving."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from dutypoint.physics.conveying import losses, particles
from dutypoint.physics.conveying.air import air_viscosity
from dutypoint.physics.conveying.line import Stream
from dutypoint.physics.conveying.march import Method, Run, StalledError, march
from dutypoint.selection.conveying.basis import Basis
from dutypoint.selection.conveying.opinions import streams_in

VELOCITY_MARGIN = 1.2
LEAST_VELOCITY_M_S = 10.0
"""Both after Mills: no dilute line runs slower, and a design stays a fifth above its minimum."""
MOST_VELOCITY_M_S = 70.0

Methods = Mapping[tuple[str, int], Method]
"""By name and number: where the particles are known as ranges, a method counts at each end."""


class Limit(NamedTuple):
    """A least velocity, and the air where it is slowest in that bore."""

    code: str
    least: float
    velocity: float
    reason: str
    margin: float = VELOCITY_MARGIN

    @property
    def shortfall(self) -> float:
        """Over 1 when the air lacks its margin."""
        return self.least * self.margin / self.velocity


@dataclass(frozen=True)
class Operation:
    stream: Stream
    """In the first bore, at ambient pressure."""
    runs: dict[str, Run]
    stalled: bool
    """Whether some method has no answer, so that `runs` lacks the worst."""
    limits: list[Limit]

    @property
    def governing(self) -> str:
        return max(self.runs, key=lambda name: self.runs[name].drop)

    @property
    def run(self) -> Run:
        return self.runs[self.governing]

    @property
    def shortfall(self) -> float:
        return max((limit.shortfall for limit in self.limits), default=0.0)


def methods_for(basis: Basis) -> Methods:
    """Those whose range holds the material's particles."""
    book = basis.book
    handbook = Method(
        feed=partial(losses.feed_losses, book=book),
        part=partial(losses.part_losses, tan_phi=basis.material.wall_friction.value, book=book),
        separator=partial(losses.separator_losses, book=book),
    )
    viscosity = air_viscosity(basis.line.temperature)
    return {("handbook", 0): handbook} | {
        ("rhodes", number): particles.rhodes_method(particle, viscosity, handbook)
        for number, particle in enumerate(basis.rhodes_particles)
    }


def operate(basis: Basis, methods: Methods, stream: Stream) -> Operation:
    runs: dict[str, Run] = {}
    stalled = set()
    for (name, _), method in methods.items():
        try:
            run = march(basis.line.route, stream, basis.ambient, method)
            runs[name] = max(run, runs.get(name, run), key=lambda run: run.drop)
        except StalledError:
            stalled.add(name)
    runs = {name: run for name, run in runs.items() if name not in stalled}
    worst = max(runs.values(), key=lambda run: run.drop, default=None)
    return Operation(stream, runs, bool(stalled), list(_limits(basis, stream, worst)))


def with_enough_air(basis: Basis, methods: Methods, diameter: float, velocity: float) -> Operation:
    """From `velocity` up, until every limit holds with its margin, unless the file fixes it."""
    best = now = operate(basis, methods, basis.stream(diameter, velocity))
    while not basis.material.velocity_is_fixed and (now.stalled or now.shortfall > 1):
        # More air also raises the pressure at the feed, so each round gains less than it adds.
        velocity *= 1.15 if now.stalled else max(1.001 * now.shortfall, 1.002)
        if velocity > MOST_VELOCITY_M_S:
            break
        now = operate(basis, methods, basis.stream(diameter, velocity))
        best = best if now.stalled else now
    return best


def _limits(basis: Basis, stream: Stream, run: Run | None) -> Iterator[Limit]:
    bores = {
        direction: {here.diameter for here in streams_in(direction, basis, stream)}
        for direction in ("horizontal", "vertical")
    }
    for bore in sorted({stream.diameter}.union(*bores.values())):
        here = run.slowest(bore) if run else stream.in_bore(bore)
        for direction in (name for name in bores if bore in bores[name]):
            yield from _of_the_material(basis, direction, here)
        if not basis.min_velocities:
            yield Limit("below-min-velocity", LEAST_VELOCITY_M_S, here.velocity, "any dilute line")
    if not (basis.min_velocities or basis.particle_size or basis.material.velocity_is_fixed):
        # With nothing else known, the velocity that the tables advise must hold at the feed.
        advised = basis.material.velocity(stream.diameter)
        feed = run.states[0].stream if run else stream
        if advised:
            yield Limit("below-table-velocity", advised.value, feed.velocity, advised.source, 1.0)


def _of_the_material(basis: Basis, direction: str, here: Stream) -> Iterator[Limit]:
    size, density = basis.particle_size, basis.particle_density
    if own := basis.min_velocities.get(direction):
        yield Limit(
            "below-min-velocity", own.value, here.velocity, f"{direction} runs, {own.source}"
        )
    if size and direction == "horizontal":
        least = particles.saltation_velocity(here, size.value)
        assumed = ", for an estimated size" * (size.data_quality == "estimated")
        yield Limit("below-saltation", least, here.velocity, f"saltation by Rizk{assumed}")
    elif size and density and not (own and size.data_quality == "estimated"):
        particle = particles.Particle(size.value, density.value)
        least = particles.terminal_velocity(here, particle, air_viscosity(basis.line.temperature))
        yield Limit("below-min-velocity", least, here.velocity, "the particles' terminal velocity")

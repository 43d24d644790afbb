"""Follows a line from its open end while the air expands, at a constant temperature.

Any method's losses serve, each taken at the air's local density and velocity. For air alone with a
constant friction factor this gives p₁² − p₂² = G²RT (fL/D + 2 ln(p₁/p₂)).
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from dutypoint.physics.conveying.line import Part, Route, Stream, follow
from dutypoint.physics.conveying.losses import Cause, Term

Losses = Callable[[Stream], Iterable[Term]]

_STEP = 0.04
"""The share by which the pressure may change in one step."""
_PRESSURE_RATIOS = (0.2, 11.0)
_CHOKING = 0.8


class StalledError(ValueError):
    """No pressure drives this stream through the line: the air chokes, or drops its solids."""


@dataclass(frozen=True)
class Method:
    """The losses at the feed, in one of a part, and in the separator."""

    feed: Callable[[Route, Stream], Iterable[Term]]
    part: Callable[[Part, Stream], list[Term]]
    separator: Callable[[Route, Stream], Iterable[Term]]
    solids_scale: float = 1.0


class State(NamedTuple):
    distance: float
    """m from the feed."""
    pressure: float
    """Absolute."""
    stream: Stream


@dataclass(frozen=True)
class Run:
    drop: float
    states: list[State]
    """In flow order, from just before the feed to the end of the pipe."""
    losses: dict[Cause, list[float]]
    """The air's and the solids'. Start-up takes in the acceleration along the line."""

    def slowest(self, diameter: float) -> Stream:
        """The stream where it enters a bore."""
        streams = (state.stream for state in self.states if state.stream.diameter == diameter)
        return min(streams, key=lambda stream: stream.velocity)


def march(route: Route, stream: Stream, ambient: float, method: Method) -> Run:
    """`stream` is in the first bore at the `ambient` pressure, which holds at the open end."""
    entering = follow(route, stream)
    stages: list[tuple[Losses, Stream, Part | None]] = [
        (partial(method.feed, route), stream, None),
        *((partial(method.part, part), here, part) for part, here in entering),
    ]
    walk = _Walk(ambient, 1 if route.mode == "pressure" else -1, method.solids_scale)
    separator = partial(method.separator, route), stream.in_bore(route.last_bore(stream.diameter))
    if walk.way > 0:
        walk.distance = route.length
        walk.cross(*separator, None)
    first = len(walk.states)
    for stage in stages[:: -walk.way]:
        walk.cross(*stage)
    states = walk.states[first:][:: -walk.way]
    if walk.way < 0:
        walk.cross(*separator, None)
    return Run(abs(walk.pressure - ambient), states, dict(walk.losses))


class _Walk:
    """Against the flow (`way` +1) the pressure rises, and with it (−1) the pressure falls."""

    def __init__(self, ambient: float, way: int, solids_scale: float) -> None:
        self._ambient, self.way, self._scale = ambient, way, solids_scale
        self.pressure, self.distance = ambient, 0.0
        self.states: list[State] = []
        self.losses: dict[Cause, list[float]] = defaultdict(lambda: [0.0, 0.0])

    def cross(self, losses: Losses, stream: Stream, part: Part | None) -> None:
        """By the midpoint rule, through all `count` of a part."""
        left = float(part.count) if part else 1.0
        self._note(stream)
        while left > 0:
            rate, _ = self._rate(losses, stream, self.pressure, part)
            step = min(left, _STEP * self.pressure / rate) if rate else left
            middle = self.pressure + self.way * rate * step / 2
            rate, terms = self._rate(losses, stream, middle, part)
            for cause, air, solids in terms:
                self.losses[cause][0] += air * step
                self.losses[cause][1] += solids * step
            self.pressure += self.way * rate * step
            self.distance -= self.way * step * (part.length if part else 0.0)
            left -= step
            self._note(stream)

    def _note(self, stream: Stream) -> None:
        ratio = self.pressure / self._ambient
        if not _PRESSURE_RATIOS[0] < ratio < _PRESSURE_RATIOS[1]:
            raise StalledError
        self.states.append(State(self.distance, self.pressure, stream.compressed(ratio)))

    def _rate(
        self, losses: Losses, stream: Stream, pressure: float, part: Part | None
    ) -> tuple[float, list[tuple[Cause, float, float]]]:
        here = stream.compressed(pressure / self._ambient)
        terms = [(term.cause, term.air, term.solids * self._scale) for term in losses(here)]
        total = sum(air + solids for _, air, solids in terms)
        if part is None:
            return total, terms
        # The air speeds up as it expands, and takes the solids with it.
        share = 2 * here.velocity_pressure / pressure
        if share * (1 + here.loading) > _CHOKING:
            raise StalledError
        total /= 1 - share * (1 + here.loading)
        return total, [*terms, ("start-up", share * total, share * here.loading * total)]

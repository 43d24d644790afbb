"""A conveying route as its parts in flow order, and the stream that passes through it."""

from dataclasses import dataclass, replace
from typing import Literal, Self

from dutypoint.physics.constants import bore_area

Mode = Literal["pressure", "vacuum"]


@dataclass(frozen=True)
class Pipe:
    length: float
    """m, along the pipe."""
    rise: float = 0.0
    """m gained over that length; a fall is negative."""

    @property
    def runs_level(self) -> bool:
        """A pipe that slopes upward both runs level and climbs."""
        return abs(self.rise) < self.length

    @property
    def climbs(self) -> bool:
        return self.rise > 0


@dataclass(frozen=True)
class Bend:
    angle: float
    """Degrees."""
    radius_ratio: float
    """R/D."""


@dataclass(frozen=True)
class Mitre:
    angle: float


@dataclass(frozen=True)
class BoreChange:
    diameter: float
    """m, from here on."""
    taper: float | None
    """The cone's angle in degrees; None is abrupt."""


@dataclass(frozen=True)
class Junction:
    branch: float
    """The branch's bore in m. No air enters by it."""


@dataclass(frozen=True)
class Gate:
    opening: float
    """0 to 1."""


@dataclass(frozen=True)
class Nozzle:
    """A suction nozzle."""


@dataclass(frozen=True)
class Resistance:
    """Any other fitting, by its loss coefficient."""

    coefficient: float


Shape = Pipe | Bend | Mitre | BoreChange | Junction | Gate | Nozzle | Resistance


@dataclass(frozen=True)
class Part:
    shape: Shape
    count: int = 1
    section: int | None = None
    """Its number in the user's file, from 1."""
    place: str | None = None
    """Its key there, for messages."""

    @property
    def length(self) -> float:
        """m of one of its `count`; a fitting has none."""
        return self.shape.length if isinstance(self.shape, Pipe) else 0.0


@dataclass(frozen=True, kw_only=True)
class Route:
    parts: tuple[Part, ...]
    mode: Mode = "pressure"
    cyclones: int = 0
    filter_loss: float = 0.0
    """Pa."""

    @property
    def pipes(self) -> list[Pipe]:
        return [part.shape for part in self.parts if isinstance(part.shape, Pipe)]

    @property
    def length(self) -> float:
        return sum(part.length * part.count for part in self.parts)

    def last_bore(self, first: float) -> float:
        changes = [part.shape for part in self.parts if isinstance(part.shape, BoreChange)]
        return changes[-1].diameter if changes else first

    def widened(self, distance: float, diameter: float) -> Self:
        """With a cone of 20° to a new bore, `distance` m from the feed."""
        parts: list[Part] = []
        for part in self.parts:
            whole = part.length * part.count
            if isinstance(part.shape, Pipe) and 0 <= distance < whole:
                climb = part.shape.rise / part.shape.length
                before, after = (Pipe(n, n * climb) for n in (distance, whole - distance))
                parts += [Part(before), Part(BoreChange(diameter, 20.0)), Part(after)]
            else:
                parts.append(part)
            distance -= whole
        return replace(self, parts=tuple(parts))


@dataclass(frozen=True, kw_only=True)
class Stream:
    """Air and solids in one bore, in SI."""

    diameter: float
    velocity: float
    air_density: float
    solids_flow: float

    @property
    def air_flow(self) -> float:
        """m³/s."""
        return self.velocity * bore_area(self.diameter)

    @property
    def loading(self) -> float:
        """Mass of solids over mass of air."""
        return self.solids_flow / (self.air_density * self.air_flow)

    @property
    def velocity_pressure(self) -> float:
        """ρv²/2 in Pa."""
        return self.air_density * self.velocity**2 / 2

    def compressed(self, ratio: float) -> Self:
        """The same flows at `ratio` times the absolute pressure."""
        return replace(self, velocity=self.velocity / ratio, air_density=self.air_density * ratio)

    def in_bore(self, diameter: float) -> Self:
        """The same flows in another bore."""
        velocity = self.velocity * (self.diameter / diameter) ** 2
        return replace(self, diameter=diameter, velocity=velocity)


def follow(route: Route, stream: Stream) -> list[tuple[Part, Stream]]:
    """Each part with the stream that enters it."""
    steps = []
    for part in route.parts:
        steps.append((part, stream))
        if isinstance(part.shape, BoreChange):
            stream = stream.in_bore(part.shape.diameter)
    return steps

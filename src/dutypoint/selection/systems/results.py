"""What `system curve` and `system vessel` answer."""

from dataclasses import dataclass, field
from typing import ClassVar, Literal

import numpy as np

from dutypoint.physics.grade_line import GradeLine
from dutypoint.physics.liquids import Liquid
from dutypoint.physics.pipeline import System
from dutypoint.records import Floats
from dutypoint.results import HIDDEN, Notice, Result

VOIDING = (
    "vessel-empties",
    "surge-over-limit",
    "rigid-column-range",
    "wave-speed-unknown",
    "below-atmosphere",
    "over-rating",
    "above-grade-line",
    "over-capacity",
    "no-npsh-available",
    "tank-boils",
)
"""The warnings without which an answer would mislead, so that they stand in its headline."""


@dataclass(frozen=True, kw_only=True)
class PipePoint:
    """One pipe at one flow. Its piezometric level is the one at its outlet."""

    name: str
    route: int
    length_m: float
    diameter_m: float
    velocity_m_s: float
    reynolds: float
    friction_factor: float | None
    """Darcy's. None at no flow."""
    gradient: float
    """Of friction alone, in m/m."""
    friction_loss_m: float
    local_loss_m: float
    loss_m: float
    pressure_loss_pa: float
    piezometric_level_m: float | None
    """None where the line has no level to count from."""
    volume_m3: float
    mass_kg: float


@dataclass(frozen=True, kw_only=True)
class RoutePoint:
    """One route of a gravity line at one flow. The spare head is its fall less its loss."""

    route: int
    loss_m: float
    spare_head_m: float | None


@dataclass(frozen=True, kw_only=True)
class SystemPoint:
    """The line at one flow. It has no one head where chambers break it or its end is unknown."""

    flow_m3_s: float
    head_m: float | None
    """The static head plus the losses. It is negative where the fall has head to spare."""
    lowest_head_m: float | None
    loss_m: float
    pressure_loss_pa: float
    npsha_m: float | None
    pipes: list[PipePoint]
    routes: list[RoutePoint]


@dataclass(frozen=True, kw_only=True)
class Route:
    """The pipes of a gravity line from one open surface to the next, numbered from 1."""

    route: int
    length_m: float
    from_level_m: float | None
    to_level_m: float | None
    fall_m: float | None
    gravity_flow_m3_s: float | None


@dataclass(frozen=True, kw_only=True)
class GradePoint:
    """A point of the profile. The head is the piezometric level, and the pressure is gauge."""

    chainage_m: float
    elevation_m: float
    head_m: float
    pressure_pa: float


def grade_points(system: System, line: GradeLine) -> list[GradePoint]:
    """The main's points. A joint stands twice only where the head steps, as at a chamber."""
    common = np.array([not pipe.each_pump for pipe in system.pipes])[line.pipes]
    rows = np.column_stack(line[:4])[common]
    moved = np.abs(np.diff(rows[:, :3], axis=0, prepend=np.inf)).max(axis=1) > 1e-9
    return [
        GradePoint(chainage_m=chainage, elevation_m=level, head_m=head, pressure_pa=pressure)
        for chainage, level, head, pressure in rows[moved].tolist()
    ]


@dataclass(frozen=True, kw_only=True)
class SystemCurve(Result):
    """A line's head and losses at several flows, and what its fall can drive."""

    frame_rows: ClassVar[str | None] = "points"

    name: str
    driven_by: Literal["pump", "gravity"]
    liquid: Liquid
    flow_m3_s: float | None
    static_head_m: float | None
    lowest_static_head_m: float | None
    points: list[SystemPoint]
    routes: list[Route]
    """Empty for a pumped line."""
    gravity_flow_m3_s: float | None
    """The greatest flow that the fall drives, in the route that limits it."""
    limiting_route: int | None
    grade_line: list[GradePoint] | None
    """Over the profile, at the greatest flow asked for or else the design flow."""
    warnings: list[Notice]
    system: System = field(metadata=HIDDEN, repr=False)
    featured: list[SystemPoint] = field(metadata=HIDDEN, repr=False)
    """The points shown pipe by pipe: those asked for, or else the design flow's."""


@dataclass(frozen=True)
class Oscillation:
    """The gauge head at the vessel and its air volume, from the moment that the pump stops."""

    time_s: Floats
    head_m: Floats
    air_m3: Floats


@dataclass(frozen=True, kw_only=True)
class VesselSizing(Result):
    """The smallest air vessel that keeps a pump trip's surges within their limits."""

    name: str
    checked: bool
    """Whether the vessel was given, and not sized."""
    vessel_m3: float
    static_air_m3: float
    """The air at rest."""
    max_air_m3: float
    min_air_m3: float
    upsurge_m: float
    """The first rebound over the head at rest."""
    downsurge_m: float
    """The fall under the head at rest, as a positive figure."""
    governed_by: Literal["upsurge", "downsurge"]
    """The limit that sets the size."""
    max_head_m: float
    """Gauge, at the vessel, as is the least."""
    min_head_m: float
    sigma: float
    """Evangelisti's parameter."""
    wave_speed_m_s: float | None
    """None unless it is given, or every discharge pipe has a wall and a modulus."""
    joukowsky_m: float | None
    flow_m3_s: float
    velocity_m_s: float
    loss_m: float
    vessel_head_m: float
    absolute_head_m: float
    max_upsurge_m: float | None
    max_downsurge_m: float | None
    polytropic: float
    method_holds: bool | None
    """False where the size must not be used; None where that could not be checked."""
    warnings: list[Notice]
    system: System = field(metadata=HIDDEN, repr=False)
    oscillation: Oscillation = field(metadata=HIDDEN, repr=False, compare=False)

"""The pipes laid over their profile, and the head and pressure along them."""

import dataclasses
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dutypoint.physics.air.profile import Profile
from dutypoint.physics.gravity import piezometric_levels, split_routes
from dutypoint.physics.liquids import water
from dutypoint.physics.pipeline import Pipe, Suction, System
from dutypoint.records import TEST_DENSITY, Floats, Indices
from dutypoint.units import GRAVITY

_SAME_POINT_M = 5e-4


class GradeLine(NamedTuple):
    """Points from the pump to the end: levels in m, gauge pressures in Pa.

    A joint is a point of both its pipes. Each pump's own pipes stand at the first chainage.
    """

    chainages: Floats
    elevations: Floats
    heads: Floats
    pressures: Floats
    pipes: Indices
    """Into `System.pipes`."""

    def heads_at(self, chainages: Floats) -> Floats:
        """At a joint, the head in the pipe that leaves it."""
        return np.interp(chainages, self.chainages, self.heads)


def grade_line(system: System, flow: float, pump_head: float | None = None) -> GradeLine:
    """The piezometric line of the discharge pipes, each losing its head evenly along its length.

    Levels count from the first surface where the system gives none. `pump_head` is as in
    `piezometric_levels`. The suction tank's pressure stands on the whole line.
    """
    system = dataclasses.replace(system, from_level_m=system.from_level_m or 0.0)
    chainages, elevations = long_section(system)
    along = _along_the_pipe(chainages, elevations)
    ends = np.searchsorted(chainages, joints(system) - _SAME_POINT_M).tolist()
    spans = pairwise(ends)
    weight = system.liquid.density_kg_m3 * GRAVITY
    tank = system.suction.pressure_pa / weight if system.suction else 0.0
    parts = []
    for index, (inlet, outlet) in enumerate(piezometric_levels(system, flow, pump_head)):
        pipe = system.pipes[index]
        if pipe.side == "suction":
            continue
        first, last = (0, 0) if pipe.each_pump else next(spans)
        rows, share = np.array([first, last]), np.array([0.0, 1.0])
        if last > first:
            rows = np.arange(first, last + 1)
            share = (along[rows] - along[first]) / (along[last] - along[first])
        parts.append((rows, tank + inlet + share * (outlet - inlet), np.full(len(rows), index)))
    rows, heads, pipes = map(np.concatenate, zip(*parts, strict=True))
    pressures = (heads - elevations[rows]) * weight
    return GradeLine(chainages[rows], elevations[rows], heads, pressures, pipes)


def at_lowest_static_head(system: System, *, for_vacuum: bool) -> System:
    """The line at the other end of its range. Which surface moves is not known, so the worse does.

    For pressure the start surface rises. For vacuum the end surface falls first, as far as the
    pipe's end, below which it no longer lowers the static head.
    """
    if system.lowest_static_head_m is None:
        return system
    start, span = system.from_level_m or 0.0, system.static_head_m - system.lowest_static_head_m
    cover = start + system.static_head_m - long_section(system)[1][-1]
    rise = span - float(np.clip(cover, 0.0, span)) * for_vacuum
    suction = system.suction or Suction(level_m=0.0)  # The pump stays where it is.
    return dataclasses.replace(
        system,
        from_level_m=start + rise,
        static_head_m=system.lowest_static_head_m,
        lowest_static_head_m=None,
        suction=dataclasses.replace(suction, level_m=suction.level_m + rise),
    )


def shut_line(system: System, head: float) -> GradeLine:
    """A pump's `head` at no flow, against a valve shut at the end, from the highest surface."""
    return grade_line(at_lowest_static_head(system, for_vacuum=False), 0.0, head)


def long_section(system: System) -> tuple[Floats, Floats]:
    """The main's chainages and levels: its profile, or else even slopes between its surfaces.

    Every joint is one of the points. Levels towards an end that is not known are NaN.
    """
    if system.profile is not None:
        return system.profile.chainages, system.profile.elevations
    surface = system.from_level_m or 0.0
    chainages, levels = [0.0], [surface - (system.suction.level_m if system.suction else 0.0)]
    for route in split_routes(system):
        surface += route.static_head_m
        chainages.append(chainages[-1] + sum(pipe.length_m for pipe in route.main))
        levels.append(surface)
    ends = joints(system)
    return ends, np.interp(ends, chainages, levels)


def joints(system: System) -> Floats:
    """The chainages at which the main's pipes start, and at which the last one ends."""
    return _joints(system.main, system.profile)


def profile_lengths(profile: Profile) -> tuple[float, float]:
    """On plan, and along the pipe's slopes."""
    along = _along_the_pipe(profile.chainages, profile.elevations)
    return float(np.ptp(profile.chainages)), float(along[-1])


def laid(profile: Profile, system: System) -> Profile:
    """The profile with a point at each joint, and with the bores and the friction of the pipes."""
    ends = _joints(system.main, profile)
    rows = profile.chainages.searchsorted(ends - _SAME_POINT_M)
    new = profile.chainages[rows] - ends > _SAME_POINT_M
    chainages = np.insert(profile.chainages, rows[new], ends[new])
    labels = np.insert(np.array(profile.labels, dtype=object), rows[new], "")
    pipes = ends[1:-1].searchsorted(chainages + _SAME_POINT_M)
    viscosity = system.liquid.viscosity_m2_s
    return dataclasses.replace(
        profile,
        chainages=chainages,
        elevations=np.interp(chainages, profile.chainages, profile.elevations),
        bores=np.array([pipe.diameter_m for pipe in system.main])[pipes],
        coefficients=np.array([pipe.equivalent_c(viscosity) for pipe in system.main])[pipes],
        labels=labels.tolist(),
        usual_step=profile.usual_step or float(np.median(np.diff(profile.chainages))),
    )


def line_of(profile: Profile, flow: float | None, head: float | None) -> System:
    """The line that a profile with bores and Hazen-Williams coefficients describes by itself.

    It carries water from the level `head`, and its end is not known.
    """
    bores, coefficients = profile.bores[:-1], profile.coefficients[:-1]
    starts = [0, *np.flatnonzero((np.diff(bores) != 0) | (np.diff(coefficients) != 0)) + 1]
    along = _along_the_pipe(profile.chainages, profile.elevations)
    lengths = np.diff(along[[*starts, -1]])
    pipes = tuple(
        Pipe(length_m=length, diameter_m=bore, law="hazen-williams", hazen_williams=coefficient)
        for length, bore, coefficient in zip(
            lengths, bores[starts], coefficients[starts], strict=True
        )
    )
    return System(
        name=profile.name,
        flow_m3_s=flow,
        liquid=dataclasses.replace(water(), density_kg_m3=TEST_DENSITY),
        static_head_m=math.nan,
        from_level_m=head,
        pipes=pipes,
        profile=profile,
    )


def _joints(main: Sequence[Pipe], profile: Profile | None) -> Floats:
    ends = np.cumsum([0.0, *(pipe.length_m for pipe in main)])
    if profile is None:
        return ends
    # The pipes were measured on plan or along the slope: whichever their sum is nearer to.
    plan, slope = profile_lengths(profile)
    measure = profile.chainages - profile.chainages[0]
    if abs(ends[-1] - slope) < abs(ends[-1] - plan):
        measure = _along_the_pipe(profile.chainages, profile.elevations)
    return np.asarray(np.interp(ends * measure[-1] / ends[-1], measure, profile.chainages))


def _along_the_pipe(chainages: Floats, elevations: Floats) -> Floats:
    steps = np.hypot(np.diff(chainages), np.nan_to_num(np.diff(elevations)))
    return np.concatenate(([0.0], np.cumsum(steps)))

"""Sizes or checks the air vessel that protects a rising main when its pump trips."""

import dataclasses
import math
from collections.abc import Iterator, Sequence

import numpy as np

from dutypoint.errors import InputError
from dutypoint.formats.system_file import SystemFile
from dutypoint.inputs.systems import SizingAVessel
from dutypoint.messages import Action, Message, Phrase
from dutypoint.physics.grade_line import GradeLine, grade_line
from dutypoint.physics.pipeline import Pipe, System
from dutypoint.physics.surge import VESSEL_MARGIN
from dutypoint.physics.surge.rigid_column import SURGE_RATIOS, Column, greatest_sigma
from dutypoint.results import Notice
from dutypoint.selection.systems.pressure import rating_warnings, vacuum_warnings
from dutypoint.selection.systems.results import Oscillation, VesselSizing
from dutypoint.units import GRAVITY, Display, Kind

_FASTEST_WAVE_M_S = 1600.0
"""Sound in water or brine, which a pipe's wall can only slow."""
_SIGMAS = (1e-6, 5.0)
_ELASTIC = Message(" ", Action("system_surge"), " follows the waves along the whole line.")
_CHART_SPAN = 3.5
"""In times of the first upsurge: about three swings."""


def size_vessel(file: SystemFile, demand: SizingAVessel) -> VesselSizing:
    """The vessel stands just past the pump, so only the common discharge pipes swing on it."""
    system = file.system
    pipes = _rising_main(file)
    upsurge, downsurge, given_head = (
        head.metres(system.liquid.density_kg_m3) if head else None
        for head in (demand.max_upsurge, demand.max_downsurge, demand.vessel_head)
    )
    if (flow := demand.flow or system.flow_m3_s) is None:
        raise InputError("is needed, because the system has no design flow.", "flow")
    vessel_head = _head_at_rest(system) if given_head is None else given_head
    absolute = vessel_head + system.atmosphere_pa / (system.liquid.density_kg_m3 * GRAVITY)
    loss = float(sum(system.through(pipe, flow).loss for pipe in pipes))
    _check_range({"max_upsurge": upsurge, "max_downsurge": downsurge}, loss, absolute, file.label)

    limits = [(given or math.inf) / absolute for given in (upsurge, downsurge)]
    inertia = sum(pipe.length_m / pipe.area_m2 for pipe in pipes)
    energy = inertia * flow**2 / (2 * GRAVITY * absolute)
    if demand.air is None:
        sigma = greatest_sigma(loss / absolute, demand.polytropic, *limits)
    elif not _SIGMAS[0] <= (sigma := energy / demand.air) <= _SIGMAS[1]:
        least, most = (energy / bound for bound in _SIGMAS[::-1])
        fault = f"is outside the {least:.2g} to {most:.2g} m³ that can be solved for this line."
        raise InputError(f"{fault} Check the unit.", "air")
    column = Column(sigma, loss / absolute, demand.polytropic)
    swing = column.swing()
    air = energy / sigma
    velocity = flow * inertia / sum(pipe.length_m for pipe in pipes)
    celerity = demand.wave_speed or _wave_speed(pipes, system.liquid.density_kg_m3)
    times = np.linspace(0, _CHART_SPAN * swing.time_of_upsurge, 700)
    surges, volumes = column.history(times)
    by_upsurge = swing.upsurge / limits[0] >= swing.downsurge / limits[1]
    sizing = VesselSizing(
        name=system.name,
        checked=demand.air is not None,
        vessel_m3=demand.volume or VESSEL_MARGIN * swing.max_air * air,
        static_air_m3=air,
        max_air_m3=swing.max_air * air,
        min_air_m3=min(swing.min_air, float(volumes[0])) * air,
        upsurge_m=swing.upsurge * absolute,
        downsurge_m=swing.downsurge * absolute,
        governed_by="upsurge" if by_upsurge else "downsurge",
        max_head_m=vessel_head + max(swing.upsurge * absolute, loss),
        min_head_m=vessel_head - swing.downsurge * absolute,
        sigma=sigma,
        wave_speed_m_s=celerity,
        joukowsky_m=None if celerity is None else celerity * velocity / GRAVITY,
        flow_m3_s=flow,
        velocity_m_s=velocity,
        loss_m=loss,
        vessel_head_m=vessel_head,
        absolute_head_m=absolute,
        max_upsurge_m=upsurge,
        max_downsurge_m=downsurge,
        polytropic=demand.polytropic,
        method_holds=None,
        warnings=[],
        system=system,
        oscillation=Oscillation(times * air / flow, vessel_head + surges * absolute, volumes * air),
        typed=file.typed,
    )
    display = Display.following(file.typed)
    # What the file assumes for NPSH has no bearing here.
    warnings = [n for n in file.warnings if not n.code.startswith("vapour-pressure")]
    for found in (_limit_warnings, _method_warnings, _head_warnings):
        warnings += found(sizing, display)
    void = any(notice.code in ("rigid-column-range", "below-atmosphere") for notice in warnings)
    holds = False if void else None if celerity is None else True
    return dataclasses.replace(sizing, method_holds=holds, warnings=warnings)


def _rising_main(file: SystemFile) -> list[Pipe]:
    if file.system.has_chambers:
        raise InputError(
            "has open chambers, so it is no single column of liquid. Put the pumped route in a "
            "file of its own.",
            file.label,
        )
    pipes = list(file.system.main)
    if not pipes:
        remedy = Message("Add a ", Phrase("[[pipe]]", "pipe"), ".")
        raise InputError("has no discharge pipe to protect. " + remedy, file.label)
    return pipes


def _head_at_rest(system: System) -> float:
    if not system.static_head_m >= 0:
        raise InputError(
            "is needed, because the line does not rise to a known level. Give the head on the "
            "vessel when nothing flows. A line that drains by gravity takes no air vessel.",
            "vessel_head",
        )
    if system.profile is None:
        return system.static_head_m
    return max((system.from_level_m or 0) + system.static_head_m - system.profile.elevations[0], 0)


def _check_range(limits: dict[str, float | None], loss: float, absolute: float, label: str) -> None:
    least, most = (ratio * absolute for ratio in SURGE_RATIOS)
    for place, limit in limits.items():
        if limit is not None and not least <= limit <= most:
            raise InputError(
                f"{limit:g} m is outside the {least:.2g} to {most:.0f} m that can be solved for "
                "this line. Give the surge allowed from the static head.",
                place,
            )
    if loss > most:
        raise InputError(
            f"loses {loss:.0f} m, over {SURGE_RATIOS[1]:g} times the absolute head on the vessel. "
            "Check the flow and the bores.",
            label,
        )


def _wave_speed(pipes: Sequence[Pipe], density: float) -> float | None:
    """The line's length over the time that a wave takes to run it."""
    time = 0.0
    for pipe in pipes:
        if (speed := pipe.wave_speed(density)) is None:
            return None
        time += pipe.length_m / speed
    return sum(pipe.length_m for pipe in pipes) / time


def _limit_warnings(sizing: VesselSizing, display: Display) -> Iterator[Notice]:
    if sizing.max_air_m3 >= sizing.vessel_m3:
        said = f"The air grows to {display.text(sizing.max_air_m3, Kind.VOLUME)}, so the vessel "
        yield Notice("vessel-empties", said + "empties and blows air into the line.")
    for name in ("upsurge", "downsurge") if sizing.checked else ():
        surge, limit = getattr(sizing, f"{name}_m"), getattr(sizing, f"max_{name}_m")
        if limit is not None and surge > limit:
            said = f"The {name} is {display.text(surge - limit, Kind.HEAD)} over its limit."
            yield Notice("surge-over-limit", f"{said} Give the vessel more air.")


def _method_warnings(sizing: VesselSizing, display: Display) -> Iterator[Notice]:
    surge = max(sizing.upsurge_m, sizing.downsurge_m)
    if sizing.joukowsky_m is None:
        needed = 2 * GRAVITY * surge / sizing.velocity_m_s
        hopeless = needed > _FASTEST_WAVE_M_S
        yield Notice(
            "rigid-column-range" if hopeless else "wave-speed-unknown",
            f"The rigid-column method does not hold below a wave speed of "
            f"{display.text(needed, Kind.VELOCITY)}, "
            + (
                "which no pipe reaches." + _ELASTIC
                if hopeless
                else "and this line's is unknown. Give each discharge pipe a size, or a wall and "
                "a material."
            ),
        )
    elif surge > sizing.joukowsky_m / 2:
        yield Notice(
            "rigid-column-range",
            f"The surge of {display.text(surge, Kind.HEAD)} is over half of Joukowsky's rise of "
            f"{display.text(sizing.joukowsky_m, Kind.HEAD)}, so the rigid-column method does not "
            "hold." + _ELASTIC,
        )


def _head_warnings(sizing: VesselSizing, display: Display) -> Iterator[Notice]:
    if sizing.loss_m > (sizing.max_upsurge_m or math.inf):
        yield Notice(
            "loss-over-upsurge",
            f"While the pump runs, the head is already {display.text(sizing.loss_m, Kind.HEAD)} "
            "over static, more than the upsurge allowed. The vessel limits only the rebound.",
        )
    if sizing.min_head_m < 0:
        yield Notice(
            "below-atmosphere",
            f"The head at the vessel falls to {display.text(sizing.min_head_m, Kind.HEAD)}, below "
            "the atmosphere, and the column may part further up. Limit the downsurge.",
        )
    system = sizing.system
    yield from rating_warnings(system, _swung(sizing, sizing.max_head_m), "In the upsurge", display)
    yield from vacuum_warnings(
        system, _swung(sizing, sizing.min_head_m), "In the downsurge", display
    )


def _swung(sizing: VesselSizing, head: float) -> GradeLine:
    """With `head` on the vessel. A rigid column's surge fades evenly towards the open end."""
    system = sizing.system
    rest = grade_line(system, 0.0)
    at_rest = rest.elevations[0] + sizing.vessel_head_m
    heads = at_rest + (head - sizing.vessel_head_m) * (1 - rest.chainages / rest.chainages[-1])
    pressures = (heads - rest.elevations) * system.liquid.density_kg_m3 * GRAVITY
    return rest._replace(heads=heads, pressures=pressures)

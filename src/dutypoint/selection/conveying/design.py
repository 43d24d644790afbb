"""Designs a conveying line: its bore, its losses and its blower."""

from collections.abc import Iterator
from dataclasses import replace
from typing import get_args

import numpy as np

from dutypoint.errors import InputError
from dutypoint.formats.conveying_file import LineFile
from dutypoint.messages import Key, Message
from dutypoint.physics.conveying.line import Stream
from dutypoint.physics.conveying.losses import Cause, Term, pressure_drop
from dutypoint.results import Notice
from dutypoint.selection.conveying.answers import (
    Alternative,
    ConveyingDesign,
    LineStep,
    Loss,
    SecondOpinions,
    Sweep,
)
from dutypoint.selection.conveying.basis import Basis, design_basis
from dutypoint.selection.conveying.checks import broken_limits, design_cautions, material_cautions
from dutypoint.selection.conveying.materials import Rows
from dutypoint.selection.conveying.opinions import second_opinions, streams_in
from dutypoint.selection.conveying.tables import Tables, handbook_of

STANDARD_BORES_M = (0.05, 0.065, 0.08, 0.1, 0.12, 0.14, 0.16, 0.2)


def design_line(line: LineFile, materials: Rows, tables: Tables) -> ConveyingDesign:
    """The line in its given bore, or in the one that needs least power within the limits."""
    basis = design_basis(line, materials, handbook_of(tables))
    outline = ConveyingDesign(
        name=line.name,
        material=basis.material.name,
        mode=line.route.mode,
        solids_flow_kg_s=line.solids_flow,
        air_density_kg_m3=basis.air_density.value,
        ambient_pressure_pa=basis.ambient,
        limits=basis.limits,
        figures=basis.figures(basis.material.fixed_velocity),
        warnings=tuple(material_cautions(basis)),
        line=line,
        typed=line.typed,
    )
    if line.diameter is not None:
        return _in_bore(outline, basis, line.diameter)
    compared = [_try_bore(basis, bore) for bore in line.diameters or STANDARD_BORES_M]
    passing = [item for item in compared if not item.reasons]
    if not passing:
        return replace(outline, alternatives=tuple(compared), reasons=(_no_bore(compared),))
    best = min(passing, key=lambda item: item.blower_power_w or 0.0)
    alternatives = tuple(replace(item, chosen=item is best) for item in compared)
    return _in_bore(replace(outline, alternatives=alternatives), basis, best.diameter_m)


def _try_bore(basis: Basis, diameter: float) -> Alternative:
    velocity = basis.material.velocity(diameter)
    if velocity is None:
        outside = Notice("outside-table", _no_velocity(basis, diameter))
        return Alternative(diameter_m=diameter, reasons=(outside,))
    stream = basis.stream(diameter, velocity.value)
    drop = pressure_drop(basis.losses(stream))
    blower = basis.blower(stream, drop)
    return Alternative(
        diameter_m=diameter,
        air_velocity_m_s=stream.velocity,
        air_flow_m3_s=stream.air_flow,
        loading=stream.loading,
        pressure_drop_pa=drop,
        blower_power_w=blower.shaft_power_w if blower else None,
        reasons=tuple(broken_limits(basis, stream, drop)),
    )


def _in_bore(outline: ConveyingDesign, basis: Basis, diameter: float) -> ConveyingDesign:
    velocity = basis.material.velocity(diameter)
    if velocity is None:
        raise InputError(_no_velocity(basis, diameter), basis.line.place("diameter"))
    stream = basis.stream(diameter, velocity.value)
    terms = basis.losses(stream)
    drop = pressure_drop(terms)
    blower = basis.blower(stream, drop)
    opinions = second_opinions(basis, stream, terms)
    broken = tuple(broken_limits(basis, stream, drop))
    return replace(
        outline,
        diameter_m=diameter,
        air_velocity_m_s=stream.velocity,
        air_flow_m3_s=stream.air_flow,
        loading=stream.loading,
        losses=tuple(_by_cause(terms)),
        pressure_drop_pa=drop,
        blower_power_w=blower.shaft_power_w if blower else None,
        blower=blower,
        steps=tuple(_steps(terms, drop if outline.mode == "pressure" else 0.0)),
        second_opinions=opinions,
        figures=basis.figures(velocity),
        warnings=(*broken, *design_cautions(basis, stream, drop, opinions), *outline.warnings),
        reasons=tuple(notice for notice in broken if notice.code == "vacuum-too-deep"),
        sweep=_sweep(basis, stream, opinions),
    )


def _no_velocity(basis: Basis, diameter: float) -> str:
    return (
        f"{basis.book.velocity_coverage}, so it has no air velocity for {diameter * 1000:.4g} mm. "
        + Message("Add ", Key("air_velocity"), ", in m/s.")
    )


def _no_bore(compared: list[Alternative]) -> Notice:
    widest = compared[-1]
    return Notice(
        "no-bore",
        f"No bore keeps every limit. In the widest, {widest.diameter_m * 1000:.4g} mm: "
        + Message(widest.reasons[0].message, " List other bores in ", Key("diameters"))
        + Message(", change ", Key("air_velocity"), " or the throughput, or fix ")
        + Message(Key("diameter"), " to see a line that breaks a limit."),
    )


def _by_cause(terms: list[Term]) -> Iterator[Loss]:
    for cause in get_args(Cause):
        if own := [term for term in terms if term.cause == cause]:
            air, solids = sum(term.air for term in own), sum(term.solids for term in own)
            yield Loss(cause=cause, air_pa=air, solids_pa=solids)


def _steps(terms: list[Term], start: float) -> Iterator[LineStep]:
    for count, term in enumerate(terms, 1):
        yield LineStep(
            cause=term.cause,
            air_pa=term.air,
            solids_pa=term.solids,
            section=term.section,
            basis=term.basis,
            distance_m=term.distance,
            pressure_pa=start - pressure_drop(terms[:count]),
        )


def _sweep(basis: Basis, stream: Stream, opinions: SecondOpinions) -> Sweep:
    limits = basis.limits
    least = {f"loading {limits.max_loading:g}": stream.loading / limits.max_loading}
    if basis.min_velocities:
        least["minimum velocity"] = max(
            limit.value / here.velocity
            for direction, limit in basis.min_velocities.items()
            for here in streams_in(direction, basis, stream)
        )
    if opinions.saltation_margin:
        least["saltation"] = 1 / opinions.saltation_margin
    shares = np.linspace(0.35, max(1.6, min(1.15 * max(least.values()), 3)), 26)
    velocities = [float(stream.velocity * share) for share in shares]
    losses = [basis.losses(replace(stream, velocity=velocity)) for velocity in velocities]
    return Sweep(
        velocities=tuple(velocities),
        drops=tuple(map(pressure_drop, losses)),
        air_drops=tuple(sum(term.air for term in terms) for terms in losses),
        least_velocities={name: share * stream.velocity for name, share in least.items()},
    )

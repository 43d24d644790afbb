"""Table 29.V's own figures for a line, with air that keeps its density, as the handbook works."""

from collections.abc import Iterator
from dataclasses import replace
from typing import get_args

from dutypoint.physics.conveying.line import Stream
from dutypoint.physics.conveying.losses import Cause, Term, pressure_drop
from dutypoint.results import Notice
from dutypoint.selection.conveying.answers import Alternative, ConveyingDesign, LineStep, Loss
from dutypoint.selection.conveying.basis import Basis
from dutypoint.selection.conveying.opinions import second_opinions


def table_row(basis: Basis, stream: Stream) -> Alternative:
    drop = pressure_drop(basis.losses(stream))
    blower = basis.blower(stream, drop)
    return Alternative(
        diameter_m=stream.diameter,
        air_velocity_m_s=stream.velocity,
        air_flow_m3_s=stream.air_flow,
        loading=stream.loading,
        pressure_drop_pa=drop,
        blower_power_w=blower.shaft_power_w if blower else None,
    )


def with_table_figures(result: ConveyingDesign, basis: Basis, stream: Stream) -> ConveyingDesign:
    terms = basis.losses(stream)
    drop = pressure_drop(terms)
    blower = basis.blower(stream, drop)
    expands = Notice(
        "air-expands",
        f"Table 29.V's own drop is {drop / basis.ambient:.0%} of the absolute pressure, and leaves "
        "out the air's expansion. Buy on the figures of the design.",
    )
    return replace(
        result,
        warnings=(*result.warnings, *[expands] * (drop > 0.1 * basis.ambient)),
        diameter_m=stream.diameter,
        air_velocity_m_s=stream.velocity,
        air_flow_m3_s=stream.air_flow,
        loading=stream.loading,
        losses=tuple(_by_cause(terms)),
        pressure_drop_pa=drop,
        blower_power_w=blower.shaft_power_w if blower else None,
        blower=blower,
        steps=tuple(_steps(terms, drop if result.mode == "pressure" else 0.0)),
        second_opinions=second_opinions(basis, stream, terms),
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

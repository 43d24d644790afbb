"""The pressure drop of Table 29.V, term by term, air and solids apart.

The handbook works in kgf/m²; times g gives the pascals here. It treats the air as
incompressible and the solids as moving at the air's speed, so it holds for dilute phase and
for drops that are small beside the absolute pressure.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from dutypoint.errors import InputError
from dutypoint.physics.conveying import line
from dutypoint.physics.conveying.handbook import Handbook
from dutypoint.physics.conveying.line import Part, Route, Stream, follow
from dutypoint.units import GRAVITY

Cause = Literal[
    "start-up", "entry", "friction", "lift", "bends", "mitres", "section-changes", "junctions",
    "gates", "nozzles", "other-fittings", "cyclone", "filter",
]  # fmt: skip


@dataclass(frozen=True)
class Term:
    """One loss in Pa, and the figure and table that it rests on."""

    cause: Cause
    air: float
    solids: float
    basis: str
    section: int | None = None
    distance: float = 0.0
    """m from the feed to where the loss is complete."""


def line_losses(route: Route, stream: Stream, tan_phi: float, book: Handbook) -> list[Term]:
    """Every loss in flow order, for a wall friction coefficient of `tan_phi`."""
    terms = feed_losses(route, stream, book)
    distance = 0.0
    for part, here in follow(route, stream):
        distance += part.length * part.count
        if isinstance(part.shape, line.BoreChange):
            stream = here.in_bore(part.shape.diameter)
        terms += [_placed(term, part, distance) for term in part_losses(part, here, tan_phi, book)]
    return terms + [
        replace(term, distance=distance) for term in separator_losses(route, stream, book)
    ]


def pressure_drop(terms: list[Term]) -> float:
    return sum(term.air + term.solids for term in terms)


def air_friction(stream: Stream, length: float, book: Handbook) -> float:
    """Pa over `length` m: g · 8.12e-4 · ρ^0.55 · v² · L / D^1.3, as printed."""
    density = stream.air_density ** book.coefficient("air-friction-density-exponent")
    bore = stream.diameter ** book.coefficient("air-friction-bore-exponent")
    factor = GRAVITY * book.coefficient("air-friction")
    return float(factor * density * stream.velocity**2 * length / bore)


def _placed(term: Term, part: Part, distance: float) -> Term:
    basis = f"{part.count} × {term.basis}" if part.count > 1 else term.basis
    air, solids = term.air * part.count, term.solids * part.count
    return Term(term.cause, air, solids, basis, part.section, distance)


def feed_losses(route: Route, stream: Stream, book: Handbook) -> list[Term]:
    start = _local("start-up", stream.velocity_pressure, stream, "Table 29.V")
    air = book.coefficient(f"entry-air-{route.mode}")
    solids = book.coefficient(f"entry-solids-{route.mode}")
    basis = f"{air:g} and {solids:g} × start-up, Table 29.V"
    return [start, Term("entry", air * start.air, solids * start.solids, basis)]


def separator_losses(route: Route, stream: Stream, book: Handbook) -> Iterator[Term]:
    if route.cyclones:
        j = book.coefficient("cyclone")
        loss = route.cyclones * j * stream.velocity_pressure
        yield Term("cyclone", loss, 0.0, f"{route.cyclones} × j {j:g}, Table 29.V")
    if route.filter_loss:
        yield Term("filter", route.filter_loss, 0.0, "given in the file")


def part_losses(part: Part, stream: Stream, tan_phi: float, book: Handbook) -> list[Term]:
    if isinstance(part.shape, line.Pipe):
        return list(_pipe(part.shape, stream, tan_phi, book))
    try:
        return [_fitting(part.shape, stream, book)]
    except InputError as error:
        raise InputError(error.message, part.place) from None


def _pipe(pipe: line.Pipe, stream: Stream, tan_phi: float, book: Handbook) -> Iterator[Term]:
    solids_weight = GRAVITY * stream.solids_flow / stream.air_flow
    sliding = book.coefficient("solids-friction") * tan_phi * solids_weight * pipe.length
    yield Term("friction", air_friction(stream, pipe.length, book), sliding, "Table 29.V")
    if pipe.rise > 0:
        yield _local("lift", GRAVITY * stream.air_density * pipe.rise, stream, "Table 29.V")


def _fitting(shape: line.Shape, stream: Stream, book: Handbook) -> Term:
    match shape:
        case line.Bend(angle, radius_ratio):
            j = book.bend_coefficient(angle, radius_ratio)
            return _by_coefficient("bends", j, stream, "Table 29.V")
        case line.Mitre(angle):
            return _by_coefficient("mitres", book.mitre_coefficient(angle), stream, "Table 29.IX")
        case line.Resistance(j):
            return _by_coefficient("other-fittings", j, stream, "given in the file")
        case line.BoreChange(diameter, taper):
            bores = book.bore_change_length(stream.diameter, diameter, taper)
            table = "enlargements" if diameter > stream.diameter else "contractions"
            narrow = stream.in_bore(min(stream.diameter, diameter))
            return _by_length("section-changes", bores, narrow, book, f"table {table}")
        case line.Junction(branch):
            bores = book.junction_length(stream.diameter, branch)
            return _by_length("junctions", bores, stream, book, "table junctions")
        case line.Gate(opening):
            bores, read_at = book.gate_length(opening)
            return _by_length("gates", bores, stream, book, f"table gates at {read_at:.1%}")
        case _:
            bores, faster = book.nozzle()
            air = air_friction(stream, bores * stream.diameter, book) * faster**2
            basis = f"{bores:g} D at {faster:g} v, table suction-nozzles"
            return _local("nozzles", air, stream, basis)


def _by_coefficient(cause: Cause, j: float, stream: Stream, source: str) -> Term:
    return _local(cause, j * stream.velocity_pressure, stream, f"j {j:.3g}, {source}")


def _by_length(cause: Cause, bores: float, stream: Stream, book: Handbook, source: str) -> Term:
    air = air_friction(stream, bores * stream.diameter, book)
    return _local(cause, air, stream, f"{round(bores, 1):g} D, {source}")


def _local(cause: Cause, air: float, stream: Stream, basis: str) -> Term:
    """The solids lose the air's loss times the loading."""
    return Term(cause, air, air * stream.loading, basis)

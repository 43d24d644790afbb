"""The limits that a bore must keep, and the cautions that go with a design."""

from collections.abc import Iterator

from dutypoint.errors import quoted
from dutypoint.formats.material_properties import PROPERTIES
from dutypoint.messages import Key, Message
from dutypoint.physics.conveying.line import Stream, follow
from dutypoint.results import Notice
from dutypoint.selection.conveying.answers import SecondOpinions
from dutypoint.selection.conveying.basis import DEEPEST_VACUUM_PA, DILUTE_LOADING, Basis
from dutypoint.selection.conveying.material_figures import ADOPTED_TABLE, DENSE_PHASE_TABLE
from dutypoint.selection.conveying.opinions import saltation, streams_in
from dutypoint.units import Display, Kind, significant

SALTATION_MARGIN = 1.5
EXPANSION_SHARE = 0.1
DISAGREEMENT = 1.5
"""Rhodes's drop over the handbook's, from which it is worth a warning."""


def broken_limits(basis: Basis, stream: Stream, drop: float) -> Iterator[Notice]:
    """What rules a bore out when it is being chosen, and is a warning when it was given."""
    yield from _too_slow(basis, stream)
    loading = f"The loading of {significant(stream.loading)}"
    if stream.loading > DILUTE_LOADING:
        yield Notice(
            "dense-phase",
            f"{loading} is over {DILUTE_LOADING:g}: the flow is no longer dilute, and this method "
            "does not hold.",
        )
    for direction, limit in basis.max_loadings.items():
        if stream.loading > limit.value:
            yield Notice(
                "loading-over-limit",
                f"{loading} is over the {limit.value:g} allowed in {direction} runs "
                f"({limit.source}).",
            )
    most = basis.limits.max_pressure_drop_pa
    if basis.blower(stream, drop) is None:
        yield Notice(
            "vacuum-too-deep",
            f"The line needs a vacuum of {_pressure(basis, drop)}, and no blower pulls more than "
            f"{_pressure(basis, DEEPEST_VACUUM_PA)}. Use a wider bore, less "
            "throughput or a pressure line.",
        )
    elif drop > most:
        yield Notice(
            "drop-over-limit",
            f"The drop of {_pressure(basis, drop)} is over {_pressure(basis, most)}.",
        )


def material_cautions(basis: Basis) -> Iterator[Notice]:
    """What the user should know of the figures, whatever the bore."""
    material = basis.material
    if material.unknown:
        yield Notice(
            "material-not-listed", f"{material.unknown} Only the file's own figures were used."
        )
    for figure in basis.figures(material.fixed_velocity):
        if figure.data_quality == "estimated":
            yield Notice(
                "estimated-property",
                f"The {PROPERTIES[figure.name].label} is estimated ({figure.source}), and so is "
                "all that follows from it.",
            )
    if material.in_table(DENSE_PHASE_TABLE) and not basis.min_velocities:
        yield Notice(
            "dense-phase-minimum",
            f"The minimum velocities of {quoted(material.name)} in Table {DENSE_PHASE_TABLE} "
            "belong to dense phase. They are not safe in a dilute line and were not used.",
        )
    if any(pipe.rise < 0 for pipe in basis.line.route.pipes):
        yield Notice("fall-not-credited", "A falling run counts its friction and regains nothing.")


def design_cautions(
    basis: Basis, stream: Stream, drop: float, opinions: SecondOpinions
) -> Iterator[Notice]:
    """What the user should know of the line as designed."""
    yield from _against_velocity_table(basis, stream, opinions)
    yield from _against_adopted_velocity(basis, stream)
    if drop > EXPANSION_SHARE * basis.ambient and basis.blower(stream, drop):
        yield from _expansion(basis, stream, drop)
    margin = opinions.saltation_margin
    if margin is not None and 1 <= round(margin, 2) < SALTATION_MARGIN:
        yield Notice(
            "saltation-margin",
            f"The air moves at {margin:.2f} times the saltation velocity; "
            f"{SALTATION_MARGIN:g} times is usual.",
        )
    rhodes = opinions.rhodes_pipe_drop_pa
    if rhodes is None and basis.particle_size and basis.particle_density:
        yield Notice(
            "not-suspended",
            "By Rhodes's method the air does not carry particles of this size and density, so it "
            "gives no pressure drop. The line may block.",
        )
    if rhodes is not None and rhodes > DISAGREEMENT * opinions.handbook_pipe_drop_pa:
        yield Notice(
            "methods-disagree",
            f"Rhodes's method gives {_pressure(basis, rhodes)} where the handbook gives "
            f"{_pressure(basis, opinions.handbook_pipe_drop_pa)}. Confirm the "
            "drop by a test before you buy the blower.",
        )


def _too_slow(basis: Basis, stream: Stream) -> Iterator[Notice]:
    for direction, limit in basis.min_velocities.items():
        slowest = min(here.velocity for here in streams_in(direction, basis, stream))
        if slowest < limit.value:
            yield Notice(
                "below-min-velocity",
                f"The air's {_speed(basis, slowest)} is under the "
                f"{_speed(basis, limit.value)} needed in {direction} runs ({limit.source}).",
            )
    found = saltation(basis, stream)
    if found and found[1] < 1:
        yield Notice(
            "below-saltation",
            "The air is slower than the saltation velocity of "
            f"{_speed(basis, found[0])}: the solids settle in level runs.",
        )


def _against_velocity_table(
    basis: Basis, stream: Stream, opinions: SecondOpinions
) -> Iterator[Notice]:
    """A velocity that did not come from Table 29.I, or that a wider bore has slowed."""
    row, density = basis.material.density_class, basis.material.bulk_density
    heaviest = basis.book.density_classes[-1]
    heavier = row is None and density is not None and density.value > heaviest.high
    guide = heaviest if heavier else row
    widest = max(
        (here for _, here in follow(basis.line.route, stream)), key=lambda here: here.diameter
    )
    advised = guide.velocity(widest.diameter) if guide else None
    if advised is not None and round(widest.velocity / advised, 2) < 1:
        yield Notice(
            "below-table-velocity",
            f"The air's {_speed(basis, widest.velocity)} in "
            f"{_text(basis, widest.diameter, Kind.DIAMETER)} is under the "
            f"{_speed(basis, advised)} that Table 29.I gives for "
            f"{'lighter materials' if heavier else 'this density'}.",
        )
    elif (advised is None or heavier) and not (basis.min_velocities or opinions.saltation_margin):
        yield Notice(
            "velocity-unchecked",
            "No table says whether this velocity keeps the material moving in this bore. Give "
            + Message(Key("particle_size"), " for a saltation check, or ")
            + Message(Key("min_velocity_horizontal"), " and ", Key("min_velocity_vertical"), "."),
        )


def _against_adopted_velocity(basis: Basis, stream: Stream) -> Iterator[Notice]:
    rows = basis.material.in_table(ADOPTED_TABLE)
    spans = filter(None, (row.properties.get("air_velocity_m_s") for row in rows))
    adopted = max((span.high for span in spans), default=0.0)
    if stream.velocity < adopted:
        yield Notice(
            "below-adopted-velocity",
            f"Plants in Table {ADOPTED_TABLE} convey this material at up to "
            f"{_speed(basis, adopted)}, faster than the {_speed(basis, stream.velocity)} here.",
        )


def _expansion(basis: Basis, stream: Stream, drop: float) -> Iterator[Notice]:
    pressure = basis.line.route.mode == "pressure"
    ratio = basis.ambient / (basis.ambient + (drop if pressure else -drop))
    feed = stream.velocity * ratio
    effect = (
        f"only {_speed(basis, feed)} at the feed"
        if pressure
        else f"{ratio:.2f} times as fast at the end"
    )
    yield Notice(
        "air-expands",
        f"The drop is {drop / basis.ambient:.0%} of the absolute pressure, so the air expands "
        f"along the line, which the method leaves out. It moves {effect}.",
    )
    found = saltation(basis, stream)
    least = max(basis.limits.min_velocity_m_s or 0, found[0] if found else 0)
    if pressure and feed < least <= stream.velocity:
        yield Notice(
            "slow-at-feed",
            "Compressed, the air at the feed is under the "
            f"{_speed(basis, least)} that keeps the solids "
            + Message("moving. Raise ", Key("air_velocity"), ", or start with a narrower bore."),
        )


def _speed(basis: Basis, velocity: float) -> str:
    return _text(basis, velocity, Kind.VELOCITY)


def _pressure(basis: Basis, pressure: float) -> str:
    return _text(basis, pressure, Kind.PRESSURE)


def _text(basis: Basis, value: float, kind: Kind) -> str:
    """A figure in the units of the line file."""
    return Display.following(basis.line.typed).text(value, kind)

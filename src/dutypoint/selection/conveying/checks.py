"""The limits that a bore must keep, and the cautions that go with a design."""

from collections.abc import Iterator

from dutypoint.errors import quoted
from dutypoint.formats.material_properties import PROPERTIES
from dutypoint.messages import Key, Message, joined
from dutypoint.physics.conveying.line import Stream, follow
from dutypoint.physics.conveying.losses import pressure_drop
from dutypoint.physics.conveying.particles import Particle, slip_share
from dutypoint.results import Notice
from dutypoint.selection.conveying.answers import Design
from dutypoint.selection.conveying.basis import DEEPEST_VACUUM_PA, DILUTE_LOADING, Basis
from dutypoint.selection.conveying.blower import HIGH_VELOCITY_M_S, specification
from dutypoint.selection.conveying.cema import EXPLOSIVE
from dutypoint.selection.conveying.material_figures import ADOPTED_TABLE, DENSE_PHASE_TABLE
from dutypoint.selection.conveying.operation import VELOCITY_MARGIN, Operation
from dutypoint.units import ZERO_CELSIUS_K, Kind, significant

DISAGREEMENT = 1.5
"""The greatest drop over the least, from which it is worth a warning."""
HOT_AIR_K = ZERO_CELSIUS_K + 80

_BY_THE_CODE = "By its CEMA code (whose hazard letters are unconfirmed)"


def broken_limits(basis: Basis, operation: Operation) -> Iterator[Notice]:
    """What rules a bore out when it is being chosen, and voids the design when it was given."""
    stream = operation.stream
    loading = f"The loading of {significant(stream.loading)}"
    if stream.loading > DILUTE_LOADING:
        yield Notice("dense-phase", f"{loading} is over {DILUTE_LOADING:g}, so the flow is dense.")
    for direction, most in basis.max_loadings.items():
        if stream.loading > most.value:
            yield Notice(
                "loading-over-limit",
                f"{loading} is over the {most.value:g} allowed in {direction} runs "
                f"({most.source}).",
            )
    if basis.particle_size and basis.particle_size.value > stream.diameter / 3:
        yield Notice("lumps-jam", "The particles are over a third of the bore, and may jam.")
    yield from _too_slow(basis, operation)
    allowed = basis.limits.max_pressure_drop_pa
    if operation.stalled and basis.blower(stream, pressure_drop(basis.losses(stream))):
        yield Notice("line-stalls", "The air chokes, or cannot lift the particles.")
    elif operation.stalled or specification(basis, operation) is None:
        yield Notice(
            "vacuum-too-deep",
            "The line needs a deeper vacuum than a blower pulls, which is "
            f"{basis.text(DEEPEST_VACUUM_PA, Kind.PRESSURE)} at most. Use a wider bore, less "
            "throughput or a pressure line.",
        )
    elif operation.run.drop > allowed:
        found, limit = (basis.text(value, Kind.PRESSURE) for value in (operation.run.drop, allowed))
        yield Notice("drop-over-limit", f"The drop of {found} is over {limit}.")


def material_cautions(basis: Basis) -> Iterator[Notice]:
    """What the user should know of the material, whatever the bore."""
    material = basis.material
    if material.unknown:
        yield Notice(
            "material-not-listed", f"{material.unknown} Only the file's own figures were used."
        )
    figures = basis.figures(material.fixed_velocity)
    if keys := [PROPERTIES[f.name].file_key for f in figures if f.data_quality == "estimated"]:
        yield Notice(
            "estimated-property",
            "This rests on estimates. For a firm answer, give "
            + joined(", ", map(Key, keys))
            + ".",
        )
    hazards = dict.fromkeys(hazard for code in material.codes for hazard in code.hazards)
    hazards |= {f"{c.abrasion} abrasion": None for c in material.codes if c.abrasion != "mild"}
    hazards |= {code.size: None for code in material.codes if code.size_m is None}
    if EXPLOSIVE in hazards:
        yield Notice(
            "explosive-dust",
            f"{_BY_THE_CODE} its dust is explosive. Earth the line, and have the plant's "
            "explosion protection designed.",
        )
    if others := [hazard for hazard in hazards if hazard != EXPLOSIVE]:
        unsaid = "" if EXPLOSIVE in hazards else " The code does not rule out a dust explosion."
        yield Notice("material-hazard", f"{_BY_THE_CODE}: {'; '.join(others)}.{unsaid}")
    if material.in_table(DENSE_PHASE_TABLE) and not basis.min_velocities:
        yield Notice(
            "dense-phase-minimum",
            f"The minimum velocities of {quoted(material.name)} in Table {DENSE_PHASE_TABLE} "
            "belong to dense phase. They are not safe in a dilute line and were not used.",
        )
    size, density = basis.particle_size, basis.particle_density
    measured = size and density and size.data_quality != "estimated"
    if measured and size and density and slip_share(Particle(size.value, density.value)) >= 1:
        yield Notice(
            "not-suspended",
            "By Rhodes's method the air does not carry particles of this size and density. The "
            "line may block.",
        )
    if any(pipe.rise < 0 for pipe in basis.line.route.pipes):
        yield Notice("fall-not-credited", "A falling run counts its friction and regains nothing.")


def design_cautions(basis: Basis, operation: Operation, design: Design) -> Iterator[Notice]:
    """What the user should know of the line as designed."""
    yield from _probably_low(basis, operation)
    yield from spread(basis, operation)
    tightest = min(operation.limits, key=lambda limit: limit.velocity / limit.least, default=None)
    if tightest and 1 <= tightest.velocity / tightest.least < tightest.margin:
        yield Notice(
            "saltation-margin",
            f"The slowest air has only {tightest.velocity / tightest.least:.2f} times its least "
            f"velocity ({tightest.reason}); {VELOCITY_MARGIN:g} times is usual.",
        )
    if design.exit_velocity_m_s > HIGH_VELOCITY_M_S:
        remedy = "A step up in bore helps." if design.step_up else "No step up in bore was found."
        yield Notice(
            "high-exit-velocity",
            f"The air leaves at {basis.text(design.exit_velocity_m_s, Kind.VELOCITY)}, which "
            f"wears bends and breaks particles. {remedy}",
        )
    hot = design.blower.outlet_temperature_k
    if basis.line.route.mode == "pressure" and hot > max(HOT_AIR_K, basis.line.temperature):
        yield Notice(
            "hot-air",
            f"The blower heats the air to {basis.text(hot, Kind.TEMPERATURE)}. Fit a cooler if "
            "heat harms the material.",
        )


def _too_slow(basis: Basis, operation: Operation) -> Iterator[Notice]:
    """Air that the design chose must keep its margin too; the user's need not."""
    fixed = basis.material.velocity_is_fixed
    broken = [
        limit
        for limit in operation.limits
        if limit.velocity < limit.least * (1.0 if fixed or operation.stalled else limit.margin)
    ]
    for limit in broken:
        least = limit.least if limit.velocity < limit.least else limit.least * limit.margin
        found, needed = (basis.text(value, Kind.VELOCITY) for value in (limit.velocity, least))
        yield Notice(
            limit.code, f"The air slows to {found}, under the {needed} needed ({limit.reason})."
        )
    feed = operation.run.states[0].stream.velocity if operation.runs else None
    if fixed and any(
        item.velocity == feed and item.least <= operation.stream.velocity for item in broken
    ):
        yield Notice(
            "slow-at-feed",
            f"The {basis.text(operation.stream.velocity, Kind.VELOCITY)} given is at ambient "
            "pressure, and the air at the feed is compressed. "
            + Message("Raise ", Key("air_velocity"), ", or leave it out to have it chosen."),
        )


def _probably_low(basis: Basis, operation: Operation) -> Iterator[Notice]:
    if len(operation.runs) == 1 and not basis.line.trial:
        remedy = Message("Give ", Key("particle_size"), " for a second method or a ")
        known = basis.particle_size and basis.particle_size.data_quality != "estimated"
        yield Notice(
            "probably-low",
            "Only the handbook's method holds here, and its drop is probably low: published "
            "calculations gave two to four times as much. "
            + ("Give a " if known and basis.particle_density else remedy)
            + "measured trial before you buy the blower.",
        )


def spread(basis: Basis, operation: Operation) -> Iterator[Notice]:
    drops = sorted(run.drop for run in operation.runs.values())
    if drops and drops[-1] > DISAGREEMENT * drops[0] and not basis.line.trial:
        least, most = (basis.text(drop, Kind.PRESSURE) for drop in (drops[0], drops[-1]))
        yield Notice(
            "methods-disagree",
            f"In {basis.text(operation.stream.diameter, Kind.DIAMETER)} the methods estimate from "
            f"{least} to {most}, and the greatest counts. A trial would settle it, and may save on "
            "the blower.",
        )


def against_the_tables(basis: Basis, stream: Stream) -> Iterator[Notice]:
    """A velocity that did not come from Table 29.I, or that a wider bore has slowed."""
    material = basis.material
    widest = stream.in_bore(max(here.diameter for _, here in follow(basis.line.route, stream)))
    advised = material.advised_velocity(widest.diameter)
    slower = advised is not None and round(widest.velocity / advised, 2) < 1
    if slower:
        yield Notice(
            "below-table-velocity",
            f"The air's {basis.text(widest.velocity, Kind.VELOCITY)} in "
            f"{basis.text(widest.diameter, Kind.DIAMETER)} is under the "
            f"{basis.text(advised, Kind.VELOCITY)} that Table 29.I gives for "
            f"{'this density' if material.density_class else 'lighter materials'}.",
        )
    vouched = advised and material.density_class and not slower
    if not (basis.min_velocities or basis.particle_size or vouched):
        yield Notice(
            "velocity-unchecked",
            "Nothing shows that this velocity keeps the material moving in this bore. Give "
            + Message(Key("particle_size"), " for a saltation check, or ")
            + Message(Key("min_velocity_horizontal"), " and ", Key("min_velocity_vertical"), "."),
        )
    spans = (row.properties.get("air_velocity_m_s") for row in material.in_table(ADOPTED_TABLE))
    adopted = max((span.high for span in spans if span), default=0.0)
    if stream.velocity < adopted:
        theirs, ours = (basis.text(value, Kind.VELOCITY) for value in (adopted, stream.velocity))
        yield Notice(
            "below-adopted-velocity",
            f"Plants in Table {ADOPTED_TABLE} convey this material at up to {theirs}, faster than "
            f"the {ours} here.",
        )

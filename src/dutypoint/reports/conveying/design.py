"""Lays out a conveying design."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from dutypoint.formats.material_properties import PROPERTIES
from dutypoint.messages import Key, Message, Phrase
from dutypoint.physics.conveying import line
from dutypoint.reports.conveying.materials import property_label, property_text, property_unit
from dutypoint.reports.document import (
    ESTIMATE_MARK,
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Paragraph,
    Source,
    Step,
    Table,
    marked,
    notes,
    quantity_column,
)
from dutypoint.selection.conveying.answers import (
    Alternative,
    Blower,
    ConveyingDesign,
    Figure,
    SecondOpinions,
)
from dutypoint.selection.conveying.material_figures import GIVEN
from dutypoint.units import Display, Kind, significant

if TYPE_CHECKING:
    import matplotlib.figure

_VERDICTS = {
    "below-min-velocity": "too slow",
    "below-saltation": "saltation",
    "dense-phase": "loading",
    "loading-over-limit": "loading",
    "drop-over-limit": "drop",
    "vacuum-too-deep": "drop",
    "outside-table": "no velocity",
}

_METHOD = (
    Step(
        "Air flow A and loading r, from the velocity v, the bore D and the solids flow Q. The air "
        "keeps its ambient density ρ along the line.",
        "A = v π D² / 4;  r = Q / (ρ A);  q = ρ v² / 2",
    ),
    Step("Start-up (Table 29.V).", "air q;  solids r q"),
    Step("Entry.", "pressure line: air 4 q, solids 2 r q;  vacuum line: air 3 q, solids 3 r q"),
    Step(
        "Friction over a length L, with the wall friction angle φ.",
        "air 8.12e-4 g ρ^0.55 v² L / D^1.3;  solids 0.2 tan φ g (Q / A) L",
    ),
    Step("Lift over a rise H. A fall regains nothing.", "air ρ g H;  solids r ρ g H"),
    Step(
        "Bends of angle α and radius R, and mitres by Table 29.IX.",
        "air j q;  solids r j q;  for a bend j = (0.13 + 0.16 (D/R)^3.5) α / 90°",
    ),
    Step(
        "Changes of section, junctions, gates and suction nozzles: the air friction of their "
        "equivalent length, and r times that for the solids."
    ),
    Step("Each cyclone, and the filter's loss as given.", "air 10 q"),
    Step(
        "Blower power: isentropic compression from p₁ to p₂ over the efficiency η, with k = 1.4.",
        "P = k / (k − 1) p₁ V₁ ((p₂ / p₁)^((k − 1) / k) − 1) / η",
    ),
    Step(
        "Second opinions: Darcy-Weisbach with Colebrook's factor for the air; with a particle "
        "size, Rizk's saltation velocity; with its density too, the drop after Rhodes."
    ),
)


def design_document(result: ConveyingDesign, display: Display) -> Document:
    def draw() -> "matplotlib.figure.Figure":
        from dutypoint.reports.conveying.charts import design_chart

        return design_chart(result, display)

    flow = display.text(result.solids_flow_kg_s, Kind.MASS_FLOW)
    subject = f"{flow} of {result.material} in a {result.mode} line"
    caption = "Pressure along the line, losses by cause, and pressure drop against air velocity"
    sources = (
        Source(
            _label(figure), figure.data_quality, figure.source, figure.catalogue, figure.revision
        )
        for figure in result.figures
        if figure.data_quality and figure.catalogue and figure.revision
    )
    return Document(
        title=f"{result.name}: {subject}" if result.name else subject,
        blocks=list(_blocks(result, display)),
        charts=[Chart(caption, draw)] if result.sweep else [],
        inputs=list(_inputs(result, display)),
        method=_METHOD,
        sources=list(sources),
    )


def _blocks(result: ConveyingDesign, display: Display) -> Iterator[Block]:
    for reason in result.reasons:
        yield Paragraph("No design. " + reason.message, "answer")
    if result.losses:
        yield Facts(list(_summary(result, display)))
        yield _losses(result, display)
    if result.alternatives:
        yield _alternatives(result, display)
    if result.second_opinions:
        yield Facts(list(_opinions(result.second_opinions, display)), "Second opinions")
    rows = [[_label(figure), _value(figure, display), _source(figure)] for figure in result.figures]
    columns = [Column("Figure"), Column("Value", numeric=True), Column("From")]
    yield Table(columns, rows, "Figures used")
    if result.data_quality == "estimated":
        yield Paragraph(f"{ESTIMATE_MARK} marks what is estimated, or rests on it.", "aside")
    yield notes(warning for warning in result.warnings if warning not in result.reasons)


def _summary(result: ConveyingDesign, display: Display) -> Iterator[tuple[str, str]]:
    def figure(value: float | None, kind: Kind) -> str:
        return marked(display.text(value, kind), result.data_quality)

    chosen = ", the least power within the limits" if result.alternatives else ""
    yield "Bore", display.text(result.diameter_m, Kind.DIAMETER) + chosen
    yield "Air velocity", figure(result.air_velocity_m_s, Kind.VELOCITY)
    yield "Air flow", figure(result.air_flow_m3_s, Kind.AIR_FLOW)
    yield (
        "Loading",
        f"{marked(significant(result.loading), result.data_quality)} solids to air, by mass",
    )
    yield "Pressure drop", figure(result.pressure_drop_pa, Kind.PRESSURE)
    if result.blower:
        yield "Blower duty", _duty(result, result.blower, display)
        yield "Blower power", f"{figure(result.blower_power_w, Kind.POWER)} at the shaft"


def _duty(result: ConveyingDesign, blower: Blower, display: Display) -> str:
    flow = display.text(blower.inlet_flow_m3_s, Kind.AIR_FLOW)
    inlet = display.text(blower.inlet_pressure_pa, Kind.PRESSURE, 4)
    outlet = display.text(blower.outlet_pressure_pa, Kind.PRESSURE, 4)
    return f"{marked(flow, result.data_quality)} at its inlet, from {inlet} to {outlet} absolute"


def _losses(result: ConveyingDesign, display: Display) -> Table:
    total = result.pressure_drop_pa or 0.0
    unit = display.unit(Kind.PRESSURE)
    # The same decimals down each column, enough for four figures of the total.
    decimals = len(significant(unit.from_si(total), 4).partition(".")[2])

    def row(name: str, air: float, solids: float) -> list[str]:
        figures = (f"{unit.from_si(value):.{decimals}f}" for value in (air, solids, air + solids))
        return [name, *figures, f"{100 * (air + solids) / total:.0f}"]

    rows = [row(loss.cause, loss.air_pa, loss.solids_pa) for loss in result.losses]
    air = sum(loss.air_pa for loss in result.losses)
    pressures = (
        quantity_column(name, Kind.PRESSURE, display) for name in ("Air", "Solids", "Both")
    )
    columns = [Column("Cause"), *pressures, Column("Share", "%", numeric=True)]
    return Table(
        columns, [*rows, row("total", air, total - air)], _titled("Losses by Table 29.V", result)
    )


def _alternatives(result: ConveyingDesign, display: Display) -> Table:
    columns = [
        quantity_column("Bore", Kind.DIAMETER, display),
        quantity_column("Velocity", Kind.VELOCITY, display),
        quantity_column("Air", Kind.AIR_FLOW, display),
        Column("Loading", numeric=True),
        quantity_column("Drop", Kind.PRESSURE, display),
        quantity_column("Power", Kind.POWER, display),
        Column("Verdict"),
    ]
    rows = [
        [
            f"{float(display.number(item.diameter_m, Kind.DIAMETER, 4)):g}",
            display.number(item.air_velocity_m_s, Kind.VELOCITY),
            display.number(item.air_flow_m3_s, Kind.AIR_FLOW),
            significant(item.loading),
            display.number(item.pressure_drop_pa, Kind.PRESSURE),
            display.number(item.blower_power_w, Kind.POWER),
            _verdict(item),
        ]
        for item in result.alternatives
    ]
    most = display.text(result.limits.max_pressure_drop_pa, Kind.PRESSURE)
    title = (
        f"Bores compared, for a loading up to {result.limits.max_loading:g} and a drop up to {most}"
    )
    return Table(columns, rows, _titled(title, result))


def _titled(title: str, result: ConveyingDesign) -> str:
    return f"{title} (estimated)" if result.data_quality == "estimated" else title


def _verdict(item: Alternative) -> str:
    if item.reasons:
        return "no: " + ", ".join(dict.fromkeys(_VERDICTS[reason.code] for reason in item.reasons))
    return "chosen" if item.chosen else "passes"


def _opinions(opinions: SecondOpinions, display: Display) -> Iterator[tuple[str, str]]:
    def beside(other: float, method: str, handbook: float) -> str:
        first, second = (display.text(value, Kind.PRESSURE) for value in (other, handbook))
        return f"{first} by {method}, {second} by the handbook"

    yield (
        "Air friction",
        beside(opinions.colebrook_air_friction_pa, "Colebrook", opinions.handbook_air_friction_pa),
    )
    if opinions.saltation_margin is not None:
        velocity = display.text(opinions.saltation_velocity_m_s, Kind.VELOCITY)
        yield (
            "Saltation",
            f"{velocity} by Rizk; the air is {opinions.saltation_margin:.2f} times that",
        )
    if opinions.rhodes_pipe_drop_pa is not None:
        yield (
            "Pipe and bends",
            beside(opinions.rhodes_pipe_drop_pa, "Rhodes", opinions.handbook_pipe_drop_pa),
        )
    elif opinions.saltation_margin is None:
        yield (
            "Saltation",
            Message("not checked; it needs ", Key("particle_size"), " and a level run"),
        )


def _source(figure: Figure) -> str:
    return Message(Phrase(GIVEN, "typed in")) if figure.source == GIVEN else figure.source


def _label(figure: Figure) -> str:
    if figure.name in PROPERTIES:
        return property_label(PROPERTIES[figure.name])
    return figure.name.removesuffix("_kg_m3").removesuffix("_m").replace("_", " ").capitalize()


def _value(figure: Figure, display: Display) -> str:
    if item := PROPERTIES.get(figure.name):
        text = f"{property_text(figure.value, item, display)} {property_unit(item, display)}"
        return marked(text.strip(), figure.data_quality)
    kind, digits = {
        "air_density_kg_m3": (Kind.DENSITY, 4),
        "blower_efficiency": (Kind.PERCENTAGE, 2),
        "roughness_m": (Kind.DIAMETER, 2),
    }[figure.name]
    return display.text(figure.value, kind, digits)


def _inputs(result: ConveyingDesign, display: Display) -> Iterator[Block]:
    given = result.line
    yield Facts(
        [
            ("Material", result.material),
            ("Solids flow", display.text(given.solids_flow, Kind.MASS_FLOW)),
            ("Mode", result.mode),
            ("Air temperature", display.text(given.temperature, Kind.TEMPERATURE)),
            ("Relative humidity", display.text(given.humidity, Kind.PERCENTAGE, 2)),
            ("Altitude", display.text(given.altitude, Kind.LENGTH)),
            ("Cyclones", str(given.route.cyclones)),
            ("Filter loss", display.text(given.route.filter_loss, Kind.PRESSURE)),
        ]
    )
    bases = {(step.section, step.basis): None for step in result.steps}
    rows = [
        [
            str(part.section),
            _describe(part.shape, display),
            str(part.count),
            "; ".join(basis for section, basis in bases if section == part.section),
        ]
        for part in given.route.parts
    ]
    columns = [Column("Section", numeric=True), Column("Part"), Column("Count", numeric=True)]
    yield Table([*columns, Column("Loss from")], rows, "Route")


def _describe(shape: line.Shape, display: Display) -> str:
    match shape:
        case line.Pipe(length, rise):
            climb = f", rise {display.text(rise, Kind.LENGTH)}" if rise else ""
            return f"pipe, {display.text(length, Kind.LENGTH)}{climb}"
        case line.Bend(angle, radius_ratio):
            return f"bend, {angle:g}°, R/D {radius_ratio:g}"
        case line.Mitre(angle):
            return f"mitre, {angle:g}°"
        case line.BoreChange(diameter, taper):
            how = "abrupt" if taper is None else f"taper {taper:g}°"
            return f"bore to {display.text(diameter, Kind.DIAMETER)}, {how}"
        case line.Junction(branch):
            return f"Y junction, branch {display.text(branch, Kind.DIAMETER)}"
        case line.Gate(opening):
            return f"gate, {opening:.1%} open"
        case line.Resistance(coefficient):
            return f"fitting, j {coefficient:g}"
        case _:
            return "suction nozzle"

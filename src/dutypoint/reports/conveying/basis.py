"""What a conveying design rests on: its inputs, its figures and its method."""

from collections.abc import Iterator

from dutypoint.formats.material_properties import PROPERTIES
from dutypoint.messages import Message, Phrase
from dutypoint.physics.conveying import line
from dutypoint.reports.conveying.materials import property_label, property_text, property_unit
from dutypoint.reports.document import Block, Column, Facts, Source, Step, Table, marked
from dutypoint.selection.conveying.answers import ConveyingDesign, Figure
from dutypoint.selection.conveying.material_figures import GIVEN
from dutypoint.units import Display, Kind

METHOD = (
    Step(
        "The line is followed from its open end at a constant temperature. Each loss is taken at "
        "the air's local density ρ and velocity v, with the solids flow Q and the air flow A.",
        "ρ = ρ₀ p / p₀;  v = v₀ p₀ / p;  r = Q / (ρ A);  q = ρ v² / 2",
    ),
    Step(
        "The air is raised, unless the file fixes it, until it is 1.2 times as fast as every limit "
        "where it is slowest: the material's minimum, and saltation by Rizk."
    ),
    Step(
        "The design takes the greatest drop of the methods that hold: the handbook's, whose terms "
        "follow, and that after Rhodes. A trial scales the solids' share of each until it is met."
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
        "The blower takes in the line's air and the feeder's leakage, and gives the drop with its "
        "margin. Its power is that of isentropic compression over the efficiency η, with k = 1.4.",
        "P = k / (k − 1) p₁ V₁ x / η;  T₂ = T₁ (1 + x / η);  x = (p₂ / p₁)^((k − 1) / k) − 1",
    ),
)


def figures_used(result: ConveyingDesign, display: Display) -> Table:
    rows = [[_label(item), _value(item, display), _source(item)] for item in result.figures]
    return Table(
        [Column("Figure"), Column("Value", numeric=True), Column("From")], rows, "Figures used"
    )


def sources(result: ConveyingDesign) -> list[Source]:
    return [
        Source(_label(item), item.data_quality, item.source, item.catalogue, item.revision)
        for item in result.figures
        if item.data_quality and item.catalogue and item.revision
    ]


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


def input_blocks(result: ConveyingDesign, display: Display) -> Iterator[Block]:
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

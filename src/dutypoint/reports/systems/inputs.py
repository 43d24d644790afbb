"""A system's inputs and method, for any report that rests on a system file."""

from collections.abc import Sequence

from dutypoint.messages import joined
from dutypoint.physics.liquids import Liquid
from dutypoint.physics.pipeline import Pipe, Suction, System
from dutypoint.reports.document import (
    Block,
    Column,
    Facts,
    Notes,
    Paragraph,
    Step,
    Table,
    notes,
    quantity_column,
)
from dutypoint.results import Notice, known
from dutypoint.selection.systems.results import VOIDING
from dutypoint.units import Display, Kind, significant

_LAW_STEPS = {
    "colebrook": Step(
        "In turbulent flow the friction factor solves Colebrook-White.",
        "1/√λ = −2 log₁₀(ε/(3.7 D) + 2.51/(Re √λ))",
    ),
    "swamee-jain": Step(
        "In turbulent flow the friction factor is Swamee-Jain's.",
        "λ = 0.25 / [log₁₀(ε/(3.7 D) + 5.74/Re^0.9)]²",
    ),
    "hazen-williams": Step(
        "With a coefficient C the turbulent gradient is Hazen-Williams's, in SI units.",
        "J = 10.667 Q^1.852 / (C^1.852 D^4.871)",
    ),
}
_LIQUID_SOURCES = {
    "water": "Sharqawy, Lienhard and Zubair (2010)",
    "sewage": "Sharqawy, Lienhard and Zubair (2010), as water's",
    "seawater": "Sharqawy, Lienhard and Zubair (2010)",
    "brine": "Laliberté, with fresh water's vapour pressure",
}


def describe_liquid(liquid: Liquid, display: Display) -> str:
    """The liquid in one line."""
    parts = ["as given" if liquid.name == "liquid" else liquid.name]
    if liquid.temperature_k is not None:
        degrees = round(display.unit(Kind.TEMPERATURE).from_si(liquid.temperature_k), 1) + 0.0
        parts[0] += f" at {degrees:g} {display.symbol(Kind.TEMPERATURE)}"
    if liquid.salinity is not None:
        parts.append(f"salinity {display.text(liquid.salinity, Kind.SALINITY)}")
    parts.append(display.text(liquid.density_kg_m3, Kind.DENSITY, 4))
    parts.append(display.text(liquid.viscosity_m2_s, Kind.VISCOSITY))
    return ", ".join(parts)


def level_number(value: float | None, display: Display) -> str:
    """A head or a level to two decimals, so that a column of them lines up."""
    if value is None or known(value) is None:
        return "-"
    return f"{round(display.unit(Kind.HEAD).from_si(value), 2) + 0.0:.2f}"


def level_text(value: float, display: Display) -> str:
    return f"{level_number(value, display)} {display.symbol(Kind.HEAD)}"


def answer(text: str, warnings: Sequence[Notice]) -> Paragraph:
    """The headline, with the first warning of each kind that voids it."""
    firsts = {notice.code: notice.message for notice in reversed(warnings)}
    return Paragraph(joined(" ", [text, *(firsts[c] for c in VOIDING if c in firsts)]), "answer")


def other_notes(warnings: Sequence[Notice], headline: Paragraph) -> Notes:
    return notes(notice for notice in warnings if notice.message not in headline.text)


def system_inputs(system: System, display: Display) -> list[Block]:
    """Everything that the system file gave, and what its names stood for."""
    blocks: list[Block] = [Facts(_line_facts(system, display), "System")]
    if system.pipes:
        blocks.append(_pipe_table(system, display))
    details = [(pipe.name, text) for pipe in system.pipes if (text := _details(pipe, display))]
    if details:
        blocks.append(Facts(details, "Pipe details"))
    if system.suction is not None:
        blocks.append(Facts(_suction_facts(system, system.suction, display), "Suction"))
    return blocks


def system_method(system: System) -> list[Step]:
    """The steps from a flow to the system's head, as far as this system uses them."""
    steps = []
    if source := _LIQUID_SOURCES.get(system.liquid.name):
        steps.append(Step(f"Properties of the liquid that were not given are after {source}."))
    if system.pipes:
        laws = dict.fromkeys(pipe.law for pipe in system.pipes if pipe.friction_factor is None)
        steps += [
            Step("Velocity and Reynolds number in each pipe.", "v = 4 Q/(π D²),  Re = v D/ν"),
            *(_LAW_STEPS[law] for law in laws),
            Step("Flow is laminar to Re 2000, with a smooth blend up to Re 4000.", "λ = 64/Re"),
            Step(
                "Each pipe loses its friction, the allowance a on top of it, and K velocity heads.",
                "J = λ v²/(2 g D),  ΔH = (1 + a) J L + K v²/(2 g)",
            ),
        ]
    if any(pipe.fittings for pipe in system.pipes):
        steps.append(
            Step(
                "Named fittings are after Darby's 3-K method and Crane's TP 410. The pipe table "
                "gives the part of K that does not depend on the flow.",
                "K = K₁/Re + K∞",
            )
        )
    if not system.has_chambers:
        steps.append(Step("The system's head is its static head and its losses.", "H = Hs + Σ ΔH"))
    if system.npsh_available(0.0) is not None:
        steps.append(
            Step(
                "NPSH available, with z the liquid's surface above the pump's inlet.",
                "NPSHa = (p_atm + p_tank − p_vapour)/(ρ g) + z − Σ ΔH_suction",
            )
        )
    return steps


def _line_facts(system: System, display: Display) -> list[tuple[str, str]]:
    rows = [("Name", system.name), ("Liquid", describe_liquid(system.liquid, display))]
    if system.service is not None:
        rows.append(("Service", system.service))
    if system.flow_m3_s is not None:
        rows.append(("Design flow", display.text(system.flow_m3_s, Kind.FLOW, 4)))
    start = system.from_level_m
    heads = {
        "Start level": start,
        "End level": None if start is None else known(start + system.static_head_m),
        "Static head": known(system.static_head_m),
        "Lowest static head": system.lowest_static_head_m,
    }
    rows += [(name, level_text(head, display)) for name, head in heads.items() if head is not None]
    if system.profile is not None:
        rows.append(("Profile", f"{system.profile.name}, {len(system.profile.chainages)} points"))
    if any(pipe.each_pump for pipe in system.pipes):
        rows.append(("Pumps running", str(system.running)))
    if system.local_losses:
        rows.append(("Local losses", f"{system.local_losses * 100:g} % on top of friction"))
    return rows


def _pipe_table(system: System, display: Display) -> Table:
    columns = [
        Column("Pipe"),
        Column("Side"),
        quantity_column("Length", Kind.LENGTH, display),
        quantity_column("Bore", Kind.DIAMETER, display),
        Column("Roughness", numeric=True),
        Column("K", numeric=True),
    ]
    rows = [
        [
            pipe.name,
            f"{pipe.side}, each pump" if pipe.each_pump else pipe.side,
            f"{display.unit(Kind.LENGTH).from_si(pipe.length_m):.6g}",
            display.number(pipe.diameter_m, Kind.DIAMETER, 4),
            _friction(pipe, display),
            significant(pipe.k),
        ]
        for pipe in system.pipes
    ]
    return Table(columns, rows, "Pipes")


def _friction(pipe: Pipe, display: Display) -> str:
    if pipe.friction_factor is not None:
        return f"λ {pipe.friction_factor:g}"
    if pipe.law == "hazen-williams":
        return f"C {pipe.hazen_williams:g}"
    return display.text(pipe.roughness_m, Kind.DIAMETER, 2)


def _details(pipe: Pipe, display: Display) -> str:
    parts = [text for text in (pipe.size, pipe.material) if text]
    if pipe.wall_m is not None:
        parts.append(f"wall {display.text(pipe.wall_m, Kind.DIAMETER)}")
    if pipe.wall_m is not None and pipe.elastic_modulus_pa is not None:
        parts.append(f"E {pipe.elastic_modulus_pa / 1e9:.4g} GPa")
    if pipe.rating_pa is not None:
        parts.append(f"rated {display.text(pipe.rating_pa, Kind.PRESSURE)}")
    parts += [f"{count} × {name}" for name, count in pipe.fittings]
    if pipe.chamber_level_m is not None:
        parts.append(f"ends in a chamber at {level_text(pipe.chamber_level_m, display)}")
    return ", ".join(parts)


def _suction_facts(system: System, suction: Suction, display: Display) -> list[tuple[str, str]]:
    vapour = system.liquid.vapour_pressure_pa
    rows = [
        ("Surface above the pump's inlet", level_text(suction.level_m, display)),
        ("Tank pressure, gauge", display.text(suction.pressure_pa, Kind.PRESSURE)),
        ("Atmosphere", display.text(system.atmosphere_pa, Kind.ABSOLUTE_PRESSURE, 4)),
        ("Vapour pressure", display.text(vapour, Kind.ABSOLUTE_PRESSURE)),
    ]
    if suction.resistance_s2_m5 and system.flow_m3_s is not None:
        loss = suction.resistance_s2_m5 * system.flow_m3_s**2
        rows.append(("Inlet loss at the design flow", display.text(loss, Kind.HEAD)))
    return rows

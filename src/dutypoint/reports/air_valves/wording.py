"""What the air-valve documents say alike: names, limits and the method."""

from collections.abc import Iterable, Sequence

from dutypoint.reports.document import ESTIMATE_MARK, Block, Paragraph, Step, full_name
from dutypoint.results import Item, Notice
from dutypoint.selection.air_valves.results import ValveItem
from dutypoint.selection.air_valves.rules import Rules
from dutypoint.units import Display, Kind

_RULE_NAMES = {"csa": "csa (CSA's guide)", "awwa": "awwa (after AWWA M51)"}
_VOIDING = {
    "above-grade-line": "The pipe lies above the grade line, so it will not run as designed.",
    "over-rating": "The pressure is over the pipe's rating.",
    "pressure-class": "The pressure is above every class of valve.",
    "narrow-high-point": "Narrow humps, if they are real, need more valves.",
    "no-release-valve": "A release valve is needed, and none fits.",
    "no-sewage-valve": "The catalogue has no valve for sewage: take only the sizes.",
    "no-anti-shock": "No anti-shock valve fits after the pump.",
}


def valve_name(valve: ValveItem, count: int = 1) -> str:
    name = f"{full_name(valve)} DN {valve.dn}"
    return name if count == 1 else f"{count} × {name}"


def headline(text: str, notices: Iterable[Notice], not_checked: Sequence[str]) -> Paragraph:
    """An answer, with what voids it and the checks that were not made."""
    codes = {notice.code for notice in notices}
    parts = [text, *(said for code, said in _VOIDING.items() if code in codes)]
    if not_checked:
        parts.append(f"Not checked: {', '.join(not_checked)}.")
    return Paragraph(" ".join(parts), "answer")


def estimate_note(items: Iterable[Item]) -> list[Block]:
    if not any(item.data_quality == "estimated" for item in items):
        return []
    text = f"{ESTIMATE_MARK} estimated, not the maker's figure: check it before ordering."
    return [Paragraph(text, "aside")]


def rule_facts(rules: Rules, display: Display) -> list[tuple[str, str]]:
    vacuum, over = (
        display.text(limit, Kind.PRESSURE)
        for limit in (rules.max_vacuum_pa, rules.max_overpressure_pa)
    )
    velocity = display.text(rules.filling_velocity_m_s, Kind.VELOCITY, 2)
    facts = [
        ("Rules", f"{_RULE_NAMES[rules.name]}, safety factor {rules.safety_factor:g}"),
        ("Limits", f"vacuum {vacuum}; {over} in filling at {velocity}"),
    ]
    if rules.collapse_pressure_pa is not None:
        collapse = display.text(rules.collapse_pressure_pa, Kind.PRESSURE)
        facts.append(("Collapse", f"at {collapse}, of which a quarter is allowed"))
    if rules.rupture is not None:
        facts.append(("Rupture", f"{rules.rupture * 100:g} % of a full burst's flow"))
    if rules.drain_m is not None:
        facts.append(("Drain", f"{display.text(rules.drain_m, Kind.DIAMETER)}, in a burst's place"))
    return facts


def demand_steps(rules: Rules) -> list[Step]:
    """From slopes to the water flow."""
    steps = [
        Step(
            "A burst lets a reach run full at its own slope, after AWWA M51 (cfm, inches).",
            "Q = 0.0472 · 110 · √(S · D⁵)",
        )
        if rules.name == "awwa"
        else Step(
            "A burst lets a reach run full at its own slope, by Hazen-Williams (m³/s, m, m/m).",
            "Q = 0.278 · C · D^2.63 · J^0.54",
        ),
        Step(
            "At a high point the steeper side governs. Where a descent steepens or an ascent "
            "flattens, the demand is the difference of the two reaches' flows.",
            "Q = Q₂ − Q₁",
        ),
    ]
    if rules.rupture is not None:
        steps.append(Step(f"The rupture takes {rules.rupture * 100:g} % of that flow."))
    if rules.drain_m is not None:
        text = "The drain, h below the valve, takes at most that flow."
        steps.append(Step(text, "Q = 0.6 · a · √(2gh)"))
    return steps


def choice_steps(rules: Rules) -> list[Step]:
    """From the water flow to the valve."""
    return [
        Step(
            "The valve must admit the water flow times the safety factor, as free air (20 °C, "
            "101.325 kPa), within the vacuum limit.",
            f"Q_air = {rules.safety_factor:g} · Q",
        ),
        Step(
            "In filling it must vent the pipe's air within the overpressure limit.",
            "Q_air = v · A · (p_atm + Δp) / p_atm",
        ),
        Step(
            "Curves are read linearly in √Δp and never past their last point. The smallest single "
            "valve that holds every limit comes first, or else the fewest in parallel."
        ),
        Step(
            "Air release in service is 2 % of the water flow, as free air, at the local pressure. "
            "Nozzles and estimated curves follow the orifice formula, with Cd = 0.6 and k = 1.4.",
            "ṁ = Cd · A · p₀ · √(2k / ((k − 1)RT) · (r^(2/k) − r^((k+1)/k))), r = max(p/p₀, 0.528)",
        ),
    ]

"""The inputs and the method that a pump's calculation report states."""

from collections.abc import Sequence

from dutypoint.physics.pumps.viscosity import WATER_M2_S
from dutypoint.reports.document import Block, Facts, Step
from dutypoint.reports.systems.inputs import system_inputs, system_method
from dutypoint.selection.pumps.demand import Demand, Rules
from dutypoint.selection.pumps.results import SetPump
from dutypoint.units import Display, Kind

RANKING = Step(
    "A pump is rejected when the duty flow is outside its data, its head falls short by more than "
    "the tolerance or is over twice the need after control, it runs under its least flow, NPSH is "
    "short, or its casing's rating is passed. With no valve it must meet the system at 100 to "
    "150 % of the duty flow, and is checked there. The rest are ranked by the least power for the "
    "flow, or by energy or cost. That counts 1.3 times outside 70 to 120 % of the best-efficiency "
    "flow (after HI 9.6.3), 1.3 times where the shaft power passes the pump's own motor, and 1.15 "
    "times for an estimated curve. Pumps whose figure is unknown come last, by least excess head."
)
COMBINING = Step(
    "Pumps in parallel add their flows at one head; pumps in series add their heads at one flow."
)


def pump_inputs(demand: Demand, rules: Rules, display: Display) -> list[Block]:
    system, liquid = demand.system, demand.liquid
    blocks = list(system_inputs(system, display)) if system.pipes else []
    if not system.pipes:
        head = None if demand.flow is None else float(demand.head_at(demand.flow))
        duty = [
            ("Flow", display.text(demand.flow, Kind.FLOW, 4)),
            ("Head", display.text(head, Kind.HEAD, 4)),
            ("Static head", display.text(system.static_head_m, Kind.HEAD, 4)),
            ("Liquid", liquid.name),
            ("Density", display.text(liquid.density_kg_m3, Kind.DENSITY, 4)),
            ("Viscosity", display.text(liquid.viscosity_m2_s, Kind.VISCOSITY)),
        ]
        blocks.append(Facts(duty, "Duty"))
    return [*blocks, Facts(_rule_rows(demand, rules, display), "Rules")]


def _rule_rows(demand: Demand, rules: Rules, display: Display) -> list[tuple[str, str]]:
    spare = display.text(rules.limits.npsh_margin, Kind.HEAD, 2)
    margin = f"the greater of {rules.limits.npsh_ratio:g} × required and required + {spare}"
    rows = [("Control", rules.control), ("NPSH needed", margin)]
    rows.append(("Head tolerance", display.text(rules.tolerance, Kind.PERCENTAGE, 2)))
    if rules.limits.motor_rule == "curve":
        rows.append(("Motor sized for", "the whole curve"))
    if demand.given_npsha is not None:
        rows.append(("NPSH available", display.text(demand.given_npsha, Kind.HEAD)))
    if rules.control == "speed" or rules.loads:
        rows.append(("Speed range", f"{rules.speeds[0]:.0%} to {rules.speeds[1]:.0%}"))
    for name, value in (
        ("Motor", rules.costs.motor_efficiency),
        ("Drive", rules.costs.drive_efficiency),
    ):
        if value is not None:
            rows.append((f"{name} efficiency", display.text(value, Kind.PERCENTAGE)))
    for load in rules.loads:
        flow = (
            display.text(load.flow_m3_s, Kind.FLOW)
            if load.flow_m3_s
            else f"{load.share:.0%} of the flow"
        )
        rows.append(("Load", f"{flow} for {load.seconds / 3600:g} h a year"))
    if (costs := rules.costs).price is not None:
        rows += [
            ("Price of a kWh", f"{costs.price:g}"),
            ("Life", f"{costs.years} years, discounted at {costs.discount_rate * 100:g} %"),
            (
                "Costs",
                f"pump {costs.purchase_cost:.10g}, drive {costs.drive_cost:.10g}, maintenance "
                f"{costs.maintenance_cost:.10g} a year",
            ),
        ]
    return rows


def pump_method(demand: Demand, rules: Rules, pumps: Sequence[SetPump]) -> list[Step]:
    """The steps that these pumps' figures went through."""
    parabola = Step(
        "The system curve is the static head plus a parabola through the duty.",
        "H = Hs + (Hd − Hs)·(Q/Qd)²",
    )
    optional = (
        (any(pump.trim_ratio < 1 for pump in pumps), _TRIM),
        (bool(rules.loads) or any(pump.speed_ratio != 1 for pump in pumps), _SPEED),
        (demand.liquid.viscosity_m2_s > WATER_M2_S, _VISCOSITY),
        (any(pump.data_quality == "estimated" for pump in pumps), _ESTIMATED_CURVE),
        (
            any(pump.trace.efficiency_quality == "estimated" for pump in pumps),
            _ESTIMATED_EFFICIENCY,
        ),
        (True, _POWER),
        (True, _MOTOR),
        (bool(rules.loads), _ENERGY),
    )
    system = system_method(demand.system) if demand.system.pipes else [parabola]
    return [*system, _CURVES, *(step for needed, step in optional if needed)]


_CURVES = Step(
    "Pump curves are interpolated through their points with PCHIP and never extrapolated. The "
    "operating point is the stable crossing with the system curve, with no valve throttling."
)
_TRIM = Step(
    "Between two stored impellers both curves are scaled and blended by D². Below the smallest, "
    "flow and head scale with D², to 80 % at most. Efficiency at corresponding points and NPSHr "
    "are kept.",
    "between: Q ∝ D^1.5, H ∝ D²; below: Q ∝ D², H ∝ D²",
)
_SPEED = Step(
    "At a speed ratio s the affinity laws apply. Efficiency follows Sarbu and Borza, but moves "
    "the power by 4 % at most.",
    "Q ∝ s; H ∝ s²; NPSHr ∝ s²; η = 1 − (1 − η₁)·s^−0.1",
)
_VISCOSITY = Step(
    "Curves are corrected for viscosity after HI 9.6.7, in cSt, m³/h, m a stage and rpm. Each "
    "factor is divided by its value for water at 20 °C.",
    "B = 16.5·ν^0.5·H^0.0625/(Q^0.375·N^0.25); C_Q = 2.71^(−0.165·(log₁₀B)^3.15); "
    "C_H = 1 − (1 − C_Q)·(Q/Qbest)^0.75; C_η = B^(−0.0547·B^0.69)",
)
_ESTIMATED_CURVE = Step(
    "An estimated head curve is not the maker's: its source states the rule behind it. It serves "
    "to find a size, and the maker's curve must confirm the choice."
)
_ESTIMATED_EFFICIENCY = Step(
    "Where the data has none, the best-efficiency flow is estimated as 0.83 of the flow at which "
    "Q·H peaks, and the best efficiency after Regulation (EU) 547/2012, with x = ln n_s and "
    "y = ln m³/h.",
    "η_best = 88.59x + 13.46y − 11.48x² − 0.85y² − 0.38xy − C; η = η_best·r·(2 − r); r = Q/Qbest",
)
_POWER = Step(
    "Unless given, the motor's efficiency is estimated as class IE3 at full load, and a drive's "
    "from typical figures. A maker's electrical input takes the place of the motor's efficiency.",
    "P_hydraulic = ρ·g·Q·H; P_shaft = P_hydraulic/η; P_electrical = P_shaft/(η_motor·η_drive)",
)
_MOTOR = Step(
    "A motor is the next standard size above the greatest shaft power in any case, over the speed "
    "ratio, times 1.25 under 22 kW, 1.15 to 55 kW and 1.10 above (after API 610)."
)
_ENERGY = Step(
    "Energy is summed over the loads, at full speed or slowed to each load. Of pumps in parallel, "
    "as many run as take the least power and keep their limits.",
    "life-cycle cost = purchase + Σ (energy cost + maintenance)/(1 + rate)^year",
)

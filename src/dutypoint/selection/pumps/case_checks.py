"""The warnings about each case that a pump may run in, and about what could not be checked."""

from collections.abc import Iterator

from dutypoint.messages import Input, Message, Phrase
from dutypoint.physics.pumps.operation import Outcome
from dutypoint.results import Notice
from dutypoint.selection.pumps.cases import A_LOAD, ALONE, WHOLE_CURVE
from dutypoint.selection.pumps.demand import PREFERRED_REGION, Demand, Rules
from dutypoint.selection.pumps.describing import Case, Studied
from dutypoint.selection.pumps.points import Named
from dutypoint.selection.pumps.results import Energy, Motor, RunningPoint
from dutypoint.units import Display, Kind

UNSHARED = (
    "the pumps would be on the rising part of their curve, where they cannot share the flow: it "
    "is unstable."
)

_SAME_FLOW = 0.005
_NO_POINT = {
    Outcome.TOO_WEAK: Notice(
        "head-below-system", "the pump's head stays below the system's at every flow."
    ),
    Outcome.BEFORE_CURVE: Notice(
        "before-curve",
        "the system needs more head than the curve's first point, and the data stops there.",
    ),
    Outcome.BEYOND_CURVE: Notice(
        "beyond-curve",
        "the flow would run past the curve's last point. Throttle it, or slow it down.",
    ),
    Outcome.INDETERMINATE: Notice(
        "indeterminate", "the pump's curve lies along the system's, so the flow is indeterminate."
    ),
    Outcome.UNSTABLE: Notice(
        "unstable", "the curves meet only where the flow would not hold steady."
    ),
}
_NO_NPSHA = Message(
    "NPSH is not checked: give ",
    Input("npsha"),
    ", or ",
    Phrase("a [suction] table in the system file", "the suction tank"),
    ".",
)


def no_point(outcome: int, lead: str) -> Notice:
    """Why there is no operating point, after `lead`."""
    reason = _NO_POINT[Outcome(outcome)]
    return Notice(reason.code, f"{lead}: {reason.message}")


def npsh_short(case: Case, display: Display) -> Notice:
    point = case.reached
    needed = "at least " * (not point or point.npshr_m is None) + display.text(
        case.npsh_needed, Kind.HEAD
    )
    most = "at most " * (not point or point.npsha_m is None) + display.text(
        case.most_npsha, Kind.HEAD
    )
    fact = f"it needs {needed} of NPSH with the margin, and {most} is available."
    return Notice("npsh-short", f"{_where(case, display)} {fact}")


def low_flow(pump: Named, case: Case, display: Display) -> Notice:
    point = case.reached
    basis = f"30 % of its {'estimated ' * (pump.bep_quality == 'estimated')}best flow"
    if pump.record.min_flow_m3_s is not None:
        basis = "the maker's figure"
    elif point and point.bep_ratio is None:
        basis = "20 % of its curve's last flow"
    flows = point.flow_m3_s if point else None, case.least_flow
    digits = 5 if len({display.text(value, Kind.FLOW) for value in flows}) == 1 else 3
    flow, least = (display.text(value, Kind.FLOW, digits) for value in flows)
    where = _where(case, display)
    runs = "runs" if where == f"At {flow}" else f"runs at {flow},"
    return Notice("low-flow", f"{where} it {runs} under its least flow of {least} ({basis}).")


def share(bep_ratio: float) -> str:
    """With a decimal where the rounded figure would lie on the preferred region's edge."""
    return f"{bep_ratio:.1%}" if round(bep_ratio, 2) in PREFERRED_REGION else f"{bep_ratio:.0%}"


def no_suction(available: float, rules: Rules, display: Display) -> Iterator[Notice]:
    """Where no pump could draw the liquid, whatever its curve."""
    if available <= rules.limits.npsh_margin:
        boils = "so the liquid boils before it reaches the pump"
        yield Notice(
            "npsh-short",
            f"NPSH available is {display.text(available, Kind.HEAD)}, "
            f"{boils if available <= 0 else 'which is no more than the margin'}. No pump can draw "
            "it: raise the level or the pressure in the tank, or cool it.",
        )


def warnings(pump: Named, studied: Studied, demand: Demand) -> Iterator[Notice]:
    """Of one pump. The first case is the main one; a repeat of an earlier is passed over."""
    cases, display, main = studied.cases, demand.display, studied.cases[0].point
    for position, case in enumerate(cases):
        if position and case.outcome:
            yield _no_point(case)
        if case.crossings > 1 and case.point:
            yield Notice(
                "several-crossings",
                f"{case.name} the curves cross {case.crossings} times; the point given is the "
                "stable crossing at the greatest flow.",
            )
        point = case.reached
        if case.name == A_LOAD and not point:
            yield _load_not_given(case, cases[0].total, display)
        if not point or any(_repeats(case, other) for other in cases[:position]):
            continue
        if case.overloaded and (point.flow_m3_s > 0 or case.name == WHOLE_CURVE):
            yield _overload(case, point, studied.motor, display)
        if point.flow_m3_s > 0 and case.name != WHOLE_CURVE:
            yield from _limits(pump, case, point, display)
        if point.flow_m3_s > 0 and point is main:
            yield from _gaps(point, studied.energy, demand)
        elif point.flow_m3_s > 0 and main:
            yield from _further_gaps(case, point, main, display)


def _no_point(case: Case) -> Notice:
    if case.name == ALONE and case.reached:
        return Notice(
            "run-out", f"{ALONE} it runs out past its curve's last point. Limit its flow."
        )
    return no_point(case.outcome, f"{case.name} it has no operating point")


def _load_not_given(case: Case, main_flow: float, display: Display) -> Notice:
    load = f"the load of {display.text(case.total, Kind.FLOW)}"
    if case.total < main_flow:
        return Notice("load-not-checked", f"Its curve has no point for {load} to check.")
    return Notice("duty-not-met", f"Its curve does not give {load}.")


def _limits(pump: Named, case: Case, point: RunningPoint, display: Display) -> Iterator[Notice]:
    if case.low_flow and not case.outcome:
        yield low_flow(pump, case, display)
    if case.outside_preferred and not case.outcome:
        ratio = "no more than " * (point.bep_ratio is None) + share(case.most_bep_ratio)
        best = "estimated " * (point.bep_quality == "estimated") + "best flow"
        fact = f"it runs at {ratio} of its {best}, outside 70 to 120 %."
        yield Notice("outside-preferred-region", f"{_where(case, display)} {fact}")
    if point.npsh_check == "short":
        yield npsh_short(case, display)
    if case.unshared:
        yield Notice("unstable", f"{_where(case, display)} {UNSHARED}")


def _overload(case: Case, point: RunningPoint, motor: Motor, display: Display) -> Notice:
    show, size = display.text, motor.size_w or 0.0
    estimated = "at least " * (point.shaft_power_w is None)
    estimated += "an estimated " * (point.efficiency_quality == "estimated")
    slowed = f", which gives {show(size * case.speed, Kind.POWER)} at this speed"
    return Notice(
        "motor-overload",
        f"{_where(case, display)} it takes {estimated}{show(case.least_power, Kind.POWER)} and "
        f"overloads its {show(size, Kind.POWER)} motor{slowed * (case.speed < 1)}.",
    )


def _gaps(point: RunningPoint, energy: Energy | None, demand: Demand) -> Iterator[Notice]:
    """What could not be worked out or checked at the main point."""
    if point.shaft_power_w is None and point.electrical_power_w is None:
        yield Notice(
            "power-unknown",
            "Its power is unknown: there is no efficiency data at this flow, and no estimate.",
        )
        yield Notice("motor-not-checked", "The motor is not checked, as the power is unknown.")
    if point.bep_ratio is None:
        yield Notice(
            "region-not-checked",
            "The preferred region is not checked: the curve does not show its best flow.",
        )
    if point.npsh_check == "not checked":
        gap: str = _NO_NPSHA
        if point.npshr_m is None:
            gap = "NPSH is not checked: there is no NPSHr data at this flow."
        elif demand.system.suction is not None:
            gap = "NPSH is not checked: the liquid's vapour pressure is not given."
        yield Notice("npsh-not-checked", gap)
    loads = (
        (energy.on_off or energy.throttled).loads + energy.variable_speed.loads if energy else []
    )
    lacking = [load for load in loads if load.electrical_power_w is None]
    if lacking and (point.shaft_power_w or point.electrical_power_w):
        why = (
            "it cannot give one of the loads, or its efficiency there is unknown."
            if any(load.shaft_power_w is None for load in lacking)
            else Message(
                "no typical motor or drive fits. Give ",
                *(Input("motor_efficiency"), " and ", Input("drive_efficiency"), "."),
            )
        )
        yield Notice("energy-unknown", "An energy figure is unknown: " + why)


def _further_gaps(
    case: Case, point: RunningPoint, main: RunningPoint, display: Display
) -> Iterator[Notice]:
    """What holds at the main point but could not be checked here."""
    if main.shaft_power_w and point.shaft_power_w is point.electrical_power_w is None:
        yield Notice(
            "motor-not-checked",
            f"{_where(case, display)} its power is unknown, so the motor is not checked there.",
        )
    if main.npsh_check != "not checked" == point.npsh_check and case.name != WHOLE_CURVE:
        yield Notice(
            "npsh-not-checked",
            f"{_where(case, display)} it is past its NPSHr data, so NPSH is not checked there.",
        )


def _where(case: Case, display: Display) -> str:
    if case.outcome:
        return "At its curve's end"
    return case.name or f"At {display.text(case.total, Kind.FLOW)}"


def _repeats(case: Case, other: Case) -> bool:
    if case.reached is None or other.reached is None or abs(case.speed - other.speed) > 1e-6:
        return False
    flow = other.reached.flow_m3_s
    same_verdict = (case.overloaded, case.reached.npsh_check) == (
        other.overloaded,
        other.reached.npsh_check,
    )
    return same_verdict and abs(case.reached.flow_m3_s - flow) <= _SAME_FLOW * flow

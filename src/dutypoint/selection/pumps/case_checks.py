"""The warnings about each case that a pump may run in, and about what could not be checked."""

import math
from collections.abc import Iterator, Sequence

from dutypoint.messages import Input, Message, Phrase
from dutypoint.physics.pumps.operation import Meeting
from dutypoint.results import Notice
from dutypoint.selection.pumps.cases import ALONE, Case
from dutypoint.selection.pumps.demand import Demand, Rules
from dutypoint.selection.pumps.power import rating_needed
from dutypoint.selection.pumps.results import Energy, Motor, RunningPoint
from dutypoint.selection.pumps.screening import ROUNDING, outside_preferred
from dutypoint.units import Display, Kind

_SAME_FLOW = 0.005

_NO_POINT = {
    "too-weak": Notice(
        "head-below-system", "the pump's head stays below the system's at every flow."
    ),
    "before-curve": Notice(
        "before-curve",
        "the system needs more head than the curve's first point, and the data stops there.",
    ),
    "beyond-curve": Notice(
        "beyond-curve",
        "the flow would run past the curve's last point. Throttle it, or slow it down.",
    ),
    "indeterminate": Notice(
        "indeterminate", "the pump's curve lies along the system's, so the flow is indeterminate."
    ),
    "unstable": Notice("unstable", "the curves meet only where the flow would not hold steady."),
}
UNSHARED = (
    "the pumps would be on the rising part of their curve, where they cannot share the flow: it "
    "is unstable."
)


def no_point(meeting: Meeting, lead: str) -> Notice:
    """Why there is no operating point, after `lead`."""
    reason = _NO_POINT[meeting.outcome]
    return Notice(reason.code, f"{lead}: {reason.message}")


def npsh_short(point: RunningPoint, case: str, rules: Rules, display: Display) -> Notice:
    limits = point.limits
    needed = display.text(float(rules.npsh_needed(limits.least_npshr)), Kind.HEAD)
    return Notice(
        "npsh-short",
        f"{case} it needs {'at least ' * (point.npshr_m is None)}{needed} of NPSH with the margin, "
        f"and {'at most ' * (point.npsha_m is None)}{display.text(limits.most_npsha, Kind.HEAD)} "
        "is available.",
    )


def low_flow(point: RunningPoint, case: str, display: Display) -> Notice:
    estimated = "estimated " * (point.bep_quality == "estimated")
    basis = (
        "20 % of its curve's last flow"
        if point.bep_ratio is None
        else f"30 % of its {estimated}best flow"
    )
    flow, least = (
        display.text(value, Kind.FLOW) for value in (point.flow_m3_s, point.limits.least_flow)
    )
    return Notice(
        "low-flow", f"{case} it runs at {flow}, under its least flow of {least} ({basis})."
    )


def no_suction(demand: Demand, rules: Rules) -> Iterator[Notice]:
    """Where no pump could draw the liquid, whatever its curve."""
    available = float(demand.most_npsha_at(demand.flow or 0.0))
    if available <= rules.limits.npsh_margin:
        yield Notice(
            "npsh-short",
            f"NPSH available is {demand.display.text(available, Kind.HEAD)}, "
            + (
                "so the liquid boils before it reaches the pump"
                if available <= 0
                else "which is no more than the margin"
            )
            + ". No pump can draw it: raise the level or the pressure in the tank, or cool it.",
        )


class CaseChecker:
    def __init__(self, demand: Demand, rules: Rules) -> None:
        self._demand, self._rules, self._display = demand, rules, demand.display

    def warnings(
        self, cases: Sequence[Case], motor: Motor, energy: Energy | None
    ) -> Iterator[Notice]:
        """Of one pump. The first case is the main one; a repeat of an earlier is passed over."""
        main = cases[0].point
        for position, case in enumerate(cases):
            if position and case.meeting and case.point is None:
                yield self._no_point(case, case.meeting)
            if case.meeting and case.point and len(case.meeting.crossings) > 1:
                yield Notice(
                    "several-crossings",
                    f"{case.name} the curves cross {len(case.meeting.crossings)} times; the point "
                    "given is the stable crossing at the greatest flow.",
                )
            point = case.reached
            if (
                point
                and point.flow_m3_s > 0
                and not any(_repeats(case, other) for other in cases[:position])
            ):
                yield from self._limits(case, point, motor)
                yield from (
                    self._gaps(point, energy) if point is main else _further_gaps(case, point, main)
                )

    def _no_point(self, case: Case, meeting: Meeting) -> Notice:
        if case.name == ALONE and case.reached:
            return Notice(
                "run-out", f"{ALONE} it runs out past its curve's last point. Limit its flow."
            )
        return no_point(meeting, f"{case.name} it has no operating point")

    def _limits(self, case: Case, point: RunningPoint, motor: Motor) -> Iterator[Notice]:
        where, show = _where(case), self._display.text
        ratio = point.limits.most_bep_ratio
        if case.point and point.flow_m3_s < point.limits.least_flow * (1 - ROUNDING):
            yield low_flow(point, where, self._display)
        if case.point and outside_preferred(point.bep_ratio or math.nan, ratio):
            estimated = "estimated " * (point.bep_quality == "estimated")
            yield Notice(
                "outside-preferred-region",
                f"{where} it runs at {'no more than ' * (point.bep_ratio is None)}{ratio:.0%} of "
                f"its {estimated}best flow, outside 70 to 120 %.",
            )
        if point.npsh_check == "short":
            yield npsh_short(point, where, self._rules, self._display)
        if motor.own and motor.size_w and (rating_needed(case) or 0) > motor.size_w:
            estimated = "at least " * (point.shaft_power_w is None)
            estimated += "an estimated " * (point.efficiency_quality == "estimated")
            slowed = f", which gives {show(motor.size_w * case.speed, Kind.POWER)} at this speed"
            yield Notice(
                "motor-overload",
                f"{where} it takes {estimated}{show(case.least_power_w, Kind.POWER)} and "
                f"overloads its {show(motor.size_w, Kind.POWER)} motor{slowed * (case.speed < 1)}.",
            )

    def _gaps(self, point: RunningPoint, energy: Energy | None) -> Iterator[Notice]:
        """What could not be worked out or checked at the main point."""
        if point.shaft_power_w is None:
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
            yield Notice("npsh-not-checked", "NPSH is not checked: " + self._npsh_gap(point) + ".")
        loads = energy.throttled.loads + energy.variable_speed.loads if energy else []
        if point.shaft_power_w and any(load.electrical_power_w is None for load in loads):
            why = (
                "it cannot give one of the loads, or its efficiency there is unknown"
                if any(load.shaft_power_w is None for load in loads)
                else Message(
                    "no typical motor or drive fits. Give ",
                    Input("motor_efficiency"),
                    " and ",
                    Input("drive_efficiency"),
                )
            )
            yield Notice("energy-unknown", "An energy figure is unknown: " + why + ".")

    def _npsh_gap(self, point: RunningPoint) -> str:
        if point.npshr_m is None:
            return "there is no NPSHr data at this flow"
        if self._demand.system.suction is not None:
            return "the liquid's vapour pressure is not given"
        tank = Phrase("a [suction] table in the system file", "the suction tank")
        return Message("give ", Input("npsha"), ", or ", tank)


def _further_gaps(case: Case, point: RunningPoint, main: RunningPoint | None) -> Iterator[Notice]:
    """What holds at the main point but could not be checked here."""
    if main and main.shaft_power_w and point.shaft_power_w is None:
        yield Notice(
            "motor-not-checked",
            f"{_where(case)} its power is unknown, so the motor is not checked there.",
        )
    if main and main.npsh_check != "not checked" and point.npsh_check == "not checked":
        yield Notice(
            "npsh-not-checked",
            f"{_where(case)} it is past its NPSHr data, so NPSH is not checked there.",
        )


def _where(case: Case) -> str:
    return case.name if case.point else "At its curve's end"


def _repeats(case: Case, other: Case) -> bool:
    if case.reached is None or other.reached is None or abs(case.speed - other.speed) > 1e-6:
        return False
    return (
        abs(case.reached.flow_m3_s - other.reached.flow_m3_s)
        <= _SAME_FLOW * other.reached.flow_m3_s
    )

"""Describes the pumps that a selection returns: the candidates in full, the rejected with why."""

from collections.abc import Iterator, Mapping

from dutypoint.catalogue.pump_rows import StoredCurve
from dutypoint.messages import Input, Message
from dutypoint.physics.pumps.performance import Pumps
from dutypoint.records import Indices
from dutypoint.results import Notice
from dutypoint.selection.pumps import checks
from dutypoint.selection.pumps.case_checks import UNSHARED, CaseChecker, low_flow, npsh_short
from dutypoint.selection.pumps.cases import (
    ALONE,
    AT_THE_DUTY,
    LOWEST_STATIC,
    UNTHROTTLED,
    Case,
    Loads,
    free_cases,
    load_cases,
)
from dutypoint.selection.pumps.demand import TOLERANCE, Demand, Rules
from dutypoint.selection.pumps.points import Named, equal_set, name_each, running_points, traces
from dutypoint.selection.pumps.power import energy_of, motor_for, with_electricity
from dutypoint.selection.pumps.results import Candidate, Rejected, RunningPoint, Trace
from dutypoint.selection.pumps.screening import ROUNDING, Fault
from dutypoint.selection.systems.pressure import shut_off_warnings
from dutypoint.units import Kind


class Describer:
    """Holds the question, so that each pump can be described against it."""

    def __init__(self, flow: float, head: float, demand: Demand, rules: Rules) -> None:
        self._flow, self._head, self._demand, self._rules = flow, head, demand, rules
        self._display, self._checker = demand.display, CaseChecker(demand, rules)

    def candidates(self, pumps: Pumps, curves: Mapping[int, StoredCurve]) -> list[Candidate]:
        if not len(pumps):
            return []
        named = name_each(pumps, curves)
        as_set = traces(pumps, named)
        each = zip(
            named,
            self._cases(pumps, named),
            load_cases(pumps, named, self._demand, self._rules, self._flow),
            as_set,
            as_set if self._rules.control == "throttle" else traces(pumps.set_to(1.0, 1.0), named),
            strict=True,
        )
        return [
            self._candidate(list(checks.data_warnings(pumps, index, parts[0])), *parts)
            for index, parts in enumerate(each)
        ]

    def rejected(
        self, pumps: Pumps, faults: Indices, curves: Mapping[int, StoredCurve], *, near: bool
    ) -> list[Rejected]:
        if not len(pumps):
            return []
        named = name_each(pumps, curves)
        return [
            Rejected(
                **pump.item(),
                near_miss=near,
                reasons=list(self._reasons(pumps, index, pump, Fault(int(faults[index])), point)),
                trace=trace,
            )
            for index, (pump, point, trace) in enumerate(
                zip(named, self._at_duty(pumps, named), traces(pumps, named), strict=True)
            )
        ]

    def _at_duty(self, pumps: Pumps, named: list[Named]) -> list[RunningPoint]:
        each = self._flow / self._rules.in_parallel
        return running_points(pumps, named, each, self._flow, self._demand, self._rules)

    def _cases(self, pumps: Pumps, named: list[Named]) -> list[dict[str, Case]]:
        """For each pump, by name, the duty first."""
        demand, rules, lowest = self._demand, self._rules, self._demand.at_lowest_static()
        duties = zip(named, self._at_duty(pumps, named), strict=True)
        runs = [
            [Case(AT_THE_DUTY, pump.speed, point) for pump, point in duties],
            free_cases(UNTHROTTLED, pumps, named, demand, rules, rules.in_parallel),
        ]
        if lowest is not None:
            runs.append(free_cases(LOWEST_STATIC, pumps, named, lowest, rules, rules.in_parallel))
        if rules.in_parallel > 1:
            runs.append(free_cases(ALONE, pumps, named, lowest or demand, rules))
        return [{case.name: case for case in cases} for cases in zip(*runs, strict=True)]

    def _candidate(
        self,
        warnings: list[Notice],
        pump: Named,
        cases: dict[str, Case],
        loads: Loads,
        as_set: Trace,
        as_stored: Trace,
    ) -> Candidate:
        rules, count, driven = self._rules, self._rules.in_parallel, self._rules.control == "speed"
        every_case = [*cases.values(), *(loads.slowed if driven else loads.throttled)]
        motor = motor_for(pump, every_case, rules)
        energy = energy_of(loads, motor, rules, count)
        points = {
            name: equal_set(
                with_electricity(case.point, motor, rules, driven=driven),
                1 if name == ALONE else count,
            )
            for name, case in cases.items()
            if case.point
        }
        head = points[AT_THE_DUTY].head_m
        excess = max((head or 0.0) - self._head, 0.0)
        if excess > TOLERANCE * self._head:
            takes = self._display.text(excess, Kind.HEAD)
            warnings.append(
                Notice("throttled", f"A valve must take {takes} to hold the duty flow.")
            )
        free = points.get(UNTHROTTLED)
        if (head or 0.0) < self._head * (1 - ROUNDING) and free:
            warnings += checks.duty_not_met(free.flow_m3_s, head, self._demand)
        warnings += self._checker.warnings(every_case, motor, energy)
        warnings += checks.shape_warnings(
            as_set, head, self._demand.system.static_head_m, count > 1, self._display
        )
        top = float(as_set.performance.head.max())
        warnings += shut_off_warnings(self._demand.system, top, self._display)
        return Candidate(
            **pump.item(),
            control="speed" if driven else "trim" if pump.trim < 1 else "throttle",
            speed_ratio=pump.speed,
            trim_ratio=pump.trim,
            count=count,
            at_duty=points[AT_THE_DUTY],
            throttled_head_m=round(excess, 6),
            operating_point=points.get(UNTHROTTLED),
            lowest_static_point=points.get(LOWEST_STATIC),
            one_pump_point=points.get(ALONE),
            motor=motor,
            energy=energy,
            warnings=list(dict.fromkeys(warnings)),
            trace=as_set,
            stored_trace=as_stored,
        )

    def _reasons(
        self, pumps: Pumps, index: int, pump: Named, faults: Fault, point: RunningPoint
    ) -> Iterator[Notice]:
        if Fault.TOO_VISCOUS in faults:
            yield checks.too_viscous(pumps, index)
            return
        show = self._display.text
        gives = f"It gives {show(point.head_m, Kind.HEAD)}"
        if pump.trim < 1:
            gives = f"Trimmed to {pump.trim:.0%} it gives {show(point.head_m, Kind.HEAD)}"
        elif pump.speed != 1:
            gives = f"At {pump.speed:.0%} speed it gives {show(point.head_m, Kind.HEAD)}"
        if Fault.OUTSIDE_CURVE in faults:
            low, high = (float(end[index]) for end in pumps.flow_range)
            end, flow = ("ends", high) if point.flow_m3_s > high else ("starts", low)
            head = float(pumps.nearest_head(flow)[index])
            yield Notice(
                "flow-outside-curve",
                f"Its curve {end} at {show(flow, Kind.FLOW)} and {show(head, Kind.HEAD)}; the duty "
                "is "
                f"{show(point.flow_m3_s, Kind.FLOW)}{' a pump' * (self._rules.in_parallel > 1)}.",
            )
        if Fault.HEAD_SHORT in faults:
            short = self._head - (point.head_m or 0.0)
            yield Notice("head-short", f"{gives}, {show(short, Kind.HEAD, 2)} short.")
        if Fault.HEAD_EXCESS in faults:
            yield Notice("head-excess", f"{gives}, over twice the head needed.")
        if Fault.LOW_FLOW in faults:
            yield low_flow(point, AT_THE_DUTY, self._display)
        if Fault.UNSTABLE in faults:
            yield Notice("unstable", f"{AT_THE_DUTY} {UNSHARED}")
        if Fault.NPSH_SHORT in faults:
            yield npsh_short(point, AT_THE_DUTY, self._rules, self._display)
        if Fault.NOT_TRIMMABLE in faults:
            yield Notice(
                "not-trimmable",
                Message(
                    f"{gives}, and the catalogue allows no smaller impeller; ",
                    Input("control", "auto"),
                    " would throttle it.",
                ),
            )

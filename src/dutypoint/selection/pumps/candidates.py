"""Describes the pumps that a selection returns: the candidates in full, the rejected with why."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Literal

from dutypoint.catalogue.pump_rows import StoredCurve
from dutypoint.messages import Input, Message
from dutypoint.results import Notice
from dutypoint.selection.pumps import case_checks, checks
from dutypoint.selection.pumps.cases import (
    ALONE,
    AT_THE_DUTY,
    LOWEST_STATIC,
    OPERATING,
    UNTHROTTLED,
    held,
)
from dutypoint.selection.pumps.demand import TOLERANCE, Demand, Rules
from dutypoint.selection.pumps.describing import Case, described, each_case
from dutypoint.selection.pumps.points import Named, equal_set, name_each
from dutypoint.selection.pumps.results import Candidate, Rejected
from dutypoint.selection.pumps.screening import Fault, Screening, study_of
from dutypoint.selection.pumps.traces import Drawing
from dutypoint.selection.systems.velocity import velocity_warnings
from dutypoint.units import Kind

_WORTH_LETTING_IN = 0.05
"""Of the head needed."""


def describe_candidates(
    chosen: Screening,
    demands: Sequence[Demand],
    rules: Rules,
    curves: Mapping[int, StoredCurve],
) -> list[Candidate]:
    """`demands` has each pump's own."""
    pumps, count, unvalved = chosen.pumps, rules.in_parallel, rules.control == "none"
    if not len(pumps):
        return []
    named = name_each(pumps, curves)
    candidates = []
    studies = described(study_of(pumps, chosen.duties, rules), named)
    each = zip(named, demands, studies, checks.shapes(pumps, chosen.duties), strict=True)
    for row, (pump, demand, studied, shape) in enumerate(each):
        system, display = demand.system, demand.display
        points = {
            case.name: equal_set(point, 1 if case.name == ALONE else count)
            for case in studied.cases
            if (point := case.point)
        }
        main, free = points[studied.cases[0].name], points.get(OPERATING, points.get(UNTHROTTLED))
        ratio = float(chosen.head_ratio[row])
        excess = 0.0 if unvalved else max((main.head_m or 0.0) - demand.head, 0.0)
        warnings = list(checks.data_warnings(pumps, row, pump))
        if excess > TOLERANCE * demand.head:
            takes = display.text(excess, Kind.HEAD)
            warnings.append(
                Notice("throttled", f"A valve must take {takes} to hold the duty flow.")
            )
        if free and round(ratio, 6) < 1:
            warnings += checks.duty_not_met(free.flow_m3_s, ratio, demand)
        warnings += case_checks.warnings(pump, studied, demand)
        warnings += checks.shape_warnings(
            shape, main.head_m, system.static_head_m, count > 1, display
        )
        warnings += checks.pressure_warnings(pump, shape, demand)
        if system.pipes:
            # It brings the reader of system files along, which a plain duty need not wait for.
            from dutypoint.selection.systems.pressure import shut_off_warnings

            warnings += shut_off_warnings(system, shape.top, display)
            warnings += velocity_warnings(system, main.flow_m3_s, display) if unvalved else []
        candidates.append(
            Candidate(
                **pump.item(),
                drawing=Drawing(pumps, row, pump),
                control=_control(pump, rules),
                speed_ratio=pump.speed,
                trim_ratio=pump.trim,
                least_flow_m3_s=studied.cases[0].least_flow,
                count=count,
                at_duty=main,
                throttled_head_m=round(excess, 6),
                operating_point=free,
                lowest_static_point=points.get(LOWEST_STATIC),
                one_pump_point=points.get(ALONE),
                motor=studied.motor,
                energy=studied.energy,
                warnings=list(dict.fromkeys(warnings)) if rules.loads else warnings,
            )
        )
    return candidates


def _control(pump: Named, rules: Rules) -> Literal["throttle", "trim", "speed", "none"]:
    match rules.control:
        case "speed" | "none":
            return rules.control
    return "trim" if pump.trim < 1 else "throttle"


def describe_rejected(
    missed: Screening,
    demands: Sequence[Demand],
    rules: Rules,
    curves: Mapping[int, StoredCurve],
    near: int,
) -> list[Rejected]:
    """The first `near` of them are near misses."""
    if not len(missed.pumps):
        return []
    named = name_each(missed.pumps, curves)
    reasons = _Reasons(missed, named, rules)
    return [
        Rejected(
            **pump.item(),
            drawing=Drawing(missed.pumps, row, pump),
            near_miss=row < near,
            short_by=1 - float(missed.head_ratio[row])
            if missed.faults[row] == Fault.HEAD_SHORT
            else None,
            reasons=list(reasons.of(row, demand)),
        )
        for row, (pump, demand) in enumerate(zip(named, demands, strict=True))
    ]


class _Reasons:
    def __init__(self, missed: Screening, named: Sequence[Named], rules: Rules) -> None:
        self._missed, self._named, self._rules = missed, named, rules
        self._faults = list(map(Fault, missed.faults.tolist()))

    @cached_property
    def _ends(self) -> list[tuple[list[float], list[float]]]:
        """The flows and heads of the curves' first points, and of their last."""
        pumps = self._missed.pumps
        return [(end.tolist(), pumps.nearest_head(end).tolist()) for end in pumps.flow_range]

    @cached_property
    def _cases(self) -> list[Case]:
        pumps, duties, total, *_ = self._missed
        name = OPERATING if self._rules.control == "none" else AT_THE_DUTY
        return each_case(held(name, pumps, total, duties, self._rules), self._named)

    def of(self, row: int, demand: Demand) -> Iterator[Notice]:
        missed, pump, faults = self._missed, self._named[row], self._faults[row]
        display, show = demand.display, demand.display.text
        if Fault.TOO_VISCOUS in faults:
            yield checks.too_viscous(missed.pumps, row)
            return
        if Fault.OUTSIDE_CURVE in faults:
            yield Notice("flow-outside-curve", self._outside(row, demand))
        yield from self._of_the_head(row, demand)
        if Fault.FLOW_EXCESS in faults:
            runs = show(float(missed.total[row]), Kind.FLOW)
            yield Notice("flow-excess", f"With no valve it gives {runs}, over 150 % of the duty.")
        if Fault.LOW_FLOW in faults:
            yield case_checks.low_flow(pump, self._cases[row], display)
        if Fault.NPSH_SHORT in faults:
            yield case_checks.npsh_short(self._cases[row], display)
        if Fault.UNSTABLE in faults:
            alone = "The curves meet only where the flow would not hold steady."
            shared = f"{AT_THE_DUTY} {case_checks.UNSHARED}"
            yield Notice("unstable", shared if self._rules.in_parallel > 1 else alone)
        if Fault.OVER_PRESSURE in faults:
            shape = checks.shapes(missed.pumps, missed.duties)[row]
            yield from checks.pressure_warnings(pump, shape, demand)

    def _of_the_head(self, row: int, demand: Demand) -> Iterator[Notice]:
        pump, faults, show = self._named[row], self._faults[row], demand.display.text
        ratio, subject = float(self._missed.head_ratio[row]), "It"
        if pump.trim < 1:
            subject = f"Trimmed to {pump.trim:.0%} it"
        elif pump.speed != 1:
            subject = f"At {pump.speed:.0%} speed it"
        gives = f"{subject} gives {show(ratio * demand.head, Kind.HEAD)}"
        if Fault.HEAD_SHORT in faults:
            message = f"{gives}, {show((1 - ratio) * demand.head, Kind.HEAD, 2)} short."
            lifts = ratio * demand.head > demand.system.static_head_m
            if (
                lifts
                and faults == Fault.HEAD_SHORT
                and self._rules.tolerance < 1 - ratio <= _WORTH_LETTING_IN
            ):
                enough = Input("tolerance", f"{math.ceil(100 * (1 - ratio))}%")
                message = Message(message, " ", enough, " lets it in.")
            yield Notice("head-short", message)
        if Fault.HEAD_EXCESS in faults:
            yield Notice("head-excess", f"{gives}, over twice the head needed.")
        if Fault.NOT_TRIMMABLE in faults:
            fact = f"{gives}, and the catalogue allows no smaller impeller; "
            yield Notice(
                "not-trimmable", Message(fact, Input("control", "auto"), " would throttle it.")
            )

    def _outside(self, row: int, demand: Demand) -> str:
        show, count = demand.display.text, self._rules.in_parallel
        each = (demand.flow or 0.0) / count
        late = float(self._missed.total[row]) / count >= self._ends[1][0][row] * (1 - 1e-9)
        flow, head = (column[row] for column in self._ends[late])
        end = f"{show(flow, Kind.FLOW)} and {show(head, Kind.HEAD)}"
        speed = self._named[row].speed
        whose = "Its" if speed == 1 else f"At {speed:.0%} speed its"
        fact = f"{whose} curve {'ends' if late else 'starts'} at {end}"
        if late and each <= flow:
            return f"{fact}, and with no valve it would run past that."
        return f"{fact}; the duty is {show(each, Kind.FLOW)}{' a pump' * (count > 1)}."

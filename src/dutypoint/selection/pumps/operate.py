"""Where named pumps run on a system, what each of them does there, and what to beware of."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dutypoint.messages import joined
from dutypoint.physics.pumps.operation import Crossing, Outcome
from dutypoint.results import Notice
from dutypoint.selection.pumps import case_checks, checks, verdict
from dutypoint.selection.pumps.cases import ALONE, LOWEST_STATIC, OPERATING, held
from dutypoint.selection.pumps.demand import Demand, Rules
from dutypoint.selection.pumps.describing import Case, described
from dutypoint.selection.pumps.points import duty_of, whole_set
from dutypoint.selection.pumps.power import Study
from dutypoint.selection.pumps.results import PumpOperation, RunningPoint, RunningPump, SetPump
from dutypoint.selection.pumps.station import Arrangement, Run, Station
from dutypoint.selection.pumps.traces import Drawing
from dutypoint.selection.systems.pressure import shut_off_warnings
from dutypoint.units import Kind


def operate(arrangement: Arrangement, demand: Demand, rules: Rules) -> PumpOperation:
    demand = demand.shared_by(arrangement.parallel)
    return _Operation(Station(arrangement, demand, rules), demand, rules).result()


class _Operation:
    def __init__(self, station: Station, demand: Demand, rules: Rules) -> None:
        self._station, self._layout, self._named = station, station.layout, station.named
        self._demand, self._rules, self._display = demand, rules, demand.display
        pumps, self._duties = station.pumps, station.duties(demand)
        self._main: Run | None = None
        self._lowest: Run | None = None
        self._throttled: Run | None = None
        cases = [held(OPERATING, pumps, np.full(len(pumps), np.nan), self._duties, rules)]
        if pumps.correctable.all():
            lowest = demand.at_lowest_static()
            self._main = station.unthrottled(OPERATING, demand)
            self._lowest = station.unthrottled(LOWEST_STATIC, lowest) if lowest else None
            self._throttled = station.throttled()
            cases = [run.cases for run in (self._main, self._throttled, self._lowest) if run]
            cases += [station.alone(lowest or demand)] if self._layout.parallel > 1 else []
        self._works = bool(self._main and self._main.works)
        self._flow = float(cases[0].total[0])
        # A load's 100 % is the duty flow, or the operating flow if that is less.
        full = min(demand.flow or np.inf, np.inf if self._throttled else self._flow)
        study = Study(
            cases,
            self._duties._replace(flow=np.full(len(pumps), full)),
            rules if self._works or self._throttled else replace(rules, loads=()),
            (pumps.speed != 1) | [choice.driven for choice in self._layout.choices],
            self._layout.series,
        )
        self._studied = described(study, self._named)

    def result(self) -> PumpOperation:
        reasons = list(self._reasons())
        items = [
            SetPump(
                **pump.item(),
                drawing=Drawing(self._station.pumps, index, pump),
                speed_ratio=pump.speed,
                trim_ratio=pump.trim,
                least_flow_m3_s=studied.cases[0].least_flow,
                motor=studied.motor,
            )
            for index, (pump, studied) in enumerate(zip(self._named, self._studied, strict=True))
        ]
        point = self._whole(self._main)
        npsha = self._duties.npsha_at(self._demand.flow or 0.0)
        starved = case_checks.no_suction(float(npsha.most[0]), self._rules, self._display)
        warnings = [*reasons, *self._demand.warnings, *starved, *self._warnings()]
        return PumpOperation(
            headline=verdict.of_operation(point, items, warnings, self._display)
            if point
            else joined(" ", (reason.message for reason in reasons)),
            typed=self._demand.typed,
            duty=duty_of(self._demand, float(npsha.known[0])),
            items=items,
            in_parallel=self._layout.parallel,
            in_series=self._layout.series,
            operating_point=point,
            crossings=self._crossings(),
            pumps=list(self._each_pump()),
            at_duty=self._whole(self._throttled),
            lowest_static_point=self._whole(self._lowest),
            one_pump_points=[case.point for case in self._each(ALONE)],
            energy=self._studied[0].energy,
            reasons=reasons,
            warnings=list(dict.fromkeys(warnings)),
            set_trace=self._station.trace()
            if self._main and len(self._layout.members) > 1
            else None,
            demand=self._demand,
            rules=self._rules,
        )

    def _each(self, name: str) -> list[Case]:
        """Each choice in this case."""
        return [case for studied in self._studied for case in studied.cases if case.name == name]

    def _crossings(self) -> list[Crossing]:
        if not (self._main and (meeting := self._main.cases.meetings)):
            return []
        columns = (meeting.crossings, self._demand.head_at(meeting.crossings), meeting.stable)
        return [
            Crossing(*row) for row in sorted(zip(*(item.tolist() for item in columns), strict=True))
        ]

    def _whole(self, run: Run | None) -> RunningPoint | None:
        if run is None or not run.works:
            return None
        cases, inlets = self._each(run.cases.name), self._layout.parallel
        points = [point for index in self._layout.members if (point := cases[index].point)]
        return whole_set(
            points, sum(point.flow_m3_s for point in points[:inlets]), run.head, inlets
        )

    def _each_pump(self) -> Iterator[RunningPump]:
        cases = self._each(OPERATING)
        for position, index in enumerate(self._layout.members):
            if not (point := cases[index].point):
                continue
            ahead = position // self._layout.parallel * (len(self._named) == 1)
            item = self._named[index].item()
            yield RunningPump(
                **vars(_boosted(point, cases[index], ahead) if ahead else point),
                **{key: item[key] for key in ("id", "model", "data_quality", "impeller_m")},
                speed_ratio=self._named[index].speed,
                dead_headed=point.flow_m3_s == 0,
            )

    def _reasons(self) -> Iterator[Notice]:
        pumps, show = self._station.pumps, self._display.text
        for index in np.flatnonzero(~pumps.correctable).tolist():
            yield self._about(index, checks.too_viscous(pumps, index))
        if outcome := self._studied[0].cases[0].outcome:
            reason, figures = case_checks.no_point(outcome, "There is no operating point"), ""
            if outcome == Outcome.TOO_WEAK:
                top, static = (
                    show(head, Kind.HEAD) for head in (self._top, self._demand.system.static_head_m)
                )
                figures = f" It gives {top} at most; the static head is {static}."
            if outcome == Outcome.UNSTABLE and (figures := self._overpowering()):
                reason = Notice(
                    "unstable", f"There is no steady operating point: {case_checks.UNSHARED}"
                )
            yield Notice(reason.code, reason.message + figures)

    @property
    def _top(self) -> float:
        tops = self._station.pumps.top_head
        return float(np.max(tops + self._station.boost()))

    def _overpowering(self) -> str:
        """What equal pumps that cannot share a flow do instead."""
        show, strings = self._display.text, self._layout.parallel
        for count in range(0 if self._layout.side_by_side else strings - 1, 0, -1):
            if (run := self._station.strings("", self._demand, count)).works:
                gives = (
                    f"{show(float(run.cases.total[0]), Kind.FLOW)} at {show(run.head, Kind.HEAD)}"
                )
                subject, s = ("One pump", "s") if count == 1 else (f"{count} pumps", "")
                others = "other" if strings - count == 1 else "others"
                return f" {subject} give{s} {gives} and dead-head{s} the {others}."
        return ""

    def _warnings(self) -> Iterator[Notice]:
        demand, station = self._demand, self._station
        if self._works and demand.flow:
            head = station.head_of_a_string(np.array([demand.flow / self._layout.parallel]))[0]
            ratio = 0.0 if self._layout.side_by_side else head / max(demand.head, 1e-9)
            yield from checks.duty_not_met(self._flow, ratio, demand)
        if self._main:
            yield from shut_off_warnings(demand.system, self._top, self._display)
        shapes = checks.shapes(station.pumps, self._duties, station.boost())
        for index, (pump, shape) in enumerate(zip(self._named, shapes, strict=True)):
            notices = list(checks.data_warnings(station.pumps, index, pump))
            if demand.system.service == "sewage" and pump.record.service != "sewage":
                notices.append(Notice("not-for-sewage", "It is not stored as a sewage pump."))
            if self._main:
                notices += self._shape_warnings(index, shape, self._main.head)
                notices += checks.pressure_warnings(pump, shape, demand)
                notices += case_checks.warnings(pump, self._studied[index], demand)
            yield from (self._about(index, notice) for notice in notices)

    def _shape_warnings(self, index: int, shape: checks.Shape, header: float) -> Iterator[Notice]:
        layout, point = self._layout, self._studied[index].cases[0].point
        if point and point.flow_m3_s == 0:
            yield Notice(
                "dead-headed",
                "It is dead-headed: it cannot reach the header's "
                f"{self._display.text(header, Kind.HEAD)}, "
                "delivers nothing and will overheat. Speed it up or stop it.",
            )
        elif point:
            share_of_lift = (
                self._demand.system.static_head_m / layout.series * (len(self._named) == 1)
            )
            against = header if layout.side_by_side else share_of_lift
            yield from checks.shape_warnings(
                shape, point.head_m, against, layout.parallel > 1, self._display
            )

    def _about(self, index: int, notice: Notice) -> Notice:
        if len(self._named) == 1:
            return notice
        name = f"Pump {index + 1}, {self._named[index].record.model}: "
        return Notice(notice.code, name + notice.message)


def _boosted(point: RunningPoint, case: Case, ahead: int) -> RunningPoint:
    """The point of a pump that has this many equal ones ahead of it in its string."""
    boost = ahead * (point.head_m or 0.0)
    point = replace(point, npsha_m=None if point.npsha_m is None else point.npsha_m + boost)
    if point.npsh_check != "short" or case.npsh_needed > case.most_npsha + boost:
        return point
    return replace(
        point, npsh_check="not checked" if None in (point.npsha_m, point.npshr_m) else "ok"
    )

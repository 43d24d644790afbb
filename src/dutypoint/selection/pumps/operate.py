"""Where named pumps run on a system, what each of them does there, and what to beware of."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dutypoint.messages import joined
from dutypoint.results import Notice
from dutypoint.selection.pumps import checks, verdict
from dutypoint.selection.pumps.case_checks import UNSHARED, CaseChecker, no_point, no_suction
from dutypoint.selection.pumps.cases import LOWEST_STATIC, Case, Loads, load_cases
from dutypoint.selection.pumps.demand import Demand, Rules
from dutypoint.selection.pumps.points import boosted, duty_of, traces, whole_set
from dutypoint.selection.pumps.power import energy_of, motor_for, with_electricity
from dutypoint.selection.pumps.results import PumpOperation, RunningPoint, RunningPump, SetPump
from dutypoint.selection.pumps.station import Arrangement, Run, Station
from dutypoint.selection.systems.pressure import shut_off_warnings
from dutypoint.units import Kind

_NO_LOADS = Loads([], [], [])


def operate(arrangement: Arrangement, demand: Demand, rules: Rules) -> PumpOperation:
    demand = demand.shared_by(arrangement.parallel)
    return _Operation(Station(arrangement, demand, rules), demand, rules).result()


class _Operation:
    def __init__(self, station: Station, demand: Demand, rules: Rules) -> None:
        self._station, self._layout, self._named = station, station.layout, station.named
        self._demand, self._rules, self._display = demand, rules, demand.display
        self._traces = traces(station.pumps, station.named)
        self._main: Run | None = None
        self._lowest: Run | None = None
        self._throttled: Run | None = None
        self._alone: list[Case] = []
        if station.pumps.correctable.all():
            lowest = demand.at_lowest_static()
            self._main = station.unthrottled("At the operating point", demand)
            self._lowest = station.unthrottled(LOWEST_STATIC, lowest) if lowest else None
            self._throttled = station.throttled()
            self._alone = station.alone(lowest or demand) if self._layout.parallel > 1 else []
        self._running = (
            [case.point for case in self._main.cases if case.point] if self._main else []
        )
        self._loads = self._at_loads()
        self._motors = [
            motor_for(pump, self._cases(index), rules) for index, pump in enumerate(self._named)
        ]
        self._energy = energy_of(self._loads, self._motors[0], rules, len(self._layout.members))

    def result(self) -> PumpOperation:
        reasons = list(self._reasons())
        meeting = self._main.cases[0].meeting if self._main else None
        items = [
            SetPump(
                **pump.item(),
                speed_ratio=pump.speed,
                trim_ratio=pump.trim,
                motor=motor,
                trace=trace,
            )
            for pump, motor, trace in zip(self._named, self._motors, self._traces, strict=True)
        ]
        point = self._whole(self._main)
        warnings = list(dict.fromkeys([*reasons, *self._demand.warnings, *self._warnings()]))
        return PumpOperation(
            headline=verdict.of_operation(point, items, warnings, self._display)
            if point
            else joined(" ", (reason.message for reason in reasons)),
            typed=self._demand.typed,
            duty=duty_of(self._demand),
            items=items,
            in_parallel=self._layout.parallel,
            in_series=self._layout.series,
            operating_point=point,
            crossings=list(meeting.crossings) if meeting else [],
            pumps=list(self._each_pump()),
            at_duty=self._whole(self._throttled),
            lowest_static_point=self._whole(self._lowest),
            one_pump_points=[
                case.point and self._electrical(case.point, index)
                for index, case in enumerate(self._alone)
            ],
            energy=self._energy,
            reasons=reasons,
            warnings=warnings,
            set_trace=self._station.trace()
            if self._main and len(self._layout.members) > 1
            else None,
            demand=self._demand,
            rules=self._rules,
        )

    @property
    def _flow(self) -> float:
        """Of the whole set, at the operating point."""
        inlets = self._layout.members[: self._layout.parallel]
        return sum(self._running[index].flow_m3_s for index in inlets)

    def _driven(self, index: int) -> bool:
        return self._named[index].speed != 1 or self._rules.control == "speed"

    def _at_loads(self) -> Loads:
        if not self._rules.loads or not (self._running or self._throttled):
            return _NO_LOADS
        rules = replace(self._rules, in_parallel=self._layout.parallel)
        flow = (self._throttled and self._demand.flow) or self._flow
        return load_cases(
            self._station.pumps, self._named, self._demand, rules, flow, self._layout.series
        )[0]

    def _cases(self, index: int) -> list[Case]:
        runs = filter(None, (self._main, self._throttled, self._lowest))
        loads = self._loads.slowed if self._driven(index) else self._loads.throttled
        return [*(run.cases[index] for run in runs), *self._alone[index : index + 1], *loads]

    def _electrical(self, point: RunningPoint, index: int) -> RunningPoint:
        return with_electricity(point, self._motors[index], self._rules, driven=self._driven(index))

    def _whole(self, run: Run | None) -> RunningPoint | None:
        if run is None or not run.works:
            return None
        each = [(run.cases[index].point, index) for index in self._layout.members]
        points, inlets = (
            [self._electrical(point, index) for point, index in each if point],
            self._layout.parallel,
        )
        return whole_set(
            points, sum(point.flow_m3_s for point in points[:inlets]), run.head, inlets
        )

    def _each_pump(self) -> Iterator[RunningPump]:
        for position, index in enumerate(self._layout.members if self._running else []):
            point, item = self._electrical(self._running[index], index), self._named[index].item()
            if len(self._named) == 1:
                point = boosted(point, position // self._layout.parallel, self._rules)
            yield RunningPump(
                **vars(point),
                **{key: item[key] for key in ("id", "model", "data_quality", "impeller_m")},
                speed_ratio=self._named[index].speed,
                dead_headed=point.flow_m3_s == 0,
            )

    def _reasons(self) -> Iterator[Notice]:
        pumps, show = self._station.pumps, self._display.text
        for index in np.flatnonzero(~pumps.correctable).tolist():
            yield self._about(index, checks.too_viscous(pumps, index))
        meeting = self._main.cases[0].meeting if self._main and not self._main.works else None
        if meeting is not None:
            reason, figures = no_point(meeting, "There is no operating point"), ""
            if meeting.outcome == "too-weak":
                top = float(np.fmax.reduce(self._station.trace().performance.head))
                static = show(self._demand.system.static_head_m, Kind.HEAD)
                figures = f" It gives {show(top, Kind.HEAD)} at most; the static head is {static}."
            if meeting.outcome == "unstable" and (fewer := self._overpowering()):
                reason = Notice("unstable", f"There is no steady operating point: {UNSHARED}")
                figures = fewer
            yield Notice(reason.code, reason.message + figures)

    def _overpowering(self) -> str:
        """What equal pumps that cannot share a flow do instead."""
        show, strings = self._display.text, self._layout.parallel
        for count in range(0 if self._layout.side_by_side else strings - 1, 0, -1):
            run = self._station.strings("", self._demand, count)
            if run.works and (meeting := run.cases[0].meeting):
                gives = f"{show(meeting.flow, Kind.FLOW)} at {show(run.head, Kind.HEAD)}"
                subject, s = ("One pump", "s") if count == 1 else (f"{count} pumps", "")
                others = "other" if strings - count == 1 else "others"
                return f" {subject} give{s} {gives} and dead-head{s} the {others}."
        return ""

    def _warnings(self) -> Iterator[Notice]:
        yield from no_suction(self._demand, self._rules)
        if self._running:
            head = self._throttled.head if self._throttled else None
            yield from checks.duty_not_met(self._flow, head, self._demand)
        if self._main:
            top = float(np.fmax.reduce(self._station.trace().performance.head))
            yield from shut_off_warnings(self._demand.system, top, self._display)
        checker = CaseChecker(self._demand, self._rules)
        for index, pump in enumerate(self._named):
            notices = list(checks.data_warnings(self._station.pumps, index, pump))
            if self._main:
                notices += self._shape_warnings(index, self._main.head)
                notices += checker.warnings(self._cases(index), self._motors[index], self._energy)
            yield from (self._about(index, notice) for notice in notices)

    def _shape_warnings(self, index: int, header: float) -> Iterator[Notice]:
        layout = self._layout
        if self._running and self._running[index].flow_m3_s == 0:
            yield Notice(
                "dead-headed",
                "It is dead-headed: it cannot reach the header's "
                f"{self._display.text(header, Kind.HEAD)}, "
                "delivers nothing and will overheat. Speed it up or stop it.",
            )
        elif self._running:
            share_of_lift = (
                self._demand.system.static_head_m / layout.series * (len(self._named) == 1)
            )
            against = header if layout.side_by_side else share_of_lift
            yield from checks.shape_warnings(
                self._traces[index],
                self._running[index].head_m,
                against,
                layout.parallel > 1,
                self._display,
            )

    def _about(self, index: int, notice: Notice) -> Notice:
        if len(self._named) == 1:
            return notice
        name = f"Pump {index + 1}, {self._named[index].record.model}: "
        return Notice(notice.code, name + notice.message)

"""A set of named pumps on a system: equal or unequal, in parallel or in series."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dutypoint.physics.pumps.operation import (
    Meetings,
    Outcome,
    SideBySide,
    meet_each,
    meet_in_series,
)
from dutypoint.physics.pumps.performance import Performance, Pumps
from dutypoint.physics.roots import first_reaching_zero
from dutypoint.records import Floats, Indices
from dutypoint.selection.pumps.cases import ALONE, AT_THE_DUTY, Cases, free
from dutypoint.selection.pumps.choice import Choice, set_up
from dutypoint.selection.pumps.demand import Demand, Duties, Npsha, Rules
from dutypoint.selection.pumps.points import name_each, worst
from dutypoint.selection.pumps.results import Trace
from dutypoint.selection.pumps.running import Running
from dutypoint.selection.pumps.screening import controlled

_TRACE_POINTS = 121


@dataclass(frozen=True)
class Arrangement:
    """Equal pumps are one choice; unequal ones stand in series if `series` is over 1."""

    choices: Sequence[Choice]
    parallel: int
    series: int

    @property
    def side_by_side(self) -> bool:
        return len(self.choices) > 1 and self.series == 1

    @property
    def members(self) -> list[int]:
        """The choice behind each pump; those that draw from the suction line come first."""
        copies = self.parallel * self.series // len(self.choices)
        return [index for index in range(len(self.choices)) for _ in range(copies)]


@dataclass(frozen=True)
class Run:
    """The set in one case: an entry for each choice, and the head of all, NaN if it has none."""

    cases: Cases
    head: float = float("nan")

    @property
    def works(self) -> bool:
        return not np.isnan(self.head)


class Station:
    """The pumps, set as the control asks."""

    def __init__(self, layout: Arrangement, demand: Demand, rules: Rules) -> None:
        self.layout, self._demand, self._rules = layout, demand, rules
        self.pumps = self._set_up()
        curves = {curve.curve_id: curve for choice in layout.choices for curve in choice.curves}
        self.named = name_each(self.pumps, curves)

    def unthrottled(self, name: str, demand: Demand) -> Run:
        if not self.layout.side_by_side:
            return self.strings(name, demand, self.layout.parallel)
        meeting, flows = SideBySide(self.pumps).meet(demand.head_at)
        return self._met(name, demand, meeting, flows, float(flows.sum()))

    def alone(self, demand: Demand) -> Cases:
        """Each pump, or one string, with the others stopped."""
        if self.layout.side_by_side:
            return free(ALONE, self.pumps, self.duties(demand.shared_by(1)), self._rules)
        return self.strings(ALONE, demand, 1).cases

    def duties(self, demand: Demand) -> Duties:
        return Duties.of([demand]).take(np.zeros(len(self.pumps), np.int64))

    def boost(self) -> Floats | float:
        """The greatest head that the pumps ahead of each one put on its inlet."""
        tops = self.pumps.top_head
        if len(tops) == 1:
            return tops * (self.layout.series - 1)
        return 0.0 if self.layout.side_by_side else np.cumsum(tops) - tops

    def throttled(self) -> Run | None:
        """At the duty flow, if the set can give it."""
        flow, layout = self._demand.flow, self.layout
        if flow is None or layout.side_by_side or self._rules.control == "none":
            return None
        head = float(self.head_of_a_string(np.array([flow / layout.parallel]))[0])
        if not head >= float(self._demand.head_at(flow)) * (1 - self._rules.tolerance) - 1e-6:
            return None
        return Run(self._cases(AT_THE_DUTY, self._demand, None, flow / layout.parallel, flow), head)

    def head_of_a_string(self, flows: Floats) -> Floats:
        heads = self.pumps.in_column().head(flows).sum(axis=0)
        return np.asarray(heads * self.layout.series / len(self.pumps))

    def trace(self) -> Trace:
        """The head curve of all the pumps together."""
        if self.layout.side_by_side:
            group = SideBySide(self.pumps)
            heads = np.linspace(
                group.most_head, min(group.least_head, group.most_head), _TRACE_POINTS
            )
            flows = group.flows_at(heads).sum(axis=0)
        else:
            low, high = self.pumps.flow_range
            each = np.linspace(low.max(), high.min(), _TRACE_POINTS)
            flows, heads = each * self.layout.parallel, self.head_of_a_string(each)
        unknown = np.full(len(flows), np.nan)
        return Trace(
            label="Together",
            quality=worst(pump.quality for pump in self.named) or "user",
            efficiency_quality=None,
            performance=Performance(flows, heads, unknown, unknown, unknown, unknown),
        )

    def _set_up(self) -> Pumps:
        layout, flow = self.layout, self._demand.flow
        pumps = set_up(layout.choices, self._demand.liquid, self._demand.display)
        if self._rules.control in ("throttle", "none") or flow is None:
            return pumps
        if len(pumps) > 1:
            return self._driven_to(pumps, flow, self._demand.head)
        each, head = flow / layout.parallel, float(self._demand.head_at(flow)) / layout.series
        if self._rules.control == "speed":
            return controlled(pumps, each, head, self._rules)
        every_impeller = Pumps(
            pumps.bank, np.arange(pumps.bank.size), pumps.liquid, speed=pumps.speed[0]
        )
        trimmed = controlled(every_impeller, each, head, self._rules)
        enough = np.flatnonzero(trimmed.head(each) >= head * (1 - 1e-9))
        return trimmed.take(enough[-1:] if enough.size else np.array([0]))

    def _driven_to(self, pumps: Pumps, flow: float, head: float) -> Pumps:
        """The pumps on a drive at the least speed at which the whole set meets the duty."""
        driven = np.array([choice.driven for choice in self.layout.choices])

        def at(speed: Floats) -> Pumps:
            return pumps.set_to(pumps.trim, np.where(driven, speed, pumps.speed))

        def surplus(_: Indices, speed: Floats) -> Floats:
            if not speed.size:
                return speed
            if self.layout.side_by_side:
                return np.asarray(
                    SideBySide(at(speed)).flows_at(np.array([head])).sum(0) / flow - 1
                )
            return np.array([at(speed).nearest_head(flow / self.layout.parallel).sum() / head - 1])

        least, most = np.array(self._rules.speeds)[:, None]
        return at(first_reaching_zero(surplus, least, most, 1e-9))

    def strings(self, name: str, demand: Demand, strings: int) -> Run:
        """So many of the equal strings, with the others stopped."""
        demand = demand.shared_by(strings)
        if len(self.pumps) > 1:
            meeting = meet_in_series(self.pumps, demand.head_at, strings)
        else:
            meeting = meet_each(
                self.pumps, self.duties(demand).head_of, strings, self.layout.series
            )
        beyond = meeting.outcome[0] == Outcome.BEYOND_CURVE
        each = float(self.pumps.flow_range[1].min() if beyond else meeting.flow[0] / strings)
        return self._met(name, demand, meeting, each, each * strings)

    def _met(
        self, name: str, demand: Demand, meeting: Meetings, flows: Floats | float, total: float
    ) -> Run:
        cases = self._cases(name, demand, meeting, flows, float(np.nan_to_num(total)))
        found = meeting.outcome[0] == Outcome.FOUND
        return Run(cases, float(demand.head_at(total))) if found else Run(cases)

    def _cases(
        self,
        name: str,
        demand: Demand,
        meeting: Meetings | None,
        flows: Floats | float,
        total: float,
    ) -> Cases:
        # A later pump in a string has the earlier ones' head at its inlet too.
        heads = self.pumps.head(flows)
        boost = 0.0 if self.layout.side_by_side else np.cumsum(heads) - heads
        npsha = Npsha(*(column + boost for column in self.duties(demand).npsha_at(total)))
        running = Running(self.pumps, flows + np.zeros(len(heads)), npsha, self._rules)
        return Cases(name, running, np.full(len(heads), total), demand.system.running, meeting)

"""The cases that a pump may run in: at the duty, unthrottled, alone, and at each load."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dutypoint.physics.pumps.control import slowed_to
from dutypoint.physics.pumps.operation import Meeting, meet_each
from dutypoint.physics.pumps.performance import Pumps
from dutypoint.results import known
from dutypoint.selection.pumps.demand import Demand, Rules
from dutypoint.selection.pumps.points import Named, running_points
from dutypoint.selection.pumps.results import RunningPoint
from dutypoint.units import Kind

AT_THE_DUTY = "At the duty"
UNTHROTTLED = "Unthrottled"
LOWEST_STATIC = "At the lowest static head"
ALONE = "Running alone"

_SAME_HEAD_M = 1e-6


@dataclass(frozen=True)
class Case:
    """One pump in one case, whose `name` can start a sentence."""

    name: str
    speed: float
    reached: RunningPoint | None
    """Its point or, where it runs off its curve, the curve's end."""
    meeting: Meeting | None = None
    """How it meets the system, where no valve or drive holds the flow."""

    @property
    def point(self) -> RunningPoint | None:
        return self.reached if self.meeting is None or self.meeting.outcome == "found" else None

    @property
    def shaft_power_w(self) -> float | None:
        return self.reached.shaft_power_w if self.reached else None

    @property
    def least_power_w(self) -> float | None:
        """The shaft power, or a bound on it."""
        return known(self.reached.limits.least_power) if self.reached else None


class Loads(NamedTuple):
    """One pump at each load: throttled at full speed, and slowed to it."""

    flows: list[float]
    """Of the whole set."""
    throttled: list[Case]
    slowed: list[Case]


def free_cases(
    name: str,
    pumps: Pumps,
    named: Sequence[Named],
    demand: Demand,
    rules: Rules,
    parallel: int = 1,
    series: int = 1,
) -> list[Case]:
    """Each of `pumps` with no valve, as one of `parallel` strings of `series` equal ones."""
    demand = demand.shared_by(parallel)
    meetings = meet_each(pumps, demand.head_at, parallel, series)
    beyond = np.array([meeting.outcome == "beyond-curve" for meeting in meetings], dtype=bool)
    flows = np.where(beyond, pumps.flow_range[1], [meeting.flow / parallel for meeting in meetings])
    points = running_points(pumps, named, flows, np.nan_to_num(flows) * parallel, demand, rules)
    return [
        Case(name, pump.speed, None if point.head_m is None else point, meeting)
        for pump, meeting, point in zip(named, meetings, points, strict=True)
    ]


def load_cases(
    pumps: Pumps,
    named: Sequence[Named],
    demand: Demand,
    rules: Rules,
    full_flow: float,
    series: int = 1,
) -> list[Loads]:
    """For each of `pumps`. A load that it cannot give reaches no point."""
    flows = [load.flow_m3_s or load.share * full_flow for load in rules.loads]
    found = [Loads(flows, [], []) for _ in named]
    for flow in flows:
        name, each = f"At {demand.display.text(flow, Kind.FLOW)}", flow / rules.in_parallel
        head = max(float(demand.head_at(flow)) / series, _SAME_HEAD_M)
        settings = (pumps.set_to(pumps.trim, 1.0), slowed_to(pumps, each, head, rules.speeds))
        for position, setting in enumerate(settings):
            points = running_points(setting, named, each, flow, demand, rules)
            gives = (
                setting.head(each) >= head * (1 - rules.tolerance) - _SAME_HEAD_M
            ) & setting.correctable
            for loads, point, speed, given in zip(
                found, points, setting.speed.tolist(), gives, strict=True
            ):
                (loads.throttled, loads.slowed)[position].append(
                    Case(name, speed, point if given else None)
                )
    return found

"""The cases that pumps may run in: at the duty, unthrottled, alone, and at each load."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from dutypoint.physics.pumps.control import slowed_to
from dutypoint.physics.pumps.operation import Meetings, Outcome, meet_each
from dutypoint.physics.pumps.performance import Pumps
from dutypoint.records import Floats, Indices
from dutypoint.selection.pumps.demand import Duties, Npsha, Rules
from dutypoint.selection.pumps.running import Running

AT_THE_DUTY = "At the duty"
OPERATING = "At the operating point"
UNTHROTTLED = "Unthrottled"
LOWEST_STATIC = "At the lowest static head"
ALONE = "Running alone"
WHOLE_CURVE = "At its greatest power"
A_LOAD = ""

Regime = Literal["throttled", "variable_speed", "on_off"]

_SAME_HEAD_M = 1e-6
_CURVE_SAMPLES = 61
_WORSE_THAN_ANY_POWER_W = 1e10


class Cases(NamedTuple):
    """Pumps in one case, whose `name` can start a sentence.

    A pump that runs off its curve stands at the curve's end.
    """

    name: str
    running: Running
    total: Floats
    """The flow of the whole set."""
    abreast: Indices | int
    """How many run side by side."""
    meetings: Meetings | None = None
    """How they meet the system, where no valve or drive holds the flow."""
    time_share: Floats | float = 1.0


def held(name: str, pumps: Pumps, total: Floats, duties: Duties, rules: Rules) -> Cases:
    """At a flow that a valve or a drive holds."""
    count = duties.system.running
    return Cases(name, Running(pumps, total / count, duties.npsha_at(total), rules), total, count)


def free(name: str, pumps: Pumps, duties: Duties, rules: Rules, series: int = 1) -> Cases:
    """Each of `pumps` with no valve, in as many strings of `series` as share the system."""
    count = duties.system.running
    meetings = meet_each(pumps, duties.head_of, count, series)
    beyond = meetings.outcome == Outcome.BEYOND_CURVE
    total = np.where(beyond, pumps.flow_range[1] * count, meetings.flow)
    return held(name, pumps, total, duties, rules)._replace(meetings=meetings)


def selected(pumps: Pumps, duties: Duties, rules: Rules) -> list[Cases]:
    """The cases of pumps that were chosen for these duties, the main one first."""
    if rules.control == "none":
        cases = [free(OPERATING, pumps, duties, rules)]
    else:
        at_duty = held(AT_THE_DUTY, pumps, duties.flow, duties, rules)
        cases = [at_duty, free(UNTHROTTLED, pumps, duties, rules)]
    if (lowest := duties.system.lowest_static_head_m) is not None:
        duties = duties._replace(static=np.full(len(pumps), lowest))
        cases.append(free(LOWEST_STATIC, pumps, duties, rules))
    if rules.in_parallel > 1:
        cases.append(free(ALONE, pumps, duties.shared_by(1), rules))
    return cases


def at_greatest_power(pumps: Pumps, rules: Rules) -> Cases:
    """Wherever on its curve each pump takes the most."""
    flows, column = np.linspace(*pumps.flow_range, _CURVE_SAMPLES, axis=1), pumps.in_column()
    powers = np.nan_to_num(column.least_power(column.at(flows)))
    flow, unknown = flows[np.arange(len(pumps)), powers.argmax(axis=1)], np.full(len(pumps), np.nan)
    return Cases(WHOLE_CURVE, Running(pumps, flow, Npsha(unknown, unknown), rules), flow, 1)


def at_loads(
    pumps: Pumps, duties: Duties, rules: Rules, regime: Regime, series: int = 1
) -> list[Cases]:
    """The pumps staged over each load. A load that they cannot give has no flow."""
    lines = [duties.shared_by(count) for count in range(1, duties.system.running + 1)]
    unvalved = [free(A_LOAD, pumps, line, rules, series) for line in lines if regime == "on_off"]
    staged = []
    for load in rules.loads:
        flow = np.full(len(pumps), load.flow_m3_s) if load.flow_m3_s else load.share * duties.flow
        if regime == "on_off":
            ways = [_on_and_off(cases, flow, rules) for cases in unvalved]
        else:
            ways = [_holding(pumps, flow, line, rules, regime, series) for line in lines]
        staged.append(_best_of(ways, rules))
    return staged


def _holding(
    pumps: Pumps, flow: Floats, duties: Duties, rules: Rules, regime: Regime, series: int
) -> Cases:
    each = flow / duties.system.running
    head = np.maximum(duties.head_at(flow) / series, _SAME_HEAD_M)
    if regime == "variable_speed":
        pumps = slowed_to(pumps, each, head, rules.speeds)
    else:
        pumps = pumps.set_to(pumps.trim, 1.0)
    gives = (pumps.head(each) >= head * (1 - rules.tolerance) - _SAME_HEAD_M) & pumps.correctable
    return held(A_LOAD, pumps, np.where(gives, flow, np.nan), duties, rules)._replace(total=flow)


def _on_and_off(cases: Cases, flow: Floats, rules: Rules) -> Cases:
    pumps, share = cases.running.pumps, flow / cases.meetings.flow if cases.meetings else flow
    each = np.where(share <= 1 + 2 * rules.tolerance, cases.running.flow, np.nan)
    running = Running(pumps, each, cases.running.npsha, rules)
    return Cases(A_LOAD, running, flow, cases.abreast, time_share=share)


def _best_of(ways: Sequence[Cases], rules: Rules) -> Cases:
    """For each pump, the number running that keeps the limits and takes the least power."""
    if len(ways) == 1:
        return ways[0]
    scores = []
    for count, way in enumerate(ways, 1):
        running = way.running
        broken = running.npsh_short | running.low_flow | running.overloaded
        broken |= (count > 1) & running.pumps.rises_at(running.flow)
        power = running.power * count * way.time_share
        grade = np.where(np.isnan(running.flow), 4 + 1 / count, 2 * broken + np.isnan(power))
        scores.append(grade * _WORSE_THAN_ANY_POWER_W + np.nan_to_num(power))
    best, pumps = np.argmin(scores, axis=0), ways[0].running.pumps
    columns = [
        np.broadcast_arrays(
            item.running.pumps.speed, item.running.flow, item.time_share, *item.running.npsha
        )
        for item in ways
    ]
    speed, flow, share, *npsha = np.array(columns)[best, :, np.arange(len(pumps))].T
    running = Running(pumps.set_to(pumps.trim, speed), flow, Npsha(*npsha), rules)
    return Cases(A_LOAD, running, ways[0].total, best + 1, time_share=share)

"""Judges many pumps against their duties at once: sets each, finds its faults and weighs it."""

import math
from enum import IntFlag
from typing import NamedTuple

import numpy as np

from dutypoint.catalogue.blocks import Bounds
from dutypoint.physics.pumps import viscosity
from dutypoint.physics.pumps.control import slowed_to, trimmed_to
from dutypoint.physics.pumps.operation import Outcome, meet_each
from dutypoint.physics.pumps.performance import Pumps
from dutypoint.records import Floats, Indices, Mask
from dutypoint.selection.pumps import cases
from dutypoint.selection.pumps.demand import TOLERANCE, Demand, Duties, Rules
from dutypoint.selection.pumps.power import Study
from dutypoint.selection.pumps.running import ROUNDING
from dutypoint.units import GRAVITY

MOST_HEAD_RATIO = 2.0
MOST_FLOW_RATIO = 1.5
"""Of the duty flow, for a pump with no valve."""
PENALTY = 1.3
ESTIMATE_HANDICAP = 1.15
"""An estimated head curve is good to ±15 %, and must not win on a precision that it lacks."""
NEAR = 0.2
"""A near miss would pass with the flow or the head this much different."""

_FAR = 1e6


class Fault(IntFlag):
    OUTSIDE_CURVE = 1
    HEAD_SHORT = 2
    HEAD_EXCESS = 4
    LOW_FLOW = 8
    NPSH_SHORT = 16
    NOT_TRIMMABLE = 32
    TOO_VISCOUS = 64
    UNSTABLE = 128
    FLOW_EXCESS = 256
    OVER_PRESSURE = 512


_FAULTS_OF_THE_DUTY = ~(Fault.NOT_TRIMMABLE | Fault.TOO_VISCOUS)


class Screening(NamedTuple):
    """One entry for each of `pumps`, which are set as the control allows."""

    pumps: Pumps
    duties: Duties
    total: Floats
    """The flow that the set is judged at: the duty's or, with no valve, its own."""
    faults: Indices
    head_ratio: Floats
    """Its head at the duty flow, over the head needed."""
    distance: Floats
    """How far the duty is from one that the pump could meet: a product of ratios, from 1."""

    def take(self, which: Indices) -> "Screening":
        pumps, duties, total, faults, ratio, distance = self
        return Screening(
            pumps.take(which),
            duties.take(which),
            total[which],
            faults[which],
            ratio[which],
            distance[which],
        )

    def scores(self, rules: Rules) -> Floats:
        """What each is ranked by, with its weights; the least is best, and unknown is infinite."""
        pumps = self.pumps
        running = cases.held("", pumps, self.total, self.duties, rules).running
        if rules.control != "none":
            running.at = pumps.at(running.flow, self.head_ratio * self.duties.head)
        if rules.ranking == "power":
            figures = running.power / self.total
        else:
            study = study_of(pumps, self.duties, rules)
            year = study.year(study.regime)
            figures = year.life_cycle_cost if rules.ranking == "cost" else year.kwh
        whole_curve = rules.limits.motor_rule == "curve"
        loaded = cases.at_greatest_power(pumps, rules).running if whole_curve else running
        weights = PENALTY ** (running.outside_preferred.astype(np.float64) + loaded.overloaded)
        weights *= np.where(pumps.fact("estimated") == 1, ESTIMATE_HANDICAP, 1.0)
        # A pump that falls short gains nothing by doing less.
        scores = figures * weights / np.minimum(self.head_ratio, 1) ** 2
        return np.where(np.isnan(scores), np.inf, scores)


def study_of(pumps: Pumps, duties: Duties, rules: Rules) -> Study:
    return Study(cases.selected(pumps, duties, rules), duties, rules, rules.control == "speed")


def reach_needed(demand: Demand, rules: Rules) -> Bounds:
    """What a stored curve must touch to pass, or to be a near miss."""
    slowest, fastest = rules.speeds if rules.control == "speed" else (1.0, 1.0)
    each, less, more = (demand.flow or 0.0) / rules.in_parallel, 1 - NEAR - 1e-6, 1 + NEAR + 1e-6
    # A viscous liquid shrinks a curve, so that a pump which looks too large may fit.
    larger = more * max(demand.liquid.viscosity_m2_s / viscosity.WATER_M2_S, 1)
    flows, heads = (MOST_FLOW_RATIO, math.inf) if rules.control == "none" else (1, MOST_HEAD_RATIO)
    return Bounds(
        least_flow=less * each / fastest,
        most_flow=larger * flows * each / slowest,
        least_head=less * demand.head * (1 - rules.tolerance) / fastest**2,
        most_head=larger * heads * demand.head / slowest**2,
    )


def controlled(pumps: Pumps, flow: Floats | float, head: Floats | float, rules: Rules) -> Pumps:
    """The pumps, each set as near to `head` at its own `flow` as the control allows."""
    if rules.control == "speed":
        return slowed_to(pumps, flow, head, rules.speeds)
    return trimmed_to(pumps, flow, head) if rules.trims else pumps


def greatest_pressure(pumps: Pumps, duties: Duties, boost: Floats | float = 0.0) -> Floats:
    """In each pump's casing against a shut valve, with a `boost` from pumps ahead of it."""
    return duties.inlet_pressure + pumps.liquid.density_kg_m3 * GRAVITY * (pumps.top_head + boost)


def screen(stored: Pumps, duties: Duties, rules: Rules) -> Screening:
    count, total = rules.in_parallel, duties.flow
    pumps = controlled(stored, total / count, duties.head, rules)
    ratio = pumps.nearest_head(total / count) / duties.head
    shortfalls = {
        Fault.HEAD_SHORT: _allowed(pumps, ratio, duties, rules) / np.fmax(ratio, 1 / _FAR)
    }
    faults = np.where(pumps.correctable, 0, Fault.TOO_VISCOUS.value)
    if rules.control == "none":
        meetings = meet_each(pumps, duties.head_of, count)
        found = meetings.outcome == Outcome.FOUND
        beyond = meetings.outcome == Outcome.BEYOND_CURVE
        total = np.where(found, meetings.flow, np.where(beyond, pumps.flow_range[1] * count, total))
        shortfalls[Fault.HEAD_SHORT][found & (total >= duties.flow)] = 1
        shortfalls[Fault.FLOW_EXCESS] = total / duties.flow / MOST_FLOW_RATIO
        faults |= (meetings.outcome >= Outcome.INDETERMINATE) * Fault.UNSTABLE.value
        covered = ~beyond & (meetings.outcome != Outcome.BEFORE_CURVE)
        covered &= duties.flow / count <= pumps.flow_range[1] * (1 + ROUNDING)
        faults |= (meetings.outcome == Outcome.TOO_WEAK) * covered * Fault.HEAD_SHORT.value
    else:
        shortfalls[Fault.HEAD_EXCESS] = ratio / MOST_HEAD_RATIO
        covered = pumps.covers(total / count)
        if count > 1:
            faults |= (covered & pumps.rises_at(total / count)) * Fault.UNSTABLE.value
    running = cases.held("", pumps, total, duties, rules).running
    shortfalls[Fault.LOW_FLOW] = pumps.least_flow / running.flow
    if not np.isnan(running.npsha.most).all():
        shortfalls[Fault.NPSH_SHORT] = running.npsh_needed / np.maximum(
            running.npsha.most, 1 / _FAR
        )
    if not np.isnan(rating := pumps.fact("max_pressure")).all():
        shortfalls[Fault.OVER_PRESSURE] = greatest_pressure(pumps, duties) / rating
    (low, high), each = pumps.flow_range, duties.flow / count
    faults |= ~covered * Fault.OUTSIDE_CURVE.value
    apart = np.fmax(np.maximum(each / np.maximum(high, 1 / _FAR**2), low / running.flow), 1.0)
    for fault, shortfall in shortfalls.items():
        faults |= (covered & (shortfall > 1 + ROUNDING)) * fault.value
        apart *= np.fmax(shortfall, 1.0)
    # A far too large pump is no near thing, however little it lacks of its least flow.
    apart[running.low_flow] *= PENALTY
    if rules.control == "trim":
        fixed = (pumps.fact("least_trim") == 1) & (ratio > 1 + TOLERANCE) & covered
        faults |= fixed * Fault.NOT_TRIMMABLE.value
    return Screening(pumps, duties, total, faults, ratio, apart)


def _allowed(pumps: Pumps, ratio: Floats, duties: Duties, rules: Rules) -> Floats:
    """The least share of the head. No tolerance lets in a pump that cannot lift the liquid."""
    allowed = np.full(len(pumps), 1 - rules.tolerance)
    if (short := np.flatnonzero((ratio >= allowed) & (ratio < 1 - ROUNDING))).size:
        weak = pumps.take(short)
        allowed[short[weak.nearest_head(weak.least_flow) <= duties.static[short]]] = 1
    return allowed


def would_pass_nearby(stored: Pumps, duties: Duties, rules: Rules) -> Mask:
    """Whether each pump would pass at its duty, or with the flow or the head 20 % different.

    Faults that no duty could mend, such as an impeller that cannot be trimmed, do not count.
    """
    changes = np.array([[1, 1], [1 - NEAR, 1], [1 + NEAR, 1], [1, 1 - NEAR], [1, 1 + NEAR]])
    flows, heads = np.repeat(changes, len(stored), axis=0).T
    again = np.tile(np.arange(len(stored)), len(changes))
    duties = duties.take(again)
    moved = duties.moved(flows * duties.flow, heads * duties.head)
    faults = screen(stored.take(again), moved, rules).faults & _FAULTS_OF_THE_DUTY.value
    return np.asarray((faults == 0).reshape(len(changes), -1).any(axis=0))

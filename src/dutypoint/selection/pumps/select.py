"""Ranks the catalogue's pumps for a duty, and finds those that only just miss."""

from typing import NamedTuple

import numpy as np

from dutypoint.catalogue.blocks import Bounds
from dutypoint.catalogue.pump_search import PumpFilter, PumpSearch
from dutypoint.messages import Input, joined
from dutypoint.physics.pumps.performance import Pumps
from dutypoint.records import Floats, Indices
from dutypoint.results import Notice
from dutypoint.selection.pumps import verdict
from dutypoint.selection.pumps.candidates import Describer
from dutypoint.selection.pumps.case_checks import no_suction
from dutypoint.selection.pumps.demand import Demand, Rules
from dutypoint.selection.pumps.points import curve_ids, duty_of
from dutypoint.selection.pumps.results import Candidate, PumpSelection
from dutypoint.selection.pumps.screening import Screening, reach_needed, screen, would_pass_nearby

MOST_NEAR_MISSES = 10
NEAREST_FEW = 3
_FIRST_BATCH = 64


def select_pumps(
    search: PumpSearch, wanted: PumpFilter, demand: Demand, rules: Rules, limit: int
) -> PumpSelection:
    """`demand` must have a flow, and need some head at it."""
    demand = demand.shared_by(rules.in_parallel)
    question = _Question(search, wanted, demand, rules)
    screening = question.screened(reach_needed(question.flow, question.head, demand, rules))
    passing = np.flatnonzero(screening.faults == 0)
    ranked = question.ranked(screening, passing)
    chosen = screening.pumps.take(ranked[:limit])
    missed = question.near_misses(screening)
    near = len(missed.pumps) > 0
    if not near:
        missed = question.nearest()
    curves = search.describe(curve_ids(chosen) + curve_ids(missed.pumps))
    warnings = list(demand.warnings)
    if not len(ranked):
        warnings.append(_nothing_fits(demand, rules, wanted))
    candidates = question.describer.candidates(chosen, curves)
    return PumpSelection(
        headline=verdict.of_selection(candidates[0]) if candidates else warnings[-1].message,
        typed=demand.typed,
        duty=duty_of(demand),
        control=rules.control,
        ranking=rules.ranking,
        matches=len(ranked),
        candidates=candidates,
        rejected=question.describer.rejected(*missed, curves, near=near),
        warnings=warnings,
        demand=demand,
        rules=rules,
    )


class _Missed(NamedTuple):
    pumps: Pumps
    faults: Indices


class _Question:
    def __init__(
        self, search: PumpSearch, wanted: PumpFilter, demand: Demand, rules: Rules
    ) -> None:
        self._search, self._wanted, self._demand, self._rules = search, wanted, demand, rules
        self.flow = demand.flow or 0.0
        self.head = float(demand.head_at(self.flow))
        self.describer = Describer(self.flow, self.head, demand, rules)

    def screened(self, bounds: Bounds) -> Screening:
        bank, rows = self._search.narrowed(self._wanted, bounds)
        return screen(
            Pumps(bank, rows, self._demand.liquid), self.flow, self.head, self._demand, self._rules
        )

    def ranked(self, screening: Screening, passing: Indices) -> Indices:
        """Each pump's best impeller, best pump first; those with no figure go by excess head."""
        pumps = screening.pumps.take(passing)
        if self._rules.ranking == "power":
            figures = screening.at_duty.shaft_power[passing]
        else:
            described = self.describer.candidates(pumps, self._search.describe(curve_ids(pumps)))
            figures = np.array([self._yearly(item) for item in described], np.float64)
        scores = np.nan_to_num(figures * screening.weights(passing), nan=np.inf)
        # Of two rows that give the same diameter, the stored impeller beats the one cut down to it.
        return _first_of_each_pump(
            screening, passing, _rounded(scores), screening.excess_head[passing], -pumps.trim
        )

    def near_misses(self, screening: Screening) -> _Missed:
        """Nearest first, so that only as many are tried as it takes to fill the list."""
        untried = _failing(screening)
        near, size = untried[:0], _FIRST_BATCH
        while len(untried) and len(near) < MOST_NEAR_MISSES:
            distances, last = _rounded(screening.distance[untried]), min(size, len(untried)) - 1
            next_up = distances <= np.partition(distances, last)[last]
            batch, untried, size = untried[next_up], untried[~next_up], size * 4
            stored = screening.pumps.take(batch).set_to(1.0, 1.0)
            passes = would_pass_nearby(stored, self.flow, self.head, self._demand, self._rules)
            near = _nearest_first(screening, np.concatenate([near, batch[passes]]))
        return _missed(screening, near[:MOST_NEAR_MISSES])

    def nearest(self) -> _Missed:
        screening = self.screened(Bounds())
        return _missed(screening, _nearest_first(screening, _failing(screening))[:NEAREST_FEW])

    def _yearly(self, candidate: Candidate) -> float | None:
        if candidate.energy is None:
            return None
        use = (
            candidate.energy.variable_speed
            if candidate.control == "speed"
            else candidate.energy.throttled
        )
        return use.life_cycle_cost if self._rules.ranking == "cost" else use.kwh_per_year


def _missed(screening: Screening, which: Indices) -> _Missed:
    return _Missed(screening.pumps.take(which), screening.faults[which])


def _fact(screening: Screening, name: str, which: Indices) -> Floats:
    values: Floats = getattr(screening.pumps.bank.facts, name)
    return values[screening.pumps.rows[which]]


def _rounded(values: Floats) -> Floats:
    """To seven digits, so that the last bits of a solver or a unit never decide an order."""
    return values.astype(np.float32).astype(np.float64)


def _failing(screening: Screening) -> Indices:
    """The rows of pumps that pass with none of their impellers."""
    pump_ids = _fact(screening, "pump_id", np.arange(len(screening.pumps))).astype(np.int64)
    return np.flatnonzero(~np.isin(pump_ids, pump_ids[screening.faults == 0], kind="table"))


def _nearest_first(screening: Screening, which: Indices) -> Indices:
    return _first_of_each_pump(screening, which, _rounded(screening.distance[which]))


def _first_of_each_pump(screening: Screening, which: Indices, *keys: Floats) -> Indices:
    """`which` in the order of `keys`, with each pump's first row alone."""
    ordered = which[np.lexsort((_fact(screening, "curve_id", which), *keys[::-1]))]
    return ordered[np.sort(np.unique(_fact(screening, "pump_id", ordered), return_index=True)[1])]


def _nothing_fits(demand: Demand, rules: Rules, wanted: PumpFilter) -> Notice:
    for cause in no_suction(demand, rules):
        return Notice("no-pump-fits", f"No pump meets this duty. {cause.message}")
    ways = [Input("in_parallel")] * (rules.in_parallel == 1)
    ways += [Input("control", "speed")] * (rules.control != "speed")
    ways += [Input("frequency", "any")] * (wanted.frequency_hz is not None)
    others = "Try " + joined(", ", ways) + ", or import" if ways else "Import"
    return Notice("no-pump-fits", "No pump meets this duty. " + others + " a maker's curves.")

"""Ranks the catalogue's pumps for many duties at once, and finds those that only just miss."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from dutypoint.catalogue.blocks import Bounds
from dutypoint.catalogue.pump_search import PumpFilter, PumpSearch
from dutypoint.physics.pumps.bank import Facts
from dutypoint.physics.pumps.performance import Pumps
from dutypoint.records import Floats, Indices, Mask
from dutypoint.selection.pumps import verdict
from dutypoint.selection.pumps.candidates import describe_candidates, describe_rejected
from dutypoint.selection.pumps.demand import Demand, Duties, Rules
from dutypoint.selection.pumps.points import curve_ids, duty_of
from dutypoint.selection.pumps.results import PumpSelection, Rejected
from dutypoint.selection.pumps.screening import (
    Fault,
    Screening,
    reach_needed,
    screen,
    would_pass_nearby,
)

MOST_NEAR_MISSES = 10
NEAREST_FEW = 3
MOST_SHORT_OF_NPSH = 5
_CLEARLY_BETTER = 0.9
_FIRST_BATCH = 30
_WORTH_SIFTING = 20
_PAIRS_AT_A_TIME = 60_000

_Item = TypeVar("_Item")


def select_pumps(
    search: PumpSearch, wanted: PumpFilter, demand: Demand, rules: Rules, limit: int
) -> PumpSelection:
    """`demand` must have a flow, and need some head at it."""
    (selection,) = select_for_each(search, wanted, [demand], rules, limit)
    return selection


def select_for_each(
    search: PumpSearch, wanted: PumpFilter, demands: Sequence[Demand], rules: Rules, limit: int
) -> Iterator[PumpSelection]:
    """The demands share their liquid and their pipes."""
    demands = [demand.shared_by(rules.in_parallel) for demand in demands]
    reaches = [reach_needed(demand, rules) for demand in demands]
    # Pumps for the other supply are judged too, for a hint.
    for batch in _batches(search, replace(wanted, frequency_hz=None), demands, reaches, rules):
        yield from _answers(search, wanted, batch, limit)


class _Batch(NamedTuple):
    """Some demands, each screened against the curves within its reach."""

    demands: Sequence[Demand]
    rules: Rules
    screening: Screening
    asked: Indices
    """For each entry of the screening, the number of its demand."""
    pump: Indices
    """A number that the impellers of one pump share under one demand."""

    def best(self, which: Indices, *keys: Floats, most: int) -> Indices:
        """For each demand its first `most` pumps by `keys`, each with its first row alone."""
        if len(self.demands) == 1 and len(which) > _WORTH_SIFTING * most:
            ahead = keys[0] <= np.partition(keys[0], 4 * most)[4 * most]
            if len(set(self.pump[which[ahead]].tolist())) >= most:
                which, keys = which[ahead], tuple(key[ahead] for key in keys)
        pumps = self.screening.pumps
        ids = pumps.bank.facts.curve_id[pumps.rows[which]]
        ordered = which[np.lexsort((ids, *keys[::-1], self.asked[which]))]
        ordered = ordered[np.sort(np.unique(self.pump[ordered], return_index=True)[1])]
        asked = self.asked[ordered]
        return ordered[np.arange(len(asked)) - np.searchsorted(asked, asked) < most]

    def nearest(self, which: Indices, most: int) -> Indices:
        return self.best(which, _rounded(self.screening.distance[which]), most=most)

    def without_pumps(self, which: Indices, others: Indices) -> Indices:
        taken = np.zeros(len(self.pump) + 1, bool)
        taken[self.pump[others]] = True
        return which[~taken[self.pump[which]]]

    def counts(self, which: Indices) -> Indices:
        return np.bincount(self.asked[which], minlength=len(self.demands))

    def askers(self, which: Indices) -> list[Demand]:
        return [self.demands[number] for number in self.asked[which].tolist()]

    def shared_out(self, which: Indices, items: Sequence[_Item]) -> list[list[_Item]]:
        """The items of these entries, by demand."""
        lists: list[list[_Item]] = [[] for _ in self.demands]
        for number, item in zip(self.asked[which].tolist(), items, strict=True):
            lists[number].append(item)
        return lists


def _batches(
    search: PumpSearch,
    wanted: PumpFilter,
    demands: Sequence[Demand],
    reaches: Sequence[Bounds],
    rules: Rules,
) -> Iterator[_Batch]:
    low, high = np.min(reaches, axis=0).tolist(), np.max(reaches, axis=0).tolist()
    bank, allowed = search.narrowed(wanted, Bounds(low[0], high[1], low[2], high[3]))
    found: list[Indices] = []
    pairs = 0
    for end, reach in enumerate(reaches, 1):
        rows = allowed if len(reaches) == 1 else allowed[reach.touch(bank.facts)[allowed]]
        found.append(rows if rules.trims else rows[_untrimmed_reach(bank.facts, rows, reach)])
        pairs += len(found[-1])
        if pairs >= _PAIRS_AT_A_TIME or end == len(reaches):
            some = demands[end - len(found) : end]
            asked = np.repeat(np.arange(len(some)), list(map(len, found)))
            pumps = Pumps(bank, np.concatenate(found), some[0].liquid)
            screening = screen(pumps, Duties.of(some).take(asked), rules)
            pump = np.cumsum(_changes(pumps.fact("pump_id")) | _changes(asked), dtype=np.int64)
            yield _Batch(some, rules, screening, asked, pump)
            found, pairs = [], 0


def _untrimmed_reach(facts: Facts, rows: Indices, reach: Bounds) -> Mask:
    """A row's bounds allow for its deepest trim, which this takes back."""
    shrink = facts.least_trim[rows] ** 2
    flows = facts.least_flow[rows] <= reach.most_flow * shrink
    return flows & (facts.least_head[rows] <= reach.most_head * shrink)


def _answers(
    search: PumpSearch, wanted: PumpFilter, batch: _Batch, limit: int
) -> Iterator[PumpSelection]:
    demands, rules, screening, *_ = batch
    hertz = screening.pumps.fact("frequency_hz")
    ours = np.isnan(hertz) | (hertz == wanted.frequency_hz) | (wanted.frequency_hz is None)
    fitting = np.flatnonzero(screening.faults == 0)
    scores = _rounded(screening.take(fitting).scores(rules))
    better_elsewhere = _better_elsewhere(batch, fitting, scores, ours[fitting])
    passing, scores = fitting[ours[fitting]], scores[ours[fitting]]
    # Of two rows that give the same diameter, the stored impeller beats the one cut down to it.
    keys = (scores, screening.head_ratio[passing].round(6), -screening.pumps.trim[passing])
    chosen = batch.best(passing, *keys, most=limit)
    matches = batch.counts(passing[_changes(batch.pump[passing])])

    failing = batch.without_pumps(np.flatnonzero(ours & (screening.faults != 0)), passing)
    near = _near_misses(batch, failing)
    starved = batch.without_pumps(failing[screening.faults[failing] == Fault.NPSH_SHORT], near)
    missed = np.concatenate([near, batch.nearest(starved, MOST_SHORT_OF_NPSH)])
    winners, losers = screening.take(chosen), screening.take(missed)
    curves = search.describe(curve_ids(winners.pumps) + curve_ids(losers.pumps))
    candidates = describe_candidates(winners, batch.askers(chosen), rules, curves)
    rejected = describe_rejected(losers, batch.askers(missed), rules, curves, near=len(near))
    lonely = [demands[number] for number in np.flatnonzero(batch.counts(missed) == 0).tolist()]
    nearest = _nearest_of_all(search, wanted, lonely, rules)
    duties = Duties.of(demands)
    for demand, best, others, count, hint, npsha, most_npsha in zip(
        demands,
        batch.shared_out(chosen, candidates),
        batch.shared_out(missed, rejected),
        matches.tolist(),
        better_elsewhere.tolist(),
        *(column.tolist() for column in duties.npsha_at(duties.flow)),
        strict=True,
    ):
        rest = others or next(nearest)
        headline, warnings = verdict.of_selection(
            best, rest, demand, rules, wanted, most_npsha, hint
        )
        yield PumpSelection(
            headline=headline,
            typed=demand.typed,
            duty=duty_of(demand, npsha),
            frequency_hz=wanted.frequency_hz,
            control=rules.control,
            ranking=rules.ranking,
            matches=count,
            candidates=best,
            rejected=rest,
            warnings=warnings,
            demand=demand,
            rules=rules,
        )


def _better_elsewhere(batch: _Batch, fitting: Indices, scores: Floats, ours: Mask) -> Mask:
    """For each demand, whether a pump for the other supply is clearly better, or the only one."""
    best = np.full((2, len(batch.demands)), np.inf)
    np.minimum.at(best, (ours.astype(np.int64), batch.asked[fitting]), np.minimum(scores, 1e300))
    return np.asarray(best[0] < _CLEARLY_BETTER * best[1])


def _near_misses(batch: _Batch, untried: Indices) -> Indices:
    """Nearest first, so that only as many are tried as it takes to fill each list."""
    screening, near, size = batch.screening, untried[:0], _FIRST_BATCH * len(batch.demands)
    while len(untried):
        distances, last = _rounded(screening.distance[untried]), min(size, len(untried)) - 1
        next_up = distances <= np.partition(distances, last)[last]
        tried, untried, size = untried[next_up], untried[~next_up], size * 4
        stored = screening.pumps.take(tried).set_to(1.0, 1.0)
        passes = would_pass_nearby(stored, screening.duties.take(tried), batch.rules)
        near = batch.nearest(np.concatenate([near, tried[passes]]), MOST_NEAR_MISSES)
        untried = untried[(batch.counts(near) < MOST_NEAR_MISSES)[batch.asked[untried]]]
    return near


def _nearest_of_all(
    search: PumpSearch, wanted: PumpFilter, demands: Sequence[Demand], rules: Rules
) -> Iterator[list[Rejected]]:
    """For each demand that has no near miss, the few pumps that come nearest."""
    for batch in _batches(search, wanted, demands, [Bounds()] * len(demands), rules):
        passes = batch.screening.faults == 0
        failing = batch.without_pumps(np.flatnonzero(~passes), np.flatnonzero(passes))
        missed = batch.nearest(failing, NEAREST_FEW)
        losers = batch.screening.take(missed)
        curves = search.describe(curve_ids(losers.pumps))
        rejected = describe_rejected(losers, batch.askers(missed), rules, curves, near=0)
        yield from batch.shared_out(missed, rejected)


def _changes(values: Floats | Indices) -> Mask:
    """Where a value differs from the one before."""
    return np.append(True, values[1:] != values[:-1])[: len(values)]


def _rounded(values: Floats) -> Floats:
    """To seven digits, so that the last bits of a solver or a unit never decide an order."""
    return values.astype(np.float32).astype(np.float64)

"""Pumps' whole curves, for the charts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dutypoint.physics.pumps.performance import Performance, Pumps
from dutypoint.results import known
from dutypoint.selection.pumps.points import Named
from dutypoint.selection.pumps.results import Trace

_TRACE_POINTS = 61


def traces(pumps: Pumps, named: Sequence[Named]) -> list[Trace]:
    at = pumps.in_column().at(np.linspace(*pumps.flow_range, _TRACE_POINTS, axis=1))
    impellers, stated = pumps.fact("impeller_m") * pumps.trim, np.isfinite(pumps.fact("min_flow"))
    return [
        Trace(
            label=pump.record.model,
            quality=pump.quality,
            efficiency_quality=pump.efficiency_quality,
            bep_quality=pump.bep_quality,
            performance=Performance(*(column[row] for column in at)),
            impeller_m=known(impellers[row]),
            stored=bool(pumps.trim[row] == 1),
            least_flow=known(pumps.least_flow[row]),
            least_flow_quality=pump.quality if stated[row] else None,
        )
        for row, pump in enumerate(named)
    ]


@dataclass(slots=True)
class Drawing:
    """One of `pumps`, whose curves are worked out only when a chart asks."""

    pumps: Pumps
    row: int
    named: Named

    def trace(self, *, as_set: bool) -> Trace:
        pump = self.pumps.take(np.array([self.row]))
        return traces(pump if as_set else pump.set_to(1.0, 1.0), [self.named])[0]

    def family(self) -> list[Trace]:
        alone = self._alone()
        bank, own = alone.bank, alone.rows[0]
        rows = np.flatnonzero(bank.facts.estimated == bank.facts.estimated[own])
        trims = [1.0] * len(rows)
        if (deepest := bank.facts.least_trim[rows[-1]]) < 1:
            rows, trims = np.append(rows, rows[-1]), [*trims, deepest]
        guessed = replace(self.named, efficiency_quality="estimated")
        named = [guessed if bank.facts.assumed_efficiency[row] > 0 else self.named for row in rows]
        return traces(Pumps(bank, rows, alone.liquid, trims, alone.speed), named)

    def __reduce__(self) -> tuple[Any, ...]:
        # A copy of a result must not take the whole catalogue along.
        return Drawing, (self._alone(), 0, self.named)

    def _alone(self) -> Pumps:
        """The pump on a bank of its own impellers."""
        pump = self.pumps.take(np.array([self.row]))
        rows = np.flatnonzero(pump.bank.facts.pump_id == pump.fact("pump_id"))
        own = np.searchsorted(rows, pump.rows)
        return Pumps(pump.bank.take(rows), own, pump.liquid, pump.trim, pump.speed)

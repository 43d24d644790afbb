"""The items, the points of whole sets and the traces of a result."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np

from dutypoint.catalogue.pump_rows import StoredCurve
from dutypoint.physics.pumps.bank import PumpBank
from dutypoint.physics.pumps.performance import Pumps
from dutypoint.records import PumpCurveRecord, item_fields
from dutypoint.results import QUALITIES, Quality, known
from dutypoint.selection.pumps.demand import Demand
from dutypoint.selection.pumps.results import Duty, RunningPoint


def worst(qualities: Iterable[Quality | None]) -> Quality | None:
    """A figure is as good as the least of those that it is made from."""
    return max(filter(None, qualities), key=QUALITIES.index, default=None)


def curve_ids(pumps: Pumps) -> list[int]:
    """The stored curves that these pumps draw on: their own, and any that they blend with."""
    rows = np.concatenate([pumps.rows, _partner_rows(pumps)])
    return sorted(set(map(int, pumps.bank.facts.curve_id[rows])))


def _partner_rows(pumps: Pumps) -> Any:
    return pumps.rows + ((pumps.trim < 1) & (pumps.bank.facts.blends[pumps.rows] == 1))


@dataclass(frozen=True)
class Named:
    """One pump as set, with its catalogue record and the quality of what it gives."""

    curve: StoredCurve
    quality: Quality
    efficiency_quality: Quality | None
    bep_quality: Quality | None
    trim: float = 1.0
    speed: float = 1.0

    @property
    def record(self) -> PumpCurveRecord:
        return self.curve.record

    def item(self) -> dict[str, Any]:
        """The fields of a `PumpItem`."""
        record = self.record
        return {
            **item_fields(self.curve),
            "data_quality": self.quality,
            "speed_rpm": record.speed_rpm,
            "speed_assumed": record.speed_assumed,
            "frequency_hz": record.frequency_hz,
            "service": record.service,
            "construction": record.construction,
            "max_pressure_pa": record.max_pressure_pa,
            "free_passage_m": record.free_passage_m,
            "old_edition": record.old_edition,
            "impeller_m": record.impeller_m and record.impeller_m * self.trim,
        }


def name_each(pumps: Pumps, curves: Mapping[int, StoredCurve]) -> list[Named]:
    settings = zip(pumps.rows.tolist(), _partner_rows(pumps).tolist(), strict=True)
    stored = cache(partial(_stored, pumps.bank, curves))
    return [
        Named(*stored(*rows), trim, speed)
        for rows, trim, speed in zip(
            settings, pumps.trim.tolist(), pumps.speed.tolist(), strict=True
        )
    ]


def _stored(
    bank: PumpBank, curves: Mapping[int, StoredCurve], own: int, partner: int
) -> tuple[StoredCurve, Quality, Quality | None, Quality]:
    facts = bank.facts
    rows = {row: curves[int(facts.curve_id[row])] for row in (own, partner)}
    quality = worst(curve.record.quality for curve in rows.values()) or "user"
    efficiency: list[Quality | None] = [quality if quality == "estimated" else None]
    for row, curve in rows.items():
        if bank.efficiency.counts[row] or bank.power.counts[row]:
            efficiency.append(curve.record.efficiency_quality or curve.record.quality)
        elif math.isfinite(facts.assumed_efficiency[row]):
            efficiency.append("estimated")
    bep = "estimated" if any(facts.best_flow_estimated[row] for row in rows) else quality
    return rows[own], quality, worst(efficiency), bep


def total(values: Iterable[float | None]) -> float | None:
    """The sum, unknown if any part is."""
    parts = list(values)
    return None if None in parts else sum(filter(None, parts), 0.0)


def whole_set(
    points: Sequence[RunningPoint], flow: float, head: float | None, inlets: int
) -> RunningPoint:
    """All the pumps together; the first `inlets` of them draw from the suction line."""
    if len(points) == 1:
        return points[0]
    hydraulic = total(point.hydraulic_power_w for point in points)
    shaft = total(point.shaft_power_w for point in points)
    electrical = total(point.electrical_power_w for point in points)
    drawing = [point for point in points[:inlets] if point.flow_m3_s > 0]
    npshr = [point.npshr_m for point in drawing]
    checks = {point.npsh_check for point in drawing}
    alike = len({point.bep_ratio for point in points}) == 1
    return replace(
        points[0],
        flow_m3_s=flow,
        head_m=head,
        efficiency=hydraulic / shaft if hydraulic is not None and shaft else None,
        shaft_power_w=shaft,
        hydraulic_power_w=hydraulic,
        electrical_power_w=electrical,
        efficiency_quality=worst(point.efficiency_quality for point in points) if shaft else None,
        electrical_quality=worst(point.electrical_quality for point in points)
        if electrical
        else None,
        npshr_m=None if None in npshr else max(filter(None, npshr), default=None),
        npsh_check="short" if "short" in checks else "ok" if checks == {"ok"} else "not checked",
        bep_ratio=points[0].bep_ratio if alike else None,
        bep_quality=points[0].bep_quality if alike else None,
    )


def equal_set(point: RunningPoint, parallel: int, series: int = 1) -> RunningPoint:
    """`parallel` strings of `series` equal pumps, each at `point`."""
    if parallel * series == 1:
        return point
    head = point.head_m and point.head_m * series
    return whole_set([point] * (parallel * series), point.flow_m3_s * parallel, head, parallel)


def duty_of(demand: Demand, npsha: float) -> Duty:
    system, flow = demand.system, demand.flow
    return Duty(
        name=system.name if system.pipes else None,
        flow_m3_s=flow,
        head_m=None if flow is None else demand.head,
        static_head_m=system.static_head_m,
        lowest_static_head_m=system.lowest_static_head_m,
        npsha_m=None if flow is None else known(npsha),
        liquid=system.liquid,
    )

"""Turns pumps' arrays into the points, items and traces of a result."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dutypoint.catalogue.pump_rows import StoredCurve
from dutypoint.physics.pumps.performance import Performance, Pumps
from dutypoint.records import Floats, PumpCurveRecord, item_fields
from dutypoint.results import QUALITIES, Quality, known
from dutypoint.selection.pumps.demand import Demand, Rules
from dutypoint.selection.pumps.results import Duty, Limits, NpshCheck, RunningPoint, Trace
from dutypoint.units import GRAVITY

_TRACE_POINTS = 61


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
    trim: float
    speed: float
    quality: Quality
    efficiency_quality: Quality | None
    bep_quality: Quality | None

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
    facts, bank = pumps.bank.facts, pumps.bank
    named = []
    for own, partner, trim, speed in zip(
        pumps.rows, _partner_rows(pumps), pumps.trim.tolist(), pumps.speed.tolist(), strict=True
    ):
        rows = {row: curves[int(facts.curve_id[row])] for row in (own, partner)}
        quality = worst(curve.record.quality for curve in rows.values()) or "user"
        efficiency: list[Quality | None] = [quality if quality == "estimated" else None]
        for row, curve in rows.items():
            if bank.efficiency.counts[row] or bank.power.counts[row]:
                efficiency.append(curve.record.efficiency_quality or curve.record.quality)
            elif np.isfinite(facts.assumed_efficiency[row]):
                efficiency.append("estimated")
        bep = "estimated" if any(facts.best_flow_estimated[row] for row in rows) else quality
        named.append(Named(rows[own], trim, speed, quality, worst(efficiency), bep))
    return named


def running_points(
    pumps: Pumps,
    named: Sequence[Named],
    flows: Floats | float,
    drawn: Floats | float,
    demand: Demand,
    rules: Rules,
    boost: Floats | float = 0.0,
) -> list[RunningPoint]:
    """Each pump at its own flow, while the suction line carries `drawn`.

    `boost` is the head of the pumps ahead of it in its string.
    """
    at = pumps.at(flows)
    hydraulic = pumps.liquid.density_kg_m3 * GRAVITY * at.flow * at.head
    zero = np.zeros(at.head.shape) + boost
    available, most = demand.npsha_at(drawn) + zero, demand.most_npsha_at(drawn) + zero
    least = np.fmax(at.npshr, pumps.least_npshr(at.flow))
    bounds = (least, most, pumps.least_power(at), pumps.least_flow, at.flow / pumps.least_best_flow)
    limits = map(Limits._make, np.transpose(bounds).tolist())
    columns = (*at, hydraulic, available)
    return [
        RunningPoint(
            flow_m3_s=flow,
            head_m=known(head),
            efficiency=known(efficiency),
            shaft_power_w=known(shaft),
            npshr_m=known(npshr),
            hydraulic_power_w=known(useful),
            efficiency_quality=None
            if known(efficiency) is known(shaft) is None
            else pump.efficiency_quality,
            bep_ratio=known(bep_ratio),
            bep_quality=None if known(bep_ratio) is None else pump.bep_quality,
            npsha_m=known(offered),
            npsh_check=_npsh_check(limit, math.isfinite(npshr + offered), rules),
            limits=limit,
        )
        for pump, limit, flow, head, efficiency, shaft, npshr, bep_ratio, useful, offered in zip(
            named, limits, *(column.tolist() for column in columns), strict=True
        )
    ]


def _npsh_check(limits: Limits, both_known: bool, rules: Rules) -> NpshCheck:
    if rules.npsh_needed(limits.least_npshr) > limits.most_npsha + 1e-9:
        return "short"
    return "ok" if both_known else "not checked"


def boosted(point: RunningPoint, pumps_before: int, rules: Rules) -> RunningPoint:
    """The point of a pump that has this many equal ones ahead of it in its string."""
    boost = pumps_before * (point.head_m or 0.0)
    npsha = None if point.npsha_m is None else point.npsha_m + boost
    limits = point.limits._replace(most_npsha=point.limits.most_npsha + boost)
    check = _npsh_check(limits, None not in (npsha, point.npshr_m), rules)
    return replace(point, npsha_m=npsha, npsh_check=check, limits=limits)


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
    head = point.head_m and point.head_m * series
    return whole_set([point] * (parallel * series), point.flow_m3_s * parallel, head, parallel)


def traces(pumps: Pumps, named: Sequence[Named]) -> list[Trace]:
    """Each pump's whole curve."""
    at = pumps.in_column().at(np.linspace(*pumps.flow_range, _TRACE_POINTS, axis=1))
    return [
        Trace(
            label=pump.record.model,
            quality=pump.quality,
            efficiency_quality=pump.efficiency_quality,
            bep_quality=pump.bep_quality,
            performance=Performance(*(column[row] for column in at)),
        )
        for row, pump in enumerate(named)
    ]


def duty_of(demand: Demand) -> Duty:
    system, flow = demand.system, demand.flow
    return Duty(
        name=system.name if system.pipes else None,
        flow_m3_s=flow,
        head_m=None if flow is None else float(demand.head_at(flow)),
        static_head_m=system.static_head_m,
        lowest_static_head_m=system.lowest_static_head_m,
        npsha_m=None if flow is None else known(demand.npsha_at(flow)),
        liquid=system.liquid,
    )

"""Lists pumps, shows one in full, and outlines the duties that a range of them covers."""

from collections.abc import Iterator, Sequence
from itertools import compress, groupby
from typing import Any

import numpy as np

from dutypoint.catalogue.pump_rows import StoredCurve, bank_of
from dutypoint.physics.liquids import Liquid
from dutypoint.physics.pipeline import System
from dutypoint.physics.pumps.performance import Pumps
from dutypoint.records import FLOW, HEAD, TEST_DENSITY, Floats
from dutypoint.results import Notice, known
from dutypoint.selection.pumps import checks
from dutypoint.selection.pumps.cases import held
from dutypoint.selection.pumps.choice import Choice, set_up
from dutypoint.selection.pumps.demand import PREFERRED_REGION, Demand, Duties, Rules
from dutypoint.selection.pumps.describing import points_of
from dutypoint.selection.pumps.points import Named, name_each
from dutypoint.selection.pumps.power import Electricity
from dutypoint.selection.pumps.results import (
    Corner,
    CoveringPump,
    ListedPump,
    PumpCoverage,
    PumpDetails,
    PumpList,
    StoredPoint,
    StoredPumpCurve,
)
from dutypoint.selection.pumps.traces import traces
from dutypoint.units import Display, Kind, Typed

TEST_WATER = Liquid("test water", TEST_DENSITY, 1e-6, None, None, None)
"""What a catalogue's own figures refer to."""

_TEST_BED = Duties.of([Demand(system=System(liquid=TEST_WATER, static_head_m=0.0))])
_EDGE_POINTS = 15
_LEAST_DRAWN_FLOW = 0.3
"""Of a curve's last flow, where its preferred region is unknown: log axes have no zero."""


def list_pumps(curves: Sequence[StoredCurve], total: int, offset: int, others: int) -> PumpList:
    return PumpList(
        total=total,
        offset=offset,
        at_other_frequencies=others,
        pumps=[ListedPump(**_summary(pump)) for pump in _by_pump(curves)],
    )


def show_pump(
    curves: Sequence[StoredCurve], impeller: float | None, flows: Sequence[float], typed: Typed
) -> PumpDetails:
    display = Display.following(typed)
    by_id = {curve.curve_id: curve for curve in curves}
    chosen = set_up([Choice(curves, impeller_m=impeller)], TEST_WATER, display)
    (named,) = name_each(chosen, by_id)
    repeated = chosen.take(np.zeros(len(flows), dtype=np.int64))
    running = held("", repeated, np.array(flows), _TEST_BED, Rules()).running
    drawn, always = running.input_power, np.ones(len(flows), bool)
    at = points_of(running, [named] * len(flows), Electricity(drawn, always, ~always))
    low, high = (display.text(float(end[0]), Kind.FLOW) for end in chosen.flow_range)
    outside = [
        Notice(
            "flow-outside-curve",
            f"{display.text(point.flow_m3_s, Kind.FLOW)} is outside the curve, which runs from "
            f"{low} to {high}.",
        )
        for point in at
        if point.head_m is None
    ]
    facts = chosen.bank.facts
    return PumpDetails(
        **named.item(),
        typed=typed,
        stages=named.record.stages,
        min_impeller_m=known(np.fmin.reduce(facts.impeller_m * facts.least_trim)),
        curves=list(_stored_curves(Pumps(chosen.bank, np.arange(len(curves)), TEST_WATER), by_id)),
        at=at,
        warnings=[*checks.data_warnings(chosen, 0, named), *outside],
        trimmed_trace=traces(chosen, [named])[0] if named.trim < 1 else None,
    )


def coverage(curves: Sequence[StoredCurve], duty: Corner | None, typed: Typed) -> PumpCoverage:
    # A forced import may hold a curve without heads.
    drawable = list(compress(curves, bank_of(curves).head.counts))
    return PumpCoverage(
        typed=typed, duty=duty, pumps=[_covering(pump, duty) for pump in _by_pump(drawable)]
    )


def _by_pump(curves: Sequence[StoredCurve]) -> list[list[StoredCurve]]:
    return [list(group) for _, group in groupby(curves, lambda curve: curve.pump_id)]


def _summary(curves: Sequence[StoredCurve]) -> dict[str, Any]:
    largest = curves[0]
    points = largest.record.points[~np.isnan(largest.record.points[:, HEAD])]
    low, high = (
        reduce(points, axis=0, initial=np.nan) for reduce in (np.fmin.reduce, np.fmax.reduce)
    )
    return {
        **Named(largest, largest.record.quality, None, None).item(),
        "impellers_m": [curve.record.impeller_m for curve in curves if curve.record.impeller_m],
        "min_flow_m3_s": known(low[FLOW]),
        "max_flow_m3_s": known(high[FLOW]),
        "min_head_m": known(low[HEAD]),
        "max_head_m": known(high[HEAD]),
    }


def _stored_curves(pumps: Pumps, by_id: dict[int, StoredCurve]) -> Iterator[StoredPumpCurve]:
    named = name_each(pumps, by_id)
    best = pumps.at(pumps.best_flow)
    for row, (pump, trace) in enumerate(zip(named, traces(pumps, named), strict=True)):
        record, best_flow = pump.record, known(best.flow[row])
        yield StoredPumpCurve(
            impeller_m=record.impeller_m,
            speed_rpm=record.speed_rpm,
            data_quality=record.quality,
            efficiency_quality=pump.efficiency_quality,
            source=record.source,
            given_units=record.given_units,
            rated_power_w=record.rated_power_w,
            best_flow_m3_s=best_flow,
            best_flow_quality=None if best_flow is None else pump.bep_quality,
            best_efficiency=known(best.efficiency[row]),
            least_flow_m3_s=record.min_flow_m3_s,
            points=[
                StoredPoint(
                    flow_m3_s=flow,
                    head_m=known(head),
                    efficiency=known(efficiency),
                    shaft_power_w=known(power),
                    npshr_m=known(npshr),
                    electrical_power_w=known(drawn),
                )
                for flow, head, efficiency, power, npshr, drawn in record.points.tolist()
            ],
            trace=trace,
        )


def _covering(curves: Sequence[StoredCurve], duty: Corner | None) -> CoveringPump:
    bank = bank_of(curves)
    ends = np.array([0, bank.size - 1])
    limits = Pumps(bank, ends, TEST_WATER, trim=[1.0, bank.facts.least_trim[-1]])
    low, high = limits.flow_range
    preferred = bool(np.isfinite(limits.best_flow).all())
    start, stop = (
        np.outer(PREFERRED_REGION, limits.best_flow)
        if preferred
        else (_LEAST_DRAWN_FLOW * high, high)
    )
    flows = np.linspace(np.clip(start, low, high), np.clip(stop, low, high), _EDGE_POINTS, axis=1)
    edges = np.stack([flows, limits.in_column().head(flows)], axis=-1)
    outline = np.concatenate([edges[0], edges[1, ::-1]])
    outline = outline[(outline > 0).all(axis=1)]
    return CoveringPump(
        **_summary(curves),
        region=[Corner(flow, head) for flow, head in outline.tolist()],
        preferred_region_known=preferred,
        covers_duty=None if duty is None else _inside(outline, duty),
    )


def _inside(outline: Floats, duty: Corner) -> bool:
    """Whether a line up from the duty crosses the outline an odd number of times."""
    start, end = outline, np.roll(outline, -1, axis=0)
    spans = (start[:, 0] > duty.flow_m3_s) != (end[:, 0] > duty.flow_m3_s)
    start, end = start[spans], end[spans]
    share = (duty.flow_m3_s - start[:, 0]) / (end[:, 0] - start[:, 0])
    return bool(np.count_nonzero(start[:, 1] + share * (end[:, 1] - start[:, 1]) > duty.head_m) % 2)

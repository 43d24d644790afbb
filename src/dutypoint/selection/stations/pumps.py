"""A station's pump, and where each number of them runs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from dutypoint.results import Notice
from dutypoint.selection.pumps.demand import Rules
from dutypoint.selection.pumps.results import Candidate, PumpOperation, RunningPoint
from dutypoint.selection.stations.results import StationPoint


@dataclass(frozen=True)
class Pumps:
    """`runs` are of one pump, of two, and so on up to all the duty pumps, with no valve."""

    chosen: Candidate | None
    runs: Sequence[PumpOperation]
    candidates: list[Candidate]
    warnings: list[Notice]
    rules: Rules

    @property
    def points(self) -> list[StationPoint]:
        return [
            point
            for run in self.runs
            for point in (
                *_at(run.operating_point, run.in_parallel, run.duty.static_head_m),
                *_at(run.lowest_static_point, run.in_parallel, run.duty.lowest_static_head_m),
            )
        ]


def as_candidate(run: PumpOperation) -> Candidate | None:
    """A pinned pump, whether or not a selection would pass it. None if it has no point at all."""
    pump, point, control = run.items[0], run.at_duty or run.operating_point, run.rules.control
    if point is None:
        return None
    excess = (point.head_m or 0.0) - (run.duty.head_m or 0.0) if run.at_duty else 0.0
    return Candidate(
        **_fields(pump),
        control="throttle" if control == "auto" else control,
        count=run.in_parallel,
        at_duty=point,
        throttled_head_m=round(max(excess, 0.0), 6),
        operating_point=run.operating_point,
        lowest_static_point=run.lowest_static_point,
        one_pump_point=next(iter(run.one_pump_points), None),
        energy=run.energy,
        warnings=run.warnings,
    )


def shut_off_head(pump: Candidate) -> float:
    """The highest head that it can give. A drive can be turned up to full speed."""
    full = min(pump.speed_ratio, 1.0) ** -2 if pump.control == "speed" else 1.0
    return float(np.nanmax(pump.trace.performance.head)) * full


def picks(pump: Candidate) -> dict[str, str]:
    """A drive's speed is not pinned, so that it follows the line."""
    keys = {"pump": pump.id, "control": "throttle" if pump.control == "trim" else pump.control}
    return keys | ({"impeller": f"{pump.impeller_m * 1e3:.9g} mm"} if pump.impeller_m else {})


def _fields(record: Any) -> dict[str, Any]:
    return {item.name: getattr(record, item.name) for item in fields(record)}


def _at(point: RunningPoint | None, count: int, static: float | None) -> Iterator[StationPoint]:
    if point is not None and static is not None and point.flow_m3_s > 0:
        power = point.electrical_power_w
        specific = power and power / point.flow_m3_s / 3.6e6
        yield StationPoint(
            **_fields(point), running=count, static_head_m=static, kwh_per_m3=specific
        )

"""A pump's motor, the electricity that it draws, and what a year and a life of that cost."""

import math
from collections.abc import Sequence
from dataclasses import replace

from dutypoint.physics.pumps import motors
from dutypoint.results import Quality
from dutypoint.selection.pumps.cases import Case, Loads
from dutypoint.selection.pumps.demand import Rules
from dutypoint.selection.pumps.points import Named, total, worst
from dutypoint.selection.pumps.results import Energy, EnergyLoad, EnergyUse, Motor, RunningPoint


def rating_needed(case: Case) -> float | None:
    """Slowed by a drive, a motor keeps its torque, not its power."""
    return case.least_power_w and case.least_power_w / min(case.speed, 1.0)


def motor_for(pump: Named, cases: Sequence[Case], rules: Rules) -> Motor:
    """The pump's own motor, or the size for the most demanding of these cases."""
    record = pump.record
    needed = max(filter(None, map(rating_needed, cases)), default=None)
    overloaded = (needed or 0) > (record.rated_power_w or math.inf)
    if not (overloaded or any(case.shaft_power_w for case in cases)):
        # Bounds alone can show that a motor is too small, but not that one is large enough.
        cases, needed = [], None
    size, nema_size = record.rated_power_w, None
    if size is None and needed is not None:
        size = motors.next_size(needed * motors.margin(needed), motors.IEC_SIZES_W)
        nema_size = motors.next_size(needed * motors.margin(needed), motors.NEMA_SIZES_W)
    efficiency, quality = _motor_efficiency(pump, size, rules)
    return Motor(
        own=record.rated_power_w is not None,
        size_w=size,
        nema_size_w=nema_size,
        greatest_shaft_power_w=max(
            filter(None, (case.least_power_w for case in cases)), default=None
        ),
        load=needed / size if needed and size else None,
        data_quality=pump.efficiency_quality if needed else None,
        efficiency=efficiency,
        efficiency_quality=quality,
    )


def _motor_efficiency(
    pump: Named, size: float | None, rules: Rules
) -> tuple[float | None, Quality | None]:
    if rules.costs.motor_efficiency is not None:
        return rules.costs.motor_efficiency, "user"
    rpm, hertz = pump.record.speed_rpm, pump.record.frequency_hz
    typical = motors.ie3_efficiency(size, motors.poles(rpm, hertz)) if size and rpm else None
    return typical, "estimated" if typical else None


def with_electricity(
    point: RunningPoint, motor: Motor, rules: Rules, *, driven: bool
) -> RunningPoint:
    """The point with its electrical power; `driven` adds a frequency converter's loss."""
    shaft, drive = point.shaft_power_w, rules.costs.drive_efficiency if driven else 1.0
    qualities = [point.efficiency_quality, motor.efficiency_quality]
    if drive is None and shaft and motor.size_w:
        drive = motors.drive_efficiency(motor.size_w, shaft)
        qualities.append("estimated")
    if not (shaft and drive and motor.efficiency):
        return point
    return replace(
        point,
        electrical_power_w=shaft / motor.efficiency / drive,
        electrical_quality=worst(qualities),
    )


def energy_of(loads: Loads, motor: Motor, rules: Rules, count: int) -> Energy | None:
    """A year of `count` such pumps, throttled against variable speed; None without loads."""
    if not loads.flows:
        return None
    return Energy(
        throttled=_year(loads.flows, loads.throttled, motor, rules, count, driven=False),
        variable_speed=_year(loads.flows, loads.slowed, motor, rules, count, driven=True),
    )


def _year(
    flows: list[float], cases: list[Case], motor: Motor, rules: Rules, count: int, *, driven: bool
) -> EnergyUse:
    points = [
        case.point and with_electricity(case.point, motor, rules, driven=driven) for case in cases
    ]
    loads = [
        EnergyLoad(
            flow_m3_s=flow,
            hours=load.seconds / 3600,
            speed_ratio=case.speed,
            shaft_power_w=total([case.shaft_power_w] * count),
            electrical_power_w=total([point.electrical_power_w] * count) if point else None,
        )
        for flow, load, case, point in zip(flows, rules.loads, cases, points, strict=True)
    ]
    kwh = total(
        load.electrical_power_w and load.electrical_power_w * load.hours / 1e3 for load in loads
    )
    costs, cost, life = rules.costs, None, None
    if kwh is not None and costs.price is not None:
        cost = kwh * costs.price
        annuity = sum((1 + costs.discount_rate) ** -year for year in range(1, costs.years + 1))
        life = (
            count * (costs.purchase_cost + driven * costs.drive_cost)
            + (cost + costs.maintenance_cost) * annuity
        )
    return EnergyUse(
        kwh_per_year=kwh,
        kwh_per_m3=kwh and kwh / sum(load.flow_m3_s * load.hours * 3600 for load in loads),
        cost_per_year=cost,
        life_cycle_cost=life,
        data_quality=worst(point.electrical_quality for point in points if point) if kwh else None,
        loads=loads,
    )

"""Plausibility of pump curves: the impossible stops an import, and the odd is a warning."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from dutypoint.catalogue.identity import PumpKey, pump_key
from dutypoint.catalogue.pump_audit import Audit, Explain
from dutypoint.messages import Input, Message
from dutypoint.physics.curves import pick
from dutypoint.physics.pumps.bank import (
    column_of,
    implied_efficiency,
    lone_points,
)
from dutypoint.physics.pumps.estimates import MOST_USUAL_EFFICIENCY
from dutypoint.records import (
    EFFICIENCY,
    FLOW,
    HEAD,
    INPUT_POWER,
    NPSHR,
    POWER,
    TEST_DENSITY,
    Finding,
    PumpCurveRecord,
)
from dutypoint.results import Notice
from dutypoint.units import GRAVITY, significant

USUAL_HEAD_COEFFICIENT = (0.7, 1.6)
USUAL_SPEEDS_RPM = (150, 25_000)
MOST_HEAD_COEFFICIENT = 3.0
POWER_TOLERANCE = 0.10

_HAIR = 0.02
"""Of a curve's greatest value: how far a digitiser's reading may stray."""
_CONFLICT = 0.05
_NEAR_SHUT_OFF = 0.3
_LEAST_TELLING_EFFICIENCY = 0.2


def check_pumps(records: Sequence[PumpCurveRecord]) -> list[Finding]:
    """Each finding names the file, the line, the curve and the figures."""
    if not records:
        return []
    audit = Audit(records)
    checks = (
        _shape,
        _signs,
        _speed,
        _tip_speed,
        _efficiency,
        _power,
        _repeats,
        _lone,
        _ratings,
        _families,
        _input_power,
        _limits,
    )
    return [finding for check in checks for finding in check(audit)]


def _shape(audit: Audit) -> Iterator[Finding]:
    yield from audit.curves(
        audit.head.counts == 0,
        lambda _: Notice(
            "too-few-points", "a pump curve needs heads at two flows or more. Add the head curve."
        ),
        impossible=True,
    )
    last_head = audit.head.at(audit.rows, audit.head.last_x)
    yield from audit.curves(
        last_head > audit.first_head * (1 + _CONFLICT),
        lambda row: Notice(
            "head-rises",
            f"the head rises from {significant(audit.first_head[row])} m to "
            f"{significant(last_head[row])} m. Check that this column is the pump's head.",
        ),
    )


def _signs(audit: Audit) -> Iterator[Finding]:
    floors = (
        (FLOW, "flow", "m³/h", 3600, -_HAIR * np.abs(audit.head.last_x)[audit.owner]),
        (HEAD, "head", "m", 1, -_HAIR * np.abs(audit.top_head)[audit.owner]),
        (POWER, "shaft power", "kW", 1e-3, 0.0),
        (NPSHR, "NPSHr", "m", 1, 0.0),
        (INPUT_POWER, "electrical input", "kW", 1e-3, 0.0),
    )
    for column, name, unit, scale, floor in floors:
        values = audit.points[:, column]

        def explain(
            point: int,
            values: np.ndarray = values * scale,
            text: str = f"the {name} is {{}} {unit}",
        ) -> Notice:
            figure = text.format(significant(values[point]))
            return Notice("negative-value", f"{figure}, below zero. Correct it or leave it out.")

        yield from audit.first_points(values < floor, explain, impossible=True)


def _speed(audit: Audit) -> Iterator[Finding]:
    rpm, (low, high) = column_of(audit.records, "speed_rpm"), USUAL_SPEEDS_RPM
    yield from audit.curves(
        (rpm < low) | (rpm > high),
        lambda _: Notice(
            "implausible-speed",
            f"pumps turn at {low} to {high:,} rpm. Check that this is the speed, and not the "
            "frequency or a share.",
        ),
    )


def _tip_speed(audit: Audit) -> Iterator[Finding]:
    impeller, rpm, stages = (
        column_of(audit.records, name) for name in ("impeller_m", "speed_rpm", "stages")
    )
    tip_speed = math.pi * impeller * rpm / 60
    coefficient = 2 * GRAVITY * audit.first_head / stages / tip_speed**2
    low, high = USUAL_HEAD_COEFFICIENT
    from_shut_off = audit.head.first_x <= _NEAR_SHUT_OFF * audit.head.last_x

    def explain(row: int) -> Notice:
        usual = tip_speed[row] ** 2 / (2 * GRAVITY) * stages[row]
        hint = Message(" For a multistage pump give ", Input("stages"), ".")
        return Notice(
            "tip-speed",
            f"a shut-off head of {significant(audit.first_head[row])} m makes 2gH/u² "
            f"{significant(coefficient[row])}; pumps give {low} to {high}, here "
            f"{significant(low * usual)} to {significant(high * usual)} m. Check the head axis "
            f"and its unit, the impeller and the speed."
            + (hint if coefficient[row] > high else ""),
        )

    refused = coefficient > MOST_HEAD_COEFFICIENT
    yield from audit.curves(refused, explain, impossible=True)
    yield from audit.curves(
        ~refused & ((coefficient > high) | ((coefficient < low) & from_shut_off)), explain
    )


def _efficiency(audit: Audit) -> Iterator[Finding]:
    given = audit.points[:, EFFICIENCY]
    yield from audit.first_points(
        (given > 1) | (given < -_HAIR),
        lambda point: Notice(
            "efficiency-range",
            f"the efficiency {audit.at(point)} is {significant(given[point] * 100)} %, outside 0 "
            "to 100 %. Check the value and its unit.",
        ),
        impossible=True,
    )
    best = pick(audit.efficiency.knots[1], audit.efficiency.greatest(audit.efficiency.knots[1]))
    yield from audit.curves(
        (best <= 1) & ((best > MOST_USUAL_EFFICIENCY) | (best < _CONFLICT)),
        lambda row: Notice(
            "efficiency-range",
            f"a best efficiency of {significant(best[row] * 100)} % is unusual for a pump. Check "
            "the value and its unit.",
        ),
    )


def _power(audit: Audit) -> Iterator[Finding]:
    power = audit.points[:, POWER]
    if np.isnan(power).all():
        return
    head = audit.head.at(audit.owner, audit.flow)
    implied = implied_efficiency(audit.flow, head, power)
    stated = audit.efficiency.at(audit.owner, audit.flow)

    def duty(point: int) -> str:
        return (
            f"{significant(power[point] / 1e3)} kW {audit.at(point)} and {significant(head[point])}"
            f" m implies an efficiency of {significant(implied[point] * 100)} %"
        )

    yield from audit.first_points(
        implied > 1,
        lambda point: Notice("implied-efficiency", f"{duty(point)}. Check the power and its unit."),
        impossible=True,
    )
    yield from audit.first_points(
        (power == 0) & (audit.flow * head > 0),
        lambda point: Notice(
            "implied-efficiency",
            f"the power {audit.at(point)} is 0. Leave the cell empty if it is unknown.",
        ),
        impossible=True,
    )
    telling = (stated >= _LEAST_TELLING_EFFICIENCY) & (implied <= 1)
    yield from audit.first_points(
        telling & (np.abs(stated - implied) > POWER_TOLERANCE * implied),
        lambda point: Notice(
            "power-mismatch",
            f"{duty(point)}, but {significant(stated[point] * 100)} % is given. Check that this "
            "is shaft power; selections use the one with more points.",
        ),
    )


def _repeats(audit: Audit) -> Iterator[Finding]:
    repeated, conflicting = np.zeros((2, len(audit.flow)), dtype=bool)
    for column in (HEAD, EFFICIENCY, POWER, NPSHR, INPUT_POWER):
        given = np.flatnonzero(~np.isnan(audit.points[:, column]))
        same = (np.diff(audit.flow[given]) == 0) & (np.diff(audit.owner[given]) == 0)
        before, again = given[:-1][same], given[1:][same]
        repeated[again] = True
        if column == HEAD:
            gap = np.abs(audit.points[again, HEAD] - audit.points[before, HEAD])
            conflicting[again] = gap > _CONFLICT * np.abs(audit.top_head[audit.owner[again]])
    yield from audit.first_points(
        conflicting,
        lambda point: Notice(
            "repeated-flow",
            f"there are heads of {significant(audit.points[point, HEAD])} m and of quite another "
            f"value {audit.at(point)}. If these are several curves, give each its own model, "
            "impeller or speed.",
        ),
        impossible=True,
    )
    yield from audit.first_points(
        repeated & ~np.isin(audit.owner, audit.owner[conflicting]),
        lambda point: Notice(
            "repeated-flow",
            f"there are two points {audit.at(point)}. Both are kept, and their mean is used.",
        ),
    )


def _lone(audit: Audit) -> Iterator[Finding]:
    lone = np.zeros(len(audit.flow), dtype=bool)
    for column in (EFFICIENCY, POWER, NPSHR):
        lone[lone_points(audit.points[:, column], audit.owner, len(audit.records))] = True
    yield from audit.first_points(
        lone,
        lambda point: Notice(
            "single-point",
            f"the figure {audit.at(point)} is no curve. A single efficiency or power only anchors "
            "an estimate, and a single NPSHr holds at that flow alone. Add more points if you can.",
        ),
    )


def _ratings(audit: Audit) -> Iterator[Finding]:
    best = column_of(audit.records, "best_efficiency")
    yield from audit.curves(
        (best <= 0) | (best > 1),
        lambda row: Notice(
            "efficiency-range",
            f"the best efficiency is {significant(best[row] * 100)} %, outside 0 to 100 %.",
        ),
        impossible=True,
    )
    flow = column_of(audit.records, "best_flow_m3_s")
    yield from audit.curves(
        (flow < audit.head.first_x) | (flow > audit.head.last_x),
        lambda row: Notice(
            "best-flow-outside",
            f"the best flow, {significant(flow[row] * 3600)} m³/h, is outside the head curve. "
            "Check the value and its unit.",
        ),
    )


def _input_power(audit: Audit) -> Iterator[Finding]:
    drawn = audit.points[:, INPUT_POWER]
    if np.isnan(drawn).all():
        return
    head, efficiency = (c.at(audit.owner, audit.flow) for c in (audit.head, audit.efficiency))
    hydraulic = TEST_DENSITY * GRAVITY * audit.flow * head
    by_efficiency = hydraulic / np.where(
        efficiency >= _LEAST_TELLING_EFFICIENCY, efficiency, np.nan
    )
    shaft = audit.power.at(audit.owner, audit.flow)
    shaft = np.where(np.isnan(shaft), by_efficiency, shaft)

    def below(least: np.ndarray, name: str) -> Explain:
        return lambda point: Notice(
            "input-power-low",
            f"the electrical input {audit.at(point)} is {significant(drawn[point] / 1e3)} kW, "
            f"under the {significant(least[point] / 1e3)} kW {name}. Check it and its unit.",
        )

    refused = drawn < hydraulic
    yield from audit.first_points(refused, below(hydraulic, "of the flow"), impossible=True)
    yield from audit.first_points(~refused & (drawn < shaft), below(shaft, "at the shaft"))


def _limits(audit: Audit) -> Iterator[Finding]:
    flow, pressure, passage, impeller = (
        column_of(audit.records, name)
        for name in ("min_flow_m3_s", "max_pressure_pa", "free_passage_m", "impeller_m")
    )

    def saying(fault: str) -> Explain:
        return lambda _: Notice("odd-limit", f"{fault}. Check the value and its unit.")

    odd = (
        (flow >= audit.head.last_x, "the least flow is past the end of the curve"),
        (
            pressure < TEST_DENSITY * GRAVITY * audit.top_head,
            "the greatest pressure is under the pump's own highest head",
        ),
        (passage >= impeller, "the free passage is as wide as the impeller"),
    )
    for faulty, fault in odd:
        yield from audit.curves(faulty, saying(fault))


def _families(audit: Audit) -> Iterator[Finding]:
    pumps: dict[PumpKey, list[int]] = {}
    for row, record in enumerate(audit.records):
        pumps.setdefault(pump_key(record), []).append(row)
    impeller = np.nan_to_num(column_of(audit.records, "impeller_m"))
    larger = audit.rows.copy()
    for rows in pumps.values():
        for small, large in pairwise(sorted(rows, key=impeller.__getitem__)):
            larger[small] = large
    yield from audit.curves(
        (larger != audit.rows) & (impeller[larger] == impeller),
        lambda row: Notice(
            "repeated-curve",
            f"the same pump and impeller stand again at {audit.place(int(larger[row]))}. Keep one, "
            "or give each its own model, impeller or speed.",
        ),
        impossible=True,
    )
    has_larger = ((impeller[larger] > impeller) & (impeller > 0))[audit.owner]
    above = np.full(len(audit.flow), np.nan)
    above[has_larger] = audit.head.at(larger[audit.owner[has_larger]], audit.flow[has_larger])
    yield from audit.first_points(
        audit.points[:, HEAD] > above + _HAIR / 2 * audit.top_head[audit.owner],
        lambda point: Notice(
            "trims-cross",
            f"{audit.at(point)} it gives {significant(audit.points[point, HEAD])} m, more than the "
            f"{significant(above[point])} m of the larger "
            f"{impeller[larger[audit.owner[point]]] * 1e3:g} mm impeller. "
            "Check which curve is which.",
        ),
    )

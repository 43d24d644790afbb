"""Plausibility of pump curves: the impossible stops an import, and the odd is a warning."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from dutypoint.catalogue.identity import PumpKey, pump_key
from dutypoint.errors import quoted
from dutypoint.messages import Input, Message
from dutypoint.physics.curves import pick
from dutypoint.physics.pumps.bank import (
    column_of,
    curves_of,
    implied_efficiency,
    lone_points,
    stacked_points,
)
from dutypoint.physics.pumps.estimates import MOST_USUAL_EFFICIENCY
from dutypoint.records import (
    EFFICIENCY,
    FLOW,
    HEAD,
    NPSHR,
    POWER,
    Finding,
    Mask,
    PumpCurveRecord,
)
from dutypoint.results import Notice
from dutypoint.units import GRAVITY, significant

USUAL_HEAD_COEFFICIENT = (0.7, 1.6)
MOST_HEAD_COEFFICIENT = 3.0
POWER_TOLERANCE = 0.10

_HAIR = 0.02
"""Of a curve's greatest value: how far a digitiser's reading may stray."""
_CONFLICT = 0.05
_NEAR_SHUT_OFF = 0.3
_LEAST_TELLING_EFFICIENCY = 0.2
_MOST_FINDINGS = 25
"""Of one kind; the rest are counted."""

Explain = Callable[[int], Notice]


def check_pumps(records: Sequence[PumpCurveRecord]) -> list[Finding]:
    """Each finding names the file, the line, the curve and the figures."""
    if not records:
        return []
    audit = _Audit(records)
    checks = (_shape, _signs, _tip_speed, _efficiency, _power, _repeats, _lone, _ratings, _families)
    return [finding for check in checks for finding in check(audit)]


class _Audit:
    """All the curves as arrays, and the wording of where a fault lies."""

    def __init__(self, records: Sequence[PumpCurveRecord]) -> None:
        self.records = records
        self.points, self.owner = stacked_points(records)
        self.flow = self.points[:, FLOW]
        self.head, self.efficiency, *_ = curves_of(records)
        self.rows = np.arange(len(records))
        self.top_head = pick(self.head.knots[1], self.head.greatest(self.head.knots[1]))
        self.first_head = self.head.at(self.rows, self.head.first_x)

    def curves(
        self, faulty: Mask, explain: Explain, *, impossible: bool = False
    ) -> Iterator[Finding]:
        found = np.flatnonzero(faulty)
        return self._findings(found, lambda row: self.place(row), explain, impossible)

    def first_points(
        self, faulty: Mask, explain: Explain, *, impossible: bool = False
    ) -> Iterator[Finding]:
        """One finding a curve, at its first faulty point."""
        found = np.flatnonzero(faulty)
        found = found[np.unique(self.owner[found], return_index=True)[1]]
        return self._findings(found, self._point_place, explain, impossible)

    def place(self, row: int, position: int = 0) -> str:
        record = self.records[row]
        lines = () if record.lines is None else record.lines.tolist()
        line = f"line {lines[position]}" if position < len(lines) else None
        impeller = record.impeller_m and f"{record.impeller_m * 1e3:g} mm"
        speed = record.speed_rpm and f"{record.speed_rpm:g} rpm"
        return ", ".join(
            str(part)
            for part in (record.place, line, quoted(record.model), impeller, speed)
            if part
        )

    def at(self, point: int) -> str:
        return f"at {significant(self.flow[point] * 3600)} m³/h"

    def _point_place(self, point: int) -> str:
        row = int(self.owner[point])
        return self.place(row, point - int(np.searchsorted(self.owner, row)))

    @staticmethod
    def _findings(
        found: np.ndarray, place: Callable[[int], str], explain: Explain, impossible: bool
    ) -> Iterator[Finding]:
        shown = found[:_MOST_FINDINGS].tolist()
        for index in shown:
            notice = explain(index)
            last = index == shown[-1] and len(found) > len(shown)
            more = f" {len(found) - len(shown)} more curves have this fault." if last else ""
            yield Finding(
                Notice(notice.code, Message(place(index), ": ", notice.message, more)), impossible
            )


def _shape(audit: _Audit) -> Iterator[Finding]:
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


def _signs(audit: _Audit) -> Iterator[Finding]:
    floors = (
        (FLOW, "flow", "m³/h", 3600, -_HAIR * np.abs(audit.head.last_x)[audit.owner]),
        (HEAD, "head", "m", 1, -_HAIR * np.abs(audit.top_head)[audit.owner]),
        (POWER, "shaft power", "kW", 1e-3, 0.0),
        (NPSHR, "NPSHr", "m", 1, 0.0),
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


def _tip_speed(audit: _Audit) -> Iterator[Finding]:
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


def _efficiency(audit: _Audit) -> Iterator[Finding]:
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


def _power(audit: _Audit) -> Iterator[Finding]:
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


def _repeats(audit: _Audit) -> Iterator[Finding]:
    repeated, conflicting = np.zeros((2, len(audit.flow)), dtype=bool)
    for column in (HEAD, EFFICIENCY, POWER, NPSHR):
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


def _lone(audit: _Audit) -> Iterator[Finding]:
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


def _ratings(audit: _Audit) -> Iterator[Finding]:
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


def _families(audit: _Audit) -> Iterator[Finding]:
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

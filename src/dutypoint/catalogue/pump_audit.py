"""Pump curves laid out for checking, and the wording of where a fault lies."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from dutypoint.errors import quoted
from dutypoint.messages import Message
from dutypoint.physics.curves import pick
from dutypoint.physics.pumps.bank import (
    curves_of,
    stacked_points,
)
from dutypoint.records import (
    FLOW,
    Finding,
    Mask,
    PumpCurveRecord,
)
from dutypoint.results import Notice
from dutypoint.units import significant

_MOST_FINDINGS = 25
"""Of one kind; the rest are counted."""

Explain = Callable[[int], Notice]


class Audit:
    """All the curves as arrays."""

    def __init__(self, records: Sequence[PumpCurveRecord]) -> None:
        self.records = records
        self.points, self.owner = stacked_points(records)
        self.flow = self.points[:, FLOW]
        self.head, self.efficiency, self.power, *_ = curves_of(records)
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

"""Print which everyday duties a real bundled pump serves well.

Usage: python scripts/evidence/duty_grid.py

A duty counts when the selection offers a real pump that gives at most 25 % more head than is
needed, inside its preferred region.
"""

import tempfile
from pathlib import Path

import numpy as np

from dutypoint import Catalogue, open_catalogue

FLOWS_M3_H = np.geomspace(2, 1000, 12)
HEADS_M = np.geomspace(4, 150, 10)


def mark(db: Catalogue, flow: float, head: float, frequency: int) -> str:
    offered = db.select_pumps(flow=f"{flow} m3/h", head=f"{head} m", frequency=frequency).candidates
    suited = [
        pump
        for pump in offered
        if pump.at_duty.head_m <= 1.25 * head and 0.7 <= (pump.at_duty.bep_ratio or 0) <= 1.2
    ]
    if any(pump.data_quality != "estimated" for pump in suited):
        return "#"
    return "~" if suited else "-" if offered else "."


def marks(db: Catalogue, frequency: int) -> list[str]:
    """A row for each head, the highest first."""
    return [
        "".join(mark(db, flow, head, frequency) for flow in FLOWS_M3_H) for head in HEADS_M[::-1]
    ]


def main() -> None:
    print("# a real pump suits   ~ only an estimated one   - one fits poorly   . none fits")
    with tempfile.TemporaryDirectory() as folder, open_catalogue(Path(folder) / "new.db") as db:
        for frequency in (50, 60):
            rows = marks(db, frequency)
            print(f"\n{frequency} Hz: {''.join(rows).count('#')} of {len(''.join(rows))} duties")
            for head, row in zip(HEADS_M[::-1], rows, strict=True):
                print(f"{head:5.0f} m" + "".join(f"{cell:>5}" for cell in row))
            print("   m3/h" + "".join(f"{flow:5.0f}" for flow in FLOWS_M3_H))


if __name__ == "__main__":
    main()

"""Reads data sheets that are drawn from known curves, and counts what is right, wrong and unread.

Run it from the project's folder: python -m scripts.evidence.drawn_charts FIRST_SEED LAST_SEED
"""

import sys
from collections import Counter

from tests.digitise.drawn_sheets import error, plotted, sheet

WITHIN = 0.01


def main(first: int, last: int) -> None:
    counts: Counter[str] = Counter()
    for seed in range(first, last + 1):
        drawn = sheet(seed)
        found = plotted(drawn.file)
        own = Counter(drawn=len(drawn.truth) * (1 + len(drawn.style["panels"])))
        for pump in found.pumps:
            alone = next(iter(drawn.truth)) if len(drawn.truth) == 1 else ""
            truth = drawn.truth.get(pump.label or alone, {})
            for kind, curve in pump.curves.items():
                own[
                    "right" if kind in truth and error(curve, truth[kind]) < WITHIN else "wrong"
                ] += 1
        own["listed as unread" if found.unread else "missed"] = (
            own["drawn"] - own["right"] - own["wrong"]
        )
        if own["right"] < own["drawn"]:
            print(f"seed {seed}: {dict(+own)}")
        counts += own
    print(f"All curves: {dict(counts)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:3]))

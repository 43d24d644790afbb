"""Imports real files that engineers saved, and compares each with its right reading.

The files belong to others and are not in this repository. Give the folder that holds their
`curves`, `networks` and `faulty` folders; docs/evidence.md says where each is from:

    python scripts/evidence/samples.py SAMPLES
"""

import csv
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

import dutypoint

GPM, FOOT, CFS, HP = 3.785411784e-3 / 60, 0.3048, 0.3048**3, 745.69987
METRIC = {"flow_unit": "m3/h", "head_unit": "m"}

Comparison = tuple[str, Any, Any]
"""What is compared, what was read, and what is right."""
Reader = Callable[..., dict[str, Any]]


def heads(curve: dict[str, Any], flow: float = 1 / 3600, head: float = 1) -> list[list[float]]:
    """A curve's flows and heads, in units of `flow` m³/s and `head` m."""
    given = (point for point in curve["points"] if point["head_m"] is not None)
    return [[point["flow_m3_s"] / flow, point["head_m"] / head] for point in given]


def nearest(points: list[list[float]], flow: float) -> list[float]:
    return min(points, key=lambda point: abs(point[0] - flow))


def codes(result: dict[str, Any]) -> set[str]:
    return {warning["code"] for warning in result["warnings"]}


def makers_exports(read: Reader, _: Path) -> Iterator[Comparison]:
    result = read("curves/xylect-export.xls")
    (curve,) = result["curves"]
    yield "Xylect's title", (curve["model"], curve["impeller_m"]), ("N 3400", 0.54)
    yield "Xylect's points", len(curve["points"]), 26
    right = [0.31634, 10.503, 0.8196, 53.33 * HP, 2.054]
    yield "Xylect at 316 l/s", [*curve["points"][14].values()][:5], right
    yield "Xylect's last NPSHr", curve["points"][-1]["npshr_m"], None
    result = read("curves/grundfos-export.xlsx")
    shut_off = {curve["speed_rpm"]: heads(curve)[0][1] for curve in result["curves"]}
    yield "Grundfos's speeds", len(result["curves"]), 10
    yield "Grundfos's shut-off", [shut_off.get(4830), shut_off.get(1369)], [11.99, 0.964]
    powers = {point["shaft_power_w"] for curve in result["curves"] for point in curve["points"]}
    yield "Grundfos's P1", (powers, "electrical-power" in codes(result)), ({None}, True)


def digitisers(read: Reader, _: Path) -> Iterator[Comparison]:
    curves = read("curves/wpd-many-datasets.csv", power_unit="kW", **METRIC)["curves"]
    yield "20 data sets", [c["impeller_m"] for c in curves], [0.261, 0.249, 0.233, 0.215, 0.197]
    yield "261 mm, points", len(heads(curves[0])), 43
    yield "261 mm, a point", nearest(heads(curves[0]), 3.383), [3.383, 33.696]
    curves = read("curves/wpd-project.json", **METRIC)["curves"]
    yield "project, points", [len(curve["points"]) for curve in curves], [21, 19, 17, 15, 13]
    yield "project, first", heads(curves[0])[0], [0.0503, 55.952]
    yield "project, impellers", [curves[0]["impeller_m"], curves[-1]["impeller_m"]], [0.326, 0.26]
    refusal = read("curves/wpd-no-header.csv")["error"]
    yield "no header", all(word in refusal for word in ("columns", "flow_unit")), True
    named = read("curves/wpd-no-header.csv", columns="flow,efficiency", force=True, **METRIC)
    yield "no header, points", len(named["curves"][0]["points"]), 32
    curves = read("curves/engauge-decimal-commas.csv", **METRIC)["curves"]
    yield "Engauge", [len(curves), sum(len(curve["points"]) for curve in curves)], [5, 70]
    yield "Engauge, first", heads(curves[0])[0], [153.823, 165.362]


def tables(read: Reader, folder: Path) -> Iterator[Comparison]:
    (curve,) = read("curves/units-in-second-row.csv")["curves"]
    yield "second row", [len(curve["points"]), curve["speed_rpm"]], [8, 10_000]
    yield "second row, 500", [*heads(curve)[5], curve["points"][5]["efficiency"]], [500, 2100, 0.8]
    points = heads(read("curves/semicolons-bar.csv")["curves"][0], head=1e5 / 9806.65)
    yield "bar", [*points[0], *points[-1]], [0, 10, 90, 3]
    for family in sorted(folder.glob("curves/ksb-*")):
        files = sorted(family.glob("*.csv"))
        for how, options in (("headings", {}), ("--columns", {"columns": "flow,head", **METRIC})):
            curves = read(*files, speed=family.name.rpartition("-")[2], **options)["curves"]
            for file, curve in zip(files, curves, strict=True):
                rows = list(csv.reader(file.read_text(encoding="utf-8").splitlines()))[1:]
                right = sorted([float(row[0]), float(row[1])] for row in rows if row[0])
                label = f"{family.name}/{file.name} by {how}"
                yield f"{label}, impeller", curve["impeller_m"], int(file.stem) / 1e3
                yield label, np.ravel(sorted(heads(curve))).tolist(), np.ravel(right).tolist()
    refusal = read("faulty/wrong-head-axis-430mm-1750rpm.csv")["error"]
    yield "wrong head axis", all(word in refusal for word in ("853 m", "10.8")), True


def networks(read: Reader, _: Path) -> Iterator[Comparison]:
    points = heads(read("networks/Net1.inp")["curves"][0], GPM, FOOT)
    ends = [*points[0], *nearest(points, 750), *nearest(points, 1500), *points[-1]]
    yield "Net1", ends, [0, 333.33, 750, 312.5, 1500, 250, 3000, 0]
    lake, river = (heads(curve, GPM, FOOT) for curve in read("networks/Net3.inp")["curves"])
    # Halving the flow divides the drop from shut-off by 41/12 each time.
    yield "Net3, lake", nearest(lake, 1000), [1000, 104 - 12 * 12 / 41]
    yield "Net3, river", [*nearest(river, 8000), *river[-1]], [8000, 138, 14_000, 86]
    (curve,) = read("networks/Anytown.inp")["curves"]
    right = [4000, 270, 0.65]
    yield "Anytown", [*heads(curve, GPM, FOOT)[2], curve["points"][2]["efficiency"]], right
    (curve,) = read("networks/extran10.inp")["curves"]
    yield "SWMM", np.ravel(heads(curve, CFS, FOOT)).tolist(), [10, 70, 50, 60, 100, 50]


def agrees(found: Any, right: Any) -> bool:
    if isinstance(right, list):
        return len(found) == len(right) and np.allclose(found, right, rtol=5e-4, atol=1e-9)
    return bool(found == right)


def main(folder: Path) -> int:
    with (
        tempfile.TemporaryDirectory() as scratch,
        dutypoint.open_catalogue(Path(scratch) / "samples.db") as db,
    ):

        def read(*files: str | Path, **options: Any) -> dict[str, Any]:
            try:
                return db.import_catalogue([folder / file for file in files], **options).to_dict()
            except dutypoint.InputError as error:
                return {"error": str(error)}

        checks = (makers_exports, digitisers, tables, networks)
        compared = [comparison for check in checks for comparison in check(read, folder)]
    wrong = [item for item in compared if not agrees(*item[1:])]
    for what, found, right in wrong:
        print(f"{what}: read {found}, but {right} is right")
    print(f"{len(compared) - len(wrong)} of {len(compared)} readings are right.")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()) if len(sys.argv) == 2 else __doc__)

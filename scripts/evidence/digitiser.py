"""Measures the digitiser against independent readings of makers' charts.

    python scripts/evidence/digitiser.py SAMPLES

SAMPLES holds charts/ and curves/ with the public files that docs/evidence.md names.
Exits with 1 if a figure misses its target.
"""

import csv
import json
import sys
import tempfile
from pathlib import Path

import numpy as np
from python_calamine import CalamineWorkbook
from scipy.interpolate import PchipInterpolator

import dutypoint

CLICKS = {"one click": [0.4], "three clicks": [0.1, 0.5, 0.9]}
"""Where along each curve's flow range the clicks fall."""


def cpk(samples):
    """The marks, as (pixel, value), and each curve's independent reading in m³/h and m."""
    readings = []
    for path in sorted((samples / "curves/ksb-cpk-80-400-1750rpm").glob("*.csv")):
        rows = list(csv.reader(path.read_text(encoding="utf-8").splitlines()))[1:]
        readings.append(sorted((float(row[0]), float(row[1])) for row in rows if row[0]))
    return [(51.5, 0), (855.5, 140)], [(471.5, 25), (25.5, 90)], readings


def etabloc(samples):
    project = json.loads((samples / "curves/wpd-project.json").read_text(encoding="utf-8"))
    marks = project["axesColl"][0]["calibrationPoints"]
    readings = [sorted(row["value"] for row in item["data"]) for item in project["datasetColl"]]
    # WebPlotDigitizer counts from a pixel's corner, and dutypoint from its centre.
    return (
        [(mark["px"] - 0.5, float(mark["dx"])) for mark in marks[:2]],
        [(mark["py"] - 0.5, float(mark["dy"])) for mark in marks[2:]],
        readings,
    )


def pixel(marks, value):
    (first, low), (last, high) = marks
    return first + (value - low) * (last - first) / (high - low)


def compare(curve, reading):
    """Errors in per cent at the reading's flows, and the share of its range that is covered."""
    flows, heads = np.array([(point.flow_m3_s * 3600, point.head_m) for point in curve.points]).T
    ours = PchipInterpolator(flows, heads, extrapolate=False)(reading[:, 0])
    errors = np.abs(ours / reading[:, 1] - 1) * 100
    shared = min(flows[-1], reading[-1, 0]) - max(flows[0], reading[0, 0])
    return errors[~np.isnan(errors)], shared / np.ptp(reading[:, 0])


def measure_picture(db, path, x_marks, y_marks, readings):
    readings = [np.array(reading) for reading in readings]
    for name, shares in CLICKS.items():
        through = []
        for reading in readings:
            flows = reading[0, 0] + np.array(shares) * np.ptp(reading[:, 0])
            xs, ys = pixel(x_marks, flows), pixel(y_marks, np.interp(flows, *reading.T))
            through.append(":".join(f"{x:.0f},{y:.0f}" for x, y in zip(xs, ys, strict=True)))
        result = db.digitise(
            path,
            x_axis=[f"{at}={value}" for at, value in x_marks],
            y_axis=[f"{at}={value}" for at, value in y_marks],
            through=through,
            flow_unit="m3/h",
            head_unit="m",
        )
        errors, covered = zip(*map(compare, result.curves, readings), strict=True)
        median, high = np.percentile(np.concatenate(errors), [50, 95])
        worst = np.max([np.percentile(own, [50, 95]) for own in errors], axis=0)
        print(
            f"{path.name}, {name}: median {median:.2f} %, 95th percentile {high:.2f} % (worst "
            f"curve {worst[0]:.2f} and {worst[1]:.2f} %), least range {min(covered):.1%}, "
            f"{len(result.warnings)} warnings"
        )
        yield median <= 0.5 and high <= 1.5 and min(covered) >= 0.9


def measure_data_sheet(db, samples):
    book = CalamineWorkbook.from_path(str(samples / "curves/grundfos-export.xlsx"))
    rows = book.get_sheet_by_name("QH Curves").to_python()
    export = np.array([row[1:3] for row in rows if all(type(x) is float for x in row[1:3])])
    for page in (1, 2):
        top = db.digitise(samples / "charts/grundfos-data-sheet.pdf", page=page).curves[0]
        errors, covered = compare(top, export)
        print(
            f"grundfos-data-sheet.pdf, page {page}: worst {errors.max():.2f} % at {len(errors)} "
            f"of {len(export)} exported points, range {covered:.1%}"
        )
        yield errors.max() <= 2 and covered >= 0.9


def main(samples):
    with (
        tempfile.TemporaryDirectory() as folder,
        dutypoint.open_catalogue(Path(folder, "a.db")) as db,
    ):
        met = [
            *measure_picture(db, samples / "charts/ksb-cpk-80-400-1750rpm.png", *cpk(samples)),
            *measure_picture(db, samples / "charts/ksb-etabloc-1750rpm.png", *etabloc(samples)),
            *measure_data_sheet(db, samples),
        ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)

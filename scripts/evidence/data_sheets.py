"""Import makers' data sheets with no option but the file, and compare them with reference points.

Usage: python scripts/evidence/data_sheets.py FOLDER [NAME ...] [--verbose] [--booklet]

FOLDER holds the PDFs, which are not ours to publish, and readings.csv, with the columns file, page,
model, quantity, flow_m3_h and value. --booklet instead times the longest PDF without OCR.
"""

import argparse
import csv
import re
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium

import dutypoint
from dutypoint.digitise import ocr

TOLERANCE = 0.03
PUMPS_HELD = {
    "grundfos-cr.pdf": 276,
    "altamira-tx.pdf": 151,
    "altamira-t.pdf": 8,
    "ebara-2cdx.pdf": 11,
    "espa-acuaria.pdf": 9,
}
QUANTITIES = {
    "head": ("head_m", 1),
    "efficiency": ("efficiency", 100),
    "power": ("shaft_power_w", 1e-3),
    "npshr": ("npshr_m", 1),
}


def plain(name):
    return re.sub(r"[^a-z0-9]", "", name.lower().replace("°", "deg"))


def figures(curve, quantity):
    """Rows of m³/h and the quantity."""
    key, scale = QUANTITIES[quantity]
    rows = [(p.flow_m3_s * 3600, getattr(p, key)) for p in curve.points]
    return np.array([(flow, value * scale) for flow, value in rows if value is not None])


def error(curve, reference):
    """As a share of the curve's greatest value; None if it stores no such figure."""
    rows, flow = figures(curve, reference["quantity"]), float(reference["flow_m3_h"])
    if not len(rows) or not rows[0, 0] - 0.02 * rows[-1, 0] <= flow <= 1.02 * rows[-1, 0]:
        return None
    return abs(np.interp(flow, *rows.T) - float(reference["value"])) / rows[:, 1].max()


def named_in(path):
    """Whether a model is printed in the PDF, by a reading of its text that is not the import's.

    Sets of two pumps in series are not counted.
    """
    with pdfium.PdfDocument(path) as document:
        text = plain(" ".join(page.get_textpage().get_text_range() for page in document))
    return lambda model: plain(model) in text and " + " not in model


def report(db, path, references, verbose):
    """Prints a sheet's line; gives whether it has its reference pumps, and its silent errors."""
    started = time.process_time()
    try:
        result = db.import_catalogue(path, dry_run=True)
    except dutypoint.InputError as refusal:
        print(f"{path.name:22} refused: {refusal.message if verbose else refusal.message[:120]}")
        return False, 0
    worst, compared, silent, found, remarks = 0.0, 0, 0, True, []
    for row in references:
        curves = [c for c in result.curves if plain(c.model).endswith(plain(row["model"]))]
        curve = max(curves, key=lambda curve: curve.speed_rpm or 0, default=None)
        off = curve and error(curve, row)
        found &= off is not None or (curve is not None and row["quantity"] != "head")
        what = f"{row['model']}, {row['quantity']} at {row['flow_m3_h']} m³/h"
        if off is None:
            remarks.append(f"not stored: {what}")
            continue
        said = any(doubt.code == "sheet-contradicts" for doubt in curve.doubts)
        worst, compared = max(worst, off), compared + 1
        if off > TOLERANCE:
            silent += not said
            remarks.append(f"{off:.1%} off, {'and says so' if said else 'IN SILENCE'}: {what}")
    held = ""
    if path.name in PUMPS_HELD:
        named = sum(map(named_in(path), {curve.model for curve in result.curves}))
        held = f", {named} of {PUMPS_HELD[path.name]} rightly named"
    print(
        f"{path.name:22} {len(result.curves):3} curves{held}, "
        f"{sum(bool(curve.doubts) for curve in result.curves)} doubtful, "
        f"{len(result.unread)} unread; {compared} of {len(references)} points, worst {worst:.1%}; "
        f"{time.process_time() - started:.0f} s"
    )
    if verbose:
        remarks += [f"read, page {curve.page}: {curve.model}" for curve in result.curves]
        remarks += [f"unread, page {item.page}: {item.message}" for item in result.unread]
        remarks += [notice.message for notice in result.warnings]
    print("".join(f"    {remark}\n" for remark in remarks), end="", flush=True)
    return found, silent


def time_booklet(db, folder):
    path = max(folder.glob("*.pdf"), key=lambda path: len(pdfium.PdfDocument(path)))
    ocr.available = lambda: False
    wall, cpu = time.perf_counter(), time.process_time()
    result = db.import_catalogue(path)
    mebibytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(
        f"{path.name}: {len(result.curves)} curves in {time.perf_counter() - wall:.0f} s "
        f"({time.process_time() - cpu:.0f} s of processor time), at most {mebibytes:.0f} MiB"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="Only the sheets whose names hold one of these")
    parser.add_argument("--verbose", action="store_true")
    parser.add_argument("--booklet", action="store_true")
    given = parser.parse_args()
    with (
        tempfile.TemporaryDirectory() as scratch,
        dutypoint.open_catalogue(Path(scratch, "db")) as db,
    ):
        if given.booklet:
            return time_booklet(db, given.folder)
        rows = list(csv.DictReader((given.folder / "readings.csv").read_text().splitlines()))
        outcomes = [
            report(db, path, [row for row in rows if row["file"] == path.name], given.verbose)
            for path in sorted(given.folder.glob("*.pdf"))
            if any(name in path.name for name in given.names or [""])
        ]
    found, silent = map(sum, zip(*outcomes, strict=True))
    print(f"{found} of {len(outcomes)} sheets give their reference pumps.")
    print(f"{silent} figures are more than {TOLERANCE:.0%} off in silence.")
    return int(silent > 0)


if __name__ == "__main__":
    sys.exit(main())

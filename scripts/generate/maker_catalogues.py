"""Writes the bundled catalogues that the import reads from five makers' documents.

Usage: python scripts/generate/maker_catalogues.py FOLDER [NAME ...]

FOLDER holds the PDFs, which are not ours to publish; each catalogue.toml gives the origin.
It needs the extra `ocr`. Look at each page's reading on the review page before you commit.
"""

import csv
import io
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import dutypoint
from dutypoint.formats.exporting import export_content
from dutypoint.records import Content

CATALOGUES = Path(__file__).parents[2] / "catalogues"
DOCUMENTS = {
    "grundfos-cr": ("Grundfos", "CR, CRN data booklet, 50 Hz, V7 02 37 51 of 09.1998", 1998),
    "altamira-tx": ("Altamira", "Serie TX data sheet, PDF of 2012", 2012),
    "altamira-t": ("Altamira", "Serie T data sheet FTAL-T-001, PDF of 2013", 2013),
    "ebara-2cdx": ("Ebara", "2CDX data book, 50 Hz, Rev. J, PDF of 2015", 2015),
    "espa-acuaria": ("Espa", "Acuaria 07, 17, 27 leaflet 2020 of 05.2002", 2002),
}
STATED = {
    # The speed is drawn as outlines, and only a 60 Hz motor reaches it.
    "altamira-t": {"speed": "3450 rpm", "frequency": "60 Hz"},
    # Page 3 says "twin" impeller.
    "ebara-2cdx": {"stages": 2, "construction": "multistage"},
}
NAMING = ("model", "speed [rpm]", "frequency [Hz]", "impeller [mm]")
QUANTITIES = ("flow", "head", "efficiency", "power", "npshr", "input power")


def as_table(records):
    """The native table to four digits, without empty columns, and with each fact once a curve."""
    exported = export_content(Content(pumps=records), "", "csv", None, None).data
    rows, text = list(csv.DictReader(io.StringIO(exported.decode("utf-8-sig")))), io.StringIO()
    columns = [name for name in rows[0] if any(row[name] for row in rows)]
    of_points = [name for name in columns if name.split(" [")[0] in QUANTITIES]
    writer = csv.DictWriter(text, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    for before, row in zip([{}, *rows], rows, strict=False):
        goes_on = all(before.get(name) == row[name] for name in NAMING)
        cells = {name: row[name] for name in (of_points if goes_on else columns)}
        writer.writerow(
            {name: rounded(cell) if "[" in name else cell for name, cell in cells.items()}
        )
    return text.getvalue()


def rounded(cell):
    return cell and f"{round(float(f'{float(cell):.4g}'), 3):g}"


def main(folder, *names):
    with (
        tempfile.TemporaryDirectory() as scratch,
        dutypoint.open_catalogue(Path(scratch, "db")) as db,
    ):
        for name in names or DOCUMENTS:
            maker, edition, year = DOCUMENTS[name]
            read = db.import_catalogue(
                Path(folder, f"{name}.pdf"), maker=maker, dry_run=True, **STATED.get(name, {})
            )
            records = [
                replace(
                    record,
                    source=record.source.replace(f"{name}.pdf", f"{maker} {edition}"),
                    old_edition=year,
                )
                for record in read.content.pumps
                if " + " not in record.model  # Two pumps in series, which are there singly.
            ]
            (CATALOGUES / name / "pumps.csv").write_text(as_table(records), encoding="utf-8")
            print(f"{name}: {len(records)} curves, {sum(len(r.points) for r in records)} rows")


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Writes the bundled air-valve catalogues, whose curves all come from the orifice formula.

python scripts/generate/air_valves.py
"""

import csv
import io
from collections.abc import Iterator
from pathlib import Path

from dutypoint.physics.air.orifice import orifice_flow
from dutypoint.records import AirDirection

CATALOGUES = Path(__file__).resolve().parents[2] / "catalogues"

HEADINGS = (
    "maker", "series", "model", "dn", "direction", "air basis", "pressure difference [bar]",
    "air flow [m3/h]", "quality", "source", "note", "type", "pn", "orifice [mm]", "nozzle [mm]",
)  # fmt: skip
LARGE_ORIFICE_BAR = (
    0, 0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.14, 0.2, 0.25, 0.3, 0.35, 0.4, 0.48, 0.6,
)  # fmt: skip
NOZZLE_BAR = (0, 0.1, 0.3, 0.6, 0.9, 1.4, 2, 3, 4, 6, 8, 10, 13, 16, 20, 25, 32, 40)
FOX_SIZES = (50, 65, 80, 100, 125, 150, 200)
PLAIN_SIZES = (25, *FOX_SIZES, 250, 300, 350, 400, 450, 500)
NOZZLES_MM = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
LARGEST_FULL_BORE_FOX = 125

Row = dict[str, object]


def points(valve: Row, bore_mm: float, *directions: AirDirection) -> Iterator[Row]:
    for direction in directions:
        for bar in NOZZLE_BAR if direction == "release" else LARGE_ORIFICE_BAR:
            flow = orifice_flow(bore_mm / 1e3, direction, bar * 1e5) * 3600
            yield valve | {
                "direction": direction,
                "air basis": "free",
                "pressure difference [bar]": bar,
                "air flow [m3/h]": f"{flow:.5g}" if flow < 1e4 else round(flow),
                "quality": "estimated",
            }


def fox() -> Iterator[Row]:
    for dn in FOX_SIZES:
        doubt = "Bore and PN unconfirmed in this size." if dn > LARGEST_FULL_BORE_FOX else ""
        valve: Row = {
            "maker": "CSA",
            "series": "FOX",
            "dn": dn,
            "source": "Orifice formula with Cd 0.6 on the nominal bore; no CSA flow figure",
            "note": f"{doubt} Ask CSA for this size and its curves.".strip(),
            "pn": 40,
            "orifice [mm]": dn,
        }
        plain = valve | {"model": "FOX 3F", "type": "combination"}
        yield from points(plain, dn, "inflow", "outflow")
        yield from points(valve | {"model": "FOX 3F AS", "type": "anti-shock"}, dn, "inflow")


def plain_orifices() -> Iterator[Row]:
    common: Row = {
        "source": "Orifice formula with Cd 0.6",
        "note": "A size to ask for; no product.",
    }
    for dn in PLAIN_SIZES:
        valve = common | {"series": "Orifice", "model": "Plain orifice", "type": "air-vacuum"}
        yield from points(valve | {"dn": dn, "orifice [mm]": dn}, dn, "inflow", "outflow")
    for bore in NOZZLES_MM:
        valve = common | {"series": "Nozzle", "model": f"Nozzle {bore} mm", "type": "release"}
        yield from points(valve | {"dn": 25, "nozzle [mm]": bore}, bore, "release")


def tables() -> dict[str, str]:
    """Each catalogue's CSV text, by its folder's name."""
    texts = {}
    for name, rows in (("csa-fox", fox()), ("plain-orifices", plain_orifices())):
        text = io.StringIO()
        writer = csv.DictWriter(text, HEADINGS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        texts[name] = text.getvalue()
    return texts


if __name__ == "__main__":
    for folder, content in tables().items():
        (CATALOGUES / folder / "air-valves.csv").write_bytes(content.encode())

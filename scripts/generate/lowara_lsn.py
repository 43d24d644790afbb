"""Write the estimated Lowara LSN curves from the nominal duties of the ISO 2858 sizes.

Usage: python scripts/generate/lowara_lsn.py
"""

import csv
import io
from pathlib import Path

from scipy.interpolate import PchipInterpolator

from dutypoint.physics.pumps.bank import DEEPEST_TRIM
from dutypoint.physics.pumps.estimates import NOMINAL_FLOW_RATIOS, NOMINAL_HEAD_RATIOS

FOLDER = Path(__file__).parents[2] / "catalogues" / "lowara-lsn"
HEADER = (
    "maker,series,model,speed [rpm],frequency [Hz],impeller [mm],flow [m3/h],head [m],"
    "min impeller [mm],construction,quality,source,note"
)
NOTE = "Heads are good to ±15 %. Whether Lowara offers this size is unconfirmed."

# The one real figure: (size, rpm) to (m³/h, m).
PUBLISHED = {("125-100-250", "2900"): (216.0, 86.7)}


def curve_rows(duty: dict[str, str]) -> list[list[object]]:
    size, rpm, impeller = duty["size"], duty["speed [rpm]"], duty["impeller [mm]"]
    flow, head = float(duty["flow [m3/h]"]), float(duty["head [m]"])
    source = f"A typical curve through the ISO 2858 nominal duty, {flow:g} m³/h at {head:g} m"
    note = NOTE
    if (size, rpm) in PUBLISHED:
        known_flow, known_head = PUBLISHED[size, rpm]
        shape = PchipInterpolator(NOMINAL_FLOW_RATIOS, NOMINAL_HEAD_RATIOS)
        head = known_head / float(shape(known_flow / flow))
        source += (
            f", scaled through the {known_head:g} m at {known_flow:g} m³/h of the Italkali report"
        )
        note = "Away from that one published point, heads are good to ±15 %."
    pump = ["Lowara", "LSN", f"LSN {size}", rpm, 50, impeller]
    about = [f"{float(impeller) * DEEPEST_TRIM:g}", "end-suction", "estimated", source, note]
    return [
        [*pump, f"{flow * q:.6g}", f"{head * h:.6g}", *(about if q == 0 else [""] * len(about))]
        for q, h in zip(NOMINAL_FLOW_RATIOS, NOMINAL_HEAD_RATIOS, strict=True)
    ]


def table() -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(HEADER.split(","))
    for duty in csv.DictReader((FOLDER / "nominal-duties.csv").read_text("utf-8").splitlines()):
        writer.writerows(curve_rows(duty))
    return text.getvalue()


if __name__ == "__main__":
    (FOLDER / "pumps.csv").write_text(table(), encoding="utf-8", newline="\n")

"""Draws examples/catalogue.pdf, the booklet of a maker that does not exist.

python scripts/generate/example_catalogue.py
"""

from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

EXAMPLE = Path(__file__).parents[2] / "examples" / "catalogue.pdf"
MOTORS_KW = {4: 1.5, 6: 2.2, 8: 3, 10: 4}
FLOWS = np.linspace(0, 12, 40)
TABLE_FLOWS = np.array([0, 3, 6, 9, 12])


def head(stages, flows):
    return stages * (10 - 0.028 * flows**2)


def page(title):
    figure = Figure(figsize=(8.27, 11.69))
    figure.text(0.1, 0.93, title, size=20)
    figure.text(0.1, 0.04, "Example Pumps Ltd. An example, not a product.", size=8)
    return figure


def table_page():
    figure = page("EV vertical multistage pumps")
    figure.text(0.1, 0.89, "50 Hz, 2900 rpm")
    rows = [
        ["Model", "Motor", "l/min", *(f"{flow / 0.06:g}" for flow in TABLE_FLOWS)],
        ["", "kW", "m³/h", *map(str, TABLE_FLOWS)],
        *(
            [f"EV 8-{n}", f"{kw:g}", "H [m]", *(f"{h:.1f}" for h in head(n, TABLE_FLOWS))]
            for n, kw in MOTORS_KW.items()
        ),
        ["EV 8-12", "4", "H [m]", "120.0", "117.0", "10.79", "92.8", "71.6"],
    ]
    rows[3][5] = "57.0"  # With the last row's 10.79, the misprints that the guide finds.
    axes = figure.add_axes((0.1, 0.68, 0.8, 0.18))
    axes.axis("off")
    axes.table(rows, cellLoc="center", bbox=(0, 0, 1, 1))
    return figure


def chart_page():
    figure = page("EV 8 performance curves")
    heads, efficiency = figure.subplots(2, height_ratios=(3, 1))
    for stages in MOTORS_KW:
        heads.plot(FLOWS, head(stages, FLOWS), "k")
        heads.annotate(f"-{stages}", (0.4, head(stages, 0.4) + 1))
    heads.set(xlim=(0, 14), ylim=(0, 110), xlabel="Q [m³/h]", ylabel="H [m]")
    efficiency.plot(FLOWS, 66 * (1 - (1 - FLOWS / 9) ** 2), "k")
    efficiency.set(xlim=(0, 14), ylim=(0, 80), xlabel="Q [m³/h]", ylabel="η [%]")
    for axes in (heads, efficiency):
        axes.grid(lw=0.4)
    return figure


def main(path=EXAMPLE):
    with (
        matplotlib.rc_context({"pdf.fonttype": 42}),
        PdfPages(path, metadata={"CreationDate": None}) as pdf,
    ):
        pdf.savefig(table_page())
        pdf.savefig(chart_page())


if __name__ == "__main__":
    main()

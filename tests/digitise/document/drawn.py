"""Draws the pages of made-up catalogues."""

import io

import matplotlib
import numpy as np
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from dutypoint.formats.files import InputFile

ROW = 0.025


def page(*lines, title=""):
    figure = Figure(figsize=(8, 8))
    figure.text(0.06, 0.95, title, size=16)
    for at, line in enumerate(lines):
        figure.text(0.06, 0.14 - at * 0.02, line, size=8)
    return figure


def table(figure, text, top=0.88, left=0.05, width=0.9, ruled=True, align="center"):
    """Cells are parted by "|". One of "^" is merged with that above, and one of "<" leftwards."""
    rows = [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]
    widths = np.array([max(len(cell) for cell in column) + 3 for column in zip(*rows, strict=True)])
    edges = left + width * np.cumsum([0, *widths]) / widths.sum()
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell in ("^", "<"):
                continue
            down = next((n for n, b in enumerate(rows[r + 1 :]) if b[c] != "^"), len(rows) - r - 1)
            over = next((n for n, b in enumerate(row[c + 1 :]) if b != "<"), len(row) - c - 1)
            x0, x1, y1, y0 = (
                edges[c],
                edges[c + over + 1],
                top - r * ROW,
                top - (r + down + 1) * ROW,
            )
            x = {"center": (x0 + x1) / 2, "right": x1 - 0.006, "left": x0 + 0.006}[align]
            figure.text(x, (y0 + y1) / 2, cell, ha=align, va="center", size=7)
            if ruled:
                box = matplotlib.patches.Rectangle((x0, y0), x1 - x0, y1 - y0, fill=False, lw=0.5)
                figure.add_artist(box)
    return figure


def chart(figure, curves, titles=("Q [m³/h]", "H [m]"), place=(0.12, 0.25, 0.7, 0.35)):
    """`curves` gives each label's head at no flow, and its last flow; the head falls by 40 %."""
    axes = figure.add_axes(place, xlabel=titles[0], ylabel=titles[1])
    for label, (shut_off, last) in curves.items():
        share = np.linspace(0, 1, 30)
        axes.plot(last * share, shut_off * (1 - 0.4 * share**2), "k")
        axes.annotate(label, (0.03 * last, shut_off), (0, 2), textcoords="offset points", size=8)
    axes.set(xlim=(0, None), ylim=(0, 1.15 * axes.get_ylim()[1]))
    axes.grid(lw=0.3)
    return figure


def pdf(*figures, name="sheet.pdf"):
    data = io.BytesIO()
    with matplotlib.rc_context({"pdf.fonttype": 42}), PdfPages(data) as pages:
        for figure in figures:
            pages.savefig(figure)
    return InputFile(name, data.getvalue())


def png(figure):
    data = io.BytesIO()
    figure.savefig(data, format="png", dpi=170)
    return InputFile("scan.png", data.getvalue())

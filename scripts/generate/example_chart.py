"""Draws examples/data-sheet.pdf and examples/chart.png, for a pump that does not exist.

python scripts/generate/example_chart.py
"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

EXAMPLES = Path(__file__).parents[2] / "examples"
SHARE = np.linspace(0, 1, 60)


def draw_heads(axes):
    for impeller in (250, 230, 210):
        trim = impeller / 250
        flows, heads = 300 * trim * SHARE, 85 * trim**2 * (1 - 0.35 * SHARE**2)
        axes.plot(flows, heads, "k", lw=1.6)
        axes.annotate(f"Ø{impeller}", (flows[-1], heads[-1]), (6, -6), textcoords="offset points")
    axes.set(xlim=(0, 350), ylim=(0, 100), ylabel="H [m]")
    axes.set_title("EX 100-250, 2950 rpm (an example, not a product)")
    axes.grid(color="k", lw=0.5)


def main():
    sheet = Figure(figsize=(6, 7))
    heads, efficiency = sheet.subplots(2, sharex=True, height_ratios=(2, 1))
    draw_heads(heads)
    efficiency.plot(300 * SHARE, 80 * (1 - (1 - SHARE / 0.8) ** 2), "k", lw=1.6)
    efficiency.set(ylim=(0, 100), xlabel="Q [m³/h]", ylabel="η [%] Ø250")
    efficiency.grid(color="k", lw=0.5)
    sheet.savefig(EXAMPLES / "data-sheet.pdf", metadata={"CreationDate": None})

    picture = Figure(figsize=(8, 5), dpi=100)
    draw_heads(picture.add_axes((0.1, 0.1, 0.875, 0.8), xlabel="Q [m³/h]"))
    picture.savefig(EXAMPLES / "chart.png")
    Image.open(EXAMPLES / "chart.png").convert("L").save(EXAMPLES / "chart.png", optimize=True)


if __name__ == "__main__":
    main()

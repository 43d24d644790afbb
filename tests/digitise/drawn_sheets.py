"""Data sheets of known pumps, drawn in a style, language, layout and units that a seed picks."""

import io
import random
from dataclasses import dataclass

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from dutypoint.digitise.page import open_page
from dutypoint.digitise.plotted import read_plotted
from dutypoint.formats.files import InputFile

GPM, FOOT, HP = 3.785411784e-3 / 60, 0.3048, 745.7
# Flow, head, efficiency and shaft power; then litres a minute, metres and feet, spelt out.
LANGUAGES = [
    ("Flow", "Total head", "Efficiency", "Shaft power", "litres per minute", "metres", "feet"),
    ("Portata", "Prevalenza", "Rendimento", "Potenza", "litri al minuto", "metri", "piedi"),
    ("Förderstrom", "Förderhöhe", "Wirkungsgrad", "Leistung", "Liter pro Minute", "Meter", "Fuß"),
    ("Débit", "Hauteur", "Rendement", "Puissance", "litres par minute", "mètres", "pieds"),
    ("Caudal", "Altura", "Eficiencia", "Potencia", "litros por minuto", "metros", "pies"),
    ("Vazão", "Altura", "Rendimento", "Potência", "litros por minuto", "m.c.a.", "pés"),
]


@dataclass
class Sheet:
    file: InputFile
    truth: dict
    """By label and quantity, rows of flow and value in SI."""
    least: dict
    style: dict


def saved(figure, kind="pdf", fonts=42, **options):
    data = io.BytesIO()
    with matplotlib.rc_context({"pdf.fonttype": fonts}):
        figure.savefig(data, format=kind, **options)
    return InputFile(f"sheet.{kind}", data.getvalue())


def plotted(file):
    return read_plotted(open_page(saved(file) if isinstance(file, Figure) else file, paths=True))


def pump(last_flow, shut_off, best=0.75):
    share = np.linspace(0, 1, 81)
    flows, heads = last_flow * share, shut_off * (1 - 0.05 * share - 0.45 * share**2)
    efficiency = best * share / 0.7 * (2 - share / 0.7)
    power = 9806.65 * last_flow * heads * 0.7 / (best * (2 - share / 0.7))
    values = {"head": heads, "efficiency": efficiency, "power": power, "npshr": 1.5 + 4 * share**3}
    return {name: np.column_stack([flows, column]) for name, column in values.items()}


def error(curve, truth):
    """The worst, as a share of the true curve's greatest value; 1 if the flows are other."""
    flows, values = curve.points.T
    if flows[-1] > 1.02 * truth[-1, 0]:
        return 1.0
    return np.abs(np.interp(flows, *truth.T) - values).max() / truth[:, 1].max()


def sheet(seed):
    pick = random.Random(seed)
    words = pick.choice(LANGUAGES)
    style = {
        "count": pick.choice([1, 2, 3, 5, 7]),
        "trimmed": pick.random() < 0.5,
        "labels": pick.choice(["end", "above", "on", "legend"]),
        "lead": pick.choice([None, "thin", "dashed"]),
        "titles": pick.choice(["{} [{}]", "{} ({})", "{} / {}", "{}, {}"]),
        "atop": pick.random() < 0.3,
        "twins": pick.choice([None, "opposite", "outside"]),
        "panels": pick.sample(["efficiency", "power", "npshr"], pick.randint(0, 3)),
        "overlaid": pick.random() < 0.3,
        "shared_flow": pick.random() < 0.5,
        "grid": pick.choice([None, "major", "both"]),
        "comma": pick.random() < 0.4,
        "font": pick.choice([6, 8, 10]),
    }
    flow_units = [("m³/h", 1 / 3600), ("l/s", 1e-3), (words[4], 1e-3 / 60), ("US gpm", GPM)]
    head_units = [(pick.choice(["m", words[5]]), 1), (pick.choice(["ft", words[6]]), FOOT)]
    units = {
        "flow": pick.sample(flow_units, 2),
        "head": pick.sample(head_units, 2),
        "npshr": head_units[:1],
        "efficiency": [("%", 0.01)],
        "power": [pick.choice([("kW", 1e3), ("hp", HP)])],
    }
    symbols = ("Q", "H", "η", "P2")
    names = dict(
        zip(("flow", "head", "efficiency", "power"), pick.choice([words, symbols]), strict=False)
    )
    flow, head = 10 ** pick.uniform(-3, -1), 10 ** pick.uniform(1, 2.3)
    if style["trimmed"]:
        sizes = [1 - 0.06 * at for at in range(style["count"])]
        truth = {f"Ø{250 * it:.0f}": pump(flow * it, head * it**2, 0.8 * it) for it in sizes}
    else:
        counts = range(style["count"] + 1, 1, -1)
        truth = {f"XV 4-{it}": pump(flow, head * it / counts[0]) for it in counts}
    style["font_family"] = pick.choice(["DejaVu Sans", "DejaVu Serif", "STIXGeneral"])
    with matplotlib.rc_context({"font.size": style["font"], "font.family": style["font_family"]}):
        file = saved(
            _figure(truth, style, units, names | {"npshr": "NPSH"}), fonts=pick.choice([3, 42])
        )
    least = {label: it["head"][20, 0] if style["lead"] else None for label, it in truth.items()}
    return Sheet(file, truth, least, style)


def _figure(truth, style, units, names):
    overlaid = style["overlaid"] and "efficiency" in style["panels"] and not style["trimmed"]
    kinds = ["head", *(it for it in style["panels"] if not (overlaid and it == "efficiency"))]
    figure = Figure(figsize=(8, 5 + 2 * len(kinds)))
    figure.subplots_adjust(0.2, 0.14, 0.86, 0.92, hspace=0.12 if style["shared_flow"] else 0.4)
    heights = [2.5] + [1] * (len(kinds) - 1)
    column = figure.subplots(
        len(kinds), sharex=style["shared_flow"], height_ratios=heights, squeeze=False
    )
    panels = dict(zip(kinds, column[:, 0], strict=True))
    if overlaid:
        panels["efficiency"] = panels["head"].twinx()

    def title(kind, which=0):
        return style["titles"].format(names[kind], units[kind][which][0])

    for kind, axes in panels.items():
        scale = np.array([units["flow"][0][1], units[kind][0][1]])
        for_all = kind in ("efficiency", "npshr") and not style["trimmed"]
        for at, (label, curves) in enumerate(list(truth.items())[: 1 if for_all else None]):
            _curve(axes, curves[kind] / scale, None if for_all else label, at, style)
        top = max(curves[kind][:, 1].max() for curves in truth.values()) / scale[1]
        axes.set(
            xlim=(0, next(iter(truth.values()))["head"][-1, 0] / scale[0] * 1.22),
            ylim=(0, 1.15 * top),
        )
        if style["atop"] and not (overlaid and kind == "efficiency") and len(title(kind)) < 12:
            axes.text(-0.01, 1.02, title(kind), transform=axes.transAxes, ha="right")
        else:
            axes.set_ylabel(title(kind))
        if not style["shared_flow"] or kind == kinds[-1]:
            axes.set_xlabel(title("flow"))
        if style["grid"]:
            axes.minorticks_on()
            axes.grid(which=style["grid"], lw=0.4)
        if style["comma"]:
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_formatter(lambda value, _: f"{value:g}".replace(".", ","))
    if style["labels"] == "legend":
        panels["head"].legend(loc="lower left")
    if style["twins"]:
        across, up = (units[kind][0][1] / units[kind][1][1] for kind in ("flow", "head"))
        panels["head"].secondary_xaxis("top", _times(across)).set_xlabel(title("flow", 1))
        side = "right" if style["twins"] == "opposite" and not overlaid else -0.13
        panels["head"].secondary_yaxis(side, _times(up)).set_ylabel(title("head", 1))
    return figure


def _times(factor):
    return (lambda value: value * factor), (lambda value: value / factor)


def _curve(axes, points, label, number, style):
    colour = f"C{number}" if style["labels"] == "legend" else "k"
    bold = 20 if style["lead"] else 0
    axes.plot(*points[bold:].T, color=colour, lw=1.6, label=label)
    if style["lead"]:
        pen = {"lw": 0.6} if style["lead"] == "thin" else {"lw": 1.6, "ls": "--"}
        axes.plot(*points[: bold + 1].T, color=colour, **pen)
    places = {
        "end": (-1, (4, 0), "center"),
        "above": (3, (0, 1), "bottom"),
        "on": (60, (-9, 0), "center"),
    }
    if label and style["labels"] in places:
        at, offset, align = places[style["labels"]]
        paper = {"color": "w", "pad": 0} if style["labels"] == "on" else None
        axes.annotate(label, points[at], offset, textcoords="offset points", va=align, bbox=paper)

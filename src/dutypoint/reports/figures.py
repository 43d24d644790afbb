"""The look that all charts share, and their way into PNG, SVG and PDF."""

import io
import re
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Literal

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from dutypoint.errors import quoted
from dutypoint.records import Floats
from dutypoint.results import Quality
from dutypoint.units import Display, Kind

ImageFormat = Literal["png", "svg", "pdf"]

COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#B8860B", "#56B4E9", "#6A3D9A", "#555555")
"""Told apart by colour-blind readers too."""
INK = "#222222"
ALERT = "#B00020"
FAINT = "#9AA0A6"

_STYLE: Any = {
    # A model called "$5 to $6" is a name, not a formula.
    "text.parse_math": False,
    "figure.figsize": (8.0, 5.0),
    "font.size": 9,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.formatter.useoffset": False,
    "grid.color": "#E3E6EA",
    "legend.fontsize": 8,
    "legend.framealpha": 0.9,
    "svg.fonttype": "none",
    "svg.hashsalt": "dutypoint",
}
_MISSING = r"Glyph (\d+) .*missing"
# matplotlib's settings are global, and the service draws in several threads.
_DRAWING = threading.Lock()


def new_figure(height: float = 5.0, width: float | None = None) -> Figure:
    """An empty figure, in inches; the default suits a page and an A4 report."""
    usual = matplotlib.rcParams["figure.figsize"][0]
    return Figure(figsize=(width or usual, height), layout="constrained")


def narrowed(draw: Callable[[], Figure], inches: float) -> Callable[[], Figure]:
    """The same chart for a phone or a column, where a wide one would shrink past reading."""

    def draw_narrow() -> Figure:
        with matplotlib.rc_context({"figure.figsize": (inches, 5.0)}):
            return draw()

    return draw_narrow


def drawn(draw: Callable[[], Figure]) -> Figure:
    """A chart in the shared style, for the user to go on with."""
    with _DRAWING, matplotlib.rc_context(_STYLE):
        return draw()


def render(
    draw: Callable[[], Figure],
    image_format: ImageFormat,
    warn: Callable[[str], object] = warnings.warn,
) -> bytes:
    """Draw a chart in the shared style. `warn` is told of letters that no installed font has."""
    with _DRAWING:
        image, missing = _picture(draw, image_format, [])
        # An SVG holds its text as text, and its viewer finds the fonts.
        if missing and image_format != "svg":
            image, missing = _picture(draw, image_format, _fonts_with(missing))
            if missing:
                letters = quoted("".join(map(chr, sorted(missing))))
                warn(f"No installed font has {letters}, so the chart shows boxes. Save it as svg.")
    return image


def _picture(
    draw: Callable[[], Figure], image_format: ImageFormat, more_fonts: list[str]
) -> tuple[bytes, set[int]]:
    """The picture, and the code points that it lacks."""
    image = io.BytesIO()
    style = {**_STYLE, "font.family": ["sans-serif", *more_fonts]}
    with matplotlib.rc_context(style), warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", _MISSING)
        figure, metadata = draw(), None
        if image_format == "svg":
            metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
            metadata["Description"] = figure.get_label() or None
        figure.savefig(image, format=image_format, dpi=130, metadata=metadata)
    found = (re.match(_MISSING, str(warning.message)) for warning in caught)
    return image.getvalue(), {int(match[1]) for match in found if match}


def _fonts_with(letters: set[int]) -> list[str]:
    families = []
    for font in sorted(font_manager.fontManager.ttflist, key=lambda item: item.name):
        # Last Resort draws a box for every letter.
        if letters and font.style == "normal" and not font.name.startswith("Last Resort"):
            with suppress(OSError, RuntimeError):
                face = font_manager.get_font(font.fname)
                if face.scalable and (has := set(filter(face.get_char_index, letters))):
                    families.append(font.name)
                    letters = letters - has
    return families


def shown(values: ArrayLike, kind: Kind, display: Display) -> Floats:
    """SI values in the unit of the axis; None becomes a gap."""
    unit = display.unit(kind)
    return (np.asarray(values, dtype=np.float64) - unit.offset) / unit.factor


def axis_label(name: str, kind: Kind, display: Display) -> str:
    return f"{name} ({display.symbol(kind)})"


def line_style(quality: Quality | None) -> Literal["--", "-"]:
    """Dashes are kept for estimates, in every chart."""
    return "--" if quality == "estimated" else "-"


def curve_label(name: str, quality: Quality | None = None) -> str:
    """A user's name as a legend entry, marked when it is an estimate."""
    text = "".join(char if char.isprintable() else " " for char in name)
    text = text if len(text) <= 48 else f"{text[:47]}…"
    # matplotlib leaves out of the legend any label that starts with an underscore.
    text = f" {text}" if text.startswith("_") else text
    return f"{text} (estimated)" if quality == "estimated" else text

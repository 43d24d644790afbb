"""What was read, drawn over the page: the curves, their numbers and the calibrated grid."""

import io

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from dutypoint.digitise.axes import Axis
from dutypoint.digitise.curves import Digitised, DigitisedCurve
from dutypoint.digitise.geometry import Box, box_of, densified
from dutypoint.records import Floats

OVERLAY_FORMATS = {".png": "PNG", ".jpg": "JPEG", ".jpeg": "JPEG", ".pdf": "PDF"}

_COLOURS = ("#D00000", "#0057D9", "#C400C4", "#D96B00", "#6A3D9A", "#007C91")
_GRID = "#008A3E"
_RULER = "#666666"
_FADE = 0.45


def overlay_file(result: Digitised, suffix: str) -> bytes:
    data = io.BytesIO()
    overlay_picture(result).save(data, OVERLAY_FORMATS[suffix])
    return data.getvalue()


def overlay_picture(result: Digitised) -> Image.Image:
    """As large as the page's picture, so that its pixels can be used for marks and clicks."""
    page = result.picture
    picture = Image.blend(page, Image.new("RGB", page.size, "white"), _FADE)
    pen = _Pen(picture)
    pen.rulers()
    framed: dict[tuple[Axis, Axis], list[DigitisedCurve]] = {}
    for curve in result.curves:
        if curve.x_axis and curve.y_axis:
            framed.setdefault((curve.x_axis, curve.y_axis), []).append(curve)
    boxes: list[Box] = []
    for (x_axis, y_axis), curves in framed.items():
        corners = np.column_stack([x_axis.span, y_axis.span])
        box = box_of(np.vstack([corners, *(curve.pixels for curve in curves)]))
        second = any(other.holds(np.array([[box.middle(0), box.middle(1)]]))[0] for other in boxes)
        pen.grid(x_axis, y_axis, box, second)
        boxes.append(box)
    for draw in (pen.curve, pen.number):
        for curve in result.curves:
            draw(curve)
    return picture


class _Pen:
    def __init__(self, picture: Image.Image) -> None:
        self._draw = ImageDraw.Draw(picture)
        self._size = picture.size
        self._unit = max(1.0, max(picture.size) / 1300)
        self._numbered: list[Floats] = []

    def rulers(self) -> None:
        """Pixel numbers along the bottom and right edges."""
        width, height = self._size
        step = 100 if max(self._size) < 3000 else 500
        for at in range(step, width, step):
            self._draw.line([(at, height - 4 * self._unit), (at, height)], _RULER)
            self._text((at + 2, height), str(at), _RULER, "ld", 8)
        for at in range(step, height, step):
            self._draw.line([(width - 4 * self._unit, at), (width, at)], _RULER)
            self._text((width, at), str(at), _RULER, "rd", 8)

    def grid(self, x_axis: Axis, y_axis: Axis, box: Box, second: bool) -> None:
        """A `second` y axis of the same chart gets only its values, on the right."""
        for value in [] if second else x_axis.round_values(box.left - 1, box.right + 1):
            x = round(float(x_axis.pixels(value)))
            self._draw.line([(x, box.top), (x, box.bottom)], _GRID)
            self._text((x + 3, box.bottom - 2), f"{value:g}", _GRID, "ld", 10)
        for value in y_axis.round_values(box.top - 1, box.bottom + 1):
            y = round(float(y_axis.pixels(value)))
            start = box.right - 12 * self._unit if second else box.left
            self._draw.line([(start, y), (box.right, y)], _GRID)
            self._text((start + 3, y - 2), f"{value:g}", _GRID, "ld", 10)

    def curve(self, curve: DigitisedCurve) -> None:
        points = [(round(x), round(y)) for x, y in curve.pixels]
        self._draw.line(points, _colour(curve), round(1.6 * self._unit), "curve")

    def number(self, curve: DigitisedCurve) -> None:
        """On the curve, where it is furthest from the numbers already drawn."""
        dense = densified(np.array(curve.pixels), 4)
        places = dense[len(dense) // 12 : len(dense) - len(dense) // 30]
        room = np.full(len(places), 30 * self._unit)
        for other in self._numbered:
            room = np.minimum(room, np.hypot(*(places - other).T))
        at = -1 - int(room[::-1].argmax()) if curve.quantity != "head" else int(room.argmax())
        self._numbered.append(places[at])
        x, y = places[at].tolist()
        self._draw.circle((x, y), 9 * self._unit, "white", _colour(curve), round(self._unit))
        self._text((x, y), str(curve.number), _colour(curve), "mm", 11)

    def _text(
        self, at: tuple[float, float], text: str, colour: str, anchor: str, size: float
    ) -> None:
        font = ImageFont.load_default(size * self._unit)
        self._draw.text(at, text, colour, font, anchor, stroke_width=1, stroke_fill="white")


def _colour(curve: DigitisedCurve) -> str:
    return _COLOURS[(curve.number - 1) % len(_COLOURS)]

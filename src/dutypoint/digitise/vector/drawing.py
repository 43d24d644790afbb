"""The paths, letters and pictures that a PDF page shows, in the pixels of its picture."""

import ctypes
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pypdfium2.raw as raw

from dutypoint.digitise.geometry import Box, around, box_of, is_ruled, lengths
from dutypoint.digitise.vector.showing import Showing, tint_of, tints_for
from dutypoint.errors import InputError
from dutypoint.records import Floats

MAX_PATHS = 100_000
MAX_SEGMENTS = 400_000
_MAX_LETTERS = 30_000
_MAX_NESTING = 12
_WHITE = "#ffffff"
THICKEST_OUTLINE = 12
_T = np.linspace(0, 1, 25)[1:, None]
_BEZIER = np.hstack([(1 - _T) ** 3, 3 * _T * (1 - _T) ** 2, 3 * _T**2 * (1 - _T), _T**3])


@dataclass(frozen=True, eq=False)
class Stroke:
    """One unbroken piece of a path, with Béziers as short straight lines."""

    points: Floats
    colour: str
    width: float
    filled: bool
    clip: Box
    dashed: bool = False
    arrow: bool = False
    firm_from: float | None = None
    """The x at which a curve turns bold, if it sets out thin or dashed."""
    gaps: tuple[float, ...] = ()
    """The x of each break between the pieces that it was made of."""

    @cached_property
    def ruled(self) -> bool:
        return is_ruled(self.points)


@dataclass(frozen=True)
class Letter:
    text: str
    box: Box
    """As wide as the letter's advance, and as high as its font."""
    ink: Box
    quarter: int
    """The quarter turns, clockwise, from upright."""
    colour: str
    slant: float = 0.0
    """The further turn, clockwise in radians."""
    shown: bool = True


@dataclass(frozen=True)
class Drawing:
    drawn: dict[Stroke, Floats | None]
    """With the tint of each that may be hidden."""
    letters: list[Letter]
    pictures: list[Box]
    showing: Showing

    @cached_property
    def strokes(self) -> list[Stroke]:
        """Those that show. Testing a sectional drawing's thousands takes time, so it is put off."""
        return [seen for it, tint in self.drawn.items() if (seen := _seen(it, tint, self.showing))]


def text_turn(page: Any) -> int:
    """The page rotation that sets most of its text upright; its own if that is not clear."""
    text = page.get_textpage()
    angles = (_turn(text, index) for index, char in _chars(text) if not char.isspace())
    turns = Counter(quarter for quarter, slant in angles if abs(slant) < 0.08)
    own: int = page.get_rotation()
    for quarter, count in turns.most_common(1):
        if count > max(3 * turns[-own // 90 % 4], 10):
            return -90 * quarter % 360
    return own


def check_paths(page: Any, name: str) -> None:
    """Refuse a page that would take too long to read or render."""
    segments = 0
    for count, (item, _, _) in enumerate(_objects(page.raw, np.eye(3), Box(0, 0, 0, 0), False)):
        segments += max(raw.FPDFPath_CountSegments(item), 0)
        if count >= MAX_PATHS or segments > MAX_SEGMENTS:
            raise InputError(
                f"the page has more than the limit of {MAX_PATHS} objects or {MAX_SEGMENTS} path "
                "segments. Take a screenshot of the chart, and digitise that.",
                name,
            )


def read_drawing(page: Any, picture: Any, render: Callable[[], Any]) -> Drawing:
    """What shows in a page's picture, which `render` makes anew. The page is left tinted."""
    matrix, whole = _to_pixels(page, picture.size), Box(0, 0, *picture.size)
    drawn: dict[Stroke, Floats | None] = {}
    pictures = []
    for item, placing, clip in _objects(page.raw, matrix, whole, True):
        kind = raw.FPDFPageObj_GetType(item)
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            pictures.append(box_of(_placed([[0, 0], [1, 1]], placing)).within(clip))
        elif kind == raw.FPDF_PAGEOBJ_PATH and (strokes := list(_strokes(item, placing, clip))):
            tested = any(map(_may_be_curve, strokes))
            tint = _tinted(item, tint_of(strokes[0].points.round().tobytes())) if tested else None
            drawn |= {stroke: None if stroke.ruled else tint for stroke in strokes}
    letters, tints = _letters(page, matrix)
    showing = Showing(np.asarray(picture), np.asarray(render()))
    colours = np.reshape([list(bytes.fromhex(letter.colour[1:])) for letter in letters], (-1, 3))
    shown = showing.letters(np.reshape([letter.ink for letter in letters], (-1, 4)), colours, tints)
    return Drawing(
        {
            it: tint
            for it, tint in drawn.items()
            if it.colour != _WHITE or not (it.filled or showing.on_white(it.points))
        },
        [it if on else replace(it, shown=False) for it, on in zip(letters, shown, strict=True)],
        [box for box in pictures if min(box.width, box.height) > 0],
        showing,
    )


def _may_be_curve(stroke: Stroke) -> bool:
    """A slanting line or the outline of one. A tint on a broad fill would blur those on it."""
    if stroke.ruled:
        return False
    if not stroke.filled:
        return True
    x, y = stroke.points.T
    area = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
    return bool(np.ptp(x) > 30 and 2 * area < THICKEST_OUTLINE * lengths(stroke.points)[-1])


def _seen(stroke: Stroke, tint: Floats | None, showing: Showing) -> Stroke | None:
    if tint is None:
        return stroke
    points = showing.part(stroke.points, tint)
    if len(points) < 2:
        return None
    return stroke if stroke.filled or points is stroke.points else replace(stroke, points=points)


def _tinted(item: Any, tint: Floats) -> Floats:
    for get, put in (
        (raw.FPDFPageObj_GetFillColor, raw.FPDFPageObj_SetFillColor),
        (raw.FPDFPageObj_GetStrokeColor, raw.FPDFPageObj_SetStrokeColor),
    ):
        *parts, alpha = _read(get, ctypes.c_uint, 4, item)
        moved = (int(at + by if at < 128 else at - by) for at, by in zip(parts, tint, strict=True))
        put(item, *moved, alpha)
    return tint


def _read(call: Callable[..., Any], kind: Any, count: int, *arguments: Any) -> list[Any]:
    """The values that a PDFium function returns through its last arguments."""
    values = [kind() for _ in range(count)]
    call(*arguments, *values)
    return [value.value for value in values]


def _to_pixels(page: Any, size: tuple[int, ...]) -> Floats:
    """The matrix from the page's own space, whatever its rotation and crop box."""
    corners = np.array([[0, 0, 1], [size[0], 0, 1], [0, size[1], 1]])
    on_page = [
        [*_read(raw.FPDF_DeviceToPage, ctypes.c_double, 2, page, 0, 0, *size, 0, x, y), 1]
        for x, y, _ in corners.tolist()
    ]
    return np.asarray(np.linalg.solve(on_page, corners - [0.5, 0.5, 0]), dtype=np.float64)


def _placed(points: Any, matrix: Floats) -> Floats:
    return np.asarray(np.asarray(points) @ matrix[:2, :2] + matrix[2, :2])


def _objects(
    holder: Any, matrix: Floats, clip: Box, locate: bool, depth: int = 0
) -> Iterator[tuple[Any, Floats, Box]]:
    """Each object, those inside forms too; with `locate`, its matrix and clip in pixels."""
    count = raw.FPDFFormObj_CountObjects if depth else raw.FPDFPage_CountObjects
    get = raw.FPDFFormObj_GetObject if depth else raw.FPDFPage_GetObject
    for index in range(count(holder)):
        item, placing, visible = get(holder, index), matrix, clip
        if locate:
            own = raw.FS_MATRIX()
            raw.FPDFPageObj_GetMatrix(item, own)
            placing = np.array([[own.a, own.b, 0], [own.c, own.d, 0], [own.e, own.f, 1]]) @ matrix
            visible = _clipped(item, matrix, clip)
        yield item, placing, visible
        if raw.FPDFPageObj_GetType(item) == raw.FPDF_PAGEOBJ_FORM and depth < _MAX_NESTING:
            yield from _objects(item, placing, visible, locate, depth + 1)


def _clipped(item: Any, matrix: Floats, outer: Box) -> Box:
    """What is left of `outer` by the boxes around the object's clipping paths."""
    clip = raw.FPDFPageObj_GetClipPath(item)
    for path in range(min(raw.FPDFClipPath_CountPaths(clip), 8) if clip else 0):
        count = raw.FPDFClipPath_CountPathSegments(clip, path)
        if 2 < count <= 16:
            segments = (raw.FPDFClipPath_GetPathSegment(clip, path, at) for at in range(count))
            box = box_of(_placed([_point(segment) for segment in segments], matrix))
            outer = box.within(outer)
    return outer


def _point(segment: Any) -> list[float]:
    return _read(raw.FPDFPathSegment_GetPoint, ctypes.c_float, 2, segment)


def _colour(call: Callable[..., Any], *arguments: Any) -> str:
    """As #rrggbb; what cannot be seen is white."""
    *parts, alpha = _read(call, ctypes.c_uint, 4, *arguments)
    return _WHITE if not alpha or min(parts) > 245 else "#" + bytes(parts).hex()


def _strokes(item: Any, matrix: Floats, clip: Box) -> Iterator[Stroke]:
    filled, stroked = _read(raw.FPDFPath_GetDrawMode, ctypes.c_int, 2, item)
    paint = raw.FPDFPageObj_GetStrokeColor if stroked else raw.FPDFPageObj_GetFillColor
    colour = _colour(paint, item)
    if not (filled or stroked):
        return
    width = _read(raw.FPDFPageObj_GetStrokeWidth, ctypes.c_float, 1, item)[0] if stroked else 0.0
    width *= math.sqrt(abs(matrix[0, 0] * matrix[1, 1] - matrix[0, 1] * matrix[1, 0]))
    dashed = raw.FPDFPageObj_GetDashCount(item) > 0
    for piece in _pieces(item):
        points = _placed(piece, matrix)
        if len(points) > 1 and np.abs(points).max() < 1e6:
            # Some programs both fill and stroke every line, which has no inside.
            inside = bool(filled) and len(points) > 2
            yield Stroke(points, colour, round(width, 2), inside, clip, dashed)


def _pieces(item: Any) -> list[list[list[float]]]:
    pieces: list[list[list[float]]] = []
    controls: list[list[float]] = []
    for index in range(raw.FPDFPath_CountSegments(item)):
        segment = raw.FPDFPath_GetPathSegment(item, index)
        kind, point = raw.FPDFPathSegment_GetType(segment), _point(segment)
        if kind == raw.FPDF_SEGMENT_MOVETO or not pieces:
            pieces.append([point])
        elif kind != raw.FPDF_SEGMENT_BEZIERTO:
            pieces[-1].append(point)
        elif len(controls := [*controls, point]) == 3:
            pieces[-1] += (_BEZIER @ [pieces[-1][-1], *controls]).tolist()
            controls = []
    return pieces


def _chars(text: Any) -> Iterator[tuple[int, str]]:
    for index in range(min(text.count_chars(), _MAX_LETTERS)):
        if not raw.FPDFText_IsGenerated(text, index):
            char = chr(min(raw.FPDFText_GetUnicode(text, index), 0x10FFFF))
            # PDFium marks a hyphen at the end of a line with this control character.
            yield index, "-" if char == "\x02" else char if char.isprintable() else " "


def _turn(text: Any, index: int) -> tuple[int, float]:
    """A letter's clockwise quarter turns in the page's own space, and its further slant."""
    matrix = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(text, index, matrix)
    quarters = math.atan2(-matrix.b, matrix.a) / (math.pi / 2)
    return round(quarters) % 4, (quarters - round(quarters)) * math.pi / 2


def _letters(page: Any, matrix: Floats) -> tuple[list[Letter], Floats]:
    """The letters, and the tint that each is given."""
    text, turned = page.get_textpage(), page.get_rotation() // 90
    chars = list(_chars(text))
    corners = [text.get_charbox(index, loose) for index, _ in chars for loose in (True, False)]
    placed = _placed(np.reshape(corners, (-1, 2, 2)), matrix)
    boxes = np.hstack([placed.min(axis=1), placed.max(axis=1)]).reshape(-1, 2, 4).tolist()
    runs = defaultdict(list)
    for at, (index, _) in enumerate(chars):
        runs[bytes(raw.FPDFText_GetTextObject(text, index))].append(at)
    letters, tints = {}, np.ones((len(chars), 3))
    texts = ["".join(chars[at][1] for at in run).strip() for run in runs.values()]
    extents = np.array([around(boxes[at][1] for at in run) for run in runs.values()])
    for run, tint in zip(runs.values(), tints_for(texts, extents), strict=True):
        first = chars[run[0]][0]
        quarter, slant = _turn(text, first)
        style = (quarter + turned) % 4, _colour(raw.FPDFText_GetFillColor, text, first), slant
        tints[run] = _tinted(raw.FPDFText_GetTextObject(text, first), tint)
        for at in run:
            letters[at] = Letter(chars[at][1], Box(*boxes[at][0]), Box(*boxes[at][1]), *style)
    return [letters[at] for at in range(len(chars))], tints

"""The words in a picture, read by the optional extra `ocr`, offline."""

import re
import threading
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from PIL import Image

from dutypoint.digitise.geometry import Box
from dutypoint.digitise.vector.words import Word

INSTALL = 'pip install "dutypoint[ocr]"'
_LEAST_SCORE = 0.6
_LONGEST_SIDE = 2400
_LITRE = re.compile(r"(?<![\w.,])[1I|](?=/(?:min|sec|s|h)\b)")
_ENGINE = threading.Lock()


def available() -> bool:
    return all(find_spec(name) for name in ("rapidocr", "onnxruntime"))


def read_text(picture: Image.Image, within: Box | None = None, zoom: float = 1.0) -> list[Word]:
    """The words of a picture, or of a part of it, with their boxes in the whole picture's pixels.

    Small print is found better with a `zoom`. Words of one line follow each other, for `phrases`.
    """
    left, top, right, bottom = (round(side) for side in within or (0, 0, *picture.size))
    left, top = max(left, 0), max(top, 0)
    part = picture.crop((left, top, min(right, picture.width), min(bottom, picture.height)))
    zoom = min(zoom, _LONGEST_SIDE / max(part.size))
    size = (max(round(part.width * zoom), 1), max(round(part.height * zoom), 1))
    pixels = np.asarray(part.convert("RGB").resize(size, Image.Resampling.BICUBIC))[..., ::-1]
    with _ENGINE:
        found = _engine()(pixels, use_det=True, use_cls=False, use_rec=False).boxes
        corners = np.clip([] if found is None else found, 0, None).astype(int)
        boxes = [Box(*line.min(axis=0).tolist(), *line.max(axis=0).tolist()) for line in corners]
        lines = _recognised(pixels, [box for box in boxes if min(box.width, box.height) > 3])
    shift = np.array([left, top] * 2) - 0.5
    return [
        Word(text, Box(*(np.array(box) / zoom + shift).tolist()), height / zoom, quarter, "#000000")
        for line in lines
        for text, box, height, quarter in _words(pixels, line)
    ]


@cache
def _engine() -> Any:
    import rapidocr

    # Given no path, the library would fetch a model that it does not find.
    models = Path(rapidocr.__file__).parent / "models"
    return rapidocr.RapidOCR(
        params={
            "Global.log_level": "critical",
            "Global.max_side_len": _LONGEST_SIDE,
            "Global.return_word_box": True,
            "Det.model_path": str(max(models.glob("*det*.onnx"))),
            "Det.limit_side_len": 64,
            "Det.max_candidates": 4000,
            "Rec.model_path": str(max(models.glob("*rec*.onnx"))),
            # Most lines are one number, and padding them to 320 pixels triples the time.
            "Rec.rec_img_shape": [3, 48, 96],
        }
    )


def _crop(pixels: Any, box: Box) -> Any:
    return pixels[int(box.top) : int(box.bottom) + 1, int(box.left) : int(box.right) + 1]


class _Line(NamedTuple):
    box: Box
    quarter: int
    text: str
    score: float
    letters: Any

    @property
    def merit(self) -> float:
        """A lone figure reads as some letter whichever way it is turned, and "m" as an ideogram."""
        plain = sum(char < "\u2e80" for char in self.text.replace(" ", ""))
        return self.score + 0.1 * min(plain, 4) + (0.04, -0.04, 0, 0)[self.quarter]


def _recognised(pixels: Any, boxes: list[Box]) -> list[_Line]:
    """The lines in these boxes. One that is tall, or square and unclear, is also tried turned."""
    upright = _tried(pixels, [(box, 0) for box in boxes])
    unclear = [
        line.box
        for line in upright
        if line.box.height > (0.7 if line.merit < 1.08 else 1.5) * line.box.width
    ]
    turned = _tried(pixels, [(box, quarter) for box in unclear for quarter in (3, 1)])
    best = {line.box: line for line in sorted(upright + turned, key=lambda line: line.merit)}
    return [best[box] for box in boxes if best[box].text and best[box].score > _LEAST_SCORE]


def _tried(pixels: Any, tries: list[tuple[Box, int]]) -> list[_Line]:
    if not tries:
        return []
    read = _engine().recognize_txt([np.rot90(_crop(pixels, box), turn) for box, turn in tries])
    return [
        _Line(*tried, text.strip(), score, letters)
        for tried, text, score, letters in zip(
            tries, read.txts, read.scores, read.word_results, strict=True
        )
    ]


def _words(pixels: Any, read: _Line) -> Iterator[tuple[str, Box, float, int]]:
    """A line's words, each in the box of its ink, with the height of its font."""
    line, quarter, _, _, letters = read
    along = quarter % 2
    start, end = line.span(along)[:: 1 if quarter < 2 else -1]
    height = line.width if along else line.height
    step = (end - start) / letters.line_txt_len
    reach = np.sign(step) * 0.35 * height
    for word, columns in zip(letters.words, letters.word_cols, strict=True):
        ends = start + (columns[0] + 0.5) * step - reach, start + (columns[-1] + 0.5) * step + reach
        sides = list(line)
        sides[along], sides[along + 2] = np.clip(sorted(ends), *line.span(along)).tolist()
        yield _LITRE.sub("l", "".join(word)), _inked(pixels, Box(*sides)), 0.85 * height, quarter


def _inked(pixels: Any, box: Box) -> Box:
    """The box drawn in to the ink, but for rules that pass right through it."""
    grey = _crop(pixels, box).mean(axis=2)
    contrast = np.abs(grey - np.median(grey))
    ink = contrast > contrast.max() / 2
    ink &= (ink.mean(axis=0) < 0.95) & (ink.mean(axis=1) < 0.95)[:, None]
    if not ink.any():
        return box
    rows, columns = np.nonzero(ink)
    left, top = int(box.left), int(box.top)
    return Box(
        left + columns.min(), top + rows.min(), left + columns.max() + 1, top + rows.max() + 1
    )

"""One page of a chart file: its picture and, for a PDF, its drawing in the same pixels."""

import hashlib
import io
import threading
import warnings
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageOps

from dutypoint.digitise.geometry import Box
from dutypoint.digitise.tracing.sheet import Sheet
from dutypoint.digitise.vector.drawing import Drawing, check_paths, read_drawing, text_turn
from dutypoint.digitise.vector.rules import find_rules
from dutypoint.digitise.vector.words import Word, read_words
from dutypoint.errors import InputError
from dutypoint.formats.files import MEBIBYTE, FileLike, InputFile, load
from dutypoint.records import Floats
from dutypoint.units import check_count, check_number

MAX_CHART_BYTES = 64 * MEBIBYTE
MAX_PIXELS = 40_000_000
MAX_PAGES = 2000
PDF_DPI = 200
_LONGEST_PDF_SIDE = 4000
_SHORTEST_SIDE = 32
_PICTURE_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
# PDFium may be used by one thread at a time, and the service has several.
_PDFIUM = threading.Lock()


@dataclass(frozen=True)
class Page:
    file: InputFile
    number: int
    count: int
    picture: Image.Image
    drawing: Drawing | None = None

    @property
    def checksum(self) -> str:
        return hashlib.sha256(self.file.data).hexdigest()

    @property
    def source(self) -> str:
        """What a stored curve gives as its origin."""
        name = "".join(filter(str.isprintable, self.file.name))[:120]
        return f"{name}, page {self.number}, SHA-256 {self.checksum}"

    @cached_property
    def words(self) -> list[Word]:
        return read_words(self.drawing.letters) if self.drawing else []

    @cached_property
    def rules(self) -> tuple[Floats, Floats]:
        return find_rules(list(self.drawing.drawn) if self.drawing else [])

    @property
    def pictures(self) -> list[Box]:
        """Where the page is pixels and not paths."""
        return self.drawing.pictures if self.drawing else [Box(0, 0, *self.picture.size)]

    @cached_property
    def sheet(self) -> Sheet:
        return Sheet(self.picture)


def open_page(chart: FileLike, page: int = 1, rotate: float = 0, *, paths: bool = False) -> Page:
    """A page, turned clockwise by `rotate` degrees; with `paths`, a PDF's drawing too."""
    check_count(page, "page", 1, MAX_PAGES)
    check_number(rotate, "rotate", -360, 360)
    file = load(chart, MAX_CHART_BYTES)
    if b"%PDF-" in file.data[:1024]:
        return _pdf_page(file, page, rotate, paths)
    return _picture_page(file, page, rotate)


def as_png(picture: Image.Image) -> bytes:
    data = io.BytesIO()
    picture.save(data, "PNG", compress_level=3)
    return data.getvalue()


def _pdf_page(file: InputFile, number: int, rotate: float, paths: bool) -> Page:
    try:
        with _PDFIUM, pdfium.PdfDocument(file.data) as document:
            _check_pages(file, number, len(document))
            page = document[number - 1]
            rest = rotate - 90 * round(rotate / 90)
            page.set_rotation((text_turn(page) + round(rotate - rest)) % 360)
            scale = min(PDF_DPI / 72, _LONGEST_PDF_SIDE / max(*page.get_size(), 1))
            size = tuple(int(np.ceil(side * scale)) for side in page.get_size())
            _check_size(file, size)
            check_paths(page, file.name)

            def render() -> Image.Image:
                rendered: Image.Image = page.render(scale=scale, rev_byteorder=True).to_pil()
                return rendered.convert("RGB")

            picture = render()
            drawing = read_drawing(page, picture, render) if paths and not rest else None
            return Page(file, number, len(document), _turned(picture, rest), drawing)
    except pdfium.PdfiumError as error:
        raise InputError(
            "is a damaged PDF, or one with a password. Print it to a new PDF, or take a "
            "screenshot of the chart.",
            file.name,
        ) from error


def _picture_page(file: InputFile, number: int, rotate: float) -> Page:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            image = Image.open(io.BytesIO(file.data), formats=_PICTURE_FORMATS)
            count = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
            _check_pages(file, number, count)
            image.seek(number - 1)
            _check_size(file, image.size)
            picture = _on_white(ImageOps.exif_transpose(image))
    except InputError:
        raise
    except Image.DecompressionBombError as error:
        raise _too_large(file) from error
    except (OSError, ValueError, SyntaxError, EOFError, TypeError) as error:
        raise InputError(
            f"is damaged, or is not a chart file. Use PDF, {', '.join(_PICTURE_FORMATS)}.",
            file.name,
        ) from error
    return Page(file, number, count, _turned(picture, rotate))


def _on_white(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        # Converting 16-bit grey would clip it to white.
        image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    white = Image.new("RGBA", image.size, "white")
    return Image.alpha_composite(white, image.convert("RGBA")).convert("RGB")


def _turned(picture: Image.Image, degrees: float) -> Image.Image:
    """A slight turn keeps the size, so that pixels stay near where they were."""
    slight = abs((degrees + 180) % 360 - 180) < 10
    return picture.rotate(-degrees, Image.Resampling.BICUBIC, not slight, fillcolor="white")


def _check_pages(file: InputFile, number: int, count: int) -> None:
    if count > MAX_PAGES:
        raise InputError(
            f"has {count} pages, and the limit is {MAX_PAGES}. Save the chart's page on its own.",
            file.name,
        )
    if number > count:
        raise InputError(f"there is no page {number}: {file.name} ends at page {count}.", "page")


def _check_size(file: InputFile, size: tuple[int, ...]) -> None:
    if size[0] * size[1] > MAX_PIXELS:
        raise _too_large(file)
    if min(size) < _SHORTEST_SIDE:
        raise InputError(
            f"is only {size[0]} × {size[1]} pixels. Use a larger picture of the chart.", file.name
        )


def _too_large(file: InputFile) -> InputError:
    return InputError(
        f"has more than the limit of {MAX_PIXELS // 10**6} million pixels. Crop it to the chart.",
        file.name,
    )

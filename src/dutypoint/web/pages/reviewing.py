"""The review of a maker's document: each pump beside its piece of the page, and saving them."""

import base64
import io
from collections.abc import AsyncIterator, Sequence
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import urlencode

from fastapi import Request, Response
from fastapi.responses import StreamingResponse

from dutypoint.catalogue.import_results import CatalogueImport
from dutypoint.digitise.document.entries import ReadItem, Spot
from dutypoint.digitise.geometry import simplified
from dutypoint.digitise.page import open_page
from dutypoint.errors import DutypointError, InputError
from dutypoint.formats.exporting import export_content
from dutypoint.formats.files import InputFile
from dutypoint.formats.importing import read_catalogue
from dutypoint.inputs.kinds import Progress
from dutypoint.records import Content, PumpCurveRecord
from dutypoint.reports.catalogues.imports import import_document, item_blocks
from dutypoint.reports.document import Block
from dutypoint.units import Display
from dutypoint.web.access import catalogue, require_write, write_access
from dutypoint.web.long_work import Step, a_place, steps_of
from dutypoint.web.pages.addresses import catalogue_address
from dutypoint.web.pages.posting import Post, Posted
from dutypoint.web.pages.rendering import page_router, render
from dutypoint.web.problems import for_clients

router = page_router()

_MARGIN = 30
_SHRUNK = 1.5
_FRAME: dict[str, Any] = {"title": "Review a document", "section": "Catalogue"}


@dataclass(frozen=True)
class _Piece:
    """A spot as SVG draws it."""

    file: InputFile
    page: int
    view: str
    lines: list[str]

    @property
    def picture(self) -> str:
        return f"page-{id(self.file)}-{self.page}"


@dataclass(frozen=True)
class _Card:
    pieces: list[_Piece]
    doubts: list[str]
    digitise: str
    number: int | None = None
    """Its place among the pumps and then the valves; None for what was not read."""
    model: str = ""
    blocks: Sequence[Block] = ()


def review(request: Request, posted: Posted, arguments: dict[str, Any]) -> Response:
    """The page is sent as it comes: its top, a bar for each step of the reading, and the rest."""

    def part(name: str, **context: Any) -> bytes:
        return bytes(render(request, f"review_{name}.html", **_FRAME, **context).body)

    def work(progress: Progress) -> bytes:
        with a_place():
            db = catalogue(request)
            result = db.import_catalogue(posted.files, dry_run=True, progress=progress, **arguments)
            context = _context(result, progress)
        return part(
            "cards", **context, access=write_access(request), given=arguments, kept=posted.kept()
        )

    async def parts() -> AsyncIterator[bytes]:
        top, bottom = part("frame", saved=None).split(b"<!-- the review -->")
        yield top
        async for item in steps_of(work):
            if isinstance(item, Step):
                yield part("step", step=item, error=None)
            elif isinstance(item, DutypointError):
                yield part("step", step=None, error=for_clients(item)[1].args[0])
            else:
                yield item
        yield bottom

    return StreamingResponse(parts(), media_type="text/html", headers={"X-Accel-Buffering": "no"})


@router.post("/catalogue/review")
def save_reviewed(request: Request, posted: Post) -> Response:
    """What was read comes back with the form, as a native table, so it is not read twice."""
    values = posted.values
    require_write(request, values.get("token"))
    origin = values.get("origin") or "document"
    read = read_catalogue([InputFile(origin, values.get("table", "").encode())]).content

    def edited(records: Sequence[Any], first: int) -> list[Any]:
        return [
            replace(
                record,
                model=values.get(f"model.{number}", "").strip() or record.model,
                maker=values.get("maker", "").strip() or record.maker,
            )
            for number, record in enumerate(records, first)
            if f"out.{number}" not in values
        ]

    content = replace(
        read, pumps=edited(read.pumps, 0), air_valves=edited(read.air_valves, len(read.pumps))
    )
    if not (content.pumps or content.air_valves):
        raise InputError("Everything was left out, so nothing was stored. Go back, and keep some.")
    result = catalogue(request).import_catalogue(
        InputFile(origin, _as_table(content)),
        name=values.get("name", ""),
        add="add" in values,
        force="force" in values,
    )
    saved = import_document(result, Display.following(result.typed))
    return render(
        request, "review_frame.html", **_FRAME, saved=saved, onward=catalogue_address(result.name)
    )


def _as_table(content: Content) -> bytes:
    return export_content(content, "document", "csv", None, None).data


def _context(result: CatalogueImport, progress: Progress) -> dict[str, Any]:
    display = Display.following(result.typed)
    records = [*result.content.pumps, *result.content.air_valves]
    numbers = {id(record): number for number, record in enumerate(records)}
    read = [
        _Card(
            [_piece(document.file, spot) for spot in item.spots],
            [doubt.message for doubt in item.doubts],
            _digitiser(result.name, item.spots[-1], item),
            numbers[id(item.record)],
            item.record.model,
            item_blocks(item.record, display),
        )
        for document in result.documents
        for item in document.items
    ]
    unread = [
        _Card(
            [_piece(document.file, item.spot)], [item.message], _digitiser(result.name, item.spot)
        )
        for document in result.documents
        for item in document.unread
    ]
    shown = {p.picture: p for card in (*read, *unread) for p in card.pieces if p.view}
    pictures = {}
    for done, (name, piece) in enumerate(shown.items()):
        progress("Drawing the pages", done, len(shown))
        pictures[name] = _picture(piece)
    doubted = {doubt.code for d in result.documents for item in d.items for doubt in item.doubts}
    return {
        "result": result,
        "doubtful": [card for card in read if card.doubts],
        "sound": [card for card in read if not card.doubts],
        "unread": unread,
        "pictures": pictures,
        "warnings": [notice.message for notice in result.warnings if notice.code not in doubted],
        "table": _as_table(result.content).decode("utf-8-sig"),
        "makers": {item.record.maker for document in result.documents for item in document.items},
    }


def _piece(file: InputFile, spot: Spot) -> _Piece:
    box = spot.box
    view = (
        box.left - _MARGIN,
        box.top - _MARGIN,
        box.width + 2 * _MARGIN,
        box.height + 2 * _MARGIN,
    )
    lines = [" ".join(f"{x:.0f},{y:.0f}" for x, y in line) for line in map(_thinned, spot.lines)]
    return _Piece(
        file, spot.page, " ".join(f"{side:.0f}" for side in view) * bool(box.width), lines
    )


def _thinned(line: Any) -> Any:
    return simplified(line, 0.5) if len(line) > 5 else line


def _picture(piece: _Piece) -> tuple[str, tuple[int, int]]:
    """The page as an address for `<image>`, and its size in the pixels of the reading."""
    picture, data = open_page(piece.file, piece.page).picture, io.BytesIO()
    picture.resize((round(picture.width / _SHRUNK), round(picture.height / _SHRUNK))).save(
        data, "WEBP", quality=55, method=1
    )
    return f"data:image/webp;base64,{base64.b64encode(data.getvalue()).decode()}", picture.size


def _digitiser(name: str, spot: Spot, item: ReadItem | None = None) -> str:
    """The address that opens the page there, with the names under which a curve is replaced."""
    given: dict[str, Any] = {"name": name, "page": spot.page}
    if record := item and item.record:
        given |= {"model": record.model, "maker": record.maker, "series": record.series}
    if isinstance(record, PumpCurveRecord):
        given["speed"] = record.speed_rpm and f"{record.speed_rpm:g} rpm"
        given["frequency"] = record.frequency_hz and f"{record.frequency_hz:g} Hz"
        given["stages"] = record.stages
    return f"/digitise?{urlencode({key: value for key, value in given.items() if value})}"

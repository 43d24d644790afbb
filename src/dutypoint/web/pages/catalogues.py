"""The pages of whole catalogues: the list, and each one's history, checks and exports."""

from collections.abc import Sequence

from fastapi import Request, Response
from fastapi.responses import RedirectResponse

from dutypoint.errors import InputError
from dutypoint.reports.catalogues.imports import check_document
from dutypoint.reports.catalogues.listings import holdings
from dutypoint.reports.document import Block, notes
from dutypoint.units import Display
from dutypoint.web.access import WriteRefusedError, catalogue, require_write, write_access
from dutypoint.web.downloads import download
from dutypoint.web.pages.addresses import catalogue_address
from dutypoint.web.pages.posting import Post, revision_number
from dutypoint.web.pages.rendering import page_router, render

router = page_router()

TABS = {
    "Catalogues": "/catalogue",
    "Pumps": "/catalogue/pumps",
    "Air valves": "/catalogue/air-valves",
    "Materials": "/catalogue/materials",
    "Import": "/catalogue/import",
}
_SHARED = {"section": "Catalogue", "tabs": TABS, "holdings": holdings, "address": catalogue_address}


@router.get("/catalogue")
def catalogues(request: Request) -> Response:
    listed = catalogue(request).list_catalogues()
    return render(request, "catalogues.html", 200, title="Catalogues", listed=listed, **_SHARED)


@router.get("/catalogue/history")
def history(request: Request, name: str = "") -> Response:
    return _history_page(request, name)


@router.get("/catalogue/check")
def check(request: Request, name: str = "") -> Response:
    document = check_document(catalogue(request).check_catalogue(name), Display())
    return _history_page(request, name, blocks=document.blocks)


@router.get("/catalogue/export")
def export(request: Request, name: str = "", output: str = "xlsx", anyway: str = "") -> Response:
    """What a format cannot hold is said before the file is handed over."""
    try:
        result = catalogue(request).export_catalogue(name, file_format=output)
    except InputError as error:
        return _history_page(request, name, 422, error=error.args[0])
    if anyway or not result.warnings:
        return download(result.data, result.file, result.media_type)
    said = notes(result.warnings, f"About {result.file}")
    return _history_page(request, name, blocks=[said], held_back=output)


@router.post("/catalogue/history")
def change(request: Request, posted: Post) -> Response:
    """Restore the revision that was pressed, or remove the catalogue."""
    db, name = catalogue(request), posted.values.get("name", "")
    revision = posted.values.get("revision", "")
    try:
        require_write(request, posted.values.get("token"))
    except WriteRefusedError as refusal:
        return _history_page(request, name, refusal.status, error=refusal.message)
    if revision == "none":
        db.remove_catalogue(name)
    else:
        db.restore_catalogue(name, revision_number(revision))
    return RedirectResponse(catalogue_address(name), 303)


def _history_page(
    request: Request,
    name: str,
    status: int = 200,
    *,
    error: str = "",
    blocks: Sequence[Block] = (),
    held_back: str = "",
) -> Response:
    result = catalogue(request).catalogue_history(name)
    return render(
        request,
        "history.html",
        status,
        title=f"Catalogue {result.name}",
        history=result,
        in_use=next((item for item in result.revisions if item.current), None),
        access=write_access(request),
        error=error,
        blocks=blocks,
        held_back=held_back,
        **_SHARED,
    )

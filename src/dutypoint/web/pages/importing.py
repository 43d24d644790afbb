"""The page that reads a table or a file, shows what it found, and saves it as a catalogue."""

from fastapi import Request, Response

from dutypoint.errors import InputError
from dutypoint.formats.files import is_pages
from dutypoint.formats.importing import likeliest_kind
from dutypoint.inputs.catalogues import (
    Columns,
    Destination,
    Origin,
    Pages,
    PumpFacts,
    Storing,
    ValveFacts,
)
from dutypoint.reports.catalogues.imports import import_document
from dutypoint.web.access import WriteRefusedError, catalogue, require_write, write_access
from dutypoint.web.pages.addresses import catalogue_address
from dutypoint.web.pages.calculation import Answer, Page, calculation
from dutypoint.web.pages.catalogues import TABS
from dutypoint.web.pages.column_chooser import ColumnChooser
from dutypoint.web.pages.fields import Group, fields_of
from dutypoint.web.pages.forms import Form
from dutypoint.web.pages.posting import Post, Posted, source_field, table_source, tables_of
from dutypoint.web.pages.rendering import page_router
from dutypoint.web.pages.reviewing import review

router = page_router()

_CURVE = (
    "flow [m3/h]\thead [m]\tefficiency [%]\n"
    "0\t40\t0\n20\t39.2\t35\n40\t36.8\t58\n60\t32.8\t71\n80\t27.2\t75\n100\t20\t70"
)
_VALVE = "pressure difference [bar]\tair flow [m3/h]\n0\t0\n0.05\t800\n0.1\t1100\n0.2\t1460"
_KEEPING = {"yes": "yes, add to it", "no": "no, replace it"}
_MADE_UP = {"name": "example", "maker": "Example", "source": "Made up to show the format"}
IMPORT = Page(
    title="Import curves or materials",
    section="Catalogue",
    intro="Paste cells from a spreadsheet, or upload a maker's PDF, CSV files, workbooks, "
    "digitisers' files or EPANET and SWMM models. You see what was read, and what the checks "
    "found, before you save.",
    parts=[
        table_source(
            "The figures are",
            "flow [m3/h]\thead [m]\tefficiency [%]\n0\t40\t0\n20\t39.2\t35\n…",
            "One row a point, under headings that carry their units.",
            several=True,
        ),
        Group(fields_of(Destination, Pages, Storing, dry_run=None, add={"choices": _KEEPING})),
        Group(fields_of(Origin, source={"wide": True})),
        Group(fields_of(PumpFacts), "Pump"),
        Group(fields_of(ValveFacts), "Air valve"),
        Group(fields_of(Columns), "Columns and units"),
    ],
    submit="Read and check",
    examples={
        "A pump curve": {"cells": _CURVE, "model": "EX 80-350", "speed": "1450 rpm", **_MADE_UP},
        "An air valve": {
            "cells": _VALVE,
            "model": "AV 80",
            "dn": "80",
            "direction": "inflow",
            "air_basis": "free",
            **_MADE_UP,
        },
    },
    tabs=TABS,
    template="import.html",
    posts=True,
)


@router.get("/catalogue/import")
def import_form(request: Request) -> Response:
    """An address may fill in the form, but never saves."""
    return read_or_save(request, Posted({**request.query_params, "output": ""}, []))


@router.post("/catalogue/import")
def read_or_save(request: Request, posted: Post) -> Response:
    saving = posted.values.get("output") == "save"
    chooser = ColumnChooser(posted, lambda sheets: likeliest_kind(sheets)[0])

    def work(form: Form) -> Answer | Response | None:
        if request.method == "GET" and "cells" not in form.values:
            return None
        tables = tables_of(form, posted.files, "the pasted table")
        arguments = form.arguments(*IMPORT.parts[1:]) | chooser.arguments()
        if any(map(is_pages, tables)):
            return review(request, posted, arguments)
        # Two pastes with no name would take each other's place.
        if "name" not in arguments and source_field(form.values) == "cells":
            raise InputError("is missing. Name the catalogue to save these cells in.", "name")
        refusal = _refusal(request, posted) if saving else ""
        dry_run = bool(refusal) or not saving
        result = catalogue(request).import_catalogue(tables, dry_run=dry_run, **arguments)
        links = {} if dry_run else {f"Open catalogue {result.name}": catalogue_address(result.name)}
        context = {"result": result, "refusal": refusal, "is_kept": bool(kept) or not posted.files}
        return Answer(import_document(result, form.display(result)), links, context)

    kept = posted.kept()
    return calculation(
        request,
        chooser.on(IMPORT),
        work,
        posted.values,
        errors_at=source_field(posted.values),
        kept=kept,
        access=write_access(request),
    )


def _refusal(request: Request, posted: Posted) -> str:
    try:
        require_write(request, posted.values.get("token"))
    except WriteRefusedError as refusal:
        return refusal.message
    return ""

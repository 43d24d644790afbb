"""The pages for people: forms in, the library's documents out."""

from pathlib import Path

from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles

from dutypoint.web.pages import (
    air_valves,
    browsing,
    catalogues,
    conveying,
    digitising,
    duties,
    importing,
    pumps,
    rendering,
    reviewing,
    stations,
    systems,
)


def install(app: FastAPI) -> None:
    """Add every page, with the stylesheet and the script."""
    for module in (
        pumps,
        duties,
        systems,
        stations,
        air_valves,
        conveying,
        catalogues,
        browsing,
        importing,
        reviewing,
        digitising,
    ):
        app.include_router(module.router)
    app.exception_handler(404)(rendering.no_such_address)
    app.add_api_route("/assets/pages.css", rendering.stylesheet, include_in_schema=False)
    app.mount("/assets", StaticFiles(directory=Path(__file__).parent / "static"))

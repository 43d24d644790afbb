"""Fills the templates, and gives the pages' routes an error page in place of JSON."""

from collections.abc import Callable, Coroutine
from functools import cache, partial
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse
from fastapi.routing import APIRoute
from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from dutypoint.errors import DutypointError
from dutypoint.messages import Message, parts_of
from dutypoint.reports.html import add_filters
from dutypoint.version import __version__
from dutypoint.web.guard import MAX_UPLOAD_BYTES
from dutypoint.web.pages.spelling import on_a_page
from dutypoint.web.problems import for_clients, problem

NAVIGATION = {
    "Pumps": "/",
    "Systems": "/systems",
    "Stations": "/stations",
    "Air valves": "/air-valves",
    "Conveying": "/conveying",
    "Catalogue": "/catalogue",
    "Digitise": "/digitise",
}


def page_router() -> APIRouter:
    """For routes that answer people, and so stay out of the OpenAPI schema."""
    return APIRouter(include_in_schema=False, route_class=_PageRoute)


def render(request: Request, template: str, status: int = 200, **context: Any) -> HTMLResponse:
    """`base.html` needs a `title`, and the `section` of `NAVIGATION` that it belongs to."""
    context |= {"path": request.url.path, "spelling": partial(on_a_page, form=context.get("form"))}
    content = environment().get_template(template).render(context)
    return HTMLResponse(content, status)


def no_such_address(request: Request, _: Exception) -> Response:
    """A page for a browser, and JSON for anyone else."""
    message = "Nothing is at this address."
    if "text/html" not in request.headers.get("accept", ""):
        return problem(404, f"{message} /docs lists the routes.")
    return render(request, "error.html", 404, title="Not found", section="", message=message)


def stylesheet() -> Response:
    """The pages' rules after those of the blocks, which a report shares."""
    content = environment().get_template("pages.css").render()
    return Response(content, media_type="text/css", headers={"Cache-Control": "max-age=3600"})


@cache
def environment() -> Environment:
    loaders = [PackageLoader("dutypoint.web.pages"), PackageLoader("dutypoint.reports")]
    templates = Environment(
        loader=ChoiceLoader(loaders),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals.update(
        navigation=NAVIGATION, version=__version__, most_upload=MAX_UPLOAD_BYTES
    )
    return add_filters(templates)


class _PageRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def handle_or_explain(request: Request) -> Response:
            try:
                return await handle(request)
            except DutypointError as error:
                return _error_page(request, error)

        return handle_or_explain


def _error_page(request: Request, error: DutypointError) -> Response:
    status, told = for_clients(error)
    first, *rest = parts_of(told.message if status == 404 else told.args[0])
    text = Message(first[:1].upper() + first[1:] if isinstance(first, str) else first, *rest)
    title = "Not in the catalogue" if status == 404 else "That could not be done"
    return render(request, "error.html", status, title=title, section="", message=text)

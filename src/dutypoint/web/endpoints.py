"""Makes a route of a library method: its arguments in, and its JSON, report, chart or file out."""

import inspect
import json
from collections.abc import AsyncIterator, Callable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Body, Depends, File, Query, Request, Response
from fastapi.responses import StreamingResponse
from fastapi.security import HTTPBearer
from pydantic import BaseModel

from dutypoint.api.catalogue import Catalogue
from dutypoint.errors import DutypointError, InputError
from dutypoint.inputs.groups import Inputs
from dutypoint.reports.document import Document
from dutypoint.reports.documents import document_of
from dutypoint.reports.figures import render
from dutypoint.reports.html import report_html
from dutypoint.results import Result, fields_as_json
from dutypoint.units import UnitSystem
from dutypoint.web import schemas
from dutypoint.web.access import catalogue, require_write
from dutypoint.web.downloads import MEDIA_TYPES, download
from dutypoint.web.long_work import Step, a_place, steps_of
from dutypoint.web.problems import Problem, for_clients, spelling_for

Arguments = dict[str, Any]

_DRAWN = ("html", "png", "svg", "pdf")
_REFUSALS: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": Problem, "description": "The request was refused; the message says why."},
    422: {"model": Problem, "description": "A value is wrong; `field` names it."},
    503: {"model": Problem, "description": "The database is busy or cannot be used."},
}
_BEARER = HTTPBearer(auto_error=False, description="The service's token, where it has one.")


@dataclass(frozen=True)
class Endpoint:
    """`route` is such as "POST /pumps/select"; a `{name}` in it is that argument of `method`."""

    route: str
    method: Callable[..., Any]
    drawn: bool = False
    """Offers the report and the chart."""
    example: Mapping[str, Any] | None = None
    fields: Mapping[str, tuple[Any, Any] | None] = field(default_factory=dict)
    """Arguments to add or narrow; None leaves one out."""
    call: Callable[[Catalogue, Arguments], Result] | None = None
    """In place of calling `method` as it is."""
    writes: Callable[[Arguments], bool] | None = None
    files: Sequence[str] = ()
    as_file: Callable[[Catalogue, Any, Any, UnitSystem | None], bytes] | None = None
    """Gives the result in one of the formats `files`."""
    sends: Callable[[Any], Response] | None = None
    """For a method whose whole answer is a file."""

    is_long: Callable[[Arguments], bool] | None = None
    """Such work takes one of a few places. `output=ndjson` tells its progress, line by line."""

    @property
    def outputs(self) -> tuple[str, ...]:
        streamed = ["ndjson"] * bool(self.is_long)
        return ("json", *(_DRAWN if self.drawn else ()), *self.files, *streamed)

    def add_to(self, router: APIRouter, tag: str) -> None:
        # A name may hold a slash.
        verb, path = self.route.replace("}", ":path}").split()
        doc = inspect.getdoc(self.method) or ""
        content: dict[str, Any] = {
            MEDIA_TYPES[name].partition(";")[0]: {} for name in self.outputs[1:]
        }
        router.add_api_route(
            path,
            self._handler(verb, path),
            methods=[verb],
            tags=[tag],
            name=self.method.__name__,
            operation_id=self.method.__name__,
            description=doc,
            response_model=None
            if self.sends
            else schemas.response_model(schemas.hints(self.method)["return"]),
            response_class=Response if self.sends else router.default_response_class,
            responses={200: {"content": content}, **_REFUSALS},
            dependencies=[Depends(_BEARER)] if self.writes else [],
        )

    def _handler(self, verb: str, path: str) -> Callable[..., Response]:
        """FastAPI reads a route's parameters from its function's signature."""
        given = {**schemas.declared_fields(getattr(self.method, "inputs", Inputs)), **self.fields}
        fields = {name: item for name, item in given.items() if item is not None}
        parameters: dict[str, tuple[Any, Any]] = {
            name: (fields.pop(name)[0], ...) for name in list(fields) if f"{{{name}:path}}" in path
        }
        if len(self.outputs) > 1 and not self.sends:
            # A query's model must hold the whole query.
            (fields if verb == "GET" else parameters).update(
                output=(Literal.__getitem__(self.outputs), "json"), units=(UnitSystem | None, None)
            )
        if fields:
            name = self.method.__name__.title().replace("_", "") + "Request"
            place = Query() if verb == "GET" else Body()
            if schemas.takes_upload(fields):
                place = File()
            parameters["sent"] = (
                Annotated[schemas.request_model(name, fields, self.example), place],
                ...,
            )

        def handle(request: Request, sent: BaseModel | None = None, **named: Any) -> Response:
            # Passed over, a misplaced `?dry_run=true` would store the import.
            for key in request.query_params.keys() - {
                *parameters,
                *(fields if verb == "GET" else ()),
            }:
                raise InputError(
                    "is not a key of this route's query. Send arguments in the body.", key[:60]
                )
            return self._answer(request, named | (schemas.library_arguments(sent) if sent else {}))

        keyword = inspect.Parameter.KEYWORD_ONLY
        handle.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
            [
                inspect.Parameter(
                    name,
                    keyword,
                    annotation=kind,
                    default=inspect.Parameter.empty if default is ... else default,
                )
                for name, (kind, default) in {"request": (Request, ...), **parameters}.items()
            ]
        )
        return handle

    def _answer(self, request: Request, arguments: Arguments) -> Response:
        output, units = arguments.pop("output", "json"), arguments.pop("units", None)
        if self.writes and self.writes(arguments):
            require_write(request)
        db = catalogue(request)

        def work(**more: Any) -> Result:
            with a_place() if self.is_long and self.is_long(arguments) else nullcontext():
                return (
                    self.call(db, arguments) if self.call else self.method(db, **arguments, **more)
                )

        if output == "ndjson":
            return StreamingResponse(_lines(work), media_type=MEDIA_TYPES[output])
        result = work()
        name = f"{self.method.__name__.replace('_', '-')}.{output}"
        if self.sends:
            return self.sends(result)
        if self.as_file and output in self.files:
            return download(self.as_file(db, result, output, units), name)
        if self.drawn and output in _DRAWN:
            return download(_drawn(document_of(result, units), output), name)
        spelling = spelling_for(request)
        content = result.to_dict() if spelling is str else fields_as_json(result, spelling)
        return Response(json.dumps(content, allow_nan=False), media_type="application/json")


async def _lines(work: Callable[..., Result]) -> AsyncIterator[str]:
    async for item in steps_of(lambda progress: work(progress=progress).to_dict()):
        if isinstance(item, DutypointError):
            status, told = for_clients(item)
            item = {"status": status, "field": told.place, "message": told.message}
        yield json.dumps(item._asdict() if isinstance(item, Step) else item) + "\n"


def _drawn(document: Document, output: Any) -> bytes:
    if output == "html":
        return report_html(document).encode()
    if not document.charts:
        raise InputError("this answer has nothing to draw. Ask for json or html.", "output")
    return render(document.charts[0].draw, output)

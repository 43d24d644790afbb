"""Every refusal as the same JSON: the field at fault, and a message with the remedy."""

import json
import logging
from collections.abc import Mapping

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel
from starlette.exceptions import HTTPException

from dutypoint.catalogue.connection import ReadOnlyError
from dutypoint.errors import DutypointError, InputError, NotFoundError, quoted
from dutypoint.messages import Spelling, spelt
from dutypoint.reports.spelling import in_words
from dutypoint.web.access import WriteRefusedError
from dutypoint.web.long_work import BusyError

_LOG = logging.getLogger("uvicorn.error")


class Problem(BaseModel):
    """`field` is the argument at fault, or the spot in a file; null if there is none."""

    field: str | None
    message: str


def problem(
    status: int, message: str, field: str | None = None, headers: Mapping[str, str] | None = None
) -> Response:
    content = json.dumps({"field": field, "message": message})
    return Response(content, status, headers, media_type="application/json")


def spelling_for(request: Request) -> Spelling:
    """The pages' own scripts ask for labels in place of the arguments' names."""
    return in_words if request.headers.get("Dutypoint-Spelling") == "labels" else str


def for_clients(error: DutypointError) -> tuple[int, DutypointError]:
    """The status, and the error without what only the server's log should hold."""
    if isinstance(error, WriteRefusedError):
        return error.status, error
    if isinstance(error, BusyError):
        return 503, error
    if isinstance(error, InputError):
        return 404 if isinstance(error, NotFoundError) else 422, error
    _LOG.error("%s", error)
    if isinstance(error, ReadOnlyError):
        return 403, DutypointError("The database is read-only, so nothing was changed.")
    return 503, DutypointError(
        "The database is busy or cannot be used, and nothing was changed. Try again; the service's "
        "log says more."
    )


def install(app: FastAPI) -> None:
    app.exception_handler(DutypointError)(_ours)
    app.exception_handler(RequestValidationError)(_invalid)
    app.exception_handler(HTTPException)(_plain)


async def _ours(request: Request, error: DutypointError) -> Response:
    status, told = for_clients(error)
    challenge = {"WWW-Authenticate": "Bearer"} if status == 401 else None
    return problem(status, spelt(told.message, spelling_for(request)), told.place, challenge)


async def _invalid(_: Request, error: RequestValidationError) -> Response:
    # A misspelt key is also a missing one, and the misspelling is the better news.
    fault = min(error.errors(), key=lambda item: item["type"] != "extra_forbidden")
    path = fault["loc"][1:] if fault["type"] != "json_invalid" else ()
    field = ".".join(str(step)[:60] for step in path) or None
    if fault["type"] == "extra_forbidden":
        message = "is not a known key. /docs lists them."
    elif field is None:
        message = "The body must be a JSON object, sent with 'Content-Type: application/json'."
    elif fault["type"] == "missing":
        message = "is missing. Add it."
    else:
        quantity = " A quantity is text with its unit, like '60 l/s'." * (
            fault["type"] == "string_type"
        )
        message = f"{quoted(fault.get('input'))} is not accepted. {fault['msg']}.{quantity}"
    return problem(422, message, field)


async def _plain(_: Request, error: HTTPException) -> Response:
    return problem(error.status_code, str(error.detail), headers=error.headers)

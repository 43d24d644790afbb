"""Stands before every route: checks Host and Origin, limits the body, and sets safe headers."""

import ipaddress
import socket

from fastapi import HTTPException, Response
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from dutypoint.errors import quoted
from dutypoint.formats.files import MEBIBYTE
from dutypoint.web.problems import problem
from dutypoint.web.settings import Settings, hostname, is_loopback

MAX_BODY_BYTES = 2 * MEBIBYTE
MAX_UPLOAD_BYTES = 64 * MEBIBYTE

_READING_METHODS = ("GET", "HEAD", "OPTIONS")
_HEADERS = {
    # Charts are inline SVG with styles of their own.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._settings = app, settings
        own = (settings.host, socket.gethostname()) if settings.shared else ()
        self._names = {*map(hostname, own), *settings.allowed_names} - {""}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_safely(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        headers = Headers(scope=scope)
        uploading = headers.get("content-type", "").lower().startswith("multipart/form-data")
        limit = MAX_UPLOAD_BYTES if uploading else MAX_BODY_BYTES
        answer = self._refusal(scope["method"], headers, limit) or self._app
        await answer(scope, _limited(receive, limit), send_safely)

    def _refusal(self, method: str, headers: Headers, limit: int) -> Response | None:
        host = headers.get("host", "")
        if not self._is_ours(hostname(host)):
            return problem(
                400,
                f"This service does not answer to {quoted(host)}. Whoever runs it can allow "
                "that host when starting it.",
                "Host",
            )
        if method not in _READING_METHODS and self._from_another_site(headers):
            return problem(403, "Another site's page may not send to this service.", "Origin")
        length = headers.get("content-length", "")
        if length.isdecimal() and int(length[:20]) > limit:
            return problem(413, _too_large(limit))
        return None

    def _is_ours(self, name: str) -> bool:
        """Another site can point a name of its own at this machine, but never a bare address."""
        if is_loopback(name) or name in self._names:
            return True
        try:
            ipaddress.ip_address(name)
        except ValueError:
            return False
        return self._settings.shared

    def _from_another_site(self, headers: Headers) -> bool:
        if headers.get("sec-fetch-site", "none") not in ("none", "same-origin"):
            return True
        origin = headers.get("origin")
        if origin is None or origin.lower().partition("://")[2] == headers["host"].lower():
            return False
        # A proxy may pass on another Host than the browser sent.
        name = hostname(origin)
        return is_loopback(name) or name not in self._settings.allowed_names


def _too_large(limit: int) -> str:
    return (
        f"The request is larger than the limit of {limit // MEBIBYTE} MiB. Upload files of up to "
        f"{MAX_UPLOAD_BYTES // MEBIBYTE} MiB, and use the command line for larger ones."
    )


def _limited(receive: Receive, limit: int) -> Receive:
    """A body need not state its length."""
    received = 0

    async def receive_counting() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        if received > limit:
            raise HTTPException(413, _too_large(limit))
        return message

    return receive_counting

"""A file for the browser to save, under a name that cannot break out of its header."""

import re
from pathlib import PurePosixPath
from urllib.parse import quote

from fastapi import Response

MEDIA_TYPES = {
    "ndjson": "application/x-ndjson",
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "kml": "application/vnd.google-earth.kml+xml",
    "inp": "text/plain; charset=utf-8",
    "toml": "application/toml",
    "html": "text/html; charset=utf-8",
    "png": "image/png",
    "svg": "image/svg+xml",
    "pdf": "application/pdf",
}


def download(data: bytes, file_name: str, media_type: str | None = None) -> Response:
    """The media type follows the name's ending unless given."""
    name = re.sub(r"[^\w.-]+", "-", file_name).strip(".-")[-120:]
    ending = PurePosixPath(name).suffix.removeprefix(".")
    plain = re.sub(r"[^A-Za-z0-9._-]", "_", name)
    disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name)}"
    media_type = media_type or MEDIA_TYPES.get(ending, "application/octet-stream")
    return Response(data, media_type=media_type, headers={"Content-Disposition": disposition})

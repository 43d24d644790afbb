"""What a user sets once: the supply frequency and the units of the answers."""

import json
import os
from functools import lru_cache
from pathlib import Path

from dutypoint.errors import InputError, StorageError
from dutypoint.names import choose

CHOICES = {"frequency": ("50", "60", "any"), "units": ("typed", "si", "us")}
"""The first of each holds until it is changed."""


def defaults(*, frequency: str | int | None = None, units: str | None = None) -> dict[str, str]:
    """Keep what is given for every later command, script and page; return all that holds.

    `frequency` is 50, 60 or any. `units` is si, us, or typed for those of the question.
    """
    given = {"frequency": frequency, "units": units}
    changes = {name: read(name, value, name) for name, value in given.items() if value is not None}
    if changes:
        path = location()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(_stored() | changes, indent=2), encoding="utf-8")
        except OSError as error:
            raise StorageError(f"cannot be written: {error.strerror}.", str(path)) from error
        _read_file.cache_clear()
    return {name: default(name) for name in CHOICES}


def default(name: str) -> str:
    return _stored().get(name, CHOICES[name][0])


def read(name: str, value: object, place: str) -> str:
    bare = str(value).strip().lower().removesuffix("hz").strip().removesuffix(".0")
    return choose(bare, CHOICES[name], place)


def location() -> Path:
    """DUTYPOINT_DEFAULTS, else a file in the user's data folder."""
    return _location(os.environ.get("DUTYPOINT_DEFAULTS"))


@lru_cache(maxsize=1)
def _location(named: str | None) -> Path:
    if named:
        return Path(named)
    import platformdirs

    return platformdirs.user_data_path("dutypoint", appauthor=False) / "defaults.json"


def _stored() -> dict[str, str]:
    path = location()
    try:
        return _read_file(path, path.stat().st_mtime_ns)
    except (FileNotFoundError, NotADirectoryError, PermissionError):
        return {}


@lru_cache(maxsize=1)
def _read_file(path: Path, _changed: int) -> dict[str, str]:
    try:
        content = dict(json.loads(path.read_bytes()))
        return {name: read(name, content[name], name) for name in CHOICES if name in content}
    except (ValueError, TypeError, IsADirectoryError) as error:
        advice = "does not hold valid defaults. Delete it, and set them again."
        raise InputError(advice, str(path)) from error

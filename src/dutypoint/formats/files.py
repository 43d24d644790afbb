"""A user's file as bytes with a name, whether it came from a path, a pipe or an upload.

All reading and saving passes through here, so that no output takes the place of an input.
"""

import os
import secrets
from collections.abc import Hashable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from dutypoint.errors import InputError, StorageError

MEBIBYTE = 2**20
MAX_FILE_BYTES = 256 * MEBIBYTE


@dataclass(frozen=True)
class InputFile:
    """A file's content. `name` is for messages and source notes, and is never opened."""

    name: str
    data: bytes = field(repr=False)


FileLike = InputFile | str | os.PathLike[str]
"""A path, or content already in memory."""


_databases: set[Path] = set()
_used: ContextVar[dict[Hashable, str]] = ContextVar("used")
"""The files of the command in hand, each with what it is to that command."""
_INPUT, _TO_COME, _SAVED = "an input", "another output", "an earlier output"


@contextmanager
def one_command() -> Iterator[None]:
    """Within this, no file is both read and saved, or saved twice."""
    token = _used.set({})
    try:
        yield
    finally:
        _used.reset(token)


def announce_output(path: Path) -> None:
    """Have a clash with this output refused as soon as it is seen, before anything is stored."""
    if role := _used.get({}).get(_identity(path)):
        raise _clash(role, str(path))
    _used.get({})[_identity(path)] = _TO_COME


def protect_database(path: Path) -> None:
    """Never save over this file."""
    _databases.add(path)
    if _used.get({}).get(_identity(path)) == _TO_COME:
        raise _clash("the database", str(path))


def is_pages(file: InputFile) -> bool:
    """Whether it is a PDF or a picture."""
    pictures = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*", b"RIFF")
    is_bitmap = file.data[:2] == b"BM" and file.data[6:10] == bytes(4)
    return b"%PDF-" in file.data[:1024] or file.data.startswith(pictures) or is_bitmap


def load(file: FileLike, limit: int = MAX_FILE_BYTES) -> InputFile:
    """The file's bytes; past `limit` it is refused before it is read."""
    if isinstance(file, InputFile):
        _check_size(len(file.data), file.name, limit)
        return file
    path = Path(file)
    try:
        _check_size(path.stat().st_size, path.name, limit)
        with path.open("rb") as stream:
            return load_stream(stream, path.name, limit)
    except OSError as error:
        raise StorageError(
            f"cannot be read ({error.strerror}). Check the name and the folder.", str(path)
        ) from error


def load_stream(stream: BinaryIO, name: str, limit: int = MAX_FILE_BYTES) -> InputFile:
    """A stream's bytes, such as standard input's."""
    if (used := _used.get(None)) is not None:
        with suppress(OSError):  # A stream in memory has no file.
            found = os.fstat(stream.fileno())
            key = (
                (found.st_dev, found.st_ino) if found.st_ino else _identity(Path(str(stream.name)))
            )
            if used.setdefault(key, _INPUT) == _TO_COME:
                raise _clash(_INPUT, name)
    data = stream.read(limit + 1)
    _check_size(len(data), name, limit)
    return InputFile(name, data)


def save(target: str | os.PathLike[str], data: bytes) -> None:
    """Write a whole file or nothing, so that a full disk never ruins the one already there."""
    path, used = Path(target), _used.get({})
    taken = {**used, **{_identity(database): "the database" for database in list(_databases)}}
    if (role := taken.get(_identity(path), _TO_COME)) != _TO_COME:
        raise _clash(role, str(path))
    draft = path.parent / f".{secrets.token_hex(6)}.tmp"
    try:
        try:
            draft.write_bytes(data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise StorageError(
            f"cannot be written ({error.strerror}). Check that the folder exists, that the disk "
            "has room and that no other program has the file open.",
            str(path),
        ) from error
    used[_identity(path)] = _SAVED


def _identity(path: Path) -> Hashable:
    """The same under all of a file's names: links, and another case where the disk ignores it."""
    with suppress(OSError):
        if (found := path.stat()).st_ino:  # Some network drives do not number their files.
            return found.st_dev, found.st_ino
    return os.path.normcase(os.path.realpath(path))


def _clash(role: str, name: str) -> InputError:
    return InputError(f"is also {role}, which this would overwrite. Name another file.", name)


def _check_size(size: int, name: str, limit: int) -> None:
    if size > limit:
        raise InputError(
            f"is larger than the limit of {limit / MEBIBYTE:g} MiB. Split it, or check that it is "
            "the right file.",
            name,
        )

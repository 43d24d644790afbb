"""Connects to SQLite or PostgreSQL, and turns their failures into messages with a remedy."""

import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError

from dutypoint.errors import InputError, StorageError, quoted
from dutypoint.messages import Input, Message

Location = str | os.PathLike[str]
Stamp = tuple[int, ...]

before_commit: list[Callable[[], object]] = []
"""Called when a change, other than a migration, can no longer be called off."""

DEFAULT_WAIT_S = 20.0
_WRITER_LOCK = 0x64757479
"""PostgreSQL's advisory lock that stands in for SQLite's single writer."""

_DENIED_STATES = ("25006", "42501")
"""PostgreSQL's read-only transaction and insufficient privilege."""

NAME_ANOTHER = Message("Name another one with ", Input("db"), ".")
_DAMAGED = Message(
    "is damaged. Put a backup in its place, or name a new file with ", Input("db"), "."
)
_SQLITE_FAULTS = {
    "SQLITE_BUSY": "is locked by another program. Let it finish or close it, then try again; "
    "DUTYPOINT_DB_WAIT sets how many seconds to wait.",
    "SQLITE_NOTADB": "is not a dutypoint database. " + NAME_ANOTHER,
    "SQLITE_CORRUPT": _DAMAGED,
    "SQLITE_ERROR": _DAMAGED,
    "SQLITE_READONLY": "is read-only, so nothing was changed. Work on a writable copy.",
    "SQLITE_FULL": "could not grow, so nothing was changed. Free some disk space and try again.",
    "SQLITE_IOERR": "could not be read or written, so nothing was changed. Check the disk's space "
    "and the connection to it.",
    "SQLITE_CANTOPEN": "cannot be opened. Check the name, and your rights in its folder.",
}


class ReadOnlyError(StorageError):
    """The database may be read but not changed."""


def default_location() -> Location:
    """DUTYPOINT_DB, else a file in the user's data folder."""
    if named := os.environ.get("DUTYPOINT_DB"):
        return named
    import platformdirs

    return platformdirs.user_data_path("dutypoint", appauthor=False) / "catalogue.db"


class Database:
    """One database. Many threads and processes may read it; writers take turns."""

    def __init__(self, location: Location, *, read_only: bool = False) -> None:
        url = _url(location)
        self.path = Path(url.database or "") if url.drivername == "sqlite" else None
        self.name = str(self.path or url.set(drivername="postgresql", query={}).render_as_string())
        self.read_only = read_only
        self.is_new = False
        self._wait_s = _wait_s()
        if self.path is None:
            self._open_postgresql(url)
        else:
            self._open_sqlite(url, self.path)

    def close(self) -> None:
        self.engine.dispose()

    def is_at(self, path: Path) -> bool:
        return self.path is not None and path.exists() and path.samefile(self.path)

    def stamp(self) -> Stamp:
        """Differs once the file has been written to, or another has been put in its place."""
        if self.path is None:
            return ()
        try:
            found = self.path.stat()
        except OSError as error:
            raise StorageError(f"cannot be found now ({error.strerror}).", self.name) from error
        return found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """A connection on which each statement sees what is committed."""
        with self.explained(), self.engine.connect() as connection:
            yield connection

    @contextmanager
    def snapshot(self) -> Iterator[Connection]:
        """A connection on which every statement sees the database at one moment."""
        with self.reading() as connection:
            repeatable = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
            connection.exec_driver_sql("BEGIN" if self.path else repeatable)
            yield connection

    @contextmanager
    def writing(self, *, migrating: bool = False) -> Iterator[Connection]:
        """One transaction, schema changes included, that holds the only writer's lock."""
        if self.read_only:
            raise ReadOnlyError("was opened read-only, so nothing was changed.", self.name)
        with self.explained(), self.engine.connect() as connection:
            if self.path is None:
                connection.exec_driver_sql(
                    f"SET LOCAL lock_timeout = {self._wait_s * 1000 + 1:.0f}"
                )
                connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITER_LOCK})")
            else:
                # With foreign keys on, a table that is rebuilt takes its children's rows with it.
                connection.exec_driver_sql(f"PRAGMA foreign_keys = {int(not migrating)}")
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection
            for tell in () if migrating else before_commit:
                tell()
            connection.commit()

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Turn the driver's errors into ours."""
        try:
            yield
        except (DBAPIError, self.engine.dialect.loaded_dbapi.Error) as error:
            cause = getattr(error, "orig", error)
            code = "_".join(getattr(cause, "sqlite_errorname", "").split("_")[:2])
            remedy = _SQLITE_FAULTS.get(code, "could not be used, and nothing was changed.")
            denied = code == "SQLITE_READONLY" or getattr(cause, "sqlstate", "") in _DENIED_STATES
            kind = ReadOnlyError if denied else StorageError
            raise kind(remedy + f" ({' '.join(str(cause).split())})", self.name) from error

    def _open_sqlite(self, url: URL, path: Path) -> None:
        try:
            if self.read_only and not path.exists():
                raise StorageError(
                    "does not exist. Open it once for writing, to create it.", self.name
                )
            if not self.read_only:
                path.parent.mkdir(parents=True, exist_ok=True)
            self.is_new = not path.exists() or path.stat().st_size <= 1
            # SQLite would overwrite any file of one byte. On a Mac's FAT drive it leaves an S.
            if (
                self.is_new
                and path.is_file()
                and path.stat().st_size
                and path.read_bytes()[:1] != b"S"
            ):
                raise StorageError(_SQLITE_FAULTS["SQLITE_NOTADB"], self.name)
        except OSError as error:
            raise StorageError(
                f"cannot be created ({error.strerror}). " + NAME_ANOTHER, self.name
            ) from error
        # Without an isolation level the driver starts no transaction of its own. The journal stays
        # SQLite's default, as a write-ahead log does not work on network drives.
        self.engine = create_engine(
            url, connect_args={"isolation_level": None, "timeout": self._wait_s}, max_overflow=-1
        )

        @event.listens_for(self.engine, "connect")
        def prepare(connection: sqlite3.Connection, _: Any) -> None:
            # Spilling the cache would shut readers out for the rest of a long import.
            connection.execute("PRAGMA cache_spill = OFF")
            connection.execute(f"PRAGMA query_only = {int(self.read_only)}")

    def _open_postgresql(self, url: URL) -> None:
        try:
            self.engine = create_engine(
                url,
                connect_args={"connect_timeout": 10, "client_encoding": "utf8"},
                pool_pre_ping=True,
                pool_timeout=600,
            )
        except ImportError as error:
            raise StorageError(
                "needs PostgreSQL's driver. Install dutypoint with its extra: "
                'pip install ".[postgresql]"',
                self.name,
            ) from error

        @event.listens_for(self.engine, "connect", insert=True)
        def check_encoding(connection: Any, _: Any) -> None:
            encoding = connection.info.parameter_status("server_encoding")
            if encoding != "UTF8":
                connection.close()
                raise StorageError(
                    f"has the encoding {encoding}, which cannot hold every name. Create it as "
                    "UTF8: CREATE DATABASE name ENCODING 'UTF8' TEMPLATE template0",
                    self.name,
                )


def _url(location: Location) -> URL:
    text = os.fspath(location)
    if text.startswith("sqlite:///"):
        text = text.removeprefix("sqlite:///")
    elif "://" in text:
        scheme = text.partition("://")[0]
        remedy = "Give a file, or postgresql://USER@HOST/NAME."
        if scheme not in ("postgresql", "postgres", "postgresql+psycopg"):
            raise InputError(f"{quoted(scheme)} is not a kind of database. {remedy}", "db")
        try:
            return make_url(text).set(drivername="postgresql+psycopg")
        except (ArgumentError, ValueError):
            raise InputError(f"is not a valid address. {remedy}", "db") from None
    if text.strip() in ("", ":memory:") or "\0" in text:
        raise InputError(f"{quoted(text)} is not a file name. Give one like catalogue.db.", "db")
    return URL.create("sqlite", database=str(Path(text).expanduser().absolute()))


def _wait_s() -> float:
    text = os.environ.get("DUTYPOINT_DB_WAIT")
    try:
        wait = float(text or DEFAULT_WAIT_S)
    except ValueError:
        wait = -1
    if not 0 <= wait <= 86_400:
        raise InputError(
            f"{quoted(text)} is not a number of seconds, like 60.", "DUTYPOINT_DB_WAIT"
        )
    return wait

"""Inserts rows in bulk, at the driver's speed, inside the writer's transaction."""

import re
from collections.abc import Mapping, Sequence
from operator import itemgetter
from typing import Any

from sqlalchemy import Connection, Table, Text, func, select

from dutypoint.catalogue import tables

_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")


def table_of(model: type[tables.Row]) -> Table:
    return tables.metadata.tables[str(model.__tablename__)]


def next_id(connection: Connection, model: type[tables.Row]) -> int:
    return (connection.scalar(select(func.max(table_of(model).c.id))) or 0) + 1


def insert_columns(
    connection: Connection, table: Table, columns: Mapping[str, Sequence[Any]]
) -> None:
    """Each column's values, all of one length. Text loses its control characters.

    PostgreSQL cannot hold a NUL, which SQLite can, and a workbook can hold none of them.
    """
    # The driver binds None slowly, and a column that is left out is NULL anyway.
    given = {name: values for name, values in columns.items() if values.count(None) < len(values)}
    if not given:
        return
    for name, values in given.items():
        if isinstance(table.c[name].type, Text) and _CONTROL.search("".join(filter(None, values))):
            given[name] = [text and _CONTROL.sub("", text) for text in values]
    quote = connection.dialect.identifier_preparer.quote
    target = f"{quote(table.name)} ({', '.join(map(quote, given))})"
    rows = zip(*given.values(), strict=True)
    if connection.dialect.name == "postgresql":
        driver: Any = connection.connection.driver_connection
        with driver.cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
    else:
        connection.exec_driver_sql(
            f"INSERT INTO {target} VALUES ({', '.join('?' * len(given))})", list(rows)
        )


class Inserter:
    """Collects the rows of one revision, numbers them, and inserts parents before children."""

    def __init__(self, connection: Connection, revision_id: int) -> None:
        self.connection = connection
        self.revision_id = revision_id
        self._rows: dict[type[tables.Row], list[dict[str, Any]]] = {}
        self._first_ids: dict[type[tables.Row], int] = {}
        self._sources: dict[str, int] = {}

    def add(self, model: type[tables.Row], /, **values: Any) -> int:
        """Queue a row; returns its id, where its table has ids."""
        if model not in self._rows:
            numbered = "id" in table_of(model).c
            self._rows[model] = []
            self._first_ids[model] = next_id(self.connection, model) if numbered else 0
        rows = self._rows[model]
        row_id = self._first_ids[model] + len(rows)
        values.update(id=row_id, revision_id=self.revision_id)
        rows.append(values)
        return row_id

    def source_id(self, citation: str) -> int:
        if citation not in self._sources:
            self._sources[citation] = self.add(tables.Source, citation=citation)
        return self._sources[citation]

    def flush(self) -> None:
        queued = {table_of(model): rows for model, rows in self._rows.items()}
        self._rows = {}
        for table in tables.metadata.sorted_tables:
            if rows := queued.pop(table, None):
                columns = {item.name: list(map(itemgetter(item.name), rows)) for item in table.c}
                insert_columns(self.connection, table, columns)

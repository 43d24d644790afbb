"""Splits a text file into cells, finding its separator from its content."""

import csv
import io
import itertools
import re
from collections.abc import Iterator, Sequence

import numpy as np

from dutypoint.errors import InputError
from dutypoint.formats.encoding import decode, guess_warnings
from dutypoint.formats.files import InputFile
from dutypoint.formats.tables.sheet import (
    TEXT,
    Cells,
    DecimalMark,
    Sheet,
    TableOptions,
    check_cells,
    check_extent,
    check_spread,
    filled_rows,
)

_SEPARATORS = "\t;|,"
_SAMPLE_CHARACTERS = 30_000
# Small batches die young, which spares the garbage collector a million lists.
_BATCH_ROWS = 500
_DECLARED = re.compile(r'"?sep=([^\w\n"])"?[,;\t ]*\n', re.IGNORECASE)
_FIGURE = re.compile(
    r"[-+−]?[.,]?\d(?:[\d.,]| \d{3}(?!\d)){0,40}(?:[eE][-+]?\d+)?(?: ?[-–÷] ?\d[\d.,]{0,40})?"
    r"(?: ?[^\d\s,;|][^\s,;|]{0,20})?"
)
_UNSPLIT = re.compile(r"\d[;|\t]|[;|\t] ?\d")
_QUOTED_COMMA = re.compile(r'"[^",a-zA-Z\n]{0,30}\d,\d')
_SPACED_FIELD = re.compile(r"\S+(?: +[\[(][^\])\n]{0,40}[\])])?")


def read_delimited(file: InputFile, options: TableOptions) -> Sheet:
    """A CSV, TSV or space-separated file as one sheet."""
    decoded = decode(file, options.encoding)
    text, separator = _with_separator(decoded.text)
    most_rows = text.count("\n") + 1
    check_extent(most_rows - 1, 1, file.name)
    check_cells(separators := text.count(separator), file.name)
    cells: Cells = np.empty((most_rows, 0), dtype=TEXT)
    lines = np.empty(most_rows, dtype=np.int64)
    counts = np.empty(most_rows, dtype=np.int64)
    padded = _has_padding(text, separator)
    rows = _rows(text, separator, file.name)
    end = 0
    while batch := list(itertools.islice(rows, _BATCH_ROWS)):
        numbers, fields = zip(*batch, strict=True)
        widths = list(map(len, fields))
        start, end = end, end + len(batch)
        if max(widths) > cells.shape[1]:
            check_extent(most_rows, max(widths), file.name)
            check_spread(most_rows * max(widths), most_rows + separators, file.name)
            cells = _widened(cells, start, max(widths))
        block = cells[start:end, : max(widths)]
        block[:] = _rectangle(fields, widths)
        if padded:
            block[:] = np.strings.strip(block)
        lines[start:end], counts[start:end] = numbers, widths
    filled = filled_rows(cells[:end])
    kept = slice(end) if filled.all() else np.flatnonzero(filled)
    return Sheet(
        file=file.name,
        cells=cells[kept],
        lines=lines[kept],
        field_counts=counts[kept],
        separator=separator,
        decimal=options.decimal,
        usual_mark=_evident_mark(text, separator),
        warnings=guess_warnings(decoded, file.name),
    )


def _with_separator(text: str) -> tuple[str, str]:
    if declared := _DECLARED.match(text):
        return text[declared.end() - 1 :], declared[1]
    sample = text[:_SAMPLE_CHARACTERS]
    scores = {separator: _score(sample, separator) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    spaced = sum(len(line.split()) for line in sample.splitlines() if _is_spaced(line))
    # Spaces may also mark thousands, as they do under a header that has the separator.
    top = sample.strip().splitlines()[:3] or [""]
    is_headed = best in top[0] and not _is_spaced(top[0]) and len({n.count(best) for n in top}) == 1
    if spaced > max(scores[best][0], 0) and not is_headed:
        return text, " "
    return text, best if scores[best][1] else ","


def _score(sample: str, separator: str) -> tuple[int, int]:
    """The right separator leaves whole numbers in cells; failing that, it splits most lines."""
    rows = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
    split = [[cell.strip() for cell in row] for row in rows if len(row) > 1]
    figures = sum(bool(_FIGURE.fullmatch(cell)) for row in split for cell in row)
    return figures - sum(_is_unsplit(cell) for row in split for cell in row), len(split)


def _is_spaced(text: str) -> bool:
    words = text.split()
    return len(words) > 1 and all(map(_FIGURE.fullmatch, words)) and "\t" not in text.strip()


def _is_unsplit(cell: str) -> bool:
    """Whether a cell holds figures with another separator between them."""
    if _UNSPLIT.search(cell):
        return " " not in cell.replace("; ", ";")
    return _is_spaced(cell) and not _FIGURE.fullmatch(cell)


def _evident_mark(text: str, separator: str) -> DecimalMark | None:
    """Between commas, only a quoted number could have a decimal comma."""
    return "." if separator == "," and not _QUOTED_COMMA.search(text) else None


def _has_padding(text: str, separator: str) -> bool:
    """Whether any cell may have outer spaces; most large files have none to strip."""
    edges = (f" {separator}", " \n", ' "', '" ', '"\n"', '\n"', "\xa0", "\u202f", "\u3000")
    tabs = separator != "\t" and "\t" in text
    found = (all(char in text for char in edge) and edge in text for edge in edges)  # Quicker so.
    return len(text) < 10**6 or tabs or text.endswith(" ") or any(found)


def _rows(text: str, separator: str, name: str) -> Iterator[tuple[int, list[str]]]:
    # StringIO would take four bytes a character.
    stream = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8", newline="\n")
    if separator == " ":
        spaced = enumerate(map(_SPACED_FIELD.findall, stream), 1)
        yield from ((line, fields) for line, fields in spaced if fields)
        return
    # A quote that is never closed swallows this last line, and so shows itself.
    reader = csv.reader(
        itertools.chain(stream, ["\n", "\n"]), delimiter=separator, skipinitialspace=True
    )
    start = line = 1
    fields: list[str] = []
    try:
        for fields in reader:
            if fields:
                yield line, fields
            start, line = line, reader.line_num + 1
    except csv.Error as error:
        raise _unclosed_quote(name, line) from error
    if fields:
        raise _unclosed_quote(name, start)


def _unclosed_quote(name: str, line: int) -> InputError:
    return InputError(
        'a cell opens with a quote (") that is never closed, or is far too long. Close or remove '
        "the quote.",
        f"{name}, line {line}",
    )


def _widened(cells: Cells, used: int, width: int) -> Cells:
    wider = np.empty((len(cells), width), dtype=TEXT, order="F")  # Read by column.
    wider[:used, : cells.shape[1]] = cells[:used]
    return wider


def _rectangle(rows: tuple[list[str], ...], widths: list[int]) -> Sequence[list[str]]:
    width = max(widths)
    return rows if min(widths) == width else [row + [""] * (width - len(row)) for row in rows]

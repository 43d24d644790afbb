"""What WebPlotDigitizer and Engauge write: named sets of x and y, with no units."""

import dataclasses
import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.encoding import decode, without_controls
from dutypoint.formats.files import InputFile
from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.pumps.columns import missing_units, read_points
from dutypoint.formats.pumps.drafts import Draft, by_rising_flow
from dutypoint.formats.pumps.long_table import column_keys
from dutypoint.formats.pumps.vocabulary import PUMP_WORDS
from dutypoint.formats.tables import Heading, Sheet, Table
from dutypoint.formats.tables.finding import MAX_TITLE_ROWS
from dutypoint.formats.tables.sheet import TEXT, check_extent
from dutypoint.results import Notice

MAX_DATA_SETS = 1000

_QUANTITY_WORDS = {
    "input power": r"p1|(input|electric\w*)[ _]?power|power[ _]?input",
    "npshr": r"npsh[r3]?",
    "efficiency": r"eff(icien[a-z]*)?|eta|η|rend[a-z]*|wirkungsgrad",
    "power": r"(shaft[ _]?)?power|p2|pot(en[a-z]*|ência)?|leistung|puissance|bhp",
    "head": r"head|h|qh|hq|prevalenza|förderhöhe|hauteur|altura",
}
_AGAINST_FLOW = r"([ _]?(x|vs)?[ _]?(flow|q))?"
_DEFAULT_NAME = re.compile(r"default dataset|y", re.IGNORECASE)


@dataclasses.dataclass(frozen=True)
class _DataSet:
    name: str
    rows: range
    x: int
    y: int


def read_digitised(sheet: Sheet, options: ImportOptions) -> tuple[list[Draft], list[Notice]] | None:
    """The sets of a digitiser's CSV, or None if the sheet is not one."""
    sets = list(_paired_columns(sheet)) or list(_engauge_blocks(sheet))
    return _read_sets(sheet, sets, options) if sets else None


def is_json(file: InputFile) -> bool:
    return (
        file.data[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"{")
    )


def read_project(file: InputFile, options: ImportOptions) -> tuple[list[Draft], list[Notice]]:
    """A WebPlotDigitizer project: each point's calibrated `value`, never its pixels."""
    try:
        project = json.loads(decode(file, options.encoding).text)
        found = project["datasetColl"] if "datasetColl" in project else project["wpd"]["dataSeries"]
        named = [
            (without_controls(str(item["name"])), [_value(point) for point in item["data"]])
            for item in found
        ]
    except json.JSONDecodeError as error:
        place = f"{file.name}, line {error.lineno}"
        raise InputError(f"is not valid JSON ({error.msg}). Save it again.", place) from error
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, OverflowError, RecursionError) as error:
        raise InputError(
            "is not a WebPlotDigitizer project with calibrated X-Y data sets. Calibrate the axes "
            "and save the project again, or export its data as CSV.",
            file.name,
        ) from error
    cells = np.array([pair for _, pairs in named for pair in pairs], dtype=TEXT).reshape(-1, 2)
    check_extent(len(cells), 2, file.name)
    sheet = Sheet(file=file.name, cells=cells, lines=np.arange(1, len(cells) + 1), decimal=".")
    ends = np.cumsum([len(pairs) for _, pairs in named], dtype=np.int64).tolist()
    sets = [
        _DataSet(name, range(end - len(pairs), end), 0, 1)
        for (name, pairs), end in zip(named, ends, strict=True)
    ]
    drafts, warnings = _read_sets(sheet, sets, options)
    for draft in drafts:
        draft.lines = None
    return drafts, warnings


def _value(point: Any) -> tuple[str, str]:
    x, y = point["value"][:2]
    return repr(float(x)), repr(float(y))


def _paired_columns(sheet: Sheet) -> Iterator[_DataSet]:
    """WebPlotDigitizer: a row of names, then X,Y over each pair of columns."""
    for index in range(min(len(sheet), MAX_TITLE_ROWS)):
        cells = [cell.lower() for cell in sheet.row(index)]
        starts = [column for column, cell in enumerate(cells) if cell == "x"]
        if starts and [*filter(None, cells)] == ["x", "y"] * len(starts):
            names = sheet.row(index - 1) if index else [""] * sheet.width
            for x in starts:
                yield _DataSet(names[x], range(index + 1, len(sheet)), x, x + 1)
            return


def _engauge_blocks(sheet: Sheet) -> Iterator[_DataSet]:
    """Engauge: blocks headed by x and the names of the curves that share those x."""
    x = int(sheet.cells[: 2 * MAX_TITLE_ROWS].astype(bool).sum(axis=0).astype(bool).argmax())
    if not {"x", "X"} & set(sheet.cells[:MAX_TITLE_ROWS, x].tolist()):
        return
    headers = np.flatnonzero((sheet.cells[:, x] == "x") | (sheet.cells[:, x] == "X")).tolist()
    for header, end in zip(headers, [*headers[1:], len(sheet)], strict=True):
        names = sheet.row(header)
        used = np.flatnonzero(sheet.cells[header + 1 : end].astype(bool).any(axis=0)).tolist()
        for y in (column for column in used if column > x):
            if not names[y]:
                row = header + 1 + int(sheet.cells[header + 1 : end, y].astype(bool).argmax())
                raise InputError("the row has more fields than its header.", sheet.place(row))
            # Engauge does not quote a name that holds a comma.
            name = ", ".join(filter(None, names[y:])) if y == used[-1] else names[y]
            yield _DataSet(name, range(header + 1, end), x, y)


def _read_sets(
    sheet: Sheet, sets: list[_DataSet], options: ImportOptions
) -> tuple[list[Draft], list[Notice]]:
    if len(sets) > MAX_DATA_SETS:
        raise InputError(f"has more than the limit of {MAX_DATA_SETS} data sets.", sheet.label)
    x_key, y_key = _axes(options)
    meant = [
        _quantity(item.name, y_key) if x_key == "flow" else (y_key, item.name) for item in sets
    ]
    needed = {x_key, *(key for key, _ in meant)} & {"flow", "head", "power", "npshr"}
    if missing := needed - options.units().keys():
        raise missing_units(sheet.label, [*missing], in_headings=False)
    drafts, warnings = [], list(sheet.warnings)
    for item, (key, label) in zip(sets, meant, strict=True):
        if re.fullmatch(r"\d+([.,]\d+)? ?%", label) and key == "efficiency":
            message = f"{sheet.label}: {quoted(item.name)} is a contour, not a curve: left out."
            warnings.append(Notice("curve-skipped", message))
            continue
        headings = [
            Heading(PUMP_WORDS.fields[x_key], item.x, f"{item.name} x".strip()),
            Heading(PUMP_WORDS.fields[key], item.y, item.name or "y"),
        ]
        table = Table(sheet, headings, np.array(item.rows, dtype=np.int64))
        points, units = read_points(table, options)
        warnings += table.warnings
        points, lines = by_rising_flow(points, table.lines)
        if len(points):
            hints = {"quality": "digitised", "given_units": units}
            drafts.append(
                Draft(points=points, lines=lines, place=sheet.label, hints=hints, label=label)
            )
    return drafts, warnings


def _axes(options: ImportOptions) -> tuple[str, str]:
    keys = column_keys(options) or ["flow", "head"]
    if len(keys) != 2 or not keys[0] or not keys[1]:
        raise InputError("must name the x and the y of a digitiser's file: flow,head.", "columns")
    return keys[0], keys[1]


def _quantity(name: str, default: str) -> tuple[str, str]:
    """What a data set's name, such as `261_npshxflow`, says that y is; and the name's rest."""
    for key, words in _QUANTITY_WORDS.items():
        pattern = rf"(?<![^\W\d_])({words}){_AGAINST_FLOW}(?![^\W\d_])"
        rest, count = re.subn(pattern, " ", name[:200], count=1, flags=re.IGNORECASE)
        # "P1" alone is as likely to be pump 1.
        if count and not (key in ("input power", "power") and re.fullmatch(r"(?i)p\d+", name)):
            return key, " ".join(rest.split()).strip(" _-")
    return default, "" if _DEFAULT_NAME.fullmatch(name) else name

"""What WebPlotDigitizer and Engauge write: named sets of x and y, with no units."""

import dataclasses
import io
import re
import tarfile
from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby, islice
from typing import Any

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.encoding import without_controls
from dutypoint.formats.files import InputFile
from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.pumps.columns import read_points
from dutypoint.formats.pumps.drafts import Draft, by_rising_flow
from dutypoint.formats.pumps.mixed_curves import refuse_zigzags
from dutypoint.formats.pumps.vocabulary import POINT_COLUMNS, PUMP_WORDS
from dutypoint.formats.tables import Heading, Sheet, Table
from dutypoint.formats.tables.advice import missing_units
from dutypoint.formats.tables.finding import MAX_TITLE_ROWS
from dutypoint.formats.tables.json_records import is_json, parsed_json
from dutypoint.formats.tables.mapping import entries_of, first_column
from dutypoint.formats.tables.numbers import is_number
from dutypoint.formats.tables.sheet import TEXT, check_extent
from dutypoint.records import FLOW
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
_X = re.compile(r"(# ?)?x|#", re.IGNORECASE)
_PROJECT_KEY = re.compile(rb'"(datasetColl|dataSeries)"')
_DEFAULT_NAME = re.compile(r"default dataset|y", re.IGNORECASE)


@dataclasses.dataclass(frozen=True)
class _DataSet:
    name: str
    rows: range
    x: int
    y: int


def read_digitised(sheet: Sheet, options: ImportOptions) -> tuple[list[Draft], list[Notice]] | None:
    """The sets of a digitiser's CSV, or None if the sheet is not one."""
    entries = entries_of(options, PUMP_WORDS)
    if len(entries) > 2 or any(entry.column for entry in entries):
        return None
    if sets := list(_paired_columns(sheet)):
        return _read_sets(sheet, sets, options)
    if not (sets := list(_engauge_blocks(sheet))):
        return None
    drafts, warnings = _read_sets(sheet, sets, options)
    return drafts, warnings + _interpolated(drafts, sheet.label)


def project_in(file: InputFile) -> InputFile | None:
    """A WebPlotDigitizer project, saved as JSON or, with its picture, as a tar archive."""
    if file.data[257:262] == b"ustar":
        with suppress(tarfile.TarError), tarfile.open(fileobj=io.BytesIO(file.data)) as archive:
            for member in islice(archive, MAX_DATA_SETS):
                if member.name.endswith("wpd.json"):
                    return InputFile(file.name, file.data[member.offset_data :][: member.size])
    return file if is_json(file) and _PROJECT_KEY.search(file.data.replace(b"\0", b"")) else None


def read_project(file: InputFile, options: ImportOptions) -> tuple[list[Draft], list[Notice]]:
    """Each point's calibrated `value`, never its pixels."""
    try:
        project, guessed = parsed_json(file, options)
        found = project["datasetColl"] if "datasetColl" in project else project["wpd"]["dataSeries"]
        other_axes = {
            a["name"] for a in project.get("axesColl", ()) if a.get("type", "XYAxes") != "XYAxes"
        }
        if any(item["data"] and item.get("axesName") in other_axes for item in found):
            raise ValueError("The values of bar, polar and map axes are no x and y.")
        named = [
            (without_controls(str(item["name"])), [_value(point) for point in item["data"]])
            for item in found
        ]
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, OverflowError, AttributeError) as error:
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
        draft.lines, draft.columns = None, ()
    return drafts, [*guessed, *warnings]


def _value(point: Any) -> tuple[str, str]:
    x, y = point["value"][:2]
    return repr(float(x)), repr(float(y))


def _paired_columns(sheet: Sheet) -> Iterator[_DataSet]:
    """WebPlotDigitizer: a row of names, then X,Y over each pair of columns."""
    for index in range(min(len(sheet), MAX_TITLE_ROWS)):
        cells = [cell.lower() for cell in sheet.row(index)]
        starts = [column for column, cell in enumerate(cells) if cell == "x"]
        if starts and [*filter(None, cells)] == ["x", "y"] * len(starts):
            if not sheet.cells[index + 1 :, starts[-1] + 2 :].astype(bool).any():
                for x, name in zip(starts, _set_names(sheet, index, starts), strict=True):
                    yield _DataSet(name, range(index + 1, len(sheet)), x, x + 1)
            return


def _set_names(sheet: Sheet, header: int, starts: list[int]) -> list[str]:
    """Each name is followed by a blank cell, and is not quoted though it holds a comma."""
    cells = sheet.row(header - 1) if header else [""] * sheet.width
    if not any(cell for at, cell in enumerate(cells) if at not in starts):
        return [cells[x] for x in starts]
    names = [",".join(run) for filled, run in groupby(cells, bool) if filled]
    if len(names) != len(starts):
        fault = "the names do not match the pairs of columns. Write one name over each X."
        raise InputError(fault, sheet.place(header - 1))
    return [re.sub(r"(?<!\d),|,(?!\d)", " ", name) for name in names]


def _engauge_blocks(sheet: Sheet) -> Iterator[_DataSet]:
    """Engauge: blocks headed by x and the curves that share it, or by x,name,x,name."""
    left = first_column(sheet)
    tops = (sheet.row(row)[left : left + 2] for row in range(min(len(sheet), MAX_TITLE_ROWS)))
    label = next((top[0] for top in tops if _X.fullmatch(top[0]) or top[1:] == ["Curve1"]), None)
    if not label or is_number(label) or (label == "#" and sheet.separator != " "):
        return
    headers = np.flatnonzero(np.strings.lower(sheet.cells[:, left]) == label.lower()).tolist()
    for header, end in zip(headers, [*headers[1:], len(sheet)], strict=True):
        names = sheet.row(header)
        names = [*names[1:], ""] if label == "#" else [name.lstrip("# ") for name in names]
        if label == "#" and names[0].lower() != "x":
            return
        used = np.flatnonzero(sheet.cells[header + 1 : end].astype(bool).any(axis=0)).tolist()
        if names[left + 1 :][:1] in (["y"], ["Y"]) and not all(names[at] for at in used):
            return  # A plain table, with a further column that has no heading.
        x = left
        for y in (column for column in used if column > left):
            if names[y].lower() == names[left].lower():
                x = y
                continue
            if not names[y]:
                row = header + 1 + int(sheet.cells[header + 1 : end, y].astype(bool).argmax())
                raise InputError("the row has more fields than its header.", sheet.place(row))
            # Engauge does not quote a name that holds a comma.
            spill = [name for name in names[y + 1 :] if name]
            if y == used[-1] and spill and len(used) > 2:
                fault = "there are more names than columns. Take the commas out of the names."
                raise InputError(fault, sheet.place(header))
            name = ", ".join([names[y], *spill]) if y == used[-1] else names[y]
            yield _DataSet(name, range(header + 1, end), x, y)


def _interpolated(drafts: list[Draft], place: str) -> list[Notice]:
    flows = [draft.points[:, FLOW].tobytes() for draft in drafts if len(draft.points) > 2]
    message = (
        f"{place}: several curves have the very same flows. Engauge's default export extends each "
        "curve over the flows of all, so their ends may be made up. In Settings, Export Format, "
        'choose "Raw Xs and Ys" and "One curve on each line", and export again.'
    )
    return [Notice("curves-extended", message)] if len(set(flows)) < len(flows) else []


def _read_sets(
    sheet: Sheet, sets: list[_DataSet], options: ImportOptions
) -> tuple[list[Draft], list[Notice]]:
    if len(sets) > MAX_DATA_SETS:
        raise InputError(f"has more than the limit of {MAX_DATA_SETS} data sets.", sheet.label)
    x_axis, y_axis = _axes(options)
    x_key, y_key = x_axis.field.key, y_axis.field.key
    meant = [
        _quantity(item.name, y_key) if x_key == "flow" else (y_key, item.name) for item in sets
    ]
    units_given = {axis.field.key: axis.unit_text for axis in (x_axis, y_axis) if axis.unit}
    needed = {x_key, *(key for key, _ in meant)} - {*options.units(), *units_given, "efficiency"}
    if bare := [Heading(PUMP_WORDS.fields[key], 0, "") for key in POINT_COLUMNS if key in needed]:
        raise missing_units(sheet.label, bare, options)
    drafts, warnings = [], list(sheet.warnings)
    for item, (key, label) in zip(sets, meant, strict=True):
        if re.fullmatch(r"\d+([.,]\d+)? ?%", label) and key == "efficiency":
            message = f"{sheet.label}: {quoted(item.name)} is a contour, not a curve: left out."
            warnings.append(Notice("curve-skipped", message))
            continue
        headings = [
            Heading(
                PUMP_WORDS.fields[x_key], item.x, f"{item.name} x".strip(), units_given.get(x_key)
            ),
            Heading(PUMP_WORDS.fields[key], item.y, item.name or "y", units_given.get(key)),
        ]
        table = Table(sheet, headings, np.array(item.rows, dtype=np.int64))
        table.is_part = True
        points, units = read_points(table, options)
        if not options.force:
            refuse_zigzags(table, points, np.zeros(len(points), dtype=np.int64))
        warnings += table.warnings
        points, lines = by_rising_flow(points, table.lines)
        if len(points):
            hints = {"quality": "digitised", "given_units": units}
            drafts.append(
                Draft(
                    points=points,
                    lines=lines,
                    place=sheet.label,
                    hints=hints,
                    label=label,
                    columns=table.columns_read(),
                )
            )
    return drafts, warnings


def _axes(options: ImportOptions) -> tuple[Heading, Heading]:
    axes = [entry.meaning for entry in entries_of(options, PUMP_WORDS)] or [
        *PUMP_WORDS.headings(["flow", "head"])
    ]
    keys = {axis.field.key for axis in axes if axis and axis.field.key in POINT_COLUMNS}
    if len(axes) != 2 or not axes[0] or not axes[1] or len(keys) != 2 or "flow" not in keys:
        raise InputError("must name the x and the y of a digitiser's file: flow,head.", "columns")
    return axes[0], axes[1]


def _quantity(name: str, default: str) -> tuple[str, str]:
    """What a data set's name, such as `261_npshxflow`, says that y is; and the name's rest."""
    for key, words in _QUANTITY_WORDS.items():
        pattern = rf"(?<![^\W\d_])({words}){_AGAINST_FLOW}(?![^\W\d_])"
        rest, count = re.subn(pattern, " ", name[:200], count=1, flags=re.IGNORECASE)
        # "P1" alone is as likely to be pump 1.
        if count and not (key in ("input power", "power") and re.fullmatch(r"(?i)p\d+", name)):
            return key, " ".join(rest.split()).strip(" _-")
    return default, "" if _DEFAULT_NAME.fullmatch(name) else name

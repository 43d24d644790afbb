"""JSON as a sheet: a list of records, a record a line, or a list for each column."""

import json
import re
from typing import Any

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.encoding import decode, guess_warnings, without_controls
from dutypoint.formats.files import MEBIBYTE, InputFile, load
from dutypoint.formats.tables.sheet import TEXT, Sheet, TableOptions, check_extent, check_spread
from dutypoint.results import Notice

MAX_JSON_BYTES = 64 * MEBIBYTE

_START = re.compile(rb"[\xef\xbb\xbf\xff\xfe\s]*(\{|\[\s*[\[{\]])")


def is_json(file: InputFile) -> bool:
    return bool(_START.match(file.data[:400].replace(b"\0", b"")))


def parsed_json(file: InputFile, options: TableOptions) -> tuple[Any, tuple[Notice, ...]]:
    decoded = decode(load(file, MAX_JSON_BYTES), options.encoding)
    text = decoded.text
    if re.match(r"\s*\{.*\}[ \t]*\n\s*\{", text):
        text = f"[{','.join(filter(str.strip, text.splitlines()))}]"
    try:
        return json.loads(text), guess_warnings(decoded, file.name)
    except json.JSONDecodeError as error:
        place = f"{file.name}, line {error.lineno}"
        raise InputError(f"is not valid JSON ({error.msg}). Save it again.", place) from error
    except (ValueError, RecursionError) as error:
        raise InputError("is nested too deeply, or has an endless number.", file.name) from error


def read_records(file: InputFile, options: TableOptions) -> Sheet:
    content, warnings = parsed_json(file, options)
    units = (
        content.pop("units") if type(content) is dict and type(content.get("units")) is dict else {}
    )
    records = _flattened(content, {}, file.name)
    if not records:
        keys = ", ".join(quoted(key, 24) for key in [*content][:6] if isinstance(key, str))
        raise InputError(
            f"has an unknown JSON layout{f', with the keys {keys}' * bool(keys)}. Give a list of "
            'records, like [{"flow_m3h": 12, "head_m": 25.1}], or a table.',
            file.name,
        )
    names = [*{name: None for record in records for name in record}]
    check_extent(len(records), len(names), file.name)
    check_spread(len(records) * len(names), sum(map(len, records)), file.name)
    units = units | {n[:-5]: v for n, v in records[0].items() if str(n).endswith("_unit")}
    units = {
        n: unit
        for n, unit in units.items()
        if all(r.get(f"{n}_unit", unit) == unit for r in records)
    }
    names = [name for name in names if str(name)[:-5] not in units or name[-5:] != "_unit"]
    headings = [f"{name} [{units[name]}]" if name in units else name for name in names]
    rows = [headings, *([record.get(name) for name in names] for record in records)]
    texts = [["" if v is None else without_controls(str(v)).strip() for v in row] for row in rows]
    start = int(all(isinstance(name, int) for name in names))  # Bare lists have no header.
    return Sheet(
        file=file.name,
        cells=np.array(texts[start:], dtype=TEXT),
        numeric=np.array([[type(value) in (int, float) for value in row] for row in rows[start:]]),
        lines=np.maximum(np.arange(start, len(rows)), 1),
        decimal=options.decimal,
        row_word="record",
        warnings=warnings,
    )


def _usual(node: dict[Any, Any]) -> dict[Any, Any]:
    """The layouts of pandas, and lists of points under their curves' names, as plainer ones."""
    names, rows = node.get("columns"), node.get("data")
    if isinstance(names, list) and isinstance(rows, list) and all(type(r) is list for r in rows):
        return {"data": [dict(zip(map(str, names), row, strict=False)) for row in rows]}
    values = [*node.values()]
    if all(isinstance(own, dict) and "0" in own and [*own] == [*values[0]] for own in values):
        return {name: [*own.values()] for name, own in node.items()}
    if len(node) > 1 and all(
        isinstance(own, list) and {*map(type, own)} == {dict} for own in values
    ):
        return {"data": [{"name": name, "points": own} for name, own in node.items()]}
    return node


def _flattened(
    node: Any, shared: dict[Any, Any], file: str, depth: int = 0
) -> list[dict[Any, Any]]:
    """Each point with the plain values of the objects around it; nothing for any other layout."""
    if isinstance(node, list) and depth < 6:
        items = (dict(enumerate(item)) if isinstance(item, list) else item for item in node)
        parts = [_flattened(item, shared, file, depth + 1) for item in items]
        return [record for part in parts for record in part] if all(parts) else []
    if not isinstance(node, dict):
        return []
    node = _usual(node)
    if any(isinstance(value, dict) for value in node.values()):
        return []
    lists = {name: value for name, value in node.items() if isinstance(value, list)}
    own = shared | {name: value for name, value in node.items() if name not in lists}
    check_extent(sum(map(len, lists.values())), len(own), file)
    if len(lists) == 1:
        return _flattened(next(iter(lists.values())), own, file, depth + 1)
    if len({*map(len, lists.values())}) > 1 or not (lists or (own and depth)):
        return []
    points = [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]
    return _flattened(points, own, file, depth + 1) if lists else [own]

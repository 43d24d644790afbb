"""What titles, curve names and file names say about a curve: its model, impeller and speed."""

import re
from collections.abc import Iterable
from typing import Any

from dutypoint.errors import InputError
from dutypoint.formats.item_columns import one_line
from dutypoint.formats.pumps.vocabulary import PUMP_WORDS
from dutypoint.formats.tables import Table
from dutypoint.formats.tables.numbers import is_number
from dutypoint.messages import Input, Message
from dutypoint.records import MAX_NAME_LENGTH
from dutypoint.results import Notice
from dutypoint.units import Kind, parse

_FIGURE = r"(?<![\d.,])(\d{1,6}(?:[.,]\d{1,3})?)[ _]?"
_END = r"(?![^\W_]|/)"
_PATTERNS = {
    "speed_rpm": (Kind.SPEED, rf"{_FIGURE}(rpm|1/min|min-1|min⁻¹|r/min|[ut]r?/min|giri/min){_END}"),
    "frequency_hz": (Kind.FREQUENCY, rf"{_FIGURE}(hz){_END}"),
    "impeller_m": (Kind.DIAMETER, rf"[ø⌀]? ?{_FIGURE}(mm|inch|in|\"){_END}"),
    "rated_power_w": (Kind.POWER, rf"{_FIGURE}(kw|hp|cv){_END}"),
}
_CAPTIONED = {
    "speed": "speed_rpm",
    "frequency": "frequency_hz",
    "impeller": "impeller_m",
    "rated power": "rated_power_w",
}
_BARE_NUMBER = re.compile(r"[ø⌀d]? ?([1-9]\d{0,4}(?:[.,]\d{1,2})?)(?:[_ ](.*))?", re.IGNORECASE)
LIKELY_IMPELLER_MM = (50, 999)
ALL_CURVES = ("all", "any", "common", "shared", "tutte", "tutti", "alle", "tous", "toutes", "todos")
"""What labels an NPSHr or an efficiency that holds for every impeller."""
_EDGES = " _-,;:@=()"


def figures_in(text: str, names: Iterable[str]) -> tuple[dict[str, Any], str]:
    """Those of the record's fields `names` that a text gives once with a unit, and its rest."""
    found = {}
    for name in names:
        kind, pattern = _PATTERNS[name]
        matches = list(re.finditer(pattern, text[:500], re.IGNORECASE))
        if len(matches) == 1 and (value := _quantity(matches[0][1], matches[0][2], kind)):
            found[name] = value
            before, after = text[: matches[0].start()], text[matches[0].end() :]
            text = f"{before.rstrip(_EDGES)} {after.lstrip(_EDGES)}"
    return found, text.strip(_EDGES) if found else text


def read_label(label: str, reading: str | None) -> tuple[dict[str, Any], str]:
    """What a curve's name says, and the rest of it.

    A leading bare number is read as `reading` says, or else as an impeller if it is one in mm.
    """
    found, rest = figures_in(label, ("speed_rpm", "frequency_hz", "impeller_m"))
    rest = "" if rest.lower().removesuffix(" impellers") in ALL_CURVES else rest
    match = _BARE_NUMBER.fullmatch(rest)
    if match is None or reading == "none":
        return found, rest
    low, high = LIKELY_IMPELLER_MM
    if reading is None and not low <= float(match[1].replace(",", ".")) <= high:
        return found, rest
    name = "speed_rpm" if reading == "rpm" else "impeller_m"
    value = _quantity(match[1], reading or "mm", _PATTERNS[name][0])
    return (found, rest) if name in found or not value else (found | {name: value}, match[2] or "")


def captioned(caption: str, value: str) -> dict[str, Any]:
    """One line of a title block, such as "Impeller | 540mm" or "Speed [rpm] | 1450"."""
    heading = PUMP_WORDS.heading(caption)
    if heading is None or not value:
        return {}
    key = heading.field.key
    if key in ("maker", "series", "model"):
        # Xylect pads a model's name with "**" for the installation, then adds the motor.
        return {key: one_line(value.split(" **")[0])[:MAX_NAME_LENGTH]}
    if key == "stages":
        return {key: int(value)} if re.fullmatch(r"[1-9]\d?", value) else {}
    if key not in _CAPTIONED:
        return {}
    kind, value = heading.field.kinds[0], re.sub(r"^(\d\d?)[\s'’](?=\d{3}\b)", r"\1", value)
    unit = heading.unit or (kind.units[0] if len(kind.units) == 1 else None)
    if unit and is_number(value):
        figure = _quantity(value, unit.symbol, kind)
        return {_CAPTIONED[key]: figure} if figure else {}
    return figures_in(value, [_CAPTIONED[key]])[0]


def title_hints(table: Table) -> dict[str, Any]:
    """What the rows above the header say. A figure out of a sentence comes with a warning."""
    hints: dict[str, Any] = {}
    sentences = []
    for index in range(table.header_row or 0):
        cells = [cell.lstrip("# ") for cell in table.sheet.row(index) if cell]
        parts = [part.strip() for cell in cells for part in re.split("[:=]", cell, maxsplit=1)]
        parts = [part for part in parts if part]
        parts = _with_units(parts)
        if table.sheet.separator == "," and len(parts) > 2 and parts[1].isdigit():
            continue  # Perhaps a number that was split at its comma.
        stated = [captioned(*pair) for pair in zip(parts[::2], parts[1::2], strict=False)]
        hints |= {name: value for pair in stated for name, value in pair.items()}
        used = {
            at for index, pair in enumerate(stated) if pair for at in (2 * index, 2 * index + 1)
        }
        sentences += [part for at, part in enumerate(parts) if at not in used]
    wanted = [name for key, name in _CAPTIONED.items() if not table.has(key) and name not in hints]
    loose, _ = figures_in(" | ".join(sentences), {"speed_rpm", "frequency_hz"} & {*wanted})
    if loose:
        table.warnings.append(taken_notice(table.sheet.label, "its title", [loose]))
    return hints | loose


def _with_units(parts: list[str]) -> list[str]:
    """A figure and its unit may stand in two cells."""
    whole: list[str] = []
    for part in parts:
        unit = part.strip("[]()")
        is_unit = whole and is_number(whole[-1]) and any(kind.find_unit(unit) for kind in Kind)
        caption = PUMP_WORDS.heading(whole[-2]) if is_unit and len(whole) > 1 else None
        # In "RPM | 1750 | Hz | 60" each unit is the caption of the figure after it.
        if caption and caption.field.kinds and not caption.field.find_unit(unit):
            is_unit = not (caption.unit or is_number(parts[-1]))
        if is_unit:
            whole[-1] += f" {unit}"
        else:
            whole.append(part)
    return whole


def taken_notice(place: str, origin: str, taken: list[dict[str, Any]]) -> Notice:
    """Says which figures came from a name or a title, and not from a column."""
    shown = []
    for name, (kind, _) in _PATTERNS.items():
        values = dict.fromkeys(facts[name] for facts in taken if name in facts)
        if figures := ", ".join(f"{kind.si_unit.from_si(value):g}" for value in [*values][:12]):
            shown.append(f"{name.split('_')[0]} {figures} {kind.si_unit.symbol}")
    unit = "" if origin == "its title" else Message(Input("label_unit"), ", ")
    said = f"{place}: took the {' and the '.join(shown)} from {origin}. If that is wrong, give "
    return Notice(
        "taken-from-name", Message(said, unit, Input("speed"), " or ", Input("impeller"), ".")
    )


def _quantity(number: str, unit: str, kind: Kind) -> float | None:
    if kind is Kind.SPEED and re.fullmatch(r"[1-9]\d?[.,]\d{3}", number):
        number = re.sub("[.,]", "", number)  # No pump turns at 1.45 rpm.
    try:
        return float(f"{parse(f'{number} {unit}', kind, kind.label):.12g}")
    except InputError:
        return None

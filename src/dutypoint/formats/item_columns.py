"""The columns that pump and air-valve tables share, and the reading of an item's own values."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from dutypoint.errors import quoted
from dutypoint.formats.import_options import MAX_TEXT_LENGTH
from dutypoint.formats.tables import Field, Table
from dutypoint.formats.tables.numbers import run_starts
from dutypoint.messages import Input, Message
from dutypoint.names import fold, slug
from dutypoint.records import MAX_NAME_LENGTH, Floats, Indices
from dutypoint.results import QUALITIES, Notice

MAX_POINTS = 10_000
NONE = "n/a"
"""Says that there is no value, where a blank would mean "as above"."""

MAKER = Field(
    "maker",
    "manufacturer, make, brand, vendor, supplier, costruttore, produttore, marca, Hersteller, "
    "Fabrikat, Marke, fabricant, constructeur, marque, fabricante",
)
SERIES = Field("series", "range, family, serie, famiglia, Baureihe, gamme, gama, linha, familia")
MODEL_NAMES = "model name, modello, Modell, modèle, modelo"
QUALITY = Field("quality", "data quality, qualità, Qualität, qualité, calidad, qualidade")
SOURCE = Field("source", "fonte, Quelle, fuente, origin")
NOTE = Field(
    "note",
    "notes, comment, comments, remark, remarks, nota, notas, Bemerkung, Anmerkung, remarque, "
    "observaciones, observações",
)
QUALITY_WORDS = {quality: quality for quality in QUALITIES} | {
    "digitized": "digitised",
    "estimate": "estimated",
}

_NO_VALUE = ("-", "–", "—", NONE)
_LONG_TEXTS = ("source", "note")


class Coded(NamedTuple):
    """A column as each row's index into `values`; NaN for a blank."""

    codes: Floats
    values: list[Any]


def one_line(name: str) -> str:
    """A name without line breaks or control characters."""
    if name.isprintable():
        return name
    return " ".join("".join(char if char.isprintable() else " " for char in name).split())


def coded_names(table: Table, key: str) -> Coded:
    """Names that differ only in case, spaces or accents are one, spelt as the first was."""
    cells = table.cells(key)
    starts = run_starts(cells)
    most = MAX_TEXT_LENGTH if key in _LONG_TEXTS else MAX_NAME_LENGTH
    runs = cells[starts].tolist()
    values: list[Any] = []
    code_of_name: dict[str, float] = {"": np.nan}
    code_of_cell = {}
    for cell in dict.fromkeys(runs):
        if len(cell) > most:
            row = int(starts[runs.index(cell)])
            raise table.error(row, key, f"is longer than the limit of {most} characters.")
        text = table.as_text(cell) if key in _LONG_TEXTS else one_line(table.as_text(cell))
        name = text if key in _LONG_TEXTS else fold(text).removesuffix(".")
        if name not in code_of_name:
            code_of_name[name] = len(values)
            values.append(None if key != "model" and name in _NO_VALUE else text)
        code_of_cell[cell] = code_of_name[name]
    codes = np.fromiter(map(code_of_cell.__getitem__, runs), np.float64)
    return Coded(np.repeat(codes, np.diff(starts, append=len(cells))), values)


def coded_choices(table: Table, key: str, words: Mapping[str, Any]) -> Coded:
    """A column whose every cell is one of `words`, each of which stands for its value."""
    codes, names = coded_names(table, key)
    choices = [*dict.fromkeys(words.values()), None]
    recoded = np.full(len(names) + 1, np.nan)
    for code, name in enumerate(names):
        if name is not None and slug(name) not in words:
            usual = [next(word for word in words if words[word] == item) for item in choices[:-1]]
            fault = f"is not known. Use one of: {', '.join(usual)}."
            raise table.error(int(np.argmax(codes == code)), key, fault)
        recoded[code] = choices.index(None if name is None else words[slug(name)])
    return Coded(recoded[np.nan_to_num(codes, nan=-1).astype(np.int64)], choices)


def coded_figures(table: Table, key: str, values: Floats) -> Coded:
    """A column of sizes, speeds or ratings, in which 0 and a dash say that there is none."""
    field = table.headings[key].field
    limit = field.kinds[0].limit if field.kinds else np.inf
    if (wrong := (values < 0) | (values > limit)).any():
        raise table.error(int(wrong.argmax()), key, "is out of range. Check it and its unit.")
    given = np.where(np.isnan(values) & table.cells(key).astype(bool), 0.0, values)
    starts = run_starts(given)
    distinct, codes = np.unique(given[starts], return_inverse=True)
    spread = np.repeat(codes, np.diff(starts, append=len(given)))
    # Twelve digits drop a conversion's last bit, so that 0.2 m and 200 mm are one impeller.
    figures = [float(f"{value:.12g}") or None for value in distinct.tolist()]
    return Coded(np.where(np.isnan(given), np.nan, spread), figures)


def filled_down(codes: Floats, blocks: Indices) -> Floats:
    """Blanks take the value above them in their block, or the block's only value; else -1."""
    blank = np.isnan(codes)
    if not blank.any():
        return codes
    lengths = np.diff(blocks, append=len(codes))
    above = np.maximum.accumulate(np.where(blank, -1, np.arange(len(codes))))
    low, high = np.fmin.reduceat(codes, blocks), np.fmax.reduceat(codes, blocks)
    only = np.repeat(np.where(low == high, low, -1), lengths)
    return np.where(above >= np.repeat(blocks, lengths), codes[above], only)


def group_rows(table: Table, identity: Mapping[str, Coded]) -> tuple[Indices, list[dict[str, Any]]]:
    """Each row's item, and each item's values of the `identity` columns.

    A row without a model goes on with the one above, and a model's rows share what one gives.
    """
    blocks = np.zeros(1, dtype=np.int64)
    columns = {}
    for name in sorted(identity, key=lambda name: name != "model"):
        if name == "model":
            columns[name] = _models(table, identity[name].codes)
            blocks = run_starts(columns[name])
        else:
            columns[name] = filled_down(identity[name].codes, blocks)
    starts = np.unique(np.concatenate([blocks, *map(run_starts, columns.values())]))
    named = [
        np.array([*identity[name].values, None], dtype=object)[codes[starts].astype(np.int64)]
        for name, codes in columns.items()
    ]
    items: dict[tuple[Any, ...], int] = {}
    keys = zip(*named, strict=True) if named else [()]
    owners = [items.setdefault(key, len(items)) for key in keys]
    facts = [
        {name: value for name, value in zip(columns, key, strict=True) if value is not None}
        for key in items
    ]
    return np.repeat(owners, np.diff(starts, append=len(table))), facts


def add_item_values(
    table: Table, key: str, name: str, column: Coded, owner: Indices, facts: list[dict[str, Any]]
) -> None:
    """Give each item the value that its rows hold. Notes are joined; other values must agree."""
    starts = np.union1d(run_starts(owner), run_starts(np.nan_to_num(column.codes, nan=-1)))
    starts = starts[~np.isnan(column.codes[starts])]
    codes = column.codes[starts].astype(np.int64)
    for row, item, code in zip(
        *(array.tolist() for array in (starts, owner[starts], codes)), strict=True
    ):
        if (value := column.values[code]) is None:
            continue
        known = facts[item].setdefault(name, value)
        if key in _LONG_TEXTS and value not in known:
            facts[item][name] = f"{known}; {value}"[:MAX_TEXT_LENGTH]
        elif key not in _LONG_TEXTS and known != value:
            raise table.error(
                row,
                key,
                "differs from an earlier row of the same item. Make them agree, or give each "
                "item a model of its own.",
            )


def ignored_columns(table: Table) -> list[Notice]:
    """A warning of the headings that mean nothing to us, lest one be a misspelt quantity."""
    return unread_columns(table.sheet.label, table.unknown_headings)


def unread_columns(place: str, headings: list[str]) -> list[Notice]:
    names = ", ".join(quoted(text, 30) for text in headings[:12])
    message = f"{place}: these columns were not read: {names}."
    return [Notice("column-ignored", message)] if headings else []


def skipped_rows(first: str, count: int) -> Notice:
    """`first` says where the first of the rows is, and what it lacks."""
    more = f", as were {count - 1} more such rows" if count > 1 else ""
    return Notice("rows-skipped", f"{first}, and was left out{more}.")


def overruled(stated: Mapping[str, Any], items: list[dict[str, Any]], place: str) -> list[Notice]:
    """A warning for each option that the file's own columns contradict."""
    options = {
        name: re.sub("_(rpm|hz|m|w|pa|m3_s)$", "", name)
        for name, value in stated.items()
        if any(fold(str(item.get(name, value))) != fold(str(value)) for item in items)
    }
    return [
        Notice(
            "option-ignored",
            Message(
                f"{place} gives its own {option.replace('_', ' ')}, which was kept: ",
                Input(option.replace("basis", "air_basis")),
                " only fills in blanks.",
            ),
        )
        for option in options.values()
    ]


def _models(table: Table, codes: Floats) -> Floats:
    if np.isnan(codes[0]) and not np.isnan(codes).all():
        raise table.error(0, "model", "is blank, with no model above it. Name the model.")
    return filled_down(codes, np.zeros(1, dtype=np.int64))


def explicit_blanks(records: Sequence[Any], names: Sequence[str]) -> list[list[Any]]:
    """Each record's fields `names` for export, with NONE where a blank would be filled in."""
    rows = [[getattr(record, name) for name in names] for record in records]
    models = [fold(record.model) for record in records]
    for column in range(len(names)):
        given = {model for model, row in zip(models, rows, strict=True) if row[column] is not None}
        for model, row in zip(models, rows, strict=True):
            if row[column] is None and model in given:
                row[column] = NONE
    return rows

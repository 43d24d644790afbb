"""Finds out what each file of an import is, and reads it."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.air_valve_shapes import find_valve_table
from dutypoint.formats.air_valve_table import POINT_KEYS, VALVE_WORDS, join_valves, read_air_valves
from dutypoint.formats.files import InputFile
from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.item_columns import one_line
from dutypoint.formats.materials import MATERIAL_COLUMNS, read_materials
from dutypoint.formats.pumps.digitised import project_in, read_project
from dutypoint.formats.pumps.drafts import Draft
from dutypoint.formats.pumps.naming import complete, join_parts
from dutypoint.formats.pumps.networks import is_network, read_network
from dutypoint.formats.pumps.sheets import read_pump_sheet
from dutypoint.formats.pumps.vocabulary import PUMP_WORDS
from dutypoint.formats.tables import Sheet, Vocabulary, missing_header, read_sheets, table_in
from dutypoint.formats.tables.finding import MAX_TITLE_ROWS, header_row
from dutypoint.formats.tables.mapping import knows_columns
from dutypoint.formats.tables.workbook import is_workbook
from dutypoint.messages import Action, Message
from dutypoint.records import (
    MAX_NAME_LENGTH,
    AirValveRecord,
    ColumnRead,
    Content,
    MaterialEntryRecord,
    PumpCurveRecord,
    Reading,
)
from dutypoint.results import Notice

__all__ = ["ImportOptions", "read_catalogue"]

_NO_OPTIONS = ImportOptions()
_KINDS = (
    (PUMP_WORDS, ("flow", "head")),
    (VALVE_WORDS, POINT_KEYS),
    (MATERIAL_COLUMNS, ("material",)),
)
_ONE_POINT = re.compile(r"(?i)m[aá]x(im\w*)?\.?|massim\w|rated|nom(inale?)?\b\.?|\bnenn")
_OF_A_PROFILE = re.compile(r"(?i)chainage|progres+iva|distan|elevation")


def read_catalogue(
    files: Sequence[InputFile],
    options: ImportOptions = _NO_OPTIONS,
    on_file: Callable[[int], None] | None = None,
) -> Reading:
    """All that the files hold, by their content and not by their names' endings.

    `on_file` is told each file's position before it is read.
    """
    options.check()
    found = _Found(options)
    for position, file in enumerate(files):
        if on_file:
            on_file(position)
        found.read(InputFile(one_line(file.name)[-MAX_NAME_LENGTH:], file.data))
    content = Content(
        pumps=join_parts(found.pumps, found.warnings),
        air_valves=join_valves(found.air_valves),
        materials=found.materials,
    )
    return Reading(content, [*dict.fromkeys(found.warnings)], [*dict.fromkeys(found.columns)])


class _Found:
    def __init__(self, options: ImportOptions) -> None:
        self.options = options
        self.pumps: list[PumpCurveRecord] = []
        self.air_valves: list[AirValveRecord] = []
        self.materials: list[MaterialEntryRecord] = []
        self.warnings: list[Notice] = []
        self.columns: list[ColumnRead] = []

    def __len__(self) -> int:
        return len(self.pumps) + len(self.air_valves) + len(self.materials)

    def read(self, file: InputFile) -> None:
        before = len(self)
        if project := project_in(file):
            drafts, warnings = read_project(project, self.options)
        elif not is_workbook(file) and is_network(file):
            drafts, warnings = read_network(file, self.options)
        else:
            drafts, warnings = self._read_tables(file)
        records, naming = complete(drafts, file.name, self.options)
        self.pumps += records
        for columns in {id(draft.columns): draft.columns for draft in drafts}.values():
            self.columns += columns
        self.warnings += [*warnings, *naming]
        if len(self) == before:
            raise InputError("has a header, but no figures under it.", file.name)

    def _read_tables(self, file: InputFile) -> tuple[list[Draft], list[Notice]]:
        sheets = [part for sheet in read_sheets(file, self.options) for part in _stacked(sheet)]
        drafts, warnings, unknown = [], [], []
        for sheet in sheets:
            is_named_so = not knows_columns(PUMP_WORDS, self.options)
            if (is_named_so and self._read_materials(sheet)) or self._read_valves(sheet):
                continue
            if curves := read_pump_sheet(sheet, self.options, alone=len(sheets) == 1):
                drafts += curves[0]
                warnings += curves[1]
            elif not self._read_materials(sheet):
                unknown.append(sheet)
        if len(unknown) == len(sheets):
            raise _unrecognised(sheets)
        if names := ", ".join(quoted(sheet.name or sheet.place(0)) for sheet in unknown):
            message = f"{file.name}: no table of pumps, valves or materials was found in {names}."
            warnings.append(Notice("sheet-skipped", message))
        return drafts, warnings

    def _read_valves(self, sheet: Sheet) -> bool:
        table = find_valve_table(sheet, self.options)
        if table is not None:
            self.air_valves += read_air_valves(table, self.options)
            self.warnings += table.warnings
            self.columns += table.columns_read()
        return table is not None

    def _read_materials(self, sheet: Sheet) -> bool:
        if not knows_columns(MATERIAL_COLUMNS, self.options):
            return False
        table = table_in(sheet, MATERIAL_COLUMNS, ["material"], self.options)
        if table is not None:
            stated = self.options.pump_facts()
            source = stated.get("source", f"Imported from {sheet.file}")
            reading = read_materials(table, source, stated.get("quality", "user"))
            self.materials += reading.content.materials
            self.warnings += reading.warnings
            self.columns += table.columns_read()
        return table is not None


def likeliest_kind(sheets: Sequence[Sheet]) -> tuple[Vocabulary, Sequence[str]]:
    """The words that know most of the headings, and the columns that such a table needs."""

    def known(vocabulary: Vocabulary) -> int:
        rows = ((sheet, header_row(sheet, vocabulary, ())) for sheet in sheets)
        return max(0 if at is None else len(vocabulary.headings(s.row(at))) for s, at in rows)

    return max(_KINDS, key=lambda kind: known(kind[0]))


def _unrecognised(sheets: Sequence[Sheet]) -> InputError:
    sheet = sheets[0]
    for index in range(min(len(sheet), MAX_TITLE_ROWS)):
        cells = sheet.row(index)
        single = [found for cell in cells if (found := _ONE_POINT.search(cell[:80]))]
        named = PUMP_WORDS.headings([found.string.replace(found[0], " ") for found in single])
        if {item.field.key for item in named} >= {"flow", "head"}:
            return InputError(
                f"{' and '.join(quoted(found.string) for found in single[:2])} are single figures: "
                "maxima or a rated point are no curve. A pump needs its head at three flows or "
                "more, from the maker's chart or table.",
                sheet.place(index),
            )
        if any(map(_OF_A_PROFILE.match, cells)):
            fault = "is a pipeline's profile, and no catalogue. It is read by "
            return InputError(Message(fault, Action("place_air_valves"), "."), sheet.label)
    return missing_header(sheets, *likeliest_kind(sheets))


def _stacked(sheet: Sheet) -> list[Sheet]:
    """A CSV export holds pumps, valves and materials, each under its own native header."""
    after_gap = np.flatnonzero(np.diff(sheet.lines) > 1) + 1
    firsts = sheet.cells[after_gap, 0]
    starts = after_gap[(firsts == "maker") | (firsts == "material")].tolist()
    is_export = sheet.row(0)[0] in ("maker", "material")
    starts = [row for row in starts[:100] if is_export and sheet.row(row) != sheet.row(0)]
    return [sheet.part(start, end) for start, end in pairwise([0, *starts, len(sheet)])]

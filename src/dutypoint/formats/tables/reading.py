"""Opens a file as sheets, and finds the one table that a reader wants."""

from collections.abc import Sequence
from dataclasses import replace

from dutypoint.errors import InputError, quoted
from dutypoint.formats.files import InputFile
from dutypoint.formats.tables.advice import check_unread, missing_header, missing_units
from dutypoint.formats.tables.delimited import read_delimited
from dutypoint.formats.tables.finding import check_single_columns, find_table, header_row, upright
from dutypoint.formats.tables.headings import Vocabulary
from dutypoint.formats.tables.json_records import is_json, read_records
from dutypoint.formats.tables.mapping import locate, named_table
from dutypoint.formats.tables.sheet import Sheet, TableOptions
from dutypoint.formats.tables.table import Table
from dutypoint.formats.tables.workbook import is_workbook, read_workbook
from dutypoint.messages import Action, Input, Message
from dutypoint.results import Notice

_NO_OPTIONS = TableOptions()


def read_sheets(file: InputFile, options: TableOptions = _NO_OPTIONS) -> list[Sheet]:
    """The sheets that hold something, whatever the file's name says; a text file is one."""
    if file.data.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff")):
        fault = "is a picture or a PDF, not a table. "
        raise InputError(
            Message(fault, Action("digitise"), " reads curves off a chart."), file.name
        )
    if is_workbook(file):
        sheets = read_workbook(file, options)
    else:
        sheets = [(read_records if is_json(file) else read_delimited)(file, options)]
    if not (filled := [sheet for sheet in sheets if len(sheet)]):
        raise InputError("is empty. Check that it is the right file, and was saved.", file.name)
    if filled[0].row(0)[0].lower().startswith(("<?xml", "<!doctype", "<html", "<table")):
        fault = (
            "is a web page or XML, not a table. Open it in your spreadsheet and save it as xlsx."
        )
        raise InputError(fault, file.name)
    return filled


def read_table(
    file: InputFile | Sequence[Sheet],
    vocabulary: Vocabulary,
    required: Sequence[str],
    options: TableOptions = _NO_OPTIONS,
    *,
    strict: bool = True,
) -> Table:
    """A file's one table with the `required` columns; a warning names any further such sheet."""
    sheets = read_sheets(file, options) if isinstance(file, InputFile) else file
    sheets = [upright(sheet, vocabulary) for sheet in sheets]
    found = [sheet for sheet in sheets if header_row(sheet, vocabulary, required) is not None]
    if options.columns:
        found = found or [s for s in sheets if locate(s, vocabulary, range(s.width))] or [*sheets]
    table = table_in(found[0], vocabulary, required, options, strict=strict) if found else None
    if table is None:
        raise missing_header(sheets, vocabulary, required)
    if not len(table):
        raise InputError("has a header but no rows under it.", table.sheet.label)
    check_unread(table, vocabulary, options)
    if others := ", ".join(quoted(sheet.name) for sheet in found[1:13]):
        said = f"{table.sheet.label} was read, and not {others}. Choose with "
        table.warnings.append(Notice("sheet-skipped", Message(said, Input("sheet"), ".")))
    return table


def table_in(
    sheet: Sheet,
    vocabulary: Vocabulary,
    required: Sequence[str],
    options: TableOptions,
    *,
    strict: bool = True,
) -> Table | None:
    """The sheet's table, by the columns that the user names or else by its own header."""
    if not options.columns:
        return find_table(sheet, vocabulary, required, strict=strict)
    table = named_table(sheet, vocabulary, options, strict=strict)
    if missing := [key for key in required if not table.has(key)]:
        raise InputError(f"must name the {' and the '.join(missing)}.", "columns")
    check_single_columns(table)
    return table


def settle_units(table: Table, options: TableOptions) -> None:
    """Give each column that has no unit the one of its option, and refuse those that remain."""
    for key, item in [*table.headings.items()]:
        if not item.field.option or not (stated := getattr(options, item.field.option, None)):
            continue
        if (unit := item.field.find_unit(stated)) is None:
            fault = f"{quoted(stated)} is not a unit of {item.field.kinds[0].label}."
            raise InputError(f"{fault} Use {item.field.symbols_of_units}.", item.field.option)
        if item.unit is None or (options.columns and not item.unit_stated):
            own = replace(item, unit_text=stated)
            table.set_headings(own if each is item else each for each in table.all_headings)
        elif item.unit != unit:
            table.warnings.append(table.own_unit_kept(key))
    if bare := table.bare_headings():
        raise missing_units(table.header_place, bare, options)

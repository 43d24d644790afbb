"""A maker's wide table: flows or heads across the top, a model a row, and dashes for gaps."""

import dataclasses

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.item_columns import skipped_rows, unread_columns
from dutypoint.formats.pumps.drafts import Draft, joined
from dutypoint.formats.pumps.labels import title_hints
from dutypoint.formats.pumps.long_table import DETAILS, IDENTITY, read_long_table
from dutypoint.formats.pumps.top_rows import FLOWS, HEADS, TopRow, roundest, top_row, unit_named
from dutypoint.formats.pumps.vocabulary import ELECTRICAL, POINT_COLUMNS, PUMP_WORDS
from dutypoint.formats.tables import Field, Heading, Sheet, Table
from dutypoint.formats.tables.finding import MAX_TITLE_ROWS
from dutypoint.formats.tables.numbers import is_gap, is_number
from dutypoint.formats.tables.sheet import Cells, check_extent, filled_rows
from dutypoint.formats.tables.twin_columns import first_difference
from dutypoint.records import ColumnRead
from dutypoint.results import Notice

_NO_COLUMN = -1


def read_wide_table(
    sheet: Sheet, options: ImportOptions
) -> tuple[list[Draft], list[Notice]] | None:
    """The curves of each block of the sheet, or None if it has no row of flows near its top."""
    tops = (top_row(sheet, row) for row in range(min(len(sheet), MAX_TITLE_ROWS)))
    if (first := next(filter(None, tops), None)) is None:
        return None
    blocks = _blocks(sheet, first.field)
    drafts, warnings, top = [], list(sheet.warnings), 0
    left: list[Heading] = []
    for block, end in zip(
        blocks, [*(later[0].row for later in blocks[1:]), len(sheet)], strict=True
    ):
        across = roundest(block, options)
        rows = [row for row in range(block[-1].row + 1, end) if _has_figures(sheet, row, across)]
        if rows:
            left = _left_headings(sheet, range(top, rows[0]), across.start) or left
            reader = _Block(sheet, across, rows, range(top, rows[0]), left)
            drafts += reader.read(options)
            warnings += reader.table.warnings
            top = rows[-1] + 1
    return drafts, warnings


def _blocks(sheet: Sheet, field: Field) -> list[list[TopRow]]:
    """The rows across the top of each block, which give one set of figures in several units."""
    blocks: list[list[TopRow]] = []
    for found in (top_row(sheet, row) for row in range(len(sheet))):
        if found is None or found.field is not field:
            continue
        if blocks and found.row == blocks[-1][-1].row + 1:
            blocks[-1].append(found)
        else:
            blocks.append([found])
    return blocks


def _has_figures(sheet: Sheet, row: int, across: TopRow) -> bool:
    """Also figures with a footnote's mark, such as 40*, so that they are refused and not lost."""
    cells = sheet.row(row)[across.start :]
    return any(map(is_number, cells)) or sum(cell[:1].isdigit() for cell in cells) > 1


def _left_headings(sheet: Sheet, header: range, start: int) -> list[Heading]:
    """The columns left of the flows; a heading may be a unit alone, such as kW for the motor."""
    found: dict[int, Heading] = {}
    rated = PUMP_WORDS.fields["rated power"]
    for row in header[-6:]:
        for column, text in enumerate(sheet.row(row)[:start]):
            heading, above = PUMP_WORDS.heading(text, column), found.get(column)
            if above and not above.unit_text and above.field.find_unit(text):
                found[column] = dataclasses.replace(above, unit_text=text)
            elif rated.find_unit(text) or (heading and heading.field.key == "power"):
                found[column] = Heading(rated, column, text, heading.unit_text if heading else text)
            elif heading and heading.field.key in (*IDENTITY, *DETAILS, "name"):
                found[column] = heading
    headings = [found[column] for column in sorted(found)]
    if any(heading.field.key == "model" for heading in headings):
        return headings
    model = PUMP_WORDS.fields["model"]
    return [
        dataclasses.replace(item, field=model) if item.field.key == "name" else item
        for item in headings
    ]


def _model_column(cells: list[str]) -> list[Heading]:
    """Without a heading, the models are the first column of words that name no quantity."""
    for column, cell in enumerate(cells):
        if cell and not (is_number(cell) or _names_quantity(cell) or HEADS.find_unit(cell)):
            return [Heading(PUMP_WORDS.fields["model"], column, "model")]
    return []


class _Block:
    """The rows under one set of flows, turned into a table with a row a point."""

    def __init__(
        self, sheet: Sheet, across: TopRow, rows: list[int], header: range, left: list[Heading]
    ) -> None:
        self._sheet, self._top, self._rows = sheet, across, rows
        self._header = header
        self._inside = HEADS if across.field is FLOWS else FLOWS
        self._span = slice(across.start, across.start + len(across.figures))
        self._captions = [" ".join(sheet.row(row))[:1000] for row in header[-MAX_TITLE_ROWS:]]
        has_model = any(item.field.key == "model" for item in left)
        self._left = left if has_model else left + _model_column(sheet.row(rows[0])[: across.start])
        self.table = Table(sheet, self._left, np.array(rows), across.row)

    def read(self, options: ImportOptions) -> list[Draft]:
        self._check_right_columns()
        self._warn_of_rows_between()
        long = self._long_table(self._without_twins())
        drafts = read_long_table(long, options)
        top = self._sheet.part(self._header.start, self._top.row + 1)
        titles = Table(top, self._left, self.table.rows[:0], len(top) - 1)
        hints = title_hints(titles)
        columns = self._columns_read(long)
        for draft in drafts:
            draft.columns = columns
            draft.hints = hints | draft.hints
            draft.points, draft.lines = joined([(draft.points, draft.lines)])
        self.table.warnings += long.warnings + titles.warnings
        return drafts

    def _columns_read(self, long: Table) -> list[ColumnRead]:
        read, left = long.columns_read(), self._left
        figures = f"{self._top.figures[0]} to {self._top.figures[-1]} across the top"
        places = [(item.column, item.text) for item in left] + [(self._top.start, figures)]
        places += [(self._top.start, "the rows below")] * (len(read) - len(places))
        return [
            dataclasses.replace(item, number=column + 1, heading=text)
            for item in read
            for column, text in [places[item.number - 1]]
        ]

    def _check_right_columns(self) -> None:
        """Right of the flows, a column with a heading, such as a weight, is left out."""
        sheet, right = self._sheet, slice(self._span.stop, None)
        above = sheet.cells[list(self._header[-6:]), right].T.tolist()
        names = [" ".join(filter(None, dict.fromkeys(column))) for column in above]
        unheaded = np.array([not any(map(str.isalpha, name)) for name in names], dtype=bool)
        if (beyond := filled_rows(sheet.cells[self._rows, right][:, unheaded])).any():
            raise InputError(
                "the row has more figures than there are above it. Line the two up.",
                self.table.place(int(beyond.argmax())),
            )
        self.table.warnings += unread_columns(sheet.label, [name for name in names if name])

    def _warn_of_rows_between(self) -> None:
        """Such as a subtitle, which may give the speed of the models under it."""
        if skipped := sorted({*range(self._header.stop, self._rows[-1])} - {*self._rows}):
            text = quoted(next(filter(None, self._sheet.row(skipped[0]))))
            first = f"{self._sheet.place(skipped[0])}: {text} has no figures"
            self.table.warnings.append(skipped_rows(first, len(skipped)))

    def _without_twins(self) -> list[Heading]:
        """Each row's quantity. A row that repeats the one above it in another unit is dropped."""
        kept: dict[int, Heading] = {}
        above = None
        for row in self._rows:
            item = self._row_quantity(row)
            if above is None or not self._repeats(row, item, above, kept[above]):
                kept[above := row] = item
        self._rows = [*kept]
        return [*kept.values()]

    def _repeats(self, row: int, item: Heading, above: int, first: Heading) -> bool:
        if (
            item.field is not first.field
            or not (item.unit and first.unit)
            or item.unit == first.unit
        ):
            return False
        cells = self._sheet.cells
        if any(cells[row, at.column] not in ("", cells[above, at.column]) for at in self._left):
            return False
        pair = cells[[above, row], self._span].T
        lines = np.full(len(pair), self._sheet.lines[row])
        turned = dataclasses.replace(self._sheet, cells=pair, lines=lines, numeric=None)
        headings = [dataclasses.replace(h, column=at) for at, h in enumerate((first, item))]
        table = Table(turned, headings, np.arange(len(pair)))
        if (at := first_difference(table, *headings)) is not None:
            message = (
                f"{self._sheet.place(row)}: {pair[at, 1]} {item.unit.symbol} disagrees with the "
                f"{pair[at, 0]} {first.unit.symbol} above it. Only the row above was read."
            )
            self.table.warnings.append(Notice("rows-skipped", message))
        return True

    def _row_quantity(self, row: int) -> Heading:
        """What a row's figures are: heads under flows, unless a cell at its left says otherwise."""
        named = {item.column for item in self._left}
        cells = self._sheet.row(row)[: self._top.start]
        for column, cell in enumerate(cells):
            heading = PUMP_WORDS.heading(cell, column) if _names_quantity(cell) else None
            if heading and (column not in named or heading.unit_text):
                beside = (text for text in cells[column + 1 :] if heading.field.find_unit(text))
                return dataclasses.replace(
                    heading, unit_text=heading.unit_text or next(beside, None)
                )
        units = (t for at, t in enumerate(cells) if at not in named and self._inside.find_unit(t))
        return Heading(self._inside, _NO_COLUMN, self._inside.key, next(units, None))

    def _quantity_columns(self, quantities: list[Heading]) -> dict[str, Heading]:
        """One heading a quantity, with the unit that any of its rows, or a caption, gives."""
        columns: dict[str, Heading] = {}
        for index, item in enumerate(quantities):
            known = columns.setdefault(item.field.key, item)
            if known.unit_text is None:
                columns[item.field.key] = item
            elif item.unit_text and item.unit != known.unit:
                fault = "the row's unit is not that of the rows above. Use one for all."
                raise InputError(fault, self._sheet.place(self._rows[index]))
        return {key: self._with_caption(item) for key, item in columns.items()}

    def _with_caption(self, item: Heading) -> Heading:
        if item.unit_text or item.field not in (FLOWS, HEADS):
            return item
        captions = self._captions[-3:] if item.field is self._top.field is FLOWS else self._captions
        units = (unit_named(text, item.field) for text in reversed(captions))
        return dataclasses.replace(item, unit_text=next(filter(None, units), None))

    def _long_table(self, quantities: list[Heading]) -> Table:
        across, columns = self._top, self._quantity_columns(quantities)
        if across.field.key in columns:
            fault = f"the {across.field.key}s stand both across the top and in a row. Line them up."
            raise InputError(fault, self.table.header_place)
        top = Heading(across.field, _NO_COLUMN, across.field.key, across.unit_text)
        headings = [*self._left, self._with_caption(top), *columns.values()]
        sheet, at = self._sheet, len(self._left)
        check_extent(len(self._rows) * len(across.figures), len(headings), sheet.label)
        cells = self._turned(sheet.cells, quantities, [*columns])
        gaps = [is_gap(cell) for cell in sheet.cells[self._rows, self._span].ravel().tolist()]
        cells[:, at] = np.where(gaps, "", across.figures * len(self._rows)).tolist()
        turned = dataclasses.replace(
            sheet,
            cells=cells,
            numeric=None
            if sheet.numeric is None
            else self._turned(sheet.numeric, quantities, [*columns]),
            lines=np.repeat(sheet.lines[self._rows], len(across.figures)),
            field_counts=None,
        )
        placed = [dataclasses.replace(item, column=column) for column, item in enumerate(headings)]
        return Table(turned, placed, np.arange(len(turned)))

    def _turned(self, grid: Cells, quantities: list[Heading], keys: list[str]) -> Cells:
        """A row for each figure: its row's left cells, its flow, and itself under its quantity."""
        at = len(self._left)
        shape = len(self._rows), len(self._top.figures), at + 1 + len(keys)
        turned = np.zeros(shape, dtype=grid.dtype)
        turned[:, :, at] = grid[self._top.row, self._span]
        for index, (row, quantity) in enumerate(zip(self._rows, quantities, strict=True)):
            turned[index, :, at + 1 + keys.index(quantity.field.key)] = grid[row, self._span]
            for position, item in enumerate(self._left):
                if item.column != quantity.column:
                    turned[index, :, position] = grid[row, item.column]
        return turned.reshape(-1, shape[2])


def _names_quantity(cell: str) -> bool:
    heading = PUMP_WORDS.heading(cell)
    return heading is not None and heading.field.key in (*POINT_COLUMNS, *ELECTRICAL)

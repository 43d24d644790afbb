"""The pumps in a page's tables. Each one's cells go to the reader of users' tables."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from dutypoint.digitise.document.cells import is_figure
from dutypoint.digitise.document.entries import Entry, Spot, Unread
from dutypoint.digitise.document.grids import Grid
from dutypoint.digitise.document.headers import (
    FACTS,
    KINDS,
    Ladder,
    Series,
    find_ladder,
    heading_of,
    in_si,
    meaning,
    name_columns,
    side_by_side,
    twin_flow_units,
)
from dutypoint.digitise.document.terms import figure, is_name, mentions, units_in
from dutypoint.digitise.geometry import around
from dutypoint.errors import InputError, quoted
from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.pumps.sheets import read_pump_sheet
from dutypoint.formats.pumps.vocabulary import POINT_COLUMNS
from dutypoint.formats.tables import Sheet
from dutypoint.formats.tables.numbers import is_gap, marks_shown
from dutypoint.formats.tables.sheet import TEXT
from dutypoint.records import FLOW
from dutypoint.results import Notice
from dutypoint.units import Kind

RETYPE = "Copy its figures into a spreadsheet, and import that."


def read_tables(
    grids: Sequence[Grid], page: int, options: ImportOptions
) -> tuple[list[Entry], list[Unread]]:
    """An entry for each model, with its curves if the table has them; and what is unclear."""
    tables = [_Table(part, page, options) for g in grids if g.figured for part in side_by_side(g)]
    entries = [entry for table in tables for entry in table.entries()]
    return entries, [item for table in tables for item in table.unread]


class _Table:
    def __init__(self, grid: Grid, page: int, options: ImportOptions) -> None:
        self.grid, self.page, self.options = grid, page, options
        self.unread: list[Unread] = []
        marks = marks_shown(np.array([grid.rows[at] for at in grid.figured], dtype=TEXT).ravel())
        self.mark = options.decimal or (marks.pop() if len(marks) == 1 else None)
        self.names = name_columns(grid)
        self.ladder = find_ladder(grid, self.names, self.mark)
        if self.ladder:
            self.names = name_columns(grid.columns(0, self.ladder.columns[0]))
        self.body = [at for at in grid.figured if not self.ladder or at > self.ladder.last_row]
        self.columns: dict[int, Series] = {}
        for column in range(len(grid.rows[0])) if self.body else ():
            heading = heading_of(grid, column, self.body[0])
            taken = column in self.names or (self.ladder and column >= self.ladder.columns[0])
            if not taken and (found := meaning(heading)):
                self.columns[column] = Series(*found, [row[column] for row in grid.rows], heading)

    def entries(self) -> Iterator[Entry]:
        if not self.body:
            return
        if self.ladder and len(self.ladder.disputed) > len(self.ladder.columns) / 2:
            self._refuse(self.body, f"its rows of {self.ladder.series.key}s in two units disagree.")
            return
        pumps = (
            list(self._across(self.ladder)) if self.ladder else self._by_column() or [*self._down()]
        )
        if not any(series for _, series in pumps) and self._has_falling_rows():
            self._refuse(self.body, "it seems to give heads, but no flows were found over them.")
        faults: dict[str, list[tuple[list[int], str]]] = {}
        for rows, series in pumps:
            entry = self._entry(rows)
            entry.name = next((item.model for item in series if item.model), entry.name)
            try:
                if series and self.names and not entry.name and len(pumps) > 1:
                    raise InputError(f"a row of figures has no model beside it. {RETYPE}")
                self._add_curves(entry, series)
            except InputError as error:
                faults.setdefault(error.message, []).append((rows, entry.name))
            else:
                yield entry
        for fault, ((rows, name), *others) in faults.items():
            self._refuse(self.body if others else rows, fault, "" if others else name, remedy="")

    def _refuse(self, rows: list[int], reason: str, name: str = "", remedy: str = RETYPE) -> None:
        what = f"The table's row for {quoted(name)}" if name else "A table"
        self.unread.append(Unread(self._spot(rows), f"{what}: " + reason + f" {remedy}".rstrip()))

    def _spot(self, rows: list[int]) -> Spot:
        """The table down to these rows, which are outlined."""
        box = around([self.grid.boxes[at] for at in rows])
        left, top, right, bottom = box.grown(4)
        outline = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
        return Spot(self.page, around(self.grid.boxes[: rows[-1] + 1]), (np.array(outline),))

    def _across(self, ladder: Ladder) -> Iterator[tuple[list[int], list[Series]]]:
        """A pump's rows go on until a quantity, or another name, comes again."""
        groups: list[tuple[list[int], list[Series]]] = []
        for at in self.body:
            series = self._row(at, ladder)
            if not any(map(str.isdigit, "".join(series.cells))):
                continue
            rows, held = groups[-1] if groups else ([], [])
            renamed = self._name([at]) and self._name(rows) not in ("", self._name([at]))
            if not rows or renamed or series[:2] in [other[:2] for other in held]:
                groups.append(([], []))
            groups[-1][0].append(at)
            groups[-1][1].append(series)
        if len(groups) == 1 and not self._name(groups[0][0]):
            # Its name may stand between its flows and its heads.
            groups[0][0].insert(0, ladder.last_row)
        for rows, held in groups:
            has_own = any(series.key == ladder.series.key for series in held)
            yield rows, held if has_own else [ladder.series, *held]

    def _row(self, at: int, ladder: Ladder) -> Series:
        row, start = self.grid.rows[at], ladder.columns[0]
        # Words among the figures, such as "Do not run here", say that there is no point.
        cells = [row[c] if any(map(str.isdigit, row[c])) else "" for c in ladder.columns]
        labels = [c for c in range(start) if c not in self.names and not re.match(r"[\d-]", row[c])]
        usual = "head" if ladder.series.key == "flow" else "flow"
        label = " ".join(row[column] for column in labels)
        key, unit = meaning(label) or ("efficiency" if "%" in label else usual, None)
        if key == "rated power" and "rated power" not in mentions(label):
            key = "power"
        if key == ladder.series.key and unit is None:
            key, unit = usual, None
        if unit is None and key == usual:
            near = [row[c] for row in self.grid.rows for c in (*labels, *ladder.columns)]
            near += [
                cell
                for at, row in enumerate(self.grid.rows)
                if self.body[0] < at and at not in self.body
                for cell in row
            ]
            titled = [self.grid.title] * (key in mentions(self.grid.title))
            units = {u for text in {*near, *titled} for u in units_in(text, *KINDS[key])}
            unit = units.pop() if len(units) == 1 else None
        return Series(key if "input power" not in mentions(label) else "", unit, cells, label)

    def _by_column(self) -> list[tuple[list[int], list[Series]]]:
        """The flows down the side, and a column of heads under each model."""
        rows = self.grid.rows
        models: dict[int, str] = {}
        for column in range(len(rows[0])):
            over = [row[column] for row in rows[: self.body[0]] if is_name(row[column])]
            models |= {column: over[-1]} if over else {}
        flows = [s for at, s in self.columns.items() if s.key == "flow" and at not in models]
        said = {(s.key, s.unit) for at, s in self.columns.items() if at in models}
        if (
            not flows
            or self.names
            or len({*models.values()}) < 2
            or [k for k, _ in said] != ["head"]
        ):
            return []
        shared = [s._replace(cells=[s.cells[at] for at in self.body]) for s in flows]
        ((_, unit),) = said
        return [
            (
                self.body,
                [*shared, Series("head", unit, [rows[at][c] for at in self.body], model=name)],
            )
            for c, name in models.items()
        ]

    def _down(self) -> Iterator[tuple[list[int], list[Series]]]:
        """A pump's rows go on until another name comes, or its flows begin again."""
        points = [s for s in self._with_flow_units() if s.key in POINT_COLUMNS]
        flows = next((s for s in points if s.key == "flow"), None)
        groups: list[list[int]] = []
        for at in self.body:
            rows = groups[-1] if groups else []
            given = [figure(flows.cells[row], self.mark) for row in (*rows, at)] if flows else []
            steps = np.sign(np.diff(np.array(given, dtype=float)))
            renamed = self._name([at]) and self._name(rows) not in ("", self._name([at]))
            if not rows or renamed or not flows or abs(steps.sum()) != len(steps):
                groups.append([])
            groups[-1].append(at)
        for rows in groups:
            if len(rows) > 2 and any(series.key == "head" for series in points):
                yield rows, [s._replace(cells=[s.cells[at] for at in rows]) for s in points]
            else:
                yield from (([at], []) for at in rows if self._name([at]))

    def _with_flow_units(self) -> list[Series]:
        """Two columns of flows whose units cannot be made out show them by their ratio."""
        for (at, one), (then, other) in pairwise(self.columns.items()):
            first, second = (figure(s.cells[self.body[-1]], self.mark) for s in (one, other))
            bare = one.key == other.key == "flow" and not (one.unit or other.unit)
            if bare and first and second and (units := twin_flow_units(first, second)):
                self.columns[at] = one._replace(unit=units[0])
                self.columns[then] = other._replace(unit=units[1])
        return list(self.columns.values())

    def _has_falling_rows(self) -> bool:
        def falls(row: list[str]) -> bool:
            values = np.array([figure(cell, self.mark) for cell in row], dtype=float)
            return "+++++" in "".join("+" if s < 0 else " " for s in np.diff(values).tolist())

        named = [self.grid.rows[at] for at in self.body if is_name(self._name([at]))]
        header = " ".join({cell for row in self.grid.rows[: self.body[0]] for cell in row})
        if (
            header
            and not units_in(header, Kind.FLOW)
            and "head" not in mentions(header.replace("H", ""))
        ):
            return False
        return len(named) > 1 and sum(map(falls, named)) > 0.7 * len(named)

    def _name(self, rows: list[int], which: int = 0) -> str:
        if not rows or which >= len(self.names):
            return ""
        cells = (row[self.names[which]] for row in self.grid.rows[rows[0] : rows[-1] + 1])
        return next((cell.strip("*† ") for cell in cells if not is_gap(cell)), "")

    def _entry(self, rows: list[int]) -> Entry:
        name, other = self._name(rows), self._name(rows, 1)
        # Without rules, a name that two rows share stands between them.
        beside = [
            at for at in (rows[0] - 1, rows[-1] + 1) if at > self.body[0] and at not in self.body
        ]
        name = name or other or next(filter(is_name, (self._name([at]) for at in beside)), "")
        entry = Entry(
            name=name,
            spots=[self._spot(rows)],
            captions=[self.grid.title],
        )
        over = heading_of(self.grid, self.names[0], self.body[0]).split()[-1:] if self.names else []
        if name and not is_name(name) and over and over[0].isupper() and not mentions(over[0]):
            # The family heads the column of sizes.
            entry.name = f"{over[0]} {name}"
        if name != other and other[:2] == name[:2]:
            entry.notes.append(f"Also sold as {other}.")
        # A motor's kW is its rating, and its horsepower a rounding of that.
        for series in sorted(self.columns.values(), key=lambda s: s.unit != Kind.POWER.si_unit):
            cells = {series.cells[at] for at in rows} - {""}
            value = figure(cells.pop(), self.mark) if len(cells) == 1 else None
            if value and series.key == "voltage" and not self.names:
                entry.name = f"{value:g} V"
            elif value and series.key in FACTS:
                fact, least, most = FACTS[series.key]
                value = series.unit.to_si(value) if series.unit else value
                if least <= value <= most:
                    entry.facts.setdefault(fact, round(value) if fact == "stages" else value)
        if not entry.name and re.fullmatch(r"[-+−]?\d+°", first := self.grid.rows[rows[0]][0]):
            entry.name = first
        if len(rows) == 1 or self.ladder:
            self._add_marks(entry, rows[0])
        return entry

    def _add_marks(self, entry: Entry, at: int) -> None:
        """The shut-off head, the rated points, and the ends of the working range."""
        flows = {c: s for c, s in self.columns.items() if s.key == "flow" and s.unit}
        for column, series in self.columns.items():
            said, heads = mentions(series.heading), self._values(series, at)
            if series.key != "head" or not heads:
                continue
            if "shut-off" in said:
                entry.marks.append((0.0, heads[0], self.page))
            elif beside := [c for c in flows if abs(c - column) <= 2]:
                partner = flows[min(beside, key=lambda c: abs(c - column))]
                given, both = self._values(partner, at), said | mentions(partner.heading)
                # The greatest flow and the greatest head are no point of the curve.
                is_point = given[1:] or "greatest" not in both or "efficiency" in both
                if is_point and len(given) == len(heads):
                    pairs = zip(sorted(given), sorted(heads, reverse=True), strict=True)
                    entry.marks += [(flow, head, self.page) for flow, head in pairs]
                    if len(given) == 1 and "efficiency" in said:
                        entry.facts["best_flow_m3_s"] = given[0]

    def _values(self, series: Series, at: int) -> list[float]:
        """One figure, or a range's two. Of "18/25" under "m/psi", the first."""
        cell = series.cells[at]
        if not is_figure(cell) or series.unit is None:
            return []
        values = [figure(part.strip(), self.mark) for part in re.split("[-–÷]", cell.split("/")[0])]
        return [in_si(value, series.unit) for value in values if value is not None]

    def _add_curves(self, entry: Entry, series: list[Series]) -> None:
        series = [item for item in series if item.key in POINT_COLUMNS]
        if not {"flow", "head"} <= {item.key for item in series}:
            return
        with_unit = {item.key for item in series if item.unit}
        series = [item for item in series if item.unit or item.key not in with_unit]
        series.sort(key=lambda item: item.unit in Kind.PRESSURE.units)
        entry.lacks_head_unit = "head" not in with_unit and not self.options.head_unit
        options = self.options.but(head_unit="m") if entry.lacks_head_unit else self.options
        header = [f"{s.key} [{s.unit.symbol}]" if s.unit else s.key for s in series]
        body = [
            row for row in zip(*(s.cells for s in series), strict=True) if row[0] and any(row[1:])
        ]
        if len(body) < 2:
            raise InputError(f"it has too few points for a curve. {RETYPE}")
        cells = np.array([header, *body], dtype=TEXT)
        sheet = Sheet(file="table", cells=cells, lines=np.arange(len(cells)), decimal=self.mark)
        drafts, warnings = read_pump_sheet(sheet, options) or ([], [])
        if not drafts or any(notice.code == "column-ignored" for notice in warnings):
            raise InputError(f"its figures in two units disagree. {RETYPE}")
        points = drafts[0].points
        for key, column in list(POINT_COLUMNS.items())[1:]:
            if (given := ~np.isnan(points[:, column])).any():
                entry.curves[key] = points[given][:, [FLOW, column]]
        entry.facts["given_units"] = drafts[0].hints["given_units"]
        if self.ladder and self.ladder.disputed:
            left = ", ".join(self.ladder.disputed)
            message = f"the table's two units disagree at {left}, so those points were left out."
            entry.doubts.append(Notice("sheet-contradicts", message))

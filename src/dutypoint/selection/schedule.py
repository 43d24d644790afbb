"""The answers to a whole list of duties, and their table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from dutypoint.formats.table_writer import Cell, OutputTable, TableFormat, write_tables
from dutypoint.records import ColumnRead
from dutypoint.results import Notice, Result
from dutypoint.selection.pumps.results import Candidate, Duty, Rejected
from dutypoint.selection.pumps.verdict import caveats
from dutypoint.units import Display, Kind

if TYPE_CHECKING:
    import pandas as pd

# Each column's heading, its kind of quantity, and the path to its value in a candidate.
_CANDIDATE_COLUMNS: tuple[tuple[str, Kind | None, str], ...] = (
    ("maker", None, "maker"),
    ("series", None, "series"),
    ("model", None, "model"),
    ("construction", None, "construction"),
    ("service", None, "service"),
    ("data quality", None, "data_quality"),
    ("count", None, "count"),
    ("control", None, "control"),
    ("rated speed", Kind.SPEED, "speed_rpm"),
    ("frequency [Hz]", None, "frequency_hz"),
    ("speed ratio", Kind.PERCENTAGE, "speed_ratio"),
    ("impeller", Kind.DIAMETER, "impeller_m"),
    ("head at duty", Kind.HEAD, "at_duty.head_m"),
    ("efficiency", Kind.PERCENTAGE, "at_duty.efficiency"),
    ("shaft power", Kind.POWER, "at_duty.shaft_power_w"),
    ("efficiency and power quality", None, "at_duty.efficiency_quality"),
    ("npshr", Kind.HEAD, "at_duty.npshr_m"),
    ("npsh check", None, "at_duty.npsh_check"),
    ("unthrottled flow", Kind.FLOW, "operating_point.flow_m3_s"),
    ("unthrottled head", Kind.HEAD, "operating_point.head_m"),
    ("motor", Kind.POWER, "motor.size_w"),
    ("motor quality", None, "motor.data_quality"),
    ("id", None, "id"),
    ("catalogue", None, "catalogue"),
    ("revision", None, "revision"),
    ("source", None, "source"),
)
_DUTY_COLUMNS = (
    ("flow", Kind.FLOW, "flow_m3_s"),
    ("head", Kind.HEAD, "head_m"),
    ("static head", Kind.HEAD, "static_head_m"),
)


@dataclass(frozen=True, kw_only=True)
class DutyResult:
    """What `select_pumps` answers for one row; a row with an `error` has no `duty`."""

    line: int
    tag: str | None
    error: Notice | None
    duty: Duty | None
    frequency_hz: float | None = None
    matches: int
    candidates: list[Candidate]
    rejected: list[Rejected]
    warnings: list[Notice]

    @property
    def poor_fit(self) -> bool:
        """Whether a pump passes, but even the best does not suit the duty."""
        return any(item.code == "nothing-suits" for item in self.warnings)

    @property
    def status(self) -> str:
        if self.error or not self.candidates:
            return "bad row" if self.error else "no pump"
        return "poor fit" if self.poor_fit else "selected"

    @property
    def remarks(self) -> list[str]:
        """What is wrong with the row, why nothing fits, or the warnings of its best pump."""
        if self.error:
            return [self.error.message]
        if self.candidates:
            return [item.message for item in (*self.candidates[0].warnings, *self.warnings)]
        nearest = [
            f"Nearest: {' '.join(filter(None, (item.maker, item.model)))}. "
            + item.reasons[0].message
            for item in self.rejected[:1]
            if not any(item.reasons[0].message in said.message for said in self.warnings)
        ]
        return [*(item.message for item in reversed(self.warnings)), *nearest]


@dataclass(frozen=True, kw_only=True)
class PumpSchedule(Result):
    """It has an answer when at least one row has a pump."""

    results: list[DutyResult]
    warnings: list[Notice]
    columns: list[ColumnRead]

    @property
    def answered(self) -> bool:
        return any(row.candidates for row in self.results)

    def to_frame(self) -> "pd.DataFrame":
        """A row a duty, with its best pump."""
        import pandas as pd

        table = self._table("Schedule", Display.following(self.typed), most=1)
        return pd.DataFrame(list(table.rows), columns=list(table.headings))

    def to_file(self, file_format: TableFormat, display: Display | None = None) -> bytes:
        """A row a duty, with its best pump; a workbook has all candidates on a second sheet."""
        display = display or Display.following(self.typed)
        tables = [self._table("Schedule", display, most=1)]
        if file_format == "xlsx":
            tables.append(self._table("All candidates", display, most=None))
        return write_tables(tables, file_format)

    def _table(self, name: str, display: Display, most: int | None) -> OutputTable:
        headings = [
            f"{title} [{display.symbol(kind)}]" if kind else title
            for title, kind, _ in (
                *_DUTY_COLUMNS,
                ("status", None, ""),
                ("caveats", None, ""),
                *_CANDIDATE_COLUMNS,
            )
        ]
        duty, pump = (_Cells(columns, display) for columns in (_DUTY_COLUMNS, _CANDIDATE_COLUMNS))
        rows: list[list[Cell]] = []
        for result in self.results:
            start = [result.line, result.tag, *duty.of(result.duty)]
            for rank, candidate in enumerate(result.candidates[:most] or [None]):
                if candidate and rank:
                    status, remarks = "alternative", [item.message for item in candidate.warnings]
                else:
                    status, remarks = result.status, result.remarks
                doubts = (
                    caveats(candidate.warnings, candidate.at_duty).strip() if candidate else None
                )
                rows.append([*start, status, doubts, *pump.of(candidate), " ".join(remarks)])
        return OutputTable(name, ["line", "tag", *headings, "remarks"], rows)


class _Cells:
    """Reads some columns, each in its unit."""

    def __init__(self, columns: Sequence[tuple[str, Kind | None, str]], display: Display) -> None:
        self._columns = [
            (*path.rpartition(".")[::2], kind and display.unit(kind)) for _, kind, path in columns
        ]

    def of(self, item: object) -> list[Cell]:
        cells: list[Cell] = []
        for part, name, unit in self._columns:
            value = getattr(getattr(item, part, None) if part else item, name, None)
            cells.append(float(f"{unit.from_si(value):.5g}") if unit and value else value)
        return cells

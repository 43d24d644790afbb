"""Selecting pumps for a whole schedule of duties."""

from typing import TYPE_CHECKING, Any

from dutypoint.api.pumps import PumpMethods
from dutypoint.errors import InputError
from dutypoint.formats.files import MEBIBYTE, FileLike, load
from dutypoint.inputs.kinds import Progress
from dutypoint.inputs.pumps import SelectingForDuties
from dutypoint.results import Notice
from dutypoint.units import Kind, check_count

if TYPE_CHECKING:
    from dutypoint.formats.duty_list import DutyRow
    from dutypoint.selection.schedule import DutyResult, PumpSchedule

MAX_DUTY_FILE_BYTES = 16 * MEBIBYTE
MOST_CANDIDATES_IN_ALL = 50_000


class DutyMethods(PumpMethods):
    """Selecting pumps for a whole schedule of duties."""

    def select_for_duties(
        self,
        duties: FileLike,
        *,
        sheet: str | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
        limit: int | None = None,
        progress: Progress | None = None,
        **options: Any,
    ) -> "PumpSchedule":
        """Select pumps for each row of a table with `flow` and `head` columns.

        `options` are the other arguments of `select_pumps`, for the rows that do not give their
        own. A bad row is reported in its result, and the others go on.
        """
        from dutypoint.formats.duty_list import read_duties
        from dutypoint.formats.tables import TableOptions
        from dutypoint.selection.schedule import PumpSchedule

        for name in ("flow", "head", "system"):
            if options.pop(name, None) is not None:
                raise InputError("cannot go with a duty list, whose rows give the duties.", name)
        limit = SelectingForDuties(duties, limit=limit, **options).limit
        reading = TableOptions(sheet=sheet, encoding=encoding, decimal=decimal)
        rows, warnings = read_duties(load(duties, MAX_DUTY_FILE_BYTES), reading)
        check_count(limit, "limit", 1, min(MOST_CANDIDATES_IN_ALL // len(rows), 1000))
        results, faults = [], []
        for done, row in enumerate(rows):
            if progress:
                progress("Selecting", done, len(rows))
            try:
                results.append(self._select_for(row, options | {"limit": limit}))
            except InputError as error:
                faults.append(_located(error, row))
                results.append(_failed(row, faults[-1]))
        if len(faults) == len(rows):
            raise faults[0]
        warnings += [
            Notice("bad-row", f"{row.place}: " + result.error.message)
            for row, result in zip(rows, results, strict=True)
            if result.error
        ]
        first = next(row.arguments for row in rows if row.arguments)
        typed = {Kind.FLOW: first["flow"], Kind.HEAD: first["head"]}
        return PumpSchedule(results=results, warnings=warnings, typed=typed)

    def _select_for(self, row: "DutyRow", options: dict[str, Any]) -> "DutyResult":
        from dutypoint.selection.schedule import DutyResult

        if row.error:
            raise row.error
        selection = self.select_pumps(**(options | row.arguments))
        return DutyResult(
            line=row.line,
            tag=row.tag,
            error=None,
            duty=selection.duty,
            matches=selection.matches,
            candidates=selection.candidates,
            rejected=selection.rejected,
            warnings=selection.warnings,
        )


def _located(error: InputError, row: "DutyRow") -> InputError:
    """The error at the row's line, unless it is about an option that all rows share."""
    if error is row.error:
        return InputError(error.message, row.place)
    if error.place in row.arguments:
        return InputError(f"{str(error.place).replace('_', ' ')}: " + error.message, row.place)
    return error


def _failed(row: "DutyRow", error: InputError) -> "DutyResult":
    from dutypoint.selection.schedule import DutyResult

    return DutyResult(
        line=row.line,
        tag=row.tag,
        error=Notice("bad-row", error.message if error.place == row.place else error.args[0]),
        duty=None,
        matches=0,
        candidates=[],
        rejected=[],
        warnings=[],
    )

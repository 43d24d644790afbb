"""Selecting pumps for a whole schedule of duties."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from dutypoint.api.pump_inputs import read_selection
from dutypoint.api.pumps import PumpMethods
from dutypoint.catalogue.pump_search import PumpFilter
from dutypoint.errors import InputError, NotFoundError
from dutypoint.formats.files import MEBIBYTE, FileLike, load
from dutypoint.inputs.kinds import Progress
from dutypoint.inputs.pumps import Selecting, SelectingForDuties
from dutypoint.messages import Input, Message
from dutypoint.results import Notice
from dutypoint.selection.pumps.demand import Demand, Rules
from dutypoint.selection.pumps.results import PumpSelection
from dutypoint.selection.pumps.select import select_for_each
from dutypoint.units import Kind, check_count

if TYPE_CHECKING:
    from dutypoint.formats.duty_list import DutyRow
    from dutypoint.selection.schedule import DutyResult, PumpSchedule

MAX_DUTY_FILE_BYTES = 16 * MEBIBYTE
MOST_CANDIDATES_IN_ALL = 50_000
_STRANGERS = ("maker", "series", "catalogue")
"""A row that names an unknown one fails alone, even if every row does."""
_OF_THE_DUTY = ("flow", "head", "static_head", "npsha")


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
        from dutypoint.selection.schedule import PumpSchedule

        for name in ("flow", "head", "system"):
            if options.pop(name, None) is not None:
                raise InputError("cannot go with a duty list, whose rows give the duties.", name)
        reading: dict[str, Any] = {"sheet": sheet, "encoding": encoding, "decimal": decimal}
        given = SelectingForDuties(duties, limit=limit, **reading, **options)
        options = {name: value for name, value in options.items() if name in Selecting.declared}
        rows, warnings, columns = read_duties(load(duties, MAX_DUTY_FILE_BYTES), given)
        limit = given.limit
        check_count(limit, "limit", 1, min(MOST_CANDIDATES_IN_ALL // len(rows), 1000))
        answers: dict[int, DutyResult] = {}
        faults = {}
        for number, answer in self._answers(rows, options, limit):
            if progress:
                progress("Selecting", len(answers), len(rows))
            if isinstance(answer, InputError):
                faults[number] = _located(answer, rows[number])
                answers[number] = _failed(rows[number], faults[number])
            else:
                answers[number] = _selected(rows[number], answer)
        strangers = any(
            isinstance(f, NotFoundError) and f.place not in _STRANGERS for f in faults.values()
        )
        if len(faults) == len(rows) and not strangers:
            raise faults[0]
        results = [answers[number] for number in range(len(rows))]
        warnings += [
            Notice("bad-row", f"{row.place}: " + result.error.message)
            for row, result in zip(rows, results, strict=True)
            if result.error
        ]
        first = next(row.arguments for row in rows if row.arguments)
        typed = {Kind.FLOW: first["flow"], Kind.HEAD: first["head"]}
        return PumpSchedule(results=results, warnings=warnings, columns=columns, typed=typed)

    def _answers(
        self, rows: Sequence["DutyRow"], options: dict[str, Any], limit: int
    ) -> Iterator[tuple[int, PumpSelection | InputError]]:
        """By the row's number. Rows that differ only in their duty are solved together."""
        alike: dict[str, tuple[PumpFilter, Rules, dict[int, Demand]]] = {}
        for number, row in enumerate(rows):
            try:
                if row.error:
                    raise row.error
                wanted, demand, rules = read_selection(Selecting(**_for_row(options, row)))
            except InputError as error:
                yield number, error
                continue
            rest = repr([item for item in row.arguments.items() if item[0] not in _OF_THE_DUTY])
            alike.setdefault(rest, (wanted, rules, {}))[2][number] = demand
        search = self._store.pumps()
        for wanted, rules, demands in alike.values():
            selections = select_for_each(search, wanted, list(demands.values()), rules, limit)
            try:
                yield from zip(demands, selections, strict=True)
            except InputError as error:
                yield from ((number, error) for number in demands)


def _for_row(options: dict[str, Any], row: "DutyRow") -> dict[str, Any]:
    return (
        options | row.arguments | ({"specific_gravity": None} if "density" in row.arguments else {})
    )


def _selected(row: "DutyRow", selection: PumpSelection) -> "DutyResult":
    from dutypoint.selection.schedule import DutyResult

    return DutyResult(
        line=row.line,
        tag=row.tag,
        error=None,
        duty=selection.duty,
        frequency_hz=selection.frequency_hz,
        matches=selection.matches,
        candidates=selection.candidates,
        rejected=selection.rejected,
        warnings=selection.warnings,
    )


def _located(error: InputError, row: "DutyRow") -> InputError:
    """The error at the row's line, unless it is about an option that all rows share."""
    if error is row.error:
        return InputError(error.message, row.place)
    if error.place in _STRANGERS and error.place in row.arguments:
        advice = Message(
            f" If the column is not the pump's {error.place}, pass over it with ",
            Input("columns"),
            ".",
        )
        return NotFoundError(f"{error.place}: " + error.message + advice, row.place)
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

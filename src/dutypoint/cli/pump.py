"""`dutypoint pump`: select, operate and browse."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dutypoint.cli.options import file_option, parameter
from dutypoint.cli.output import DRAWN, Answer, Group, chosen_units, open_database
from dutypoint.cli.progress import progress_bar
from dutypoint.errors import InputError
from dutypoint.inputs.pumps import (
    Covering,
    DutyReading,
    Listing,
    Operating,
    Selecting,
    SelectingForDuties,
    Showing,
)
from dutypoint.units import Display

if TYPE_CHECKING:
    from dutypoint.results import Result

_FOR_A_LIST = (
    parameter(replace(SelectingForDuties.duties, positional=False, required=False)),
    file_option("output", "Save the schedule of a duty list as csv or xlsx."),
    *map(parameter, DutyReading.declared.values()),
)


def _select(output: Path | None = None, **given: Any) -> "Result | Answer":
    if "duties" in given:
        return _schedule(output, **given)
    if output is not None:
        raise InputError(
            "saves a schedule of --duties. For one duty use --report or --json.", "output"
        )
    for name in given.keys() - Selecting.declared:
        raise InputError("says how to read the table of --duties. Leave it out.", name)
    return open_database().select_pumps(**given)


def _schedule(output: Path | None, **given: Any) -> Answer:
    from dutypoint.formats.files import save
    from dutypoint.formats.table_writer import table_format

    file_format = table_format(output, "output") if output else None
    with progress_bar() as progress:
        result = open_database().select_for_duties(progress=progress, **given)
    if output and file_format:
        save(output, result.to_file(file_format, Display.following(result.typed, chosen_units())))
    return Answer(result, {"saved_as": str(output or "")})


command = Group("pump", help="Select pumps, find operating points and browse curves.")
command.add("select", "select_pumps", Selecting, [*_FOR_A_LIST, *DRAWN], run=_select).says(
    "Rank the pumps that meet a duty, and show the near misses.",
    "--flow 60l/s --head 73.7m --static-head 72m",
    "--system intake.toml --control speed --plot pump.png",
)
command.add("operate", "operate_pumps", Operating, DRAWN).says(
    """Find where pumps meet a system.

    Each of PUMPS is an id or a model, with @80% after it for a speed of its own. Several
    stand side by side, or one after another when --in-series is their number.
    """,
    '"N 3153 MT 434" --flow 60l/s --head 9m --static-head 6m',
)
command.add("show", "show_pump", Showing, DRAWN).says(
    "Show a pump's curves and where they came from.", '"N 3153 MT 434" --at 60l/s'
)
command.add("list", "list_pumps", Listing).says(
    "List the pumps in the catalogues.", "--maker Flygt --frequency any"
)
command.add("coverage", "pump_coverage", Covering, DRAWN).says(
    "Draw the range chart of a series, with a duty marked.",
    "--series LSN --flow 60l/s --head 73.7m --plot range.png",
)

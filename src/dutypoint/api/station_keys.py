"""Gives a station file's keys to the methods that take them as arguments."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from dutypoint.api.pumps import PumpMethods
from dutypoint.errors import InputError
from dutypoint.formats.system_file import SystemFile
from dutypoint.formats.toml_file import key_place
from dutypoint.inputs.pumps import Limits, Operating
from dutypoint.messages import Input, Key, Message, parts_of
from dutypoint.results import Notice
from dutypoint.selection.pumps.results import Candidate, PumpOperation
from dutypoint.selection.stations.checks import SUBJECTS
from dutypoint.selection.stations.pumps import Pumps, as_candidate

_KEYS = {"in_parallel": "duty", "pumps": "pump"}
_FAILING = {code for subject in SUBJECTS.values() for code in subject.fails.split()} - {
    "duty-not-met",  # The selection's tolerance has allowed it.
    "over-rating",  # This is the pipe's fault.
}
_OF_THE_CHOICE = ("nothing-suits", "first-passed-over", "motor-overload")


@contextmanager
def keys_under(label: str, table: str) -> Iterator[None]:
    """An error in an argument becomes one in the file's key of that name."""
    try:
        yield
    except InputError as error:
        name = error.place or "system"
        place = key_place(label, *[table] * (name != "flow"), _KEYS.get(name, name))
        if name == "system" or not name.isidentifier():
            place = label + name.removeprefix("system") if name.startswith("system") else name
        raise type(error)(_with_keys(error.message), place) from None


def as_keys(notices: Iterable[Notice]) -> list[Notice]:
    return list(
        dict.fromkeys(Notice(notice.code, _with_keys(notice.message)) for notice in notices)
    )


def station_pumps(db: PumpMethods, file: SystemFile) -> Pumps:
    """The pinned pump, or else the best of a selection that fails no check when it runs."""
    keys = file.content.station.model_dump(exclude_none=True, exclude={"standby"})
    keys |= {"in_parallel": keys.pop("duty"), "system": file}
    with keys_under(file.label, "station"):
        return _pinned(db, keys) if "pump" in keys else _selected(db, keys)


def _pinned(db: PumpMethods, keys: dict[str, Any]) -> Pumps:
    if keys.get("control", "").strip().lower() == "auto":
        del keys["control"]
    run = db.operate_pumps(
        [keys["pump"]], **{k: v for k, v in keys.items() if k in Operating.declared}
    )
    pump = as_candidate(run)
    if pump is None:
        return Pumps(None, [run], [], as_keys(run.warnings), run.rules)
    runs = _runs(db, pump, keys)
    return Pumps(pump, runs, [pump], _warnings(runs, run.warnings), run.rules)


def _selected(db: PumpMethods, keys: dict[str, Any]) -> Pumps:
    if setting := next((key for key in ("impeller", "speed") if key in keys), None):
        raise InputError(Message("sets a pump that is named. Add ", Key("pump"), "."), setting)
    selection = db.select_pumps(**keys)
    if not selection.candidates:
        return Pumps(None, [], [], as_keys(selection.warnings), selection.rules)
    sound = (
        pump
        for pump in selection.candidates
        if pump.operating_point and not _FAILING & {notice.code for notice in pump.warnings}
    )
    first = selection.candidates[0]
    pump, said = next(sound, first), selection.warnings
    if pump is not first:
        fact = (
            f"{first.model} ranks first at the duty, but fails a check with no valve throttling it."
        )
        said = [Notice("first-passed-over", fact)]
    runs = _runs(db, pump, keys)
    return Pumps(
        pump, runs, selection.candidates, _warnings(runs, [*said, *pump.warnings]), selection.rules
    )


def _runs(db: PumpMethods, pump: Candidate, keys: dict[str, Any]) -> list[PumpOperation]:
    shared = ("system", "motor_efficiency", "drive_efficiency", *Limits.declared)
    given = {name: value for name, value in keys.items() if name in shared}
    given |= {"control": "none", "speed": f"{pump.speed_ratio * 100:.12g}%"}
    given |= {"impeller": f"{pump.impeller_m:.12g} m"} if pump.impeller_m else {}
    return [db.operate_pumps([pump.id], in_parallel=n + 1, **given) for n in range(pump.count)]


def _warnings(runs: list[PumpOperation], of_the_choice: Iterable[Notice]) -> list[Notice]:
    """A run of several pumps also tries one alone. Fewer than all need not meet the duty."""
    notices = list(runs[-1].warnings)
    notices += [
        Notice(notice.code, f"With {run.in_parallel} running: " + notice.message)
        for run in runs[1:-1]
        for notice in run.warnings
        if notice.code in _FAILING
    ]
    codes = {notice.code for notice in notices}
    more = set(_OF_THE_CHOICE) - codes
    return as_keys([*notices, *(notice for notice in of_the_choice if notice.code in more)])


def _with_keys(text: str) -> Message:
    def key(part: Input) -> Key:
        if part == Input("in_parallel"):
            return Key("duty", "2")
        return Key(
            _KEYS.get(part.name, part.name), None if part.value is None else json.dumps(part.value)
        )

    return Message(*(key(part) if isinstance(part, Input) else part for part in parts_of(text)))

"""Reads which pumps `operate_pumps` is to run, and how they are connected."""

import re
from dataclasses import replace

from dutypoint.catalogue.pump_search import PumpSearch
from dutypoint.errors import InputError, quoted
from dutypoint.inputs.pumps import SPEED_LIMITS, NamedPumps
from dutypoint.messages import Action, Input, Message
from dutypoint.selection.pumps.choice import Choice
from dutypoint.selection.pumps.demand import Rules
from dutypoint.selection.pumps.station import Arrangement
from dutypoint.units import Kind, parse, unit_of


def read_arrangement(search: PumpSearch, given: NamedPumps, rules: Rules) -> Arrangement:
    if not given.pumps:
        advice = Message(Action("list_pumps"), " shows them.")
        raise InputError("name a pump, by its id or its model. " + advice, "pumps")
    choices = [
        read_choice(search, name, given.speed, given.impeller, driven=rules.control == "speed")
        for name in given.pumps
    ]
    parallel, series = _counts(given)
    if rules.control == "trim" and given.impeller:
        raise _found_by("trim", "impeller")
    if rules.control == "speed":
        choices = _on_drives(choices, given)
    elif given.drives:
        raise InputError(Message("goes with ", Input("control", "speed"), ". Add that."), "drives")
    if len({choice.identity for choice in choices}) == 1:
        choices = choices[:1]
    elif rules.control == "trim":
        raise InputError("trims equal pumps only. Run unequal ones one at a time.", "control")
    elif rules.loads:
        raise InputError(
            "energy over a year is worked out for equal pumps at one speed only. Leave it out.",
            "loads" if given.as_typed("loads") else "hours",
        )
    return Arrangement(choices, parallel, series)


def _on_drives(choices: list[Choice], given: NamedPumps) -> list[Choice]:
    """Those that have no speed of their own share the one that is to be found."""
    if given.drives and len(choices) == 1:
        if given.in_series > 1 and given.in_parallel not in (None, 1):
            raise InputError("is for pumps in parallel or in series, not both.", "drives")
        choices = choices * (given.in_parallel or 1) * given.in_series
    if (given.drives or 0) > len(choices):
        raise InputError(f"{given.drives} are more than the {len(choices)} that run.", "drives")
    choices = [
        replace(choice, driven=choice.driven and position < (given.drives or len(choices)))
        for position, choice in enumerate(choices)
    ]
    if not any(choice.driven for choice in choices):
        raise _found_by("speed", "speed")
    return choices


def _found_by(control: str, place: str) -> InputError:
    finder = Message("is what ", Input("control", control), " finds.")
    return InputError(finder + " Give the one or the other.", place)


def read_choice(
    search: PumpSearch,
    text: str,
    speed: str | None,
    impeller: float | None,
    *,
    driven: bool = False,
) -> Choice:
    """A pump's id or model, and after an @ its own speed."""
    name, _, own_speed = text.rpartition("@")
    if not name or not re.match(r"\s*[-+.,\d]", own_speed):
        name, own_speed = text, ""
    curves = search.find(name)
    speed, place = (own_speed, "pump") if own_speed else (speed, "speed")
    if speed is None:
        return Choice(curves, 1.0, impeller, driven)
    record = curves[0].record
    rated = {Kind.SPEED: record.speed_rpm, Kind.FREQUENCY: record.frequency_hz}
    kind = next((kind for kind in rated if unit_of(speed, kind)), Kind.PERCENTAGE)
    if not (stored := rated.get(kind, 1.0)):
        fault = f"{quoted(name)} has no stored {kind.label} to compare with."
        raise InputError(f"{fault} Give a share, like '80%'.", place)
    ratio = parse(speed, kind, place) / stored
    if not SPEED_LIMITS[0] <= ratio <= SPEED_LIMITS[1]:
        raise InputError(
            f"{quoted(speed)} is not 10 to 200 % of the stored speed. Give a speed like '80%'.",
            place,
        )
    return Choice(curves, ratio, impeller, driven and not own_speed and ratio == 1)


def _counts(given: NamedPumps) -> tuple[int, int]:
    """Strings side by side, and pumps in each."""
    named, series = len(given.pumps), given.in_series
    if named in (1, series):
        return given.in_parallel or 1, series
    if series > 1:
        raise InputError(
            f"{series} is not the {named} pumps named. Give {named} to put them one after another.",
            "in_series",
        )
    if given.in_parallel not in (None, named):
        raise InputError(
            f"{given.in_parallel} is not the {named} pumps named. Name each pump that runs.",
            "in_parallel",
        )
    return named, 1

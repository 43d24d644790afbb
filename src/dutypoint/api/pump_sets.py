"""Reads which pumps `operate_pumps` is to run, and how they are connected."""

import re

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
    choices = [read_choice(search, name, given.speed, given.impeller) for name in given.pumps]
    parallel, series = _counts(given)
    if len({choice.identity for choice in choices}) == 1:
        choices = choices[:1]
    elif rules.control != "throttle":
        raise InputError(
            "sets equal pumps only. Give unequal ones their speeds, like PUMP@80%.", "control"
        )
    elif rules.loads:
        raise InputError(
            "energy over a year is worked out for equal pumps only. Leave it out.", "hours"
        )
    if (rules.control == "speed" and choices[0].speed != 1) or (
        rules.control == "trim" and given.impeller
    ):
        place = "speed" if rules.control == "speed" else "impeller"
        finder = Message("is what ", Input("control", rules.control), " finds.")
        raise InputError(finder + " Give the one or the other.", place)
    return Arrangement(choices, parallel, series)


def read_choice(search: PumpSearch, text: str, speed: str | None, impeller: float | None) -> Choice:
    """A pump's id or model, and after an @ its own speed."""
    name, _, own_speed = text.rpartition("@")
    if not name or not re.match(r"\s*[-+.,\d]", own_speed):
        name, own_speed = text, ""
    curves = search.find(name)
    speed, place = (own_speed, "pump") if own_speed else (speed, "speed")
    if speed is None:
        return Choice(curves, 1.0, impeller)
    if unit_of(speed, Kind.SPEED) is None:
        ratio = parse(speed, Kind.PERCENTAGE, place)
    elif stored := curves[0].record.speed_rpm:
        ratio = parse(speed, Kind.SPEED, place) / stored
    else:
        raise InputError(
            f"{quoted(name)} has no stored speed to compare with. Give a share, like '80%'.", place
        )
    if not SPEED_LIMITS[0] <= ratio <= SPEED_LIMITS[1]:
        raise InputError(
            f"{quoted(speed)} is not 10 to 200 % of the stored speed. Give a speed like '80%'.",
            place,
        )
    return Choice(curves, ratio, impeller)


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

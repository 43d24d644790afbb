"""The addresses by which one page leads to another."""

from collections.abc import Mapping
from typing import Literal
from urllib.parse import urlencode

from dutypoint.formats.system_schema import AirValveSection, StationSection
from dutypoint.results import Item
from dutypoint.web.pages.forms import Form

LONGEST_ADDRESS = 50_000
"""A server refuses a request's head of 64 KiB."""

StationTable = Literal["station", "air_valves"]
_INPUTS = {
    "station": {key: key for key in StationSection.model_fields} | {"duty": "in_parallel"},
    "air_valves": {key: key for key in AirValveSection.model_fields},
}
"""For each key of a station's table, the field that stands for it on that subject's own page."""


def item_address(kind: Literal["pumps", "air-valves", "materials"], name: str) -> str:
    """A name goes in the query, where it may hold a slash."""
    return f"/catalogue/{kind}/show?{urlencode({'name': name})}"


def catalogue_address(name: str) -> str:
    return f"/catalogue/history?{urlencode({'name': name})}"


def replacement_address(item: Item) -> str:
    """The import page, with what a real curve must share with `item` to take its place."""
    speed = getattr(item, "speed_rpm", None)
    facts = {
        "maker": item.maker,
        "series": item.series,
        "model": item.model,
        "speed": speed and f"{speed:g} rpm",
        "dn": getattr(item, "dn", None),
    }
    return f"/catalogue/import?{urlencode({key: fact for key, fact in facts.items() if fact})}"


def station_address(name: str, **more: object) -> str:
    """Opens a saved station."""
    return f"/stations?{urlencode({'open': name} | {k: v for k, v in more.items() if v})}"


def station_history_address(name: str) -> str:
    return f"/stations/saved?{urlencode({'name': name})}"


def to_the_station(form: Form, table: StationTable | None, picks: Mapping[str, str]) -> str:
    """The station page with this page's line, its own fields as keys of `table`, and its pump."""
    inputs = {key: name for key, name in _INPUTS.get(table or "", {}).items() if form.has(name)}
    keys = {key: form.values.get(name, "") for key, name in inputs.items()}
    if picks:
        keys = {"impeller": "", "speed": "", **keys, **picks}
    moved = {f"{table}.{key}": text for key, text in keys.items()}
    return "/stations" + form.query(**dict.fromkeys(inputs.values(), ""), **moved)


def from_the_station(form: Form, path: str, table: StationTable | None = None) -> str:
    """Another page with the station's line, or nothing where that is too long for an address."""
    inputs = _INPUTS.get(table or "", {})
    own = {name: form.values.get(f"{table}.{key}", "") for key, name in inputs.items()}
    pick = own.pop("pump", "")
    address = path + form.query(by="pipes" * (table == "station"), pick=pick, **own)
    return address if len(address) <= LONGEST_ADDRESS else ""

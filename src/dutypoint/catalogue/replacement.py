"""Tells an importer whose place the new data takes, and which namesakes it stands beside."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import TypeVar

from dutypoint.catalogue.identity import NameIndex, replaces_pump, replaces_valve, same_model
from dutypoint.errors import quoted
from dutypoint.messages import Input, Message
from dutypoint.records import AirValveRecord, Content, PumpCurveRecord, Stored
from dutypoint.results import Notice

Record = TypeVar("Record", PumpCurveRecord, AirValveRecord)

_KINDS = {"estimate": "estimate", "bundled": "bundled item"}


def replacement_notices(
    content: Content,
    pumps: Sequence[Stored[PumpCurveRecord]],
    valves: Sequence[Stored[AirValveRecord]],
    bundled: Collection[str],
) -> list[Notice]:
    """`pumps` and `valves` are those in use, and `bundled` names the bundled catalogues."""
    speed = Message("a ", Input("speed"), " within 10 % on the same supply")
    notices = [
        *_notices(content.pumps, pumps, bundled, replaces_pump, speed),
        *_notices(content.air_valves, valves, bundled, replaces_valve, "its DN"),
    ]
    return list(dict.fromkeys(notices))


def _kind_lost(new: object, old: object) -> str:
    """Without these the pump would drop out of the selections that found the old one."""
    if not (isinstance(new, PumpCurveRecord) and isinstance(old, PumpCurveRecord)):
        return ""
    lost = ["'service' (sewage)"] * (old.service == "sewage" != new.service)
    lost += [f"'construction' ({old.construction})"] * bool(
        old.construction and not new.construction
    )
    if not lost:
        return ""
    return f" Import it with its {' and '.join(lost)}, or selections of that kind will miss it."


def _notices(
    records: Sequence[Record],
    others: Sequence[Stored[Record]],
    bundled: Collection[str],
    replaces: Callable[[Record, Record], bool],
    also_needed: str,
) -> Iterator[Notice]:
    def kind(item: Stored[Record]) -> str | None:
        if item.record.quality == "estimated":
            return "estimate"
        return "bundled" if item.catalogue in bundled else None

    index = NameIndex(others)
    for record in records if others else ():
        alike = index.like(record) if record.quality != "estimated" else []
        name, placed = quoted(record.model), False
        for other in (item for item in alike if replaces(record, item.record)):
            placed = True
            if word := kind(other):
                fact = f"{name} takes the place of the {_KINDS[word]} {other.id}."
                yield Notice(f"{word}-replaced", fact + _kind_lost(record, other.record))
            else:
                yield Notice(
                    "name-clash",
                    f"{name} is also in the catalogue {quoted(other.catalogue)}, as {other.id}. "
                    "Both take part in selections, told apart by their catalogues.",
                )
        near = (item for item in alike if not record.maker or same_model(record, item.record))
        if not placed and (first := next(filter(kind, near), None)) and (word := kind(first)):
            yield Notice(
                f"{word}-not-replaced",
                f"{name} stands beside the {_KINDS[word]} of that name. To take its place it needs "
                f"the maker {quoted(first.record.maker or '')}, the model "
                f"{quoted(first.record.model)} and " + also_needed + ".",
            )

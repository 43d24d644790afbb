"""Tells an importer which estimates the new data replaces, and which it only just misses."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from dutypoint.catalogue.identity import NameIndex, replaces_pump, replaces_valve, same_model
from dutypoint.errors import quoted
from dutypoint.messages import Input, Message
from dutypoint.records import AirValveRecord, Content, PumpCurveRecord, Stored
from dutypoint.results import Notice

Record = TypeVar("Record", PumpCurveRecord, AirValveRecord)


def replacement_notices(
    content: Content,
    pumps: Sequence[Stored[PumpCurveRecord]],
    valves: Sequence[Stored[AirValveRecord]],
) -> list[Notice]:
    """`pumps` and `valves` are the estimates in use."""
    notices = [
        *_notices(
            content.pumps, pumps, replaces_pump, Message("a ", Input("speed"), " within 10 %")
        ),
        *_notices(content.air_valves, valves, replaces_valve, "its DN"),
    ]
    return list(dict.fromkeys(notices))


def _notices(
    records: Sequence[Record],
    estimates: Sequence[Stored[Record]],
    replaces: Callable[[Record, Record], bool],
    also_needed: str,
) -> Iterator[Notice]:
    index = NameIndex(estimates)
    for record in records:
        alike = index.like(record) if record.quality != "estimated" else []
        if not alike:
            continue
        taken = [item.id for item in alike if replaces(record, item.record)]
        name = quoted(record.model)
        if taken:
            yield Notice(
                "estimate-replaced", f"{name} takes the place of the estimate {', '.join(taken)}."
            )
        elif near := [
            item for item in alike if not record.maker or same_model(record, item.record)
        ]:
            yield Notice(
                "estimate-not-replaced",
                f"{name} stands beside the estimate of that name. To take its place it needs the "
                f"maker {quoted(near[0].record.maker or '')}, the model "
                f"{quoted(near[0].record.model)} and " + also_needed + ".",
            )

"""What makes two records the same item, and the stable ids that items go by."""

import hashlib
from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Generic, TypeVar

from dutypoint.names import fold, words_of
from dutypoint.records import (
    AirValveRecord,
    Content,
    MaterialEntryRecord,
    PumpCurveRecord,
    Record,
    Stored,
)

SAME_SPEED = 0.10
"""A real curve takes another's place at a speed this near."""

Named = TypeVar("Named", bound=Stored[PumpCurveRecord] | Stored[AirValveRecord])
Key = TypeVar("Key", bound=Hashable)
PumpKey = tuple[str, str, str, float | None, float | None]


def size_key(record: PumpCurveRecord | AirValveRecord) -> str:
    """The model without the maker or series before it: `LSN 125-100-250` is `125-100-250`."""
    key = fold(record.model)
    for prefix in filter(None, (record.maker, record.series)):
        key = key.removeprefix(fold(prefix)) or key
    return key


def pump_key(record: PumpCurveRecord) -> PumpKey:
    """Curves with the same key are the impellers of one pump."""
    maker, series = fold(record.maker or ""), fold(record.series or "")
    return maker, series, fold(record.model), record.speed_rpm, record.frequency_hz


def valve_key(record: AirValveRecord) -> tuple[str, str, int]:
    return fold(record.maker or ""), fold(record.model), record.dn


def curve_key(record: PumpCurveRecord) -> Hashable:
    return pump_key(record), record.impeller_m and round(record.impeller_m, 9)


def entry_key(record: MaterialEntryRecord) -> Hashable:
    return fold(record.material), fold(record.name)


def not_in(old: Content, new: Content) -> Content:
    """The curves, valves and materials of `old` that `new` does not give anew."""

    def lacking(
        before: Sequence[Record], now: Sequence[Record], key: Callable[[Record], Hashable]
    ) -> list[Record]:
        keys = set(map(key, now if before else ()))
        return [record for record in before if key(record) not in keys]

    return Content(
        pumps=lacking(old.pumps, new.pumps, curve_key),
        air_valves=lacking(old.air_valves, new.air_valves, valve_key),
        materials=lacking(old.materials, new.materials, entry_key),
    )


def same_model(
    real: PumpCurveRecord | AirValveRecord, estimate: PumpCurveRecord | AirValveRecord
) -> bool:
    """Whether both name one product. Without a maker, only the full model name says so."""
    same_name = fold(real.model) == fold(estimate.model)
    if not real.maker:
        return same_name
    same_series = not real.series or fold(real.series) == fold(estimate.series or "")
    same_size = same_series and size_key(real) == size_key(estimate)
    return fold(real.maker) == fold(estimate.maker or "") and (same_name or same_size)


def replaces_pump(real: PumpCurveRecord, other: PumpCurveRecord) -> bool:
    if real.speed_rpm is None or other.speed_rpm is None:
        near = real.speed_rpm == other.speed_rpm
    else:
        near = abs(real.speed_rpm - other.speed_rpm) <= SAME_SPEED * other.speed_rpm
    one_supply = len({real.frequency_hz, other.frequency_hz} - {None}) < 2
    return near and one_supply and same_model(real, other)


def replaces_valve(real: AirValveRecord, estimate: AirValveRecord) -> bool:
    return real.dn == estimate.dn and same_model(real, estimate)


class NameIndex(Generic[Named]):
    """Finds the stored items that may be the same model as a record, without comparing them all."""

    def __init__(self, items: Sequence[Named]) -> None:
        self._items: dict[str, list[Named]] = {}
        for item in items:
            for key in {fold(item.record.model), size_key(item.record)}:
                self._items.setdefault(key, []).append(item)

    def like(self, record: PumpCurveRecord | AirValveRecord) -> list[Named]:
        keys = fold(record.model), size_key(record)
        return list({id(item): item for key in keys for item in self._items.get(key, [])}.values())


def item_ids(
    catalogue: str, names: Mapping[Key, Sequence[object]], held: Mapping[Key, str]
) -> dict[Key, str]:
    """An id for each item: the catalogue's words, then those of its names that add something.

    An item that the catalogue has `held` keeps its id. New ones whose ids would clash, such as
    models `A+` and `A-`, get a mark made from their keys.
    """
    new = {key: _joined(catalogue, parts) for key, parts in names.items() if key not in held}
    counts = Counter([*new.values(), *held.values()])
    for key, item in new.items():
        if counts[item] > 1:
            new[key] = f"{item}-{hashlib.sha256(repr(key).encode()).hexdigest()[:6]}"
    return {**held, **new}


def _joined(catalogue: str, parts: Sequence[object]) -> str:
    words = catalogue.split("-")
    for part in parts:
        new = words_of(str(part)) if part is not None else []
        while new and new[0] in words and not new[0].isdigit():
            del new[0]
        words += new
    return "-".join(words)

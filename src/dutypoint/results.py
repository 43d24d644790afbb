"""What every answer shares: its JSON, its DataFrame, its notices and its catalogue items."""

import dataclasses
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, Literal, get_args

from dutypoint.messages import Message, Spelling, spelt
from dutypoint.units import Typed

if TYPE_CHECKING:
    import pandas as pd

Quality = Literal["published", "digitised", "user", "estimated"]
QUALITIES: tuple[Quality, ...] = ("published", "digitised", "user", "estimated")
"""Best first."""

Service = Literal["clean", "sewage"]
Construction = Literal[
    "end-suction", "inline", "split-case", "multistage", "submersible", "borehole", "circulator"
]
CONSTRUCTIONS: tuple[Construction, ...] = get_args(Construction)

HIDDEN = {"hidden": True}
"""Metadata for a field that charts and reports need but that is no part of the JSON."""


@dataclass(frozen=True)
class Notice:
    """A warning or a reason: a stable code for scripts and a sentence for people."""

    code: str
    message: str


Status = Literal["pass", "warn", "fail", "not checked"]


@dataclass(frozen=True)
class Check:
    """One requirement of a design, and whether it is met. Its message says what to change."""

    code: str
    status: Status
    message: str


@dataclass(frozen=True)
class Range:
    """A figure that its source gives as a range; a single value has `low == high`."""

    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class Item:
    """A catalogue item, and where its figures came from."""

    id: str
    maker: str | None
    series: str | None
    model: str
    data_quality: Quality
    source: str
    note: str | None
    catalogue: str
    revision: int


@dataclass(frozen=True, kw_only=True)
class Result:
    """An answer. Its fields are its JSON keys: SI, with the unit in the name."""

    frame_rows: ClassVar[str | None] = None
    """The list field that gives `to_frame` its rows; None makes the whole result one row."""

    in_a_notebook: ClassVar[Callable[["Result"], str | None]] = lambda _: None
    """Set by the catalogue, since the layouts stand above the results."""

    typed: Typed = field(default_factory=dict, metadata=HIDDEN, repr=False, compare=False)
    """The quantities as the user typed them, so that tables answer in the same units."""

    @property
    def answered(self) -> bool:
        """False when the question was sound but has no answer; the result says why."""
        return True

    def _repr_html_(self) -> str | None:
        return Result.in_a_notebook(self)

    def to_dict(self) -> dict[str, Any]:
        """The result's JSON."""
        return fields_as_json(self)

    def to_frame(self) -> "pd.DataFrame":
        """The main table, with nested keys as dotted columns."""
        import pandas as pd

        content = self.to_dict()
        return pd.json_normalize(content[self.frame_rows] if self.frame_rows else content)


def json_fields(kind: Any) -> list[dataclasses.Field[Any]]:
    """The fields of a dataclass that its JSON holds."""
    return [item for item in dataclasses.fields(kind) if not item.metadata.get("hidden")]


def fields_as_json(record: Any, spelling: Spelling = str) -> dict[str, Any]:
    """A dataclass as plain JSON values; what is not finite becomes null."""
    return {
        item.name: _as_json(getattr(record, item.name), spelling) for item in json_fields(record)
    }


def known(value: Any) -> float | None:
    """A numpy or Python number as a float, with None for NaN."""
    return None if value is None or not math.isfinite(value) else float(value)


def _as_json(value: Any, spelling: Spelling) -> Any:
    if isinstance(value, Message):
        return spelt(value, spelling)
    if isinstance(value, float):
        return known(value)
    if dataclasses.is_dataclass(value):
        return fields_as_json(value, spelling)
    if isinstance(value, Mapping):
        return {key: _as_json(item, spelling) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_json(item, spelling) for item in value]
    return value

"""An answer laid out once, for the terminal, the web page and the printed report alike.

Every string here is plain text; each renderer escapes it for its own medium.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from dutypoint.errors import quoted
from dutypoint.names import fold
from dutypoint.records import ColumnRead
from dutypoint.results import Item, Notice, Quality
from dutypoint.units import Display, Kind
from dutypoint.units.display import UNKNOWN

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ESTIMATE_MARK = "~"
_MOST_COLUMNS = 24


@dataclass(frozen=True)
class Column:
    title: str
    unit: str = ""
    numeric: bool = False
    """A numeric column is aligned right and never wrapped."""


@dataclass(frozen=True)
class Table:
    """Keep it to what fits 80 columns: a second table reads better than a wrapped one."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    title: str = ""


@dataclass(frozen=True)
class Facts:
    """Labelled values, one a line."""

    rows: Sequence[tuple[str, str]]
    title: str = ""


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Literal["plain", "answer", "aside"] = "plain"


@dataclass(frozen=True)
class Notes:
    """Warnings or reasons; nothing is shown when there are none."""

    lines: Sequence[str]
    title: str = "Warnings"


Block = Table | Facts | Paragraph | Notes


@dataclass(frozen=True)
class Chart:
    """Drawn only when asked for, so that a table never waits for matplotlib."""

    caption: str
    draw: Callable[[], "Figure"]


@dataclass(frozen=True)
class Part:
    """A titled part of a report."""

    title: str
    blocks: Sequence[Block]
    charts: Sequence[Chart] = ()
    sheet: bool = False
    """One page: the other blocks, then the chart beside the `Facts`, then the last `Facts`."""


@dataclass(frozen=True)
class Step:
    """One step of the method, with its formula in plain Unicode."""

    text: str
    formula: str = ""


@dataclass(frozen=True)
class Source:
    """Where the figures of one item came from."""

    subject: str
    quality: Quality
    source: str
    catalogue: str
    revision: int


@dataclass(frozen=True, kw_only=True)
class Document:
    """The terminal shows the title and the blocks; a report shows everything."""

    title: str
    blocks: Sequence[Block]
    charts: Sequence[Chart] = ()
    """`--plot` saves the first."""
    inputs: Sequence[Block] = ()
    method: Sequence[Step] = ()
    sources: Sequence[Source] = ()
    parts: Sequence[Part] = ()
    """A report for a client has these, then the method, the sources and the `appendix`."""
    as_report: "Callable[[], Document] | None" = None
    """Where the report is laid out otherwise than the screen."""
    appendix: Sequence[Block] = ()
    title_block: Mapping[str, str] = field(default_factory=dict)
    """What is known of "Project", "Document no.", "Prepared by" and "Checked by"."""


def quantity_column(title: str, kind: Kind, display: Display) -> Column:
    return Column(title, display.symbol(kind), numeric=True)


def columns_read(columns: Iterable[ColumnRead]) -> list[Paragraph]:
    """Which column of a file was taken for what."""
    said: dict[str, None] = {}
    for item in (item for item in columns if item.meaning):
        meant = f"{item.meaning} [{item.unit}]" if item.unit else str(item.meaning)
        same = fold(meant) == fold(item.heading)
        said[meant if same else f"{quoted(item.heading, 30)} as {meant}"] = None
    more = f", and {len(said) - _MOST_COLUMNS} more" * (len(said) > _MOST_COLUMNS)
    text = f"Columns read: {', '.join([*said][:_MOST_COLUMNS])}{more}."
    return [Paragraph(text, "aside")] if said else []


def notes(notices: Iterable[Notice], title: str = "Warnings") -> Notes:
    return Notes([notice.message for notice in notices], title)


def marked(figure: str, quality: Quality | None) -> str:
    """A figure, behind the estimate's mark where it is one. Explain the mark near it."""
    estimate = quality == "estimated" and figure not in (UNKNOWN, "unknown")
    return ESTIMATE_MARK + figure if estimate else figure


def full_name(item: Item) -> str:
    """Maker and model."""
    return f"{item.maker} {item.model}" if item.maker else item.model


def sources_of(items: Iterable[Item]) -> list[Source]:
    """Each item's source, once."""
    return list(
        dict.fromkeys(
            Source(full_name(item), item.data_quality, item.source, item.catalogue, item.revision)
            for item in items
        )
    )

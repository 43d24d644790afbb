"""One page's charts, tables and text, kept without its picture."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from dutypoint.digitise import ocr
from dutypoint.digitise.document.cells import Line, Walls, lines_of
from dutypoint.digitise.document.entries import Entry, Spot, Unread
from dutypoint.digitise.document.grids import find_grids
from dutypoint.digitise.document.tables import read_tables
from dutypoint.digitise.document.terms import is_name
from dutypoint.digitise.families import PlottedPump
from dutypoint.digitise.geometry import Box, box_of
from dutypoint.digitise.page import Page
from dutypoint.digitise.plotted import read_plotted
from dutypoint.digitise.valves import PlottedValve
from dutypoint.digitise.vector.words import Word
from dutypoint.formats.import_options import ImportOptions
from dutypoint.results import Notice

_FROM_PICTURE = Notice(
    "read-from-picture", "its table is a picture, so compare each figure with the page."
)
_WOULD_READ = f"A picture may hold a table. Its figures would be read after {ocr.INSTALL}."
_LEAST_TABLE_RULES = 4
_FEWEST_WORDS = 5


@dataclass
class PageReading:
    lines: list[Line]
    entries: list[Entry] = field(default_factory=list)
    valves: list[PlottedValve] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    unnamed: list[tuple[Entry, Unread]] = field(default_factory=list)
    """Sound curves that nothing on their chart names; a table may."""

    @cached_property
    def phrases(self) -> list[Word]:
        return [phrase for line in self.lines for phrase in line]

    @cached_property
    def text(self) -> str:
        return " | ".join(" ".join(phrase.text for phrase in line) for line in self.lines)


def read_page(page: Page, options: ImportOptions) -> PageReading:
    plotted = read_plotted(page)
    found = PageReading([], [_charted(pump, page.number) for pump in plotted.pumps], plotted.valves)
    charts = [*{pump.box for pump in plotted.pumps}, *{valve.box for valve in plotted.valves}]
    doubted = [item.box for item in plotted.unread]
    walls, seen = Walls(page.picture), []
    for box in _unworded(page, walls, charts + doubted):
        if ocr.available():
            seen += ocr.read_text(page.picture, box)
        elif not any(_overlap(box, other) for other in charts + doubted):
            found.unread.append(Unread(Spot(page.number, box), _WOULD_READ))
    seen = [word for word in seen if not any(_overlap(word.box, it.box) for it in page.words)]
    words = [*page.words, *seen]
    found.lines = lines_of(words)

    def tables(but: list[Box]) -> tuple[list[Entry], list[Unread]]:
        outside = [word for word in words if not any(box.has_middle_of(word.box) for box in but)]
        rows, unread = read_tables(find_grids(outside, walls), page.number, options)
        if but or not charts + doubted:
            return rows, unread
        # Among a chart's labels, only rows that name a model beside the chart are a table.
        named = [row for row in rows if is_name(row.name)]
        return [row for row in named if not any(b.has_middle_of(_row(row)) for b in charts)], []

    # A chart's labels may spoil the table beside it, and its margin may take in a table's header.
    tries = [charts + doubted, *[[]] * bool(charts + doubted)]
    listed, unread = max(map(tables, tries), key=lambda read: sum(map(_points_in, read[0])))
    for entry in listed:
        if entry.curves and any(_row(entry).has_middle_of(w.box) for w in seen):
            entry.doubts.append(_FROM_PICTURE)
    found.entries += listed
    found.unread += unread
    for item in plotted.unread:
        left = Unread(Spot(page.number, item.box), item.message)
        if item.pump:
            found.unnamed.append((_charted(item.pump, page.number), left))
        elif not any(entry.curves and _overlap(entry.spots[0].box, item.box) for entry in listed):
            found.unread.append(left)
    return found


def _row(entry: Entry) -> Box:
    return box_of(entry.spots[0].lines[0])


def _points_in(entry: Entry) -> int:
    return len(entry.curves.get("head", ())) + len(entry.marks)


def _charted(pump: PlottedPump, page: int) -> Entry:
    entry = Entry(
        name=pump.label,
        spots=[Spot(page, pump.box, tuple(curve.pixels for curve in pump.curves.values()))],
        charted=True,
        captions=list(pump.captions),
        doubts=list(pump.warnings),
    )
    least = pump.least_flow_m3_s
    facts = {"stages": pump.stages, "min_flow_m3_s": least, "given_units": pump.units}
    entry.facts = {name: value for name, value in facts.items() if value}
    for key, curve in pump.curves.items():
        # Beside the family's efficiency, the shaft power of one stage says nothing more.
        is_spare = curve.per_stage and key == "power" and "efficiency" in pump.curves
        if not is_spare:
            held = entry.per_stage if curve.per_stage else entry.curves
            held[key.replace("_", " ")] = curve.points
    if "efficiency" in pump.curves and pump.curves["efficiency"].shared:
        entry.notes.append("The efficiency is that of its whole family.")
    return entry


def _unworded(page: Page, walls: Walls, charts: list[Box]) -> list[Box]:
    """The ruled pictures that hold no text and no chart; the whole of a page without text."""
    whole = Box(0, 0, *page.picture.size)
    if len(page.words) < _FEWEST_WORDS:
        return [whole] * bool(charts or page.count == 1 or _is_ruled(page, walls, whole))
    return [
        box
        for box in page.pictures
        if box.width > whole.width / 4
        and not any(_overlap(box, chart) and chart.height > box.height / 2 for chart in charts)
        and sum(box.has_middle_of(word.box) for word in page.words) < 4 * _FEWEST_WORDS
        and _is_ruled(page, walls, box)
    ]


def _is_ruled(page: Page, walls: Walls, box: Box) -> bool:
    """Level rules on a light ground, which a photograph lacks."""
    lefts = np.linspace(box.left, box.right, 9)[1:-2]
    strips = (box._replace(left=left, right=left + box.width / 4) for left in lefts)
    rules = max((np.diff(walls.within(strip, 1)) > 12).sum() + 1 for strip in strips)
    light = np.mean(np.asarray(page.picture.crop(box).reduce(4).convert("L")) > 170)
    return bool(light > 0.5 and rules >= _LEAST_TABLE_RULES)


def _overlap(first: Box, second: Box) -> bool:
    """Whether they share most of the smaller one."""
    both = first.within(second)
    least = min(box.width * box.height for box in (first, second))
    return both.width > 0 and both.width * both.height > least / 2

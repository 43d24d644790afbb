"""Names a document's entries, and joins those that are one pump."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from dutypoint.digitise.document import names
from dutypoint.digitise.document.checks import AGREES, CONTRADICTS, worst_miss
from dutypoint.digitise.document.entries import Entry, Unread
from dutypoint.digitise.document.headers import meaning
from dutypoint.digitise.document.pages import PageReading
from dutypoint.digitise.document.statements import conditions, data_block
from dutypoint.digitise.document.terms import is_name, mentions
from dutypoint.digitise.finding import by_hand
from dutypoint.digitise.geometry import Box
from dutypoint.errors import quoted
from dutypoint.messages import Input, Message
from dutypoint.results import Notice
from dutypoint.units import Kind, Unit, significant

_IDENTITY = {"speed_rpm": 0.03, "frequency_hz": 0.01, "impeller_m": 0.002}
_HEAD_UNITS = [unit for unit in Kind.HEAD.units if unit.symbol in ("m", "ft")]


class Joiner:
    """`pumps` has one entry for each pump of the pages, with all that they say of it."""

    def __init__(self, pages: dict[int, PageReading], model: str | None, file_stem: str) -> None:
        self._pages, self._model, self._file_stem = pages, model, file_stem
        self._texts = {number: page.text for number, page in pages.items()}
        self._stem = names.key_of(file_stem)
        self.unread: list[Unread] = []
        self.pumps: list[Entry] = []
        entries = [entry for page in pages.values() for entry in page.entries]
        for entry in entries:
            names.take_label(entry)
        listed = [entry for entry in entries if not entry.charted]
        self._known = {
            names.key_of(entry.name): entry.name for entry in listed if is_name(entry.name)
        }
        self._tabled = [entry for entry in listed if entry.curves]
        front = next((page for page in pages.values() if page.lines), None)
        self._front = names.headings_near(Box(0, 0, 1e4, 0), front.phrases) if front else []
        charted = [entry for entry in entries if entry.charted]
        for _, chart in groupby(charted, lambda entry: (entry.page, entry.spots[0].box)):
            names.take_impellers(list(chart))
        for entry in self._tabled:
            self._name_row(entry, charted)
        drawn = self._name_curves(charted)
        # A chart that only illustrates is smaller than the one that it was taken from.
        drawn.sort(key=lambda entry: -round(entry.spots[0].box.height / 200))
        for entry in (*self._tabled, *drawn):
            self._add(entry)
        for row in (pump for pump in self.pumps if pump.lacks_head_unit):
            _take_the_pages_unit(row, pages[row.page])
        for row in (row for row in listed if len({flow for flow, _, _ in row.marks}) > 2):
            if not row.curves and not any(_is_same(pump, row) for pump in self.pumps):
                # With no chart to say more, a row of three points is a curve.
                row.curves["head"] = np.array(sorted({q: h for q, h, _ in row.marks[::-1]}.items()))
                self._add(row)
        self._add_statements([entry for entry in listed if not entry.curves])

    def _titles(self, entry: Entry) -> list[str]:
        near = names.headings_near(entry.spots[0].box, self._pages[entry.page].phrases)
        return [self._model] if self._model else [*entry.captions, *near, *self._front[:1]]

    def _name_row(self, row: Entry, charted: Sequence[Entry]) -> None:
        if is_name(row.name):
            return
        twins = [e for e in charted if is_name(e.name) and _miss(row, e) < AGREES and not row.name]
        row.name = self._candidates(twins[0] if len(twins) == 1 else row)[0]

    def _candidates(self, entry: Entry) -> list[str]:
        if found := names.full_names(entry.name, self._titles(entry), self._known):
            return found
        if not self._model:
            message = "no title names it, so it has the file's name. Give ", Input("model"), "."
            entry.doubts.append(Notice("taken-from-name", Message(*message)))
        return [f"{self._model or self._file_stem} {entry.name}".strip()]

    def _name_curves(self, charted: list[Entry]) -> list[Entry]:
        """One curve may serve several rows, such as those of a pump's different motors."""
        named: list[tuple[Entry, str]] = []
        for entry in charted:
            name, *longer = self._candidates(entry)
            rows = [r for r in self._tabled if r.name in longer and _miss(r, entry) < CONTRADICTS]
            if not rows and names.key_of(name) not in self._known:
                rows = self._row_ending_in_its_label(entry)
            named += [(entry, name) for name in [row.name for row in rows] or [name]]
        models = {*self._known, *(names.key_of(name) for _, name in named)}
        listed = Counter(e.spots[0].box for e, name in named if names.key_of(name) in self._known)
        drawn = Counter(entry.spots[0].box for entry, _ in named)
        unnamed = [pair for page in self._pages.values() for pair in page.unnamed]
        kept = []
        for entry, name in named:
            box = entry.spots[0].box
            if reason := self._why_no_model(entry, name, models, listed[box] > drawn[box] / 2):
                unnamed.append((entry, Unread(entry.spots[0], by_hand(reason))))
            else:
                kept.append(_in_series(entry, name) if " + " in name else entry.named(name))
        return [*kept, *self._named_by_their_figures(unnamed)]

    def _row_ending_in_its_label(self, entry: Entry) -> list[Entry]:
        """Where no title gives the family, the figures choose among such rows."""
        label = names.key_of(entry.name)
        rows = [row for row in self._tabled if names.key_of(row.name)[-len(label) :] == label]
        fitting = [row for row in rows if _miss(row, entry) < 2 * AGREES and _spans(row, entry)]
        return fitting if label and len(fitting) == 1 else []

    def _why_no_model(
        self, entry: Entry, name: str, models: set[names.Key], others_are_listed: bool
    ) -> str | None:
        """A stray figure, or a chart that only illustrates, must not make a pump."""
        key = names.key_of(name)
        if key in self._known or self._model:
            return None
        if any(doubt.code == "taken-from-name" for doubt in entry.doubts):
            is_alone = not self._tabled and all(m[: len(self._stem)] == self._stem for m in models)
            return None if is_alone else "No title names a chart's pump."
        if sum(model[: len(key)] == key for model in self._known) > 3:
            return f"A curve is named only by its whole family, {quoted(name)}."
        is_bare = re.fullmatch(r"\d[^°]*", entry.name) and not re.search("[A-Za-z]", entry.name)
        is_foreign = self._tabled and all(model[0] != key[0] for model in self._known)
        if is_bare and (
            others_are_listed or is_foreign or key[: -len(names.key_of(entry.name))] in models
        ):
            return f"A curve's label, {quoted(entry.name)}, names no model of the document."
        return None

    def _named_by_their_figures(self, unnamed: list[tuple[Entry, Unread]]) -> Iterator[Entry]:
        for entry, unread in unnamed:
            rows = [
                row for row in self._tabled if _miss(row, entry) < AGREES and _spans(row, entry)
            ]
            if len(rows) == 1:
                yield entry.named(rows[0].name)
            else:
                self.unread.append(unread)

    def _add(self, entry: Entry) -> None:
        texts = [" ".join(entry.captions), self._texts[entry.page]]
        entry.facts = conditions(texts) | entry.facts
        first = next((pump for pump in self.pumps if _is_same(pump, entry)), None)
        if first is None:
            self.pumps.append(entry)
            return
        if first.lacks_head_unit and entry.charted:
            _settle_head_unit(first, entry)
        sparse, dense = (first, entry) if entry.charted and not first.charted else (entry, first)
        miss = worst_miss(dense.curves["head"], sparse.curves["head"])
        illustrates = first.charted and entry.spots[0].box.height < 0.7 * first.spots[0].box.height
        if miss and miss.share > AGREES and not (first.lacks_head_unit or illustrates):
            own, other = (miss.stated_m, miss.read_m)[:: 1 if sparse is first else -1]
            message = (
                f"at {significant(miss.flow_m3_s * 3600)} m³/h its {_what(first)} gives "
                f"{significant(own)} m, which was kept, but the {_what(entry)} on page "
                f"{entry.page} reads {significant(other)} m."
            )
            first.doubts.append(Notice("sheet-contradicts", message))
        if miss is None or miss.share > CONTRADICTS:
            message = (
                f"A second curve for {quoted(entry.name)} is unlike that on page {first.page}. "
                "If it is another pump, import this page alone, with "
            )
            self.unread.append(Unread(entry.spots[0], Message(message, Input("pages"), ".")))
        elif not illustrates:
            first.take_from(entry)
            flow, head = entry.curves["head"][0]
            if entry.charted and flow == 0 and miss.share < 2 * AGREES:
                first.drawn_shut_off_m = head

    def _add_statements(self, rows: list[Entry]) -> None:
        """Rows of motors and rated points, the data block, and what holds throughout."""
        by_name: dict[names.Key, list[Entry]] = {}
        for row in rows:
            by_name.setdefault(names.key_of(row.name), []).append(row)
        block = data_block({number: page.lines for number, page in self._pages.items()})
        models = {names.key_of(pump.name) for pump in self.pumps}
        titled = names.key_of(names.designation(self._front[0]) or "") if self._front else ()
        own = [p for p in self.pumps if len(models) == 1 or names.key_of(p.name) == titled]
        everywhere = conditions([" | ".join(self._texts.values())])
        for pump in self.pumps:
            stated = [
                row for row in by_name.pop(names.key_of(pump.name), []) if _is_same(pump, row)
            ]
            for row in [*stated, *[block] * (own == [pump])]:
                pump.marks += row.marks
                pump.facts = row.facts | pump.facts
            pump.facts = everywhere | pump.facts
            _add_shut_off(pump)
        lone = [row for found in by_name.values() for row in found if row.marks]
        for _, on_page in groupby(sorted(lone, key=lambda row: row.page), lambda row: row.page):
            first, *others = on_page
            which = quoted(first.name) + f" and {len(others)} more" * bool(others)
            message = (
                f"A table gives only single points for {which}, and no curve of theirs was "
                "read. Digitise their chart, if the document has one."
            )
            self.unread.append(Unread(first.spots[0], message))


def _in_series(entry: Entry, name: str) -> Entry:
    """The chart's other curves are those of one of the two pumps."""
    pair = entry.named(name)
    pair.curves, pair.notes = {"head": entry.curves["head"]}, ["Two pumps in series."]
    pair.spots = [replace(entry.spots[0], lines=entry.spots[0].lines[:1])]
    pair.facts.pop("stages", None)
    return pair


def _spans(row: Entry, drawn: Entry) -> bool:
    """Whether the two end at about the same flow."""
    return bool(0.8 < row.curves["head"][-1, 0] / drawn.curves["head"][-1, 0] < 1.1)


def _what(entry: Entry) -> str:
    return "chart" if entry.charted else "table"


def _is_same(one: Entry, other: Entry) -> bool:
    return all(
        abs(one.facts[fact] / other.facts[fact] - 1) <= tolerance
        for fact, tolerance in _IDENTITY.items()
        if fact in one.facts and fact in other.facts
    ) and names.key_of(one.name) == names.key_of(other.name)


def _miss(row: Entry, drawn: Entry, scale: float = 1.0) -> float:
    miss = worst_miss(drawn.curves["head"], row.curves["head"] * [1, scale])
    return miss.share if miss else np.inf


def _settle_head_unit(row: Entry, drawn: Entry) -> None:
    fitting = [unit for unit in _HEAD_UNITS if _miss(row, drawn, unit.factor) < CONTRADICTS]
    if fitting:
        _give_head_unit(row, fitting[0])


def _take_the_pages_unit(row: Entry, page: PageReading) -> None:
    """Where no curve shows it, a title such as "H (m)" does, if the page has no other."""
    said = {phrase.text: meaning(phrase.text) for phrase in page.phrases}
    units = {found[1] for found in said.values() if found and found[1] in _HEAD_UNITS}
    title = next(
        (t for t, it in said.items() if it and it[1] in units and "head" in mentions(t)), ""
    )
    if title and len(units) == 1 and (unit := units.pop()):
        _give_head_unit(row, unit)
        message = f"its table shows no unit for the heads, so it is that of {quoted(title)}."
        row.doubts.append(Notice("unit-from-page", message))


def _give_head_unit(row: Entry, unit: Unit) -> None:
    row.curves["head"] = row.curves["head"] * [1, unit.factor]
    row.facts["given_units"] = row.facts["given_units"].replace("head m", f"head {unit.symbol}")
    row.lacks_head_unit = False


def _add_shut_off(pump: Entry) -> None:
    """A table may give the head at no flow in a column of its own, or leave it to its chart."""
    if pump.charted or pump.lacks_head_unit or pump.curves["head"][0, 0] <= 0:
        return
    printed = next((head for flow, head, _ in pump.marks if flow == 0), None)
    head = printed or pump.drawn_shut_off_m
    if head and (printed or head >= pump.curves["head"][0, 1]):
        pump.curves["head"] = np.vstack([[0, head], pump.curves["head"]])
        pump.notes += ["The shut-off head is read off its chart."] * (not printed)

"""Reads a maker's PDF, or a picture of a page, into the records that it can vouch for."""

import re
from collections.abc import Callable
from itertools import groupby
from typing import Any

import numpy as np

from dutypoint.digitise.document import checks, names
from dutypoint.digitise.document.cells import lines_of
from dutypoint.digitise.document.entries import DocumentReading, Entry, ReadItem, Spot, Unread
from dutypoint.digitise.document.joining import Joiner
from dutypoint.digitise.document.pages import PageReading, read_page
from dutypoint.digitise.document.points import best_flow, shared_points
from dutypoint.digitise.document.statements import construction_in, maker_in, speaks_of_sewage
from dutypoint.digitise.document.valves import valve_record
from dutypoint.digitise.finding import by_hand
from dutypoint.digitise.geometry import Box
from dutypoint.digitise.page import open_page
from dutypoint.errors import InputError, quoted
from dutypoint.formats.files import InputFile
from dutypoint.formats.import_options import ImportOptions
from dutypoint.formats.pumps.drafts import Draft
from dutypoint.formats.pumps.naming import complete, file_stem
from dutypoint.messages import Action, Input, Message
from dutypoint.results import Notice

MAX_READ_PAGES = 400
_FRONT_PAGES = 2
_STAGED = ("multistage", "borehole", "submersible")
_SETTLE = Message(
    "Check it against the page; then type its figures into a table, or trace it with ",
    Action("digitise"),
    ".",
)


def chosen_pages(pages: str | None, count: int) -> list[int]:
    """The pages of "3-9,12", or all of them."""
    chosen: set[int] = set()
    for part in (pages or f"1-{count}").split(","):
        match = re.fullmatch(r"\s*(\d{1,6})\s*(?:[-–]\s*(\d{1,6})\s*)?", part, re.ASCII)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not 1 <= first <= last <= count:
            raise InputError(
                f"{quoted(part)} is not a page or a range of pages from 1 to {count}. Write them "
                "like 3-9,12.",
                "pages",
            )
        chosen.update(range(first, last + 1))
    if len(chosen) > MAX_READ_PAGES:
        raise InputError(
            f"{len(chosen)} pages are past the limit of {MAX_READ_PAGES} for one import. Choose "
            f"some of them, like 1-{MAX_READ_PAGES}.",
            "pages",
        )
    return sorted(chosen)


def read_document(
    file: InputFile,
    options: ImportOptions,
    pages: str | None = None,
    report: Callable[[str, int, int], None] = lambda step, done, count: None,
) -> DocumentReading:
    """`report` is told how many pages are read, and of how many."""
    count = open_page(file).count
    chosen = chosen_pages(pages, count)
    reading, read = DocumentReading(file), {}
    # The cover and the back say who made the pumps, and of what kind they are.
    for number in sorted({*chosen, *range(1, min(count, _FRONT_PAGES) + 1), count}):
        report("Reading pages", sum(done < number for done in chosen), len(chosen))
        try:
            page = open_page(file, number, paths=True)
            wanted = number in chosen
            read[number] = read_page(page, options) if wanted else PageReading(lines_of(page.words))
        except (ValueError, LookupError, ArithmeticError) as error:
            # One odd page must not cost the others.
            if count == 1 and isinstance(error, InputError):
                raise
            odd = by_hand(f"The page's layout could not be made out ({error!r}).")
            why = error.message if isinstance(error, InputError) else odd
            reading.unread += [Unread(Spot(number, Box(0, 0, 0, 0)), why)] * (number in chosen)
    joiner = Joiner(read, options.model, file_stem(file.name))
    reading.unread += [*(item for page in read.values() for item in page.unread), *joiner.unread]
    pumps = sorted(joiner.pumps, key=lambda pump: pump.page)
    hints = _common_facts(list(read.values()), file.name, pumps)
    if hints.get("construction") in _STAGED or any(pump.per_stage for pump in pumps):
        _count_stages(pumps)
    pumps = [pump for pump in pumps if _is_vouched_for(pump, reading.unread)]
    drafts = [_draft(pump, hints, file.name) for pump in pumps]
    records, reading.warnings = complete(drafts, file.name, options) if drafts else ([], [])
    reading.items = [ReadItem(r, p.spots, p.doubts) for r, p in zip(records, pumps, strict=True)]
    if records and not records[0].maker:
        message = Message(
            f"{file.name} does not name its maker in words. Give ", Input("maker"), "."
        )
        reading.warnings.append(Notice("maker-unknown", message))
    for number, content in read.items():
        _add_valves(
            reading, number, content, options.but(maker=options.maker or hints.get("maker"))
        )
    return reading


def _add_valves(
    reading: DocumentReading, number: int, page: PageReading, options: ImportOptions
) -> None:
    for valve in page.valves:
        spot = Spot(number, valve.box, tuple(curve.pixels for curve in valve.curves.values()))
        titles = [*valve.captions, *names.headings_near(valve.box, page.phrases)]
        try:
            record = valve_record(valve, titles, options, f"{reading.file.name}, page {number}")
        except InputError as error:
            reading.unread.append(Unread(spot, f"{quoted(valve.label)}: " + error.message))
        else:
            reading.items.append(ReadItem(record, [spot], []))


def _is_vouched_for(pump: Entry, unread: list[Unread]) -> bool:
    name = quoted(pump.name)
    if pump.lacks_head_unit:
        message = f"The table gives no unit for the heads of {name}, and no chart shows it. Give "
        unread.append(Unread(pump.spots[0], Message(message, Input("head_unit"), ".")))
        return False
    if mismatch := checks.power_mismatch(pump):
        del pump.curves["efficiency"], pump.curves["power"]
        message = f"The efficiency and power of {name} were left out: {mismatch}. "
        unread.append(Unread(pump.spots[-1], message + _SETTLE))
    findings = checks.check(pump)
    if fault := next((item.notice for item in findings if item.impossible), None):
        unread.append(Unread(pump.spots[0], f"{name}: {fault.message} " + _SETTLE))
    pump.doubts += [item.notice for item in findings]
    return fault is None


def _common_facts(pages: list[PageReading], file: str, pumps: list[Entry]) -> dict[str, Any]:
    front = [page for page in pages if page.lines][:_FRONT_PAGES]
    phrases = [phrase for page in front for phrase in page.phrases]
    large = 1.2 * np.median([phrase.size for phrase in phrases] or [0])
    titles = " ".join(phrase.text for phrase in phrases if phrase.size > large)
    facts = {
        "maker": maker_in(
            " | ".join(p.text for p in pages), file_stem(file), [p.name for p in pumps]
        ),
        "construction": construction_in([" ".join(page.text for page in front)]),
        "service": "sewage" if speaks_of_sewage(titles) else None,
    }
    return {name: value for name, value in facts.items() if value}


def _count_stages(pumps: list[Entry]) -> None:
    single = [pump for pump in pumps if " + " not in pump.name]
    charts = groupby(single, lambda pump: (pump.spots[-1].page, pump.spots[-1].box))
    for family in [*(list(members) for _, members in charts), single]:
        for pump, stages in names.stages_in_names(family).items():
            pump.facts.setdefault("stages", stages)
    for pump in (pump for pump in single if "stages" in pump.facts):
        for key, curve in pump.per_stage.items():
            pump.curves.setdefault(key, curve * [1, pump.facts["stages"]])


def _draft(pump: Entry, common: dict[str, Any], file: str) -> Draft:
    model = names.without_maker(pump.name, common.get("maker"))
    pages = sorted({spot.page for spot in pump.spots})
    traced = pump.charted or any(doubt.code == "read-from-picture" for doubt in pump.doubts)
    doubts = [f"In the document, {d.message}" for d in pump.doubts if d.code == "sheet-contradicts"]
    if (pump.charted or pump.has_traced_power) and "efficiency" in pump.curves:
        best = best_flow(pump.curves["efficiency"])
        if best and best <= pump.curves["head"][-1, 0]:
            pump.facts.setdefault("best_flow_m3_s", best)
    given = pump.facts["given_units"].split(", ")
    units = [unit for unit in given if unit.startswith(("flow", *pump.curves))]
    hints = {
        "series": names.series_of(model),
        "quality": "digitised" if traced else "published",
        "efficiency_quality": "digitised" if pump.has_traced_power and not traced else None,
        "source": f"{file}, page{'s' * (len(pages) > 1)} {' and '.join(map(str, pages))}",
        "note": " ".join(dict.fromkeys([*pump.notes, *doubts])) or None,
    }
    return Draft(
        points=shared_points(pump.curves, printed_heads=not pump.charted),
        lines=None,
        place=f"{file}, page {pump.page}",
        facts={"model": model} | pump.facts | {"given_units": ", ".join(units)},
        hints=common | hints,
    )

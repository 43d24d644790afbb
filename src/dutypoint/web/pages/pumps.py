"""The pages that select, compare and operate pumps."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from fastapi import Request, Response

from dutypoint.reports.document import Notes
from dutypoint.reports.pumps.browsing import coverage_document
from dutypoint.reports.pumps.operation import operation_document
from dutypoint.reports.pumps.selection import (
    candidate_blocks,
    rejected_notes,
    selection_document,
    short_warnings,
)
from dutypoint.selection.pumps.results import PumpSelection
from dutypoint.selection.stations.pumps import picks
from dutypoint.web.access import catalogue
from dutypoint.web.pages.addresses import item_address, replacement_address
from dutypoint.web.pages.calculation import Answer, calculation
from dutypoint.web.pages.forms import Form
from dutypoint.web.pages.pump_form import CONTROL, OPERATE, RANGE, SELECT, pump_arguments
from dutypoint.web.pages.rendering import page_router

router = page_router()

MOST_COMPARED = 4
_MOST_SEARCHED = 100
_MOST_LET_IN = 0.2


@router.get("/")
def select(request: Request) -> Response:
    picked = list(dict.fromkeys(request.query_params.getlist("pick")))[:MOST_COMPARED]

    def work(form: Form) -> Answer:
        db, arguments = catalogue(request), pump_arguments(form)
        result = db.select_pumps(**arguments)
        listed = {item.id for item in result.candidates}
        if result.matches > len(listed) and not listed.issuperset(picked):
            # A pick may have slipped down the ranking, or have just been let in.
            arguments["limit"] = _MOST_SEARCHED
            longer = db.select_pumps(**arguments)
            places = [at for at, item in enumerate(longer.candidates, 1) if item.id in picked]
            result = replace(longer, candidates=longer.candidates[: max([len(listed), *places])])
        return _selection(result, form, picked)

    return calculation(request, SELECT, work, carried={"pick": picked})


@router.get("/pumps/operate")
def operate(request: Request) -> Response:
    def work(form: Form) -> Answer:
        result = catalogue(request).operate_pumps(**pump_arguments(form))
        one_kind = len({item.id for item in result.items}) == 1
        pinned = {"pump": result.items[0].id} if one_kind else {}
        return Answer(operation_document(result, form.display(result)), picks=pinned)

    return calculation(request, OPERATE, work)


@router.get("/pumps/range")
def range_chart(request: Request) -> Response:
    def work(form: Form) -> Answer:
        result = catalogue(request).pump_coverage(**form.arguments())
        document = coverage_document(result, form.display(result))
        return Answer(document, context={"chart_first": True})

    return calculation(request, RANGE, work)


def _selection(result: PumpSelection, form: Form, picked: Sequence[str]) -> Answer:
    """An address picks pumps by id, so that it means the same when the ranking has changed."""
    display = form.display(result)
    ids = [item.id for item in result.candidates]
    chosen = [ids.index(pick) for pick in picked if pick in ids] or [0] * bool(ids)
    document = selection_document(result, display, chosen)
    context: dict[str, object] = {"candidates": result.candidates, "control": CONTROL}
    links = dict(_near_misses(result, form))
    if not chosen:
        return Answer(document, links, context)

    first = result.candidates[chosen[0]]
    blocks = list(document.blocks)
    if lost := [pick for pick in picked if pick not in ids]:
        why = {item.id: rejected_notes([item]).lines[0] for item in result.rejected}
        lines = [why.get(pick, f"{pick[:100]} does not fit this duty.") for pick in lost]
        blocks.insert(2, Notes(lines, "Picked, but not listed"))
    context |= {
        "chosen": chosen,
        "cautions": [short_warnings(item) for item in result.candidates],
        "most_compared": MOST_COMPARED,
        "replace_at": replacement_address(first),
    }
    links[f"{first.model} in the catalogue"] = item_address("pumps", first.id)
    if form.values.get("by") == "pipes":
        links["The system curve"] = f"/systems{form.query()}"
        if "profile" in form.values:
            links["The line's air valves"] = f"/air-valves/line{form.query()}"
    described = blocks.index(candidate_blocks(result, chosen[0], display)[-1]) + 1
    pinned = picks(first) if first.id in picked else {}
    return Answer(replace(document, blocks=blocks), links, context, described, pinned)


def _near_misses(result: PumpSelection, form: Form) -> Iterator[tuple[str, str]]:
    """One that is only a little short of head can be let in, and any other tried on the system."""
    for item in result.rejected:
        if item.short_by is not None and item.short_by < _MOST_LET_IN:
            percent = math.ceil(item.short_by * 1000) / 10
            address = form.query(tolerance=f"{percent:g}%", pick=item.id)
            yield f"Pick {item.model}, {percent:g} % short", f"/{address}"
        elif item.near_miss:
            address = form.query(pumps=item.id, control="")
            yield f"See where {item.model} runs", f"/pumps/operate{address}"

"""The pages that select, compare and operate pumps."""

from collections.abc import Sequence
from dataclasses import replace

from fastapi import Request, Response

from dutypoint.reports.document import Block, Column, Notes, Table, full_name
from dutypoint.reports.pumps.browsing import coverage_document
from dutypoint.reports.pumps.operation import operation_document
from dutypoint.reports.pumps.parts import motor_line, npsh_line, setting
from dutypoint.reports.pumps.selection import (
    candidate_blocks,
    ranking_table,
    selection_document,
    short_warnings,
)
from dutypoint.selection.pumps.results import PumpSelection
from dutypoint.units import Display
from dutypoint.web.access import catalogue
from dutypoint.web.pages.addresses import item_address, replacement_address
from dutypoint.web.pages.calculation import Answer, calculation
from dutypoint.web.pages.forms import Form
from dutypoint.web.pages.pump_form import CONTROL, OPERATE, RANGE, SELECT, pump_arguments
from dutypoint.web.pages.rendering import page_router

router = page_router()

MOST_COMPARED = 4


@router.get("/")
def select(request: Request) -> Response:
    def work(form: Form) -> Answer:
        result = catalogue(request).select_pumps(**pump_arguments(form))
        return _selection(result, form, request.query_params.getlist("pick"))

    return calculation(request, SELECT, work)


@router.get("/pumps/operate")
def operate(request: Request) -> Response:
    def work(form: Form) -> Answer:
        result = catalogue(request).operate_pumps(**pump_arguments(form))
        return Answer(operation_document(result, form.display(result)))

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
    picked = list(dict.fromkeys(picked))[:MOST_COMPARED]
    chosen = [ids.index(pick) for pick in picked if pick in ids] or [0] * bool(ids)
    document = selection_document(result, display, chosen)
    context: dict[str, object] = {"candidates": result.candidates, "control": CONTROL}
    if not chosen:
        return Answer(document, context=context)

    ranking, first = ranking_table(result, display), result.candidates[chosen[0]]
    blocks: list[Block] = [block for block in document.blocks if block != ranking]
    if len(chosen) > 1:
        blocks.insert(0, _comparison(result, ranking, chosen, display))
    if lost := [pick for pick in picked if pick not in ids]:
        lines = [f"{pick[:100]} is not among the pumps listed for this duty." for pick in lost]
        blocks.insert(0, Notes(lines, "Picked, but not listed"))
    context |= {
        "ranking": ranking,
        "chosen": chosen,
        "carried": {"pick": [pick for pick in picked if pick in ids]},
        "cautions": [short_warnings(item) for item in result.candidates],
        "most_compared": MOST_COMPARED,
        "replace_at": replacement_address(first),
    }
    links = {f"{first.model} in the catalogue": item_address("pumps", first.id)}
    if form.values.get("by") == "pipes":
        links["The system curve"] = f"/systems{form.query()}"
        if "profile" in form.values:
            links["The line's air valves"] = f"/air-valves/line{form.query()}"
    blocks.insert(0, ranking)
    described = blocks.index(candidate_blocks(result, chosen[0], display)[-1]) + 1
    return Answer(replace(document, blocks=blocks), links, context, warnings_after=described)


def _comparison(
    result: PumpSelection, ranking: Table, chosen: Sequence[int], display: Display
) -> Table:
    """The picked pumps side by side: their rows of the ranking, and what each needs."""
    items = [result.candidates[position] for position in chosen]
    rows = [
        [", ".join(filter(None, (column.title, column.unit)))]
        + [ranking.rows[position][index] for position in chosen]
        for index, column in enumerate(ranking.columns)
        if column.title not in ("#", "Pump", "Speed")
    ]
    rows += [
        ["Runs at", *(setting(item, display) for item in items)],
        ["Motor", *(motor_line(item.motor, display) for item in items)],
        ["NPSH", *(npsh_line(item.at_duty, display) for item in items)],
        ["Warnings", *("; ".join(short_warnings(item)) or "none" for item in items)],
    ]
    names = (f"{at + 1}. {full_name(item)}" for at, item in zip(chosen, items, strict=True))
    return Table([Column(""), *map(Column, names)], rows, "Side by side")

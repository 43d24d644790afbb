"""The course that every calculation takes: a form, then its error, its answer or its report."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from fastapi import Request, Response

from dutypoint.errors import InputError
from dutypoint.reports.document import Block, Document, Notes
from dutypoint.reports.html import inline_svg, report_html
from dutypoint.web.downloads import download
from dutypoint.web.pages.addresses import StationTable, to_the_station
from dutypoint.web.pages.fields import Part
from dutypoint.web.pages.forms import Form
from dutypoint.web.pages.rendering import render
from dutypoint.web.pages.spelling import on_a_page

_PHONE_INCHES = 4.0
_UNLESS_GIVEN: Mapping[str, Any] = {
    "document": None,
    "links": {},
    "suggestions": {},  # For a field, by its name, where they come from the catalogue.
    "kept": [],  # The files that the form carries.
    "carried": {},  # What the answer's own links add to the form's address.
    "downloads": {},  # Labels by their `output`, beside the report's.
    "chart_first": False,  # Across the page, for a chart too wide to stand beside the tables.
    "replace_at": "/catalogue/import",
}


@dataclass(frozen=True, kw_only=True)
class Page:
    """A form and what surrounds it."""

    title: str
    section: str
    intro: str
    parts: Sequence[Part]
    submit: str
    examples: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """What each example's link types into the form."""
    tabs: Mapping[str, str] = field(default_factory=dict)
    template: str = "calculation.html"
    posts: bool = False
    """A form with a file is posted; any other is all in its address."""
    chart_follows: bool = False
    """The browser fetches its one chart afterwards, so that the figures do not wait for it."""
    station_table: StationTable | None = None
    """The table of a station file that has keys for this page's own fields."""

    def form(self, given: Mapping[str, str]) -> Form:
        return Form(self.parts, given)

    def example_links(self) -> dict[str, str]:
        return {name: self.form(values).query() for name, values in self.examples.items()}


@dataclass(frozen=True)
class Answer:
    document: Document
    links: Mapping[str, str] = field(default_factory=dict)
    """Where the user may go on from here."""
    context: Mapping[str, Any] = field(default_factory=dict)
    """What else the page's own template needs."""
    warnings_after: int = 1
    """How many blocks stand above the warnings."""
    picks: Mapping[str, str] = field(default_factory=dict)
    """The keys that pin the pump which the user chose here, for the station page."""


def calculation(
    request: Request,
    page: Page,
    work: Callable[[Form], Answer | Response | None],
    given: Mapping[str, str] | None = None,
    *,
    errors_at: str = "",
    **context: Any,
) -> Response:
    """`given` is the address's query unless it was posted. `errors_at` takes a file's errors."""
    given = request.query_params if given is None else given
    form, answer = page.form(given), None
    if form.submitted:
        try:
            answer = work(form)
        except InputError as error:
            form.refuse(error, errors_at)
    if isinstance(answer, Response):
        return answer
    if answer is not None:
        context |= answer.context
        document = answer.document
        if given.get("output") == "report":
            name = f"{page.section.lower().replace(' ', '-')}-report.html"
            spelling = partial(on_a_page, form=form, linked=False)
            return download(report_html(document, spelling).encode(), name)
        if given.get("output") == "chart" and document.charts:
            drawing = inline_svg(document.charts[0], _PHONE_INCHES if "narrow" in given else None)
            return Response(drawing, media_type="image/svg+xml")
        blocks, lead = _warnings_raised(document, answer.warnings_after)
        context |= {"document": document, "blocks": blocks, "lead": lead, "links": answer.links}
        if page.station_table or form.describes_a_line:
            station = to_the_station(form, page.station_table, answer.picks)
            context["links"] = {**answer.links, "Design the whole station": station}
    return form_page(request, page, form, **context)


def form_page(request: Request, page: Page, form: Form, **context: Any) -> Response:
    context = {**_UNLESS_GIVEN, **context}
    return render(
        request,
        page.template,
        422 if form.error else 200,
        title=page.title,
        section=page.section,
        page=page,
        form=form,
        **context,
    )


def _warnings_raised(document: Document, after: int) -> tuple[list[Block], int]:
    """A terminal's reader sees the end first, and a page's the top. Also how many blocks lead."""
    warnings: list[Block] = [
        block for block in document.blocks if isinstance(block, Notes) and block.title == "Warnings"
    ]
    others = [block for block in document.blocks if block not in warnings]
    return [*others[:after], *warnings, *others[after:]], 1 + len(warnings) * (after == 1)

"""The page that selects a pump for each row of a duty list."""

from fastapi import Request, Response

from dutypoint.formats.duty_list import DUTY_WORDS
from dutypoint.formats.table_writer import TableFormat
from dutypoint.inputs.pumps import Choosing, Costs, DutyReading, Kinds, Limits, StaticHead, Supply
from dutypoint.reports.pumps.duties import schedule_document
from dutypoint.web.access import catalogue
from dutypoint.web.downloads import download
from dutypoint.web.pages.calculation import Answer, Page, calculation
from dutypoint.web.pages.column_chooser import ColumnChooser
from dutypoint.web.pages.fields import Group, fields_of
from dutypoint.web.pages.forms import Form
from dutypoint.web.pages.posting import Post, Posted, source_field, table_source, tables_of
from dutypoint.web.pages.pump_form import SELECT
from dutypoint.web.pages.rendering import page_router
from dutypoint.web.pages.system_form import LIQUID
from dutypoint.web.routes import few_duties

router = page_router()

_SCHEDULES: dict[TableFormat, str] = {"xlsx": "Schedule for Excel", "csv": "CSV"}
_LIST = (
    "tag\tflow [l/s]\thead [m]\tstatic head [m]\tSG\n"
    "P-101\t60\t73.7\t72\t\nP-102\t30\t12\t7\t\nP-103\t25\t48\t20\t1.2"
)
DUTIES = Page(
    title="Select pumps for a duty list",
    section="Pumps",
    intro="Paste a duty a row from a spreadsheet, or upload the list, and get the best pump for "
    "each. What you set here holds for the rows that do not give their own.",
    parts=[
        table_source(
            "The list is",
            "tag\tflow [l/s]\thead [m]\nP-101\t60\t73.7\n…",
            "Flow and head, under their headings. A row may also give its liquid and its NPSH.",
        ),
        LIQUID,
        Group(fields_of(Supply, Kinds, Choosing, limit=None), "Makers, control and ranking"),
        Group(fields_of(StaticHead, Limits), "Static head, NPSH and speed"),
        Group(fields_of(Costs), "Energy and cost"),
        Group(fields_of(DutyReading), "Reading the table"),
    ],
    submit="Select pumps",
    examples={"Three duties": {"cells": _LIST}},
    tabs=SELECT.tabs,
    posts=True,
)


@router.get("/pumps/list-of-duties")
def duties_form(request: Request) -> Response:
    return select_for_list(request, Posted(dict(request.query_params), []))


@router.post("/pumps/list-of-duties")
def select_for_list(request: Request, posted: Post) -> Response:
    chooser = ColumnChooser(posted, lambda _: DUTY_WORDS)

    def work(form: Form) -> Answer | Response:
        duties = tables_of(form, posted.files, "the pasted list")[0]
        arguments = form.arguments(*DUTIES.parts[1:]) | chooser.arguments()
        result = few_duties(catalogue(request), {"duties": duties, **arguments})
        display = form.display(result)
        for ending in _SCHEDULES:
            if posted.values.get("output") == ending:
                return download(result.to_file(ending, display), f"pump-schedule.{ending}")
        return Answer(schedule_document(result, display), context={"downloads": _SCHEDULES})

    at = source_field(posted.values)
    page = chooser.on(DUTIES)
    return calculation(request, page, work, posted.values, errors_at=at, kept=posted.kept())

"""The part of an import that is makers' documents: what is stored of them, and what is said."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from dutypoint.api.import_steps import findings_in
from dutypoint.catalogue.import_results import CatalogueImport, UnreadPart
from dutypoint.digitise.document.entries import DocumentReading, ReadItem, Unread
from dutypoint.errors import InputError, quoted
from dutypoint.formats.files import InputFile
from dutypoint.formats.import_options import ImportOptions
from dutypoint.inputs.catalogues import Importing
from dutypoint.inputs.kinds import Progress
from dutypoint.messages import Action, Message, joined
from dutypoint.records import AirValveRecord, Content, PumpCurveRecord, Reading
from dutypoint.results import Notice

_MOST_REASONS = 6
_MOST_NAMES = 3


def read_documents(
    files: Sequence[InputFile], options: ImportOptions, given: Importing, report: Progress
) -> list[DocumentReading]:
    if not files:
        if given.pages:
            raise InputError("applies to a PDF, and none was given. Leave it out.", "pages")
        return []
    from dutypoint.digitise.document.reading import read_document

    options.check()
    documents = [read_document(file, options, given.pages, report) for file in files]
    for document in () if given.force else documents:
        _leave_out_the_impossible(document)
    return documents


def _leave_out_the_impossible(document: DocumentReading) -> None:
    """One misread curve must not stop the import of the others."""
    if not any(finding.impossible for finding in findings_in(_content(document.items))):
        return
    for item in list(document.items):
        if fault := next((f.notice for f in findings_in(_content([item])) if f.impossible), None):
            document.items.remove(item)
            document.unread.append(Unread(item.spots[0], fault.message))


def with_documents(reading: Reading, documents: Sequence[DocumentReading]) -> Reading:
    """Refuses a document that gave nothing, with the reasons."""
    for document in documents:
        if not document.items:
            raise InputError(_why_nothing(document), document.file.name)
    own = _content([item for document in documents for item in document.items])
    content = replace(
        reading.content,
        pumps=[*own.pumps, *reading.content.pumps],
        air_valves=[*own.air_valves, *reading.content.air_valves],
    )
    said = [notice for document in documents for notice in (*document.warnings, *_doubts(document))]
    return Reading(content, [*said, *reading.warnings])


def with_pages(result: CatalogueImport, documents: Sequence[DocumentReading]) -> CatalogueImport:
    """Each curve with its page and its doubts, and the list of what was not read."""
    items = [i for d in documents for i in d.items if isinstance(i.record, PumpCurveRecord)]
    paged = [
        replace(curve, page=item.spots[0].page, doubts=list(item.doubts))
        for curve, item in zip(result.curves, items, strict=False)
    ]
    unread = [
        UnreadPart(document.file.name, item.spot.page, item.message)
        for document in documents
        for item in sorted(document.unread, key=lambda item: item.spot.page)
    ]
    curves = [*paged, *result.curves[len(paged) :]]
    return replace(result, curves=curves, unread=[*dict.fromkeys(unread)], documents=documents)


def _content(items: Sequence[ReadItem]) -> Content:
    return Content(
        pumps=[item.record for item in items if isinstance(item.record, PumpCurveRecord)],
        air_valves=[item.record for item in items if isinstance(item.record, AirValveRecord)],
    )


def _doubts(document: DocumentReading) -> Iterator[Notice]:
    """Each once a page, with the models that it is about."""
    models: dict[tuple[int, Notice], dict[str, None]] = {}
    for item in document.items:
        for doubt in item.doubts:
            models.setdefault((item.spots[0].page, doubt), {})[item.record.model] = None
    for (page, doubt), names in models.items():
        more = f" and {len(names) - _MOST_NAMES} more" * (len(names) > _MOST_NAMES)
        which = ", ".join(map(quoted, [*names][:_MOST_NAMES])) + more
        yield Notice(doubt.code, f"{document.file.name}, page {page}, {which}: " + doubt.message)


def _why_nothing(document: DocumentReading) -> str:
    if not document.unread:
        return Message(
            "has no performance table or chart that could be made out. Check the pages; a chart "
            "can also be traced by hand, with ",
            Action("digitise"),
            ".",
        )
    reasons = [
        *dict.fromkeys(f"Page {item.spot.page}: " + item.message for item in document.unread)
    ]
    more = [f"And {len(reasons) - _MOST_REASONS} more."] * (len(reasons) > _MOST_REASONS)
    first = "gave no curve that can be vouched for, so nothing was stored."
    return joined("\n", [first, *reasons[:_MOST_REASONS], *more])

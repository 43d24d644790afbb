"""A document as HTML: its blocks for the web pages, or a whole report in one file."""

import re
from collections.abc import Iterator
from datetime import date
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, pass_context
from jinja2.runtime import Context
from markupsafe import Markup, escape

from dutypoint.messages import Spelling, parts_of
from dutypoint.reports.document import Block, Chart, Document, Facts, Notes, Paragraph, Part, Table
from dutypoint.reports.figures import narrowed, render
from dutypoint.reports.spelling import in_words
from dutypoint.version import __version__

_WIDEST_UPRIGHT_PT = 9 * 72
_MARKED_FIGURE = r"(?<!\w)~-?\d+(?:\.\d+)?(?:-\d+(?:\.\d+)?)?"
_ESTIMATE = re.compile(rf"({_MARKED_FIGURE}|^~(?= )|\b[Ee]stimated\b)")
_SUBSCRIPT = re.compile(r"_([^\W_]+)")
# An exponent is a number, a word, or brackets that may hold one more pair.
_EXPONENT = re.compile(r"\^(?:\(((?:[^()]|\([^()]*\))*)\)|(−?\d+(?:\.\d+)?|[^\W\d_]+))")


def report_html(document: Document, spelling: Spelling = in_words) -> str:
    """A calculation report that needs no other file, and prints on A4."""
    document = document.as_report() if document.as_report else document
    # A terminal shows no inputs, so some documents repeat theirs among the results.
    results = [block for block in document.blocks if block not in document.inputs]
    return (
        _environment()
        .get_template("report.html")
        .render(
            document=document,
            spelling=spelling,
            summary=_summary(document),
            results=results,
            version=__version__,
            today=date.today().isoformat(),
        )
    )


def fragment_html(document: Document) -> str:
    """The title and the blocks, to stand in a notebook."""
    return _environment().get_template("fragment.html").render(document=document, spelling=str)


def add_filters(environment: Environment) -> Environment:
    """What the macros of `blocks.html` need."""
    environment.filters.update(
        kind=lambda block: type(block).__name__, marking=_marking, svg=inline_svg, typeset=_typeset
    )
    environment.filters["room"] = _room
    environment.tests.update(
        estimating=holds_estimates, wide=_is_wide, facts=lambda block: isinstance(block, Facts)
    )
    return environment


def inline_svg(chart: Chart, inches: float | None = None) -> Markup:
    """matplotlib has escaped every text in it."""
    drawing = render(narrowed(chart.draw, inches) if inches else chart.draw, "svg").decode()
    return Markup(drawing[drawing.index("<svg") :])


def holds_estimates(document: Document) -> bool:
    """Whether a source or any figure is an estimate, such as a real curve's efficiency."""
    blocks = [*document.blocks, *(block for part in document.parts for block in part.blocks)]
    texts = (text for block in blocks for text in _texts(block))
    return any(source.quality == "estimated" for source in document.sources) or any(
        re.search(_MARKED_FIGURE, text) for text in texts
    )


def _summary(document: Document) -> list[Block]:
    """The answer for the first page, where the inputs and the method push the results off it."""
    blocks = document.blocks if document.method else ()
    answers: list[Block] = [
        block for block in blocks if isinstance(block, Paragraph) and block.tone == "answer"
    ]
    facts: list[Block] = [block for block in blocks if isinstance(block, Facts)]
    return answers or facts[:1]


def _room(sheet: Part) -> int:
    """The millimetres that a sheet's lines of text leave its chart on the page."""
    lines = sum(
        1 + len(block.rows) if isinstance(block, Table) else len(text) // 105 + 1
        for block in sheet.blocks
        for text in ([""] if isinstance(block, Table) else _texts(block))
        if not isinstance(block, Facts) or block is sheet.blocks[-1]
    )
    return round(min(max(170 - 4.2 * lines, 80), 135))


def _is_wide(drawing: str) -> bool:
    """Whether a chart's lettering would be too small on an upright page."""
    width = re.search(r'width="([\d.]+)pt"', drawing)
    return width is not None and float(width[1]) > _WIDEST_UPRIGHT_PT


def _texts(block: Block) -> Iterator[str]:
    if isinstance(block, Paragraph):
        yield block.text
    elif isinstance(block, Notes):
        yield from block.lines
    else:
        yield from (cell for row in block.rows for cell in row)


@pass_context
def _marking(context: Context, text: str) -> Markup:
    """The text, escaped, with its references as the template's `spelling` writes them."""
    spelling = context["spelling"]
    return Markup().join(
        _with_estimates(part) if isinstance(part, str) else spelling(part)
        for part in parts_of(text)
    )


def _with_estimates(text: str) -> Markup:
    """Estimates are highlighted. In print a ~ would pass for a minus."""
    parts = _ESTIMATE.split(text)
    mark = Markup('<mark class="estimate">{}</mark>')
    return Markup().join(
        mark.format(part.replace("~", "≈")) if odd % 2 else escape(part)
        for odd, part in enumerate(parts)
    )


def _typeset(formula: str) -> Markup:
    """A formula with x_y lowered and x^y raised."""
    text, found = _SUBSCRIPT.sub(r"<sub>\1</sub>", str(escape(formula))), 1
    while found:
        text, found = _EXPONENT.subn(lambda match: f"<sup>{match[1] or match[2]}</sup>", text)
    return Markup(text)


@cache
def _environment() -> Environment:
    return add_filters(
        Environment(
            loader=PackageLoader("dutypoint.reports"),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
    )

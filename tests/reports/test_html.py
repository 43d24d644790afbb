import io
import re
from pathlib import Path

import pdfplumber
import pytest

from dutypoint.reports.document import (
    Chart,
    Column,
    Document,
    Facts,
    Notes,
    Paragraph,
    Source,
    Step,
    Table,
)
from dutypoint.reports.figures import new_figure
from dutypoint.reports.html import holds_estimates, report_html
from dutypoint.version import __version__

EXAMPLES = Path(__file__).parents[2] / "examples"
INTAKE = EXAMPLES / "italkali-intake.toml"
COMMANDS = {
    "pumps": ["pump", "select", "--system", INTAKE, "--hours", "8000h", "--price", "0.12"],
    "system": ["system", "curve", EXAMPLES / "chamber-line.toml"],
    "vessel": ["system", "vessel", INTAKE, "--max-upsurge", "34.52m"],
    "valve": ["air-valve", "size", "--diameter", "400mm", "--slope", "1%"],
    "profile": ["air-valve", "place", EXAMPLES / "transfer-main.csv", "--diameter", "400mm"],
    "conveying": ["conveying", "design", EXAMPLES / "wheat-pressure-line.toml"],
}
A4_POINTS = [595, 842]


def report_of(*blocks, **parts):
    return report_html(Document(title="Title", blocks=blocks, **parts))


def test_users_text_stays_text_in_every_part():
    text = "<b>P & Q</b>"

    def draw():
        figure = new_figure()
        figure.suptitle(text)
        return figure

    html = report_html(
        Document(
            title=text,
            blocks=[
                Paragraph(text, "answer"),
                Table([Column(text, text)], [[text]], text),
                Facts([(text, text)], text),
                Notes([text], text),
            ],
            charts=[Chart(text, draw)],
            method=[Step(text, f"x^({text})")],
            sources=[Source(text, "user", text, text, 1)],
        )
    )
    assert "<b>" not in html
    assert "&lt;b&gt;P &amp; Q&lt;/b&gt;</text>" in html


@pytest.mark.parametrize(
    ("formula", "typeset"),
    [
        ("Q = C · D^2.63 · J^0.54", "Q = C · D<sup>2.63</sup> · J<sup>0.54</sup>"),
        ("η_best·s^−0.1", "η<sub>best</sub>·s<sup>−0.1</sup>"),
        ("(r^(2/k) − r^((k+1)/k))", "(r<sup>2/k</sup> − r<sup>(k+1)/k</sup>)"),
        ("B^(−0.05·B^0.69)", "B<sup>−0.05·B<sup>0.69</sup></sup>"),
        ("c/(1 + rate)^year", "c/(1 + rate)<sup>year</sup>"),
    ],
)
def test_formulas_are_typeset(formula, typeset):
    assert f"<span>{typeset}</span>" in report_of(method=[Step("A step.", formula)])


def test_an_estimated_figure_is_marked_and_cautioned_even_from_a_real_source():
    html = report_of(
        Facts([("Efficiency", "~79.5 %"), ("Density", "~520-560 kg/m³")]),
        sources=[Source("N 3085", "digitised", "A chart", "flygt-n", 1)],
    )
    assert '<mark class="estimate">≈79.5</mark> %' in html
    assert '<mark class="estimate">≈520-560</mark>' in html
    assert 'class="caution"' in html


def test_a_name_with_a_tilde_is_no_estimate():
    document = Document(title="Title", blocks=[Facts([("Motor", "3~400 V")])])
    assert not holds_estimates(document)
    assert "<dd>3~400 V</dd>" in report_html(document)


def test_inputs_are_not_repeated_among_the_results():
    basis = Facts([("Bore", "400 mm")])
    assert report_of(basis, inputs=[basis]).count("400 mm") == 1


@pytest.mark.parametrize("command", COMMANDS)
def test_a_report_needs_no_other_file_and_prints_whole_on_a4(command, run, new_page, tmp_path):
    file = tmp_path / "report.html"
    assert run(*COMMANDS[command], "--report", file).exit_code == 0
    html = file.read_text(encoding="utf-8")
    assert not re.search(r"""<script|<link|(src|href)="(?!#|data:)|url\((?!#)""", html)

    page = new_page()
    page.goto(file.as_uri())
    with pdfplumber.open(io.BytesIO(page.pdf(prefer_css_page_size=True))) as printed:
        texts = [sheet.extract_text() for sheet in printed.pages]
        for sheet in printed.pages:
            assert sorted([sheet.width, sheet.height]) == pytest.approx(A4_POINTS, abs=1.5)
            assert max(char["x1"] for char in sheet.chars) < sheet.width - 40
    on_a_sheet = command == "pumps"
    assert ("Data sheet" if on_a_sheet else "Summary") in texts[0]
    assert f"dutypoint {__version__}" in texts[0]
    for part in ("Inputs", "Method", *(["Flow (l/s)"] if on_a_sheet else ["Results", "Figure 1."])):
        assert part in "".join(texts)
    assert ("Data sources" in "".join(texts)) == (command not in ("system", "vessel"))

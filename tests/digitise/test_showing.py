"""Only what shows on a page is read."""

import pytest

from dutypoint.digitise.page import open_page
from dutypoint.formats.files import InputFile
from tests.digitise.charts import raw_pdf
from tests.digitise.drawn_sheets import plotted


def text(x, y, words, before=""):
    return f"q {before} BT /F 10 Tf {x} {y} Td ({words}) Tj ET Q "


def layered(content):
    """A page with a layer /L that is switched off."""
    data = raw_pdf(content).data
    data = data.replace(b"/Catalog", b"/Catalog/OCProperties<</OCGs[9 0 R]/D<</OFF[9 0 R]>>>>")
    data = data.replace(b"/Font<<", b"/Properties<</L 9 0 R>>/Font<<")
    return InputFile(
        "a.pdf", data.replace(b"trailer", b"9 0 obj\n<</Type/OCG/Name(60 Hz)>>\nendobj\ntrailer")
    )


AXES = "".join(
    f"{100 + 80 * at} 95 m {100 + 80 * at} 400 l S 95 {100 + 60 * at} m 500 {100 + 60 * at} l S "
    + text(95 + 80 * at, 82, 20 * at)
    + text(78, 97 + 60 * at, 10 * at)
    for at in range(6)
)
AXES += text(280, 64, "Q [m3/h]") + text(70, 412, "H [m]")
CURVE = "1.5 w 100 340 m 230 340 380 290 485 200 c S "
OTHER = "100 390 m 230 390 380 350 485 250 c S "
HIDING = {
    "layer": lambda content: f"/OC /L BDC {content} EMC ",
    "clipped": lambda content: f"q 0 0 m 600 0 l 0 30 l h W n {content} Q ",
    "covered": lambda content: f"{content} q 1 g 0 0 600 500 re f Q ",
    "white": lambda content: f"q 1 g 1 G {content} Q ",
}


@pytest.mark.parametrize("way", HIDING)
def test_a_hidden_curve_and_hidden_labels_under_the_shown_ones(way):
    labels = "".join(text(78, 97 + 60 * at, 14 * at) for at in range(1, 6)) + text(
        70, 412, "H [ft]"
    )
    found = plotted(layered(HIDING[way](OTHER + labels) + AXES + CURVE))
    (pump,) = found.pumps
    assert pump.curves["head"].points[0] == pytest.approx([0, 40], abs=0.02)
    assert found.unread == []


def test_invisible_text_is_not_read_and_white_on_colour_is():
    content = text(50, 300, "unseen", "3 Tr") + "q 0 0 1 rg 40 190 200 30 re f Q "
    content += text(50, 200, "seen", "1 g") + text(50, 100, "plain")
    assert [word.text for word in open_page(raw_pdf(content), paths=True).words] == [
        "seen",
        "plain",
    ]


def test_a_line_over_a_decimal_point_does_not_change_the_number():
    content = text(50, 200, "1.5") + "2.5 w 57 100 m 57 300 l S"
    assert [word.text for word in open_page(raw_pdf(content), paths=True).words] == ["1.5"]


def test_a_curves_masked_end_is_left_out():
    (pump,) = plotted(raw_pdf(CURVE + "q 1 g 380 110 200 280 re f Q 1 w " + AXES)).pumps
    assert pump.curves["head"].points[-1, 0] * 3600 == pytest.approx(70, abs=0.5)

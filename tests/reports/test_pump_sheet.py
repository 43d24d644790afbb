"""The chart and the data sheet of a chosen pump."""

import html
import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.contour import ContourSet

import dutypoint
from dutypoint import InputFile

INTAKE = Path(__file__).parents[2] / "examples" / "italkali-intake.toml"


@pytest.fixture
def family(db):
    """Three impellers: H = D²(40 − q²/500) and η = 80 r(2 − r), with q = Q/D and r = q/80."""
    rows = ["model,speed [rpm],impeller [mm],min flow [m3/h],flow [m3/h],head [m],efficiency [%]"]
    for size in (1.0, 0.9, 0.8):
        for q in range(0, 121, 10):
            figures = (30, q * size, size**2 * (40 - q**2 / 500), q * (2 - q / 80))
            rows.append(f"F,1450,{300 * size:g}," + ",".join(f"{value:.6g}" for value in figures))
    db.import_catalogue(InputFile("f.csv", "\n".join(rows).encode()), name="mine")
    return db.select_pumps(flow="70 m3/h", head="28 m", control="throttle", catalogue="mine")


def test_the_chart_labels_its_points_with_their_figures(family):
    figure = dutypoint.chart(family)
    written = [text.get_text() for text in figure.axes[0].texts]
    # 40 − Q²/500 = 28 (Q/70)² at 72.0 m³/h and 29.6 m.
    assert {"Duty\n70.0 m³/h, 28.0 m", "Operating point\n72.0 m³/h, 29.6 m"} <= set(written)
    assert {"ø 300 mm", "ø 240 mm"} <= set(written)
    legend = {text.get_text() for text in figure.legends[0].texts}
    assert {"Best efficiency, 80.0 m³/h", "Least flow, 30.0 m³/h", "Impeller range"} <= legend


def test_a_line_of_equal_efficiency_follows_the_impellers(family):
    (lines,) = [
        it for it in dutypoint.chart(family).axes[0].collections if isinstance(it, ContourSet)
    ]
    flows, heads = lines.get_paths()[list(lines.levels).index(70)].vertices.T
    # 70 % lies at q = 80 (1 ± √(1/8)), and there H/Q² = (40 − q²/500)/q² for every impeller.
    q = 80 * (1 + np.where(heads / flows**2 > 0.004, -1, 1) * 8**-0.5)
    assert heads / flows**2 == pytest.approx((40 - q**2 / 500) / q**2, rel=0.03)


def test_the_report_opens_with_the_sheet_and_holds_no_id_and_no_advice(bundled):
    selection = bundled.select_pumps(system=INTAKE, series="LSN", limit=2)
    report = dutypoint.report(selection)
    assert re.findall("<h2>([^<:]*)", report) == [
        "Data sheet",
        "Losses",
        "Inputs",
        "Method",
        "Data sources",
        "Appendix",
    ]
    assert [item.id for item in selection.candidates if item.id in report] == []
    assert "“" not in html.unescape(report)


@pytest.mark.parametrize("control", ["auto", "throttle", "speed"])
def test_the_sheet_prints_on_one_page(bundled, new_page, control):
    import pypdfium2

    page = new_page()
    page.set_content(dutypoint.report(bundled.select_pumps(system=INTAKE, control=control)))
    printed = pypdfium2.PdfDocument(page.pdf(prefer_css_page_size=True))
    assert "Source of the curve" in printed[0].get_textpage().get_text_range()
    assert "Losses" in printed[1].get_textpage().get_text_range()

"""The examples are drawn from H = 85 m · t² · (1 − 0.35·(Q/(t·300 m³/h))²), t = D/250 mm."""

from pathlib import Path

import pytest
from PIL import Image

pytestmark = pytest.mark.usefixtures("without_ocr")
EXAMPLES = Path(__file__).parents[2] / "examples"
SHEET = ["catalogue", "digitise", EXAMPLES / "data-sheet.pdf"]
PICTURE = ["catalogue", "digitise", EXAMPLES / "chart.png"]
MARKS = ["--x-axis", "80=0", "--x-axis", "780=350", "--y-axis", "450=0", "--y-axis", "50=100"]
UNITS = ["--flow-unit", "m3/h", "--head-unit", "m"]


def shut_off(curves):
    return [curve["points"][0]["head_m"] for curve in curves]


def test_each_through_gives_a_curve_in_order_and_the_table_imports(run_json, tmp_path):
    table, overlay = tmp_path / "curves.csv", tmp_path / "check.png"
    clicks = ["--through", "330,231", "--through", "130,111:600,199"]
    result = run_json(*PICTURE, *MARKS, *UNITS, *clicks, "--output", table, "--overlay", overlay)
    assert shut_off(result["curves"]) == pytest.approx([85 * 0.84**2, 85], rel=0.004)
    assert result["warnings"] == []
    with Image.open(overlay) as picture:
        assert picture.size == (800, 500)
        assert (208, 0, 0) in [picture.getpixel((330, y)) for y in range(228, 235)]
    imported = run_json("catalogue", "import", table)["curves"]
    assert shut_off(imported) == pytest.approx(shut_off(result["curves"]))
    assert run_json("pump", "show", imported[0]["model"])["data_quality"] == "digitised"


def test_a_sheet_is_listed_and_its_heads_are_written(run_json, tmp_path):
    table = tmp_path / "heads.xlsx"
    curves = run_json(*SHEET, "--output", table, "--plot", tmp_path / "found.svg")["curves"]
    assert [curve["quantity"] for curve in curves] == ["head", "head", "head", "efficiency"]
    imported = run_json("catalogue", "import", table, "--dry-run")["curves"]
    assert shut_off(imported) == pytest.approx([85, 85 * 0.92**2, 85 * 0.84**2], rel=0.001)


def test_a_picture_with_nothing_said_gives_an_overlay_to_read_pixels_from(run, tmp_path):
    assert run(*PICTURE, "--overlay", tmp_path / "page.png").exit_code == 1
    assert (tmp_path / "page.png").exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (PICTURE, "--x-axis"),
        ([*PICTURE, *UNITS, "--through", "330,231"], "--x-axis: is needed"),
        ([*PICTURE, *MARKS, "--through", "330,231"], "--flow-unit: is needed"),
        ([*PICTURE, *MARKS, *UNITS, "--through", "330"], "--through: '330' is not"),
        ([*PICTURE, *MARKS, *UNITS, "--through", "nan,9000"], "outside the picture"),
        ([*PICTURE, "--x-axis", "0=80", "--x-axis", "3500=780"], "pixel first"),
        ([*PICTURE, "--overlay", EXAMPLES / "chart.png"], "is also an input"),
        ([*SHEET, "--page", 2], "--page: there is no page 2"),
        ([*SHEET, "--curve", 9], "--curve: '9' is not a whole number from 1 to 4"),
        ([*SHEET, "--name", "mine"], "--curve: is needed"),
        ([*SHEET, "--curve", 1, "--name", "mine"], "--model: is needed"),
        ([*SHEET, "--curve", 1, "--model", "A", "--model", "B"], "--model: is given 2 times"),
        ([*SHEET, "--quantity", "haed"], "Did you mean 'head'"),
        ([*SHEET, "--speed", "2950"], "--speed: '2950' has no unit"),
        ([*SHEET, "--tolerance", "50%"], "--tolerance"),
    ],
)
def test_bad_input_names_the_option_and_the_remedy(run, words, message):
    result = run(*words)
    assert result.exit_code == 2
    assert message in result.stderr

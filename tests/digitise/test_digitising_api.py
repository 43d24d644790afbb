"""From a file to a stored curve, by the calls that the command and the web page make."""

import hashlib
import io

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from dutypoint.digitise.axes import Axis, Mark
from dutypoint.digitise.curves import DrawnCurve, Label
from dutypoint.errors import InputError
from dutypoint.formats.files import InputFile
from tests.digitise.charts import FAMILY, assert_holds, chart, codes, parabola, raw_pdf

pytestmark = pytest.mark.usefixtures("without_ocr")
UNITS = {"flow_unit": "m3/h", "head_unit": "m"}
LOWARA = Label(maker="Lowara", model="LSN 125-100-250", speed="2950 rpm", impeller="260 mm")


@pytest.fixture(scope="module")
def drawn():
    return chart()


@pytest.fixture(scope="module")
def png(drawn):
    return drawn.file()


def click(drawn, point, dpi=None):
    return "{:.0f},{:.0f}".format(*drawn.pixels(point, dpi)[0])


def saved_as(picture, kind, **options):
    data = io.BytesIO()
    picture.save(data, kind, **options)
    return InputFile(f"chart.{kind}", data.getvalue())


def axes(drawn, top=100, unit="m", last=140):
    (left, bottom), (right, high) = drawn.pixels([(0, 0), (140, 100)])
    return {
        "x_axis": Axis(marks=(Mark(left, 0), Mark(right, last)), unit="m3/h"),
        "y_axis": Axis(marks=(Mark(bottom, 0), Mark(high, top)), unit=unit),
    }


def by_hand(drawn, values, quantity="head", label=LOWARA, **scales):
    pixels = tuple(map(tuple, drawn.pixels(values)))
    return DrawnCurve(quantity=quantity, pixels=pixels, label=label, **axes(drawn, **scales))


def test_a_pdf_that_holds_a_picture_is_traced(bundled, drawn):
    file = saved_as(drawn.picture(), "pdf", resolution=100)
    assert codes(bundled.digitise(file)) == ["chart-not-read", "no-curves"]
    through = click(drawn, FAMILY[1][100], 200)
    result = bundled.digitise(file, through=through, **drawn.marks(dpi=200), **UNITS)
    assert_holds(result.curves[0], FAMILY[1])
    assert result.curves[0].points[0].flow_m3_s == 0
    assert result.warnings == ()


def test_logarithmic_axes_in_a_jpeg_and_the_warning_when_they_are_taken_as_linear(bundled):
    truth = parabola(88, 900, drop=0.9)[2:]
    drawn = chart([truth], limits=((1, 1000), (1, 100)), log=True, labels=False)
    said = {"through": click(drawn, truth[200]), **drawn.marks((1, 1000), (1, 100)), **UNITS}
    result = bundled.digitise(drawn.file("jpg"), x_log=True, y_log=True, **said)
    assert_holds(result.curves[0], truth, within=0.02)
    assert "axis-doubtful" not in codes(result)
    assert codes(bundled.digitise(drawn.file("jpg"), **said)).count("axis-doubtful") == 2


def test_a_page_is_shown_as_viewers_show_it(bundled, drawn):
    upright = np.asarray(drawn.picture().convert("L"))
    ink_only = Image.fromarray(np.dstack([0 * upright, 255 - upright]))
    exif = Image.Exif()
    exif[0x0112] = 6
    sideways = Image.fromarray(np.rot90(upright))
    for file, turn in [
        (saved_as(ink_only, "png"), 0),
        (saved_as(Image.fromarray(upright.astype(np.uint16) * 257), "png"), 0),
        (saved_as(sideways, "png", exif=exif), 0),
        (saved_as(sideways, "bmp"), 90),
        (saved_as(Image.fromarray(upright), "tiff"), 0),
    ]:
        page = bundled.chart_page(file, rotate=turn)
        assert (page.width, page.height, page.pages) == (900, 600, 1)
        assert (np.asarray(Image.open(io.BytesIO(page.png)).convert("L")) == upright).all()


def test_found_curves_are_in_the_pages_pixels_and_can_be_sent_back(bundled, drawn):
    file = drawn.file("pdf")
    found = bundled.find_charts(file)
    first = found.curves[0]
    assert first.pixels[-1] == pytest.approx(drawn.pixels(FAMILY[0][-1], 200)[0], abs=0.6)
    assert bundled.trace_curve(file, through=[first.pixels[3]]).pixels == first.pixels
    (on,) = found.charts
    curve = DrawnCurve(
        quantity=first.quantity,
        pixels=first.pixels,
        x_axis=on.x_axes[0],
        y_axis=on.y_axes[first.y_axis],
        label=Label(model="A"),
    )
    result = bundled.save_drawn_curves(file, curves=[curve], name="mine", dry_run=True)
    assert_holds(result.curves[0], FAMILY[0])
    assert (result.revision, result.warnings) == (None, ())


def test_the_grid_falls_on_round_values_and_a_mistyped_mark_is_doubted(bundled, drawn, png):
    grid = bundled.chart_grid(png, **axes(drawn))
    at = {line.value: line.pixel for line in grid.y_lines}
    assert at[60] == pytest.approx(drawn.pixels((0, 60))[0, 1], abs=0.01)
    assert grid.warnings == ()
    assert codes(bundled.chart_grid(png, **axes(drawn, top=90))) == ["axis-doubtful"]


def test_an_askew_picture_is_flagged_until_it_is_turned(bundled, drawn):
    file = saved_as(drawn.picture().rotate(1, Image.Resampling.BICUBIC, fillcolor="white"), "png")
    assert "rotate=1" in bundled.chart_grid(file, **axes(drawn)).warnings[0].message
    assert bundled.chart_grid(file, rotate=1, **axes(drawn)).warnings == ()


def test_a_saved_curve_takes_the_estimates_place_and_later_curves_join_it(db, drawn, png):
    heads = by_hand(drawn, FAMILY[0][::23], last=280)
    assert "estimate-replaced" in codes(db.save_drawn_curves(png, curves=[heads], name="mine"))
    efficiency = by_hand(drawn, [(20, 30), (100, 77), (140, 70)], "efficiency", unit="%", last=280)
    added = db.save_drawn_curves(png, curves=[efficiency], name="mine")
    assert (added.revision, "items-replaced" in codes(added)) == (2, False)
    assert "items-replaced" in codes(db.save_drawn_curves(png, curves=[heads], name="mine"))
    selection = db.select_pumps(flow="200 m3/h", head="65 m", maker="Lowara")
    (pump,) = [item for item in selection.candidates if item.model == LOWARA.model]
    assert pump.data_quality == "digitised"
    assert pump.source == f"chart.png, page 1, SHA-256 {hashlib.sha256(png.data).hexdigest()}"
    assert pump.at_duty.head_m == pytest.approx(88 * (1 - 0.45 * (200 / 280) ** 2), rel=0.004)
    assert pump.at_duty.efficiency == pytest.approx(0.77, abs=0.003)


def test_an_air_valves_curves_are_saved_one_by_one(db, drawn, png):
    label = Label(maker="Acme", model="AV", dn=50, basis="free")
    points = [(0, 0), (30, 10), (60, 40), (90, 90)]
    for direction, last in (("inflow", 700), ("outflow", 560)):
        curve = by_hand(drawn, points, direction, label, top=0.2, unit="bar", last=last)
        (valve,) = db.save_drawn_curves(png, curves=[curve], name="mine").content.air_valves
    assert [curve.flows_m3_s[-1] * 3600 for curve in valve.curves] == pytest.approx([450, 360])
    assert valve.curves[0].pressures_pa[-1] == pytest.approx(18_000)
    assert (valve.quality, valve.dn) == ("digitised", 50)


@pytest.mark.parametrize(
    ("changes", "copies", "message"),
    [
        ({"top": 1000}, 1, "Check the head axis"),
        ({}, 2, "two curves of one kind"),
        ({"label": Label()}, 1, "model: is needed"),
        ({"quantity": "efficiency", "unit": "%"}, 1, "Add the head curve"),
        ({"quantity": "power"}, 1, "not a unit of power"),
        ({"unit": None}, 1, "y_axis: has no unit"),
        ({"quantity": "inflow", "label": Label(model="A", dn=50)}, 1, "basis: is needed"),
    ],
)
def test_what_is_wrong_is_not_stored(db, drawn, png, changes, copies, message):
    curves = [by_hand(drawn, FAMILY[0][::23], **changes)] * copies
    with pytest.raises(InputError, match=message):
        db.save_drawn_curves(png, curves=curves, name="mine")
    assert "mine" not in [item.name for item in db.list_catalogues().catalogues]


def test_damaged_and_oversized_files_are_refused(bundled, png):
    for file, message in [
        (InputFile("a.png", b""), "not a chart file"),
        (InputFile("a.png", png.data[:2000]), "is damaged"),
        (InputFile("a.pdf", b"%PDF-1.4 and no more"), "damaged PDF"),
        (saved_as(Image.new("1", (8000, 5001)), "png"), "40 million pixels"),
        (saved_as(Image.new("1", (5, 5)), "png"), "only 5 × 5"),
        (raw_pdf("0 0 m " + "1 1 l 2 0 l " * 200_001 + "S"), "path segments"),
    ]:
        with pytest.raises(InputError, match=message):
            bundled.chart_page(file)


def test_the_motors_input_is_never_read_as_shaft_power(db):
    figure = Figure()
    axes = figure.subplots()
    axes.plot([0, 20, 40, 60], [4, 5.5, 6.5, 7])
    axes.set(xlabel="Q [m3/h]", ylabel="P1 [kW]", xlim=(0, 70), ylim=(0, 8))
    drawn = io.BytesIO()
    with matplotlib.rc_context({"pdf.fonttype": 42}):
        figure.savefig(drawn, format="pdf")
    sheet = InputFile("sheet.pdf", drawn.getvalue())
    listed = db.digitise(sheet)
    assert [curve.points for curve in listed.curves] == [()]
    assert "the motor's input" in listed.warnings[0].message
    with pytest.raises(InputError, match="shaft power"):
        db.digitise(sheet, curve=1)

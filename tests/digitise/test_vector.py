"""Vector PDFs of known curves, drawn as different programs draw them, read with no help."""

import io

import matplotlib
import numpy as np
import pypdfium2 as pdfium
import pytest
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter

from dutypoint.errors import InputError
from dutypoint.formats.files import InputFile
from tests.digitise.charts import FAMILY, assert_holds, chart, codes, parabola, raw_pdf

pytestmark = pytest.mark.usefixtures("without_ocr")
GPM = 3.785411784e-3 / 60
FLOWS = np.linspace(0, 140, 200)
EFFICIENCY = np.column_stack([FLOWS, 78 * (1 - (1 - FLOWS / 100) ** 2)])
POWER = np.column_stack([FLOWS, 14 + 0.2 * FLOWS - 0.0004 * FLOWS**2])
NPSHR = np.column_stack([FLOWS, 1.5 + 4 * (FLOWS / 140) ** 3])[30:]


def assert_family(result, curves=FAMILY, **units):
    assert [curve.quantity for curve in result.curves] == ["head"] * len(curves)
    for curve, truth in zip(result.curves, curves, strict=True):
        assert_holds(curve, truth, **units)


def rewritten(file, change):
    document = pdfium.PdfDocument(file.data)
    document = change(document) or document
    data = io.BytesIO()
    document.save(data)
    return InputFile(file.name, data.getvalue())


def placed(matrix, size):
    """The page as a form on another page, as a catalogue's layout program places it."""

    def change(source):
        target = pdfium.PdfDocument.new()
        form = source.page_as_xobject(0, target).as_pageobject()
        form.transform(matrix)
        page = target.new_page(*size)
        page.insert_obj(form)
        page.gen_content()
        return target

    return change


@pytest.fixture(scope="module")
def plain():
    return chart().file("pdf")


def test_a_family_is_read_from_the_top_down_with_no_warning(bundled, plain):
    result = bundled.digitise(plain)
    assert_family(result)
    assert result.warnings == ()


@pytest.mark.parametrize(
    "change",
    [
        lambda document: document[0].set_rotation(90),
        lambda document: document[0].set_rotation(180),
        lambda document: document[0].set_cropbox(20, 5, 630, 400),
        placed(pdfium.PdfMatrix().scale(0.5, 0.5).translate(200, 400), (595, 842)),
        placed(pdfium.PdfMatrix().rotate(90, ccw=True).translate(500, 80), (595, 842)),
    ],
    ids=["turned", "upside-down", "cropped", "small-form", "sideways-form"],
)
def test_the_page_may_be_turned_cropped_or_placed_on_another(bundled, plain, change):
    assert_family(bundled.digitise(rewritten(plain, change)))


@pytest.mark.parametrize(
    "style",
    [
        {"grid": None},
        {"grid": ("k", 1.0, "-"), "width": 1.0},
        {"grid": ("0.5", 0.5, ":"), "style": "--", "colours": ("r", "b")},
    ],
    ids=["no-grid", "as-thick-as-the-grid", "dashed"],
)
def test_pens_do_not_matter(bundled, style):
    assert_family(bundled.digitise(chart(**style).file("pdf")))


def test_a_curve_drawn_as_loose_segments_in_any_order(bundled):
    drawn = chart(curves=[], grid=("k", 1.0, "-"))
    points = FAMILY[0][::13]
    for at in np.random.default_rng(1).permutation(len(points) - 1):
        drawn.axes.plot(*points[at : at + 2][:: 1 if at % 2 else -1].T, "k", lw=1.0)
    assert_family(bundled.digitise(drawn.file("pdf")), FAMILY[:1])


def test_a_bezier_is_followed_and_not_its_control_points(bundled):
    drawn = chart(curves=[])
    # The parabola 88 − 39.6·(Q/140)² is exactly this quadratic Bézier.
    path = Path([(0, 88), (70, 88), (140, 48.4)], [Path.MOVETO, Path.CURVE3, Path.CURVE3])
    drawn.axes.add_patch(PathPatch(path, fill=False, lw=2))
    assert_family(bundled.digitise(drawn.file("pdf")), FAMILY[:1])


def test_a_line_turned_into_a_filled_outline_is_read_by_its_middle(bundled):
    drawn = chart(curves=[])
    flows, heads = FAMILY[0].T
    drawn.axes.fill_between(flows, heads - 0.3, heads + 0.3, color="k", lw=0)
    assert_family(bundled.digitise(drawn.file("pdf")), FAMILY[:1])


def test_fills_markers_legends_and_loops_are_no_curves(bundled):
    drawn = chart(curves=FAMILY[:1])
    drawn.axes.fill_between(*FAMILY[0].T, color="lightblue")
    drawn.axes.plot(*FAMILY[0][::30].T, "o", mfc="none", label="test points")
    drawn.axes.plot([], [], "r", label="another")
    turn = np.linspace(0, 2 * np.pi, 60)
    drawn.axes.plot(90 + 20 * np.cos(turn), 50 + 15 * np.sin(turn), "g")
    drawn.axes.legend()
    assert_family(bundled.digitise(drawn.file("pdf")), FAMILY[:1])


def test_what_the_frame_clips_away_is_not_read(bundled):
    drawn = chart(curves=FAMILY[:1], limits=((0, 120), (0, 100)), labels=False)
    (curve,) = bundled.digitise(drawn.file("pdf")).curves
    assert curve.points[-1].flow_m3_s * 3600 == pytest.approx(120, abs=0.2)


@pytest.mark.parametrize("spell", [lambda n: f"{n:,.0f}", lambda n: f"{n:,.0f}".replace(",", " ")])
def test_decimal_commas_and_thousands_marks(bundled, spell):
    truth = parabola(2.2, 2800)
    drawn = chart([truth], limits=((0, 3000), (0, 2.5)), titles=("Flow (US gpm)", "Head (ft)"))
    drawn.axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: spell(value)))
    drawn.axes.yaxis.set_major_formatter(lambda value, _: f"{value:.1f}".replace(".", ","))
    result = bundled.digitise(drawn.file("pdf"))
    assert_family(result, [truth], flow=GPM, unit=0.3048)
    assert result.warnings == ()


def test_labels_that_may_be_thousands_or_decimals_are_flagged(bundled):
    drawn = chart([parabola(80, 3800)], limits=((0, 4000), (0, 100)))
    drawn.axes.set_xticks([0, 1000, 2000, 3000, 4000], ["0", "1.000", "2.000", "3.000", "4.000"])
    assert codes(bundled.digitise(drawn.file("pdf"))) == ["ambiguous-labels"]


@pytest.mark.parametrize("powers", [True, False], ids=["powers-of-ten", "plain"])
def test_logarithmic_axes(bundled, powers):
    truth = parabola(88, 900, drop=0.9)[2:]
    drawn = chart([truth], limits=((1, 1000), (1, 100)), log=True)
    if not powers:
        drawn.axes.set_xticks([1, 2, 5, 10, 20, 50, 100, 200, 500, 1000])
        for axis in (drawn.axes.xaxis, drawn.axes.yaxis):
            axis.set_major_formatter("{x:g}")
    assert_family(bundled.digitise(drawn.file("pdf")), [truth])


@pytest.mark.parametrize("layout", [(3, 1, True, 0.0), (3, 1, False, 0.5), (1, 3, False, 0.2)])
def test_each_panel_has_its_own_axes(bundled, layout):
    rows, columns, shared, space = layout
    drawn = chart(curves=[])
    drawn.figure.clear()
    drawn.figure.set_size_inches(4 + 3 * columns, 3 + 2.5 * rows)
    spacing = {"hspace": space, "wspace": 0.35}
    panels = drawn.figure.subplots(rows, columns, sharex=shared, gridspec_kw=spacing)
    truths = {"H (m)": FAMILY[0], "P2 (kW)": POWER, "NPSH (m)": NPSHR}
    for at, (panel, (title, truth)) in enumerate(zip(panels, truths.items(), strict=True)):
        panel.plot(*truth.T)
        panel.set(ylabel=title, ylim=(0, truth[:, 1].max() * 1.12), xlim=(0, 150 + 30 * at))
        panel.set_xlabel("Q (m$^3$/h)" if at == 2 or not shared else "")
        panel.grid()
    result = bundled.digitise(drawn.file("pdf"))
    assert [curve.quantity for curve in result.curves] == ["head", "power", "npshr"]
    for curve, truth, unit in zip(result.curves, truths.values(), (1, 1e3, 1), strict=True):
        assert_holds(curve, truth, unit=unit)
    assert result.warnings == ()


def twin(colour="k"):
    drawn = chart(curves=FAMILY[:1])
    second = drawn.axes.twinx()
    second.plot(*EFFICIENCY.T, colour)
    second.set(ylabel="η [%]", ylim=(0, 80))
    second.tick_params(colors=colour)
    return drawn


@pytest.mark.parametrize(("colour", "doubted"), [("k", 2), ("r", 1)])
def test_a_second_y_axis_is_told_by_colour_or_else_guessed_aloud(bundled, colour, doubted):
    drawn = twin(colour)
    drawn.axes.set_ylim(0, 120)
    drawn.figure.axes[1].set_ylim(0, 90)
    result = bundled.digitise(drawn.file("pdf"))
    assert_holds(result.curves[0], FAMILY[0])
    assert_holds(result.curves[1], EFFICIENCY, unit=0.01)
    assert codes(result) == ["quantity-guessed"] * doubted


def test_the_users_word_settles_the_axis(bundled):
    result = bundled.digitise(twin().file("pdf"), curve=2, quantity="efficiency")
    assert_holds(result.curves[0], EFFICIENCY, unit=0.01)
    assert result.warnings == ()
    with pytest.raises(InputError, match="no power scale"):
        bundled.digitise(twin().file("pdf"), curve=2, quantity="power")


@pytest.mark.parametrize(("title", "expected"), [("US gpm", []), ("l/min", ["axes-disagree"])])
def test_scales_in_other_units_are_checked_against_each_other(bundled, title, expected):
    drawn = chart()
    per_gpm = GPM * 3600
    top = drawn.axes.secondary_xaxis("top", (lambda q: q / per_gpm, lambda q: q * per_gpm))
    top.set_xlabel(f"Q [{title}]")
    side = drawn.axes.secondary_yaxis("right", (lambda h: h / 0.3048, lambda h: h * 0.3048))
    side.set_ylabel("H [ft]")
    result = bundled.digitise(drawn.file("pdf"))
    assert_family(result)
    assert codes(result) == expected


def test_scales_stacked_along_one_frame(bundled):
    drawn = chart([FAMILY[0], NPSHR * [1, 5]], labels=False, titles=("Q [m³/h]", ""))
    drawn.axes.set_yticks([0, 10, 20, 30, 40, 60, 80, 100], [0, 2, 4, 6, 40, 60, 80, 100])
    for title, height in (("H [m]", 70), ("NPSH [m]", 15)):
        drawn.axes.text(-11, height, title, rotation=90, va="center")
    head, npshr = bundled.digitise(drawn.file("pdf")).curves
    assert_holds(head, FAMILY[0])
    assert npshr.quantity == "npshr"
    assert_holds(npshr, NPSHR)


@pytest.mark.parametrize("title", ["Q", "Q [m³/h × 100]", "Q [1000 gpm]", "Q [m³/h] [l/s]"])
def test_a_unit_that_is_not_plain_is_asked_for(bundled, title):
    file = chart(titles=(title, "H [m]")).file("pdf")
    listed = bundled.digitise(file)
    assert not listed.answered
    assert "'flow_unit'" in listed.warnings[0].message
    assert_family(bundled.digitise(file, flow_unit="l/s"), flow=1e-3)


def test_a_unit_against_the_printed_one_is_refused(bundled, plain):
    with pytest.raises(InputError, match="prints m³/h"):
        bundled.digitise(plain, curve=1, flow_unit="l/s")


def test_labels_that_are_not_text_take_the_users_marks(bundled):
    drawn = chart(labels=False)
    drawn.axes.set(xticklabels=[], yticklabels=[])
    file = drawn.file("pdf")
    with pytest.raises(InputError, match="labels are not text"):
        bundled.digitise(file, curve=1)
    result = bundled.digitise(file, **drawn.marks(dpi=200), flow_unit="m3/h", head_unit="m")
    assert_family(result)


@pytest.mark.parametrize("fonts", [{"pdf.fonttype": 42}, {"pdf.use14corefonts": True}])
def test_other_kinds_of_font(bundled, fonts):
    with matplotlib.rc_context(fonts):
        assert_family(bundled.digitise(chart(titles=("Q [m3/h]", "H [m]")).file("pdf")))


def test_an_air_valves_chart_with_flow_across_and_vacuum_below_zero(bundled):
    pressures = np.linspace(-0.4, 0.4, 801)
    flows = 3000 * np.sign(pressures) * np.sqrt(np.abs(pressures)) * np.where(pressures < 0, 1, 1.2)
    file = chart(
        [np.column_stack([flows, pressures])],
        limits=((-2500, 2500), (-0.5, 0.5)),
        titles=("Q [Nm³/h]", "Δp [bar]"),
    ).file("pdf")
    said = {"curve": [1, 1], "quantity": ["inflow", "outflow"], "dn": 100, "basis": "normal"}
    for curve, factor in zip(bundled.digitise(file, **said).curves, (3000, 3600), strict=True):
        at, air = np.array([list(vars(point).values()) for point in curve.points]).T
        assert np.interp(25_000, at, air) * 3600 == pytest.approx(factor * 0.5, rel=0.005)
        assert at[-1] == pytest.approx(40_000, rel=0.002)


def test_rules_as_thin_rectangles_and_labels_set_off_their_ticks(bundled):
    rules = [f"{100 + 80 * at - 0.25} 95 0.5 305 re f" for at in range(6)]
    rules += [f"95 {100 + 60 * at - 0.25} 405 0.5 re f" for at in range(6)]
    text = [(100 + 80 * at - 7, 84, 30 * at) for at in range(6)] + [(280, 68, "Q l/s")]
    text += [(76, 100 + 60 * at - 1, 20 * at) for at in range(6)] + [(70, 415, "H m")]
    words = [f"BT /F 9 Tf {x} {y} Td ({word}) Tj ET" for x, y, word in text]
    result = bundled.digitise(raw_pdf(" ".join([*rules, *words, "100 370 m 420 220 l S"])))
    assert_family(result, [np.linspace((0, 90), (120, 40), 50)], flow=1e-3)


def test_a_table_of_numbers_is_no_chart(bundled):
    cells = [(100 + 50 * c, 400 - 20 * r, 10 * (c + 1) + r) for r in range(6) for c in range(6)]
    words = " ".join(f"BT /F 9 Tf {x} {y} Td ({word}) Tj ET" for x, y, word in cells)
    result = bundled.digitise(raw_pdf(words))
    assert (result.charts, codes(result)) == ((), ["no-curves"])


def test_a_path_that_breaks_off_for_a_label_is_one_curve(bundled):
    curves = [curve.copy() for curve in FAMILY]
    for curve in curves:
        curve[140:160] = np.nan
    assert_family(bundled.digitise(chart(curves, labels=False).file("pdf")))


@pytest.mark.parametrize(
    ("title", "flow"),
    [
        ("Capacity, Imperial gpm", 4.54609e-3 / 60),
        ("Flow [l/min] at 2900 rpm", 1e-3 / 60),
        ("Portata in mc/h", 1 / 3600),
    ],
)
def test_units_among_other_words(bundled, title, flow):
    assert_family(bundled.digitise(chart(titles=(title, "H [m]")).file("pdf")), flow=flow)


def test_npshr_is_not_read_on_the_head_scale_in_silence(bundled, plain):
    assert codes(bundled.digitise(plain, curve=4, quantity="npshr")) == ["axis-assumed"]

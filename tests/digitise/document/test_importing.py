"""Whole documents through `import_catalogue`, against the figures that were drawn."""

import numpy as np
import pytest

from dutypoint import InputError
from dutypoint.digitise import ocr
from dutypoint.digitise.document.reading import chosen_pages
from dutypoint.formats.files import InputFile
from tests.digitise.document.drawn import chart, page, pdf, png, table
from tests.support.services import unavailable

CURVES = {"-3": (30, 10), "-5": (50, 10), "-7": (70, 10)}
ROWS = """
Model  | kW  | m³/h | 0  | 5  | 10
VX 6-3 | 1.1 | H m  | 30 | 27 | 18
VX 6-5 | 2.2 | ^    | 50 | 45 | 30
"""


def heads(curve):
    rows = [(p.flow_m3_s * 3600, p.head_m) for p in curve.points if p.head_m is not None]
    return np.array(rows)


def by_model(result):
    return {curve.model: curve for curve in result.curves}


def test_one_pump_in_a_table_and_a_chart_is_one_pump(db):
    cover = page("Nordflow Pumps Ltd", "50 Hz, 2900 rpm", title="Vertical multistage pumps")
    steps = []
    file = pdf(table(cover, ROWS), chart(page(title="VX 6"), CURVES))
    result = db.import_catalogue(file, progress=lambda *step: steps.append(step))
    found = by_model(result)
    assert {name: (c.page, c.data_quality, c.stages) for name, c in found.items()} == {
        "VX 6-3": (1, "published", 3),
        "VX 6-5": (1, "published", 5),
        "VX 6-7": (2, "digitised", 7),
    }
    assert np.interp(5, *heads(found["VX 6-7"]).T) == pytest.approx(63, rel=0.01)
    assert {(c.maker, c.speed_rpm, c.frequency_hz) for c in result.curves} == {
        ("Nordflow", 2900, 50)
    }
    assert (result.unread, result.warnings, steps[1]) == ([], [], ("Reading pages", 1, 2))
    chosen = db.select_pumps(flow="5 m3/h", head="62 m", catalogue="sheet").candidates[0]
    assert (chosen.model, chosen.construction) == ("VX 6-7", "multistage")
    assert chosen.source == "sheet.pdf, page 2"


@pytest.mark.parametrize(
    ("titles", "metres"), [(("Q [m³/h]", "H [m]"), 1), (("Q [m³/h]", "H [ft]"), 0.3048)]
)
def test_a_chart_shows_the_unit_that_its_table_lacks(db, titles, metres):
    figure = table(
        page(title="VX 6"), ROWS.replace("H m", "").replace("1.1", "").replace("2.2", "")
    )
    with pytest.raises(InputError, match=r"no unit for the heads.*head_unit"):
        db.import_catalogue(pdf(figure), dry_run=True)
    found = by_model(db.import_catalogue(pdf(chart(figure, CURVES, titles)), dry_run=True))
    assert heads(found["VX 6-5"])[:, 1] == pytest.approx(np.array([50, 45, 30]) * metres)


def test_a_curve_that_its_rated_point_belies_is_not_stored(db):
    rated = """
    Model  | Rated flow m³/h | Rated head m
    VX 6-3 | 5               | 27
    VX 6-5 | 5               | 42
    VX 6-7 | 5               | 19
    """
    result = db.import_catalogue(pdf(chart(table(page(title="VX 6"), rated), CURVES)))
    assert {c.model: [d.code for d in c.doubts] for c in result.curves} == {
        "VX 6-3": [],
        "VX 6-5": ["sheet-contradicts"],
    }
    (unread,) = result.to_dict()["unread"]
    assert (unread["page"], "'VX 6-7'" in unread["message"], "19" in unread["message"]) == (
        1,
        True,
        True,
    )
    stored = {pump.model: pump.note for pump in db.list_pumps(catalogue="sheet").pumps}
    assert set(stored) == {"VX 6-3", "VX 6-5"}
    assert "states 42" in stored["VX 6-5"]


def test_a_lone_curve_takes_its_name_and_facts_from_the_data_block(db):
    block = [
        "Rated flow: 20 m³/h",
        "Rated head: 18 m",
        "Rated power: 2.2 kW",
        "Impeller diameter: 138 mm",
    ]
    figure = chart(page(*block, "Speed: 2876 rpm", title="Data sheet: TL 40-230/2"), {"": (20, 40)})
    (curve,) = db.import_catalogue(pdf(figure), dry_run=True, maker="Acme").curves
    assert (curve.maker, curve.model, curve.doubts) == ("Acme", "TL 40-230/2", [])
    assert (curve.rated_power_w, curve.impeller_m, curve.speed_rpm) == (
        2200,
        pytest.approx(0.138),
        2876,
    )


def test_pages_are_chosen_and_a_document_without_curves_exits_2(run, run_json, tmp_path):
    path = tmp_path / "sheet.pdf"
    path.write_bytes(pdf(page("Only words."), table(page(), ROWS)).data)
    found = run_json("catalogue", "import", path, "--pages", "2", "--dry-run")
    assert ([curve["page"] for curve in found["curves"]], found["unread"]) == ([2, 2], [])
    nothing = run("catalogue", "import", path, "--pages", "1")
    assert (nothing.exit_code, "no performance table or chart" in nothing.output) == (2, True)


@pytest.mark.parametrize("pages", ["0", "4-2", "1-501", "a", "1,,2", "1-500"])
def test_pages_out_of_range_or_past_the_limit_are_refused(pages):
    assert chosen_pages("3-5, 9,4", 500) == [3, 4, 5, 9]
    with pytest.raises(InputError, match=r"^pages"):
        chosen_pages(pages, 500)


def test_a_damaged_pdf_is_refused(db):
    with pytest.raises(InputError, match="damaged"):
        db.import_catalogue(InputFile("x.pdf", pdf(page()).data[:300]))


def test_a_table_that_is_a_picture_is_read_and_flagged(db, monkeypatch):
    if not ocr.available():
        unavailable("The extra 'ocr'")
    picture = png(table(page(), ROWS + "VX 6-7 | 3 | ^ | 70 | 63 | 42"))
    found = by_model(db.import_catalogue(picture, dry_run=True))
    assert heads(found["VX 6-5"]) == pytest.approx(np.array([(0, 50), (5, 45), (10, 30)]))
    assert [doubt.code for doubt in found["VX 6-5"].doubts] == ["read-from-picture"]
    monkeypatch.setattr(ocr, "available", lambda: False)
    with pytest.raises(InputError, match=r"dutypoint\[ocr\]"):
        db.import_catalogue(picture, dry_run=True)


def test_an_air_valves_chart_gives_both_directions_of_each_size(db):
    figure, pressures = page(title="Air valve AV 3F"), np.linspace(-0.4, 0.4, 201)
    axes = figure.add_axes((0.12, 0.25, 0.7, 0.55), xlabel="Air flow [Nm³/h]", ylabel="Δp [bar]")
    for dn in (50, 80, 100):
        flows = 0.3 * dn**2 * np.sign(pressures) * np.sqrt(np.abs(pressures))
        axes.plot(flows, pressures, "k")
        axes.annotate(f"DN {dn}", (flows[-1], 0.41), size=8, ha="center")
    axes.set(xlim=(-2500, 2500), ylim=(-0.5, 0.5))
    axes.grid(lw=0.3)
    valves = db.import_catalogue(pdf(figure), dry_run=True).content.air_valves
    assert sorted((valve.model, valve.dn) for valve in valves) == [
        ("AV 3F", dn) for dn in (50, 80, 100)
    ]
    for valve in valves:
        assert {(c.direction, c.basis) for c in valve.curves} == {
            ("inflow", "normal"),
            ("outflow", "normal"),
        }
        flows = [np.interp(25_000, c.pressures_pa, c.flows_m3_s) * 3600 for c in valve.curves]
        assert flows == pytest.approx([0.15 * valve.dn**2] * 2, rel=0.01)


def test_bare_numbers_are_impellers_only_where_the_heads_go_with_their_squares(db):
    def read(curves):
        found = db.import_catalogue(pdf(chart(page(title="NK 65-200"), curves)), dry_run=True)
        return {(curve.model, curve.impeller_m) for curve in found.curves}

    assert read({"200": (50, 90), "160": (32, 72)}) == {("NK 65-200", 0.2), ("NK 65-200", 0.16)}
    assert read({"200": (50, 90), "160": (40, 90)}) == {
        ("NK 65-200 200", None),
        ("NK 65-200 160", None),
    }


def test_a_label_finds_its_row_under_a_wrong_title_and_makes_no_pump_of_its_own(db):
    rows = (
        "Model | m³/h | 0 | 5 | 10\nPZ 32-16/3 | H m | 30 | 27 | 18\nPZ 40-16/3 | ^ | 50 | 45 | 30"
    )
    curves = {"16/3": (30, 10), "20/9": (70, 10)}
    result = db.import_catalogue(pdf(table(page(), rows), chart(page(title="E60"), curves)))
    sources = {record.model: record.source for record in result.content.pumps}
    assert sources == {"PZ 32-16/3": "sheet.pdf, pages 1 and 2", "PZ 40-16/3": "sheet.pdf, page 1"}
    assert "'20/9'" in result.unread[0].message

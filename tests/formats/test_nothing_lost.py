"""Layouts in which a figure, a row or a whole curve could go missing without a word."""

import datetime
import io
import zipfile

import openpyxl
import pytest

from dutypoint.errors import InputError
from dutypoint.formats.duty_list import read_duties
from dutypoint.formats.files import InputFile
from dutypoint.formats.importing import ImportOptions, read_catalogue
from dutypoint.formats.tables import TableOptions
from dutypoint.records import EFFICIENCY, FLOW, HEAD

HEADER = ["Q [l/s]", "H [m]"]
WIDE = "Model,Q [l/s],0,10,20"


def file(data):
    return InputFile("pump", data.encode() if isinstance(data, str) else data)


def read(data, **options):
    return read_catalogue([file(data)], ImportOptions(**options))


def refusal(data, **options):
    with pytest.raises(InputError) as caught:
        read(data, **options)
    return str(caught.value)


def said(reading):
    return " ".join(warning.message for warning in reading.warnings)


def xlsx(rows, merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ([10, "#DIV/0!"], "row 3: '#DIV/0!' under 'H [m]' is not a number"),
        (["#REF!", "#REF!"], "row 3: '#REF!' under 'Q [l/s]' is not a number"),
        (["=A2+10", "=B2-2"], "row 3: '=A2+10' under 'Q [l/s]' is a formula with no saved value"),
        ([10, datetime.date(2024, 5, 28)], "row 3: '2024-05-28' under 'H [m]' is a date"),
    ],
)
def test_a_cell_without_its_figure_is_refused(row, expected):
    assert expected in refusal(xlsx([HEADER, [0, 30], row, [20, 22]]))


def test_not_available_is_a_gap_and_an_error_outside_the_table_is_harmless():
    rows = [[*HEADER, "eta [%]"], [0, 30, "#N/A", None, "#REF!"], [20, 22, 70]]
    (curve,) = read(xlsx(rows)).content.pumps
    assert curve.points[:, HEAD].tolist() == [30, 22]


@pytest.mark.parametrize("stored", ['office:string-value=""', 'office:value="0"'])
def test_an_error_in_an_ods_workbook_is_refused(stored):
    cell = '<table:table-cell office:value-type="string"{}><text:p>{}</text:p></table:table-cell>'
    error = f' {stored} calcext:value-type="error"'
    rows = "".join(
        f"<table:table-row>{cell.format('', flow)}{cell.format(mark, head)}</table:table-row>"
        for flow, head, mark in [(*HEADER, ""), (0, 30, ""), (10, "#DIV/0!", error), (20, 22, "")]
    )
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="S">{rows}</table:table>')
    assert "row 3: '#DIV/0!'" in refusal(data.getvalue())


def test_a_merged_cell_holds_for_all_its_rows():
    rows = [["Model", "rpm", *HEADER], ["A", 2900, 0, 30], [None, None, 9, 20]]
    rows += [["B", None, 0, 40], [None, None, 9, 30]]
    curves = read(xlsx(rows, ["A2:A3", "B2:B5"])).content.pumps
    assert [(curve.model, curve.speed_rpm) for curve in curves] == [("A", 2900), ("B", 2900)]


def test_a_merged_liquid_holds_for_each_duty():
    rows = [["Tag", *HEADER, "Liquid"], ["A", 60, 70, "seawater"], ["B", 30, 40]]
    duties, *_ = read_duties(file(xlsx(rows, ["D2:D3"])), TableOptions())
    assert [duty.arguments["liquid"] for duty in duties] == ["seawater"] * 2


def test_curves_side_by_side_may_have_different_units():
    first, second = read(
        "Pump A,,Pump B,\nQ [l/s],H [m],Q [m3/h],H [ft]\n0,30,0,100\n10,28,72,50\n"
    ).content.pumps
    assert first.points[1, [FLOW, HEAD]] == pytest.approx([0.01, 28])
    assert second.points[1, [FLOW, HEAD]] == pytest.approx([0.02, 15.24])


def test_a_column_repeated_in_another_unit_must_agree():
    table = "Q [l/s],Q [m3/h],H [m],H [bar]\n0,0,30,3\n0.3,1,29,2.9\n10,{},28,2.8\n"
    reading = read(table.format(36))
    assert (len(reading.content.pumps), reading.warnings) == (1, [])
    assert "several columns give one quantity" in refusal(table.format(63))


def test_a_duty_list_warns_of_flows_that_disagree():
    _, warnings, _ = read_duties(file("Q [l/s],Q [m3/h],H [m]\n10,36,9\n10,90,9\n"), TableOptions())
    assert "line 3: 'Q [m3/h]' disagrees with 'Q [l/s]'" in warnings[0].message


def test_a_tag_with_a_hash_is_no_comment():
    table = "Tag,Q [l/s],H [m]\n#2,tbd,tbd\n# checked\n#3,20,30\n"
    duties, *_ = read_duties(file(table), TableOptions())
    assert [(duty.tag, duty.error is None) for duty in duties] == [("#2", False), ("#3", True)]


def test_one_fraction_among_percentages_is_refused_but_a_low_end_is_not():
    table = "Q [l/s],H [m],eta [%]\n0.1,30,0.6\n10,28,{}\n20,22,70\n40,0.1,0.5\n"
    assert "line 3: '0.5' under 'eta [%]' looks like a fraction" in refusal(table.format(0.5))
    (curve,) = read(table.format(50)).content.pumps
    assert curve.points[:, EFFICIENCY] == pytest.approx([0.006, 0.5, 0.7, 0.005])


def test_figures_without_a_heading_are_warned_of():
    assert "column 3, no heading" in said(read(xlsx([HEADER, [0, 30, 40], [10, 28, 38]])))


def test_each_block_of_a_wide_table_has_its_own_title():
    table = f"2900 rpm\n{WIDE}\nA,H [m],30,28,22\n1450 rpm\n{WIDE}\nB,H [m],7,6,5\n"
    assert [curve.speed_rpm for curve in read(table).content.pumps] == [2900, 1450]


def test_a_wide_table_names_what_it_leaves_out():
    reading = read(f"{WIDE},Weight\nA,H [m],30,28,22,45\n1450 rpm\nB,H [m],7,6,5,40\n")
    assert [curve.points[-1, HEAD] for curve in reading.content.pumps] == [22, 5]
    assert "'Weight'" in said(reading)
    assert "line 3: '1450 rpm' has no figures" in said(reading)


def test_a_wide_row_of_footnoted_figures_is_refused():
    assert "line 3: '40*'" in refusal(f"{WIDE}\nA,H [m],30,28,22\nB,H [m],40*,38*,32*\n")


def test_a_nameless_curve_past_the_limit_is_refused():
    rows = "".join(f"{flow},9\n" for flow in range(10_001))
    assert "a curve has 10,001 points" in refusal(f"Q [l/s],H [m]\n{rows}")


def test_heads_across_the_top_do_not_pass_for_flows():
    table = "Model,Head [m],10,20,30\nA,,300,200,50\n"
    (curve,) = read(table, flow_unit="l/s").content.pumps
    assert curve.points[:, [FLOW, HEAD]].tolist() == [[0.05, 30], [0.2, 20], [0.3, 10]]


def test_a_wide_table_may_have_its_caption_and_further_headings_above_the_flows():
    reading = read("Modello;Portata l/s;;;Peso\n;0;10;20\nA;30;28;22;45\n", head_unit="m")
    assert reading.content.pumps[0].points[-1, [FLOW, HEAD]] == pytest.approx([0.02, 22])
    assert "'Peso'" in said(reading)


@pytest.mark.parametrize("header", ["Tag,Q [m3/h],H [m]", "Tag,H [m],Q [l/s]", ",m3/h,m"])
def test_a_second_header_in_a_duty_list_is_refused(header):
    table = f"Tag,Q [l/s],H [m]\nA,60,70\n{header}\nB,100,40\n"
    with pytest.raises(InputError, match=r"line 3: .* starts a second table"):
        read_duties(file(table), TableOptions())

import io
import math
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dutypoint.errors import InputError
from dutypoint.formats.encoding import decode, guess_warnings
from dutypoint.formats.files import InputFile
from dutypoint.formats.table_writer import OutputTable, table_format, write_tables
from dutypoint.formats.tables import Field, TableOptions, Vocabulary, read_table, sheet, workbook
from dutypoint.results import Range
from dutypoint.units import Kind

WORDS = Vocabulary(
    Field("name"),
    Field("flow", "Q, portata", Kind.FLOW),
    Field("head", "H", Kind.HEAD, Kind.PRESSURE),
)


def table(content, required=("flow",), **options):
    data = content.encode() if isinstance(content, str) else content
    return read_table(InputFile("t.csv", data), WORDS, required, TableOptions(**options))


def refusal(content, **options):
    with pytest.raises(InputError) as caught:
        table(content, **options).quantities("flow")
    return str(caught.value)


def xlsx(*rows, hidden=(), far=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    if far:
        book.active[far] = 1
    for name in hidden:
        book.create_sheet(name).sheet_state = "hidden"
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "flow [m3/s],head [m]\n1.5,30.2\n1450,7\n",
        "flow [m3/s];head [m]\r\n1,5;30,2\r\n1.450;7\r\n",
        "flow [m3/s]\thead [m]\r1,5\t30,2\r1 450\t7",
        "flow [m3/s]|head [m]\n1.5|30.2\n1'450|7\n",
        'flow [m3/s],head [m]\n"1,5","30,2"\n1450,7\n',
        'flow [m3/s],head [m]\n1.5,30.2\n"1,450",7\n',
        "sep=;\nflow [m3/s];head [m]\n1.5;30.2\n1450;7\n",
        "Pump 7, rev. 2, draft\n\n,,\n FLOW (M3/S) , Head (m) ,\n1.5 , 30.2,\n\n1.45e3,7,\n",
        "Q,H\n# [m³/s],[m]\n1.5,30.2\n# a comment\n1450,7\n",
        "flow_m3_s,head_m\n1.5,30.2\nflow_m3_s,head_m\n1450,7\n",
        "Portata Q in m³/s;H/m\n1,5;30,2\n1450;7\n",
        "Q [m3/s]   H [m]\n  1,5   30,2\n 1450   7\n",
        "Q [m3/s],H [m]\n1.5,30.2\n1 450,7\n",
        "Q,H\n1.5 m3/s,30.2 m\n1450000 l/s,7m\n",
    ],
)
def test_one_table_however_it_is_saved(text):
    read = table(text)
    assert read.quantities("flow") == pytest.approx([1.5, 1450])
    assert read.quantities("head") == pytest.approx([30.2, 7])


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252", "cp850", "mac_roman"],
)
def test_encodings(encoding):
    read = table("name;Q [l/s]\nSocietà Müller;1\n".encode(encoding))
    assert read.texts("name") == ["Società Müller"]
    guessed = [warning.code for warning in read.warnings] == ["encoding-guessed"]
    assert guessed == (not encoding.startswith("utf"))


def test_degrees_are_not_read_as_half_of_a_two_byte_letter():
    text = "tag,flow [l/s],head [m],static head [m],temperature [°C]\nP-103,8,Вете Ботиро,10,20\n"
    assert "[°C]" in decode(InputFile("t", text.encode("cp1251"))).text


def test_a_code_page_can_be_stated_and_units_alone_raise_no_doubt():
    assert table("name;Q [l/s]\nŁódź;1\n".encode("cp1250"), encoding="cp1250").texts("name") == [
        "Łódź"
    ]
    assert guess_warnings(decode(InputFile("t", "Q [m³/h]".encode("cp1252"))), "t") == ()
    assert "encoding: 'hex' is not an encoding" in refusal("Q\n1", encoding="hex")


def test_a_stray_byte_does_not_spoil_utf8():
    data = "Müller, m³/h, °C, già, perch".encode() + b"\xe9"
    assert decode(InputFile("t", data)).text == "Müller, m³/h, °C, già, perché"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Q [l/s],H [m]\n1,5,30,2\n", "line 2: '1,5,30,2' has more fields"),
        ("Q [l/s],H [m],\n1,30,\n1,5,30\n", "line 3: '1,5,30' has more fields"),
        ("Q [l/s],H [m],name\n1,30,\n1,5,30,\n", "line 3"),
        ("Q [l/s];H [m]\n1,450;30\n", "line 2: '1,450' under 'Q [l/s]' is ambiguous"),
        ("Q [l/s];H [m]\n1.450;30\n", "decimal='comma'"),
        ("Q [l/s];H [m]\n1,5;3\n2.5;2\n1.450;1\n", "line 4"),
        ("Q,H\n1,30\n", "'Q' has no unit"),
        ("Q [kg/s],H\n1,30\n", "'kg/s' in 'Q [kg/s]' is not a unit of flow"),
        ('name,Q [l/s]\n"two\nlines",1\nx,inf\n', "line 4: 'inf'"),
        ('name,Q [l/s]\na,1\n"open,2\nb,3\n', "line 3: a cell opens with a quote"),
        ("Q [l/s],flow [l/s]\n1,2\n", "both give the flow"),
        ("a,b\n1,2\n", "no column 'flow' was found among 'a', 'b'"),
        ("\n\n", "is empty"),
        (b"PK\x03\x04 broken", "cannot be opened as a workbook"),
        (b"%PDF-1.4", "digitise()"),
    ],
)
def test_refusals_name_the_place_and_the_cause(text, words):
    assert words in refusal(text)


def test_the_decimal_option_settles_a_file():
    text = "Q [m3/s];H [m]\n1,450;30\n"
    assert table(text, decimal="comma").quantities("flow") == [1.45]
    assert table(text, decimal="point").quantities("flow") == [1450]


def test_names_stay_text_and_gaps_are_not_zero():
    read = table('name,Q [l/s],H [bar]\n0450,-,0.980665\nNA,n/a,\n"=""007""",2,\n')
    assert read.texts("name") == ["0450", "NA", "007"]
    assert [math.isnan(value) for value in read.quantities("flow")] == [True, True, False]
    assert read.quantities("head")[0] == pytest.approx(10)


def test_a_note_under_the_table_is_left_out_with_a_warning():
    read = table("Q [l/s],H [m]\n1,30\n2,20\nTolerances to ISO 9906\n")
    assert len(read) == 2
    assert "line 4" in read.warnings[0].message


def test_ranges():
    read = table("H [m];Q [l/s]\n750-780;1\n1,5 ÷ 2;1\n3 to 4 mm;1\n;1\n")
    assert read.ranges("head") == [Range(750, 780), Range(1.5, 2), Range(0.003, 0.004), None]


def test_a_workbook_keeps_its_numbers_apart_from_typed_text():
    read = table(
        xlsx([], ["Title"], ["Q [m3/s]", "H [m]"], [1.125, "2,5"], ["1.125", 3], hidden=["Old"])
    )
    assert read.quantities("flow").tolist() == [1.125, 1125]
    assert read.place(1) == "t.csv, sheet 'Sheet', row 5"
    assert "'Old'" in read.warnings[0].message


def ods(kind, repeats):
    """A heading over a cell of that `kind`, repeated down and across."""
    rows = (
        '<table:table-row><table:table-cell office:value-type="string"><text:p>Q [m3/s]</text:p>'
        "</table:table-cell></table:table-row><table:table-row><table:table-cell "
        'office:value-type="float" office:value="2.5"/></table:table-row>'
        f'<table:table-row table:number-rows-repeated="{repeats[0]}">'
        f'<table:table-cell table:number-columns-repeated="{repeats[1]}" {kind}/></table:table-row>'
    )
    content = f'<office:spreadsheet><table:table table:name="A">{rows}</table:table>'
    with zipfile.ZipFile(data := io.BytesIO(), "w") as parts:
        parts.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        parts.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        parts.writestr("content.xml", f"{content}</office:spreadsheet>")
    return data.getvalue()


def test_an_ods_workbook_is_as_large_as_its_filled_cells():
    assert table(ods("", (1_048_574, 16_384))).quantities("flow") == [2.5]
    filled = 'office:value-type="float" office:value="1"'
    assert "cells, past the limit" in refusal(ods(filled, (90_000, 1000)))


def test_formatting_far_from_the_table_is_harmless():
    book = openpyxl.load_workbook(io.BytesIO(xlsx(["Q [m3/s]"], [2])))
    book.active["XFD1048576"].number_format = "0.0"
    book.save(data := io.BytesIO())
    assert table(data.getvalue()).quantities("flow") == [2]


def test_limits(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 1000)
    assert "unpacks to" in refusal(xlsx(["Q [l/s]"], [1]))
    monkeypatch.setattr(sheet, "MAX_ROWS", 3)
    assert "5 rows, past the limit of 3" in refusal("Q [l/s]\n1\n2\n3\n4\n")


def test_a_long_column_is_read_like_a_short_one():
    read = table("Q [m3/s];H [m]\n" + "".join(f"{n},5;{n // 10}\n" for n in range(25_000)))
    assert read.quantities("flow").tolist() == [n + 0.5 for n in range(25_000)]
    assert read.quantities("head").tolist() == [n // 10 for n in range(25_000)]


AWKWARD = [
    "0450",
    "=1+1",
    "+x",
    "-x",
    "@x",
    "'=x",
    "'x",
    'a "b", c; d',
    "1,5",
    "<r>x</r>",
    "_x0041_",
]


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_written_text_comes_back_and_is_never_a_formula(file_format):
    rows = [[name, -0.1 - 0.2] for name in AWKWARD]
    data = write_tables([OutputTable("T", ["name", "Q [m3/s]"], rows)], file_format)
    read = table(data)
    assert read.texts("name") == AWKWARD
    assert set(read.quantities("flow")) == {-0.3}
    if file_format == "xlsx":
        cells = openpyxl.load_workbook(io.BytesIO(data)).active["A"]
        assert {cell.data_type for cell in cells} == {"s"}
    else:
        assert not any(line[0] in "=+-@" for line in data.decode("utf-8-sig").splitlines())


def test_the_format_follows_the_name():
    assert table_format("a.XLSX", "output") == "xlsx"
    with pytest.raises(InputError, match=r"output: 'a\.txt' must end in"):
        table_format("a.txt", "output")


@given(
    st.lists(st.integers(-(10**9), 10**9), min_size=1, max_size=8),
    st.sampled_from([(",", "."), (".", ","), (" ", ","), ("'", "."), ("", ",")]),
    st.sampled_from(";\t"),
)
def test_numbers_in_any_locale(cents, marks, separator):
    local = str.maketrans({",": marks[0], ".": marks[1]})
    rows = "".join(f"{f'{n / 100:,.2f}'.translate(local)}{separator}1\n" for n in cents)
    read = table(f"Q [m3/s]{separator}H [m]\n{rows}")
    assert read.quantities("flow").tolist() == [n / 100 for n in cents]

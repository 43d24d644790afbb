import io
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dutypoint import InputError, InputFile


def schedule(db, text, **options):
    return db.select_for_duties(InputFile("duties.csv", text.encode()), **options)


def test_each_row_is_a_selection_and_its_own_values_come_first(bundled):
    text = "Sigla;Portata [m³/h];Prevalenza;density [kg/m3];series\n"
    text += "A;216;73,7 m;;\nB;72;1,2 bar;1200;N\n"
    first, second = schedule(bundled, text, series="LSN", limit=2).results
    alone = bundled.select_pumps(flow="60 l/s", head="73.7 m", series="LSN", limit=2)
    assert [item.id for item in first.candidates] == [item.id for item in alone.candidates]
    assert second.duty.head_m == pytest.approx(1.2e5 / 1200 / 9.80665)
    assert {item.series for item in second.candidates} == {"N"}


def test_a_bad_row_is_reported_and_the_others_go_on(bundled):
    rows = "A,x,10\nB,1,5,30,2\nC,-5,10\nD,5,\nE,25,12\nF,900,900\n"
    steps = []
    result = schedule(
        bundled, f"tag,flow [l/s],head [m]\n{rows}", progress=lambda *at: steps.append(at)
    )
    errors = [row.error and row.error.message for row in result.results]
    causes = ["not a number", "more fields", "above zero", "no head"]
    assert all(cause in error for cause, error in zip(causes, errors, strict=False))
    assert errors[4:] == [None, None]
    assert [bool(row.candidates) for row in result.results] == [False] * 4 + [True, False]
    assert [item.message.partition(":")[0] for item in result.warnings] == [
        f"duties.csv, line {line}" for line in (2, 3, 4, 5)
    ]
    assert list(result.to_frame()["status"]) == ["bad row"] * 4 + ["selected", "no pump"]
    assert steps[-1] == ("Selecting", 5, 6)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("flow,head\n1,2\n", {}, "no unit is given for the flow and head"),
        ("flow [l/s]\n1\n", {}, "no column 'head'"),
        ("flow [l/s],head [m]\n1,2\n", {"control": "x"}, "control: 'x'"),
        ("flow [l/s],head [m]\n1,2\n", {"flow": "1 l/s"}, "cannot go with"),
        ("flow [l/s],head [m]\n" + "1,2\n" * 5001, {}, "limit of 5,000"),
    ],
    ids=range(5),
)
def test_a_fault_of_the_whole_is_refused(bundled, text, options, words):
    with pytest.raises(InputError, match=words):
        schedule(bundled, text, **options)


def test_the_workbook_marks_estimates_and_keeps_text_as_text(bundled):
    result = schedule(bundled, "tag,flow [gpm],head [ft]\n=A1,950,240\n", series="LSN", limit=2)
    book = openpyxl.load_workbook(io.BytesIO(result.to_file("xlsx")))
    row = {heading.value: cell for heading, cell in book["Schedule"].columns}
    assert (row["tag"].value, row["tag"].data_type) == ("=A1", "s")
    assert (row["flow [gpm]"].value, row["head [ft]"].value) == (950, 240)
    assert row["data quality"].value == row["efficiency and power quality"].value == "estimated"
    assert book["All candidates"].max_row == 3


CELLS = st.sampled_from(
    ["", "25", "12 m", "1,450", "-1", "1e308", "x", "-", '"', "0", "2.5", "nan"]
)


@given(st.lists(st.lists(CELLS, min_size=1, max_size=6), max_size=3))
def test_any_rows_give_a_result_or_our_own_error(bundled, rows):
    text = "flow [l/s];head [m];static head [m];in parallel;frequency\n25;12,5\n"
    with suppress(InputError):
        result = schedule(bundled, text + "\n".join(map(";".join, rows)), limit=1)
        assert all((row.error is None) != (row.duty is None) for row in result.results)
        assert result.results[0].candidates

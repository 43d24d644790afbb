import tomllib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dutypoint import InputError, InputFile
from dutypoint.formats.system_profile import TABLE_KEYS
from dutypoint.formats.system_schema import (
    LiquidSection,
    PipeSection,
    SuctionSection,
    SystemSection,
)
from dutypoint.web.pages.conveying import DESIGN
from dutypoint.web.pages.fields import Field, Group
from dutypoint.web.pages.forms import MOST_ROWS, Form
from dutypoint.web.pages.system_form import PIPES, system_of, values_of
from dutypoint.web.pages.systems import CURVE

EXAMPLES = Path(__file__).parents[3] / "examples"
STATION_TABLES = ("station", "wet_well", "air_valves", "report", "surge", "device")
"""These have pages of their own."""
SYSTEMS = [
    path
    for path in sorted(EXAMPLES.glob("*.toml"))
    if "pipe" in tomllib.loads(path.read_text("utf-8"))
]


def number(text):
    return Form([Group([Field("price", "Price", kind="number")])], {"price": text}).arguments()


@pytest.mark.parametrize(("text", "value"), [("0,12", 0.12), (" 0,125", 0.125), ("1e3", 1000)])
def test_a_number_may_have_a_decimal_comma(text, value):
    assert number(text) == {"price": value}


@pytest.mark.parametrize("text", ["1,450", "nan", "inf", "1_0", "12 €", "1,2,3"])
def test_an_unclear_number_is_refused(text):
    with pytest.raises(InputError) as refusal:
        number(text)
    assert refusal.value.place == "price"


@given(st.lists(st.integers(0, 9999), unique=True, max_size=8))
def test_rows_keep_the_order_that_they_came_in_and_empty_ones_are_dropped(numbers):
    typed = {f"pipe.{at}.length": f"{at} m" if at % 3 else " " for at in numbers}
    pipes = CURVE.form(typed).arguments(PIPES)["pipe"]
    assert [pipe["length"] for pipe in pipes] == [f"{at} m" for at in numbers if at % 3]


def test_too_many_rows_are_refused():
    form = CURVE.form({f"pipe.{at}.length": "1 m" for at in range(MOST_ROWS + 1)})
    with pytest.raises(InputError, match=f"{MOST_ROWS} rows at most"):
        form.arguments()


def test_a_section_gives_only_what_its_kind_has():
    typed = {"section.1.kind": "mitre", "section.1.mitre": "45 deg", "section.1.length": "5 m"}
    line = DESIGN.form({"material": "wheat", "solids_flow": "1 t/h", **typed}).arguments()
    assert line["section"] == [{"kind": "mitre", "mitre": "45 deg"}]


def test_fittings_are_counted():
    typed = {
        "pipe.1.length": "1 m",
        "pipe.1.fittings": "4 x elbow 90; 2 exit, 3×elbow 90, tee run,",
    }
    fittings = PipeSection(**system_of(CURVE.form(typed))["pipe"][0]).fittings
    assert fittings == {"elbow 90": 7, "exit": 2, "tee run": 1}


def test_the_form_has_a_field_for_every_key_of_a_system_file():
    """Opening a file would drop any other key in silence."""
    keys = {
        *SystemSection.model_fields.keys() - {"pipe", "suction", *STATION_TABLES, *TABLE_KEYS},
        *LiquidSection.model_fields,
        *(f"suction.{key}" for key in SuctionSection.model_fields),
        *(f"pipe.1.{key}" for key in PipeSection.model_fields),
    }
    assert CURVE.form(dict.fromkeys(keys, "x")).values.keys() == keys


@pytest.mark.parametrize("path", SYSTEMS, ids=lambda path: path.stem)
def test_an_opened_system_file_gives_the_answer_of_the_file(bundled, path):
    files = [file for file in (path, path.with_suffix(".csv")) if file.exists()]
    form = CURVE.form(values_of(*(InputFile(file.name, file.read_bytes()) for file in files)))
    opened, read = bundled.system_curve(system_of(form)), bundled.system_curve(path)
    assert (opened.points, opened.grade_line) == (read.points, read.grade_line)


def test_the_keys_that_read_a_profile_are_applied_when_a_file_is_opened():
    """They have no field, since the form's cells are written out under plain headings."""
    keys = {"profile": "chainage,elevation\n0,10\n1000,30", "profile_length_unit": "ft"}
    assert "[ft]" in values_of(keys)["profile"]

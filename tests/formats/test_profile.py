import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dutypoint.errors import InputError
from dutypoint.formats.files import InputFile
from dutypoint.formats.profile import read_profile
from dutypoint.formats.table_writer import OutputTable, write_tables
from dutypoint.units import Kind

FOOT = Kind.LENGTH.us_unit


def read(text, **options):
    data = text if isinstance(text, bytes) else text.replace("|", "\n").encode()
    return read_profile(InputFile("line.csv", data), **{"diameter": 0.4} | options)


def codes(reading):
    return [notice.code for notice in reading.warnings]


@pytest.mark.parametrize(
    "text",
    [
        "No,Distance_m,Elevation_m|A,0,10|,1250,12.5",
        "Progressiva [km];Quota [m]|0;10|1,25;12,5",
        "Chainage (m),Level (m)|0+000,10|1+250.0,12.5",
        "PK [km];Cote [m]|PK 0+000;10|PK 1+250,00;12,5",
        "Survey|x,z|m,m|0,10|1250,12.5",
        "chainage [m],ground level [m],invert level [m]|0,11,10|1250,14,12.5",
        write_tables([OutputTable("A", ["x [m]", "z [m]"], [[0, 10], [1250, 12.5]])], "xlsx"),
    ],
    ids=range(7),
)
def test_one_line_written_in_many_ways(text):
    reading = read(text)
    assert reading.profile.chainages.tolist() == [0, 1250]
    assert reading.profile.elevations.tolist() == [10, 12.5]
    assert codes(reading) == []


def test_stations_in_feet_are_hundreds():
    profile = read("Station,Elev|0+00,100|12+50.5,110", length_unit=FOOT).profile
    assert profile.chainages[1] == pytest.approx(1250.5 * 0.3048)
    assert profile.elevations[1] == pytest.approx(110 * 0.3048)


def test_bore_and_material_hold_until_they_change():
    text = "x [m],z [m],DN,material|0,1,,|100,2,300,PVC|200,3,,|300,4,250,concrete"
    profile = read(text).profile
    assert profile.bores.tolist() == pytest.approx([0.4, 0.3, 0.3, 0.25])
    assert profile.coefficients.tolist() == [130, 140, 140, 120]
    assert set(read(text, hazen_williams=100).profile.coefficients) == {100}


@pytest.mark.parametrize(
    ("text", "code", "chainages"),
    [
        ("x [m],z [m]|0,1|100,2|99,3|200,4", "chainage-backward", [0, 100, 200]),
        ("x [m],z [m]|0,1|100,|200,4", "point-incomplete", [0, 200]),
        ("x [m],z [m]|0,1|100,1|100,4|200,4", "chainage-repeated", [0, 100, 100.001, 200]),
        ("x [m],z|0,1|200,4", "unit-assumed", [0, 200]),
        ("x [m],ground [m]|0,1|200,4", "ground-levels", [0, 200]),
    ],
)
def test_what_is_mended_is_said(text, code, chainages):
    reading = read(text)
    assert codes(reading) == [code]
    assert reading.profile.chainages.tolist() == pytest.approx(chainages)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("chainage,elevation|0,1|100,2", "length_unit"),
        ("chainage,elevation|0+000,1|0+100,2", "length_unit"),
        ("x [km],z|0,1|1,2", "'z' has no unit"),
        ("x [m],z [m]|0,1", "at least two points"),
        ("x [m],colour|0,red|1,blue", "no column 'elevation'"),
        ("x [m],z [m]|0,1|9000,2|200,3|300,4|400,5|500,6", "line 4.*steps back"),
        ("x [m],z [m]|300,1|200,2|100,3", "sort the rows"),
        ("x [m],z [m]|0+000,1|250,2", "line 3.*not a station"),
        ("x [m],z [m]|0,1|100,two", "line 3.*not a number"),
        ("x [km],z [m]|0,1|5000,2", "limit of 2000 km"),
        ("x [m],z [m]|0,1|2.5,80", "Check the units"),
        ("x [m],z [m],bore [m]|0,1,400|100,2,", "line 2.*not from"),
        ("x [m],z [m],material|0,1,cheese|100,2,", "line 2.*hazen_williams"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_remedy(text, said):
    with pytest.raises(InputError, match=said):
        read(text)


CELLS = st.sampled_from(["", "0", "1+250", "12+5", "-3", "400", "1e308", "-1e308", "x", "900.5"])


@given(st.lists(st.tuples(CELLS, CELLS, CELLS), max_size=6))
def test_any_table_gives_rising_chainages_or_our_error(rows):
    with contextlib.suppress(InputError):
        x = read("|".join(["x [m],z [m],dn", *map(",".join, rows)])).profile.chainages
        assert (x[1:] > x[:-1]).all()

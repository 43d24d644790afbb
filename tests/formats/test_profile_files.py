"""Profiles from the programs and surveys that make them."""

import io
import zipfile
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dutypoint.errors import InputError
from dutypoint.formats.files import InputFile
from dutypoint.formats.profile import read_profile
from dutypoint.formats.profiles import xml_routes
from dutypoint.formats.system_file import read_system
from dutypoint.formats.tables import TableOptions
from dutypoint.messages import Input, parts_of
from dutypoint.units import Kind

FILES = Path(__file__).with_name("files")
KML, LANDXML = ((FILES / name).read_text("utf-8") for name in ("route.kml", "landxml.xml"))
GPX = (
    '<gpx xmlns="http://www.topografix.com/GPX/1/1"><trk><name>Main</name><trkseg>'
    '<trkpt lat="0" lon="179.995"><ele>50</ele></trkpt><trkpt lat="0" lon="-179.995"><ele>58</ele>'
    '</trkpt></trkseg><trkseg><trkpt lat="0.01" lon="-179.995"><ele>47</ele></trkpt></trkseg>'
    "</trk></gpx>"
)


def read(content, cover=None, length_unit=None, diameter=0.4, **options):
    if isinstance(content, str):
        content = (FILES / content).read_bytes() if content.endswith(".csv") else content.encode()
    unit = length_unit and Kind.LENGTH.find_unit(length_unit)
    return read_profile(
        InputFile("line", content),
        diameter=diameter,
        cover=cover,
        length_unit=unit,
        options=TableOptions(**options),
    )


def points(*arguments, **options):
    profile = read(*arguments, **options).profile
    return np.column_stack([profile.chainages, profile.elevations]).round(1).tolist()


def refusal(*arguments, **options):
    with pytest.raises(InputError) as caught:
        read(*arguments, **options)
    return caught.value.message


def advice(message):
    inputs = [part for part in parts_of(message) if isinstance(part, Input)]
    return {part.name: part.value or "m" for part in reversed(inputs)}


def test_the_invert_is_taken_before_the_ground():
    reading = read("profile-invert.csv")
    assert reading.profile.elevations.tolist() == [100, 104, 101, 106, 102]
    assert [column.meaning for column in reading.columns] == ["chainage", None, "pipe level"]


def test_an_unknown_column_under_the_ground_stops_the_reading():
    text = "Chainage (m),Ground (m),Zt (m)\n0,102,100\n300,106,104.5\n"
    assert points(text, **advice(refusal(text))) == [[0, 100], [300, 104.5]]
    assert points(text, columns="Zt (m)=-") == [[0, 102], [300, 106]]


def test_depths_and_cover_lie_under_ground_levels():
    text = "Chainage (m),{} (m),Depth (m)\n0,102,2\n300,106,\n"
    assert points(text.format("Ground"), cover=1.2) == [[0, 100], [300, 104.8]]
    unclear = text.format("Level")
    assert points(unclear) == [[0, 102], [300, 106]]
    (doubt,) = read(unclear).warnings
    assert points(unclear, cover=1, **advice(doubt.message)) == [[0, 100], [300, 105]]
    assert points("profile-invert.csv", cover=1)[0] == [0, 100]


@pytest.mark.parametrize("unit", ["mAOD", "m ü. NHN", "m s.l.m.", "m DVR90", "mNAP", "NAVD88 m"])
def test_a_datum_beside_the_unit(unit):
    assert points(f"Chainage (m);Invert level ({unit})\n0;100\n500;110\n")[1] == [500, 110]


@pytest.mark.parametrize(
    ("content", "second"),
    [
        ("profile-no-header.csv", [120, 24.9]),
        ("profile-spanish.csv", [300, 418]),
        ("1;410;0\n2;418;300\n3;405;700\n", [300, 418]),
        ("x,y,z\n500000,4000000,10\n500300,4000400,12\n", [500, 12]),
        ("1,4000000,500000,10\n2,4000400,500300,12\n3,4000800,500300,9\n", [500, 12]),
        ("Length,Pipe top\n0,5\n200,7\n", [200, 7]),
    ],
)
def test_following_the_advice_reads_the_profile(content, second):
    assert points(content, **advice(refusal(content)))[1] == second


def test_landxml():
    assert points(LANDXML) == [[0, 50], [400, 58], [900, 47.5]]
    feet = LANDXML.replace('Metric linearUnit="meter"', 'Imperial linearUnit="USSurveyFoot"')
    assert points(feet)[1] == [121.9, 17.7]
    curved = LANDXML.replace("<PVI>400 58.0</PVI>", '<ParaCurve length="200">400 58.0</ParaCurve>')
    # The middle ordinate of a vertical curve is its length times the change of grade, over 8.
    assert read(curved).profile.elevation_at(400) == pytest.approx(58 - 200 * (0.02 + 0.021) / 8)
    ground = '<ProfSurf name="EG"><PntList2D>0 52 900 49</PntList2D></ProfSurf><ProfAlign'
    both = LANDXML.replace("<ProfAlign", ground)
    assert (points(both)[0], points(both, sheet="eg", cover=1.5)[0]) == ([0, 50], [0, 50.5])


def kmz(text):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", text)
    return data.getvalue()


def test_routes_on_the_globe():
    """On WGS 84 a degree is 78,847 m east at 45°, and 111,319 m east and 110,574 m north at 0°."""
    assert points(KML) == points(kmz(KML)) == [[0, 50], [394.2, 58], [867.3, 47]]
    assert points(GPX, cover=1) == [[0, 49], [1113.2, 57], [2218.9, 46]]


@pytest.mark.parametrize(
    "text",
    [
        KML.replace(",50", "").replace(",58", "").replace(",47", ""),
        KML.replace(",50", ",0").replace(",58", ",0").replace(",47", ",0.0"),
        KML.replace("<coord", "<altitudeMode>relativeToGround</altitudeMode><coord"),
        GPX.replace("ele>", "time>"),
    ],
)
def test_a_route_without_altitudes_is_told_so(text):
    assert "has no altitudes" in refusal(text)


def test_limits_and_entities(monkeypatch):
    assert "document type" in refusal('<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>')
    assert "limit of 32 MiB" in refusal(kmz("<kml>" + " " * 2**25))
    monkeypatch.setattr(xml_routes, "MAX_POINTS", 2)
    assert "limit of 2 points" in refusal(KML)
    monkeypatch.setattr(xml_routes, "MAX_ELEMENTS", 5)
    assert "limit of 5 elements" in refusal(GPX)


def test_a_pipe_named_as_the_bore():
    reading = read("x [m],z [m],size\n0,1,PE 200 SDR17\n90,2,DN 150\n200,3,\n", diameter=None)
    assert reading.profile.bores.tolist() == pytest.approx([0.1764, 0.15, 0.15])
    assert [warning.code for warning in reading.warnings] == ["bore-taken"] * 2


def test_a_system_lays_its_pipe_under_a_route():
    pipe = {"length": "867 m", "size": "PE 200 SDR17"}
    line = {"from_level": "50 m", "to_level": "60 m", "profile": KML, "pipe": [pipe]}
    assert "'cover' lays it deeper" in read_system(line).warnings[0].message
    laid = read_system({**line, "cover": "1 m"}).system.profile
    assert laid.elevations.tolist() == [49, 57, 46]


def test_the_valves_of_a_route_come_back_as_kml(db):
    placed = db.place_air_valves(InputFile("<b>.kml", KML.encode()), diameter="DN 400", cover="1 m")
    assert "400 mm was taken" in " ".join(warning.message for warning in placed.warnings)
    root = ElementTree.fromstring(db.export_air_valve_schedule(placed, "kml"))
    spots = [point.findtext("{*}coordinates") for point in root.findall(".//{*}Point")]
    assert "10.0050000,45.0000000" in spots
    flat = db.place_air_valves(FILES / "profile-datum.csv", diameter="400 mm")
    with pytest.raises(InputError, match="no longitudes"):
        db.export_air_valve_schedule(flat, "kml")


@settings(max_examples=300)
@given(
    st.sampled_from(
        [KML, GPX, LANDXML, "x,y,z,depth\n0,0,9,1\n30,40,8,1\n", "lat,lon,gl\n1,1,1\n1,2,3"]
    ),
    st.integers(0, 340),
    st.integers(0, 6),
    st.sampled_from(["", " ", ",", "nan", "1e308", "-", "<", "<PVI/>", "0", "\n", "é"]),
)
def test_any_damage_gives_a_sound_profile_or_our_own_error(text, start, cut, piece):
    start %= len(text)
    with suppress(InputError):
        profile = read((text[:start] + piece + text[start + cut :]).encode(), None, "m").profile
        assert (np.diff(profile.chainages) > 0).all()
        assert np.isfinite(profile.elevations).all()

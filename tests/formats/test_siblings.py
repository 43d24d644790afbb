"""Other ways of saving the same pump, profile or duties, each of which must read the same."""

import io

import numpy as np
import pytest
import xlsxwriter

from dutypoint import InputError, InputFile
from dutypoint.formats.duty_list import read_duties
from dutypoint.formats.importing import ImportOptions, read_catalogue
from dutypoint.formats.profile import read_profile
from dutypoint.formats.station_files import files_of, in_one_file
from dutypoint.formats.system_file import read_system
from dutypoint.formats.tables import TableOptions
from dutypoint.messages import Input, parts_of
from dutypoint.units import Kind, parse
from dutypoint.web.pages.system_form import values_of

UNITS = {"flow_unit": "l/s", "head_unit": "m", "length_unit": "m"}


def saved(content):
    return InputFile("f", content.encode() if isinstance(content, str) else content)


def workbook(rows, merged):
    with xlsxwriter.Workbook(data := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for cells in merged:
            sheet.merge_range(cells, "")
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
    return data.getvalue()


def pumps(content, **options):
    return read_catalogue([saved(content)], ImportOptions(**options)).content.pumps


def curves(content, **options):
    return [(p.points[:, :2] * [1e3, 1]).round(6).tolist() for p in pumps(content, **options)]


def levels(content, length_unit=None, **options):
    unit = length_unit and Kind.LENGTH.find_unit(length_unit)
    given = TableOptions(**options)
    profile = read_profile(saved(content), diameter=0.3, length_unit=unit, options=given).profile
    return np.column_stack([profile.chainages, profile.elevations]).round().tolist()


def duties(content):
    return [(row.tag, row.arguments) for row in read_duties(saved(content), TableOptions())[0]]


def advice(reader, content, **options):
    with pytest.raises(InputError) as caught:
        reader(content, **options)
    inputs = [part for part in parts_of(caught.value.message) if isinstance(part, Input)]
    return {part.name: part.value or UNITS[part.name] for part in inputs}


@pytest.mark.parametrize(
    "title", ["RPM;1750;Hz;60", "Speed;1750;Hz;60", "Speed;60;Hz;1750;rpm", "n = 1 750 min-1;60 Hz"]
)
def test_a_speed_in_a_title(title):
    (pump,) = pumps(f"{title}\nQ [l/s];H [m]\n0;32\n40;30\n")
    assert (pump.speed_rpm, pump.frequency_hz) == (1750, 60)


@pytest.mark.parametrize(
    "content",
    [
        "name,H0 [m],Q1 [l/s],H1 [m]\nA,40,10,35\nB,50,10,44\n",
        "Model,H at 0 l/s (m),H at 10 l/s (m)\nA,40,35\nB,50,44\n",
        "Model,l/s @ 50 m,l/s @ 44 m,l/s @ 40 m,l/s @ 35 m\nA,,,0,10\nB,0,10,,\n",
        "Q [l/s],Head [m],\n,Ø180,Ø200\n0,40,50\n10,35,44\n",
        '{"A": [{"q_lps": 0, "h_m": 40}, {"q_lps": 10, "h_m": 35}],'
        ' "B": [{"q_lps": 0, "h_m": 50}, {"q_lps": 10, "h_m": 44}]}',
        '{"units": {"q": "l/s"}, "h_unit": "m", "pumps": [{"model": "A", "q": [0, 10],'
        ' "h": [40, 35]}, {"model": "B", "q": [0, 10], "h": [50, 44]}]}',
        '{"columns": ["model", "q_lps", "h_m"], "index": [0, 1, 2, 3],'
        ' "data": [["A", 0, 40], ["A", 10, 35], ["B", 0, 50], ["B", 10, 44]]}',
        '{"model": {"0": "A", "1": "A", "2": "B", "3": "B"}, "q_lps": {"0": 0, "1": 10, "2": 0,'
        ' "3": 10}, "h_m": {"0": 40, "1": 35, "2": 50, "3": 44}}',
    ],
)
def test_two_pumps_in_other_shapes(content):
    assert curves(content) == [[[0, 40], [10, 35]], [[0, 50], [10, 44]]]


@pytest.mark.parametrize(
    "content",
    [
        "Q,180mm,Q,200mm\n0,40,0,50\n10,35,12,40\n",
        "Head [m],3/4 HP,1 HP\n35,10,\n40,0,12\n50,,0\n",
    ],
)
def test_advice_keeps_each_curve_on_its_own_flows(content):
    found = curves(content, **advice(curves, content))
    assert found == [[[0, 40], [10, 35]], [[0, 50], [12, 40]]]


def test_a_letter_alone_does_not_contradict_the_named_columns():
    text = "Q [l/s],P,n [%]\n0,4,0\n10,3,60\n"
    (pump,) = pumps(text, columns="flow,head,efficiency", head_unit="bar")
    assert pump.points[1, 1:3] == pytest.approx([3e5 / 9806.65, 0.6])
    with pytest.raises(InputError, match="says that it is the head"):
        pumps("H,Q\n40,0\n30,10\n", columns="flow,head", flow_unit="l/s", head_unit="m")


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ("Existing Grade (m),Pipe CL Elev (m)", "102,100", "106,104"),
        ("Z terrain (m),Z conduite (m)", "102,100", "106,104"),
        ("Pipe CL Elev (m),Invert (m)", "101,100", "105,104"),
        ("Ground (m),Cut (m)", "102,2", "107,3"),
        ("Elevation (m),Top of pipe (m)", "100,101", "104,105"),
        ("Elevation (m),Top of pipe (m)", "102,100", "106,104"),
        ("Elevation (m),Bedrock (m)", "100,97", "104,102"),
        ("CL (m),IL (m)", "102,100", "106,104"),
        ("Ground (m),Pipe (m)", "102,100", "106,104"),
        ("Elevation (m),Pipe", "100,1", "104,1"),
        ("Elevation (m),Pipe (mm)", "100,315", "104,315"),
        ("Elevation (m),Pipe height (m)", "100,0.3", "104,0.3"),
        ("Ground (m),Cover", "100,asphalt", "104,grass"),
        ("Elevation (m),Long,Lat", "100,10°1'E,45°N", "104,10°2'E,45°N"),
        ("Elevation (m),Cover (m)", "100,1", "104,2"),
        ("Distance (m),Elevation (m)", "20,100", "280,104"),
    ],
)
def test_the_pipe_among_other_columns(headings, first, second):
    assert levels(f"Chainage (m),{headings}\n0,{first}\n300,{second}\n") == [[0, 100], [300, 104]]


def test_a_title_over_a_blank_heading_is_no_heading():
    rows = [["Invert", "as built"], [None, "Chainage (m)", "Level (m)"], [1, 0, 40], [2, 90, 42]]
    assert levels(workbook(rows, [])) == [[0, 40], [90, 42]]


def test_a_long_section_runs_across_the_page():
    text = "Chainage (m),0,300\nGround level (m),102,106\nInvert level (m),100,104\n"
    assert levels(text) == [[0, 100], [300, 104]]


@pytest.mark.parametrize(
    ("content", "options", "length"),
    [
        ("1,1000,2000,50,PI\n2,1030,2040,58,END\n", {}, 50),
        ("X,Y,Z\n10,45,50\n10.005,45,58\n", {"length_unit": "m"}, 394),
    ],
)
def test_advice_on_coordinates(content, options, length):
    assert levels(content, **options, **advice(levels, content, **options)) == [
        [0, 50],
        [length, 58],
    ]


def test_alignments_are_chosen_by_their_own_names():
    lines = "".join(
        f'<Alignment name="{name}"><Profile><ProfAlign name="FG"><PVI>0 50</PVI>'
        f"<PVI>400 {level}</PVI></ProfAlign></Profile></Alignment>"
        for name, level in (("Main Street", 60), ("Rising main", 58), ("Track", 55))
    )
    units = '<Units><Metric linearUnit="meter"/></Units>'
    text = f"<LandXML>{units}<Alignments>{lines}</Alignments></LandXML>"
    assert [levels(text, sheet=name)[1][1] for name in (None, "Track", "Track: FG")] == [58, 55, 55]


@pytest.mark.parametrize(
    ("shape", "parts"),
    [
        ("LineString", ["10,45,50 10.005,45,58", "10.005,45,58 10.011,45,47"]),
        ("LineString", ["10,45,50 10.002,45,0 10.005,45,58 10.011,45,47"]),
        ("Point", ["10,45,50", "10.005,45,58", "10.011,45,47"]),
    ],
)
def test_a_route_in_reaches_or_pins(shape, parts):
    marks = (
        f"<Placemark><{shape}><coordinates>{p}</coordinates></{shape}></Placemark>" for p in parts
    )
    assert levels(f"<kml>{''.join(marks)}</kml>") == [[0, 50], [394, 58], [867, 47]]


@pytest.mark.parametrize(
    "content",
    [
        "Tag;P-1\nFlow (l/s);60\nHead (m);30\nSG;1.025\n",
        "Equipment No.;Flow (l/s);Head (m);SG;Liquid end;Seal temp limit\nP-1;60;30;1.025;SS;200\n",
        "Temperature;20\nDensity;998\nViscosity;1\nTag;Flow (l/s);Head (m);SG\nP-1;60;30;1.025\n",
        workbook(
            [["Tag", "Duty", None, "SG"], [None, "Flow (l/s)", "Head (m)"], ["P-1", 60, 30, 1.025]],
            ["A1:A2", "B1:C1", "D1:D2"],
        ),
    ],
    ids=["turned", "other columns", "title block", "merged"],
)
def test_one_duty_in_other_shapes(content):
    assert duties(content) == [("P-1", {"flow": "60 l/s", "head": "30 m", "density": "1.025 SG"})]


def test_a_discharge_pressure_is_not_suggested_as_the_head():
    text = "Tag,Flow (l/s),Suction pressure (barg),Discharge pressure (barg)\nP,10,1,5\n"
    assert advice(duties, text) == {}


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        *((text, Kind.SLOPE, 0.005) for text in ("1/200", "1V:200H", "0.06 in/ft", "26.4 ft/mi")),
        ("1 in 1,000", Kind.SLOPE, 0.001),
        *((text, Kind.DIAMETER, 0.0381) for text in ('1.1/2"', "1.5-inch", "38.1 mm dia")),
        ("36 cu.m/hr", Kind.FLOW, 0.01),
    ],
)
def test_typed_forms(text, kind, value):
    assert parse(text, kind, "typed") == pytest.approx(value)


@pytest.mark.parametrize(("head", "length"), [("72,5 m", 2500), ("72.5 m", 2.5), ("72 m", 2.5)])
def test_decimal_commas_settle_a_pipes_length(head, length):
    read = read_system({"static_head": head, "pipe": [{"length": "2.500 m", "size": "DN 200 STD"}]})
    assert read.system.pipes[0].length_m == length
    assert [notice.code for notice in read.warnings].count("number-ambiguous") == 1


def test_a_system_file_names_its_profiles_columns(tmp_path):
    (tmp_path / "main.csv").write_text("1,0\n9,300\n5,600\n")
    text = 'from_level = "0 m"\nto_level = "12 m"\nprofile = "main.csv"\n{}'
    text += '[[pipe]]\nlength = "600 m"\nsize = "DN 200 STD"\n'
    (file := tmp_path / "main.toml").write_text(text.format(""))
    key = 'profile_columns = "elevation,chainage"'
    with pytest.raises(InputError, match=f"{key} with 'profile_length_unit'"):
        read_system(file)
    file.write_text(text.format(f'{key}\nprofile_length_unit = "m"\n'))
    for source in (file, InputFile("one.toml", in_one_file(files_of(file)[0]))):
        assert read_system(source).system.profile.elevations.tolist() == [1, 9, 5]
    typed = values_of(file, saved((tmp_path / "main.csv").read_bytes()))
    assert levels(typed["profile"]) == [[0, 1], [300, 9], [600, 5]]


def test_a_decimal_comma_a_pressure_class_and_a_kind_of_water(run_json):
    duty = ("pump", "select", "--flow", "20 l/s", "--head", "30 m", "--limit", "1")
    found = run_json(*duty, "--specific-gravity", "0,85", "--liquid", "Cooling water")
    assert found["duty"]["liquid"]["density_kg_m3"] == pytest.approx(850)
    size = run_json("air-valve", "size", "--diameter", "DN 400 PN16", "--slope", "1%")
    assert "400 mm was taken" in str(size["warnings"])


def test_conveying_takes_a_nominal_size(db):
    line = {"material": "wheat", "solids_flow": "5 t/h", "section": [{"length": "50 m"}]}
    for answer in (
        lambda bore: db.conveying_velocity(bulk_density="750 kg/m3", diameter=bore),
        lambda bore: db.design_conveying(line | {"diameter": bore}),
    ):
        named, sized = answer("DN 100").to_dict(), answer("100 mm").to_dict()
        assert named["warnings"].pop(0)["code"] == "bore-taken"
        assert named == sized

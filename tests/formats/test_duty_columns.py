"""The columns of a duty list that change the answer."""

from pathlib import Path

import pytest

from dutypoint import InputError, InputFile
from dutypoint.messages import Input, parts_of

FILES = Path(__file__).with_name("files")


def listed(text):
    return InputFile("duties.csv", text.encode())


def advice(db, duties):
    with pytest.raises(InputError) as caught:
        db.select_for_duties(duties)
    return [part for part in parts_of(caught.value.message) if isinstance(part, Input)]


def test_a_specific_gravity_is_read(db):
    (row,) = db.select_for_duties(FILES / "duties-sg.csv").results
    alone = db.select_pumps(flow="216 m3/h", head="73.7 m", density="1200 kg/m3")
    assert row.candidates[0].at_duty == alone.candidates[0].at_duty


def test_all_columns_without_a_unit_are_named_at_once(db):
    units = {"flow_unit": "m3/h", "head_unit": "m", "temperature_unit": "°C"}
    assert [item.name for item in advice(db, FILES / "duties-no-units.csv")] == [*units]
    schedule = db.select_for_duties(FILES / "duties-no-units.csv", **units)
    assert [row.duty.flow_m3_s * 3600 for row in schedule.results] == pytest.approx([120, 60])
    assert [(c.meaning, c.unit) for c in schedule.columns[2:]] == [
        ("flow", "m³/h"),
        ("head", "m"),
        ("temperature", "°C"),
    ]


def test_an_unknown_vendor_fails_its_row_alone(db):
    rows = db.select_for_duties(FILES / "duties-vendor.csv").results
    assert ["'Acme'" in rows[0].error.message, "'Borel'" in rows[1].error.message] == [True, True]
    assert db.select_for_duties(FILES / "duties-vendor.csv", columns="Vendor=-").answered


@pytest.mark.parametrize(
    ("heading", "cell"), [("Sp. Gravity @ PT", 1.2), ("Product dens. (kg/m3)", 1200)]
)
def test_an_unread_column_that_may_matter_stops_the_list(db, heading, cell):
    duties = listed(f"Tag,Q [l/s],H [m],{heading},Ambient temp [°C]\nA,60,70,{cell},35\n")
    read, skip = (db.select_for_duties(duties, columns=i.value) for i in advice(db, duties))
    densities = [each.results[0].duty.liquid.density_kg_m3 for each in (read, skip)]
    assert densities == pytest.approx([1200, 998], abs=1)


def test_a_list_without_a_header_and_a_flow_by_mass(db):
    duties = listed("P-1;72;35;800\nP-2;36;48;800\n")
    rows = db.select_for_duties(duties, columns="tag,flow [t/h],head [m],density [kg/m3]").results
    assert [row.duty.flow_m3_s for row in rows] == pytest.approx([0.025, 0.0125])

import pytest

from scripts.generate.air_valves import CATALOGUES, tables


@pytest.mark.parametrize("name", ["csa-fox", "plain-orifices"])
def test_the_committed_table_is_what_the_script_writes(name):
    assert (CATALOGUES / name / "air-valves.csv").read_text(encoding="utf-8") == tables()[name]


def test_every_bundled_valve_is_an_estimate_and_no_anti_shock_outflow_is_invented(bundled):
    valves = bundled.list_air_valves().valves
    assert {valve.data_quality for valve in valves} == {"estimated"}
    assert {valve.directions for valve in valves if valve.type == "anti-shock"} == {("inflow",)}

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dutypoint import InputError, InputFile, NotFoundError

PIPE = {"diameter": "400 mm", "safety_factor": 1}
OWN_VALVES = b"""maker,model,dn,direction,air basis,pressure difference [bar],air flow [m3/h],pn
Acme,Short,100,inflow,normal,0.02,900,10
Acme,Short,100,inflow,normal,0.05,1400,10
Acme,Vent,25,release,free,1,5,16
Acme,Vent,25,release,free,9,25,16
"""


def codes(notices):
    return [notice.code for notice in notices]


@pytest.fixture
def acme(db):
    db.import_catalogue([InputFile("acme.csv", OWN_VALVES)], name="acme")
    return lambda **given: db.size_air_valve(maker="Acme", safety_factor=1, **given)


def test_a_burst(bundled):
    result = bundled.size_air_valve(slope="1%", **PIPE)
    assert result.demand.water_flow_m3_s == pytest.approx(0.270, rel=0.01)
    assert result.demand.filling_flow_m3_s == pytest.approx(0.0503, rel=0.01)
    assert [(valve.model, valve.dn) for valve in result.candidates[:3]] == [
        ("FOX 3F", 80),
        ("FOX 3F AS", 80),
        ("Plain orifice", 80),
    ]
    assert result.candidates[0].vacuum_pa == pytest.approx(5100, rel=0.01)
    assert codes(result.candidates[1].warnings) == ["filling-not-checked"]
    miss = result.rejected[0]
    assert (miss.dn, codes(miss.reasons)) == (65, ["inflow-short"])
    assert miss.inflow_capacity_m3_s == pytest.approx(0.243, rel=0.01)


@pytest.mark.parametrize(
    ("given", "flow"),
    [
        ({"upstream_slope": "1%", "slope": "3%"}, 0.2187),
        ({"upstream_slope": "-3%", "slope": "-1%"}, 0.2187),
        ({"upstream_slope": "-3%", "slope": "1%"}, 0.270 + 0.2187),
        ({"slope": "-10 mm/m"}, 0.270),
        ({"slope": "0%"}, 0.0503),
        ({"slope": "1%", "hazen_williams": 65}, 0.135),
        ({"slope": "1%", "rupture": "30%"}, 0.081),
        ({"slope": "1%", "drain": "100 mm", "drop": "10 m"}, 0.6 * 0.007854 * 14.005),
        ({"slope": "1%", "drain": "400 mm", "drop": "100 m"}, 0.270),
    ],
)
def test_water_flows(bundled, given, flow):
    demand = bundled.size_air_valve(**PIPE, **given).demand
    assert demand.water_flow_m3_s == pytest.approx(flow, rel=0.01)


def test_a_hollow_needs_no_valve(bundled):
    result = bundled.size_air_valve(upstream_slope="3%", slope="1%", **PIPE)
    assert (result.answered, codes(result.warnings)) == (False, ["no-valve-needed"])


def test_awwa_rules_and_the_collapse_limit(bundled):
    pipe = {"diameter": "24 in", "slope": "4%", "rules": "awwa"}
    plain = bundled.size_air_valve(**pipe)
    assert plain.demand.water_flow_m3_s == pytest.approx(3000 * 0.3048**3 / 60, rel=0.03)
    assert plain.rules.max_vacuum_pa == pytest.approx(34_474, rel=1e-4)
    thin = bundled.size_air_valve(steel_wall="0.125 in", **pipe)
    assert thin.rules.max_vacuum_pa == pytest.approx(66e6 / 192**3 / 4 * 6894.757)
    assert thin.candidates[0].dn > plain.candidates[0].dn


def test_filling_can_govern_and_a_valve_does_not_win_by_lacking_an_outflow_curve(bundled):
    best = bundled.size_air_valve(flow="10 l/s", diameter="1000 mm").candidates[0]
    # 0.314 m³/s at 5 kPa needs about 0.314 / (0.6 · 89 m/s), an orifice of 87 mm.
    assert (best.model, best.dn, best.governs) == ("FOX 3F", 100, "filling")
    bernoulli = 1.204 / 2 * (0.3142 / (0.6 * math.pi * 0.1**2 / 4)) ** 2
    assert best.overpressure_pa == pytest.approx(bernoulli, rel=0.07)


def test_valves_go_in_parallel_only_when_one_is_not_enough(bundled):
    # A DN 200 admits 0.243 · (200/65)² = 2.3 m³/s.
    best = bundled.size_air_valve(flow="3 m3/s", maker="csa", safety_factor=1).candidates[0]
    assert (best.count, best.dn) == (2, 200)
    assert not bundled.size_air_valve(flow="30 m3/s", maker="csa").answered


@given(st.floats(1e-3, 50), st.floats(1, 2), st.sampled_from(["csa", "awwa"]))
def test_a_larger_burst_never_gets_less_capacity(bundled, flow, factor, rules):
    less, more = (
        bundled.size_air_valve(flow=f"{q:.6f} m3/s", rules=rules, safety_factor=1, limit=1)
        for q in (flow, flow * factor)
    )
    capacities = [result.candidates[0].inflow_capacity_m3_s for result in (less, more)]
    assert less.demand.air_flow_m3_s <= capacities[0] <= capacities[1]


def test_a_users_curve_counts_on_its_basis_and_only_as_far_as_it_goes(acme):
    best = acme(flow="1500 m3/h").candidates[0]
    assert best.count == 1
    assert best.inflow_capacity_m3_s * 3600 == pytest.approx(1400 * 293.15 / 273.15)
    assert codes(best.warnings) == ["curve-short"]
    assert acme(flow="1510 m3/h").candidates[0].count == 2


def test_reading_under_a_curves_first_point_is_said(acme):
    best = acme(flow="483 m3/h").candidates[0]
    assert best.vacuum_pa == pytest.approx(500, rel=0.01)
    assert "below-curve" in codes(best.warnings)


def test_a_release_valve_goes_beside_a_valve_with_no_nozzle(acme):
    release = acme(flow="100 l/s", pressure="4 bar", working_flow="1000 m3/h").candidates[0].release
    assert (release.valve.model, release.valve.count) == ("Vent", 2)
    assert release.air_flow_m3_s * 3600 == pytest.approx(20)
    assert release.capacity_m3_s * 3600 == pytest.approx(30)
    past = acme(flow="100 l/s", pressure="9.5 bar", working_flow="1000 m3/h").candidates[0]
    assert "no-release-valve" in codes(past.warnings)


def test_the_pressure_class_rejects(acme):
    assert codes(acme(flow="100 l/s", pressure="12 bar").rejected[0].reasons) == ["pressure-class"]


def test_an_unstated_class_passes_only_where_some_class_would(bundled):
    def size(pressure):
        return bundled.size_air_valve(flow="100 l/s", pressure=pressure, catalogue="plain-orifices")

    assert "pressure class" in size("90 bar").not_checked
    assert codes(size("110 bar").rejected[0].reasons) == ["pressure-class"]
    assert not size("110 bar").answered


def test_an_unknown_nozzle_is_not_left_to_release_what_none_could(bundled):
    def best(flow):
        given = {"flow": "100 l/s", "pressure": "2 bar", "working_flow": flow}
        return bundled.size_air_valve(maker="CSA", **given).candidates[0]

    # Half an inch passes 0.6 · 199 m/s · 127 mm² · 3 = 45 l/s of free air, 2 % of 2.3 m³/s.
    assert "release-not-checked" in codes(best("2 m3/s").warnings)
    assert "no-release-valve" in codes(best("2.5 m3/s").warnings)


@pytest.mark.parametrize("bar", [0.5, 1, 5, 9, 9.5, 12])
def test_leaving_a_release_curve_never_clears_a_nozzle_that_is_too_small(db, bar):
    own = OWN_VALVES.replace(b"Vent,25", b"Short,100").replace(b",10\n", b",16\n")
    db.import_catalogue([InputFile("acme.csv", own)], name="acme")
    given = {"flow": "100 l/s", "pressure": f"{bar} bar", "working_flow": "3000 m3/h"}
    assert "no-release-valve" in codes(
        db.size_air_valve(maker="Acme", **given).candidates[0].warnings
    )


def test_the_checks_not_made_stand_in_the_headline(run):
    headline = run("air-valve", "size", "--flow", "100 l/s").stdout.split("\n\n")[1]
    assert "Not checked: filling, pressure class, air release." in " ".join(headline.split())


@pytest.mark.parametrize(
    ("given", "place"),
    [
        ({}, "flow"),
        ({"flow": "60"}, "flow"),
        ({"slope": "1%"}, "diameter"),
        ({"diameter": "400 m", "slope": "1%"}, "diameter"),
        ({"flow": "1 l/s", "diameter": "1 m", "slope": "1%"}, "slope"),
        ({"flow": "1 l/s", "rupture": "50%"}, "slope"),
        ({"flow": "1 l/s", "max_vacuum": "2 bar"}, "max_vacuum"),
        ({"flow": "1 l/s", "safety_factor": math.nan}, "safety_factor"),
        ({"flow": "1 l/s", "rules": "din"}, "rules"),
        ({"flow": "1 l/s", "maker": "CAS"}, "maker"),
        ({"diameter": "1 m", "slope": "1%", "drain": "100 mm"}, "drop"),
    ],
)
def test_bad_input_names_its_argument(bundled, given, place):
    with pytest.raises(InputError) as caught:
        bundled.size_air_valve(**given)
    assert caught.value.place == place


def test_a_valve_is_found_by_id_or_by_name_and_size(bundled):
    assert bundled.show_air_valve("csa fox 3f dn80") == bundled.show_air_valve("csa-fox-3f-dn80")
    with pytest.raises(InputError, match="csa-fox-3f-dn50, csa-fox-3f-dn65"):
        bundled.show_air_valve("FOX 3F")
    with pytest.raises(NotFoundError, match="FOX 3F DN 80"):
        bundled.show_air_valve("FOX 3G DN 80")

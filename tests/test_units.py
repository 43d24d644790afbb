import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dutypoint import InputError
from dutypoint.names import choose, fold
from dutypoint.units import (
    Display,
    Kind,
    parse,
    parse_flow,
    parse_head,
    parse_viscosity,
    significant,
    unit_in,
)

REGISTRY = pint.UnitRegistry()
# How pint spells what it would misread or not know.
IN_PINT = {
    "gpm": "gallon/minute", "gph": "gallon/hour", "mgd": "1e6 gallon/day", "cfs": "ft**3/s",
    "cfm": "ft**3/minute", "igpm": "imperial_gallon/minute", "imgd": "1e6 imperial_gallon/day",
    "afd": "43560 ft**3/day", "mH2O": "meter_H2O", "mmH2O": "millimeter_H2O", "ftH2O": "foot_H2O",
    "inH2O": "inch_H2O", "ft/100ft": "0.01 m/m", "‰": "0.001 m/m", "CV": "metric_horsepower",
    "gpd": "gallon/day", "igph": "imperial_gallon/hour", "SG": "kg/l",
}  # fmt: skip
NOT_IN_SI = {Kind.SPEED: "rpm", Kind.ANGLE: "degree"}


@pytest.mark.parametrize("kind", list(Kind), ids=lambda kind: kind.name)
def test_every_unit_is_what_pint_says(kind):
    for unit in (unit for unit in kind.units if unit.symbol != "SSU"):
        if kind is Kind.TEMPERATURE:
            quantity = REGISTRY.Quantity(0.01, unit.symbol)
        else:
            quantity = 0.01 * REGISTRY.Quantity(f"1 * {IN_PINT.get(unit.symbol, unit.symbol)}")
        expected = quantity.to(NOT_IN_SI[kind]) if kind in NOT_IN_SI else quantity.to_base_units()
        for spelling in (unit.symbol, unit.symbol.upper(), *unit.spellings.split()):
            assert parse(f"0.01 {spelling}", kind, "x") == pytest.approx(
                expected.magnitude, rel=1e-6
            ), spelling


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        ("73,7 m", 73.7), ("0,450m", 0.45), ("1.450 m", 1.45), ("1,450.5 m", 1450.5),
        ("1.450,5 m", 1450.5), ("1 450 m", 1450), ("1\u202f450,5\u00a0m", 1450.5), (" .5M ", 0.5),
        ("1e3 mm", 1), ("1,450,000 mm", 1450), ("−3 m", -3), ("1'450 m", 1450), ("10'", 3.048),
    ],
)  # fmt: skip
def test_numbers_as_people_type_them(text, metres):
    assert parse(text, Kind.LENGTH, "length", "any") == pytest.approx(metres)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("60", "has no unit"), (60.0, "has no unit"),
        ("-5 l/s", "above zero"), ("0 l/s", "above zero"),
        ("nan l/s", "not a number"), ("inf l/s", "not a number"), ("1e999 l/s", "past the limit"),
        ("60 m", "unit of head"), ("60 buckets", "unknown unit"), ("1.2.3 l/s", "not a number"),
        ("", "not a number"), ("1e-300 l/s", "too small"), ("60 70 l/s", "unknown unit"),
    ],
)  # fmt: skip
def test_a_bad_flow_gets_its_fault_and_an_example(text, words):
    with pytest.raises(InputError, match=f"^flow: .*{words}.*'60 l/s'"):
        parse(text, Kind.FLOW, "flow")


@pytest.mark.parametrize(
    ("kind", "symbol", "spellings"),
    [
        (Kind.FLOW, "m³/h", "cum/hr|м3/ч|м³/час|m³·h⁻¹|cubic metres per hour|mc/h|"
         "metri cubi all'ora|Kubikmeter pro Stunde|mètres cubes par heure|"
         "metros cúbicos por hora|m3/Std.|cbm/h|m3/hr"),
        (Kind.FLOW, "l/min", "Liters Per Minute|litri al minuto|lts/min|L.P.M.|l/mn|lt/min"),
        (Kind.FLOW, "l/s", "l/sec|lt/s|litres/s|litros por segundo|l s-1|л/с"),
        (Kind.FLOW, "gpm", "U.S. Gallons Per Minute|US g.p.m.|galones por minuto"),
        (Kind.FLOW, "igpm", "Imp g.p.m.|imperial gallons per minute|UK gal/min"),
        (Kind.FLOW, "m³/d", "KLD|m3/day|kl/d"),
        (Kind.HEAD, "m", "mlc|metri|mt|Meter|metros|mètres|metres of head|м"),
        (Kind.PRESSURE, "mH2O", "m.c.a.|metres of water|metros columna de agua|Meter Wassersäule"),
        (Kind.LENGTH, "m", "mAOD|m a.s.l.|m ü. NN|müM|m s.l.m.|msnm|m NGF|mAHD|m NAP"),
        (Kind.LENGTH, "ft", "feet|ft NAVD88|ft MSL|pies|′|’"),
        (Kind.DIAMETER, "in", "”|″|Zoll|pulgadas"),
    ],
)  # fmt: skip
def test_units_as_they_are_written(kind, symbol, spellings):
    for spelling in spellings.split("|"):
        assert kind.find_unit(spelling) is kind.find_unit(symbol), spelling
        assert unit_in(f"Total ({spelling})", kind) is kind.find_unit(symbol), spelling


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("1:200", Kind.SLOPE, 0.005), ("-1 in 200", Kind.SLOPE, -0.005),
        ("Ø400 mm", Kind.DIAMETER, 0.4), ("16”", Kind.DIAMETER, 0.4064),
        ("240′", Kind.HEAD, 73.152),
        ("3/4 in", Kind.DIAMETER, 0.01905), ('1 1/2"', Kind.DIAMETER, 0.0381),
        ("1-1/2 in", Kind.DIAMETER, 0.0381), ("1½″", Kind.DIAMETER, 0.0381),
        ("1 in", Kind.DIAMETER, 0.0254), ("1450 1/min", Kind.SPEED, 1450),
        ("SG 1.2", Kind.DENSITY, 1200), ("0,85 s.g.", Kind.DENSITY, 850),
    ],
)  # fmt: skip
def test_other_forms_of_a_figure(text, kind, value):
    assert parse(text, kind, "x", "any") == pytest.approx(value)


@pytest.mark.parametrize(("seconds", "cst"), [(40, 4.3), (100, 20.6), (1000, 216)])
def test_saybolt_seconds_match_the_usual_conversion_table(seconds, cst):
    assert parse_viscosity(f"{seconds} SSU", 900, "x") * 1e6 == pytest.approx(cst, rel=0.012)


def test_a_flow_by_mass_goes_by_the_density():
    assert parse_flow("36 t/h", 800, "flow") == pytest.approx(0.0125)


def test_a_comma_before_three_digits_is_ambiguous():
    with pytest.raises(InputError, match=r"Write 1450 or 1\.450"):
        parse("1,450 gpm", Kind.FLOW, "flow")


def test_pressures_and_dynamic_viscosities_go_by_the_density():
    assert parse_head("1 bar", 1200, "head") == pytest.approx(8.4976, rel=1e-4)
    assert parse_viscosity("2.4 cP", 1200, "viscosity") == pytest.approx(2e-6)


@given(
    st.text(max_size=30) | st.from_regex(r"[-+]?[\d.,' e]{1,12} ?(m|ft|%|l/s)", fullmatch=True),
    st.sampled_from(list(Kind)),
)
def test_any_text_gives_a_number_within_the_limit_or_our_error(text, kind):
    try:
        value = parse(text, kind, "x")
    except InputError as error:
        value = error.place
    assert value == "x" or 0 < value <= kind.limit


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (73.74, "73.7"),
        (0.05031, "0.0503"),
        (2524.2, "2524"),
        (9.996, "10.0"),
        (-0.5, "-0.500"),
        (None, "-"),
    ],
)
def test_sensible_digits(value, shown):
    assert significant(value) == shown


def test_tables_follow_the_units_typed_unless_overridden():
    typed = {Kind.FLOW: "950 gpm", Kind.HEAD: "70 m"}
    kinds = (Kind.FLOW, Kind.HEAD, Kind.POWER)
    assert list(map(Display.following(typed).symbol, kinds)) == ["gpm", "m", "hp"]
    assert list(map(Display.following(typed, "si").symbol, kinds)) == ["l/s", "m", "kW"]


def test_names_match_without_case_spaces_or_accents():
    assert fold("Pompe à  EAU–1") == fold("pompeaeau-1")
    assert fold("NP 3085.160") != fold("NP 3085160")
    with pytest.raises(InputError, match="Did you mean 'colebrook'"):
        choose("colbrook", ("colebrook", "swamee-jain"), "friction")

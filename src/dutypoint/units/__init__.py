"""Units: SI inside, conversion at the edge."""

from dutypoint.units.display import Display, Typed, UnitSystem, significant
from dutypoint.units.parsing import (
    Sign,
    check_count,
    check_number,
    in_figures,
    other_reading,
    parse,
    parse_flow,
    parse_head,
    parse_optional,
    parse_unit,
    parse_viscosity,
    unit_in,
    unit_of,
)
from dutypoint.units.table import ATMOSPHERE_PA, GRAVITY, ZERO_CELSIUS_K, Kind, Unit

__all__ = [
    "ATMOSPHERE_PA",
    "GRAVITY",
    "ZERO_CELSIUS_K",
    "Display",
    "Kind",
    "Sign",
    "Typed",
    "Unit",
    "UnitSystem",
    "check_count",
    "check_number",
    "in_figures",
    "other_reading",
    "parse",
    "parse_flow",
    "parse_head",
    "parse_optional",
    "parse_unit",
    "parse_viscosity",
    "significant",
    "unit_in",
    "unit_of",
]

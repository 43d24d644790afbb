"""The conveying air, and the blower that moves it."""

from dutypoint.physics.constants import AIR_GAS_CONSTANT, AIR_HEAT_RATIO

VAPOUR_LIGHTNESS = 1 - 18.015 / 28.965
"""The share by which water vapour is lighter than the dry air that it displaces."""
_EXPONENT = (AIR_HEAT_RATIO - 1) / AIR_HEAT_RATIO


def dry_air_density(pressure: float, temperature: float) -> float:
    """kg/m³ at an absolute pressure in Pa and a temperature in K, as an ideal gas."""
    return pressure / (AIR_GAS_CONSTANT * temperature)


def air_viscosity(temperature: float) -> float:
    """Pa·s at a temperature in K, after Sutherland; within 2 % from 200 to 700 K."""
    return float(1.458e-6 * temperature**1.5 / (temperature + 110.4))


def outlet_temperature(inlet: float, pressure_ratio: float, efficiency: float) -> float:
    """K after a blower that takes air in at `inlet` K and keeps all its work in it."""
    return float(inlet * (1 + (pressure_ratio**_EXPONENT - 1) / efficiency))


def blower_power(inlet_flow: float, inlet: float, outlet: float, efficiency: float) -> float:
    """Shaft power in W to compress `inlet_flow` m³/s between two absolute pressures in Pa.

    P = k/(k − 1) · p₁V₁ · ((p₂/p₁)^((k − 1)/k) − 1) / η, the isentropic work over η.
    """
    return float(inlet * inlet_flow * ((outlet / inlet) ** _EXPONENT - 1) / _EXPONENT / efficiency)

"""Reads a liquid as people describe it: by name, by its properties, or by some of each."""

import dataclasses
import re
from collections.abc import Callable

from dutypoint.errors import InputError, quoted
from dutypoint.names import did_you_mean, fold
from dutypoint.physics import glycols, liquids
from dutypoint.physics.liquids import Liquid
from dutypoint.records import MAX_NAME_LENGTH
from dutypoint.results import Notice
from dutypoint.units import ZERO_CELSIUS_K, Kind, parse_optional, parse_viscosity

Place = Callable[[str], str]

LIQUIDS = ("water", "seawater", "brine", "sewage")

_CELSIUS = {
    "water": liquids.WATER_CELSIUS,
    "sewage": liquids.WATER_CELSIUS,
    "seawater": liquids.SEAWATER_CELSIUS,
    "brine": liquids.BRINE_CELSIUS,
}
_MAX_SALINITY = {"seawater": liquids.MAX_SEAWATER_SALINITY, "brine": liquids.MAX_BRINE_SALINITY}
_GLYCOL = re.compile(r"gl[iy][ck]ol|\bM?[EP]G\b", re.IGNORECASE)
_GLYCOLS = {"ethylene": r"(?<![a-z])(mono)?eth?[iy]l|\bM?EG\b", "propylene": r"prop[iy]l|\bM?PG\b"}
_LIGHTEST_KG_M3 = 50.0
_THINNEST_M2_S = 1e-8


def read_liquid(
    name: str | None = None,
    temperature: str | None = None,
    salinity: str | None = None,
    density: str | None = None,
    viscosity: str | None = None,
    vapour_pressure: str | None = None,
    *,
    place: Place = lambda key: key,
) -> tuple[Liquid, list[Notice]]:
    """The liquid, and notices of what was assumed. With nothing given it is water at 20 °C.

    A property that is given replaces the named liquid's. Any other name is a label, and needs a
    density and a viscosity. A liquid given by its properties has only the vapour pressure given.
    """
    kelvin = parse_optional(temperature, Kind.TEMPERATURE, place("temperature"))
    salt = parse_optional(salinity, Kind.SALINITY, place("salinity"), "non-negative")
    given_density = parse_optional(density, Kind.DENSITY, place("density"))
    _check_at_least(given_density, _LIGHTEST_KG_M3, density, Kind.DENSITY, place("density"))
    by_properties = given_density is not None and viscosity is not None
    if not by_properties and _GLYCOL.search(name or ""):
        _check_salinity(None, salt, salinity, place)
        liquid, notices = _glycol(name or "", kelvin or liquids.ROOM_TEMPERATURE_K, place)
        return _with_given(liquid, given_density, viscosity, vapour_pressure, place), notices
    known = _known_name(name, by_properties, place)
    _check_salinity(known, salt, salinity, place)

    if known is None and given_density is not None and by_properties:
        label = " ".join((name or "").split())[:MAX_NAME_LENGTH] or "liquid"
        liquid, notices = Liquid(label, given_density, 0.0, None, kelvin, None), []
    else:
        _check_temperature(known or "water", kelvin, temperature, place)
        liquid = _named(known, kelvin or liquids.ROOM_TEMPERATURE_K, salt, given_density)
        notices = [] if by_properties else _assumed(liquid, known, salt, density, viscosity)
        if known is None and (density is not None or viscosity is not None):
            liquid = Liquid(
                "liquid", liquid.density_kg_m3, liquid.viscosity_m2_s, None, kelvin, None
            )
    return _with_given(liquid, given_density, viscosity, vapour_pressure, place), notices


def _glycol(name: str, kelvin: float, place: Place) -> tuple[Liquid, list[Notice]]:
    kinds = [kind for kind, words in _GLYCOLS.items() if re.search(words, name, re.IGNORECASE)]
    stated = re.search(r"(\d{1,3}(?:[.,]\d{1,3})?) ?(?:wt|vol)?\.? ?%", name)
    if len(kinds) != 1 or not stated:
        fault = f"{quoted(name)} needs its kind and its share, as the glycols differ much. "
        raise InputError(
            f"{fault}Write '30% ethylene glycol' or '30% propylene glycol'.", place("liquid")
        )
    kind, share = kinds[0], float(stated[1].replace(",", ".")) / 100
    if by_volume := re.search("vol|v/v", name, re.IGNORECASE):
        mass = share * glycols.PURE_KG_M3[kind]
        share = mass / (mass + max(1 - share, 0) * liquids.water().density_kg_m3)
    if share > glycols.MAX_SHARE:
        fault = f"{quoted(name)} is past the {glycols.MAX_SHARE:.0%} by mass that is covered."
        raise InputError(f"{fault} Give its density and viscosity instead.", place("liquid"))
    low, high = max(glycols.freezing_celsius(kind, share), glycols.CELSIUS[0]), glycols.CELSIUS[1]
    if not low <= (celsius := round(kelvin - ZERO_CELSIUS_K, 6)) <= high:
        raise InputError(
            f"{celsius:.4g} °C is outside the {low:.1f} to {high:g} °C in which {quoted(name)} is "
            "liquid and covered. Check it, or give the density and the viscosity.",
            place("temperature"),
        )
    said = by_volume or re.search("mass|weight|wt|w/w", name, re.IGNORECASE)
    message = (
        "The glycol's share is taken by mass. If it is by volume, add 'by volume' to its name."
    )
    return glycols.glycol(kind, share, kelvin), [] if said else [Notice("liquid-assumed", message)]


def _known_name(name: str | None, by_properties: bool, place: Place) -> str | None:
    if name is None:
        return None
    key = fold(str(name)).replace("-", "")
    if key in LIQUIDS:
        return key
    if by_properties:
        return None
    if re.fullmatch("(cooling|raw|potable|drinking|fresh|clean|tap|treated) ?water", key):
        return "water"
    raise InputError(
        f"{quoted(name)} is not a known liquid.{did_you_mean(str(name), LIQUIDS)} Use "
        f"{', '.join(LIQUIDS)} or a glycol, or give the density and the viscosity of any other.",
        place("liquid"),
    )


def _check_at_least(value: float | None, least: float, text: object, kind: Kind, at: str) -> None:
    if value is not None and value < least:
        raise InputError(
            f"{quoted(text)} is too low for a liquid. Check the unit; water has '{kind.example}'.",
            at,
        )


def _check_salinity(name: str | None, salt: float | None, text: object, place: Place) -> None:
    if salt is None:
        return
    if name not in _MAX_SALINITY:
        raise InputError(
            f"{quoted(text)} needs a liquid that holds salt. Name it: seawater or brine.",
            place("salinity"),
        )
    if salt > _MAX_SALINITY[name] + 1e-12:
        raise InputError(
            f"{quoted(text)} is past the {_MAX_SALINITY[name] * 100:g} % up to which the "
            f"properties of {name} are known. Give its density and viscosity instead.",
            place("salinity"),
        )


def _check_temperature(name: str, kelvin: float | None, text: object, place: Place) -> None:
    low, high = _CELSIUS[name]
    if kelvin is not None and not low <= round(kelvin - ZERO_CELSIUS_K, 6) <= high:
        raise InputError(
            f"{quoted(text)} is outside the {low:g} to {high:g} °C for which the properties of "
            f"{name} are known. Leave out its name and give the density and the viscosity.",
            place("temperature"),
        )


def _named(name: str | None, kelvin: float, salt: float | None, density: float | None) -> Liquid:
    if name == "seawater":
        return liquids.seawater(kelvin, liquids.OCEAN_SALINITY if salt is None else salt)
    if name != "brine":
        return dataclasses.replace(liquids.water(kelvin), name=name or "water")
    if salt is not None:
        return liquids.brine(kelvin, salt)
    if density is None:
        return liquids.brine(kelvin)
    steps = range(round(liquids.MAX_BRINE_SALINITY * 1000) + 1)
    brines = (liquids.brine(kelvin, grams / 1000) for grams in steps)
    return min(brines, key=lambda brine: abs(brine.density_kg_m3 - density))


def _assumed(
    base: Liquid, name: str | None, salt: float | None, density: object, viscosity: object
) -> list[Notice]:
    celsius = f"{(base.temperature_k or 0) - ZERO_CELSIUS_K:.4g} °C"
    if name == "brine" and salt is None:
        basis = "the strongest covered" if density is None else "the nearest to the density given"
        message = (
            f"No salinity was given: the brine is taken as {(base.salinity or 0) * 100:.3g} % "
            f"NaCl at {celsius}, {basis}."
        )
    elif name is None and density is not None:
        message = (
            f"No viscosity was given: it is taken as water's at {celsius}, "
            f"{base.viscosity_m2_s * 1e6:.3g} cSt."
        )
    elif name is None and viscosity is not None:
        message = (
            f"No density was given: it is taken as water's at {celsius}, "
            f"{base.density_kg_m3:.0f} kg/m³."
        )
    else:
        return []
    return [Notice("liquid-assumed", message)]


def _with_given(
    liquid: Liquid, density: float | None, viscosity: object, vapour: object, place: Place
) -> Liquid:
    if density is not None:
        liquid = dataclasses.replace(liquid, density_kg_m3=density)
    if viscosity is not None:
        given = parse_viscosity(viscosity, liquid.density_kg_m3, place("viscosity"))
        _check_at_least(given, _THINNEST_M2_S, viscosity, Kind.VISCOSITY, place("viscosity"))
        liquid = dataclasses.replace(liquid, viscosity_m2_s=given)
    pressure = parse_optional(
        vapour, Kind.ABSOLUTE_PRESSURE, place("vapour_pressure"), "non-negative"
    )
    return liquid if pressure is None else dataclasses.replace(liquid, vapour_pressure_pa=pressure)

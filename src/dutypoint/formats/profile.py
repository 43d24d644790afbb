"""Reads a pipeline's profile from a table, LandXML, KML, KMZ or GPX."""

import re
from dataclasses import dataclass, replace

import numpy as np

from dutypoint.errors import InputError
from dutypoint.formats.files import InputFile
from dutypoint.formats.profiles.survey import chainages_from, map_points, pipe_levels, profile_table
from dutypoint.formats.profiles.vocabulary import LEVELS
from dutypoint.formats.tables import Table, TableOptions
from dutypoint.formats.tables.numbers import is_gap
from dutypoint.messages import Input, Message, joined
from dutypoint.physics.air.profile import (
    BORE_RANGE_M,
    DEFAULT_HAZEN_WILLIAMS,
    HAZEN_WILLIAMS_RANGE,
    MAX_LENGTH_M,
    MAX_POINTS,
    Profile,
)
from dutypoint.physics.pipe_materials import pipe_material
from dutypoint.physics.pipe_sizes import is_pipe_name, named_bore
from dutypoint.records import MAX_NAME_LENGTH, ColumnRead, Floats, Indices
from dutypoint.results import Notice
from dutypoint.units import Kind, Unit

_STATION = re.compile(
    r"(?:(?:km|pk|ch|sta|k)\.? ?)?(-?)(\d{1,6}) ?\+ ?(\d{1,3})(?:[.,](\d{0,9}))?", re.IGNORECASE
)
_METRE, _FOOT = Kind.LENGTH.si_unit, Kind.LENGTH.us_unit
_MOST_ELEVATION_M = 12_000.0
_MOST_STEPS_BACK = 3
"""In a row. More means unsorted rows or a mistyped chainage, not a surveyor's slip."""
_RISER_M = 1e-3


@dataclass(frozen=True)
class ProfileReading:
    profile: Profile
    unit: Unit
    """Metres or feet, as the file has its levels."""
    warnings: list[Notice]
    columns: list[ColumnRead]


def read_profile(
    file: InputFile,
    *,
    diameter: float | None = None,
    hazen_williams: float | None = None,
    length_unit: Unit | None = None,
    cover: float | None = None,
    options: TableOptions | None = None,
) -> ProfileReading:
    """`diameter` holds until the file gives a bore; `hazen_williams` overrules its materials."""
    table, level = profile_table(file, options or TableOptions())
    if len(table) > MAX_POINTS:
        raise InputError(f"has more than the limit of {MAX_POINTS:,} points. Split it.", file.name)
    along, upward = _units(table, level, length_unit)
    if table.has("chainage"):
        chainages = _chainages(table, along)
        _require(table, "chainage", chainages, -Kind.LENGTH.limit, Kind.LENGTH.limit, "m")
    else:
        chainages = chainages_from(table, along)
    elevations = pipe_levels(table, level, upward, cover)
    _require(table, level, elevations, -_MOST_ELEVATION_M, _MOST_ELEVATION_M, "m")
    rows = _in_order(table, chainages, _complete(table, chainages + elevations))
    rows, kept = _with_risers(table, rows, chainages, elevations)
    _check_extent(table, kept, elevations[rows])
    labels = table.texts("label")
    profile = Profile(
        name=file.name,
        chainages=kept,
        elevations=elevations[rows],
        bores=_bores(table, diameter)[rows],
        coefficients=_coefficients(table, hazen_williams)[rows],
        labels=[" ".join(labels[row].split())[:MAX_NAME_LENGTH] for row in rows.tolist()],
        route=_route(table, rows, kept),
    )
    unit = _FOOT if upward and upward.us else _METRE
    others = [key for key in (*LEVELS, "depth") if table.has(key) and key not in table.units_taken]
    unused = {table.headings[key].column + 1 for key in others}
    columns = [
        replace(c, meaning=None, unit=None) if c.number in unused else c
        for c in table.columns_read()
    ]
    return ProfileReading(profile, unit, table.warnings, columns)


def _route(table: Table, rows: Indices, chainages: Floats) -> Floats | None:
    if (points := map_points(table)) is None:
        return None
    route = np.column_stack([chainages - chainages[0], points[rows]])
    known = route[np.isfinite(route).all(axis=1)]
    return known if len(known) > 1 else None


def _units(table: Table, level: str, given: Unit | None) -> tuple[Unit | None, Unit | None]:
    """A column without a unit takes the option's, or else metres or feet from the other."""
    plan = "chainage" if table.has("chainage") else "easting"
    along, upward = table.unit(plan), table.unit(level)
    if given is not None:
        if along and upward and given not in (along, upward):
            message = Message(
                "The file states its units, so ",
                Input("length_unit", given.symbol),
                " was not used.",
            )
            table.warnings.append(Notice("option-unused", message))
        return along or given, upward or (given if given in (_METRE, _FOOT) else None)
    stated = along or upward
    if stated in (_METRE, _FOOT) and stated and not (along and upward) and table.has(plan):
        bare = table.headings[level if along else plan].text
        message = Message(
            f"'{bare}' has no unit and was read in {stated.symbol}, like the other column. ",
            Input("length_unit"),
            " says otherwise.",
        )
        table.warnings.append(Notice("unit-assumed", message))
        return stated, stated
    return along, upward


def _chainages(table: Table, unit: Unit | None) -> Floats:
    """1+250 is 1250, and 12+50 is 1250 too: the digits after the plus say which form it is."""
    cells = table.cells("chainage")
    suspects = cells[np.strings.find(cells, "+") > 0].tolist()
    if not any(_STATION.fullmatch(table.as_text(cell)) for cell in suspects):
        return table.quantities("chainage", unit)
    if unit is None:
        either = joined(" or ", (Input("length_unit", symbol) for symbol in ("m", "ft")))
        raise table.error(0, "chainage", "has no unit. Give " + either + ".")
    stations = {}
    for row, cell in enumerate(table.texts("chainage")):
        if match := _STATION.fullmatch(cell):
            stations[row] = match
        elif not is_gap(cell) and cell != "0":
            raise table.error(row, "chainage", "is not a station like the others, such as 1+250.")
    block = 1000 if any(len(match[3]) == 3 for match in stations.values()) else 100
    if block == 100 and not unit.us:
        message = "Stations such as 12+50 were read as hundreds of metres: 1250 m."
        table.warnings.append(Notice("unit-assumed", message))
    values = np.where(cells == "0", 0.0, np.nan)
    for row, match in stations.items():
        size = int(match[2]) * block + float(f"{match[3]}.{match[4] or 0}")
        values[row] = -size if match[1] else size
    table.units_taken["chainage"] = _FOOT if unit.us else _METRE
    # Under a heading in km, 1+250 is still 1250 m.
    return values * (_FOOT if unit.us else _METRE).factor


def _require(table: Table, key: str, values: Floats, low: float, high: float, unit: str) -> None:
    wrong = (values < low) | (values > high)
    if wrong.any():
        fault = f"is not from {low:g} to {high:g} {unit}".strip()
        raise table.error(int(wrong.argmax()), key, f"{fault}. Check the figure and its unit.")


def _complete(table: Table, sums: Floats) -> Indices:
    if len(blank := np.flatnonzero(np.isnan(sums))):
        message = f"{_places(table, blank)}: no chainage or no elevation, so left out."
        table.warnings.append(Notice("point-incomplete", message))
    return np.flatnonzero(~np.isnan(sums))


def _in_order(table: Table, chainages: Floats, rows: Indices) -> Indices:
    values = chainages[rows]
    furthest = np.maximum.accumulate(values)
    back = np.flatnonzero(values < furthest)
    if not len(back):
        return rows
    in_a_row = back[_MOST_STEPS_BACK:] - back[:-_MOST_STEPS_BACK] == _MOST_STEPS_BACK
    first = int(back[in_a_row.argmax()] if in_a_row.any() else back[0])
    said = f"steps back from {furthest[first]:.10g} to {values[first]:.10g} m"
    if in_a_row.any() or len(back) > max(len(rows) / 5, 1):
        raise table.error(
            int(rows[first]),
            "chainage",
            f"{said}, and more rows do. Correct the chainage, or sort the rows so that it rises "
            "in the direction of flow.",
        )
    message = f"{_places(table, rows[back])}: the chainage {said}, so the point was dropped."
    table.warnings.append(Notice("chainage-backward", message))
    return np.delete(rows, back)


def _with_risers(
    table: Table, rows: Indices, chainages: Floats, elevations: Floats
) -> tuple[Indices, Floats]:
    """Of a repeated point the last counts, as it may start another pipe; a riser leans by 1 mm."""
    repeated = (np.diff(chainages[rows]) == 0) & (np.diff(elevations[rows]) == 0)
    rows = np.delete(rows, np.flatnonzero(repeated))
    values = chainages[rows]
    if len(upright := np.flatnonzero(np.diff(values) == 0) + 1):
        message = f"{_places(table, rows[upright])}: two levels at one chainage, read as a riser."
        table.warnings.append(Notice("chainage-repeated", message))
    for index in (np.flatnonzero(np.diff(values) < _RISER_M / 2) + 1).tolist():
        while index < len(values) and values[index] < values[index - 1] + _RISER_M / 2:
            values[index] = values[index - 1] + _RISER_M
            index += 1
    return rows, values


def _check_extent(table: Table, chainages: Floats, elevations: Floats) -> None:
    if len(chainages) < 2:
        fault = "needs at least two points, each with a chainage and an elevation."
    elif (length := chainages[-1] - chainages[0]) > MAX_LENGTH_M:
        fault = (
            f"is {length / 1e3:.0f} km long, past the limit of {MAX_LENGTH_M / 1e3:.0f} km. "
            "Check the chainage's unit, or split it."
        )
    elif length < (height := max(float(np.ptp(elevations)), 1.0)):
        fault = f"is only {length:.3g} m long, for {height:.3g} m of height. Check the units."
    else:
        return
    raise InputError(fault, table.sheet.label)


def _bores(table: Table, diameter: float | None) -> Floats:
    key = "diameter" if table.has("diameter") else "dn"
    cells = table.cells(key).copy()
    if table.has(key):
        for name in np.unique(cells).tolist():
            place = table.place(int((cells == name).argmax())) if is_pipe_name(name) else None
            if place:
                bore, taken = named_bore(name, place)
                table.sheet.cells[table.rows[cells == name], table.headings[key].column] = (
                    f"{bore:.6f} m"
                )
                table.warnings.append(taken)
    bores = table.quantities(key)
    if key == "dn" and not np.isnan(bores).all():
        message = "Each DN was taken for the bore in mm. A column 'diameter' gives the true one."
        table.warnings.append(Notice("bore-taken", message))
    _require(table, key, bores, *BORE_RANGE_M, "m")
    if diameter is None and np.isnan(bores[0]):
        raise InputError(
            "is needed, as the profile's first row has no bore. Write it like '400 mm'.", "diameter"
        )
    if diameter is not None and not np.isnan(bores[0]) and not np.isclose(bores[0], diameter):
        message = Message(
            "The profile gives its own bores, so ", Input("diameter"), " was not used."
        )
        table.warnings.append(Notice("option-unused", message))
    return _carried_down(bores, diameter or np.nan)


def _coefficients(table: Table, given: float | None) -> Floats:
    if given is not None:
        return np.full(len(table), float(given))
    values = table.numbers("hazen williams")
    _require(table, "hazen williams", values, *HAZEN_WILLIAMS_RANGE, "")
    known: dict[str, float] = {}
    for row, name in enumerate(table.texts("material") if table.has("material") else ()):
        if np.isnan(values[row]) and not is_gap(name):
            if name not in known:
                known[name] = _material_coefficient(name, table.place(row))
            values[row] = known[name]
    return _carried_down(values, DEFAULT_HAZEN_WILLIAMS)


def _material_coefficient(name: str, place: str) -> float:
    try:
        return pipe_material(name, place).hazen_williams
    except InputError as error:
        remedy = Message(" Or give ", Input("hazen_williams"), ", or a column 'C'.")
        raise InputError(error.message + remedy, place) from None


def _carried_down(values: Floats, first: float) -> Floats:
    """A blank cell repeats the one above."""
    padded = np.concatenate(([first], values))
    latest = np.maximum.accumulate(np.where(np.isnan(padded), 0, np.arange(len(padded))))
    return np.asarray(padded[latest][1:])


def _places(table: Table, rows: Indices) -> str:
    return table.place(int(rows[0])) + (f" (and {len(rows) - 1} more)" if len(rows) > 1 else "")

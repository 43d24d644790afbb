"""Reads the columns of a curve's points in SI, by the file's units or else the user's."""

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.import_options import FRACTION, PERCENT, ImportOptions
from dutypoint.formats.pumps.vocabulary import ELECTRICAL, POINT_COLUMNS
from dutypoint.formats.tables import Table
from dutypoint.formats.tables.advice import missing_units
from dutypoint.messages import Input, Message
from dutypoint.records import FLOW, HEAD, INPUT_POWER, QUANTITIES, TEST_DENSITY, Floats
from dutypoint.results import Notice
from dutypoint.units import GRAVITY, Unit

SMALLEST = 1e-60
"""Far below rounding noise, and far above what overflows a slope."""
# No pump's best efficiency is under 1.5 %, so a column that stays below it holds fractions.
_GREATEST_FRACTION = 1.5


def read_points(table: Table, options: ImportOptions) -> tuple[Floats, str]:
    """A row of quantities for each of the table's rows, and the units they came in."""
    stated = options.units()
    bare = [item for item in table.bare_headings() if item.field.key not in (*stated, *ELECTRICAL)]
    if bare := [item for item in bare if item.field.key != "impeller" or not options.sizes_bare]:
        raise missing_units(table.header_place, bare, options)
    points = np.full((len(table), QUANTITIES), np.nan)
    units = []
    unit: Unit | None
    for key, column in POINT_COLUMNS.items():
        if not table.has(key) or (
            key in ELECTRICAL and key not in stated and table.lacks_unit(key)
        ):
            continue
        if key == "efficiency":
            points[:, column], unit = read_efficiency(table, key, stated.get(key))
            table.units_taken[key] = unit
        else:
            points[:, column] = table.quantities(key, stated.get(key))
            unit = table.unit(key) or stated.get(key)
        _check_column(table, key, points[:, column], stated.get(key) if key != "npshr" else None)
        if unit and not np.isnan(points[:, column]).all():
            units.append(f"{key} {unit.symbol}")
    if (stray := np.isnan(points[:, FLOW]) & ~np.isnan(points).all(axis=1)).any():
        raise InputError(
            f"there is no flow under {quoted(table.headings['flow'].text)} for this row's "
            "figures. Fill it in, or delete the row.",
            table.place(int(stray.argmax())),
        )
    _drop_impossible_input(table, points)
    electrical = [
        table.headings[key].text for key in ELECTRICAL if table.cells(key).astype(bool).any()
    ]
    if electrical and np.isnan(points[:, INPUT_POWER]).all():
        table.warnings.append(electrical_notice(table.sheet.label, electrical))
    return points, ", ".join(units)


def _drop_impossible_input(table: Table, points: Floats) -> None:
    """Grundfos heads its P1 in W and writes it in kW, which must not cost the heads beside it."""
    with np.errstate(over="ignore"):
        in_the_flow = TEST_DENSITY * GRAVITY * points[:, FLOW] * points[:, HEAD]
    if (points[:, INPUT_POWER] < in_the_flow / 50).any():
        points[:, INPUT_POWER] = np.nan


def read_efficiency(table: Table, key: str, stated: Unit | None) -> tuple[Floats, Unit]:
    """Efficiencies from 0 to 1; the column's greatest settles whether it held 0.75 or 75."""
    heading = table.headings[key]
    values = table.quantities(key, PERCENT)
    if stated is PERCENT or np.isnan(values).all():
        return values, PERCENT
    fractions = 0 < np.nanmax(values) * 100 <= _GREATEST_FRACTION
    if not fractions and (stated is None or heading.unit):
        return values, PERCENT
    bare = np.strings.find(table.cells(key), "%") < 0
    if heading.unit and stated is None and (bare & ~np.isnan(values)).any():
        message = Message(
            f"{table.sheet.label}: {quoted(heading.text)} holds fractions, as cells formatted "
            f"as percentages do, so {np.nanmax(values) * 100:.3g} was read as "
            f"{np.nanmax(values) * 1e4:.3g} %. If not, give ",
            Input("efficiency_unit", "percent"),
            ".",
        )
        table.warnings.append(Notice("efficiency-fractions", message))
    return np.where(bare, values * 100, values), FRACTION


def electrical_notice(place: str, names: list[str]) -> Notice:
    return Notice(
        "electrical-power",
        f"{place}: left out {' and '.join(map(quoted, names))}. Electrical input is read from a "
        "column with its true unit, like 'P1 [kW]'. An overall efficiency is not read.",
    )


def _check_column(table: Table, key: str, values: Floats, stated: Unit | None) -> None:
    sizes, limit = np.abs(values), table.headings[key].field.kinds[0].limit
    if (wrong := (sizes > limit) | ((sizes > 0) & (sizes < SMALLEST))).any():
        raise table.error(int(wrong.argmax()), key, "is out of range. Check it and its unit.")
    own = table.unit(key)
    if (
        own
        and stated
        and own != stated
        and key != "efficiency"
        and not table.headings[key].unit_stated
    ):
        table.warnings.append(table.own_unit_kept(key))

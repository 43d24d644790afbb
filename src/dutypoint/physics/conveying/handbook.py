"""Reads values off the handbook's coefficient tables, and never past their ends."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from dutypoint.errors import InputError, StorageError
from dutypoint.messages import Key, Message
from dutypoint.records import TableRecord
from dutypoint.units import ZERO_CELSIUS_K

Row = Mapping[str, float | str | None]
Points = Sequence[tuple[float, float]]

_SLACK = 1e-9
"""So that 0.1 m, or 68 °F, lands on a table's end and not just past it."""
_ACROSS = re.compile(r"_at_(?:ratio_)?([\d.]+)")


@dataclass(frozen=True)
class DensityClass:
    """A row of Table 29.I: bulk densities in kg/m³, and (bore in m, air velocity in m/s)."""

    low: float
    high: float
    velocities: Points

    def velocity(self, diameter: float) -> float | None:
        """Linear between the table's bores; None outside them."""
        return _between(self.velocities, diameter)


class Handbook:
    """The tables that a calculation reads, as the database holds them."""

    def __init__(self, tables: Iterable[TableRecord]) -> None:
        self._tables = {table.name: table.rows for table in tables}
        self._coefficients = {
            str(row["coefficient"]): _number(row, "value") for row in self._rows("29.V")
        }
        self.density_classes = [
            DensityClass(
                _number(row, "density_from_kg_m3"),
                _number(row, "density_to_kg_m3"),
                [(bore / 1000, velocity) for bore, velocity in _across(row)],
            )
            for row in self._rows("29.I")
        ]

    def coefficient(self, name: str) -> float:
        """A constant of Table 29.V's formulas."""
        return self._coefficients[name]

    def density_class(self, bulk_density: float) -> DensityClass | None:
        """The row of Table 29.I for a bulk density: on a boundary the faster, outside it None."""
        holding = [
            row
            for row in self.density_classes
            if row.low - _SLACK <= bulk_density <= row.high + _SLACK
        ]
        return max(holding, key=lambda row: row.high, default=None)

    @property
    def velocity_coverage(self) -> str:
        """What Table 29.I covers, for messages."""
        first, last = self.density_classes[0], self.density_classes[-1]
        narrowest, widest = first.velocities[0][0], first.velocities[-1][0]
        return (
            f"Table 29.I covers bulk densities of {first.low:g} to {last.high:g} kg/m³ "
            f"and bores of {narrowest * 1000:g} to {widest * 1000:g} mm"
        )

    def air_density(self, temperature: float, *, saturated: bool = False) -> float | None:
        """kg/m³ at 1 atm and a temperature in K, from Table 29.VI; None outside it."""
        column = "saturated_kg_m3" if saturated else "dry_kg_m3"
        return _between(self._down("29.VI", "temperature_c", column), temperature - ZERO_CELSIUS_K)

    def bend_coefficient(self, angle: float, radius_ratio: float) -> float:
        """j = (0.13 + 0.16 (D/R)^3.5) · α/90°, Table 29.V's formula for Table 29.X; R/D from 1."""
        sharpness = self.coefficient("bend-factor") / radius_ratio ** self.coefficient(
            "bend-exponent"
        )
        return float((self.coefficient("bend-base") + sharpness) * angle / 90)

    def mitre_coefficient(self, angle: float) -> float:
        """j from Table 29.IX, falling in a straight line to nothing at 0°."""
        points = [(0.0, 0.0), *self._down("29.IX", "angle_deg", "j")]
        found = _between(points, angle)
        if found is None:
            raise InputError(
                f"{angle:g}° is past Table 29.IX, which ends at {points[-1][0]:g}°. "
                + Message("Split it into two mitres, or give its ", Key("coefficient"), ".")
            )
        return found

    def bore_change_length(self, before: float, after: float, taper: float | None) -> float:
        """Equivalent length in bores of the narrow pipe, falling to nothing at equal bores."""
        ratio = min(before, after) / max(before, after)
        tapered = []
        for row in self._rows("enlargements" if after > before else "contractions"):
            bores = _interpolate([*_across(row), (1.0, 0.0)], ratio)
            if row["taper_deg"] is not None:
                tapered.append((_number(row, "taper_deg"), bores))
            elif taper is None:
                return bores
        tapered.sort()
        found = None if taper is None else _between(tapered, taper)
        if found is None:
            low, high = tapered[0][0], tapered[-1][0]
            raise InputError(
                f"a taper of {taper:g}° is outside the table's {low:g}° to {high:g}°. Write "
                f"'{low:g} deg' for a gentler one, or leave 'taper' out for an abrupt change."
            )
        return found

    def junction_length(self, main: float, branch: float) -> float:
        """Equivalent length in bores. A boundary, or the gap from 3 to 4, takes the longer."""
        rows = self._rows("junctions")
        passed = [row for row in rows if main / branch > _number(row, "ratio_from") + _SLACK]
        return _number(passed[-1] if passed else rows[0], "bores")

    def gate_length(self, opening: float) -> tuple[float, float]:
        """Equivalent length in bores, and the opening that it was read at.

        It is interpolated in its logarithm. A gate wider open than the table's last row takes
        that row, which errs on the high side.
        """
        points = [(at, math.log(bores)) for at, bores in self._down("gates", "opening", "bores")]
        read_at = min(opening, points[-1][0])
        found = _between(points, read_at)
        if found is None:
            raise InputError(
                f"an opening of {opening:.1%} is below the table, which starts at "
                f"{points[0][0]:.1%}. Open the gate further, or give its 'coefficient'."
            )
        return math.exp(found), read_at

    def nozzle(self) -> tuple[float, float]:
        """A suction nozzle's length in bores, and its velocity over the line's."""
        row = self._rows("suction-nozzles")[0]
        return _number(row, "bores"), _number(row, "velocity_ratio")

    def _rows(self, name: str) -> Sequence[Row]:
        if not self._tables.get(name):
            raise StorageError(
                f"The database lacks the conveying table '{name}'. Open a writable copy of it, "
                "which loads the bundled catalogues."
            )
        return self._tables[name]

    def _down(self, name: str, x: str, y: str) -> Points:
        rows = self._rows(name)
        return sorted((_number(row, x), _number(row, y)) for row in rows if row[y] is not None)


def _number(row: Row, column: str) -> float:
    cell = row[column]
    assert cell is not None
    return float(cell)


def _across(row: Row) -> Points:
    """The cells of columns such as `m_s_at_30_mm`, each with the figure in its heading."""
    found = ((_ACROSS.search(column), column) for column in row)
    return sorted((float(match[1]), _number(row, column)) for match, column in found if match)


def _between(points: Points, x: float) -> float | None:
    inside = points[0][0] - _SLACK <= x <= points[-1][0] + _SLACK
    return _interpolate(points, x) if inside else None


def _interpolate(points: Points, x: float) -> float:
    xs, ys = zip(*points, strict=True)
    return float(np.interp(x, xs, ys))

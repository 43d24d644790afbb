"""Picks each property of a line's material: the file's, else a user's row, else the handbook's."""

import math
from collections.abc import Callable, Sequence

from dutypoint.errors import InputError, NotFoundError, quoted
from dutypoint.formats.conveying_file import LineFile
from dutypoint.messages import Key, Message, Phrase, joined
from dutypoint.physics.conveying.handbook import DensityClass, Handbook
from dutypoint.records import MaterialEntryRecord, Stored
from dutypoint.selection.conveying.answers import Figure
from dutypoint.selection.conveying.materials import (
    CLASS_TABLE,
    HANDBOOK,
    Rows,
    find_materials,
    unknown_material,
)

GIVEN = "given in the file"
DENSE_PHASE_TABLE = "29.III"
ADOPTED_TABLE = "29.IV"

_DENSITY, _VELOCITY = "bulk_density_kg_m3", "air_velocity_m_s"
_FRICTION = "wall_friction_coefficient"
# Figures that are right in their own table but no basis for a dilute line.
_UNFIT = {
    _DENSITY: (CLASS_TABLE,),
    _VELOCITY: (CLASS_TABLE, ADOPTED_TABLE),
    "min_velocity_horizontal_m_s": (DENSE_PHASE_TABLE,),
    "min_velocity_vertical_m_s": (DENSE_PHASE_TABLE,),
}


class MaterialFigures:
    """The properties of one line's material. Of a range, or of several rows, the safer counts."""

    def __init__(self, line: LineFile, rows: Rows, book: Handbook) -> None:
        self._line, self._book = line, book
        groups = find_materials(line.material, rows)
        if len(groups) > 1:
            names = ", ".join(quoted(group[0].record.material) for group in groups)
            raise InputError(
                f"{quoted(line.material)} fits several materials. Write one of: {names}.",
                line.place("material"),
            )
        self.rows: Rows = groups[0] if groups else ()
        self.name = self.rows[0].record.material if groups else line.material
        self.unknown = None if groups else unknown_material(line.material, rows)
        self.fixed_velocity = self.get(_VELOCITY)
        self.bulk_density, self.density_class = self._density_and_class()
        self.wall_friction = self._required_wall_friction()

    def get(self, key: str) -> Figure | None:
        """A property by its look-up key, or None where nothing gives it."""
        return self._first({key: float}, key)

    def in_table(self, table: str) -> list[MaterialEntryRecord]:
        return [row.record for row in self.rows if row.record.table == table]

    def velocity(self, diameter: float) -> Figure | None:
        """The air velocity in a bore; None where Table 29.I has no such bore."""
        if self.fixed_velocity:
            return self.fixed_velocity
        row = self.density_class
        found = row.velocity(diameter) if row else None
        if row is None or found is None:
            return None
        source = f"Table {CLASS_TABLE}, class {row.low:g}-{row.high:g} kg/m³"
        source += "" if self.bulk_density else ", by name"
        return Figure(name=_VELOCITY, value=found, source=source, data_quality="published")

    def _density_and_class(self) -> tuple[Figure | None, DensityClass | None]:
        """Where a catalogue's densities fit no class, its Table 29.I may name the material."""
        own = self.get(_DENSITY)
        if own and (fitting := self._book.density_class(own.value)):
            return own, fitting
        for row in self.rows:
            span = row.record.properties.get(_DENSITY)
            agrees = own is None or own.catalogue == row.catalogue
            if span and agrees and row.record.table == CLASS_TABLE:
                return None, self._book.density_class((span.low + span.high) / 2)
        return own, None

    def _required_wall_friction(self) -> Figure:
        """tan φ; or one error that names everything that the design lacks."""
        as_tangent: dict[str, Callable[[float], float]] = {
            _FRICTION: float,
            "wall_friction_angle_deg": lambda angle: math.tan(math.radians(angle)),
            "solids_friction": lambda value: value / self._book.coefficient("solids-friction"),
        }
        friction = self._first(as_tangent, _FRICTION)
        lacking = [] if self.fixed_velocity or self.density_class else [self._ask_for_velocity()]
        if friction and not lacking:
            return friction
        if friction is None:
            lacking.append(
                "No table gives its wall friction angle: add "
                + Message(Key("wall_friction_angle"), ", in deg, against the pipe's wall.")
            )
        start = self.unknown or f"The tables are not enough for {quoted(self.name)}."
        raise (NotFoundError if self.unknown else InputError)(
            joined(" ", [start, *lacking])
            + Message(Phrase(" Such keys go above the first [[section]].")),
            self._line.place("material"),
        )

    def _ask_for_velocity(self) -> str:
        if self.bulk_density is None:
            return "No table gives its bulk density or air velocity: add " + Message(
                Key("bulk_density"), ", in kg/m3, or ", Key("air_velocity"), ", in m/s."
            )
        asking = (
            f"{self._book.velocity_coverage}, so it has no air velocity for "
            f"{self.bulk_density.value:.4g} kg/m³: add " + Message(Key("air_velocity"), ", in m/s.")
        )
        for table in (DENSE_PHASE_TABLE, ADOPTED_TABLE):
            if self.in_table(table):
                asking += f" Its velocities in Table {table} belong to denser flow."
        return asking

    def _first(self, forms: dict[str, Callable[[float], float]], name: str) -> Figure | None:
        """The figure called `name`, which may stand under any key of `forms`, best form first."""
        for key, convert in forms.items():
            if key in self._line.properties:
                value = convert(self._line.properties[key])
                return Figure(name=name, value=value, source=GIVEN, data_quality="user")
        safer = min if name.startswith("max_loading") else max
        for from_handbook in (False, True):
            rows = [row for row in self.rows if (row.catalogue == HANDBOOK) == from_handbook]
            found = [figure for row in rows for figure in _read(row, forms, name)[:1]]
            if found:
                return safer(found, key=lambda figure: figure.value)
        return None


def _read(
    row: Stored[MaterialEntryRecord], forms: dict[str, Callable[[float], float]], name: str
) -> Sequence[Figure]:
    return [
        _from_row(name, convert(row.record.properties[key].high), row)
        for key, convert in forms.items()
        if key in row.record.properties and row.record.table not in _UNFIT.get(key, ())
    ]


def _from_row(name: str, value: float, row: Stored[MaterialEntryRecord]) -> Figure:
    record = row.record
    home = f"Table {record.table}" if row.catalogue == HANDBOOK else f"Catalogue {row.catalogue}"
    return Figure(
        name=name,
        value=value,
        source=f"{home}, {record.original_name or record.name}",
        data_quality=record.quality,
        catalogue=row.catalogue,
        revision=row.revision,
    )

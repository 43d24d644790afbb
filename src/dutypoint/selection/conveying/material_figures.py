"""Picks each property of a line's material: the file's, a user's row's, a table's, or a guess."""

import math
from collections.abc import Callable, Sequence

from dutypoint.errors import InputError, NotFoundError, quoted
from dutypoint.formats.conveying_file import LineFile
from dutypoint.messages import Key, Message, Phrase
from dutypoint.physics.conveying.handbook import DensityClass, Handbook
from dutypoint.records import MaterialEntryRecord, Stored
from dutypoint.results import Range
from dutypoint.selection.conveying.answers import Figure
from dutypoint.selection.conveying.cema import POWDER_M, cema_code
from dutypoint.selection.conveying.materials import (
    CLASS_TABLE,
    HANDBOOK,
    REFERENCE,
    Rows,
    find_materials,
    precedence,
    unknown_material,
)

GIVEN = "given in the file"
DENSE_PHASE_TABLE = "29.III"
ADOPTED_TABLE = "29.IV"

_DENSITY, _VELOCITY = "bulk_density_kg_m3", "air_velocity_m_s"
_FRICTION, _SIZE, _SOLID = "wall_friction_coefficient", "particle_size_m", "particle_density_kg_m3"
# Figures that are right in their own table but no basis for a dilute line.
_UNFIT = {
    _DENSITY: (CLASS_TABLE,),
    _VELOCITY: (CLASS_TABLE, ADOPTED_TABLE),
    "min_velocity_horizontal_m_s": (DENSE_PHASE_TABLE,),
    "min_velocity_vertical_m_s": (DENSE_PHASE_TABLE,),
}
_ANY_FRICTION = Range(0.36, 1.0)
_ANY_VOIDS = Range(0.3, 0.6)

Forms = dict[str, Callable[[float], float]]


class MaterialFigures:
    """The properties of one line's material. Of a range, or of several rows, the safer counts."""

    def __init__(self, line: LineFile, rows: Rows, book: Handbook) -> None:
        self._line, self._book = line, book
        groups = find_materials(line.material, rows)
        self.unknown = None if groups else unknown_material(line.material, rows)
        if len(groups) > 1:
            names = ", ".join(quoted(group[0].record.material) for group in groups)
            self.unknown = f"{quoted(line.material)} fits several materials. Write one of: {names}."
            described = {_DENSITY, _VELOCITY, _SIZE} & set(line.properties)
            if not (described and all(group[0].catalogue == REFERENCE for group in groups)):
                raise InputError(self.unknown, line.place("material"))
        self.rows: Rows = () if self.unknown else groups[0]
        self.name = self.rows[0].record.material if self.rows else line.material
        self.codes = [code for row in self.rows if (code := cema_code(row.record.note))]
        self.velocity_is_fixed = _VELOCITY in line.properties
        # The reference rows are read only where the user's and the handbook's give no design.
        for read in ([row for row in self.rows if row.catalogue != REFERENCE], self.rows):
            self._read = read
            self.fixed_velocity = self.get(_VELOCITY)
            self.bulk_density, self.density_class = self._density_and_class()
            if read and (self.fixed_velocity or self.density_class):
                break
        self.particle_size = self.get(_SIZE) or self._assumed_size()
        self.particle_density = self.get(_SOLID) or self._assumed_density()
        self.wall_friction = self._wall_friction()

    def get(self, key: str) -> Figure | None:
        """A property by its look-up key, or None where nothing gives it."""
        return self._first({key: float}, key, self._read)

    def in_table(self, table: str) -> list[MaterialEntryRecord]:
        return [row.record for row in self.rows if row.record.table == table]

    def velocity(self, diameter: float) -> Figure | None:
        """The air velocity in a bore; None where Table 29.I has no such density or bore."""
        if self.fixed_velocity:
            return self.fixed_velocity
        row = self.density_class
        found = row.velocity(diameter) if row else None
        if row is None or found is None:
            return None
        source = f"Table {CLASS_TABLE}, class {row.low:g}-{row.high:g} kg/m³"
        source += "" if self.bulk_density else ", by name"
        return Figure(name=_VELOCITY, value=found, source=source, data_quality="published")

    def advised_velocity(self, diameter: float) -> float | None:
        """Table 29.I's. A material too heavy for it needs at least that of its heaviest class."""
        heaviest = self._book.density_classes[-1]
        heavier = self.bulk_density is not None and self.bulk_density.value > heaviest.high
        row = self.density_class or (heaviest if heavier else None)
        return row.velocity(diameter) if row else None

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

    def _assumed_size(self) -> Figure | None:
        """From a top size; as a powder, where nothing else gives a velocity; or from a code."""
        tops = self.get("max_particle_size_m")
        if tops and tops.span:
            span = Range(tops.span.low / 2, tops.value)
            return _assumed(_SIZE, span, f"half its top size and up ({tops.source})")
        if self.in_table(DENSE_PHASE_TABLE) and not (self.fixed_velocity or self.density_class):
            return _assumed(_SIZE, POWDER_M, f"a powder, as Table {DENSE_PHASE_TABLE} lists it")
        codes = [code for row in self._read if (code := cema_code(row.record.note))]
        spans = [code.size_m for code in codes if code.size_m]
        if not codes or len(spans) < len(codes):
            return None
        span = Range(min(span.low for span in spans), max(span.high for span in spans))
        return _assumed(_SIZE, span, f"CEMA code {', '.join(code.code for code in codes)}")

    def _assumed_density(self) -> Figure | None:
        if not (self.particle_size and (bulk := self.get(_DENSITY))):
            return None
        span = Range(bulk.value / (1 - _ANY_VOIDS.low), bulk.value / (1 - _ANY_VOIDS.high))
        return _assumed(_SOLID, span, "the bulk density with 30 to 60 % of voids")

    def _wall_friction(self) -> Figure:
        """tan φ, once it is sure that there is enough to design on."""
        as_tangent: Forms = {
            _FRICTION: float,
            "wall_friction_angle_deg": lambda angle: math.tan(math.radians(angle)),
            "solids_friction": lambda value: value / self._book.coefficient("solids-friction"),
        }
        friction = self._first(as_tangent, _FRICTION, self.rows)
        moves = self.fixed_velocity or self.density_class or self.particle_size
        described = self.rows or friction or self.bulk_density or self.particle_size
        if not (moves and described):
            raise (NotFoundError if self.unknown else InputError)(
                Message(self.unknown or f"The tables are not enough for {quoted(self.name)}.")
                + self._asking()
                + Message(Phrase(" Such keys go above the first [[section]].")),
                self._line.place("material"),
            )
        return friction or _assumed(_FRICTION, _ANY_FRICTION, "all of Table 29.XI, 20° to 45°")

    def _asking(self) -> str:
        size = Message(Key("particle_size"), " (typically 0.05 mm for a powder, 0.5 mm for sand ")
        size += "or sugar and 4 mm for grain or pellets)"
        if self.bulk_density is None:
            return Message(
                " Add ",
                Key("bulk_density"),
                " (typically 300 kg/m3 for bran, 600 for flour and 780 for grain), or ",
                size,
                ".",
            )
        lumps = " It comes in lumps or fibres, which may not suit a dilute line." * bool(self.codes)
        return Message(
            f" {self._book.velocity_coverage}, so it has no air velocity for ",
            f"{self.bulk_density.value:.4g} kg/m³.{lumps} Add ",
            size,
            ", or ",
            Key("air_velocity"),
            " (typically 20 to 35 m/s).",
        )

    def _first(self, forms: Forms, name: str, rows: Rows) -> Figure | None:
        """The figure called `name`, which may stand under any key of `forms`, best form first."""
        for key, convert in forms.items():
            if key in self._line.properties:
                value = convert(self._line.properties[key])
                return Figure(name=name, value=value, source=GIVEN, data_quality="user")
        safer = min if name.startswith("max_loading") else max
        for rank in sorted(set(map(precedence, rows))):
            ranked = (row for row in rows if precedence(row) == rank)
            if found := [figure for row in ranked for figure in _read(row, forms, name)[:1]]:
                return safer(found, key=lambda figure: figure.value)
        return None


def _assumed(name: str, span: Range, source: str) -> Figure:
    return Figure(
        name=name, value=span.high, span=span, source=f"assumed: {source}", data_quality="estimated"
    )


def _read(row: Stored[MaterialEntryRecord], forms: Forms, name: str) -> Sequence[Figure]:
    record = row.record
    home = f"Table {record.table}" if row.catalogue == HANDBOOK else f"Catalogue {row.catalogue}"
    return [
        Figure(
            name=name,
            value=convert(span.high),
            span=Range(convert(span.low), convert(span.high)),
            source=f"{home}, {record.original_name or record.name}",
            data_quality=record.quality,
            catalogue=row.catalogue,
            revision=row.revision,
        )
        for key, convert in forms.items()
        if (span := record.properties.get(key)) and record.table not in _UNFIT.get(key, ())
    ]

"""Materials, tables and conveying lines."""

from dataclasses import replace
from typing import TYPE_CHECKING

from dutypoint.api.base import Connected
from dutypoint.inputs.conveying import (
    DensityAndBore,
    Designing,
    MaterialSearch,
    NamedMaterial,
    NamedTable,
)
from dutypoint.inputs.groups import takes
from dutypoint.inputs.kinds import bores_taken

if TYPE_CHECKING:
    from dutypoint.selection.conveying.answers import ConveyingDesign
    from dutypoint.selection.conveying.materials import MaterialList, MaterialLookup
    from dutypoint.selection.conveying.tables import ConveyingTable, ConveyingVelocity


class ConveyingMethods(Connected):
    """Materials, tables and conveying lines."""

    @takes(NamedMaterial)
    def lookup_material(self, given: NamedMaterial) -> "MaterialLookup":
        """Every table row of a material, by any of its names, with its air velocities.

        A name that no material has raises `NotFoundError`, with suggestions.
        """
        from dutypoint.selection.conveying.materials import look_up
        from dutypoint.selection.conveying.tables import handbook_of

        return look_up(given.material, self._store.materials(), handbook_of(self._store.tables()))

    @takes(MaterialSearch)
    def list_materials(self, given: MaterialSearch) -> "MaterialList":
        """The materials of all catalogues, or those with `search` in any of their names."""
        from dutypoint.selection.conveying.materials import list_materials

        return list_materials(given.search, self._store.materials())

    @takes(DensityAndBore)
    def conveying_velocity(self, given: DensityAndBore) -> "ConveyingVelocity":
        """The air velocity of Table 29.I. Outside the table it is None, and `reasons` says why."""
        from dutypoint.selection.conveying.tables import air_velocity

        typed = given.typed("bulk_density", "diameter")
        found = air_velocity(given.bulk_density, given.diameter, self._store.tables(), typed=typed)
        return replace(found, warnings=tuple(bores_taken(given, "diameter")))

    @takes(NamedTable)
    def conveying_table(self, given: NamedTable) -> "ConveyingTable":
        """The rows of a handbook table; with no name, the list of tables."""
        from dutypoint.selection.conveying.tables import show_table

        return show_table(given.name, self._store.tables(), self._store.materials())

    @takes(Designing)
    def design_conveying(self, given: Designing) -> "ConveyingDesign":
        """Design a dilute-phase line from a TOML line file, or a mapping of the same keys.

        Its `design` has the air, the drop and the blower to buy on. A property that can be neither
        found nor safely assumed raises `InputError`, which names the key to add.
        """
        from dutypoint.formats.conveying_file import read_line
        from dutypoint.selection.conveying.design import design_line

        return design_line(read_line(given.line), self._store.materials(), self._store.tables())

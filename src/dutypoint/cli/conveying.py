"""`dutypoint conveying`: materials, tables and line design."""

from dutypoint.cli.output import DRAWN, Group
from dutypoint.inputs.conveying import (
    DensityAndBore,
    Designing,
    MaterialSearch,
    NamedMaterial,
    NamedTable,
)

command = Group("conveying", help="Look up materials and design pneumatic conveying lines.")
command.add("lookup", "lookup_material", NamedMaterial).says(
    "Show a material's properties, hazards and air velocities.",
    "cement",
    '"Farina di frumento"',
)
command.add("velocity", "conveying_velocity", DensityAndBore, DRAWN).says(
    "Give the air velocity for a bulk density and a bore.",
    "--bulk-density 750kg/m3 --diameter 100mm",
)
command.add("materials", "list_materials", MaterialSearch).says(
    "List the materials, or those with SEARCH in a name.", "phosphate"
)
command.add("table", "conveying_table", NamedTable).says(
    "Show one of the handbook's tables, or list them.", "29.XI"
)
command.add("design", "design_conveying", Designing, DRAWN).says(
    """Design a dilute-phase line: bore, air and the blower's specification.

    \b
    LINE is a TOML file. The least that it needs:
      material = "wheat"
      solids_flow = "5 t/h"
      [[section]]
      length = "50 m"
    """,
    "examples/wheat-pressure-line.toml --plot line.png",
)

"""`dutypoint conveying`: materials, tables and line design."""

import click

from dutypoint.cli.output import DRAWN, Command
from dutypoint.inputs.conveying import (
    DensityAndBore,
    Designing,
    MaterialSearch,
    NamedMaterial,
    NamedTable,
)

command = click.Group(
    "conveying",
    help="Look up materials and design pneumatic conveying lines.",
    commands=[
        Command(
            "lookup",
            "lookup_material",
            NamedMaterial,
            help="""Show every table row of a material, named in English or Italian.

            \b
              dutypoint conveying lookup cement
              dutypoint conveying lookup "Farina di frumento"
            """,
        ),
        Command(
            "velocity",
            "conveying_velocity",
            DensityAndBore,
            DRAWN,
            help="""Give the air velocity for a bulk density and a bore.

            \b
              dutypoint conveying velocity --bulk-density 750kg/m3 --diameter 100mm
            """,
        ),
        Command(
            "materials",
            "list_materials",
            MaterialSearch,
            help="""List the materials, or those with SEARCH in a name.

            \b
              dutypoint conveying materials phosphate
            """,
        ),
        Command(
            "table",
            "conveying_table",
            NamedTable,
            help="""Show one of the handbook's tables, or list them.

            \b
              dutypoint conveying table 29.XI
            """,
        ),
        Command(
            "design",
            "design_conveying",
            Designing,
            DRAWN,
            help="""Design a dilute-phase line: bore, losses and blower.

            \b
            LINE is a TOML file. The least that it needs:
              material = "wheat"
              solids_flow = "5 t/h"
              [[section]]
              length = "50 m"

            \b
              dutypoint conveying design examples/wheat-pressure-line.toml --plot line.png
            """,
        ),
    ],
)

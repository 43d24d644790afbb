"""The groups of inputs that several subjects share."""

from collections.abc import Sequence
from typing import Literal

from dutypoint.inputs.groups import Declared, Inputs
from dutypoint.inputs.kinds import Text, choice, text
from dutypoint.names import choose
from dutypoint.units import Kind


class Liquid(Inputs):
    """Each stays text, since it takes the place of the same key of a system file."""

    liquid: Text[str | None] = text("Liquid", "Water, seawater or brine", otherwise="water")
    temperature: Text[str | None] = text("Temperature", kind=Kind.TEMPERATURE, otherwise="20 °C")
    salinity: Text[str | None] = text("Salinity", "Of seawater or brine", example="35 g/kg")
    density: Text[str | None] = text("Density", kind=Kind.DENSITY, example="1200 kg/m3")
    viscosity: Text[str | None] = text("Viscosity", example="1.9 cSt")
    vapour_pressure: Text[str | None] = text("Vapour pressure", "Absolute", example="2.3 kPa")

    @property
    def liquid_keys(self) -> dict[str, str | None]:
        """As a system file's table names them."""
        return {"name" if key == "liquid" else key: getattr(self, key) for key in Liquid.declared}


class Makers(Inputs):
    maker: Text[str | None] = text("Maker", otherwise="any")
    series: Text[str | None] = text("Series", otherwise="any")
    catalogue: Text[str | None] = text("Catalogue", otherwise="any")


def _decimal_mark(mark: str, place: str) -> str:
    named = {".": "point", ",": "comma"}.get(mark.strip(), mark)
    return "." if choose(named, ("point", "comma"), place) == "point" else ","


class TableReading(Inputs):
    """What a table's file may leave open."""

    sheet: Text[str | None] = text("Sheet", "Read only this sheet of a workbook")
    decimal: Text[Literal[".", ","] | None] = choice(
        "Decimal mark", ("point", "comma"), read=_decimal_mark, otherwise="as the file shows"
    )
    encoding: Text[str | None] = text("Encoding", "For text that is not UTF", example="cp1252")
    columns: Declared[str | Sequence[str] | None, str | Sequence[str] | None] = text(
        "Columns",
        "What they hold, in order, with - to skip one; or singly, as in 'hm=head [m]'",
        otherwise="by their headings",
    )

    @property
    def column_entries(self) -> list[str]:
        given = self.columns or ()
        return [entry.strip() for entry in (given.split(",") if isinstance(given, str) else given)]

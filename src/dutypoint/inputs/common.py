"""The groups of inputs that several subjects share."""

from dutypoint.inputs.groups import Inputs
from dutypoint.inputs.kinds import Text, choice, text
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


class TableReading(Inputs):
    """What a table's file may leave open."""

    sheet: Text[str | None] = text("Sheet", "Read only this sheet of a workbook")
    decimal: Text[str | None] = choice(
        "Decimal mark", ("point", "comma"), read=lambda mark, _: mark, otherwise="as the file shows"
    )
    encoding: Text[str | None] = text("Encoding", "For text that is not UTF", example="cp1252")

"""The groups of inputs that several subjects share."""

from collections.abc import Sequence
from typing import Any, Literal

from dutypoint.errors import InputError
from dutypoint.inputs.groups import Declared, Inputs
from dutypoint.inputs.kinds import Number, Text, choice, number, text
from dutypoint.names import choose
from dutypoint.units import Kind


def with_density(keys: dict[str, Any], place: str) -> dict[str, Any]:
    """A liquid's keys, with any specific gravity written as the density that it is."""
    if (gravity := keys.pop("specific_gravity", None)) is None:
        return keys
    if keys.get("density") is not None:
        raise InputError("and the density say the same thing. Give one of them.", place)
    return keys | {"density": f"{gravity:.15g} SG"}


class Liquid(Inputs):
    """Each stays text, since it takes the place of the same key of a system file."""

    liquid: Text[str | None] = text(
        "Liquid", "Water, seawater, brine, sewage or, say, 30% ethylene glycol", otherwise="water"
    )
    temperature: Text[str | None] = text("Temperature", kind=Kind.TEMPERATURE, otherwise="20 °C")
    salinity: Text[str | None] = text("Salinity", "Of seawater or brine", example="35 g/kg")
    density: Text[str | None] = text("Density", kind=Kind.DENSITY, example="1200 kg/m3")
    specific_gravity: Number[float | None] = number(
        "Specific gravity", 0.05, 25, "In the density's place", example="1.2"
    )
    viscosity: Text[str | None] = text("Viscosity", example="1.9 cSt")
    vapour_pressure: Text[str | None] = text("Vapour pressure", "Absolute", example="2.3 kPa")

    @property
    def liquid_keys(self) -> dict[str, str | None]:
        """As a system file's table names them."""
        keys = {"name" if key == "liquid" else key: getattr(self, key) for key in Liquid.declared}
        return with_density(keys, "specific_gravity")


class Makers(Inputs):
    maker: Text[str | None] = text(
        "Maker", "Or several, with commas", otherwise="any", shape="names"
    )
    series: Text[str | None] = text("Series", otherwise="any", shape="names")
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

"""The inputs of the conveying tables and of a line's design."""

from typing import TYPE_CHECKING

from dutypoint.errors import InputError, quoted
from dutypoint.inputs.groups import Declared, Inputs, needed
from dutypoint.inputs.kinds import Text, bore, quantity, text
from dutypoint.records import MAX_NAME_LENGTH
from dutypoint.units import Kind

if TYPE_CHECKING:
    from dutypoint.formats.toml_file import Description


def _name(typed: object, place: str) -> str:
    if not isinstance(typed, str) or not 0 < len(typed.strip()) <= MAX_NAME_LENGTH:
        raise InputError(f"{quoted(typed)} is not a name of 1 to {MAX_NAME_LENGTH} letters.", place)
    return typed.strip()


def _name_if_any(typed: object, place: str) -> str | None:
    return _name(typed, place) if typed else None


class NamedMaterial(Inputs):
    material: Text[str] = needed(text("Material", read=_name, shape="words"), kw_only=False)


class MaterialSearch(Inputs):
    search: Text[str | None] = needed(
        text("Search", read=_name_if_any, example="sugar"), kw_only=False, default=None
    )


class NamedTable(Inputs):
    name: Text[str | None] = needed(
        text("Table", read=_name_if_any, example="29.XI"), kw_only=False, default=None
    )


class DensityAndBore(Inputs):
    bulk_density: Text[float] = needed(quantity("Bulk density", Kind.DENSITY, example="750 kg/m3"))
    diameter: Text[float] = needed(bore("Bore", (1e-6, Kind.DIAMETER.limit), example="100 mm"))


class Designing(Inputs):
    line: Declared["Description", "Description"] = needed(
        text("Line file", shape="file"), kw_only=False
    )

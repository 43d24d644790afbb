"""What the user says about the files of an import, where the files themselves do not."""

from typing import Any

from dutypoint.errors import InputError, quoted
from dutypoint.inputs.catalogues import Columns, Origin, PumpFacts, Storing, ValveFacts
from dutypoint.inputs.kinds import Text, text
from dutypoint.records import MAX_NAME_LENGTH
from dutypoint.units import Kind, Unit, parse_optional, parse_unit

MAX_TEXT_LENGTH = 4_000
PERCENT = Kind.PERCENTAGE.si_unit
FRACTION = Unit("fraction", 1.0)


class ImportOptions(Storing, Origin, PumpFacts, ValveFacts, Columns):
    """What a file's own columns and headings say comes first."""

    family: Text[str | None] = text("Model of files named by their impeller", shape="internal")

    def but(self, **changes: Any) -> "ImportOptions":
        return ImportOptions(**(self._given | changes))

    def check(self) -> None:
        """Refuse a bad value, even one that these files would not need."""
        for name in self.declared:
            value = getattr(self, name)
            most = MAX_TEXT_LENGTH if name in ("source", "columns") else MAX_NAME_LENGTH
            if isinstance(value, str) and (len(value) > most or not value.isprintable()):
                raise InputError(f"{quoted(value)} is not a line of up to {most} characters.", name)
        self.pump_facts()
        self.units()

    def pump_facts(self) -> dict[str, Any]:
        """By the name of their field in a `PumpCurveRecord`."""
        frequency = f"{self.frequency} Hz" if str(self.frequency).isdigit() else self.frequency
        return self._item_facts() | _given(
            speed_rpm=parse_optional(self.speed, Kind.SPEED, "speed"),
            frequency_hz=parse_optional(frequency, Kind.FREQUENCY, "frequency"),
            impeller_m=parse_optional(self.impeller, Kind.DIAMETER, "impeller"),
            min_impeller_m=parse_optional(self.min_impeller, Kind.DIAMETER, "min_impeller"),
            rated_power_w=parse_optional(self.rated_power, Kind.POWER, "rated_power"),
            stages=self.stages,
            service=self.service,
            construction=self.construction,
            min_flow_m3_s=parse_optional(self.min_flow, Kind.FLOW, "min_flow"),
            max_pressure_pa=parse_optional(self.max_pressure, Kind.PRESSURE, "max_pressure"),
            free_passage_m=parse_optional(self.free_passage, Kind.DIAMETER, "free_passage"),
            old_edition=self.old_edition,
        )

    def valve_facts(self) -> dict[str, Any]:
        return self._item_facts() | _given(
            dn=self.dn, direction=self.direction, basis=self.air_basis
        )

    def units(self) -> dict[str, Unit]:
        """The stated unit of each of a pump's quantities; NPSH follows a head given as a length."""
        head = None
        if self.head_unit is not None:
            pressure = Kind.PRESSURE.find_unit(self.head_unit)
            head = pressure or parse_unit(self.head_unit, Kind.HEAD, "head_unit")
        npsh = self.npsh_unit and parse_unit(self.npsh_unit, Kind.HEAD, "npsh_unit")
        power = self.power_unit and parse_unit(self.power_unit, Kind.POWER, "power_unit")
        return _given(
            **{"input power": power},
            flow=self.flow_unit and parse_unit(self.flow_unit, Kind.FLOW, "flow_unit"),
            head=head,
            power=power,
            npshr=npsh or (head if head in Kind.HEAD.units else None),
            efficiency=self.efficiency_unit and _efficiency_unit(self.efficiency_unit),
        )

    @property
    def sizes_bare(self) -> bool:
        """Whether a column of impellers without a unit is read as a curve's label would be."""
        return self.label_unit in ("mm", "in") or bool(self.columns)

    def _item_facts(self) -> dict[str, Any]:
        texts = {key: getattr(self, key) for key in ("maker", "series", "model", "source")}
        return _given(
            **{key: name and name.strip() for key, name in texts.items()},
            quality=self.quality,
        )


def _given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value}


def _efficiency_unit(spelling: str) -> Unit:
    if Kind.PERCENTAGE.find_unit(spelling):
        return PERCENT
    if spelling.strip().lower() in ("fraction", "1", "-"):
        return FRACTION
    raise InputError(
        f"{quoted(spelling)} is not known. Use percent or fraction.", "efficiency_unit"
    )

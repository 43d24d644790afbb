"""What the user says about the files of an import, where the files themselves do not."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, get_args

from dutypoint.errors import InputError, quoted
from dutypoint.formats.tables import TableOptions
from dutypoint.names import choose
from dutypoint.records import CONSTRUCTIONS, MAX_NAME_LENGTH, AirBasis, AirDirection, Service
from dutypoint.results import QUALITIES
from dutypoint.units import Kind, Unit, check_count, parse_optional, parse_unit

MAX_STAGES = 1000
MAX_DN = 10_000
MAX_TEXT_LENGTH = 4_000
PERCENT = Kind.PERCENTAGE.si_unit
FRACTION = Unit("fraction", 1.0)


@dataclass(frozen=True, kw_only=True)
class ImportOptions(TableOptions):
    """Each is text as typed. What a file's own columns and headings say comes first."""

    maker: str | None = None
    series: str | None = None
    model: str | None = None
    speed: str | None = None
    frequency: str | None = None
    impeller: str | None = None
    min_impeller: str | None = None
    stages: int | None = None
    rated_power: str | None = None
    service: str | None = None
    construction: str | None = None
    min_flow: str | None = None
    max_pressure: str | None = None
    free_passage: str | None = None
    old_edition: int | None = None
    quality: str | None = None
    source: str | None = None
    flow_unit: str | None = None
    head_unit: str | None = None
    power_unit: str | None = None
    npsh_unit: str | None = None
    efficiency_unit: str | None = None
    label_unit: str | None = None
    """What a bare number that names a curve or its file is: mm, in, rpm or none."""
    columns: str | Sequence[str] | None = None
    dn: int | None = None
    direction: str | None = None
    air_basis: str | None = None
    family: str | None = None
    """The model of files that are named by their impeller alone."""

    def check(self) -> None:
        """Refuse a bad value, even one that these files would not need."""
        for item in fields(self):
            value = getattr(self, item.name)
            most = MAX_TEXT_LENGTH if item.name in ("source", "columns") else MAX_NAME_LENGTH
            if isinstance(value, str) and (len(value) > most or not value.isprintable()):
                raise InputError(
                    f"{quoted(value)} is not a line of up to {most} characters.", item.name
                )
        self.pump_facts()
        self.valve_facts()
        self.units()
        _ = self.decimal_mark, self.label_reading

    def pump_facts(self) -> dict[str, Any]:
        """By the name of their field in a `PumpCurveRecord`."""
        frequency = f"{self.frequency} Hz" if str(self.frequency).isdigit() else self.frequency
        return self._item_facts() | _given(
            speed_rpm=parse_optional(self.speed, Kind.SPEED, "speed"),
            frequency_hz=parse_optional(frequency, Kind.FREQUENCY, "frequency"),
            impeller_m=parse_optional(self.impeller, Kind.DIAMETER, "impeller"),
            min_impeller_m=parse_optional(self.min_impeller, Kind.DIAMETER, "min_impeller"),
            rated_power_w=parse_optional(self.rated_power, Kind.POWER, "rated_power"),
            stages=_count(self.stages, "stages", MAX_STAGES),
            service=self.service and choose(self.service, get_args(Service), "service"),
            construction=self.construction
            and choose(self.construction, CONSTRUCTIONS, "construction"),
            min_flow_m3_s=parse_optional(self.min_flow, Kind.FLOW, "min_flow"),
            max_pressure_pa=parse_optional(self.max_pressure, Kind.PRESSURE, "max_pressure"),
            free_passage_m=parse_optional(self.free_passage, Kind.DIAMETER, "free_passage"),
            old_edition=self.old_edition,
        )

    def valve_facts(self) -> dict[str, Any]:
        return self._item_facts() | _given(
            dn=_count(self.dn, "dn", MAX_DN),
            direction=self.direction
            and choose(self.direction, get_args(AirDirection), "direction"),
            basis=self.air_basis and choose(self.air_basis, get_args(AirBasis), "air_basis"),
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
    def label_reading(self) -> str | None:
        choices = ("mm", "in", "rpm", "none")
        return choose(self.label_unit, choices, "label_unit") if self.label_unit else None

    def _item_facts(self) -> dict[str, Any]:
        texts = {key: getattr(self, key) for key in ("maker", "series", "model", "source")}
        return _given(
            **{key: text and text.strip() for key, text in texts.items()},
            quality=self.quality and choose(self.quality, QUALITIES, "quality"),
        )


def _given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value}


def _count(value: int | None, place: str, most: int) -> int | None:
    return None if value is None else check_count(value, place, 1, most)


def _efficiency_unit(spelling: str) -> Unit:
    if Kind.PERCENTAGE.find_unit(spelling):
        return PERCENT
    if spelling.strip().lower() in ("fraction", "1", "-"):
        return FRACTION
    raise InputError(
        f"{quoted(spelling)} is not known. Use percent or fraction.", "efficiency_unit"
    )

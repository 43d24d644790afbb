"""Reads the devices of a system file, with their air valves from the catalogue."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dutypoint.errors import InputError, quoted
from dutypoint.formats.system_schema import DeviceSection
from dutypoint.formats.toml_file import key_place
from dutypoint.messages import Key, Message
from dutypoint.names import choose
from dutypoint.physics.air.orifice import DISCHARGE_COEFFICIENT
from dutypoint.physics.constants import bore_area
from dutypoint.physics.surge.air_valves import AirValve, Passage
from dutypoint.physics.surge.devices import Device, Relief, Tank, Vessel
from dutypoint.records import item_fields
from dutypoint.results import Item, Notice, Quality
from dutypoint.selection.air_valves.browsing import StoredValve, curve_of, show_valve
from dutypoint.selection.surge.case import Case
from dutypoint.selection.surge.results import DeviceType
from dutypoint.units import Kind, Sign, parse, parse_head

_ASSUMED_OUTFLOW = 0.1
"""An anti-shock valve's small orifice, over its nominal bore."""
_KEYS: dict[DeviceType, tuple[str, ...]] = {
    "vessel": ("air", "volume", "polytropic", "inflow_loss", "outflow_loss"),
    "air-valve": ("valve", "count", "inflow_orifice", "outflow_orifice"),
    "relief": ("set_pressure", "orifice"),
    "surge-tank": ("area",),
}


@dataclass(frozen=True)
class Fitted:
    """A device for the solver, with what its result and its checks need besides."""

    type: DeviceType
    device: Device
    description: str
    quality: Quality | None = None
    volume: float | None = None
    valve: Item | None = None
    rating_pa: float | None = None


def read_devices(
    case: Case, sections: Sequence[DeviceSection], valves: Sequence[StoredValve], sizing: bool
) -> list[Fitted]:
    """With `sizing`, the first vessel needs no size of its own."""
    fitted: list[Fitted] = []
    assumed: list[str] = []
    for index, section in enumerate(sections):
        reader = _Reader(case, section, index)
        if reader.type == "vessel":
            fitted.append(reader.vessel(sizing and all(each.type != "vessel" for each in fitted)))
        elif reader.type == "air-valve":
            fitted.append(reader.air_valve(valves, assumed))
        else:
            fitted.append(reader.relief() if reader.type == "relief" else reader.tank())
    if assumed:
        said = f"The catalogue has no outflow for {', '.join(dict.fromkeys(assumed))}, so an "
        said += (
            "orifice of a tenth of the nominal bore is assumed. Ask the maker for the real one, "
        )
        advice = Message("and give it as ", Key("outflow_orifice"), ".")
        case.warnings.append(Notice("outflow-assumed", said + advice))
    return fitted


def fitted_vessel(
    case: Case, vessel: Vessel, volume: float | None, guessed: bool = False
) -> Fitted:
    air = f"{case.display.text(vessel.air, Kind.VOLUME)} of air"
    size = air if volume is None else f"{case.display.text(volume, Kind.VOLUME)} with {air}"
    throttled = ", throttled" if vessel.inflow_loss or vessel.outflow_loss else ""
    return Fitted("vessel", vessel, size + throttled, "estimated" if guessed else None, volume)


class _Reader:
    def __init__(self, case: Case, section: DeviceSection, index: int) -> None:
        self._case, self._section, self._index = case, section, index
        self._show = case.display.text
        self.type = choose(section.type, _KEYS, self._place("type"))
        for key in section.model_dump(exclude_none=True, exclude={"type", "at"}):
            if key not in _KEYS[self.type]:
                keys = ", ".join(_KEYS[self.type])
                fault = f"is no key of the type {self.type}. Its keys are: at, {keys}."
                raise InputError(fault, self._place(key))
        if section.at is None and self.type == "air-valve":
            raise InputError("is missing. Add its chainage, like '600 m'.", self._place("at"))
        self._at = (
            case.origin if section.at is None else case.chainage(section.at, self._place("at"))
        )

    def vessel(self, to_be_sized: bool) -> Fitted:
        section, case = self._section, self._case
        volume = self._quantity("volume", Kind.VOLUME) if section.volume else None
        guessed = section.air is None and not to_be_sized and volume is not None
        if guessed:
            said = f"The vessel at {case.length(self._at)} is taken to be half full of air. Add "
            case.warnings.append(Notice("air-assumed", Message(said, Key("air"), ".")))
        if section.air is None and (guessed or to_be_sized):
            air = (volume or 1.0) / 2
        else:
            air = self._quantity("air", Kind.VOLUME)
        if volume is not None and air >= volume:
            fault = (
                f"{quoted(section.air)} fills the vessel of {quoted(section.volume)}. Give less."
            )
            raise InputError(fault, self._place("air"))
        vessel = Vessel(
            at=self._at,
            air=air,
            polytropic=section.polytropic or Vessel.polytropic,
            inflow_loss=self._head("inflow_loss", "non-negative") if section.inflow_loss else 0,
            outflow_loss=self._head("outflow_loss", "non-negative") if section.outflow_loss else 0,
        )
        return fitted_vessel(case, vessel, volume, guessed)

    def air_valve(self, valves: Sequence[StoredValve], assumed: list[str]) -> Fitted:
        section, count = self._section, self._section.count or 1
        passages: dict[str, Passage | None] = {"inflow": None, "outflow": None}
        words, item, quality, rating = [], None, None, None
        if section.valve is not None:
            try:
                wanted = show_valve(valves, (), section.valve).id
            except InputError as error:
                raise type(error)(error.message, self._place("valve")) from None
            stored = next(valve for valve in valves if valve.id == wanted)
            record, item = stored.record, Item(**item_fields(stored))
            words, quality = [f"{record.model} DN {record.dn}"], record.quality
            rating = record.pn and record.pn * 1e5
            passages = {way: curve_of(record, way) for way in ("inflow", "outflow")}
            if record.type == "release":
                passages = {
                    "inflow": 0.0,
                    "outflow": curve_of(record, "release") or record.nozzle_m,
                }
            elif record.type != "anti-shock":
                passages = {way: curve or record.orifice_m for way, curve in passages.items()}
                quality = (
                    quality
                    if all(curve_of(record, w) for w in ("inflow", "outflow"))
                    else "estimated"
                )
            elif passages["outflow"] is None and section.outflow_orifice is None:
                passages["outflow"], quality = _ASSUMED_OUTFLOW * record.dn / 1000, "estimated"
                assumed.append(words[0])
        found = []
        for way, passage in passages.items():
            if passage is None or getattr(section, f"{way}_orifice") is not None:
                passage = self._quantity(f"{way}_orifice", Kind.DIAMETER, "non-negative")
                words.append(f"{self._show(passage, Kind.DIAMETER)} {way.removesuffix('flow')}")
            found.append(passage)
        # At a riser, whose foot and top share a chainage, the valve stands on top.
        line = self._case.line
        near = line.chainages[np.abs(line.chainages - self._at) < 0.01]
        at = float(max([self._at, *near], key=line.elevation_at))
        valve = AirValve(at=at, inflow=found[0], outflow=found[1], count=count)
        description = (f"{count} × " if count > 1 else "") + ", ".join(words)
        return Fitted("air-valve", valve, description, quality, valve=item, rating_pa=rating)

    def relief(self) -> Fitted:
        case, head = self._case, self._head("set_pressure")
        steady = case.line.head_at(self._at) - case.line.elevation_at(self._at)
        if head <= steady:
            raise InputError(
                f"{quoted(self._section.set_pressure)} is not above the {case.pressure(steady)} of "
                "steady flow there, so the valve would never shut. Raise it.",
                self._place("set_pressure"),
            )
        bore = self._quantity("orifice", Kind.DIAMETER)
        valve = Relief(at=self._at, head=head, area=DISCHARGE_COEFFICIENT * bore_area(bore))
        return Fitted(
            "relief", valve, f"{self._show(bore, Kind.DIAMETER)} at {case.pressure(head)}"
        )

    def tank(self) -> Fitted:
        area = self._quantity("area", Kind.AREA)
        return Fitted("surge-tank", Tank(at=self._at, area=area), self._show(area, Kind.AREA))

    def _place(self, key: str) -> str:
        return key_place(self._case.file.label, "device", self._index, key)

    def _needed(self, key: str, kind: Kind) -> str:
        if (text := getattr(self._section, key)) is None:
            example = {Kind.DIAMETER: "50 mm", Kind.PRESSURE: "8 bar"}.get(kind, kind.example)
            raise InputError(f"is missing. Add it, like '{example}'.", self._place(key))
        return str(text)

    def _quantity(self, key: str, kind: Kind, sign: Sign = "positive") -> float:
        return parse(self._needed(key, kind), kind, self._place(key), sign)

    def _head(self, key: str, sign: Sign = "positive") -> float:
        density = self._case.line.density
        return parse_head(self._needed(key, Kind.PRESSURE), density, self._place(key), sign)

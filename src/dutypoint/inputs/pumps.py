"""The inputs of selecting, operating and browsing pumps."""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Literal, get_args

from dutypoint import preferences
from dutypoint.errors import InputError, quoted
from dutypoint.inputs.common import Liquid, Makers, TableReading
from dutypoint.inputs.groups import Declared, Inputs, needed
from dutypoint.inputs.kinds import (
    Count,
    Head,
    Number,
    Progress,
    Text,
    Texts,
    choice,
    count,
    height,
    number,
    quantity,
    reporter,
    several,
    text,
)
from dutypoint.results import CONSTRUCTIONS, Construction, Service
from dutypoint.units import Kind, parse, parse_flow, unit_of

if TYPE_CHECKING:
    from dutypoint.formats.files import FileLike
    from dutypoint.formats.toml_file import Description

Control = Literal["auto", "throttle", "trim", "speed", "none"]
MotorRule = Literal["duty", "curve"]
Ranking = Literal["power", "energy", "cost"]

MOST_PUMPS = 20
SPEED_LIMITS = (0.1, 2.0)
"""Of the stored speed."""
_MOST_MONEY = 1e12
_MOST_ROWS = 2**31 - 1
_CONTROLS = {"throttle": "throttle", "trim": "trim", "speed": "variable speed", "none": "no valve"}


@dataclass(frozen=True, kw_only=True)
class Load:
    """Hours a year at a flow, or at a share of the duty flow."""

    seconds: float
    flow_m3_s: float | None = None
    share: float = 1.0


def _load(typed: str, place: str) -> Load:
    flow, colon, time = str(typed).partition(":")
    if not colon:
        raise InputError(
            f"{quoted(typed)} is not FLOW:TIME. Write it like '75%:3000h' or '45l/s:3000h'.", place
        )
    seconds = parse(time, Kind.TIME, place)
    if unit_of(flow, Kind.PERCENTAGE):
        return Load(seconds=seconds, share=parse(flow, Kind.PERCENTAGE, place))
    return Load(seconds=seconds, flow_m3_s=parse(flow, Kind.FLOW, place))


def _flow(typed: str, place: str) -> float:
    """A flow by mass is one of water until the liquid is known."""
    return parse_flow(typed, 1000.0, place)


class StaticHead(Inputs):
    static_head: Text[Head | None] = height(
        "Static head", "The part of the head that is lift", sign="any", example="72 m"
    )


class DutyPoint(Inputs):
    flow: Text[float | None] = text("Flow", read=_flow, kind=Kind.FLOW, example="60 l/s")
    head: Text[Head | None] = height("Head", example="73.7 m")


class Duty(DutyPoint, StaticHead):
    system: Declared["Description | None", "Description | None"] = text(
        "System file", "Gives the heads from the pipes", shape="file"
    )


class Supply(Makers):
    frequency: Declared[str | int | None, str | None] = choice(
        "Supply",
        {"50": "50 Hz", "60": "60 Hz", "any": "any"},
        read=partial(preferences.read, "frequency"),
        otherwise="50 Hz, or your default",
    )

    @property
    def frequency_hz(self) -> float | None:
        chosen = self.frequency or preferences.default("frequency")
        return None if chosen == "any" else float(chosen)


class Kinds(Inputs):
    service: Text[Service | None] = choice(
        "Service", get_args(Service), "Sewage pumps are judged with no valve", otherwise="any"
    )
    construction: Texts[Construction] = several(
        choice("Construction", CONSTRUCTIONS, otherwise="any"), len(CONSTRUCTIONS)
    )
    data: Text[str] = choice("Curves", ("any", "real"), "Real leaves estimates out", default="any")
    free_passage: Text[float | None] = quantity(
        "Least free passage", Kind.DIAMETER, "Leaves out pumps that state none", example="80 mm"
    )


class Limits(Inputs):
    tolerance: Text[float] = quantity(
        "Tolerance",
        Kind.PERCENTAGE,
        "How far the head may fall short",
        within=(0, 0.2),
        default="0.5%",
    )
    motor_rule: Text[MotorRule] = choice(
        "Motor sized for", {"duty": "the duty", "curve": "the whole curve"}, default="duty"
    )
    npsha: Text[Head | None] = height("NPSH available", "Unless the pipes give it", example="6 m")
    npsh_ratio: Number[float] = number(
        "NPSH ratio", 1, 10, "Available divided by required", default=1.1
    )
    npsh_margin: Text[float] = quantity(
        "NPSH margin", Kind.HEAD, "Available minus required", sign="non-negative", default="0.6 m"
    )
    min_speed: Text[float] = quantity(
        "Least speed", Kind.PERCENTAGE, "On a drive", within=SPEED_LIMITS, default="50%"
    )
    max_speed: Text[float] = quantity(
        "Greatest speed", Kind.PERCENTAGE, "On a drive", within=SPEED_LIMITS, default="100%"
    )


class Costs(Inputs):
    """Money is in any one currency."""

    hours: Text[float | None] = quantity(
        "Hours a year", Kind.TIME, "All at the duty", example="8000 h"
    )
    loads: Texts[Load] = several(
        text("Loads", "Flow and hours a year", read=_load, example="75%:3000h", option="load"), 24
    )
    price: Number[float | None] = number("Price of a kWh", 0, _MOST_MONEY, example="0.12")
    years: Count[int] = count("Life in years", 1, 100, default=20)
    discount_rate: Text[float] = quantity(
        "Discount rate", Kind.PERCENTAGE, sign="non-negative", default="0%"
    )
    purchase_cost: Number[float] = number("Cost of a pump", 0, _MOST_MONEY, default=0)
    drive_cost: Number[float] = number("Cost of a drive", 0, _MOST_MONEY, default=0)
    maintenance_cost: Number[float] = number("Upkeep a year", 0, _MOST_MONEY, default=0)
    motor_efficiency: Text[float | None] = quantity(
        "Motor efficiency", Kind.PERCENTAGE, within=(0.1, 1), otherwise="IE3, estimated"
    )
    drive_efficiency: Text[float | None] = quantity(
        "Drive efficiency", Kind.PERCENTAGE, within=(0.1, 1), otherwise="estimated"
    )


class Choosing(Inputs):
    control: Text[Control] = choice(
        "Control",
        {"auto": "auto", **_CONTROLS},
        "Auto trims first. Sewage gets no valve",
        default="auto",
    )
    in_parallel: Count[int] = count("Pumps in parallel", 1, MOST_PUMPS, default=1)
    rank: Text[Ranking] = choice("Rank by", get_args(Ranking), default="power")
    limit: Count[int] = count("Most shown", 1, 1000, default=10)


class Selecting(Duty, Liquid, Kinds, Supply, Choosing, Limits, Costs):
    """Of `select_pumps`."""


class DutyReading(TableReading):
    """The units are for columns that have none."""

    flow_unit: Text[str | None] = text("Flow unit", "Of a duty list", example="m3/h")
    head_unit: Text[str | None] = text("Head unit", "Of a duty list", example="m")
    temperature_unit: Text[str | None] = text("Temperature unit", "Of a duty list", example="°C")


class SelectingForDuties(DutyReading, StaticHead, Liquid, Kinds, Supply, Choosing, Limits, Costs):
    duties: Declared["FileLike", "FileLike"] = needed(
        text("Duty list", "A table with one duty in each row", shape="table"), kw_only=False
    )
    progress: Declared[Progress | None, Progress | None] = reporter()


class NamedPumps(Inputs):
    pumps: Texts[str] = needed(
        several(text("Pumps", "Ids or models", example="N 3153 MT 434"), MOST_PUMPS), kw_only=False
    )
    speed: Text[str | None] = text("Speed", "A share, rpm or Hz", otherwise="100%")
    impeller: Text[float | None] = quantity("Impeller", Kind.DIAMETER, otherwise="the largest")
    in_parallel: Count[int | None] = count("Pumps in parallel", 1, MOST_PUMPS, otherwise="1")
    in_series: Count[int] = count("Pumps in series", 1, MOST_PUMPS, default=1)
    drives: Count[int | None] = count(
        "Pumps on a drive",
        1,
        MOST_PUMPS,
        "How many. The rest run at full speed",
        otherwise="all",
    )


class Operating(NamedPumps, Duty, Liquid, Limits, Costs):
    control: Text[Control] = choice(
        "Control", _CONTROLS, "Trim and speed are set to meet the duty", default="throttle"
    )


class Showing(Inputs):
    pump: Text[str] = needed(text("Pump", "An id or a model"), kw_only=False)
    at: Texts[float] = several(
        quantity("Read it at the flow", Kind.FLOW, sign="non-negative", example="60 l/s"), 200
    )
    impeller: Text[float | None] = quantity("Impeller", Kind.DIAMETER, otherwise="the largest")


class Searching(Supply, Kinds):
    search: Text[str] = text("Search", "Names that hold every word", default="", example="LSN 125")


class Listing(Searching):
    offset: Count[int] = count("Pumps to skip", 0, _MOST_ROWS, default=0)
    limit: Count[int | None] = count("Most shown", 1, _MOST_ROWS, otherwise="all")


class Covering(Searching, Duty):
    speed: Text[float | None] = quantity(
        "Speed", Kind.SPEED, "Only pumps within 10 % of it", example="2900 rpm"
    )

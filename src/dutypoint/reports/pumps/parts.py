"""The blocks that a selection and an operating point share."""

from collections.abc import Iterable, Sequence

from dutypoint.reports.document import (
    ESTIMATE_MARK,
    Block,
    Column,
    Facts,
    Paragraph,
    Table,
    marked,
    quantity_column,
)
from dutypoint.results import Quality
from dutypoint.selection.pumps.demand import Rules
from dutypoint.selection.pumps.results import (
    Duty,
    Energy,
    EnergyUse,
    Motor,
    PumpItem,
    RunningPoint,
    SetPump,
)
from dutypoint.units import Display, Kind, significant
from dutypoint.units.display import UNKNOWN

LEGEND = Paragraph(f"{ESTIMATE_MARK} marks an estimated figure.", "aside")


def percent(share: float | None) -> str:
    return UNKNOWN if share is None else f"{share * 100:.0f}"


def percent_column(title: str) -> Column:
    return Column(title, "%", numeric=True)


def legend_for(blocks: Iterable[Block]) -> list[Block]:
    """The legend, if a figure in `blocks` carries the mark."""
    cells = (
        cell
        for block in blocks
        if isinstance(block, Table | Facts)
        for row in block.rows
        for cell in row
    )
    return [LEGEND] if any(ESTIMATE_MARK in cell for cell in cells) else []


def duty_line(duty: Duty, display: Display) -> str:
    """Such as "60.0 l/s at 73.7 m (72.0 m static), water at 20.0 °C"."""
    static = display.text(duty.static_head_m, Kind.HEAD)
    if duty.lowest_static_head_m is not None:
        static = f"{display.number(duty.lowest_static_head_m, Kind.HEAD)} to {static}"
    demand = f"{static} static"
    if duty.flow_m3_s is not None:
        flow = display.text(duty.flow_m3_s, Kind.FLOW)
        demand = f"{flow} at {display.text(duty.head_m, Kind.HEAD)} ({demand})"
    liquid = duty.liquid
    return f"{demand}, {liquid.name} of {display.text(liquid.density_kg_m3, Kind.DENSITY)}"


def kind_of(pump: PumpItem, *, briefly: bool = False) -> str:
    """Such as "submersible, sewage". Briefly, a construction alone is one for clean water."""
    clean = None if briefly and pump.construction else "clean water"
    service = clean if pump.service == "clean" else pump.service
    return ", ".join(filter(None, (pump.construction, service)))


def data_of(pump: PumpItem) -> str:
    """The quality of its curve, with the year of an old edition."""
    return f"{pump.data_quality}, {pump.old_edition}" if pump.old_edition else pump.data_quality


def supply(frequency_hz: float | None) -> str:
    return f"{frequency_hz:g} Hz" if frequency_hz else "50 or 60 Hz"


def setting(pump: SetPump, display: Display) -> str:
    """Such as "2900 rpm, impeller trimmed to 232 mm"."""
    parts = []
    if pump.speed_rpm is not None:
        parts.append(
            f"{pump.speed_rpm * pump.speed_ratio:.0f} rpm{' (assumed)' * pump.speed_assumed}"
        )
    if pump.frequency_hz and pump.speed_ratio == 1:
        parts.append(supply(pump.frequency_hz))
    if pump.speed_ratio != 1:
        parts.append(
            f"{pump.speed_ratio * 100:.1f} % of full speed"
            + f" at {supply(pump.frequency_hz)}" * bool(pump.frequency_hz)
        )
    if pump.impeller_m is not None:
        parts.append(
            "impeller "
            f"{'trimmed to ' * (pump.trim_ratio < 1)}{display.text(pump.impeller_m, Kind.DIAMETER)}"
        )
    return ", ".join(parts) or "as stored"


def motor_line(motor: Motor, display: Display) -> str:
    def power(watts: float) -> str:
        return f"{display.unit(Kind.POWER).from_si(watts):.3g} {display.symbol(Kind.POWER)}"

    greatest = motor.greatest_shaft_power_w
    takes = f"{marked(display.text(greatest, Kind.POWER), motor.data_quality)} at the shaft"
    if motor.own and motor.size_w:
        load = (
            f"; up to {takes}, {marked(percent(motor.load), motor.data_quality)} % load"
            if greatest
            else ""
        )
        return f"its own, {power(motor.size_w)}{load}"
    if motor.own:
        return "its own, whose electrical input the maker gives"
    if greatest is None:
        return "not sized, as the power is unknown"
    standard, size = ("NEMA", motor.nema_size_w) if display.us else ("IEC", motor.size_w)
    chosen = (
        f"{marked(power(size), motor.data_quality)} ({standard})"
        if size
        else f"above the {standard} list"
    )
    return f"{chosen}, for {takes}"


def npsh_line(point: RunningPoint, display: Display) -> str:
    required, available = (
        display.text(value, Kind.HEAD) for value in (point.npshr_m, point.npsha_m)
    )
    if point.npshr_m is None and point.npsha_m is None:
        return "not checked"
    return f"{point.npsh_check}; required {required}, available {available}"


def points_table(
    points: Sequence[tuple[str, RunningPoint | None, Quality]], display: Display, title: str = ""
) -> Table:
    """A row for each named point; the quality is that of the head curve behind it."""
    columns = [
        Column(""),
        quantity_column("Flow", Kind.FLOW, display),
        quantity_column("Head", Kind.HEAD, display),
        percent_column("Eff."),
        *(
            quantity_column(name, Kind.POWER, display)
            for name in ("Hydraulic", "Shaft", "Electrical")
        ),
        percent_column("Q/Qbest"),
    ]
    rows = [
        [
            name,
            display.number(point.flow_m3_s, Kind.FLOW),
            marked(display.number(point.head_m, Kind.HEAD), quality),
            marked(percent(point.efficiency), point.efficiency_quality),
            marked(display.number(point.hydraulic_power_w, Kind.POWER), quality),
            marked(display.number(point.shaft_power_w, Kind.POWER), point.efficiency_quality),
            marked(display.number(point.electrical_power_w, Kind.POWER), point.electrical_quality),
            marked(percent(point.bep_ratio), point.bep_quality),
        ]
        for name, point, quality in points
        if point is not None
    ]
    return Table(columns, rows, title)


def energy_table(energies: Sequence[tuple[str, Energy | None]], rules: Rules) -> list[Block]:
    """Throttled against variable speed, for each named pump that has a load profile."""
    priced = rules.costs.price is not None
    columns = [
        Column(""),
        Column("Control"),
        Column("Energy", "kWh/year", True),
        Column("Specific", "kWh/m³", True),
    ]
    if priced:
        columns += [
            Column("Cost", "a year", True),
            Column("Life cycle", f"{rules.costs.years} years", True),
        ]
    rows = []
    for name, energy in energies:
        for position, (control, use) in enumerate(_uses(energy)):
            figures = [
                use.kwh_per_year,
                use.kwh_per_m3,
                *[use.cost_per_year, use.life_cycle_cost] * priced,
            ]
            rows.append(
                [
                    "" if position else name,
                    control,
                    *(marked(significant(figure), use.data_quality) for figure in figures),
                ]
            )
    return [Table(columns, rows, "Electricity, at full speed or slowed")] if rows else []


def loads_table(energy: Energy | None, pump: SetPump, display: Display) -> list[Block]:
    """Each load of one pump or set, with the number of pumps that run."""
    columns = [
        Column("Control"),
        quantity_column("Flow", Kind.FLOW, display),
        Column("Time", "h", numeric=True),
        Column("Running", numeric=True),
        percent_column("Speed"),
        *(quantity_column(name, Kind.POWER, display) for name in ("Shaft", "Electrical")),
    ]
    rows = [
        [
            "" if position else control,
            display.number(load.flow_m3_s, Kind.FLOW),
            f"{load.hours:g}",
            str(load.running),
            percent(load.speed_ratio),
            marked(display.number(load.shaft_power_w, Kind.POWER), pump.motor.data_quality),
            marked(
                display.number(load.electrical_power_w, Kind.POWER), use.data_quality or "estimated"
            ),
        ]
        for control, use in _uses(energy)
        for position, load in enumerate(use.loads)
    ]
    return [Table(columns, rows, "Mean power at each load")] if len(rows) > 2 else []


def _uses(energy: Energy | None) -> list[tuple[str, EnergyUse]]:
    if energy is None:
        return []
    full_speed = ("on and off", energy.on_off) if energy.on_off else ("throttled", energy.throttled)
    return [full_speed, ("variable speed", energy.variable_speed)]

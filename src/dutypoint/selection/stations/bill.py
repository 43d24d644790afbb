"""A station's bill of quantities."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from dutypoint.physics.pipeline import Pipe
from dutypoint.selection.stations.results import Quantity, StationDesign
from dutypoint.units import Display, Kind


def bill_of(design: StationDesign, display: Display) -> list[Quantity]:
    """Equal lines are added up."""
    totals: defaultdict[Quantity, float] = defaultdict(float)
    for line in chain(*(part(design, display) for part in (_pumps, _pipes, _protection))):
        totals[replace(line, quantity=0)] += line.quantity
    return [replace(line, quantity=total) for line, total in totals.items()]


def _pumps(design: StationDesign, display: Display) -> Iterator[Quantity]:
    show, pumps = display.text, design.duty + design.standby
    if pump := design.pump:
        impeller = pump.impeller_m and f"impeller {show(pump.impeller_m, Kind.DIAMETER)}"
        speed = pump.speed_rpm and f"{pump.speed_rpm:.0f} rpm{' (assumed)' * pump.speed_assumed}"
        name = _listed(f"{pump.maker or ''} {pump.model}", impeller, speed)
        yield Quantity("Pump", name, pumps, data_quality=pump.data_quality)
        motor = pump.motor
        size = motor.nema_size_w if display.us and not motor.own else motor.size_w
        if motor.own:
            yield Quantity("Motor", f"{show(size, Kind.POWER)}, part of the pump", pumps)
        else:
            text = show(size, Kind.POWER) if size else "not sized"
            yield Quantity("Motor", text, pumps, data_quality=motor.data_quality)
        if pump.control == "speed" or pump.speed_ratio != 1:
            yield Quantity("Drive", "frequency converter for that motor", pumps)


def _pipes(design: StationDesign, display: Display) -> Iterator[Quantity]:
    pumps = design.duty + design.standby
    for pipe in design.system.pipes:
        yield Quantity("Pipe", _pipe(pipe, display), pipe.length_m * pumps**pipe.each_pump, "m")
    for pipe in design.system.pipes:
        for name, count in pipe.fittings:
            if name.startswith(("entrance", "exit")):
                continue  # These are losses, not things to buy.
            text = f"{name}, {_pipe(pipe, display)}"
            yield Quantity("Fitting", text, count * pumps**pipe.each_pump)


def _protection(design: StationDesign, display: Display) -> Iterator[Quantity]:
    show = display.text
    if placement := design.air_valves:
        for valve in placement.bill_of_quantities:
            name = f"{valve.maker or ''} {valve.model} DN {valve.dn}"
            if any(notice.code == "no-sewage-valve" for notice in placement.warnings):
                name = f"for sewage, passing as much air as {name}"
            text = _listed(valve.type, name, valve.pn_needed and f"PN {valve.pn_needed}")
            yield Quantity("Air valve", text, valve.quantity, data_quality=valve.data_quality)
        yield from (Quantity("Air valve", "none fits", 1) for v in placement.valves if not v.model)
        yield from (Quantity("Drain", "at a low point", 1) for _ in placement.drains)
    for device in design.surge.devices if design.surge else ():
        if device.type != "air-valve" or not design.places_valve_at(device.chainage_m):
            text = f"{device.description}, at chainage {show(device.chainage_m, Kind.LENGTH)}"
            if device.type == "vessel":
                shut_off = design.shut_off_pa or 0.0
                text += (
                    f", for {show(max(device.max_pressure_pa, shut_off), Kind.PRESSURE)} or more"
                )
            yield Quantity(device.type.replace("-", " ").capitalize(), text, 1)
    if well := design.wet_well:
        plan = well.diameter_m and f"diameter {show(well.diameter_m, Kind.LENGTH)}"
        active = f"{show(well.active_volume_m3, Kind.VOLUME)} between start and stop"
        yield Quantity("Wet well", _listed(plan, active), 1)


def _pipe(pipe: Pipe, display: Display) -> str:
    return pipe.size or _listed(
        pipe.material, f"bore {display.text(pipe.diameter_m, Kind.DIAMETER, 4)}"
    )


def _listed(*parts: object) -> str:
    return ", ".join(" ".join(str(part).split()) for part in parts if part)

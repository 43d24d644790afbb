"""The blower to buy for a line, and a step up in bore that would slow its end."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dutypoint.physics.conveying.air import blower_power, outlet_temperature
from dutypoint.physics.conveying.line import BoreChange
from dutypoint.physics.pumps import motors
from dutypoint.results import known
from dutypoint.selection.conveying.answers import BlowerSpecification, StepUp
from dutypoint.selection.conveying.basis import DEEPEST_VACUUM_PA, Basis
from dutypoint.selection.conveying.operation import Methods, Operation, operate
from dutypoint.units import Display

HIGH_VELOCITY_M_S = 30.0

_FAN_PA, _SIDE_CHANNEL_PA, _LOBE_PA = 10e3, 25e3, 100e3
_SIDE_CHANNEL_M3_S = 0.25
_STEP_BORES_MM = (*range(30, 100, 5), *range(100, 400, 10))
_STEP_SHARES = (0.2, 0.4, 0.55, 0.7, 0.8, 0.9)


def specification(basis: Basis, operation: Operation) -> BlowerSpecification | None:
    """None for a vacuum that no blower pulls."""
    line, ambient, drop = basis.line, basis.ambient, operation.run.drop
    rise, vacuum = drop * (1 + line.pressure_margin), line.route.mode == "vacuum"
    if vacuum and (drop > DEEPEST_VACUUM_PA or rise > 0.9 * ambient):
        return None
    inlet, outlet = (ambient - rise, ambient) if vacuum else (ambient, ambient + rise)
    air = operation.stream.air_flow
    leakage = air * line.leakage_share if line.leakage_flow is None else line.leakage_flow
    flow = (air + leakage) * ambient / inlet
    power = blower_power(flow, inlet, outlet, line.blower_efficiency)
    sizes = motors.NEMA_SIZES_W if Display.following(line.typed).us else motors.IEC_SIZES_W
    return BlowerSpecification(
        machine=_machine(flow, rise, vacuum, sure=bool(line.trial) or len(operation.runs) > 1),
        inlet_flow_m3_s=flow,
        leakage_m3_s=leakage,
        pressure_rise_pa=rise,
        pressure_margin=line.pressure_margin,
        inlet_pressure_pa=inlet,
        outlet_pressure_pa=outlet,
        outlet_temperature_k=outlet_temperature(
            line.temperature, outlet / inlet, line.blower_efficiency
        ),
        efficiency=line.blower_efficiency,
        shaft_power_w=power,
        motor_w=known(motors.next_size(power * motors.margin(np.asarray(power)), sizes)),
    )


def step_up(basis: Basis, methods: Methods, operation: Operation) -> StepUp | None:
    """The one change of bore that slows the air most, by 5 % or more, and keeps its limits."""
    peak = 0.95 * _peak(operation)
    slower = [step for step in _steps(basis, methods, operation) if step.peak_velocity_m_s < peak]
    return min(slower, key=lambda step: step.peak_velocity_m_s, default=None)


def _steps(basis: Basis, methods: Methods, operation: Operation) -> Iterator[StepUp]:
    route, stream, feed = basis.line.route, operation.stream, operation.run.states[0].stream
    if any(isinstance(part.shape, BoreChange) for part in route.parts):
        return
    bores = basis.line.diameters or [bore / 1000 for bore in _STEP_BORES_MM]
    for bore in [bore for bore in bores if bore > 1.04 * stream.diameter][:4]:
        for distance in (share * route.length for share in _STEP_SHARES):
            line = replace(basis.line, route=route.widened(distance, bore))
            stepped = operate(replace(basis, line=line), methods, stream)
            if stepped.stalled or stepped.shortfall > max(operation.shortfall, 1.0):
                continue
            # With no saltation velocity to go by, the air must be no slower than at the feed.
            if basis.particle_size or stepped.run.slowest(bore).velocity >= feed.velocity:
                yield StepUp(
                    diameter_m=bore,
                    distance_m=distance,
                    exit_velocity_m_s=stepped.run.states[-1].stream.velocity,
                    peak_velocity_m_s=_peak(stepped),
                    pressure_drop_pa=stepped.run.drop,
                )
                break


def _peak(operation: Operation) -> float:
    return max(state.stream.velocity for state in operation.run.states)


def _machine(flow: float, rise: float, vacuum: bool, *, sure: bool) -> str:
    """By rules of thumb. Only a displacement machine keeps its flow if the drop proves greater."""
    if sure and rise <= _FAN_PA:
        return "high-pressure centrifugal fan"
    if sure and rise <= _SIDE_CHANNEL_PA and flow <= _SIDE_CHANNEL_M3_S:
        return "side-channel blower"
    if vacuum:
        return "rotary-lobe exhauster" if rise <= DEEPEST_VACUUM_PA else "claw vacuum pump"
    return "rotary-lobe blower" if rise <= _LOBE_PA else "oil-free screw compressor"

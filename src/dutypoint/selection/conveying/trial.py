"""Calibrates the methods on a measured line, by scaling the solids' share of the loss."""

from collections.abc import Iterator
from dataclasses import replace

from dutypoint.errors import InputError
from dutypoint.formats.conveying_file import Trial
from dutypoint.messages import Key, Message
from dutypoint.physics.conveying.line import Bend, Mitre, Pipe, Route, Stream
from dutypoint.physics.conveying.march import Method, StalledError, march
from dutypoint.results import Notice
from dutypoint.selection.conveying.answers import Calibration
from dutypoint.selection.conveying.basis import Basis
from dutypoint.selection.conveying.operation import Methods, Operation
from dutypoint.units import Kind

_MOST_SCALE = 200.0
_FAR = 2.0


def calibrated(basis: Basis, methods: Methods, trial: Trial) -> Methods:
    """Each method that some scale brings to the trial's drop."""
    scales = {key: _scale(basis, method, trial) for key, method in methods.items()}
    fitted = {
        key: replace(methods[key], solids_scale=scale)
        for key, scale in scales.items()
        if 0 < scale < _MOST_SCALE
    }
    if fitted:
        return fitted
    fault = "far more than these solids can lose"
    if not any(scales.values()):
        fault = "no more than the air alone loses"
    raise InputError(
        f"{basis.text(trial.pressure_drop, Kind.PRESSURE)} is {fault} in the trial's line. Check "
        + Message("its unit, the trial's route, and its ", Key("trial.filter_loss"), "."),
        basis.line.place("trial, pressure_drop"),
    )


def comparison(basis: Basis, methods: Methods, trial: Trial, design: Operation) -> Calibration:
    measured, stream = _stream(basis, trial), design.stream
    scales = [item.solids_scale for (name, _), item in methods.items() if name == design.governing]
    ours, theirs = _measures(basis.line.route), _measures(trial.route)
    return Calibration(
        pressure_drop_pa=trial.pressure_drop,
        method=design.governing,
        solids_scale=max(scales),
        ratios={
            "pressure drop": design.run.drop / trial.pressure_drop,
            "solids flow": stream.solids_flow / measured.solids_flow,
            "bore": stream.diameter / measured.diameter,
            "air velocity": stream.velocity / measured.velocity,
            "loading": stream.loading / measured.loading,
            **{name: ours[name] / theirs[name] for name in ours if theirs[name]},
        },
        untried=tuple(name for name in ours if ours[name] and not theirs[name]),
    )


def trial_cautions(found: Calibration) -> Iterator[Notice]:
    far = [
        f"{ratio:.2g} times its {name}"
        for name, ratio in found.ratios.items()
        if name != "pressure drop" and not 1 / _FAR <= round(ratio, 6) <= _FAR
    ]
    if found.untried:
        far.append(f"{' and '.join(found.untried)} where it had none")
    if far:
        yield Notice(
            "far-from-trial",
            f"The design lies far from the trial, with {', '.join(far)}. The calibration is less "
            "sure there.",
        )


def _measures(route: Route) -> dict[str, float]:
    """One scale serves friction, lift and bends, so it holds only for a like share of each."""
    parts = route.parts
    return {
        "length": route.length,
        "rise": sum(max(p.shape.rise, 0) * p.count for p in parts if isinstance(p.shape, Pipe)),
        "bends": sum(p.shape.angle * p.count for p in parts if isinstance(p.shape, Bend | Mitre)),
    }


def _stream(basis: Basis, trial: Trial) -> Stream:
    return replace(basis.stream(trial.diameter, trial.velocity), solids_flow=trial.solids_flow)


def _scale(basis: Basis, method: Method, trial: Trial) -> float:
    """By bisection, as a stalled line has no drop to interpolate. 0 when none is low enough."""
    low, high = 0.0, _MOST_SCALE
    for _ in range(30):
        tried = replace(method, solids_scale=(low + high) / 2)
        try:
            drop = march(trial.route, _stream(basis, trial), basis.ambient, tried).drop
        except StalledError:
            drop = float("inf")
        if drop > trial.pressure_drop:
            high = tried.solids_scale
        else:
            low = tried.solids_scale
    return high if high == _MOST_SCALE else low

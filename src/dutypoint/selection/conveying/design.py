"""Designs a conveying line: its bore, its air and its blower."""

from collections.abc import Iterator
from dataclasses import replace
from typing import get_args

import numpy as np

from dutypoint.errors import InputError
from dutypoint.formats.conveying_file import LineFile
from dutypoint.messages import Key, Message
from dutypoint.physics.conveying.line import Stream
from dutypoint.physics.conveying.losses import Cause
from dutypoint.physics.conveying.particles import RHODES_SIZES_M
from dutypoint.results import Notice
from dutypoint.selection.conveying.answers import (
    Alternative,
    Assumption,
    ConveyingDesign,
    Design,
    Loss,
    MethodDrop,
    Sweep,
)
from dutypoint.selection.conveying.basis import DILUTE_LOADING, Basis, design_basis
from dutypoint.selection.conveying.blower import HIGH_VELOCITY_M_S, specification, step_up
from dutypoint.selection.conveying.by_the_table import table_row, with_table_figures
from dutypoint.selection.conveying.checks import (
    against_the_tables,
    broken_limits,
    design_cautions,
    material_cautions,
    spread,
)
from dutypoint.selection.conveying.materials import Rows
from dutypoint.selection.conveying.operation import (
    LEAST_VELOCITY_M_S,
    Methods,
    Operation,
    methods_for,
    operate,
    with_enough_air,
)
from dutypoint.selection.conveying.tables import Tables, handbook_of
from dutypoint.selection.conveying.trial import calibrated, comparison, trial_cautions
from dutypoint.units import Kind

STANDARD_BORES_M = (0.05, 0.065, 0.08, 0.1, 0.12, 0.14, 0.16, 0.2)

_NO_DESIGN = ("dense-phase", "line-stalls", "vacuum-too-deep")


def design_line(line: LineFile, materials: Rows, tables: Tables) -> ConveyingDesign:
    """The line in its given bore, or in the one that needs least power within the limits."""
    basis = design_basis(line, materials, handbook_of(tables))
    designer = _Designer(basis)
    result = ConveyingDesign(
        name=line.name,
        material=basis.material.name,
        mode=line.route.mode,
        solids_flow_kg_s=line.solids_flow,
        air_density_kg_m3=basis.air_density.value,
        ambient_pressure_pa=basis.ambient,
        limits=basis.limits,
        figures=basis.figures(basis.material.fixed_velocity),
        warnings=(*line.bores_taken, *material_cautions(basis)),
        line=line,
        typed=line.typed,
    )
    bores = [line.diameter] if line.diameter else line.diameters or STANDARD_BORES_M
    operations = {bore: designer.operation(bore) for bore in bores}
    if line.diameter is None:
        compared = [designer.alternative(*item) for item in operations.items()]
        best = min((item for item in compared if not item.reasons), key=_rank, default=None)
        alternatives = tuple(replace(item, chosen=item is best) for item in compared)
        result = replace(result, alternatives=alternatives)
        if best is None:
            widest = operations[bores[-1]]
            warnings = (*(spread(basis, widest) if widest else ()), *result.warnings)
            return replace(result, warnings=warnings, reasons=(_no_bore(basis, compared),))
        bores = [best.diameter_m]
    if (operation := operations[bores[0]]) is None:
        raise InputError(_no_velocity(basis, bores[0]), line.place("diameter"))
    return designer.completed(result, operation, materials)


class _Designer:
    def __init__(self, basis: Basis) -> None:
        self._basis, self._trial = basis, basis.line.trial
        self._plain = methods_for(basis)
        self._methods: Methods = (
            calibrated(basis, self._plain, self._trial) if self._trial else self._plain
        )

    def operation(self, diameter: float) -> Operation | None:
        """None where neither a table nor the particles' size gives an air velocity."""
        material = self._basis.material
        if listed := material.velocity(diameter):
            start = listed.value
        elif material.particle_size:
            start = material.advised_velocity(diameter) or LEAST_VELOCITY_M_S
        else:
            return None
        return with_enough_air(self._basis, self._methods, diameter, start)

    def alternative(self, diameter: float, operation: Operation | None) -> Alternative:
        if operation is None:
            outside = Notice("outside-table", _no_velocity(self._basis, diameter))
            return Alternative(diameter_m=diameter, reasons=(outside,))
        return replace(
            table_row(self._basis, self._table_stream(operation)),
            design=self.design(operation),
            reasons=tuple(broken_limits(self._basis, operation)),
        )

    def design(self, operation: Operation) -> Design | None:
        """None where no method holds, or no blower serves."""
        stream = operation.stream
        if operation.stalled or (stream.loading > DILUTE_LOADING and not self._trial):
            return None
        if (blower := specification(self._basis, operation)) is None:
            return None
        run, feed = operation.run, operation.run.states[0].stream
        at_feed = [limit for limit in operation.limits if limit.velocity == feed.velocity]
        limit = max(at_feed, key=lambda limit: limit.least * limit.margin, default=None)
        return Design(
            basis="trial" if self._trial else operation.governing,
            pressure_drop_pa=run.drop,
            air_velocity_m_s=stream.velocity,
            air_flow_m3_s=stream.air_flow,
            loading=stream.loading,
            feed_velocity_m_s=feed.velocity,
            exit_velocity_m_s=run.states[-1].stream.velocity,
            min_velocity_m_s=limit.least if limit else None,
            min_velocity_basis=limit.reason if limit else None,
            keeps_margin=operation.shortfall <= 1,
            blower_power_w=blower.shaft_power_w,
            motor_w=blower.motor_w,
            blower=blower,
            losses=tuple(
                Loss(cause=cause, air_pa=run.losses[cause][0], solids_pa=run.losses[cause][1])
                for cause in get_args(Cause)
                if cause in run.losses
            ),
        )

    def completed(
        self, result: ConveyingDesign, operation: Operation, materials: Rows
    ) -> ConveyingDesign:
        basis, design = self._basis, self.design(operation)
        broken = tuple(broken_limits(basis, operation))
        result = with_table_figures(result, basis, self._table_stream(operation))
        result = replace(
            result,
            figures=basis.figures(basis.material.velocity(operation.stream.diameter)),
            methods=tuple(self._drops(operation)),
            broken_limits=broken,
            warnings=(*against_the_tables(basis, operation.stream), *result.warnings),
        )
        if design is None:
            reasons = tuple(notice for notice in broken if notice.code in _NO_DESIGN)
            return replace(result, warnings=(*broken, *result.warnings), reasons=reasons)
        if design.exit_velocity_m_s > HIGH_VELOCITY_M_S:
            design = replace(design, step_up=step_up(basis, self._methods, operation))
        cautions = [*design_cautions(basis, operation, design)]
        if self._trial:
            found = comparison(basis, self._methods, self._trial, operation)
            design, cautions = replace(design, trial=found), [*cautions, *trial_cautions(found)]
        return replace(
            result,
            design=design,
            assumptions=tuple(self._assumptions(result, operation, materials)),
            warnings=(*broken, *cautions, *result.warnings),
            sweep=self._sweep(operation),
        )

    def _table_stream(self, operation: Operation) -> Stream:
        """The handbook works at its own velocity, where it has one."""
        listed = self._basis.material.velocity(operation.stream.diameter)
        return replace(operation.stream, velocity=listed.value) if listed else operation.stream

    def _drops(self, operation: Operation) -> Iterator[MethodDrop]:
        """Each method's own figure, before any trial."""
        basis, stream = self._basis, operation.stream
        runs = operate(basis, self._plain, stream).runs if self._trial else operation.runs
        for name in ("handbook", "rhodes"):
            note = None
            if stream.loading > DILUTE_LOADING:
                note = f"It holds up to a loading of {DILUTE_LOADING:g}."
            elif name == "rhodes" and not (basis.particle_size and basis.particle_density):
                note = "It needs the particles' size and density."
            elif (name, 0) not in self._plain:
                least, most = (f"{size * 1000:g}" for size in RHODES_SIZES_M)
                note = f"It holds for particles of {least} to {most} mm that the air can carry."
            elif name not in runs:
                note = "By it the line stalls."
            drop = None if note else runs[name].drop
            yield MethodDrop(name=name, pressure_drop_pa=drop, valid=not note, note=note)

    def _assumptions(
        self, result: ConveyingDesign, operation: Operation, materials: Rows
    ) -> Iterator[Assumption]:
        """The same bore designed again, as if the file gave each end of an estimate's range."""
        line, bore = self._basis.line, operation.stream.diameter
        for figure in result.figures:
            if figure.data_quality != "estimated" or figure.span is None:
                continue
            ends = []
            for value in (figure.span.low, figure.span.high):
                given = replace(line, properties={**line.properties, figure.name: value})
                try:
                    other = _Designer(design_basis(given, materials, self._basis.book))
                    again = other.operation(bore)
                except InputError:
                    again = None
                ends.append(other.design(again) if again else None)
            yield Assumption(
                name=figure.name,
                range=figure.span,
                source=figure.source,
                pressure_drops_pa=tuple(end.pressure_drop_pa if end else None for end in ends),
                blower_powers_w=tuple(end.blower_power_w if end else None for end in ends),
            )

    def _sweep(self, operation: Operation) -> Sweep:
        stream = operation.stream
        others = [
            operate(self._basis, self._methods, replace(stream, velocity=stream.velocity * share))
            for share in np.linspace(0.6, 1.4, 13).tolist()
        ]
        running = [other for other in others if not other.stalled]
        return Sweep(
            runs=operation.runs,
            velocities=tuple(other.stream.velocity for other in running),
            drops=tuple(other.run.drop for other in running),
            too_slow=tuple(
                other.stream.loading > self._basis.limits.max_loading
                or any(limit.velocity < limit.least for limit in other.limits)
                for other in running
            ),
        )


def _rank(item: Alternative) -> tuple[bool, float]:
    assert item.design is not None
    return not item.design.keeps_margin, item.design.blower_power_w


def _no_velocity(basis: Basis, diameter: float) -> str:
    return (
        f"{basis.book.velocity_coverage}, so it has no air velocity for {diameter * 1000:.4g} mm. "
        + Message("Add ", Key("particle_size"), ", or ", Key("air_velocity"), " in m/s.")
    )


def _no_bore(basis: Basis, compared: list[Alternative]) -> Notice:
    widest = compared[-1]
    air = (
        Message(", leave ", Key("air_velocity"), " out") if basis.material.velocity_is_fixed else ""
    )
    return Notice(
        "no-bore",
        f"No bore keeps every limit. In {basis.text(widest.diameter_m, Kind.DIAMETER)}: "
        + Message(widest.reasons[0].message, " List other bores in ", Key("diameters"), air)
        + Message(", raise ", Key("max_pressure_drop"), ", or lower the throughput."),
    )

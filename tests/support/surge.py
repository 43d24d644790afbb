"""Lines for the water-hammer solver, and the same lines in RTHYM-MOC."""

import math

import numpy as np

from dutypoint.physics.surge.grid import Grid, Line
from dutypoint.physics.surge.solver import Transient
from dutypoint.units import ATMOSPHERE_PA, GRAVITY

ATMOSPHERE = ATMOSPHERE_PA / (1000 * GRAVITY)
FOOT = 0.3048


def area(diameter):
    return math.pi * diameter**2 / 4


def line_of(pipes, flow, *, start=None, end=None, levels=(0, 0), vapour=-10.0):
    """Pipes are (length, diameter, wave speed, Darcy's f); `levels` are evenly spaced."""
    lengths, diameters, speeds, factors = np.array(pipes, dtype=float).T
    losses = factors * lengths / diameters * (flow / area(diameters)) ** 2 / (2 * GRAVITY)
    heads = -np.concatenate(([0], losses.cumsum()))
    return Line(
        joints=np.concatenate(([0], lengths.cumsum())),
        travel_times=lengths / speeds,
        impedances=speeds / (GRAVITY * area(diameters)),
        heads=heads + (end - heads[-1] if start is None else start),
        flow=flow,
        chainages=np.linspace(0, lengths.sum(), len(levels)),
        elevations=np.array(levels, dtype=float),
        atmosphere=ATMOSPHERE,
        vapour=ATMOSPHERE + vapour,
        density=1000,
    )


def history(line, reaches, devices, duration, fed=False, watch=lambda run: run.heads[0]):
    """The times of one run, and what `watch` saw at each."""
    run = Transient(Grid(line, reaches), [devices], fed)
    seen = [watch(run)]
    while run.time < duration - 1e-9:
        run.advance(1)
        seen.append(watch(run))
    return run.step * np.arange(len(seen)), np.array(seen)


def in_rthym(pipes, flow, nodes):
    """A solver of these pipes between `nodes`, which are the fields of its `NodeInput` in feet.

    Pipes are (length, diameter, wave speed, Hazen-Williams C). A wall gives each its wave speed.
    """
    import rthym_moc

    solver = rthym_moc.MOCSolver()

    def filled(record, fields):
        for name, value in fields.items():
            setattr(record, name, value)
        return record

    for number, fields in enumerate(nodes):
        solver.add_node(filled(rthym_moc.NodeInput(), {"id": str(number), **fields}))
    for number, (length, diameter, speed, coefficient) in enumerate(pipes):
        fields = {
            "id": f"pipe {number}",
            "from_node": str(number),
            "to_node": str(number + 1),
            "length": length / FOOT,
            "diameter": diameter / 0.0254,
            "roughness": coefficient,
            "flow_gpm": flow / FOOT**3 / rthym_moc.GPM_TO_CFS,
            "wall_thickness": diameter / 0.0254 / 20,
            "youngs_modulus": 319_000 * 20 / ((4860 * FOOT / speed) ** 2 - 1),
            "poissons_ratio": 0,
        }
        solver.add_pipe(filled(rthym_moc.PipeInput(), fields))
    return solver


def with_darcy(pipes, flow):
    """The pipes with the f that their Hazen-Williams C gives at this flow."""
    return [
        (
            length,
            bore,
            speed,
            2 * GRAVITY * 10.67 * area(bore) ** 2 / flow**0.148 / c**1.852 / bore**3.87,
        )
        for length, bore, speed, c in pipes
    ]


def closing_in_rthym(pipes, line, valve, step, between=None):
    """The line from its reservoir to a valve, behind which a stub too wide to matter leads out.

    RTHYM-MOC starts the pipe ahead of a valve with no friction, so that pipe is one reach long.
    """
    bore = pipes[-1][1]
    velocity_head = (line.flow / area(bore)) ** 2 / (2 * GRAVITY)
    times = np.arange(0, valve.time + 2 * step, step)
    openings = np.maximum(1 - times / valve.time, 1e-9) ** valve.exponent
    losses = (line.heads[-1] - valve.outlet) / velocity_head / openings**2
    settings = 100 / np.sqrt(1 + losses)
    nodes = [
        {"type": "PressureBoundary", "head": line.heads[0] / FOOT},
        *(
            {"type": "Junction", "head": head / FOOT, **(between or {})}
            for head in line.heads[1:-1]
        ),
        {"type": "Junction", "head": line.heads[-1] / FOOT},
        {"type": "Valve", "diameter": bore / 0.0254, "current_setting": settings[0]},
        {"type": "PressureBoundary", "head": valve.outlet / FOOT},
    ]
    length, _, speed, coefficient = pipes[-1]
    cut = [(part, bore, speed, coefficient) for part in (length - speed * step, speed * step)]
    solver = in_rthym([*pipes[:-1], *cut, (1000 * step, 100 * bore, 1000, 140)], line.flow, nodes)
    solver.set_valve_schedule(str(len(pipes) + 1), list(zip(times, settings, strict=True)))
    return solver

"""A pumping station as an EPANET model, in litres a second and metres."""

from collections.abc import Iterator

import numpy as np

from dutypoint.errors import InputError
from dutypoint.formats.pumps.epanet_export import falling, plain
from dutypoint.physics.friction import TURBULENT_REYNOLDS, hazen_williams_factor
from dutypoint.physics.grade_line import grade_line
from dutypoint.physics.pipeline import Pipe, System
from dutypoint.records import Floats
from dutypoint.units import GRAVITY

_EPANET_WATER_M2_S = 1.1e-5 * 0.3048**2
_LEAST_FACTOR = 1e-5
_SECTIONS = {
    "JUNCTIONS": "ID Elevation",
    "RESERVOIRS": "ID Head",
    "PIPES": "ID Node1 Node2 Length Diameter Roughness MinorLoss",
    "PUMPS": "ID Node1 Node2 Parameters",
    "STATUS": "ID Status",
    "CURVES": "ID Flow Head",
    "COORDINATES": "Node X Y",
}


def station_model(system: System, flow: float, curve: Floats, standby: int, about: str) -> bytes:
    """`system.running` pumps of this `curve` (rows of flow and head) deliver `flow` together."""
    model = _Model(system, flow)
    inlet = model.chain(
        "Source", [p for p in system.pipes if p.side == "suction" and not p.each_pump], "S", 0
    )
    for number in range(1, system.running + standby + 1):
        model.pump(number, inlet)
    model.main()
    shown = curve[np.isfinite(curve).all(axis=1)].round(7)
    if len(kept := falling(shown)) <= 3:  # EPANET would fit a formula through three.
        raise InputError(
            "has a pump whose head does not fall, which EPANET cannot run.", system.name
        )
    model.rows["CURVES"] += [f"Head {q * 1e3:.7g} {h:.7f}" for q, h in shown[kept].tolist()]
    return "".join(f"{line}\r\n" for line in model.lines(about)).encode("ascii")


class _Model:
    def __init__(self, system: System, flow: float) -> None:
        self._system, self._flow, self._line = system, flow, grade_line(system, flow)
        self._darcy = all(self._roughness(pipe) > 0 for pipe in system.pipes)
        self.rows: dict[str, list[str]] = {name: [] for name in _SECTIONS}
        self._pitch = float(self._line.chainages[-1]) / 40
        self._left = -(len(system.pipes) - len(system.main) + 2) * self._pitch
        source = system.from_level_m or 0.0
        self.rows["RESERVOIRS"] += [
            f"Source {source:.4f}",
            f"Outlet {source + system.static_head_m:.4f}",
        ]
        self.rows["COORDINATES"] += [
            f"Source {self._left:.2f} 0",
            f"Outlet {self._line.chainages[-1]:.2f} 0",
        ]
        self._steps = {"Source": 0}

    def chain(self, node: str, pipes: list[Pipe], name: str, row: int, last: str = "") -> str:
        """Pipes in the station, one after another from `node`. Gives the node that they end at."""
        for count, pipe in enumerate(pipes, 1):
            end = (
                last if last and count == len(pipes) else self._beside(f"{name}{count}", node, row)
            )
            self._pipe(f"{name}{count}", node, end, pipe, 1.0)
            node = end
        return node

    def pump(self, number: int, inlet: str) -> None:
        own = [pipe for pipe in self._system.pipes if pipe.each_pump]
        after = [pipe for pipe in own if pipe.side == "discharge"]
        start = self.chain(inlet, own[: len(own) - len(after)], f"P{number}S", number - 1)
        end = self._beside(f"P{number}", start, number - 1) if after else "J0"
        self.chain(end, after, f"P{number}D", number - 1, "J0")
        self.rows["PUMPS"].append(f"Pump{number} {start} {end} HEAD Head")
        if number > self._system.running:
            self.rows["STATUS"].append(f"Pump{number} Closed ;standby")

    def main(self) -> None:
        """A junction at each point of the profile, and a share of its pipe between two."""
        line, pipes = self._line, self._system.pipes
        steps = np.diff(line.chainages)
        rows = np.flatnonzero((steps > 0) & (np.diff(line.pipes) == 0))
        spans = np.bincount(line.pipes[rows], steps[rows])
        for count, row in enumerate(rows.tolist()):
            index = int(line.pipes[row])
            self._junction(f"J{count}", line.elevations[row], line.chainages[row], 0)
            end = "Outlet" if count == len(rows) - 1 else f"J{count + 1}"
            self._pipe(
                f"Main{count + 1}", f"J{count}", end, pipes[index], steps[row] / spans[index]
            )

    def lines(self, about: str) -> Iterator[str]:
        yield from (
            "[TITLE]",
            f"Station {plain(self._system.name, 60)}",
            f"Pump: {plain(about, 70)}",
        )
        yield "Each roughness is fitted, so that EPANET's formula gives the design's loss."
        for name, heading in _SECTIONS.items():
            yield from ("", f"[{name}]", f";{heading}", *self.rows[name])
        liquid = self._system.liquid
        yield from ("", "[OPTIONS]", "Units LPS", f"Headloss {'D-W' if self._darcy else 'H-W'}")
        yield f"Specific Gravity {liquid.density_kg_m3 / 1000:.5g}"
        yield f"Viscosity {liquid.viscosity_m2_s / _EPANET_WATER_M2_S:.6g}"
        yield from ("Accuracy 0.00001", "", "[END]")

    def _beside(self, name: str, previous: str, row: int) -> str:
        self._steps[name] = self._steps[previous] + 1
        at = self._left + self._steps[name] * self._pitch
        self._junction(name, self._line.elevations[0], at, row * self._pitch)
        return name

    def _junction(self, name: str, level: float, x: float, y: float) -> None:
        self.rows["JUNCTIONS"].append(f"{name} {level:.3f}")
        self.rows["COORDINATES"].append(f"{name} {x:.2f} {y:.2f}")

    def _pipe(self, name: str, start: str, end: str, pipe: Pipe, share: float) -> None:
        system = self._system
        state = system.through(pipe, self._flow)
        local = float(state.local_loss)
        if system.suction and pipe is system.main[0]:
            # The tank's inlet loss has no pipe of its own.
            local += system.suction.resistance_s2_m5 * self._flow**2
        k = local * 2 * GRAVITY / float(state.velocity) ** 2
        unit = hazen_williams_factor(
            1e6, 1.0, pipe.diameter_m, float(state.velocity) * pipe.diameter_m / 1e6
        )
        coefficient = (unit / max(float(state.friction_factor), _LEAST_FACTOR)) ** (1 / 1.852)
        friction = self._roughness(pipe) * 1e3 if self._darcy else coefficient
        figures = (pipe.length_m * share, pipe.diameter_m * 1e3, friction, k * share)
        row = " ".join(f"{figure:.7g}" for figure in figures)
        self.rows["PIPES"].append(f"{name} {start} {end} {row} ;{plain(pipe.name, 60)}")

    def _roughness(self, pipe: Pipe) -> float:
        """That for which Swamee-Jain, EPANET's formula, gives the pipe's λ. Not above 0 if none."""
        state = self._system.through(pipe, self._flow)
        factor, reynolds = max(float(state.friction_factor), _LEAST_FACTOR), float(state.reynolds)
        if pipe.law == "hazen-williams" or reynolds < TURBULENT_REYNOLDS:
            return 0.0
        return float(3.7 * pipe.diameter_m * (10 ** (-0.5 / factor**0.5) - 5.74 / reynolds**0.9))

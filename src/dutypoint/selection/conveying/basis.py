"""The basis of a design: its air, its material's figures and its limits, each with a source."""

from dataclasses import dataclass
from itertools import product

from dutypoint.errors import InputError
from dutypoint.formats.conveying_file import LineFile
from dutypoint.messages import Key, Message
from dutypoint.physics.conveying.air import VAPOUR_LIGHTNESS, blower_power, dry_air_density
from dutypoint.physics.conveying.handbook import Handbook
from dutypoint.physics.conveying.line import Stream
from dutypoint.physics.conveying.losses import Term, line_losses
from dutypoint.physics.conveying.particles import Particle, in_rhodes_range
from dutypoint.physics.pipeline import air_pressure
from dutypoint.selection.conveying.answers import Blower, Figure, Limits
from dutypoint.selection.conveying.material_figures import GIVEN, MaterialFigures
from dutypoint.selection.conveying.materials import Rows
from dutypoint.units import ATMOSPHERE_PA, ZERO_CELSIUS_K, Display, Kind

DILUTE_LOADING = 15.0
MAX_DROP_PA = {"pressure": 50_000.0, "vacuum": 40_000.0}
DEEPEST_VACUUM_PA = 50_000.0


@dataclass(frozen=True, kw_only=True)
class Basis:
    """Everything that does not depend on the bore."""

    line: LineFile
    book: Handbook
    material: MaterialFigures
    ambient: float
    air_density: Figure
    min_velocities: dict[str, Figure]
    """By direction, "horizontal" or "vertical", for the runs that the line has."""
    max_loadings: dict[str, Figure]
    particle_size: Figure | None
    particle_density: Figure | None

    @property
    def limits(self) -> Limits:
        return Limits(
            min_velocity_m_s=max((f.value for f in self.min_velocities.values()), default=None),
            max_loading=min([DILUTE_LOADING, *(f.value for f in self.max_loadings.values())]),
            max_pressure_drop_pa=self.line.max_pressure_drop or MAX_DROP_PA[self.line.route.mode],
        )

    @property
    def rhodes_particles(self) -> list[Particle]:
        """The corners of the ranges of size and density, if Rhodes's method holds for the least."""
        size, density = self.particle_size, self.particle_density
        if size is None or density is None:
            return []
        ends = (sorted({f.span.low if f.span else f.value, f.value}) for f in (size, density))
        corners = [Particle(*corner) for corner in product(*ends)]
        return list(filter(in_rhodes_range, corners)) if in_rhodes_range(corners[0]) else []

    def text(self, value: float | None, kind: Kind) -> str:
        """A figure in the units of the line file."""
        return Display.following(self.line.typed).text(value, kind)

    def stream(self, diameter: float, velocity: float) -> Stream:
        return Stream(
            diameter=diameter,
            velocity=velocity,
            air_density=self.air_density.value,
            solids_flow=self.line.solids_flow,
        )

    def losses(self, stream: Stream) -> list[Term]:
        return line_losses(self.line.route, stream, self.material.wall_friction.value, self.book)

    def blower(self, stream: Stream, drop: float) -> Blower | None:
        """The bare duty of Table 29.V's drop; None for a vacuum that no blower pulls."""
        if self.line.route.mode == "pressure":
            inlet, outlet = self.ambient, self.ambient + drop
        elif drop <= DEEPEST_VACUUM_PA:
            inlet, outlet = self.ambient - drop, self.ambient
        else:
            return None
        flow = stream.air_flow * self.ambient / inlet
        return Blower(
            inlet_flow_m3_s=flow,
            inlet_pressure_pa=inlet,
            outlet_pressure_pa=outlet,
            efficiency=self.line.blower_efficiency,
            shaft_power_w=blower_power(flow, inlet, outlet, self.line.blower_efficiency),
        )

    def figures(self, velocity: Figure | None) -> tuple[Figure, ...]:
        """Every figure that the design used."""
        material, line = self.material, self.line
        used = (
            None if material.fixed_velocity else material.bulk_density,
            velocity,
            material.wall_friction,
            *self.min_velocities.values(),
            *self.max_loadings.values(),
            self.particle_size,
            self.particle_density if self.particle_size else None,
            self.air_density,
            self._setting("blower_efficiency", "blower_efficiency", line.blower_efficiency),
            self._setting("roughness", "roughness_m", line.roughness),
        )
        return tuple(filter(None, used))

    def _setting(self, key: str, name: str, value: float) -> Figure:
        if key in self.line.given:
            return Figure(name=name, value=value, source=GIVEN, data_quality="user")
        return Figure(name=name, value=value, source="default")


def design_basis(line: LineFile, rows: Rows, book: Handbook) -> Basis:
    """Gather what the file and the tables say; what neither says is asked for."""
    material = MaterialFigures(line, rows, book)
    ambient = air_pressure(line.altitude)
    runs = {
        "horizontal": any(pipe.runs_level for pipe in line.route.pipes),
        "vertical": any(pipe.climbs for pipe in line.route.pipes),
    }

    def by_direction(key: str) -> dict[str, Figure]:
        found = {run: material.get(key.format(run)) for run, present in runs.items() if present}
        return {run: figure for run, figure in found.items() if figure}

    return Basis(
        line=line,
        book=book,
        material=material,
        ambient=ambient,
        air_density=_air_density(line, ambient, book),
        min_velocities=by_direction("min_velocity_{}_m_s"),
        max_loadings=by_direction("max_loading_{}"),
        particle_size=material.particle_size,
        particle_density=material.particle_density,
    )


def _air_density(line: LineFile, ambient: float, book: Handbook) -> Figure:
    """Table 29.VI's dry air at the site's pressure, less what its vapour takes off."""
    name = "air_density_kg_m3"
    if line.air_density is not None:
        return Figure(name=name, value=line.air_density, source=GIVEN, data_quality="user")
    state = f"{line.temperature - ZERO_CELSIUS_K:.3g} °C"
    state += f", {line.humidity:.0%} humidity" if line.humidity else ", dry"
    state += f", {line.altitude:.0f} m altitude" if line.altitude else ", sea level"
    dry = book.air_density(line.temperature)
    saturated = book.air_density(line.temperature, saturated=True) if line.humidity else dry
    if dry is None and not line.humidity:
        value = dry_air_density(ambient, line.temperature)
        return Figure(name=name, value=value, source=f"ideal gas (beyond Table 29.VI), {state}")
    remedy = Message(
        "Leave ", Key("humidity"), " out for dry air, or give ", Key("air_density"), "."
    )
    if dry is None or saturated is None:
        raise InputError(
            "Table 29.VI has no moist air at this temperature. " + remedy, line.place("humidity")
        )
    at_site, lighter_by = dry * ambient / ATMOSPHERE_PA, line.humidity * (dry - saturated)
    if lighter_by > at_site * VAPOUR_LIGHTNESS * 1.005:
        raise InputError(
            "water boils at this temperature and altitude. " + remedy, line.place("humidity")
        )
    source = f"Table 29.VI, {state}"
    return Figure(name=name, value=at_site - lighter_by, source=source, data_quality="published")

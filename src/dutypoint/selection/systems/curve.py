"""A system's curve, pipe by pipe, and for a gravity line route by route."""

from collections.abc import Iterator, Sequence

import numpy as np

from dutypoint.errors import InputError
from dutypoint.formats.system_file import SystemFile
from dutypoint.messages import Key, Message, Phrase
from dutypoint.physics.friction import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from dutypoint.physics.grade_line import grade_line
from dutypoint.physics.gravity import (
    gravity_flow,
    is_gravity_line,
    piezometric_levels,
    split_routes,
)
from dutypoint.physics.pipeline import System
from dutypoint.records import Floats
from dutypoint.results import Notice, known
from dutypoint.selection.systems.pressure import pressure_warnings, unrated
from dutypoint.selection.systems.results import (
    PipePoint,
    Route,
    RoutePoint,
    SystemCurve,
    SystemPoint,
    grade_points,
)
from dutypoint.selection.systems.velocity import velocity_warnings
from dutypoint.units import GRAVITY, Display, Kind

_SHARES_OF_DESIGN_FLOW = np.arange(13) / 10
_DESIGN_ROW = 10


def system_curve(file: SystemFile, at: Sequence[float]) -> SystemCurve:
    """The line at the flows `at`, or from 0 to 120 % of its design flow or else its capacity."""
    system = file.system
    by_gravity = is_gravity_line(system)
    parts = split_routes(system) if by_gravity else []
    routes = [_route(number, part) for number, part in enumerate(parts, 1)]
    capacities = [(r.gravity_flow_m3_s, r.route) for r in routes if r.gravity_flow_m3_s]
    capacity, limiting = min(capacities) if capacities else (None, None)
    flows = np.array(at) if at else _default_flows(system.flow_m3_s or capacity)
    points = _points(system, parts, flows)
    featured = points if at else [points[_DESIGN_ROW]]
    display = Display.following(file.typed)
    asked = [point.flow_m3_s for point in featured]
    warnings = [
        *file.warnings,
        *pressure_warnings(system, asked, display),
        *unrated(system),
        *_route_warnings(routes, max(asked), display),
        *_npsh_warnings(featured, display),
        *(n for flow in _telling_flows(featured) for n in velocity_warnings(system, flow, display)),
    ]
    return SystemCurve(
        name=system.name,
        driven_by="gravity" if by_gravity else "pump",
        liquid=system.liquid,
        flow_m3_s=system.flow_m3_s,
        static_head_m=known(system.static_head_m),
        lowest_static_head_m=system.lowest_static_head_m,
        points=points,
        routes=routes,
        gravity_flow_m3_s=capacity,
        limiting_route=limiting,
        grade_line=grade_points(system, grade_line(system, max(asked))) if system.profile else None,
        warnings=list(dict.fromkeys(warnings)),
        system=system,
        featured=featured,
        typed=file.typed,
    )


def _default_flows(design_flow: float | None) -> Floats:
    if design_flow is None:
        raise InputError(
            "is needed, because the system has no design flow. Give one, or add "
            + Message(Key("flow", '"60 l/s"'), Phrase(" to the file"), "."),
            "at",
        )
    return _SHARES_OF_DESIGN_FLOW * design_flow


def _route(number: int, part: System) -> Route:
    start = part.from_level_m
    return Route(
        route=number,
        length_m=float(sum(pipe.length_m for pipe in part.pipes)),
        from_level_m=start,
        to_level_m=None if start is None else known(start + part.static_head_m),
        fall_m=known(-part.static_head_m),
        gravity_flow_m3_s=gravity_flow(part),
    )


def _points(system: System, parts: Sequence[System], flows: Floats) -> list[SystemPoint]:
    losses = system.loss(flows).tolist()
    npsha = system.npsh_available(flows)
    pipes = list(pipe_points(system, flows))
    route_losses = [part.loss(flows).tolist() for part in parts]

    def head(static_head: float | None, loss: float) -> float | None:
        return None if static_head is None or system.has_chambers else known(static_head + loss)

    return [
        SystemPoint(
            flow_m3_s=float(flows[row]),
            head_m=head(system.static_head_m, loss),
            lowest_head_m=head(system.lowest_static_head_m, loss),
            loss_m=loss,
            pressure_loss_pa=loss * system.liquid.density_kg_m3 * GRAVITY,
            npsha_m=None if npsha is None else float(npsha[row]),
            pipes=[pipe[row] for pipe in pipes],
            routes=[
                RoutePoint(
                    route=number,
                    loss_m=lost[row],
                    spare_head_m=known(-part.static_head_m - lost[row]),
                )
                for number, (part, lost) in enumerate(zip(parts, route_losses, strict=True), 1)
            ],
        )
        for row, loss in enumerate(losses)
    ]


def pipe_points(system: System, flows: Floats) -> Iterator[list[PipePoint]]:
    density, route = system.liquid.density_kg_m3, 1
    for pipe, (_, levels) in zip(system.pipes, piezometric_levels(system, flows), strict=True):
        columns = np.column_stack([*system.through(pipe, flows), levels]).tolist()
        volume = pipe.area_m2 * pipe.length_m
        yield [
            PipePoint(
                name=pipe.name,
                route=route,
                length_m=pipe.length_m,
                diameter_m=pipe.diameter_m,
                velocity_m_s=velocity,
                reynolds=reynolds,
                friction_factor=known(factor),
                gradient=gradient,
                friction_loss_m=friction,
                local_loss_m=local,
                loss_m=friction + local,
                pressure_loss_pa=(friction + local) * density * GRAVITY,
                piezometric_level_m=known(level),
                volume_m3=volume,
                mass_kg=volume * density,
            )
            for velocity, reynolds, factor, gradient, friction, local, level in columns
        ]
        route += pipe.chamber_level_m is not None


def _telling_flows(points: Sequence[SystemPoint]) -> list[float]:
    """The slowest, the fastest and one transitional flow show every fault that the rest have."""
    moving = [point.flow_m3_s for point in points if point.flow_m3_s > 0]
    transitional = [
        point.flow_m3_s
        for point in points
        if any(LAMINAR_REYNOLDS < pipe.reynolds < TURBULENT_REYNOLDS for pipe in point.pipes)
    ]
    return sorted({min(moving), max(moving), *transitional[:1]}) if moving else []


def _route_warnings(routes: Sequence[Route], flow: float, display: Display) -> Iterator[Notice]:
    for route in routes:
        subject = f"route {route.route}" if len(routes) > 1 else "the line"
        if route.fall_m is None:
            effect = "counts only the other routes" if len(routes) > 1 else "is unknown"
            yield Notice(
                "end-level-unknown",
                f"The end level of {subject} is not given, so the greatest flow {effect}. "
                + Message("Add ", Key("to_level"), "."),
            )
        elif route.gravity_flow_m3_s is not None and flow > route.gravity_flow_m3_s:
            yield Notice(
                "over-capacity",
                f"The fall of {subject} drives at most "
                f"{display.text(route.gravity_flow_m3_s, Kind.FLOW, 4)}, less than "
                f"{display.text(flow, Kind.FLOW, 4)}. That flow needs a wider pipe or a pump.",
            )


def _npsh_warnings(points: Sequence[SystemPoint], display: Display) -> Iterator[Notice]:
    boiling = [p.flow_m3_s for p in points if p.npsha_m is not None and p.npsha_m <= 0]
    if boiling:
        yield Notice(
            "no-npsh-available",
            f"At {display.text(min(boiling), Kind.FLOW)} no NPSH is left: the liquid boils before "
            "it reaches the pump. Lower the pump or widen the suction pipe.",
        )

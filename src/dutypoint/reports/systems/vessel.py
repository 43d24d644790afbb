"""The layout of an air vessel's sizing."""

from typing import TYPE_CHECKING

from dutypoint.reports.document import Chart, Document, Facts, Paragraph, Step
from dutypoint.reports.systems.inputs import answer, other_notes, system_inputs, system_method
from dutypoint.selection.systems.results import VesselSizing
from dutypoint.units import Display, Kind, significant

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CAUTIONS = {True: "", False: "Do not use this size. ", None: "This size is not checked. "}
_STEPS = (
    Step(
        "The pump stops and its check valve shuts at once. The liquid in the discharge pipes "
        "swings on the vessel as a rigid column. Heads Y are absolute, H₀ is the loss at the "
        "starting velocity v₀, and the vessel's connection has no throttle.",
        "(L/g) dv/dt = Y − Ys − H₀ v|v|/v₀²",
    ),
    Step("The air follows a polytropic law, from Y = Ys + H₀.", "dU/dt = A v,  Y Uⁿ = Ys Usⁿ"),
    Step(
        "The equations are integrated, and solved for the least air volume at rest, Us, that "
        "holds the limits. σ is the parameter of Evangelisti's charts.",
        "σ = Σ L A v₀² / (2 g Us Ys)",
    ),
    Step("The vessel keeps some liquid when the air is at its largest.", "V = 1.3 Umax"),
    Step(
        "The method holds for surges under half of Joukowsky's rise. K is water's 2.2 GPa.",
        "c = √((K/ρ)/(1 + K D/(E e))),  ΔH = c v₀/g",
    ),
)


def vessel_document(result: VesselSizing, display: Display) -> Document:
    """The vessel, its swing, and the line that it was sized for."""

    def draw() -> "Figure":
        from dutypoint.reports.systems.charts import oscillation_figure

        return oscillation_figure(result, display)

    air = f"{display.text(result.static_air_m3, Kind.VOLUME)} of air at rest"
    size = f"A vessel of {display.text(result.vessel_m3, Kind.VOLUME)} with {air}."
    size = f"{_CAUTIONS[result.method_holds]}{size} The {result.governed_by} decides its size."
    if result.checked:
        low, high = (display.text(h, Kind.HEAD) for h in (result.min_head_m, result.max_head_m))
        size = "Do not rely on these figures. " * (result.method_holds is False)
        size += f"With {air}, the head at the vessel swings from {low} to {high}."
    headline = answer(size, result.warnings)
    along = "are not checked" if result.system.profile is None else "take a share of the surge"
    return Document(
        title=f"Air vessel: {result.name}",
        blocks=[
            headline,
            _swing(result, display),
            _line(result, display),
            Paragraph(
                f"The heads are those at the vessel. High points along the line {along}.",
                "aside",
            ),
            other_notes(result.warnings, headline),
        ],
        charts=[Chart("The oscillation after a pump trip", draw)],
        inputs=system_inputs(result.system, display),
        method=[*system_method(result.system), *_STEPS],
    )


def _swing(result: VesselSizing, display: Display) -> Facts:
    def span(low: float, high: float, kind: Kind) -> str:
        return f"{display.number(low, kind)} to {display.text(high, kind)}"

    def surge(value: float, limit: float | None) -> str:
        allowed = "no limit given" if limit is None else f"limit {display.text(limit, Kind.HEAD)}"
        return f"{display.text(value, Kind.HEAD)} ({allowed})"

    rows = [
        ("Upsurge", surge(result.upsurge_m, result.max_upsurge_m)),
        ("Downsurge", surge(result.downsurge_m, result.max_downsurge_m)),
        ("Gauge head", span(result.min_head_m, result.max_head_m, Kind.HEAD)),
        ("Air volume", span(result.min_air_m3, result.max_air_m3, Kind.VOLUME)),
        ("Evangelisti's σ", significant(result.sigma)),
    ]
    return Facts(rows, "After a pump trip")


def _line(result: VesselSizing, display: Display) -> Facts:
    flow = display.text(result.flow_m3_s, Kind.FLOW)
    at_rest = display.text(result.vessel_head_m, Kind.HEAD)
    absolute = display.text(result.absolute_head_m, Kind.HEAD)
    rows = [
        ("Flow", f"{flow} at {display.text(result.velocity_m_s, Kind.VELOCITY)}"),
        ("Loss", display.text(result.loss_m, Kind.HEAD)),
        ("Head at rest", f"{at_rest} gauge, {absolute} absolute"),
        ("Polytropic n", f"{result.polytropic:g}"),
        ("Wave speed", display.text(result.wave_speed_m_s, Kind.VELOCITY)),
        ("Joukowsky's rise", display.text(result.joukowsky_m, Kind.HEAD)),
    ]
    return Facts(rows, "Rising main")

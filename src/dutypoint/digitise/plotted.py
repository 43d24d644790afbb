"""The pumps and air valves that a page's charts show, in SI, and what could not be vouched for."""

from dataclasses import dataclass, field

from dutypoint.digitise.families import PlottedPump, pumps_of
from dutypoint.digitise.finding import by_hand, find_panels
from dutypoint.digitise.page import Page
from dutypoint.digitise.valves import PlottedValve, is_air_chart, valves_of
from dutypoint.digitise.vouching import Unread


@dataclass(frozen=True)
class Plotted:
    pumps: list[PlottedPump] = field(default_factory=list)
    valves: list[PlottedValve] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)


def read_plotted(page: Page, ocr: bool = True) -> Plotted:
    found = find_panels(page, ocr)
    of_air = [panel for panel in found.panels if is_air_chart(panel)]
    pumps, doubts = pumps_of([it for it in found.panels if it not in of_air], found.lines)
    valves, more = valves_of(of_air)
    missed = [Unread(box, by_hand(reason)) for box, reason in found.missed]
    return Plotted(pumps, valves, [*missed, *doubts, *more])

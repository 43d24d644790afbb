"""Any result as its document, its report, its chart or its table in a notebook."""

import importlib
from typing import TYPE_CHECKING, get_args

from dutypoint.errors import InputError
from dutypoint.names import choose
from dutypoint.reports.document import Document
from dutypoint.results import Result
from dutypoint.units import Display, UnitSystem

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# By name, so that a command loads its own subject alone.
_LAYOUTS = {
    "PumpSelection": "pumps.selection.selection_document",
    "PumpOperation": "pumps.operation.operation_document",
    "PumpSchedule": "pumps.duties.schedule_document",
    "PumpDetails": "pumps.browsing.details_document",
    "PumpList": "pumps.browsing.list_document",
    "PumpCoverage": "pumps.browsing.coverage_document",
    "SystemCurve": "systems.curve.system_curve_document",
    "SavedStations": "stations.saved.saved_document",
    "StationExport": "stations.saved.saved_document",
    "SurgeAnalysis": "surge.document.surge_document",
    "VesselSizing": "systems.vessel.vessel_document",
    "StationDesign": "stations.design.station_document",
    "AirValveSizing": "air_valves.sizing.sizing_document",
    "AirValvePlacement": "air_valves.placement.placement_document",
    "AirValveList": "air_valves.browsing.valve_list_document",
    "AirValveDetails": "air_valves.browsing.valve_document",
    "ConveyingDesign": "conveying.design.design_document",
    "ConveyingVelocity": "conveying.materials.velocity_document",
    "ConveyingTable": "conveying.materials.table_document",
    "MaterialLookup": "conveying.materials.lookup_document",
    "MaterialList": "conveying.materials.materials_document",
    "CatalogueImport": "catalogues.imports.import_document",
    "CatalogueCheck": "catalogues.imports.check_document",
    "CatalogueExport": "catalogues.imports.export_document",
    "CatalogueList": "catalogues.listings.catalogues_document",
    "CatalogueHistory": "catalogues.listings.history_document",
    "DatabaseInfo": "catalogues.listings.database_document",
    "Digitised": "catalogues.digitised.digitised_document",
}


def document_of(result: Result, units: UnitSystem | None = None, **how: object) -> Document:
    """In the units that were typed, unless `units` says. `how` goes to the result's layout."""
    if type(result).__name__ not in _LAYOUTS:
        raise InputError(f"a {type(result).__name__} has no report and no chart.", "result")
    module, _, name = _LAYOUTS[type(result).__name__].rpartition(".")
    layout = getattr(importlib.import_module(f"dutypoint.reports.{module}"), name)
    system = None if units is None else choose(units, get_args(UnitSystem), "units")
    document: Document = layout(result, Display.following(result.typed, system), **how)
    return document


def report(result: Result, units: UnitSystem | None = None) -> str:
    """A result's calculation report, as the text of one HTML file."""
    from dutypoint.reports.html import report_html

    return report_html(document_of(result, units))


def chart(result: Result, units: UnitSystem | None = None) -> "Figure":
    """A result's main chart, as a matplotlib figure."""
    from dutypoint.reports.figures import drawn

    charts = document_of(result, units).charts
    if not charts:
        raise InputError("has nothing to draw.", "result")
    return drawn(charts[0].draw)


def in_a_notebook(result: Result) -> str | None:
    from dutypoint.reports.html import fragment_html

    return fragment_html(document_of(result)) if type(result).__name__ in _LAYOUTS else None

"""Equipment catalogue and selection: pumps, air valves and pneumatic conveying.

>>> with open_catalogue() as db:
...     selection = db.select_pumps(flow="60 l/s", head="73.7 m", series="LSN")
>>> selection.candidates[0].model
'LSN 125-100-250'
"""

import importlib
from typing import TYPE_CHECKING, Any

from dutypoint.errors import DutypointError, InputError, NotFoundError, StorageError
from dutypoint.version import __version__

if TYPE_CHECKING:
    from dutypoint.api.catalogue import Catalogue, open_catalogue
    from dutypoint.catalogue.import_results import CatalogueCheck, CatalogueExport, CatalogueImport
    from dutypoint.catalogue.listings import CatalogueHistory, CatalogueList, DatabaseInfo
    from dutypoint.catalogue.stations import SavedStations, StationExport
    from dutypoint.digitise.curves import Digitised
    from dutypoint.formats.files import InputFile
    from dutypoint.preferences import defaults
    from dutypoint.reports.documents import chart, report
    from dutypoint.results import Item, Notice, Range, Result
    from dutypoint.selection.air_valves.results import (
        AirValveDetails,
        AirValveList,
        AirValvePlacement,
        AirValveSizing,
    )
    from dutypoint.selection.conveying.answers import ConveyingDesign
    from dutypoint.selection.conveying.materials import MaterialList, MaterialLookup
    from dutypoint.selection.conveying.tables import ConveyingTable, ConveyingVelocity
    from dutypoint.selection.pumps.results import (
        PumpCoverage,
        PumpDetails,
        PumpList,
        PumpOperation,
        PumpSelection,
    )
    from dutypoint.selection.schedule import PumpSchedule
    from dutypoint.selection.stations.results import StationDesign
    from dutypoint.selection.surge.results import SurgeAnalysis
    from dutypoint.selection.systems.results import SystemCurve, VesselSizing

__all__ = [
    "AirValveDetails",
    "AirValveList",
    "AirValvePlacement",
    "AirValveSizing",
    "Catalogue",
    "CatalogueCheck",
    "CatalogueExport",
    "CatalogueHistory",
    "CatalogueImport",
    "CatalogueList",
    "ConveyingDesign",
    "ConveyingTable",
    "ConveyingVelocity",
    "DatabaseInfo",
    "Digitised",
    "DutypointError",
    "InputError",
    "InputFile",
    "Item",
    "MaterialList",
    "MaterialLookup",
    "NotFoundError",
    "Notice",
    "PumpCoverage",
    "PumpDetails",
    "PumpList",
    "PumpOperation",
    "PumpSchedule",
    "PumpSelection",
    "Range",
    "Result",
    "SavedStations",
    "StationDesign",
    "StationExport",
    "StorageError",
    "SurgeAnalysis",
    "SystemCurve",
    "VesselSizing",
    "__version__",
    "chart",
    "defaults",
    "open_catalogue",
    "report",
]

# Loaded on first use, so that `dutypoint --help` does not wait for the database's libraries.
_HOMES = {
    "api.catalogue": ("Catalogue", "open_catalogue"),
    "catalogue.import_results": ("CatalogueCheck", "CatalogueExport", "CatalogueImport"),
    "catalogue.listings": ("CatalogueHistory", "CatalogueList", "DatabaseInfo"),
    "catalogue.stations": ("SavedStations", "StationExport"),
    "digitise.curves": ("Digitised",),
    "formats.files": ("InputFile",),
    "preferences": ("defaults",),
    "reports.documents": ("chart", "report"),
    "results": ("Item", "Notice", "Range", "Result"),
    "selection.air_valves.results": (
        "AirValveDetails",
        "AirValveList",
        "AirValvePlacement",
        "AirValveSizing",
    ),
    "selection.conveying.answers": ("ConveyingDesign",),
    "selection.conveying.materials": ("MaterialList", "MaterialLookup"),
    "selection.conveying.tables": ("ConveyingTable", "ConveyingVelocity"),
    "selection.pumps.results": (
        "PumpCoverage",
        "PumpDetails",
        "PumpList",
        "PumpOperation",
        "PumpSelection",
    ),
    "selection.schedule": ("PumpSchedule",),
    "selection.surge.results": ("SurgeAnalysis",),
    "selection.stations.results": ("StationDesign",),
    "selection.systems.results": ("SystemCurve", "VesselSizing"),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(f"dutypoint.{home}"), name)
    raise AttributeError(f"module 'dutypoint' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__

"""The study file. Each description here is also the key's entry in the reference."""

from typing import Annotated, Literal

from catchkit.study.model.base import Section, one_of
from catchkit.study.model.drainage import Drainage
from catchkit.study.model.land import Erosion, Land
from catchkit.study.model.rain import Gauge, GaugeFile, Rain, Reading
from catchkit.study.model.runoff import Hydrographs, Pond, Routing, Runoff, Tr55
from catchkit.study.model.terrain import Outlet, Terrain, Units

__all__ = [
    "FORMAT",
    "Drainage",
    "Erosion",
    "Gauge",
    "GaugeFile",
    "Hydrographs",
    "Land",
    "Outlet",
    "Pond",
    "Rain",
    "Reading",
    "Routing",
    "Runoff",
    "Study",
    "Terrain",
    "Tr55",
    "Units",
]

FORMAT = 1


class Study(Section):
    """Paths are relative to the study file."""

    format: Literal[1] = 1
    """The version of this format."""
    name: str = "Study"
    """The title of the report."""
    notes: str = ""
    """Text for the top of the report."""
    language: Annotated[str, one_of("en")] = "en"
    """The language of the report."""
    terrain: Terrain
    outlets: list[Outlet] = []
    units: Units = Units()
    rain: Rain | None = None
    land: Land | None = None
    runoff: Runoff = Runoff()
    hydrographs: Hydrographs | None = None
    routing: Routing = Routing()
    ponds: list[Pond] = []
    erosion: Erosion | None = None
    drainage: Drainage | None = None

"""From a DEM to a flow tree, streams, basins and hillslope units."""

from catchkit.terrain.basins import Basins, Catchments, delineate_basins, measure_catchments
from catchkit.terrain.dispersion import multiple_flow_area
from catchkit.terrain.flow import FlowTree, fill_depressions, route_flow
from catchkit.terrain.grid import Grid
from catchkit.terrain.outlets import Outlet, largest_outlet, snap_outlet
from catchkit.terrain.slopes import Gradient, gradient
from catchkit.terrain.streams import Streams, trace_streams
from catchkit.terrain.units import HillslopeUnits, hillslope_units
from catchkit.terrain.voids import interpolate_voids

__all__ = [
    "Basins",
    "Catchments",
    "FlowTree",
    "Gradient",
    "Grid",
    "HillslopeUnits",
    "Outlet",
    "Streams",
    "delineate_basins",
    "fill_depressions",
    "gradient",
    "hillslope_units",
    "interpolate_voids",
    "largest_outlet",
    "measure_catchments",
    "multiple_flow_area",
    "route_flow",
    "snap_outlet",
    "trace_streams",
]

"""From a DEM to a flow tree, streams, basins and hillslope units."""

from catchkit.terrain.basins import Basins, Catchments, delineate_basins, measure_catchments
from catchkit.terrain.breaching import breach_depressions
from catchkit.terrain.burning import burn_lines
from catchkit.terrain.dispersion import dinf_area, multiple_flow_area
from catchkit.terrain.flow import FlowTree, fill_depressions, route_flow
from catchkit.terrain.foreign import tree_from_directions
from catchkit.terrain.grid import Grid
from catchkit.terrain.morphometry import Morphometry, measure_morphometry
from catchkit.terrain.outlets import Outlet, largest_outlet, snap_outlet
from catchkit.terrain.slopes import Gradient, gradient
from catchkit.terrain.splitting import split_units
from catchkit.terrain.streams import Streams, confluence_outlets, trace_streams
from catchkit.terrain.units import HillslopeUnits, hillslope_units, slope_feet
from catchkit.terrain.voids import interpolate_voids

__all__ = [
    "Basins",
    "Catchments",
    "FlowTree",
    "Gradient",
    "Grid",
    "HillslopeUnits",
    "Morphometry",
    "Outlet",
    "Streams",
    "breach_depressions",
    "burn_lines",
    "confluence_outlets",
    "delineate_basins",
    "dinf_area",
    "fill_depressions",
    "gradient",
    "hillslope_units",
    "interpolate_voids",
    "largest_outlet",
    "measure_catchments",
    "measure_morphometry",
    "multiple_flow_area",
    "route_flow",
    "slope_feet",
    "snap_outlet",
    "split_units",
    "trace_streams",
    "tree_from_directions",
]

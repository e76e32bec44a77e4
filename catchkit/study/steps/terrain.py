"""The terrain step: from the DEM and the outlets to basins, links and hillslope units."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from catchkit import terrain
from catchkit.core.progress import announce
from catchkit.core.quantities import Floats, Integers, Mask
from catchkit.core.warnings import warn, warn_about
from catchkit.study.inputs import Inputs, Point
from catchkit.terrain.outlines import Geometries

LARGEST_BASIN = "Largest basin"


@dataclass(frozen=True, eq=False)
class Landscape:
    """Every outlet ends a link, so whatever is known by link is known for the basins too.

    The lists and arrays in the second group have an entry for each outlet of the study.
    """

    dem: terrain.Grid
    filled: terrain.Grid
    gradient: terrain.Gradient
    streams: terrain.Streams
    catchments: terrain.Catchments  # by link

    points: list[Point]
    outlets: list[terrain.Outlet]
    outlines: Geometries  # in (column, row) units
    local_area_km2: Floats
    truncated: Mask
    basin_of: Integers  # by cell: the first outlet that its water meets, or -1

    @property
    def tree(self) -> terrain.FlowTree:
        return self.streams.tree

    @property
    def names(self) -> NDArray[np.object_]:
        return np.array([point.name for point in self.points], dtype=object)

    @property
    def outlet_cells(self) -> Integers:
        return np.array([outlet.cell for outlet in self.outlets])

    @property
    def outlet_links(self) -> Integers:
        return self.streams.link_of[self.outlet_cells]


def delineate(inputs: Inputs, stream_area_ha: float) -> Landscape:
    dem = inputs.dem
    announce("Filling depressions")
    filled = terrain.fill_depressions(dem)
    announce("Routing the flow")
    tree = terrain.route_flow(filled)

    announce("Delineating basins and streams")
    points = inputs.points
    outlets = [
        terrain.snap_outlet(dem, tree, p.x, p.y, snap_m=p.snap_m, stream_area_ha=stream_area_ha)
        for p in points
    ]
    if not outlets:
        outlets = [terrain.largest_outlet(tree)]
        x, y = dem.centres(np.array(outlets[0].cell))
        points = [Point(LARGEST_BASIN, float(x), float(y), 0.0)]
    cells, first, which = np.unique(
        [outlet.cell for outlet in outlets], return_index=True, return_inverse=True
    )
    basins = terrain.delineate_basins(tree, cells)
    streams = terrain.trace_streams(tree, cells, stream_area_ha)
    gradient = terrain.gradient(dem)
    landscape = Landscape(
        dem=dem,
        filled=filled,
        gradient=gradient,
        streams=streams,
        catchments=terrain.measure_catchments(dem, gradient.slope, streams, streams.last_cell),
        points=points,
        outlets=outlets,
        outlines=basins.outlines()[which],
        local_area_km2=basins.local_area_km2[which],
        truncated=basins.truncated[which],
        basin_of=np.append(first, -1).astype(np.int32)[basins.basin_of],
    )
    _warn(landscape, inputs.voids, stream_area_ha, shared=np.bincount(which)[which] > 1)
    return landscape


def _warn(landscape: Landscape, voids: Integers, stream_area_ha: float, shared: Mask) -> None:
    names = landscape.names
    area_km2 = landscape.catchments.area_km2[landscape.outlet_links]
    warn_about(
        "basin-truncated",
        "basin",
        names[landscape.truncated],
        "The edge of the DEM's data touches {}. Unless the DEM was clipped to the divide, part "
        "of the area is missing and the flows are too low.",
    )
    warn_about(
        "outlet-off-stream",
        "basin",
        names[area_km2 * 100 < stream_area_ha],
        f"Less than stream_area_ha ({stream_area_ha:g} ha) drains to the outlet of {{}}. "
        "Check the point, or raise snap_m or lower stream_area_ha.",
    )
    warn_about(
        "outlet-near-larger-stream",
        "outlet",
        [
            f"{name} ({area:.3g} km2 against {outlet.rival_area_km2:.3g})"
            for name, area, outlet in zip(names, area_km2, landscape.outlets, strict=True)
            if outlet.rival_area_km2
        ],
        "A larger stream runs within the snapping radius of {}. The nearest stream was kept; "
        "move the point if the larger one was meant.",
    )
    warn_about("outlets-coincide", "outlet", names[shared], "One cell is shared by {}.")
    if inside := np.count_nonzero(landscape.basin_of[voids] >= 0):
        warn("voids-in-basin", f"{inside:,} of the DEM's interpolated cells lie in the basins.")

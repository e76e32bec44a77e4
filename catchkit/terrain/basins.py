"""Basins, and the figures of the catchment above any cell."""

from dataclasses import dataclass

import numpy as np
import shapely

from catchkit.core.quantities import Floats, Integers, Mask
from catchkit.terrain.flow import FlowTree
from catchkit.terrain.grid import Grid
from catchkit.terrain.outlines import Geometries, label_outlines
from catchkit.terrain.streams import Streams


@dataclass(frozen=True, eq=False)
class Catchments:
    """What drains to each of some cells. Heights are those of the ground, not of the fill.

    The *overland* part of the longest flow path is that above its first stream cell.
    """

    area_km2: Floats
    mean_elevation_m: Floats
    outlet_elevation_m: Floats
    longest_flow_path_km: Floats
    path_drop_m: Floats
    overland_length_m: Floats
    overland_drop_m: Floats
    mean_slope: Floats


def measure_catchments(dem: Grid, slope: Floats, streams: Streams, cells: Integers) -> Catchments:
    """Measure the catchments of stream cells, at the same cost for one as for thousands."""
    tree = streams.tree
    length_m, source = tree.longest_paths
    top = source[cells]
    first_stream_cell = tree.label_upstream(streams.cells, streams.cells)[top]
    top_m, outlet_m = dem.flat[top].astype(float), dem.flat[cells].astype(float)
    area_m2 = tree.area_m2[cells]
    return Catchments(
        area_km2=area_m2 / 1e6,
        mean_elevation_m=tree.upstream_total(dem.values)[cells] / area_m2,
        outlet_elevation_m=outlet_m,
        longest_flow_path_km=length_m[cells] / 1e3,
        path_drop_m=top_m - outlet_m,
        overland_length_m=length_m[first_stream_cell],
        overland_drop_m=top_m - dem.flat[first_stream_cell],
        mean_slope=tree.upstream_total(slope)[cells] / area_m2,
    )


@dataclass(frozen=True, eq=False)
class Basins:
    """The basins of distinct outlet cells. A basin includes those nested inside it."""

    tree: FlowTree
    outlets: Integers
    basin_of: Integers  # by cell: the first outlet that its water meets, or -1
    downstream: Integers  # by basin: the one that it is nested in, or -1

    @property
    def local_area_km2(self) -> Floats:
        """The area that meets no other outlet first."""
        return self.tree.grid.area_m2_by(self.basin_of, len(self.outlets)) / 1e6

    @property
    def truncated(self) -> Mask:
        """Whether a basin touches the edge or nodata anywhere but at its own outlet."""
        grid = self.tree.grid
        valid = np.pad(grid.valid, 1)
        across = valid[:, :-2] & valid[:, 1:-1] & valid[:, 2:]
        border = grid.valid & ~(across[:-2] & across[1:-1] & across[2:])
        label = self.basin_of[border.reshape(-1)]
        touching = np.bincount(label[label >= 0], minlength=len(self.outlets))
        for basin, below in self._nesting():
            touching[below] += touching[basin]
        return np.asarray(touching > border.reshape(-1)[self.outlets])

    def outlines(self) -> Geometries:
        """Return each whole basin as a multipolygon in (column, row) units."""
        outlines = label_outlines(self.tree.grid, self.basin_of, len(self.outlets))
        for basin, below in self._nesting():
            joined = shapely.union(outlines[below], outlines[basin])
            outlines[below] = shapely.multipolygons(shapely.get_parts(joined))
        return outlines

    def _nesting(self) -> list[tuple[int, int]]:
        """Pairs of a basin and the next downstream, the innermost first."""
        growing = np.argsort(self.tree.area_m2[self.outlets])
        return [(basin, self.downstream[basin]) for basin in growing if self.downstream[basin] >= 0]


def delineate_basins(tree: FlowTree, outlets: Integers) -> Basins:
    """Label the cells above distinct outlet cells."""
    outlets = np.atleast_1d(outlets)
    basin_of, after = tree.label_upstream(outlets), tree.downstream(outlets)
    return Basins(tree, outlets, basin_of, np.where(after < 0, -1, basin_of[after]))

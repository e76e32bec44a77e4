"""Basins, and the figures of the catchment above any cell."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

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
        border = self.tree.grid.border.reshape(-1)
        label = self.basin_of[border]
        touching = self.gather(np.bincount(label[label >= 0], minlength=len(self.outlets)))
        return np.asarray(touching > border[self.outlets])

    @cached_property
    def outlines(self) -> Geometries:
        """Each whole basin as a multipolygon in (column, row) units."""
        local = label_outlines(self.tree.grid, self.basin_of, len(self.outlets))
        joined = self.gather(local, shapely.union)
        return np.array([shapely.multipolygons(shapely.get_parts(whole)) for whole in joined])

    def gather(self, local: NDArray[Any], combine: Callable[..., Any] = np.add) -> NDArray[Any]:
        """Combine what each basin has of its own with what is nested in it."""
        whole = local.copy()
        for basin in self._innermost_first:
            if (below := self.downstream[basin]) >= 0:
                whole[below] = combine(whole[below], whole[basin])
        return whole

    def members(self, within: Floats) -> list[Integers]:
        """Return the cells of each whole basin, as views of one array.

        The cells of a basin's own area stand together, in the order of ``within`` to one
        part in 65,535 of its range.
        """
        cells = np.flatnonzero(self.basin_of >= 0)
        own = np.bincount(self.basin_of[cells], minlength=len(self.outlets))
        size, start = self.gather(own), np.zeros(len(own), dtype=np.int64)
        free = np.zeros(len(own) + 1, dtype=np.int64)  # the last is for basins nested in none
        for basin in self._innermost_first[::-1]:
            start[basin] = free[self.downstream[basin]]
            free[self.downstream[basin]] += size[basin]
            free[basin] = start[basin] + own[basin]
        # numpy sorts 16-bit integers by radix, which is several times faster.
        values = within[cells]
        levels = (values - values.min()) / (np.ptp(values) or 1) * (2**16 - 1)
        cells = cells[np.argsort(levels.astype(np.uint16), kind="stable")]
        rank = np.argsort(np.argsort(start)).astype(np.min_scalar_type(len(own)))
        cells = cells[np.argsort(rank[self.basin_of[cells]], kind="stable")]
        return [cells[first : first + count] for first, count in zip(start, size, strict=True)]

    @property
    def _innermost_first(self) -> Integers:
        return np.argsort(self.tree.area_m2[self.outlets])


def delineate_basins(tree: FlowTree, outlets: Integers) -> Basins:
    """Label the cells above distinct outlet cells."""
    outlets = np.atleast_1d(outlets)
    basin_of, after = tree.label_upstream(outlets), tree.downstream(outlets)
    return Basins(tree, outlets, basin_of, np.where(after < 0, -1, basin_of[after]))

"""The flow tree: where each cell drains, and what follows from that in one sweep."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats, Integers, Mask, Values
from catchkit.terrain import _accumulation, _directions, _fill, _sweeps
from catchkit.terrain._neighbours import FLAT, LEAVES, NODATA, distances, offsets
from catchkit.terrain.grid import Grid

_ESRI_NODATA = 255
_ESRI = np.array([1 << k for k in range(8)] * 2 + [0, _ESRI_NODATA], dtype=np.uint8)


def fill_depressions(dem: Grid) -> Grid:
    """Raise each depression exactly to its spill level. Water leaves at the edge and at nodata."""
    return dem.with_values(_fill.fill(dem.values), dem.unit)


def route_flow(filled: Grid) -> "FlowTree":
    """Give every cell of a filled DEM its D8 direction.

    A cell on the edge, or beside nodata, drains inward when it has a lower neighbour and out of
    the grid otherwise.
    """
    distance_m = distances(filled.cell_width_m, filled.cell_height_m)
    codes = _directions.directions(filled.values, distance_m)
    if (codes == FLAT).any():
        raise InputError("The DEM still has closed depressions; call fill_depressions first.")
    return FlowTree(filled.with_values(codes, nodata=NODATA))


@dataclass(frozen=True, eq=False)
class FlowTree:
    """One direction code a cell. Arrays that the methods take and return are indexed by cell."""

    grid: Grid

    @property
    def direction(self) -> Grid:
        """ESRI codes: 1 is east, 2 south-east, and so on clockwise to 128."""
        return self.grid.with_values(_ESRI[self.grid.values], nodata=_ESRI_NODATA)

    @cached_property
    def accumulation(self) -> Grid:
        """The number of cells that drain through each cell, itself included."""
        count, _ = _accumulation.accumulate(self.grid.values, keep_order=False)
        return self.grid.with_values(count, "cells", nodata=0)

    @cached_property
    def order(self) -> Integers:
        """The valid cells, each before the one that it drains to."""
        return np.concatenate(_accumulation.accumulate(self.grid.values, keep_order=True)[1])

    @cached_property
    def area_m2(self) -> Floats:
        """The area that drains through each cell, itself included."""
        return self.upstream_total(1.0)

    @cached_property
    def longest_paths(self) -> tuple[Floats, Integers]:
        """The metres of the longest path to each cell's centre, and the cell where it starts."""
        size = self.grid.values.size
        length_m, source = np.zeros(size), np.zeros(size, dtype=np.int32)
        _sweeps.longest_paths(*self._walk, self._distance_m, length_m, source)
        return length_m, source

    def downstream(self, cells: Integers) -> Integers:
        """Return the cells that these drain to, or -1 where water leaves the DEM."""
        codes = self.grid.flat[cells]
        return np.where(codes < LEAVES, cells + offsets(self.grid.shape[1])[codes], -1)

    def heading(self, cells: Integers) -> Integers:
        """Return the direction of flow in eighths of a turn, clockwise from east."""
        return np.asarray(self.grid.flat[cells] % LEAVES, dtype=np.int64)

    def step_m(self, cells: Integers) -> Floats:
        """Return the distance from each cell's centre to the next along the flow."""
        return self._distance_m[cells // self.grid.shape[1], self.heading(cells)]

    def main_donor(self, cells: Integers) -> Integers:
        """Return the neighbour that brings each cell the most area, or the cell if none does."""
        around = cells[:, None] + offsets(self.grid.shape[1])[: LEAVES + 1]
        around = around.clip(0, self.grid.values.size - 1)
        area_m2 = np.where(self.downstream(around) == cells[:, None], self.area_m2[around], -1)
        area_m2[:, LEAVES] = 0
        return np.asarray(around[np.arange(len(cells)), area_m2.argmax(axis=1)])

    def upstream_total(self, per_m2: Values | Mask) -> Floats:
        """Integrate a value over the area that drains through each cell. NaN adds nothing."""
        total = np.empty(self.grid.shape)
        values = np.reshape(per_m2, total.shape) if np.ndim(per_m2) else per_m2
        np.multiply(values, self.grid.cell_area_m2, out=total)
        total[np.isnan(total) | ~self.grid.valid] = 0
        _sweeps.add_downstream(*self._walk, total.reshape(-1))
        return total.reshape(-1)

    def upstream_mean(self, values: Floats, cells: Integers) -> tuple[Floats, Floats]:
        """Return the mean of the known values above cells, and the share of area that is known."""
        known_m2 = self.upstream_total(~np.isnan(values))[cells]
        mean = self.upstream_total(values)[cells] / np.where(known_m2 > 0, known_m2, np.nan)
        return mean, known_m2 / self.area_m2[cells]

    def label_upstream(self, cells: Integers, labels: Integers | None = None) -> Integers:
        """Give every cell the label of the first of these cells that its water meets, or -1.

        The labels are the cells' positions in the list unless given.
        """
        label = np.full(self.grid.values.size, -1, dtype=np.int32)
        label[cells] = np.arange(len(cells)) if labels is None else labels
        _sweeps.inherit_labels(*self._walk, label)
        return label

    @cached_property
    def _distance_m(self) -> Floats:
        return distances(self.grid.cell_width_m, self.grid.cell_height_m)

    @property
    def _walk(self) -> tuple[Integers, Integers, Integers]:
        return self.order, self.grid.flat, offsets(self.grid.shape[1])

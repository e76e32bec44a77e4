"""The flow tree: where each cell drains, and what follows from that in one sweep."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catchkit.core.quantities import Floats, Integers, Mask, Values
from catchkit.terrain import _accumulation, _directions, _fill, _sweeps
from catchkit.terrain._neighbours import LEAVES, NODATA, SINK, distances, offsets
from catchkit.terrain.grid import Grid

ESRI_NODATA = 255
_ESRI = np.array([1 << k for k in range(8)] * 2 + [0, ESRI_NODATA, 0], dtype=np.uint8)

NO_CELLS: Integers = np.empty(0, dtype=np.int64)


def fill_depressions(dem: Grid, sinks: Integers = NO_CELLS) -> Grid:
    """Raise each depression exactly to its spill level.

    Water leaves at the edge, at nodata and at the cells that are given as sinks.
    """
    if not sinks.size:
        return dem.with_values(_fill.fill(dem.values), dem.unit)
    holed = dem.values.copy()
    holed.reshape(-1)[sinks] = np.nan
    filled = _fill.fill(holed)
    # No neighbour of a sink was raised, so none may be left below it.
    filled.reshape(-1)[sinks] = np.fmin.reduce(dem.flat[dem.around(sinks)], axis=1)
    return dem.with_values(filled, dem.unit)


def route_flow(filled: Grid, sinks: Integers = NO_CELLS) -> "FlowTree":
    """Give every cell of a filled DEM its D8 direction.

    A cell on the edge, or beside nodata, drains inward when it has a lower neighbour and out of
    the grid otherwise.
    """
    distance_m = distances(filled.cell_width_m, filled.cell_height_m)
    codes = _directions.directions(filled.values, distance_m, sinks)
    return FlowTree(filled.with_values(codes, nodata=NODATA))


@dataclass(frozen=True, eq=False)
class FlowTree:
    """One direction code a cell. Arrays that the methods take and return are indexed by cell."""

    grid: Grid

    @property
    def direction(self) -> Grid:
        """ESRI codes: 1 is east, 2 south-east, and so on clockwise to 128; 0 is a sink."""
        return self.grid.with_values(_ESRI[self.grid.values], nodata=ESRI_NODATA)

    @cached_property
    def accumulation(self) -> Grid:
        """The number of cells that drain through each cell, itself included."""
        count, _ = _accumulation.accumulate(self.grid.values, keep_order=False)
        return self.grid.with_values(count, "cells", nodata=0)

    @cached_property
    def order(self) -> Integers:
        """The valid cells, each before the one that it drains to."""
        count, pieces = _accumulation.accumulate(self.grid.values, keep_order=True)
        vars(self).setdefault("accumulation", self.grid.with_values(count, "cells", nodata=0))
        return np.concatenate(pieces)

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
        return np.where(codes < LEAVES, cells + offsets(self.grid.shape[1]).take(codes), -1)

    def path(self, start: int, end: int) -> Integers:
        """Return the cells from one down to another, both included."""
        return _sweeps.follow(self.grid.flat, offsets(self.grid.shape[1]), start, end)

    def ending_at(self, cells: Integers) -> "FlowTree":
        """Return the same tree with these cells as sinks."""
        codes = self.grid.flat.copy()
        codes[cells] = SINK
        return _tree_with(self.grid.with_values(codes, nodata=NODATA), order=self.order)

    def with_area(self, area_m2: Floats) -> "FlowTree":
        """Return a part of a larger tree, with the areas that its cells have in that."""
        return _tree_with(self.grid, area_m2=area_m2.reshape(-1))

    def above(self, cells: Integers) -> "FlowTree":
        """Return the same tree, with sweeps that visit only what drains to these cells."""
        known = {
            name: vars(self)[name] for name in ("area_m2", "longest_paths") if name in vars(self)
        }
        order = self.order[self.label_upstream(cells)[self.order] >= 0]
        return _tree_with(self.grid, order=order, **known)

    def heading(self, cells: Integers) -> Integers:
        """Return the direction of flow in eighths of a turn, clockwise from east."""
        return np.asarray(self.grid.flat[cells] % LEAVES, dtype=np.int64)

    def step_m(self, cells: Integers) -> Floats:
        """Return the distance from each cell's centre to the next along the flow."""
        return self._distance_m[cells // self.grid.shape[1], self.heading(cells)]

    def main_donor(self, cells: Integers) -> Integers:
        """Return the neighbour that brings each cell the most area, or the cell if none does."""
        around = self.grid.around(cells)
        area_m2 = np.where(self.downstream(around) == cells[:, None], self.area_m2[around], 0)
        return np.asarray(around[np.arange(len(cells)), area_m2.argmax(axis=1)])

    def upstream_total(self, per_m2: Values | Mask) -> Floats:
        """Integrate a value over the area that drains through each cell. NaN adds nothing."""
        total = np.zeros(self.grid.values.size)
        _sweeps.integrate(*self._walk, np.ravel(per_m2), self.grid.cell_area_m2[:, 0], total)
        return total

    def gathered(self, own: NDArray[Any], *, in_place: bool = False) -> NDArray[Any]:
        """Add to each cell's own value, in its own type, those of all the cells above it."""
        total = own.reshape(-1) if in_place else own.reshape(-1).copy()
        _sweeps.pass_down(*self._walk, total)
        return total

    def downstream_total(self, per_m: Values) -> Floats:
        """Integrate a value along the flow from each cell to the tree's last; NaN off the tree."""
        total = np.full(self.grid.values.size, np.nan)
        _sweeps.integrate_along(*self._walk, np.ravel(per_m), self._distance_m, total)
        return total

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


def _tree_with(grid: Grid, **known: object) -> FlowTree:
    """Return a tree with some of its cached properties already filled in."""
    tree = FlowTree(grid)
    vars(tree).update(known)
    return tree

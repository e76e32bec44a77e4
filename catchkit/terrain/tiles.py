"""Routing a DEM a tile at a time, with the kernels that route a whole one (Barnes, 2016 and 2017).

Each function takes a tile with a margin of its neighbours' cells, NaN beyond the DEM. A tile's
*rim* is its own outer cells, and its *ring* the cells just outside them, both row by row.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from catchkit.core.quantities import Floats, Integers, Mask
from catchkit.terrain import _directions, _fill
from catchkit.terrain._neighbours import COL_STEP, FLAT, LEAVES, NODATA, ROW_STEP, distances
from catchkit.terrain.compiled import kernel
from catchkit.terrain.flow import FlowTree
from catchkit.terrain.grid import Grid

FLAT_MARGIN = 2
NO_CODE = NODATA


def rim_of(shape: tuple[int, ...]) -> tuple[Integers, Integers]:
    """Return the rows and columns of an array's outer cells."""
    rows, cols = shape
    first, sides = np.arange(cols), np.arange(1, rows - 1)[:, None] * cols + sorted({0, cols - 1})
    cells = np.concatenate(
        [first, sides.reshape(-1), (first + (rows - 1) * cols)[: cols * (rows > 1)]]
    )
    return np.divmod(cells, cols)


def rim_lakes(z: Floats) -> tuple[Integers, Integers, Floats]:
    """Return the pit that each rim cell drains to, and the passes that join those pits in the tile.

    The margin is one cell. Pits count from 1; 0 is the outside of the DEM. A pass is two pits.
    """
    walled, ring = z.copy(), rim_of(z.shape)
    walled[ring] = np.where(np.isnan(z[ring]), np.nan, np.inf)
    label, count, pairs, heights = _fill.spill_graph(walled)
    kept, pit = np.unique(
        np.append(0, label.reshape(-1)[_rim_within(z.shape, 1)]), return_inverse=True
    )
    number = np.arange(count) + kept.size  # the rim's pits come first
    number[kept] = np.arange(kept.size)
    pairs = (number[pairs >> 32] << 32) | number[pairs & 0xFFFFFFFF]
    _fill.passes_among(pairs, kept.size, np.arange(count + kept.size, dtype=np.int32))
    stay = (pairs >= 0) & np.isfinite(heights)
    return pit[1:], np.column_stack([pairs >> 32, pairs & 0xFFFFFFFF])[stay], heights[stay]


def lake_levels(count: int, passes: Integers, heights: Floats) -> Floats:
    """Return the water level of each pit of all the tiles."""
    rising = np.argsort(heights)
    pairs = (passes[:, 0].astype(np.int64) << 32) | passes[:, 1]
    return _fill.water_levels(count, pairs[rising], heights[rising])


def fill_tile(z: Floats, rim_level: Floats) -> Floats:
    """Fill a tile with no margin, whose rim is under water up to these levels."""
    raised, rim = z.copy(), rim_of(z.shape)
    raised[rim] = np.maximum(z[rim], rim_level)
    return _fill.fill(raised)


class TileFlats:
    """The flats of a filled tile with ``FLAT_MARGIN``.

    ``ring_steps`` has two rows: the ring's steps from an outlet and from high ground, as far as
    they are known, and else 0.
    """

    def __init__(self, filled: Grid, ring_steps: Integers) -> None:
        self.distance_m = distances(filled.cell_width_m, filled.cell_height_m)
        self.direction, flats = _directions.steepest(filled.values, self.distance_m)
        own = np.zeros(filled.shape, dtype=bool)
        own[FLAT_MARGIN:-FLAT_MARGIN, FLAT_MARGIN:-FLAT_MARGIN] = True
        self.flats = flats[own.reshape(-1)[flats]]
        ring = _rim_within(filled.shape, FLAT_MARGIN - 1)
        toward, away = (_known(ring, steps) for steps in ring_steps)
        self.found = _directions.search_flats(
            filled.values, self.direction, self.flats, (toward, away), ring.size
        )

    def at_rim(self) -> tuple[Mask, Integers]:
        """Tell which rim cells are flat, and their two rows of steps."""
        rim = _rim_within(self.direction.shape, FLAT_MARGIN)
        steps = np.array([by_cell[rim] for by_cell in self.found[1:]], dtype=np.int32)
        return self.direction.reshape(-1)[rim] == FLAT, steps

    def codes(self) -> Integers:
        """Return the tile's own directions, once the ring's steps are final."""
        _directions.drain_flats(self.direction, self.flats, self.distance_m, *self.found)
        return self.direction[FLAT_MARGIN:-FLAT_MARGIN, FLAT_MARGIN:-FLAT_MARGIN]


def window_tree(codes: Grid) -> FlowTree:
    """Return the tree of a part of a DEM's directions: flow that crosses its edge leaves."""
    cut, (row, col) = codes.values.copy(), rim_of(codes.shape)
    _, _, crosses = rim_steps(cut)
    cut[row[crosses], col[crosses]] += LEAVES
    return FlowTree(codes.with_values(cut, nodata=NODATA))


def rim_steps(codes: Integers) -> tuple[Integers, Integers, Mask]:
    """Return the row and column that each rim cell drains to, and whether that is outside."""
    row, col = rim_of(codes.shape)
    code = codes[row, col]
    row, col = row + ROW_STEP[code % LEAVES], col + COL_STEP[code % LEAVES]
    outside = (row < 0) | (row >= codes.shape[0]) | (col < 0) | (col >= codes.shape[1])
    return row, col, outside & (code < LEAVES)


def rim_inflow(own: NDArray[Any], leaves_at: Integers, enters: Integers) -> NDArray[Any]:
    """Return what other tiles send to each rim cell of all the tiles.

    A rim cell's water ``leaves_at`` another of its tile, which has gathered ``own`` inside the
    tile and ``enters`` one of the next. Each is -1 where the water goes no further.
    """
    inflow, onward = np.zeros_like(own), np.where(leaves_at >= 0, enters[leaves_at], -1)
    exits = np.flatnonzero(enters >= 0)
    np.add.at(inflow, enters[exits], own[exits])
    waiting = np.bincount(onward[onward >= 0], minlength=own.size)
    _carry(onward, waiting, inflow)
    return inflow


@kernel
def _carry(onward: Integers, waiting: Integers, total: NDArray[Any]) -> None:
    for start in range(onward.size):
        node = start
        while waiting[node] == 0 and onward[node] >= 0:
            waiting[node] = -1
            total[onward[node]] += total[node]
            node = onward[node]
            waiting[node] -= 1


def _inner(shape: tuple[int, ...], margin: int) -> tuple[int, int]:
    return shape[0] - 2 * margin, shape[1] - 2 * margin


def _rim_within(shape: tuple[int, ...], margin: int) -> Integers:
    row, col = rim_of(_inner(shape, margin))
    return np.asarray((row + margin) * shape[1] + col + margin, dtype=np.int32)


def _known(cells: Integers, steps: Integers) -> _directions.Known:
    rising = np.argsort(steps)[np.count_nonzero(steps == 0) :]
    return cells[rising], steps[rising].astype(np.int32)

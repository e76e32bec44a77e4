"""A straight dam on a DEM: its axis between the valley's sides, and the pool behind it.

The ground is interpolated bilinearly on a lattice that is square to the dam, so that the dam is
one row of it and the shore need not follow the DEM's cells.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from affine import Affine

from catchkit.core.quantities import Floats, Mask
from catchkit.terrain import FlowTree, Grid, fill_depressions

LONGEST_WING_M = 1000
LONGEST_POOL_M = 20_000
_AZIMUTHS_DEG = np.arange(0, 180, 2.5)
_SECTIONS = 400
_LATTICE = (60, 600)  # the fewest and the most steps from the dam to a window's edge
_WALL_M = 1e5


@dataclass(frozen=True, eq=False)
class Axis:
    """A line through a cell's centre. ``along`` follows the azimuth and ``off`` is square to it."""

    dem: Grid
    cell: int
    azimuth_deg: float
    ends_m: tuple[float, float] = (0.0, 0.0)
    upstream: int = 1  # the sign that makes ``off`` positive behind the dam

    @property
    def length_m(self) -> float:
        return self.ends_m[1] - self.ends_m[0]

    @property
    def cell_size_m(self) -> tuple[float, float]:
        row = self.cell // self.dem.shape[1]
        return float(self.dem.cell_width_m[row]), float(self.dem.cell_height_m[row])

    def position(self, along_m: Any, off_m: Any = 0.0) -> Floats:
        """Return fractional rows and columns, with the cells' centres at whole numbers."""
        sin, cos = np.sin(np.radians(self.azimuth_deg)), np.cos(np.radians(self.azimuth_deg))
        (row, col), (width_m, height_m) = divmod(self.cell, self.dem.shape[1]), self.cell_size_m
        east_m = along_m * sin - self.upstream * off_m * cos
        north_m = along_m * cos + self.upstream * off_m * sin
        return np.array([row - north_m / height_m, col + east_m / width_m]).round(9)

    def ground_m(self, along_m: Any, off_m: Any = 0.0) -> Floats:
        """Return the ground's level; NaN off the DEM's data."""
        from scipy.ndimage import map_coordinates

        at = self.position(along_m, off_m)
        level_m = map_coordinates(self.dem.values, at, np.float64, order=1, mode="nearest")
        rows, cols = self.dem.shape
        inside = (at.min(axis=0) >= -0.5) & (at[0] <= rows - 0.5) & (at[1] <= cols - 0.5)
        return np.where(inside, level_m, np.nan)

    def sections(self) -> tuple[Floats, Floats]:
        """Return evenly spaced stations from one end to the other, and the ground at each."""
        along_m = np.linspace(*self.ends_m, _SECTIONS + 1)
        return along_m, self.ground_m(along_m)

    def end_points(self) -> tuple[tuple[float, ...], ...]:
        rows, cols = self.position(np.array(self.ends_m)) + 0.5
        ends = (self.dem.transform @ end for end in zip(cols, rows, strict=True))
        return tuple(tuple(map(float, end)) for end in ends)


@dataclass(frozen=True, eq=False)
class Pool:
    """The lattice behind a dam. ``limit`` is what ends it below the crest: "saddle" or "edge"."""

    ground_m: Floats
    seed: tuple[int, int]
    steps_m: tuple[float, float]  # off the dam, and along it
    top_m: float
    limit: str | None
    dammed_area_km2: float  # all that drains into it, by the outlet or not

    def water(self, level_m: float) -> tuple[float, float]:
        """Return the area in m2 and volume in m3 of the water that is joined to the dam."""
        depth_m = level_m - self.ground_m[_joined(self.ground_m < level_m, self.seed)]
        node_m2 = self.steps_m[0] * self.steps_m[1]
        return depth_m.size * node_m2, float(depth_m.sum()) * node_m2


def find_axis(
    dem: Grid, tree: FlowTree, cell: int, crest_m: float, azimuth_deg: float | None = None
) -> Axis | None:
    """Return the shortest line whose two ends meet the ground at the crest's level, if any does."""
    closed = []
    for azimuth in _AZIMUTHS_DEG if azimuth_deg is None else [azimuth_deg % 180]:
        axis = Axis(dem, cell, float(azimuth))
        ends_m = _abutment_m(axis, -1, crest_m), _abutment_m(axis, 1, crest_m)
        if not np.isnan(ends_m).any():
            closed.append(replace(axis, ends_m=ends_m))
    if not closed:
        return None
    shortest = min(closed, key=lambda axis: axis.length_m)
    return replace(shortest, upstream=_upstream_side(shortest, tree))


def find_pool(axis: Axis, tree: FlowTree, crest_m: float) -> Pool:
    """Flood the ground behind a dam, up to the crest or to where the water gets away."""
    from scipy.ndimage import find_objects, map_coordinates, maximum_filter

    basin = (tree.label_upstream(np.array([axis.cell])) >= 0).reshape(axis.dem.shape)
    # Off the dam and along it. Each grows alone, so that a long pool keeps its detail across.
    reach_m = np.full(2, 2 * max(axis.length_m, *axis.cell_size_m))
    while True:
        steps = np.clip(3 * reach_m / min(axis.cell_size_m), *_LATTICE).astype(int)
        steps_m = reach_m / steps
        offs_m, alongs_m = (
            (np.arange(-n, n) + 0.5) * m for n, m in zip(steps, steps_m, strict=True)
        )
        along_m, off_m = np.meshgrid(alongs_m, offs_m)
        ground_m, behind = axis.ground_m(along_m, off_m), int(steps[0])
        dam = (alongs_m > axis.ends_m[0] - steps_m[1]) & (alongs_m < axis.ends_m[1] + steps_m[1])
        ground_m[behind - 1, dam] = _WALL_M
        foot_m = np.where(dam, np.nan_to_num(ground_m[behind], nan=np.inf), np.inf)
        seed = behind, int(foot_m.argmin())
        filled = fill_depressions(Grid.from_array(ground_m, Affine.scale(1, -1)))
        top_m = float(np.fmin(filled.values[seed], crest_m))
        wet = _joined(ground_m < top_m, seed)
        wet[seed] = True
        near = 2 + (max(axis.cell_size_m) / steps_m / 2).astype(int)  # the outer half cell is level
        shore = maximum_filter(wet, 2 * near + 1)

        # Water that leaves the window up its own basin has not got away.
        joined, is_open = _joined(ground_m < crest_m, seed), np.zeros(2, dtype=bool)
        for way in range(2):
            leaving, ashore, *rim = (a.take([0, -1], way) for a in (joined, shore, along_m, off_m))
            if leaving.any():
                at = axis.position(*(metres[leaving] for metres in rim))
                is_open[way] = ashore.any() or map_coordinates(basin, at, order=0).any()
        if not (growing := is_open & (reach_m < LONGEST_POOL_M)).any():
            break
        reach_m[growing] = np.minimum(2 * reach_m[growing], LONGEST_POOL_M)

    limit = None
    if top_m < crest_m:
        beyond = np.isnan(ground_m) & ~((off_m < 0) & (off_m > -near[0] * steps_m[0]))
        limit = "edge" if is_open.any() or (shore & beyond).any() else "saddle"
    clear = wet & (abs(off_m) > max(axis.cell_size_m))  # nearer cells may lie below the dam
    at = axis.position(along_m[clear], off_m[clear]).round().astype(int)
    cells = np.append(np.ravel_multi_index(tuple(at), axis.dem.shape, mode="clip"), axis.cell)
    dammed_m2 = axis.dem.area_m2_by(tree.label_upstream(cells, np.zeros_like(cells)), 1)[0]
    rows, cols = find_objects(wet.astype(np.int8))[0]
    seed = seed[0] - rows.start, seed[1] - cols.start
    return Pool(
        np.where(wet, ground_m, np.inf)[rows, cols],
        seed,
        tuple(steps_m),
        top_m,
        limit,
        dammed_m2 / 1e6,
    )


def _abutment_m(axis: Axis, side: int, crest_m: float) -> float:
    """Return where the ground first reaches the crest on one side; NaN if the data end before."""
    along_m = side * np.arange(0, LONGEST_WING_M, min(*axis.cell_size_m, 40) / 4)
    ground_m = axis.ground_m(along_m)
    first = int((~(ground_m < crest_m)).argmax())
    if not ground_m[first] >= crest_m:
        return np.nan
    pair = slice(first - 1, first + 1)
    return float(np.interp(crest_m, ground_m[pair], along_m[pair]))


def _upstream_side(axis: Axis, tree: FlowTree) -> int:
    """Tell on which side the main stream arrives, from its course for half the dam's length."""
    cells = [np.array([axis.cell])]
    for _ in range(max(3, int(axis.length_m / 2 / min(axis.cell_size_m)))):
        cells.append(tree.main_donor(cells[-1]))
    moved = np.mean(np.divmod(np.concatenate(cells), axis.dem.shape[1]), axis=1) - axis.position(0)
    normal = axis.position(0, 1.0) - axis.position(0)
    return 1 if moved @ (normal * np.square(axis.cell_size_m[::-1])) >= 0 else -1


def _joined(below: Mask, seed: tuple[int, int]) -> Mask:
    from scipy.ndimage import label

    parts, _ = label(below, np.ones((3, 3)))
    return np.asarray(below & (parts == parts[seed]))

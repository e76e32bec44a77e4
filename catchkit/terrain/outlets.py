"""From a point on the map to the cell that closes a basin."""

from dataclasses import dataclass

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats, Integers
from catchkit.terrain.flow import FlowTree
from catchkit.terrain.grid import Grid

_LARGER = 2  # a stream that drains this many times the area is another river
_VALLEY = 5  # cells of mean width; and a valley drains at least one part in so many of a stream
_SAME_AREA = 0.02


@dataclass(frozen=True)
class Outlet:
    """A snapped outlet. ``rival_area_km2`` is that of another stream that may have been meant."""

    cell: int
    moved_m: float
    rival_area_km2: float | None = None


def locate(dem: Grid, x: float, y: float, snap_m: float) -> tuple[Integers, Floats]:
    """Return the valid cells that a point may snap to, and their distance from it.

    The cell that contains the point is always one of them, at distance 0.
    """
    home = dem.cell_at(x, y)
    if home is None:
        swapped = dem.cell_at(y, x) is not None
        remedy = "x and y seem to be swapped." if swapped else "Check the point and its CRS."
        raise InputError(
            f"the point ({x:.10g}, {y:.10g}) is outside the DEM, which spans {dem.extent_text}. "
            + remedy
        )
    (row, col), (rows, cols) = dem.position(x, y), dem.shape
    width_m, height_m = dem.cell_width_m[home // cols], dem.cell_height_m[home // cols]
    near_rows = _span(row, snap_m / height_m, rows)[:, None]
    near_cols = _span(col, snap_m / width_m, cols)
    cells = near_rows * cols + near_cols
    distance_m = np.hypot((near_rows + 0.5 - row) * height_m, (near_cols + 0.5 - col) * width_m)
    distance_m[cells == home] = 0
    usable = (distance_m <= snap_m) & ~np.isnan(dem.flat[cells])
    if not usable.any():
        raise InputError(
            f"the point ({x:.10g}, {y:.10g}) is on nodata, with no ground within {snap_m:g} m; the "
            f"DEM spans {dem.extent_text}. Move the point onto the DEM's data."
        )
    return cells[usable], distance_m[usable]


def snap_outlet(
    dem: Grid,
    tree: FlowTree,
    x: float,
    y: float,
    *,
    snap_m: float,
    stream_area_ha: float,
    area_km2: float | None = None,
) -> Outlet:
    """Move a point to the nearest stream cell within a radius; not to the largest.

    A point that already lies in a small side valley stays there. With no stream in reach, a cell
    qualifies if it drains at least half as much as any other. With ``area_km2``, the point takes
    the nearest of the cells that match it best.
    """
    cells, distance_m = locate(dem, x, y, snap_m)
    area_m2, threshold_m2 = tree.area_m2[cells], stream_area_ha * 1e4
    largest_m2 = float(area_m2.max())
    if area_km2 is not None:
        mismatch = np.abs(np.log(area_m2 / (area_km2 * 1e6)))
        qualifies = mismatch <= mismatch.min() + _SAME_AREA
    elif largest_m2 < threshold_m2:
        qualifies = area_m2 >= largest_m2 / _LARGER
    else:
        # A hillside drains a strip about one cell wide; a valley gathers many.
        qualifies = area_m2 >= threshold_m2
        for home in np.flatnonzero(
            (distance_m == 0) & ~qualifies & (area_m2 * _VALLEY >= threshold_m2)
        ):
            step_m = tree.step_m(cells[home])
            width_m = area_m2[home] / (tree.longest_paths[0][cells[home]] + step_m)
            qualifies[home] = width_m >= _VALLEY * step_m
    chosen = np.lexsort((area_m2, distance_m.round(6), ~qualifies))[0]

    # A much smaller stream that is about as near may be the one that was meant.
    as_near = qualifies & (distance_m <= distance_m[chosen] + tree.step_m(cells[[chosen]]))
    rivals_m2 = np.concatenate(
        [
            area_m2[area_m2 > _LARGER * area_m2[chosen]],
            area_m2[as_near & (_LARGER * area_m2 < area_m2[chosen]) & (distance_m[chosen] > 0)],
        ]
    )
    rival = float(rivals_m2.max()) / 1e6 if rivals_m2.size and area_km2 is None else None
    return Outlet(int(cells[chosen]), float(distance_m[chosen]), rival)


def largest_outlet(tree: FlowTree) -> Outlet:
    """Return the outlet of the largest basin of the DEM."""
    return Outlet(int(tree.area_m2.argmax()), 0.0)


def _span(centre: float, radius: float, size: int) -> Integers:
    return np.arange(max(int(centre - radius) - 1, 0), min(int(centre + radius) + 1, size))

"""Least-cost breaching (Lindsay and Dhun, 2015): cutting through what dams a valley."""

import heapq

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import POSITIVE, Floats, Integers, Mask
from catchkit.terrain._neighbours import COL_STEP, ROW_STEP, distances
from catchkit.terrain.compiled import kernel
from catchkit.terrain.flow import NO_CELLS, fill_depressions
from catchkit.terrain.grid import Grid

MAX_BREACH_CELLS = 2000
_COST_A_METRE = 1e-6  # makes the shortest of equally cheap paths win


def breach_depressions(
    dem: Grid, *, max_length_m: float, max_depth_m: float, sinks: Integers = NO_CELLS
) -> Grid:
    """Cut from each pit, lowest first, the path to lower ground that removes the least earth.

    A cut is level with its pit. A pit with no such path within the limits is left for filling.
    """
    POSITIVE.require("max_length_m", max_length_m)
    POSITIVE.require("max_depth_m", max_depth_m)
    distance_m = distances(dem.cell_width_m, dem.cell_height_m)
    radius = min(int(max_length_m / np.median(distance_m, axis=0).min()) + 1, max(dem.shape))
    if radius > MAX_BREACH_CELLS:
        raise InputError(
            f"A breach of {max_length_m:g} m spans {radius:,} cells, and the limit is "
            f"{MAX_BREACH_CELLS:,}. Give a shorter length."
        )
    ponded = fill_depressions(dem, sinks).values > dem.values
    is_exit = dem.border
    is_exit.reshape(-1)[sinks] = True
    cells = np.flatnonzero(ponded)
    around = dem.flat[dem.around(cells)]
    pits = cells[(around.min(axis=1) == around[:, 0]) & (around.max(axis=1) > around[:, 0])]
    pits = pits[np.argsort(dem.flat[pits], kind="stable")]

    z, window = dem.values.copy(), (2 * radius + 1) ** 2
    _breach(
        z,
        pits,
        ponded,
        is_exit,
        distance_m,
        (float(max_length_m), float(max_depth_m), radius),
        np.full(window, -1, dtype=np.int64),
        np.empty(window, dtype=np.uint8),
    )
    return dem.with_values(z, dem.unit)


@kernel
def _breach(
    z: Floats,
    pits: Integers,
    ponded: Mask,
    is_exit: Mask,
    distance_m: Floats,
    limits: tuple[float, float, int],
    seen_from: Integers,
    came_by: Integers,
) -> None:
    """Dijkstra's search in a window around each pit. ``ponded`` is cleared where a cut drains."""
    max_length_m, max_depth_m, radius = limits
    for pit in pits:
        pit_row, pit_col = divmod(pit, z.shape[1])
        level = z[pit_row, pit_col]
        frontier = [(0.0, 0.0, pit_row, pit_col, 0)]
        while frontier and ponded[pit_row, pit_col]:
            cost, length_m, row, col, arrival = heapq.heappop(frontier)
            slot = (row - pit_row + radius) * (2 * radius + 1) + col - pit_col + radius
            if seen_from[slot] == pit:
                continue
            seen_from[slot], came_by[slot] = pit, arrival
            drains = z[row, col] < level or (z[row, col] == level and not ponded[row, col])
            if drains or is_exit[row, col]:
                while row != pit_row or col != pit_col:
                    z[row, col], ponded[row, col] = min(z[row, col], level), False
                    k = came_by[
                        (row - pit_row + radius) * (2 * radius + 1) + col - pit_col + radius
                    ]
                    row, col = row - ROW_STEP[k], col - COL_STEP[k]
                ponded[row, col] = False
            elif max(abs(row - pit_row), abs(col - pit_col)) < radius:
                for k in range(8):
                    next_row, next_col = row + ROW_STEP[k], col + COL_STEP[k]
                    cut_m, step_m = max(z[next_row, next_col] - level, 0.0), distance_m[row, k]
                    is_new = seen_from[slot + ROW_STEP[k] * (2 * radius + 1) + COL_STEP[k]] != pit
                    if is_new and cut_m <= max_depth_m and length_m + step_m <= max_length_m:
                        more = (cut_m + _COST_A_METRE) * step_m
                        heapq.heappush(
                            frontier, (cost + more, length_m + step_m, next_row, next_col, k)
                        )

"""D8 directions on a filled surface: steepest descent, then a way across each flat."""

import numpy as np

from catchkit.core.quantities import Floats, Integers, Mask
from catchkit.terrain._neighbours import (
    CARDINALS_FIRST,
    COL_STEP,
    FLAT,
    LEAVES,
    NODATA,
    ROW_STEP,
    SINK,
    load_window,
    offsets,
)
from catchkit.terrain.compiled import in_strips, kernel

_REACHED = 1 << 30  # keeps the artificial height of a flat cell positive


def directions(filled: Floats, distance_m: Floats, sinks: Integers) -> Integers:
    """Return each cell's direction code. Cells in a depression that was not filled stay FLAT."""
    direction = np.empty(filled.shape, dtype=np.uint8)
    cols = filled.shape[1]
    closeness = 1 / distance_m

    def descend(top: int, bottom: int) -> Integers:
        window = np.empty((3, cols + 2), dtype=filled.dtype)
        _steepest_descent(filled, closeness, direction, top, bottom, window)
        return np.asarray(np.flatnonzero(direction[top:bottom] == FLAT) + top * cols, np.int32)

    flats = np.concatenate(in_strips(descend, filled.shape))
    codes = direction.reshape(-1)
    if sinks.size:
        codes[sinks] = SINK
        flats = flats[codes[flats] == FLAT]
    _drain_flats(filled.reshape(-1), codes, flats, closeness, offsets(cols))
    return direction


@kernel
def _steepest_descent(
    z: Floats, closeness: Floats, direction: Integers, top: int, bottom: int, window: Floats
) -> None:
    for row in range(top, bottom):
        load_window(z, row, window)
        for col in range(z.shape[1]):
            centre = np.float64(window[1, col + 1])
            code, steepest = FLAT, 0.0
            for i in range(7, -1, -1):
                k = CARDINALS_FIRST[i]
                missing = np.isnan(window[1 + ROW_STEP[k], col + 1 + COL_STEP[k]])
                code = LEAVES + k if missing else code
            for k in range(8):
                fall = centre - window[1 + ROW_STEP[k], col + 1 + COL_STEP[k]]
                slope = fall * closeness[row, k]
                code = k if slope > steepest else code
                steepest = slope if slope > steepest else steepest
            direction[row, col] = NODATA if np.isnan(centre) else code


def _drain_flats(
    z: Floats, direction: Integers, flats: Integers, closeness: Floats, step: Integers
) -> None:
    """Lead flats toward their outlets and away from high ground (Barnes et al., 2014).

    Flow follows an artificial height: twice the steps from an outlet less the steps from high
    ground. A step toward the outlet always lowers it, so every cell drains. Flat cells are never
    on the border, so all their neighbours exist.
    """
    way_out, beside_high = np.empty(flats.size, dtype=np.uint8), np.empty(flats.size, dtype=bool)
    _survey_rims(z, direction, flats, step, way_out, beside_high)
    height = np.zeros(z.size, dtype=np.int32)
    queue = np.empty(flats.size + 1, dtype=np.int32)
    for seeds, from_outlets in ((flats[beside_high], False), (flats[way_out != FLAT], True)):
        queue[: seeds.size] = seeds
        _spread(direction, step, queue, seeds.size, height, from_outlets)
    _descend_flats(flats, height, closeness, step, way_out)
    direction[flats] = way_out


@kernel
def _survey_rims(
    z: Floats,
    direction: Integers,
    flats: Integers,
    step: Integers,
    way_out: Integers,
    beside_high: Mask,
) -> None:
    for i in range(flats.size):
        cell = flats[i]
        code, high = FLAT, False
        for j in range(7, -1, -1):
            k = CARDINALS_FIRST[j]
            other = cell + step[k]
            high |= z[other] > z[cell]
            code = k if (z[other] == z[cell]) & (direction[other] != FLAT) else code
        way_out[i], beside_high[i] = code, high


@kernel
def _spread(
    direction: Integers,
    step: Integers,
    queue: Integers,
    end: int,
    height: Integers,
    from_outlets: bool,
) -> None:
    """Search breadth first from the queued cells, adding each one's steps to its height.

    The search from high ground leaves negative heights, the one from outlets positive ones.
    """
    start, steps = 0, 1
    for i in range(end):
        height[queue[i]] += _REACHED if from_outlets else -1
    while start < end:
        change = _REACHED + 2 * steps if from_outlets else -1 - steps
        ring_end = end
        for i in range(start, ring_end):
            for k in range(8):
                other = queue[i] + step[k]
                unseen = height[other] <= 0 if from_outlets else height[other] == 0
                if unseen & (direction[other] == FLAT):
                    height[other] += change
                    queue[end] = other
                    end += 1
        start, steps = ring_end, steps + 1


@kernel
def _descend_flats(
    flats: Integers, height: Integers, closeness: Floats, step: Integers, way_out: Integers
) -> None:
    cols = step[2]
    for i in range(flats.size):
        cell = flats[i]
        if way_out[i] != FLAT or height[cell] <= 0:
            continue
        row, code, steepest = cell // cols, FLAT, 0.0
        for k in range(8):
            other = height[cell + step[k]]
            slope = (height[cell] - other) * closeness[row, k] if other > 0 else 0.0
            code = k if slope > steepest else code
            steepest = max(slope, steepest)
        way_out[i] = code

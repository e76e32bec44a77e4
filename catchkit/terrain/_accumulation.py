"""Cell counts and the upstream-to-downstream order, by Kahn's algorithm in strips.

Each strip first finishes the cells whose whole catchment lies inside it. One more pass then
carries the flow that crosses between strips.
"""

import numpy as np

from catchkit.core.quantities import Integers
from catchkit.terrain._neighbours import COL_STEP, NODATA, ROW_STEP, offsets
from catchkit.terrain.compiled import kernel, on_all_cores, strips

# Sweeps along the order are fastest if a strip fits the cache and most of its flow stays inside.
_CACHED_CELLS, _LEAST_ROWS = 1 << 18, 128


def accumulate(direction: Integers, *, keep_order: bool) -> tuple[Integers, list[Integers]]:
    """Return the cells draining through each cell and, if asked, the order in pieces."""
    cols = direction.shape[1]
    codes, step = direction.reshape(-1), offsets(cols)
    count = np.empty(codes.size, dtype=np.uint32)
    donors = np.empty(direction.shape, dtype=np.uint8)
    waiting = donors.reshape(-1)

    def within(top: int, bottom: int) -> tuple[Integers, Integers, int]:
        low, high = top * cols, bottom * cols
        _count_donors(direction, donors, top, bottom)
        queue = np.empty(high - low + 1, dtype=np.int32)
        crossing = np.empty(2 * cols, dtype=np.int32)
        sources, cells = _start(codes, waiting, count, queue, low, high)
        done, held = _drain(codes, step, waiting, count, queue, sources, low, high, crossing)
        return queue[: done if keep_order else 0].copy(), crossing[:held], cells - done

    thin = strips(direction.shape, max(_CACHED_CELLS, _LEAST_ROWS * cols))
    pieces, crossings, left = zip(*on_all_cores(within, thin), strict=True)
    crossing = np.concatenate(crossings)
    queue = np.empty(crossing.size + sum(left) + 1, dtype=np.int32)
    queue[: crossing.size] = crossing
    done, _ = _drain(codes, step, waiting, count, queue, crossing.size, 0, codes.size, crossing)
    order = [*pieces, queue[crossing.size : done]] if keep_order else []
    return count.reshape(direction.shape), order


@kernel
def _count_donors(direction: Integers, donors: Integers, top: int, bottom: int) -> None:
    rows, cols = direction.shape
    for row in range(top, bottom):
        for col in range(cols):
            donors[row, col] = 0
        for k in range(8):
            if 0 <= row - ROW_STEP[k] < rows:
                west, east = max(0, COL_STEP[k]), max(0, -COL_STEP[k])
                here = donors[row, west : cols - east]
                there = direction[row - ROW_STEP[k], east : cols - west]
                for col in range(here.size):
                    here[col] += there[col] == k


@kernel
def _start(
    codes: Integers, waiting: Integers, count: Integers, queue: Integers, low: int, high: int
) -> tuple[int, int]:
    """Queue the cells that nothing drains into; return how many, and how many cells are valid."""
    sources = cells = 0
    for cell in range(np.uint64(low), np.uint64(high)):
        valid = codes[cell] != NODATA
        count[cell] = valid
        queue[np.uint64(sources)] = cell
        sources += valid & (waiting[cell] == 0)
        cells += valid
    return sources, cells


@kernel
def _drain(
    codes: Integers,
    step: Integers,
    waiting: Integers,
    count: Integers,
    queue: Integers,
    end: int,
    low: int,
    high: int,
    crossing: Integers,
) -> tuple[int, int]:
    """Pass on the count of each queued cell; hold back those that drain outside [low, high)."""
    done = held = 0
    while done < end:
        cell = np.uint32(queue[np.uint64(done)])  # unsigned indices need no wrap-around check
        done += 1
        target = np.int64(cell) + step[codes[cell]]
        if target < low or target >= high:
            crossing[held] = cell
            held += 1
        elif target != cell:
            below = np.uint64(target)
            count[below] += count[cell]
            waiting[below] -= 1
            queue[np.uint64(end)] = below  # kept only if ready: no branch to mispredict
            end += waiting[below] == 0
    return done, held

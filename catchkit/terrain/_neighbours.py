"""The eight neighbours of a cell, and the one-byte codes that point to them."""

import numpy as np

from catchkit.core.quantities import Floats, Integers
from catchkit.terrain.compiled import kernel

# Codes 0-7 run clockwise from east, so code k is the ESRI direction 2**k.
ROW_STEP = np.array([0, 1, 1, 1, 0, -1, -1, -1])
COL_STEP = np.array([1, 1, 0, -1, -1, -1, 0, 1])
LEAVES = 8  # LEAVES + k: flows off the DEM in direction k
FLAT = 16
NODATA = 17
SINK = 18  # water ends here, inside the DEM
CARDINALS_FIRST = np.array([0, 2, 4, 6, 1, 3, 5, 7])


def offsets(cols: int) -> Integers:
    """Return what each code adds to a cell's flat index; 0 where no cell lies downstream."""
    steps = np.zeros(SINK + 1, dtype=np.int64)
    steps[:LEAVES] = ROW_STEP * cols + COL_STEP
    return steps


def distances(width_m: Floats, height_m: Floats) -> Floats:
    """Return the metres to each of the eight neighbours, for every row."""
    return np.asarray(np.hypot(width_m[:, None] * COL_STEP, height_m[:, None] * ROW_STEP))


@kernel
def load_window(z: Floats, row: int, window: Floats) -> None:
    """Copy a row and its two neighbours into a window that is one NaN wider on each side."""
    rows, cols = z.shape
    for i in range(3):
        source = row - 1 + i
        window[i, 0] = window[i, cols + 1] = np.nan
        if 0 <= source < rows:
            for col in range(cols):
                window[i, col + 1] = z[source, col]
        else:
            for col in range(cols):
                window[i, col + 1] = np.nan

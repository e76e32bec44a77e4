"""Contributing area when a cell may share its flow between several neighbours."""

import numpy as np

from catchkit.core.quantities import Floats, Integers, Mask
from catchkit.terrain._neighbours import COL_STEP, LEAVES, ROW_STEP, distances, offsets
from catchkit.terrain.compiled import kernel
from catchkit.terrain.flow import FlowTree
from catchkit.terrain.grid import Grid


def multiple_flow_area(filled: Grid, tree: FlowTree, sinks: Mask | None = None) -> Grid:
    """Return the m2 that drain through each cell, itself included (Quinn et al., 1991).

    Flow is shared among all lower neighbours by slope times contour length, and follows the tree
    across flats. ``sinks``, such as channels, take water and pass none on.
    """
    distance_m = distances(filled.cell_width_m, filled.cell_height_m)
    contour_m = np.roll(distance_m, 2, axis=1) * np.tile([0.5, 0.25], 4)
    receivers = np.zeros(filled.shape, dtype=np.uint8)
    _lower_neighbours(filled.values, tree.grid.values, receivers)
    if sinks is not None:
        receivers[sinks.reshape(filled.shape)] = 0
    area = np.where(filled.valid, filled.cell_area_m2, np.nan)
    _share(
        filled.flat,
        receivers.reshape(-1),
        contour_m / distance_m,
        offsets(filled.shape[1]),
        area.reshape(-1),
        np.zeros(area.size, dtype=np.uint8),
        np.empty(area.size + 1, dtype=np.int32),
    )
    return filled.with_values(area, "m2")


@kernel
def _lower_neighbours(z: Floats, codes: Integers, receivers: Integers) -> None:
    """Set bit k of each cell that gives water to its neighbour k."""
    rows, cols = z.shape
    for row in range(rows):
        for col in range(cols):
            bits = 1 << codes[row, col] if codes[row, col] < LEAVES else 0
            for k in range(8):
                other_row, other_col = row + ROW_STEP[k], col + COL_STEP[k]
                if 0 <= other_row < rows and 0 <= other_col < cols:
                    bits |= (z[other_row, other_col] < z[row, col]) << k
            receivers[row, col] = bits


@kernel
def _share(
    z: Floats,
    receivers: Integers,
    width: Floats,
    step: Integers,
    area: Floats,
    waiting: Integers,
    ready: Integers,
) -> None:
    cols = step[2]
    for cell in range(z.size):
        for k in range(8):
            gives = (receivers[cell] >> k) & 1
            waiting[cell + gives * step[k]] += gives
    top = 0
    for cell in range(z.size):
        ready[top] = cell
        top += waiting[cell] == 0
    weight = np.empty(8)
    while top:
        top -= 1
        cell = ready[top]
        bits, row, total = receivers[cell], cell // cols, 0.0
        if bits == 0:
            continue
        for k in range(8):
            other = cell + ((bits >> k) & 1) * step[k]
            weight[k] = (np.float64(z[cell]) - z[other]) * width[row, k]
            total += weight[k]
        for k in range(8):
            if (bits >> k) & 1:
                other = cell + step[k]
                area[other] += area[cell] * (weight[k] / total if total > 0 else 1.0)
                waiting[other] -= 1
                ready[top] = other
                top += waiting[other] == 0

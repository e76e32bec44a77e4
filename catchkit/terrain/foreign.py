"""Flow trees from direction grids that other programs made."""

import numpy as np

from catchkit.core.errors import InputError, suggest
from catchkit.core.quantities import Floats
from catchkit.core.warnings import warn
from catchkit.terrain._neighbours import COL_STEP, LEAVES, NODATA, ROW_STEP, SINK
from catchkit.terrain.flow import FlowTree
from catchkit.terrain.grid import Grid

# Each program's codes clockwise from east, and then those of a cell with no direction.
DIRECTION_CODES = {
    "esri": (1, 2, 4, 8, 16, 32, 64, 128, 0, -1, -2),
    "whitebox": (2, 4, 8, 16, 32, 64, 128, 1, 0),
    "taudem": (1, 8, 7, 6, 5, 4, 3, 2),
    "grass": (8, 7, 6, 5, 4, 3, 2, 1, 0),
    "pcraster": (6, 3, 2, 1, 4, 7, 8, 9, 5),
}
_UPHILL_SHARE = 0.5


def tree_from_directions(directions: Grid, codes: str = "esri") -> FlowTree:
    """Return the tree of a D8 grid, given the program whose codes it uses."""
    if codes not in DIRECTION_CODES:
        raise InputError(f"direction_codes is '{codes}'. {suggest(codes, DIRECTION_CODES)}")
    # GRASS marks flow out of its region by the sign.
    values = np.abs(directions.values) if codes == "grass" else directions.values
    ours = np.full(directions.shape, NODATA, dtype=np.uint8)
    for k, theirs in enumerate(DIRECTION_CODES[codes]):
        ours[values == theirs] = k if k < LEAVES else SINK
    unknown = np.unique(values[directions.valid & (ours == NODATA)])
    if unknown.size > 1 or (unknown.size and 0 < unknown[0] <= 9):
        raise InputError(
            f"it holds {', '.join(f'{value:g}' for value in unknown[:8])}, which are not {codes} "
            f"codes. Give direction_codes: {', '.join(DIRECTION_CODES)}."
        )
    if unknown.size:
        warn(
            "nodata-undeclared", f"The direction grid holds {unknown[0]:g}; it is taken as nodata."
        )

    valid, (rows, cols) = np.pad(ours != NODATA, 1), ours.shape
    for k, (down, east) in enumerate(zip(ROW_STEP + 1, COL_STEP + 1, strict=True)):
        ours[(ours == k) & ~valid[down : down + rows, east : east + cols]] = LEAVES + k
    tree = FlowTree(directions.with_values(ours, nodata=NODATA))
    if tree.order.size < valid.sum():
        looping = np.setdiff1d(np.flatnonzero(ours != NODATA), tree.order)
        x, y = directions.centres(looping[0])
        raise InputError(
            f"{looping.size:,} of its cells flow in circles, one at ({x:.10g}, {y:.10g}). "
            "Check direction_codes, or let catchkit route the DEM."
        )
    return tree


def require_downhill(tree: FlowTree, heights: Floats) -> None:
    """Refuse directions that mostly climb: they are in other codes, or of another place."""
    below = tree.downstream(tree.order)
    fall = (heights.reshape(-1)[tree.order] - heights.reshape(-1)[below])[below >= 0]
    if (uphill := np.count_nonzero(fall < 0)) > _UPHILL_SHARE * np.count_nonzero(fall > 0):
        raise InputError(
            f"{uphill / fall.size:.0%} of its directions run uphill on the DEM. "
            "Check direction_codes, and that both files are of one place."
        )

"""Ready-made D8 direction grids."""

from typing import Any

import numpy as np

from catchkit.core.errors import InputError
from catchkit.io.dem import ROUTING_BYTES_A_CELL, require_room, stated_crs
from catchkit.io.raster import open_raster, read_band
from catchkit.io.sources import AnyPath, reading, record_source
from catchkit.terrain import FlowTree, Grid, tree_from_directions
from catchkit.terrain.foreign import require_downhill


def read_directions(
    path: AnyPath, codes: str = "esri", *, crs: Any = None, dem: Grid | None = None
) -> FlowTree:
    """Read a D8 grid in the codes of esri, whitebox, taudem, grass or pcraster.

    With a DEM, the grid must lie on its cells and run downhill on it, and takes its CRS.
    """
    with reading(path) as file, open_raster(file) as dataset:
        require_room(dataset, ROUTING_BYTES_A_CELL)
        system = stated_crs(dataset, crs) if dem is None else dem.crs
        grid = Grid.from_array(read_band(dataset), dataset.transform, system, unit="")
        if dem is not None:
            if not dem.has_cells_of(grid.shape, grid.transform):
                raise InputError(
                    "it does not lie on the DEM's cells, and directions cannot be resampled. "
                    "Clip both to the same extent."
                )
            grid = dem.with_values(np.where(dem.valid, grid.values, np.nan))
        tree = tree_from_directions(grid, codes)
        if not tree.order.size:
            raise InputError("it holds no direction. Check that this is the right file.")
        if dem is not None:
            require_downhill(tree, dem.values)
    record_source(file, f"D8 directions in {codes} codes")
    return tree

"""The three terrain rasters of a DEM, file to file, without a study."""

from pathlib import Path
from typing import Any

from catchkit.core.progress import announce
from catchkit.io.dem import read_dem
from catchkit.io.output import OutputFolder
from catchkit.io.raster import write_raster
from catchkit.terrain import fill_depressions, interpolate_voids, route_flow

FILES = ("filled.tif", "direction.tif", "accumulation.tif")


def write_terrain_rasters(dem: Path, out: Path, **reading: Any) -> list[Path]:
    """Write the rasters and return their paths. The filled heights keep the DEM's own unit."""
    folder = OutputFolder(out, "terrain", [dem])
    folder.require_free(FILES)
    announce("Reading the DEM")
    surface, _ = interpolate_voids(read_dem(dem, in_metres=False, **reading))
    announce("Filling depressions")
    surface = fill_depressions(surface)
    announce("Routing the flow")
    tree = route_flow(surface)
    announce("Writing the rasters")
    with folder.staging() as stage:
        for name, grid in zip(FILES, (surface, tree.direction, tree.accumulation), strict=True):
            write_raster(stage / name, grid)
    return [out / name for name in FILES]

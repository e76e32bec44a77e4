"""One job by each program: fill, flats, D8 and accumulation.

Each function reads a DEM and returns the job to time, and a way to get the largest count from its
result.
"""

import json
import sys

from measure import best_of


def catchkit(path):
    from catchkit import io, terrain

    dem = io.read_dem(path)
    return (
        lambda: terrain.route_flow(terrain.fill_depressions(dem)).accumulation,
        lambda a: a.values.max(),
    )


def whitebox(path):
    from whitebox_workflows import WbEnvironment

    tools = WbEnvironment()
    dem = tools.read_raster(path, file_mode="m")
    return lambda: whitebox_rasters(tools, dem)[-1], lambda raster: raster.to_numpy().max()


def whitebox_rasters(tools, dem):
    filled = tools.hydrology.fill_depressions(dem=dem, fix_flats=True)
    pointer = tools.hydrology.d8_pointer(dem=filled, esri_pntr=True)
    cells = tools.hydrology.d8_flow_accum(
        input=pointer, out_type="cells", input_is_pointer=True, esri_pntr=True
    )
    return filled, pointer, cells


def whitebox_files(path, folder):
    from whitebox_workflows import WbEnvironment

    tools = WbEnvironment()
    rasters = whitebox_rasters(tools, tools.read_raster(path, file_mode="m"))
    for name, raster in zip(("filled", "direction", "accumulation"), rasters, strict=True):
        tools.write_raster(raster, f"{folder}/{name}.tif")


def topotoolbox(path):
    import topotoolbox

    dem = topotoolbox.read_tif(path)
    return lambda: topotoolbox.FlowObject(dem).flow_accumulation(), lambda grid: grid.z.max()


def pyflwdir(path):
    import pyflwdir
    import rasterio

    with rasterio.open(path) as source:
        z, transform = source.read(1), source.transform
    return lambda: pyflwdir.from_dem(z, transform=transform).upstream_area(
        "cell"
    ), lambda a: a.max()


def pysheds(path):
    import numpy as np
    from pysheds.grid import Grid

    np.in1d = lambda values, among: np.isin(values, among).ravel()  # noqa: NPY201
    grid = Grid.from_raster(path)
    dem = grid.read_raster(path)

    def job():
        sloped = grid.resolve_flats(grid.fill_depressions(grid.fill_pits(dem)), eps=1e-9)
        return grid.accumulation(grid.flowdir(sloped))

    return job, lambda cells: cells.max()


if __name__ == "__main__":
    program, path, other = sys.argv[1:]
    if program == "whitebox-files":
        whitebox_files(path, other)
    else:
        prepare = globals()[program]
        prepare(other)[0]()  # a small DEM, so that nothing is left to compile
        job, largest = prepare(path)
        seconds, result = best_of(job)
        print(json.dumps({"seconds": seconds, "largest": int(largest(result))}))

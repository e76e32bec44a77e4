"""Filling and D8 directions by pysheds, with every workaround that it needs.

pysheds runs in a process of its own: it can crash the interpreter, and takes seconds to import.
Only its fill, flats and directions are used. Its accumulation calls a function that NumPy 2.4
removed, and the flow tree does that work for both engines.
"""

import os
import pickle
import subprocess
import sys
from typing import Any

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats, Integers, Mask
from catchkit.terrain.flow import FlowTree, route_flow
from catchkit.terrain.foreign import tree_from_directions
from catchkit.terrain.grid import Grid

# Its default of 1e-5 lifts wide flats above their banks, and the new pits swallow whole rivers.
_FLAT_INCREMENTS = (1e-9, 1e-11, 1e-7)
_MARGIN = 2


def route_with_pysheds(
    dem: Grid, increments: tuple[float, ...] = _FLAT_INCREMENTS
) -> tuple[Grid, FlowTree]:
    """Return the filled DEM and its flow tree. A result with an undrained cell is refused."""
    middle, border = dem.shape[0] // 2, dem.border
    job = dem.values, border, dem.cell_width_m[middle], dem.cell_height_m[middle], increments
    done = subprocess.run(
        [sys.executable, "-m", __name__],
        input=pickle.dumps(job),
        capture_output=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        check=False,
    )
    advice = 'Use engine = "catchkit" and no cross_check.'
    if done.returncode:
        reason = done.stderr.decode(errors="replace").strip().splitlines() or ["it crashed"]
        raise InputError(f"pysheds failed on this DEM ({reason[-1]}). {advice}")
    heights, esri = pickle.loads(done.stdout)
    if stuck := np.count_nonzero((esri <= 0) & dem.valid & ~border):
        raise InputError(f"pysheds leaves {stuck:,} cells of this DEM undrained. {advice}")

    filled = dem.with_values(heights.astype(dem.values.dtype), dem.unit)
    # It gives no direction where water leaves the DEM; those cells point out as ours do.
    esri = np.where(esri > 0, esri, _outward(dem, border))
    return filled, tree_from_directions(dem.with_values(np.where(dem.valid, esri, np.nan)))


def _outward(dem: Grid, border: Mask) -> Integers:
    rim = dem.with_values(np.where(dem.valid, (~border).astype(np.float32), np.nan))
    return route_flow(rim).direction.values


def _route(
    z: Floats, border: Mask, width_m: float, height_m: float, increments: tuple[float, ...]
) -> tuple[Floats, Integers]:
    from affine import Affine
    from pysheds.grid import Grid as Pysheds
    from pysheds.sview import Raster, ViewFinder

    # It takes nodata for a wall and degrees for metres. So it gets cells in metres, and for the
    # fill and the flats a sea in place of the outside.
    ground = np.pad(z.astype(np.float64), _MARGIN, constant_values=np.nan)
    outside, sea = np.isnan(ground), np.nanmin(ground) - 1
    inner = (slice(_MARGIN, -_MARGIN),) * 2
    view = ViewFinder(
        Affine(width_m, 0, 0, 0, -height_m, 0), ground.shape, nodata=np.float64("nan")
    )
    grid = Pysheds(viewfinder=view)

    def raster(values: Floats, beyond: float) -> Any:
        return Raster(np.where(outside, beyond, values), viewfinder=view)

    filled = np.array(grid.fill_depressions(raster(ground, sea)))
    for increment in increments:
        sloped = grid.resolve_flats(raster(filled, sea), eps=increment, max_iter=ground.size)
        esri = np.array(grid.flowdir(raster(sloped, np.nan)))[inner]
        if not ((esri <= 0) & ~np.isnan(z) & ~border).any():
            break
    return np.where(outside, np.nan, filled)[inner], esri.astype(np.int16)


if __name__ == "__main__":
    answer, sys.stdout = sys.stdout.buffer, sys.stderr
    pickle.dump(_route(*pickle.load(sys.stdin.buffer)), answer)

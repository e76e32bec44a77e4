"""Reading a DEM into tiles, with its inner voids bridged as in memory."""

from pathlib import Path

import numpy as np
from rasterio.windows import Window as RasterWindow

from catchkit.core.errors import InputError
from catchkit.core.graphs import components
from catchkit.core.quantities import Floats, Integers, Mask
from catchkit.io.dem import Z_UNITS, read_blank_dem, read_heights, record_dem, require_earthly
from catchkit.io.raster import open_raster
from catchkit.io.sources import naming, reading
from catchkit.regional.borders import Borders
from catchkit.regional.tiles import Tiles
from catchkit.regional.workers import Arrays, Workers
from catchkit.study import model
from catchkit.terrain import Grid
from catchkit.terrain.tiles import rim_of
from catchkit.terrain.voids import admit_voids, membrane, sides

_UNTILED = ("burn", "culverts", "sinks", "directions", "accumulations", "cross_check")


def not_tiled(key: str) -> str:
    return f"{key} cannot be used tile by tile. Leave it out, or clip the DEM to fit in memory."


def read_blank(settings: model.Terrain) -> tuple[Grid, str]:
    """Return the DEM's cells without their heights, and the unit of those."""
    asked = [key for key in _UNTILED if getattr(settings, key)]
    asked += [
        key
        for key, usual in (("conditioning", "fill"), ("engine", "catchkit"))
        if getattr(settings, key) != usual
    ]
    if asked:
        raise InputError(*(not_tiled(f"terrain.{key}") for key in asked))
    return read_blank_dem(settings.dem, settings.crs, settings.z_unit)


def read_tiles(
    workers: Workers, tiles: Tiles, settings: model.Terrain, blank: Grid, unit: str, in_metres: bool
) -> None:
    """Make the layer "dem", and keep the cells that were void."""
    scale = Z_UNITS[unit] if in_metres else 1
    jobs = {
        n: (tiles, n, settings.dem.absolute(), settings.nodata, scale) for n in range(len(tiles))
    }
    found = workers.run("read", "Reading tiles", _read, jobs)
    ranges = np.array([tile["range"] for tile in found.values()]) * Z_UNITS[unit]
    low, high = np.fmin.reduce(ranges[:, 0]), np.fmax.reduce(ranges[:, 1])
    with naming(settings.dem):
        require_earthly(low, high)
    record_dem(settings.dem, blank, unit, low, high)

    inner, voids = _inner_patches(tiles, found), np.empty(0, dtype=np.int64)
    if inner:
        admit_voids(sum(found[n]["sizes"][is_void].sum() for n, is_void in inner.items()))
        holes = workers.run(
            "voids", "Finding voids", _voids, {n: (tiles, n, inner[n]) for n in inner}
        )
        cells = np.concatenate([hole["cells"] for hole in holes.values()])
        beside, order = np.hstack([hole["beside"] for hole in holes.values()]), np.argsort(cells)
        voids = cells[order]
        heights = membrane(blank, voids, beside[:, order])
        patches = {
            n: (tiles, n, hole["cells"], heights[np.searchsorted(voids, hole["cells"])])
            for n, hole in holes.items()
        }
        workers.run("patch", "Bridging voids", _patch, patches)
    tiles.save("void", "cells", voids)


def _read(tiles: Tiles, tile: int, dem: Path, nodata: float | None, scale: float) -> Arrays:
    window = tiles.window(tile)
    top = tiles.shape[0] - window.bottom if tiles.south_up else window.top
    with reading(dem) as file, open_raster(file) as dataset:
        z = read_heights(dataset, nodata, RasterWindow(window.left, top, *window.shape[::-1]))
    span = np.array([extreme.reduce(z, axis=None) for extreme in (np.fmin, np.fmax)])
    z = z[::-1] if tiles.south_up else z
    if scale != 1:
        z *= scale
    tiles.save("dem", tile, z)
    patch = _patches(z)
    sizes = np.bincount(patch[patch > 0])[1:]
    return {"range": span, "patch": patch[rim_of(z.shape)], "sizes": sizes}


def _patches(z: Floats) -> Integers:
    """Number a tile's patches of nodata from 1."""
    if not np.isnan(z.max()):
        return np.zeros(z.shape, dtype=np.int8)
    from scipy import ndimage

    return np.asarray(ndimage.label(np.isnan(z), np.ones((3, 3)))[0])


def _inner_patches(tiles: Tiles, found: dict[int, Arrays]) -> dict[int, Mask]:
    """Tell, for each tile that has any, which patches never reach the DEM's edge."""
    firsts = np.cumsum([0, *(tile["sizes"].size for tile in found.values())])
    if not firsts[-1]:
        return {}
    patch = np.concatenate(
        [np.where(t["patch"] > 0, t["patch"] + firsts[n], 0) for n, t in found.items()]
    )
    borders = Borders(tiles)
    links = [pair[:, pair.all(axis=0)].T for pair in (patch[seam] for seam in borders.seams())]
    at_edge = patch[borders.node_at(*rim_of(tiles.shape))]
    links.append(np.column_stack([at_edge, 0 * at_edge]))  # patch 0 is the outside
    joined = components(firsts[-1] + 1, np.concatenate(links))
    inner = np.split(joined[1:] != joined[0], firsts[1:-1])
    return {n: is_void for n, is_void in enumerate(inner) if is_void.any()}


def _voids(tiles: Tiles, tile: int, is_void: Mask) -> Arrays:
    window = tiles.window(tile)
    z = tiles.read("dem", window.grown(1))
    row, col = np.nonzero(np.append(False, is_void)[_patches(z[1:-1, 1:-1])])
    beside = z.reshape(-1)[(row + 1) * z.shape[1] + col + 1 + sides(z.shape[1])]
    return {"cells": (row + window.top) * tiles.shape[1] + col + window.left, "beside": beside}


def _patch(tiles: Tiles, tile: int, cells: Integers, heights: Floats) -> None:
    window, (row, col) = tiles.window(tile), np.divmod(cells, tiles.shape[1])
    z = tiles.read("dem", window)
    z[row - window.top, col - window.left] = heights
    tiles.save("dem", tile, z)

"""Any raster on the DEM's cells.

GDAL approximates the way between two grids over whatever it is given at once. So it is given
blocks that are fixed on the whole DEM, and a window gets just the values that the whole would.
"""

from itertools import product
from typing import Any

import numpy as np
import rasterio
from affine import Affine
from pyproj import CRS, Transformer
from rasterio.enums import Resampling
from rasterio.transform import array_bounds
from rasterio.windows import Window, union

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats, Integers
from catchkit.core.warnings import warn
from catchkit.io.crs import crs_name, transformer
from catchkit.io.raster import open_raster, read_band
from catchkit.io.sources import AnyPath, reading, record_source
from catchkit.terrain import Grid
from catchkit.terrain.grid import Extent

_BLOCK = 256
_ANY_CRS = "EPSG:3857"  # any will do when both grids are in the same one


def read_aligned(path: AnyPath, dem: Grid, *, classes: bool = False) -> Grid:
    """Read a raster onto the DEM's cells: classes by majority, other values bilinearly."""
    with reading(path) as file, open_raster(file) as dataset:
        crs = CRS.from_user_input(dataset.crs) if dataset.crs else dem.crs
        if not dataset.crs and dem.crs:
            warn("crs-assumed", f"{file.name} has no CRS; it is taken to be in the DEM's.")
        same_crs = crs == dem.crs
        if same_crs and dem.has_cells_of(dataset.shape, dataset.transform):
            values, how = read_band(dataset), "on the DEM's grid"
        elif same_crs and (corner := _corner(dem, dataset.shape, dataset.transform)) is not None:
            values, how = _blank(dataset, dem.shape), "on the DEM's grid"
            if window := _overlap(-corner, dem.shape, dataset.shape):
                _paste(
                    values,
                    np.add(corner, (window.row_off, window.col_off)),
                    read_band(dataset, window),
                )
        else:
            values = _resampled(dataset, None if same_crs else crs, dem, classes)
            how = f"in {crs_name(crs)}, resampled {'by majority' if classes else 'bilinearly'}"
        values[~dem.valid] = np.nan
        if np.isnan(values).all() and not dem.is_window:
            raise InputError("it has no value on the DEM. Check its CRS and its extent.")
    record_source(file, f"raster {how}")
    return dem.with_values(values)


def _corner(dem: Grid, shape: tuple[int, int], transform: Affine) -> Integers | None:
    """Return the row and column at which a raster starts, if it lies on the DEM's cells."""
    ends = np.array([dem.position(*transform @ at) for at in ((0, 0), shape[::-1])])
    corner = np.round(ends[0]).astype(int)
    return corner if np.abs(ends - [corner, corner + shape]).max() < 0.01 else None


def _resampled(dataset: Any, other_crs: CRS | None, dem: Grid, classes: bool) -> Floats:
    from rasterio.warp import reproject

    aligned, whole = _blank(dataset, dem.shape), dem.whole or Extent(dem.shape, dem.transform)
    to_dem = transformer(other_crs, dem.crs) if other_crs else None
    middle = np.array(whole.shape[::-1]) / 2 + [(0, 0), (1, 0), (0, 1)]
    steps = _places(dataset, to_dem, whole.transform, *middle.T)
    if not np.isfinite(steps).all():
        return aligned
    finer = np.hypot(*(steps[:, 1:] - steps[:, :1]).T).round(2)  # a cell's width and height
    # Where a source cell is no smaller than the DEM's, the one at the centre has the majority.
    majority = Resampling.mode if finer.prod() > 2 else Resampling.nearest
    corner = np.round(dem.position(whole.transform.c, whole.transform.f)).astype(int)
    blocks = [
        (block, placed, source)
        for block in _blocks(-corner, dem.shape, whole.shape)
        for placed in [whole.transform @ Affine.translation(block.col_off, block.row_off)]
        if (source := _source_of(dataset, to_dem, placed, block, 2 + np.ceil(finer.max())))
    ]
    if not blocks:
        return aligned
    needed = union(*(source for _, _, source in blocks))
    values = read_band(dataset, needed)
    systems = (other_crs, dem.crs) if other_crs else (_ANY_CRS, _ANY_CRS)
    source_crs, dem_crs = map(rasterio.CRS.from_user_input, systems)  # slow, so done once
    area = _area_of_interest(whole, dem.crs if other_crs else None)
    for block, placed, source in blocks:
        top, left = source.row_off - needed.row_off, source.col_off - needed.col_off
        found = _blank(dataset, (block.height, block.width))
        reproject(
            values[top : top + source.height, left : left + source.width],
            found,
            src_transform=dataset.window_transform(source),
            src_crs=source_crs,
            src_nodata=np.nan,
            dst_transform=placed,
            dst_crs=dem_crs,
            dst_nodata=np.nan,
            resampling=majority if classes else Resampling.bilinear,
            # Left to itself, GDAL sizes its kernel by how much of the block the source covers.
            XSCALE=1 / max(finer[0], 1),
            YSCALE=1 / max(finer[1], 1),
            **area,
        )
        _paste(aligned, np.add(corner, (block.row_off, block.col_off)), found)
    return aligned


def _area_of_interest(whole: Extent, crs: CRS | None) -> dict[str, str]:
    """Return the option by which GDAL takes one datum shift for all blocks, and seeks it once."""
    if crs is None:
        return {}
    west, south, east, north = array_bounds(*whole.shape, whole.transform)
    degrees = transformer(crs, CRS(4326)).transform_bounds(west, south, east, north)
    if not (np.abs(degrees) <= (180, 90, 180, 90)).all():
        return {}
    return {"AREA_OF_INTEREST": ",".join(map(str, degrees))}


def _blocks(start: Integers, shape: tuple[int, int], whole: tuple[int, int]) -> list[Window]:
    """Return the blocks of the whole DEM that a window of it meets."""
    rows, cols = (
        range(max(first, 0) // _BLOCK * _BLOCK, min(first + size, end), _BLOCK)
        for first, size, end in zip(start, shape, whole, strict=True)
    )
    return [Window(col, row, _BLOCK, _BLOCK).crop(*whole) for row, col in product(rows, cols)]


def _source_of(
    dataset: Any, to_dem: Transformer | None, placed: Affine, block: Window, margin: float
) -> Window | None:
    cols, rows = np.meshgrid(np.linspace(0, block.width, 9), np.linspace(0, block.height, 9))
    places = _places(dataset, to_dem, placed, cols.ravel(), rows.ravel())[::-1]
    places = places[:, np.isfinite(places).all(axis=0)]
    if not places.size:
        return None
    start = np.floor(places.min(axis=1)) - margin
    return _overlap(start, np.ceil(places.max(axis=1)) + margin - start, dataset.shape)


def _places(
    dataset: Any, to_dem: Transformer | None, transform: Any, cols: Floats, rows: Floats
) -> Floats:
    """Return the columns and the rows at which a raster has these places of another grid."""
    x, y = transform @ (cols, rows)
    if to_dem:
        x, y = to_dem.transform(x, y, direction="INVERSE")
    with np.errstate(invalid="ignore"):
        return np.array(~dataset.transform @ (x, y))


def _overlap(start: Any, size: Any, shape: tuple[int, ...]) -> Window | None:
    """Return the part of a grid that so many rows and columns cover, from these on."""
    (top, left), (bottom, right) = np.clip([start, np.add(start, size)], 0, shape).astype(int)
    return Window(left, top, right - left, bottom - top) if bottom > top and right > left else None


def _paste(values: Floats, corner: Integers, part: Floats) -> None:
    here, there = (
        _overlap(corner, part.shape, values.shape),
        _overlap(-corner, values.shape, part.shape),
    )
    if here and there:
        values[here.toslices()] = part[there.toslices()]


def _blank(dataset: Any, shape: tuple[int, int]) -> Floats:
    return np.full(shape, np.nan, dtype=np.result_type(dataset.dtypes[0], np.float32))

"""Rasters: one band as floats with NaN for nodata, and GeoTIFF output."""

import codecs
import os
import shutil
import tempfile
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import rasterio.shutil
from rasterio.enums import MaskFlags, Resampling
from rasterio.errors import NotGeoreferencedWarning, RasterioIOError
from rasterio.windows import Window

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats
from catchkit.core.warnings import warn
from catchkit.io.memory import core_count
from catchkit.io.mosaic import mosaic
from catchkit.io.sources import AnyPath
from catchkit.io.text import decode
from catchkit.terrain import Grid

SENTINELS = (-9999, -32768, -32767, -99999, -999999)
_COG_BLOCK = 512
_HUGE = 1e30  # the float32 limits, however a tag has rounded them


def _gdal(threads: str = "ALL_CPUS") -> Any:
    """The cache is small, since each block passes once and would otherwise be held twice."""
    threads = os.environ.get("GDAL_NUM_THREADS", threads)
    return rasterio.Env(GDAL_CACHEMAX=16_000_000, GDAL_NUM_THREADS=threads)


@contextmanager
def open_raster(path: Path) -> Iterator[Any]:
    """Open a georeferenced raster of one band, or a folder of its tiles."""
    with _gdal(), _gdal_name(path) as name:
        try:
            with warnings.catch_warnings(action="ignore", category=NotGeoreferencedWarning):
                dataset = rasterio.open(name)
        except RasterioIOError:
            raise InputError("it is not a raster that GDAL reads. Save it as GeoTIFF.") from None
        with dataset:
            bands = [kind for kind in dataset.colorinterp if kind.name != "alpha"]
            if len(bands) != 1:
                raise InputError(f"it has {len(bands)} bands. Save the one to use on its own.")
            if dataset.transform.is_identity:
                raise InputError("it has no position or cell size. Georeference it in a GIS.")
            yield dataset


@contextmanager
def _gdal_name(path: Path) -> Iterator[str | Path]:
    """Yield what GDAL must be given to read the raster that a user means by a path."""
    if path.is_dir():
        yield path if (path / "hdr.adf").exists() else mosaic(path)  # an ESRI grid is a folder
        return
    with path.open("rb") as file:
        marked = file.read(3).startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE))
    if not (marked and path.suffix.lower() in (".asc", ".txt")):
        yield path.with_suffix(".sdat") if path.suffix.lower() == ".sgrd" else path
        return
    with tempfile.TemporaryDirectory() as folder:  # an ASCII grid that Notepad has saved
        plain = Path(folder, path.name)
        plain.write_text(decode(path.read_bytes(), path.name)[0], encoding="utf-8")
        if path.with_suffix(".prj").exists():
            shutil.copy(path.with_suffix(".prj"), folder)
        yield plain


def read_band(
    dataset: Any,
    window: Window | None = None,
    nodata: float | None = None,
    sentinels: tuple[float, ...] = SENTINELS,
) -> Floats:
    """Read values with their scale and offset. ``nodata`` replaces the file's own tag."""
    dtype = np.result_type(dataset.dtypes[0], np.float32)
    values: Floats = dataset.read(1, window=window, out_dtype=dtype)
    tag = dataset.nodata if nodata is None else nodata
    if MaskFlags.per_dataset in dataset.mask_flag_enums[0]:
        values[dataset.read_masks(1, window=window) == 0] = np.nan
    low, high = np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)
    if tag is not None and abs(tag) < _HUGE and low <= dtype.type(tag) <= high:
        values[values == dtype.type(tag)] = np.nan

    undeclared = {f"{s:g}": values == s for s in sentinels if low <= s <= high}
    if max(-low, high) > _HUGE:
        huge = np.abs(values) > _HUGE
        values[huge] = np.nan
        if tag is None or not abs(tag) > _HUGE:
            undeclared[f"{low if -low > _HUGE else high:.2g}"] = huge
    for value, cells in undeclared.items():
        if count := np.count_nonzero(cells):
            values[cells] = np.nan
            warn(
                "nodata-undeclared",
                f"{'A tile' if dataset.name.startswith('<') else Path(dataset.name).name} "
                f"holds {value} in {count:,} cells without declaring it "
                "as nodata. They are taken as nodata.",
            )
    if (dataset.scales[0], dataset.offsets[0]) != (1, 0):
        values *= dataset.scales[0]
        values += dataset.offsets[0]
    return values


def write_raster(path: AnyPath, grid: Grid, *, cloud_optimised: bool = False) -> None:
    """Write a tiled GeoTIFF with its unit in the band's metadata, compressed if that pays."""
    values, transform = grid.as_stored()
    # Real heights shrink by a fifth, which takes longer than all the routing does.
    sample = values[:: len(values) // 16 + 1].tobytes()
    shrinks = len(zlib.compress(sample, 1)) < 0.6 * len(sample)
    profile = {
        "height": grid.shape[0],
        "width": grid.shape[1],
        "count": 1,
        "dtype": values.dtype,
        "crs": grid.crs,
        "transform": transform,
        "nodata": grid.nodata,
    }
    options = {"compress": "deflate" if shrinks else "none", "bigtiff": "if_safer"}
    if cloud_optimised:
        options |= {"driver": "COG", "overviews": "force_use_existing"}
        options |= {"level": "1"} if shrinks else {}
        profile |= {"driver": "MEM"}
    else:
        profile |= options | {"driver": "GTiff", "tiled": True, "zlevel": 1}
    # A study writes these while it goes on, and needs the other cores.
    gdal = _gdal(str(max(core_count() // 2, 1))) if cloud_optimised else _gdal()
    with gdal, rasterio.open("" if cloud_optimised else path, "w", **profile) as dataset:
        dataset.write(values[None])
        if grid.unit:
            dataset.set_band_unit(1, grid.unit)
            dataset.update_tags(units=grid.unit)
        if cloud_optimised:
            # Overviews pick cells, since a mean of codes or of a one-cell stream means nothing.
            halvings = ((max(grid.shape) - 1) // _COG_BLOCK).bit_length()
            dataset.build_overviews([2 << n for n in range(halvings)], Resampling.nearest)
            # Opened as a COG, it would be written holding the GIL.
            rasterio.shutil.copy(dataset, path, **options)

"""A folder of tiles as one raster."""

import warnings
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np
import rasterio
from rasterio.errors import NotGeoreferencedWarning, RasterioIOError

from catchkit.core.errors import InputError
from catchkit.io.output import written_files

_SUFFIXES = (".tif", ".tiff", ".asc", ".sdat", ".img", ".hgt", ".bil", ".flt", ".dem", ".txt")
_MISFIT_CELLS = 0.01


def tiles_in(folder: Path) -> list[Path]:
    """Return the files that may be tiles, without results that were written beside them."""
    ours = written_files(folder)
    files = (path for path in sorted(folder.iterdir()) if path.suffix.lower() in _SUFFIXES)
    return [path for path in files if path.name not in ours and not path.name.startswith(".")]


def mosaic(folder: Path) -> str:
    """Return a GDAL virtual raster that joins tiles of one grid. In an overlap the last wins."""
    tiles = [tile for tile in map(_describe, tiles_in(folder)) if tile]
    if not tiles:
        raise InputError(f"the folder holds no raster ({', '.join(_SUFFIXES)}).")
    first = tiles[0]
    dx, dy = first["transform"].a, first["transform"].e
    west = min(tile["transform"].c for tile in tiles)
    top = (max if dy < 0 else min)(tile["transform"].f for tile in tiles)

    raster = Element("VRTDataset")
    if first["crs"]:
        SubElement(raster, "SRS").text = first["crs"].to_wkt()
    SubElement(raster, "GeoTransform").text = f"{west!r}, {dx!r}, 0, {top!r}, 0, {dy!r}"
    dtype = np.result_type(np.float32, *(tile["dtype"] for tile in tiles))
    band = SubElement(raster, "VRTRasterBand", dataType=dtype.name.title(), band="1")
    SubElement(band, "NoDataValue").text = "nan"
    SubElement(band, "UnitType").text = first["unit"]
    extent = np.zeros(2, dtype=int)
    for tile in tiles:
        t, size = tile["transform"], np.array([tile["width"], tile["height"]])
        start = np.array([(t.c - west) / dx, (t.f - top) / dy])
        stretch = size * (np.array([t.a / dx, t.e / dy]) - 1)
        misfit = np.abs([*(start - start.round()), *stretch, t.b, t.d]).max() > _MISFIT_CELLS
        if (
            misfit
            or tile["count"] != 1
            or (tile["crs"], tile["unit"]) != (first["crs"], first["unit"])
        ):
            raise InputError(
                f"{tile['path'].name} and {first['path'].name} differ in CRS, cell size, unit, "
                "alignment or bands. Move the odd one away, or mosaic them with gdalwarp."
            )
        _add_source(band, tile, start.round().astype(int), size)
        extent = np.maximum(extent, start.round().astype(int) + size)
    raster.attrib = {"rasterXSize": str(extent[0]), "rasterYSize": str(extent[1])}
    return tostring(raster, encoding="unicode")


def _describe(path: Path) -> dict[str, Any] | None:
    try:
        with (
            warnings.catch_warnings(action="ignore", category=NotGeoreferencedWarning),
            rasterio.open(path) as tile,
        ):
            scaling = {"scale": tile.scales[0], "offset": tile.offsets[0]}
            return {**tile.meta, **scaling, "path": path, "unit": tile.units[0]}
    except RasterioIOError:
        if path.suffix.lower() == ".txt":  # notes that came with the download
            return None
        raise InputError(f"{path.name} is not a raster that GDAL reads. Replace it.") from None


def _add_source(band: Element, tile: dict[str, Any], start: Any, size: Any) -> None:
    source = SubElement(band, "ComplexSource")
    SubElement(source, "SourceFilename").text = str(tile["path"].absolute())
    SubElement(source, "SourceBand").text = "1"
    span = {"xSize": str(size[0]), "ySize": str(size[1])}
    SubElement(source, "SrcRect", span, xOff="0", yOff="0")
    SubElement(source, "DstRect", span, xOff=str(start[0]), yOff=str(start[1]))
    SubElement(source, "NODATA").text = "nan" if tile["nodata"] is None else repr(tile["nodata"])
    if (tile["scale"], tile["offset"]) != (1, 0):
        SubElement(source, "ScaleRatio").text = repr(tile["scale"])
        SubElement(source, "ScaleOffset").text = repr(tile["offset"])

"""A layer of tiles as one GeoTIFF."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import rasterio
from rasterio.enums import Resampling
from rasterio.windows import Window as RasterWindow

from catchkit.io.geotiff import is_cut_short
from catchkit.io.output import seal
from catchkit.regional.tiles import Tiles, Window, whole_file
from catchkit.regional.workers import Job, Workers
from catchkit.terrain.flow import ESRI_NODATA
from catchkit.terrain.grid import flipped

_BLOCK = 512
_PIECE = 4 * _BLOCK
_FEW_THREADS = 4


class Layer(NamedTuple):
    """``overviews`` are for a map that is looked at whole."""

    name: str
    unit: str = ""
    nodata: float = np.nan
    dtype: Any = None  # by default that of its tiles
    overviews: bool = False


DIRECTION = Layer("direction", nodata=ESRI_NODATA)


def write_mosaics(workers: Workers, tiles: Tiles, layers: Sequence[Layer]) -> dict[Path, int]:
    """Write each layer to the work folder, a worker to a file, and return their checksums."""
    for layer in layers:
        if not _path(tiles, layer).exists():  # an interrupted run may have moved it on already
            workers.result_path("write", layer.name).unlink(missing_ok=True)
    # A file that is compressed takes longest, so it is begun first.
    in_order = sorted(layers, key=lambda layer: _dtype(tiles, layer).itemsize)
    jobs = {layer.name: (tiles, layer) for layer in in_order}
    written = workers.run("write", "Writing the rasters", _write, jobs)
    return {_path(tiles, layer): int(written[layer.name]["checksum"]) for layer in layers}


def early_mosaic(workers: Workers, tiles: Tiles, layer: Layer) -> list[Job]:
    """Return the job that writes a layer during a stage of tiles, so that no worker is left with
    it at the end; none if so many share that stage that it would wait for the job.
    """
    job = Job(workers.result_path("write", layer.name), _write, (tiles, layer))
    return [job] if workers.threads <= _FEW_THREADS else []


def _path(tiles: Tiles, layer: Layer) -> Path:
    return tiles.folder / f"{layer.name}.tif"


def _dtype(tiles: Tiles, layer: Layer) -> Any:
    return np.dtype(layer.dtype or tiles.load(layer.name, 0).dtype)


def _write(tiles: Tiles, layer: Layer) -> dict[str, int]:
    (rows, cols), dtype, path = tiles.shape, _dtype(tiles, layer), _path(tiles, layer)
    profile = {
        "driver": "GTiff",
        "height": rows,
        "width": cols,
        "count": 1,
        "dtype": dtype,
        "crs": tiles.crs,
        "transform": flipped(tiles.transform, rows) if tiles.south_up else tiles.transform,
        "nodata": layer.nodata,
        "tiled": True,
        "blockxsize": _BLOCK,
        "blockysize": _BLOCK,
        "bigtiff": "if_safer",
        # Codes shrink quickly and much; real numbers slowly and little.
        **({"compress": "deflate", "zlevel": 1} if dtype.itemsize == 1 else {}),
    }
    with whole_file(path) as partial:
        with rasterio.Env(GDAL_CACHEMAX=64_000_000), rasterio.open(partial, "w", **profile) as file:
            for top in range(0, rows, _PIECE):
                for left in range(0, cols, _PIECE):
                    piece = Window(top, left, top + _PIECE, left + _PIECE).within(tiles.whole)
                    mirrored = piece._replace(top=rows - piece.bottom, bottom=rows - top)
                    values = tiles.read(layer.name, mirrored if tiles.south_up else piece)
                    values = (values[::-1] if tiles.south_up else values).astype(dtype, copy=False)
                    file.write(values[None], window=RasterWindow(left, top, *piece.shape[::-1]))
            if layer.unit:
                file.set_band_unit(1, layer.unit)
                file.update_tags(units=layer.unit)
            factors = [4**power for power in range(1, 12) if max(rows, cols) > 4**power * 128]
            if layer.overviews and factors:
                file.build_overviews(factors, Resampling.nearest)
        if is_cut_short(partial):
            raise OSError(f"{path.name} came out incomplete")
        return {"checksum": seal(partial)}

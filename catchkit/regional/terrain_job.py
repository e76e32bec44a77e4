"""A DEM's terrain rasters, tile by tile; and what every tiled job shares."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from catchkit.core.errors import InputError
from catchkit.io.output import OutputFolder
from catchkit.regional.cluster import Cluster
from catchkit.regional.mosaics import DIRECTION, Layer, write_mosaics
from catchkit.regional.routing import count_type, route_tiles
from catchkit.regional.source import read_blank, read_tiles
from catchkit.regional.tiles import Tiles
from catchkit.regional.workers import Workers
from catchkit.regional.workspace import workspace
from catchkit.study import model
from catchkit.terrain import Grid

TILE_SIZE = 2048
_LARGEST_TILE, _MOST_TILES = 16_384, 100_000
_TERRAIN = ("filled", "accumulation", "direction")


def write_tiled_terrain(
    settings: model.Terrain, out: Path, tile_size: int | None = None, cluster: Cluster | None = None
) -> list[Path]:
    """Write the three terrain rasters, the same as in memory, and return their paths."""
    folder = OutputFolder(out, "terrain", [settings.dem])
    folder.require_free(f"{name}.tif" for name in _TERRAIN)
    blank, unit = read_blank(settings)
    with tiled(out, settings, None, blank, tile_size, cluster) as (workers, tiles):
        read_tiles(workers, tiles, settings, blank, unit, in_metres=False)
        layers = terrain_layers(unit, route_tiles(workers, tiles, for_study=False))
        mosaics = write_mosaics(workers, tiles, layers)
        with folder.staging() as stage:
            folder.move_in(mosaics, stage)
    return [out / path.name for path in mosaics]


@contextmanager
def tiled(
    out: Path,
    terrain: model.Terrain,
    study: model.Study | None,
    blank: Grid,
    size: int | None,
    cluster: Cluster | None,
) -> Iterator[tuple[Workers, Tiles]]:
    size = TILE_SIZE if size is None else size
    rows, cols = blank.shape
    if not 1 <= size <= _LARGEST_TILE or -(-rows // size) * -(-cols // size) > _MOST_TILES:
        raise InputError(
            f"the tile size is {size:,}; it must be from 1 to {_LARGEST_TILE:,} cells, and give at "
            f"most {_MOST_TILES:,} tiles. {TILE_SIZE} suits most DEMs."
        )
    with (
        workspace(out, terrain, study, size) as folder,
        (cluster or Cluster()).connected() as client,
    ):
        yield Workers(client, folder), Tiles.create(folder, size, blank)


def terrain_layers(unit: str, largest_count: int) -> list[Layer]:
    return [
        Layer("filled", unit),
        Layer("accumulation", "cells", 0, count_type(largest_count)),
        DIRECTION,
    ]

"""A DEM's tiles, kept as a file for each tile and layer in a folder that all workers share."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from affine import Affine
from numpy.typing import NDArray
from pyproj import CRS

from catchkit.terrain import Grid
from catchkit.terrain.grid import Extent


class Window(NamedTuple):
    """Rows and columns of the north-up DEM, without the last. It may reach past the edge."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top, self.right - self.left

    def grown(self, margin: int) -> "Window":
        return Window(
            self.top - margin, self.left - margin, self.bottom + margin, self.right + margin
        )

    def within(self, other: "Window") -> "Window":
        return Window(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def cells_in(self, other: "Window") -> tuple[slice, slice]:
        return (
            slice(self.top - other.top, self.bottom - other.top),
            slice(self.left - other.left, self.right - other.left),
        )


@dataclass(frozen=True)
class Tiles:
    """Tiles are numbered row by row. This is all that a task is told of the DEM."""

    folder: Path
    size: int
    shape: tuple[int, int]
    transform: Affine
    crs: CRS | None
    south_up: bool

    @classmethod
    def create(cls, folder: Path, size: int, dem: Grid) -> "Tiles":
        tiles = cls(folder, size, dem.shape, dem.transform, dem.crs, dem.south_up)
        tiles.save("cell", "sizes", np.array([dem.cell_width_m, dem.cell_height_m]))
        return tiles

    def __len__(self) -> int:
        return -(-self.shape[0] // self.size) * self.across

    @property
    def across(self) -> int:
        return -(-self.shape[1] // self.size)

    @property
    def whole(self) -> Window:
        return Window(0, 0, *self.shape)

    def window(self, tile: int) -> Window:
        top, left = (self.size * at for at in divmod(tile, self.across))
        return Window(top, left, top + self.size, left + self.size).within(self.whole)

    def save(self, layer: str, tile: int | str, values: NDArray[Any]) -> None:
        with whole_file(self.folder / f"{layer}-{tile}.npy") as path, path.open("wb") as file:
            np.save(file, np.ascontiguousarray(values))  # or it is written cell by cell

    def load(self, layer: str, tile: int | str) -> NDArray[Any]:
        return np.asarray(np.load(self.folder / f"{layer}-{tile}.npy", mmap_mode="r"))

    def drop(self, layer: str, tile: int) -> None:
        (self.folder / f"{layer}-{tile}.npy").unlink(missing_ok=True)

    def read(self, layer: str, window: Window, beyond: float = np.nan) -> NDArray[Any]:
        """Return a layer over any window, with a value for what lies beyond the DEM."""
        inside, size = window.within(self.whole), self.size
        parts = {
            tile: self.load(layer, tile)
            for row in range(inside.top // size, -(-inside.bottom // size))
            for col in range(inside.left // size, -(-inside.right // size))
            for tile in [row * self.across + col]
        }
        values = np.empty(window.shape, np.result_type(*{part.dtype for part in parts.values()}))
        if inside != window:
            values[:] = beyond
        for tile, part in parts.items():
            shared = self.window(tile).within(window)
            values[shared.cells_in(window)] = part[shared.cells_in(self.window(tile))]
        return values

    def grid(self, layer: str, window: Window, beyond: float = np.nan) -> Grid:
        return self.placed(self.read(layer, window, beyond), window, beyond)

    def placed(self, values: NDArray[Any], window: Window, nodata: float = np.nan) -> Grid:
        rows = np.arange(window.top, window.bottom).clip(0, self.shape[0] - 1)
        width_m, height_m = map(np.ascontiguousarray, self.load("cell", "sizes")[:, rows])
        corner = self.transform @ Affine.translation(window.left, window.top)
        grid = Grid(values, corner, self.crs, width_m, height_m, "m", nodata)
        return replace(grid, is_window=True, whole=Extent(self.shape, self.transform))


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """Yield a name to write under, so that the file appears whole or not at all."""
    partial = path.with_name(f"partial-{secrets.token_hex(4)}-{path.name}")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)

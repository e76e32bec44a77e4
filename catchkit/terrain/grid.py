"""A raster that knows the size of its cells in true metres."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
from affine import Affine
from numpy.typing import ArrayLike, NDArray
from pyproj import CRS

from catchkit.core.display import Shown
from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats, Integers, Mask
from catchkit.terrain._metres import cell_sizes
from catchkit.terrain._sweeps import integrate_by

MAX_CELLS = 2**31 - 1  # cells are indexed by 32-bit integers
_ROUNDING = 1e-9


class Extent(NamedTuple):
    """Where the cells of a north-up raster lie."""

    shape: tuple[int, int]
    transform: Affine


@dataclass(frozen=True, eq=False)
class Grid(Shown):
    """Values on a north-up raster. Make one with ``Grid.from_array``.

    A missing value is NaN in a float grid and ``nodata`` in an integer one. A *cell* is a flat
    index, ``row * columns + column``. ``south_up`` records that the source had its rows the other
    way round, so that results can be written like it. A window is a part of a larger DEM, so a
    map need not reach it; ``whole`` is that DEM, where only what lies near the window is read.
    """

    values: NDArray[Any]
    transform: Affine
    crs: CRS | None
    cell_width_m: Floats
    cell_height_m: Floats
    unit: str = ""
    nodata: float = np.nan
    south_up: bool = False
    is_window: bool = False
    whole: Extent | None = None

    @classmethod
    def from_array(
        cls, values: ArrayLike, transform: Affine, crs: Any = None, unit: str = "m"
    ) -> Self:
        """Wrap heights or other real values. With no CRS, coordinates are taken as metres."""
        masked: Any = np.ma.asanyarray(values)
        if masked.ndim != 2 or not 0 < masked.size <= MAX_CELLS:
            raise InputError(
                f"a grid of shape {masked.shape} cannot be used; "
                f"it needs rows and columns, and at most {MAX_CELLS:,} cells."
            )
        blank = cls.blank(masked.shape, transform, crs)
        array = masked.astype(np.result_type(masked.dtype, np.float32), copy=False).filled(np.nan)
        return blank.with_values(
            np.ascontiguousarray(array[::-1] if blank.south_up else array), unit
        )

    @classmethod
    def blank(cls, shape: tuple[int, int], transform: Affine, crs: Any = None) -> Self:
        """Return cells that all hold 0 and take no memory, however many they are."""
        if max(abs(transform.b), abs(transform.d)) > _ROUNDING * abs(transform.a) or (
            transform.a <= 0 or transform.e == 0
        ):
            raise InputError("the grid is rotated or mirrored; make it north-up with gdalwarp.")
        south_up = transform.e > 0
        transform = flipped(transform, shape[0]) if south_up else transform
        crs = None if crs is None else CRS.from_user_input(crs)
        zeros = np.broadcast_to(np.float32(0), shape)
        return cls(zeros, transform, crs, *cell_sizes(shape, transform, crs), south_up=south_up)

    def with_values(self, values: NDArray[Any], unit: str = "", nodata: float = np.nan) -> Self:
        """Return other values on the same cells."""
        return replace(self, values=values.reshape(self.shape), unit=unit, nodata=nodata)

    @property
    def shape(self) -> tuple[int, int]:
        rows, cols = self.values.shape
        return rows, cols

    @property
    def flat(self) -> NDArray[Any]:
        """The values, indexed by cell."""
        return self.values.reshape(-1)

    @property
    def valid(self) -> Mask:
        missing = np.isnan(self.values) if np.isnan(self.nodata) else self.values == self.nodata
        return np.asarray(~missing)

    @property
    def border(self) -> Mask:
        """The valid cells on the edge or beside nodata."""
        valid = np.pad(self.valid, 1)
        across = valid[:, :-2] & valid[:, 1:-1] & valid[:, 2:]
        return np.asarray(valid[1:-1, 1:-1] & ~(across[:-2] & across[1:-1] & across[2:]))

    @property
    def cell_area_m2(self) -> Floats:
        """The area of a cell, as a column that broadcasts over the grid."""
        return np.asarray(self.cell_width_m * self.cell_height_m)[:, None]

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north edges."""
        t, (rows, cols) = self.transform, self.shape
        return t.c, t.f + t.e * rows, t.c + t.a * cols, t.f

    @property
    def extent_text(self) -> str:
        west, south, east, north = self.bounds
        return f"x {west:.10g} to {east:.10g} and y {south:.10g} to {north:.10g}"

    def has_cells_of(self, shape: tuple[int, int], transform: Affine) -> bool:
        """Tell whether another raster's cells are these, but for rounding in its header."""
        rows, cols = shape
        corners = np.array([transform @ (0, 0), transform @ (cols, rows)])
        found = np.array([self.position(*corner) for corner in corners])
        return shape == self.shape and bool(np.abs(found - [(0, 0), shape]).max() < 0.01)

    def as_stored(self) -> tuple[NDArray[Any], Affine]:
        """Return the values and transform with rows in the source's order."""
        if self.south_up:
            return self.values[::-1], flipped(self.transform, self.shape[0])
        return self.values, self.transform

    def position(self, x: float, y: float) -> tuple[float, float]:
        """Return a point as fractional (row, column); cell centres lie at halves."""
        t = self.transform
        return (y - t.f) / t.e, (x - t.c) / t.a

    def cell_at(self, x: float, y: float) -> int | None:
        """Return the cell that contains a point, or None if it is off the grid."""
        (row, col), (rows, cols) = self.position(x, y), self.shape
        if not (0 <= row <= rows and 0 <= col <= cols):
            return None
        return min(int(row), rows - 1) * cols + min(int(col), cols - 1)

    def centres(self, cells: Integers) -> tuple[Floats, Floats]:
        """Return the x and y of the centres of cells."""
        row, col = np.divmod(cells, self.shape[1])
        t = self.transform
        return t.c + t.a * (col + 0.5), t.f + t.e * (row + 0.5)

    def around(self, cells: Integers) -> Integers:
        """Return each cell and then its eight neighbours, repeating cells at the grid's edge."""
        (row, col), (rows, cols) = np.divmod(cells[:, None], self.shape[1]), self.shape
        down, east = np.repeat([0, -1, 1], 3), np.tile([0, -1, 1], 3)
        return np.asarray((row + down).clip(0, rows - 1) * cols + (col + east).clip(0, cols - 1))

    def distance_m(self, cells: Integers, others: Integers) -> Floats:
        """Return the straight distance between the centres of cells."""
        row, col = np.divmod(cells, self.shape[1])
        other_row, other_col = np.divmod(others, self.shape[1])
        middle = (row + other_row) // 2
        east = (col - other_col) * self.cell_width_m[middle]
        return np.asarray(np.hypot(east, (row - other_row) * self.cell_height_m[middle]))

    def area_m2_by(
        self, labels: Integers, count: int, weights: Floats | Mask | None = None
    ) -> Floats:
        """Sum cell area, times the weights, for labels 0 to count - 1. NaN weights add nothing."""
        total, values = np.zeros(count), np.ravel(1.0 if weights is None else weights)
        integrate_by(labels.reshape(self.shape), values, self.cell_area_m2[:, 0], total)
        return total

    def mean_by(self, labels: Integers, count: int, values: Floats) -> Floats:
        """Return each label's mean of the known values, by area; NaN where it has none."""
        known_m2 = self.area_m2_by(labels, count, ~np.isnan(values))
        return self.area_m2_by(labels, count, values) / np.where(known_m2 > 0, known_m2, np.nan)


def flipped(transform: Affine, rows: int) -> Affine:
    return Affine(transform.a, 0, transform.c, 0, -transform.e, transform.f + transform.e * rows)

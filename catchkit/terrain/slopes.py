"""Slope and aspect of the ground."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catchkit.core.quantities import Floats
from catchkit.terrain._neighbours import load_window
from catchkit.terrain.compiled import in_strips, kernel
from catchkit.terrain.grid import Grid


@dataclass(frozen=True, eq=False)
class Gradient:
    """How fast the ground rises toward the east and the north, in m/m."""

    east: Floats
    north: Floats

    @cached_property
    def slope(self) -> Floats:
        return np.sqrt(self.east * self.east + self.north * self.north)

    @property
    def aspect_deg(self) -> Floats:
        """The way that the ground faces, clockwise from north. Level ground is given 0."""
        return np.asarray(np.degrees(np.arctan2(0 - self.east, 0 - self.north)) % 360)


def gradient(dem: Grid) -> Gradient:
    """Return Horn's (1981) gradient, with one-sided differences beside the edge and nodata."""
    east, north = np.empty(dem.shape, dtype=np.float32), np.empty(dem.shape, dtype=np.float32)

    def work(top: int, bottom: int) -> None:
        window = np.empty((3, dem.shape[1] + 2), dtype=dem.values.dtype)
        _horn(dem.values, dem.cell_width_m, dem.cell_height_m, east, north, top, bottom, window)

    in_strips(work, dem.shape)
    return Gradient(east, north)


@kernel
def _horn(
    z: Floats,
    width_m: Floats,
    height_m: Floats,
    east: Floats,
    north: Floats,
    top: int,
    bottom: int,
    w: Floats,
) -> None:
    for row in range(top, bottom):
        load_window(z, row, w)
        for c in range(z.shape[1]):
            eastward = _weighted(
                _rise(w[0, c], w[0, c + 1], w[0, c + 2]),
                _rise(w[1, c], w[1, c + 1], w[1, c + 2]),
                _rise(w[2, c], w[2, c + 1], w[2, c + 2]),
            )
            northward = _weighted(
                _rise(w[2, c], w[1, c], w[0, c]),
                _rise(w[2, c + 1], w[1, c + 1], w[0, c + 1]),
                _rise(w[2, c + 2], w[1, c + 2], w[0, c + 2]),
            )
            missing = np.isnan(w[1, c + 1])
            east[row, c] = np.nan if missing else eastward / width_m[row]
            north[row, c] = np.nan if missing else northward / height_m[row]


@kernel
def _rise(before: float, middle: float, after: float) -> float:
    if np.isnan(before):
        return after - middle
    return middle - before if np.isnan(after) else (after - before) / 2


@kernel
def _weighted(side: float, middle: float, other_side: float) -> float:
    total = weights = 0.0
    if not np.isnan(side):
        total, weights = total + side, weights + 1
    if not np.isnan(middle):
        total, weights = total + 2 * middle, weights + 2
    if not np.isnan(other_side):
        total, weights = total + other_side, weights + 1
    return total / weights if weights else 0.0

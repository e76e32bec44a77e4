"""The true size of cells, whatever the coordinate system counts in."""

import numpy as np
from affine import Affine
from pyproj import CRS, Transformer

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats
from catchkit.core.warnings import warn

_TOLERATED_SCALE_ERROR = 0.02


def cell_sizes(shape: tuple[int, ...], transform: Affine, crs: CRS | None) -> tuple[Floats, Floats]:
    """Return the width and height of a cell in metres, for each row.

    Latitude/longitude grids and world projections such as Web Mercator are measured on the
    ellipsoid. Other projections are taken at face value, as a GIS does.
    """
    rows, cols = shape
    unit_m = 1.0 if crs is None else crs.axis_info[0].unit_conversion_factor
    # Noise in a header's last digits must not decide between equally steep neighbours.
    width, height = (float(f"{size:.9g}") * unit_m for size in (transform.a, -transform.e))
    nominal = np.full(rows, width), np.full(rows, height)
    if crs is None or not (crs.is_geographic or crs.is_projected):
        return nominal
    ground = _Ground(transform, crs)
    if crs.is_geographic:
        north, south = transform.f, transform.f + transform.e * rows
        if max(north, -south) > 90 - transform.e or abs(transform.c) > 360:
            raise InputError(
                f"its CRS, {crs.name}, counts in degrees, but its corner is at "
                f"({transform.c:g}, {north:g}). Give the CRS that the coordinates are in."
            )
    if crs.is_geographic or ground.is_cylindrical():
        return ground.sizes(np.arange(rows) + 0.5, np.full(rows, cols / 2))

    width_m, height_m = ground.sizes(np.array([rows / 2]), np.array([cols / 2]))
    error = max(abs(nominal[0][0] / width_m[0] - 1), abs(nominal[1][0] / height_m[0] - 1))
    if not error <= _TOLERATED_SCALE_ERROR:
        amount = f"by {error:.0%}" if np.isfinite(error) else "beyond measure"
        warn(
            "projection-distorted",
            f"{crs.name} distorts lengths {amount} where the DEM lies, and its metres are taken "
            "at face value. Check the CRS, or reproject the DEM to a local one such as UTM.",
        )
    return nominal


class _Ground:
    """Measures a grid on its ellipsoid."""

    def __init__(self, transform: Affine, crs: CRS) -> None:
        self.transform = transform
        self.geod = crs.get_geod()
        self.to_degrees = Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True)
        geodetic = crs.geodetic_crs or crs
        self.unit_degrees = np.degrees(geodetic.axis_info[0].unit_conversion_factor)

    def degrees(self, row: Floats, col: Floats) -> tuple[Floats, Floats]:
        t = self.transform
        lon, lat = self.to_degrees.transform(list(t.c + t.a * col), list(t.f + t.e * row))
        return np.multiply(lon, self.unit_degrees), np.multiply(lat, self.unit_degrees)

    def sizes(self, row: Floats, col: Floats) -> tuple[Floats, Floats]:
        def metres(start: tuple[Floats, Floats], end: tuple[Floats, Floats]) -> Floats:
            assert self.geod is not None
            return np.asarray(
                self.geod.inv(list(start[0]), list(start[1]), list(end[0]), list(end[1]))[2]
            )

        return (
            metres(self.degrees(row, col - 0.5), self.degrees(row, col + 0.5)),
            metres(self.degrees(row - 0.5, col), self.degrees(row + 0.5, col)),
        )

    def is_cylindrical(self) -> bool:
        """Tell whether meridians and parallels are the grid's own lines, over 100 km."""
        far_row, far_col = -1e5 / self.transform.e, 1e5 / self.transform.a
        lon, lat = self.degrees(np.array([0, 0, far_row]), np.array([0, far_col, 0]))
        if not np.isfinite([lon, lat]).all():
            return False
        straight = abs(lat[1] - lat[0]) < 1e-9 and abs(lon[2] - lon[0]) < 1e-9
        # From the origin of a transverse projection the axes are straight too; its corner is not.
        corner = self.degrees(np.array([far_row]), np.array([far_col]))
        return bool(straight and abs(corner[0][0] - lon[1]) < 1e-9)

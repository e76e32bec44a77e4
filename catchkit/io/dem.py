"""Digital elevation models."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from pyproj import CRS

from catchkit.core.errors import InputError, suggest
from catchkit.core.quantities import Floats
from catchkit.core.warnings import warn
from catchkit.io.crs import LOCAL, crs_name, parse_crs
from catchkit.io.memory import free_bytes
from catchkit.io.raster import SENTINELS, open_raster, read_band
from catchkit.io.sources import AnyPath, reading, record_source
from catchkit.terrain.grid import MAX_CELLS, Grid

Z_UNITS = {"m": 1.0, "ft": 0.3048, "us-ft": 1200 / 3937}
ROUTING_BYTES_A_CELL = 16

_DEM_SENTINELS = (*SENTINELS, -999, 32767, 65535, 99999)
_EARTH_M = (-11_100, 9_000)


def read_dem(
    path: AnyPath,
    *,
    crs: Any = None,
    z_unit: str | None = None,
    nodata: float | None = None,
    in_metres: bool = True,
    bytes_a_cell: int = ROUTING_BYTES_A_CELL,
) -> Grid:
    """Read a DEM, with NaN for nodata. What is given here overrides what the file says.

    ``crs`` may be "local" for a grid in metres. Heights are converted to metres unless
    ``in_metres`` is false. A DEM is refused unread if ``bytes_a_cell`` would not fit in memory.
    """
    with reading(path) as file, open_raster(file) as dataset:
        require_room(dataset, bytes_a_cell)
        system, unit = read_header(dataset, crs, z_unit)
        values = read_heights(dataset, nodata)
        low, high = (f.reduce(values, axis=None) * Z_UNITS[unit] for f in (np.fmin, np.fmax))
        require_earthly(low, high)
        if in_metres and unit != "m":
            values *= Z_UNITS[unit]
        dem = Grid.from_array(values, dataset.transform, system)
    record_dem(file, dem, unit, low, high)
    return dem if in_metres else replace(dem, unit=unit)


def read_blank_dem(path: AnyPath, crs: Any, z_unit: str | None = None) -> tuple[Grid, str]:
    """Return a DEM's cells without their heights, however many they are, and the unit of those."""
    with reading(path) as file, open_raster(file) as dataset:
        system, unit = read_header(dataset, crs, z_unit)
        return Grid.blank(dataset.shape, dataset.transform, system), unit


def read_header(dataset: Any, crs: Any, z_unit: str | None) -> tuple[CRS | None, str]:
    """Return the CRS and the unit of the heights: those that are given, or else the file's."""
    if z_unit is not None and z_unit not in Z_UNITS:
        raise InputError(f"z_unit is '{z_unit}'. {suggest(z_unit, Z_UNITS)}")
    system = stated_crs(dataset, crs)
    return system, z_unit or _z_unit(dataset, system)


def read_heights(dataset: Any, nodata: float | None, window: Any = None) -> Floats:
    return read_band(dataset, window, nodata, _DEM_SENTINELS)


def require_earthly(low_m: float, high_m: float) -> None:
    if np.isnan(low_m):
        raise InputError("every cell is nodata. Check the file and its nodata value.")
    if low_m < _EARTH_M[0] or high_m > _EARTH_M[1]:
        raise InputError(
            f"its heights run from {low_m:g} to {high_m:g} m, which no place on Earth does. "
            "Give the nodata value, or the z_unit if they are not metres."
        )


def record_dem(file: Path, dem: Grid, unit: str, low_m: float, high_m: float) -> None:
    middle = dem.shape[0] // 2
    record_source(
        file,
        f"{dem.shape[0]} rows by {dem.shape[1]} columns of {dem.cell_width_m[middle]:.4g} by "
        f"{dem.cell_height_m[middle]:.4g} m in {crs_name(dem.crs)}; heights in {unit}, "
        f"from {low_m:.1f} to {high_m:.1f} m",
    )


def fits_in_memory(path: Path, bytes_a_cell: int) -> bool:
    """A file that cannot be read is said to fit, so that its reader tells what is wrong."""
    with suppress(InputError), reading(path) as file, open_raster(file) as dataset:
        return not _lacks_room(dataset, bytes_a_cell)
    return True


def require_room(dataset: Any, bytes_a_cell: int) -> None:
    if problem := _lacks_room(dataset, bytes_a_cell):
        raise InputError(problem)


def _lacks_room(dataset: Any, bytes_a_cell: int) -> str:
    cells = dataset.height * dataset.width
    wider = np.result_type(dataset.dtypes[0], np.float32).itemsize - 4
    needed, free = cells * (bytes_a_cell + 2 * wider), free_bytes()
    if cells <= MAX_CELLS and needed <= free:
        return ""
    return (
        f"its {cells:,} cells need about {needed / 1e9:,.1f} GB of memory; {free / 1e9:.1f} GB "
        f"are free, and the limit is {MAX_CELLS:,} cells. Clip it or use larger cells; or run it "
        "tile by tile, as the commands terrain and run do."
    )


def stated_crs(dataset: Any, stated: Any) -> CRS | None:
    own = CRS.from_user_input(dataset.crs) if dataset.crs else None
    if stated is None:
        if own is None:
            raise InputError(
                'it has no CRS. Give one, as crs = "EPSG:32632" under [terrain] or with --crs; '
                f"or give '{LOCAL}' if its coordinates are plain metres."
            )
        return own
    system = parse_crs(stated)
    if own is not None and not (system and own.equals(system, ignore_axis_order=True)):
        warn(
            "crs-overridden",
            f"The DEM says that it is in {crs_name(own)}; it is read as {crs_name(system)}, as "
            "asked. It is not reprojected.",
        )
    return system


def _z_unit(dataset: Any, crs: CRS | None) -> str:
    """Take the band's unit, then the vertical CRS's, and failing those the horizontal one."""
    named = (dataset.units[0] or "").lower()
    if named in ("m", "metre", "meter", "metres", "meters"):
        return "m"
    if any(word in named for word in ("ft", "foot", "feet")):
        return "us-ft" if "us" in named else "ft"
    if named in ("cm", "mm", "dm") or named.startswith(("centim", "millim", "decim")):
        raise InputError(f"its heights are in {named}. Convert them to metres or feet.")
    if crs is None:
        return "m"
    axis = crs.axis_info[-1]
    unit = min(Z_UNITS, key=lambda name: abs(Z_UNITS[name] - axis.unit_conversion_factor))
    if axis.direction == "up":
        return unit
    if crs.is_geographic or unit == "m":
        return "m"
    warn(
        "z-unit-assumed",
        f"The DEM's coordinates are in feet and it names no unit for heights, so they are taken "
        f"as {unit} too. State z_unit to confirm or change that.",
    )
    return unit

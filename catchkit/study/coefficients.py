"""Coefficients over the DEM, by land-cover class."""

from pathlib import Path
from typing import Any

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats, Integers, Values
from catchkit.core.warnings import warn_about
from catchkit.erosion.management import CORINE_CODES, corine_c
from catchkit.io.alignment import read_aligned
from catchkit.io.classes import Classes, read_classes
from catchkit.io.sources import reading, record_source
from catchkit.io.vector import is_vector, read_polygon_numbers
from catchkit.runoff.cover import (
    SLOPE_LIMITS,
    SOIL_GROUPS,
    tabled_curve_number,
    tabled_runoff_coefficient,
)
from catchkit.study import model
from catchkit.study.model.land import CORINE
from catchkit.terrain import Grid, gradient

Field = Values  # one number for every cell, or an array of the DEM's shape with NaN where unknown

_CODES_LISTED = 60
_CORINE_NODATA = (0, -128, 48, 128, 255, 990, 995, 999)
_TABLED = ("runoff_coefficient", "curve_number")


def read_land(land: model.Land, dem: Grid | None) -> tuple[Grid | None, dict[str, Field]]:
    """Return the cover and a map of each coefficient. Without a DEM, check the table only."""
    classes = {} if land.table == CORINE else read_classes(land.table)
    if dem is None:
        with reading(land.cover):
            return None, {}
    if is_vector(land.cover):
        cover = read_polygon_numbers(land.cover, dem, land.field, land.layer)
    else:
        cover = read_aligned(land.cover, dem, classes=True)
    classes = classes or _corine(cover, str(land.cover))
    codes, position = distinct(cover.values)
    listed = next(iter(classes.values()))
    if unknown := [code for code in codes[~np.isnan(codes)].tolist() if code not in listed]:
        shown = ", ".join(f"{code:.10g}" for code in unknown[:_CODES_LISTED])
        more = f" and {len(unknown) - _CODES_LISTED} more" if unknown[_CODES_LISTED:] else ""
        raise InputError(
            f"{land.table}: it has no row for the codes {shown}{more}, which {land.cover.name} "
            "holds. Add a row for each; codes are whole numbers."
        )
    fields: dict[str, Field] = {}
    cover_types = classes.pop("cover_type", None)
    for name, by_code in classes.items():
        values = np.array([by_code.get(code, np.nan) for code in codes.tolist()])
        warn_about(
            "land-value-missing",
            "code",
            [
                f"{code:.0f}"
                for code in codes[np.isnan(values) & ~np.isnan(codes)]
                if not (name in _TABLED and isinstance((cover_types or {}).get(code), str))
            ],
            f"The class table has no {name} for {{}}. The study's single value is used there, if "
            "it has one; P is 1 by default.",
        )
        # A window beyond the cover has an unknown C, which does not stop its floods.
        if not np.isnan(values).all() or (name == "usle_c" and dem.is_window):
            kind = np.float32 if name.startswith("usle_") else float  # like the other factors
            fields[name.removeprefix("usle_")] = values.astype(kind)[position]
    if cover_types:
        kinds = [cover_types.get(code) for code in codes.tolist()]
        for name, tabled in zip(_TABLED, _tabled(kinds, position, land, dem), strict=True):
            fields[name] = np.where(
                np.isnan(fields.get(name, np.nan)), tabled, fields.get(name, np.nan)
            )
    return cover, fields


def distinct(classes: Floats) -> tuple[Floats, Integers]:
    """Return a map's codes in order, NaN last, and each cell's position among them."""
    flat = classes.reshape(-1)
    bits = flat.view(f"i{flat.itemsize}")  # classes come in runs, and so does NaN
    starts = np.flatnonzero(np.append(True, bits[1:] != bits[:-1]))
    codes = np.unique(flat[starts])
    position = np.searchsorted(codes, flat[starts]).astype(np.int32)
    return codes, np.repeat(position, np.diff(starts, append=flat.size)).reshape(classes.shape)


def _tabled(
    kinds: list[Any], position: Integers, land: model.Land, dem: Grid
) -> tuple[Floats, Floats]:
    """Return maps of the runoff coefficient and curve number by cover, soil group and slope."""
    if land.soil_group is None:
        raise InputError(
            f'{land.table}: it has cover_type. Give land.soil_group, "a" to "d" or a raster.'
        )
    if isinstance(land.soil_group, Path):
        numbers = read_aligned(land.soil_group, dem, classes=True).values
        if (odd := np.setdiff1d(numbers[~np.isnan(numbers)], [1, 2, 3, 4])).size:
            raise InputError(
                f"{land.soil_group}: it holds {odd[0]:g}; soil groups are 1 to 4, for a to d."
            )
    else:
        numbers = np.array(SOIL_GROUPS.index(land.soil_group) + 1.0)
    # By class, by group (0 is unknown) and by class of slope.
    coefficients, curve_numbers = np.full((2, len(kinds), 5, 3), np.nan)
    for row, kind in enumerate(kinds):
        for column, group in enumerate(SOIL_GROUPS if isinstance(kind, str) else (), 1):
            coefficients[row, column] = tabled_runoff_coefficient(
                kind, group, np.array([*SLOPE_LIMITS, 0.3])
            )
            curve_numbers[row, column] = tabled_curve_number(kind, group)
    steepness = np.searchsorted(SLOPE_LIMITS, gradient(dem).slope)
    at = position, np.nan_to_num(numbers).astype(int), steepness
    return coefficients[at], curve_numbers[at]


def _corine(cover: Grid, name: str) -> Classes:
    """CORINE rasters hold either the three-digit code or its index from 1 to 44."""
    cover.values[np.isin(cover.values, _CORINE_NODATA)] = np.nan
    by_index = np.nanmax(cover.values, initial=0) <= len(CORINE_CODES)
    keys = range(1, len(CORINE_CODES) + 1) if by_index else CORINE_CODES
    if (odd := np.setdiff1d(cover.values[cover.valid], keys)).size:
        listed = ", ".join(f"{code:.10g}" for code in odd[:_CODES_LISTED])
        raise InputError(
            f"{name}: {listed} are neither CORINE codes nor indices. Give a table of your own."
        )
    record_source(
        Path(name), f"CORINE {'indices' if by_index else 'codes'}, with the European mean C of each"
    )
    return {
        "usle_c": dict(
            zip(keys, np.asarray(corine_c(np.array(CORINE_CODES))).tolist(), strict=True)
        )
    }


def with_fallback(first: Field | None, second: Field | None) -> Field | None:
    """Take the first field wherever it is known, and the second elsewhere."""
    if first is None or second is None:
        return second if first is None else first
    unknown = np.isnan(first)
    return np.where(unknown, second, first) if unknown.any() else first

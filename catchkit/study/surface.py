"""The land's surface as a study or one of its scenarios describes it."""

from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from catchkit.core.errors import InputError, Problems
from catchkit.core.quantities import Floats, Integers, Mask
from catchkit.erosion import contour_p
from catchkit.io.alignment import read_aligned
from catchkit.io.vector import is_vector, read_covered_cells, read_polygons
from catchkit.study import model
from catchkit.study.coefficients import Field, read_land, with_fallback
from catchkit.study.factors import FactorReader
from catchkit.terrain import Grid, gradient


@dataclass(frozen=True, eq=False)
class Surface:
    """``fields`` holds those of runoff_coefficient, curve_number, r, k, c and p that are known."""

    cover: Grid | None
    fields: dict[str, Field]
    slope_ends: Mask | None = None
    terrace_spacing_m: Floats | None = None


@dataclass(frozen=True, eq=False)
class Parcels:
    table: pd.DataFrame  # an id for each, and its polygon if it has one
    parcel_of: Integers  # by cell: a row of the table, or -1


def read_surface(
    study: model.Study, factors: FactorReader, known: dict[str, Field], c_first: bool = False
) -> Surface:
    """Read the coefficients, but for the factors that are known already.

    The class table comes before the study's own values, unless ``c_first`` puts its C first.
    """
    dem, erosion, problems = factors.dem, study.erosion, Problems()
    cover, land = None, dict[str, Field]()
    with problems.noting():
        cover, land = read_land(study.land, dem) if study.land else (None, {})
    own: dict[str, Field | None] = {
        "runoff_coefficient": study.runoff.coefficient,
        "curve_number": study.runoff.curve_number,
    }
    for name in "rkcp":
        with problems.noting():
            own[name] = (
                known[name] if name in known else factors.read(name, erosion) if erosion else None
            )
    merged = {name: with_fallback(land.get(name), field) for name, field in own.items()}
    if c_first:
        merged["c"] = with_fallback(own.get("c"), land.get("c"))
    fields = {name: field for name, field in merged.items() if field is not None}
    if dem is None or erosion is None or problems:
        problems.raise_any()
        return Surface(cover, fields)

    ends = (
        np.isin(cover.values, erosion.slope_end_codes)
        if cover and erosion.slope_end_codes
        else None
    )
    for path in erosion.slope_ends:
        with problems.noting():
            ends = np.zeros(dem.shape, dtype=bool) if ends is None else ends
            ends.reshape(-1)[read_covered_cells(path, dem, ("LineString", "Polygon"))] = True
    spacing_m = None
    for practice in erosion.practices:
        with problems.noting():
            cells = _cells_of(practice, dem)
            p = np.ones(dem.shape, dtype=np.float32)
            p[cells] = contour_p(
                gradient(dem).slope[cells].round(6), strips=practice.practice == "strips"
            )
            p = np.fmin(p, fields.get("p", 1))
            changes = {
                "p": p,
                **practice.model_dump(
                    include={"runoff_coefficient", "curve_number"}, exclude_none=True
                ),
            }
            fields |= {
                name: np.where(cells, value, fields.get(name, np.nan))
                for name, value in changes.items()
            }
            if practice.spacing_m:
                spacing_m = np.where(
                    cells, practice.spacing_m, np.nan if spacing_m is None else spacing_m
                )
    problems.raise_any()
    return Surface(cover, fields, ends, spacing_m)


def read_parcels(parcels: Any, dem: Grid) -> Parcels:
    if is_vector(parcels.file):
        polygons, polygon_of = read_polygons(parcels.file, dem, parcels.field, parcels.layer)
        return Parcels(
            gpd.GeoDataFrame({"id": polygons["value"].astype(str)}, geometry=polygons.geometry),
            polygon_of,
        )
    numbers = read_aligned(parcels.file, dem, classes=True).flat
    position, ids = pd.factorize(numbers, sort=True)
    return Parcels(
        pd.DataFrame({"id": [f"{i:.10g}" for i in ids]}),
        position.astype(np.int32).reshape(dem.shape),
    )


def scenario_study(study: model.Study, scenario: model.Scenario) -> model.Study:
    """Return the study as the scenario changes it."""
    land_changes = {key: value for key in ("cover", "table") if (value := getattr(scenario, key))}
    land = study.land
    if land_changes:
        land = (
            land.model_copy(update=land_changes)
            if land
            else model.Land.model_construct(None, **land_changes)
        )
    erosion = study.erosion and study.erosion.model_copy(
        update={"practices": study.erosion.practices + scenario.practices}
        | ({} if scenario.c is None else {"c": scenario.c})
    )
    return study.model_copy(update={"land": land, "erosion": erosion})


def _cells_of(practice: model.Practice, dem: Grid) -> Mask:
    polygons, polygon_of = read_polygons(practice.area, dem, practice.field, practice.layer)
    written = [f"{v:.15g}" if isinstance(v, float) else str(v) for v in polygons["value"]]
    absent = [str(value) for value in practice.values if str(value) not in written]
    if absent and not dem.whole:  # a window sees only some of the polygons
        raise InputError(
            f"{practice.area}: no polygon has {practice.field} = {', '.join(absent)}. Check values."
        )
    chosen = np.isin(written, list(map(str, practice.values))) | (not practice.values)
    return np.asarray(np.append(chosen, False)[polygon_of])

"""The steps' arrays as tables with a row for each basin and method."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from catchkit.core.estimates import Estimate
from catchkit.core.quantities import Floats
from catchkit.study.coefficients import distinct
from catchkit.study.inputs import Inputs
from catchkit.study.steps.floods import Floods
from catchkit.study.steps.terrain import Landscape

_OF_RUNOFF = ("runoff_coefficient", "curve_number")


def estimate_table(
    landscape: Landscape, estimates: dict[str, Estimate], column: str
) -> pd.DataFrame:
    blocks = [(name, found.values, found.outside_range) for name, found in estimates.items()]
    return _stack(landscape, ["method", column, "outside_range"], blocks)


def concentration_table(landscape: Landscape, floods: Floods) -> pd.DataFrame:
    return estimate_table(landscape, floods.times.estimates, "time_h")


def peak_table(landscape: Landscape, floods: Floods) -> pd.DataFrame:
    columns = [
        "method",
        "flow_m3s",
        "return_period_yr",
        "low_m3s",
        "high_m3s",
        "duration_h",
        "outside_range",
    ]
    blocks = [
        (
            name,
            peak.flow_m3s,
            period,
            *floods.bands_m3s.get(period, {}).get(name, (np.nan, np.nan)),
            peak.duration_h,
            peak.estimate.outside_range,
        )
        for period, by_method in floods.peaks.items()
        for name, peak in by_method.items()
    ]
    return _stack(landscape, columns, blocks)


def detention_table(landscape: Landscape, floods: Floods) -> pd.DataFrame:
    blocks = [(period, *found) for period, found in floods.detention.items()]
    return _stack(landscape, ["return_period_yr", "volume_m3", "duration_h"], blocks)


def gauge_weight_table(landscape: Landscape, inputs: Inputs, floods: Floods) -> pd.DataFrame:
    weights = floods.rain.weights if floods.rain else ()
    blocks = [
        (s.place.name, row) for s, row in zip(inputs.stations, weights, strict=False) if s.place
    ]
    return _stack(landscape, ["gauge", "weight"], blocks)


def land_cover_table(landscape: Landscape, inputs: Inputs) -> pd.DataFrame:
    """Return each basin's area and mean coefficients by class, where the cover decides them.

    Ground that has no class has a row with no code.
    """
    cover, dem, fields = inputs.surface.cover, landscape.dem, inputs.surface.fields
    mapped = [name for name in _OF_RUNOFF if np.ndim(fields.get(name, 0))]
    if cover is None or not mapped:
        return pd.DataFrame(columns=["basin", "code", "area_km2"])
    codes, position = distinct(cover.values)
    count, basin_of = len(landscape.points), landscape.basin_of
    zones = np.where(basin_of < 0, -1, basin_of * np.int64(codes.size) + position.reshape(-1))
    first = basin_of[landscape.outlet_cells]  # of outlets that share a cell, the one that has it

    def total(per_m2: Any) -> Floats:
        found = dem.area_m2_by(zones, count * codes.size, per_m2).reshape(count, -1)
        for basin in np.argsort(landscape.area_km2):
            if (below := landscape.downstream[basin]) >= 0:
                found[below] += found[basin]
        return found[first].reshape(-1)

    columns = {"basin": landscape.names.repeat(codes.size), "code": np.tile(codes, count)}
    table = pd.DataFrame(columns).astype({"code": "Int64"}).assign(area_km2=total(None) / 1e6)
    for name in mapped:
        known_m2 = total(~np.isnan(fields[name]))
        table[name] = total(fields[name]) / np.where(known_m2 > 0, known_m2, np.nan)
    return table[table.area_km2 > 0].reset_index(drop=True)


def _stack(
    landscape: Landscape, columns: list[str], blocks: Sequence[tuple[Any, ...]]
) -> pd.DataFrame:
    """Return a row for each basin and block, where the second column has a value."""
    frames = [
        pd.DataFrame({"basin": landscape.names, **dict(zip(columns, block, strict=True))})
        for block in blocks
    ]
    if not frames:
        return pd.DataFrame(columns=["basin", *columns])
    table = pd.concat(frames).dropna(subset=columns[1]).replace(np.inf, np.nan)
    return table.sort_index(kind="stable").reset_index(drop=True)

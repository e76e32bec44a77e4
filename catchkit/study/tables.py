"""The steps' arrays as the tables and map layers of a result."""

from collections import Counter
from dataclasses import fields
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from catchkit import terrain
from catchkit.core.quantities import Floats
from catchkit.study.steps.drainage import link_ids
from catchkit.study.steps.erosion import Erosion
from catchkit.study.steps.floods import Floods
from catchkit.study.steps.terrain import Landscape
from catchkit.terrain.outlines import label_outlines, on_map, stream_lines
from catchkit.terrain.units import SIDES

_MORPHOMETRY = [f.name for f in fields(terrain.Morphometry) if f.type in (float, int)]


def basin_layer(
    landscape: Landscape, floods: Floods, erosion: Erosion | None, delivery: str | None
) -> gpd.GeoDataFrame:
    above, links = landscape.catchments, landscape.outlet_links
    unknown = np.full(len(landscape.streams), np.nan)
    columns: dict[str, Any] = {
        "name": landscape.names,
        "area_km2": above.area_km2[links],
        "local_area_km2": landscape.local_area_km2,
        "mean_elevation_m": above.mean_elevation_m[links],
        "outlet_elevation_m": above.outlet_elevation_m[links],
        "longest_flow_path_km": above.longest_flow_path_km[links],
        "path_drop_m": above.path_drop_m[links],
        "path_slope": floods.quantities["slope"][links],
        "mean_slope": above.mean_slope[links],
        "truncated": landscape.truncated,
        "nested_in": [
            landscape.names[below] if below >= 0 else None for below in landscape.downstream
        ],
        **{name: landscape.figure(name) for name in _MORPHOMETRY},
        **landscape.reshaping,
        "concentration_time_h": floods.times.adopted_h[links],
        "concentration_method": floods.times.adopted_method[links],
        "runoff_coefficient": floods.quantities.get("runoff_coefficient", unknown)[links],
        "curve_number": floods.quantities.get("curve_number", unknown)[links],
        "soil_loss_t_yr": erosion.soil_loss_t_yr if erosion else np.nan,
        "erosion_coverage": erosion.coverage if erosion else np.nan,
        "delivery_ratio": erosion.delivery[delivery].values if erosion and delivery else np.nan,
    }
    columns["sediment_yield_t_yr"] = columns["soil_loss_t_yr"] * columns["delivery_ratio"]
    return _layer(landscape, columns, on_map(landscape.dem, landscape.outlines))


def outlet_layer(landscape: Landscape) -> gpd.GeoDataFrame:
    x, y = landscape.dem.centres(landscape.outlet_cells)
    columns = {
        "name": landscape.names,
        "x": x,
        "y": y,
        "given_x": [point.x for point in landscape.points],
        "given_y": [point.y for point in landscape.points],
        "moved_m": [outlet.moved_m for outlet in landscape.outlets],
        "area_km2": landscape.catchments.area_km2[landscape.outlet_links],
        "reach_id": link_ids(landscape)[landscape.outlet_links],
    }
    return _layer(landscape, columns, gpd.points_from_xy(x, y))


def stream_layer(landscape: Landscape) -> gpd.GeoDataFrame:
    streams, ids = landscape.streams, link_ids(landscape)
    columns = {
        "id": ids,
        "downstream_id": [str(ids[link]) if link >= 0 else None for link in streams.downstream],
        "basin": landscape.names[landscape.basin_of[streams.last_cell]],
        "strahler": streams.strahler,
        "area_km2": landscape.catchments.area_km2,
        "length_m": streams.length_m,
        "ground_slope": streams.slope(landscape.dem),
    }
    return _layer(landscape, columns, stream_lines(streams))


def unit_layer(
    landscape: Landscape,
    units: terrain.HillslopeUnits,
    classes: dict[str, Any],
    erosion: Erosion | None,
) -> gpd.GeoDataFrame:
    dem, streams = landscape.dem, landscape.streams

    def total(values: Any) -> Floats:
        return dem.area_m2_by(units.unit_of, len(units), values)

    def mean(values: Floats) -> Floats:
        known_m2 = total(~np.isnan(values))
        return total(values) / np.where(known_m2 > 0, known_m2, np.nan)

    reach_id, side = link_ids(landscape)[units.link], np.array(SIDES)[units.side]
    ids = [f"{link}-{bank}" for link, bank in zip(reach_id, side, strict=True)]
    tilt = terrain.Gradient(mean(landscape.gradient.east), mean(landscape.gradient.north))
    columns: dict[str, Any] = {
        "id": _numbered(ids) if classes else ids,
        "reach_id": reach_id,
        "side": side,
        "basin": landscape.names[landscape.basin_of[streams.last_cell[units.link]]],
        "area_km2": total(None) / 1e6,
        "mean_slope": mean(landscape.gradient.slope),
        "slope_length_m": terrain.slope_lengths_m(units, streams),
        "aspect_deg": np.where(tilt.slope > 0, tilt.aspect_deg, np.nan),
        **classes,
    }
    if erosion:
        columns["ls"] = mean(erosion.ls.values)
        columns["soil_loss_t_ha_yr"] = mean(erosion.soil_loss.values)
        unknown = np.isnan(columns["soil_loss_t_ha_yr"]) & ~np.isnan(columns["ls"])
        columns["soil_loss_t_yr"] = np.where(unknown, np.nan, total(erosion.soil_loss.values) / 1e4)
    return _layer(landscape, columns, on_map(dem, label_outlines(dem, units.unit_of, len(units))))


def _numbered(names: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    numbered = []
    for name in names:
        seen[name] += 1
        numbered.append(f"{name}-{seen[name]}")
    return numbered


def concentration_table(landscape: Landscape, floods: Floods) -> pd.DataFrame:
    links = landscape.outlet_links
    return _stack(
        landscape,
        [
            {
                "method": name,
                "time_h": found.values[links],
                "outside_range": found.outside_range[links],
            }
            for name, found in floods.times.estimates.items()
        ],
        ["method", "time_h", "outside_range"],
    )


def peak_table(landscape: Landscape, floods: Floods) -> pd.DataFrame:
    links = landscape.outlet_links
    return _stack(
        landscape,
        [
            {
                "method": name,
                "return_period_yr": curve.return_period_yr,
                "flow_m3s": peak.flow_m3s[links],
                "duration_h": peak.duration_h[links],
                "outside_range": peak.estimate.outside_range[links],
            }
            for curve, by_method in floods.peaks.items()
            for name, peak in by_method.items()
        ],
        ["method", "return_period_yr", "flow_m3s", "duration_h", "outside_range"],
    )


def delivery_table(landscape: Landscape, erosion: Erosion | None) -> pd.DataFrame:
    return _stack(
        landscape,
        [
            {"method": name, "ratio": found.values, "outside_range": found.outside_range}
            for name, found in (erosion.delivery if erosion else {}).items()
        ],
        ["method", "ratio", "outside_range"],
    )


def _stack(landscape: Landscape, blocks: list[dict[str, Any]], columns: list[str]) -> pd.DataFrame:
    """Return a row for each basin and method that has a value."""
    frames = [pd.DataFrame({"basin": landscape.names, **block}) for block in blocks]
    if not frames:
        return pd.DataFrame(columns=["basin", *columns])
    return pd.concat(frames).dropna().sort_index(kind="stable").reset_index(drop=True)


def _layer(landscape: Landscape, columns: dict[str, Any], geometry: Any) -> gpd.GeoDataFrame:
    return gpd.GeoDataFrame(columns, geometry=geometry, crs=landscape.dem.crs)

"""The steps' arrays as the map layers of a result."""

from collections import Counter
from dataclasses import fields
from typing import Any

import geopandas as gpd
import numpy as np

from catchkit import terrain
from catchkit.core.quantities import Floats
from catchkit.study.inputs import Inputs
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
    known = floods.quantities
    columns: dict[str, Any] = {
        "name": landscape.names,
        "area_km2": known["area_km2"],
        "local_area_km2": landscape.local_area_km2,
        "mean_elevation_m": known["mean_elevation_m"],
        "outlet_elevation_m": known["outlet_elevation_m"],
        "longest_flow_path_km": known["length_km"],
        "path_drop_m": known["drop_m"],
        "path_slope": known["slope"],
        "mean_slope": known["land_slope"],
        "truncated": landscape.truncated,
        "nested_in": [
            landscape.names[below] if below >= 0 else None for below in landscape.downstream
        ],
        **{name: landscape.figure(name) for name in _MORPHOMETRY},
        **landscape.reshaping,
        "concentration_time_h": floods.times.adopted_h,
        "concentration_method": floods.times.adopted_method,
        "runoff_coefficient": known.get("runoff_coefficient", np.nan),
        "curve_number": known.get("curve_number", np.nan),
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
        "area_km2": landscape.area_km2,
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
        "area_km2": streams.tree.area_m2[streams.last_cell] / 1e6,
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


def design_flows(landscape: Landscape, floods: Floods) -> dict[str, Floats]:
    """Return the columns that give each link's flow at its lower end."""
    ends = landscape.streams.ends
    return {f"design_flow_{t:g}yr_m3s": flow[ends] for t, flow in floods.stream_flows_m3s.items()}


def gauge_layer(landscape: Landscape, inputs: Inputs) -> gpd.GeoDataFrame:
    placed, network = (
        [station for station in inputs.stations if station.place],
        inputs.gauge_network,
    )
    columns = {
        "name": [s.place and s.place.name for s in placed],
        "rain": [s.analysis for s in placed],
    }
    return _layer(landscape, columns, gpd.points_from_xy(network.x, network.y) if network else [])


def _layer(landscape: Landscape, columns: dict[str, Any], geometry: Any) -> gpd.GeoDataFrame:
    return gpd.GeoDataFrame(columns, geometry=geometry, crs=landscape.dem.crs)

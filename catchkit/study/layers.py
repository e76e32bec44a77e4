"""The steps' arrays as the map layers of a result."""

from collections import Counter
from dataclasses import fields
from typing import Any

import geopandas as gpd
import numpy as np

from catchkit import terrain
from catchkit.core.estimates import estimate
from catchkit.core.quantities import Floats
from catchkit.erosion import foster_meyer_onstad_ls
from catchkit.study.inputs import Inputs
from catchkit.study.soil_tables import zone_table
from catchkit.study.steps.drainage import link_ids
from catchkit.study.steps.floods import Floods
from catchkit.study.steps.scenarios import Response
from catchkit.study.steps.sediment import Sediment
from catchkit.study.steps.terrain import Landscape
from catchkit.study.steps.units import Units
from catchkit.terrain.compiled import cell_by_cell
from catchkit.terrain.outlines import on_map, stream_lines
from catchkit.terrain.units import SIDES

_SOIL = (
    "soil_loss_t_yr",
    "erosion_coverage",
    "delivery_ratio",
    "sediment_yield_t_yr",
    "deposited_t_yr",
)
_TR55 = (
    "rain_2yr_24h_mm",
    "sheet_length_m",
    "sheet_slope",
    "shallow_length_m",
    "shallow_slope",
    "channel_length_m",
    "channel_slope",
)
_MORPHOMETRY = [f.name for f in fields(terrain.Morphometry) if f.type in (float, int)]


def basin_layer(landscape: Landscape, response: Response) -> gpd.GeoDataFrame:
    floods, soil, sediment = response.floods, response.soil, response.sediment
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
        **{name: known[name] for name in _TR55 if "sheet_slope" in known},
        **dict.fromkeys(_SOIL, np.nan),
    }
    if soil and sediment:
        loss_t_yr = soil.soil_loss_t_yr
        yield_t_yr = np.where(
            np.isnan(loss_t_yr), np.nan, sediment.delivered_t_yr[landscape.outlet_links]
        )
        ratio = yield_t_yr / np.where(loss_t_yr > 0, loss_t_yr, np.nan)
        figures = loss_t_yr, soil.coverage, ratio, yield_t_yr, np.maximum(loss_t_yr - yield_t_yr, 0)
        columns |= dict(zip(_SOIL, figures, strict=True))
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
    landscape: Landscape, units: Units, response: Response, cap_m: float
) -> gpd.GeoDataFrame:
    dem, streams, cut = landscape.dem, landscape.streams, units.cut

    def mean(values: Floats) -> Floats:
        return dem.mean_by(cut.unit_of, len(cut), values)

    reach_id, side = link_ids(landscape)[cut.link], np.array(SIDES)[cut.side]
    ids = [f"{link}-{bank}" for link, bank in zip(reach_id, side, strict=True)]
    tilt = terrain.Gradient(mean(landscape.gradient.east), mean(landscape.gradient.north))
    columns: dict[str, Any] = {
        "id": _numbered(ids) if units.classes else ids,
        "reach_id": reach_id,
        "side": side,
        "basin": landscape.names[landscape.basin_of[streams.last_cell[cut.link]]],
        "area_km2": dem.area_m2_by(cut.unit_of, len(cut)) / 1e6,
        "mean_slope": units.slope,
        "slope_length_m": units.length_m,
        "aspect_deg": np.where(tilt.slope > 0, tilt.aspect_deg, np.nan),
        **units.classes,
    }
    if (soil := response.soil) and response.sediment:
        table = zone_table(dem, cut.unit_of, len(cut), soil.loss, response.sediment.delivered)
        table.loc[np.isnan(units.length_m), ["soil_loss_t_yr", "delivered_t_yr"]] = 0  # all channel
        uniform = {"length_m": np.minimum(units.length_m, cap_m), "slope": units.slope}
        uniform_ls = estimate(foster_meyer_onstad_ls, uniform).values
        without_ls = cell_by_cell(lambda loss, ls: loss / np.maximum(ls, 1e-30), soil.loss, soil.ls)
        without_ls_t_yr = dem.area_m2_by(cut.unit_of, len(cut), without_ls) / 1e4
        columns |= {
            "ls": mean(soil.ls),
            **table.drop(columns="area_ha"),
            "uniform_ls": uniform_ls,
            "uniform_soil_loss_t_yr": without_ls_t_yr * np.nan_to_num(uniform_ls)
            + 0 * table.soil_loss_t_yr,
        }
    return _layer(landscape, columns, on_map(dem, units.outlines))


def sediment_loads(sediment: Sediment | None) -> dict[str, Floats]:
    """Return the columns of the balance at each link's lower end."""
    if sediment is None:
        return {}
    loss_t_yr, load_t_yr = sediment.loss_t_yr, sediment.delivered_t_yr
    return {
        "soil_loss_t_yr": loss_t_yr,
        "deposited_t_yr": loss_t_yr - load_t_yr,
        "sediment_load_t_yr": load_t_yr,
    }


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

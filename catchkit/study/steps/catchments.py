"""What the flood formulas need to know of the catchments above stream cells."""

from typing import Any

import numpy as np

from catchkit import terrain
from catchkit.core.quantities import Integers
from catchkit.runoff.concentration import COVER_FACTORS, PERMEABILITY_FACTORS
from catchkit.study import model
from catchkit.study.inputs import Inputs
from catchkit.study.steps.terrain import Landscape

Quantities = dict[str, Any]  # named like the formulas' arguments; each a number or an array


def catchment_quantities(
    settings: model.Runoff,
    inputs: Inputs,
    landscape: Landscape,
    streams: terrain.Streams,
    cells: Integers,
) -> Quantities:
    """A coefficient is the mean of what is known; its name with "_covered" is that share."""
    above = terrain.measure_catchments(landscape.dem, landscape.gradient.slope, streams, cells)
    with np.errstate(invalid="ignore"):  # a basin of one cell has no path
        slope = above.path_drop_m / (1000 * above.longest_flow_path_km)
    quantities = {
        "area_km2": above.area_km2,
        "length_km": above.longest_flow_path_km,
        "drop_m": above.path_drop_m,
        "slope": slope,
        "mean_elevation_m": above.mean_elevation_m,
        "outlet_elevation_m": above.outlet_elevation_m,
        "mean_height_m": np.round(above.mean_elevation_m - above.outlet_elevation_m, 6),
        "land_slope": above.mean_slope,
        "cover_factor": COVER_FACTORS.get(settings.cover or ""),
        "permeability_factor": PERMEABILITY_FACTORS.get(settings.permeability or ""),
        **settings.model_dump(
            include={"velocity_ms", "storage_m3_ha", "storage_constant_h", "alpha"}
        ),
    }
    for name, most in (("runoff_coefficient", 1), ("curve_number", 100)):
        if isinstance(field := inputs.surface.fields.get(name), np.ndarray):
            mean, quantities[f"{name}_covered"] = streams.tree.upstream_mean(field, cells)
            quantities[name] = np.minimum(mean, most)  # which rounding may pass
        elif field is not None:
            quantities[name] = np.full(cells.size, field)
    if settings.tr55:
        quantities |= _tr55_segments(settings.tr55, above, inputs)
    return {name: value for name, value in quantities.items() if value is not None}


def subset(quantities: Quantities, which: Any) -> Quantities:
    return {name: value[which] if np.ndim(value) else value for name, value in quantities.items()}


def _tr55_segments(tr55: model.Tr55, above: terrain.Catchments, inputs: Inputs) -> Quantities:
    """Cut the longest path into sheet flow, shallow flow to the first stream cell, and channel."""
    sheet_m = np.minimum(above.overland_length_m, tr55.sheet_length_m)
    channel_m = np.round(1000 * above.longest_flow_path_km - above.overland_length_m, 6)
    with np.errstate(invalid="ignore"):
        overland_slope = above.overland_drop_m / above.overland_length_m
    return tr55.model_dump() | {
        "rain_2yr_24h_mm": tr55.rain_2yr_24h_mm or inputs.gauge_depth_mm(24, 2),
        "sheet_length_m": sheet_m,
        "sheet_slope": overland_slope,
        "shallow_length_m": above.overland_length_m - sheet_m,
        "shallow_slope": overland_slope,
        "channel_length_m": channel_m,
        "channel_slope": (above.path_drop_m - above.overland_drop_m) / np.maximum(channel_m, 1e-9),
    }

"""Each channel's capacity for sediment, beside what the erosion map sends to it."""

import numpy as np
import pandas as pd

from catchkit.core.estimates import estimate
from catchkit.core.quantities import Floats
from catchkit.core.warnings import warn_about
from catchkit.hydraulics.sediment.bed_load import meyer_peter_bed_load
from catchkit.hydraulics.structures.water import WATER_WEIGHT_NEWTON_M3
from catchkit.study import model
from catchkit.study.drainage.land import Strips
from catchkit.study.drainage.plan import Plan
from catchkit.study.steps.scenarios import Response

_FLOOD_HOURS_A_YEAR = 24  # more of the design flow than any year brings
_LEAST_COVERED = 0.9


def compare_sediment(
    settings: model.Drainage, reaches: pd.DataFrame, plan: Plan, strips: Strips, response: Response
) -> dict[str, Floats]:
    """Return the yearly load, the capacity at the design flow, and the hours that clear it."""
    soil, sediment = response.soil, response.sediment
    assert soil is not None
    assert sediment is not None
    load_t_yr = sediment.delivered_t_yr
    if not settings.follows_streams:  # delivery is known only inside the study's basins
        load_t_yr = plan.upstream_sum(strips.total(sediment.delivered)) / 1e4
        mapped_m2 = plan.upstream_sum(strips.total(soil.loss * (sediment.cell_ratio >= 0)))
        load_t_yr[mapped_m2 < _LEAST_COVERED * plan.upstream_sum(strips.total(soil.loss))] = np.nan
    depth_m = reaches.water_depth_m
    # The bed of a pipe is taken to be as wide as the water is deep.
    width_m = reaches.bottom_width_m.fillna(depth_m).to_numpy()
    flow = {
        "radius_m": (reaches.shear_pa / WATER_WEIGHT_NEWTON_M3 / reaches.slope).to_numpy(),
        "slope": reaches.slope.to_numpy(),
        "grain_mm": settings.grain_mm,
    }
    capacity_kg_s = width_m * estimate(meyer_peter_bed_load, flow).values
    hours = load_t_yr / 3.6 / np.where(capacity_kg_s > 0, capacity_kg_s, np.nan)
    warn_about(
        "reach-silting",
        "reach",
        reaches["id"][(hours > _FLOOD_HOURS_A_YEAR) | ((capacity_kg_s == 0) & (load_t_yr > 0))],
        f"A day of the design flow would not carry a year's sediment through {{}}, if its grain "
        f"were {settings.grain_mm:g} mm. Plan to clean it, or trap the sediment upstream.",
    )
    return {
        "sediment_load_t_yr": load_t_yr,
        "transport_capacity_kg_s": capacity_kg_s,
        "clearing_time_h": hours,
    }

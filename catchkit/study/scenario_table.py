"""The scenarios beside the baseline."""

from typing import Any

import numpy as np
import pandas as pd

from catchkit.core.quantities import Floats
from catchkit.core.warnings import warn_about
from catchkit.study import model
from catchkit.study.steps.scenarios import Response
from catchkit.study.steps.terrain import Landscape

WHOLE_MAP = "Whole map"
_SAME_GROUND = 0.01


def scenario_table(
    study: model.Study, landscape: Landscape, responses: dict[str, Response]
) -> pd.DataFrame:
    """Return a row for each scenario and basin. The peaks are of the longest return period.

    Where a map has gaps, a scenario may be known on other ground than the first, the baseline.
    """
    blocks, (baseline, *others) = [], responses.values()
    if not others:
        return pd.DataFrame()
    for name, response in responses.items():
        columns: dict[str, Any] = {"scenario": name, "basin": landscape.names}
        if response.soil and response.sediment:
            columns["soil_loss_t_yr"] = response.soil.soil_loss_t_yr
            columns["sediment_yield_t_yr"] = (
                response.soil.soil_loss_t_yr * 0
                + response.sediment.delivered_t_yr[landscape.outlet_links]
            )
        if peaks := response.floods.peaks:
            columns["rational_peak_m3s"] = peaks[max(peaks)]["rational"].flow_m3s
        if study.hydrographs:
            rarest = {
                h.basin: h.peak_m3s
                for h in response.hydrographs
                if h.method == study.hydrographs.method
            }
            columns["hydrograph_peak_m3s"] = [
                rarest.get(basin, np.nan) for basin in landscape.names
            ]
        same = np.abs(_coverage(response) - _coverage(baseline)).max(axis=0) < _SAME_GROUND
        warn_about(
            "scenario-other-ground",
            "basin",
            landscape.names[~same],
            f"Scenario {name} and the baseline are known on different parts of {{}}, so their "
            "figures cannot be compared. Give a value for the ground that has none.",
        )
        blocks.append(pd.DataFrame(columns | {"same_ground": same}))
        if response.soil and baseline.soil and not study.outlets:
            loss_t_yr = np.nansum(response.soil.loss * landscape.dem.cell_area_m2) / 1e4
            differing = np.isnan(response.soil.loss) != np.isnan(baseline.soil.loss)
            whole = {"scenario": name, "basin": WHOLE_MAP, "soil_loss_t_yr": loss_t_yr}
            same = differing.sum() < _SAME_GROUND * response.soil.mapped.sum()
            blocks.append(pd.DataFrame([whole | {"same_ground": same}]))
    return pd.concat(blocks, ignore_index=True)


def _coverage(response: Response) -> Floats:
    """Return the share of each basin on which the loss and each coefficient are known."""
    known = response.floods.quantities
    everywhere = np.ones_like(known["area_km2"])
    shares = [
        known.get(f"{name}_covered", everywhere) for name in ("runoff_coefficient", "curve_number")
    ]
    return np.array([*shares, response.soil.coverage if response.soil else everywhere])

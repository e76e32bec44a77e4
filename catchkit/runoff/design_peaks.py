"""Every peak-flow method on one rain curve, each with the rain that is worst for it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from catchkit.core.estimates import Estimate, estimate
from catchkit.core.quantities import Floats, Values
from catchkit.runoff import concentration, peaks, reservoir

STORAGE_CONSTANT_RATIO = 0.7  # k over tc, where k is not given

PEAK_METHODS: dict[str, Callable[..., Values]] = {
    "rational": peaks.rational_peak,
    "turazza": peaks.turazza_udometric,
    "giandotti": peaks.giandotti_peak,
    "reservoir": reservoir.reservoir_udometric,
    "linear_reservoir": reservoir.linear_reservoir_peak,
}


@dataclass(frozen=True, eq=False)
class Peak:
    """One method's peak flow for some catchments, and the duration of the rain behind it."""

    estimate: Estimate
    flow_m3s: Floats
    duration_h: Floats


def compare_peaks(quantities: Mapping[str, Any]) -> dict[str, Peak]:
    """Apply the methods to quantities that are named like the formulas' arguments.

    They need a_mm, n, runoff_coefficient, area_km2 and concentration_time_h. Giandotti's also
    needs length_km and mean_height_m, and the reservoir method storage_m3_ha; one that lacks its
    quantities is left out.
    """

    def raining(duration_h: Floats) -> dict[str, Any]:
        depth_mm = quantities["a_mm"] * duration_h ** quantities["n"]
        rain = {"depth_mm": depth_mm, "intensity_mm_h": depth_mm / duration_h}
        return {**quantities, **rain, "duration_h": duration_h}

    tc_h = np.atleast_1d(quantities["concentration_time_h"])
    ls_ha_to_m3s = np.asarray(quantities["area_km2"]) / 10
    rational = estimate(peaks.rational_peak, raining(tc_h))
    turazza = estimate(peaks.turazza_udometric, raining(tc_h))

    giandotti_h = estimate(concentration.giandotti, quantities).values
    giandotti = estimate(peaks.giandotti_peak, raining(giandotti_h))

    stored = estimate(reservoir.reservoir_udometric, quantities)
    filling = {**quantities, "udometric_ls_ha": stored.values}
    stored_h = estimate(reservoir.reservoir_critical_duration, filling).values

    lagged = {"storage_constant_h": STORAGE_CONSTANT_RATIO * tc_h, **quantities}
    linear = estimate(reservoir.linear_reservoir_peak, lagged)
    linear_h = estimate(reservoir.linear_reservoir_critical_duration, lagged).values

    found = {
        "rational": Peak(rational, rational.values, tc_h),
        "turazza": Peak(turazza, turazza.values * ls_ha_to_m3s, tc_h),
        "giandotti": Peak(giandotti, giandotti.values, giandotti_h),
        "reservoir": Peak(stored, stored.values * ls_ha_to_m3s, stored_h),
        "linear_reservoir": Peak(linear, linear.values, linear_h),
    }
    return {name: peak for name, peak in found.items() if not peak.estimate.lacking}

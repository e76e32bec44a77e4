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

Depth = Callable[[Floats], Values]  # mm for a duration in hours, case by case
SPAN = 1.05  # a power law is fitted between the duration over this and the duration times this


@dataclass(frozen=True, eq=False)
class Peak:
    """One method's peak flow for some catchments, and the duration of the rain behind it."""

    estimate: Estimate
    flow_m3s: Floats
    duration_h: Floats


def compare_peaks(quantities: Mapping[str, Any], depth_mm: Depth) -> dict[str, Peak]:
    """Apply every method that has its quantities; see ``estimate_peak``."""
    found = {name: estimate_peak(name, quantities, depth_mm) for name in PEAK_METHODS}
    return {name: peak for name, peak in found.items() if not peak.estimate.lacking}


def estimate_peak(name: str, quantities: Mapping[str, Any], depth_mm: Depth) -> Peak:
    """Apply a method to quantities that are named like the formulas' arguments.

    All need runoff_coefficient, area_km2 and concentration_time_h. Giandotti's also needs
    length_km and mean_height_m, and the reservoir method storage_m3_ha.
    """
    formula = PEAK_METHODS[name]
    hours = np.atleast_1d(np.asarray(quantities["concentration_time_h"], dtype=float))
    if name in ("reservoir", "linear_reservoir"):
        given = {"storage_constant_h": STORAGE_CONSTANT_RATIO * hours, **quantities}
        found, hours = _at_critical_duration(formula, given, depth_mm, np.ones_like(hours))
    else:
        if name == "giandotti":
            hours = estimate(concentration.giandotti, quantities).values
        rain = {"depth_mm": depth_mm(hours), "duration_h": hours}
        found = estimate(
            formula, {**quantities, **rain, "intensity_mm_h": rain["depth_mm"] / hours}
        )
    per_hectare = found.method.unit == "l/(s ha)"
    flow_m3s = found.values * (np.asarray(quantities["area_km2"]) / 10 if per_hectare else 1)
    return Peak(found, flow_m3s, hours)


def largest_detention(
    quantities: Mapping[str, Any], depth_mm: Depth, limit_ls_ha: float
) -> tuple[Floats, Floats]:
    """Return the m3 that keep the outflow to a limit by the rain-only method, and the hours."""
    area_ha, coefficient = 100 * quantities["area_km2"], quantities["runoff_coefficient"]
    durations_h = np.geomspace(1 / 60, 1000, 1500)
    stored_m3 = np.array(
        [
            area_ha
            * (
                10 * coefficient * depth_mm(np.full(area_ha.shape, hours))
                - 3.6 * limit_ls_ha * hours
            )
            for hours in durations_h
        ]
    )
    return stored_m3.max(axis=0).clip(min=0), durations_h[stored_m3.argmax(axis=0)]


def _at_critical_duration(
    formula: Callable[..., Values], given: dict[str, Any], depth_mm: Depth, like: Floats
) -> tuple[Estimate, Floats]:
    """Apply a closed form that wants h = a t^n to a curve that may bend.

    The power law that touches the curve at the critical duration gives the curve's own peak. That
    duration is found by bisection, on either side of the bend at one hour.
    """

    def touching(hours: Floats) -> tuple[Estimate, Floats]:
        short, long = depth_mm(hours / SPAN), depth_mm(hours * SPAN)
        n = np.clip(np.log(long / short) / (2 * np.log(SPAN)), 0.02, 0.98)
        law = given | {"a_mm": depth_mm(hours) / hours**n, "n": n}
        found = estimate(formula, law)
        if formula is reservoir.linear_reservoir_peak:
            return found, estimate(reservoir.linear_reservoir_critical_duration, law).values
        filling = law | {"udometric_ls_ha": found.values}
        return found, estimate(reservoir.reservoir_critical_duration, filling).values

    trials = [touching(like * hours) for hours in (0.1, 10.0)]
    if np.allclose(trials[0][1], trials[1][1], rtol=1e-9, equal_nan=True):
        return trials[0]  # one power law
    trials = []
    for start_h, end_h in ((1e-3, 1.0), (1.0, 1e4)):
        low, high = like * start_h, like * end_h
        for _ in range(12):
            middle = np.sqrt(low * high)
            later = touching(middle)[1] > middle
            low, high = np.where(later, middle, low), np.where(later, high, middle)
        hours = np.sqrt(low * high)
        trials.append((touching(hours)[0], hours))
    (first, first_h), (second, second_h) = trials
    # A search that ends at the bend has found no critical duration on its side.
    first_is_root, second_is_root = first_h < 0.99, second_h > 1.01
    take = np.where(first_is_root == second_is_root, second.values > first.values, second_is_root)
    hours = np.where(take, second_h, first_h)
    found, critical_h = touching(hours)
    return found, np.where(np.isnan(critical_h), np.nan, hours)

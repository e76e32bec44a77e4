"""The flood step: times of concentration and peak flows at the end of every link."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catchkit import runoff
from catchkit.core.estimates import Estimate
from catchkit.core.progress import announce
from catchkit.core.quantities import Floats, Integers
from catchkit.core.warnings import warn, warn_about
from catchkit.rain import RainAnalysis, RainCurve
from catchkit.runoff.concentration import COVER_FACTORS, PERMEABILITY_FACTORS
from catchkit.runoff.design_peaks import Peak, compare_peaks
from catchkit.study import model
from catchkit.study.coefficients import Field
from catchkit.study.inputs import Inputs
from catchkit.study.steps.terrain import Landscape
from catchkit.terrain import Catchments


@dataclass(frozen=True, eq=False)
class Floods:
    """Arrays have an entry for each link. ``quantities`` are those that the formulas took."""

    quantities: dict[str, Any]
    times: runoff.ConcentrationTimes
    peaks: dict[RainCurve, dict[str, Peak]]


def estimate_floods(settings: model.Runoff, inputs: Inputs, landscape: Landscape) -> Floods:
    announce("Estimating times of concentration and peak flows")
    quantities = _quantities(settings, inputs, landscape)
    times = runoff.compare_concentration_times(quantities, settings.concentration)
    quantities["concentration_time_h"] = times.adopted_h
    curves = inputs.rain.curves if inputs.rain else ()
    if curves and "runoff_coefficient" not in quantities:
        warn(
            "no-runoff-coefficient",
            "There are no peak flows: give runoff.coefficient, or a [land] table that has one.",
        )
        curves = ()
    peaks = {
        curve: compare_peaks(quantities | {"a_mm": curve.a_mm, "n": curve.n}) for curve in curves
    }
    floods = Floods(quantities, times, peaks)

    links, names = landscape.outlet_links, landscape.names
    warn_of_times(times, "basin", names, links)
    _warn_of_other_times(times, links)
    if peaks:
        every = [peak for by_method in peaks.values() for peak in by_method.values()]
        warn_of_peaks(every, curves[0], "basin", names, links)
    _warn_of_reservoir(floods, names, links)
    return floods


def _quantities(settings: model.Runoff, inputs: Inputs, landscape: Landscape) -> dict[str, Any]:
    above = landscape.catchments
    with np.errstate(invalid="ignore"):  # a basin of one cell has no path
        slope = above.path_drop_m / (1000 * above.longest_flow_path_km)
    quantities = {
        "area_km2": above.area_km2,
        "length_km": above.longest_flow_path_km,
        "drop_m": above.path_drop_m,
        "slope": slope,
        "mean_height_m": np.round(above.mean_elevation_m - above.outlet_elevation_m, 6),
        "land_slope": above.mean_slope,
        "cover_factor": COVER_FACTORS.get(settings.cover or ""),
        "permeability_factor": PERMEABILITY_FACTORS.get(settings.permeability or ""),
        "velocity_ms": settings.velocity_ms,
        "storage_m3_ha": settings.storage_m3_ha,
        "storage_constant_h": settings.storage_constant_h,
        "alpha": settings.alpha,
    }
    for name in ("runoff_coefficient", "curve_number"):
        if name in inputs.fields:
            quantities[name] = _upstream_mean(name, inputs.fields[name], landscape)
    if settings.tr55:
        quantities |= _tr55_segments(settings.tr55, above, inputs.rain)
    return {name: value for name, value in quantities.items() if value is not None}


def _upstream_mean(name: str, field: Field, landscape: Landscape) -> Floats:
    if not isinstance(field, np.ndarray):
        return np.full(len(landscape.streams), field)
    mean, covered = landscape.tree.upstream_mean(field, landscape.streams.last_cell)
    warn_of_coverage(
        landscape.names,
        covered[landscape.outlet_links],
        f"The {name.replace('_', ' ')} is known for only part of {{}}; the mean of that part is "
        "used. Give a value under [runoff] for the rest.",
    )
    return mean


def warn_of_coverage(names: NDArray[Any], share: Floats, message: str) -> None:
    partial = share < 1 - 1e-9
    labels = [
        f"{name} ({np.floor(part * 1000) / 10:g} % covered)"
        for name, part in zip(names[partial], share[partial], strict=True)
    ]
    warn_about("partial-coverage", "basin", labels, message)


def _tr55_segments(
    tr55: model.Tr55, above: Catchments, rain: RainAnalysis | None
) -> dict[str, Any]:
    """Cut the longest path into sheet flow, shallow flow to the first stream cell, and channel."""
    sheet_m = np.minimum(above.overland_length_m, tr55.sheet_length_m)
    channel_m = np.round(1000 * above.longest_flow_path_km - above.overland_length_m, 6)
    with np.errstate(invalid="ignore"):
        overland_slope = above.overland_drop_m / above.overland_length_m
    return tr55.model_dump() | {
        "rain_2yr_24h_mm": tr55.rain_2yr_24h_mm or (rain and rain.gauge_depth_mm(24, 2)),
        "sheet_length_m": sheet_m,
        "sheet_slope": overland_slope,
        "shallow_length_m": above.overland_length_m - sheet_m,
        "shallow_slope": overland_slope,
        "channel_length_m": channel_m,
        "channel_slope": (above.path_drop_m - above.overland_drop_m) / np.maximum(channel_m, 1e-9),
    }


def warn_of_range(found: Estimate, noun: str, names: NDArray[Any], links: Integers) -> None:
    method = found.method
    warn_about(
        "outside-range",
        noun,
        names[found.outside_range[links]],
        f"{method.title} is outside its range ({method.range_text}) on {{}}.",
    )


def warn_of_times(
    times: runoff.ConcentrationTimes, noun: str, names: NDArray[Any], links: Integers
) -> None:
    adopted = times.adopted_method[links]
    for name, found in times.estimates.items():
        warn_of_range(found, noun, names[adopted == name], links[adopted == name])
    warn_about(
        "no-concentration-time",
        noun,
        names[adopted == ""],
        "The chosen formula gives no time of concentration for {}: the catchment has no length "
        "or no fall, or is beyond the formula's table. Choose another under [runoff].",
    )


def _warn_of_other_times(times: runoff.ConcentrationTimes, links: Integers) -> None:
    outside = [
        found.method.title
        for name, found in times.estimates.items()
        if (found.outside_range & (times.adopted_method != name))[links].any()
    ]
    if outside:
        warn(
            "outside-range",
            "Times of concentration that are shown for comparison, though outside their range: "
            f"{', '.join(outside)}.",
        )


def warn_of_peaks(
    peaks: list[Peak], curve: RainCurve, noun: str, names: NDArray[Any], links: Integers
) -> None:
    for peak in peaks:
        warn_of_range(peak.estimate, noun, names, links)
    low, high = curve.valid_h
    hours = np.array([peak.duration_h[links] for peak in peaks])
    for side, beyond in (("shorter", hours < low), ("longer", hours > high)):
        warn_about(
            "rain-extrapolated",
            noun,
            names[beyond.any(axis=0)],
            f"A design rain for {{}} is {side} than the {low:g} to {high:g} h that the rain "
            "curves hold for.",
        )


def _warn_of_reservoir(floods: Floods, names: NDArray[Any], links: Integers) -> None:
    durations = [by["reservoir"].duration_h for by in floods.peaks.values() if "reservoir" in by]
    if floods.peaks and not durations:
        warn("no-storage", "The reservoir method is left out: give runoff.storage_m3_ha.")
    elif durations:
        warn_about(
            "reservoir-too-fast",
            "basin",
            names[(np.min(durations, axis=0) < floods.times.adopted_h)[links]],
            "The reservoir method fills {} sooner than water can cross it, so that peak is too "
            "high. The storage is too small for a basin of this size.",
        )

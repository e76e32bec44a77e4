"""The hydrograph step: each basin as a whole by four methods, at its critical duration."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from catchkit import rain, runoff, terrain
from catchkit.core.display import Shown
from catchkit.core.progress import announce
from catchkit.core.quantities import Floats
from catchkit.core.warnings import warn_about
from catchkit.rain.bootstrap import RESAMPLES, band
from catchkit.runoff.design_peaks import STORAGE_CONSTANT_RATIO
from catchkit.runoff.hydrographs import volume_m3
from catchkit.study import model
from catchkit.study.steps.catchments import Quantities, subset
from catchkit.study.steps.floods import Floods
from catchkit.study.steps.rain import CatchmentRain
from catchkit.study.steps.terrain import Landscape
from catchkit.terrain.morphometry import area_quantiles

METHODS = ("scs", "nash", "linear_reservoir", "time_area")
LAG_RATIO = 0.6
_STEPS_IN_TC = 20
_MOST_STEPS = 1000
_LEVEL = 0.01  # a peak that a longer storm raises by less than this has stopped rising
_LEAST_SLOPE = 0.005
_UNPAVED_MS = 4.918  # TR-55's shallow flow, at a slope of 1


@dataclass(frozen=True, eq=False)
class Hydrograph(Shown):
    """A basin's flood from its critical storm. Flows are at 0, 1, 2 ... steps.

    Unless it is routed, it is the excess of each step spread by the unit response.
    """

    basin: str
    method: str
    return_period_yr: float
    step_h: float
    rain_mm: Floats
    excess_mm: float
    flow_m3s: Floats
    band_m3s: tuple[float, float] | None = None
    excess_steps_mm: Floats | None = None
    unit_response: Floats | None = None

    @property
    def duration_h(self) -> float:
        return self.rain_mm.size * self.step_h

    @property
    def peak_m3s(self) -> float:
        return float(self.flow_m3s.max())

    @property
    def peak_time_h(self) -> float:
        return float(self.flow_m3s.argmax() * self.step_h)

    @property
    def volume_m3(self) -> float:
        return volume_m3(self.flow_m3s, self.step_h)

    def to_dict(self) -> dict[str, Any]:
        figures = "peak_m3s", "peak_time_h", "duration_h", "excess_mm", "volume_m3", "step_h"
        return {name: float(getattr(self, name)) for name in figures} | {
            "band_m3s": self.band_m3s and list(self.band_m3s),
            "rain_mm": [float(f"{depth:.6g}") for depth in self.rain_mm],
            "flow_m3s": [float(f"{flow:.6g}") for flow in self.flow_m3s],
        }


@dataclass(frozen=True, eq=False)
class Catchment:
    """One catchment under a study's rules for storms, losses and responses."""

    settings: model.Hydrographs
    quantities: Quantities
    rain: CatchmentRain
    travel_time_h: Floats  # at equal shares of the area

    @property
    def tc_h(self) -> float:
        return float(self.quantities["concentration_time_h"])

    def durations_h(self) -> Floats:
        """Return the durations to try: the study's own, or from tc / 8 to a day or more."""
        if self.settings.duration_h:
            return np.array([self.settings.duration_h])
        longest = np.ceil(5 * np.log2(max(24 / self.tc_h, 6)))
        return np.asarray(self.tc_h * 2 ** (np.arange(-15, longest + 1) / 5))

    def storm(self, period: float, duration_h: float, step_h: float) -> Floats:
        shape, peak = self.settings.storm, self.settings.peak_position
        return rain.design_storm(self.rain.depth(period), duration_h, step_h, shape, peak)

    def storm_band(self, period: float, duration_h: float) -> tuple[float, float] | None:
        """Return what a storm is multiplied by at the two limits of its depth."""
        if not self.rain.is_resampled:
            return None
        hours = np.full(RESAMPLES, duration_h)
        depths_mm = np.asarray(self.rain.resampled_depth(period, RESAMPLES)(hours))
        limits_mm = band(depths_mm, self.rain.gauges[0].confidence).clip(min=0)
        low, high = limits_mm / self.rain.depth(period)(hours[:1])
        return low, high

    def excess(self, storm_mm: Floats, step_h: float) -> Floats:
        loss, horton = self.settings.loss_among(self.quantities), self.settings.horton
        if loss == "horton" and horton:
            return runoff.horton_excess(storm_mm, step_h, **horton.model_dump())
        if loss == "coefficient":
            return np.asarray(storm_mm * self.quantities["runoff_coefficient"])
        number = self.quantities["curve_number"]
        adjust = {"dry": runoff.dry_curve_number, "wet": runoff.wet_curve_number}.get(
            self.settings.moisture
        )
        return runoff.scs_excess(storm_mm, float(adjust(number) if adjust else number))

    def flow(self, method: str, excess_mm: Floats, step_h: float) -> Floats:
        response = self.response(method, step_h)
        return runoff.hydrograph(excess_mm, response, self.quantities["area_km2"], step_h)

    def response(self, method: str, step_h: float) -> Floats:
        if method == "scs":
            return runoff.scs_response(self.tc_h, step_h)
        if method == "nash":
            count = self.settings.nash_reservoirs
            return runoff.nash_response(count, LAG_RATIO * self.tc_h / count, step_h)
        if method == "linear_reservoir":
            usual_h = STORAGE_CONSTANT_RATIO * self.tc_h
            constant_h = self.quantities.get("storage_constant_h", usual_h)
            return runoff.nash_response(1, constant_h, step_h)
        longest_h = self.travel_time_h.max()
        stretch = self.tc_h / longest_h if self.settings.scale_travel_times and longest_h else 1
        return runoff.time_area_response(self.travel_time_h * stretch, step_h)


def time_step_h(duration_h: float, tc_h: float) -> float:
    return float(duration_h / min(np.ceil(duration_h / tc_h * _STEPS_IN_TC - 1e-9), _MOST_STEPS))


def critical(peaks: Sequence[float], storm: str) -> int:
    """Return the position of the worst duration.

    A peaked storm contains every shorter one, so its flood never falls: take where it levels off.
    """
    return int(np.argmax(np.array(peaks) >= max(peaks) * (1 if storm == "uniform" else 1 - _LEVEL)))


def travel_times(study: model.Study, landscape: Landscape) -> Floats:
    """Return each cell's hours to the last outlet: by slope on land, at one speed in streams."""
    slope = np.maximum(landscape.gradient.slope.reshape(-1), _LEAST_SLOPE)
    velocity_ms = np.where(
        landscape.streams.is_stream, study.runoff.velocity_ms, _UNPAVED_MS * np.sqrt(slope)
    )
    return landscape.tree.downstream_total(1 / (3600 * velocity_ms))


def catchments_of(
    settings: model.Hydrographs,
    quantities: Quantities,
    rain: CatchmentRain,
    basins: terrain.Basins,
    which: np.ndarray,
    hours: Floats,
) -> list[Catchment]:
    members, shares = basins.members(hours), np.linspace(0, 1, 201)
    return [
        Catchment(
            settings,
            subset(quantities, i),
            rain[[i]],
            area_quantiles(basins.tree.grid, hours, members[basin], shares)
            - hours[basins.outlets[basin]],
        )
        for i, basin in enumerate(which)
    ]


def design_hydrographs(
    study: model.Study, landscape: Landscape, floods: Floods, hours: Floats
) -> list[Hydrograph]:
    assert study.hydrographs is not None
    assert floods.rain is not None
    announce("Searching for the critical hydrographs")
    cells, which = np.unique(landscape.outlet_cells, return_inverse=True)
    basins = terrain.delineate_basins(landscape.tree, cells)
    catchments = catchments_of(
        study.hydrographs, floods.quantities, floods.rain, basins, which, hours
    )
    found, rising = [], []
    for name, catchment in zip(landscape.names, catchments, strict=True):
        if can_flood(catchment):
            own = [
                h for t in floods.rain.periods for h in _critical_hydrographs(name, catchment, t)
            ]
            longest_h = catchment.durations_h()[-1]
            found += own
            if (
                not study.hydrographs.duration_h
                and max(h.duration_h for h in own) > 0.8 * longest_h
            ):
                rising.append(name)
    warn_about(
        "no-critical-duration",
        "basin",
        rising,
        "A peak on {} still rises at the longest storm tried. Give hydrographs.duration_h.",
    )
    return found


def can_flood(catchment: Catchment) -> bool:
    """A basin with no time of concentration or no known loss was warned of already."""
    needed = {"scs": "curve_number", "coefficient": "runoff_coefficient"}
    name = needed.get(catchment.settings.loss_among(catchment.quantities), "area_km2")
    return bool(np.isfinite(catchment.tc_h + catchment.quantities[name]))


def _critical_hydrographs(name: str, catchment: Catchment, period: float) -> list[Hydrograph]:
    trials: dict[str, list[Hydrograph]] = {method: [] for method in METHODS}
    for duration_h in catchment.durations_h():
        step_h = time_step_h(duration_h, catchment.tc_h)
        storm_mm = catchment.storm(period, duration_h, step_h)
        excess_mm = catchment.excess(storm_mm, step_h)
        for method, tried in trials.items():
            flow_m3s = catchment.flow(method, excess_mm, step_h)
            tried.append(
                Hydrograph(name, method, period, step_h, storm_mm, float(excess_mm.sum()), flow_m3s)
            )

    def completed(worst: Hydrograph) -> Hydrograph:
        def peak_m3s(factor: float) -> float:
            excess_mm = catchment.excess(factor * worst.rain_mm, worst.step_h)
            return float(catchment.flow(worst.method, excess_mm, worst.step_h).max())

        factors = catchment.storm_band(period, worst.duration_h)
        return replace(
            worst,
            band_m3s=factors and (peak_m3s(factors[0]), peak_m3s(factors[1])),
            excess_steps_mm=catchment.excess(worst.rain_mm, worst.step_h),
            unit_response=catchment.response(worst.method, worst.step_h),
        )

    storm = catchment.settings.storm
    return [
        completed(tried[critical([h.peak_m3s for h in tried], storm)]) for tried in trials.values()
    ]

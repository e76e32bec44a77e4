"""The rain step: the design depth over each catchment."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from catchkit import rain, terrain
from catchkit.core.estimates import Estimate, estimate
from catchkit.core.quantities import Floats, Integers
from catchkit.rain.areal import AREAL_REDUCTIONS
from catchkit.runoff.design_peaks import Depth
from catchkit.study.inputs import Inputs

_REFIT_H = np.array([0.25, 0.5, 1, 3, 6, 12, 24])


@dataclass(frozen=True, eq=False)
class CatchmentRain:
    """``weights`` has a row for each gauge and a column for each catchment."""

    gauges: list[rain.RainAnalysis]
    weights: Floats
    area_km2: Floats
    reduction: str

    @classmethod
    def over(
        cls, inputs: Inputs, reduction: str, tree: terrain.FlowTree, cells: Integers
    ) -> "CatchmentRain":
        gauges, area_m2 = [station.analysis for station in inputs.stations], tree.area_m2[cells]
        weights = np.ones((1, cells.size))
        if network := inputs.gauge_network:
            fields = map(network.spread, np.eye(len(gauges)))
            weights = np.array([tree.upstream_total(field)[cells] for field in fields])
        return cls(gauges, weights / weights.sum(axis=0), area_m2 / 1e6, reduction)

    def __getitem__(self, which: Any) -> "CatchmentRain":
        return replace(self, weights=self.weights[:, which], area_km2=self.area_km2[which])

    @property
    def periods(self) -> tuple[float, ...]:
        return self.gauges[0].return_periods if self.gauges[0].curves else ()

    @property
    def valid_h(self) -> tuple[float, float]:
        lows, highs = zip(*(gauge.curves[0].valid_h for gauge in self.gauges), strict=True)
        return max(lows), min(highs)

    @property
    def is_resampled(self) -> bool:
        return any(gauge.curves[0].resamples is not None for gauge in self.gauges)

    def reduction_at(self, hours: Floats) -> Estimate:
        return estimate(
            AREAL_REDUCTIONS[self.reduction], {"area_km2": self.area_km2, "duration_h": hours}
        )

    def depth(self, period: float) -> Depth:
        """Return mm for hours, a value for each catchment; a single catchment takes many hours."""
        curves = [gauge.curve(period) for gauge in self.gauges]
        return lambda hours: self._areal([curve.depth_mm(hours) for curve in curves], hours)

    def resampled_depth(self, period: float, count: int) -> Depth:
        """The same for each catchment's resamples, which follow each other in one flat array."""
        curves, each = (
            [g.curve(period) for g in self.gauges],
            self[np.arange(self.area_km2.size).repeat(count)],
        )
        return lambda hours: each._areal(
            [curve.resampled_depth_mm(hours.reshape(-1, count), count).ravel() for curve in curves],
            hours,
        )

    def mean_analysis(self) -> rain.RainAnalysis:
        """Return the curves of the first catchment, weighted and refitted but not reduced."""
        point, (low, high) = replace(self[:1], reduction="none"), self.valid_h
        hours = np.unique(_REFIT_H.clip(max(low, 1 / 60), high))
        curves = (rain.fit_curve(hours, np.asarray(point.depth(t)(hours)), t) for t in self.periods)
        first = self.gauges[0]
        return rain.RainAnalysis(
            tuple(curves),
            return_periods=self.periods,
            confidence=first.confidence,
            climate_factor=first.climate_factor,
        )

    def _areal(self, at_gauges_mm: list[Any], hours: Floats) -> Floats:
        point_mm = sum(
            weight * depth for weight, depth in zip(self.weights, at_gauges_mm, strict=True)
        )
        return np.asarray(
            point_mm * (1 if self.reduction == "none" else self.reduction_at(hours).values)
        )

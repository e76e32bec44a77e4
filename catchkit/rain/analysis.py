"""The frequency analysis of a gauge: quantiles for each duration, and a curve for each period."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import RETURN_PERIOD, Floats
from catchkit.core.warnings import warn, warn_about
from catchkit.rain.curves import USUAL_DURATIONS_H, RainCurve, fit_curve
from catchkit.rain.frequency import MIN_YEARS, Distribution, can_be_fitted, fit_distribution
from catchkit.rain.maxima import AnnualMaxima

_SHORT_RECORD_YEARS = 10
_MISFIT = 0.1


@dataclass(frozen=True, eq=False)
class DurationSummary:
    """The annual maxima of one duration. With too few to fit, ``depth_mm`` is empty."""

    duration_h: float
    sample_mm: Floats
    distribution: Distribution | None
    depth_mm: dict[float, float]  # by return period

    def to_dict(self) -> dict[str, Any]:
        return {
            "duration_h": self.duration_h,
            "years": self.sample_mm.size,
            "mean_mm": float(self.sample_mm.mean()),
            "sd_mm": float(self.sample_mm.std(ddof=1)) if self.sample_mm.size > 1 else None,
            "max_mm": float(self.sample_mm.max()),
            "depth_mm": {f"{period:g}": depth for period, depth in self.depth_mm.items()},
        }


@dataclass(frozen=True, eq=False)
class RainAnalysis:
    """Design rain: curves in order of return period, and the maxima behind them if any."""

    curves: tuple[RainCurve, ...]
    durations: tuple[DurationSummary, ...] = ()
    distribution: str | None = None

    def curve(self, return_period_yr: float) -> RainCurve:
        for curve in self.curves:
            if curve.return_period_yr == return_period_yr:
                return curve
        raise InputError(f"There is no rain curve for a return period of {return_period_yr:g}.")

    def gauge_depth_mm(self, duration_h: float, return_period_yr: float) -> float | None:
        """Return a quantile of the gauge's own maxima, if it has them for that duration."""
        for duration in self.durations:
            if duration.duration_h == duration_h and duration.distribution:
                return float(duration.distribution.depth_mm(return_period_yr))
        return None

    def to_dict(self) -> dict[str, Any]:
        return {
            "distribution": self.distribution,
            "annual_maxima": [duration.to_dict() for duration in self.durations],
            "curves": [vars(curve) | {"valid_h": list(curve.valid_h)} for curve in self.curves],
            "record": None,
            "erosivity_r": None,
        }


def analyse_maxima(
    maxima: AnnualMaxima,
    return_periods: Sequence[float] = (10, 50, 100),
    *,
    distribution: str = "gumbel",
    n: float | None = None,
    valid_h: tuple[float, float] | None = None,
) -> RainAnalysis:
    """Fit each duration by moments, then h = a t^n through the quantiles of each return period.

    The curves go through the durations within ``valid_h``. By default these are the ones of an
    hour or more, since shorter storms follow a steeper law. With a single duration a curve needs
    ``n``; without it there are quantiles but no curves.
    """
    periods = np.unique(RETURN_PERIOD.require("a return period", return_periods))
    durations = tuple(
        _summarise(float(hours), maxima.sample(column), distribution, periods)
        for column, hours in enumerate(maxima.duration_h)
        if maxima.sample(column).size
    )
    fitted = [duration for duration in durations if duration.distribution]
    _warn_of_record(maxima, durations, periods)
    basis = _curve_basis(fitted, valid_h)
    if not basis or (len(basis) == 1 and n is None):
        return RainAnalysis((), durations, distribution)

    hours = np.array([duration.duration_h for duration in basis])
    curves = []
    for period in periods.tolist():
        depth_mm = np.array([duration.depth_mm[period] for duration in basis])
        if n is None:
            curves.append(fit_curve(hours, depth_mm, period))
        else:
            a_mm = float(np.exp(np.mean(np.log(depth_mm / hours**n))))
            usual = USUAL_DURATIONS_H if len(basis) == 1 else (hours[0], hours[-1])
            low, high = valid_h or (min(usual[0], hours[0]), max(usual[1], hours[-1]))
            curves.append(RainCurve(a_mm, n, period, (float(low), float(high))))
    warn_of_crossing(curves)
    _warn_of_misfit(curves[-1], fitted)
    return RainAnalysis(tuple(curves), durations, distribution)


def _summarise(hours: float, sample: Floats, distribution: str, periods: Floats) -> DurationSummary:
    if not can_be_fitted(sample):
        return DurationSummary(hours, sample, None, {})
    fitted = fit_distribution(sample, distribution)
    depth_mm = np.asarray(fitted.depth_mm(periods))
    if depth_mm[0] <= 0:
        raise InputError(
            f"The {hours:g} h depth for {periods[0]:g} years comes out at {depth_mm[0]:.1f} mm. "
            "Ask for a longer return period, or check the record for a wrong value."
        )
    by_period = dict(zip(periods.tolist(), depth_mm.tolist(), strict=True))
    return DurationSummary(hours, sample, fitted, by_period)


def _curve_basis(
    fitted: list[DurationSummary], valid_h: tuple[float, float] | None
) -> list[DurationSummary]:
    low, high = valid_h or (1, np.inf)
    chosen = [duration for duration in fitted if low <= duration.duration_h <= high]
    return chosen if valid_h or len(chosen) > 1 else fitted


def _warn_of_record(
    maxima: AnnualMaxima, durations: tuple[DurationSummary, ...], periods: Floats
) -> None:
    years = {f"{d.duration_h:g} h": d.sample_mm.size for d in durations if d.distribution}
    warn_about(
        "rain-not-fitted",
        "duration",
        [f"{duration.duration_h:g} h" for duration in durations if not duration.distribution],
        f"No fit for {{}}: it takes at least {MIN_YEARS} annual maxima that are not all equal.",
    )
    warn_about(
        "rain-short-record",
        "duration",
        [name for name, count in years.items() if count < _SHORT_RECORD_YEARS],
        f"Fewer than {_SHORT_RECORD_YEARS} years of maxima for {{}}: the depths are very unsure.",
    )
    warn_about(
        "rain-beyond-record",
        "duration",
        [f"{name} with {count} years" for name, count in years.items() if periods[-1] > 2 * count],
        f"A return period of {periods[-1]:g} years is more than twice the record of {{}}.",
    )
    warn_about(
        "rain-depth-falls",
        "year",
        maxima.inconsistent_years,
        "A longer duration holds less rain than a shorter one in {}. The values are used as given.",
    )


def _warn_of_misfit(curve: RainCurve, fitted: list[DurationSummary]) -> None:
    period = curve.return_period_yr or 0
    errors = {
        d.duration_h: float(curve.depth_mm(d.duration_h)) / d.depth_mm[period] - 1 for d in fitted
    }
    warn_about(
        "rain-curve-misfit",
        "duration",
        [
            f"{hours:.3g} h by {error:+.0%}"
            for hours, error in errors.items()
            if abs(error) > _MISFIT
        ],
        f"The {period:g}-year curve misses the gauge's own depth for {{}}. For storms that long, "
        "fit it to a narrower span with valid_h.",
    )


def warn_of_crossing(curves: Sequence[RainCurve]) -> None:
    for lower, higher in pairwise(curves):
        ends = np.array(lower.valid_h)
        if np.any(higher.depth_mm(ends) < lower.depth_mm(ends)):
            warn(
                "rain-curves-cross",
                f"The curves for {lower.return_period_yr:g} and {higher.return_period_yr:g} years "
                "cross. Check the input for a wrong value.",
            )

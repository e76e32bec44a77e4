"""The warnings of a frequency analysis."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from catchkit.core.warnings import warn, warn_about
from catchkit.rain.curves import RainCurve
from catchkit.rain.distributions import MIN_YEARS
from catchkit.rain.maxima import AnnualMaxima
from catchkit.rain.screening import SIGNIFICANCE

if TYPE_CHECKING:
    from catchkit.rain.analysis import RainAnalysis

_SHORT_RECORD_YEARS = {"gumbel": 10, "lognormal": 10, "gev": 30}
MISFIT = 0.1


def warn_of_maxima(maxima: AnnualMaxima, analysis: "RainAnalysis") -> None:
    fitted = [duration for duration in analysis.durations if duration.screening]
    longest, least = analysis.return_periods[-1], _SHORT_RECORD_YEARS[str(analysis.distribution)]

    def about(code: str, detail: Callable[[Any], Any], message: str) -> None:
        labels = [f"{d.duration_h:.3g} h {detail(d)}" for d in fitted if detail(d)]
        warn_about(code, "duration", labels, message)

    def misfit(duration: Any) -> str | None:
        error = (
            analysis.curves[-1].depth_mm(duration.duration_h)
            / duration.distribution.depth_mm(longest)
            - 1
        )
        return f"by {error:+.0%}" if abs(error) > MISFIT else None

    warn_about(
        "rain-not-fitted",
        "duration",
        [f"{d.duration_h:.3g} h" for d in analysis.durations if not d.screening],
        f"No fit for {{}}: it takes at least {MIN_YEARS} annual maxima that are not all equal.",
    )
    about(
        "rain-short-record",
        lambda d: d.years.size < least and f"with {d.years.size} years",
        f"A {analysis.distribution} fit wants {least} years, so the depths of {{}} are unsure.",
    )
    about(
        "rain-beyond-record",
        lambda d: longest > 2 * d.years.size and f"with {d.years.size} years",
        f"A return period of {longest:g} years is more than twice the record of {{}}.",
    )
    about(
        "rain-poor-fit",
        lambda d: d.screening.fit_p < SIGNIFICANCE and f"at p = {d.screening.fit_p:.3f}",
        f"The Anderson-Darling test rejects the {analysis.distribution} fit for {{}}.",
    )
    about(
        "rain-trend",
        lambda d: (
            d.screening.trend_p is not None
            and d.screening.trend_p < SIGNIFICANCE
            and f"by {d.screening.trend_mm_yr:+.2g} mm a year"
        ),
        "The maxima have a trend for {}, and the fit assumes none. Was the gauge moved or changed?",
    )
    about(
        "rain-outlier",
        lambda d: " and ".join(f"in {year}" for year in d.screening.outlier_years),
        "A maximum lies far from the others for {}. It is kept: check it against the source.",
    )
    warn_about(
        "rain-depth-falls",
        "year",
        maxima.inconsistent_years,
        "A longer duration holds less rain than a shorter one in {}. The values are used as given.",
    )
    if analysis.curves:
        warn_of_crossing(analysis.curves)
        about(
            "rain-curve-misfit",
            misfit,
            f"The {longest:g}-year curve misses the gauge's own depth for {{}}. For storms that "
            "long, fit it to a narrower span with valid_h.",
        )


def warn_of_crossing(curves: Sequence[RainCurve]) -> None:
    for lower, higher in pairwise(curves):
        ends = np.array([*lower.valid_h, np.clip(1, *lower.valid_h)])
        if np.any(higher.depth_mm(ends) < lower.depth_mm(ends)):
            warn(
                "rain-curves-cross",
                f"The curves for {lower.return_period_yr:g} and {higher.return_period_yr:g} years "
                'cross. Check the input, or use curve_method = "scale-invariant".',
            )

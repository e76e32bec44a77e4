"""Depth-duration curves, h = a t^n."""

from dataclasses import dataclass

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.method import MATARRESE, method
from catchkit.core.quantities import EXPONENT, POSITIVE, Exponent, Floats, Mask, Positive, Values

USUAL_DURATIONS_H = (1.0, 24.0)


@method(
    "Depth-duration curve",
    "h = a t^n",
    symbols="a n t",
    unit="mm",
    source=MATARRESE,
    example=((63.5465, 0.26679, 24), 148.36),
)
def rain_depth(a_mm: Positive, n: Exponent, duration_h: Positive) -> Values:
    """a is the depth of one hour. It changes with the unit of time: a per day is a 24^n."""
    return np.asarray(a_mm * duration_h**n)


@dataclass(frozen=True)
class RainCurve:
    """h = a t^n with h in mm and t in hours; ``valid_h`` are the durations behind it."""

    a_mm: float
    n: float
    return_period_yr: float | None = None
    valid_h: tuple[float, float] = USUAL_DURATIONS_H
    r_squared: float | None = None

    def __post_init__(self) -> None:
        POSITIVE.require("a_mm", self.a_mm)
        EXPONENT.require("n", self.n)

    def depth_mm(self, duration_h: Values) -> Values:
        return rain_depth(self.a_mm, self.n, duration_h)

    def intensity_mm_h(self, duration_h: Values) -> Values:
        return self.depth_mm(duration_h) / duration_h

    def extrapolates(self, duration_h: Values) -> Mask:
        """Tell which durations lie outside those that the curve was made from."""
        return np.asarray((duration_h < self.valid_h[0]) | (duration_h > self.valid_h[1]))


def fit_curve(
    duration_h: Floats, depth_mm: Floats, return_period_yr: float | None = None
) -> RainCurve:
    """Fit ln h on ln t by least squares, through quantiles or through a critical case."""
    hours = POSITIVE.require("duration_h", duration_h)
    log_t, log_h = np.log(hours), np.log(POSITIVE.require("depth_mm", depth_mm))
    if log_t.shape != log_h.shape or np.unique(log_t).size < 2:
        raise InputError("A curve needs a depth for each of at least two different durations.")
    n, log_a = np.polyfit(log_t, log_h, 1)
    if not 1e-9 < n < 1:
        raise InputError(
            f"The depths give a curve with n = {n:.3f}, and rain has 0 < n < 1. "
            + ("They may be intensities: if so, give their unit as mm/h." if n < 1 else "")
            + " Check the durations and the unit."
        )
    return RainCurve(
        a_mm=float(np.exp(log_a)),
        n=float(n),
        return_period_yr=return_period_yr,
        valid_h=(float(hours.min()), float(hours.max())),
        r_squared=float(np.corrcoef(log_t, log_h)[0, 1] ** 2),
    )

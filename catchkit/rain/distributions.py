"""Fitting annual maxima.

Every fit works along the last axis and skips NaN, so one call fits a thousand resamples.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from catchkit.core.errors import InputError, suggest
from catchkit.core.method import declaration
from catchkit.core.quantities import NON_NEGATIVE, POSITIVE, RETURN_PERIOD, Floats, Values
from catchkit.rain.frequency import gev_depth

MIN_YEARS = 3
DISTRIBUTIONS = ("gumbel", "gev", "lognormal")
FITS = ("moments", "lmoments")


@dataclass(frozen=True, eq=False)
class Distribution:
    """Gumbel's is the GEV with no shape. The log-normal's parameters are of log10 of the depth."""

    name: str
    location: Any
    scale: Any
    shape: Any = 0.0

    def depth_mm(self, return_period_yr: Values) -> Values:
        period = RETURN_PERIOD.require("return_period_yr", return_period_yr)
        if self.name == "lognormal":
            from scipy.special import ndtri

            return np.asarray(10 ** (self.location - self.scale * ndtri(1 / period)))[()]
        quantile = declaration(gev_depth).formula(self.location, self.scale, self.shape, period)
        return np.asarray(quantile)[()]

    def non_exceedance(self, depth_mm: Floats) -> Floats:
        if self.name == "lognormal":
            from scipy.special import ndtr

            return np.asarray(ndtr((np.log10(depth_mm) - self.location) / self.scale))
        k = np.where(np.abs(self.shape) < 1e-12, 1e-12, self.shape)
        inside = np.maximum(-k * (depth_mm - self.location) / self.scale, -1)
        with np.errstate(divide="ignore", over="ignore"):
            return np.asarray(np.exp(-np.exp(np.log1p(inside) / k)))


def fit_distribution(
    depth_mm: Floats, distribution: str = "gumbel", fit: str = "moments"
) -> Distribution:
    """Fit "gumbel", "gev" or "lognormal" to annual maxima by "moments" or "lmoments"."""
    require_choices(distribution, fit)
    sample = (POSITIVE if distribution == "lognormal" else NON_NEGATIVE).require(
        "depth_mm", depth_mm
    )
    if not can_be_fitted(sample):
        raise InputError(f"A fit needs at least {MIN_YEARS} annual maxima that are not all equal.")
    fitted = fit_many(sample, distribution, fit)
    found = [float(np.squeeze(value)) for value in (fitted.location, fitted.scale, fitted.shape)]
    if not np.isfinite(found).all():
        raise InputError(
            f"The maxima are too skewed for a {distribution} fit by {fit}; try gumbel."
        )
    return Distribution(distribution, *found)


def require_choices(distribution: str, fit: str) -> None:
    for name, value, choices in (("distribution", distribution, DISTRIBUTIONS), ("fit", fit, FITS)):
        if value not in choices:
            raise InputError(f"{name} is '{value}'. {suggest(value, choices)}")


def can_be_fitted(depth_mm: Floats) -> bool:
    return depth_mm.size >= MIN_YEARS and bool(np.ptp(depth_mm) > 1e-9)


def fit_many(samples: Floats, distribution: str, fit: str) -> Distribution:
    """The parameters keep a last axis of length 1, and are NaN where a sample has no fit."""
    with np.errstate(all="ignore"):
        values = np.log10(samples) if distribution == "lognormal" else samples
        mean, spread, skew = l_moments(values) if fit == "lmoments" else _moments(values)
        if distribution == "lognormal":
            return Distribution(
                distribution, mean, spread * (np.sqrt(np.pi) if fit == "lmoments" else 1)
            )
        if distribution == "gumbel":
            scale = spread / (np.log(2) if fit == "lmoments" else np.pi / np.sqrt(6))
            return Distribution(distribution, mean - np.euler_gamma * scale, scale)
        return _gev(mean, spread, skew, by_l_moments=fit == "lmoments")


def l_moments(samples: Floats) -> tuple[Floats, Floats, Floats]:
    """Return Hosking's l1, l2 and t3."""
    x = np.sort(samples, axis=-1)
    n, j = np.sum(~np.isnan(x), axis=-1, keepdims=True), np.arange(x.shape[-1])
    weights = 1, j / (n - 1), j * (j - 1) / ((n - 1) * (n - 2))
    b0, b1, b2 = (np.nansum(x * weight, axis=-1, keepdims=True) / n for weight in weights)
    return b0, 2 * b1 - b0, (6 * b2 - 6 * b1 + b0) / (2 * b1 - b0)


def _moments(x: Floats) -> tuple[Floats, Floats, Floats]:
    n = np.sum(~np.isnan(x), axis=-1, keepdims=True)
    mean = np.nansum(x, axis=-1, keepdims=True) / n
    deviation = np.nan_to_num(x - mean)
    squares = deviation * deviation
    second, third = (part.sum(axis=-1, keepdims=True) for part in (squares, squares * deviation))
    sd = np.sqrt(second / (n - 1))
    return mean, sd, n * third / ((n - 1) * (n - 2) * sd**3)


def _gev(mean: Floats, spread: Floats, skew: Floats, *, by_l_moments: bool) -> Distribution:
    from scipy.optimize.elementwise import find_root
    from scipy.special import gamma

    def off_zero(k: Floats) -> Floats:  # the formulas are 0/0 at Gumbel's k = 0
        least = 1e-7 if by_l_moments else 1e-3
        return np.where(np.abs(k) < least, np.copysign(least, k), k)

    def skew_of(k: Floats) -> Floats:
        if by_l_moments:
            return np.asarray(2 * (1 - 3**-k) / (1 - 2**-k) - 3)
        g1, g2, g3 = (gamma(1 + power * k) for power in (1, 2, 3))
        return np.asarray(np.sign(k) * (3 * g1 * g2 - g3 - 2 * g1**3) / (g2 - g1**2) ** 1.5)

    bracket = (-0.999 if by_l_moments else -0.333, 5.0)
    root = find_root(lambda k, found: skew_of(off_zero(k)) - found, bracket, args=(skew,))
    k = off_zero(np.where(root.success, root.x, np.nan))
    g1 = gamma(1 + k)
    per_scale = (1 - 2**-k) * g1 / k if by_l_moments else np.sqrt(gamma(1 + 2 * k) - g1**2) / abs(k)
    scale = spread / per_scale
    return Distribution("gev", mean - scale * (1 - g1) / k, scale, k)

"""Distributions of annual maxima, and the depth that has a given return period."""

from dataclasses import dataclass
from statistics import NormalDist
from typing import Self

import numpy as np

from catchkit.core.errors import InputError, suggest
from catchkit.core.method import MATARRESE, method
from catchkit.core.quantities import (
    NON_NEGATIVE,
    POSITIVE,
    Floats,
    Positive,
    Real,
    ReturnPeriod,
    Values,
)

MIN_YEARS = 3


@method(
    "Hazen plotting position",
    "F = (2 m - 1) / (2 N)",
    symbols="m N",
    unit="-",
    source=f"Hazen, in {MATARRESE}",
    example=((1, 28), 0.01786),
)
def hazen_exceedance(rank: Positive, years: Positive) -> Values:
    """The yearly chance of exceeding the rank-th largest maximum; its inverse is T."""
    _check_rank(rank, years)
    return (2 * rank - 1) / (2 * years)


@method(
    "Chegodayev plotting position",
    "F = (m - 0.3) / (N + 0.4)",
    symbols="m N",
    unit="-",
    source=MATARRESE,
    example=((1, 28), 0.02465),
)
def chegodayev_exceedance(rank: Positive, years: Positive) -> Values:
    """The yearly chance of exceeding the rank-th largest maximum; its inverse is T."""
    _check_rank(rank, years)
    return (rank - 0.3) / (years + 0.4)


@method(
    "Gumbel quantile by moments",
    "h = mean - 0.450 sd - ln(ln(T / (T - 1))) sd / 1.283",
    symbols="mean sd T",
    unit="mm",
    source=f"Gumbel, in {MATARRESE}",
    example=((48.064, 22.526, 100), 118.69),
)
def gumbel_depth(mean_mm: Positive, sd_mm: Positive, return_period_yr: ReturnPeriod) -> Values:
    """The standard deviation divides by N - 1. The two constants are used unrounded."""
    reduced = -np.log(-np.log1p(-1 / return_period_yr))
    return np.asarray(mean_mm + sd_mm * np.sqrt(6) / np.pi * (reduced - np.euler_gamma))


@method(
    "Log-normal quantile",
    "h = 10^(mean + z(1 - 1/T) sd)",
    symbols="mean sd T",
    unit="mm",
    source=MATARRESE,
    example=((1.63839, 0.19953, 100), 126.64),
)
def lognormal_depth(log_mean: Real, log_sd: Positive, return_period_yr: ReturnPeriod) -> Values:
    """The moments are those of log10 of the depths in mm; z is the standard normal quantile."""
    z = np.vectorize(NormalDist().inv_cdf, otypes=[float])(1 / np.asarray(return_period_yr))
    return np.asarray(10 ** (log_mean - z * log_sd))


@dataclass(frozen=True)
class Gumbel:
    mean_mm: float
    sd_mm: float

    @classmethod
    def fit(cls, depth_mm: Floats) -> Self:
        return cls(float(np.mean(depth_mm)), float(np.std(depth_mm, ddof=1)))

    def depth_mm(self, return_period_yr: Values) -> Values:
        return gumbel_depth(self.mean_mm, self.sd_mm, return_period_yr)


@dataclass(frozen=True)
class LogNormal:
    log_mean: float
    log_sd: float

    @classmethod
    def fit(cls, depth_mm: Floats) -> Self:
        logs = np.log10(POSITIVE.require("a depth in a log-normal fit", depth_mm))
        return cls(float(logs.mean()), float(logs.std(ddof=1)))

    def depth_mm(self, return_period_yr: Values) -> Values:
        return lognormal_depth(self.log_mean, self.log_sd, return_period_yr)


Distribution = Gumbel | LogNormal
DISTRIBUTIONS: dict[str, type[Distribution]] = {"gumbel": Gumbel, "lognormal": LogNormal}


def fit_distribution(depth_mm: Floats, distribution: str = "gumbel") -> Distribution:
    """Fit "gumbel" or "lognormal" to annual maxima by the method of moments."""
    if distribution not in DISTRIBUTIONS:
        raise InputError(
            f"distribution is '{distribution}'. {suggest(distribution, DISTRIBUTIONS)}"
        )
    sample = NON_NEGATIVE.require("depth_mm", depth_mm)
    if not can_be_fitted(sample):
        raise InputError(f"A fit needs at least {MIN_YEARS} annual maxima that are not all equal.")
    return DISTRIBUTIONS[distribution].fit(sample)


def can_be_fitted(depth_mm: Floats) -> bool:
    return depth_mm.size >= MIN_YEARS and bool(np.ptp(depth_mm) > 0)


def _check_rank(rank: Values, years: Values) -> None:
    if np.any((rank < 1) | (rank > years)):
        raise InputError(f"rank is {rank}; it must be from 1 to the number of years, {years}.")

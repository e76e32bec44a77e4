"""Tests of a sample of annual maxima: goodness of fit, trend and outliers."""

from dataclasses import dataclass

import numpy as np

from catchkit.core.quantities import Floats, Integers
from catchkit.rain.distributions import Distribution, fit_many

SIGNIFICANCE = 0.01  # strict, since each gauge is tested at many durations
_SIMULATIONS = 999
_LEAST_YEARS = 10


@dataclass(frozen=True)
class Screening:
    """``fit_p`` is the chance of so large an Anderson-Darling statistic if the fit were true."""

    kolmogorov_smirnov: float
    anderson_darling: float
    fit_p: float
    trend_mm_yr: float | None  # Sen's slope
    trend_p: float | None  # Mann and Kendall's test
    outlier_years: list[int]  # Grubbs' test on the logarithms


def screen(
    years: Integers, depth_mm: Floats, fitted: Distribution, fit: str, seed: int
) -> Screening:
    count = depth_mm.size
    chance, rank = fitted.non_exceedance(np.sort(depth_mm)), np.arange(count)
    # Tables of the statistic hold for known parameters; fitted ones need a simulation.
    periods = 1 / np.random.default_rng(seed).uniform(1e-9, 1 - 1e-9, (_SIMULATIONS, count))
    simulated = np.sort(fitted.depth_mm(periods))
    rivals = _anderson_darling(fit_many(simulated, fitted.name, fit).non_exceedance(simulated))
    found = float(_anderson_darling(chance))
    trend_mm_yr, trend_p = _trend(years, depth_mm) if count >= _LEAST_YEARS else (None, None)
    return Screening(
        float(max((chance - rank / count).max(), ((rank + 1) / count - chance).max())),
        found,
        float((1 + np.sum(rivals >= found)) / (1 + np.isfinite(rivals).sum())),
        trend_mm_yr,
        trend_p,
        _outliers(years, depth_mm) if count >= _LEAST_YEARS else [],
    )


def _anderson_darling(chance: Floats) -> Floats:
    chance, count = chance.clip(1e-12, 1 - 1e-12), chance.shape[-1]
    terms = (2 * np.arange(count) + 1) * (np.log(chance) + np.log1p(-chance[..., ::-1]))
    return np.asarray(-count - terms.mean(axis=-1))


def _trend(years: Integers, depth_mm: Floats) -> tuple[float, float]:
    from scipy import stats

    slope = stats.theilslopes(depth_mm, years).slope
    return float(slope), float(stats.kendalltau(years, depth_mm).pvalue)


def _outliers(years: Integers, depth_mm: Floats) -> list[int]:
    from scipy.special import stdtrit

    logs, n = np.log(depth_mm), depth_mm.size
    t = stdtrit(n - 2, SIGNIFICANCE / (2 * n))
    limit = (n - 1) / np.sqrt(n) * np.sqrt(t**2 / (n - 2 + t**2))
    return [int(year) for year in years[np.abs(logs - logs.mean()) > limit * logs.std(ddof=1)]]

"""From annual maxima to design depths and depth-duration curves."""

from catchkit.rain.analysis import DurationSummary, RainAnalysis, analyse_maxima
from catchkit.rain.curves import RainCurve, fit_curve, rain_depth
from catchkit.rain.frequency import (
    Gumbel,
    LogNormal,
    chegodayev_exceedance,
    fit_distribution,
    gumbel_depth,
    hazen_exceedance,
    lognormal_depth,
)
from catchkit.rain.maxima import AnnualMaxima

__all__ = [
    "AnnualMaxima",
    "DurationSummary",
    "Gumbel",
    "LogNormal",
    "RainAnalysis",
    "RainCurve",
    "analyse_maxima",
    "chegodayev_exceedance",
    "fit_curve",
    "fit_distribution",
    "gumbel_depth",
    "hazen_exceedance",
    "lognormal_depth",
    "rain_depth",
]

"""From a gauge record to design depths, curves, storms and erosivity."""

from catchkit.rain.analysis import DurationSummary, RainAnalysis, analyse_maxima
from catchkit.rain.areal import (
    areal_depth,
    gauge_weights,
    koutsoyiannis_reduction,
    moisello_papiri_reduction,
    puppini_reduction,
    temez_reduction,
)
from catchkit.rain.curves import RainCurve, fit_curve, rain_depth, scale_invariant_depth
from catchkit.rain.distributions import Distribution, fit_distribution, l_moments
from catchkit.rain.energy import (
    brown_foster_energy,
    lombardi_erosivity,
    lombardi_i30_erosivity,
    mcgregor_energy,
    median_drop_size,
    storm_erosivity,
    wischmeier_energy,
)
from catchkit.rain.erosivity import (
    Erosivity,
    StormRules,
    Storms,
    measure_erosivity,
    separate_storms,
)
from catchkit.rain.frequency import (
    chegodayev_exceedance,
    gev_depth,
    gumbel_depth,
    hazen_exceedance,
    lognormal_depth,
)
from catchkit.rain.maxima import AnnualMaxima, DepthTable
from catchkit.rain.series import RainSeries, Record
from catchkit.rain.storms import design_storm

__all__ = [
    "AnnualMaxima",
    "DepthTable",
    "Distribution",
    "DurationSummary",
    "Erosivity",
    "RainAnalysis",
    "RainCurve",
    "RainSeries",
    "Record",
    "StormRules",
    "Storms",
    "analyse_maxima",
    "areal_depth",
    "brown_foster_energy",
    "chegodayev_exceedance",
    "design_storm",
    "fit_curve",
    "fit_distribution",
    "gauge_weights",
    "gev_depth",
    "gumbel_depth",
    "hazen_exceedance",
    "koutsoyiannis_reduction",
    "l_moments",
    "lognormal_depth",
    "lombardi_erosivity",
    "lombardi_i30_erosivity",
    "mcgregor_energy",
    "measure_erosivity",
    "median_drop_size",
    "moisello_papiri_reduction",
    "puppini_reduction",
    "rain_depth",
    "scale_invariant_depth",
    "separate_storms",
    "storm_erosivity",
    "temez_reduction",
    "wischmeier_energy",
]

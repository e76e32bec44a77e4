"""The design flow of a network whose users open their outlets when they like."""

from typing import Annotated

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.method import MATARRESE, method
from catchkit.core.quantities import Domain, Exponent, Positive, Values
from catchkit.core.roots import solve_increasing
from catchkit.core.warnings import warn
from catchkit.land._checks import require_below, single
from catchkit.land.irrigation.demand import DailyHours

Count = Annotated[
    Values, Domain("a whole number, 1 or more", lambda x: (x >= 1) & (x == x.round()))
]
Quality = Annotated[Values, Domain("from 0.5 to under 1", lambda x: (x >= 0.5) & (x < 1))]

_CLEMENT = f"Clement, in {MATARRESE}"
_MIXED = ([2.5, 5, 10, 15], [10, 8, 1, 2], [6 / 21] * 4)
_FEWEST_OUTLETS, _FEWEST_LARGE = 10, 3
_MOST_STEPS = 10**7
_LEAST_QUANTILE, _GREATEST_QUANTILE = -50, 30


def _spread(mean_open: Values, outlets: Values) -> Values:
    require_below(mean_open=mean_open, outlets=outlets)
    if np.any(outlets < _FEWEST_OUTLETS):
        warn("outside-range", "Clement's formulas are for many outlets. Use exact_demand_flow.")
    return np.asarray(np.sqrt(mean_open * (1 - mean_open / outlets)))


@method(
    "Mean number of open outlets",
    "m = 24 q' A / (t c)",
    symbols="q' A t c",
    unit="-",
    source=_CLEMENT,
    example=((0.558, 36, 16, 5), 6.026),
    italian="Numero medio di bocchette aperte",
)
def mean_open_outlets(
    duty_ls_ha: Positive, area_ha: Positive, daily_time_h: DailyHours, outlet_flow_ls: Positive
) -> Values:
    """Divided by the number of outlets, it is the probability that one is open."""
    return 24 * duty_ls_ha * area_ha / (daily_time_h * outlet_flow_ls)


@method(
    "Clement's first formula",
    "Q = c min(m + U sqrt(m (1 - m / n)), n), U the normal quantile of P",
    symbols="m n c P",
    unit="l/s",
    source=_CLEMENT,
    example=((6, 21, 5, 0.99), 54.08),
    italian="Prima formula di Clément (rete alla domanda)",
)
def clement_flow(
    mean_open: Positive, outlets: Count, outlet_flow_ls: Positive, quality: Quality
) -> Values:
    """For equal outlets: the mean of unequal ones gives too little, so use clement_mixed_flow. P is
    the share of time that the flow suffices, 0.99 up to 100 ha and 0.95 on large networks.
    """
    from scipy.special import ndtri

    opened = mean_open + ndtri(quality) * _spread(mean_open, outlets)
    return np.asarray(outlet_flow_ls * np.minimum(opened, outlets))


@method(
    "Clement's first formula for unequal outlets",
    "Q = min(sum(n p c) + U sqrt(sum(n p (1 - p) c^2)), sum(n c))",
    symbols="c n p P",
    unit="l/s",
    source=_CLEMENT,
    example=(_MIXED, 59.96),
    italian="Prima formula di Clément generalizzata",
)
def clement_mixed_flow(
    outlet_flow_ls: Positive, outlets: Count, probability: Exponent, quality: Quality = 0.99
) -> Values:
    """Give lists, with a value for each class of outlet. p is the probability that one is open."""
    from scipy.special import ndtri

    flow_ls, count, p = np.broadcast_arrays(np.atleast_1d(outlet_flow_ls), outlets, probability)
    variance = p * (1 - p) * flow_ls**2
    spread_ls = np.sqrt((count * variance).sum(axis=-1))
    like_equal = spread_ls**4 / (count * variance**2).sum(axis=-1)  # how many share the variance
    if np.any((count.sum(axis=-1) < _FEWEST_OUTLETS) | (like_equal < _FEWEST_LARGE)):
        warn(
            "outside-range", "The outlets are few, or a large one prevails. Use exact_demand_flow."
        )
    likely_ls = (count * p * flow_ls).sum(axis=-1) + ndtri(single("quality", quality)) * spread_ls
    return np.asarray(np.minimum(likely_ls, (count * flow_ls).sum(axis=-1)))


@method(
    "Exact flow of an on-demand network",
    "the least Q with Prob(sum(c B) <= Q) >= P, each B binomial in n and p",
    symbols="c n p P",
    unit="l/s",
    source=f"Clement's model, in {MATARRESE}, without the normal approximation",
    example=(_MIXED, 62.5),
    italian="Portata esatta di una rete alla domanda",
)
def exact_demand_flow(
    outlet_flow_ls: Positive, outlets: Count, probability: Exponent, quality: Quality = 0.99
) -> Values:
    """For any number of outlets, with the lists of clement_mixed_flow. Each outlet's flow is
    rounded up to 0.01 l/s.
    """
    from scipy.signal import convolve
    from scipy.stats import binom

    flow_ls, count, p = np.broadcast_arrays(np.atleast_1d(outlet_flow_ls), outlets, probability)
    if flow_ls.ndim > 1:
        raise InputError("outlet_flow_ls is a table; give one list, for one pipe.")
    hundredths = np.ceil(np.round(100 * flow_ls, 6)).clip(1, 1e15).astype(np.int64)
    unit = np.gcd.reduce(hundredths)
    if (count * hundredths).sum() / unit > _MOST_STEPS:
        raise InputError("These outlets are too many to enumerate. Use clement_mixed_flow.")
    chances = np.ones(1)
    for steps, n, chance in zip(hundredths // unit, count.astype(int), p, strict=True):
        own = np.zeros(n * steps + 1)
        own[::steps] = binom.pmf(np.arange(n + 1), n, chance)
        chances = convolve(chances, own)
    return float((chances.cumsum() >= single("quality", quality) - 1e-12).argmax() * unit / 100)


@method(
    "Clement's second formula",
    "Q = c min(m + U' s, n), s = sqrt(m (1 - m / n)), pdf(U') / cdf(U') = Pa s",
    symbols="m n c Pa",
    unit="l/s",
    source=_CLEMENT,
    valid={"congestion": (0, 0.1)},
    example=((6, 21, 5, 0.01), 55.21),
    italian="Seconda formula di Clément (rete alla domanda)",
)
def clement_second_flow(
    mean_open: Positive, outlets: Count, outlet_flow_ls: Positive, congestion: Exponent
) -> Values:
    """Pa is the probability that a user finds the network saturated, usually 0.01."""
    from scipy.special import erfcx

    def mills_ratio(shifted: Values) -> Values:
        return np.asarray(np.sqrt(np.pi / 2) * erfcx(-(shifted + _LEAST_QUANTILE) / np.sqrt(2)))

    spread, span = _spread(mean_open, outlets), _GREATEST_QUANTILE - _LEAST_QUANTILE
    quantile = solve_increasing(mills_ratio, 1 / (congestion * spread), 1, span) + _LEAST_QUANTILE
    opened = np.minimum(mean_open + quantile * spread, outlets)
    return np.where(opened > 0, outlet_flow_ls * opened, np.nan)


@method(
    "Elasticity of an irrigation network",
    "e = Q t / (24 q' A)",
    symbols="Q q' A t",
    unit="-",
    source=MATARRESE,
    example=((55.21, 0.558, 36, 16), 1.832),
    italian="Elasticità di una rete irrigua",
)
def network_elasticity(
    flow_ls: Positive, duty_ls_ha: Positive, area_ha: Positive, daily_time_h: DailyHours
) -> Values:
    """The design flow over that of a strict rota; 1.5 to 3 is advised."""
    return flow_ls * daily_time_h / (24 * duty_ls_ha * area_ha)

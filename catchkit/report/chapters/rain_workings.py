"""The rarest rain curve worked with its numbers, from the maxima or from published parameters."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from catchkit.core.method import Method, declaration
from catchkit.core.quantities import Floats
from catchkit.rain import RainAnalysis, RainCurve, fit_distribution, frequency
from catchkit.rain.analysis import DurationSummary
from catchkit.rain.curves import scale_invariant_depth
from catchkit.report.document import Block, Blocks, Formula, Paragraph, Table
from catchkit.report.formulas.working import Term, calculation, worked
from catchkit.report.wording import Words
from catchkit.report.wording.terms import duration
from catchkit.study.model.rain import Parameters, Rain


def published(words: Words, rain: RainAnalysis, law: Parameters) -> Blocks:
    curve, period = rain.curves[-1], rain.return_periods[-1]
    yield Paragraph(words("The curves are those of published parameters. For {T} years:", T=period))
    terms = {
        "a1": Term(law.a1_mm, words("mean maximum of one hour"), "mm"),
        "eps": Term(law.epsilon, words("location")),
        "alpha": Term(law.alpha, words("scale")),
        "k": Term(law.k, words("shape")),
        "T": Term(period, words("return period"), "years"),
    }
    growth = "alpha / k (1 - ln(T / (T - 1))^k)"
    equation = f"a1 w, w = eps + {growth}" if law.k else "a1 w, w = eps - alpha ln(ln(T / (T - 1)))"
    method = declaration(scale_invariant_depth)
    formula = _hour_depth(words, rain, curve, equation, terms)
    yield replace(formula, source=words.source(method), method=method)


def fitted(
    words: Words, rain: RainAnalysis, summaries: list[DurationSummary], settings: Rain
) -> Blocks:
    """Work one of the curve's depths, and the least squares through them all."""
    curve, period = rain.curves[-1], rain.return_periods[-1]
    hours = np.array([summary.duration_h for summary in summaries])
    basis = hours >= (1 if np.count_nonzero(hours >= 1) > 1 else 0)
    low, high = settings.valid_h or (hours[basis].min(), math.inf)
    main = (hours >= low) & (hours <= high)
    first = summaries[main.argmax()]
    yield Paragraph(
        words(
            "For {T} years, the depth of {t} and the curve are found as follows:",
            T=period,
            t=duration(words, first.duration_h),
        )
    )
    if settings.curve_method == "critical-case":
        depths_mm, shown = _critical_case(words, summaries, period)
    elif settings.curve_method == "scale-invariant":
        pooled = [summary for summary, kept in zip(summaries, basis, strict=True) if kept]
        depths_mm, shown = _pooled(words, rain, summaries, pooled, first)
    else:
        depths_mm = np.array([rain.gauge_depth_mm(t, period) for t in hours])
        shown = [_quantile(words, rain, first, period)]
    yield from shown
    if hours.size > 1:
        columns = {
            duration(words, t): [words.figure(depth_mm, 4)]
            for t, depth_mm in zip(hours, depths_mm, strict=True)
        }
        yield Table(words("The depths for {T} years, in mm.", T=period), columns, text=())
    yield from _least_squares(words, rain, settings, hours[main], depths_mm[main])
    if curve.n_short and settings.n_short is None:
        x, y = np.log(hours[~main]), np.log(depths_mm[~main] * rain.climate_factor / curve.a_mm)
        ratio = "h / a" if rain.climate_factor == 1 else "f h / a"
        sums = {
            "Sxy": Term(sum(x * y), f"Σ ln t ln({ratio})"),
            "Sxx": Term(sum(x * x), "Σ (ln t)²"),
        }
        title = words("Exponent below one hour, through the shorter durations")
        yield calculation(words, title, "n = Sxy / Sxx", Term(curve.n_short, ""), sums, 4)


def _critical_case(
    words: Words, summaries: list[DurationSummary], period: float
) -> tuple[Floats, list[Block]]:
    samples = [np.sort(summary.sample_mm) for summary in summaries]
    depths_mm = np.array([ranked[-math.floor(ranked.size / period + 0.5)] for ranked in samples])
    text = words(
        "Of the N maxima of each duration, the m-th largest is taken, where m is N / T rounded to "
        "the nearest whole number."
    )
    return depths_mm, [Paragraph(text)]


def _pooled(
    words: Words,
    rain: RainAnalysis,
    summaries: list[DurationSummary],
    pooled: list[DurationSummary],
    first: DurationSummary,
) -> tuple[Floats, list[Block]]:
    assert rain.distribution is not None
    assert rain.fit is not None
    period, mean_mm = rain.return_periods[-1], first.sample_mm.mean()
    sample_mm = mean_mm * np.concatenate([s.sample_mm / s.sample_mm.mean() for s in pooled])
    fit = fit_distribution(sample_mm, rain.distribution, rain.fit)
    text = words(
        "The maxima of {durations} are pooled, each scaled to the mean of {t}. The other depths "
        "are in proportion to their own means.",
        durations="; ".join(duration(words, summary.duration_h) for summary in pooled),
        t=duration(words, first.duration_h),
    )
    formula = _quantile(words, rain, replace(first, sample_mm=sample_mm, distribution=fit), period)
    means_mm = np.array([summary.sample_mm.mean() for summary in summaries])
    return means_mm * fit.depth_mm(period) / mean_mm, [Paragraph(text), formula]


def _least_squares(
    words: Words, rain: RainAnalysis, settings: Rain, hours: Floats, depths_mm: Floats
) -> Blocks:
    curve, x, y = rain.curves[-1], np.log(hours), np.log(depths_mm)
    terms = {"n": Term(curve.n, words("exponent of the rain curve"))}
    if hours.size == 1:
        terms["h"] = Term(depths_mm[0], words("rain depth"), "mm")
        terms["t"] = Term(hours[0], words("duration"), "h")
        yield _hour_depth(words, rain, curve, "h / t^n", terms)
        return
    count = words("number of durations (from {t})", t=duration(words, hours[0]))
    sums = {"N": Term(x.size, count), "Sx": Term(x.sum(), "Σ ln t"), "Sy": Term(y.sum(), "Σ ln h")}
    terms |= sums
    if settings.n is None:
        sums |= {"Sxx": Term(sum(x * x), "Σ (ln t)²"), "Sxy": Term(sum(x * y), "Σ ln t ln h")}
        slope, title = "n = (N Sxy - Sx Sy) / (N Sxx - Sx^2)", words("Exponent, by least squares")
        yield calculation(words, title, slope, Term(curve.n, ""), sums, 4)
    yield _hour_depth(words, rain, curve, "exp((Sy - n Sx) / N)", terms)


def _hour_depth(
    words: Words, rain: RainAnalysis, curve: RainCurve, equation: str, terms: dict[str, Term]
) -> Formula:
    if rain.climate_factor != 1:
        equation, terms["f"] = f"f {equation}", Term(rain.climate_factor, words("climate factor"))
    title, depth = words("Depth of one hour"), Term(curve.a_mm, "", "mm")
    return calculation(words, title, f"a = {equation}", depth, terms, 4)


def _quantile(words: Words, rain: RainAnalysis, summary: DurationSummary, period: float) -> Formula:
    fit = summary.distribution
    assert fit is not None
    depth_mm, others = float(fit.depth_mm(period)), {}
    known = {
        "return_period_yr": period,
        "mean_mm": summary.sample_mm.mean(),
        "sd_mm": summary.sample_mm.std(ddof=1),
        **dict.fromkeys(("location_mm", "log_mean"), fit.location),
        **dict.fromkeys(("scale_mm", "log_sd"), fit.scale),
        "shape": fit.shape,
    }
    method: Method = declaration(frequency.gumbel_depth)
    if fit.name == "gev":
        method = declaration(frequency.gev_depth)
    elif fit.name == "lognormal":
        method = declaration(frequency.lognormal_depth)
        normal = NormalDist().inv_cdf(1 - 1 / period)
        others = {"z": Term(normal, words("standard normal quantile of 1 - 1/T"))}
    elif rain.fit != "moments":
        terms = {
            "xi": Term(fit.location, words("location"), "mm"),
            "alpha": Term(fit.scale, words("scale"), "mm"),
            "T": Term(period, words("return period"), "years"),
        }
        title, equation = words("Gumbel quantile"), "h = xi - alpha ln(ln(T / (T - 1)))"
        return calculation(words, title, equation, Term(depth_mm, "", "mm"), terms, 4)
    return worked(words, method, known, depth_mm, others, digits=4)

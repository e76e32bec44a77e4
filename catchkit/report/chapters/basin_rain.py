"""The rain on a basin worked with its numbers: from the gauges' curves, weighted and reduced."""

import math
from collections.abc import Generator
from dataclasses import replace

from catchkit.core.method import Method
from catchkit.rain.curves import RainCurve, rain_depth
from catchkit.report.chapters.subject import REDUCTIONS, Basin
from catchkit.report.document import Block, Blocks, Formula, Table
from catchkit.report.formulas.working import Term, calculation, joined, worked
from catchkit.report.wording import Words
from catchkit.runoff.design_peaks import SPAN


def design_depth(words: Words, basin: Basin, period: float, hours: float) -> Blocks:
    curves, reduction = _weighted_curves(basin, period), _reduction(basin)
    point = Term(_point_mm(basin, period, hours), words("depth at a point"), "mm")
    if len(curves) == 1:
        curve = curves[0][2]
        n = curve.n_short if hours < 1 and curve.n_short else curve.n
        given = {"a_mm": curve.a_mm, "n": n, "duration_h": hours}
        formula = worked(words, rain_depth, given, point.value, digits=4)
    else:
        terms = {}
        for i, (name, weight, curve) in enumerate(curves, 1):
            terms[f"w{i}"] = Term(weight, words("weight of {name}", name=name))
            terms[f"h{i}"] = Term(float(curve.depth_mm(hours)), words("its depth"), "mm")
        equation = "h = " + " + ".join(f"w{i} h{i}" for i in range(1, len(curves) + 1))
        terms["t"] = Term(hours, words("duration"), "h")
        formula = calculation(words, words("Weighted depth"), equation, point, terms, 4)
    outside, limits = _rain_range(words, basin, period, hours)
    validity = words(
        "Outside its range: {limits}" if outside else "Within its range: {limits}",
        limits=limits,
    )
    yield replace(formula, validity=validity, outside_range=outside)
    if reduction:
        areal = Term(basin_depth_mm(basin, period, hours), "", "mm")
        factor = Term(areal.value / point.value, words("areal reduction factor"))
        given = basin.quantities | {"duration_h": hours}
        yield worked(words, reduction, given, factor.value, digits=4)
        title = words("Depth on the basin")
        yield calculation(words, title, "h = r hp", areal, {"r": factor, "hp": point}, 4)


def _rain_range(words: Words, basin: Basin, period: float, hours: float) -> tuple[bool, str]:
    """Tell whether a duration is outside those that the basin's curves hold for, and name them."""
    spans = [curve.valid_h for _, _, curve in _weighted_curves(basin, period)]
    low, high = max(low for low, _ in spans), min(high for _, high in spans)
    return not low <= hours <= high, words(
        "{low} to {high}", low=words.short(low, 3), high=high
    ) + " h"


def with_rain_range(
    words: Words, basin: Basin, period: float, hours: float, formula: Formula
) -> Formula:
    """A method that has no range of its own is still bound by that of its rain."""
    outside, limits = _rain_range(words, basin, period, hours)
    if not outside:
        return formula
    text = words(
        "Its rain of {t} h is outside the curve's range: {limits}",
        t=words.figure(hours),
        limits=limits,
    )
    return replace(formula, validity=text, outside_range=True)


def power_law(
    words: Words, basin: Basin, period: float, hours: float
) -> Generator[Block, None, dict[str, float]]:
    """Return the a and n of the power law that touches the basin's curve at a duration.

    Their working is yielded unless they are a gauge's own.
    """
    times_h = [hours / SPAN, hours, hours * SPAN]
    short, middle, long = depths_mm = [basin_depth_mm(basin, period, t) for t in times_h]
    n = math.log(long / short) / (2 * math.log(SPAN))
    law = {"a_mm": middle / hours**n, "n": n}
    (_, _, curve), *others = _weighted_curves(basin, period)
    if not (others or _reduction(basin) or (curve.n_short and times_h[0] < 1 < times_h[-1])):
        return law
    points_mm = [_point_mm(basin, period, t) for t in times_h]
    columns = {
        "": ["1", "2", "3"],
        words("Duration t, h"): words.figures(times_h, 6),
        words("At a point, mm"): words.figures(points_mm, 6),
    }
    if _reduction(basin):
        factors = [areal / point for areal, point in zip(depths_mm, points_mm, strict=True)]
        columns[words("Areal reduction")] = words.figures(factors, 6)
    caption = words(
        "The basin's rain is no single power law, so the next method takes the one that touches "
        "it at its own critical duration, t₂."
    )
    yield Table(caption, columns | {words("On the basin h, mm"): words.figures(depths_mm, 6)})
    terms = {
        f"{sign}{row}": Term(value, "")
        for sign, values in (("h", depths_mm), ("t", times_h))
        for row, value in enumerate(values, 1)
    }
    slope = "n = ln(h3 / h1) / ln(t3 / t1)"
    exponent = calculation(words, words("The basin's power law"), slope, Term(n, ""), terms, 4)
    depth = Term(law["a_mm"], "", "mm")
    factor = calculation(words, "", "a = h2 / t2^n", depth, terms | {"n": Term(n, "")}, 4)
    notes = words("h and t are those of the table's rows.")
    yield replace(joined(exponent, factor), symbols=(), notes=notes)
    return law


def basin_depth_mm(basin: Basin, period: float, hours: float) -> float:
    reduction = _reduction(basin)
    factor = reduction(basin.figures.area_km2, hours) if reduction and hours > 0 else 1
    return float(factor * _point_mm(basin, period, hours))


def _point_mm(basin: Basin, period: float, hours: float) -> float:
    return sum(w * float(curve.depth_mm(hours)) for _, w, curve in _weighted_curves(basin, period))


def _weighted_curves(basin: Basin, period: float) -> list[tuple[str, float, RainCurve]]:
    result = basin.result
    assert result.rain is not None
    if not len(result.gauges):
        return [("", 1.0, result.rain.curve(period))]
    analyses = dict(zip(result.gauges["name"], result.gauges.rain, strict=True))
    weights = basin.rows(result.gauge_weights).itertuples()
    return [(w.gauge, w.weight, analyses[w.gauge].curve(period)) for w in weights if w.weight > 0]


def _reduction(basin: Basin) -> Method | None:
    rain = basin.result.study.rain
    return REDUCTIONS.get(rain.areal_reduction) if rain else None

"""A basin's peak flows worked with its numbers, from the rain curve on."""

import math
from collections.abc import Generator
from dataclasses import replace

from catchkit.core.method import Method, declaration
from catchkit.rain.curves import RainCurve, rain_depth
from catchkit.report.chapters.subject import PEAKS, REDUCTIONS, TIMES, Basin, largest, remainder
from catchkit.report.document import Block, Blocks, Formula, Paragraph, Table
from catchkit.report.formulas.working import Term, calculation, joined, worked
from catchkit.report.wording import Words
from catchkit.runoff.design_peaks import SPAN, STORAGE_CONSTANT_RATIO
from catchkit.runoff.ponds import detention_volume


def coefficients(words: Words, basin: Basin) -> Blocks:
    """List the classes of land cover, and work the basin's means of their coefficients."""
    rows = basin.rows(basin.result.land_cover)
    if rows.empty:
        return
    every = {
        "runoff_coefficient": ("C", words("Runoff coefficient")),
        "curve_number": ("CN", words("Curve number")),
    }
    names = {name: pair for name, pair in every.items() if name in rows}
    shown = largest(rows, "area_km2", basin.result.study.report.listed_rows)
    columns = {
        words("Cover code"): shown["code"].astype("string").fillna(words("none")),
        words("Area, km²"): words.figures(shown.area_km2, 5),
        **{title: words.figures(shown[name], 4) for name, (_, title) in names.items()},
    }
    yield Table(words("The land cover of {name}.", name=basin.name), columns)
    yield from remainder(words, len(shown), len(rows))
    for name, (sign, title) in names.items():
        if len(known := rows.dropna(subset=name)):
            terms = {
                "S": Term(known.area_km2 @ known[name], f"Σ A {sign}", "km2"),
                "At": Term(known.area_km2.sum(), "Σ A", "km2"),
            }
            mean = Term(getattr(basin.figures, name), "")
            yield calculation(words, title, f"{sign} = S / At", mean, terms, 4)


def peaks(words: Words, basin: Basin) -> Blocks:
    """Work the rational peak of the longest return period, and then its rivals."""
    rows = basin.rows(basin.result.peak_flows)
    period = float(rows.return_period_yr.max())
    found = {row.method: row for row in rows[rows.return_period_yr == period].itertuples()}
    if "rational" not in found:
        return
    hours, known = found["rational"].duration_h, basin.quantities
    yield Paragraph(
        words("The {T}-year peak of {name} is found as follows:", T=period, name=basin.name)
    )
    yield from design_depth(words, basin, period, hours)
    depth_mm = _depth_mm(basin, period, hours)
    terms = {
        "h": Term(depth_mm, words("rain depth"), "mm"),
        "tc": Term(hours, words("time of concentration"), "h"),
    }
    intensity = Term(depth_mm / hours, "", "mm/h")
    yield calculation(words, words("Mean intensity"), "i = h / tc", intensity, terms, 4)
    rational = known | {"intensity_mm_h": intensity.value}
    yield worked(words, PEAKS["rational"], rational, found["rational"].flow_m3s)
    if peak := found.get("giandotti"):
        rain = {"depth_mm": _depth_mm(basin, period, peak.duration_h)}
        yield Paragraph(words("The other methods, each with its own rain:"))
        yield worked(words, TIMES["giandotti"], known, peak.duration_h)
        yield from design_depth(words, basin, period, peak.duration_h)
        yield worked(words, PEAKS["giandotti"], known | rain, peak.flow_m3s)
    if peak := found.get("reservoir"):
        law = yield from _law(words, basin, period, peak.duration_h)
        area = Term(known["area_km2"], words("area"), "km2")
        rate = Term(10 * peak.flow_m3s / area.value, words("flow per unit area"), "l/(s ha)")
        formula = worked(words, PEAKS["reservoir"], known | law, rate.value, digits=4)
        flow = Term(peak.flow_m3s, "", "m3/s")
        scaled = calculation(words, "", "Q = u A / 10", flow, {"u": rate, "A": area})
        formula = joined(formula, replace(scaled, symbols=scaled.symbols[1:]))
        yield _with_rain_range(words, basin, period, peak.duration_h, formula)
    if peak := found.get("linear_reservoir"):
        law = yield from _law(words, basin, period, peak.duration_h)
        constant, rule = storage_constant(words, basin)
        critical = {"t": Term(peak.duration_h, words("critical duration"), "h")}
        given = known | law | {"storage_constant_h": constant.value}
        formula = worked(words, PEAKS["linear_reservoir"], given, peak.flow_m3s, critical)
        both = joined(*rule, formula)
        notes = words(
            "The critical duration is the one at which "
            "n = 1 \N{MINUS SIGN} x / (eˣ \N{MINUS SIGN} 1), with x = t / k."
        )
        formula = replace(
            formula, lines=both.lines, symbols=both.symbols, notes=both.notes or notes
        )
        yield _with_rain_range(words, basin, period, peak.duration_h, formula)


def storage_constant(words: Words, basin: Basin) -> tuple[Term, list[Formula]]:
    """Return the linear reservoir's k, and its working unless the study gives it."""
    given_h, hours = (
        basin.result.study.runoff.storage_constant_h,
        basin.figures.concentration_time_h,
    )
    constant = Term(given_h or STORAGE_CONSTANT_RATIO * hours, words("storage constant"), "h")
    terms = {"tc": Term(hours, words("time of concentration"), "h")}
    rule = calculation(words, "", f"k = {STORAGE_CONSTANT_RATIO} tc", constant, terms, 4)
    return constant, [] if given_h else [rule]


def detention(words: Words, basin: Basin) -> Blocks:
    rows = basin.rows(basin.result.detention)
    for row in rows[rows.volume_m3 > 0].tail(1).itertuples():
        limit, period = basin.result.study.runoff.outflow_limit_ls_ha or 0, row.return_period_yr
        terms = {
            "S": Term(100 * basin.figures.area_km2, words("area"), "ha"),
            "phi": Term(basin.figures.runoff_coefficient, words("runoff coefficient")),
            "h": Term(_depth_mm(basin, period, row.duration_h), words("rain depth"), "mm"),
            "u": Term(limit, words("outflow limit"), "l/(s ha)"),
            "t": Term(row.duration_h, words("critical duration"), "h"),
        }
        title = words("Volume of {name} for {T} years", name=basin.name, T=float(period))
        volume = Term(row.volume_m3, "", "m3")
        yield Paragraph(words("The volume of {name} is found as follows:", name=basin.name))
        yield from design_depth(words, basin, period, row.duration_h)
        formula = calculation(words, title, "W = S (10 phi h - 3.6 u t)", volume, terms)
        source = words.source(declaration(detention_volume))
        yield replace(formula, source=source, validity=words("No range is stated"))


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
        areal = Term(_depth_mm(basin, period, hours), "", "mm")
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


def _with_rain_range(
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


def _law(
    words: Words, basin: Basin, period: float, hours: float
) -> Generator[Block, None, dict[str, float]]:
    """Return the a and n of the power law that touches the basin's curve at a duration.

    Their working is yielded unless they are a gauge's own.
    """
    times_h = [hours / SPAN, hours, hours * SPAN]
    short, middle, long = depths_mm = [_depth_mm(basin, period, t) for t in times_h]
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


def _depth_mm(basin: Basin, period: float, hours: float) -> float:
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

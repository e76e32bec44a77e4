"""The design rain, from the record to the curves."""

import math

from catchkit.core.method import declaration
from catchkit.rain import RainAnalysis
from catchkit.rain.curves import rain_depth
from catchkit.report.canvas import picture
from catchkit.report.chapters import rain_workings
from catchkit.report.chapters.subject import REDUCTIONS, Subject
from catchkit.report.charts import rain_chart, record_chart
from catchkit.report.document import Blocks, Cell, Heading, Paragraph, Table, prose
from catchkit.report.maps import isohyet_map
from catchkit.report.wording import Words
from catchkit.report.wording.terms import duration
from catchkit.study.model import Rain


def rain(subject: Subject, words: Words) -> Blocks:
    result, settings = subject.result, subject.study.rain
    if not (result.rain and settings):
        return
    yield Heading(words("Rain"))
    if result.rain.curves:
        yield _rules(words, settings)
        reduction = (
            [REDUCTIONS[settings.areal_reduction]] if settings.areal_reduction != "none" else []
        )
        subject.cite(words("Rain"), declaration(rain_depth), *reduction)
    if not len(result.gauges):
        yield from _gauge(words, result.rain, settings)
        return
    if any(name.startswith("rain_") for name in result.rasters):
        caption = words(
            "Design rain by Thiessen's polygons."
            if settings.interpolation == "thiessen"
            else "Design rain by isohyets, interpolated by the inverse square of the distance."
        )
        yield picture(isohyet_map(result, words), caption)
    weights = result.gauge_weights[result.gauge_weights.basin.isin(subject.listed["name"])]
    if len(weights):
        weights = weights[weights.weight > 0]
        yield Table(
            words("The weight of each gauge in each basin."),
            {
                words("Basin"): weights.basin,
                words("Rain gauge"): weights.gauge,
                words("Weight"): words.rounded(weights.weight, 3),
            },
            text=(0, 1),
        )
        caption = words(
            "The weighted curves of {name}, refitted for reference; the flows use the weighted "
            "depths themselves.",
            name=result.basins["name"].iloc[0],
        )
        yield _curve_table(words, result.rain, caption)
    for gauge in result.gauges.itertuples():
        yield Heading(gauge.name, 2)
        yield from _gauge(words, gauge.rain, settings)


def _rules(words: Words, settings: Rain) -> Paragraph:
    reduction = REDUCTIONS.get(settings.areal_reduction)
    return prose(
        words("The curves are h = a tⁿ, with h in mm and t in hours."),
        settings.n and words("The exponent n is given by the study."),
        settings.curve_method == "scale-invariant" and words("They are scale-invariant curves."),
        settings.curve_method == "critical-case" and words("They are critical-case curves."),
        settings.climate_factor != 1
        and words(
            "They include a climate factor of {factor}; the tables of depths do not.",
            factor=settings.climate_factor,
        ),
        words("Each catchment's depth is then lowered by: {method}.", method=words.title(reduction))
        if reduction
        else words("The depth at a point is taken to fall on the whole basin."),
    )


def _gauge(words: Words, rain: RainAnalysis, settings: Rain) -> Blocks:
    if rain.record:
        yield _record(words, rain)
        yield picture(record_chart(rain, words), words("The record by year and by month."))
    if rain.durations:
        yield from _maxima(words, rain)
    if not rain.curves:
        return
    fitted = [summary for summary in rain.durations if summary.distribution]
    caption = prose(
        words(
            "Left: annual maxima at Hazen's plotting positions. Right: the fitted depths and the "
            "curves. Shading is the {level} % bootstrap band.",
            level=100 * rain.confidence,
        )
        if fitted
        else words("The curves."),
        words("Dotted parts are extrapolated."),
    )
    yield picture(rain_chart(rain, words), caption.text)
    yield _curve_table(words, rain, words("The depth-duration curves."))
    if fitted:
        yield from rain_workings.fitted(words, rain, fitted, settings)
    elif settings.parameters:
        yield from rain_workings.published(words, rain, settings.parameters)


def _record(words: Words, rain: RainAnalysis) -> Paragraph:
    assert rain.record is not None
    record, erosivity = rain.record.to_dict(), rain.erosivity
    sentences = [
        words(
            "The record runs from {start} to {end} in steps of {step} min, and {share:.1f} % of it "
            "was observed. Of its {years} calendar years, the {used} that are at least {least} % "
            "complete are used.",
            start=record["start"][:10],
            end=record["end"][:10],
            step=record["step_min"],
            share=100 * record["completeness"],
            years=len(record["years"]),
            used=rain.record.used.sum(),
            least=100 * record["min_completeness"],
        ),
        record["mean_annual_mm"]
        and words("The mean year has {depth:.0f} mm.", depth=record["mean_annual_mm"]),
    ]
    if erosivity and erosivity.r is not None:
        rules = erosivity.rules
        sentences += [
            words(
                "R is {r} MJ mm/(ha h yr), from {storms} erosive storms a year: {energy} energy, "
                "storms {gap} h apart and of at least {depth} mm.",
                r=words.figure(erosivity.r, 4),
                storms=words.fixed(erosivity.storms_a_year, 1),
                energy=rules.energy.title().replace("Mcg", "McG"),
                gap=rules.gap_h,
                depth=rules.min_depth_mm,
            ),
            words("It is not corrected for the time step.")
            if rules.step_correction == "none"
            else words(
                "It is multiplied by {factor} for the time step.",
                factor=words.figure(erosivity.correction),
            ),
        ]
    return prose(*sentences)


def _maxima(words: Words, rain: RainAnalysis) -> Blocks:
    rows = [summary.to_dict(rain.return_periods, rain.confidence) for summary in rain.durations]
    names = [duration(words, row["duration_h"]) for row in rows]
    distributions = {
        "gumbel": words("the Gumbel distribution"),
        "gev": words("the GEV distribution"),
        "lognormal": words("the log-normal distribution"),
    }
    yield prose(
        words(
            "The annual maxima are fitted with {distribution}, by {fit}.",
            distribution=distributions[rain.distribution or "gumbel"],
            fit=words("moments" if rain.fit == "moments" else "L-moments"),
        ),
        words(
            "A p below 0.01 speaks against the fit (Anderson-Darling) or for a trend "
            "(Mann-Kendall)."
        ),
    )
    yield Table(
        words("The annual maxima, in mm."),
        {
            words("Duration"): names,
            words("Years"): [row["years"] for row in rows],
            words("Mean"): words.figures((row["mean_mm"] for row in rows), 4),
            words("Standard deviation"): words.figures((row["sd_mm"] for row in rows), 4),
            words("Largest"): words.rounded((row["max_mm"] for row in rows), 1),
            words("Fit p"): words.rounded((row.get("fit_p") for row in rows), 2),
            words("Trend p"): words.rounded((row.get("trend_p") for row in rows), 2),
        },
    )
    depths = {
        words("{T} years", T=period): [
            Cell(
                words.fixed(row["depth_mm"].get(f"{period:g}"), 1),
                words.span(*row.get("depth_band_mm", {}).get(f"{period:g}", [math.nan] * 2)),
            )
            for row in rows
        ]
        for period in rain.return_periods
    }
    caption = words(
        "Depths in mm by return period, each over its {level} % band.", level=100 * rain.confidence
    )
    yield Table(caption, {words("Duration"): names} | depths)


def _curve_table(words: Words, rain: RainAnalysis, caption: str) -> Table:
    curves = rain.curves
    return Table(
        caption,
        {
            words("Return period, years"): [words.short(c.return_period_yr) for c in curves],
            "a, mm": words.figures((curve.a_mm for curve in curves), 4),
            "n": words.figures((curve.n for curve in curves), 4),
            words("n below 1 h"): words.figures((curve.n_short for curve in curves), 4),
            words("Holds for, h"): [
                words("{low} to {high}", low=words.short(low, 3), high=words.short(high, 4))
                for low, high in (curve.valid_h for curve in curves)
            ],
            "r²": words.figures((curve.r_squared for curve in curves), 4),
        },
    )

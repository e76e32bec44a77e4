"""A basin's coefficients, peak flows and detention volume, worked with its numbers."""

from dataclasses import replace

from catchkit.core.method import declaration
from catchkit.report.chapters.basin_rain import (
    basin_depth_mm,
    design_depth,
    power_law,
    with_rain_range,
)
from catchkit.report.chapters.subject import PEAKS, TIMES, Basin, largest, remainder
from catchkit.report.document import Blocks, Formula, Paragraph, Table
from catchkit.report.formulas.working import Term, calculation, joined, worked
from catchkit.report.wording import Words
from catchkit.runoff.design_peaks import STORAGE_CONSTANT_RATIO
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
                "S": Term(
                    known.area_km2 @ known[name],
                    words("sum of each class's area times its value"),
                    "km2",
                ),
                "At": Term(known.area_km2.sum(), words("their area"), "km2"),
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
    depth_mm = basin_depth_mm(basin, period, hours)
    terms = {
        "h": Term(depth_mm, words("rain depth"), "mm"),
        "tc": Term(hours, words("time of concentration"), "h"),
    }
    intensity = Term(depth_mm / hours, "", "mm/h")
    yield calculation(words, words("Mean intensity"), "i = h / tc", intensity, terms, 4)
    rational = known | {"intensity_mm_h": intensity.value}
    yield worked(words, PEAKS["rational"], rational, found["rational"].flow_m3s)
    if peak := found.get("giandotti"):
        rain = {"depth_mm": basin_depth_mm(basin, period, peak.duration_h)}
        yield Paragraph(words("The other methods, each with its own rain:"))
        yield worked(words, TIMES["giandotti"], known, peak.duration_h)
        yield from design_depth(words, basin, period, peak.duration_h)
        yield worked(words, PEAKS["giandotti"], known | rain, peak.flow_m3s)
    if peak := found.get("reservoir"):
        law = yield from power_law(words, basin, period, peak.duration_h)
        area = Term(known["area_km2"], words("area"), "km2")
        rate = Term(10 * peak.flow_m3s / area.value, words("flow per unit area"), "l/(s ha)")
        formula = worked(words, PEAKS["reservoir"], known | law, rate.value, digits=4)
        flow = Term(peak.flow_m3s, "", "m3/s")
        scaled = calculation(words, "", "Q = u A / 10", flow, {"u": rate, "A": area})
        formula = joined(formula, replace(scaled, symbols=scaled.symbols[1:]))
        yield with_rain_range(words, basin, period, peak.duration_h, formula)
    if peak := found.get("linear_reservoir"):
        law = yield from power_law(words, basin, period, peak.duration_h)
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
        yield with_rain_range(words, basin, period, peak.duration_h, formula)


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
            "h": Term(basin_depth_mm(basin, period, row.duration_h), words("rain depth"), "mm"),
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

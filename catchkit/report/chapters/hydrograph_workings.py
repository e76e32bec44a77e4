"""A hydrograph's peak worked with its numbers: the storm, its excess, the response, their sum."""

import math
from dataclasses import replace

import numpy as np

from catchkit import runoff
from catchkit.core.method import declaration
from catchkit.report.chapters.basin_rain import design_depth
from catchkit.report.chapters.flood_workings import storage_constant
from catchkit.report.chapters.subject import Basin
from catchkit.report.document import Blocks, Cell, Formula, Paragraph, Table
from catchkit.report.formulas.working import Term, calculation, joined, worked
from catchkit.report.wording import Words
from catchkit.report.wording.terms import hydrograph_names
from catchkit.runoff.hydrographs import SCS_FLOW_RATIOS, SCS_TIME_RATIOS
from catchkit.study.model import Hydrographs
from catchkit.study.steps.hydrographs import LAG_RATIO, Hydrograph

_STEPS_IN_A_ROW, _MOST_STEPS = 10, 100
_MOST_RESERVOIRS = 4  # whose response fits a line in closed form


def peaks(words: Words, basin: Basin, settings: Hydrographs, loss: str, rivals: bool) -> Blocks:
    """Work the rarest flood by the study's method, and with ``rivals`` the others' responses."""
    floods = {f.method: f for f in basin.hydrographs if f.unit_response is not None}
    if (flood := floods.pop(settings.method, None)) is None:
        return
    names, period = hydrograph_names(words), float(flood.return_period_yr)
    yield Paragraph(
        words(
            "The {T}-year peak of the {method} hydrograph is found as follows:",
            T=period,
            method=names[flood.method],
        )
    )
    yield from design_depth(words, basin, period, flood.duration_h)
    yield from _excess(words, basin, settings, loss, flood)
    yield from _response(words, basin, settings, flood)
    if flood.peak_m3s > 0:
        yield from _products(words, flood)
        yield _peak(words, basin, flood)
    if rivals:
        yield Paragraph(
            words("The other methods, each on its own storm, whose steps are in tables.xlsx:")
        )
        for other in floods.values():
            yield from _response(words, basin, settings, other)
            yield _peak(words, basin, other)


def _excess(
    words: Words, basin: Basin, settings: Hydrographs, loss: str, flood: Hydrograph
) -> Blocks:
    depth_mm = float(flood.rain_mm.sum())
    if loss == "horton" and settings.horton:
        given = settings.horton.model_dump() | {"time_h": flood.duration_h}
        formula = worked(words, runoff.horton_depth, given, float(runoff.horton_depth(**given)))
        notes = words(
            "This is the most that the ground could take. Each step loses its rain or the "
            "capacity that is left, whichever is less: {loss} mm in all.",
            loss=words.figure(depth_mm - flood.excess_mm),
        )
        yield replace(formula, notes=notes)
    elif loss == "coefficient":
        terms = {
            "C": Term(basin.figures.runoff_coefficient, words("runoff coefficient")),
            "h": Term(depth_mm, words("rain depth"), "mm"),
        }
        excess = Term(flood.excess_mm, "", "mm")
        yield calculation(words, words("Excess rain"), "he = C h", excess, terms)
    else:
        number = basin.figures.curve_number
        adjustments = {"dry": runoff.dry_curve_number, "wet": runoff.wet_curve_number}
        if adjust := adjustments.get(settings.moisture):
            number = float(adjust(number))
            yield worked(words, adjust, basin.quantities, number, digits=4)
        given = {"depth_mm": depth_mm, "curve_number": number}
        notes = words("A step's excess is what it adds to Q, with P the rain fallen so far.")
        yield replace(worked(words, runoff.scs_runoff, given, flood.excess_mm), notes=notes)


def _response(words: Words, basin: Basin, settings: Hydrographs, flood: Hydrograph) -> Blocks:
    """Work the largest ordinate: the share of a step's excess that leaves in the j-th from it."""
    assert flood.unit_response is not None
    share = Term(float(flood.unit_response.max()), "")
    terms = {
        "j": Term(int(flood.unit_response.argmax()) + 1, words("step of the largest share")),
        "dt": Term(flood.step_h, words("time step"), "h"),
    }
    tc = Term(basin.figures.concentration_time_h, words("time of concentration"), "h")
    if flood.method == "scs":
        formula = _scs(words, terms | {"tc": tc}, share)
    elif flood.method == "time_area":
        area = Term(basin.figures.area_km2, words("area"), "km2")
        within = Term(share.value * area.value, words("area that arrives in step j"), "km2")
        formula = calculation(words, "", "uj = Aj / A", share, terms | {"Aj": within, "A": area}, 4)
        formula = replace(formula, source=words("The kinematic method, on the DEM's cells"))
    elif flood.method == "nash":
        count = Term(settings.nash_reservoirs, words("number of reservoirs"))
        constant = Term(LAG_RATIO * tc.value / count.value, words("storage constant"), "h")
        equation = f"k = {LAG_RATIO} tc / n"
        lag = calculation(words, "", equation, constant, {"tc": tc, "n": count}, 4)
        formula = joined(lag, _cascade(words, count.value, terms | {"k": constant}, share))
        formula = replace(formula, source="Nash (1957)")
    else:
        constant, rule = storage_constant(words, basin)
        formula = joined(*rule, _cascade(words, 1, terms | {"k": constant}, share))
        formula = replace(formula, source=words.source(declaration(runoff.linear_reservoir_peak)))
    title = words("Unit response: {method}", method=hydrograph_names(words)[flood.method])
    meaning = words("u is the share of a step's excess that leaves in the j-th step from it.")
    notes = f"{meaning} {formula.notes}".strip()
    yield replace(formula, title=title, validity=words("No range is stated"), notes=notes)


def _scs(words: Words, terms: dict[str, Term], share: Term) -> Formula:
    step, step_h, tc_h = (terms[sign].value for sign in ("j", "dt", "tc"))
    times = np.arange(1, 5 * (LAG_RATIO * tc_h / step_h + 1)) / (0.5 + LAG_RATIO * tc_h / step_h)
    flows = np.interp(times, SCS_TIME_RATIOS, SCS_FLOW_RATIOS)
    read = {
        "f": Term(flows[int(step) - 1], words("flow ratio at x")),
        "F": Term(flows.sum(), words("sum of f over every step")),
    }
    equation = f"x = j dt / tp, tp = dt / 2 + {LAG_RATIO} tc"
    formula = joined(
        calculation(words, "", equation, Term(times[int(step) - 1], ""), terms, 4),
        calculation(words, "", "uj = f / F", share, read, 4),
    )
    pairs = zip(map(words.short, SCS_TIME_RATIOS), map(words.short, SCS_FLOW_RATIOS), strict=True)
    table = "; ".join(f"{x}\N{NO-BREAK SPACE}({f})" for x, f in pairs)
    notes = words("f is interpolated in the table of x (f): {table}.", table=table)
    return replace(formula, source=words.source(declaration(runoff.scs_unit_peak)), notes=notes)


def _cascade(words: Words, count: float, terms: dict[str, Term], share: Term) -> Formula:
    if count == int(count) <= _MOST_RESERVOIRS:
        powers = ["1", "#", *(f"#^{n} / {math.factorial(n)}" for n in range(2, int(count)))]
        held = "exp(-#)" + f" ({' + '.join(powers)})" * (count > 1)
        equation = f"uj = {held.replace('#', 'x')} - {held.replace('#', 'y')}"
        return calculation(
            words, "", f"{equation}, x = (j - 1) dt / k, y = j dt / k", share, terms, 4
        )
    from scipy.special import gammainc

    step, ratio = terms["j"].value, terms["dt"].value / terms["k"].value
    before, after = gammainc(count, [(step - 1) * ratio, step * ratio])
    gone = {
        "P2": Term(after, words("gamma distribution function of shape n, at j Δt / k")),
        "P1": Term(before, words("the same, a step earlier")),
    }
    return calculation(words, "", "uj = P2 - P1", share, terms | gone, 4)


def _pairs(flood: Hydrograph) -> list[tuple[int, float, float]]:
    """Return each step of rain that adds to the peak, with its excess and the share that does."""
    assert flood.excess_steps_mm is not None
    assert flood.unit_response is not None
    peak, shares = int(flood.flow_m3s.argmax()), flood.unit_response
    return [
        (step, excess_mm, shares[peak - step])
        for step, excess_mm in enumerate(flood.excess_steps_mm, 1)
        if 0 <= peak - step < shares.size and flood.excess_steps_mm[:step].any()
    ]


def _products(words: Words, flood: Hydrograph) -> Blocks:
    pairs = _pairs(flood)
    earlier, shown = pairs[:-_MOST_STEPS], pairs[-_MOST_STEPS:]
    rows = [shown[at : at + _STEPS_IN_A_ROW] for at in range(0, len(shown), _STEPS_IN_A_ROW)]
    columns: dict[str, list[Cell]] = {words("From step"): [Cell(str(row[0][0])) for row in rows]}
    for at in range(len(rows[0])):
        columns[f"+{at}"] = [
            Cell(words.figure(row[at][1], 4), words.figure(row[at][2], 4)) if row[at:] else Cell("")
            for row in rows
        ]
    caption = words(
        "The excess e of each step i of the storm, in mm. Under each is the share u of it that "
        "leaves in step {peak}, that of the peak. It is the share for j = {next} \N{MINUS SIGN} i.",
        peak=int(flood.flow_m3s.argmax()),
        next=int(flood.flow_m3s.argmax()) + 1,
    )
    yield Table(caption, columns)
    if earlier:
        rest = words.figure(sum(excess_mm * share for _, excess_mm, share in earlier), 4)
        yield Paragraph(words("The earlier steps add {rest} mm to the sum.", rest=rest), "note")


def _peak(words: Words, basin: Basin, flood: Hydrograph) -> Formula:
    leaving_mm = sum(excess_mm * share for _, excess_mm, share in _pairs(flood))
    terms = {
        "A": Term(basin.figures.area_km2, words("area"), "km2"),
        "E": Term(leaving_mm, words("sum of the products e u"), "mm"),
        "dt": Term(flood.step_h, words("time step"), "h"),
    }
    title = words("Hydrograph peak: {method}", method=hydrograph_names(words)[flood.method])
    return calculation(words, title, "Q = A E / (3.6 dt)", Term(flood.peak_m3s, "", "m3/s"), terms)

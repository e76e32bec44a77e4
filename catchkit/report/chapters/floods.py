"""Times of concentration and peak flows: the methods side by side, for each basin."""

import pandas as pd

from catchkit.core.method import Method
from catchkit.report.canvas import picture
from catchkit.report.chapters import flood_workings
from catchkit.report.chapters.subject import (
    FLOOD_ENVELOPES,
    PEAKS,
    TIMES,
    Basin,
    Subject,
    remainder,
)
from catchkit.report.charts import comparison_chart
from catchkit.report.document import Blocks, Cell, Heading, Paragraph, Table, prose
from catchkit.report.formulas.working import Term, range_text, worked
from catchkit.report.wording import Words
from catchkit.report.wording.terms import short_title


def floods(subject: Subject, words: Words) -> Blocks:
    result = subject.result
    if result.basins.empty:
        return
    has_peaks = bool(len(result.peak_flows))
    yield Heading(
        words("Times of concentration and peak flows" if has_peaks else "Times of concentration")
    )
    yield _rules(subject, words)
    for topic, methods, table in (
        (words("Times of concentration"), TIMES, result.concentration_times),
        (words("Peak flows"), PEAKS, result.peak_flows),
    ):
        subject.cite(topic, *(methods[name] for name in table.method.unique()))
    if len(subject.detailed) < len(result.basins):
        yield from _overview(subject, words)
    for basin in subject.detailed:
        yield Heading(basin.name, 2)
        times = _labelled(words, basin.rows(result.concentration_times), TIMES)
        peaks = _labelled(words, basin.rows(result.peak_flows), PEAKS)
        # Turazza's peak equals the rational one, so it is no better founded.
        doubted = peaks.outside_range[peaks.method == "rational"].any()
        peaks = peaks.assign(
            outside_range=peaks.outside_range | (doubted & (peaks.method == "turazza"))
        )
        yield from flood_workings.coefficients(words, basin)
        if len(times):
            yield picture(
                comparison_chart(times, basin.figures.concentration_method, peaks, words),
                words("The methods side by side for {name}.", name=basin.name),
            )
        yield from _times(words, basin, times)
        if len(peaks):
            yield from _peaks(words, basin, peaks)
            yield from flood_workings.peaks(words, basin)
    if len(result.detention):
        yield from _detention(subject, words)


def _rules(subject: Subject, words: Words) -> Paragraph:
    result, runoff = subject.result, subject.study.runoff
    if runoff.concentration == "auto":
        adopted = words(
            "The adopted time of concentration is the median of the formulas that are not outside "
            "their range, Ayres' lower limit apart; of two middle ones, the shorter."
        )
    else:
        name = short_title(words, TIMES[runoff.concentration])
        adopted = words("The study adopts the {method} time of concentration.", method=name)
    if not (len(result.peak_flows) and result.rain):
        return Paragraph(adopted)
    constant = runoff.storage_constant_h
    return prose(
        adopted,
        words(
            "The rational and Turazza peaks take a rain of that duration, so they are equal. "
            "Giandotti's takes his own time and no runoff coefficient. The linear reservoir takes "
            "k = {k}.",
            k=words.decimals(f"{constant:g} h" if constant else "0.7 tc"),
        ),
        runoff.storage_m3_ha
        and words(
            "The reservoir method takes a storage of {storage} m³/ha and alpha = {alpha}. Half "
            "that storage would multiply its peak by about {factor}, and double would divide it by "
            "as much.",
            storage=runoff.storage_m3_ha,
            alpha=runoff.alpha,
            factor=words.figure(2 ** (1 / result.rain.curves[-1].n - 1), 2),
        ),
    )


def _overview(subject: Subject, words: Words) -> Blocks:
    result, listed = subject.result, subject.listed
    rational = result.peak_flows[result.peak_flows.method == "rational"]
    columns = {
        words("Basin"): listed["name"],
        words("Area, km²"): words.figures(listed.area_km2, 4),
        words("Time of concentration, h"): words.figures(listed.concentration_time_h),
        words("Runoff coefficient"): words.figures(listed.runoff_coefficient),
    }
    for period, rows in rational.groupby("return_period_yr"):
        flows = listed["name"].map(rows.set_index("basin").flow_m3s)
        columns[words("{T}-year peak, rational, m³/s", T=float(period))] = words.figures(flows)
    yield Table(words("The adopted figures of each basin."), columns)
    yield from remainder(words, len(listed), len(result.basins))
    count = len(subject.detailed)
    yield Paragraph(words("The {count} largest basins are treated one by one.", count=count))


def _labelled(words: Words, rows: pd.DataFrame, methods: dict[str, Method]) -> pd.DataFrame:
    return rows.assign(label=[short_title(words, methods[name]) for name in rows.method])


def _times(words: Words, basin: Basin, times: pd.DataFrame) -> Blocks:
    adopted, names = basin.figures.concentration_method, list(times.method)
    remarks = [
        Cell(", ".join([words("adopted")] * (name == adopted) + [words("outside")] * out), "", out)
        for name, out in zip(names, times.outside_range, strict=True)
    ]
    yield Table(
        words("Times of concentration of {name}.", name=basin.name),
        {
            words("Method"): times.label,
            words("Hours"): words.figures(times.time_h),
            words("Range of validity"): [
                range_text(words, TIMES[name]) or words("none stated") for name in names
            ],
            "": remarks,
        },
        text=(0, 2, 3),
        adopted=[place for place, name in enumerate(names) if name == adopted],
    )
    if absent := [short_title(words, m) for name, m in TIMES.items() if name not in names]:
        note = words(
            "No value, for want of its inputs under [runoff] or because it cannot serve this "
            "basin: {methods}.",
            methods=", ".join(absent),
        )
        yield Paragraph(note, "note")
    if adopted:
        hours = basin.figures.concentration_time_h
        speed = Term(
            6.196 if basin.quantities.get("paved") else 4.918,
            words("velocity at a slope of 1"),
            "m/s",
        )
        others = {"k": speed} if adopted == "tr55" else {}
        yield worked(words, TIMES[adopted], basin.quantities, hours, others)


def _peaks(words: Words, basin: Basin, peaks: pd.DataFrame) -> Blocks:
    by_method = dict(list(peaks.groupby("label", sort=False)))
    remarks = {
        peak.label: words(
            "equal to the rational peak" if peak.method == "turazza" else "outside its range"
        )
        for peak in peaks.itertuples()
        if peak.outside_range
    }
    columns = {
        words("Method"): [
            Cell(label, remarks[label], True) if label in remarks else label for label in by_method
        ]
    }
    for period, rows in peaks.groupby("return_period_yr"):
        cells = {
            peak.label: Cell(
                words.figure(peak.flow_m3s),
                f"{words.span(peak.low_m3s, peak.high_m3s)} ({words.figure(peak.duration_h)} h)",
            )
            for peak in rows.itertuples()
        }
        columns[words("{T} years", T=float(period))] = [cells.get(name, "-") for name in by_method]
    caption = words(
        "Peak flows of {name} in m³/s, with a runoff coefficient of {coefficient}. Under each, its "
        "band from the rain alone if there is one, and the hours of the rain behind it.",
        name=basin.name,
        coefficient=words.figure(basin.figures.runoff_coefficient),
    )
    yield Table(caption, columns)
    envelopes = [
        f"{row.label} {words.figure(row.flow_m3s)} m³/s"
        + f" ({words('outside its range')})" * row.outside_range
        for row in _labelled(
            words, basin.rows(basin.result.envelopes), FLOOD_ENVELOPES
        ).itertuples()
    ]
    note = words(
        "Envelopes of the greatest Italian floods, which have no return period and do not hold "
        "for very small basins: {flows}.",
        flows="; ".join(envelopes),
    )
    yield Paragraph(note, "note")


def _detention(subject: Subject, words: Words) -> Blocks:
    table = subject.result.detention
    rows = table[table.basin.isin(subject.listed["name"])]
    yield Heading(words("Detention"), 2)
    yield Paragraph(
        words(
            "The storage that keeps the outflow to {limit} l/(s ha), by the rain-only method. An "
            "orifice passes less while the basin fills, and needs more.",
            limit=subject.study.runoff.outflow_limit_ls_ha,
        )
    )
    yield Table(
        words("Detention volumes."),
        {
            words("Basin"): rows.basin,
            words("Return period, years"): map(words.short, rows.return_period_yr),
            words("Volume, m³"): words.figures(rows.volume_m3),
            words("Critical rain, h"): words.figures(rows.duration_h),
        },
    )
    for basin in subject.detailed:
        yield from flood_workings.detention(words, basin)

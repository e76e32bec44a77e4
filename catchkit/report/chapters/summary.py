"""The first page: the title block, the design figures and the warnings that matter most."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from catchkit.core.warnings import CatchkitWarning
from catchkit.report.chapters.drainage import drainage_summary
from catchkit.report.chapters.farm_ponds import farm_pond_summary
from catchkit.report.chapters.subject import TIMES, Basin, Subject, largest
from catchkit.report.document import (
    Blocks,
    Bullets,
    Cell,
    Contents,
    Fields,
    Heading,
    Paragraph,
    Screen,
    Table,
    prose,
)
from catchkit.report.interactive import interactive_map
from catchkit.report.wording import Words
from catchkit.report.wording.messages import translate
from catchkit.report.wording.terms import short_title

_BASINS, _WARNINGS = 6, 8
_PAGE_LINES, _LINE = 56, 105  # what an A4 page holds, with room to spare
# A warning matters as it may make a design figure wrong or a work fail. The gravest come first.
_GRAVE = re.findall(
    r"\S+",
    """basin-truncated outlet-area-differs outlet-off-stream outlets-coincide engines-disagree
    crs-assumed z-unit-assumed nodata-undeclared rain-unit-assumed erosion-units above-envelopes
    pond-overtops pond-not-routed
    dam-open pond-escapes dam-beyond-rules pond-coarse-dem detention-extrapolated
    swmm-flooding culvert-too-small reach-breaks-rule reach-no-flow outfall-assumed
    network-misses-stream no-runoff-coefficient no-concentration-time partial-coverage
    rain-short-record rain-beyond-record rain-poor-fit rain-curves-cross rain-extrapolated
    outside-range swmm-above-design soil-assumed inlet-time-assumed""",
)


def summary(subject: Subject, words: Words) -> Blocks:
    result, study = subject.result, subject.study
    block = study.report
    given = {
        words("Client"): block.client,
        words("Firm"): block.firm,
        words("Author"): block.author,
        words("Reference"): block.reference,
        words("Place"): block.place,
        words("Date"): block.date,
    }
    fields = {label: value for label, value in given.items() if value}
    if fields:
        yield Fields(fields)
    notes = study.notes.strip()
    brief = _lines(notes) <= 8
    if notes and brief:
        yield Paragraph(notes, "box")
    yield Heading(words("Summary"), numbered=False)
    shown = [Basin(result, row) for row in largest(result.basins, "area_km2", _BASINS).itertuples()]
    remarks = [
        *_basin_remarks(subject, words, len(shown)),
        *farm_pond_summary(subject, words),
        *drainage_summary(subject, words),
    ]
    if shown:
        yield _design_figures(subject, words, shown)
    yield from remarks

    texts = [block.text for block in remarks if isinstance(block, Paragraph)] + [notes] * brief
    used = 14 + _lines(study.name * 2) * 2 + len(fields) + sum(map(_lines, texts))
    yield from _gravest(subject, words, _PAGE_LINES - used - 2.3 * len(shown))
    yield Heading(words("Contents"), numbered=False, new_page=True)
    yield Contents()
    if not brief:
        yield Paragraph(notes, "box")
    if live := interactive_map(result, words):
        yield Screen(words("Interactive map"), live)


def all_warnings(subject: Subject, words: Words) -> Blocks:
    if warnings := subject.result.warnings:
        yield Heading(words("Warnings"))
        yield Bullets([_item(words, warning) for warning in warnings])


def _design_figures(subject: Subject, words: Words, basins: list[Basin]) -> Table:
    result = subject.result

    def time(basin: Basin) -> Cell:
        method = TIMES.get(basin.figures.concentration_method)
        name = short_title(words, method) if method else ""
        return Cell(words.figure(basin.figures.concentration_time_h), name)

    def spread(values: Any) -> str:
        return words.span(min(values), max(values)) if len(values) else "-"

    columns: dict[str, Any] = {
        words("Basin"): [
            Cell(b.name, words("may be cut") * b.figures.truncated, b.figures.truncated)
            for b in basins
        ],
        words("Area, km²"): [words.figure(b.figures.area_km2, 4) for b in basins],
        words("Time of concentration, h"): map(time, basins),
        words("Spread of the formulas, h"): [
            spread(b.rows(result.concentration_times).time_h) for b in basins
        ],
    }
    periods = [flood.return_period_yr for flood in result.hydrographs[-1:]]
    if period := max([*result.peak_flows.return_period_yr, *periods], default=None):
        rarest = result.peak_flows[result.peak_flows.return_period_yr == period]
        if len(rarest):
            rational = [b.rows(rarest).query("method == 'rational'") for b in basins]
            columns[words("{T}-year peak, rational, m³/s", T=float(period))] = [
                Cell(words.figure(r.flow_m3s.max()), words.span(r.low_m3s.max(), r.high_m3s.max()))
                for r in rational
            ]
        columns[words("Spread of all {T}-year peaks, m³/s", T=float(period))] = [
            spread(
                b.rows(rarest).flow_m3s.tolist()
                + [flood.peak_m3s for flood in b.hydrographs if flood.return_period_yr == period]
            )
            for b in basins
        ]
    if result.erosion:
        columns[words("Soil loss, t/yr")] = words.figures(b.figures.soil_loss_t_yr for b in basins)
        columns[words("Sediment yield, t/yr")] = words.figures(
            b.figures.sediment_yield_t_yr for b in basins
        )
    return Table("", columns)


def _basin_remarks(subject: Subject, words: Words, shown: int) -> Blocks:
    result = subject.result
    banded = len(result.peak_flows) and result.peak_flows.low_m3s.notna().any()
    note = prose(
        banded
        and result.rain
        and words(
            "Under each peak is its {level} % band, from the shortness of the rain record alone.",
            level=100 * result.rain.confidence,
        ),
        shown < len(result.basins)
        and words(
            "These are the {shown} largest of {total} basins.",
            shown=shown,
            total=len(result.basins),
        ),
        style="note",
    )
    if note.text:
        yield note
    curves = result.rain.curves if result.rain and result.gauges.empty else ()
    curve = curves[-1] if curves else None
    if result.basins.empty and result.rain and subject.study.drainage:
        curve = result.rain.curve(subject.study.drainage.return_period)
    detained, overtopped = result.detention, result.ponds.get("overtopped", ())
    figures = prose(
        curve
        and words(
            "The rain curve of {T} years has a = {a} mm and n = {n}.",
            T=words.short(curve.return_period_yr),
            a=words.figure(curve.a_mm, 4),
            n=words.figure(curve.n, 4),
        ),
        len(detained)
        and words(
            "The largest detention volume is {volume} m³.",
            volume=words.figure(detained.volume_m3.max()),
        ),
        len(overtopped) and words("A pond overtops." if any(overtopped) else "No pond overtops."),
    )
    if figures.text:
        yield figures


def _gravest(subject: Subject, words: Words, lines: float) -> Blocks:
    warnings, items = subject.result.warnings, list[Cell]()
    for warning in _ranked(warnings)[:_WARNINGS]:
        lines -= _lines((item := _item(words, warning)).text + item.remark) + 0.2
        if items and lines < 0:
            break
        items.append(item)
    yield Heading(words("The warnings that matter most"), numbered=False)
    yield Bullets(items) if items else Paragraph(words("The study raised no warning."))
    if len(items) < len(warnings):
        text = words("All {count} warnings are in the first chapter.", count=len(warnings))
        yield Paragraph(text, "note")


def _ranked(warnings: Sequence[CatchkitWarning]) -> list[CatchkitWarning]:
    """One of each code comes first, and a remark on methods that were not adopted comes last."""
    seen: Counter[str] = Counter()

    def rank(warning: CatchkitWarning) -> tuple[bool, int, int]:
        aside = "shown for comparison" in warning.message
        seen[warning.code] += not aside
        place = _GRAVE.index(warning.code) if warning.code in _GRAVE else len(_GRAVE)
        return aside, seen[warning.code], place

    return sorted(warnings, key=rank)


def _item(words: Words, warning: CatchkitWarning) -> Cell:
    return Cell(translate(warning.message, words.language), f"[{warning.code}]")


def _lines(text: str) -> int:
    return sum(math.ceil((len(line) + 1) / _LINE) for line in text.splitlines())

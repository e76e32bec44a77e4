"""A time series of rain: continuous, wet steps only, tips, or a running counter."""

import re
from dataclasses import replace

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats, Integers
from catchkit.io.gauge import clock, counter, limits, marks, selection, steps
from catchkit.io.gauge.columns import load, rain_column, times_of, without_unit
from catchkit.io.gauge.hints import Hints
from catchkit.io.gauge.locate import Dated
from catchkit.io.gauge.rows import Rows, read_rows, without_repeats
from catchkit.io.gauge.units import Unit, unit_of
from catchkit.rain import RainSeries
from catchkit.rain.series import DAY_MIN

_LONGEST_SPREAD = 4  # steps over which a counter's rise is still spread
_ACCUMULATES = re.compile(r"cumul|counter|running|since midnight", re.I)
_ZONE = re.compile(r"(?:Africa|America|Asia|Australia|Europe|Pacific|US)/\w+")
_WORDS = {
    "continuous": "a continuous series",
    "wet-steps": "a log of wet steps only",
    "tips": "a log of tips",
    "counter": "a running counter",
}


def read(dated: Dated, hints: Hints) -> tuple[RainSeries, str]:
    """Return the series and how it was read."""
    columns, lines = load(dated)
    ids, kept = None, []
    if hints.station is not None:
        ids, chosen = selection.of_station(dated, columns, hints.station)
        columns, lines = [column[chosen] for column in columns], lines[chosen]
    index = rain_column(dated, columns, hints)
    if index is not None and index == ids:
        raise InputError(f"station is '{hints.station}', and only the rain's column holds that.")
    if routine := selection.routine_reports(dated, columns, index):
        report, chosen = routine
        columns, lines = [column[chosen] for column in columns], lines[chosen]
        kept = [f"{report} reports only"]
    times = times_of(dated, columns, hints)
    rows, style = read_rows(dated, columns, index, lines, times.seconds, hints)
    if np.median(np.diff(rows.seconds[:1000], prepend=rows.seconds[0])) < 0:
        rows = rows[::-1]
    zone = (
        "UTC"
        if times.has_offsets
        else hints.timezone or next(filter(_ZONE.fullmatch, dated.first.cells), None)
    )
    clock_text = "clock taken as fixed"
    if zone or not rows.even_min:
        seconds, clock_text = clock.standard_time(rows.seconds, zone)
        rows = replace(rows, seconds=seconds)[np.argsort(seconds, kind="stable")]

    caption = "" if index is None else dated.captions[index]
    if index is not None and dated.first.cells[index:][:1] != [
        without_unit(c) for c in dated.first.cells[index:][:1]
    ]:
        hints = replace(hints, unit="mm")  # the cells say so themselves
    kind = hints.kind or _kind(rows, caption, hints)
    rows, repeats = (rows, 0) if kind == "tips" or rows.even_min else without_repeats(rows, kind)
    unit = unit_of(dated, index, rows, kind, hints)
    if kind != "counter":
        rows = rows.holding(marks.without_nines(rows.values, unit.name))
        rows = selection.without_long_totals(dated, columns, lines, rows)
    series, notes = _regular(rows, kind, unit, hints)
    limits.require_possible_totals(series)
    end = series.time_of(series.depth_mm.size - 1)
    details = [
        f"{dated.reading.description}, "
        + (f"header on line {dated.header_line}" if dated.header_line else "no header")
        + f", {style}",
        f"{_WORDS[kind]} of {rows.lines.size:,} rows from {series.start} to {end}",
        f"steps of {series.step_min}"
        + (
            f" to {series.resolution_min} min"
            if series.resolution_min > series.step_min
            else " min"
        ),
        f"dates {times.read_as}",
        *([] if times.has_offsets or series.step_min >= DAY_MIN else [clock_text]),
        ("each row" if index is None else f"column '{dated.names[index] or index + 1}'")
        + f" in {unit.name}",
        *kept,
        *([f"{repeats:,} repeated rows dropped"] if repeats else []),
        *notes,
    ]
    return series, "; ".join(details)


def _kind(rows: Rows, caption: str, hints: Hints) -> str:
    known, dry = rows.known, np.count_nonzero(rows.values == 0)
    is_counter = counter.looks_like_counter(known)
    if is_counter or (is_counter is None and _ACCUMULATES.search(caption)):
        return "counter"
    if not is_counter and _ACCUMULATES.search(caption) and counter.mostly_holds(known):
        raise InputError("its values may accumulate. Give kind: counter, or else continuous.")
    if is_counter is None:
        raise InputError("its values mostly rise. Give kind: counter, or continuous or wet-steps.")
    if dry < 0.02 * known.size and dry <= 2:
        return (
            "tips"
            if np.unique(known[known > 0]).size == 1 or (rows.seconds % 60).any()
            else "wet-steps"
        )
    if rows.even_min:
        return "continuous"
    minutes = np.rint(rows.seconds / 60).astype(np.int64)
    minutes = minutes[np.diff(minutes, prepend=minutes[0] - 1) > 0]
    if steps.logging_of(minutes, hints.step_min).regular_share < 0.5:
        raise InputError(
            "its rows come at irregular times, and some are dry. Give kind: wet-steps if the time "
            "between rows was dry, or continuous with step_min if it is missing."
        )
    return "continuous"


def _regular(rows: Rows, kind: str, unit: Unit, hints: Hints) -> tuple[RainSeries, list[str]]:
    notes: list[str] = []
    values = rows.values
    if kind == "continuous" and 0 < rows.even_min <= DAY_MIN and not hints.step_min:
        step_h, start = rows.even_min / 60, np.datetime64(round(rows.seconds[0] / 60), "m")
        depth_mm = limits.possible(values * unit.to_mm(step_h), step_h, rows.seconds)
        return RainSeries(start, rows.even_min, depth_mm), notes
    is_event_log = kind in ("wet-steps", "tips")
    if kind == "counter":
        if unit.is_intensity:
            raise InputError(
                f"it reads as a running counter, which cannot be in {unit.name}. "
                "Give the counter's unit, or kind: continuous."
            )
        rows = rows[rows.values >= 0]
        values, resets = counter.increments(rows.values * unit.mm, rows.seconds)
        unit, notes = Unit.named("mm"), [f"{resets} resets"]
        # A counter that is written only when it moves is a log of tips. A dip is no move.
        change = np.diff(rows.values)
        still = (change == 0) | ((values[1:] == 0) & (rows.values[1:] > 0))
        is_event_log = bool(np.mean(still) < 0.02)
    minutes = (np.ceil if is_event_log else np.rint)(rows.seconds / 60).astype(np.int64)
    if is_event_log:
        step = hints.step_min or steps.event_step_min(minutes)
        minutes = minutes if step == steps.event_step_min(minutes) else -(-minutes // step) * step
        logging = (
            steps.logging_of(minutes, step) if hints.step_min else steps.event_logging(minutes)
        )
        notes.append("the time between rows is dry")
    else:
        first = np.flatnonzero(np.diff(minutes, prepend=-1))
        if first.size < minutes.size:  # several rows a minute
            if unit.is_intensity:
                values = values / np.repeat(*(np.diff(first, append=minutes.size),) * 2)
            minutes, values = minutes[first], np.add.reduceat(values, first)
        logging = steps.logging_of(minutes, hints.step_min)
        if kind == "counter":
            values, logging = _over_gaps(minutes, values, logging, notes)
        elif not (hints.kind or unit.is_intensity):
            _refuse_extra_rows(rows.lines[first], values, logging)

    hours = logging.span_min / 60
    depth_mm = limits.possible(values * unit.to_mm(hours), hours, 60.0 * minutes)
    return steps.on_steps(minutes, depth_mm, logging, gaps_are_dry=is_event_log), notes


def _over_gaps(
    minutes: Integers, rise_mm: Floats, logging: steps.Logging, notes: list[str]
) -> tuple[Floats, steps.Logging]:
    """A counter misses nothing, but does not say when the rain of a long gap fell."""
    since_min = np.diff(minutes, prepend=minutes[0] - logging.span_min[0])
    is_gap = since_min > _LONGEST_SPREAD * logging.span_min
    if count := int(is_gap.sum()):
        notes.append(
            f"{count:,} gap{'s' * (count > 1)} taken as missing, "
            f"in which the counter rose by {rise_mm[is_gap].sum():,.1f} mm"
        )
    span_min = np.where(is_gap, logging.span_min, since_min)
    return np.where(is_gap, np.nan, rise_mm), replace(logging, span_min=span_min)


def _refuse_extra_rows(lines: Integers, values: Floats, logging: steps.Logging) -> None:
    """A row inside a step holds rain of its own, or the step's total so far."""
    wet = logging.extra_rows[values[logging.extra_rows] > 0]
    if not wet.size:
        return
    regular = np.delete(np.arange(values.size), logging.extra_rows)
    closing = values[regular[np.searchsorted(regular, wet)]]
    # A total so far cannot exceed the step's, but for the odd correction.
    if np.mean(values[wet] > closing) < 0.2:
        raise InputError(
            f"wet rows lie inside its regular steps ({wet.size:,}, the first on line "
            f"{lines[wet[0]]}), and the step's own row may count their rain again. Remove them if "
            "it does; give kind: continuous if each row holds only the rain since the one before."
        )

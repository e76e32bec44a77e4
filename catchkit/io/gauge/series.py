"""A time series of rain: continuous, wet steps only, tips, or a running counter."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats, Integers, Values
from catchkit.core.warnings import warn, warn_about
from catchkit.io.gauge import clock, counter, headers, steps
from catchkit.io.gauge.columns import Cells, load, rain_column, times_of, without_unit
from catchkit.io.gauge.hints import Hints
from catchkit.io.gauge.locate import Dated
from catchkit.io.gauge.maxima import SENTINEL
from catchkit.io.numbers import NumberStyle, is_number
from catchkit.io.sources import naming
from catchkit.rain import RainSeries
from catchkit.rain.series import DAY_MIN, most_rain_mm

_COUNTS_TIPS = re.compile(r"tips|counts?\b|clicks|pulses|scatti|basculat|events?\b", re.I)
_ACCUMULATES = re.compile(r"cumul|counter|running", re.I)
_TIP_SIZE = re.compile(
    r"(?:tip|bucket|scatto)\D{0,25}?(\d*[.,]\d+) ?(mm|in)"
    r"|(\d*[.,]\d+) ?(mm|in)\w*(?: per | ?/ ?)(?:tip|scatto)",
    re.I,
)
_ZONE = re.compile(r"(?:Africa|America|Asia|Australia|Europe|Pacific|US)/\w+")
_WORDS = {
    "continuous": "a continuous series",
    "wet-steps": "a log of wet steps only",
    "tips": "a log of tips",
    "counter": "a running counter",
}


@dataclass(frozen=True, eq=False)
class _Rows:
    lines: Integers
    seconds: Floats
    values: Floats

    def __getitem__(self, which: Any) -> "_Rows":
        return _Rows(self.lines[which], self.seconds[which], self.values[which])

    @cached_property
    def known(self) -> Floats:
        is_known = self.values >= 0
        return self.values if is_known.all() else self.values[is_known]

    @cached_property
    def even_min(self) -> int:
        """The step, if every row is one step after the last; else 0. Such rows need no repair."""
        intervals = np.diff(self.seconds)
        even = intervals.size and intervals[0] % 60 == 0 and intervals.min() == intervals.max() > 0
        return int(intervals[0] // 60) if even else 0


def read(dated: Dated, hints: Hints) -> tuple[RainSeries, str]:
    """Return the series and how it was read."""
    columns, lines = load(dated)
    if hints.station is not None:
        wanted = hints.station.lstrip("0")  # pandas reads a long file's ids as numbers
        chosen = np.any(
            [Cells.of(c).map(lambda cell: cell.lstrip("0") == wanted) for c in columns], axis=0
        )
        if not chosen.any():
            raise InputError(f"station is '{hints.station}', and no row holds that.")
        columns, lines = [column[chosen] for column in columns], lines[chosen]
    index, times = rain_column(dated, columns, hints), times_of(dated, columns, hints)
    rows, style = _rows(dated, columns, index, lines, times.seconds, hints)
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
    rows, repeats = (rows, 0) if kind == "tips" or rows.even_min else _without_repeats(rows, kind)
    unit, tip_mm = _unit(dated, index, rows, kind, hints)
    series, notes = _regular(rows, kind, unit, tip_mm, hints)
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
        + (f" in tips of {tip_mm:g} mm" if tip_mm else f" in {unit}"),
        *([f"{repeats:,} repeated rows dropped"] if repeats else []),
        *notes,
    ]
    return series, "; ".join(details)


def _rows(
    dated: Dated,
    columns: list[Any],
    index: int | None,
    lines: Integers,
    seconds: Floats,
    hints: Hints,
) -> tuple[_Rows, NumberStyle]:
    """Keep the rows that have a time. One that has a number and only a broken time is refused."""
    stamps, timed = columns[min(dated.time.values())], ~np.isnan(seconds)
    for row in np.flatnonzero(~timed):
        stamp = " ".join(str(columns[column][row]).strip() for column in dated.time.values())
        is_remark = re.match(
            r"\W*(#|tot|sum|mean|max|min|med|somma)", f"{columns[0][row]}{stamps[row]}", re.I
        )
        if not is_remark and (
            is_number(columns[index][row].strip()) if index is not None else stamp[:1].isdigit()
        ):
            raise InputError(
                f"line {lines[row]}: '{stamp}' is not a date. Correct it, or give date_order."
            )
    if not timed.all():
        columns, lines, seconds = (
            [column[timed] for column in columns],
            lines[timed],
            seconds[timed],
        )
    if not lines.size:
        raise InputError("none of its dates could be read. Give date_order.")
    if index is None:
        return _Rows(lines, seconds, np.ones(lines.size)), NumberStyle.of([])
    cells = Cells.of(columns[index])
    style = NumberStyle.of(cells.distinct, hints.decimal)
    values = np.empty(len(cells.distinct))
    for i, cell in enumerate(cells.distinct):
        try:
            values[i] = (
                0 if cell.lower() in ("t", "tr", "trace") else style.parse(without_unit(cell))
            )
        except InputError as error:
            line = lines[np.argmax(cells.of_row == i)]
            with naming(f"line {line}, column '{dated.names[index] or index + 1}'"):
                raise error from None
    # A counter may well pass 999 on its way; a mark stands far from all other values.
    for i in np.flatnonzero((values < 0) | (values >= 999)).tolist():
        alone = np.count_nonzero(np.abs(values / values[i] - 1) < 0.05) == np.count_nonzero(
            values == values[i]
        )
        if SENTINEL.fullmatch(f"{values[i]:g}") and (alone or values[i] < 0):
            values[values == values[i]] = np.nan
    values[np.isin(values, hints.missing)] = np.nan
    if np.isnan(values).all():
        raise InputError("it holds no depth at all. Check the file and the column.")
    return _Rows(lines, seconds, values[cells.of_row]), style


def _kind(rows: _Rows, caption: str, hints: Hints) -> str:
    known, dry = rows.known, np.count_nonzero(rows.values == 0)
    is_counter = counter.looks_like_counter(known)
    if is_counter or (is_counter is None and _ACCUMULATES.search(caption)):
        return "counter"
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


def _without_repeats(rows: _Rows, kind: str) -> tuple[_Rows, int]:
    again = np.flatnonzero(np.diff(rows.seconds) == 0) + 1
    if not again.size:
        return rows, 0
    before, after = rows.values[again - 1], rows.values[again]
    same = (before == after) | (np.isnan(before) & np.isnan(after))
    conflicts = again[~same & ~((kind == "counter") & (after > before))]
    if conflicts.size:
        first, second = rows[conflicts[0] - 1], rows[conflicts[0]]
        raise InputError(
            f"lines {first.lines} and {second.lines} have one time and the values {first.values:g} "
            f"and {second.values:g}. Keep one; or give station if there are several, timezone if "
            'the clock changed, or kind = "tips" if they add up.'
        )
    return rows[np.setdiff1d(np.arange(rows.lines.size), again[same], assume_unique=True)], int(
        same.sum()
    )


def _unit(
    dated: Dated, index: int | None, rows: _Rows, kind: str, hints: Hints
) -> tuple[str, float | None]:
    """Return the unit, and the size of a tip where the values count tips."""
    if hints.tip_mm or (hints.unit and index is not None):
        return hints.unit or "mm", hints.tip_mm
    caption, known = "" if index is None else dated.captions[index], rows.known
    whole = bool((known[known > 0] % 1 == 0).all())
    if index is None or (
        whole and (_COUNTS_TIPS.search(caption) or known.max() == 1 == known.min())
    ):
        note = _TIP_SIZE.search("\n".join([dated.preamble, *dated.captions, *dated.first.cells]))
        if note is None:
            raise InputError("it counts tips, and does not say how much one holds. Give tip_mm.")
        size, unit = note[1] or note[3], note[2] or note[4]
        return "mm", float(size.replace(",", ".")) * headers.RAIN_UNITS[unit.lower()][0]
    if unit := headers.stated_unit(caption, dated.preamble):
        return unit, None

    # No place has 200 inches a year for long, and no gauge in inches reads in steps of a tenth.
    rises = np.diff(known).clip(min=0) if kind == "counter" else known
    days, least = np.ptp(rows.seconds) / 86_400, rises[rises > 1e-9].min(initial=np.inf)
    yearly = rises.sum() * 365 / max(days, 1)
    if whole or not (yearly >= 200 if days >= 180 else least >= 0.0999):
        raise InputError(
            f"column '{dated.names[index] or index + 1}' names no unit, and its total of "
            f"{rises.sum():.6g} in {days:.0f} days does not tell. Give the unit: "
            f"{', '.join(headers.RAIN_UNITS)}; or tip_mm if it counts tips."
        )
    warn(
        "rain-unit-assumed",
        f"The gauge file names no unit. Its values are taken as mm, which makes "
        f"{rises.sum():.6g} mm in {days:.0f} days. Give the unit to confirm or change that.",
    )
    return "mm", None


def _regular(
    rows: _Rows, kind: str, unit: str, tip_mm: float | None, hints: Hints
) -> tuple[RainSeries, list[str]]:
    notes: list[str] = []
    values = rows.values
    hours: Values
    if kind == "continuous" and 0 < rows.even_min <= DAY_MIN and not hints.step_min:
        hours, start = rows.even_min / 60, np.datetime64(round(rows.seconds[0] / 60), "m")
        depth_mm = values * (tip_mm or headers.to_mm(unit, hours))
        return RainSeries(start, rows.even_min, _possible(depth_mm, hours, rows.seconds)), notes
    is_event_log = kind in ("wet-steps", "tips")
    if kind == "counter":
        rows = rows[rows.values >= 0]
        values, resets = counter.increments(rows.values * (tip_mm or headers.RAIN_UNITS[unit][0]))
        unit, tip_mm, notes = "mm", None, [f"{resets} resets"]
        # A counter that is written only when it moves is a log of tips.
        is_event_log = bool(np.mean(np.diff(rows.values) == 0) < 0.02)
    minutes = (np.ceil if is_event_log else np.rint)(rows.seconds / 60).astype(np.int64)
    if is_event_log:
        step = hints.step_min or steps.event_step_min(minutes)
        minutes = minutes if step == steps.event_step_min(minutes) else -(-minutes // step) * step
        logging = steps.logging_of(minutes, step)
        notes.append("the time between rows is dry")
    else:
        first = np.flatnonzero(np.diff(minutes, prepend=-1))
        if first.size < minutes.size:  # several rows a minute
            if headers.RAIN_UNITS[unit][1]:
                values = values / np.repeat(*(np.diff(first, append=minutes.size),) * 2)
            minutes, values = minutes[first], np.add.reduceat(values, first)
        logging = steps.logging_of(minutes, hints.step_min)
    if kind == "counter" and not is_event_log:
        # A counter misses nothing, but does not say when the rain of a long gap fell.
        since_min = np.diff(minutes, prepend=minutes[0] - logging.span_min[0])
        logging = replace(logging, span_min=since_min)

    hours = logging.span_min / 60
    depth_mm = values * (tip_mm or headers.to_mm(unit, hours))
    depth_mm = _possible(depth_mm, hours, 60.0 * minutes)
    return steps.on_steps(minutes, depth_mm, logging, gaps_are_dry=is_event_log), notes


def _possible(depth_mm: Floats, hours: Values, seconds: Floats) -> Floats:
    suspect = np.flatnonzero((depth_mm < 0) | (depth_mm > most_rain_mm(1 / 60)))
    impossible = suspect[
        (depth_mm[suspect] < 0)
        | (depth_mm[suspect] > most_rain_mm(np.broadcast_to(hours, depth_mm.shape)[suspect]))
    ]
    warn_about(
        "rain-impossible-value",
        "step",
        [f"{depth_mm[i]:g} mm at {np.datetime64(round(seconds[i] / 60), 'm')}" for i in impossible],
        "No rain could give {}; that is taken as missing.",
    )
    depth_mm[impossible] = np.nan
    return depth_mm

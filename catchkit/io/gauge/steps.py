"""From rows at any times to depths on one regular step."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats, Integers
from catchkit.rain import RainSeries
from catchkit.rain.series import DAY_MIN

MAX_STEPS = 110_000_000
_RUN = 12  # so many equal intervals in a row make a logging step
_TELLING_ROWS = {"Y": 10, "M": 20}  # fewer wet rows may lie on a longer step by chance


@dataclass(frozen=True, eq=False)
class Logging:
    """``span_min`` is the time that each row stands for; the rest of an interval is a gap."""

    step_min: int
    longest_min: int
    span_min: Integers
    regular_share: float
    # The rows that lie inside a regular step.
    extra_rows: Integers = field(default_factory=lambda: np.empty(0, np.int64))


def logging_of(minutes: Integers, stated_min: int | None) -> Logging:
    """Find the logging step of rising stamps, and follow it where it changes."""
    intervals = np.diff(minutes)
    if stated_min or not intervals.size:
        return Logging(
            stated_min or 1, stated_min or 1, np.full(minutes.size, stated_min or 1), 1.0
        )
    starts = np.flatnonzero(np.diff(intervals, prepend=-1))
    lengths, values = np.diff(starts, append=intervals.size), intervals[starts]
    distinct, position = np.unique(values, return_inverse=True)
    usual = distinct[np.bincount(position, lengths).argmax()]
    settled = (lengths >= _RUN) | (values == usual)
    # An odd interval is judged by the steps on either side; where they differ, by the longer.
    last = np.maximum.accumulate(np.where(settled, np.arange(values.size), np.argmax(settled)))
    following = np.minimum.accumulate(np.where(settled, np.arange(values.size), last[-1])[::-1])[
        ::-1
    ]
    around = np.maximum(values[last], values[following])
    span = np.repeat(np.minimum(values, around), lengths)
    room = np.repeat(np.where(settled, 0, around), lengths)
    is_extra = intervals[:-1] + intervals[1:] <= np.minimum(room[:-1], room[1:])
    minutes_at = np.bincount(position, settled * lengths * values)
    return Logging(
        step_min=int(np.gcd.reduce(values[settled])),
        longest_min=int(distinct[minutes_at >= 0.05 * minutes_at.sum()].max()),
        span_min=np.append(span[0], span),
        regular_share=float(lengths[settled].sum() / intervals.size),
        extra_rows=np.flatnonzero(is_extra) + 1,
    )


def event_step_min(minutes: Integers) -> int:
    """Return the longest step that all stamps of a wet-only log lie on, within a day."""
    return int(np.gcd.reduce(np.append(np.diff(minutes), DAY_MIN))) if minutes.size > 1 else 1


def event_logging(minutes: Integers) -> Logging:
    """Find the step of a wet-only log in each year and month: loggers get replaced."""
    step = event_step_min(minutes)
    span_min = np.full(minutes.size, step)
    for unit, least in _TELLING_ROWS.items():
        starts = np.unique(minutes.astype("M8[m]").astype(f"M8[{unit}]"), return_index=True)[1]
        for start, end in pairwise([*starts, minutes.size]):
            if np.count_nonzero(np.diff(minutes[start:end])) + 1 >= least:
                span_min[start:end] = event_step_min(minutes[start:end])
    return Logging(step, int(span_min.max()), span_min, 1.0)


def on_steps(
    minutes: Integers, depth_mm: Floats, logging: Logging, *, gaps_are_dry: bool
) -> RainSeries:
    """Spread each row evenly over the steps that it ends."""
    step = logging.step_min
    if step > DAY_MIN:
        raise InputError(
            f"its rows are {step / DAY_MIN:g} days apart, and a day is the longest step."
        )
    parts = np.maximum(np.rint(logging.span_min / step).astype(np.int64), 1)
    ends = np.rint((minutes - minutes[0]) / step).astype(np.int64) + parts[0] - 1
    if ends[-1] >= MAX_STEPS:
        raise InputError(
            f"it spans {ends[-1]:,} steps of {step} min, and the limit is {MAX_STEPS:,}. "
            "Look for a wrong date."
        )
    if parts.max() > 1:
        back = np.repeat(np.cumsum(parts), parts) - np.arange(parts.sum()) - 1
        ends, depth_mm = (np.repeat(ends, parts) - back).clip(0), np.repeat(depth_mm / parts, parts)
    total_mm = np.asarray(np.bincount(ends, depth_mm), dtype=float)
    if not gaps_are_dry and np.count_nonzero(np.diff(ends)) + 1 < total_mm.size:
        total_mm[np.bincount(ends) == 0] = np.nan
    start = np.datetime64(int(minutes[0] - (parts[0] - 1) * step), "m")
    return RainSeries(start, step, total_mm, max(logging.longest_min, step))

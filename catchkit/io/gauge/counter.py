"""Running counters."""

import numpy as np
from numpy.typing import NDArray

from catchkit.core.quantities import Floats

_NOISE_MM = 2.0
_BRIEF_ROWS = 3
_DAY_S = 86_400
_LEAST_RESETS = 3  # to make a time of day the counter's own
_NO_SUCH_RAIN_MM = 25.0  # in the one row in which a counter is back where it was


def looks_like_counter(values: Floats) -> bool | None:
    """Tell whether values keep what they have gained; None if too few change to be sure."""
    wet = np.flatnonzero(values[:-1] > 0)
    before, after = values[wet], values[wet + 1]
    strictly = _keeps_gains(values, before, after)
    # A weighing gauge trembles by a small share of what it holds.
    falls = before - after
    noise = falls[(falls > 0) & (falls < np.minimum(0.02 * before, 0.5))]
    if strictly or noise.size < 0.1 * wet.size or not noise.size:
        return strictly
    steady = np.where(np.abs(falls) <= noise.max(), before, after)
    return _keeps_gains(values, before, steady) or (
        None if np.mean(steady >= before) > 0.95 else strictly
    )


def mostly_holds(values: Floats) -> bool:
    """Tell whether values seldom fall, as in a short record of a counter that is often reset."""
    wet = np.flatnonzero(values[:-1] > 0)
    return bool(wet.size and np.mean(values[wet + 1] >= values[wet]) >= 0.85)


def _keeps_gains(values: Floats, before: Floats, after: Floats) -> bool | None:
    held, downs = after >= before, np.sum(after < before)
    ups = np.sum(after > before) + np.count_nonzero(values[1:] > 0) - np.count_nonzero(after > 0)
    if not held.size or held.mean() < 0.7 or ups < 1.5 * downs or np.unique(values).size < 3:
        return False
    return True if ups >= 8 and ups >= 2 * downs and held.mean() >= 0.85 else None


def increments(total_mm: Floats, seconds: Floats) -> tuple[Floats, int]:
    """Return the rain of each reading, and the number of resets.

    A fall is a reset only if the counter then starts anew. A small dip, a dropout that comes back
    at a bound, and a lone spike hold no rain.
    """
    is_reset = _timed_resets(total_mm, seconds)
    changes = np.flatnonzero((np.diff(total_mm, prepend=np.nan) != 0) | is_reset)
    anew = is_reset[changes].tolist()
    values, lasts = total_mm[changes].tolist(), np.diff(changes, append=total_mm.size).tolist()
    rain_mm, level, resets = np.zeros(total_mm.size), values[0], 0
    for i, value in enumerate(values):
        following = values[i + 1] if i + 1 < len(values) and not anew[i + 1] else None
        if anew[i]:
            rain_mm[changes[i]], level, resets = value, value, resets + 1
        elif value > level:
            is_spike = (
                following is not None
                and _NOISE_MM <= level <= following < value - _NO_SUCH_RAIN_MM
                and lasts[i] == 1
            )
            if not is_spike:
                rain_mm[changes[i]], level = value - level, value
        elif level - value > min(max(_NOISE_MM, 0.1 * level), level / 2):
            comes_back = following is not None and following >= level >= _NOISE_MM
            if not (comes_back and (lasts[i] <= _BRIEF_ROWS or level - value > _NO_SUCH_RAIN_MM)):
                rain_mm[changes[i]], level, resets = value, value, resets + 1
    return rain_mm, resets


def _timed_resets(total_mm: Floats, seconds: Floats) -> NDArray[np.bool_]:
    """Find the resets of a counter that is set to zero at one time of day."""
    is_reset = np.zeros(total_mm.size, dtype=bool)
    before, after = total_mm[:-1], total_mm[1:]
    least_fall = np.minimum(np.maximum(_NOISE_MM, 0.1 * before), before / 2)
    falls = np.flatnonzero(before - after > least_fall) + 1
    # Where there are few rows a day, every fall is at one of a few times.
    if falls.size < _LEAST_RESETS or np.median(np.diff(seconds)) > _DAY_S / 8:
        return is_reset
    time_s = seconds[falls] % _DAY_S // 60 * 60
    times, counts = np.unique(time_s, return_counts=True)
    usual = times[counts.argmax()]
    # Summer time may move it by an hour.
    own = times[np.isin((times - usual) % _DAY_S, (0, 3600, _DAY_S - 3600))]
    timed = falls[np.isin(time_s, own)]
    soon = total_mm[np.minimum(timed + _BRIEF_ROWS, total_mm.size - 1)]
    are_dropouts = np.mean(soon >= total_mm[timed - 1]) > 0.5
    if counts.max() < _LEAST_RESETS or 2 * timed.size <= falls.size or are_dropouts:
        return is_reset
    is_reset[timed] = True
    # If it is reset every day, a first reading above yesterday's total hides a reset too.
    days = np.flatnonzero((np.diff((seconds - usual) // _DAY_S) > 0) & (before > 0)) + 1
    if np.isin(falls, days).all() and falls.size >= 0.8 * days.size:
        is_reset[days] = True
    return is_reset

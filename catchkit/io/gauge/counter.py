"""Running counters."""

import numpy as np

from catchkit.core.quantities import Floats

_NOISE_MM = 2.0
_BRIEF_ROWS = 3
_NO_SUCH_RAIN_MM = 25.0  # in the one row in which a counter is back where it was


def looks_like_counter(values: Floats) -> bool | None:
    """Tell whether values keep what they have gained; None if too few change to be sure."""
    wet = np.flatnonzero(values[:-1] > 0)
    before, after = values[wet], values[wet + 1]
    held, downs = after >= before, np.sum(after < before)
    ups = np.sum(after > before) + np.count_nonzero(values[1:] > 0) - np.count_nonzero(after > 0)
    if not held.size or held.mean() < 0.7 or ups < 1.5 * downs or np.unique(values).size < 3:
        return False
    return True if ups >= 8 and ups >= 2 * downs and held.mean() >= 0.85 else None


def increments(total_mm: Floats) -> tuple[Floats, int]:
    """Return the rain of each reading, and the number of resets.

    A fall is a reset only if the counter then starts anew. A small dip, a dropout that comes back
    at a bound, and a lone spike hold no rain.
    """
    changes = np.flatnonzero(np.diff(total_mm, prepend=np.nan) != 0)
    values, lasts = total_mm[changes].tolist(), np.diff(changes, append=total_mm.size).tolist()
    rain_mm, level, resets = np.zeros(total_mm.size), values[0], 0
    for i, value in enumerate(values):
        following = values[i + 1] if i + 1 < len(values) else None
        if value > level:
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

"""Putting a gauge's rows in order on one steady clock."""

import re
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats

# One zone for each common rule of summer time: only the local hours of the changes matter.
_USUAL_ZONES = (
    "Europe/Rome",
    "Europe/London",
    "Europe/Athens",
    "America/Chicago",
    "Australia/Sydney",
    "Pacific/Auckland",
)


def standard_time(seconds: Floats, timezone: str | None) -> tuple[Floats, str]:
    """Return the stamps without summer time, and what was done. They must be in the file's order.

    With no zone given, summer time is recognised by an hour that repeats in autumn.
    """
    if timezone is not None:
        if re.fullmatch(r"(?:utc|gmt)?(?:[+-]\d\d?(?::?\d\d)?)?|z", timezone.lower()):
            return seconds, f"clock fixed at {timezone}"
        try:
            zone = ZoneInfo(timezone)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise InputError(
                f"timezone is '{timezone}'. Give one like Europe/Rome or +01:00."
            ) from None
        shifted = (_without_summer(seconds, zone, early) for early in (0, 1))
        return max(shifted, key=lambda s: np.unique(s).size), f"clock of {timezone}"
    back = np.flatnonzero(np.diff(seconds) <= 0)
    back = back[(seconds[back] - seconds[back + 1] < 3600) & (seconds[back] % 86_400 <= 4 * 3600)]
    if back.size and back.size <= 2 + np.ptp(seconds) / 3e7 * 2:
        for name in _USUAL_ZONES:
            for early in (0, 1):
                trial = _without_summer(seconds, ZoneInfo(name), early)
                steps = np.diff(trial)
                if (steps[back] > 0).all() and np.sum(steps <= 0) < np.sum(np.diff(seconds) <= 0):
                    return trial, "summer time recognised by the repeated autumn hour"
    return seconds, "clock taken as fixed"


def _without_summer(seconds: Floats, zone: ZoneInfo, early: int) -> Floats:
    """``early`` is 1 where a stamp ends its step, so that the change comes a stamp later."""
    local = pd.DatetimeIndex((seconds - early).astype("M8[s]"))
    first_pass = seconds > np.maximum.accumulate(np.append(-np.inf, seconds[:-1]))
    is_summer = first_pass | ~pd.Series(seconds).duplicated().to_numpy() & (
        np.abs(np.diff(seconds, prepend=0)) > 3600
    )
    zoned = local.tz_localize(zone, ambiguous=is_summer, nonexistent=pd.Timedelta(hours=1))
    universal = zoned.tz_convert(None).to_numpy().astype("M8[s]").astype(float) + early
    return np.asarray(universal + np.min(seconds - universal))

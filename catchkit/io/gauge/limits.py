"""Depths that no rain could give."""

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats, Values
from catchkit.core.warnings import warn_about
from catchkit.rain import RainSeries
from catchkit.rain.series import most_rain_mm


def possible(depth_mm: Floats, hours: Values, seconds: Floats) -> Floats:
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


def require_possible_totals(series: RainSeries) -> None:
    """A counter or another quantity read as rain can pass step by step, and fail in the sum."""
    wet = np.flatnonzero(series.depth_mm > 0)
    fallen_mm = np.append(0, np.cumsum(series.depth_mm[wet]))
    for unit in "MY":
        periods, edges = series.calendar(unit)
        total_mm = np.diff(fallen_mm[np.searchsorted(wet, edges)])
        over = np.flatnonzero(total_mm > most_rain_mm(np.diff(edges) * series.step_min / 60))
        if over.size:
            raise InputError(
                f"its values add up to {total_mm[over[0]]:,.0f} mm in {periods[over[0]]}, which no "
                "rain could give. Check column and unit, or give kind: counter if they accumulate."
            )

"""Design storms: the depth of each time step, from a depth-duration curve."""

from collections.abc import Callable

import numpy as np

from catchkit.core.errors import InputError, suggest
from catchkit.core.quantities import FRACTION, POSITIVE, Floats, Values
from catchkit.core.warnings import warn

SHAPES = ("uniform", "chicago", "alternating")


def design_storm(
    depth_mm: Callable[[Floats], Values],
    duration_h: float,
    step_h: float,
    shape: str = "chicago",
    peak_position: float = 0.4,
) -> Floats:
    """Return the mm of each step; they add up to the curve's depth for the duration.

    "chicago" is Keifer and Chu's storm, with its peak at that share of the duration.
    "alternating" is the alternating-block storm. The duration must be a whole number of steps.
    """
    if shape not in SHAPES:
        raise InputError(f"storm is '{shape}'. {suggest(shape, SHAPES)}")
    FRACTION.require("peak_position", peak_position)
    steps = float(POSITIVE.require("duration_h", duration_h) / POSITIVE.require("step_h", step_h))
    if abs(steps - round(steps)) > 1e-6 or steps < 0.5:
        raise InputError(f"duration_h is {duration_h:g}; it must be a multiple of {step_h:g} h.")
    count = round(steps)

    def rising(hours: Floats) -> Floats:
        """The depths of rising durations; where a curve falls, it is held level."""
        found = np.where(hours > 0, depth_mm(np.maximum(hours, 1e-9)), 0)
        level = np.minimum.accumulate(found[::-1])[::-1]
        if (found > level + 1e-9).any():
            warn(
                "rain-depth-falls",
                "The curve's depth falls as the duration grows; it is held level.",
            )
        return np.asarray(level)

    times_h = np.linspace(0, duration_h, count + 1)
    if shape == "uniform":
        return np.full(count, rising(times_h[-1:])[0] / count)
    if shape == "alternating":
        order = np.arange(count)
        place = (count - 1) // 2 + (order + 1) // 2 * np.where(order % 2, 1, -1)
        return np.asarray(np.sort(np.diff(rising(times_h)))[::-1][np.argsort(place)])
    # The intensity is infinite at the peak, so the mass curve is differenced instead.
    from_peak_h = times_h - peak_position * duration_h
    share = np.where(from_peak_h < 0, -peak_position, 1 - peak_position)
    window_h = np.minimum(from_peak_h / np.where(share == 0, 1, share), duration_h)
    by_length = np.argsort(window_h)
    return np.diff(share * rising(window_h[by_length])[np.argsort(by_length)])

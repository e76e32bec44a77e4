"""Warnings that several steps give, each once for all the basins or reaches concerned."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from catchkit.core.estimates import Estimate
from catchkit.core.quantities import Floats
from catchkit.core.warnings import warn_about
from catchkit.runoff import ConcentrationTimes
from catchkit.study.steps.rain import CatchmentRain

Names = NDArray[Any]


def warn_of_coverage(names: Names, share: Floats, message: str) -> None:
    partial = share < 1 - 1e-9
    labels = [
        f"{name} ({np.floor(part * 1000) / 10:g} % covered)"
        for name, part in zip(names[partial], share[partial], strict=True)
    ]
    warn_about("partial-coverage", "basin", labels, message)


def warn_of_range(found: Estimate, noun: str, names: Names, among: Any = True) -> None:
    method = found.method
    message = f"{method.title} is outside its range ({method.range_text}) on {{}}."
    warn_about("outside-range", noun, names[found.outside_range & among], message)


def warn_of_times(times: ConcentrationTimes, noun: str, names: Names) -> None:
    for name, found in times.estimates.items():
        warn_of_range(found, noun, names, among=times.adopted_method == name)
    warn_about(
        "no-concentration-time",
        noun,
        names[times.adopted_method == ""],
        "The chosen formula gives no time of concentration for {}: the catchment has no length "
        "or no fall, or is beyond the formula's table. Choose another under [runoff].",
    )


def warn_of_durations(hours: Floats, rain: CatchmentRain, noun: str, names: Names) -> None:
    """``hours`` has a row for each design rain. The first is the one that counts most."""
    low, high = rain.valid_h
    for side, beyond in (("shorter", hours < low), ("longer", hours > high)):
        warn_about(
            "rain-extrapolated",
            noun,
            names[beyond.any(axis=0)],
            f"A design rain for {{}} is {side} than the {low:.3g} to {high:g} h that the rain "
            "curves hold for.",
        )
    if rain.reduction != "none":
        warn_of_range(rain.reduction_at(hours[0]), noun, names)

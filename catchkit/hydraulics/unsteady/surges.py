"""Steep waves in a rectangular channel: surges at a gate, and the break of a dam."""

from dataclasses import dataclass

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.method import MARCHI_RUBATTA, method
from catchkit.core.quantities import (
    GRAVITY_MS2,
    NON_NEGATIVE,
    POSITIVE,
    Floats,
    Positive,
    Real,
    Values,
)
from catchkit.core.roots import solve_increasing
from catchkit.core.warnings import warn
from catchkit.hydraulics.channels.tables import named

_DIRECTIONS = {"upstream": -1, "downstream": 1}
_FULLY_BREAKING = 2  # the ratio of depths
_MOST_STEPS = 100_000
_RITTER = f"Ritter, in {MARCHI_RUBATTA}"


@method(
    "Celerity of a surge",
    "c = U0 -+ sqrt(g Y (Y + Y0) / (2 Y0)), or U0 -+ sqrt(g Y0) if Y < Y0",
    symbols="Y0 U0 Y direction",
    unit="m/s",
    source=MARCHI_RUBATTA,
    example=((0.55, 2.66, 1.2964, "upstream"), -1.960),
    italian="Celerità di un'onda a fronte ripido",
)
def surge_celerity(
    depth_m: Positive, velocity_ms: Real, surge_depth_m: Positive, direction: str
) -> Values:
    """The speed of a front that runs upstream or downstream into a flow of depth Y0 and leaves
    the depth Y behind it. Speeds are positive downstream. A fall spreads as it goes, and this is
    its leading edge.
    """
    higher_m = np.maximum(surge_depth_m, depth_m)
    relative_ms = np.sqrt(GRAVITY_MS2 * higher_m * (higher_m + depth_m) / (2 * depth_m))
    return np.asarray(velocity_ms + named("direction", direction, _DIRECTIONS) * relative_ms)


@method(
    "Velocity behind a surge",
    "U = U0 -+ (Y / Y0 - 1) sqrt(g Y0 (1 + Y0 / Y) / 2), "
    "or U0 -+ 2 (sqrt(g Y) - sqrt(g Y0)) if Y < Y0",
    symbols="Y0 U0 Y direction",
    unit="m/s",
    source=MARCHI_RUBATTA,
    example=((0.55, 2.66, 1.236, "upstream"), 0.1972),
    italian="Velocità dietro un'onda a fronte ripido",
)
def surge_velocity(
    depth_m: Positive, velocity_ms: Real, surge_depth_m: Positive, direction: str
) -> Values:
    """The front runs upstream or downstream. Velocities are positive downstream."""
    change_ms = np.where(
        surge_depth_m < depth_m,
        2 * (np.sqrt(GRAVITY_MS2 * surge_depth_m) - np.sqrt(GRAVITY_MS2 * depth_m)),
        _velocity_change(depth_m, surge_depth_m - depth_m),
    )
    return np.asarray(velocity_ms + named("direction", direction, _DIRECTIONS) * change_ms)


@method(
    "Surge at a gate that closes at once",
    "Y = r Y0; (r - 1) sqrt((1 + 1/r) / 2) = Fr0 if it breaks, r = (1 + Fr0 / 2)^2 if smooth",
    symbols="Y0 U0 front",
    unit="m",
    source=MARCHI_RUBATTA,
    example=((0.55, 2.66), 1.296),
    italian="Altezza dell'onda per chiusura istantanea di una paratoia",
)
def closure_surge_depth(
    depth_m: Positive, velocity_ms: Positive, front: str = "breaking"
) -> Values:
    """The depth just after full closure. The front is breaking or smooth; the two agree on low
    surges. Below twice the first depth the front is a train of waves, whose crests stand higher.
    """
    froude = velocity_ms / np.sqrt(GRAVITY_MS2 * depth_m)
    if named("front", front, {"breaking": False, "smooth": True}):
        ratio: Floats = np.asarray((1 + froude / 2) ** 2)
    else:
        ratio = 1 + solve_increasing(
            lambda rise: rise * np.sqrt((1 + 1 / (1 + rise)) / 2), froude, froude / 2, 2 * froude
        )
    if (ratio < _FULLY_BREAKING).any():
        warn(
            "undular-surge",
            "The surge is less than twice as deep as the flow, so its front is a train of waves. "
            "The first crest stands above this depth: allow for it in the freeboard.",
        )
    return ratio * depth_m


@dataclass(frozen=True, eq=False)
class Surge:
    """A surge as its front reaches each distance upstream of the gate."""

    distance_m: Floats
    time_s: Floats
    gate_depth_m: Floats
    front_depth_m: Floats  # just behind the front, like the velocity
    velocity_ms: Floats
    celerity_ms: Floats  # negative, since it runs upstream


def closure_surge(
    depth_m: float, velocity_ms: float, slope: float, length_m: float, step_m: float | None = None
) -> Surge:
    """Follow the surge of a full closure up a uniform flow, with a level pool behind it.

    It ends at ``length_m``, or before where the front has died out. The step is by default a
    thousandth of the length.
    """
    if not all(
        map(np.isscalar, (depth_m, velocity_ms, slope, length_m, 0 if step_m is None else step_m))
    ):
        raise InputError("closure_surge follows one surge. Give one value for each input.")
    gate_m = float(closure_surge_depth(depth_m, velocity_ms))
    NON_NEGATIVE.require("slope", slope)
    POSITIVE.require("length_m", length_m)
    steps = 1000 if step_m is None else np.ceil(length_m / POSITIVE.require("step_m", step_m))
    if steps > _MOST_STEPS:
        raise InputError(f"step_m is {step_m:g}; it must be at least {length_m / _MOST_STEPS:g}.")
    step_m = length_m / int(steps)
    front_m, behind_ms, time_s = gate_m, 0.0, 0.0
    rows = [(0.0, 0.0, gate_m, gate_m, 0.0, depth_m * velocity_ms / (depth_m - gate_m))]
    for step in range(1, int(steps) + 1):
        celerity_ms = (velocity_ms * depth_m - behind_ms * front_m) / (depth_m - front_m)
        if celerity_ms >= 0:  # supercritical flow has brought it to a stand, as a jump
            break
        time_s -= step_m / celerity_ms
        gate_m -= behind_ms * front_m / (step * celerity_ms)
        if (front_m := gate_m - step * slope * step_m) <= depth_m:
            break
        behind_ms = velocity_ms - float(_velocity_change(depth_m, front_m - depth_m))
        rows.append((step * step_m, time_s, gate_m, front_m, behind_ms, celerity_ms))
    return Surge(*np.transpose(rows))


@method(
    "Depth after a dam break",
    "Y = (2 c0 - x / t)^2 / (9 g) for -c0 t <= x <= 2 c0 t, c0 = sqrt(g Y0)",
    symbols="Y0 x t",
    unit="m",
    source=_RITTER,
    example=((10, 100, 20), 2.484),
    italian="Altezza d'acqua dopo il crollo di una diga",
)
def dam_break_depth(depth_m: Positive, distance_m: Real, time_s: Positive) -> Values:
    """On a dry, level bed without friction; x is downstream of the dam, where Y is 4/9 of Y0.
    The flow there is sudden_release_flow.
    """
    wave_ms = np.sqrt(GRAVITY_MS2 * depth_m)
    within_ms = np.clip(distance_m / time_s, -wave_ms, 2 * wave_ms)
    return np.asarray((2 * wave_ms - within_ms) ** 2 / (9 * GRAVITY_MS2))


@method(
    "Velocity after a dam break",
    "U = (2/3) (c0 + x / t) for -c0 t <= x <= 2 c0 t, c0 = sqrt(g Y0)",
    symbols="Y0 x t",
    unit="m/s",
    source=_RITTER,
    example=((10, 100, 20), 9.936),
    italian="Velocità dopo il crollo di una diga",
)
def dam_break_velocity(depth_m: Positive, distance_m: Real, time_s: Positive) -> Values:
    """On a dry, level bed without friction. It is 0 where the wave has not yet come."""
    wave_ms, ray_ms = np.sqrt(GRAVITY_MS2 * depth_m), distance_m / time_s
    return np.where((ray_ms > -wave_ms) & (ray_ms <= 2 * wave_ms), 2 / 3 * (wave_ms + ray_ms), 0)


@method(
    "Speed of the front after a dam break",
    "c = 2 sqrt(g Y0)",
    symbols="Y0",
    unit="m/s",
    source=_RITTER,
    example=((10,), 19.809),
    italian="Celerità del fronte dopo il crollo di una diga",
)
def dam_break_front_speed(depth_m: Positive) -> Values:
    """On a dry, level bed without friction, which makes a real front much slower."""
    return np.asarray(2 * np.sqrt(GRAVITY_MS2 * depth_m))


def _velocity_change(depth_m: Values, rise_m: Values) -> Floats:
    return np.asarray(rise_m * np.sqrt(GRAVITY_MS2 * (1 / depth_m + 1 / (depth_m + rise_m)) / 2))

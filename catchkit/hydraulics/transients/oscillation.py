"""Mass oscillation of a rigid column: surge tanks, U-tubes and air vessels."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from catchkit.core.method import MARCHI_RUBATTA, method
from catchkit.core.quantities import (
    GRAVITY_MS2,
    NON_NEGATIVE,
    POSITIVE,
    Domain,
    Floats,
    NonNegative,
    Positive,
    Real,
    Values,
)
from catchkit.core.roots import solve_increasing
from catchkit.hydraulics.pressure.friction import bore_area

Polytropic = Annotated[Values, Domain("from 1 to 1.67", lambda x: (x >= 1) & (x <= 1.67))]


@method(
    "Period of a surge tank",
    "T = 2 pi sqrt(L Ap / (g Ag)), Ag = pi D^2 / 4",
    symbols="L D Ap",
    unit="s",
    source=MARCHI_RUBATTA,
    example=((2000, 2, 30), 277.23),
    italian="Periodo di oscillazione di un pozzo piezometrico",
)
def surge_tank_period(length_m: Positive, diameter_m: Positive, tank_area_m2: Positive) -> Values:
    """L and D are the tunnel's. Friction is left out."""
    return np.asarray(
        2 * np.pi * np.sqrt(length_m * tank_area_m2 / (GRAVITY_MS2 * bore_area(diameter_m)))
    )


def _rise(
    length_m: Values,
    diameter_m: Values,
    tank_area_m2: Values,
    velocity_ms: Values,
    friction: Values,
) -> tuple[Values, Values]:
    """Return the first peak, and the damping c of (1 + c z) exp(-c z), which a swing keeps."""
    ratio = tank_area_m2 / bore_area(diameter_m)
    free_m, damping = (
        velocity_ms * np.sqrt(length_m / (GRAVITY_MS2 * ratio)),
        friction * ratio / diameter_m,
    )
    scale = np.maximum(damping * free_m, 1e-4)
    # From the steady level, -c z - ln(1 - c z) = (c z0)^2 / 2 at the peak.
    log_term = solve_increasing(lambda y: y + np.expm1(-y), scale**2 / 2, 1e-6, 1e9)
    return free_m * np.where(damping * free_m > 1e-4, -np.expm1(-log_term) / scale, 1), damping


def _next_swing(peak_m: Values, damping: Values) -> Values:
    scale = np.maximum(damping * peak_m, 1e-4)
    log_term = solve_increasing(lambda y: y + np.expm1(-y), scale - np.log1p(scale), 1e-6, 1e9)
    return peak_m * np.where(damping * peak_m > 1e-4, -np.expm1(-log_term) / scale, 1)


@method(
    "Highest level in a surge tank",
    "z such that -c z - ln(1 - c z) = (c z0)^2 / 2, "
    "z0 = U sqrt(L Ag / (g Ap)), c = lambda Ap / (D Ag)",
    symbols="L D Ap U lambda",
    unit="m",
    source=MARCHI_RUBATTA,
    example=((2000, 2, 30, 2, 0.015), 7.325),
    italian="Massimo sovralzo in un pozzo piezometrico",
)
def surge_tank_rise(
    length_m: Positive,
    diameter_m: Positive,
    tank_area_m2: Positive,
    velocity_ms: Positive,
    friction: NonNegative = 0,
) -> Values:
    """Above the reservoir, after a sudden whole closure below the tank; z0 with no friction."""
    return _rise(length_m, diameter_m, tank_area_m2, velocity_ms, friction)[0]


@method(
    "Lowest level in a surge tank",
    "z such that (1 + c z) exp(-c z) = (1 + c z1) exp(-c z1), c = lambda Ap / (D Ag)",
    symbols="L D Ap U lambda",
    unit="m",
    source=MARCHI_RUBATTA,
    example=((2000, 2, 30, 2, 0.015), -5.414),
    italian="Primo minimo di livello in un pozzo piezometrico",
)
def surge_tank_trough(
    length_m: Positive,
    diameter_m: Positive,
    tank_area_m2: Positive,
    velocity_ms: Positive,
    friction: NonNegative = 0,
) -> Values:
    """The trough after the first peak z1, against the reservoir's level. The steady level, which
    is lower by the tunnel's loss, may lie below it.
    """
    return -_next_swing(*_rise(length_m, diameter_m, tank_area_m2, velocity_ms, friction))


@method(
    "Next swing in a U-tube",
    "z such that (1 - c z) exp(c z) = (1 + c z1) exp(-c z1), c = lambda / D",
    symbols="z1 D lambda",
    unit="m",
    source=MARCHI_RUBATTA,
    example=((0.05, 0.02, 0.03), 0.04762),
    italian="Oscillazione smorzata in un tubo a U",
)
def u_tube_swing(amplitude_m: Positive, diameter_m: Positive, friction: NonNegative) -> Values:
    """The amplitude half a period after z1, in turbulent flow."""
    return _next_swing(amplitude_m, friction / diameter_m)


def _energy(ratio: Values, n: Values) -> Values:
    """The work to bring the air from the static head to this multiple of it, over Hs V0."""
    from scipy.special import exprel

    log = np.log(ratio)
    return np.asarray(log / n * exprel(log * (n - 1) / n) + np.expm1(-log / n))


def _kinetic_m3(
    length_m: Values, diameter_m: Values, velocity_ms: Values, head_m: Values
) -> Values:
    return bore_area(diameter_m) * length_m * velocity_ms**2 / (2 * GRAVITY_MS2 * head_m)


_VESSEL = (
    "sigma = (y^((n - 1)/n) - 1) / (n - 1) + y^(-1/n) - 1 = A L U^2 / (2 g Hs V0), y = 1 + z / Hs"
)


@method(
    "Highest surge behind an air vessel",
    f"z > 0 such that {_VESSEL}",
    symbols="V0 L D U Hs n",
    unit="m",
    source=MARCHI_RUBATTA,
    example=((1, 1000, 0.3, 1.2, 60), 39.941),
    italian="Massima sovrappressione con una cassa d'aria",
)
def air_vessel_rise(
    air_m3: Positive,
    length_m: Positive,
    diameter_m: Positive,
    velocity_ms: Positive,
    head_m: Positive,
    n: Polytropic = 1.41,
) -> Values:
    """Above the static head, after a pump trips; friction is left out. Hs is absolute, and V0 the
    air at Hs. n is 1.41, the safe choice for pressures, or 1 for isothermal air.
    """
    sigma = _kinetic_m3(length_m, diameter_m, velocity_ms, head_m) / air_m3
    return head_m * solve_increasing(lambda rise: _energy(1 + rise, n), sigma, 1e-6, 1e12)


@method(
    "Deepest drop behind an air vessel",
    f"z < 0 such that {_VESSEL}",
    symbols="V0 L D U Hs n",
    unit="m",
    source=MARCHI_RUBATTA,
    example=((1, 1000, 0.3, 1.2, 60), -22.741),
    italian="Massima depressione con una cassa d'aria",
)
def air_vessel_drop(
    air_m3: Positive,
    length_m: Positive,
    diameter_m: Positive,
    velocity_ms: Positive,
    head_m: Positive,
    n: Polytropic = 1.41,
) -> Values:
    """The first swing after a pump trips, as in air_vessel_rise."""
    sigma = _kinetic_m3(length_m, diameter_m, velocity_ms, head_m) / air_m3
    fall = solve_increasing(lambda fall: _energy(1 / (1 + fall), n), sigma, 1e-6, 1e12)
    return -head_m * fall / (1 + fall)


@method(
    "Air that an air vessel needs",
    f"V0 such that {_VESSEL}",
    symbols="z L D U Hs n",
    unit="m3",
    source=MARCHI_RUBATTA,
    example=((39.941, 1000, 0.3, 1.2, 60), 1),
    italian="Volume d'aria di una cassa d'aria",
)
def air_vessel_air(
    surge_m: Real,
    length_m: Positive,
    diameter_m: Positive,
    velocity_ms: Positive,
    head_m: Positive,
    n: Polytropic = 1.41,
) -> Values:
    """At the absolute static head Hs. z is the rise that is allowed or, negative, the drop."""
    return _kinetic_m3(length_m, diameter_m, velocity_ms, head_m) / _energy(1 + surge_m / head_m, n)


@method(
    "Volume of an air vessel",
    "V = V0 (Hs / (Hs + zmin))^(1/n)",
    symbols="V0 L D U Hs n",
    unit="m3",
    source=MARCHI_RUBATTA,
    example=((1, 1000, 0.3, 1.2, 60, 1.41), 1.402),
    italian="Volume di una cassa d'aria",
)
def air_vessel_volume(
    air_m3: Positive,
    length_m: Positive,
    diameter_m: Positive,
    velocity_ms: Positive,
    head_m: Positive,
    n: Polytropic = 1.0,
) -> Values:
    """The air at the deepest drop. The vessel must be larger, or air enters the main. Isothermal
    air expands most, so n is 1 by default.
    """
    drop_m = air_vessel_drop(air_m3, length_m, diameter_m, velocity_ms, head_m, n)
    return np.asarray(air_m3 * (head_m / (head_m + drop_m)) ** (1 / n))


@dataclass(frozen=True, eq=False)
class Oscillation:
    """``level_m`` is above the static level or head; the steady velocity is positive."""

    time_s: Floats
    level_m: Floats
    velocity_ms: Floats


def surge_tank_oscillation(
    length_m: float,
    diameter_m: float,
    tank_area_m2: float,
    velocity_ms: float,
    friction: float,
    duration_s: float,
) -> Oscillation:
    """Follow a surge tank after a sudden whole closure below it."""
    surge_tank_rise(length_m, diameter_m, tank_area_m2, velocity_ms, friction)
    drag, ratio = friction / (2 * diameter_m), bore_area(diameter_m) / tank_area_m2

    def rates(_: float, state: Floats) -> list[Any]:
        level_m, speed_ms = state
        return [
            ratio * speed_ms,
            -GRAVITY_MS2 * level_m / length_m - drag * speed_ms * abs(speed_ms),
        ]

    steady_m = -drag * length_m * velocity_ms**2 / GRAVITY_MS2
    return Oscillation(*_follow(rates, steady_m, velocity_ms, duration_s))


def air_vessel_oscillation(
    air_m3: float,
    length_m: float,
    diameter_m: float,
    velocity_ms: float,
    head_m: float,
    duration_s: float,
    *,
    friction: float = 0.0,
    throttle: float = 0.0,
    n: float = 1.41,
) -> Oscillation:
    """Follow the head in the main at an air vessel after a pump trips, as in ``air_vessel_rise``.

    ``throttle`` is the loss coefficient of the vessel's neck, on the main's velocity.
    """
    air_vessel_rise(air_m3, length_m, diameter_m, velocity_ms, head_m, n)
    pipe, neck = NON_NEGATIVE.require(
        "friction or throttle", [friction * length_m / diameter_m, throttle]
    ) / (2 * GRAVITY_MS2)

    def rise_m(volume_m3: Any) -> Any:
        return head_m * ((air_m3 / volume_m3) ** n - 1)

    def rates(_: float, state: Floats) -> list[Any]:
        volume_m3, speed_ms = state
        spare_m = rise_m(volume_m3) - (pipe + neck) * speed_ms * abs(speed_ms)
        return [bore_area(diameter_m) * speed_ms, GRAVITY_MS2 * spare_m / length_m]

    steady_m3 = air_m3 * (head_m / (head_m + pipe * velocity_ms**2)) ** (1 / n)
    time_s, volume_m3, speed_ms = _follow(rates, steady_m3, velocity_ms, duration_s)
    return Oscillation(time_s, rise_m(volume_m3) - neck * speed_ms * np.abs(speed_ms), speed_ms)


def _follow(
    rates: Callable[..., Any], first: float, velocity_ms: float, duration_s: float
) -> tuple[Floats, Floats, Floats]:
    from scipy.integrate import solve_ivp

    time_s = np.linspace(0, float(POSITIVE.require("duration_s", duration_s)), 2001)
    found = solve_ivp(
        rates, (0, duration_s), [first, velocity_ms], t_eval=time_s, rtol=1e-8, atol=1e-10
    )
    return time_s, found.y[0], found.y[1]

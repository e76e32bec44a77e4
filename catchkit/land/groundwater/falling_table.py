"""Drains under a water table that falls after rain: their spacing, and what they discharge.

Heads are midway between the drains and above them; ``base_depth_m`` is the impervious layer's depth
below them, and ``porosity`` the drainable one.
"""

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.method import MATARRESE, method
from catchkit.core.quantities import Filling, NonNegative, Positive, Values
from catchkit.core.roots import solve_increasing
from catchkit.core.warnings import warn
from catchkit.land._checks import require_below
from catchkit.land.groundwater.steady_drains import NARROWEST_RADII, WIDEST_M, equivalent_depth

_FALL = (0.8, 0.4, 1, 3.71, 0.178, 3, 0.03)
_GLOVER = f"Glover and Dumm, in {MATARRESE}"
_SCHILFGAARDE = f"van Schilfgaarde, in {MATARRESE}"
_GUYON = f"Guyon and Thirriot, in {MATARRESE}"


def _mean_depth_m(first_m: Values, last_m: Values, base_depth_m: Values) -> Values:
    require_below(last_head_m=last_m, first_head_m=first_m)
    return base_depth_m + (first_m + last_m) / 4


def _decay(first_m: Values, last_m: Values, depth_m: Values) -> Values:
    return np.asarray(np.log((2 * depth_m + last_m) * first_m / ((2 * depth_m + first_m) * last_m)))


def _less_radial(
    spacing_m: Values, mean_m: Values, base_depth_m: Values, radius_m: Values, trench_m: Values
) -> Values:
    ratio = np.where(trench_m > 0, base_depth_m / (2 * radius_m + trench_m), mean_m / radius_m / 4)
    correction_m = mean_m * np.log(np.maximum(ratio, 1))
    if np.any(correction_m >= spacing_m):
        raise InputError(
            f"base_depth_m is {np.max(base_depth_m):g}, which is too deep for this formula. Use "
            "guyon_spacing."
        )
    if np.any(correction_m > 0.4 * spacing_m):
        warn("outside-range", "The radial correction passes 40 % of L. Use guyon_spacing.")
    return np.asarray(spacing_m - correction_m)


def _by_equivalent_depth(
    scale_m: Values, first_m: Values, last_m: Values, base_depth_m: Values, radius_m: Values
) -> Values:
    """Solve L^2 = scale d / A(d)."""

    def needed_m(spacing_m: Values) -> Values:
        depth_m = equivalent_depth(spacing_m, base_depth_m, radius_m)
        return spacing_m**2 * _decay(first_m, last_m, depth_m) / depth_m

    return solve_increasing(needed_m, scale_m, NARROWEST_RADII * radius_m, WIDEST_M)


@method(
    "Glover-Dumm drain spacing",
    "L = sqrt(pi^2 K Dm t / (mu ln(1.17 h0 / ht))) - Dm ln(D / (2 r + b)), Dm = D + (h0 + ht) / 4",
    symbols="h0 ht t K mu D r b",
    unit="m",
    source=_GLOVER,
    example=((*_FALL, 0.3), 21.261),
    italian="Interasse dei dreni in regime variabile (Glover-Dumm)",
)
def glover_dumm_spacing(
    first_head_m: Positive,
    last_head_m: Positive,
    time_days: Positive,
    conductivity_m_day: Positive,
    porosity: Filling,
    base_depth_m: NonNegative,
    radius_m: Positive,
    trench_width_m: NonNegative = 0,
) -> Values:
    """The water table midway falls from h0 to ht above the drains; mu is the drainable porosity.
    The last term is for radial flow, and is Dm ln(Dm / (4 r)) if no trench width b is given. It
    holds for ht < 0.8 h0 and D < L / 4.
    """
    mean_m = _mean_depth_m(first_head_m, last_head_m, base_depth_m)
    decay = np.log(1.17 * first_head_m / last_head_m)
    open_m = np.pi * np.sqrt(conductivity_m_day * mean_m * time_days / (porosity * decay))
    if np.any((last_head_m > 0.8 * first_head_m) | (base_depth_m > open_m / 4)):
        warn("outside-range", "Glover-Dumm holds for a fall of over 20 % and a base within L / 4.")
    return _less_radial(open_m, mean_m, base_depth_m, radius_m, trench_width_m)


@method(
    "van Schilfgaarde's drain spacing, with a radial correction",
    "L = sqrt(8 K Dm t / (mu A)) - Dm ln(D / (2 r + b)), Dm = D + (h0 + ht) / 4, "
    "A = ln((2 Dm + ht) h0 / ((2 Dm + h0) ht))",
    symbols="h0 ht t K mu D r b",
    unit="m",
    source=_SCHILFGAARDE,
    example=((*_FALL, 0.3), 22.380),
    italian="Interasse dei dreni in regime variabile (van Schilfgaarde, con correzione radiale)",
)
def schilfgaarde_corrected_spacing(
    first_head_m: Positive,
    last_head_m: Positive,
    time_days: Positive,
    conductivity_m_day: Positive,
    porosity: Filling,
    base_depth_m: NonNegative,
    radius_m: Positive,
    trench_width_m: NonNegative = 0,
) -> Values:
    """The inputs and the correction are those of glover_dumm_spacing. Dm counts the head a second
    time, so the spacing is too wide where D is less than h0: by half, for drains on the base.
    """
    if np.any(base_depth_m < first_head_m):
        warn("outside-range", "On so shallow a base this is too wide. Use schilfgaarde_spacing.")
    mean_m = _mean_depth_m(first_head_m, last_head_m, base_depth_m)
    decay = _decay(first_head_m, last_head_m, mean_m)
    open_m = np.sqrt(8 * conductivity_m_day * mean_m * time_days / (porosity * decay))
    return _less_radial(open_m, mean_m, base_depth_m, radius_m, trench_width_m)


@method(
    "van Schilfgaarde's drain spacing",
    "L = sqrt(9 K d t / (mu A)), A = ln((2 d + ht) h0 / ((2 d + h0) ht))",
    symbols="h0 ht t K mu D r",
    unit="m",
    source=_SCHILFGAARDE,
    example=(_FALL, 21.248),
    italian="Interasse dei dreni in regime variabile (van Schilfgaarde)",
)
def schilfgaarde_spacing(
    first_head_m: Positive,
    last_head_m: Positive,
    time_days: Positive,
    conductivity_m_day: Positive,
    porosity: Filling,
    base_depth_m: Positive,
    radius_m: Positive,
) -> Values:
    """d is Hooghoudt's equivalent depth for L, so no radial correction is needed."""
    require_below(last_head_m=last_head_m, first_head_m=first_head_m)
    scale_m = 9 * conductivity_m_day * time_days / porosity
    return _by_equivalent_depth(scale_m, first_head_m, last_head_m, base_depth_m, radius_m)


@method(
    "Guyon's drain spacing",
    "L = sqrt(9.52 K d t / (mu A)), A = ln((2 d + k ht) h0 / ((2 d + k h0) ht))",
    symbols="h0 ht t K mu D r k",
    unit="m",
    source=_GUYON,
    example=(_FALL, 22.04),
    italian="Interasse dei dreni in regime variabile (Guyon-Thirriot)",
)
def guyon_spacing(
    first_head_m: Positive,
    last_head_m: Positive,
    time_days: Positive,
    conductivity_m_day: Positive,
    porosity: Filling,
    base_depth_m: Positive,
    radius_m: Positive,
    upper_conductivity_ratio: Positive = 1,
) -> Values:
    """d is Hooghoudt's equivalent depth for L; the book guesses it once, which can shift L by 10 %.
    K is below the drains, and k K above them.
    """
    require_below(last_head_m=last_head_m, first_head_m=first_head_m)
    scale_m, ratio = 9.52 * conductivity_m_day * time_days / porosity, upper_conductivity_ratio
    return _by_equivalent_depth(
        scale_m, ratio * first_head_m, ratio * last_head_m, base_depth_m, radius_m
    )


@method(
    "Guyon's spacing of drains on an impervious layer",
    "L = sqrt(4.8 K h0 ht t / (mu (h0 - ht)))",
    symbols="h0 ht t K mu",
    unit="m",
    source=_GUYON,
    example=(_FALL[:5], 8.946),
    italian="Interasse dei dreni posati sullo strato impermeabile (Guyon)",
)
def guyon_base_spacing(
    first_head_m: Positive,
    last_head_m: Positive,
    time_days: Positive,
    conductivity_m_day: Positive,
    porosity: Filling,
) -> Values:
    """The limit of guyon_spacing when the drains lie on that layer."""
    require_below(last_head_m=last_head_m, first_head_m=first_head_m)
    heads_m = first_head_m * last_head_m / (first_head_m - last_head_m)
    return np.asarray(np.sqrt(4.8 * conductivity_m_day * heads_m * time_days / porosity))


@method(
    "Reservoir coefficient of a drained soil",
    "j = mu L^2 / (pi^2 K Dm)",
    symbols="L K mu Dm",
    unit="days",
    source=_GLOVER,
    example=((28.258, 3.71, 0.178, 3.3), 1.176),
    italian="Coefficiente di serbatoio di un terreno drenato",
)
def drain_time_constant(
    spacing_m: Positive, conductivity_m_day: Positive, porosity: Filling, flow_depth_m: Positive
) -> Values:
    """Dm is the mean depth of flow: the impervious layer's below the drains, plus half the mean
    head. For pipes, take the equivalent depth for that layer's.
    """
    return porosity * spacing_m**2 / (np.pi**2 * conductivity_m_day * flow_depth_m)


@method(
    "Fall of the water table between drains",
    "ht = h0 (192 / pi^3) sum over odd n of (-1)^((n - 1) / 2) (n^2 - 8 / pi^2) exp(-n^2 t / j) "
    "/ n^5",
    symbols="h0 t j",
    unit="m",
    source=_GLOVER,
    example=((1, 0.85, 1), 0.5013),
    italian="Abbassamento della falda tra i dreni",
)
def falling_head(
    first_head_m: Positive, time_days: NonNegative, time_constant_days: Positive
) -> Values:
    """Midway between the drains. Once it has fallen by a fifth, it is 1.17 h0 exp(-t / j)."""
    odd, age = np.arange(1.0, 400, 2), np.asarray(time_days / time_constant_days)[..., None]
    terms = (-1) ** (odd // 2) * (odd**2 - 8 / np.pi**2) / odd**5 * np.exp(-(odd**2) * age)
    return np.asarray(first_head_m * 192 / np.pi**3 * terms.sum(axis=-1))

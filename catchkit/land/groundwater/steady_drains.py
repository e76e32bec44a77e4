"""The spacing of parallel drains under a steady recharge.

``head_m`` is the water table midway, above the drains; ``base_depth_m`` is the impervious layer's
depth below them.
"""

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.method import MATARRESE, method
from catchkit.core.quantities import NonNegative, Positive, Values
from catchkit.core.roots import solve_increasing
from catchkit.core.warnings import warn
from catchkit.land._checks import require_at_most, require_below

NARROWEST_RADII, WIDEST_M = 10, 1e5  # the spacings that are searched

_HOOGHOUDT = f"Hooghoudt, in {MATARRESE}"
_ERNST = f"Ernst, in {MATARRESE}"


@method(
    "Spacing of ditches on an impervious layer",
    "L = sqrt(1000 K (8 D h + 4 h^2) / q)",
    symbols="q K h D",
    unit="m",
    source=f"Dupuit's ellipse, in {MATARRESE}",
    example=((4, 1, 0.5, 10), 101.24),
    italian="Interasse dei fossi drenanti in moto orizzontale",
)
def ditch_spacing(
    recharge_mm_day: Positive,
    conductivity_m_day: Positive,
    head_m: Positive,
    base_depth_m: NonNegative,
) -> Values:
    """For ditches that reach that layer, D below their water; it is too wide for pipes. h is the
    water table midway, above that water. q is 7 to 10 mm/day in temperate Europe and 10 to 30 in
    the tropics; 1 l/(s ha) is 8.64 mm/day.
    """
    flow = conductivity_m_day * head_m * (8 * base_depth_m + 4 * head_m)
    return np.asarray(np.sqrt(1000 * flow / recharge_mm_day))


@method(
    "Water table between ditches",
    "y = sqrt(D^2 + q (L^2 / 4 - x^2) / (1000 K)) - D",
    symbols="q K L D x",
    unit="m",
    source=f"Dupuit's ellipse, in {MATARRESE}",
    example=((4, 1, 101.24, 10), 0.5),
    italian="Profilo della falda tra due fossi drenanti",
)
def water_table_height(
    recharge_mm_day: NonNegative,
    conductivity_m_day: Positive,
    spacing_m: Positive,
    base_depth_m: NonNegative,
    distance_m: NonNegative = 0,
) -> Values:
    """Above the drains, at x from midway. For pipes, give Hooghoudt's equivalent depth as D."""
    require_at_most(distance_m=distance_m, **{"half the spacing": spacing_m / 2})
    mound_m2 = recharge_mm_day * (spacing_m**2 / 4 - distance_m**2) / (1000 * conductivity_m_day)
    return np.asarray(np.sqrt(base_depth_m**2 + mound_m2) - base_depth_m)


@method(
    "Hooghoudt's equivalent depth",
    "d = L / ((L - 1.4 D)^2 / (D L) + 8 ln(0.7 D / r) / pi); "
    "if D > L / 4, d = pi L / (8 ln(L / (pi r)))",
    symbols="L D r smooth",
    unit="m",
    source=_HOOGHOUDT,
    example=((20, 5, 0.03), 1.448),
    italian="Profondità equivalente di Hooghoudt",
)
def equivalent_depth(
    spacing_m: Positive, base_depth_m: NonNegative, radius_m: Positive, smooth: bool = False
) -> Values:
    """The depth of horizontal flow that resists as much as the flow into a pipe; at most D. The
    smooth form, van der Molen and Wesseling's, has no step at L / 4; it is unconfirmed, and about
    4 % below the book's table.
    """
    require_below(**{"the drain's half perimeter": np.pi * radius_m, "spacing_m": spacing_m})
    resistance = np.log(spacing_m / (np.pi * radius_m))
    if smooth:
        x, odd = 2 * np.pi * base_depth_m / spacing_m, np.arange(1, 40, 2)
        series = (4 / (odd * np.expm1(2 * odd * np.asarray(x)[..., None]))).sum(axis=-1)
        thin = np.pi**2 / (4 * x) + np.log(x / (2 * np.pi))
        resistance = resistance + np.where(x < 0.5, thin, series)
    else:
        horizontal = (spacing_m - 1.4 * base_depth_m) ** 2 / (8 * base_depth_m * spacing_m)
        radial = np.maximum(np.log(0.7 * base_depth_m / radius_m), 0)
        resistance = np.where(base_depth_m > spacing_m / 4, resistance, np.pi * horizontal + radial)
    return np.asarray(np.fmin(np.pi * spacing_m / (8 * resistance), base_depth_m))


@method(
    "Hooghoudt's drain spacing",
    "L = sqrt(1000 (8 K2 d h + 4 K1 h^2) / q), d the equivalent depth for L",
    symbols="q K1 K2 h D r smooth",
    unit="m",
    source=_HOOGHOUDT,
    example=((5, 0.5, 1, 0.6, 3, 0.1), 48.31),
    italian="Interasse dei dreni (Hooghoudt)",
)
def hooghoudt_spacing(
    recharge_mm_day: Positive,
    upper_conductivity_m_day: NonNegative,
    lower_conductivity_m_day: Positive,
    head_m: Positive,
    base_depth_m: NonNegative,
    radius_m: Positive,
    smooth: bool = False,
) -> Values:
    """K1 is above the drains and K2 below; if the soil changes below them, use Ernst's. h is the
    water table midway, above the drains, and D the depth below them of a layer that conducts 5 to
    10 times less.
    """

    def days_m(spacing_m: Values) -> Values:
        depth_m = equivalent_depth(spacing_m, base_depth_m, radius_m, smooth)
        flow = 8 * lower_conductivity_m_day * depth_m + 4 * upper_conductivity_m_day * head_m
        return spacing_m**2 / (flow * head_m)

    return solve_increasing(days_m, 1000 / recharge_mm_day, NARROWEST_RADII * radius_m, WIDEST_M)


@method(
    "Ernst's geometry factor for two layers",
    "ln(a) = integral from 0 to infinity of (G - coth(x)) / x + k m / ((1 + k m) x^2), "
    "G = (1 + k tanh(x) tanh(m x)) / (tanh(x) + k tanh(m x))",
    symbols="k m",
    unit="-",
    source="The line-sink solution, for Ernst's chart",
    example=((1, 4), 5),  # one soil, five times as deep
    italian="Fattore geometrico di Ernst per due strati",
)
def ernst_geometry_factor(conductivity_ratio: Positive, thickness_ratio: NonNegative) -> Values:
    """k is K2 / K1, and m the lower layer's thickness over that of the upper one below the drains.
    It stands for a chart, and agrees within 3 % with the one value that the book reads off it.
    """
    log_x, step = np.linspace(-18, 18, 361, retstep=True)
    x = np.exp(log_x)
    k, m = (np.asarray(ratio)[..., None] for ratio in (conductivity_ratio, thickness_ratio))
    upper, lower = np.tanh(x), k * np.tanh(m * x)
    integrand = (1 + upper * lower) / (upper + lower) - 1 / upper + k * m / ((1 + k * m) * x)
    return np.asarray(np.exp(integrand.sum(axis=-1) * step))


@method(
    "Ernst's radial resistance",
    "Wr = ln(a Dr / (pi r)) / (pi K1)",
    symbols="K1 K2 Dr D2 r",
    unit="days/m",
    source=_ERNST,
    example=((0.5, 5, 0.5, 2, 0.1), 1.211),
    italian="Resistenza radiale di Ernst",
)
def ernst_radial_resistance(
    upper_conductivity_m_day: Positive,
    lower_conductivity_m_day: Positive,
    upper_depth_m: Positive,
    lower_thickness_m: Positive,
    radius_m: Positive,
) -> Values:
    """The drains lie in the upper layer, which goes Dr below them; a is ernst_geometry_factor."""
    require_below(radius_m=radius_m, upper_depth_m=upper_depth_m)
    factor = ernst_geometry_factor(
        lower_conductivity_m_day / upper_conductivity_m_day, lower_thickness_m / upper_depth_m
    )
    spread = np.maximum(factor * upper_depth_m / (np.pi * radius_m), 1)
    return np.asarray(np.log(spread) / (np.pi * upper_conductivity_m_day))


@method(
    "Ernst's drain spacing",
    "L such that 1000 h / q = (Dr + h) / K1 + L^2 / (8 K2 D2) + L (Wr + We)",
    symbols="q K1 K2 h Dr D2 r We both_layers",
    unit="m",
    source=_ERNST,
    example=((5, 0.5, 5, 0.25, 0.5, 2, 0.1), 30.47),
    italian="Interasse dei dreni in terreno stratificato (Ernst)",
)
def ernst_spacing(
    recharge_mm_day: Positive,
    upper_conductivity_m_day: Positive,
    lower_conductivity_m_day: Positive,
    head_m: Positive,
    upper_depth_m: Positive,
    lower_thickness_m: Positive,
    radius_m: Positive,
    entrance_resistance: NonNegative = 0,
    both_layers: bool = False,
) -> Values:
    """The drains lie in the upper layer, which goes Dr below them. We, in days/m, is alpha / K of
    drain_entrance_loss. With both layers, K1 (Dr + h / 2) is added to K2 D2; without, it holds for
    K1 < K2 and h < D2 / 2. Either way L must exceed 2 D2. The book counts Dr in the vertical flow
    as well as in the radial, which narrows the spacing where the upper layer is thick.
    """
    upper, lower = upper_conductivity_m_day, lower_conductivity_m_day
    spare_days = 1000 * head_m / recharge_mm_day - (upper_depth_m + head_m) / upper
    if np.any(spare_days <= 0):
        raise InputError(
            f"head_m is {np.min(head_m):g}, and the vertical flow alone uses it up: this formula "
            "gives no spacing. Allow a higher water table, or loosen the soil; under a thick "
            "upper layer, take that alone by Hooghoudt."
        )
    if np.any(upper_depth_m / upper > spare_days / 2):
        warn("outside-range", "The upper layer is so thick that Ernst's spacing is too narrow.")
    radial = entrance_resistance + ernst_radial_resistance(
        upper, lower, upper_depth_m, lower_thickness_m, radius_m
    )
    transmissivity = lower * lower_thickness_m + both_layers * upper * (upper_depth_m + head_m / 2)
    spacing_m = 2 * spare_days / (radial + np.sqrt(radial**2 + spare_days / (2 * transmissivity)))
    if np.any(spacing_m <= 2 * lower_thickness_m):
        warn("outside-range", "Ernst's spacing holds above twice the lower layer's thickness.")
    if not both_layers and np.any((upper >= lower) | (head_m >= lower_thickness_m / 2)):
        warn("outside-range", "The upper layer carries much of the flow: set both_layers.")
    return np.asarray(spacing_m)


@method(
    "Entrance loss of a drain",
    "he = q L alpha / (1000 K)",
    symbols="q L K alpha",
    unit="m",
    source=_ERNST,
    example=((5, 30, 1.5, 2), 0.2),
    italian="Perdita di carico d'ingresso in un dreno",
)
def drain_entrance_loss(
    recharge_mm_day: NonNegative,
    spacing_m: Positive,
    conductivity_m_day: Positive,
    alpha: NonNegative,
) -> Values:
    """K is the trench fill's. alpha is about 2 for clay tiles 30 cm long, of 8 to 10 cm bore."""
    return recharge_mm_day * spacing_m * alpha / (1000 * conductivity_m_day)

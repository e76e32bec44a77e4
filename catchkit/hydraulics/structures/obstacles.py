"""What stands in a channel: bridge piers, constrictions, transitions and trash racks."""

from typing import Annotated

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.method import MARCHI_RUBATTA, method
from catchkit.core.quantities import GRAVITY_MS2, Domain, Filling, NonNegative, Positive, Values
from catchkit.core.warnings import warn
from catchkit.hydraulics.channels.tables import named

Inclination = Annotated[Values, Domain("above 0 and at most 90", lambda x: (x > 0) & (x <= 90))]

# Yarnell's K and Marchi's Kf. Twin cylinders are given the Kf of a round nose.
PIER_SHAPES = {
    "round": (0.90, 1.050),
    "twin-cylinders-joined": (0.95, 1.050),
    "twin-cylinders": (1.05, 1.050),
    "triangular": (1.05, 1.085),
    "square": (1.25, 1.135),
}
BAR_SHAPES = {
    "square": 2.42,
    "round-nose": 1.83,
    "round-ends": 1.67,
    "circular": 1.79,
    "tapered": 0.76,
}


@method(
    "Froude number at which a constriction chokes",
    "F such that 1 + F^2 / 2 = 1.5 (F / r)^(2/3)",
    symbols="r supercritical",
    unit="-",
    source=MARCHI_RUBATTA,
    example=((0.86154,), 0.6021),
    italian="Numero di Froude limite di un restringimento",
)
def choking_froude(width_ratio: Filling, supercritical: bool = False) -> Values:
    """r is the clear width over the channel's. Between the subcritical and the supercritical
    limit, the flow must pass through critical depth in the gap.
    """
    angle = np.pi - np.arcsin(width_ratio) if supercritical else np.arcsin(width_ratio)
    return np.asarray((2 * np.sin(angle / 3)) ** 1.5 / np.sqrt(width_ratio))


@method(
    "Yarnell's afflux at bridge piers",
    "dY = Y K (K - 0.6 + 5 Fr^2) (a + 15 a^4) Fr^2, a = 1 - r",
    symbols="Y Fr r K",
    unit="m",
    source=f"Yarnell, in {MARCHI_RUBATTA}",
    valid={"width_ratio": (0.5, 1), "shape_factor": (0.9, 1.25)},
    example=((2.10, 0.5246, 0.86154, 1.05), 0.1595),
    italian="Rigurgito provocato dalle pile di un ponte secondo Yarnell",
)
def yarnell_afflux(
    depth_m: Positive, froude: NonNegative, width_ratio: Filling, shape_factor: Positive
) -> Values:
    """For flow that stays subcritical between the piers. K is 0.90 for round noses and tails,
    1.05 for triangular and 1.25 for square ones.
    """
    if np.any(froude > choking_froude(width_ratio)):
        raise InputError("At this froude the piers choke the flow. Use pier_afflux.")
    blocked, k = 1 - width_ratio, shape_factor
    return depth_m * k * (k - 0.6 + 5 * froude**2) * (blocked + 15 * blocked**4) * froude**2


@method(
    "Depth upstream of a choked constriction",
    "Y = Kf (Q^2 / (g b0^2 F^2))^(1/3), F the subcritical choking Froude number",
    symbols="Q b0 b Kf",
    unit="m",
    source=MARCHI_RUBATTA,
    example=((65, 13, 11.2, 1.04), 1.992),
    italian="Altezza a monte di un restringimento con passaggio per lo stato critico (Marchi)",
)
def choked_depth(
    flow_m3s: Positive, width_m: Positive, clear_width_m: Positive, shape_factor: Positive
) -> Values:
    """Kf is 1.05 for round noses, 1.085 for triangular and 1.135 for square ones."""
    froude = choking_froude(width_ratio_of(clear_width_m, width_m, "clear_width_m"))
    return np.asarray(shape_factor * np.cbrt((flow_m3s / (width_m * froude)) ** 2 / GRAVITY_MS2))


@method(
    "Afflux at bridge piers",
    "dY by Yarnell below the choking Froude number, and the choked depth less Y above it",
    symbols="Q Y b0 b shape",
    unit="m",
    source=f"Yarnell and Marchi, in {MARCHI_RUBATTA}",
    example=((65, 2.10, 13, 11.2, "triangular"), 0.1595),
    italian="Rigurgito provocato dalle pile di un ponte",
)
def pier_afflux(
    flow_m3s: Positive, depth_m: Positive, width_m: Positive, clear_width_m: Positive, shape: str
) -> Values:
    """The rise above the undisturbed depth of a rectangular channel. shape is round, triangular,
    square, twin-cylinders or twin-cylinders-joined. The two formulas do not meet at the limit,
    so a choked flow is given at least Yarnell's afflux there.
    """
    yarnell, marchi = named("shape", shape, PIER_SHAPES)
    ratio = width_ratio_of(clear_width_m, width_m, "clear_width_m")
    froude = flow_m3s / (width_m * depth_m * np.sqrt(GRAVITY_MS2 * depth_m))
    if np.any(froude >= choking_froude(ratio, supercritical=True)):
        raise InputError(
            f"At a depth_m of {np.min(depth_m):g} the flow can stay supercritical between the "
            "piers, and no formula gives its splash. choked_depth gives the depth if it jumps."
        )
    if np.any(choked := froude > choking_froude(ratio)):
        warn(
            "piers-choke",
            "The flow passes through critical depth between the piers: protect the bed from the "
            "jump below them.",
        )
    free_m = yarnell_afflux(depth_m, np.minimum(froude, choking_froude(ratio)), ratio, yarnell)
    choked_m = choked_depth(flow_m3s, width_m, clear_width_m, marchi) - depth_m
    return np.where(choked, np.maximum(choked_m, free_m), free_m)


@method(
    "Head lost at a channel transition",
    "dH = xi U^2 / (2 g)",
    symbols="U xi",
    unit="m",
    source=MARCHI_RUBATTA,
    example=((0.8, 0.266), 0.00868),
    italian="Perdita di carico localizzata in un canale",
)
def transition_head_loss(velocity_ms: NonNegative, loss_coefficient: NonNegative) -> Values:
    """U is the velocity downstream. xi is 0.05 to 0.15 where the flow accelerates."""
    return loss_coefficient * velocity_ms**2 / (2 * GRAVITY_MS2)


@method(
    "Head lost at a trash rack",
    "dH = k (t / e)^(4/3) sin(theta) U^2 / (2 g)",
    symbols="U t e theta shape",
    unit="m",
    source=f"Kirschmer, in {MARCHI_RUBATTA}",
    example=((0.8, 0.01, 0.05, 70, "square"), 0.00868),
    italian="Perdita di carico attraverso una griglia (Kirschmer)",
)
def rack_head_loss(
    velocity_ms: NonNegative, bar_m: Positive, gap_m: Positive, angle_deg: Inclination, shape: str
) -> Values:
    """For a clean rack at an angle to the horizontal; U is in the open channel. The bars' shape
    is square, round-nose, round-ends, circular or tapered.
    """
    factor = named("shape", shape, BAR_SHAPES) * np.sin(np.radians(angle_deg))
    return transition_head_loss(velocity_ms, factor * (bar_m / gap_m) ** (4 / 3))


def width_ratio_of(narrow_m: Values, width_m: Values, name: str) -> Values:
    if np.any(narrow_m > width_m):
        raise InputError(f"{name} is more than width_m, the width of the channel. Swap them.")
    return narrow_m / width_m

"""Buildable trapezoidal channels for given flows and ground slopes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from catchkit.core.method import declaration
from catchkit.core.quantities import FINITE, NON_NEGATIVE, POSITIVE, Floats, Values
from catchkit.core.roots import solve_increasing
from catchkit.hydraulics.channels import limits
from catchkit.hydraulics.channels.critical import froude_number
from catchkit.hydraulics.channels.resistance import Resistance
from catchkit.hydraulics.channels.sections import Trapezoid
from catchkit.hydraulics.channels.tables import PERMISSIBLE_VELOCITY_MS, ROUGHNESS
from catchkit.hydraulics.channels.uniform import (
    best_trapezoid,
    best_width_ratio,
    normal_depth,
    uniform_flow,
)

_WIDTH_STEPS_A_METRE = 10


@dataclass(frozen=True)
class ChannelRules:
    """The lining of a channel and the limits of its design."""

    strickler: float
    side_slope: float
    max_velocity_ms: float
    lined: bool
    min_velocity_ms: float = 0.3
    min_slope: float = 0.0003
    min_bottom_width_m: float = 0.3
    max_depth_m: float = 3.5

    def __post_init__(self) -> None:
        for name in ("strickler", "max_velocity_ms", "min_slope", "max_depth_m"):
            POSITIVE.require(name, getattr(self, name))
        for name in ("side_slope", "min_velocity_ms", "min_bottom_width_m"):
            NON_NEGATIVE.require(name, getattr(self, name))


# Earth is firm loam under muddy flood water. Linings bear "usually 2-5 m/s": stone is given a
# middle value and concrete the top.
_FIRM_LOAM_MS = PERMISSIBLE_VELOCITY_MS["firm-loam"][1]
LININGS = {
    "earth": ChannelRules(ROUGHNESS["rough-earth"].strickler, 1.5, _FIRM_LOAM_MS, lined=False),
    "stone": ChannelRules(ROUGHNESS["stone-masonry"].strickler, 1.0, 3.5, lined=True),
    "concrete": ChannelRules(ROUGHNESS["worn-cement"].strickler, 1.0, 5.0, lined=True),
}


@dataclass(frozen=True, eq=False)
class ChannelDesign:
    """One entry for each flow. ``status`` is "ok", "flat-ground" or "min-velocity"."""

    slope: Floats
    bottom_width_m: Floats
    water_depth_m: Floats
    freeboard_m: Floats
    top_width_m: Floats  # at the top of the freeboard
    velocity_ms: Floats
    froude: Floats
    shear_pa: Floats
    status: NDArray[np.str_]


def design_channel(flow_m3s: Values, ground_slope: Values, rules: ChannelRules) -> ChannelDesign:
    """Size channels in uniform flow by Strickler's law.

    The section is the best trapezoid, widened to be maintainable (depth with freeboard at most
    half the mean width), to keep within the greatest depth and velocity, and to a whole decimetre.
    The bed follows the ground. Where that would be too fast for the lining it is gentler, and
    drops must take the rest of the fall. It is never flatter than ``min_slope``.
    """
    flow_m3s, ground_slope = np.broadcast_arrays(
        POSITIVE.require("flow_m3s", flow_m3s), FINITE.require("ground_slope", ground_slope)
    )
    law, side = Resistance.strickler(rules.strickler), rules.side_slope
    freeboard_m = np.asarray(declaration(limits.freeboard).formula(flow_m3s, rules.lined))
    slope = np.maximum(ground_slope, rules.min_slope)

    _, best_depth_m = best_trapezoid(law, slope, flow_m3s, side)
    width_m = np.maximum(
        _buildable_width(best_depth_m, freeboard_m, rules),
        _width_within_depth(flow_m3s, slope, law, rules),
    )
    # A larger area at a gentler slope is the only way to slow the flow.
    least_area_m2 = flow_m3s / rules.max_velocity_ms
    slow_area_m2 = 1.005 * least_area_m2  # the most that rounding the slope down can add
    slow_depth_m = np.sqrt(slow_area_m2 / (best_width_ratio(side) + side))
    slow_width_m = np.maximum(
        _buildable_width(slow_depth_m, freeboard_m, rules),
        slow_area_m2 / rules.max_depth_m - side * rules.max_depth_m,
    )
    width_m = np.max([width_m, slow_width_m, _width_within_slope(slow_area_m2, rules)], axis=0)
    section = Trapezoid(np.ceil(width_m * _WIDTH_STEPS_A_METRE - 1e-9) / _WIDTH_STEPS_A_METRE, side)
    slope = np.clip(_fastest_slope(section, least_area_m2, rules), rules.min_slope, slope)

    depth_m = np.asarray(normal_depth(section, law, slope, flow_m3s))
    velocity_ms = flow_m3s / section.area_m2(depth_m)
    return ChannelDesign(
        slope=slope,
        bottom_width_m=np.asarray(section.bottom_width_m),
        water_depth_m=depth_m,
        freeboard_m=freeboard_m,
        top_width_m=np.asarray(section.top_width_m(depth_m + freeboard_m)),
        velocity_ms=velocity_ms,
        froude=np.asarray(froude_number(section, flow_m3s, depth_m)),
        shear_pa=np.asarray(limits.boundary_shear(section.radius_m(depth_m), slope)),
        status=np.select(
            [slope > ground_slope, velocity_ms < rules.min_velocity_ms],
            ["flat-ground", "min-velocity"],
            "ok",
        ),
    )


def _buildable_width(depth_m: Values, freeboard_m: Values, rules: ChannelRules) -> Floats:
    best_m = best_width_ratio(rules.side_slope) * depth_m
    maintainable_m = (2 - rules.side_slope) * (depth_m + freeboard_m)
    return np.asarray(np.maximum(np.maximum(best_m, maintainable_m), rules.min_bottom_width_m))


def _width_within_depth(
    flow_m3s: Floats, slope: Floats, law: Resistance, rules: ChannelRules
) -> Floats:
    def capacity_m3s(width_m: Floats) -> Values:
        return uniform_flow(Trapezoid(width_m, rules.side_slope), law, slope, rules.max_depth_m)

    # No root means that the narrowest channel is enough.
    return np.nan_to_num(solve_increasing(capacity_m3s, flow_m3s, 1e-3, 1e9))


def _width_within_slope(area_m2: Floats, rules: ChannelRules) -> Floats:
    """Return the width that is shallow enough to keep the velocity at the least slope, or 0."""
    radius_m = (rules.max_velocity_ms / rules.strickler) ** 1.5 / rules.min_slope**0.75
    perimeter_m, bank = area_m2 / radius_m, 2 * np.hypot(1, rules.side_slope)
    spare = perimeter_m**2 - 4 * (bank - rules.side_slope) * area_m2
    depth_m = 2 * area_m2 / (perimeter_m + np.sqrt(np.maximum(spare, 0)))
    return np.where(spare > 0, perimeter_m - bank * depth_m, 0)


def _fastest_slope(section: Trapezoid, area_m2: Floats, rules: ChannelRules) -> Floats:
    """Return the slope that gives the greatest velocity allowed, rounded down to three digits."""
    width_m = section.bottom_width_m
    depth_m = 2 * area_m2 / (width_m + np.sqrt(width_m**2 + 4 * section.side_slope * area_m2))
    slope = (rules.max_velocity_ms / rules.strickler) ** 2 / section.radius_m(depth_m) ** (4 / 3)
    scale = 10 ** (2 - np.floor(np.log10(slope)))
    return np.asarray(np.floor(slope * scale) / scale)

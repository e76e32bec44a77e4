"""Channels and pipes from flows and slopes. Loads no raster library and no compiler."""

from catchkit.hydraulics.channels.critical import (
    alternate_depths,
    channel_critical_depth,
    critical_depth,
    critical_slope,
    critical_state,
    froude_number,
    specific_energy,
)
from catchkit.hydraulics.channels.design import LININGS, ChannelDesign, ChannelRules, design_channel
from catchkit.hydraulics.channels.limits import (
    boundary_shear,
    canal_trial_depth,
    freeboard,
    kennedy_velocity,
    permissible_shear,
    permissible_velocity,
)
from catchkit.hydraulics.channels.resistance import (
    Resistance,
    bazin_chezy,
    kutter_chezy,
    marchi_chezy,
    strickler_chezy,
)
from catchkit.hydraulics.channels.sections import Circle, Parabola, Section, Trapezoid, WideChannel
from catchkit.hydraulics.channels.tables import ROUGHNESS, SHAPE_FACTORS
from catchkit.hydraulics.channels.uniform import (
    best_trapezoid,
    best_width_ratio,
    channel_flow,
    channel_normal_depth,
    normal_depth,
    uniform_flow,
)
from catchkit.hydraulics.drainage.network import design_reaches
from catchkit.hydraulics.pipes.part_full import PipeDesign, design_pipe, pipe_diameter, pipe_flow

__all__ = [
    "LININGS",
    "ROUGHNESS",
    "SHAPE_FACTORS",
    "ChannelDesign",
    "ChannelRules",
    "Circle",
    "Parabola",
    "PipeDesign",
    "Resistance",
    "Section",
    "Trapezoid",
    "WideChannel",
    "alternate_depths",
    "bazin_chezy",
    "best_trapezoid",
    "best_width_ratio",
    "boundary_shear",
    "canal_trial_depth",
    "channel_critical_depth",
    "channel_flow",
    "channel_normal_depth",
    "critical_depth",
    "critical_slope",
    "critical_state",
    "design_channel",
    "design_pipe",
    "design_reaches",
    "freeboard",
    "froude_number",
    "kennedy_velocity",
    "kutter_chezy",
    "marchi_chezy",
    "normal_depth",
    "permissible_shear",
    "permissible_velocity",
    "pipe_diameter",
    "pipe_flow",
    "specific_energy",
    "strickler_chezy",
    "uniform_flow",
]

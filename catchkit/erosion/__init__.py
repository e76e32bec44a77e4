"""Soil loss by the USLE, and the share of it that leaves a basin."""

from catchkit.erosion.delivery import (
    bifurcation_ratio,
    boyce_delivery,
    maner_delivery,
    renfro_delivery,
    roehl_delivery,
    roehl_multiple_delivery,
    usda_delivery,
    vanoni_delivery,
    weighted_bifurcation_ratio,
)
from catchkit.erosion.soil_loss import K_TO_SI, R_TO_SI, SOIL_LOSS_CLASSES, soil_loss_class, usle
from catchkit.erosion.topography import (
    desmet_govers_ls,
    mccool_exponent,
    mccool_ls,
    mccool_steepness,
    moore_burch_ls,
    moore_burch_point_ls,
    nearing_steepness,
)

__all__ = [
    "K_TO_SI",
    "R_TO_SI",
    "SOIL_LOSS_CLASSES",
    "bifurcation_ratio",
    "boyce_delivery",
    "desmet_govers_ls",
    "maner_delivery",
    "mccool_exponent",
    "mccool_ls",
    "mccool_steepness",
    "moore_burch_ls",
    "moore_burch_point_ls",
    "nearing_steepness",
    "renfro_delivery",
    "roehl_delivery",
    "roehl_multiple_delivery",
    "soil_loss_class",
    "usda_delivery",
    "usle",
    "vanoni_delivery",
    "weighted_bifurcation_ratio",
]

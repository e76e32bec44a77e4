"""The units step: hillslope units, split by slope or cover if the study asks."""

from typing import Any

import numpy as np

from catchkit import terrain
from catchkit.core.progress import announce
from catchkit.study import model
from catchkit.study.steps.terrain import Landscape


def cut_units(
    settings: model.Units, landscape: Landscape, cover: terrain.Grid | None
) -> tuple[terrain.HillslopeUnits, dict[str, Any]]:
    """Return the units, and for split ones the columns that name their classes."""
    announce("Cutting the hillslope units")
    units = terrain.hillslope_units(landscape.streams)
    if not settings.split:
        return units, {}
    limits = np.array(settings.slope_limits if "slope" in settings.split else [])
    classes = np.searchsorted(limits, landscape.gradient.slope, side="right")
    codes = np.unique(cover.values) if cover and "cover" in settings.split else np.array([])
    if cover and codes.size:
        classes += (limits.size + 1) * np.searchsorted(codes, cover.values)
    units, kind = terrain.split_units(landscape.dem, units, classes, settings.min_area_ha)

    code, steepness = np.divmod(kind, limits.size + 1)
    columns: dict[str, Any] = {"cover": codes[code]} if codes.size else {}
    if limits.size:
        spans = [f"{100 * a:g}-{100 * b:g} %" for a, b in zip([0, *limits], limits, strict=False)]
        columns["slope_class"] = np.array([*spans, f"over {100 * limits[-1]:g} %"])[steepness]
    return units, columns

"""The units step: hillslope units, split by slope or cover if the study asks."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from catchkit import terrain
from catchkit.core.quantities import Floats, Integers
from catchkit.study import model
from catchkit.study.steps.terrain import Landscape
from catchkit.terrain.outlines import Geometries, label_outlines


@dataclass(frozen=True, eq=False)
class Units:
    """Arrays are by unit. The length is the mean, by area, of the longest paths to its foot."""

    cut: terrain.HillslopeUnits
    classes: dict[str, Any]  # the columns that name the classes of split units
    slope: Floats
    length_m: Floats
    feet: tuple[Integers, Floats]  # the cells where water leaves a unit, and the m2 that they drain
    outlines: Geometries  # in (column, row) units


def cut_units(settings: model.Units, landscape: Landscape, cover: terrain.Grid | None) -> Units:
    cut, classes = _cut(settings, landscape, cover)
    feet, area_m2, path_m = terrain.slope_feet(cut, landscape.streams)
    drained_m2 = np.bincount(cut.unit_of[feet], area_m2, len(cut))
    length_m = np.bincount(cut.unit_of[feet], area_m2 * path_m, len(cut)) / np.where(
        drained_m2 > 0, drained_m2, np.nan
    )
    slope = landscape.dem.mean_by(cut.unit_of, len(cut), landscape.gradient.slope)
    outlines = label_outlines(landscape.dem, cut.unit_of, len(cut))
    return Units(cut, classes, slope, length_m, (feet, area_m2), outlines)


def _cut(
    settings: model.Units, landscape: Landscape, cover: terrain.Grid | None
) -> tuple[terrain.HillslopeUnits, dict[str, Any]]:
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

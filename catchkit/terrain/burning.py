"""Forcing the flow along lines that the DEM does not show: mapped streams and culverts."""

from typing import Any

import numpy as np
import shapely

from catchkit.core.quantities import NON_NEGATIVE, Integers
from catchkit.terrain.grid import Grid
from catchkit.terrain.outlines import Geometries


def burn_lines(dem: Grid, lines: Geometries, depth_m: float = 0.0) -> Grid:
    """Cut each line so that it never rises from its higher end on, then lower it by a depth.

    Lines may be drawn in either direction. With no depth this is a culvert: a cut through an
    embankment, no deeper than the ground around its upper end.
    """
    NON_NEGATIVE.require("depth_m", depth_m)
    burnt = dem.flat.copy()
    inside = shapely.clip_by_rect(lines, *dem.bounds)
    # Without a node on the trunk, two tributaries that meet it would merge into one line.
    joined = shapely.line_merge(shapely.node(shapely.multilinestrings(shapely.get_parts(inside))))
    for line in shapely.get_parts(joined):
        cells = _cells_along(dem, line)
        if cells.size:
            first, last = np.fmin.reduce(dem.flat[dem.around(cells[[0, -1]])], axis=1)
            cells = cells if first >= last else cells[::-1]
            bed = np.minimum(np.minimum.accumulate(dem.flat[cells]), max(first, last)) - depth_m
            np.minimum.at(burnt, cells, bed)
    return dem.with_values(burnt, dem.unit)


def _cells_along(dem: Grid, line: Any) -> Integers:
    t, (rows, cols) = dem.transform, dem.shape
    in_cells = shapely.transform(line, lambda xy: (xy - (t.c, t.f)) / (t.a, t.e))
    col, row = shapely.get_coordinates(shapely.segmentize(in_cells, 0.5)).astype(int).T
    cells = row.clip(0, rows - 1) * cols + col.clip(0, cols - 1)
    return np.asarray(cells[(np.diff(cells, prepend=-1) != 0) & ~np.isnan(dem.flat[cells])])

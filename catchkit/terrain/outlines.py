"""Cells as lines and polygons."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from catchkit.core.quantities import Integers
from catchkit.terrain._neighbours import COL_STEP, ROW_STEP
from catchkit.terrain._rings import trace_rings
from catchkit.terrain.grid import Grid
from catchkit.terrain.streams import Streams

Geometries = NDArray[Any]


def label_outlines(grid: Grid, labels: Integers, count: int) -> Geometries:
    """Return a multipolygon for each label, in (column, row) units so that unions are exact."""
    labels = labels.reshape(grid.shape)
    outlines = np.full(count, shapely.MultiPolygon())
    rows, cols = (np.flatnonzero(labels.max(axis=axis) >= 0) for axis in (1, 0))
    if not rows.size:
        return outlines
    corners, ring, patch, label = trace_rings(
        labels[rows[0] : rows[-1] + 1, cols[0] : cols[-1] + 1]
    )
    rings = shapely.linearrings(corners + np.array([cols[0], rows[0]]), indices=ring)
    by_patch, by_label = np.argsort(patch, kind="stable"), np.argsort(label, kind="stable")
    polygons = shapely.polygons(rings[by_patch], indices=patch[by_patch])
    shapely.multipolygons(polygons[by_label], indices=label[by_label], out=outlines)
    return outlines


def on_map(grid: Grid, geometries: Geometries) -> Geometries:
    """Convert geometries from (column, row) units to the grid's coordinates."""
    t = grid.transform
    return np.asarray(shapely.transform(geometries, lambda xy: xy * (t.a, t.e) + (t.c, t.f)))


def stream_lines(streams: Streams) -> Geometries:
    """Return each link as a line on the map, drawn downstream."""
    grid, last = streams.tree.grid, streams.last_cell
    heading = streams.tree.heading(last)
    onward = np.where(streams.downstream < 0, 0.5, 1.0)
    cells = np.concatenate([streams.cells, last])
    points = np.column_stack(np.divmod(cells, grid.shape[1])[::-1]) + 0.5
    points[-len(last) :] += onward[:, None] * np.column_stack([COL_STEP, ROW_STEP])[heading]
    by_link = np.argsort(streams.link_of[cells], kind="stable")
    lines = shapely.linestrings(points[by_link], indices=streams.link_of[cells][by_link])
    return on_map(grid, lines)


def rim_cells(grid: Grid, outline: Any) -> Integers:
    """Return the cells just inside the outer rings of an outline in (column, row) units."""
    rims = []
    for part in shapely.get_parts(outline):
        ring = part.exterior if part.exterior.is_ccw else part.exterior.reverse()
        corners = np.round(shapely.get_coordinates(shapely.segmentize(ring, 1.0)))
        edges = np.diff(corners, axis=0)
        col, row = (corners[:-1] + edges / 2 + edges[:, ::-1] * (-0.5, 0.5)).astype(int).T
        rims.append(row * grid.shape[1] + col)
    return np.unique(np.concatenate(rims))

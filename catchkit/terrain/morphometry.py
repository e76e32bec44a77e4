"""The shape, relief, network and main channel of basins."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from catchkit.core.display import Shown
from catchkit.core.quantities import Floats, Integers
from catchkit.terrain.basins import Basins
from catchkit.terrain.compiled import side_by_side
from catchkit.terrain.grid import Grid
from catchkit.terrain.outlines import rim_cells
from catchkit.terrain.streams import Streams

AREA_ABOVE = np.linspace(0, 1, 21)  # where the hypsometric curve is given
PROFILE_POINTS = 101
_CONTOURS = 20
_STAIRCASE_CELLS = 1.5  # how far the steps of a straight edge can stray from it
_SAMPLE = 20_000


@dataclass(frozen=True, eq=False)
class Morphometry(Shown):
    """One basin's figures; NaN where it is too small or too level to have one.

    Its length is the distance from the outlet to the farthest point of the divide, and its main
    channel is the longest flow path.
    """

    perimeter_km: float
    basin_length_km: float
    gravelius: float
    circularity: float
    elongation: float
    min_elevation_m: float
    max_elevation_m: float
    divide_elevation_m: float
    relief_ratio: float
    hypsometric_integral: float
    strahler: int
    bifurcation_ratio: float
    length_ratio: float
    area_ratio: float
    drainage_density_km_km2: float
    anomaly_index: float
    taylor_schwarz_slope: float

    hypsometric_curve_m: Floats  # the elevation that has each share of AREA_ABOVE above it
    stream_counts: Floats  # by Strahler order
    stream_mean_length_km: Floats
    stream_mean_area_km2: Floats
    profile_distance_km: Floats  # from the top of the main channel
    profile_elevation_m: Floats


def measure_morphometry(dem: Grid, basins: Basins, streams: Streams) -> list[Morphometry]:
    """Measure each basin, the basins nested in it included. Heights are those of the ground."""
    tree = basins.tree
    by_order = np.stack(streams.by_order(), axis=1)[streams.link_of[basins.outlets]]
    volume_m3 = basins.gather(dem.area_m2_by(basins.basin_of, len(basins.outlets), dem.values))
    mean_m = volume_m3 / tree.area_m2[basins.outlets]
    anomalies = streams.anomalies()[streams.link_of[basins.outlets]]
    members, traced = side_by_side(
        lambda: basins.members(dem.flat), lambda: (tree.longest_paths, basins.outlines)
    )
    (length_m, source), outlines = traced
    found = []
    for basin, cells in enumerate(members):
        outlet, outline = basins.outlets[basin], outlines[basin]
        area_km2 = tree.area_m2[outlet] / 1e6
        divide = rim_cells(dem, outline)
        length_km = dem.distance_m(divide, outlet).max() / 1e3 or np.nan
        circle_km = 2 * np.sqrt(np.pi * area_km2)
        # Smoothing cuts the corners off a basin of a few cells; no outline beats the circle.
        perimeter_km = max(smoothed_perimeter_m(dem, outline) / 1e3, circle_km)
        curve_m = area_quantiles(dem, dem.flat, cells, 1 - AREA_ABOVE)
        high_m, low_m = curve_m[0], curve_m[-1]
        counts, total_m, drained_m2 = by_order[basin][:, by_order[basin][0] > 0]
        path = tree.path(source[outlet], outlet)
        along_m, ground_m = length_m[path], dem.flat[path].astype(float)
        stations_m = np.linspace(0, along_m[-1], PROFILE_POINTS)
        found.append(
            Morphometry(
                perimeter_km=perimeter_km,
                basin_length_km=length_km,
                gravelius=perimeter_km / circle_km,
                circularity=(circle_km / perimeter_km) ** 2,
                elongation=circle_km / np.pi / length_km,
                min_elevation_m=low_m,
                max_elevation_m=high_m,
                divide_elevation_m=float(dem.flat[divide].mean(dtype=float)),
                relief_ratio=(high_m - ground_m[-1]) / (1e3 * length_km),
                hypsometric_integral=(mean_m[basin] - low_m) / (high_m - low_m or np.nan),
                strahler=counts.size,
                bifurcation_ratio=1 / _horton_ratio(counts),
                length_ratio=_horton_ratio(total_m / counts),
                area_ratio=_horton_ratio(drained_m2 / counts),
                drainage_density_km_km2=total_m.sum() / 1e3 / area_km2,
                anomaly_index=anomalies[basin] / counts[0],
                taylor_schwarz_slope=taylor_schwarz_slope(along_m, ground_m),
                hypsometric_curve_m=curve_m,
                stream_counts=counts,
                stream_mean_length_km=total_m / counts / 1e3,
                stream_mean_area_km2=drained_m2 / counts / 1e6,
                profile_distance_km=stations_m / 1e3,
                profile_elevation_m=np.interp(stations_m, along_m, ground_m),
            )
        )
    return found


def smoothed_perimeter_m(grid: Grid, outline: Any) -> float:
    """Measure an outline in (column, row) units without its staircase, which adds a quarter."""
    total_m = 0.0
    for ring in shapely.get_exterior_ring(shapely.get_parts(outline)):
        corners = _without_steps(ring)
        row = ((corners[1:, 1] + corners[:-1, 1]) / 2).astype(int).clip(max=grid.shape[0] - 1)
        east, south = np.diff(corners, axis=0).T
        total_m += np.hypot(east * grid.cell_width_m[row], south * grid.cell_height_m[row]).sum()
    return total_m


def _without_steps(ring: Any) -> Floats:
    """Simplify a ring between the corners of its hull, so that where it starts does not matter."""
    corners = shapely.get_coordinates(shapely.normalize(ring))  # which starts on the hull
    hull = shapely.get_coordinates(ring.convex_hull)
    kept = np.flatnonzero(np.isin(corners @ (1, 1j), hull @ (1, 1j)))
    arcs = [shapely.LineString(corners[first : last + 1]) for first, last in pairwise(kept)]
    lines = shapely.simplify(arcs, _STAIRCASE_CELLS, preserve_topology=False)
    return np.asarray(shapely.get_coordinates(lines))


def taylor_schwarz_slope(distance_m: Floats, elevation_m: Floats) -> float:
    """Return the uniform slope with the same travel time: (L / sum(l / sqrt(s)))^2.

    The stretches lie between equally spaced contours, each at its first crossing, so that a
    level or rising step of the DEM does not make the time infinite.
    """
    drop_m = elevation_m[0] - elevation_m[-1]
    if not drop_m > 0:
        return np.nan
    contours_m = elevation_m[0] - drop_m * np.arange(1, _CONTOURS) / _CONTOURS
    below = np.searchsorted(-np.minimum.accumulate(elevation_m), -contours_m)
    upper_m, lower_m = elevation_m[below - 1], elevation_m[below]
    share = (upper_m - contours_m) / (upper_m - lower_m)
    crossing_m = distance_m[below - 1] + share * (distance_m[below] - distance_m[below - 1])
    length_m = np.diff(crossing_m, prepend=distance_m[0], append=distance_m[-1])
    return float((length_m.sum() / (length_m**1.5).sum()) ** 2 * drop_m / _CONTOURS)


def area_quantiles(grid: Grid, values: Floats, cells: Integers, shares: Floats) -> Floats:
    """Return the values that have these shares of the cells' area below them.

    The cells come in runs of rising value, so every nth of them is a stratified sample.
    """
    found, stride = values[cells], cells.size // _SAMPLE + 1
    sample = np.argsort(found[stride // 2 :: stride], kind="stable") * stride + stride // 2
    area_m2 = grid.cell_area_m2[cells[sample] // grid.shape[1], 0]
    quantiles = np.interp(shares, (np.cumsum(area_m2) - area_m2 / 2) / area_m2.sum(), found[sample])
    return np.asarray(np.select([shares == 0, shares == 1], [found.min(), found.max()], quantiles))


def _horton_ratio(by_order: Floats) -> float:
    """Return the factor from one order to the next, by regression of the logarithms."""
    if by_order.size < 2:
        return np.nan
    return float(np.exp(np.polyfit(np.arange(by_order.size), np.log(by_order), 1)[0]))

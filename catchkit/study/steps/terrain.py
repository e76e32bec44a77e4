"""The terrain step: from the flow tree and the outlets to basins, links and their figures."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from catchkit import terrain
from catchkit.core.errors import Problems, suggest
from catchkit.core.progress import announce
from catchkit.core.quantities import Floats, Integers, Mask
from catchkit.core.warnings import warn, warn_about
from catchkit.study import model
from catchkit.study.inputs import Inputs
from catchkit.study.points import Point
from catchkit.study.steps.routing import Routing, condition, route
from catchkit.terrain.outlines import Geometries

_NAMES = {"en": ("Largest basin", "Sub-basin"), "it": ("Bacino maggiore", "Sottobacino")}
_DEEP_FILL_M = 2.0
_AREA_MISMATCH = 0.1


@dataclass(frozen=True, eq=False)
class Landscape:
    """Every outlet ends a link, so whatever is known by link is known for the basins too.

    The lists and arrays in the second group have an entry for each outlet of the study.
    """

    dem: terrain.Grid
    surface: terrain.Grid  # the DEM after burning and breaching, before filling
    routing: Routing
    gradient: terrain.Gradient
    streams: terrain.Streams
    basin_of: Integers  # by cell: the first outlet that its water meets, or -1

    points: list[Point]
    outlets: list[terrain.Outlet]
    outlines: Geometries  # in (column, row) units
    downstream: Integers  # the outlet that each is nested in, or -1
    local_area_km2: Floats
    truncated: Mask
    morphometry: list[terrain.Morphometry]
    reshaping: dict[str, Floats]  # how far the routed surface departs from the ground

    @property
    def tree(self) -> terrain.FlowTree:
        return self.streams.tree

    @property
    def names(self) -> NDArray[np.object_]:
        return np.array([point.name for point in self.points], dtype=object)

    @property
    def outlet_cells(self) -> Integers:
        return np.array([outlet.cell for outlet in self.outlets])

    @property
    def area_km2(self) -> Floats:
        return self.tree.area_m2[self.outlet_cells] / 1e6

    @property
    def outlet_links(self) -> Integers:
        return self.streams.link_of[self.outlet_cells]

    def basin_total(self, per_m2: Floats | Mask) -> Floats:
        """Integrate a map over each basin. NaN adds nothing."""
        own = self.dem.area_m2_by(self.streams.link_of, len(self.streams), per_m2)
        return self.streams.upstream_sum(own)[self.outlet_links]

    def figure(self, name: str) -> Floats:
        """Return one morphometric figure of every basin."""
        return np.array([getattr(basin, name) for basin in self.morphometry])


def delineate(
    study: model.Study, inputs: Inputs, on_routing: Callable[[Routing], None]
) -> Landscape:
    """``on_routing`` is called as soon as the flow is routed."""
    settings = study.terrain
    assert settings is not None
    dem, surface = inputs.ground.dem, condition(settings, inputs.ground)
    routing = route(surface, inputs.ground, settings.engine)
    tree = routing.tree
    _ = tree.order  # found first, since that also counts the cells
    on_routing(routing)

    announce("Delineating basins and streams")
    points, outlets = _place_outlets(settings, inputs.points, dem, tree, study.language)
    cells, first, which = np.unique(
        [outlet.cell for outlet in outlets], return_index=True, return_inverse=True
    )
    outlet_of = np.append(first, -1).astype(np.int32)
    tree = tree.above(cells)
    basins = terrain.delineate_basins(tree, cells)
    streams = terrain.trace_streams(tree, cells, settings.stream_area_ha)
    gradient = terrain.gradient(dem)
    announce("Measuring the basins")
    morphometry = terrain.measure_morphometry(dem, basins, streams)
    landscape = Landscape(
        dem=dem,
        surface=surface,
        routing=routing,
        gradient=gradient,
        streams=streams,
        basin_of=outlet_of[basins.basin_of],
        points=points,
        outlets=outlets,
        outlines=basins.outlines[which],
        downstream=outlet_of[basins.downstream][which],
        local_area_km2=basins.local_area_km2[which],
        truncated=basins.truncated[which],
        morphometry=[morphometry[basin] for basin in which],
        reshaping={k: v[which] for k, v in _reshaping(dem, routing.filled, basins).items()},
    )
    names = landscape.names.tolist()
    Problems(
        f"{key} is '{name}'. {suggest(name, names[:20])}"
        for key, name in study.outlet_references
        if name not in names
    ).raise_any()
    _warn_of_outlets(landscape, settings.stream_area_ha, shared=np.bincount(which)[which] > 1)
    _warn_of_ground(landscape, inputs.ground.voids)
    return landscape


def _place_outlets(
    settings: model.Terrain,
    given: list[Point],
    dem: terrain.Grid,
    tree: terrain.FlowTree,
    language: str,
) -> tuple[list[Point], list[terrain.Outlet]]:
    points, (largest, subbasin) = list(given), _NAMES[language]
    outlets = [
        terrain.snap_outlet(
            dem,
            tree,
            point.x,
            point.y,
            snap_m=point.snap_m,
            stream_area_ha=settings.stream_area_ha,
            area_km2=point.area_km2,
        )
        for point in points
    ]
    taken = {point.name for point in points}

    def add(name: str, cell: int) -> None:
        while name in taken:
            name += "'"
        points.append(Point(name, *map(float, dem.centres(np.array(cell)))))
        outlets.append(terrain.Outlet(int(cell), 0.0))

    if not points:
        add(largest, terrain.largest_outlet(tree).cell)
    if settings.subbasin_area_km2:
        cells = np.array([outlet.cell for outlet in outlets])
        branches = terrain.confluence_outlets(tree, cells, settings.subbasin_area_km2)
        for number, cell in enumerate(branches, 1):
            add(f"{subbasin} {number}", cell)
    return points, outlets


def _reshaping(
    dem: terrain.Grid, filled: terrain.Grid, basins: terrain.Basins
) -> dict[str, Floats]:
    changed = np.flatnonzero((filled.flat != dem.flat) & (basins.basin_of >= 0))
    rise_m, basin = filled.flat[changed].astype(float) - dem.flat[changed], basins.basin_of[changed]
    area_m2, count = dem.cell_area_m2[changed // dem.shape[1], 0], len(basins.outlets)
    columns: dict[str, Floats] = {}
    for name, depth_m in (("fill", rise_m.clip(min=0)), ("cut", (-rise_m).clip(min=0))):
        deepest_m = np.zeros(count)
        np.maximum.at(deepest_m, basin, depth_m)
        columns |= {
            f"{name}_area_km2": basins.gather(np.bincount(basin, area_m2 * (depth_m > 0), count))
            / 1e6,
            f"{name}_volume_m3": basins.gather(np.bincount(basin, area_m2 * depth_m, count)) * 1.0,
            f"{name}_max_depth_m": basins.gather(deepest_m, max),
        }
    return columns


def _warn_of_outlets(landscape: Landscape, stream_area_ha: float, shared: Mask) -> None:
    names = landscape.names
    area_km2 = landscape.area_km2
    warn_about(
        "outlet-off-stream",
        "basin",
        names[area_km2 * 100 < stream_area_ha],
        f"Less than stream_area_ha ({stream_area_ha:g} ha) drains to the outlet of {{}}. "
        "Check the point, or raise snap_m or lower stream_area_ha.",
    )
    warn_of_snaps(landscape.points, landscape.outlets, area_km2)
    warn_about("outlets-coincide", "outlet", names[shared], "One cell is shared by {}.")


def warn_of_snaps(points: list[Point], outlets: list[terrain.Outlet], area_km2: Floats) -> None:
    rows = list(zip(area_km2, points, outlets, strict=True))
    warn_about(
        "outlet-near-confluence",
        "outlet",
        [
            f"{point.name} ({area:.3g} km2 against {outlet.rival_area_km2:.3g})"
            for area, point, outlet in rows
            if outlet.rival_area_km2
        ],
        "A stream of another size runs close to {}. The nearest was kept; if the other was meant, "
        "move the point or give its area_km2.",
    )
    warn_about(
        "outlet-area-differs",
        "outlet",
        [
            f"{point.name} ({area:.3g} km2, not {point.area_km2:g})"
            for area, point, _ in rows
            if point.area_km2 and abs(area / point.area_km2 - 1) > _AREA_MISMATCH
        ],
        "No stream within snap_m has the area that is given for {}.",
    )


def _warn_of_ground(landscape: Landscape, voids: Integers) -> None:
    warn_about(
        "basin-truncated",
        "basin",
        landscape.names[landscape.truncated],
        "The edge of the DEM's data touches {}. Unless the DEM was clipped to the divide, part "
        "of the area is missing and the flows are too low.",
    )
    if inside := np.count_nonzero(landscape.basin_of[voids] >= 0):
        warn("voids-in-basin", f"{inside:,} of the DEM's interpolated cells lie in the basins.")
    if (deepest_m := landscape.reshaping["fill_max_depth_m"].max()) > _DEEP_FILL_M:
        dem, rise_m = landscape.dem, landscape.routing.filled.flat - landscape.dem.flat
        x, y = dem.centres(np.array(np.where(landscape.basin_of >= 0, rise_m, 0).argmax()))
        warn(
            "deep-fill",
            f"Depressions were filled by up to {deepest_m:.1f} m, at ({x:.8g}, {y:.8g}). If a road "
            'dams a valley there, use conditioning = "breach" or culverts; if water really ends '
            "there, mark it in sinks.",
        )

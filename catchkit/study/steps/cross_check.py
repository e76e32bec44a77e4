"""The cross-check: the same basins by the other engine."""

import numpy as np
import shapely

from catchkit import terrain
from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats
from catchkit.core.warnings import warn, warn_about
from catchkit.study import model
from catchkit.study.ground import Ground
from catchkit.study.steps.routing import route
from catchkit.study.steps.terrain import Landscape

_AGREEMENT = 0.95
_LEEWAY_CELLS = 3  # two engines may lead one river through different cells of its floor


def cross_check(settings: model.Terrain, ground: Ground, landscape: Landscape) -> dict[str, Floats]:
    """Return each basin's area by the other engine, and the two outlines' overlap over union."""
    other, dem = "catchkit" if settings.engine == "pysheds" else "pysheds", landscape.dem
    try:
        tree = route(landscape.surface, ground, other).tree
    except InputError as error:
        warn("cross-check-failed", f"There is no cross-check: {error}")
        return {}
    ours = landscape.outlet_cells
    leeway_m = _LEEWAY_CELLS * float(max(dem.cell_width_m.max(), dem.cell_height_m.max()))
    theirs = [
        terrain.snap_outlet(
            dem,
            tree,
            x,
            y,
            snap_m=max(point.snap_m, leeway_m),
            stream_area_ha=settings.stream_area_ha,
            area_km2=area_m2 / 1e6,
        ).cell
        for point, x, y, area_m2 in zip(
            landscape.points, *dem.centres(ours), landscape.tree.area_m2[ours], strict=True
        )
    ]
    cells, which = np.unique(theirs, return_inverse=True)
    outlines = terrain.delineate_basins(tree, cells).outlines[which]
    shared = shapely.area(shapely.intersection(outlines, landscape.outlines))
    overlap = shared / (shapely.area(outlines) + shapely.area(landscape.outlines) - shared)
    pairs = zip(landscape.names, overlap, strict=True)
    warn_about(
        "engines-disagree",
        "basin",
        [f"{name} ({share:.0%})" for name, share in pairs if share < _AGREEMENT],
        "The two engines' outlines overlap poorly for {}. The divide crosses level ground there: "
        "check it on a map, or burn the mapped streams.",
    )
    return {"cross_check_area_km2": tree.area_m2[theirs] / 1e6, "cross_check_overlap": overlap}

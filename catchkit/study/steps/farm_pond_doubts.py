"""What is doubtful about a farm pond's site and design."""

from typing import Any

import numpy as np

from catchkit.core.warnings import warn
from catchkit.study import model
from catchkit.study.dam_site import Axis, Pool

Row = dict[str, Any]  # a pond's results, without those that are unknown

_FEWEST_CELLS, _FEWEST_ACROSS = 25, 3
_FEWEST_STEPS = 8  # of the lattice, along the dam
_LEAST_RATIO = 3
_MOST_DAMMED = 1.15  # times the outlet's basin
_HIGHEST_M = 10
_STEEPEST_FACES = 2.0, 1.5


def warn_of_site(name: str, axis: Axis, pool: Pool, row: Row) -> None:
    depth_m, crest_m = pool.top_m - row["bed_level_m"], row["height_m"]
    if pool.limit == "saddle":
        warn(
            "pond-escapes",
            f"Behind the dam at {name}, water gets away over a saddle or round the dam at a depth "
            f"of {depth_m:.1f} m, below the crest at {crest_m:g} m. Lower the dam or close "
            "the gap.",
        )
    elif pool.limit == "edge":
        warn(
            "pond-escapes",
            f"Behind the dam at {name}, water reaches the edge of the DEM's data at a depth of "
            f"{depth_m:.1f} m, below the crest at {crest_m:g} m. Use a larger DEM.",
        )
    if pool.dammed_area_km2 > _MOST_DAMMED * row["area_km2"]:
        warn(
            "pond-wider-basin",
            f"The dam at {name} holds back {pool.dammed_area_km2:.3g} km2, but its flood, yield "
            f"and silt are those of the outlet's {row['area_km2']:.3g} km2. Move the outlet "
            "below the confluence, or turn the dam.",
        )
    width_m, height_m = axis.cell_size_m
    cells = pool.water(min(row["full_level_m"], pool.top_m))[0] / (width_m * height_m)
    across = axis.length_m / max(width_m, height_m)
    if across < _FEWEST_ACROSS or ("storage_m3" in row and cells < _FEWEST_CELLS):
        warn(
            "pond-coarse-dem",
            f"The farm pond at {name} covers {cells:.0f} cells of the DEM and its dam "
            f"{across:.1f}, which is too few for its volumes. Use a finer DEM or a survey.",
        )
    elif axis.length_m < _FEWEST_STEPS * pool.steps_m[1]:
        warn(
            "pond-coarse-dem",
            f"The farm pond at {name} is so long for its width that it was measured in steps of "
            f"{pool.steps_m[1]:.1f} m, and its volumes may be too low. Check them by a survey.",
        )


def warn_of_design(pond: model.FarmPond, row: Row) -> None:
    name, (upstream, downstream) = pond.outlet, _STEEPEST_FACES
    if (ratio := row.get("storage_ratio", np.inf)) < _LEAST_RATIO:
        warn(
            "pond-poor-site",
            f"The farm pond at {name} holds {ratio:.1f} times its dam's fill; a site worth "
            "building holds 3 to 4.",
        )
    if (height_m := round(row.get("greatest_height_m", pond.height_m), 1)) > _HIGHEST_M:
        warn(
            "dam-beyond-rules",
            f"The dam at {name} is {height_m:g} m high. The rules for farm ponds end at 10 m.",
        )
    if pond.upstream_side_slope < upstream or pond.downstream_side_slope < downstream:
        warn(
            "dam-beyond-rules",
            f"The dam at {name} has a face steeper than 2 to 1 upstream or 1.5 to 1 downstream.",
        )
    if row.get("spillway_width_m", 0) > row.get("dam_length_m", np.inf):
        warn(
            "dam-beyond-rules",
            f"The spillway at {name} is wider than the dam is long. Raise spillway_head_m and "
            "freeboard_m, or choose a smaller basin.",
        )
    if "flood_m3s" not in row:
        warn(
            "pond-incomplete",
            f"The farm pond at {name} has no spillway: give flood_m3s, or [rain] and a runoff "
            "coefficient.",
        )
    if "annual_inflow_m3" not in row:
        warn(
            "pond-incomplete",
            f"The farm pond at {name} has no yield: give annual_rain_mm and "
            "annual_runoff_coefficient, or a region.",
        )

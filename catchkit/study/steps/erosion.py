"""The erosion step: the USLE map, and what each basin loses and yields."""

from dataclasses import dataclass

import numpy as np

from catchkit import erosion, terrain
from catchkit.core.estimates import Estimate, estimate
from catchkit.core.method import declaration
from catchkit.core.progress import announce
from catchkit.core.quantities import Floats, Mask
from catchkit.core.warnings import collect_warnings, warn, warn_about
from catchkit.erosion.delivery import DELIVERY_METHODS
from catchkit.study import model
from catchkit.study.inputs import Inputs
from catchkit.study.steps.doubts import warn_of_coverage, warn_of_range
from catchkit.study.steps.terrain import Landscape
from catchkit.terrain.compiled import in_strips

_COARSE_CELL_M = 35


@dataclass(frozen=True, eq=False)
class Erosion:
    """The maps are NaN in channels and where a factor is unknown. Arrays are by basin."""

    ls: terrain.Grid
    soil_loss: terrain.Grid
    soil_loss_t_yr: Floats
    coverage: Floats  # the share of the hillslopes that has every factor
    delivery: dict[str, Estimate]


def map_erosion(study: model.Study, inputs: Inputs, landscape: Landscape) -> Erosion:
    """Map the basins; with no outlet in the study, the whole DEM."""
    settings, dem, tree = study.erosion, landscape.dem, landscape.tree
    assert settings is not None
    announce("Mapping soil loss")
    channel = landscape.streams.is_stream | (tree.area_m2 >= study.terrain.stream_area_ha * 1e4)
    mapped = landscape.basin_of >= 0 if study.outlets else dem.valid.reshape(-1)
    hillslope = (mapped & ~channel).reshape(dem.shape)
    ls = _ls(landscape, settings, channel, hillslope)
    r, k, c, p = (inputs.fields[name] for name in "rkcp")
    # The factors were checked as they were read, and NaN must pass through as unknown.
    loss = np.asarray(declaration(erosion.usle).formula(r, k, ls, c, p), dtype=np.float32)

    cells = landscape.outlet_cells
    hillslope_m2 = tree.upstream_total(hillslope)[cells]
    known_m2 = tree.upstream_total(~np.isnan(loss))[cells]
    coverage = np.where(hillslope_m2 > 0, known_m2 / np.maximum(hillslope_m2, 1e-9), 0)
    total_t_yr = np.where(known_m2 > 0, tree.upstream_total(loss)[cells] / 1e4, np.nan)
    warn_of_coverage(
        landscape.names,
        coverage,
        "Soil loss is known for only part of the hillslopes of {}, and the totals leave out the "
        "rest. A factor is missing there, or every cell is a channel.",
    )
    if (cell_m := float(np.sqrt(dem.cell_area_m2.mean()))) > _COARSE_CELL_M:
        warn(
            "erosion-coarse-dem",
            f"Cells of about {cell_m:.0f} m are too large to show single slopes: read the erosion "
            "map as a regional picture, not field by field.",
        )
    return Erosion(
        ls=dem.with_values(ls),
        soil_loss=dem.with_values(loss, "t/ha/yr"),
        soil_loss_t_yr=total_t_yr,
        coverage=coverage,
        delivery=_delivery(landscape, settings.delivery),
    )


def _ls(landscape: Landscape, settings: model.Erosion, channel: Mask, wanted: Mask) -> Floats:
    dem, tree, gradient = landscape.dem, landscape.tree, landscape.gradient
    if settings.routing == "d8":
        area_m2 = tree.area_m2.reshape(dem.shape)
    else:
        area_m2 = landscape.routing.dispersed_area(settings.routing, absorbing=channel).values
    ls = np.full(dem.shape, np.nan, dtype=np.float32)

    def work(top: int, bottom: int) -> None:
        rows, cols = np.nonzero(wanted[top:bottom])
        at = rows + top, cols
        ground = terrain.Gradient(gradient.east[at].astype(float), gradient.north[at].astype(float))
        width_m, height_m = dem.cell_width_m[at[0]], dem.cell_height_m[at[0]]
        ls[at] = erosion.desmet_govers_ls(
            area_m2[at] - width_m * height_m,
            ground.slope,
            ground.aspect_deg,
            width_m,
            height_m,
            settings.max_slope_length_m,
        )

    in_strips(work, dem.shape)
    return ls


def _delivery(landscape: Landscape, adopted: str) -> dict[str, Estimate]:
    relief_km = (
        landscape.figure("divide_elevation_m") - landscape.dem.flat[landscape.outlet_cells]
    ) / 1000
    streams_km = np.array([basin.stream_mean_length_km.sum() for basin in landscape.morphometry])
    quantities = {
        "area_km2": landscape.area_km2,
        "relief_ratio": relief_km / landscape.figure("basin_length_km"),
        "relief_length_ratio": relief_km / streams_km,
        "bifurcation_ratio": landscape.figure("bifurcation_ratio"),
    }
    with collect_warnings():  # a cap matters for the adopted ratio alone, and is worded below
        found = {name: estimate(f, quantities) for name, f in DELIVERY_METHODS.items()}
    names, ratio = landscape.names, found[adopted]
    warn_of_range(ratio, "basin", names)
    title = ratio.method.title
    warn_about(
        "delivery-capped",
        "basin",
        names[ratio.values == 1],
        f"The {title} is capped at 1 for {{}}.",
    )
    warn_about(
        "no-delivery-ratio",
        "basin",
        names[np.isnan(ratio.values)],
        f"The {title} has no value for {{}}, which lacks relief or a second stream order.",
    )
    return found

"""The sediment step: how much of the lost soil reaches each reach and outlet."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from catchkit import erosion
from catchkit.core.estimates import Estimate, estimate
from catchkit.core.method import declaration
from catchkit.core.progress import announce
from catchkit.core.quantities import Floats
from catchkit.core.warnings import collect_warnings, warn, warn_about
from catchkit.erosion.delivery import DELIVERY_METHODS
from catchkit.erosion.distributed import LEAST_C, SLOPE_LIMITS
from catchkit.io.sources import naming
from catchkit.study import model
from catchkit.study.steps.doubts import warn_of_range
from catchkit.study.steps.erosion import Erosion
from catchkit.study.steps.terrain import Landscape
from catchkit.study.steps.units import Units
from catchkit.terrain.compiled import cell_by_cell, in_bands, on_all_cores


@dataclass(frozen=True, eq=False)
class Sediment:
    """``ratios`` are by basin. The two totals are by link, of all that lies above its end."""

    ratios: dict[str, Estimate]
    cell_ratio: Floats
    delivered: Floats  # by cell, in the unit of the loss
    loss_t_yr: Floats
    delivered_t_yr: Floats
    beta_per_m: float | None = None


def deliver(
    settings: model.Erosion,
    landscape: Landscape,
    units: Units,
    soil: Erosion,
    beta_per_m: float | None = None,
) -> Sediment:
    """Apply the adopted delivery. A scenario passes on the beta that the baseline was fitted to."""
    announce("Delivering the sediment")
    streams, dem, adopted = landscape.streams, landscape.dem, settings.delivery
    ratios, links = _basin_ratios(landscape), landscape.outlet_links

    def above_links(t_ha_yr: Floats) -> Floats:
        return streams.upstream_sum(dem.area_m2_by(streams.link_of, len(streams), t_ha_yr) / 1e4)

    loss_t_yr = above_links(soil.loss)
    cell_ratio: Floats
    delivered_t_yr: Floats
    if adopted in ratios:
        by_basin = ratios[adopted].values
        # The map is of what reaches the last outlet, so that it adds up to that one's yield.
        last = np.arange(by_basin.size)
        while (nested := landscape.downstream[last] >= 0).any():
            last[nested] = landscape.downstream[last[nested]]
        cell_ratio = (
            np.append(by_basin[last], np.nan)
            .astype(np.float32)[landscape.basin_of]
            .reshape(dem.shape)
        )
        delivered = soil.loss * cell_ratio
        # A ratio from area alone can be had for each link; the others are the basin's.
        with collect_warnings():
            own = estimate(
                DELIVERY_METHODS[adopted],
                {"area_km2": landscape.tree.area_m2[streams.last_cell] / 1e6},
            )
        delivered_t_yr = loss_t_yr * (
            by_basin[landscape.basin_of[streams.last_cell]] if own.lacking else own.values
        )
    else:
        if adopted == "sedd":
            cell_ratio, beta_per_m = _sedd(
                settings, landscape, units, soil, beta_per_m or settings.sedd.beta_per_m, ratios
            )
        else:
            cell_ratio = _connectivity(settings, landscape, soil)
        delivered = soil.loss * cell_ratio
        delivered_t_yr = above_links(delivered)
        method = declaration(
            erosion.sedd_delivery if adopted == "sedd" else erosion.connectivity_delivery
        )
        ratio = delivered_t_yr[links] / np.where(loss_t_yr[links] > 0, loss_t_yr[links], np.nan)
        ratios[adopted] = Estimate(method, ratio, np.zeros(len(links), dtype=bool), ())
    _warn(ratios[adopted], landscape)
    for unused in sorted(settings.model_fields_set & {"sedd", "connectivity"} - {adopted}):
        warn(
            "delivery-settings-unused",
            f'erosion.{unused} has no effect, since delivery is "{adopted}".',
        )
    if adopted != "connectivity" and (soil.mapped.reshape(-1) & (landscape.basin_of < 0)).any():
        warn(
            "partial-coverage",
            "Delivered sediment is known only in the largest basin. Give outlets, or use "
            'delivery = "connectivity", which covers the whole map.',
        )
    cell_ratio[np.isnan(soil.ls)] = np.nan
    return Sediment(ratios, cell_ratio, delivered, loss_t_yr, delivered_t_yr, beta_per_m)


def _basin_ratios(landscape: Landscape) -> dict[str, Estimate]:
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
    with collect_warnings():  # a cap matters for the adopted ratio alone, and is worded for it
        return {name: estimate(formula, quantities) for name, formula in DELIVERY_METHODS.items()}


def _sedd(
    settings: model.Erosion,
    landscape: Landscape,
    units: Units,
    soil: Erosion,
    beta_per_m: float | None,
    ratios: dict[str, Estimate],
) -> tuple[Floats, float]:
    """A unit's travel is its own length, and then the way from its foot through those below."""
    streams, dem, unit_of = landscape.streams, landscape.dem, units.cut.unit_of
    slowness = 1 / np.sqrt(np.maximum(units.slope, SLOPE_LIMITS[0]))
    to_stream = landscape.tree.ending_at(streams.cells).downstream_total(slowness[unit_of])
    feet, drained_m2 = units.feet
    onward_m3, through_m2 = (
        np.bincount(unit_of[feet], drained_m2 * weight, len(slowness))
        for weight in (to_stream[landscape.tree.downstream(feet)], 1)
    )
    travel_m = np.nan_to_num(units.length_m) * slowness + onward_m3 / np.maximum(through_m2, 1e-9)
    if beta_per_m is None:
        outlet, known_t_yr = settings.sedd.outlet, settings.sedd.yield_t_yr
        basin = (
            landscape.names.tolist().index(outlet) if outlet else int(landscape.area_km2.argmax())
        )
        inside = (
            landscape.tree.label_upstream(landscape.outlet_cells[[basin]])[
                streams.last_cell[units.cut.link]
            ]
            >= 0
        )
        loss_t_yr = dem.area_m2_by(unit_of, len(slowness), soil.loss)[inside] / 1e4
        if known_t_yr is None:
            known_t_yr = loss_t_yr.sum() * ratios["vanoni"].values[basin]
            warn(
                "delivery-uncalibrated",
                "SEDD's beta is set to meet Vanoni's ratio. Give erosion.sedd a measured yield.",
            )
        with naming("erosion.sedd"):
            beta_per_m = (
                erosion.calibrate_sedd(travel_m[inside], loss_t_yr, known_t_yr)
                if known_t_yr
                else 0.0
            )
    ratio = np.append(erosion.sedd_delivery(travel_m, beta_per_m), np.nan)
    return ratio.astype(np.float32)[unit_of].reshape(dem.shape), beta_per_m


def _connectivity(settings: model.Erosion, landscape: Landscape, soil: Erosion) -> Floats:
    """Ground whose C is unknown passes sediment on as the mean cover would."""
    dem, tree, options = landscape.dem, soil.tree, settings.connectivity
    slope = landscape.gradient.slope.clip(*SLOPE_LIMITS)
    c = np.maximum(soil.factors["c"], LEAST_C, out=np.empty_like(slope))
    if (unknown := np.isnan(c)).any():
        c[unknown] = c.mean(where=~unknown, dtype=float)
    if not options.model_fields_set & {"k", "ic0", "max_ratio"}:
        warn(
            "delivery-uncalibrated",
            "Connectivity has its default parameters: its map ranks the ground, but its yield may "
            "be several times off. Fit erosion.connectivity.k to a measured yield.",
        )
    streams = np.flatnonzero(soil.channel & soil.mapped)
    cell_m2 = dem.cell_area_m2.astype(np.float32)
    step = np.sqrt(cell_m2) if options.path_in_cells else 1
    resistance = cell_by_cell(lambda c, slope, step: 1 / (c * slope * step), c, slope, step)
    c *= cell_m2
    slope *= cell_m2
    jobs: list[tuple[Any, ...]] = [
        (lambda: tree.ending_at(streams).downstream_total(resistance),),
        (lambda: tree.gathered(c, in_place=True),),
        (lambda: tree.gathered(slope, in_place=True),),
        (lambda: tree.label_upstream(streams) >= 0,),
    ]
    impedance_m, c_m2, slope_m2, connected = on_all_cores(lambda job: job(), jobs)
    hillslope = (soil.mapped & ~soil.channel).reshape(-1)
    ratio, area_m2 = np.full(dem.values.size, np.nan, dtype=np.float32), tree.area_m2

    def work(top: int, bottom: int) -> None:
        first, end = top * dem.shape[1], bottom * dem.shape[1]
        at = first + np.flatnonzero(hillslope[first:end] & connected[first:end])
        above_m2 = area_m2[at]
        index = erosion.connectivity_index(
            c_m2[at] / above_m2, slope_m2[at] / above_m2, above_m2, impedance_m[at]
        )
        ratio[at] = erosion.connectivity_delivery(index, options.max_ratio, options.ic0, options.k)

    in_bands(work, dem.shape)
    stranded = np.count_nonzero((hillslope & ~connected).reshape(dem.shape), axis=1)
    if stranded_km2 := stranded @ dem.cell_area_m2[:, 0] / 1e6:
        warn(
            "sediment-unconnected",
            f"{stranded_km2:.3g} km2 drain off the DEM short of a stream, and deliver nothing.",
        )
    return ratio.reshape(dem.shape)


def _warn(ratio: Estimate, landscape: Landscape) -> None:
    names, title = landscape.names, ratio.method.title
    warn_of_range(ratio, "basin", names)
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
        f"The {title} has no value for {{}}, which lacks relief, a second order or any loss.",
    )

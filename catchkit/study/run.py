"""A study from its inputs to its result."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from catchkit.core.progress import announce
from catchkit.core.warnings import collect_warnings
from catchkit.io.sources import Source, collect_sources
from catchkit.study import layers, tables
from catchkit.study.drainage.land import Site
from catchkit.study.inputs import Inputs, Prepared, read_inputs, read_network_inputs
from catchkit.study.model import Study
from catchkit.study.result import Result
from catchkit.study.scenario_table import scenario_table
from catchkit.study.soil_tables import tabulate_soil
from catchkit.study.steps.cross_check import cross_check
from catchkit.study.steps.drainage import design_drainage
from catchkit.study.steps.erosion import LOSS_UNIT, map_erosion
from catchkit.study.steps.farm_ponds import design_farm_ponds
from catchkit.study.steps.floods import Floods
from catchkit.study.steps.hydrographs import Hydrograph, travel_times
from catchkit.study.steps.network import route_network
from catchkit.study.steps.scenarios import Response, respond, run_scenarios
from catchkit.study.steps.terrain import Landscape, delineate
from catchkit.study.steps.units import cut_units
from catchkit.terrain import Grid
from catchkit.terrain.compiled import side_by_side

ISOHYET_H = 24

OnRasters = Callable[[dict[str, Grid]], None]


def run_study(
    study: Study,
    prepared: Prepared | None = None,
    on_rasters: OnRasters = lambda _: None,
    read_from: Sequence[Source] = (),
) -> Result:
    """Run the sections that a study has. Warnings are kept in the result, not issued.

    ``on_rasters`` is given each raster as soon as it is made. ``read_from`` is the study's file.
    """
    with collect_warnings() as warnings, collect_sources() as sources:
        result = (
            _compute(study, read_inputs(study, prepared), on_rasters)
            if study.terrain
            else _network_alone(study)
        )
    return replace(result, sources=(*sources, *read_from), warnings=tuple(warnings))


def _network_alone(study: Study) -> Result:
    stations, given = read_network_inputs(study)
    reaches, drainage = design_drainage(study, stations, given, None)
    return Result(study, None, rain=stations[0].analysis, reaches=reaches, drainage=drainage)


def _compute(study: Study, inputs: Inputs, on_rasters: OnRasters) -> Result:
    settings = study.terrain
    assert settings is not None
    rasters: dict[str, Grid] = {}

    def keep(made: dict[str, Grid]) -> None:
        rasters.update(made)
        on_rasters(made)

    landscape = delineate(study, inputs, lambda routing: keep(routing.rasters(settings)))
    keep({"slope": landscape.dem.with_values(landscape.gradient.slope, "m/m")})
    checked = cross_check(settings, inputs.ground, landscape) if settings.cross_check else {}
    announce("Cutting the hillslope units")
    soil, units = side_by_side(
        lambda: map_erosion(study, inputs, landscape),
        lambda: cut_units(study.units, landscape, inputs.surface.cover),
    )
    keep(soil.rasters(landscape.dem) if soil else {})
    response = respond(study, inputs, landscape, units, soil)
    scenarios = run_scenarios(study, inputs, landscape, units, response)
    floods, sediment = response.floods, response.sediment
    keep(_flood_rasters(inputs, landscape, floods))
    keep(_sediment_rasters(landscape.dem, response, scenarios))
    routed, ponds = list[Hydrograph](), list[dict[str, Any]]()
    if study.hydrographs:
        hours = travel_times(study, landscape)
        keep({"travel_time": landscape.dem.with_values(hours.astype(np.float32), "h")})
        routed, ponds = route_network(study, inputs, landscape, floods, hours)
    reaches, drainage = None, None
    if study.drainage:
        site = Site(inputs, landscape, response)
        reaches, drainage = design_drainage(study, inputs.stations, inputs.drainage, site)

    announce("Drawing the map layers")
    streams = layers.stream_layer(landscape).assign(**layers.sediment_loads(sediment))
    if reaches is not None and inputs.drainage.plan is None:
        reaches = reaches.assign(basin=streams.basin, strahler=streams.strahler)
    basins = layers.basin_layer(landscape, response).assign(**checked)
    cap_m = study.erosion.max_slope_length_m if study.erosion else np.inf
    soil_tables, unit_layer = side_by_side(
        lambda: tabulate_soil(study, inputs, landscape, response) if study.erosion else None,
        lambda: layers.unit_layer(landscape, units, response, cap_m),
    )
    if study.erosion:
        by_link = np.bincount(
            units.cut.link, unit_layer.uniform_soil_loss_t_yr.fillna(0), len(streams)
        )
        by_basin = landscape.streams.upstream_sum(by_link)[landscape.outlet_links]
        basins["uniform_soil_loss_t_yr"] = by_basin + 0 * basins.soil_loss_t_yr
    rain = inputs.stations[0].analysis if inputs.stations else None
    return Result(
        study=study,
        dem=landscape.dem,
        basins=basins,
        erosion=soil_tables,
        scenarios=scenario_table(study, landscape, {"baseline": response, **scenarios}),
        morphometry=dict(zip(landscape.names, landscape.morphometry, strict=True)),
        outlets=layers.outlet_layer(landscape),
        streams=streams.assign(**layers.design_flows(landscape, floods)),
        units=unit_layer,
        reaches=streams.iloc[:0] if reaches is None else reaches,
        drainage=drainage,
        land_cover=tables.land_cover_table(landscape, inputs),
        concentration_times=tables.concentration_table(landscape, floods),
        peak_flows=tables.peak_table(landscape, floods),
        envelopes=tables.estimate_table(landscape, floods.envelopes_m3s, "flow_m3s"),
        detention=tables.detention_table(landscape, floods),
        hydrographs=(*response.hydrographs, *routed),
        ponds=pd.DataFrame(ponds),
        farm_ponds=design_farm_ponds(study, inputs, landscape, response),
        delivery_ratios=tables.estimate_table(
            landscape, sediment.ratios if sediment else {}, "ratio"
        ),
        rain=floods.rain.mean_analysis() if floods.rain and inputs.gauge_network else rain,
        gauges=layers.gauge_layer(landscape, inputs),
        gauge_weights=tables.gauge_weight_table(landscape, inputs, floods),
        rasters=rasters,
    )


def _flood_rasters(inputs: Inputs, landscape: Landscape, floods: Floods) -> dict[str, Grid]:
    dem, rasters = landscape.dem, {}
    for period, flow_m3s in floods.stream_flows_m3s.items():
        values = np.full(dem.values.size, np.nan, dtype=np.float32)
        values[landscape.streams.cells] = flow_m3s
        rasters[f"design_flow_{period:g}yr"] = dem.with_values(values, "m3/s")
    if floods.rain and inputs.gauge_network:
        for period in floods.rain.periods:
            depth_mm = np.array(
                [gauge.curve(period).depth_mm(ISOHYET_H) for gauge in floods.rain.gauges]
            )
            rasters[f"rain_{ISOHYET_H}h_{period:g}yr"] = dem.with_values(
                inputs.gauge_network.spread(depth_mm), "mm"
            )
    return rasters


def _sediment_rasters(
    dem: Grid, baseline: Response, scenarios: dict[str, Response]
) -> dict[str, Grid]:
    """A scenario's map bears its number, since its name need not suit a file."""
    if not baseline.sediment:
        return {}
    return {
        "delivery_ratio": dem.with_values(baseline.sediment.cell_ratio, "1"),
        "delivered": dem.with_values(baseline.sediment.delivered, LOSS_UNIT),
        **{
            f"soil_loss_scenario_{number}": dem.with_values(response.soil.loss, LOSS_UNIT)
            for number, response in enumerate(scenarios.values(), 1)
            if response.soil
        },
    }

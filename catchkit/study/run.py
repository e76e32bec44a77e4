"""A study from its inputs to its result."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from catchkit.core.progress import announce
from catchkit.core.warnings import collect_warnings
from catchkit.io.sources import collect_sources
from catchkit.study import layers, tables
from catchkit.study.inputs import Inputs, read_inputs
from catchkit.study.model import Study
from catchkit.study.result import Result
from catchkit.study.steps.cross_check import cross_check
from catchkit.study.steps.drainage import size_reaches
from catchkit.study.steps.erosion import map_erosion
from catchkit.study.steps.floods import Floods, estimate_floods
from catchkit.study.steps.hydrographs import design_hydrographs, travel_times
from catchkit.study.steps.network import route_network
from catchkit.study.steps.terrain import Landscape, delineate
from catchkit.study.steps.units import cut_units
from catchkit.terrain import Grid

ISOHYET_H = 24


def run_study(study: Study) -> Result:
    """Run the sections that a study has. Warnings are kept in the result, not issued."""
    with collect_warnings() as warnings, collect_sources() as sources:
        result = _compute(study, read_inputs(study))
    return replace(result, sources=tuple(sources), warnings=tuple(warnings))


def _compute(study: Study, inputs: Inputs) -> Result:
    landscape = delineate(study.terrain, inputs)
    checked = (
        cross_check(study.terrain, inputs.ground, landscape) if study.terrain.cross_check else {}
    )
    units, unit_classes = cut_units(study.units, landscape, inputs.cover)
    floods = estimate_floods(study, inputs, landscape)
    rasters = _rasters(study, inputs, landscape, floods)
    hydrographs, ponds = [], list[dict[str, Any]]()
    if study.hydrographs:
        hours = travel_times(study, landscape)
        rasters["travel_time"] = landscape.dem.with_values(hours.astype(np.float32), "h")
        hydrographs = design_hydrographs(study, landscape, floods, hours)
        routed, ponds = route_network(study, inputs, landscape, floods, hours)
        hydrographs += routed
    erosion = map_erosion(study, inputs, landscape) if study.erosion else None
    if erosion:
        rasters |= {"ls": erosion.ls, "soil_loss": erosion.soil_loss}
    sized = size_reaches(study, landscape, floods) if study.drainage else None

    announce("Drawing the map layers")
    streams = layers.stream_layer(landscape)
    delivery = study.erosion.delivery if study.erosion else None
    rain = inputs.stations[0].analysis if inputs.stations else None
    return Result(
        study=study,
        dem=landscape.dem,
        basins=layers.basin_layer(landscape, floods, erosion, delivery).assign(**checked),
        morphometry=dict(zip(landscape.names, landscape.morphometry, strict=True)),
        outlets=layers.outlet_layer(landscape),
        streams=streams.assign(**layers.design_flows(landscape, floods)),
        units=layers.unit_layer(landscape, units, unit_classes, erosion),
        reaches=streams.assign(**sized) if sized else streams.iloc[:0],
        concentration_times=tables.concentration_table(landscape, floods),
        peak_flows=tables.peak_table(landscape, floods),
        envelopes=tables.estimate_table(landscape, floods.envelopes_m3s, "flow_m3s"),
        detention=tables.detention_table(landscape, floods),
        hydrographs=tuple(hydrographs),
        ponds=pd.DataFrame(ponds),
        delivery_ratios=tables.estimate_table(
            landscape, erosion.delivery if erosion else {}, "ratio"
        ),
        rain=floods.rain.mean_analysis() if floods.rain and inputs.gauge_network else rain,
        gauges=layers.gauge_layer(landscape, inputs),
        gauge_weights=tables.gauge_weight_table(landscape, inputs, floods),
        rasters=rasters,
    )


def _rasters(study: Study, inputs: Inputs, landscape: Landscape, floods: Floods) -> dict[str, Grid]:
    dem = landscape.dem
    rasters = landscape.routing.rasters(study.terrain)
    rasters["slope"] = dem.with_values(landscape.gradient.slope, "m/m")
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

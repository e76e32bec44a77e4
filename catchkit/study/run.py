"""A study from its inputs to its result."""

from dataclasses import replace

from catchkit.core.progress import announce
from catchkit.core.warnings import collect_warnings
from catchkit.io.sources import collect_sources
from catchkit.study import tables
from catchkit.study.inputs import Inputs, read_inputs
from catchkit.study.model import Study
from catchkit.study.result import Result
from catchkit.study.steps.cross_check import cross_check
from catchkit.study.steps.drainage import size_reaches
from catchkit.study.steps.erosion import map_erosion
from catchkit.study.steps.floods import estimate_floods
from catchkit.study.steps.terrain import delineate
from catchkit.study.steps.units import cut_units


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
    floods = estimate_floods(study.runoff, inputs, landscape)
    erosion = map_erosion(study, inputs, landscape) if study.erosion else None
    sized = size_reaches(study.drainage, landscape, floods) if study.drainage else None

    announce("Drawing the map layers")
    streams = tables.stream_layer(landscape)
    rasters = landscape.routing.rasters(study.terrain)
    rasters["slope"] = landscape.dem.with_values(landscape.gradient.slope, "m/m")
    if erosion:
        rasters |= {"ls": erosion.ls, "soil_loss": erosion.soil_loss}
    delivery = study.erosion.delivery if study.erosion else None
    return Result(
        study=study,
        dem=landscape.dem,
        basins=tables.basin_layer(landscape, floods, erosion, delivery).assign(**checked),
        morphometry=dict(zip(landscape.names, landscape.morphometry, strict=True)),
        outlets=tables.outlet_layer(landscape),
        streams=streams,
        units=tables.unit_layer(landscape, units, unit_classes, erosion),
        reaches=streams.assign(**sized) if sized else streams.iloc[:0],
        concentration_times=tables.concentration_table(landscape, floods),
        peak_flows=tables.peak_table(landscape, floods),
        delivery_ratios=tables.delivery_table(landscape, erosion),
        rain=inputs.rain,
        rasters=rasters,
    )

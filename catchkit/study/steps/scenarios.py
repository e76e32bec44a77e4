"""The scenario step: the same terrain and rain under another land surface."""

from dataclasses import dataclass, replace

import numpy as np

from catchkit.core.progress import announce
from catchkit.core.warnings import collect_warnings, warn
from catchkit.study import model
from catchkit.study.inputs import Inputs
from catchkit.study.steps.erosion import Erosion, map_erosion
from catchkit.study.steps.floods import Floods, estimate_floods
from catchkit.study.steps.hydrographs import Hydrograph, design_hydrographs, travel_times
from catchkit.study.steps.sediment import Sediment, deliver
from catchkit.study.steps.terrain import Landscape
from catchkit.study.steps.units import Units


@dataclass(frozen=True, eq=False)
class Response:
    """All that depends on the land's surface."""

    floods: Floods
    hydrographs: list[Hydrograph]
    soil: Erosion | None
    sediment: Sediment | None


def respond(
    study: model.Study,
    inputs: Inputs,
    landscape: Landscape,
    units: Units,
    soil: Erosion | None,
    beta_per_m: float | None = None,
) -> Response:
    floods = estimate_floods(study, inputs, landscape)
    hydrographs = (
        design_hydrographs(study, landscape, floods, travel_times(study, landscape))
        if study.hydrographs
        else []
    )
    if study.erosion is None or soil is None:
        return Response(floods, hydrographs, None, None)
    return Response(
        floods, hydrographs, soil, deliver(study.erosion, landscape, units, soil, beta_per_m)
    )


def run_scenarios(
    study: model.Study, inputs: Inputs, landscape: Landscape, units: Units, baseline: Response
) -> dict[str, Response]:
    responses, beta_per_m = {}, baseline.sediment.beta_per_m if baseline.sediment else None
    for name, surface in inputs.scenarios.items():
        announce(f"Running the scenario {name}")
        before = inputs.surface
        same_slopes = surface.terrace_spacing_m is before.terrace_spacing_m is None and (
            before.slope_ends is None or bool(np.all(surface.slope_ends == before.slope_ends))
        )
        changed = replace(inputs, surface=surface)
        known_ls = baseline.soil.ls if baseline.soil and same_slopes else None
        with collect_warnings() as doubts:
            soil = map_erosion(study, changed, landscape, known_ls)
            responses[name] = respond(study, changed, landscape, units, soil, beta_per_m)
        # The rest are the baseline's over again.
        for doubt in (doubt for doubt in doubts if doubt.code == "partial-coverage"):
            warn(doubt.code, f"Scenario {name}: {doubt.message}")
    return responses

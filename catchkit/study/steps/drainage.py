"""The drainage step: a design flow and a channel for each stream link."""

from dataclasses import fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catchkit.core.progress import announce
from catchkit.core.warnings import warn
from catchkit.hydraulics import LININGS, ChannelRules, design_reaches
from catchkit.runoff import compare_concentration_times
from catchkit.runoff.design_peaks import estimate_peak
from catchkit.study import model
from catchkit.study.steps import doubts
from catchkit.study.steps.catchments import subset
from catchkit.study.steps.floods import Floods
from catchkit.study.steps.terrain import Landscape


def channel_rules(settings: model.Drainage) -> ChannelRules:
    """Return the lining's rules with the study's own values in their place."""
    given = settings.model_dump(include={f.name for f in fields(ChannelRules)}, exclude_none=True)
    return replace(LININGS[settings.lining], **given)


def link_ids(landscape: Landscape) -> NDArray[np.str_]:
    return np.arange(1, len(landscape.streams) + 1).astype(str)


def size_reaches(study: model.Study, landscape: Landscape, floods: Floods) -> dict[str, Any]:
    """Return the columns that the reach table has beyond those of the streams."""
    announce("Sizing the channels")
    settings = study.drainage
    assert settings is not None
    assert floods.stream_rain is not None
    streams, ids, rules = landscape.streams, link_ids(landscape), channel_rules(settings)
    if not settings.model_fields_set & {"lining", "max_velocity_ms"}:
        warn(
            "lining-assumed",
            f"No lining is given, so the channels are earth: Strickler {rules.strickler:g}, at "
            f"most {rules.max_velocity_ms:g} m/s. Set drainage.lining to confirm or change that.",
        )
    quantities, rain = (
        subset(floods.stream_quantities, streams.ends),
        floods.stream_rain[streams.ends],
    )
    times = compare_concentration_times(quantities, study.runoff.concentration)
    peak = estimate_peak(settings.method, quantities, rain.depth(settings.return_period))
    if settings.method == "rational":
        doubts.warn_of_times(times, "reach", ids)
    doubts.warn_of_range(peak.estimate, "reach", ids)
    doubts.warn_of_durations(peak.duration_h[None], rain, "reach", ids)
    return {
        "kind": "channel",
        "concentration_time_h": times.adopted_h,
        "concentration_method": times.adopted_method,
        "runoff_coefficient": quantities["runoff_coefficient"],
        "peak_flow_m3s": peak.flow_m3s,
        "diameter_m": np.nan,
        **design_reaches(
            ids.tolist(),
            streams.downstream,
            peak.flow_m3s,
            streams.slope(landscape.dem),
            streams.length_m,
            rules,
        ),
    }

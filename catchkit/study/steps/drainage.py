"""The drainage step: a design flow and a channel for each stream link."""

from dataclasses import fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catchkit.core.progress import announce
from catchkit.core.warnings import warn
from catchkit.hydraulics import LININGS, ChannelRules, design_reaches
from catchkit.study import model
from catchkit.study.steps.floods import Floods, warn_of_peaks, warn_of_times
from catchkit.study.steps.terrain import Landscape


def channel_rules(settings: model.Drainage) -> ChannelRules:
    """Return the lining's rules with the study's own values in their place."""
    given = settings.model_dump(include={f.name for f in fields(ChannelRules)}, exclude_none=True)
    return replace(LININGS[settings.lining], **given)


def link_ids(landscape: Landscape) -> NDArray[np.str_]:
    return np.arange(1, len(landscape.streams) + 1).astype(str)


def size_reaches(settings: model.Drainage, landscape: Landscape, floods: Floods) -> dict[str, Any]:
    """Return the columns that the reach table has beyond those of the streams."""
    announce("Sizing the channels")
    streams, ids, rules = landscape.streams, link_ids(landscape), channel_rules(settings)
    if not settings.model_fields_set & {"lining", "max_velocity_ms"}:
        warn(
            "lining-assumed",
            f"No lining is given, so the channels are earth: Strickler {rules.strickler:g}, at "
            f"most {rules.max_velocity_ms:g} m/s. Set drainage.lining to confirm or change that.",
        )
    curve = next(c for c in floods.peaks if c.return_period_yr == settings.return_period)
    peak, links = floods.peaks[curve][settings.method], np.arange(len(streams))
    if settings.method == "rational":
        warn_of_times(floods.times, "reach", ids, links)
    warn_of_peaks([peak], curve, "reach", ids, links)
    return {
        "kind": "channel",
        "concentration_time_h": floods.times.adopted_h,
        "concentration_method": floods.times.adopted_method,
        "runoff_coefficient": floods.quantities["runoff_coefficient"],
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

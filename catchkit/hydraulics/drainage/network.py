"""Sizing the reaches of a tree, with the doubts that a designer must look at."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catchkit.core.method import declaration
from catchkit.core.quantities import Floats, Integers, Mask
from catchkit.core.warnings import warn_about
from catchkit.hydraulics.channels.design import ChannelRules, design_channel
from catchkit.hydraulics.channels.limits import freeboard

_NEAR_CRITICAL = (0.9, 1.1)


def design_reaches(
    ids: Sequence[str],
    downstream: Integers,
    peak_flow_m3s: Floats,
    ground_slope: Floats,
    length_m: Floats,
    rules: ChannelRules,
) -> dict[str, NDArray[Any]]:
    """Size a channel for each reach, and return the columns of the reach table.

    Reaches come before the one that they feed, whose position ``downstream`` gives (-1 for none).
    No reach is sized for less than one that feeds it. One with no known flow gets the status
    "no-flow" and NaN for its dimensions.
    """
    flow_m3s = np.array(peak_flow_m3s, dtype=float)
    for reach, below in enumerate(downstream):
        if below >= 0 and flow_m3s[reach] > flow_m3s[below]:
            flow_m3s[below] = flow_m3s[reach]
    flowing = flow_m3s > 0
    design = design_channel(flow_m3s[flowing], ground_slope[flowing], rules)

    columns: dict[str, NDArray[Any]] = {
        "design_flow_m3s": flow_m3s,
        "strickler": np.full(len(ids), float(rules.strickler)),
        "side_slope": np.full(len(ids), float(rules.side_slope)),
    }
    for name, values in vars(design).items():
        is_text = name == "status"
        columns[name] = np.full(len(ids), "no-flow", object) if is_text else flow_m3s * np.nan
        columns[name][flowing] = values
    columns["drops_m"] = np.maximum(ground_slope - columns["slope"], 0) * length_m
    _warn(np.asarray(ids), columns, rules)
    return columns


def _warn(ids: NDArray[np.str_], columns: dict[str, NDArray[Any]], rules: ChannelRules) -> None:
    def about(code: str, which: Mask, message: str) -> None:
        warn_about(code, "reach", ids[which], message)

    status, froude = columns["status"], columns["froude"]
    about("reach-no-flow", status == "no-flow", "No design flow for {}, so no section.")
    about(
        "reach-flat-ground",
        status == "flat-ground",
        "The ground is flat or rises along {}. The bed is given a slope all the same, so it cuts "
        "deeper downstream: survey the line and check the outfall level.",
    )
    about(
        "reach-min-velocity",
        status == "min-velocity",
        f"The flow is slower than {rules.min_velocity_ms:g} m/s in {{}}: expect silting.",
    )
    about(
        "reach-needs-drops",
        columns["drops_m"] > 0,
        f"On the ground's slope the flow would pass the lining's {rules.max_velocity_ms:g} m/s in "
        f"{{}}. The bed is gentler, and drops must take {np.nansum(columns['drops_m']):,.1f} m of "
        "fall in all. The drops themselves are not designed.",
    )
    about(
        "reach-near-critical",
        (froude >= _NEAR_CRITICAL[0]) & (froude <= _NEAR_CRITICAL[1]),
        "The flow is near critical in {}: the surface will be wavy, so raise the freeboard.",
    )
    about(
        "reach-supercritical",
        froude > _NEAR_CRITICAL[1],
        "The flow is supercritical in {}. The freeboard does not allow for jumps or bends.",
    )
    rule = declaration(freeboard)
    about(
        "outside-range",
        rule.outside_range({"flow_m3s": columns["design_flow_m3s"]})["flow_m3s"],
        f"The freeboard rule holds for {rule.range_text}, and is used on {{}}.",
    )

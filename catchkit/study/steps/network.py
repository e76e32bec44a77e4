"""The network step: sub-basin hydrographs routed from outlet to outlet, and through ponds."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from catchkit import hydraulics, runoff, terrain
from catchkit.core.progress import announce
from catchkit.core.quantities import Floats
from catchkit.core.warnings import warn, warn_about
from catchkit.hydraulics.channels.rating import channel_rating_exponent
from catchkit.runoff.hydrographs import add_flows
from catchkit.study import model
from catchkit.study.inputs import Inputs
from catchkit.study.steps import hydrographs
from catchkit.study.steps.catchments import catchment_quantities
from catchkit.study.steps.floods import Floods
from catchkit.study.steps.hydrographs import Catchment, Hydrograph
from catchkit.study.steps.rain import CatchmentRain
from catchkit.study.steps.terrain import Landscape

_REFERENCE_SHARE = 2 / 3  # of the peak inflow, at which a reach's wave speed is taken
_LACEY = 4.8
_LEAST_SLOPE = 0.0003
_DEPTHS_M = np.geomspace(1e-4, 200, 300)
_LONGEST_H = 240.0
_FINEST = 15  # no step need resolve a sub-basin so many times quicker than the whole


@dataclass(frozen=True, eq=False)
class _Node:
    """An outlet with its own area, its pond, and the channel on to the next outlet."""

    name: str
    catchment: Catchment
    pond: runoff.Pond | None
    below: int
    length_m: float
    slope: float


@dataclass(frozen=True, eq=False)
class _Passage:
    """One storm at one outlet."""

    hydrograph: Hydrograph
    inflow_m3s: float
    pond: runoff.PondRouting | None


def route_network(
    study: model.Study, inputs: Inputs, landscape: Landscape, floods: Floods, hours: Floats
) -> tuple[list[Hydrograph], list[dict[str, Any]]]:
    """Return the worst routed hydrograph of each outlet that has a pond or a sub-basin above it,
    and a row for each pond and return period.
    """
    if not inputs.ponds and (landscape.downstream < 0).all():
        return [], []
    announce("Routing the hydrographs")
    assert floods.rain is not None
    found, pond_rows = [], []
    reached: set[str] = set()
    for network, whole in _networks(study, inputs, landscape, floods, hours):
        reached |= set(
            landscape.names[np.isin(landscape.basin_of[landscape.outlet_cells], [*network])]
        )
        for period in floods.rain.periods:
            routed, rows = _worst_storms(network, whole, study.routing, period)
            found += routed
            pond_rows += rows
    storms = [(h.basin, h.duration_h) for h in found]
    storms += [(row["outlet"], row["duration_h"]) for row in pond_rows]
    most_h = floods.rain.valid_h[1]
    warn_about(
        "rain-extrapolated",
        "outlet",
        list(dict.fromkeys(name for name, duration_h in storms if duration_h > most_h)),
        f"The worst routed storm of {{}} is longer than the {most_h:g} h that the curves hold for.",
    )
    warn_about(
        "pond-overtops",
        "pond",
        [
            f"{row['outlet']} at {row['return_period_yr']:g} years"
            for row in pond_rows
            if row["overtopped"]
        ],
        "The water rises past the last stage of {}. It is then taken to pass all its inflow.",
    )
    warn_about(
        "pond-not-routed",
        "pond",
        [name for name in inputs.ponds if name not in reached],
        "No flood was routed through {}, since a basin of the same network has no time of "
        "concentration or no coefficient.",
    )
    if pond_rows:
        warn(
            "ponds-not-in-peaks",
            "Only the routed hydrographs allow for the ponds; other peaks and reaches do not.",
        )
    return found, pond_rows


def _worst_storms(
    network: dict[int, _Node], whole: Catchment, channels: model.Routing, period: float
) -> tuple[list[Hydrograph], list[dict[str, Any]]]:
    quickest_h = max(min(node.catchment.tc_h for node in network.values()), whole.tc_h / _FINEST)

    @cache
    def simulate(duration_h: float, factor: float = 1.0) -> dict[int, _Passage]:
        step_h = hydrographs.time_step_h(duration_h, quickest_h)
        return _simulate(network, channels, period, duration_h, step_h, factor)

    def passages_at(i: int) -> list[_Passage]:
        return [simulate(duration_h)[i] for duration_h in (durations_h if i in held else usual_h)]

    def still_rises(i: int) -> bool:
        passages = passages_at(i)
        peaks_m3s = [p.hydrograph.peak_m3s for p in passages]
        storages_m3 = [p.pond.max_storage_m3 if p.pond else 0 for p in passages]
        return any(
            hydrographs.critical(figures, whole.settings.storm) == len(passages) - 1 > 0
            for figures in (peaks_m3s, storages_m3)
        )

    usual_h, fed = whole.durations_h().tolist(), {node.below for node in network.values()}
    routed = [i for i, node in network.items() if node.pond or i in fed]
    # A pond with a small outlet fills for far longer than its basin takes to respond.
    durations_h, held = usual_h.copy(), _held_back(network)
    while durations_h[-1] < _LONGEST_H and any(map(still_rises, held)):
        durations_h.append(min(durations_h[-1] ** 2 / durations_h[-2], _LONGEST_H))
    for longest_h, outlets in ((durations_h[-1], held), (usual_h[-1], set(routed) - held)):
        warn_about(
            "no-critical-duration",
            "outlet",
            [network[i].name for i in routed if i in outlets and still_rises(i)],
            f"At {period:g} years the routed flow or the pond of {{}} still rises after "
            f"{longest_h:.0f} h of rain, the longest storm tried, so its worst is not known.",
        )
    found, pond_rows = [], []
    for i in routed:
        passages = passages_at(i)
        worst = hydrographs.critical(
            [p.hydrograph.peak_m3s for p in passages], whole.settings.storm
        )
        limits = [
            simulate(durations_h[worst], factor)[i].hydrograph.peak_m3s
            for factor in whole.storm_band(period, durations_h[worst]) or ()
        ]
        found.append(
            replace(passages[worst].hydrograph, band_m3s=(limits[0], limits[1]) if limits else None)
        )
        if network[i].pond:
            pond_rows.append(_pond_row(passages))
    return found, pond_rows


def _held_back(network: dict[int, _Node]) -> set[int]:
    """Return the outlets at or below a pond."""
    held: set[int] = set()
    for i, node in network.items():
        if node.pond or i in held:
            held |= {i, node.below}
    return held - {-1}


def _networks(
    study: model.Study, inputs: Inputs, landscape: Landscape, floods: Floods, hours: Floats
) -> list[tuple[dict[int, _Node], Catchment]]:
    """Return each separate basin's nodes, upstream first, and that basin as a whole."""
    assert study.hydrographs is not None
    assert study.terrain is not None
    assert floods.rain is not None
    cells, names, dem = landscape.outlet_cells, landscape.names.tolist(), landscape.dem
    first = landscape.basin_of[cells]  # of outlets that share a cell, the one that stands for all
    ponds = {first[names.index(name)]: pond for name, pond in inputs.ponds.items()}

    # Cutting the tree at every outlet leaves each with its own area alone.
    distinct, which = np.unique(cells, return_inverse=True)
    cut = landscape.tree.ending_at(distinct)
    streams = terrain.trace_streams(cut, distinct, study.terrain.stream_area_ha)
    own = catchment_quantities(study.runoff, inputs, landscape, streams, cells)
    tc_h = runoff.compare_concentration_times(own, study.runoff.concentration).adopted_h
    # A sliver between two outlets may have no time or coefficient of its own.
    own["concentration_time_h"] = np.where(np.isnan(tc_h), own["length_km"] / 3.6 + 0.01, tc_h)
    for name in own.keys() & {"runoff_coefficient", "curve_number"}:
        own[name] = np.where(np.isnan(own[name]), floods.quantities[name], own[name])

    order = [i for i in np.argsort(floods.quantities["area_km2"]).tolist() if first[i] == i]
    root = np.arange(len(names))
    for i in reversed(order):
        root[i] = root[landscape.downstream[i]] if landscape.downstream[i] >= 0 else i
    # One storm covers a whole basin, so it is reduced for that area.
    rain = CatchmentRain.over(inputs, floods.rain.reduction, cut, cells)
    rain = replace(rain, area_km2=floods.rain.area_km2[root])
    basins = terrain.delineate_basins(cut, distinct)
    catchments = hydrographs.catchments_of(study.hydrographs, own, rain, basins, which, hours)

    along_m = landscape.tree.downstream_total(1.0)
    networks: dict[int, dict[int, _Node]] = {}
    for i in order:
        below = int(landscape.downstream[i])
        length_m = float(along_m[cells[i]] - along_m[cells[below]])
        fall_m = float(dem.flat[cells[i]] - dem.flat[cells[below]])
        slope = max(fall_m / length_m, _LEAST_SLOPE) if below >= 0 else 0.0
        node = _Node(names[i], catchments[i], ponds.get(i), below, length_m, slope)
        networks.setdefault(root[i], {})[i] = node
    return [
        (
            nodes,
            replace(
                catchments[i],
                rain=floods.rain[[i]],
                quantities=catchments[i].quantities
                | {"concentration_time_h": floods.times.adopted_h[i]},
            ),
        )
        for i, nodes in networks.items()
        if (len(nodes) > 1 or nodes[i].pond)
        and np.isfinite(floods.times.adopted_h[i])
        and all(hydrographs.can_flood(n.catchment) for n in nodes.values())
    ]


def _simulate(
    network: dict[int, _Node],
    channels: model.Routing,
    period: float,
    duration_h: float,
    step_h: float,
    factor: float,
) -> dict[int, _Passage]:
    arriving: dict[int, list[Floats]] = {i: [] for i in network}
    gathered = dict.fromkeys(
        network, np.zeros(1)
    )  # km2, then km2 times mm of excess and of each step's rain
    passages = {}
    for i, node in network.items():
        catchment = node.catchment
        storm_mm = factor * catchment.storm(period, duration_h, step_h)
        excess_mm = catchment.excess(storm_mm, step_h)
        total = gathered[i] + catchment.quantities["area_km2"] * np.array(
            [1, excess_mm.sum(), *storm_mm]
        )
        inflow_m3s = add_flows(
            catchment.flow(catchment.settings.method, excess_mm, step_h), *arriving[i]
        )
        pond = runoff.route_pond(inflow_m3s, step_h, node.pond) if node.pond else None
        flow_m3s = pond.outflow_m3s if pond else inflow_m3s
        hydrograph = Hydrograph(
            node.name, "routed", period, step_h, total[2:] / total[0], total[1] / total[0], flow_m3s
        )
        passages[i] = _Passage(hydrograph, float(inflow_m3s.max()), pond)
        if node.below >= 0:
            arriving[node.below].append(_down_the_channel(flow_m3s, step_h, node, channels))
            gathered[node.below] = gathered[node.below] + total
    return passages


def _down_the_channel(
    inflow_m3s: Floats, step_h: float, node: _Node, channels: model.Routing
) -> Floats:
    reference_m3s = _REFERENCE_SHARE * float(inflow_m3s.max())
    if reference_m3s < 1e-6:
        return inflow_m3s
    width_m = channels.bottom_width_m or _LACEY * np.sqrt(reference_m3s)
    section = hydraulics.Trapezoid(width_m, channels.side_slope)
    rating = hydraulics.uniform_flow(
        section, hydraulics.Resistance.strickler(channels.strickler), node.slope, _DEPTHS_M
    )
    depth_m = float(np.exp(np.interp(np.log(reference_m3s), np.log(rating), np.log(_DEPTHS_M))))
    area_m2, top_m = float(section.area_m2(depth_m)), float(section.top_width_m(depth_m))
    exponent = float(channel_rating_exponent(depth_m, width_m, channels.side_slope))
    if channels.method == "kinematic":
        flow_m3s = runoff.route_kinematic(
            inflow_m3s, step_h, node.length_m, reference_m3s / area_m2**exponent, exponent
        )
    else:
        wave = (
            runoff.route_diffusion
            if channels.method == "diffusion"
            else runoff.route_muskingum_cunge
        )
        diffusivity_m2s = float(runoff.flood_diffusivity(reference_m3s, top_m, node.slope))
        flow_m3s = wave(
            inflow_m3s, step_h, node.length_m, exponent * reference_m3s / area_m2, diffusivity_m2s
        )
    # Drop the tail that holds nothing, which would grow with every reach.
    end = np.searchsorted(np.cumsum(flow_m3s), (1 - 1e-7) * flow_m3s.sum()) + 1
    return np.append(flow_m3s[:end].clip(min=0), 0)


def _pond_row(passages: list[_Passage]) -> dict[str, Any]:
    """The worst of each figure over the storms, which need not be one storm."""
    ponds = [passage.pond for passage in passages if passage.pond]
    fullest = int(np.argmax([pond.max_storage_m3 for pond in ponds]))
    return {
        "outlet": passages[0].hydrograph.basin,
        "return_period_yr": passages[0].hydrograph.return_period_yr,
        "peak_inflow_m3s": max(passage.inflow_m3s for passage in passages),
        "peak_outflow_m3s": max(passage.hydrograph.peak_m3s for passage in passages),
        "max_stage_m": ponds[fullest].max_stage_m,
        "max_storage_m3": ponds[fullest].max_storage_m3,
        "duration_h": passages[fullest].hydrograph.duration_h,
        "overtopped": any(pond.overtopped for pond in ponds),
    }

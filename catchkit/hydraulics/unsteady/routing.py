"""A hydrograph on its way down a prismatic channel, by the full Saint-Venant equations."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from catchkit.core.errors import InputError, suggest
from catchkit.core.quantities import FINITE, NON_NEGATIVE, POSITIVE, Domain, Floats, Values
from catchkit.core.warnings import warn
from catchkit.hydraulics.channels.resistance import Resistance
from catchkit.hydraulics.channels.sections import Section
from catchkit.hydraulics.channels.uniform import carried_flow
from catchkit.hydraulics.unsteady._scheme import AREAS, LET_OUT, Ends, Reach, Tables
from catchkit.hydraulics.unsteady._states import require_within, steady_state

Series = float | Sequence[float] | Floats
Outlet = Literal["normal", "critical"] | Series | Callable[[Floats], Values]

MAX_CELLS = 2000
MAX_VALUES = 20_000_000  # times by places
_CELLS_PER_BACKWATER = 10
_CELLS_PER_FLOOD = 40
_FEWEST_CELLS, _MOST_CHOSEN_CELLS = 50, 400
_PASSED = 0.005  # of the range of flows
_NOISE = 1e-4  # of the peak
_CREEPING_MS = 0.01


@dataclass(frozen=True, eq=False)
class RoutedFlood:
    """Flow and depth have a row for each time and a column for each distance.

    The peaks are those of every step of the solver, so they can pass the rows' greatest.
    """

    time_h: Floats
    distance_m: Floats
    flow_m3s: Floats
    depth_m: Floats
    peak_flow_m3s: Floats
    peak_depth_m: Floats
    inflow_m3: float  # at the head and from the sides
    outflow_m3: float
    stored_m3: float  # what the channel holds at the end, less what it held at the start

    @property
    def outflow_m3s(self) -> Floats:
        return self.flow_m3s[:, -1]

    @property
    def imbalance_m3(self) -> float:
        """The water that the calculation has lost."""
        return self.inflow_m3 - self.outflow_m3 - self.stored_m3


def route_saint_venant(
    section: Section,
    law: Resistance,
    slope: float,
    length_m: float,
    inflow_m3s: Sequence[float] | Floats,
    step_h: float,
    *,
    lateral_m3s: Series = 0.0,
    downstream_depth_m: Outlet = "normal",
    cells: int | None = None,
) -> RoutedFlood:
    """Route a hydrograph, from the steady flow of its first value until the flood has passed.

    Series are linear between steps, and keep their last value. ``lateral_m3s`` is spread evenly
    along the reach, and is negative for water that leaves. ``downstream_depth_m`` is "normal",
    "critical" at a free fall, the depth of a lake or its series, or a function that gives the
    depths for an array of flows. ``cells`` are by default enough for the flood and the backwater.
    """
    slope = _one("slope", slope, NON_NEGATIVE)
    length_m, step_s = _one("length_m", length_m), 3600 * _one("step_h", step_h)
    if np.ndim(carried_flow(section, law, 1.0, float(np.min(section.height_m)) / 1000)):
        raise InputError("The section or its law has several values. Give one of each.")
    given = _series(inflow_m3s, lateral_m3s, downstream_depth_m)
    times_s, total_m3s = step_s * np.arange(given.shape[1]), given[0] + np.maximum(given[1], 0)
    if not total_m3s.any() and not given[2].any():
        raise InputError("inflow_m3s is 0 throughout, so there is nothing to route.")

    tables = Tables(section, law, slope)
    _refuse_roll_waves(tables, total_m3s.max())
    is_uniform = isinstance(downstream_depth_m, str) and downstream_depth_m == "normal"
    for_outlet = (
        0 if is_uniform or cells else _cells_for_backwater(tables, slope, length_m, total_m3s)
    )
    cells = max(_cells(cells, tables, length_m, total_m3s, step_s), for_outlet)
    _refuse_many_values(times_s.size, cells)
    rating = _rating(downstream_depth_m, tables, total_m3s.max())
    reach = Reach(tables, cells, length_m / cells, slope, rating)
    typical_m2 = max(
        float(np.interp(total_m3s.max(), tables.entering_m3s, tables.area_m2)),
        float(tables.area_of(given[2].max())),
    )

    def ends(time_s: float) -> Ends:
        return Ends(*(float(np.interp(time_s, times_s, series)) for series in given))

    def seen(time_s: float, state: Floats) -> Floats:
        flow = reach.flow(state, ends(time_s))
        require_within(reach, state, time_s, typical_m2)
        inner_m = (flow.depth_m[:-2] + flow.depth_m[1:-1]) / 2
        inlet_m = max(2 * flow.depth_m[0] - inner_m[0], 0)
        return np.array([flow.flow_m3s, np.r_[inlet_m, inner_m, flow.depth_m[-1]]])

    latest_s = 5 * times_s[-1] + length_m / _CREEPING_MS  # a seiche may never quite rest
    start = steady_state(reach, ends(0), typical_m2)
    rows = [seen(0, start)]
    peaks, last_m3s, swing_m3s = rows[0].copy(), reach.steady_m3s(ends(np.inf)), 0.0
    for time_s, state, on_step in reach.march(
        start, lambda t, state: reach.rates(state, ends(t)), step_s, typical_m2
    ):
        now = seen(time_s, state)
        np.maximum(peaks, now, out=peaks)
        off_m3s = np.abs(now[0] - last_m3s)
        swing_m3s = max(swing_m3s, off_m3s.max())
        if on_step:
            rows.append(now)
            _refuse_many_values(len(rows), cells)
            # A crest that is still in the reach has not passed, however low it has become.
            spare_m3s = _PASSED * swing_m3s * (off_m3s.argmax() == cells)
            passed = off_m3s.max() <= spare_m3s + _NOISE * peaks[0].max()
            if len(rows) >= times_s.size and (passed or time_s > latest_s):
                break

    if peaks[1].max() > tables.berm_m:
        warn(
            "berm-conveyance",
            f"The section carries less just above {tables.berm_m:.3g} m than just below; its "
            "flow is taken to go on rising with the depth. Give the offsets of the banks.",
        )
    rows_s, (flow_m3s, depth_m) = step_s * np.arange(len(rows)), np.swapaxes(rows, 0, 1)
    entering_m3s = np.interp(rows_s, times_s, given[0] + given[1])
    return RoutedFlood(
        time_h=rows_s / 3600,
        distance_m=np.linspace(0, length_m, cells + 1),
        flow_m3s=flow_m3s,
        depth_m=depth_m,
        peak_flow_m3s=peaks[0],
        peak_depth_m=peaks[1],
        inflow_m3=float((entering_m3s[1:] + entering_m3s[:-1]).sum() * step_s / 2),
        outflow_m3=float(state[LET_OUT]),
        stored_m3=float((state - start)[AREAS].sum() * reach.cell_m),
    )


def _one(name: str, value: float, domain: Domain = POSITIVE) -> float:
    if (checked := domain.require(name, value)).ndim:
        raise InputError(f"{name} has {checked.size} values. Give one.")
    return float(checked)


def _series(inflow_m3s: Series, lateral_m3s: Series, outlet: Outlet) -> Floats:
    """Return the inflow, the lateral inflow and the tailwater, a row each."""
    inflow = NON_NEGATIVE.require("inflow_m3s", inflow_m3s)
    if inflow.ndim != 1 or inflow.size < 2:
        raise InputError("inflow_m3s must be a list of two flows or more, one for each step.")
    tailwater_m = 0 if isinstance(outlet, str) or callable(outlet) else outlet
    others = {
        "lateral_m3s": FINITE.require("lateral_m3s", lateral_m3s),
        "downstream_depth_m": NON_NEGATIVE.require("downstream_depth_m", tailwater_m),
    }
    for name, values in others.items():
        if values.shape not in ((), inflow.shape):
            raise InputError(f"{name} needs one value, or {inflow.size}: one for each inflow.")
    given = np.array(np.broadcast_arrays(inflow, *others.values()))
    if ((given[0] + given[1])[[0, -1]] < 0).any():
        raise InputError("lateral_m3s takes more than inflow_m3s brings, at the start or the end.")
    return given


def _rating(outlet: Outlet, tables: Tables, peak_m3s: float) -> tuple[Floats, Floats]:
    if callable(outlet):
        flows_m3s = 3 * peak_m3s * np.linspace(1e-4, 1, 500) ** 2
        depths_m = NON_NEGATIVE.require("downstream_depth_m", outlet(flows_m3s))
        if depths_m.shape != flows_m3s.shape or (np.diff(depths_m) < 0).any():
            raise InputError("downstream_depth_m must give a depth for each flow, rising with it.")
        return flows_m3s, depths_m
    if not isinstance(outlet, str) or outlet == "critical":
        return np.zeros(1), np.zeros(1)
    if outlet != "normal":
        remedy = suggest(outlet, ["normal", "critical"])
        raise InputError(f"downstream_depth_m is '{outlet}'. {remedy}")
    if not tables.normal_m3s.any():
        raise InputError("A level bed has no normal depth. Give downstream_depth_m.")
    return tables.normal_m3s, tables.depth_m


def _refuse_roll_waves(tables: Tables, peak_m3s: float) -> None:
    """Where a flood outruns small waves, the equations would grow ripples of the grid's size."""
    if not (peak_m3s and tables.normal_m3s.any()):
        return
    area_m2 = np.interp(peak_m3s * np.linspace(0.05, 1, 20), tables.normal_m3s, tables.area_m2)
    lower, flow = (np.interp(k * area_m2, tables.area_m2, tables.normal_m3s) for k in (0.99, 1))
    ahead_ms = (flow - lower) / (0.01 * area_m2) - flow / area_m2
    within = tables.depth_of(area_m2) < tables.deepest_m
    number = (ahead_ms / np.interp(area_m2, tables.area_m2, tables.wave_ms))[within].max(initial=0)
    if number > 1:
        raise InputError(
            f"Vedernikov's number reaches {number:.3g}; above 1 the flow can break into roll "
            "waves. A flood hardly flattens on so steep a bed: use runoff.route_kinematic."
        )


def _cells(cells: int | None, tables: Tables, length_m: float, flow: Floats, step_s: float) -> int:
    if cells is not None:
        if not isinstance(cells, int | np.integer) or not 4 <= cells <= MAX_CELLS:
            raise InputError(f"cells is {cells!r}; it must be a whole number, 4 to {MAX_CELLS}.")
        return int(cells)
    if not (steepest_m3s := np.abs(np.diff(flow)).max()):
        return _FEWEST_CELLS
    carried_m3s = tables.normal_m3s if tables.normal_m3s.any() else tables.critical_m3s
    celerity_ms = 1.5 * flow.max() / np.interp(flow.max(), carried_m3s, tables.area_m2)
    flood_m = celerity_ms * step_s * np.ptp(flow) / steepest_m3s  # the length of its rise
    needed = int(np.ceil(_CELLS_PER_FLOOD * length_m / flood_m))
    if needed > 4 * _MOST_CHOSEN_CELLS:
        warn(
            "few-cells",
            f"The flood rises within {flood_m:.3g} m of a reach of {length_m:g} m, so its peak "
            "may be flattened too much. Compare with more cells, or route the reach in parts.",
        )
    return int(np.clip(needed, _FEWEST_CELLS, _MOST_CHOSEN_CELLS))


def _cells_for_backwater(tables: Tables, slope: float, length_m: float, flow: Floats) -> int:
    """An outlet's effect fades over the length in which the bed rises by the normal depth."""
    if not (flow.any() and tables.normal_m3s.any()):
        return 0
    fading_m = np.interp(flow.max(), tables.normal_m3s, tables.depth_m) / slope
    needed = int(np.ceil(_CELLS_PER_BACKWATER * length_m / fading_m))
    if needed > 2 * _MOST_CHOSEN_CELLS:
        warn(
            "few-cells",
            f"The outlet's backwater fades within {fading_m:.3g} m of a reach of {length_m:g} m, "
            "so depths near it are rough. Route the last part of the reach on its own.",
        )
    return min(needed, _MOST_CHOSEN_CELLS)


def _refuse_many_values(times: int, cells: int) -> None:
    if times * (cells + 1) > MAX_VALUES:
        raise InputError(
            f"{times} steps on {cells} cells are more than {MAX_VALUES:,} values. Take a longer "
            "step_h, fewer cells or a shorter record."
        )

"""Ponds: routing a flood through one, and the volume that holds a flood back."""

from bisect import bisect_right
from dataclasses import dataclass

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.method import method
from catchkit.core.quantities import (
    NON_NEGATIVE,
    POSITIVE,
    Exponent,
    Filling,
    Floats,
    Positive,
    Values,
)

_RAIN_ONLY = "The rain-only method (metodo delle sole piogge), as in Lombardy's regulation 7/2017"
_DRAINED = 2e-4
_MOST_STEPS = 200_000
_FEW_STEPS = 8


@dataclass(frozen=True, eq=False)
class Pond:
    """Volume and outflow at rising stages. It starts at the first, and is full at the last."""

    stage_m: Floats
    volume_m3: Floats
    outflow_m3s: Floats

    def __post_init__(self) -> None:
        stage, volume = np.asarray(self.stage_m), NON_NEGATIVE.require("volume_m3", self.volume_m3)
        outflow = NON_NEGATIVE.require("outflow_m3s", self.outflow_m3s)
        if not stage.size == volume.size == outflow.size > 1:
            raise InputError("stage_m, volume_m3 and outflow_m3s need the same length, at least 2.")
        if min(np.diff(stage).min(), np.diff(volume).min()) <= 0 or np.diff(outflow).min() < 0:
            raise InputError("stage_m and volume_m3 must rise, and outflow_m3s must not fall.")
        if outflow[0]:
            raise InputError(
                f"outflow_m3s starts at {outflow[0]:g}; start the table where it is 0."
            )


@dataclass(frozen=True, eq=False)
class PondRouting:
    """``retained_m3`` is still in the pond when the hydrograph ends."""

    outflow_m3s: Floats
    max_stage_m: float
    max_storage_m3: float
    retained_m3: float
    overtopped: bool


def route_pond(inflow_m3s: Floats, step_h: float, pond: Pond) -> PondRouting:
    """Route by the level-pool (modified Puls) method, until the pond has drained.

    The table is never extrapolated: once the pond is full it overtops, and passes all its inflow.
    """
    inflow, step_s = NON_NEGATIVE.require("inflow_m3s", inflow_m3s), 3600 * step_h
    POSITIVE.require("step_h", step_h)
    storage, rating = np.asarray(pond.volume_m3) - pond.volume_m3[0], np.asarray(pond.outflow_m3s)
    indication, rated = (2 * storage / step_s + rating).tolist(), rating.tolist()
    outflow, stored_m3, most_m3, before, overtopped = [0.0], 0.0, 0.0, float(inflow[0]), False
    entering = inflow.tolist()
    empty_m3 = float(storage[rating == 0][-1] + _DRAINED * inflow.sum() * step_s)
    while (step := len(outflow)) < inflow.size + _MOST_STEPS:
        now = entering[step] if step < inflow.size else 0.0
        wanted = before + now + 2 * stored_m3 / step_s - outflow[-1]
        i = min(max(bisect_right(indication, wanted), 1), len(rated) - 1)
        share = (wanted - indication[i - 1]) / (indication[i] - indication[i - 1])
        if share > 1:
            flow, overtopped = rated[-1] + wanted - indication[-1], True
        else:
            flow = rated[i - 1] + max(share, 0) * (rated[i] - rated[i - 1])
        # A pond that is small for the step would ring, but outflow only ever moves toward inflow.
        flow = min(max(flow, min(before, now, outflow[-1])), max(before, now, outflow[-1]))
        # The next step counts this outflow again, and may release only the water that is there.
        flow = max(min(flow, (wanted + now) / 2), 0.0)
        stored_m3, before = (wanted - flow) * step_s / 2, now
        most_m3 = max(most_m3, stored_m3)
        outflow.append(flow)
        if step + 1 >= inflow.size and stored_m3 <= empty_m3:
            break
        if step > inflow.size and 0 < flow < outflow[-2] and share <= 1:
            # With no inflow, the flow falls by one ratio while it keeps between these two rows.
            ratio = 1 - 2 * (rated[i] - rated[i - 1]) / (indication[i] - indication[i - 1])
            room = min(wanted - indication[i - 1], 2 * (stored_m3 - empty_m3) / step_s) / (2 * flow)
            if (count := int(min(room, inflow.size + _MOST_STEPS - step))) > _FEW_STEPS:
                flows = flow * ratio ** np.arange(count)
                outflow += flows[1:].tolist()
                stored_m3 -= float(np.trapezoid(flows)) * step_s
    return PondRouting(
        outflow_m3s=np.append(outflow, 0),
        max_stage_m=float(np.interp(most_m3, storage, pond.stage_m)),
        max_storage_m3=float(min(most_m3, storage[-1])),
        retained_m3=stored_m3 - outflow[-1] * step_s / 2,
        overtopped=overtopped,
    )


@method(
    "Critical duration of a detention basin",
    "t = (Qu / (10 S phi a n / 3600))^(1 / (n - 1))",
    symbols="a n phi S Qu",
    unit="h",
    source=_RAIN_ONLY,
    example=((45, 0.4, 0.7, 2, 0.04), 2.541),
    italian="Durata critica di una vasca di laminazione",
)
def detention_duration(
    a_mm: Positive,
    n: Exponent,
    runoff_coefficient: Filling,
    area_ha: Positive,
    outflow_m3s: Positive,
) -> Values:
    """The rain that needs the most storage at a constant outflow."""
    return np.asarray(
        (360 * outflow_m3s / (area_ha * runoff_coefficient * a_mm * n)) ** (1 / (n - 1))
    )


@method(
    "Detention volume",
    "W = 10 S phi a t^n - 3600 Qu t, at the critical t",
    symbols="a n phi S Qu",
    unit="m3",
    source=_RAIN_ONLY,
    example=((45, 0.4, 0.7, 2, 0.04), 548.9),
    italian="Volume di laminazione con il metodo delle sole piogge",
)
def detention_volume(
    a_mm: Positive,
    n: Exponent,
    runoff_coefficient: Filling,
    area_ha: Positive,
    outflow_m3s: Positive,
) -> Values:
    """The outflow is constant. An orifice passes less while the basin fills, and needs more."""
    hours = detention_duration(a_mm, n, runoff_coefficient, area_ha, outflow_m3s)
    return 3600 * outflow_m3s * hours * (1 - n) / n


@method(
    "Emptying time of a detention basin",
    "t = W / (3600 Qu)",
    symbols="W Qu",
    unit="h",
    source=_RAIN_ONLY,
    example=((548.9, 0.04), 2.541 * 0.6 / 0.4),  # the critical duration times (1 - n) / n
    italian="Tempo di svuotamento di una vasca di laminazione",
)
def detention_emptying_time(volume_m3: Positive, outflow_m3s: Positive) -> Values:
    """The outflow is constant. An orifice that starts with this flow takes up to twice as long."""
    return volume_m3 / (3600 * outflow_m3s)

"""From excess rain to flow.

A hydrograph is an array of m3/s at 0, 1, 2 ... steps. A unit response is the share of one step's
excess that leaves in each of the following steps, and adds up to 1: so volume is conserved.
"""

import numpy as np

from catchkit.core.method import method
from catchkit.core.quantities import NON_NEGATIVE, POSITIVE, Floats, Positive, Values

_TAIL = 1e-7
SCS_TIME_RATIOS = np.concatenate([np.arange(21) / 10, np.arange(22, 41, 2) / 10, [4.5, 5]])
SCS_FLOW_RATIOS = np.array(
    [
        *(0, 0.03, 0.10, 0.19, 0.31, 0.47, 0.66, 0.82, 0.93, 0.99, 1),
        *(0.99, 0.93, 0.86, 0.78, 0.68, 0.56, 0.46, 0.39, 0.33, 0.28),
        *(0.207, 0.147, 0.107, 0.077, 0.055, 0.040, 0.029, 0.021, 0.015, 0.011, 0.005, 0),
    ]
)


@method(
    "SCS unit hydrograph peak",
    "qp = 0.2083 A / (dt / 2 + 0.6 tc)",
    symbols="A tc dt",
    unit="m3/s per mm",
    source="USDA, National Engineering Handbook, part 630, chapter 16",
    example=((11.914, 2.3, 0.3), 1.622),
    italian="Colmo dell'idrogramma unitario SCS",
)
def scs_unit_peak(area_km2: Positive, concentration_time_h: Positive, step_h: Positive) -> Values:
    """The peak from a millimetre of excess that falls in one step."""
    return 0.2083 * area_km2 / (step_h / 2 + 0.6 * concentration_time_h)


def scs_response(concentration_time_h: float, step_h: float, *, triangular: bool = False) -> Floats:
    """Return the SCS unit response, curvilinear unless asked otherwise."""
    _require(concentration_time_h=concentration_time_h, step_h=step_h)
    peak_h = step_h / 2 + 0.6 * concentration_time_h
    times = np.arange(1, 5 * peak_h / step_h + 1) * step_h / peak_h
    shape = ([0, 1, 2.67], [0, 1, 0]) if triangular else (SCS_TIME_RATIOS, SCS_FLOW_RATIOS)
    flow = np.interp(times, *shape)
    return np.asarray(flow / flow.sum())


def nash_response(reservoirs: float, storage_constant_h: float, step_h: float) -> Floats:
    """Return the response of Nash's cascade. One reservoir is the linear reservoir."""
    from scipy.special import gammainc, gammainccinv

    _require(reservoirs=reservoirs, storage_constant_h=storage_constant_h, step_h=step_h)
    step = step_h / storage_constant_h
    left = gammainc(reservoirs, np.arange(gammainccinv(reservoirs, _TAIL) / step + 1) * step)
    return np.asarray(np.diff(left) / left[-1])


def time_area_response(travel_time_h: Floats, step_h: float) -> Floats:
    """Return the response of a basin, given its travel times at equal shares of its area.

    [0, tc] is a basin whose area grows evenly with time.
    """
    _require(step_h=step_h)
    hours = np.sort(NON_NEGATIVE.require("travel_time_h", travel_time_h))
    ends_h = np.arange(1, hours[-1] / step_h + 2) * step_h
    return np.diff(np.interp(ends_h, hours, np.linspace(0, 1, hours.size)), prepend=0)


def hydrograph(excess_mm: Floats, response: Floats, area_km2: float, step_h: float) -> Floats:
    """Return the m3/s at each step's end, starting from and returning to 0."""
    _require(area_km2=area_km2, step_h=step_h)
    leaving_mm = np.convolve(NON_NEGATIVE.require("excess_mm", excess_mm), response)
    return np.pad(leaving_mm * area_km2 / (3.6 * step_h), 1)


def volume_m3(flow_m3s: Floats, step_h: float) -> float:
    return float(np.trapezoid(flow_m3s) * 3600 * step_h)


def add_flows(*hydrographs: Floats) -> Floats:
    """Add hydrographs of different lengths."""
    total = np.zeros(max(map(len, hydrographs)))
    for flow_m3s in hydrographs:
        total[: flow_m3s.size] += flow_m3s
    return total


def _require(**values: float) -> None:
    for name, value in values.items():
        POSITIVE.require(name, value)

"""Supply works: settling basins, reservoirs, tanks and pumps, siphons and spillways on canals."""

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.method import MATARRESE, method
from catchkit.core.quantities import (
    GRAVITY_MS2,
    Filling,
    Floats,
    NonNegative,
    Positive,
    Real,
    Values,
)
from catchkit.hydraulics.controls.weirs import overflow
from catchkit.hydraulics.pipes.part_full import pipe_flow
from catchkit.hydraulics.pressure import pump_power
from catchkit.land._checks import single

_SETTLING_MS, _SETTLING_S = 0.16, 360
_INFLOW = [30, 25, 20, 10, 5, 2, 0, 0, 3, 10, 20, 30]
_DEMAND = [0, 0, 0, 5, 15, 25, 35, 30, 10, 0, 0, 0]
_MONTHS = 12


@method(
    "Section of a settling basin",
    "A = Q / U",
    symbols="Q U",
    unit="m2",
    source=MATARRESE,
    example=((2,), 12.5),
    italian="Sezione di un dissabbiatore",
)
def settling_basin_section(flow_m3s: Positive, velocity_ms: Positive = _SETTLING_MS) -> Values:
    """Fine sand settles in 6 minutes at 0.16 m/s, which takes 58 m."""
    return flow_m3s / velocity_ms


@method(
    "Volume of a settling basin",
    "V = Q t (1 + a)",
    symbols="Q t a",
    unit="m3",
    source=MATARRESE,
    example=((2,), 806.4),
    italian="Volume di un dissabbiatore",
)
def settling_basin_volume(
    flow_m3s: Positive, time_s: Positive = _SETTLING_S, allowance: NonNegative = 0.12
) -> Values:
    """For fine sand, with the book's margin of 12 %."""
    return flow_m3s * time_s * (1 + allowance)


@method(
    "Least width of a river intake",
    "b = Q / q",
    symbols="Q q",
    unit="m",
    source=MATARRESE,
    valid={"unit_flow_m2s": (0, 1.8)},
    example=((6,), 4),
    italian="Larghezza minima di un'opera di presa",
)
def intake_width(flow_m3s: Positive, unit_flow_m2s: Positive = 1.5) -> Values:
    """In bays of 1.5 to 2.5 m, which the water enters at 1.2 to 1.5 m/s at most."""
    return flow_m3s / unit_flow_m2s


@method(
    "Capacity of a reservoir for a demand",
    "V = max(S), S = max(0, S + D - I), twice over the record",
    symbols="I D",
    unit="m3",
    source=f"Sequent peaks, for the mass curves of {MATARRESE}",
    example=((_INFLOW, _DEMAND), 105),
    italian="Capacità di un serbatoio di regolazione",
)
def reservoir_capacity(inflow_m3: NonNegative, demand_m3: NonNegative) -> Values:
    """The least that never fails, from a volume for each month. Count evaporation as demand, and
    add room for silt and floods.
    """
    shortfall_m3 = np.atleast_1d(demand_m3 - inflow_m3)
    if np.any((excess_m3 := shortfall_m3.sum(axis=-1)) > 1e-9 * np.max(demand_m3)):
        raise InputError(
            f"demand_m3 exceeds inflow_m3 by {np.max(excess_m3):g} in all. Lower the demand."
        )
    mass_m3 = np.tile(shortfall_m3, 2).cumsum(axis=-1)
    return np.asarray((mass_m3 - np.minimum.accumulate(mass_m3, axis=-1)).max(axis=-1))


def _yearly_deficits(inflow_m3: Values, demand_m3: Values, capacity_m3: float) -> Floats:
    """Return the share of each year's demand that is not met, from a reservoir that starts as the
    record would leave it.
    """
    inflows, demands = np.broadcast_arrays(np.atleast_1d(inflow_m3), demand_m3)
    if inflows.ndim > 1 or inflows.size % _MONTHS:
        raise InputError(f"inflow_m3 has {inflows.size} values; give whole years of 12 months.")
    # Repeated, an overdrawn record would use up any first filling.
    stored_m3 = 0.0 if demands.sum() > (1 + 1e-9) * inflows.sum() else capacity_m3
    lacking_m3 = np.zeros(inflows.size)
    for month in np.tile(np.arange(inflows.size), 2):
        stored_m3 += inflows[month] - demands[month]
        lacking_m3[month], stored_m3 = max(-stored_m3, 0), min(max(stored_m3, 0), capacity_m3)
    lacking, wanted = (m3.reshape(-1, _MONTHS).sum(axis=1) for m3 in (lacking_m3, demands))
    return np.asarray(np.round(lacking / np.where(wanted > 0, wanted, 1), 9))


@method(
    "Reliability of a reservoir",
    "the share of years with no deficit, by a monthly balance",
    symbols="I D V",
    unit="-",
    source=MATARRESE,
    example=((_INFLOW * 2, _DEMAND + [d / 2 for d in _DEMAND], [80] * 24), 0.5),
    italian="Affidabilità di un serbatoio di regolazione",
)
def reservoir_reliability(
    inflow_m3: NonNegative, demand_m3: NonNegative, capacity_m3: NonNegative
) -> Values:
    """The book asks for 0.85 to 0.90. Give whole years of months, and one capacity."""
    deficits = _yearly_deficits(inflow_m3, demand_m3, single("capacity_m3", capacity_m3))
    return float(np.mean(deficits == 0))


@method(
    "Worst annual deficit of a reservoir",
    "the greatest share of a year's demand that is not met, by a monthly balance",
    symbols="I D V",
    unit="-",
    source=MATARRESE,
    example=((_INFLOW, _DEMAND, [81] * 12), 0.2),
    italian="Massimo deficit annuo di un serbatoio di regolazione",
)
def reservoir_deficit(
    inflow_m3: NonNegative, demand_m3: NonNegative, capacity_m3: NonNegative
) -> Values:
    """The book allows 0.10 to 0.15. Give whole years of months, and one capacity."""
    return float(_yearly_deficits(inflow_m3, demand_m3, single("capacity_m3", capacity_m3)).max())


@method(
    "Volume of a balancing tank",
    "V = 86.4 Q max(1 - Q / c, 0)",
    symbols="Q c",
    unit="m3",
    source=MATARRESE,
    example=((5, 20), 324),
    italian="Volume di una vasca di compenso giornaliero",
)
def balancing_tank_volume(supply_ls: Positive, stream_ls: Positive) -> Values:
    """It turns a well's steady yield into a larger stream for part of each day."""
    return np.asarray(86.4 * supply_ls * np.maximum(1 - supply_ls / stream_ls, 0))


@method(
    "Power of an irrigation pump",
    "P = Q (Hg + dH + He) / (102 eta)",
    symbols="Q Hg dH He eta",
    unit="kW",
    source=MATARRESE,
    example=((20, 18, 7, 25, 0.7), 14.01),
    italian="Potenza di una pompa per irrigazione",
)
def irrigation_pump_power(
    flow_ls: Positive,
    lift_m: Real,
    head_loss_m: NonNegative,
    delivery_head_m: NonNegative,
    efficiency: Filling,
) -> Values:
    """It lifts the water, meets all losses and leaves He at the outlets. The pump must stand at
    most 6 to 7 m above the water.
    """
    head_m = lift_m + head_loss_m + delivery_head_m
    if np.any(head_m <= 0):
        raise InputError(f"lift_m is {np.min(lift_m):g}, so gravity is enough: no pump is needed.")
    return pump_power(flow_ls / 1000, head_m, efficiency)


@method(
    "Head loss in an inverted siphon",
    "dH = n U^2 / (2 g) + L U^2 / (ks^2 (D / 4)^(4/3))",
    symbols="Q D L ks n",
    unit="m",
    source=MATARRESE,
    example=((0.5, 0.6, 20, 70), 0.5586),
    italian="Perdita di carico in una botte a sifone",
)
def inverted_siphon_loss(
    flow_m3s: NonNegative,
    diameter_m: Positive,
    length_m: Positive,
    strickler: Positive,
    loss_coefficient: NonNegative = 2.5,
) -> Values:
    """n is 0.5 for the entry, 1 for the bends and 1 for the exit."""
    velocity_ms = flow_m3s / (np.pi * diameter_m**2 / 4)
    gradient = (flow_m3s / pipe_flow(diameter_m, 1, strickler, 1)) ** 2
    return loss_coefficient * velocity_ms**2 / (2 * GRAVITY_MS2) + gradient * length_m


@method(
    "Wall of a concrete siphon",
    "s = D / 12, plus 0.025 above a head of 12 m or 0.05 above 24 m",
    symbols="D H",
    unit="m",
    source=MATARRESE,
    valid={"head_m": (0, 30)},
    example=((1.2, 15), 0.125),
    italian="Spessore di una botte a sifone in cemento armato",
)
def siphon_wall_thickness(diameter_m: Positive, head_m: NonNegative) -> Values:
    """A rule of thumb for reinforced concrete."""
    return np.asarray(diameter_m / 12 + 0.025 * np.digitize(head_m, (12, 24), right=True))


@method(
    "First estimate of a side spillway's flow",
    "Q = 0.45 L h sqrt(2 g h)",
    symbols="L h",
    unit="m3/s",
    source=MATARRESE,
    example=((5, 0.2), 0.891),
    italian="Portata di prima stima di uno sfioratore laterale",
)
def side_spillway_flow(length_m: Positive, head_m: NonNegative) -> Values:
    """h is above the crest. It ignores the change of level along it; side_weir_spill does not."""
    return overflow(head_m, length_m, 0.45)

"""Storms, their EI30, and the USLE's R from a gauge record (Agriculture Handbook 703)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from catchkit.core.errors import InputError, suggest
from catchkit.core.quantities import Floats, Integers, Mask
from catchkit.core.warnings import warn
from catchkit.rain.energy import ENERGIES
from catchkit.rain.series import RainSeries, Record

MAX_STEP_MIN = 60
_WANTED_YEARS = 20

# Factors by time step in minutes, to 30-minute data and to breakpoint data.
STEP_CORRECTIONS = {
    "panagos": {1: 0.7496, 5: 0.7984, 10: 0.8205, 15: 0.8716, 30: 1.0, 60: 1.5597},
    "yin": {1: 1.0, 5: 1.014, 10: 1.044, 15: 1.078, 30: 1.161, 60: 1.730},
}


@dataclass(frozen=True)
class StormRules:
    """A storm ends when its next wet step is ``gap_h`` or more away, or when less than
    ``gap_depth_mm`` falls in that time. It is erosive if it reaches either of the two depths.
    """

    energy: str = "brown-foster"
    gap_h: float = 6.0
    gap_depth_mm: float = 0.0
    min_depth_mm: float = 12.7
    min_15min_mm: float = 6.35
    step_correction: str = "none"

    def __post_init__(self) -> None:
        for name, choices in (
            ("energy", [*ENERGIES]),
            ("step_correction", ["none", *STEP_CORRECTIONS]),
        ):
            if (value := getattr(self, name)) not in choices:
                raise InputError(f"{name} is '{value}'. {suggest(value, choices)}")


USUAL_RULES = StormRules()


@dataclass(frozen=True, eq=False)
class Storms:
    """Every storm of a record. ``first`` and ``last`` are its wet steps at either end."""

    first: Integers
    last: Integers
    depth_mm: Floats
    i30_mm_h: Floats
    energy_mj_ha: Floats
    erosive: Mask

    @property
    def ei30(self) -> Floats:
        return self.energy_mj_ha * self.i30_mm_h


@dataclass(frozen=True, eq=False)
class Erosivity:
    """In MJ mm/(ha h) a year, with ``correction`` applied. R is None unless each month was seen."""

    r: float | None
    monthly_r: Floats
    yearly_r: dict[int, float]
    storms_a_year: float | None
    correction: float
    rules: StormRules
    storms: Storms

    def to_dict(self) -> dict[str, Any]:
        return {
            **vars(self.rules),
            "correction": self.correction,
            "storms": self.storms.first.size,
            "erosive_storms": int(self.storms.erosive.sum()),
            "erosive_storms_a_year": self.storms_a_year,
            "total_ei30": float(self.storms.ei30[self.storms.erosive].sum()),
            "monthly_r": [None if np.isnan(r) else r for r in self.monthly_r.tolist()],
            "yearly_r": {str(year): r for year, r in self.yearly_r.items()},
        }


def separate_storms(series: RainSeries, rules: StormRules = USUAL_RULES) -> Storms:
    """Find the storms, and sum each one's energy step by step."""
    if series.resolution_min > MAX_STEP_MIN:
        raise InputError(
            f"EI30 needs steps of at most an hour, not of {series.resolution_min} min."
        )
    wet = np.flatnonzero(series.depth_mm > 0)
    depth_mm, step_min = series.depth_mm[wet], series.step_min
    fallen_mm, gap = np.append(0, np.cumsum(depth_mm)), rules.gap_h * 60 / step_min
    ends = np.diff(wet, append=np.inf) >= gap
    if rules.gap_depth_mm:
        ends |= fallen_mm[np.searchsorted(wet, wet + gap)] - fallen_mm[1:] < rules.gap_depth_mm
    last = np.flatnonzero(ends)
    first = np.append(0, last + 1)[:-1]
    # The mass curve at both ends of each wet step, with the storms set far apart.
    clock = (wet + (np.cumsum(ends) - ends) * MAX_STEP_MIN) * step_min
    times = np.column_stack([clock, clock + step_min]).ravel().astype(float)
    mass_mm = np.column_stack([fallen_mm[:-1], fallen_mm[1:]]).ravel()

    def wettest_mm(minutes: int) -> Floats:
        if not wet.size:
            return np.empty(0)
        ending = fallen_mm[1:] - np.interp(times[1::2] - minutes, times, mass_mm)
        beginning = np.interp(times[::2] + minutes, times, mass_mm) - fallen_mm[:-1]
        return np.asarray(np.maximum.reduceat(np.maximum(ending, beginning), first))

    total_mm = fallen_mm[last + 1] - fallen_mm[first]
    erosive = total_mm >= rules.min_depth_mm - 1e-6
    if series.resolution_min <= 15:
        erosive |= wettest_mm(15) >= rules.min_15min_mm - 1e-6
    energy = np.asarray(ENERGIES[rules.energy](depth_mm * 60 / step_min)) * depth_mm
    return Storms(
        wet[first], wet[last], total_mm, 2 * wettest_mm(30), np.add.reduceat(energy, first), erosive
    )


def measure_erosivity(record: Record, rules: StormRules = USUAL_RULES) -> Erosivity:
    """Sum the EI30 of the erosive storms. A storm counts in the month in which it begins."""
    series, step_min = record.series, record.series.resolution_min
    storms = separate_storms(series, rules)
    table = STEP_CORRECTIONS.get(rules.step_correction, {1: 1.0})
    correction = float(np.interp(step_min, list(table), list(table.values())))
    begins, ei30 = storms.first[storms.erosive], correction * storms.ei30[storms.erosive]

    def summed(unit: str, values: Floats | None) -> Floats:
        edges = series.calendar(unit)[1]
        period = np.searchsorted(edges, begins, "right") - 1
        return np.bincount(period, values, edges.size - 1).astype(float)

    monthly_r, count = (record.monthly_mean(summed("M", values)) for values in (ei30, None))
    known = not np.isnan(monthly_r).any()
    if known and step_min > 15 and rules.step_correction == "none":
        finer = STEP_CORRECTIONS["yin"]
        warn(
            "erosivity-coarse-step",
            f"Steps of {step_min} min smooth the peaks of storms, so R is too low: by about "
            f"{1 - 1 / np.interp(step_min, list(finer), list(finer.values())):.0%} against "
            'breakpoint data. step_correction = "yin" makes up for that.',
        )
    if known and record.used.sum() < _WANTED_YEARS:
        warn(
            "erosivity-short-record",
            f"R rests on {record.used.sum()} complete years, and about {_WANTED_YEARS} are wanted.",
        )
    yearly = zip(
        record.years[record.used].tolist(), summed("Y", ei30)[record.used].tolist(), strict=True
    )
    return Erosivity(
        r=float(monthly_r.sum()) if known else None,
        monthly_r=monthly_r,
        yearly_r=dict(yearly),
        storms_a_year=float(count.sum()) if known else None,
        correction=correction,
        rules=rules,
        storms=storms,
    )

"""A gauge's record on a regular time step, its gaps, and its annual maxima."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats, Integers, Values
from catchkit.core.warnings import warn, warn_about
from catchkit.rain.maxima import AnnualMaxima

DAY_MIN = 1440
MIN_COMPLETENESS = 0.9
_DURATIONS_MIN = (5, 10, 15, 30, 60, 180, 360, 720, 1440)
_LONGEST_DRY_DAYS = 60


def most_rain_mm(duration_h: Values) -> Values:
    """Half as much again as the envelope of the world's greatest rains (Jennings, 1950)."""
    return np.asarray(1.5 * 422 * duration_h**0.475)


@dataclass(frozen=True, eq=False)
class RainSeries:
    """The depth of each step, NaN where it is missing. ``start`` is the first step's time stamp.

    ``resolution_min`` is the longest logging step, where that changed during the record.
    """

    start: np.datetime64
    step_min: int
    depth_mm: Floats
    resolution_min: int = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "start", self.start.astype("M8[m]"))
        object.__setattr__(self, "resolution_min", self.resolution_min or self.step_min)

    def time_of(self, steps: Integers | int) -> Any:
        return self.start + steps * np.timedelta64(self.step_min, "m")

    def calendar(self, unit: str) -> tuple[Any, Integers]:
        """Return the years ("Y") or months ("M") touched, and the steps at which they change.

        The first and last of those steps may lie beyond the record.
        """
        first, last = (
            time.astype(f"M8[{unit}]")
            for time in self.time_of(np.array([0, self.depth_mm.size - 1]))
        )
        periods = np.arange(first, last + 2)
        minutes = (periods.astype("M8[m]") - self.start).astype(np.int64)
        return periods[:-1], -(-minutes // self.step_min)

    def completeness(self, unit: str) -> tuple[Any, Floats]:
        """Return each calendar year or month, and the share of it that was observed."""
        periods, edges = self.calendar(unit)
        known = np.add.reduceat(~np.isnan(self.depth_mm), edges[:-1].clip(0), dtype=np.int64)
        return periods, known / np.diff(edges)

    def within(self, first_year: int, last_year: int) -> Self:
        years, edges = self.calendar("Y")
        inside = np.flatnonzero((_number(years) >= first_year) & (_number(years) <= last_year))
        if not inside.size:
            raise InputError(
                f"years is {first_year} to {last_year}; the record has {years[0]} to {years[-1]}."
            )
        first, end = edges[[inside[0], inside[-1] + 1]].clip(0)
        return replace(self, start=self.time_of(first), depth_mm=self.depth_mm[first:end])

    def without_outages(self, max_dry_days: float | None = None) -> Self:
        """Mark as missing the dry spells that are too long to be weather.

        By default that is three times the median of each year's longest, and over 60 days.
        """
        wet = np.flatnonzero(self.depth_mm != 0)
        begins, ends = np.append(0, wet + 1), np.append(wet, self.depth_mm.size)
        days, year = (ends - begins) * self.step_min / DAY_MIN, _number(self.time_of(begins))
        longest = np.maximum.reduceat(days, np.unique(year, return_index=True)[1])
        usual = 3 * np.median(longest) if longest.size > 2 else 366
        outages = np.flatnonzero(days > (max_dry_days or max(usual, _LONGEST_DRY_DAYS)))
        warn_about(
            "rain-long-dry-spell",
            "spell",
            [f"{days[i]:.0f} days from {self.time_of(begins[i]).astype('M8[D]')}" for i in outages],
            "No rain at all in {} looks like a gauge out of order, and is taken as missing. "
            "Raise max_dry_days if it was a drought.",
        )
        depth_mm = self.depth_mm.copy() if outages.size else self.depth_mm
        for i in outages:
            depth_mm[begins[i] : ends[i]] = np.nan
        return replace(self, depth_mm=depth_mm)


@dataclass(frozen=True, eq=False)
class Record:
    """A series with its years judged: those that are complete enough are ``used``."""

    series: RainSeries
    years: Integers
    completeness: Floats
    min_completeness: float

    @classmethod
    def of(cls, series: RainSeries, min_completeness: float = MIN_COMPLETENESS) -> Self:
        years, shares = series.completeness("Y")
        record = cls(series, _number(years), shares, min_completeness)
        warn_about(
            "rain-years-left-out",
            "year",
            [
                f"{y} at {np.floor(100 * s):.0f} %"
                for y, s in zip(years[~record.used], shares[~record.used], strict=True)
            ],
            f"The statistics leave out {{}}, as under {100 * min_completeness:g} % complete.",
        )
        return record

    @property
    def used(self) -> Any:
        return self.completeness >= self.min_completeness

    @property
    def total_by_year_mm(self) -> Floats:
        edges = self.series.calendar("Y")[1][:-1].clip(0)
        return np.add.reduceat(np.nan_to_num(self.series.depth_mm), edges)

    def monthly_mean(self, by_month: Floats) -> Floats:
        """Return the mean of a monthly total for January to December, with gaps not counted dry.

        It is over the years used, or with none over the whole record. A month that was observed
        less than the least completeness in all is NaN.
        """
        months, shares = self.series.completeness("M")
        counted = np.isin(_number(months), self.years[self.used]) | ~self.used.any()
        month = months.astype(int)[counted] % 12
        observed = np.bincount(month, shares[counted], 12)
        enough = observed >= max(self.min_completeness, 1e-9)
        return np.asarray(
            np.bincount(month, by_month[counted], 12) / np.where(enough, observed, np.nan)
        )

    @property
    def monthly_rain_mm(self) -> Floats:
        edges = self.series.calendar("M")[1][:-1].clip(0)
        return self.monthly_mean(np.add.reduceat(np.nan_to_num(self.series.depth_mm), edges))

    def annual_maxima(self, duration_h: Sequence[float] | None = None) -> AnnualMaxima:
        """Return the largest depth in a sliding window, counted in the year that it ends in."""
        series, resolution = self.series, self.series.resolution_min
        usual = _DURATIONS_MIN if resolution < DAY_MIN else tuple(DAY_MIN * np.arange(1, 6))
        minutes = [m for m in usual if m >= resolution and m % series.step_min == 0]
        if duration_h is not None:
            minutes = sorted({round(60 * hours) for hours in duration_h})
        for m in minutes:
            if m < resolution or m % series.step_min:
                raise InputError(
                    f"a duration of {m} min cannot be taken from steps of {resolution} min. "
                    "Give multiples of the step in durations_h."
                )
        if resolution in minutes and resolution >= 60 and self.used.any():
            warn(
                "rain-fixed-steps",
                f"The maxima of {resolution / 60:g} h are those of single steps. A storm that "
                "straddles two is split, so they are too low, typically by a tenth.",
            )
        # The largest window ends on a wet step, so the dry ones can be skipped.
        wet = np.flatnonzero(series.depth_mm > 0)
        fallen_mm = np.append(0, np.cumsum(series.depth_mm[wet]))
        edges = np.searchsorted(wet, series.calendar("Y")[1])
        depth_mm = np.full((self.years.size, len(minutes)), np.nan)
        for column, m in enumerate(minutes):
            window_mm = (
                fallen_mm[1:] - fallen_mm[np.searchsorted(wet, wet - m // series.step_min, "right")]
            )
            for row in np.flatnonzero(self.used & (np.diff(edges) > 0)):
                depth_mm[row, column] = window_mm[edges[row] : edges[row + 1]].max()
        return AnnualMaxima(self.years, np.array(minutes) / 60, depth_mm.round(6))

    def to_dict(self) -> dict[str, Any]:
        series, monthly_mm = self.series, self.monthly_rain_mm
        rows = zip(self.years, self.completeness, self.total_by_year_mm, self.used, strict=True)
        return {
            "total_mm": float(np.nansum(series.depth_mm)),
            "step_min": series.resolution_min,
            "start": str(series.start),
            "end": str(series.time_of(series.depth_mm.size - 1)),
            "completeness": float(np.mean(~np.isnan(series.depth_mm))),
            "largest_step_mm": float(np.nan_to_num(series.depth_mm).max()),
            "mean_annual_mm": None if np.isnan(monthly_mm).any() else float(monthly_mm.sum()),
            "monthly_mm": [None if np.isnan(depth) else depth for depth in monthly_mm.tolist()],
            "min_completeness": self.min_completeness,
            "years": [
                {
                    "year": int(y),
                    "completeness": float(share),
                    "total_mm": float(mm),
                    "used": bool(used),
                }
                for y, share, mm, used in rows
            ],
        }


def _number(times: Any) -> Integers:
    return np.asarray(times.astype("M8[Y]").astype(np.int64) + 1970)

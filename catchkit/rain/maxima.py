"""Tables of rain depths by duration."""

from dataclasses import dataclass

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats, Integers


@dataclass(frozen=True, eq=False)
class AnnualMaxima:
    """``depth_mm`` has a row for each year and a column for each duration; NaN is missing."""

    years: Integers
    duration_h: Floats
    depth_mm: Floats

    def __post_init__(self) -> None:
        if np.shape(self.depth_mm) != (len(self.years), len(self.duration_h)):
            raise InputError("depth_mm needs a row for each year and a column for each duration.")
        if not (np.diff(self.duration_h, prepend=0) > 0).all():
            raise InputError(f"duration_h is {self.duration_h}; it must be positive and rising.")

    def sample(self, column: int) -> Floats:
        """Return the known depths of one duration."""
        depth_mm = self.depth_mm[:, column]
        return np.asarray(depth_mm[~np.isnan(depth_mm)])

    def critical_case(self, rank: int) -> Floats:
        """Return the rank-th largest depth of each duration, counting from 1."""
        if not 1 <= rank <= len(self.years):
            raise InputError(f"rank is {rank}; it must be from 1 to {len(self.years)}.")
        return np.asarray(-np.sort(-self.depth_mm, axis=0)[rank - 1])

    @property
    def inconsistent_years(self) -> Integers:
        """The years in which a longer duration holds less rain than a shorter one."""
        falls = (self.depth_mm < np.fmax.accumulate(self.depth_mm, axis=1)).any(axis=1)
        return np.asarray(self.years[falls])


@dataclass(frozen=True, eq=False)
class DepthTable:
    """Design depths that someone has already worked out, a row for each return period.

    A critical case has no return period: None.
    """

    return_period_yr: list[float | None]
    duration_h: Floats
    depth_mm: Floats

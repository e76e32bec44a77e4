"""NOAA's GHCN-Daily files: a line for each month and element, in tenths of a millimetre."""

import numpy as np

from catchkit.core.errors import InputError
from catchkit.rain import RainSeries
from catchkit.rain.series import DAY_MIN

LINE = r"[A-Z]{2}[\w-]{9}\d{6}[A-Z\d]{4}[ \d-]{5}"


def read(text: str) -> tuple[RainSeries, str]:
    """A value that failed NOAA's quality checks, or was only presumed to be 0, is missing."""
    days, tenths = [], []
    for number, line in enumerate(text.split("\n"), 1):
        if line[17:21] == "PRCP":
            try:
                month = np.datetime64(f"{line[11:15]}-{line[15:17]}")
                for i, day in enumerate(np.arange(month, month + 1, dtype="M8[D]")):
                    field = line[21 + 8 * i : 29 + 8 * i].ljust(8)
                    if int(field[:5]) >= 0 and field[5] != "P" and field[6] == " ":
                        days.append(day)
                        tenths.append(int(field[:5]))
            except ValueError:
                raise InputError(
                    f"line {number} is not in the GHCN-Daily format. Download it again."
                ) from None
    if not days:
        raise InputError("it is a GHCN-Daily file with no PRCP values. Choose another station.")
    steps = (np.array(days) - min(days)).astype(int)
    depth_mm = np.full(steps.max() + 1, np.nan)
    depth_mm[steps] = np.array(tenths) / 10
    how = f"GHCN-Daily, element PRCP in 0.1mm; {len(days):,} days from {min(days)} to {max(days)}"
    return RainSeries(min(days), DAY_MIN, depth_mm), how

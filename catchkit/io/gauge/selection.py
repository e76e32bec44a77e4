"""The rows of a time series that count: one station's, one kind of report, one step's rain."""

import re
from typing import Any

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import Integers
from catchkit.core.warnings import warn_about
from catchkit.io.gauge import headers
from catchkit.io.gauge.columns import Cells
from catchkit.io.gauge.locate import Dated
from catchkit.io.gauge.rows import Rows
from catchkit.io.numbers import is_number

_STATION = re.compile(
    r"station|staz|estaci|staid|site|poste|sensor|gauge|name|nome|(?<![a-z])(?:id|stn|sta)(?![a-z])",
    re.I,
)
_NO_STATION = re.compile(r"flag|qual", re.I)
_PERIOD_DAYS = re.compile(r"period.*\bdays\b|days of accumulation|^dapr$", re.I)


def of_station(dated: Dated, columns: list[Any], station: str) -> tuple[int, Any]:
    """Return the column that names the stations, and which rows are this one's."""
    others = [
        i
        for i, name in enumerate(dated.names)
        if i not in dated.time.values() and not _NO_STATION.search(name)
    ]
    named = [i for i in others if _STATION.search(dated.names[i]) and not _is_rain(dated, i)]
    # A number can turn up in any column, so it is sought only where ids are expected.
    if is_number(station):
        others = named or [i for i in others if not headers.is_about_rain(dated.captions[i])]
    wanted = station.lstrip("0")  # ids lose their leading zeros in a spreadsheet
    found = {
        i: Cells.of(columns[i]).map(lambda cell: bool(cell) and cell.lstrip("0") == wanted)
        for i in others
    }
    holding = [i for i in others if found[i].any()]
    if not holding:
        raise InputError(f"station is '{station}', and no row holds that.")
    first, *rest = [i for i in holding if i in named] or holding
    for i in rest:
        if (found[i] != found[first]).any():
            raise InputError(
                f"station is '{station}', which columns {first + 1} and {i + 1} both hold. "
                "Head only the column of ids 'station'."
            )
    return first, found[first]


def _is_rain(dated: Dated, index: int) -> bool:
    return headers.unit_in(dated.captions[index]) is not None


def routine_reports(dated: Dated, columns: list[Any], index: int | None) -> tuple[str, Any] | None:
    """In NOAA's airport files, special reports and summaries repeat the routine reports' rain."""
    names = [name.upper() for name in dated.names]
    if index is None or "REPORT_TYPE" not in names:
        return None
    wanted = "SOD" if names[index].startswith("DAILY") else "FM-15"
    chosen = Cells.of(columns[names.index("REPORT_TYPE")]).map(lambda cell: cell == wanted)
    return (wanted, chosen) if chosen.any() else None


def without_long_totals(dated: Dated, columns: list[Any], lines: Integers, rows: Rows) -> Rows:
    """A gauge that was not read for some days does not say on which of them the rain fell."""
    at = next((i for i, name in enumerate(dated.names) if _PERIOD_DAYS.search(name)), None)
    if at is None:
        return rows
    days = Cells.of(columns[at]).map(
        lambda cell: float(cell.replace(",", ".")) if re.fullmatch(r"\d+(?:[.,]0+)?", cell) else 1.0
    )[np.searchsorted(lines, rows.lines)]
    long, values = np.flatnonzero((days > 1) & (rows.values > 0)), rows.values.copy()
    for i in long:
        before_s = rows.seconds[i] - rows.seconds
        values[(before_s >= 0) & (before_s < (days[i] - 0.5) * 86_400)] = np.nan
    warn_about(
        "rain-impossible-value",
        "total",
        [f"{rows.values[i]:g} in {days[i]:g} days on line {rows.lines[i]}" for i in long],
        "The rain of single days cannot be told from {}; those days are taken as missing.",
    )
    return rows.holding(values)

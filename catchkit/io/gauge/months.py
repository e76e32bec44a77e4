"""Daily rain laid out as a calendar: a row for each month, and the days across."""

from calendar import monthrange

from catchkit.core.errors import InputError
from catchkit.io.gauge import dates
from catchkit.io.gauge.locate import part_named
from catchkit.io.gauge.maxima import SENTINEL
from catchkit.io.numbers import is_missing
from catchkit.io.table import Reading, Row

_DAYS = [str(day) for day in range(1, 32)]


def as_series(reading: Reading) -> Reading:
    """Return a calendar with a row for each day, and any other reading as it is."""
    header = next((row for row in reading.head if _is_header(row.cells)), None)
    if header is None:
        return reading
    rows = [row for row in reading.head if row.line < header.line]
    rows.append(Row(header.line, ["date", "rain"]))
    for row in reading.rows():
        if row.line > header.line and row.cells[0].isdigit():
            rows += _days(row, len(header.cells), reading.separator)
    return Reading(f"{reading.description}, the days across", rows)


def _is_header(cells: list[str]) -> bool:
    days = [cell.lstrip("0") for cell in cells[2:33]]
    return days == _DAYS and [part_named(cell) for cell in cells[:2]] == ["year", "month"]


def _days(row: Row, width: int, separator: str) -> list[Row]:
    year, name, *values = row.cells + [""] * (33 - len(row.cells))
    month = int(name) if name.isdigit() else dates.month_number(name) or 0
    if len(year) != 4 or not 1 <= month <= 12:
        raise InputError(f"line {row.line}: '{year} {name}' is not a year and a month. Correct it.")
    count = monthrange(int(year), month)[1]
    beyond = [
        cell
        for cell in values[count:31]
        if cell.strip("0.,") and not (is_missing(cell) or SENTINEL.fullmatch(cell))
    ]
    # Between spaces, an empty day would move the later ones, and a total into the month.
    shifted = separator == " " and len(row.cells) not in (width, width - 31 + count)
    if beyond or shifted or len(row.cells) > width:
        raise InputError(
            f"line {row.line}: its values do not fit the {count} days of {year}-{month:02d}. "
            "Give each day one cell."
        )
    return [
        Row(row.line, [f"{year}-{month:02d}-{day:02d}", cell])
        for day, cell in enumerate(values[:count], 1)
    ]

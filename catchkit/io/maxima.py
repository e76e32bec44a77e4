"""Tables of annual rain maxima: a row for each year and a column for each duration."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from catchkit.core.errors import InputError, suggest
from catchkit.core.warnings import warn, warn_about
from catchkit.io import rain_headers as headers
from catchkit.io.numbers import NumberStyle, is_missing, is_number
from catchkit.io.sources import AnyPath, naming, reading, record_source
from catchkit.io.table import Row, Table, read_table
from catchkit.rain import AnnualMaxima

_EXPECTED = "a year column and a column for each duration, such as: year, 15min, 1h, 24h"
_YEAR = re.compile(r"([12])[., ]?(\d{3})(?:[-/]\d\d|[-/]\d{4})?")  # or a water year: 1955/56
_DECIMAL = re.compile(r"\+?\d+(?:[.,]\d+)?(?:[eE]\+?\d\d?)?")
_SENTINEL = re.compile(r"-(?:1|9+(?:\.9+)?)|999+(?:\.9+)?")
_SUMMARY = re.compile(
    r"(?<![a-z])(?:mean|medi[ae]|median|average|max(?:imum)?|min(?:imum)?|massimo|minimo|sum|somma"
    r"|tot(?:ale?)?|std|sd|dev|count|yrs|years|skew|kurtosis|scarto)(?![a-z])",
    re.I,
)
_ABOUT_RAIN = re.compile(r"rain|precip|piogg|pluie|maxim|massim|intensit|units?\b|unit.\b", re.I)
_NOT_ITS_UNIT = re.compile(r"resol|risol|accura|precis|snow|neve|tip\b|bucket", re.I)


@dataclass(frozen=True)
class _Column:
    index: int
    header: str
    hours: float
    unit: str

    @property
    def to_mm(self) -> float:
        millimetres, is_intensity = headers.RAIN_UNITS[self.unit]
        return millimetres * (self.hours if is_intensity else 1)


def read_maxima(path: AnyPath, unit: str | None = None) -> AnnualMaxima:
    """Read annual maxima. ``unit`` (mm, 0.1mm, cm, in, mm/h, in/h) overrides the headers'."""
    if unit is not None and unit not in headers.RAIN_UNITS:
        raise InputError(f"unit is '{unit}'. {suggest(unit, headers.RAIN_UNITS)}")
    with reading(path) as file:
        table = read_table(file, _score, _EXPECTED)
        year_column = _year_column(table)
        dated, captions = _dated_rows(table, year_column)
        columns = _columns(table, captions, unit)
        style = NumberStyle.of(row.cells[c.index] for _, row in dated for c in columns)
        by_year: dict[int, list[float]] = {}
        for year, row in dated:
            table.require_complete(row)
            depths = [_depth_mm(row, column, style) for column in columns]
            if not np.array_equal(by_year.setdefault(year, depths), depths, equal_nan=True):
                raise InputError(
                    f"line {row.line}: {year} appears again with other values. "
                    "A table of annual maxima has one row a year, for one station."
                )
        years = sorted(by_year)
        depth_mm = np.array([by_year[year] for year in years])
        dry = (depth_mm == 0).any(axis=1)
        depth_mm[depth_mm == 0] = np.nan
        if np.isnan(depth_mm).all():
            raise InputError("it holds no depth at all. Check that this is the right file.")
    warn_about(
        "rain-zero-maximum",
        "year",
        np.array(years)[dry],
        "An annual maximum of 0 in {} is taken as missing.",
    )
    used = {year_column, *(column.index for column in columns)}
    unused = [name for i, name in enumerate(table.header.cells) if name and i not in used]
    record_source(
        file,
        f"{table.read_as}, {style}; annual maxima of {len(years)} years from {years[0]} to "
        f"{years[-1]}; columns "
        + ", ".join(f"'{c.header}' as {c.hours:g} h in {c.unit}" for c in columns)
        + (f"; not used: {', '.join(unused)}" if unused else "")
        + (f"; {len(dated) - len(years)} repeated rows dropped" if len(dated) > len(years) else ""),
    )
    return AnnualMaxima(np.array(years), np.array([c.hours for c in columns]), depth_mm)


def _score(cells: list[str]) -> int:
    """Count the durations, and a year column; a header is not a sentence that mentions both."""
    durations = sum(headers.duration_h(cell) is not None for cell in cells)
    if not durations or len(cells) < 2:
        return 0
    return 2 * durations + any(map(headers.is_year_header, cells))


def _year(cell: str) -> int | None:
    if found := _YEAR.fullmatch(cell):
        year = float(found[1] + found[2])
    else:
        year = float(cell.replace(",", ".")) if _DECIMAL.fullmatch(cell) else 0.0
    return int(year) if 1600 <= year < 2200 and year.is_integer() else None


def _year_column(table: Table) -> int:
    if not table.rows:
        raise InputError("it has a header and no rows. Add one for each year.")
    names = table.header.cells
    named = [i for i, name in enumerate(names) if headers.is_year_header(name)]
    for column in named or [i for i, name in enumerate(names) if headers.duration_h(name) is None]:
        if sum(_year(row.cells[column]) is not None for row in table.rows) > (
            0 if named else len(table.rows) / 2
        ):
            return column
    raise InputError(f"no column holds four-digit years. It needs {_EXPECTED}.")


def _dated_rows(table: Table, year_column: int) -> tuple[list[tuple[int, Row]], list[Row]]:
    """Return the rows that have a year, and those above them, such as a row of units."""
    dated: list[tuple[int, Row]] = []
    captions: list[Row] = []
    for row in table.rows:
        label = row.cells[year_column]
        if (year := _year(label)) is not None:
            dated.append((year, row))
        elif dated and not re.search(r"\d{4}", label) and any(map(_SUMMARY.search, row.cells)):
            if not any(_year(r.cells[year_column]) for r in table.rows if r.line > row.line):
                break
        elif not row.cells[0].startswith("#") and _holds_data(row, table):
            raise InputError(
                f"line {row.line}: '{label}' is not a year. Write four digits, or remove the row."
            )
        elif not dated:
            captions.append(row)
    return dated, captions


def _holds_data(row: Row, table: Table) -> bool:
    cells = zip(table.header.cells, row.cells, strict=False)
    depths = [cell for name, cell in cells if headers.duration_h(name) and not is_missing(cell)]
    return 2 * sum(map(is_number, depths)) > len(depths)


def _columns(table: Table, captions: list[Row], unit: str | None) -> list[_Column]:
    found = []
    for index, header in enumerate(table.header.cells):
        if (hours := headers.duration_h(header)) is not None:
            caption = " ".join([header, *(row.cells[index] for row in captions)])
            found.append(_Column(index, header, hours, unit or _unit(caption, table.preamble)))
    sliding = [column for column in found if not headers.counts_days(column.header)]
    if any(column.hours == 24 for column in sliding):
        found = sliding
    warn_about(
        "rain-fixed-days",
        "column",
        [column.header for column in found if column not in sliding],
        "If {} holds maxima of calendar days, they are lower than those of any 24 hours, and so "
        "are the design depths.",
    )
    found.sort(key=lambda column: column.hours)
    for column, following in pairwise(found):
        if column.hours == following.hours:
            raise InputError(
                f"columns '{column.header}' and '{following.header}' are both for "
                f"{column.hours:g} h. Keep one of them."
            )
    return found


def _unit(caption: str, preamble: str) -> str:
    """The column's own words decide, then the nearest line of the title that is about rain."""
    if unit := headers.unit_in(caption):
        return unit
    for line in reversed(preamble.splitlines()):
        unit = headers.unit_in(line)
        if unit and _ABOUT_RAIN.search(line) and not _NOT_ITS_UNIT.search(line):
            if unit != "mm":
                warn(
                    "rain-unit-assumed",
                    f"The gauge file's values are taken to be in {unit}, from its line '{line}'. "
                    "Give the unit to confirm or change that.",
                )
            return unit
    if headers.speaks_of_intensity(caption):
        raise InputError(f"column '{caption}' holds intensities. Give the unit: mm/h or in/h.")
    if headers.speaks_of_intensity(preamble):
        warn(
            "rain-unit-assumed",
            "The gauge file's title speaks of intensity but names no unit; the values are taken "
            "as depths in mm. Give the unit if they are not.",
        )
    return "mm"


def _depth_mm(row: Row, column: _Column, style: NumberStyle) -> float:
    cell = row.cells[column.index]
    with naming(f"line {row.line}, column '{column.header}'"):
        value = style.parse(cell.removesuffix(column.unit).strip())
        if _SENTINEL.fullmatch(f"{value:g}") and not 0 < value * column.to_mm < 300:
            return np.nan
        # Half as much again as the envelope of the world's greatest rains (Jennings, 1950).
        most_mm = 1.5 * 422 * column.hours**0.475
        if value < 0 or value * column.to_mm > most_mm:
            raise InputError(
                f"{cell} {column.unit} is not a possible rain in {column.hours:g} h. "
                "Correct it, give the right unit, or leave it empty if unknown."
            )
    return value * column.to_mm

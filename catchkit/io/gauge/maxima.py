"""Tables of annual rain maxima: wide, long, or with the years across."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats
from catchkit.core.warnings import warn_about
from catchkit.io.gauge import headers
from catchkit.io.gauge.hints import Hints
from catchkit.io.numbers import NumberStyle, is_missing, is_number
from catchkit.io.sources import naming
from catchkit.io.table import Reading, Row, Table, find_table
from catchkit.rain import AnnualMaxima
from catchkit.rain.series import most_rain_mm

SENTINEL = re.compile(r"-(?:1|9+(?:\.9+)?)|999+(?:\.9+)?")
_YEAR = re.compile(r"([12])[., ]?(\d{3})(?:[-/]\d\d|[-/]\d{4})?")  # or a water year: 1955/56
_DECIMAL = re.compile(r"\+?\d+(?:[.,]\d+)?(?:[eE]\+?\d\d?)?")
_DATE = re.compile(r"(\d{4})[-/.]\d\d?[-/.]\d\d?\b.*|\d\d?[-/. ]\w+[-/. ](\d{4})\b.*")
_DURATION_TITLE = re.compile(r"dura|dur[eé]e|dauer", re.I)
_SUMMARY = re.compile(
    r"(?<![a-z])(?:mean|medi[ae]|median|average|max(?:imum)?|min(?:imum)?|massimo|minimo|sum|somma"
    r"|tot(?:ale?)?|std|sd|dev|count|yrs|years|skew|kurtosis|scarto)(?![a-z])",
    re.I,
)
_USUAL_HOUR_MM = (3, 200)  # the mean maximum of an hour, from deserts to the tropics


@dataclass(frozen=True)
class Column:
    """The depths of one duration. ``unit`` is None where nothing states it."""

    index: int
    header: str
    hours: float
    unit: str | None

    def __str__(self) -> str:
        return f"'{self.header}' as {self.hours:.4g} h in {self.unit or 'mm'}"

    def depth_mm(self, row: Row, style: NumberStyle, missing: Sequence[float] = ()) -> float:
        cell, unit = row.cells[self.index], self.unit or "mm"
        with naming(f"line {row.line}, column '{self.header}'"):
            value = style.parse(cell.removesuffix(unit).strip())
            depth_mm = value * float(headers.to_mm(unit, self.hours))
            if value in missing or (SENTINEL.fullmatch(f"{value:g}") and not 0 < depth_mm < 300):
                return np.nan
            if value < 0 or depth_mm > most_rain_mm(self.hours):
                raise InputError(
                    f"{cell} {unit} is not a possible rain in {self.hours:g} h. "
                    "Correct it, give the right unit, or leave it empty if unknown."
                )
        return depth_mm


def read(found: list[Reading], hints: Hints) -> tuple[AnnualMaxima, str] | None:
    """Return the maxima and how they were read, or None if the file holds no such table."""
    table = find_table(found, _score, hints.header_line)
    if table is None or any(map(headers.names_return_period, table.header.cells)):
        return None
    if hints.station is not None:
        table = replace(table, rows=[row for row in table.rows if hints.station in row.cells])
    if not table.rows:
        raise InputError("it has a header and no rows, or none of that station.")
    if not any(map(headers.duration_h, table.header.cells)):
        table, hints = _as_wide(table, hints), replace(hints, column=None)
    year_column = _year_column(table)
    if year_column is None:
        return None
    dated, captions = _dated_rows(table, year_column)
    columns = duration_columns(table, captions, hints)
    style = NumberStyle.of((row.cells[c.index] for _, row in dated for c in columns), hints.decimal)
    by_year: dict[int, list[float]] = {}
    for year, row in dated:
        table.require_complete(row)
        depths = [column.depth_mm(row, style, hints.missing) for column in columns]
        if not np.array_equal(by_year.setdefault(year, depths), depths, equal_nan=True):
            raise InputError(
                f"line {row.line}: {year} appears again with other values. A table of annual "
                "maxima has one row a year; if it holds several stations, name one with station."
            )
    years = np.array(sorted(by_year))
    depth_mm = np.array([by_year[year] for year in years])
    warn_about(
        "rain-zero-maximum",
        "year",
        years[(depth_mm == 0).any(axis=1)],
        "An annual maximum of 0 in {} is taken as missing.",
    )
    depth_mm[depth_mm == 0] = np.nan
    _require_plausible(depth_mm, columns)
    used = {year_column, *(column.index for column in columns)}
    unused = [name for i, name in enumerate(table.header.cells) if name and i not in used]
    return AnnualMaxima(years, np.array([column.hours for column in columns]), depth_mm), (
        f"{table.read_as}, {style}; annual maxima of {len(years)} years from {years[0]} to "
        f"{years[-1]}; columns {', '.join(map(str, columns))}"
        + (f"; not used: {', '.join(unused)}" if unused else "")
        + (f"; {len(dated) - len(years)} repeated rows dropped" if len(dated) > len(years) else "")
    )


def duration_columns(table: Table, captions: list[Row], hints: Hints) -> list[Column]:
    """Return the columns that name a duration, shortest first."""
    found = []
    for index, header in enumerate(table.header.cells):
        wanted = hints.column in (None, index + 1) or str(hints.column).lower() in header.lower()
        if wanted and (hours := headers.duration_h(header)) is not None:
            caption = " ".join([header, *(row.cells[index] for row in captions)])
            unit = hints.unit or headers.stated_unit(caption, table.preamble)
            found.append(Column(index, header, hours, unit))
    if not found:
        raise InputError(f"column is '{hints.column}', and no duration's header holds that.")
    sliding = [column for column in found if not headers.counts_days(column.header)]
    if any(column.hours == 24 for column in sliding):
        found = sliding
    warn_about(
        "rain-fixed-steps",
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
                f"{column.hours:g} h. Give column a word that picks one station's."
            )
    return found


def transposed(table: Table, corner: str) -> Table:
    """Swap rows and columns, turning the first column's durations into headers."""
    title = " ".join(
        row.cells[0] for row in (table.header, *table.rows) if not is_number(row.cells[0])
    )
    rows = [row for row in table.rows if duration_label(row.cells[0], title) and any(row.cells[1:])]
    for row in rows:
        table.require_complete(row)
    names = [corner, *(duration_label(row.cells[0], title) or "" for row in rows)]
    across = list(zip_longest(*(row.cells[1:] for row in (table.header, *rows)), fillvalue=""))
    return Table(
        preamble=table.preamble,
        header=Row(table.header.line, names),
        rows=[Row(table.header.line, list(cells)) for cells in across],
        read_as=f"{table.read_as}, a row for each duration",
    )


def duration_label(cell: str, title: str) -> str | None:
    """Return a cell of a duration column in a form that ``headers.duration_h`` reads."""
    if not is_number(cell):
        return cell if headers.duration_h(cell) else None
    if (hours := headers.hours_in(title)) is None:
        raise InputError("the durations have no unit. Name it in their header: duration (min).")
    return f"{cell} {'min' if hours < 1 else 'h' if hours == 1 else 'd'}"


def _score(cells: list[str]) -> int:
    """Count what a header would name; a sentence that mentions a duration has few cells."""
    durations = sum(headers.duration_h(cell) is not None for cell in cells)
    has_year = any(headers.is_year_header(cell) and len(cell) < 20 for cell in cells)
    years = sum(_year(cell) is not None for cell in cells[1:])
    if len(cells) < 2:
        return 0
    if _DURATION_TITLE.search(cells[0]) and years == len(cells) - 1:
        return 2 * years
    is_data = sum(map(is_number, cells)) > durations
    return (
        0
        if is_data
        else 2 * durations + has_year + 3 * (has_year and any(map(_DURATION_TITLE.search, cells)))
    )


def _as_wide(table: Table, hints: Hints) -> Table:
    names = table.header.cells
    if all(_year(name) for name in names[1:]):
        return transposed(table, "year")
    titled = [i for i, name in enumerate(names) if _DURATION_TITLE.search(name)]
    years = [i for i, name in enumerate(names) if headers.is_year_header(name)]
    numeric = [
        i
        for i, name in enumerate(names)
        if i not in titled + years
        and any(is_number(row.cells[i]) for row in table.rows)
        and (hints.column in (None, i + 1) or str(hints.column).lower() == name.lower())
    ]
    values = [
        i for i in numeric if headers.is_about_rain(names[i]) or headers.unit_in(names[i])
    ] or numeric
    if len(values) != 1:
        listed = ", ".join(names[i] for i in values) or "none"
        raise InputError(f"which column holds the depths? Give column: it could be {listed}.")
    value = values[0]
    unit = hints.unit or headers.stated_unit(names[value], table.preamble) or ""
    if not titled:
        if hints.duration_h is None:
            raise InputError(f"column '{names[value]}' names no duration. Give duration_h.")
        renamed = [*names[:value], f"{hints.duration_h:g} h {unit}", *names[value + 1 :]]
        return replace(table, header=Row(table.header.line, renamed))

    by_year: dict[str, Row] = {}
    labels: list[str] = []
    rows = [row for row in table.rows if is_number(row.cells[value]) or _year(row.cells[years[0]])]
    for row in rows:
        table.require_complete(row)
        year, label = row.cells[years[0]], duration_label(row.cells[titled[0]], names[titled[0]])
        if label is None:
            raise InputError(f"line {row.line}: '{row.cells[titled[0]]}' is not a duration.")
        labels += [label] * (label not in labels)
        cells = by_year.setdefault(year, Row(row.line, [year])).cells
        cells += [""] * (len(labels) + 1 - len(cells))
        if cells[labels.index(label) + 1] not in ("", row.cells[value]):
            raise InputError(
                f"line {row.line}: {year} has a second value for {label}. "
                "If the table holds several stations, name one with station."
            )
        cells[labels.index(label) + 1] = row.cells[value]
    header = Row(table.header.line, ["year", *(f"{label} {unit}".strip() for label in labels)])
    wide = [
        Row(r.line, r.cells + [""] * (len(labels) + 1 - len(r.cells))) for r in by_year.values()
    ]
    return Table("", header, wide, f"{table.read_as}, a row for each year and duration")


def _year(cell: str) -> int | None:
    if found := _YEAR.fullmatch(cell):
        year = float(found[1] + found[2])
    elif found := _DATE.fullmatch(cell):
        year = float(found[1] or found[2])
    else:
        year = float(cell.replace(",", ".")) if _DECIMAL.fullmatch(cell) else 0.0
    return int(year) if 1600 <= year < 2200 and year.is_integer() else None


def _year_column(table: Table) -> int | None:
    names = table.header.cells
    named = [i for i, name in enumerate(names) if headers.is_year_header(name)]
    for column in named or [i for i, name in enumerate(names) if headers.duration_h(name) is None]:
        dated = sum(_year(row.cells[column]) is not None for row in table.rows)
        if dated > (0 if named else len(table.rows) / 2):
            return column
    return None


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


def _require_plausible(depth_mm: Floats, columns: list[Column]) -> None:
    """Millimetres are assumed only where the depths look like them."""
    if np.isnan(depth_mm).all():
        raise InputError("it holds no depth at all. Check that this is the right file.")
    for column, depths in zip(columns, depth_mm.T, strict=True):
        if column.unit is None and not np.isnan(depths).all():
            mean = np.nanmean(depths)
            hourly = mean / column.hours ** (0.5 if column.hours < 1 else 0.3)
            if not _USUAL_HOUR_MM[0] <= hourly <= _USUAL_HOUR_MM[1]:
                raise InputError(
                    f"column '{column.header}' names no unit, and its mean of {mean:.3g} would be "
                    f"unusual in mm. Give the unit: {', '.join(headers.RAIN_UNITS)}."
                )

"""Design rain that an agency has already worked out: curves, or a table of depths."""

import re

import numpy as np

from catchkit.core.errors import InputError
from catchkit.io.gauge import headers
from catchkit.io.gauge.hints import Hints
from catchkit.io.gauge.maxima import duration_columns, transposed
from catchkit.io.numbers import NumberStyle, is_number
from catchkit.io.sources import naming
from catchkit.io.table import Reading, Table, find_table
from catchkit.rain import DepthTable, RainCurve

_CASE = re.compile(r"cas[eo][ _]?\d+", re.I)


def read(
    found: list[Reading], hints: Hints
) -> tuple[DepthTable | tuple[RainCurve, ...], str] | None:
    if table := find_table(found, lambda cells: len(_curve_columns(cells)) // 3, hints.header_line):
        return _curves(table, hints)
    if table := find_table(found, _depth_score, hints.header_line):
        return _depths(table, hints)
    return None


def _curve_columns(cells: list[str]) -> list[int]:
    words = [re.split(r"[\W_]", cell.lower())[0] for cell in cells]
    periods = [i for i, cell in enumerate(cells) if headers.names_return_period(cell)]
    return periods[:1] + [words.index(name) for name in ("a", "n") if name in words]


def _curves(table: Table, hints: Hints) -> tuple[tuple[RainCurve, ...], str]:
    period, a, n = _curve_columns(table.header.cells)
    rows = [row for row in table.rows if is_number(row.cells[a])]
    style = NumberStyle.of((row.cells[i] for row in rows for i in (a, n)), hints.decimal)
    curves = {}
    for row in rows:
        table.require_complete(row)
        with naming(f"line {row.line}"):
            years = headers.return_period(row.cells[period])
            if years is None or years in curves:
                raise InputError(f"'{row.cells[period]}' is not a new return period. Correct it.")
            a_mm = style.parse(row.cells[a]) * headers.RAIN_UNITS[hints.unit or "mm"][0]
            curves[years] = RainCurve(a_mm, style.parse(row.cells[n]), years)
    if not curves:
        raise InputError("it has a header and no curve. Add a row for each return period.")
    return (
        tuple(curves[years] for years in sorted(curves)),
        f"{table.read_as}, {style}; {len(curves)} curves h = a t^n, in mm and hours",
    )


def _labels(cells: list[str]) -> int:
    return sum(bool(headers.return_period(cell) or _CASE.match(cell)) for cell in cells[1:])


def _depth_score(cells: list[str]) -> int:
    durations = sum(headers.duration_h(cell) is not None for cell in cells[1:])
    if headers.names_return_period(cells[0]):
        return max(durations, _labels(cells))
    return _labels(cells) if re.search("dura|dur[eé]e", cells[0].lower()) else 0


def _depths(table: Table, hints: Hints) -> tuple[DepthTable, str]:
    if _labels(table.header.cells):
        table = transposed(table, "return period")
    rows = [row for row in table.rows if _labels(["", row.cells[0]])]
    columns = duration_columns(table, [], hints)
    style = NumberStyle.of((row.cells[c.index] for row in rows for c in columns), hints.decimal)
    for row in rows:
        table.require_complete(row)
    depth_mm = np.array([[column.depth_mm(row, style) for column in columns] for row in rows])
    if not rows or np.isnan(depth_mm).any():
        raise InputError("a table of design depths needs a value for each period and duration.")
    periods = [headers.return_period(row.cells[0]) for row in rows]
    return DepthTable(periods, np.array([column.hours for column in columns]), depth_mm), (
        f"{table.read_as}, {style}; design depths for {', '.join(row.cells[0] for row in rows)}; "
        f"columns {', '.join(map(str, columns))}"
    )

"""The rows of a time series as numbers: a line, a time and a value each."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats, Integers
from catchkit.io.gauge import marks
from catchkit.io.gauge.columns import Cells, without_unit
from catchkit.io.gauge.hints import Hints
from catchkit.io.gauge.locate import Dated
from catchkit.io.numbers import NumberStyle, is_number
from catchkit.io.sources import naming


@dataclass(frozen=True, eq=False)
class Rows:
    lines: Integers
    seconds: Floats
    values: Floats

    def __getitem__(self, which: Any) -> "Rows":
        return Rows(self.lines[which], self.seconds[which], self.values[which])

    def holding(self, values: Floats) -> "Rows":
        return self if values is self.values else Rows(self.lines, self.seconds, values)

    @cached_property
    def known(self) -> Floats:
        is_known = self.values >= 0
        return self.values if is_known.all() else self.values[is_known]

    @cached_property
    def even_min(self) -> int:
        """The step, if every row is one step after the last; else 0. Such rows need no repair."""
        intervals = np.diff(self.seconds)
        even = intervals.size and intervals[0] % 60 == 0 and intervals.min() == intervals.max() > 0
        return int(intervals[0] // 60) if even else 0


def read_rows(
    dated: Dated,
    columns: list[Any],
    index: int | None,
    lines: Integers,
    seconds: Floats,
    hints: Hints,
) -> tuple[Rows, NumberStyle]:
    """Keep the rows that have a time. One that has a number and only a broken time is refused."""
    stamps, timed = columns[min(dated.time.values())], ~np.isnan(seconds)
    for row in np.flatnonzero(~timed):
        stamp = " ".join(str(columns[column][row]).strip() for column in dated.time.values())
        is_remark = re.match(
            r"\W*(#|tot|sum|mean|max|min|med|somma)", f"{columns[0][row]}{stamps[row]}", re.I
        )
        if not is_remark and (
            is_number(columns[index][row].strip()) if index is not None else stamp[:1].isdigit()
        ):
            raise InputError(
                f"line {lines[row]}: '{stamp}' is not a date. Correct it, or give date_order."
            )
    if not timed.all():
        columns, lines, seconds = (
            [column[timed] for column in columns],
            lines[timed],
            seconds[timed],
        )
    if not lines.size:
        raise InputError("none of its dates could be read. Give date_order.")
    if index is None:
        return Rows(lines, seconds, np.ones(lines.size)), NumberStyle.of([])
    cells = Cells.of(columns[index])
    style = NumberStyle.of(cells.distinct, hints.decimal)
    values = np.empty(len(cells.distinct))
    for i, cell in enumerate(cells.distinct):
        try:
            word = marks.WORDS.get(cell.lower())
            values[i] = style.parse(without_unit(cell)) if word is None else word
        except InputError as error:
            line = lines[np.argmax(cells.of_row == i)]
            with naming(f"line {line}, column '{dated.names[index] or index + 1}'"):
                raise error from None
    values[np.isin(values, hints.missing)] = np.nan
    if (values == -1).any() and marks.minus_one_is_dry(dated, index, values[cells.of_row]):
        values[values == -1] = 0
    values[marks.certain(values)] = np.nan
    if np.isnan(values).all():
        raise InputError("it holds no depth at all. Check the file and the column.")
    return Rows(lines, seconds, values[cells.of_row]), style


def without_repeats(rows: Rows, kind: str) -> tuple[Rows, int]:
    again = np.flatnonzero(np.diff(rows.seconds) == 0) + 1
    if not again.size:
        return rows, 0
    before, after = rows.values[again - 1], rows.values[again]
    same = (before == after) | (np.isnan(before) & np.isnan(after))
    conflicts = again[~same & ~((kind == "counter") & (after > before))]
    if conflicts.size:
        first, second = rows[conflicts[0] - 1], rows[conflicts[0]]
        raise InputError(
            f"lines {first.lines} and {second.lines} have one time and the values {first.values:g} "
            f"and {second.values:g}. Keep one; or give station if there are several, timezone if "
            'the clock changed, or kind = "tips" if they add up.'
        )
    return rows[np.setdiff1d(np.arange(rows.lines.size), again[same], assume_unique=True)], int(
        same.sum()
    )

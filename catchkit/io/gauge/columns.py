"""The columns of a time series: loading them, their times, and which one is the rain."""

import io
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats, Integers
from catchkit.io.gauge import dates, headers, marks
from catchkit.io.gauge.hints import Hints
from catchkit.io.gauge.locate import Dated, is_dated
from catchkit.io.gauge.steps import MAX_STEPS
from catchkit.io.numbers import is_missing, is_number
from catchkit.io.table import Text, clean, width_error

_NO_RAIN = re.compile(
    r"flag|qual|code|_cd\b|(?<![a-z])(?:id|no|nr|qn|record|index|lat\w*|lon\w*|elev\w*|alt\w*)(?![a-z])|station|staz"
    r"|temp(?!o)|wind|vento|humid|umid|press|snow|neve|batt|period|method|form|durat"
    r"|evap|level|^(?:sta|stn|staid|souid)$",
    re.I,
)
_QUALITY = re.compile(r"flag|qual|^q_?rr|_ind$", re.I)
_OTHER_UNIT = re.compile(
    r"(?<=.)%|(?<![a-z])(?:[hk]pa|mbar|volts?|m/s|deg(?:rees?)?[ _]?[cf]?|percent)(?![a-z])"
    r"|[°º] ?[cf]\b|[(\[](?:[°ºcfk]|mb|days)[)\]]",
    re.I,
)
_DWD_RAIN = ("R1", "RS", "RSK", "RWS_10")


@dataclass(frozen=True, eq=False)
class Cells:
    """A column as its distinct cells, and each row's position among them."""

    distinct: list[str]
    of_row: Integers

    @classmethod
    def of(cls, column: Any) -> "Cells":
        if isinstance(column, pd.Categorical):
            of_row, distinct = column.codes, column.categories
        else:
            of_row, distinct = pd.factorize(column)
        return cls([clean(cell) for cell in distinct], of_row)

    def map(self, convert: Any) -> Any:
        return np.array([convert(cell) for cell in self.distinct])[self.of_row]


def load(dated: Dated) -> tuple[list[Any], Integers]:
    """Return the columns from the first dated row on, and each row's line.

    A column is text, or datetimes if it is all plain ISO 8601.
    """
    reading, width = dated.reading, dated.width
    if (
        reading.text
        and len(reading.text.start) > 100_000
        and (quick := _load_quickly(dated, reading.text))
    ):
        return quick
    rows = [row for row in reading.rows(MAX_STEPS) if row.line >= dated.first.line]
    for row in rows:
        ragged = len(row.cells) > width or (reading.separator == " " and 1 < len(row.cells) < width)
        if (
            ragged
            and is_dated(row.cells, dated.time)
            and (len(row.cells) > width or any(map(is_number, row.cells[-1:])))
        ):
            raise width_error(row.line, len(row.cells), width)
    cells = np.array([(row.cells + [""] * width)[:width] for row in rows], dtype=object)
    return list(cells.T), np.array([row.line for row in rows])


def _load_quickly(dated: Dated, text: Text) -> tuple[list[Any], Integers] | None:
    """Leave a long, regular text to pandas; return None at anything odd."""
    separator, width, at = dated.reading.separator, dated.width, dated.time.get("date")
    first = text.start.split("\n", dated.first.line)[dated.first.line - 1]
    names = range(max(width, first.count(separator) + 1 if separator != " " else 0))
    is_iso = at is not None and dates.is_plain_iso(dated.first.cells[at])
    source: Any
    if '"' in text.start[: text.start.index(first)]:  # pandas would pair quotes across its lines
        source, skipped = io.BytesIO(text.whole.split("\n", dated.first.line - 1)[-1].encode()), 0
    else:
        source, skipped = text.plain_file or io.BytesIO(text.whole.encode()), dated.first.line - 1
    try:
        frame = pd.read_csv(
            source,
            sep=r"\s+" if separator == " " else separator,
            skiprows=skipped,
            names=names,
            dtype={i: "category" if i != at else object for i in names if i != at or not is_iso},
            parse_dates=[at] if is_iso else None,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            compression=None,
        )
    except ValueError:
        return None
    columns = [
        frame[i].to_numpy() if i == at else frame[i].array.rename_categories(str) for i in frame
    ]
    texts = [column if i == at else column.categories for i, column in enumerate(columns)]
    swallowed = any("\n" in "".join(cells) for cells in texts if cells.dtype.kind != "M")
    stray = any((column != "").any() for column in columns[width:])
    short = separator == " " and (columns[-1] == "").sum() > 5
    if swallowed or stray or short or not isinstance(frame.index, pd.RangeIndex):
        return None
    return columns[:width], np.arange(
        dated.first.line, dated.first.line + len(frame), dtype=np.int32
    )


def times_of(dated: Dated, columns: list[Any], hints: Hints) -> dates.Times:
    def numbers(part: str) -> Floats:
        def number(cell: str) -> float:
            month = dates.month_number(cell) if part == "month" and cell[:1].isalpha() else None
            return month or (
                float(cell.replace(",", ".")) if re.fullmatch(r"\d+(?:[.,]\d+)?", cell) else np.nan
            )

        return np.asarray(Cells.of(columns[dated.time[part]]).map(number), dtype=float)

    time = dated.time
    if "serial" in time:
        serial = numbers("serial")
        if np.nanmedian(serial) < 1e6:
            return dates.Times(np.round((serial - 25_569) * 86_400), "as spreadsheet day numbers")
        return dates.Times(
            serial / (1000 if np.nanmedian(serial) > 1e11 else 1), "as Unix time", True
        )
    if "date" in time:
        found = dates.parse_times(
            columns[time["date"]], hints.date_order, dated.captions[time["date"]]
        )
    else:
        fields = {"year": numbers("year"), "month": 1, "day": 1}
        fields |= {
            part: numbers(part)
            for part in ("month", "day")
            if "doy" not in time or ("day" in time and "month" in time)
        }
        days = pd.to_datetime(pd.DataFrame(fields), errors="coerce")
        seconds = (days - pd.Timestamp(0)).dt.total_seconds().to_numpy()
        if not {"month", "day"} <= set(time):
            seconds = seconds + 86_400 * (numbers("doy") - 1)
        found = dates.Times(seconds, "in several columns")
    clock = time.get("clock", time.get("hour"))
    if clock is None:
        return found
    text = (
        np.asarray(columns[clock]) + " " + np.asarray(columns[time["half"]])
        if "half" in time
        else columns[clock]
    )
    cells = Cells.of(text)
    cells = replace(
        cells, distinct=[re.sub(r"(?i)(?<=\d) ?(?:utc|gmt)$", "", c) for c in cells.distinct]
    )
    minute = numbers("minute") if "minute" in time else np.zeros(1)
    if (minute > 60).any() or (minute % 1 > 0).any():
        raise InputError(
            f"column '{dated.names[time['minute']]}' is taken for the minute, and holds other "
            "numbers. Rename it."
        )
    packed = "minute" not in time and any(
        cell.isdigit() and int(cell) > 24 for cell in cells.distinct
    )
    # An hour is parsed as the time of a day that is 0.
    spelt = [
        f"{int(c) // 100}:{int(c) % 100}"
        if packed and c.isdigit()
        else re.sub(r"^1\d{3}-\S+ |^(\d+)[.,]0$", r"\1", c)
        for c in cells.distinct
    ]
    clock_s = dates.parse_times(
        np.array([f"1970/01/01 {c}" if c else "?" for c in spelt], dtype=object), "ymd", ""
    ).seconds
    seconds = found.seconds + clock_s[cells.of_row] + 60 * minute
    return replace(found, seconds=seconds, read_as=f"{found.read_as}, the time apart")


def rain_column(dated: Dated, columns: list[Any], hints: Hints) -> int | None:
    """Return the one column that can be rain, or None in a log of nothing but times."""
    names = dated.names
    if hints.column is not None:
        wanted = str(hints.column).lower()
        exact = [i for i, name in enumerate(names) if name.lower() == wanted]
        found = exact or [
            i
            for i in range(len(names))
            if wanted == str(i + 1) or (wanted in names[i].lower() and not wanted.isdigit())
        ]
        if len(found) != 1:
            raise InputError(
                f"column is '{hints.column}'. Choose one of {_listed(names, range(len(names)))}."
            )
        return found[0]

    def holds_numbers(column: Any) -> bool:
        cells = {without_unit(clean(cell)) for cell in column[:: len(column) // 5000 + 1]}
        sample = {cell for cell in cells if cell.lower() not in marks.WORDS}
        numbers = sum(map(is_number, sample))
        return (
            numbers > 0
            and numbers >= sum(not (is_number(cell) or is_missing(cell)) for cell in sample) / 3
        )

    numeric = [
        i
        for i, column in enumerate(columns)
        if i not in dated.time.values()
        and (headers.unit_in(dated.captions[i]) or not _OTHER_UNIT.search(dated.captions[i]))
        and holds_numbers(column)
    ]
    possible = [
        i for i in numeric if not _NO_RAIN.search(names[i]) or (headers.is_about_rain(names[i]))
    ]
    possible = [i for i in possible if not _QUALITY.search(names[i])]
    possible = possible or [i for i in numeric if re.search("station|staz", names[i], re.I)]
    chosen = _likeliest(dated, possible)
    if len(chosen) > 1:
        raise InputError(f"which column holds the rain? Give column: {_listed(names, chosen)}.")
    if not chosen and any(
        i not in dated.time.values() and not _NO_RAIN.search(names[i]) and names[i]
        for i in range(len(names))
    ):
        raise InputError(
            f"no column holds numbers that could be rain: {_listed(names, range(len(names)))}."
        )
    return chosen[0] if chosen else None


def _likeliest(dated: Dated, possible: list[int]) -> list[int]:
    names, captions = dated.names, dated.captions
    if "MESS_DATUM" in names and (german := [i for i in possible if names[i] in _DWD_RAIN]):
        return german
    depths = [i for i in possible if headers.unit_in(captions[i]) not in (None, "mm/h", "in/h")]
    named = [i for i in possible if headers.is_about_rain(captions[i])]
    if named and all(captions[i].lower() in ("p", "rh") for i in named):
        return sorted({*named, *depths})  # as likely pressure or humidity
    # A depth beside intensities is a table of storms as often as a series.
    is_plain = len(depths) == 1 and sum(bool(headers.unit_in(captions[i])) for i in possible) == 1
    return named or (depths if is_plain else possible)


def without_unit(cell: str) -> str:
    return re.sub(r"(?<=\d) ?mm$", "", cell)


def _listed(names: list[str], columns: Any) -> str:
    return ", ".join(f"'{names[i]}'" if names[i] else str(i + 1) for i in columns)

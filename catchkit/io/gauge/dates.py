"""Dates and times in any usual spelling. Each distinct one is parsed once."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from catchkit.core.errors import InputError
from catchkit.core.quantities import Floats
from catchkit.io.table import clean

_MONTHS = (
    "jan|gen|ene",
    "feb|fev",
    "mar|mrz|mrt",
    "apr|avr|abr",
    "ma[yig]|mei",
    "jun|giu|juin",
    "jul|lug|juil",
    "aug|ago|aou",
    "sep|set",
    "o[ck]t|ott|out",
    "nov",
    "de[cz]|dic",
)
_WEEKDAY = re.compile(
    r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? "
    r"|^(?:lun|mar|mer|gio|ven|sab|dom)[a-z]*,? (?=\d+ [a-z])"
)
_DAY = re.compile(
    r"(\d{1,4}|[a-z]{3,10})[-/. _]+(\d{1,2}|[a-z]{3,10})(?:st|nd|rd|th)?[-/., _]+(\d{1,4})\.?"
)
_COMPACT = re.compile(r"((?:1[89]|20)\d\d)([01]\d)([0-3]\d)[ t_]?(\d\d)?:?(\d\d)?:?(\d\d)?z?")
_BEFORE_COLON = re.compile(r"(.*?)[ t_,-]+(?:ore |at )?(\d\d?)")
_AFTER_COLON = re.compile(
    r"(\d\d?)(?::(\d\d?(?:[.,]\d+)?))? ?(?:([ap])\.? ?m\.?)?"
    r" ?(?:h|(z|utc|gmt)?(?:([+-]\d\d?):?(\d\d)?)?)"
)
_DOTTED = re.compile(r"(.*[-/. ]\d{2,4}) (\d\d?)(?:[.h](\d\d)(?:\.(\d\d))?)?")
_CLOCK_FIRST = re.compile(
    r"^\s*(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?),? +(\d+[-/. ]\w+[-/. ]\d+)\s*$", re.I
)
_JOINED = re.compile(r"^(\d\d?)([a-z]{3})(\d\d(?:\d\d)?)$")  # 01Jan2001
_DAY_S = 86_400
_EPOCH = date(1970, 1, 1).toordinal()

Parts = tuple[str, str, str]


@dataclass(frozen=True, eq=False)
class Times:
    """Seconds since 1970 on the file's own clock; NaN where a cell is no date."""

    seconds: Floats
    read_as: str
    has_offsets: bool = False


def is_date(cell: str) -> bool:
    head, colon, tail = _CLOCK_FIRST.sub(r"\2 \1", cell).lower().partition(":")
    return _day_and_clock(head, bool(colon)) is not None and (not colon or _rest(tail) is not None)


def is_plain_iso(cell: str) -> bool:
    return bool(re.fullmatch(r"\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d)?)?", cell))


def is_clock(cell: str) -> bool:
    return bool(
        re.fullmatch(r"[0-2]?\d[:.][0-5]\d(?:[:.]\d\d(?:\.\d+)?)?(?: ?[ap]\.?m\.?)?", cell, re.I)
    )


def month_number(word: str) -> int | None:
    plain = unicodedata.normalize("NFKD", word.lower()).encode("ascii", "ignore").decode()
    return next((i for i, starts in enumerate(_MONTHS, 1) if re.match(starts, plain)), None)


def parse_times(cells: Any, order: str | None, caption: str) -> Times:
    """Parse a column. Stamps with UTC offsets are put on the clock of the lowest offset."""
    if cells.dtype.kind == "M":
        unit_s = np.timedelta64(1, "s") / np.diff(np.arange(2).view(cells.dtype))[0]
        return Times(np.where(np.isnat(cells), np.nan, cells.view(np.int64) / unit_s), "year first")
    if order in (None, "ymd") and (iso := _iso(cells)) is not None:
        return Times(iso, "year first")
    if _CLOCK_FIRST.match(cells[0]):
        cells = [_CLOCK_FIRST.sub(r"\2 \1", cell) for cell in cells]
    parts = [cell.partition(":") for cell in cells]
    head_of, heads = pd.factorize(np.array([part[0] + part[1] for part in parts], dtype=object))
    tail_of, tails = pd.factorize(np.array([part[2] for part in parts], dtype=object))
    found = [_day_and_clock(clean(h).lower().removesuffix(":"), h.endswith(":")) for h in heads]
    distinct = list(dict.fromkeys(entry[0] for entry in found if entry))
    order = order or _order(distinct, caption)
    days = {day: _day_number(day, order) for day in distinct}
    day_s = np.array([days[entry[0]] * _DAY_S if entry else np.nan for entry in found])[head_of]
    clock_s = np.array([entry[1] if entry else np.nan for entry in found])[head_of]

    rests = [_rest(clean(tail).lower()) if tail else (0, np.nan, np.nan) for tail in tails]
    rest_s, half_day, offset_s = np.array([rest or (np.nan,) * 3 for rest in rests], dtype=float)[
        tail_of
    ].T
    clock_s = np.where(np.isnan(half_day), clock_s, clock_s % 43_200 + half_day) + rest_s
    seconds = np.where(clock_s <= _DAY_S, day_s + clock_s, np.nan)
    has_offsets = not np.isnan(offset_s).all()
    if has_offsets:
        seconds -= np.nan_to_num(offset_s - np.nanmin(offset_s))
    first = {"d": "day", "m": "month", "y": "year"}[order[0]]
    return Times(seconds, f"{first} first" + ", with UTC offsets" * has_offsets, has_offsets)


def _iso(cells: Any) -> Floats | None:
    """The quick way, for a column that is all plain ISO 8601 but for a few stray rows."""
    if not is_plain_iso(cells[0]):
        return None
    try:
        parsed = pd.to_datetime(cells, format="ISO8601", errors="coerce", cache=False)
    except ValueError:
        return None
    failed = np.flatnonzero(parsed.isna())
    if parsed.tz is not None or any(is_date(clean(cell)) for cell in set(cells[failed])):
        return None
    seconds = parsed.to_numpy().astype("M8[s]").astype(float)
    seconds[failed] = np.nan
    # pandas also takes a bare year or month for a date.
    for i in np.flatnonzero(seconds % _DAY_S == 0):
        seconds[i] = seconds[i] if len(cells[i]) >= 8 else np.nan
    return np.asarray(seconds)


def _day_and_clock(head: str, before_colon: bool) -> tuple[Parts, int] | None:
    if compact := _COMPACT.fullmatch(head):
        year, month, day, *clock = compact.groups()
        return (year, month, day), _seconds(*clock)
    timed = (_BEFORE_COLON if before_colon else _DOTTED).fullmatch(head)
    if timed and (parts := _day(timed[1])):
        return parts, _seconds(*timed.groups()[1:])
    return (parts, 0) if not before_colon and (parts := _day(head)) else None


def _seconds(*clock: str | None) -> int:
    return sum(int(part or 0) * unit for part, unit in zip(clock, (3600, 60, 1), strict=False))


@lru_cache(maxsize=1 << 16)
def _day(text: str) -> Parts | None:
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    plain = _JOINED.sub(r"\1 \2 \3", plain)
    found = _DAY.fullmatch(_WEEKDAY.sub("", plain).replace(" de ", " "))
    if not found or not all(part.isdigit() or month_number(part) for part in found.groups()):
        return None
    return found[1], found[2], found[3]


def _rest(tail: str) -> tuple[float, float, float] | None:
    """Return the seconds past the hour, those that am or pm add, and those of the UTC offset."""
    found = _AFTER_COLON.fullmatch(tail)
    if not found or int(found[1]) > 59:
        return None
    minute, second, half, universal, hours, minutes = found.groups()
    offset_s = np.nan if not (universal or hours) else 0.0
    if hours:
        offset_s = int(hours) * 3600 + int(hours[0] + (minutes or "0")) * 60
    half_day = {"a": 0, "p": 43_200}.get(half, np.nan)
    return int(minute) * 60 + round(float((second or "0").replace(",", "."))), half_day, offset_s


def _order(days: list[Parts], caption: str) -> str:
    """Return the only order of day, month and year that all the dates fit."""
    if all(len(day[0]) == 4 and day[0].isdigit() for day in days):
        return "ymd"
    fitting = {
        order: np.mean([np.isfinite(_day_number(day, order)) for day in days])
        for order in ("dmy", "mdy", "ymd")
    }
    orders = [order for order, share in fitting.items() if share == max(fitting.values())]
    if len(orders) > 1:
        # With two-digit years, the day is the part that takes the most values.
        variety = [len(set(part)) for part in zip(*days, strict=True)]
        if "ymd" in orders and variety[2] != max(variety[:2]):
            orders = ["ymd"] if variety[2] > max(variety[:2]) else [o for o in orders if o != "ymd"]
        if re.search(r"(?:dd|gg|jj|tt)\W?mm", caption.lower()) and "dmy" in orders:
            return "dmy"
        if re.search(r"(?<!y\W)(?<!y)mm\W?dd", caption.lower()) and "mdy" in orders:
            return "mdy"
    if len(orders) > 1:
        raise InputError(
            f"a date such as {'/'.join(days[0])} could have the day or the month first. "
            f"Give date_order: {' or '.join(orders)}."
        )
    return orders[0]


def _day_number(parts: Parts, order: str) -> float:
    if len(parts[0]) == 4 and parts[0].isdigit():
        order = "ymd"
    year, month, day = (parts[order.index(part)] for part in "ymd")
    if not (year.isdigit() and day.isdigit() and len(year) in (2, 4)):
        return np.nan
    number = int(year)
    if len(year) == 2:
        number += 2000 if number <= date.today().year % 100 else 1900
    try:
        found = date(number, int(month) if month.isdigit() else month_number(month) or 0, int(day))
    except ValueError:
        return np.nan
    return found.toordinal() - _EPOCH if 1700 < number < 2200 else np.nan

"""Finding a time series in a file: its first row, its header and its time columns."""

import re
from dataclasses import dataclass

import numpy as np

from catchkit.io.gauge import dates, headers
from catchkit.io.gauge.hints import Hints
from catchkit.io.numbers import is_number
from catchkit.io.table import Reading, Row, only_sheet

_PARTS = {
    "year": r"years?|yr|yyyy|yy|anno|ann[eé]e|jahr|a[nñ]o|aaaa",
    "month": r"month|mon?|mm|mese|mois|monat|mes",
    "day": r"day|dy|dd|giorno|gg|jour|tag|d[ií]a",
    "doy": r"doy|julian ?day|day ?of ?(?:the )?year",
    "hour": r"hours?|hr|hh|hh24|ora|ore|heure|stunde|hora",
    "minute": r"minutes?|min|mn|mi|minuti|minuto",
    "clock": r"time|hhmm|hrmn|orario|zeit|uhrzeit",
}
# Names that mean a part only just after another: the part before, and the one they then mean.
_SHORT_PARTS = {
    ("year", "m"): "month",
    ("month", "d"): "day",
    ("month", "tg"): "day",
    ("day", "h"): "hour",
    ("hour", "mm"): "minute",
    ("hour", "m"): "minute",
}
_AROUND_PART = re.compile(r"^year month day .* in | format in .*| (?:utc|gmt|local|lst)$")
_TIME_TITLE = re.compile(r"dat[eau]|time|stamp|giorno|tempo|fecha|zeit|epoch", re.I)


@dataclass(frozen=True, eq=False)
class Dated:
    """Where a series lies. ``time`` maps "date" or the names of its parts to columns."""

    reading: Reading
    first: Row
    time: dict[str, int]
    names: list[str]
    captions: list[str]  # all that stands above each column
    preamble: str
    header_line: int | None

    @property
    def width(self) -> int:
        return len(self.names)


def find_series(found: list[Reading], hints: Hints) -> Dated | None:
    """Return the reading with the most dated rows, unless they are a year apart."""
    candidates = [(*place, reading) for reading in found if (place := _locate(reading, hints))]
    if not candidates:
        return None
    most = max(count for count, *_ in candidates)
    best = {reading: dated for count, dated, reading in candidates if count == most}
    return best[only_sheet([(reading, dated.first) for reading, dated in best.items()])[0]]


def _locate(reading: Reading, hints: Hints) -> tuple[float, Dated] | None:
    rows = [row for row in reading.head if row.line > (hints.header_line or 0) - 1]
    for i, row in enumerate(rows):
        if not (any(map(is_number, row.cells)) or any(map(dates.is_date, row.cells))):
            continue
        header = _header(rows[:i], row, hints)
        time = _time_columns(row.cells, header.cells if header else [])
        following = [r for r in rows[i:] if time and is_dated(r.cells, time)]
        # A lone date, such as that of the download, is followed by rows that have none.
        if (
            not following
            or sum(r in following for r in rows[i : i + 6]) <= len(rows[i : i + 6]) / 2
        ):
            continue
        stray = len(rows) > i + 3 and not all(r in following for r in rows[i : i + 3])
        if stray and any(_TIME_TITLE.search(" ".join(r.cells)) for r in rows[i + 1 : i + 3]):
            continue
        if hints.kind is None and _is_yearly(following, time):
            return None
        above = [r for r in rows[:i] if header and r.line >= header.line]
        width = max(len(r.cells) for r in following)
        names = [name.lstrip("#% ") for name in header.cells] if header else []
        if reading.separator == " " and len(names) != width:  # "Date Time" may head one cell or two
            names = ([""] * width + names)[-width:]
            above = [Row(0, names)]
        names = names or [""] * width
        captions = [
            " ".join(r.cells[c] for r in above if c < len(r.cells)) for c in range(len(names))
        ]
        preamble = "\n".join(
            " ".join(r.cells) for r in reading.head if r.line < (header or row).line
        )
        # A reading that also finds numbers beats one that takes the whole line for a date.
        numbers = np.mean(
            [
                any(is_number(c) for k, c in enumerate(r.cells) if k not in time.values())
                for r in following
            ]
        )
        dated = Dated(
            reading, row, time, names, captions, preamble, header.line if header else None
        )
        return len(following) + float(numbers) + (len(names) > 1) / 4, dated
    return None


def _header(above: list[Row], first: Row, hints: Hints) -> Row | None:
    """Return the best-named of the last few rows above the data."""
    if hints.header_line:
        return above[0] if above else None

    def named(row: Row) -> tuple[int, ...]:
        known = [
            bool(_TIME_TITLE.search(cell) or headers.is_about_rain(cell) or part_named(cell))
            and len(cell) < 60
            for cell in row.cells
        ]
        return (
            len(row.cells) >= len(first.cells),
            min(sum(known), 1),
            -sum(map(is_number, row.cells)),
            sum(known),
        )

    near = [row for row in above[-6:] if not any(map(dates.is_date, row.cells))]
    best = max(near, key=named, default=None)
    return best if best and (len(best.cells) > 1 or len(first.cells) == 1) else None


def part_named(name: str) -> str | None:
    word = re.sub(r"[(\[].*|^[#% ]+", "", name.lower()).replace("_", " ").strip()
    word = _AROUND_PART.sub("", word)
    return next((part for part, words in _PARTS.items() if re.fullmatch(words, word)), None)


def _time_columns(cells: list[str], names: list[str]) -> dict[str, int]:
    parts: dict[str, int] = {}
    part = None
    for i, name in enumerate(names[: len(cells)]):
        # In the last column, or with decimals, mm is the rain.
        is_whole = cells[i].isdigit() and i < len(cells) - 1
        short = _SHORT_PARTS.get((part or "", name.lower())) if is_whole else None
        if part := short or part_named(name):
            parts.setdefault(part, i)
    dated = [i for i, cell in enumerate(cells) if dates.is_date(cell)]
    if dated:
        # Of a step's start and end, the start comes first; either will do.
        titled = [i for i in dated if i < len(names) and _TIME_TITLE.search(names[i])]
        at = (titled or dated)[0]
        time = {"date": at}
        # A spreadsheet shows a bare date with its midnight.
        bare = cells[at].endswith(" 00:00:00") and any(
            ":" in cell and dates.is_clock(cell) for cell in cells
        )
        if not bare and (":" in cells[at] or (len(cells[at]) > 10 and cells[at].isdigit())):
            return time
        clocks = [
            i
            for i, cell in enumerate(cells)
            if dates.is_clock(cell)
            and (":" in cell or i in (parts.get("clock"), parts.get("hour")))
        ]
        time |= (
            {"clock": clocks[0]}
            if clocks
            else {p: parts[p] for p in ("clock", "hour", "minute") if p in parts and parts[p] != at}
        )
        if clocks and "".join(cells[clocks[0] + 1 : clocks[0] + 2]).lower() in ("am", "pm"):
            time["half"] = clocks[0] + 1
        return time
    if "year" in parts and ({"month", "day"} <= set(parts) or "doy" in parts):
        return parts
    for i, (name, cell) in enumerate(zip(names, cells, strict=False)):
        if _TIME_TITLE.search(name) and re.fullmatch(
            r"[2-5]\d{4}(?:[.,]\d+)?|\d{9,10}|\d{13}", cell
        ):
            return {"serial": i}
    return {}


def is_dated(cells: list[str], time: dict[str, int]) -> bool:
    part, column = next(iter(time.items()))
    if part not in ("date", "serial"):
        column = time["year"]
    return column < len(cells) and (dates.is_date if part == "date" else is_number)(cells[column])


def _is_yearly(rows: list[Row], time: dict[str, int]) -> bool:
    """Tell annual maxima that carry their dates from a series."""
    if "serial" in time:
        return False
    cells = [row.cells[time.get("date", time.get("year", 0))] for row in rows]
    years = [found[0] for cell in cells if (found := re.search(r"(?:1[89]|20)\d\d", cell))]
    return len(years) > 1 and len(set(years)) > 0.8 * len(years)

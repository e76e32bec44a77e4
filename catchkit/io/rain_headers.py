"""Durations and units, as the headers of rain tables name them in English and Italian."""

import re

_HOURS_IN = {
    r"min(?:s|ut[eio]s?|uten)?|mn|m|'": 1 / 60,
    r"h(?:rs?|ours?|eures?|oras?)?|or[ae]": 1.0,
    r"d(?:ays?)?|giorn[oi]|gg?": 24.0,
}
_DURATION = re.compile(
    r"(?<![\d.,])(\d+(?:[.,]\d+)?|\d/\d)[ _-]?(?:"
    + "|".join(f"({unit})" for unit in _HOURS_IN)
    + r")(?:(\d\d)(?:min|m|')?)?(?![a-z\d])"  # the last group is the minutes of 1h30
)
_PER_HOUR = r"(?: ?/ ?|_per_| per |_)(?:h|hr|hour|ora)(?![a-z])|[ *·]h\^?[-\u2212]1"

# Millimetres in one unit, and whether it is an intensity.
RAIN_UNITS = {
    "mm": (1.0, False),
    "0.1mm": (0.1, False),
    "cm": (10.0, False),
    "in": (25.4, False),
    "mm/h": (1.0, True),
    "in/h": (25.4, True),
}
_UNIT_WORDS = {
    "mm/h": rf"(?<![a-z])mm(?:{_PER_HOUR}|hr?(?![a-z]))",
    "in/h": rf"(?<![a-z])in(?:ch(?:es)?)?(?:{_PER_HOUR})",
    "0.1mm": r"tenths|decimi|(?:0[.,]1|1/10) ?mm",
    "mm": r"(?<![a-z])(?:mm|millimet[a-z]+)(?![a-z/])",
    "cm": r"(?<![a-z])cm(?![a-z/])",
    "in": r"(?<![a-z])(?:inch(?:es)?|pollici)(?![a-z])|(?:^|[(\[_ ])in\.?(?:$|[)\]_])",
}
_YEAR = re.compile(r"(?<![a-z])(?:years?|yr|yyyy|ann[oi]|ann[eé]e|jahr|a[nñ]o)(?![a-z])")
_NOT_A_DEPTH = re.compile(r"(?<![a-z])(?:date|data|time|flag|quality|start|inizio)(?![a-z])")
_INTENSITY = re.compile(r"intensit|(?<![a-z])rate(?![a-z])")


def is_year_header(header: str) -> bool:
    return bool(_YEAR.search(header.lower())) and duration_h(header) is None


def duration_h(header: str) -> float | None:
    """Return the hours that a column's header names, such as 1h, 3 ore or depth_15min_mm."""
    found = _only_duration(header)
    if found is None:
        return None
    if found[5]:
        return float(found[1].replace(",", ".")) + int(found[5]) / 60 if found[3] else None
    top, _, bottom = found[1].replace(",", ".").partition("/")
    hours = float(top) / float(bottom or 1) if bottom != "0" else 0
    return hours * list(_HOURS_IN.values())[(found.lastindex or 0) - 2] or None


def counts_days(header: str) -> bool:
    """Tell whether a duration is in days, which in yearbooks means fixed calendar days."""
    found = _only_duration(header)
    return bool(found and found[4])


def unit_in(text: str) -> str | None:
    """Return the key of RAIN_UNITS that a header or title names, if any."""
    lower = text.lower()
    return next((unit for unit, words in _UNIT_WORDS.items() if re.search(words, lower)), None)


def speaks_of_intensity(text: str) -> bool:
    return bool(_INTENSITY.search(text.lower()))


def _only_duration(header: str) -> re.Match[str] | None:
    found = list(_DURATION.finditer(header.lower()))
    return found[0] if len(found) == 1 and not _NOT_A_DEPTH.search(header.lower()) else None

"""What the headers and titles of rain tables say: durations, units and return periods."""

import re

from catchkit.core.errors import InputError
from catchkit.core.quantities import Values
from catchkit.core.warnings import warn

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
    "0.01in": (0.254, False),
    "mm/h": (1.0, True),
    "in/h": (25.4, True),
}
# 00045 is the USGS code for inches of rain.
_UNIT_WORDS = {
    "mm/h": rf"(?<![a-z])mm(?:{_PER_HOUR}|hr?(?![a-z]))",
    "in/h": rf"(?<![a-z])in(?:ch(?:es)?)?(?:{_PER_HOUR})",
    "0.01in": r"hundredths|(?:0[.,]01|1/100) ?in|(?<![a-z])in(?:ch(?:es)?)? ?[x*\u00d7] ?100(?!\d)",
    "0.1mm": r"(?:tenths|10ths)(?! of (?:an )?in)|d[eé]cim(?:i|[ao]s)|dixi[eè]me|zehntel|tiende"
    r"|(?:0[.,]1|1/10(?:e|th)?) ?(?:de |of (?:a )?)?(?:mm|millim)"
    r"|mm\)? ?[x*\u00d7/] ?(?:10|0[.,]1)(?![\d.,]| ?(?:m|h|d|'))",
    "mm": r"(?<![a-z])(?:mm|millimet[a-z]+)(?![a-z/])",
    "cm": r"(?<![a-z])cm(?![a-z/])",
    "in": r"(?<![a-z])(?:inch(?:es)?|pollici)(?![a-z])|(?<!\d)00045(?!\d)"
    r"|(?:^|[(\[_ ])in\.?(?:$|[)\]_])",
}
_SCALED = re.compile(r"(?<![a-z])(?:mm|cm|inch(?:es)?)\)? ?[x*\u00d7] ?\d")
_RATE = re.compile(
    r"(?<![a-z])(mm|cm|in(?=/)|inch(?:es)?)"
    r"(?:(?:/| / (?=\d|(?:h|hr|hour|day|min)\b)|[ _]per[ _])(\d* ?[a-z]+[2²]?)"
    r"|[ *·.]([a-z]+)\^?[-\u2212]1)"
)
# The mm of dd-mm-yyyy, hh:mm or MM=month is no unit.
_DATE_PART = r"(?:yy(?:yy)?|aa(?:aa)?|jj(?:jj)?|dd|gg|tt|hh(?:24)?|ss)"
_DATE_FORMAT = re.compile(
    rf"(?<![a-z])(?:mm[-/.:]{_DATE_PART}|mm dd|{_DATE_PART}[-/.: ]mm)"
    rf"(?:[-/.: ]{_DATE_PART}|[-/.:]mm|(?<=hh) mm)*(?![a-z])|(?<![a-z])mm ?= ?m[a-z]+"
)
_YEAR = re.compile(r"(?<![a-z])(?:years?|yr|yyyy|ann[oi]|ann[eé]e|jahr|a[nñ]o)(?![a-z])")
_NOT_A_DEPTH = re.compile(
    r"(?<![a-z])(?:date|data|time|flag|quality|start|inizio|giorno del|ora del)(?![a-z])"
)
_INTENSITY = re.compile(r"intensit|(?<![a-z])rate(?![a-z])")


_ABOUT_RAIN = re.compile(
    r"rain|precip|piogg|précip|pluie|pluv|lluvia|chuva|niederschlag|regen|neerslag|maxim|massim|intensit"
    r"|\bunit(?:s|à|é)?\b|(?<![a-z])(?:prcp|pcp|ppt|prec|rr|rh|p)(?![a-z])"
)
_NOT_ITS_UNIT = re.compile(r"resol|risol|accura|precis|snow|neve|\btip\b|bucket")
_PERIOD = re.compile(
    r"(?:tr?|rp)?[ _=]*(\d+(?:[.,]\d+)?)[ _-]*(?:yr?s?|years?|ann[io]|ans?|a)?(?:[ _(]+mm\)?)?"
)
_PERIOD_TITLE = re.compile(r"return|ritorno|retour|retorno|recurrence|\b(?:tr|rp|ari)\b|^t$")


def is_about_rain(text: str) -> bool:
    return bool(_ABOUT_RAIN.search(text.lower()))


def names_return_period(header: str) -> bool:
    return bool(_PERIOD_TITLE.search(header.lower().replace("_", " ")))


def return_period(cell: str) -> float | None:
    """Return the years of a label such as 50, tr50 or 50 yr."""
    found = _PERIOD.fullmatch(cell.lower())
    return float(found[1].replace(",", ".")) if found else None


def hours_in(header: str) -> float | None:
    """Return the hours in the unit that a header such as "duration (min)" names."""
    words = re.findall(r"[a-z]+", header.lower())
    return next(
        (h for unit, h in _HOURS_IN.items() for word in words if re.fullmatch(unit, word)), None
    )


def legend_of(name: str, preamble: str) -> str | None:
    """Return the line of the title that explains a column, such as "RR : rain in 0.1 mm"."""
    found = name and re.search(rf"^\W*{re.escape(name)}(?: ?[:=]| [-(]| {{2}}).*", preamble, re.M)
    return found[0] if found else None


def unit_text(caption: str, preamble: str, name: str = "") -> str:
    """Return the words that give a column's unit, if any.

    Its own decide, then its line of the legend, then the nearest line of the title about rain.
    """
    titles = [line for line in reversed(preamble.splitlines()) if is_about_rain(line)]
    own = [line for line in titles if name and re.match(rf"\W*{re.escape(name)}\b", line)]
    for text in (caption, legend_of(name, preamble) or "", *own, *titles):
        if (unit_in(text) or rate_in(text)) and not _NOT_ITS_UNIT.search(text.lower()):
            return text
    return ""


def warn_of_title(unit: str, line: str) -> None:
    warn(
        "rain-unit-assumed",
        f"The gauge file's values are taken to be in {unit}, from its line '{line}'. "
        "Give the unit to confirm or change that.",
    )


def stated_unit(caption: str, preamble: str, name: str = "") -> str | None:
    """Return the key of RAIN_UNITS that the file names for a column."""
    text = unit_text(caption, preamble, name)
    if unit := unit_in(text):
        if unit in ("mm", "cm", "in") and _SCALED.search(text.lower()):
            raise InputError(f"'{text}' scales its unit. Give the unit: {', '.join(RAIN_UNITS)}.")
        if unit != "mm" and text != caption:
            warn_of_title(unit, text)
        return unit
    if _INTENSITY.search(caption.lower()):
        raise InputError(f"column '{caption}' holds intensities. Give the unit: mm/h or in/h.")
    if _INTENSITY.search(preamble.lower()):
        warn(
            "rain-unit-assumed",
            "The gauge file's title speaks of intensity but names no unit; the values are taken "
            "as depths. Give the unit if they are not.",
        )
    return None


def to_mm(unit: str, hours: Values) -> Values:
    """Return what a value in the unit is multiplied by to give its depth over a time."""
    millimetres, is_intensity = RAIN_UNITS[unit]
    return millimetres * hours if is_intensity else millimetres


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
    lower = _DATE_FORMAT.sub(" ", text.lower())
    return next((unit for unit, words in _UNIT_WORDS.items() if re.search(words, lower)), None)


def rate_in(text: str) -> tuple[str, str] | None:
    """Return the unit of depth and what it is divided by, from words such as "rain (mm/day)"."""
    lower = _DATE_FORMAT.sub(" ", text.lower())
    found = _RATE.search(lower)
    if found is None:
        return None
    depth = "in" if found[1].startswith("in") else found[1]
    scaled = unit_in(lower[: found.end(1)])
    return scaled if scaled in ("0.1mm", "0.01in") else depth, (found[2] or found[3]).strip()


def _only_duration(header: str) -> re.Match[str] | None:
    found = list(_DURATION.finditer(header.lower()))
    return found[0] if len(found) == 1 and not _NOT_A_DEPTH.search(header.lower()) else None

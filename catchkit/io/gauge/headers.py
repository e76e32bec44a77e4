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
    "0.01in": r"hundredths|(?:0[.,]01|1/100) ?in",
    "0.1mm": r"tenths(?! of (?:an )?in)|decimi|(?:0[.,]1|1/10) ?mm",
    "mm": r"(?<![a-z])(?:mm|millimet[a-z]+)(?![a-z/])",
    "cm": r"(?<![a-z])cm(?![a-z/])",
    "in": r"(?<![a-z])(?:inch(?:es)?|pollici)(?![a-z])|(?<!\d)00045(?!\d)"
    r"|(?:^|[(\[_ ])in\.?(?:$|[)\]_])",
}
_YEAR = re.compile(r"(?<![a-z])(?:years?|yr|yyyy|ann[oi]|ann[eé]e|jahr|a[nñ]o)(?![a-z])")
_NOT_A_DEPTH = re.compile(
    r"(?<![a-z])(?:date|data|time|flag|quality|start|inizio|giorno del|ora del)(?![a-z])"
)
_INTENSITY = re.compile(r"intensit|(?<![a-z])rate(?![a-z])")


_ABOUT_RAIN = re.compile(
    r"rain|precip|piogg|pluie|pluv|lluvia|chuva|niederschlag|regen|neerslag|maxim|massim|intensit"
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


def stated_unit(caption: str, preamble: str) -> str | None:
    """The column's own words decide, then the nearest line of the title that is about rain."""
    if unit := None if _NOT_ITS_UNIT.search(caption.lower()) else unit_in(caption):
        return unit
    for line in reversed(preamble.splitlines()):
        unit = unit_in(line)
        if unit and is_about_rain(line) and not _NOT_ITS_UNIT.search(line.lower()):
            if unit != "mm":
                warn(
                    "rain-unit-assumed",
                    f"The gauge file's values are taken to be in {unit}, from its line '{line}'. "
                    "Give the unit to confirm or change that.",
                )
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
    lower = text.lower()
    return next((unit for unit, words in _UNIT_WORDS.items() if re.search(words, lower)), None)


def _only_duration(header: str) -> re.Match[str] | None:
    found = list(_DURATION.finditer(header.lower()))
    return found[0] if len(found) == 1 and not _NOT_A_DEPTH.search(header.lower()) else None

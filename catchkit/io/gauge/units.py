"""What the values of a time series measure."""

import re
from dataclasses import dataclass
from typing import Self

import numpy as np

from catchkit.core.errors import InputError
from catchkit.core.quantities import Values
from catchkit.core.warnings import warn
from catchkit.io.gauge import headers
from catchkit.io.gauge.hints import Hints
from catchkit.io.gauge.locate import Dated
from catchkit.io.gauge.rows import Rows

_COUNTS_TIPS = re.compile(r"tips|counts?\b|clicks|pulses|scatti|basculat|events?\b", re.I)
_TIP_SIZE = re.compile(
    r"(?:tip|bucket|scatto)\D{0,25}?(\d*[.,]\d+) ?(mm|in)"
    r"|(\d*[.,]\d+) ?(mm|in)\w*(?: per | ?/ ?)(?:tip|scatto)",
    re.I,
)
_PER_STEP = re.compile(r"(?:time ?)?step|interval|period|m[2²]")


@dataclass(frozen=True)
class Unit:
    """``mm`` is the depth of one unit; for an intensity, that in an hour."""

    name: str
    mm: float
    is_intensity: bool = False

    @classmethod
    def named(cls, name: str) -> Self:
        return cls(name, *headers.RAIN_UNITS[name])

    @classmethod
    def tips(cls, tip_mm: float) -> Self:
        return cls(f"tips of {tip_mm:g} mm", tip_mm)

    def to_mm(self, hours: Values) -> Values:
        return self.mm * hours if self.is_intensity else self.mm


def unit_of(dated: Dated, index: int | None, rows: Rows, kind: str, hints: Hints) -> Unit:
    if hints.tip_mm:
        return Unit.tips(hints.tip_mm)
    if hints.unit and index is not None:
        return Unit.named(hints.unit)
    caption, known = "" if index is None else dated.captions[index], rows.known
    whole = bool((known[known > 0] % 1 == 0).all())
    if index is None or (
        whole and (_COUNTS_TIPS.search(caption) or known.max() == 1 == known.min())
    ):
        note = _TIP_SIZE.search("\n".join([dated.preamble, *dated.captions, *dated.first.cells]))
        if note is None:
            raise InputError("it counts tips, and does not say how much one holds. Give tip_mm.")
        size, unit = note[1] or note[3], note[2] or note[4]
        return Unit.tips(float(size.replace(",", ".")) * headers.RAIN_UNITS[unit.lower()][0])
    text = headers.unit_text(caption, dated.preamble, dated.names[index])
    if rate := _rate(text):
        if text != caption:
            headers.warn_of_title(rate.name, text)
        return rate
    if stated := headers.stated_unit(caption, dated.preamble, dated.names[index]):
        return Unit.named(stated)

    # No place has 200 inches a year for long, and no gauge in inches reads in steps of a tenth.
    rises = np.diff(known).clip(min=0) if kind == "counter" else known
    days, least = np.ptp(rows.seconds) / 86_400, rises[rises > 1e-9].min(initial=np.inf)
    yearly = rises.sum() * 365 / max(days, 1)
    if whole or not (yearly >= 200 if days >= 180 else least >= 0.0999):
        raise InputError(
            f"column '{dated.names[index] or index + 1}' names no unit, and its total of "
            f"{rises.sum():.6g} in {days:.0f} days does not tell. Give the unit: "
            f"{', '.join(headers.RAIN_UNITS)}; or tip_mm if it counts tips."
        )
    warn(
        "rain-unit-assumed",
        f"The gauge file names no unit. Its values are taken as mm, which makes "
        f"{rises.sum():.6g} mm in {days:.0f} days. Give the unit to confirm or change that.",
    )
    return Unit.named("mm")


def _rate(text: str) -> Unit | None:
    """Read a unit such as mm/day or mm/10min."""
    found = headers.rate_in(text)
    if found is None:
        return None
    depth, per = found
    mm = headers.RAIN_UNITS[depth][0]
    if _PER_STEP.fullmatch(per):
        return Unit.named(depth)
    hours = headers.duration_h(per if per[0].isdigit() else f"1 {per}")
    if per in ("s", "sec", "second"):
        hours = 1 / 3600
    if hours is None:
        raise InputError(
            f"'{text}' names the unit {depth}/{per}, which is not known. Give the unit: "
            f"{', '.join(headers.RAIN_UNITS)}."
        )
    return Unit(f"{depth}/{per}", mm / hours, is_intensity=True)

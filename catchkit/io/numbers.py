"""Numbers as people spell them in tables."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from catchkit.core.errors import InputError

_MISSING = re.compile(
    r"[-\u2012-\u2015\u2212»>?*./_]*|#?n[./]?[ad]\.?|nan|m|mq|null|none|missing|mancante|\\n", re.I
)
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?", re.I)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([., '\u2019])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?")


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def is_number(cell: str) -> bool:
    cell = _signed(cell)
    return bool(_PLAIN.fullmatch(cell) or _GROUPED.fullmatch(cell))


@dataclass(frozen=True)
class NumberStyle:
    """The decimal marks that a table shows beyond doubt; they settle cells such as 1,234."""

    marks: frozenset[str]
    stated: bool = False

    @classmethod
    def of(cls, cells: Iterable[str], stated: str | None = None) -> Self:
        if stated:
            return cls(frozenset(stated), stated=True)
        plain = (cell for cell in map(_signed, cells) if _PLAIN.fullmatch(cell))
        certain = "".join(cell for cell in plain if not _GROUPED.fullmatch(cell))
        return cls(frozenset(mark for mark in ".," if mark in certain))

    def __str__(self) -> str:
        return "decimal comma" if "," in self.marks else "decimal point"

    def parse(self, cell: str) -> float:
        """Return a cell's number, or NaN for a mark that means missing."""
        if is_missing(cell):
            return math.nan
        text = _signed(cell)
        plain, grouped = _PLAIN.fullmatch(text), _GROUPED.fullmatch(text)
        if grouped and plain and self.stated and grouped[1] not in self.marks:
            text = text.replace(grouped[1], "")
        elif grouped and plain:
            mark = grouped[1]
            if (self.marks or {"."}) != {mark}:
                raise InputError(
                    f"'{cell}' may have a decimal mark or a thousands separator. "
                    "Write it with the same decimal mark as the rest, and no separator."
                )
        elif grouped:
            text = text.replace(grouped[1], "")
        elif not plain:
            raise InputError(f"'{cell}' is not a number. Correct it, or leave it empty if unknown.")
        return float(text.replace(",", "."))


def _signed(cell: str) -> str:
    return cell.replace("\u2212", "-").replace("\u2013", "-")

"""What a result's tables, columns and codes are called for people: see ``names.toml``."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from catchkit.core.quantities import unit_of
from catchkit.report.formulas.glossary import unit_text
from catchkit.report.wording import Words

_NUMBER = re.compile(r"(?<=_)\d[\d.]*(?:e\+\d+)?")


@cache
def _names() -> dict[str, Any]:
    return tomllib.loads((files(__package__) / "names.toml").read_text("utf-8"))


def _look_up(words: Words, section: str, *keys: str) -> str | None:
    for key in keys:
        if pair := _names()[section].get(key):
            return str(pair[words.language == "it"])
        if pair := _names()[section].get(_NUMBER.sub("#", key)):
            numbers = map(words.decimals, _NUMBER.findall(key))
            return str(pair[words.language == "it"].replace("#", "{}").format(*numbers))
    return None


def _name(words: Words, section: str, key: str, table: str = "") -> str:
    """A key that has no name stands for itself, and is noted as missing."""
    if (found := _look_up(words, section, f"{table}.{key}", key)) is None:
        words.missing.add(key)
    return found or key


def table_title(words: Words, table: str) -> str:
    return _name(words, "tables", table)


def raster_unit(words: Words, unit: str) -> str:
    """Return a grid's unit for print; nothing for ratios, counts and classes."""
    if unit in ("1", "cells") or unit.startswith("class"):
        return ""
    return unit_text(words, unit.replace("t/ha/yr", "t/(ha yr)"))


def column_unit(words: Words, column: str) -> str:
    own = _names()["units"]
    endings = (e for e in own if column == e or (e.startswith("_") and column.endswith(e)))
    ending = max(endings, key=len, default="")
    return unit_text(words, own[ending] if ending else unit_of(column))


def column_head(words: Words, column: str, table: str = "") -> str:
    """Return a column's name with its unit."""
    name, unit = _name(words, "columns", column, table), column_unit(words, column)
    return f"{name}, {unit}" if unit else name


def code_name(words: Words, code: str) -> str:
    """A word that is not a code, such as the name of a user's own lining, stays as it is."""
    pair = _names()["values"].get(code)
    return str(pair[words.language == "it"]) if pair else code


def unit_name(words: Words, unit_id: str) -> str:
    """Return a hillslope unit's id with its side in words; the reach's own id stays."""
    return re.sub(r"(?<=-)[a-z]+(?=(-\d+)?$)", lambda side: code_name(words, side[0]), unit_id)

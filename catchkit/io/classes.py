"""The table of coefficients for each land-cover code."""

import math
import re
from difflib import get_close_matches
from typing import Any

from catchkit.core.errors import InputError, Problems, suggest
from catchkit.core.quantities import FRACTION
from catchkit.core.warnings import warn_about
from catchkit.io.numbers import NumberStyle, is_number
from catchkit.io.sources import AnyPath, naming, reading, record_source
from catchkit.io.table import Table, read_table
from catchkit.runoff.concentration import CURVE_NUMBER
from catchkit.runoff.cover import COVER_TYPES

COEFFICIENTS = {
    "runoff_coefficient": FRACTION,
    "curve_number": CURVE_NUMBER,
    "usle_c": FRACTION,
    "usle_p": FRACTION,
}
_KNOWN = ("code", "cover_type", *COEFFICIENTS)
_ALIASES = {
    **dict.fromkeys(["lucode", "codice"], "code"),
    **dict.fromkeys(["runoff_coef", "runoff_coeff", "runoff"], "runoff_coefficient"),
    **dict.fromkeys(["c_factor", "c_usle"], "usle_c"),
    **dict.fromkeys(["p_factor", "p_usle", "p"], "usle_p"),
    "cn": "curve_number",
}
_EXPECTED = f"a column named code and at least one of {', '.join(_KNOWN[1:])}"

Classes = dict[str, dict[int, Any]]


def read_classes(path: AnyPath) -> Classes:
    """Return, for each known column of the table, its value by code; NaN for an empty cell."""
    with reading(path) as file:
        table = read_table(file, lambda cells: len(set(map(_key, cells)) & {*_KNOWN}), _EXPECTED)
        columns = _columns(table)
        rows = [
            row
            for row in table.rows
            if not row.cells[0].lower().startswith(("#", "total"))
            and any(is_number(row.cells[index]) for index in columns.values())
        ]
        style = NumberStyle.of(row.cells[index] for row in rows for index in columns.values())
        classes: Classes = {name: {} for name in columns if name != "code"}
        lines: dict[int, int] = {}
        problems = Problems()
        for row in rows:
            with problems.noting():
                table.require_complete(row)
                with naming(f"line {row.line}"):
                    code = _code(row.cells[columns["code"]], style)
                    if lines.setdefault(code, row.line) != row.line:
                        raise InputError(f"code {code} is also on line {lines[code]}. Keep one.")
                    for name in classes:
                        classes[name][code] = _coefficient(name, row.cells[columns[name]], style)
        problems.raise_any()
        if not rows:
            raise InputError("it has no rows. Add one for each code.")
    unused = [
        name
        for index, name in enumerate(table.header.cells)
        if name and index not in columns.values() and is_number(rows[0].cells[index])
    ]
    if missing := [name for name in COEFFICIENTS if name not in classes]:
        warn_about(
            "land-column-unused",
            "column",
            unused,
            f"The class table's {{}} went unused. To use one, name it {' or '.join(missing)}.",
        )
    record_source(
        file,
        f"{table.read_as}, {style}; {len(rows)} classes with {', '.join(classes)}"
        + (f"; not used: {', '.join(unused)}" if unused else ""),
    )
    return classes


def _key(header: str) -> str:
    words = re.sub(r"[(\[].*?[)\]]|([a-z])([A-Z])", r"\1 \2", header)
    key = re.sub(r"[\W_]+", "_", words.lower()).strip("_")
    return _ALIASES.get(key, key)


def _columns(table: Table) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, header in enumerate(table.header.cells):
        key = _key(header)
        if key in columns:
            raise InputError(f"there are two columns for {key}. Keep one.")
        if key in _KNOWN:
            columns[key] = index
    missing = [name for name in COEFFICIENTS if name not in columns]
    for header in table.header.cells:
        # A misspelt coefficient would silently give way to the study's single value.
        if _key(header) not in _KNOWN and (
            near := get_close_matches(_key(header), missing, 1, 0.85)
        ):
            raise InputError(f"column '{header}' is unknown. Did you mean '{near[0]}'?")
    if "c" in map(_key, table.header.cells) and {"usle_c", "runoff_coefficient"} & {*missing}:
        raise InputError("column 'C' could be either usle_c or runoff_coefficient. Rename it.")
    if "code" not in columns or len(columns) < 2:
        raise InputError(f"its columns are {', '.join(table.header.cells)}. It needs {_EXPECTED}.")
    return columns


def _code(cell: str, style: NumberStyle) -> int:
    code = style.parse(cell) if is_number(cell) else math.nan
    if not code.is_integer():
        raise InputError(f"the code is '{cell}'; it must be a whole number.")
    return int(code)


def _coefficient(name: str, cell: str, style: NumberStyle) -> Any:
    if name == "cover_type":
        kind = re.sub(r"[\W_]+", "-", cell.lower())
        if kind and kind not in COVER_TYPES:
            raise InputError(f"cover_type is '{cell}'. {suggest(kind, COVER_TYPES)}")
        return kind or math.nan
    with naming(f"column {name}"):
        value = style.parse(cell.removesuffix("%").strip()) / (100 if cell.endswith("%") else 1)
    if name == "curve_number" and 0 < value <= 1:
        raise InputError(
            f"curve_number is {cell}, and curve numbers run to 100. Check the columns."
        )
    return value if math.isnan(value) else float(COEFFICIENTS[name].require(name, value))

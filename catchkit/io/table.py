"""One reader for tables: CSV, aligned text, gzip and Excel, with any preamble."""

import csv
import gzip
import io
import re
import unicodedata
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from catchkit.core.errors import InputError
from catchkit.io.text import decode

MAX_BYTES = 50_000_000
_HEADER_WITHIN = 200  # lines
_SEPARATORS = {";": "semicolons", "\t": "tabs", ",": "commas", "|": "bars", " ": "spaces"}
# In aligned text, "15 min" and "rain (mm)" are single cells.
_ALIGNED_CELL = re.compile(r'"[^"]*"|(?:\d+ [^\W\d]+\b\S*|\S+)(?: [(\[][^)\]]*[)\]])?')

# Full-width forms become ASCII, and invisible marks go.
_PLAIN = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)} | dict.fromkeys(
    [0x200B, 0x200E, 0x200F, 0xFEFF]
)

HeaderScore = Callable[[list[str]], int]


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Table:
    """The rows below the header, without the empty ones; none is shorter than the header."""

    preamble: str
    header: Row
    rows: list[Row]
    read_as: str
    is_aligned_text: bool
    _widths: dict[int, int]

    def require_complete(self, row: Row) -> None:
        """Refuse a row whose cells cannot be matched to the columns with certainty."""
        columns, found = len(self.header.cells), self._widths[row.line]
        if found > columns:
            raise InputError(
                f"line {row.line} has {found} values, and the header has {columns}. If commas "
                "are decimal marks here, separate the columns with semicolons."
            )
        if found < columns and self.is_aligned_text:
            raise InputError(
                f"line {row.line} has {found} values, and the header has {columns}. "
                "Where spaces separate the columns, mark a missing value with --."
            )


def read_table(path: Path, score: HeaderScore, expected: str) -> Table:
    """Read the table whose header the caller recognises best.

    ``score`` counts the known columns in a row. The separator, the sheet and the header's line
    are those that score highest. ``expected`` describes a header, for the error.
    """
    best: list[tuple[list[Row], int, str]] = []
    highest = 0
    for rows, read_as in _readings(_contents(path), path.name):
        scores = [score(row.cells) for row in rows[:_HEADER_WITHIN]]
        top = max(scores, default=0)
        if top > highest:
            best, highest = [], top
        if top == highest > 0:
            best.append((rows, scores.index(top), read_as))
    if not best:
        raise InputError(f"no header row was found. It needs {expected}.")
    if len(best) > 1 and best[0][2].startswith("Excel"):
        sheets = " and ".join(read_as for *_, read_as in best[:2])
        raise InputError(f"both {sheets} hold such a table. Save the one to use in its own file.")

    rows, at, read_as = best[0]
    header, body = rows[at], [row for row in rows[at + 1 :] if row.cells != rows[at].cells]
    columns = len(header.cells)
    return Table(
        preamble="\n".join(" ".join(row.cells) for row in rows[:at]),
        header=header,
        rows=[Row(row.line, row.cells + [""] * (columns - len(row.cells))) for row in body],
        read_as=f"{read_as}, header on line {header.line}",
        is_aligned_text=read_as.endswith("spaces"),
        _widths={row.line: len(row.cells) for row in body},
    )


def _contents(path: Path) -> bytes:
    with path.open("rb") as file:
        zipped = file.read(2) == b"\x1f\x8b"
    try:
        with gzip.open(path) if zipped else path.open("rb") as opened:
            data = opened.read(MAX_BYTES + 1)
    except (EOFError, zlib.error):
        raise InputError("the gzip file is damaged. Download or compress it again.") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"it is larger than {MAX_BYTES // 10**6} MB, the limit for a table.")
    return data


def _readings(data: bytes, name: str) -> Iterator[tuple[list[Row], str]]:
    """Yield each way in which the file could be a table."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is in Excel's old .xls format. Save it as .xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        yield from _sheets(data)
        return
    text, encoding = decode(data, name)
    for separator, plural in _SEPARATORS.items():
        if separator in text:
            yield _split(text, separator), f"{encoding} text, separated by {plural}"


def _split(text: str, separator: str) -> list[Row]:
    if separator == " ":
        lines = enumerate(text.split("\n"), 1)
        return _tidy((number, _ALIGNED_CELL.findall(line)) for number, line in lines)
    for quoting in (csv.QUOTE_MINIMAL, csv.QUOTE_NONE):  # a stray quote must not swallow rows
        reader = csv.reader(
            io.StringIO(text), delimiter=separator, quoting=quoting, skipinitialspace=True
        )
        try:
            rows = [(reader.line_num, cells) for cells in reader]
        except csv.Error:
            continue
        if not any(cell.count("\n") > 1 or cell.endswith("\n") for _, row in rows for cell in row):
            return _tidy(iter(rows))
    return []


def _sheets(data: bytes) -> Iterator[tuple[list[Row], str]]:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, not of values
            values = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
            formulas = openpyxl.load_workbook(io.BytesIO(data))
    except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError, OSError):
        raise InputError("it is not a readable Excel workbook. Save it as .xlsx or CSV.") from None
    for sheet in values.worksheets:
        if sheet.sheet_state == "visible":
            # A formula that was never calculated shows as itself, not as a missing value.
            pairs = zip(sheet.values, formulas[sheet.title].values, strict=True)
            rows = ([_shown(*cell) for cell in zip(*pair, strict=True)] for pair in pairs)
            yield _tidy(enumerate(rows, 1)), f"Excel sheet '{sheet.title}'"


def _shown(value: object, formula: object) -> str:
    if value is None:
        return "" if formula is None or '""' in str(formula) else str(formula)
    return str(value)


def _tidy(rows: Iterator[tuple[int, list[str]]]) -> list[Row]:
    tidy = []
    for line, raw in rows:
        cells = [_clean(cell) for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            tidy.append(Row(line, cells))
    return tidy


def _clean(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).translate(_PLAIN)
    cell = " ".join(cell.split())
    quoted = re.fullmatch(r"""=?"(.*)"|'(.*)'|'(.*)""", cell)
    return quoted[quoted.lastindex or 0].strip() if quoted else cell

"""One reader for tables: CSV, aligned text, gzip and Excel, with any preamble."""

import csv
import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path

from catchkit.core.errors import InputError, suggest
from catchkit.io.excel import xls_sheets, xlsx_sheets
from catchkit.io.text import decode

MAX_BYTES = 1_000_000_000
MAX_ROWS = 1_000_000  # of a table that is not a time series
_START_BYTES = 1_000_000
HEAD_LINES = 300  # the header must be among these
SEPARATORS = {";": "semicolons", "\t": "tabs", ",": "commas", "|": "bars", " ": "spaces"}
# In aligned text, "15 min" and "rain (mm)" are single cells.
_ALIGNED_CELL = re.compile(
    r'"[^"]*"|(?:\d+ (?:min\w*|h|hours?|hr|or[ae]|days?|giorn[oi])\b\S*|\S+)'
    r"(?: [(\[][^)\]]*[)\]])?",
    re.I,
)
# Full-width forms become ASCII, and invisible marks go.
_PLAIN = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)} | dict.fromkeys(
    [0x200B, 0x200E, 0x200F, 0xFEFF]
)

HeaderScore = Callable[[list[str]], int]


@dataclass(frozen=True)
class Layout:
    """What a user may state about a table instead of leaving it to be guessed."""

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    header_line: int | None = None


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]


@dataclass(frozen=True, eq=False)
class Text:
    """A file's text. Of a long, plain file only the start is read until the rest is asked for."""

    start: str
    encoding: str
    plain_file: Path | None = None

    @cached_property
    def whole(self) -> str:
        if self.plain_file is None:
            return self.start
        return decode(self.plain_file.read_bytes(), self.plain_file.name)[0]


@dataclass(frozen=True, eq=False)
class Reading:
    """One way to see a file as rows: a sheet, or the text cut at a separator."""

    description: str
    sheet_rows: list[Row] = field(default_factory=list)
    text: Text | None = None
    separator: str = ""

    @cached_property
    def head(self) -> list[Row]:
        if self.text is None:
            return self.sheet_rows[:HEAD_LINES]
        return split(
            "".join(islice(io.StringIO(self.text.start[:_START_BYTES]), HEAD_LINES)), self.separator
        )

    def rows(self, most: int = MAX_ROWS) -> list[Row]:
        if self.text is None:
            return self.sheet_rows
        if self.text.whole.count("\n") > most:
            raise InputError(f"it has more than {most:,} rows, the limit for such a table.")
        return split(self.text.whole, self.separator)


@dataclass(frozen=True)
class Table:
    """The rows below the header, without the empty ones; none is shorter than the header."""

    preamble: str
    header: Row
    rows: list[Row]
    read_as: str
    is_aligned_text: bool = False
    widths: dict[int, int] = field(default_factory=dict)  # by line, as they were written

    def require_complete(self, row: Row) -> None:
        """Refuse a row whose cells cannot be matched to the columns with certainty."""
        columns = len(self.header.cells)
        found = self.widths.get(row.line, columns)
        if found > columns or (found < columns and self.is_aligned_text):
            raise width_error(row.line, found, columns)


def width_error(line: int, found: int, columns: int) -> InputError:
    remedy = (
        "If commas are decimal marks here, separate the columns with semicolons."
        if found > columns
        else "Where spaces separate the columns, mark a missing value with --."
    )
    return InputError(f"line {line} has {found} values, and the header has {columns}. {remedy}")


def read_table(path: Path, score: HeaderScore, expected: str) -> Table:
    """Read the table whose header the caller recognises; ``expected`` describes such a header."""
    table = find_table(readings(path, Layout()), score)
    if table is None:
        raise InputError(f"no header row was found. It needs {expected}.")
    return table


def find_table(
    found: list[Reading], score: HeaderScore, header_line: int | None = None
) -> Table | None:
    """Take the separator, sheet and line at which ``score`` counts the most known columns."""
    scored = [
        (score(row.cells), reading, row)
        for reading in found
        for row in reading.head
        if header_line in (None, row.line)
    ]
    highest = max((points for points, *_ in scored), default=0)
    if not highest:
        return None
    best = [(reading, row) for points, reading, row in scored if points == highest]
    reading, header = only_sheet(best)
    rows = reading.rows()
    body = [row for row in rows if row.line > header.line and row.cells != header.cells]
    columns = len(header.cells)
    return Table(
        preamble="\n".join(" ".join(row.cells) for row in rows if row.line < header.line),
        header=header,
        rows=[Row(row.line, row.cells + [""] * (columns - len(row.cells))) for row in body],
        read_as=f"{reading.description}, header on line {header.line}",
        is_aligned_text=reading.separator == " ",
        widths={row.line: len(row.cells) for row in body},
    )


def only_sheet(candidates: list[tuple[Reading, Row]]) -> tuple[Reading, Row]:
    """Return the first of equally good places, unless they are on different sheets."""
    sheets = list(dict.fromkeys(r.description for r, _ in candidates if not r.separator))
    if len(sheets) > 1:
        raise InputError(
            f"both {sheets[0]} and {sheets[1]} hold such a table. Save one in its own file; for a "
            "gauge, sheet can name it."
        )
    return candidates[0]


def readings(path: Path, layout: Layout) -> list[Reading]:
    """Return each way in which the file could be a table."""
    with path.open("rb") as file:
        data = file.read(_START_BYTES)
    is_long = len(data) == _START_BYTES and path.stat().st_size <= MAX_BYTES
    is_plain = (
        is_long and data.isascii() and b"\x00" not in data and b"\n" in data and not layout.encoding
    )
    data = data[: data.rindex(b"\n")] if is_plain else _contents(path)
    if data.startswith(b"PK\x03\x04"):
        sheets = dict(xlsx_sheets(data))
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        sheets = dict(xls_sheets(data))
    else:
        start, encoding = decode(data, path.name, layout.encoding)
        text = Text(start, encoding, path if is_plain else None)
        return [
            Reading(f"{encoding} text, separated by {plural}", text=text, separator=separator)
            for separator, plural in SEPARATORS.items()
            if layout.separator in (None, separator)
        ]
    if layout.sheet is not None and layout.sheet not in sheets:
        raise InputError(f"it has no sheet '{layout.sheet}'. {suggest(layout.sheet, sheets)}")
    return [
        Reading(f"Excel sheet '{title}'", _tidy(enumerate(rows, 1)))
        for title, rows in sheets.items()
        if layout.sheet in (None, title)
    ]


def split(text: str, separator: str) -> list[Row]:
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
            return _tidy(rows)
    return []


def clean(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).translate(_PLAIN)
    cell = " ".join(cell.split())
    quoted = cell[:1] in "='\"" and re.fullmatch(r"""=?"(.*)"|'(.*)'|'(.*)""", cell)
    return quoted[quoted.lastindex or 0].strip() if quoted else cell


def _contents(path: Path) -> bytes:
    with path.open("rb") as file:
        zipped = file.read(2) == b"\x1f\x8b"
    try:
        with gzip.open(path) if zipped else path.open("rb") as opened:
            data = opened.read(MAX_BYTES + 1) if path.stat().st_size <= MAX_BYTES else None
    except (EOFError, zlib.error):
        raise InputError("the gzip file is damaged. Download or compress it again.") from None
    if data is None or len(data) > MAX_BYTES:
        raise InputError(f"it is larger than {MAX_BYTES // 10**6} MB, the limit for a table.")
    return data


def _tidy(rows: Iterable[tuple[int, list[str]]]) -> list[Row]:
    tidy = []
    for line, raw in rows:
        cells = [clean(cell) for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            tidy.append(Row(line, cells))
    return tidy

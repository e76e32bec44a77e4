"""What a report is made of, whatever its format. Every text is plain and already translated."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from catchkit.core.method import Method
from catchkit.report.formulas.typesetting import Box
from catchkit.report.wording import Words


@dataclass(frozen=True)
class Heading:
    """Level 1 is a chapter. The headings of the front pages are not ``numbered``."""

    text: str
    level: int = 1
    numbered: bool = True
    new_page: bool = False
    number: str = ""


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["body", "note", "box"] = "body"


@dataclass(frozen=True)
class Cell:
    """A text with a remark in small print, which a ``flagged`` cell prints as a caution."""

    text: str
    remark: str = ""
    flagged: bool = False

    @property
    def has_long_word(self) -> bool:
        """Whether it must be broken anywhere, or it could push a table off the page."""
        return any(len(word) > 16 for word in self.text.split())


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Cell]


@dataclass(frozen=True)
class Table:
    """Columns by their heads. Those at the positions in ``text`` hold words; the rest, numbers."""

    caption: str
    columns: Mapping[str, Iterable[str | Cell]]
    text: Collection[int] = (0,)
    adopted: Collection[int] = ()
    number: int = 0

    def __post_init__(self) -> None:
        cells = {
            head: [cell if isinstance(cell, Cell) else Cell(str(cell)) for cell in column]
            for head, column in self.columns.items()
        }
        object.__setattr__(self, "columns", cells)

    @property
    def rows(self) -> list[tuple[Cell, ...]]:
        return list(zip(*self.columns.values(), strict=True))

    @property
    def is_dense(self) -> bool:
        return len(self.columns) > 9 or len(self.rows) > 30


@dataclass(frozen=True)
class Picture:
    png: bytes
    width_mm: float
    caption: str
    number: int = 0


class Symbol(NamedTuple):
    sign: Box
    meaning: str


@dataclass(frozen=True)
class Formula:
    """Lines of mathematics. ``wording`` stands in for an equation that is given in words.

    ``method`` is the one that is worked, if it is declared.
    """

    title: str
    source: str
    lines: Sequence[Box]
    symbols: Sequence[Symbol] = ()
    validity: str = ""
    outside_range: bool = False
    notes: str = ""
    wording: str = ""
    method: Method | None = None


@dataclass(frozen=True)
class Fields:
    """A title block. In a ``signature`` block, the empty fields are to be filled by hand."""

    entries: Mapping[str, str]
    signature: bool = False


@dataclass(frozen=True)
class Contents:
    """The place of the list of chapters."""


@dataclass(frozen=True)
class Screen:
    """Trusted HTML that only a browser shows."""

    title: str
    html: str


Block = Heading | Paragraph | Bullets | Table | Picture | Formula | Fields | Contents | Screen
Blocks = Iterator[Block]


@dataclass(frozen=True)
class Document:
    title: str
    author: str
    words: Words
    blocks: Sequence[Block]

    @property
    def chapters(self) -> list[Heading]:
        return [b for b in self.blocks if isinstance(b, Heading) and b.level == 1 and b.number]


def numbered(blocks: Iterable[Block]) -> Blocks:
    """Number the headings, the pictures and the tables that have a caption."""
    count: Counter[str] = Counter()
    for block in blocks:
        match block:
            case Heading(numbered=True, level=1):
                count["chapter"], count["section"] = count["chapter"] + 1, 0
                yield replace(block, number=str(count["chapter"]))
            case Heading(numbered=True):
                count["section"] += 1
                yield replace(block, number=f"{count['chapter']}.{count['section']}")
            case Table() | Picture() if block.caption:
                count[type(block).__name__] += 1
                yield replace(block, number=count[type(block).__name__])
            case _:
                yield block


def prose(*sentences: object, style: Literal["body", "note", "box"] = "body") -> Paragraph:
    """Join sentences into a paragraph. Whatever is not a text is a sentence that does not apply."""
    return Paragraph(" ".join(s for s in sentences if s and isinstance(s, str)), style)

"""The page's changes, made to the bytes of a study file so that all else in it stays as it is."""

import codecs
import os
import re
import shutil
import tempfile
import tomllib
from collections.abc import Iterator, MutableMapping
from difflib import SequenceMatcher
from itertools import chain
from pathlib import Path
from typing import Annotated, Any

import tomlkit
from pydantic import BaseModel, ConfigDict, Field, StringConstraints
from tomlkit.items import Array

from catchkit.core.errors import InputError
from catchkit.io.text import decode
from catchkit.study.points import outlet_name

Name = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, pattern=r"^[^\x00-\x1f\x7f]*$")
]

_LINE = re.compile(r"[^\r\n]*(?:\r\r\n|\r\n|\r|\n)|[^\r\n]+")
_OUTLET_HEADER = re.compile(r"""\s*\[\[\s*["']?outlets["']?\s*\]\]""")


class Message(BaseModel):
    """Something that the page sends."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class NewOutlet(Message):
    name: Name
    x: float
    y: float


class Edits(Message):
    """What is not saved yet. Outlets go by name, so the file may change in the meantime."""

    added: list[NewOutlet] = []
    renamed: dict[str, Name] = {}
    removed: list[str] = []
    stream_area_ha: Annotated[float, Field(gt=0)] | None = None
    return_periods: list[Annotated[float, Field(gt=1, le=1e5)]] = []  # besides the study's


def text_of(data: bytes) -> str:
    """Return a study file's text as a run reads it."""
    return decode(data, "the study file")[0].replace("\xa0", " ")


def apply_edits(data: bytes, edits: Edits, periods: list[float]) -> bytes:
    """Return a sound study file with the edits. ``periods`` are those that it has now."""
    if edits == Edits():
        return data
    before = text_of(data)
    document: Any = tomlkit.parse(before)
    if edits.stream_area_ha is not None:
        document["terrain"]["stream_area_ha"] = _number(edits.stream_area_ha)
    if (more := sorted(set(edits.return_periods) - set(periods))) and "rain" in document:
        if "return_periods" not in document["rain"]:
            document["rain"]["return_periods"] = list(map(_number, periods))
        listed = document["rain"]["return_periods"]
        for period in more:
            listed.insert(sum(other < period for other in listed), _number(period))

    outlets = document.get("outlets", [])
    gone = _rename(outlets, edits, document.get("language", "en").lower())
    for section in _sections(document):
        if (name := section.get("outlet")) in edits.removed:
            raise InputError(
                f"The study has outlet = '{name}' in another section. Remove that first."
            )
        if name in edits.renamed:
            section["outlet"] = tomlkit.string(edits.renamed[name])
    # A kept outlet is on its cell already, and must stay there whatever the threshold becomes.
    added = [outlet.model_dump() | {"snap_m": 0} for outlet in edits.added]
    if isinstance(outlets, Array):
        for index in reversed(gone):
            del outlets[index]
        for keys in added:
            outlets.append(table := tomlkit.inline_table())
            table.update(keys)
        gone, added = [], []
    return _spliced(data, before, _with_blocks(_lifted(before, document.as_string()), gone, added))


def replace_file(path: Path, old: bytes, new: bytes) -> None:
    """Give a file new content in one step, unless it no longer has the old."""
    file = path.resolve()
    try:
        if not os.access(file, os.W_OK):
            raise PermissionError(None, "it is read-only")
        with tempfile.TemporaryDirectory(prefix=".catchkit-", dir=file.parent) as stage:
            with (copy := Path(stage) / file.name).open("wb") as stream:
                stream.write(new)
                stream.flush()
                os.fsync(stream.fileno())
            shutil.copymode(file, copy)
            if file.read_bytes() != old:
                raise InputError(f"{path} has just been changed by another program. Save again.")
            copy.replace(file)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written ({error.strerror}). Mend that, and save again."
        ) from None


def _rename(outlets: list[Any], edits: Edits, language: str) -> list[int]:
    """Rename outlets, and return the positions of those to remove."""
    names = {
        index: outlet.get("name", outlet_name(index + 1, language))
        for index, outlet in enumerate(outlets)
        if "file" not in outlet
    }
    if lost := [name for name in edits.renamed if name not in names.values()]:
        raise InputError(f"The study file no longer has the outlet '{lost[0]}'. Discard the edits.")
    gone = [index for index, name in names.items() if name in edits.removed]
    for index, name in names.items():
        renumbered = "name" not in outlets[index] and gone and gone[0] < index
        if index not in gone and (name in edits.renamed or renumbered):
            # In double quotes, whatever it had: only they allow escapes.
            outlets[index]["name"] = tomlkit.string(edits.renamed.get(name, name))
    return gone


def _sections(content: Any) -> Iterator[MutableMapping[str, Any]]:
    """Yield the tables that name an outlet."""
    if isinstance(content, MutableMapping):
        if isinstance(content.get("outlet"), str):
            yield content
        content = list(content.values())
    if isinstance(content, list):
        yield from chain.from_iterable(map(_sections, content))


def _lifted(before: str, after: str) -> list[str]:
    """Return the lines, with new keys above the comments that introduce the next section."""
    old, new = (_LINE.findall(text.removesuffix("\n") + "\n") for text in (before, after))
    for change, _, _, first, last in SequenceMatcher(None, old, new, False).get_opcodes():
        top = first
        while change == "insert" and top and _is_remark(new[top - 1]):
            top -= 1
        new[top:last] = new[first:last] + new[top:first]
    return new


def _with_blocks(lines: list[str], gone: list[int], added: list[dict[str, Any]]) -> str:
    """Remove and add [[outlets]]. tomlkit would take the next section's comments along."""
    blocks = [
        _block(lines, number)
        for number, line in enumerate(lines)
        if _OUTLET_HEADER.match(line) and _is_toml("".join(lines[:number]))  # not within a text
    ]
    end = blocks[-1][-1] + 1 if blocks else len(lines)
    lines.insert(end, "".join(f"\n[[outlets]]\n{tomlkit.dumps(keys)}" for keys in added))
    for block in (blocks[index] for index in gone):
        spacer = [block[0] - 1] * (block[0] > 0 and lines[block[0] - 1] == "\n")
        for number in spacer + block:
            lines[number] = ""
    return "".join(lines)


def _block(lines: list[str], header: int) -> list[int]:
    """Return the numbers of a table's lines, but for those that are blank or only a comment."""
    numbers = [header]
    for number, line in enumerate(lines[header + 1 :], header + 1):
        if line.lstrip().startswith("["):
            break
        if not _is_remark(line):
            numbers.append(number)
    return numbers


def _is_remark(line: str) -> bool:
    return line.strip()[:1] in ("", "#")


def _is_toml(text: str) -> bool:
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return False
    return True


def _spliced(data: bytes, before: str, after: str) -> bytes:
    """Write the changed lines in the file's own encoding and line end, and keep the rest."""
    encoding = decode(data, "the study file")[1]
    if encoding in ("utf-16", "utf-32"):
        encoding += "-le" if data.startswith(codecs.BOM_UTF16_LE) else "-be"
    stored = data.decode(encoding, errors="surrogateescape").rstrip("\x1a\x00")
    mark = "\ufeff" * stored.startswith("\ufeff")
    own, old, new = (_LINE.findall(text) for text in (stored.lstrip("\ufeff"), before, after))
    line_end = own[0][len(own[0].rstrip("\r\n")) :] or "\n"
    parts = [mark]
    for change, start, end, first, last in SequenceMatcher(None, old, new, False).get_opcodes():
        changed = _escaped("".join(new[first:last]), encoding).replace("\n", line_end)
        parts += own[start:end] if change == "equal" else [changed]
    return "".join(parts).encode(encoding, errors="surrogateescape")


def _escaped(text: str, encoding: str) -> str:
    return "".join(c if c.encode(encoding, errors="ignore") else f"\\U{ord(c):08X}" for c in text)


def _number(value: float) -> float:
    return int(value) if value == int(value) and value < 1e15 else value

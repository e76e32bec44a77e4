"""Text as people's programs save it."""

import codecs
import re

from catchkit.core.errors import InputError
from catchkit.core.warnings import warn

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 1 << 16


def decode(data: bytes, name: str, stated: str | None = None) -> tuple[str, str]:
    """Return a file's text, with plain line ends, and its encoding."""
    encoding = stated or _marked_encoding(data) or "utf-8"
    try:
        text = data.decode(encoding)
    except (UnicodeDecodeError, LookupError):
        if stated:
            raise InputError(
                f"it is not in the encoding '{stated}'. Try utf-8 or cp1252."
            ) from None
        encoding = _code_page(data)
        text = data.decode(encoding, errors="replace")
        if encoding != "cp1252" and b"\x00" not in data:
            warn(
                "encoding-guessed",
                f"{name} is not clean UTF-8; it was read as {encoding}. If names look wrong, "
                "save it as UTF-8.",
            )
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError("it is not a text file. Save it as CSV or plain text.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text, encoding


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    for half, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if half.count(0) > 0.8 * len(half):
            return encoding
    return None


def _code_page(data: bytes) -> str:
    """Only names depend on this guess. Western text has no long runs of accented letters."""
    from charset_normalizer import from_bytes

    sample = data[:_SAMPLE_BYTES]
    as_utf8 = sample.decode("utf-8", errors="replace")
    if 2 * as_utf8.count("\ufffd") < sum(not letter.isascii() for letter in as_utf8):
        return "utf-8"  # with a stray byte
    best = from_bytes(sample).best() if re.search(rb"[\x80-\xff]{4}", sample) else None
    return best.encoding if best else "cp1252"

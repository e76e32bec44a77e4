"""The files that were read, and how, so that a user can check every guess."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from catchkit.core.errors import InputError

AnyPath = str | PathLike[str]


@dataclass(frozen=True)
class Source:
    path: Path
    read_as: str


_sources: ContextVar[list[Source] | None] = ContextVar("sources", default=None)


def record_source(path: Path, read_as: str) -> None:
    """Tell the enclosing ``collect_sources`` block, if any, how a file was read."""
    sources = _sources.get()
    if sources is not None and Source(path, read_as) not in sources:
        sources.append(Source(path, read_as))


@contextmanager
def collect_sources() -> Iterator[list[Source]]:
    sources: list[Source] = []
    token = _sources.set(sources)
    try:
        yield sources
    finally:
        _sources.reset(token)


@contextmanager
def naming(subject: object) -> Iterator[None]:
    """Put a file or key in front of each problem that the block raises."""
    try:
        yield
    except InputError as error:
        raise InputError(*(f"{subject}: {problem}" for problem in error.problems)) from None


@contextmanager
def reading(path: AnyPath) -> Iterator[Path]:
    """Check that a file is there, and name it in whatever goes wrong while it is read."""
    file = Path(path)
    with naming(file):
        try:
            if not file.exists():
                raise InputError("there is no such file. Check the path.")
            yield file
        except OSError as error:
            reason = error.strerror or error.__cause__ or error
            raise InputError(f"it cannot be read ({reason}). Check the file.") from None

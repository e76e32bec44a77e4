"""Doubtful situations: Python warnings in the library, collected into the result of a run."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

NAMES_SHOWN = 5


class CatchkitWarning(UserWarning):
    """A doubt about a result. ``code`` is stable; ``message`` is for people."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.message} [{self.code}]"

    def to_dict(self) -> dict[str, str]:
        return {"code": self.code, "message": self.message}


_collected: ContextVar[list[CatchkitWarning] | None] = ContextVar("collected", default=None)


def warn(code: str, message: str) -> None:
    """Hand a warning to the enclosing ``collect_warnings`` block, or else to Python."""
    collected = _collected.get()
    if collected is None:
        warnings.warn(CatchkitWarning(code, message), stacklevel=3)
    elif all(earlier.args != (code, message) for earlier in collected):
        collected.append(CatchkitWarning(code, message))


def warn_about(code: str, noun: str, names: Iterable[object], message: str) -> None:
    """Warn once for all the named basins or reaches; ``{}`` in the message stands for them."""
    listed = [str(name) for name in names]
    if len(listed) == 1:
        warn(code, message.replace("{}", f"{noun} {listed[0]}"))
    elif listed:
        plural = noun + ("es" if noun.endswith("ch") else "s")
        shown = ", ".join(listed[:NAMES_SHOWN]) + (", ..." if listed[NAMES_SHOWN:] else "")
        warn(code, message.replace("{}", f"{len(listed)} {plural} ({shown})"))


@contextmanager
def collect_warnings() -> Iterator[list[CatchkitWarning]]:
    """Gather the warnings of a block, each once, instead of issuing them."""
    collected: list[CatchkitWarning] = []
    token = _collected.set(collected)
    try:
        yield collected
    finally:
        _collected.reset(token)

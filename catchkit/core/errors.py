"""The errors that catchkit raises on purpose."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class CatchkitError(Exception):
    """Base of every error that catchkit raises on purpose."""


class InputError(CatchkitError, ValueError):
    """Bad input. Each problem names the file or key, the value and the remedy."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class Problems(list[str]):
    """Gathers problems, so that a user can mend them all before the next try."""

    @contextmanager
    def noting(self) -> Iterator[None]:
        """Keep the problems of a block and go on."""
        try:
            yield
        except InputError as error:
            self.extend(error.problems)

    def raise_any(self) -> None:
        if self:
            raise InputError(*self)


def suggest(word: str, choices: Iterable[str]) -> str:
    """Return the remedy for a word that is not among the choices."""
    known = list(choices)
    nearest = get_close_matches(word.lower(), known, n=1)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(known)}."

"""The errors that catchkit raises on purpose."""

from collections.abc import Iterable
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


def suggest(word: str, choices: Iterable[str]) -> str:
    """Return the remedy for a word that is not among the choices."""
    known = list(choices)
    nearest = get_close_matches(word.lower(), known, n=1)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(known)}."

"""How things go wrong: refused input, a case with no answer, and a fault of the machine."""

import warnings
from collections.abc import Iterable
from difflib import get_close_matches

from quakegrid.outcomes import Status

_MOST_CHOICES = 20


class InputError(ValueError):
    """The input was refused, and nothing ran. The message names the place and the cure."""


class StudyWarning(UserWarning):
    """The study runs, but perhaps not as its author meant."""


class CaseError(Exception):
    """One case ends without its outputs. The message is the reason that is stored with it."""

    def __init__(self, status: Status, reason: str) -> None:
        super().__init__(status, reason)
        self.status = status
        self.reason = reason

    def __str__(self) -> str:
        return self.reason


class MachineError(OSError):
    """A case could not be run, by no fault of its own. It is run again, and nothing is stored."""

    mark = -1
    """The case's turn in its batch, if it is known."""


def caution(message: str) -> None:
    warnings.warn(message, StudyWarning, stacklevel=3)


def some(names: list[str], most: int = 3) -> str:
    """The first few, for a message."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def suggest(name: str, known: Iterable[str]) -> str:
    """The cure for a name that is not known: the nearest one, or else some choices."""
    names = {choice.lower(): choice for choice in known}
    nearest = get_close_matches(name.lower(), names, n=1, cutoff=0.7)
    if nearest:
        return f"did you mean '{names[nearest[0]]}'?"
    if len(names) <= _MOST_CHOICES:
        return "use one of " + ", ".join(names.values())
    words = [word for word in name.lower().split("_") if len(word) > 2]
    ranked = get_close_matches(name.lower(), names, n=len(names), cutoff=0)
    ranked.sort(key=lambda choice: not any(word in choice for word in words))
    return f"the nearest of the {len(names)} names are " + ", ".join(names[n] for n in ranked[:5])

"""Work that several checks share is done once, and is kept for as long as what it is about.

Callers share the result, so they must not change it.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, Protocol, TypeVar

Memory = dict[Callable[..., Any], Any]


class Remembers(Protocol):
    """A trial, a skeleton or a group."""

    memory: Memory


Owner = TypeVar("Owner", bound=Remembers)
Context = TypeVar("Context")
T = TypeVar("T")


def remembered(function: Callable[[Owner], T]) -> Callable[[Owner], T]:
    """For a function of a trial, of a skeleton or of a group."""

    @wraps(function)
    def recall(owner: Owner) -> Any:
        if function not in owner.memory:
            owner.memory[function] = function(owner)
        return owner.memory[function]

    return recall


def in_every_trial(function: Callable[[Context, Owner], T]) -> Callable[[Context, Owner], T]:
    """For a function of a trial and a group that reads neither forces nor `current` sections."""

    @wraps(function)
    def recall(trial: Context, group: Owner) -> Any:
        if function not in group.memory:
            group.memory[function] = function(trial, group)
        return group.memory[function]

    return recall

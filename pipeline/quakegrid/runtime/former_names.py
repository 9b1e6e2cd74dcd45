"""Keep a field's released name working, for programs that were written against it."""

from collections.abc import Callable
from functools import wraps
from operator import attrgetter
from typing import Any, TypeVar

T = TypeVar("T", bound=type)


def formerly(**current: str) -> Callable[[T], T]:
    """Let a dataclass take and give each field under its former name too.

    That includes `dataclasses.replace`, where the former name wins over the copied value. A
    dataclass that inherits from it needs the decorator again, for its own `__init__`.
    """

    def decorate(cls: Any) -> Any:
        initialise = cls.__init__

        @wraps(initialise)
        def with_former_names(self: Any, *values: Any, **named: Any) -> None:
            for former in current.keys() & named.keys():
                named[current[former]] = named.pop(former)
            initialise(self, *values, **named)

        cls.__init__ = with_former_names
        for former, name in current.items():
            setattr(cls, former, property(attrgetter(name)))
        return cls

    return decorate

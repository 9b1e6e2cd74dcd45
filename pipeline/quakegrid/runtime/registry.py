"""Named collections of systems, analyses, codes and record formats."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Protocol, TypeVar


class Named(Protocol):
    @property
    def name(self) -> str: ...


T = TypeVar("T", bound=Named)


class Registry(Mapping[str, T]):
    """Entries by name, in the order of their registration."""

    def __init__(self, *entries: T) -> None:
        self._entries: dict[str, T] = {}
        for entry in entries:
            self.register(entry)

    def register(self, entry: T) -> None:
        self._entries[entry.name] = entry

    def __getitem__(self, name: str) -> T:
        return self._entries[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)


@cache
def load_plugins() -> None:
    """Import the modules that other packages list as `quakegrid.plugins` entry points."""
    from importlib.metadata import entry_points

    for plugin in entry_points(group="quakegrid.plugins"):
        plugin.load()

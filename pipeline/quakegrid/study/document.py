"""A study's YAML, with the line of every key.

Scalars follow YAML 1.2, so `1e9` is a number and `no` is text. A repeated key is an error.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from quakegrid.errors import InputError
from quakegrid.text import plain, read_text

Key = tuple[str | int, ...]
"""The way from the top of a document to one of its values."""

_CONSTANTS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[-+]?\d{1,18}")
_REAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_MOST_VALUES = 1_000_000
_DEEPEST = 30


@dataclass
class Document:
    name: str
    """How messages refer to it."""
    folder: Path
    """Where its relative paths start."""
    content: Any = None
    lines: dict[Key, int] = field(default_factory=dict)
    flags: dict[Key, str] = field(default_factory=dict)
    """The command-line flag that a key came from, if any did."""
    problems: list[str] = field(default_factory=list)

    def locate(self, key: Key) -> str:
        for depth in range(len(key), 0, -1):
            if key[:depth] in self.flags:
                return f"{self.name}: {self.flags[key[:depth]]}"
        starts = (key[:depth] for depth in range(len(key), 0, -1))
        line = next((self.lines[start] for start in starts if start in self.lines), None)
        place = self.name if line is None else f"{self.name}, line {line}"
        names = ".".join(part for part in key if isinstance(part, str))
        return f"{place}: {names}" if names else place

    def refuse(self, key: Key, message: str) -> None:
        """Note a problem, and go on to find the others."""
        problem = f"{self.locate(key)}: {message}"
        if problem not in self.problems:
            self.problems.append(problem)

    @contextmanager
    def reading(self, *key: str | int) -> Iterator[None]:
        """Note a `ValueError` in the block as a problem with this key."""
        try:
            yield
        except ValueError as error:
            self.refuse(key, str(error))

    def stop_if_refused(self) -> None:
        if self.problems:
            raise InputError("\n".join(self.problems))


def from_file(path: Path) -> Document:
    document = Document(str(path), path.parent)
    document.content = _parse(read_text(path), document)
    document.stop_if_refused()
    return document


def from_mapping(content: Mapping[str, Any]) -> Document:
    return Document("study", Path(), plain_data(content))


def parse_value(text: str) -> Any:
    """A value as it would be read from a study file."""
    return _parse(text, Document(repr(text), Path()))


def plain_data(value: Any) -> Any:
    """Python's and numpy's containers and scalars, as those that YAML gives."""
    if isinstance(value, Mapping):
        return {str(key): plain_data(item) for key, item in value.items()}
    if isinstance(value, Path) or hasattr(value, "units"):
        return str(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    return [plain_data(v) for v in value] if isinstance(value, list | tuple | range) else value


def _parse(text: str, document: Document) -> Any:
    try:
        root = yaml.compose(text, Loader=yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        cure = (
            "indent with spaces"
            if "'\\t'" in str(error.problem)
            else "check the indents, brackets and quotes"
        )
        line = f", line {mark.line + 1}" if mark else ""
        raise InputError(f"{document.name}{line}: is not YAML ({error.problem}); {cure}") from None
    except (yaml.YAMLError, RecursionError):
        raise InputError(f"{document.name}: is not YAML; save the study as plain text") from None
    return None if root is None else _Builder(document).value(root, ())


class _Builder:
    def __init__(self, document: Document) -> None:
        self._document, self._values = document, 0

    def value(self, node: yaml.Node, key: Key) -> Any:
        self._values += 1
        if self._values > _MOST_VALUES or len(key) > _DEEPEST:
            raise InputError(
                f"{self._document.name}: passes the limit of {_MOST_VALUES:,} values or "
                f"{_DEEPEST} levels; check its aliases"
            )
        self._document.lines.setdefault(key, node.start_mark.line + 1)
        if isinstance(node, yaml.SequenceNode):
            return [self.value(item, (*key, i)) for i, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, key)
        return node.value if getattr(node, "style", None) else _scalar(node.value)

    def _mapping(self, node: yaml.MappingNode, key: Key) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for name_node, value_node in node.value:
            name = name_node.value if isinstance(name_node, yaml.ScalarNode) else "?"
            self._document.lines[(*key, name)] = name_node.start_mark.line + 1
            value = self.value(value_node, (*key, name))
            sources = value if isinstance(value, list) else [value]
            if name == "<<" and all(isinstance(source, dict) for source in sources):
                for source in sources:
                    merged = source | merged
                continue
            if name in own:
                self._document.refuse((*key, name), "is given twice; keep one")
            own[name] = value
        return merged | own


def _scalar(text: str) -> Any:
    if text.lower() in _CONSTANTS:
        return _CONSTANTS[text.lower()]
    number = plain(text)
    if _INTEGER.fullmatch(number):
        return int(number)
    return float(number) if _REAL.fullmatch(number) else text

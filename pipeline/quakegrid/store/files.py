"""Write a file so that it is never seen half written."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

UNFINISHED = ".partial"

_WAITS = (0.01, 0.05, 0.2, 0.5, 1.0, 2.0)  # seconds


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write, which then takes the place of this one."""
    partial = path.with_name(f".{path.name}{UNFINISHED}")
    try:
        yield partial
        move(partial, path)
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def atomically(path: Path) -> Iterator[BinaryIO]:
    with replacing(path) as partial, partial.open("w+b") as file:
        yield file
        file.flush()
        os.fsync(file.fileno())


def move(source: Path, target: Path) -> None:
    """Windows refuses for as long as a reader, or a virus scanner, has either of them open."""
    for wait in _WAITS:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(wait)
    source.replace(target)


def write_text(path: Path, text: str) -> None:
    with atomically(path) as file:
        file.write(text.encode())

"""The folder that a model's process shares with its parent."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

_LAST_WORDS = 300  # characters


@dataclass(frozen=True)
class Scratch:
    folder: Path

    @property
    def root(self) -> Path:
        """Holds the model's files, and those that it writes."""
        return self.folder / "case"

    @property
    def log(self) -> Path:
        return self.folder / "log"

    @property
    def stack(self) -> Path:
        """Where the model was when its process ended, as `faulthandler` writes it."""
        return self.folder / "stack"

    def clear(self) -> None:
        shutil.rmtree(self.root, ignore_errors=True)
        for file in (self.log, self.stack):
            file.write_bytes(b"")

    @contextmanager
    def unlogged(self) -> Iterator[None]:
        """For a command of ours, whose chatter would crowd out the model's own words."""
        size = self.log_size()
        yield
        os.truncate(self.log, size)

    def log_size(self) -> int:
        return self.log.stat().st_size

    def log_since(self, size: int) -> str:
        with self.log.open("rb") as log:
            log.seek(size)
            return log.read().decode(errors="replace").replace("\0", "")

    def log_tail(self, length: int) -> str:
        text = self.log_since(max(0, self.log_size() - 4 * length))
        return text.replace(str(self.root), "")[-length:]

    def last_words(self) -> str:
        """For the end of a reason; empty if nothing was printed."""
        lines = [line for line in self.log_tail(_LAST_WORDS).splitlines() if line.strip()]
        return f"; it last printed: {' '.join(' '.join(lines[-3:]).split())}" if lines else ""

"""The files of a model, as they were when the study was read."""

import hashlib
import posixpath
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path


def mirrored(path: Path) -> str:
    """An absolute path, as a relative one under a scratch folder."""
    return posixpath.join("", *path.parts[1:])


@dataclass(frozen=True, eq=False)
class ModelFiles:
    """Paths are `mirrored`, so the files stand to each other as they do on the user's disk."""

    main: str
    contents: Mapping[str, bytes]
    import_folders: tuple[str, ...] = ()
    """Those besides its own in which the model finds local modules."""

    @property
    def name(self) -> str:
        return posixpath.basename(self.main)

    @property
    def is_tcl(self) -> bool:
        return self.main.lower().endswith(".tcl")

    def shown(self, path: str) -> str:
        """From the model's own folder."""
        return posixpath.relpath(f"/{path}", posixpath.dirname(f"/{self.main}"))

    @cached_property
    def checksums(self) -> dict[str, str]:
        """SHA-256 of each. A script's line endings do not count, since checkouts change them."""
        checksums = {}
        for path, content in sorted(self.contents.items()):
            script = path.lower().endswith((".py", ".tcl"))
            digest = hashlib.sha256(content.replace(b"\r\n", b"\n") if script else content)
            checksums[self.shown(path)] = digest.hexdigest()
        return checksums

    def unpack(self, root: Path) -> None:
        for folder in {posixpath.dirname(path) for path in self.contents}:
            (root / folder).mkdir(parents=True, exist_ok=True)
        for path, content in self.contents.items():
            (root / path).write_bytes(content)

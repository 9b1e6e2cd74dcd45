"""Finished cases, in files that each hold one or more batches.

A file is a NumPy archive of `<analysis>/<column>` arrays. It is never changed, only merged.
"""

import zipfile
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from quakegrid.store.files import atomically
from quakegrid.tables import Table, Tables, concatenate, failed

_SMALL = 4_000_000  # bytes
_MERGE_AT = 64  # small files


class CaseStore:
    def __init__(self, folder: Path, warn: Callable[[str], None]) -> None:
        self._folder, self._warn = folder, warn
        self._added = 0
        self._last = max((int(path.stem) for path in self._files()), default=0)

    def add(self, tables: Tables) -> None:
        self._write(tables)
        self._added += 1
        if self._added % _MERGE_AT == 0:
            self.merge()

    def keys(self, failures: bool) -> dict[str, np.ndarray]:
        """By analysis, the keys of the stored cases, with or without the failed ones."""
        found = defaultdict(list)
        for path in self._files():
            for analysis, table in self._read(path).items():
                found[analysis].append(table["key"] if failures else table["key"][~failed(table)])
        return {analysis: np.concatenate(keys) for analysis, keys in found.items()}

    def tables(self, analysis: str) -> Iterator[Table]:
        """Oldest first."""
        for path in self._files():
            yield from self._read(path, f"{analysis}/").values()

    def merge(self) -> None:
        """Join the small files, so that the number of files follows the size of the data."""
        group: list[Path] = []
        size = 0
        for path in self._files():
            if (own := path.stat().st_size) < _SMALL:
                group, size = [*group, path], size + own
            if size >= _SMALL:
                self._join(group)
                group, size = [], 0
        self._join(group)

    def _join(self, paths: list[Path]) -> None:
        if len(paths) < 2:
            return
        parts = defaultdict(list)
        for path in paths:
            for analysis, table in self._read(path).items():
                parts[analysis].append(table)
        self._write({analysis: concatenate(tables) for analysis, tables in parts.items()})
        for path in paths:
            path.unlink(missing_ok=True)

    def _files(self) -> list[Path]:
        return sorted(path for path in self._folder.glob("*.npz") if path.stem.isdigit())

    def _write(self, tables: Tables) -> None:
        self._last += 1
        arrays = {
            f"{a}/{name}": column for a, table in tables.items() for name, column in table.items()
        }
        with (
            atomically(self._folder / f"{self._last:09d}.npz") as file,
            zipfile.ZipFile(file, "w") as archive,
        ):
            for name, column in arrays.items():
                # Text is padded to its longest entry, and shrinks well. Numbers do not.
                archive.compression = (
                    zipfile.ZIP_DEFLATED if column.dtype.kind == "U" else zipfile.ZIP_STORED
                )
                with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                    np.lib.format.write_array(member, column, allow_pickle=False)

    def _read(self, path: Path, prefix: str = "") -> Tables:
        tables: Tables = defaultdict(dict)
        try:
            with path.open("rb") as file, np.load(file) as archive:
                for name in archive.files:
                    if name.startswith(prefix):
                        analysis, _, column = name.partition("/")
                        tables[analysis][column] = archive[name]
        except (zipfile.BadZipFile, zlib.error, EOFError, ValueError):
            path.replace(path.with_suffix(".damaged"))
            self._warn(f"{path} is damaged; it is set aside, and its cases will be computed again")
            return {}
        return tables

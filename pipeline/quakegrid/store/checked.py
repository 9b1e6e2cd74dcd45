"""Open a Zarr dataset so that every value that it gives is one that was written."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
import zarr
from zarr.buffer import default_buffer_prototype
from zarr.storage import MemoryStore

from quakegrid.outcomes.errors import InputError
from quakegrid.store.checksums import CHECKSUMS, METADATA, Checksum, DamageError, read_checksums
from quakegrid.store.folder import Folder

_CURE = "run the study again in its output folder, which rebuilds the dataset from the stored cases"


@dataclass(frozen=True)
class _CheckedFiles(Mapping[str, Any]):
    """A dataset's files, read as they are asked for.

    A later run in `folder` moves the dataset. Its files are then known by their checksums.
    """

    path: Path
    folder: Folder
    checksums: dict[str, Checksum]

    def __getitem__(self, name: str) -> Any:
        checksum = self.checksums[name]
        for file in self._of_that_size(name):
            with suppress(FileNotFoundError):
                if Checksum.of(content := file.read_bytes()) == checksum:
                    return default_buffer_prototype().buffer.from_bytes(content)
        raise _refusal(self.path, f"{self._fault(name)}, or later runs have replaced it")

    def __contains__(self, name: object) -> bool:
        return name in self.checksums

    def __iter__(self) -> Iterator[str]:
        return iter(self.checksums)

    def __len__(self) -> int:
        return len(self.checksums)

    def check_sizes(self) -> None:
        for name in self.checksums:
            if not any(self._of_that_size(name)):
                raise DamageError(self._fault(name))

    def _of_that_size(self, name: str) -> Iterator[Path]:
        for place in self._places():
            with suppress(FileNotFoundError, NotADirectoryError):
                if (place / name).stat().st_size == self.checksums[name].size:
                    yield place / name

    def _places(self) -> Iterator[Path]:
        yield self.path
        yield from self.folder.generations.glob("0*")
        yield self.folder.results

    def _fault(self, name: str) -> str:
        return f"{name} is {'damaged' if (self.path / name).exists() else 'missing'}"


def open_checked(path: Path, folder: Folder) -> xr.Dataset:
    """Raises `InputError`: at once for a file of the wrong size, and else as it reads."""
    try:
        files = _CheckedFiles(path, folder, read_checksums(path))
        files.check_sizes()
        store = MemoryStore(files, read_only=True)  # type: ignore[arg-type]
        if not (path / CHECKSUMS).exists():
            _check_unlisted(store, path)
    except DamageError as damage:
        raise _refusal(path, str(damage)) from None
    results: xr.Dataset = xr.open_zarr(store, chunks=None, zarr_format=3)
    return results


def _check_unlisted(store: MemoryStore, path: Path) -> None:
    """Without checksums, there are only signs to go by. A chunk of NaN alone is never written."""
    name = METADATA
    try:
        for name, array in zarr.open_group(store, mode="r").arrays():
            for block in np.ndindex(array.cdata_shape):
                array.blocks[block]
            emptied = any(
                own.is_dir() and not any(own.iterdir()) for own in (path / name).rglob("*")
            )
            lacking = name.startswith("status_") and array.nchunks_initialized < array.nchunks
            if emptied or lacking or not (path / name / METADATA).exists():
                raise DamageError(f"a part of {name} is missing")
    except DamageError:
        raise
    except Exception:  # the codecs let errors of many kinds out
        raise DamageError(f"{name} is damaged") from None


def _refusal(path: Path, fault: str) -> InputError:
    return InputError(f"{path}: {fault}; {_CURE}")

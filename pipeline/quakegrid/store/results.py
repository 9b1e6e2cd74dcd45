"""Publish and open `results.zarr`.

Each dataset is written whole as a new generation, and then a link is switched to it. A reader
never sees one half written, and one that `open_results` opened keeps its own values.
"""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import xarray as xr

from quakegrid.outcomes.errors import InputError
from quakegrid.store.folder import Folder, check_version

_GENERATIONS_KEPT = 3
_LOADED_UP_TO = 500e6  # bytes


@contextmanager
def publishing(folder: Folder) -> Iterator[Path]:
    """A place to write a dataset, which becomes the folder's results if all goes well."""
    older = sorted(path for path in folder.generations.glob("*.zarr") if path.stem.isdigit())
    number = int(older[-1].stem) + 1 if older else 1
    draft, generation = folder.generations / "draft", folder.generations / f"{number:06d}.zarr"
    shutil.rmtree(draft, ignore_errors=True)
    try:
        yield draft
        draft.rename(generation)
        for stale in folder.derived:
            stale.unlink(missing_ok=True)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    _switch(folder.results, generation)
    for path in older[: 1 - _GENERATIONS_KEPT]:
        shutil.rmtree(path, ignore_errors=True)


def _switch(link: Path, generation: Path) -> None:
    new, old = link.with_name(".results.new"), link.with_name(".results.old")
    _remove(new)
    try:
        new.symlink_to(generation.relative_to(link.parent), target_is_directory=True)
    except OSError:  # links are not allowed here, so readers get a copy
        shutil.copytree(generation, new)
    if link.is_dir() and not (link.is_symlink() and new.is_symlink()):
        _remove(old)
        link.rename(old)
    elif link.is_symlink() and not new.is_symlink():
        link.unlink()
    new.replace(link)
    _remove(old)


def _remove(path: Path) -> None:
    if path.is_symlink():
        path.unlink()
    shutil.rmtree(path, ignore_errors=True)


def open_results(folder: Folder) -> xr.Dataset:
    """It reads as it is used, and can until three more runs have ended."""
    path = folder.path if (folder.path / "zarr.json").is_file() else folder.results
    if folder.marker.is_file():
        folder.check()
    if not path.is_dir():
        raise InputError(f"{folder.path}: holds no results; run a study with this output folder")
    results: xr.Dataset = xr.open_zarr(path.resolve(), chunks=None)
    check_version(results.attrs.get("format_version"), path)
    return results


def loaded(results: xr.Dataset) -> xr.Dataset:
    """In memory, unless it is large."""
    if results.nbytes > _LOADED_UP_TO:
        return results
    texts = {name: _shared(v) for name, v in results.data_vars.items() if v.dtype.kind == "T"}
    return results.assign(texts).load()


def _shared(texts: xr.DataArray) -> xr.DataArray:
    """As Python's strings, since numpy's cannot hold a NaN and `Dataset.where` refuses them."""
    values = np.array([*map(sys.intern, texts.values.ravel().tolist())], object)
    return texts.copy(data=values.reshape(texts.shape))

"""The files that paths, folders and globs stand for."""

import glob
from collections.abc import Iterable
from pathlib import Path

from quakegrid.inputs.text import is_folder
from quakegrid.inputs.workbook import exists

_NOT_RECORDS = {".md", ".pdf", ".zip", ".png", ".yaml", ".yml", ".vt2", ".dt2"}
_HIDDEN = (".", "~$")  # the second is a lock on a workbook that is open


def find_files(folder: Path, patterns: Iterable[Path]) -> dict[Path, bool]:
    """Each with whether it was named, and not just found in a folder or by a glob."""
    return {path: exists(folder / own) for own in patterns for path in _files(folder, own)}


def _files(folder: Path, named: Path) -> list[Path]:
    path = folder / named
    if exists(path):
        return [path]
    if is_folder(path):
        found = [p for p in path.iterdir() if p.suffix.lower() not in _NOT_RECORDS]
    else:
        found = [folder / p for p in glob.glob(str(named), root_dir=folder, recursive=True)]  # noqa: PTH207
    files = sorted(p for p in found if p.is_file() and not p.name.startswith(_HIDDEN))
    if not files:
        raise ValueError(f"there is no record at {path}; paths are relative to the study file")
    return files

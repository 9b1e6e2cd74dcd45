"""Suites: a manifest, or a download from PEER, names records, their files and their properties."""

import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import cast

from quakegrid.inputs.csv_rows import read_rows
from quakegrid.inputs.text import File
from quakegrid.outcomes.errors import InputError

_SEARCH_RESULTS = "searchresults.csv"
_PEER_FILES = ("horizontal-1 acc. filename", "horizontal-2 acc. filename")
_PEER_COLUMNS = {
    "earthquake name": "event",
    "year": "year",
    "station name": "station",
    "magnitude": "magnitude",
    "mechanism": "mechanism",
    "rrup (km)": "distance_km",
    "vs30 (m/sec)": "vs30",
    "scale factor": "peer_scale",
}
_SOILS = ((750, "I"), (375, "II"), (175, "III"), (0, "IV"))  # from this Vs30 up, in m/s


@dataclass(frozen=True)
class Entry:
    """One row of a suite."""

    name: str
    path: File
    properties: dict[str, str]
    """The other columns, such as `soil` and `magnitude`."""
    line: int = 0
    second: File | None = None
    """It may be missing, until it is needed."""


def read_suite(path: Path) -> list[Entry]:
    table = search_results(path)
    if table is None and (path.is_dir() or zipfile.is_zipfile(path)):
        raise InputError(f"{path}: has no _SearchResults.csv; name a manifest, or use `files`")
    entries = _manifest(path) if table is None else _download(table)
    for entry in entries:
        if not entry.path.is_file():
            raise InputError(
                f"{table or path}, line {entry.line}: there is no file {entry.path}; paths are "
                "relative to the manifest"
            )
    if not entries:
        raise InputError(f"{path}: lists no records; add a row for each")
    return entries


def search_results(path: Path) -> File | None:
    """PEER's table, if this is it, or a folder or a zip that holds it."""
    if path.name.lower().endswith(_SEARCH_RESULTS):
        return path
    if path.is_dir():
        return next(
            (
                p
                for p in sorted(path.iterdir())
                if p.name.lower().endswith(_SEARCH_RESULTS) and p.name[0] != "."
            ),
            None,
        )
    if not (path.is_file() and zipfile.is_zipfile(path)):
        return None
    try:
        archive = zipfile.ZipFile(path)
    except (zipfile.BadZipFile, OSError) as error:
        raise InputError(f"{path}: is a damaged zip ({error}); download it again") from None
    names = [
        n for n in archive.namelist() if n.lower().endswith(_SEARCH_RESULTS) and "__MACOSX" not in n
    ]
    return zipfile.Path(archive, names[0]) if names else None


def _manifest(path: Path) -> list[Entry]:
    entries = []
    for line, row in read_rows(path, ["file"]):
        if not row["file"]:
            raise InputError(f"{path}, line {line}: `file` is empty; name the record's file")
        names = (row.pop(column, "").replace("\\", "/") for column in ("file", "second_file"))
        first, second = (path.parent / name if name else None for name in names)
        assert first is not None
        entries.append(Entry(row.pop("record", "") or first.stem, first, row, line, second))
    return entries


def _download(table: File) -> list[Entry]:
    entries, folder = [], cast(File, table.parent)
    for line, row in read_rows(table, ["record sequence number", _PEER_FILES[0]], one_block=True):
        properties = {ours: row[own] for own, ours in _PEER_COLUMNS.items() if own in row}
        if "vs30" in properties:
            properties["soil"] = _soil(properties["vs30"])
        names = (row.get(column, "").strip("-") for column in _PEER_FILES)
        first, second = (folder / name if name else None for name in names)
        if first is not None:
            entries.append(
                Entry(f"RSN{row['record sequence number']}", first, properties, line, second)
            )
    return entries


def _soil(vs30: str) -> str:
    try:
        return next((soil for least, soil in _SOILS if float(vs30) > least), "")
    except ValueError:
        return ""

"""Suite manifests: tables that name records, their files and their properties."""

from dataclasses import dataclass
from pathlib import Path

from quakegrid.errors import InputError
from quakegrid.text import read_rows


@dataclass(frozen=True)
class Entry:
    """One row of a manifest."""

    name: str
    path: Path
    properties: dict[str, str]
    """The other columns, such as `soil` and `magnitude`."""
    line: int = 0


def read_manifest(path: Path, component: int = 1) -> list[Entry]:
    """The entries for the first (`file`) or the second (`second_file`) horizontal component."""
    column = "file" if component == 1 else "second_file"
    entries = []
    for line, row in read_rows(path, [column]):
        if not row[column]:
            raise InputError(f"{path}, line {line}: `{column}` is empty; name the record's file")
        file = path.parent / row[column].replace("\\", "/")
        if not file.is_file():
            raise InputError(
                f"{path}, line {line}: there is no file {file}; paths are relative to the manifest"
            )
        others = {k: v for k, v in row.items() if k not in ("record", "file", "second_file")}
        entries.append(Entry(row.get("record") or file.stem, file, others, line))
    if not entries:
        raise InputError(f"{path}: lists no records; add a row for each")
    return entries

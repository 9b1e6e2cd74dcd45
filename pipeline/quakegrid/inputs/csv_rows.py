"""The rows of a table, as spreadsheets save it."""

import csv

from quakegrid.inputs.text import File, plain, read_text
from quakegrid.outcomes.errors import InputError


def clean_name(heading: str) -> str:
    """A name that a formula can use after a prefix: `Rrup (km)` is `rrup_km`."""
    kept = (c if f"_{c}".isidentifier() else " " for c in plain(heading).lower().replace("_", " "))
    return "_".join("".join(kept).split())


def read_rows(
    path: File, required: list[str], one_block: bool = False
) -> list[tuple[int, dict[str, str]]]:
    """Read a CSV table as (line number, row) pairs, with its headings in lower case.

    The header is the first line that has all the `required` headings, under any usual separator.
    With `one_block`, the table ends at the first empty row.
    """
    lines = read_text(path).split("\n")
    for start, line in enumerate(lines):
        for separator in ",;\t|":
            header = [cell.lower() for cell in _cells(line, separator)]
            if all(name.lower() in header for name in required):
                empty = (i for i in range(start, len(lines)) if not lines[i].strip(separator + " "))
                lines = lines[: next(empty, None)] if one_block else lines
                return _rows(path, lines, start, header, separator)
    raise InputError(f"{path}: no header line has the columns {', '.join(required)}; add one")


def _cells(line: str, separator: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        cells = [line]
    return [cell.strip() for cell in cells]


def _records(
    path: File, lines: list[str], start: int, separator: str
) -> list[tuple[int, list[str]]]:
    """Each row with its last line, since a quoted cell may span several."""
    reader = csv.reader(
        (f"{line}\n" for line in lines[start:]), delimiter=separator, skipinitialspace=True
    )
    try:
        return [
            (start + reader.line_num, [" ".join(c.strip().splitlines()) for c in row])
            for row in reader
        ]
    except csv.Error as error:
        raise InputError(f"{path}: is not a table ({error}); check its quotes") from None


def _rows(
    path: File, lines: list[str], start: int, header: list[str], separator: str
) -> list[tuple[int, dict[str, str]]]:
    for name in filter(None, header):
        if header.count(name) > 1:
            raise InputError(f"{path}, line {start + 1}: two columns are '{name}'; rename one")
    rows = []
    for number, cells in _records(path, lines, start + 1, separator):
        if not any(cells) or cells[0].startswith("#") or [c.lower() for c in cells] == header:
            continue
        if any(cells[len(header) :]):
            raise InputError(
                f"{path}, line {number}: has more cells than the header; "
                f"put quotes around a cell that contains {separator!r}"
            )
        cells += [""] * (len(header) - len(cells))
        rows.append((number, {k: v for k, v in zip(header, cells, strict=False) if k}))
    return rows

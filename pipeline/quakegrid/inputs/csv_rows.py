"""The rows of a table with headings, from a workbook or as spreadsheets save it in text."""

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass

from quakegrid.inputs.text import MISSING, File, plain, read_text
from quakegrid.inputs.workbook import is_workbook, read_sheet
from quakegrid.outcomes.errors import InputError

_SEPARATORS = ",;\t|"
_LATEST_HEADER = 1000  # line


@dataclass(frozen=True)
class HeadedTable:
    titles: list[str]
    """The lines above its header."""
    headings: list[str]
    """In lower case. A column that has cells and no heading is `column 3`, or so."""
    rows: list[tuple[int, dict[str, str]]]
    """Each with the number of its line."""


def clean_name(heading: str) -> str:
    """A name that a formula can use after a prefix: `Rrup (km)` is `rrup_km`."""
    kept = (c if f"_{c}".isidentifier() else " " for c in plain(heading).lower().replace("_", " "))
    return "_".join("".join(kept).split())


def read_columns(path: File, required: list[str], one_block: bool = False) -> HeadedTable:
    """The table whose header has all the `required` headings, in any case."""
    return read_headed(
        path,
        lambda header: all(name.lower() in header for name in required),
        f"the columns {', '.join(required)}",
        one_block,
    )


def read_headed(
    path: File, is_header: Callable[[list[str]], bool], wanted: str, one_block: bool = False
) -> HeadedTable:
    """The header is the first line that `is_header` under any usual separator.

    `wanted` says what that must have. With `one_block`, the table ends at the first empty row.
    """
    if is_workbook(path):
        separators = "\t"
        lines = read_sheet(path, lambda own: find_header(own, is_header, "\t") is not None)
    else:
        separators = _SEPARATORS
        lines = read_text(path).split("\n")
    found = find_header(lines, is_header, separators)
    if found is None:
        raise InputError(f"{path}: no header line has {wanted}; add one")
    start, header, separator = found
    if one_block:
        empty = (i for i in range(start, len(lines)) if not lines[i].strip(separator + " "))
        lines = lines[: next(empty, None)]
    for name in filter(None, header):
        if header.count(name) > 1:
            raise InputError(f"{path}, line {start + 1}: two columns are '{name}'; rename one")
    rows = _rows(path, lines, start, header, separator)
    names = {
        place: name or f"column {place + 1}"
        for place, name in enumerate(header)
        if name or any(cells[place] for _, cells in rows)
    }
    named = [(line, {name: cells[place] for place, name in names.items()}) for line, cells in rows]
    return HeadedTable(lines[:start], list(names.values()), named)


def find_header(
    lines: list[str], is_header: Callable[[list[str]], bool], separators: str = _SEPARATORS
) -> tuple[int, list[str], str] | None:
    """Its index, its headings and their separator: the one that gives it the most cells."""
    for index, line in enumerate(lines[:_LATEST_HEADER]):
        readings = [(_headings(line, separator), separator) for separator in separators]
        fitting = [own for own in readings if is_header(own[0])]
        if fitting:
            return index, *max(fitting, key=lambda own: len(own[0]))
    return None


def _headings(line: str, separator: str) -> list[str]:
    try:
        cells = next(csv.reader([line[:20_000]], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        cells = [line]
    return [cell.strip().lower() for cell in cells]


def _records(
    path: File, lines: list[str], start: int, separator: str
) -> list[tuple[int, list[str]]]:
    """Each row with its last line, since a quoted cell may span several."""
    reader = csv.reader(
        (f"{line}\n" for line in lines[start:]), delimiter=separator, skipinitialspace=True
    )
    records = []
    last = start
    try:
        for row in reader:
            first = last + 1
            last = start + reader.line_num
            if last > first and "\n".join(lines[first - 1 : last]).count('"') % 2:
                raise InputError(f"{path}, line {first}: a quote is never closed; mend it")
            records.append((last, [" ".join(cell.strip().splitlines()) for cell in row]))
    except csv.Error as error:
        raise InputError(f"{path}: is not a table ({error}); check its quotes") from None
    return records


def _rows(
    path: File, lines: list[str], start: int, header: list[str], separator: str
) -> list[tuple[int, list[str]]]:
    rows = []
    for number, cells in _records(path, lines, start + 1, separator):
        if not any(cells) or _is_comment(cells[0]) or [c.lower() for c in cells] == header:
            continue
        if any(cells[len(header) :]):
            raise InputError(
                f"{path}, line {number}: has more cells than the header; head each column, or "
                f"put quotes around a cell that contains {separator!r}"
            )
        rows.append((number, cells + [""] * (len(header) - len(cells))))
    return rows


def _is_comment(first: str) -> bool:
    """Neither `#12`, which numbers a row, nor a spreadsheet's `#N/A`."""
    error = first.isupper() and MISSING.fullmatch(first) and re.search(r"N/A|[!?]", first)
    return first.startswith("#") and not (error or first[1:].isdigit())

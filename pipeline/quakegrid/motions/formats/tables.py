"""Rows of numbers under a few lines of text, as spreadsheets and Fortran write them."""

import csv
import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from quakegrid.inputs.text import MISSING
from quakegrid.motions.formats.format import (
    MOST_POINTS,
    NUMBER,
    FormatError,
    not_numbers,
    numbers_in,
    too_long,
)
from quakegrid.motions.formats.units import is_acceleration_unit

_POINTS_AND_COMMAS = re.compile(r"(?=.*,)(?=.*\.)[\s\d.,eE+-]+")
_COMMA_NUMBER = re.compile(r"[-+]?\d*,\d+(?:[eEdD][-+]?\d+)?|[-+]?\d+(?:[eEdD][-+]?\d+)?")


@dataclass(frozen=True)
class NumberRows:
    header: list[str]
    rows: np.ndarray
    lines: list[int]
    """The number of each row's line."""
    rest: list[float]
    """A last row that is shorter than the others."""


def read_table(lines: list[str]) -> NumberRows:
    comma = "." if _has_decimal_commas(lines) else " "
    cleaned = str.maketrans({",": comma, ";": " ", "|": " ", '"': " "})
    rows, numbers = list[list[float]](), list[int]()
    for number, line in enumerate(lines, 1):
        if line.lstrip().startswith(("#", "%", "//")):
            continue
        row = numbers_in(line.translate(cleaned), _field_width(line))
        if row is None and (rows or re.match(r"[\s\d.,;+-]*(nan|inf)\b", line.lower())):
            raise not_numbers(line, number)
        if row:
            rows.append(row)
            numbers.append(number)
        if len(rows) > MOST_POINTS:
            raise too_long(len(lines))
    if not rows:
        raise FormatError(
            "is in no known format, and holds no rows of bare numbers; in a table, keep the words "
            "and the units in the header"
        )
    width = len(rows[0])
    rest = rows.pop() if width > 2 and len(rows[-1]) < width else []
    for row, number in zip(rows, numbers, strict=False):
        if len(row) != width:
            raise FormatError(
                f"has {len(row)} number(s) where the rows above have {width}; mend or remove "
                "the row",
                number,
            )
    header = lines[: numbers[0] - 1]
    _check_no_row_is_lost(header, width)
    return NumberRows(header, np.array(rows), numbers, rest)


def headings(line: str) -> tuple[list[str], str | None]:
    """A line's cells in lower case, and their separator; None for blanks."""
    separator = next((mark for mark in ";\t|," if mark in line), None)
    cells = _joined(line, separator)[:2000].split(separator)
    return [cell.strip(' "#').lower() for cell in cells], separator


def with_units_in_headings(lines: list[str]) -> list[str]:
    """Join a row of units to the headings above it. The lines keep their numbers."""
    for index, (above, line) in enumerate(pairwise(lines[:100])):
        names, separator = headings(above)
        units = [cell.strip(' "#()[]') for cell in line[:2000].split(separator)]
        if (
            len(units) == len(names)
            and any(map(is_acceleration_unit, units))
            and _only_units(units)
        ):
            joined = (
                f"{name}({unit})" if unit else name for name, unit in zip(names, units, strict=True)
            )
            return [*lines[:index], "", (separator or " ").join(joined), *lines[index + 2 :]]
    return lines


def _only_units(cells: list[str]) -> bool:
    return all(re.fullmatch(r"|-|sec[a-z]*|[a-z%]{1,3}([/_].*)?", cell.lower()) for cell in cells)


def kept_columns(lines: list[str], index: int, wanted: list[int]) -> list[str]:
    """The table whose heading has this index, with only the `wanted` columns, in that order."""
    separator = headings(lines[index])[1]
    body = (row.strip(" ") for row in [_joined(lines[index], separator), *lines[index + 1 :]])
    try:
        rows = [*csv.reader(body, delimiter=separator or " ", skipinitialspace=True)]
    except csv.Error as error:
        raise FormatError(f"is not a table ({error}); check its quotes", index + 1) from None
    return [*lines[:index], *(" ".join(row[i] for i in wanted if i < len(row)) for row in rows)]


def _joined(heading: str, separator: str | None) -> str:
    """Between blanks, units in brackets belong to the word before them."""
    return heading if separator else re.sub(r"\s+(?=[(\[])", "", heading)


def _field_width(line: str) -> int:
    """Of fields that touch, where their points are evenly spaced and they fill the line."""
    points = line.count(".")
    if points < 2 or len(line.split()) >= points or len(line.rstrip()) % points:
        return 0
    width = len(line.rstrip()) // points
    return width if set(line[line.index(".") :: width].strip()) == {"."} else 0


def _check_no_row_is_lost(header: list[str], width: int) -> None:
    """A first row with a spoilt cell would otherwise pass for a heading."""
    line = header[-1] if header and not header[-1].startswith(("# ", "%", "//")) else ""
    cells = [cell.strip(' "') for cell in re.split(r"[,;\t|]", line)]
    suspect = any(
        MISSING.fullmatch(cell) or (width > 1 and re.fullmatch(NUMBER, cell))
        for cell in cells
        if cell
    )
    if suspect and len(cells) == width and not re.search(r"--|dt|step|npts|points", line.lower()):
        raise not_numbers(line, len(header))


def _has_decimal_commas(lines: list[str]) -> bool:
    """Whether, in the lower part of the file, commas stand only inside numbers with no point."""
    if any(_POINTS_AND_COMMAS.fullmatch(line) for line in lines[:200]):
        return False
    rows = [line for line in lines[len(lines) // 2 :] if re.match(r'[\s"+-]*\d', line)][:200]
    fields = [re.split(r'[\s;|]+|","', row.strip().strip('";')) for row in rows]
    cells = [cell.strip('"') for row in fields for cell in row if cell]
    if not any("," in cell for cell in cells) or not all(map(_COMMA_NUMBER.fullmatch, cells)):
        return False
    # `7,120` alone on a line is a row number and a sample if the first part counts up.
    heads = [cell.partition(",")[0] for cell in cells]
    counts_up = all(head.isdigit() for head in heads) and len(set(heads)) == len(heads) > 2
    return len(cells) > len(rows) or not counts_up

"""Tables of text: acceleration alone, or time and acceleration."""

import csv
import re

import numpy as np

from quakegrid.motions.formats.format import (
    NUMBER,
    Format,
    FormatError,
    Samples,
    not_numbers,
    numbers_in,
)
from quakegrid.motions.formats.units import stated_units
from quakegrid.text import MISSING

_STATED_STEP = re.compile(rf"\b(?:dt|time\s*step)\s*[=:]\s*({NUMBER})\s*(ms)?", re.IGNORECASE)
_MILLISECONDS = re.compile(r"\b(?:time|t)[\s_]*[(\[]?\s*ms(?:ec)?\b", re.IGNORECASE)
_COMMA_NUMBER = re.compile(r"[-+]?\d*,\d+(?:[eEdD][-+]?\d+)?|[-+]?\d+(?:[eEdD][-+]?\d+)?")


def _read(lines: list[str]) -> Samples:
    lines = _named_columns(lines)
    first, table = _table(lines)
    header = lines[:first]
    _check_no_row_is_lost(header, table.shape[1])
    units = stated_units(header)
    if table.shape[1] == 1:
        if np.all(np.diff(table[:, 0]) > 0) and len(table) > 2:
            raise FormatError("its only column rises like time; add the accelerations")
        return Samples(table[:, 0], _stated_step(header), units)
    if table.shape[1] > 2:
        raise FormatError(
            f"has {table.shape[1]} columns, and no header that says what they are or gives dt; "
            "keep time and acceleration, or one acceleration a line, or restore its AT2 header",
            first + 1,
        )
    to_seconds = 1e-3 if any(_MILLISECONDS.search(line) for line in header) else 1.0
    return Samples(table[:, 1], _even_step(table[:, 0] * to_seconds), units)


def _named_columns(lines: list[str]) -> list[str]:
    """Keep only time and acceleration, in that order, where a heading names one of each."""
    for index, line in enumerate(lines[:100]):
        separator = next((mark for mark in ";\t|," if mark in line), None)
        cells = [cell.strip(' "#').lower() for cell in line.split(separator)]
        time, motion = (
            [i for i, cell in enumerate(cells) if re.match(name, cell)]
            for name in (r"(time|t)(?![a-z])", r"(acc[a-z]*|ag?)(?![a-z])")
        )
        following = next((row for row in lines[index + 1 :] if row.strip()), "").split(separator)
        heads_numbers = (
            len(following) == len(cells)
            and bool(motion)
            and re.match(r'[\s"+.-]*\d', following[motion[0]])
        )
        if len(time) == len(motion) == 1 and heads_numbers and (time[0], len(cells)) != (0, 2):
            rows = csv.reader(
                (row.strip(" ") for row in lines[index:]),
                delimiter=separator or " ",
                skipinitialspace=True,
            )
            kept = (" ".join(row[i] for i in (*time, *motion) if i < len(row)) for row in rows)
            return [*lines[:index], *kept]
    return lines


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


def _table(lines: list[str]) -> tuple[int, np.ndarray]:
    """The index of the first row of numbers, and all the rows."""
    comma = "." if _has_decimal_commas(lines) else " "
    cleaned = str.maketrans({",": comma, ";": " ", "|": " ", '"': " "})
    first, rows = 0, list[list[float]]()
    for index, line in enumerate(lines):
        if line.lstrip().startswith(("#", "%", "//")):
            continue
        row = numbers_in(line.translate(cleaned))
        if row is None and (rows or re.match(r"[\s\d.,;+-]*(nan|inf)\b", line.lower())):
            raise not_numbers(line, index + 1)
        if not row:
            continue
        if not rows:
            first = index
        elif len(row) != len(rows[0]):
            if len(rows[0]) > 2:
                break  # several samples a line, which the caller refuses
            raise FormatError(
                f"has {len(row)} number(s) where the rows above have {len(rows[0])}; "
                "mend or remove the row",
                index + 1,
            )
        rows.append(row)
    if not rows:
        raise FormatError("holds no rows of numbers; give a PEER AT2 file or a table of text")
    return first, np.array(rows)


def _has_decimal_commas(lines: list[str]) -> bool:
    """Whether, in the lower part of the file, commas stand only inside numbers with no point."""
    rows = [line for line in lines[len(lines) // 2 :] if re.match(r'[\s"+-]*\d', line)][:200]
    fields = [re.split(r'[\s;|]+|","', row.strip().strip('";')) for row in rows]
    cells = [cell.strip('"') for row in fields for cell in row if cell]
    if not any("," in cell for cell in cells) or not all(map(_COMMA_NUMBER.fullmatch, cells)):
        return False
    # `7,120` alone on a line is a row number and a sample if the first part counts up.
    heads = [cell.partition(",")[0] for cell in cells]
    counts_up = all(head.isdigit() for head in heads) and len(set(heads)) == len(heads) > 2
    return len(cells) > len(rows) or not counts_up


def _stated_step(header: list[str]) -> float | None:
    for line in header:
        if match := _STATED_STEP.search(re.sub(r"(?<=\d),(?=\d)", ".", line)):
            return float(match[1].lower().replace("d", "e")) * (1e-3 if match[2] else 1)
    return None


def _even_step(time: np.ndarray) -> float:
    if len(time) < 2:
        raise FormatError("holds no motion; check that the file is complete")
    step = (time[-1] - time[0]) / (len(time) - 1)
    gaps = np.diff(time)
    # Times are printed with few digits, so allow for their rounding.
    error = np.abs(time - time[0] - step * np.arange(len(time)))
    if step <= 0 or error.max() > 0.11 * step:
        at = int(np.argmax(np.abs(gaps - np.median(gaps))))
        raise FormatError(
            f"the first column is not an evenly rising time (it goes from {time[at]:g} to "
            f"{time[at + 1]:g}); put time first, at a constant step"
        )
    return float(f"{step:.9g}")


COLUMNS = Format("columns", lambda lines: True, _read)

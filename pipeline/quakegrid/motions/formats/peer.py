"""PEER AT2 files, with either of their headers."""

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

_SIZE_LINES = (
    re.compile(rf"NPTS\s*=\s*(\d+)[\s,]*DT\s*=\s*({NUMBER})", re.IGNORECASE),
    re.compile(rf"^\s*(\d+)[\s,]+({NUMBER})\s+NPTS[\s,]+DT", re.IGNORECASE),
)


def _size_line(lines: list[str]) -> tuple[int, int, float] | None:
    """The number of the line that ends the header, and the count and the step that it gives."""
    for number, line in enumerate(lines[:12], 1):
        for pattern in _SIZE_LINES:
            if match := pattern.search(line):
                return number, int(match[1]), float(match[2].lower().replace("d", "e"))
    return None


def _read(lines: list[str]) -> Samples:
    size = _size_line(lines)
    assert size is not None
    header, count, dt = size
    units = stated_units(lines[:header])
    values: list[float] = []
    for number, line in enumerate(lines[header:], header + 1):
        row = numbers_in(line)
        if row is None and len(values) >= count:
            break
        if row is None:
            raise not_numbers(line, number)
        values += row
    if len(values) < count or any(values[count:]):
        raise FormatError(
            f"the header says {count} points but the file has {len(values)}; get a whole copy",
            header,
        )
    return Samples(np.array(values[:count]), dt, units)


PEER_AT2 = Format("peer_at2", lambda lines: _size_line(lines) is not None, _read)

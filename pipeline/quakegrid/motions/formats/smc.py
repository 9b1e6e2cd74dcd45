"""SMC files of the U.S. Geological Survey."""

import re
from dataclasses import replace

from quakegrid.motions.formats.format import (
    Format,
    FormatError,
    Samples,
    a_spectrum,
    cut_short,
    fields,
    not_acceleration,
    read_block,
)

_KINDS = r"\s*([0-5]) +(UNKNOWN|(?:UN)?CORRECTED ACC|VELOCITY|DISPLACEMENT|RESPONSE|FOURIER)"
_INTEGERS, _REALS, _COMMENTS = 11, 17, 27  # the indices of their first lines
_UNSTATED = 1e38


def _read(lines: list[str]) -> list[Samples]:
    kind = lines[0].split()[0]
    if kind == "5":
        raise a_spectrum("its first line says so", 1)
    if kind in "34":
        raise not_acceleration(1)
    integers = fields(lines[_INTEGERS:_REALS], 10, _INTEGERS)
    reals = fields(lines[_REALS:_COMMENTS], 15, _REALS)
    if len(integers) < 17 or len(reals) < 2 or not all(0 <= n < 1e12 for n in integers[15:17]):
        raise cut_short(_INTEGERS + 1)
    if not 0 < reals[1] < _UNSTATED:
        raise FormatError("is not evenly sampled; use the corrected file", _REALS + 1)
    values = read_block(lines, _COMMENTS + int(integers[15]), int(integers[16]), _INTEGERS + 2, 10)
    name = re.search(r"component\s*=\s*(\S+)", lines[5])
    upright = integers[12] in (0, 180)  # degrees from the vertical
    found = Samples(values, 1 / reals[1], "cm/s2", name[1] if name else "", kind == "2", upright)
    if kind != "0":
        return [found]
    return [
        replace(found, corrected=None, notice=_unstated(lines[: _COMMENTS + int(integers[15])]))
    ]


def _unstated(header: list[str]) -> str:
    """The notice for a file of kind 0. One that was converted keeps its old header as comments."""
    for place, line in enumerate(header, 1):
        if said := re.search(r"(ACCEL|VELOC|DISPL)\w* TIME", line.upper()):
            if said[1] != "ACCEL":
                raise not_acceleration(place)
            return ""
    return "its kind is unstated, and it is taken as acceleration in cm/s2"


SMC = Format(
    "USGS SMC", lambda lines: bool(re.match(_KINDS, lines[0])) and len(lines) > _REALS, _read
)

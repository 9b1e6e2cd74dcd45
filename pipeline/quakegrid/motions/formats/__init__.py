"""Record files, recognised by their content."""

from pathlib import Path

import numpy as np

from quakegrid.errors import InputError
from quakegrid.motions.formats.columns import COLUMNS
from quakegrid.motions.formats.format import Format, FormatError, Samples
from quakegrid.motions.formats.peer import PEER_AT2
from quakegrid.motions.formats.units import acceleration_unit
from quakegrid.motions.record import Record
from quakegrid.registry import Registry
from quakegrid.text import plain, read_text
from quakegrid.units import G

FORMATS: Registry[Format] = Registry(PEER_AT2)
"""A file that none of these recognises is read as columns of text."""

_HIGHEST_PEAK = 5 * G
_LONGEST_STEP = 0.5

__all__ = ["FORMATS", "Format", "FormatError", "Samples", "acceleration_unit", "read_record"]


def read_record(
    path: Path, name: str | None = None, dt: float | None = None, units: str | None = None
) -> Record:
    """Read a file's acceleration. `dt` and `units` supply only what the file does not state."""
    lines = plain(read_text(path, has_names=False)).split("\n")
    reader = next((f for f in FORMATS.values() if f.recognises(lines)), COLUMNS)
    try:
        return _record(name or path.stem, reader.read(lines), dt, units)
    except FormatError as error:
        place = f"{path}, line {error.line}" if error.line else str(path)
        raise InputError(f"{place}: {error.problem}") from None


def _record(name: str, samples: Samples, dt: float | None, units: str | None) -> Record:
    step = dt if samples.dt is None else samples.dt
    unit = samples.units or units
    if step is None or unit is None:
        wanted = {"time step": ("dt: 0.01 s", step), "units": ("units: g", unit)}
        missing = {what: key for what, (key, value) in wanted.items() if value is None}
        raise FormatError(
            f"does not state its {' or its '.join(missing)}; "
            f"add, say, `{'` and `'.join(missing.values())}` under `records`"
        )
    if not 0 < step <= _LONGEST_STEP:
        raise FormatError(f"a time step of {step:g} s is implausible; give the times in seconds")
    if len(samples.values) < 2 or not np.any(samples.values):
        raise FormatError("holds no motion; check that the file is complete")
    record = Record(name, step, samples.values * acceleration_unit(unit))
    if record.peak > _HIGHEST_PEAK:
        raise FormatError(
            f"a peak of {record.peak_in_g:.3g} g is implausible; check that the units are {unit}"
        )
    return record

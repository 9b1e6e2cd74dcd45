"""Read a site's own spectrum."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from quakegrid.codes.table import SpectrumTable
from quakegrid.inputs.constants import G
from quakegrid.inputs.text import plain, read_text
from quakegrid.motions.formats.format import FormatError
from quakegrid.motions.formats.headings import headings, kept_columns, with_units_in_headings
from quakegrid.motions.formats.tables import read_table
from quakegrid.motions.formats.units import acceleration_unit, stated_units
from quakegrid.study.reading.quantities import rounded

_HEADINGS = (r"(period|t)(?![a-z])", r"(p?sa|se|spectral acc[a-z]*)(?![a-z])")
_PEAKS = (0.005 * G, 15 * G)


def inlined_table(raw: Any, folder: Path) -> Any:
    """A file's name, or `{file, units}`, as the mapping that `read_spectrum` takes."""
    if isinstance(raw, list):
        return [inlined_table(item, folder) for item in raw]
    given = raw if isinstance(raw, dict) else {"file": raw}
    if not isinstance(given.get("file"), str) or given.keys() - {"file", "units"}:
        return raw
    path = folder / Path(given["file"].replace("\\", "/")).expanduser()
    try:
        lines = plain(read_text(path, has_names=False)).split("\n")
        table = read_table(_named_columns(with_units_in_headings(lines)))
        units = stated_units(table.header) or given.get("units")
    except FormatError as error:
        raise ValueError(f"{path}, line {error.line or 1}: {error.problem}") from None
    if table.rows.shape[1] != 2:
        raise ValueError(f"{path}: has {table.rows.shape[1]} columns; keep the period and Sa")
    if units is None:
        raise ValueError(
            f"{path}: does not state the units of Sa; head it `period, Sa (g)`, or write "
            f"{{file: {path.name}, units: g}}"
        )
    periods, values = table.rows.T.tolist()
    return {"name": path.stem, "periods": periods, "sa": values, "units": units}


def _named_columns(lines: list[str]) -> list[str]:
    """Where a heading names one period and one Sa, only those."""
    for index, line in enumerate(lines[:100]):
        cells = headings(line)[0]
        found = [[i for i, cell in enumerate(cells) if re.match(h, cell)] for h in _HEADINGS]
        following = next((row for row in lines[index + 1 :] if row.strip()), "")
        if list(map(len, found)) == [1, 1] and len(headings(following)[0]) == len(cells):
            return kept_columns(lines, index, headings(line)[1], [found[0][0], found[1][0]])
    return lines


def read_spectrum(raw: Any) -> SpectrumTable:
    try:
        periods, values = np.array([raw["periods"], raw["sa"]], dtype=float)
        name, units = str(raw.get("name", "table")), str(raw["units"])
    except (TypeError, KeyError, ValueError):
        raise ValueError("needs a file of periods and Sa, or {periods, sa, units}") from None
    values = values * acceleration_unit(units)
    if (
        periods.ndim != 1
        or len(periods) < 2
        or not (periods[0] >= 0 and np.all(np.diff(periods) > 0))
    ):
        raise ValueError(
            f"{name}: its periods must rise from zero or more; put them first, in order"
        )
    if not (values.min() > 0 and _PEAKS[0] <= values.max() <= _PEAKS[1]):
        raise ValueError(
            f"{name}: Sa from {values.min() / G:.3g} to {values.max() / G:.3g} g is implausible; "
            f"check that the units are {units}"
        )
    return SpectrumTable(name, tuple(map(rounded, periods)), tuple(map(rounded, values)))

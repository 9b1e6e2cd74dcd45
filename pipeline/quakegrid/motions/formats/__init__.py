"""Record files, recognised by their content."""

import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from quakegrid.inputs.constants import G
from quakegrid.inputs.text import File, plain, read_text
from quakegrid.motions.formats.afad import AFAD
from quakegrid.motions.formats.bhrc import BHRC_V1
from quakegrid.motions.formats.columns import COLUMNS
from quakegrid.motions.formats.cosmos import COSMOS
from quakegrid.motions.formats.csmip import CSMIP_V1, CSMIP_V2
from quakegrid.motions.formats.csmnc import CSMNC
from quakegrid.motions.formats.cwb import CWB
from quakegrid.motions.formats.esm import ESM
from quakegrid.motions.formats.format import MOST_POINTS, Format, FormatError, Samples, too_long
from quakegrid.motions.formats.geonet import GEONET
from quakegrid.motions.formats.itaca import OLD_ITACA
from quakegrid.motions.formats.knet import KNET
from quakegrid.motions.formats.peer import PEER_AT2
from quakegrid.motions.formats.simcenter import EE_UQ
from quakegrid.motions.formats.smc import SMC
from quakegrid.motions.formats.unam import UNAM
from quakegrid.motions.formats.units import acceleration_unit
from quakegrid.motions.record import Record
from quakegrid.outcomes.errors import InputError, StudyWarning
from quakegrid.runtime.registry import Registry

FORMATS: Registry[Format] = Registry(
    COSMOS,
    GEONET,
    CSMIP_V1,
    CSMIP_V2,
    SMC,
    BHRC_V1,
    ESM,
    OLD_ITACA,
    AFAD,
    KNET,
    CWB,
    UNAM,
    CSMNC,
    EE_UQ,
    PEER_AT2,
)
"""A file that none of these recognises is read as a table of text."""

LARGEST_FILE = 200e6
_PEAKS = (1e-7 * G, 5 * G)
_STEPS = (1e-5, 0.5)
_VERTICAL_NAME = re.compile(
    r"(?:[-_. \d](?:up|u-?d|ver|vert|vertical|vrt|[bhe][hnlg]z)|dwn|-[vz])$"
)

__all__ = ["FORMATS", "Component", "Format", "FormatError", "Samples", "VerticalOnly"]


class VerticalOnly(InputError):
    pass


@dataclass(frozen=True)
class Component:
    record: Record
    label: str
    vertical: bool
    corrected: bool | None
    """None where the file does not say."""
    format: str


def read_components(
    path: File,
    name: str | None = None,
    dt: float | None = None,
    units: str | None = None,
    options: Mapping[str, Any] | None = None,
) -> list[Component]:
    """All of a file's accelerations. `dt` and `units` supply only what it does not state.

    Its format takes those of the `options` that are its own.
    """
    lines = plain(read_text(path, has_names=False, limit=LARGEST_FILE)).split("\n")
    blank = next((i for i, line in enumerate(lines) if line.strip()), 0)
    reader = next((f for f in FORMATS.values() if f.recognises(lines[blank:])), COLUMNS)
    try:
        with np.errstate(all="ignore"):
            found = reader.samples(lines[blank:], options or {})
            records = [_record(name or path.stem, samples, dt, units) for samples in found]
    except FormatError as error:
        place = f"{path}, line {error.line + blank}" if error.line else str(path)
        raise InputError(f"{place}: {error.problem}") from None
    if found[0].notice:
        warnings.warn(f"{path}: {found[0].notice}", StudyWarning, stacklevel=2)
    if len(found) == 1 and not found[0].component and _VERTICAL_NAME.search(path.stem.lower()):
        found = [replace(found[0], upright=True)]
    return [
        Component(record, own.component, own.vertical, own.corrected, reader.name)
        for record, own in zip(records, found, strict=True)
    ]


def horizontals(path: File, components: list[Component], wanted: int | str = 1) -> list[Component]:
    """The horizontal components, with the `wanted` one first: by its number, or by its label."""
    level = [component for component in components if not component.vertical]
    if not level:
        raise VerticalOnly(f"{path}: holds only a vertical component; use a horizontal one")
    labels = ["".join(component.label.lower().split()) for component in level]
    key = "".join(str(wanted).lower().split())
    index = (
        int(key) - 1 if key in ("1", "2") else labels.index(key) if key in labels else len(level)
    )
    if index >= len(level):
        have = ", ".join(component.label or str(n) for n, component in enumerate(level, 1))
        raise InputError(
            f"{path}: has no horizontal component {wanted}, only {have}; change `component`, or "
            "use a manifest with `second_file`"
        )
    return [level.pop(index), *level]


def read_record(
    path: File, name: str | None = None, dt: float | None = None, units: str | None = None
) -> Record:
    """A file's first horizontal component."""
    return horizontals(path, read_components(path, name, dt, units))[0].record


def _record(name: str, samples: Samples, dt: float | None, units: str | None) -> Record:
    step = dt if samples.dt is None else samples.dt
    unit = samples.units or units
    if step is None or unit is None:
        wanted = {"time step": ("dt", "0.01 s", step), "units": ("units", "g", unit)}
        missing = {
            what: (key, like) for what, (key, like, value) in wanted.items() if value is None
        }
        keys = " and ".join(f"`{key}: {like}`" for key, like in missing.values())
        flags = " and ".join(f"--{key}" for key, _ in missing.values())
        raise FormatError(
            f"does not state its {' or its '.join(missing)}; add, say, {keys} under `records`, or "
            f"give {flags} to `quakegrid record`"
        )
    if not _STEPS[0] <= step <= _STEPS[1]:
        raise FormatError(f"a time step of {step:g} s is implausible; give the times in seconds")
    if len(samples.values) > MOST_POINTS:
        raise too_long(len(samples.values))
    if len(samples.values) < 2 or not np.any(samples.values):
        raise FormatError("holds no motion; check that the file is complete")
    try:
        record = Record(name, step, samples.values * acceleration_unit(unit))
    except ValueError as error:
        raise FormatError(str(error)) from None
    if not _PEAKS[0] <= record.peak <= _PEAKS[1]:
        raise FormatError(
            f"a peak of {record.peak_in_g:.3g} g is implausible; check that the units are {unit}"
        )
    return record

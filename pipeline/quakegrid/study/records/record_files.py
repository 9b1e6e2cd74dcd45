"""Find a study's record files, and read them."""

import glob
import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from quakegrid.inputs.text import MISSING, File, plain
from quakegrid.motions import Record
from quakegrid.motions.correction import Correction
from quakegrid.motions.formats import Component, VerticalOnly, horizontals, read_components
from quakegrid.motions.formats.units import acceleration_unit
from quakegrid.motions.suite import Entry, read_suite, search_results
from quakegrid.outcomes.errors import InputError, StudyWarning
from quakegrid.parameters import PARAMETERS
from quakegrid.parameters.kinds import Quantity
from quakegrid.study.reading.document import Document
from quakegrid.study.reading.outline import CorrectionOutline, RecordsOutline
from quakegrid.study.reading.quantities import read_number, read_quantity
from quakegrid.study.reading.values import read_scalar
from quakegrid.study.records.format_options import read_format_options, refuse_unused_options

STEP = Quantity("s", "0.01 s", high=0.5)

_FREQUENCY = Quantity("Hz", "0.1 Hz", high=1000, closed=True)
_NOT_RECORDS = {".md", ".pdf", ".zip", ".png", ".yaml", ".yml", ".xlsx", ".vt2", ".dt2"}


@dataclass(frozen=True)
class Found:
    entry: Entry
    record: Record
    partner: Record | None
    raw: bool
    """Its file says that it is uncorrected, and it is used so."""


def read_files(document: Document, outline: RecordsOutline, pairs: bool) -> list[Found]:
    """With `pairs`, each record comes with its other horizontal component, if it has one."""
    key, known = "suite" if outline.suite else "files", len(document.problems)
    dt, correction, entries = None, None, list[tuple[Entry, bool]]()
    with document.reading("records", "dt"):
        dt = None if outline.dt is None else read_quantity(outline.dt, STEP)
    with document.reading("records", "units"):
        acceleration_unit(outline.units or "g")
    with document.reading("records", "correct"):
        correction = read_correction(outline.correct)
    with document.reading("records", key):
        entries = _entries(document.folder, outline)
    options = read_format_options(document, outline.options)
    reader = _Reader(dt, outline.units, correction, outline.component, pairs, options)
    found, vertical = [], list[str]()
    for entry, named in entries if len(document.problems) == known else ():
        with document.reading("records", key):
            try:
                found.append(reader.read(entry))
            except VerticalOnly:
                if named or len(vertical) + 1 == len(entries):
                    raise
                vertical.append(entry.path.name)
    if len(document.problems) == known:
        refuse_unused_options(document, options, reader.formats)
    if vertical:
        _warn(f"vertical components are left out: {_some(vertical)}")
    if raw := [own.entry.name for own in found if own.raw]:
        _warn(
            f"uncorrected records are used as they are: {_some(raw)}; add `correct: true` "
            "under `records`"
        )
    return found


def read_correction(outline: CorrectionOutline | None) -> Correction | None:
    if outline is None:
        return None
    low, high = (
        read_quantity(value or 0, _FREQUENCY) for value in (outline.highpass, outline.lowpass)
    )
    if high and low >= high:
        raise ValueError("`highpass` must be below `lowpass`; swap them")
    return Correction(low, high, outline.baseline)


@dataclass(frozen=True)
class _Reader:
    dt: float | None
    units: str | None
    correction: Correction | None
    component: int | str
    pairs: bool
    options: Mapping[str, Any]
    formats: set[str] = field(default_factory=set)
    """Those of the files that it has read."""

    def read(self, entry: Entry) -> Found:
        if entry.second is None:
            own, *others = self._level(entry.path, entry.name, self.component)
        else:
            if str(self.component) not in ("1", "2"):
                raise ValueError("a suite's `component` is 1 or 2; give one of those")
            files = [entry.path, entry.second][:: 1 if str(self.component) == "1" else -1]
            own, *others = (self._level(f, entry.name, 1)[0] for f in files[: 1 + self.pairs])
        partner = self._corrected(others[0]) if others and self.pairs else None
        return Found(
            entry, self._corrected(own), partner, own.corrected is False and not self.correction
        )

    def _level(self, path: File, name: str, wanted: int | str) -> list[Component]:
        components = read_components(path, name, self.dt, self.units, self.options)
        self.formats.add(components[0].format)
        return horizontals(path, components, wanted)

    def _corrected(self, component: Component) -> Record:
        if self.correction is None or component.corrected:
            return component.record
        return self.correction.apply(component.record)


def _entries(folder: Path, outline: RecordsOutline) -> list[tuple[Entry, bool]]:
    """Each with whether it was named, and not just found in a folder or by a glob."""
    patterns = [
        Path(p.replace("\\", "/")).expanduser() for p in outline.files or [outline.suite or ""]
    ]
    if outline.suite or (len(patterns) == 1 and search_results(folder / patterns[0])):
        entries = [(entry, True) for entry in read_suite(folder / patterns[0])]
    else:
        paths = {path: (folder / p).is_file() for p in patterns for path in _files(folder, p)}
        entries = [(Entry(path.stem, path, {}), named) for path, named in paths.items()]
    seen: dict[str, Entry] = {}
    for entry, _ in entries:
        if (first := seen.setdefault(entry.name, entry)) is not entry:
            raise ValueError(f"{first.path} and {entry.path} are both '{entry.name}'; rename one")
    return entries


def _files(folder: Path, named: Path) -> list[Path]:
    path = folder / named
    if path.is_file():
        return [path]
    if path.is_dir():
        found = [p for p in path.iterdir() if p.suffix.lower() not in _NOT_RECORDS]
    else:
        found = [folder / p for p in glob.glob(str(named), root_dir=folder, recursive=True)]  # noqa: PTH207
    files = sorted(p for p in found if p.is_file() and not p.name.startswith("."))
    if not files:
        raise ValueError(f"there is no record at {path}; paths are relative to the study file")
    return files


def properties_of(entries: list[Entry], manifest: Path) -> dict[str, list[Any]]:
    properties: dict[str, list[Any]] = {}
    for column in entries[0].properties:
        cells = [entry.properties[column] for entry in entries]
        if column == "soil":
            properties[column] = [_soil(entry, manifest) for entry in entries]
            continue
        numbers = [_number(cell) for cell in cells]
        name, texts = "_".join(column.replace("/", " ").split()), numbers.count(None)
        properties[name] = cells if texts else numbers
        if 0 < texts <= len(cells) / 2:
            odd = entries[numbers.index(None)]
            warnings.warn(
                f"{manifest}, line {odd.line}: '{odd.properties[column]}' is not a number, so all "
                f"of `{column}` is text; mend it to use that column in a formula",
                StudyWarning,
                stacklevel=2,
            )
    return properties


def _number(cell: str) -> float | None:
    try:
        return math.nan if MISSING.fullmatch(cell) else read_number(plain(cell))
    except ValueError:
        return None


def _soil(entry: Entry, manifest: Path) -> str:
    try:
        return str(
            entry.properties["soil"] and read_scalar(PARAMETERS["soil"], entry.properties["soil"])
        )
    except ValueError as error:
        raise InputError(f"{manifest}, line {entry.line}: soil {error}") from None


def _some(names: list[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")


def _warn(message: str) -> None:
    warnings.warn(message, StudyWarning, stacklevel=2)

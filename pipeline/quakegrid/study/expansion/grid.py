"""The variants of a study: what is fixed, and the axes along which the rest varies."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from quakegrid.analyses import ANALYSES
from quakegrid.outcomes.errors import suggest
from quakegrid.parameters import PARAMETERS, Setting
from quakegrid.parameters.kinds import Quantity, Spectrum
from quakegrid.study.expansion.sample import draw, read_distribution
from quakegrid.study.reading.document import Document, Key
from quakegrid.study.reading.outline import SampleOutline, StudyOutline
from quakegrid.study.reading.spectrum_table import inlined_table
from quakegrid.study.reading.spelling import canonical
from quakegrid.study.reading.values import label, read_axis, read_value, written

SettingValues = Mapping[str, Any]
"""By a parameter's name, or by `analysis.option`."""

_LATER = ("buildings", "sample")
_MOST_VARIANTS = 20_000_000


@dataclass(frozen=True)
class Axis:
    name: str
    labels: Sequence[Any]
    columns: Mapping[str, Sequence[Any]]
    """Each setting's values along it; None where a building leaves one as it is."""
    meaning: str
    units: str = "1"

    def point(self, position: int) -> SettingValues:
        own = ((name, column[position]) for name, column in self.columns.items())
        return {name: value for name, value in own if value is not None}


@dataclass(frozen=True)
class Grid:
    fixed: SettingValues
    axes: tuple[Axis, ...]
    settings: Mapping[str, Setting]
    """All that the study could set."""
    places: Mapping[str, Key]
    """Where each setting was given."""

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(axis.labels) for axis in self.axes)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @cached_property
    def varied(self) -> dict[str, Axis]:
        return {name: axis for axis in self.axes for name in axis.columns}

    def __iter__(self) -> Iterator[SettingValues]:
        return map(self.__getitem__, range(self.size))

    def __getitem__(self, index: int) -> SettingValues:
        merged = dict(self.fixed)
        for axis in reversed(self.axes):
            index, position = divmod(index, len(axis.labels))
            for name, column in axis.columns.items():
                if (value := column[position]) is not None:
                    merged[name] = value
        return merged

    def along(self, name: str) -> tuple[Axis | None, list[Any]]:
        """The axis that varies a setting, if one does, and the setting's labels along it."""
        axis = self.varied.get(name)
        return axis, [label(value) for value in self.values(name)]

    def values(self, name: str) -> list[Any]:
        usual = self.fixed.get(name, self.settings[name].default)
        column = self.varied[name].columns[name] if name in self.varied else [None]
        return [usual if value is None else value for value in column]

    def constants(self) -> dict[str, Any]:
        """The label of each setting that does not vary, by its name in formulas."""
        steady = self.settings.keys() - self.varied.keys()
        return {name.replace(".", "_"): self.along(name)[1][0] for name in steady}

    def written(self) -> dict[str, Any]:
        """The `fixed`, `grid` and `buildings` of an equivalent study file."""
        sections: dict[str, Any] = {"fixed": self._written(self.fixed), "grid": {}}
        for axis in self.axes:
            if axis.name == "building":
                points = (self._written(axis.point(i)) for i in range(len(axis.labels)))
                sections["buildings"] = dict(zip(axis.labels, points, strict=True))
            elif axis.name != "sample":
                ((name, column),) = axis.columns.items()
                sections["grid"][name] = written(self.settings[name].kind, tuple(column))
        return sections

    def _written(self, values: SettingValues) -> dict[str, Any]:
        return {name: written(self.settings[name].kind, value) for name, value in values.items()}


def units_of(setting: Setting) -> str:
    return setting.kind.units if isinstance(setting.kind, Quantity) else "1"


def read_grid(document: Document, outline: StudyOutline, overrides: SettingValues) -> Grid:
    """`overrides` fix settings, in place of whatever the file says of them."""
    overrides = {canonical(name): value for name, value in overrides.items()}
    reader = _Reader(document, outline, overrides)
    fixed = reader.values(("--set",), overrides) | reader.values(("fixed",), outline.fixed)
    for analysis, options in outline.analyses.items():
        if analysis in ANALYSES:
            fixed |= reader.values(("analyses", analysis), options, prefix=f"{analysis}.")
    lengths = [
        _length(raw) for name, raw in outline.grid.items() if canonical(name) not in overrides
    ]
    size = math.prod(
        [*lengths, len(outline.buildings) or 1, outline.sample.size if outline.sample else 1]
    )
    if size > _MOST_VARIANTS:
        message = f"{size:,} variants pass the limit of {_MOST_VARIANTS:,}; split the study"
        document.refuse(("grid",) if lengths else ("sample",), message)
        document.stop_if_refused()
    axes = [axis for name, raw in outline.grid.items() if (axis := reader.axis(name, raw))]
    if outline.buildings:
        points = [
            reader.values(("buildings", name), raw) for name, raw in outline.buildings.items()
        ]
        names = dict.fromkeys(name for point in points for name in point)
        columns = {name: [point.get(name) for point in points] for name in names}
        axes.append(Axis("building", tuple(outline.buildings), columns, "building"))
    if outline.sample and (sample := reader.sample(outline.sample)):
        axes.append(sample)
    return Grid(fixed, tuple(axes), reader.settings, reader.places)


def _length(raw: Any) -> int:
    """Of an axis, before it is built."""
    if isinstance(raw, dict):
        count = raw.get("count")
        return int(count) if isinstance(count, int | float) and 1 <= count < math.inf else 1
    return len(raw) if isinstance(raw, list) else 1


class _Reader:
    def __init__(self, document: Document, outline: StudyOutline, overrides: SettingValues) -> None:
        self._document, self._overrides = document, overrides
        self.places: dict[str, Key] = {}
        self.settings = dict(PARAMETERS)
        for analysis in outline.analyses:
            options = ANALYSES[analysis].settings if analysis in ANALYSES else {}
            self.settings |= {f"{analysis}.{name}": option for name, option in options.items()}
        document.flags |= {("--set", name): f"--set {name}" for name in overrides}

    def values(self, section: Key, raw: SettingValues, prefix: str = "") -> dict[str, Any]:
        values = {}
        for key, value in raw.items():
            with self._document.reading(*section, key):
                name = canonical(prefix + key)
                if setting := self._claim(name, (*section, key)):
                    if setting.per == "axis" and section[0] == "buildings":
                        raise ValueError("is a dimension of the results; give it under `analyses`")
                    values[name] = read_value(setting, self._opened(setting, value))
        return values

    def _opened(self, setting: Setting, raw: Any) -> Any:
        return inlined_table(raw, self._document.folder) if setting.kind == Spectrum() else raw

    def axis(self, key: str, raw: Any) -> Axis | None:
        with self._document.reading("grid", key):
            if setting := self._claim(name := canonical(key), ("grid", key)):
                if setting.per == "axis":
                    raise ValueError("is a dimension already; give it under `analyses`")
                values = read_axis(setting, self._opened(setting, raw))
                labels = tuple(map(label, values))
                meaning = name.replace("_", " ").replace(".", " ")
                return Axis(
                    name.replace(".", "_"), labels, {name: values}, meaning, units_of(setting)
                )
        return None

    def sample(self, outline: SampleOutline) -> Axis | None:
        laws = {}
        for key, raw in outline.parameters.items():
            with self._document.reading("sample", "parameters", key):
                if setting := self._claim(name := canonical(key), ("sample", "parameters", key)):
                    laws[name] = read_distribution(setting, raw)
        if not laws:
            return None
        columns = draw(laws, outline)
        return Axis("sample", range(1, outline.size + 1), columns, "point of the sample")

    def _claim(self, name: str, place: Key) -> Setting | None:
        """The setting that a key gives, or None if an override takes its place."""
        if name not in self.settings:
            raise ValueError(self._unknown(name))
        if name in self._overrides and place[0] != "--set":
            return None
        earlier = self.places.get(name)
        if earlier and (
            place[0] != "buildings" or earlier[0] == "grid" or earlier[:2] == place[:2]
        ):
            twice = (
                "is varied twice"
                if earlier[0] != "fixed" and place[0] in _LATER
                else "is given twice"
            )
            raise ValueError(f"{twice}, here and under `{earlier[0]}`; keep one")
        self.places[name] = place
        return self.settings[name]

    def _unknown(self, name: str) -> str:
        analysis, _, option = name.rpartition(".")
        if analysis not in ANALYSES:
            return f"is not a parameter; {suggest(name, self.settings)}"
        options = ANALYSES[analysis].settings
        if option in options:
            return f"the study does not run `{analysis}`; add it to `analyses`"
        cure = suggest(option, options) if options else "remove it"
        return f"is not an option of `{analysis}`; {cure}"

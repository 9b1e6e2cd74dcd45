"""The variants of a study: what is fixed, and the axes along which the rest varies."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from quakegrid.analyses import ANALYSES
from quakegrid.errors import suggest
from quakegrid.parameters import PARAMETERS, Setting
from quakegrid.parameters.kinds import Quantity
from quakegrid.study.document import Document, Key
from quakegrid.study.schema import StudyOutline
from quakegrid.study.values import label, read_axis, read_value, written

Values = Mapping[str, Any]
"""By a parameter's name, or by `analysis.option`."""

_MOST_VARIANTS = 20_000_000


@dataclass(frozen=True)
class Axis:
    name: str
    labels: tuple[Any, ...]
    values: tuple[Values, ...]
    meaning: str
    units: str = "1"


@dataclass(frozen=True)
class Grid:
    fixed: Values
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

    @property
    def varied(self) -> dict[str, Axis]:
        return {name: axis for axis in self.axes for values in axis.values for name in values}

    def __iter__(self) -> Iterator[Values]:
        return map(self._merged, product(*(axis.values for axis in self.axes)))

    def __getitem__(self, index: int) -> Values:
        point = []
        for axis in reversed(self.axes):
            index, position = divmod(index, len(axis.values))
            point.append(axis.values[position])
        return self._merged(point)

    def along(self, name: str) -> tuple[Axis | None, list[Any]]:
        """The axis that varies a setting, if one does, and the setting's labels along it."""
        axis, usual = self.varied.get(name), self.fixed.get(name, self.settings[name].default)
        values = [point.get(name, usual) for point in axis.values] if axis else [usual]
        return axis, [label(value) for value in values]

    def constants(self) -> dict[str, Any]:
        """The label of each setting that does not vary, by its name in formulas."""
        steady = self.settings.keys() - self.varied.keys()
        return {name.replace(".", "_"): self.along(name)[1][0] for name in steady}

    def written(self) -> dict[str, Any]:
        """The `fixed`, `grid` and `buildings` of an equivalent study file."""
        sections: dict[str, Any] = {"fixed": self._written(self.fixed), "grid": {}}
        for axis in self.axes:
            points = [self._written(values) for values in axis.values]
            if axis.name == "building":
                sections["buildings"] = dict(zip(axis.labels, points, strict=True))
            else:
                sections["grid"] |= {name: [point[name] for point in points] for name in points[0]}
        return sections

    def _written(self, values: Values) -> dict[str, Any]:
        return {name: written(self.settings[name].kind, value) for name, value in values.items()}

    def _merged(self, point: Sequence[Values]) -> Values:
        merged = dict(self.fixed)
        for values in point:
            merged.update(values)
        return merged


def units_of(setting: Setting) -> str:
    return setting.kind.units if isinstance(setting.kind, Quantity) else "1"


def read_grid(document: Document, outline: StudyOutline, overrides: Values) -> Grid:
    """`overrides` fix settings, in place of whatever the file says of them."""
    reader = _Reader(document, outline, overrides)
    fixed = reader.values(("--set",), overrides) | reader.values(("fixed",), outline.fixed)
    for analysis, options in outline.analyses.items():
        if analysis in ANALYSES:
            fixed |= reader.values(("analyses", analysis), options, prefix=f"{analysis}.")
    axes = [axis for name, raw in outline.grid.items() if (axis := reader.axis(name, raw))]
    if outline.buildings:
        points = [
            reader.values(("buildings", name), raw) for name, raw in outline.buildings.items()
        ]
        axes.append(Axis("building", tuple(outline.buildings), tuple(points), "building"))
    grid = Grid(fixed, tuple(axes), reader.settings, reader.places)
    if grid.size > _MOST_VARIANTS:
        document.refuse(
            ("grid",),
            f"{grid.size:,} variants pass the limit of {_MOST_VARIANTS:,}; split the study",
        )
    return grid


class _Reader:
    def __init__(self, document: Document, outline: StudyOutline, overrides: Values) -> None:
        self._document, self._overrides = document, overrides
        self.places: dict[str, Key] = {}
        self.settings = dict(PARAMETERS)
        for analysis in outline.analyses:
            options = ANALYSES[analysis].settings if analysis in ANALYSES else {}
            self.settings |= {f"{analysis}.{name}": option for name, option in options.items()}
        document.flags |= {("--set", name): f"--set {name}" for name in overrides}

    def values(self, section: Key, raw: Values, prefix: str = "") -> dict[str, Any]:
        values = {}
        for key, value in raw.items():
            with self._document.reading(*section, key):
                if setting := self._claim(prefix + key, (*section, key)):
                    if setting.per == "axis" and section[0] == "buildings":
                        raise ValueError("is a dimension of the results; give it under `analyses`")
                    values[prefix + key] = read_value(setting, value)
        return values

    def axis(self, name: str, raw: Any) -> Axis | None:
        with self._document.reading("grid", name):
            if setting := self._claim(name, ("grid", name)):
                if setting.per == "axis":
                    raise ValueError("is a dimension already; give it under `analyses`")
                values = read_axis(setting, raw)
                points = tuple({name: value} for value in values)
                labels = tuple(map(label, values))
                meaning = name.replace("_", " ").replace(".", " ")
                return Axis(name.replace(".", "_"), labels, points, meaning, units_of(setting))
        return None

    def _claim(self, name: str, place: Key) -> Setting | None:
        """The setting that a key gives, or None if an override takes its place."""
        if name not in self.settings:
            raise ValueError(self._unknown(name))
        if name in self._overrides and place[0] != "--set":
            return None
        earlier = self.places.get(name)
        if earlier and (place[0] != "buildings" or earlier[0] == "grid"):
            twice = "is varied twice" if place[0] == "buildings" else "is given twice"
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

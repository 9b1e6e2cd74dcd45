"""What a chart is made of. Widths of lines are in points, and sizes in inches."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from quakegrid.fitting.rows import title_of

Point = tuple[float, float]

COLOURS = (
    *("#1f77b4", "#ff7f0e", "#2ca02c", "#d62728", "#9467bd"),
    *("#8c564b", "#e377c2", "#7f7f7f", "#bcbd22", "#17becf"),
)
NOTE_COLOUR = "#8a6d00"


@dataclass(frozen=True)
class Line:
    x: ArrayLike
    y: ArrayLike
    """A NaN in either breaks the line."""
    colour: str | int
    """A number is a place among the colours of series."""
    width: float = 1.5
    label: str = ""
    dots: bool = False


@dataclass(frozen=True)
class Area:
    """A polygon."""

    x: ArrayLike
    y: ArrayLike
    colour: str | int
    opacity: float


@dataclass(frozen=True)
class Rule:
    """A line across the whole panel."""

    at: float
    upright: bool
    colour: str | int
    width: float = 1.5
    label: str = ""
    dotted: bool = False


@dataclass(frozen=True)
class Panel:
    title: str
    x_title: str
    y_title: str
    marks: Sequence[Line | Area | Rule]
    x_limits: tuple[float | None, float | None] = (None, None)
    log_x: bool = False
    by_storey: bool = False
    """Its ticks up the height are whole numbers."""
    to_scale: bool = False
    """A drawing, with one scale along both axes, and no grid."""
    legend: bool = False


@dataclass(frozen=True)
class Schedule:
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Chart:
    panels: Sequence[Panel | Schedule]
    """Row by row."""
    width: float
    row_height: float
    shares: Sequence[float]
    """Of the width, for each column."""
    note: str = ""

    @classmethod
    def of(cls, panels: Sequence[Panel]) -> "Chart":
        columns = len(panels) if len(panels) <= 4 else 3
        return cls(panels, min(3.3 * columns + 0.3, 11), 2.9, (1,) * columns)

    @property
    def rows(self) -> int:
        return -(-len(self.panels) // len(self.shares))


def panel_title(labels: Mapping[str, Any]) -> str:
    return textwrap.fill(title_of(labels), 42, max_lines=3) if labels else ""

"""What an analysis declares. The dataset, the keys and the reference page follow from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from quakegrid.buildings import Building
from quakegrid.engines import Solver
from quakegrid.model import Model
from quakegrid.motions import Motion
from quakegrid.outcomes import Outcome, Output
from quakegrid.parameters import Setting, settings_of

Load = Callable[[Model], Solver]
"""Makes a model ready in the case's engine."""

Shaking = Callable[[Motion], Outcome]
"""The rest of an analysis, once all that does not depend on the motion is done."""

DAMPING = frozenset({"damping", "damping_model"})


@dataclass(frozen=True)
class NoOptions:
    pass


@dataclass(frozen=True)
class Needs:
    reads: frozenset[str] = frozenset()
    """Parameters besides the design's. The analysis sees every other one at its default."""
    records: bool = False
    yields: bool = False
    """The members' strengths must be known."""
    space: bool = False
    """The building must be 3D."""
    histories: float = 0
    """About how many response histories one case runs, which sets the size of batches."""


@dataclass(frozen=True)
class Coordinate:
    """A dimension that an analysis adds to the results."""

    values: tuple[float, ...] | tuple[str, ...]
    units: str
    meaning: str


@dataclass(frozen=True)
class Analysis:
    name: str
    revision: int
    """Raise it when a change alters any result, so that stored cases are not reused."""
    summary: str
    outputs: tuple[Output, ...]
    run: Callable[[Building, Load, Any], Outcome | Shaking]
    """Takes an instance of `options`. It returns a `Shaking` when it needs records."""
    needs: Callable[[Any], Needs] = lambda options: Needs()
    options: type = NoOptions
    coordinates: Callable[[Any], Mapping[str, Coordinate]] = lambda options: {}

    @property
    def settings(self) -> dict[str, Setting]:
        return settings_of(self.options)

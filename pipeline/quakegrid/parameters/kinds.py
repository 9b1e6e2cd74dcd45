"""Kinds of value. They are declared here, and the study layer reads them from text."""

import math
from dataclasses import MISSING, dataclass, field, fields
from functools import cache
from typing import Any, Literal


@dataclass(frozen=True)
class Quantity:
    """A number in `units`, above `low` (or at it, if `closed`) and up to `high`."""

    units: str = "1"
    example: str = ""
    plausible: tuple[float, float] = (-math.inf, math.inf)
    """A bare number outside this range was probably not meant as SI."""
    low: float = 0.0
    high: float = math.inf
    closed: bool = False


@dataclass(frozen=True)
class Count:
    high: int
    low: int = 1


@dataclass(frozen=True)
class Flag:
    pass


@dataclass(frozen=True)
class Choice:
    """One of `names`; with none, one of the registry that has the setting's name."""

    names: tuple[str, ...] = ()
    numbered: int = 0
    """1, 2, … also stand for this many of the names."""
    series: str = ""
    """This word with any number from 1 after it is a name too."""


@dataclass(frozen=True)
class CrossSection:
    pass


@dataclass(frozen=True)
class BarLayout:
    pass


@dataclass(frozen=True)
class Spectrum:
    pass


Kind = Quantity | Count | Flag | Choice | CrossSection | BarLayout | Spectrum
Per = Literal["storey", "bay", "cross bay", "list", "axis"]

LENGTH = Quantity("m", "3 m", (0.05, 100))
MASS = Quantity("kg", "40 t", (1e3, 1e9))
FORCE = Quantity("N", "500 kN", (1e3, 1e10))
PERIOD = Quantity("s", "0.5 s", (1e-3, 30))
ACCELERATION = Quantity("m/s2", "0.5 g", (2.5, 200))
MEMORY = Quantity("byte", "4 GB", (1e7, 1e14))
FRACTION = Quantity(example="0.05", high=0.999, closed=True)


class Assumed(float):
    """A default that gives way to what else is known. The same number, if given, does not."""


def is_given(value: float) -> bool:
    return not isinstance(value, Assumed)


@dataclass(frozen=True)
class Setting:
    """A parameter of a variant or an option of an analysis."""

    name: str
    kind: Kind
    meaning: str
    default: Any = None
    per: Per | None = None
    """The setting also takes a list: one value a storey, one a bay, any number of them, or the
    distinct values along a dimension of the results."""


def setting(kind: Kind, meaning: str, default: Any = None, per: Per | None = None) -> Any:
    """Declare a dataclass field that a study file may set."""
    return field(default=default, metadata={"kind": kind, "meaning": meaning, "per": per})


@cache
def settings_of(table: type) -> dict[str, Setting]:
    return {
        f.name: Setting(f.name, default=None if f.default is MISSING else f.default, **f.metadata)
        for f in fields(table)
    }

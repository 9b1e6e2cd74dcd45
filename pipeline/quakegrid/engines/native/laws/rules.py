"""What the native engine needs to know of a law.

A fuse is rigid while its force is within `radius` of `centre`. Past either edge its force follows
a path of straight legs, and is flat after them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple


class Standing(NamedTuple):
    """A fuse before a plastic step."""

    plastic: float
    centre: float
    radius: float


class Leg(NamedTuple):
    """Both are measured the way that the fuse is going."""

    run: float
    """The plastic deformation. A leg with none is rigid."""
    rise: float
    """The force that is gained."""


NO_LEG = Leg(0.0, 0.0)


class Move(NamedTuple):
    """A plastic step that has been found."""

    step: float
    plastic: float
    force: float
    """Both are those at its end."""
    work: float
    """What it absorbs if the force goes straight from the edge to its end."""


class Moved(NamedTuple):
    """A fuse after a plastic step."""

    centre: float
    radius: float
    work: float


@dataclass(frozen=True)
class Rules:
    """A law's constants and its memory are each a `NamedTuple` of floats, of any size.

    `path` and `commit` are compiled into the kernels, so they keep to arithmetic. At first a fuse
    is rigid between its law's `limits`, or from zero if it `goes_slack`.
    """

    constants: type[tuple[float, ...]]
    """The class of what a fuse needs of its law."""
    memory: type[tuple[float, ...]]
    """The class of what it remembers besides its `Standing`. Its defaults are those at first."""
    constants_of: Callable[[Any, float], tuple[float, ...]]
    """From the law and the fuse's stiffness."""
    path: Callable[[Any, Any, Standing, float], tuple[Leg, ...]]
    """From the constants, the memory, the standing and a way, +1 or −1, to the legs ahead. A
    law always gives the same number of them, and fills up with `NO_LEG`."""
    commit: Callable[[Any, Any, Standing, Move], tuple[Any, Moved]]
    """From the constants, the memory, the standing and a move, to the new memory and edges."""

"""A concrete frame in 3D with rigid floors, and the strut of a partition in it.

The first component of a motion is along x, and the second along y.
"""

from dataclasses import dataclass

from quakegrid.sections.reinforced import Reinforced


@dataclass(frozen=True)
class Strut:
    """One diagonal of a panel that stands across x, with a mass and a hinge at its middle.

    The hinge holds (P/P₀)^1.5 + (M/M₀)^1.5 = 1 (Kadysiewski and Mosalam, 2009).
    """

    length: float
    in_plane_stiffness: float
    """Along the diagonal."""
    in_plane_strength: float
    """P₀"""
    mass: float
    out_of_plane_stiffness: float
    moment_strength: float
    """M₀"""
    hardening: float
    storey: int = 1
    line: int = 0
    """Of those along x, from 0."""
    bay: int = 0
    """Of those along y, from 0."""


@dataclass(frozen=True)
class FibreFrame:
    x: tuple[float, ...]
    y: tuple[float, ...]
    """Of the lines on which the columns stand."""
    columns: tuple[tuple[tuple[Reinforced, ...], ...], ...]
    """By storey, x and y."""
    beams: tuple[Reinforced, ...]
    """By storey."""
    strut: Strut | None = None

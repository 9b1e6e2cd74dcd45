"""The hinges at the ends of beams and columns."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from quakegrid.model import Fuse, Kinematic, Member, Place, Role
from quakegrid.parameters import Parameters
from quakegrid.parameters.kinds import FRACTION, Affects, Flag, setting


@dataclass(frozen=True)
class Hardening:
    """Of a storey spring or a hinge."""

    hardening: float = setting(
        FRACTION,
        "kinematic; a ratio to a spring's stiffness, or for a hinge to 6EI/L",
        0.0,
        affects=Affects.LAW,
    )


@dataclass(frozen=True)
class ColumnHinges:
    """For steel. A concrete column has the strength of its gravity load."""

    column_interaction: bool = setting(
        Flag(), "axial force weakens a column's hinges", True, affects=Affects.NONLINEAR_MODEL
    )


def hinges(index: int, member: Member, parameters: Parameters, primary: bool) -> Iterator[Fuse]:
    """One at each end that is not pinned. Of a column's, only one at the base can be `primary`."""
    stiffness = 6 * member.modulus * member.section.inertia / member.length
    law = Kinematic(member.plastic_moment, parameters.hardening * stiffness)
    column = member.role is Role.COLUMN
    squash_load = member.squash_load if column and parameters.column_interaction else math.inf
    ends = zip((Place.START, Place.END), (member.start, member.end), member.pinned, strict=True)
    for place, node, pinned in ends:
        if not pinned:
            intended = primary and not (column and node.floor)
            yield Fuse(place, index, member.storey, law, stiffness, squash_load, intended)

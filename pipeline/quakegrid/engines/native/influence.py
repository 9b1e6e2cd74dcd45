"""How the fuses' forces follow the drifts and the plastic deformations, for compiled code."""

from dataclasses import dataclass

import numpy as np

from quakegrid.engines.native.blocks import Block
from quakegrid.engines.native.by_joints import ByJoints, by_joints_for
from quakegrid.engines.native.condensed import Condensed
from quakegrid.engines.native.products import Matrix


@dataclass(frozen=True, eq=False)
class Influence(Block):
    storeys: int
    by_drift: Matrix
    """B, with a row for each force."""
    of_causes: Matrix
    """All the forces for a unit drift of each storey, and then for each unit plastic deformation,
    unless `by_joints` finds those."""
    quickly: Matrix
    """The same in single precision, which leaves a history's forces a few millionths out."""
    by_joints: ByJoints | None


def influence_of(condensed: Condensed, room: int) -> Influence:
    """A large frame keeps what it has found of H for `room` of its forces."""
    storeys = len(condensed.stiffness)
    by_drift = Matrix.of(condensed.by_drift)
    if isinstance(condensed.by_plastic, np.ndarray):
        causes = Matrix.of(np.vstack([condensed.by_drift.T, -condensed.by_plastic]))
        by_joints = None
    else:
        causes = Matrix.of(condensed.by_drift.T)
        by_joints = by_joints_for(condensed.by_plastic, room)
    return Influence(
        storeys, by_drift, causes, Matrix.in_single_precision(causes.values), by_joints
    )

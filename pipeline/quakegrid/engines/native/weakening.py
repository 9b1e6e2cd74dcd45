"""Hinges that axial force weakens, in compiled code (FEMA 356, Eq. 5-4)."""

import numpy as np

from quakegrid.engines.native.lanes import WIDTH, larger, load, magnitude, smaller, spread, store
from quakegrid.engines.native.laws.tabulation import Laws, State
from quakegrid.model.fuses import INTERACTION, LEAST_HINGE
from quakegrid.runtime.compiled import inlined


@inlined
def weakened_strength(laws: Laws, fuse: int, axial_force: float) -> float:
    share = INTERACTION * (1 - abs(axial_force) * laws.per_squash[fuse])
    return laws.strength[fuse] * min(1.0, max(share, LEAST_HINGE))


@inlined
def weaken(laws: Laws, state: State, scratch: np.ndarray) -> None:
    """Set each column hinge's radius to its `weakened_strength`."""
    for fuse in range(len(laws.axial_row)):
        scratch[fuse] = state.force[laws.axial_row[fuse]]
    for at in range(0, len(laws.weakened), WIDTH):
        spare = spread(1.0) - magnitude(load(scratch, at)) * load(laws.per_squash, at)
        share = smaller(spread(1.0), larger(spread(INTERACTION) * spare, spread(LEAST_HINGE)))
        radius = load(state.radius, at)
        change = load(laws.strength, at) * share - radius
        store(state.radius, at, radius + load(laws.weakened, at) * change)

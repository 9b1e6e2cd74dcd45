"""Hinges that axial force weakens, in compiled code (FEMA 356, Eq. 5-4)."""

import numpy as np

from quakegrid.engines.native.lanes import (
    WIDTH,
    gather,
    if_positive,
    larger,
    load,
    magnitude,
    smaller,
    spread,
    store,
)
from quakegrid.engines.native.laws.tabulation import Laws, State
from quakegrid.model.fuses import INTERACTION, LEAST_HINGE
from quakegrid.runtime.compiled import inlined


@inlined
def weakened_strength(laws: Laws, fuse: int, axial_force: float) -> float:
    share = INTERACTION * (1 - abs(axial_force) * laws.per_squash[fuse])
    return float(laws.strength[fuse] * min(1.0, max(share, LEAST_HINGE)))


@inlined
def weakened_radii(
    radius: np.ndarray, strength: np.ndarray, per_squash: np.ndarray, axial_force: np.ndarray
) -> np.ndarray:
    """Lanes of `weakened_strength`, or of the `radius` where axial force does nothing."""
    spare = spread(1.0) - magnitude(axial_force) * per_squash
    share = smaller(spread(1.0), larger(spread(INTERACTION) * spare, spread(LEAST_HINGE)))
    radii: np.ndarray = if_positive(per_squash, strength * share, radius)
    return radii


@inlined
def weaken(laws: Laws, state: State) -> None:
    """Set each column hinge's radius to its `weakened_strength`."""
    for at in range(0, laws.fuses if laws.weakening else 0, WIDTH):
        radius = weakened_radii(
            load(state.radius, at),
            load(laws.strength, at),
            load(laws.per_squash, at),
            gather(state.force, laws.axial_row, at),
        )
        store(state.radius, at, radius)

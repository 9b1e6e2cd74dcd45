"""Let the fuses yield under a static load, in compiled code."""

from quakegrid.engines.native import plastic
from quakegrid.engines.native.influence import Influence
from quakegrid.engines.native.lanes import WIDTH
from quakegrid.engines.native.laws.tabulation import Laws, State
from quakegrid.engines.native.looking import admit, past_edges, show_steps
from quakegrid.engines.native.near import Near, drift_by_steps, empty, leave
from quakegrid.engines.native.products import Matrix
from quakegrid.engines.native.weakening import weaken
from quakegrid.runtime.compiled import inlined, tight_kernel

CROWDED = -3


@tight_kernel
def is_past_edge(laws: Laws, state: State) -> bool:
    """Whether any fuse is, once axial force has weakened it. If none is, `settle` has no work, and
    need not be compiled."""
    weaken(laws, state)
    past = 0
    for at in range(0, laws.fuses, WIDTH):
        past |= past_edges(state, at)
    return past != 0


@tight_kernel
def settle(
    laws: Laws, state: State, influence: Influence, compliance: Matrix, near: Near, guess: float
) -> int:
    """Correct the trial forces in `state`, and make the plastic steps permanent.

    Args:
        laws: Of the fuses.
        state: With the forces as they would be if all were rigid.
        influence: Of the building.
        compliance: The drifts that come with a plastic step, from its row of B.
        near: Working space.
        guess: The factor on the steps of the last call that these start from. It must be zero
            unless that call was solved, with the same `compliance` and `state`.

    Returns:
        As `plastic.solve` does, or `CROWDED` if `near` needs more room.
    """
    storeys = influence.storeys
    if not guess:
        empty(near)
    for slot in range(near.count):
        near.force[slot] = state.force[near.row[slot]]
    plastic.extrapolate(influence, compliance, near, guess, 0.0)
    while True:
        if near.count:
            ending = plastic.solve(laws, state, influence, compliance, near, False)
            if ending != plastic.SOLVED:
                return ending
            _show(state, influence, compliance, near)
        admitted = admit(laws, state, influence, compliance, near)
        if near.crowded:
            return CROWDED
        if not admitted:
            break
    plastic.commit_steps(laws, state, near)
    for slot in range(near.count - 1, -1, -1):
        if near.step[slot] == 0 and not near.users[near.row[slot]]:
            leave(laws, near, storeys, slot)
    return plastic.SOLVED


@inlined
def _show(state: State, influence: Influence, compliance: Matrix, near: Near) -> None:
    """Bring all the forces up to date with the plastic steps, and the drifts that they cause."""
    for slot in range(near.count):
        near.listed[slot] = near.row[slot]
        near.weights[slot] = near.unseen[slot] + near.step[slot]
    drift = drift_by_steps(influence, compliance, near, near.count)
    show_steps(influence, near, state.force, drift, state.rate, drift, False)

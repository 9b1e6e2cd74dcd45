"""What the plastic steps do to the storeys within a time step, in compiled code."""

from quakegrid.engines.native.blocks import onward
from quakegrid.engines.native.influence import Influence
from quakegrid.engines.native.lanes import (
    WIDTH,
    load,
    spread,
    store,
    total,
)
from quakegrid.engines.native.laws.tabulation import Laws, State
from quakegrid.engines.native.looking import show_steps
from quakegrid.engines.native.moving import Moving, Structure
from quakegrid.engines.native.near import Near
from quakegrid.engines.native.peaks import NEAR_PEAK, floor_acceleration, raise_peaks
from quakegrid.engines.native.products import add_rows, row_of
from quakegrid.engines.native.scheme import Scheme
from quakegrid.engines.native.watch import Watch, note_yielding
from quakegrid.runtime.compiled import inlined


@inlined
def show(
    structure: Structure,
    scheme: Scheme,
    state: State,
    influence: Influence,
    near: Near,
    moving: Moving,
    quickly: bool,
) -> None:
    """Bring all the forces up to the end of the step, as it stands."""
    size = structure.size
    for at in range(0, size, WIDTH):
        store(moving.looked_step, at, load(moving.step, at))
    count = 0
    for slot in range(near.count):
        near.listed[count] = near.row[slot]
        near.weights[count] = near.step[slot]
        count += near.step[slot] != 0
    if count:
        add_rows(moving.looked_step, near.weights, scheme.release, near.listed, count, size)
    for at in range(0, size, WIDTH):
        change = load(moving.looked_step, at)
        store(moving.looked_drift, at, load(moving.unseen_drift, at) + change)
        store(moving.unseen_drift, at, spread(0.0) - change)
    show_steps(
        influence, near, state.force, moving.looked_drift, state.rate, moving.looked_step, quickly
    )


@inlined
def release(
    laws: Laws, state: State, scheme: Scheme, near: Near, watch: Watch, moving: Moving
) -> bool:
    """Correct the trial step for the plastic ones, and return whether a fuse has started anew."""
    count = 0
    fresh = False
    for slot in range(near.count):
        if near.step[slot] != 0:
            note_yielding(laws, state, near, watch, slot)
            near.listed[count] = near.row[slot]
            near.weights[count] = near.step[slot]
            fresh |= near.last_step[slot] == 0
            count += 1
    add_rows(moving.step, near.weights, scheme.release, near.listed, count, scheme.release.width)
    return fresh


@inlined
def record_corner(structure: Structure, scheme: Scheme, near: Near, moving: Moving) -> None:
    """Sample the accelerations at the moment within the step when the first new fuse yields."""
    size = structure.size
    step = moving.at_corner
    for at in range(0, 3 * size, WIDTH):
        store(step, at, load(moving.step, at))
    count = 0
    for slot in range(near.count):
        near.listed[count] = near.row[slot]
        near.weights[count] = -near.step[slot]
        count += (near.step[slot] != 0) & (near.last_step[slot] == 0)
    add_rows(step, near.weights, scheme.release, near.listed, count, 3 * size)
    moment = 1.0
    for index in range(count):
        pull = onward(row_of(scheme.release, near.listed[index]), 3 * size)
        rate = spread(0.0)
        for at in range(0, size, WIDTH):
            rate = rate + load(pull, at) * load(step, at)
        overshoot = -near.restraint[near.slot[near.listed[index]]] * near.weights[index]
        moment = min(moment, 1 - overshoot / (12 * total(rate)))
    if not 0 < moment < 1:
        return
    above = spread(0.0)
    for at in range(size - WIDTH, -1, -WIDTH):
        restoring = load(step, size + at) - load(structure.leaning, at) * load(step, at)
        damping = load(step, 2 * size + at)
        last = load(moving.last_damping, at)
        start = load(moving.resisting, at) + spread(0.5) * (damping + last)
        resisting = start + spread(moment) * (restoring + damping - last)
        acceleration = floor_acceleration(resisting, above, load(structure.per_mass, at))
        raise_peaks(moving.peak_acceleration, at, acceleration, NEAR_PEAK)
        above = resisting

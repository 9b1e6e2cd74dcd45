"""Bring the forces of all the fuses up to date, and find those that yield, in compiled code."""

import numpy as np

from quakegrid.engines.native.blocks import onward
from quakegrid.engines.native.by_joints import ByJoints, relieve
from quakegrid.engines.native.influence import Influence
from quakegrid.engines.native.lanes import (
    WIDTH,
    clear,
    exceeding,
    first_lane,
    load,
    magnitude,
)
from quakegrid.engines.native.laws.tabulation import Laws, State
from quakegrid.engines.native.near import Near, join
from quakegrid.engines.native.products import Matrix, add_rows_twice
from quakegrid.engines.native.weakening import weaken
from quakegrid.runtime.compiled import called, inlined


@called
def show_steps(
    influence: Influence,
    near: Near,
    forces: np.ndarray,
    drift: np.ndarray,
    rates: np.ndarray,
    drift_rate: np.ndarray,
    quickly: bool,
) -> None:
    """Add to all the `forces` a drift, and the plastic steps that they do not show yet.

    `rates` gets their change in this step, in which the drifts change by `drift_rate`.
    """
    storeys = influence.storeys
    for storey in range(storeys):
        near.listed[storey] = storey
        near.weights[storey] = drift[storey]
        near.second_weights[storey] = drift_rate[storey]
    count = storeys
    for slot in range(near.count):
        step = near.step[slot]
        near.listed[count] = storeys + near.row[slot]
        near.weights[count] = near.unseen[slot] + step
        near.second_weights[count] = step
        count += (near.unseen[slot] != 0) | (step != 0)
        near.unseen[slot] = -step
    clear(rates, influence.of_causes.width)
    count = _show_by_joints(influence.by_joints, near, forces, rates, storeys, count)
    sums = (forces, near.weights, rates, near.second_weights)
    if quickly:
        add_rows_twice(*sums, influence.quickly, near.listed, count)
    else:
        add_rows_twice(*sums, influence.of_causes, near.listed, count)


@inlined
def _show_by_joints(
    by_joints: ByJoints | None,
    near: Near,
    forces: np.ndarray,
    rates: np.ndarray,
    first: int,
    end: int,
) -> int:
    """Take over the listed plastic steps, and return how much of the list is left."""
    if by_joints is None:
        return end
    rows = onward(near.listed, first)
    for index in range(end - first):
        rows[index] -= first
    if end > first:
        relieve(by_joints, forces, onward(near.weights, first), rows, end - first)
        relieve(by_joints, rates, onward(near.second_weights, first), rows, end - first)
    return first


@called
def admit(laws: Laws, state: State, influence: Influence, compliance: Matrix, near: Near) -> int:
    """Bring near each fuse whose force is past its edge, and return how many slots that took."""
    before = near.count
    weaken(laws, state)
    for at in range(0, laws.fuses, WIDTH):
        join_lanes(laws, state, influence, compliance, near, at, past_edges(state, at))
    return near.count - before


@inlined
def past_edges(state: State, at: int) -> int:
    """A bit for each fuse from `at` on whose force is past its edge."""
    offset = magnitude(load(state.force, at) - load(state.centre, at))
    lanes: int = exceeding(offset, load(state.radius, at))
    return lanes


@inlined
def join_lanes(
    laws: Laws,
    state: State,
    influence: Influence,
    compliance: Matrix,
    near: Near,
    at: int,
    lanes: int,
) -> None:
    """Bring near the fuses from `at` on that have a bit in `lanes`."""
    while lanes:
        fuse = at + first_lane(lanes)
        lanes &= lanes - 1
        if near.slot[fuse] < 0:
            join(laws, state, influence, compliance, near, fuse)

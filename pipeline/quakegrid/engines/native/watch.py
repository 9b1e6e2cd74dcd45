"""Look at all the forces, in compiled code: keep their peaks, and choose the near fuses.

A look is due a few steps after the last one. It is put off for as long as nothing yields, and the
storey shears have not moved far enough for any force to have reached an edge or a new peak.
"""

from dataclasses import dataclass

import numpy as np

from quakegrid.engines.native.blocks import Block
from quakegrid.engines.native.influence import Influence
from quakegrid.engines.native.lanes import (
    WIDTH,
    exceeding,
    gather,
    larger,
    load,
    magnitude,
    smaller,
    smallest,
    spread,
    store,
)
from quakegrid.engines.native.laws.tabulation import Laws, State
from quakegrid.engines.native.looking import join_lanes
from quakegrid.engines.native.near import Near, leave
from quakegrid.engines.native.products import Matrix
from quakegrid.model.fuses import INTERACTION
from quakegrid.runtime.compiled import inlined

_HASTE = 1.5  # a force is allowed to move this many times as fast as it has lately
_LEEWAY = 0.03  # and this share of the strength further
_MEMORY = 0.9  # of its pace, from one look to the next
_STAY = 1.5  # a fuse stays near until it is this many times as far as where it came
_UNSEEN = 1e-9  # of a force: a peak may be missed by so much, so that a still one needs no look


@dataclass(frozen=True, eq=False)
class Watch(Block):
    """By row of the forces. Those from `pace` on are working space, and start at zero."""

    per_reach: np.ndarray
    """One over the most that a force's margin can shrink, for a unit move of the storey shears."""
    pace: np.ndarray
    """The largest change of the force in a step, of late."""
    spare: np.ndarray
    """How much further from its edge a fuse is than it can go before the next look."""
    last_deformation: np.ndarray
    last_rate: np.ndarray


@inlined
def note_yielding(laws: Laws, state: State, near: Near, watch: Watch, slot: int) -> None:
    """A fuse that yields has its peak taken at each step, in place of a crest between looks."""
    fuse = near.row[slot]
    deformation = state.plastic[fuse] + near.force[slot] * laws.flexibility[fuse]
    state.furthest[fuse] = max(state.furthest[fuse], deformation)
    state.furthest_back[fuse] = min(state.furthest_back[fuse], deformation)
    watch.last_rate[fuse] = 0.0


@inlined
def note_peaks(laws: Laws, state: State, watch: Watch, steps: int) -> None:
    """Raise the peaks. With `steps` since the last look, a crest may lie between the two.

    It is that of a parabola with the rates at both looks. A rate is half a step old.
    """
    zero = spread(0.0)
    half = spread(0.5)
    per_step = spread(1 / max(steps, 1))
    for at in range(0, laws.rows, WIDTH):
        flexibility = load(laws.flexibility, at)
        deformation = load(state.plastic, at) + load(state.force, at) * flexibility
        rate = load(state.rate, at) * flexibility
        top = deformation
        bottom = deformation
        if steps > 1:
            last = load(watch.last_deformation, at)
            bend = (load(watch.last_rate, at) - rate) * per_step
            before = load(watch.last_rate, at) - half * bend
            after = half * bend - rate
            gentler = larger(smaller(before, after), zero) + smaller(larger(before, after), zero)
            crest = gentler * gentler / (bend + bend)  # NaN at rest, which is passed over
            top = larger(last, deformation) + larger(crest, zero)
            bottom = smaller(last, deformation) + smaller(crest, zero)
        store(watch.last_deformation, at, deformation)
        store(watch.last_rate, at, rate)
        store(state.furthest, at, larger(top, load(state.furthest, at)))
        store(state.furthest_back, at, smaller(bottom, load(state.furthest_back, at)))


@inlined
def margin(laws: Laws, state: State, watch: Watch, to_peaks: bool) -> float:
    """How far the storey shears may move unseen, while nothing yields."""
    least = spread(np.inf)
    for at in range(0, laws.rows if to_peaks else laws.fuses, WIDTH):
        force = load(state.force, at)
        room = load(state.radius, at) - magnitude(force - load(state.centre, at))
        if to_peaks:
            deformation = load(watch.last_deformation, at)
            forwards = load(state.furthest, at) - deformation
            backwards = deformation - load(state.furthest_back, at)
            to_peak = smaller(forwards, backwards) * load(laws.stiffness, at)
            room = smaller(to_peak + spread(_UNSEEN) * magnitude(force), room)
        # Padding has an infinite `per_reach`; `smaller` passes over the NaN that this makes.
        least = smaller(room * load(watch.per_reach, at), least)
    return float(smallest(least))


@inlined
def lateness(laws: Laws, state: State, near: Near, first: int) -> float:
    """The most that a fuse from this slot on was past its edge a step ago, over its strength."""
    most = 0.0
    for slot in range(first, near.count):
        fuse = near.row[slot]
        past = abs(near.force[slot] - near.centre[slot]) - near.radius[slot]
        weakening = INTERACTION * near.strength[slot] * near.per_squash[slot]
        moved = abs(state.rate[fuse]) + weakening * abs(state.rate[laws.axial_row[fuse]])
        most = max(most, (past - moved) * near.per_strength[slot])
    return most


@inlined
def choose_near(
    laws: Laws,
    state: State,
    influence: Influence,
    compliance: Matrix,
    near: Near,
    watch: Watch,
    steps: int,
) -> None:
    """Keep near the fuses that may yield in the `steps` until the next look, and no others."""
    if steps > 1:
        for at in range(0, laws.rows, WIDTH):
            pace = spread(_MEMORY) * load(watch.pace, at)
            store(watch.pace, at, larger(magnitude(load(state.rate, at)), pace))
        for at in range(0, laws.fuses, WIDTH):
            strength = load(laws.strength, at)
            pace = load(watch.pace, at)
            if laws.weakening:
                weakening = spread(INTERACTION) * strength * load(laws.per_squash, at)
                pace = pace + weakening * gather(watch.pace, laws.axial_row, at)
            reach = spread(_HASTE * steps) * pace + spread(_LEEWAY) * strength
            gap = load(state.radius, at) - magnitude(load(state.force, at) - load(state.centre, at))
            store(watch.spare, at, gap - spread(_STAY) * reach)
            join_lanes(laws, state, influence, compliance, near, at, exceeding(reach, gap))
    for slot in range(near.count - 1, -1, -1):
        row = near.row[slot]
        if watch.spare[row] >= 0 and near.step[slot] == 0 and not near.users[row]:
            leave(laws, near, influence.storeys, slot)

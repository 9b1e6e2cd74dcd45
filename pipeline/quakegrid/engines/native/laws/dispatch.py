"""Hand each fuse to its own law, in compiled code. Nothing else in the kernels tells laws apart."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from quakegrid.engines.native.laws import NATIVE_LAWS
from quakegrid.engines.native.laws.packing import pack, unpack
from quakegrid.engines.native.laws.rules import Leg, Move, Moved, Rules, Standing
from quakegrid.engines.native.laws.tabulation import Entry, Laws, State
from quakegrid.runtime.compiled import inlined

_ENTRY_SIZE = len(Entry._fields)


@inlined
def _follow(legs: tuple[Leg, ...], way: float, excess: float, restraint: float) -> float:
    """The step along a path, for a force that is `excess` past the edge."""
    step = 0.0
    for leg in legs:
        taken = restraint * leg.run + leg.rise
        if excess <= taken:
            return step + way * leg.run * excess / taken
        excess -= taken
        step += way * leg.run
    if restraint <= 0:  # P-Δ has taken all the stiffness that was left
        return way * math.inf
    return step + way * excess / restraint


def _chain(laws: Sequence[Rules], number: int = 0) -> tuple[Any, Any]:
    """Two functions that serve the law at `number`, and pass on the fuses of those after it."""
    more = number + 1 < len(laws)
    later: tuple[Any, Any] = _chain(laws, number + 1) if more else (None, None)
    later_flow, later_commit = later
    constants_class = laws[number].constants
    memory_class = laws[number].memory
    own_path = inlined(laws[number].path)
    own_commit = inlined(laws[number].commit)

    @inlined
    def flow(
        entry: Entry,
        constants: np.ndarray,
        memories: np.ndarray,
        standing: Standing,
        way: float,
        excess: float,
        restraint: float,
    ) -> Any:
        if more and entry.law != number:
            return later_flow(entry, constants, memories, standing, way, excess, restraint)
        law = unpack(constants, entry.constants, constants_class)
        memory = unpack(memories, entry.memory, memory_class)
        return _follow(own_path(law, memory, standing, way), way, excess, restraint)

    @inlined
    def commit(
        entry: Entry, constants: np.ndarray, memories: np.ndarray, standing: Standing, move: Move
    ) -> Any:
        if more and entry.law != number:
            return later_commit(entry, constants, memories, standing, move)
        law = unpack(constants, entry.constants, constants_class)
        memory = unpack(memories, entry.memory, memory_class)
        memory, moved = own_commit(law, memory, standing, move)
        pack(memories, entry.memory, memory)
        return moved

    return flow, commit


_flow, _commit = _chain(list(NATIVE_LAWS.values()))


@inlined
def flow(
    laws: Laws, state: State, fuse: int, trial: float, radius: float, restraint: float
) -> float:
    """The plastic step that brings a trial force back to the law.

    The force falls by `restraint` for each unit of the step.
    """
    offset = trial - state.centre[fuse]
    excess = abs(offset) - radius
    if excess <= 0:
        return 0.0
    way = math.copysign(1.0, offset)
    entry = unpack(laws.entries, _ENTRY_SIZE * fuse, Entry)
    standing = Standing(state.plastic[fuse], state.centre[fuse], radius)
    step: float = _flow(entry, laws.constants, state.memory, standing, way, excess, restraint)
    return step


@inlined
def commit(laws: Laws, state: State, fuse: int, step: float) -> float:
    """Move a fuse on by a plastic step, and return the work that it absorbs."""
    standing = Standing(state.plastic[fuse], state.centre[fuse], state.radius[fuse])
    force = state.force[fuse]
    edge = standing.centre + math.copysign(standing.radius, step)
    move = Move(step, standing.plastic + step, force, (edge + force) / 2 * step)
    entry = unpack(laws.entries, _ENTRY_SIZE * fuse, Entry)
    moved: Moved = _commit(entry, laws.constants, state.memory, standing, move)
    state.plastic[fuse] = move.plastic
    state.centre[fuse] = moved.centre
    state.radius[fuse] = moved.radius
    return moved.work

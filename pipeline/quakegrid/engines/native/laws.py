"""The fuses' laws, in compiled code.

A fuse is rigid while its force is within `radius` of `centre`. Past either edge its force follows
up to two straight runs of plastic deformation, and is flat after them.
"""

import math
from typing import NamedTuple

import numpy as np

from quakegrid.engines.native.lanes import (
    WIDTH,
    larger,
    load,
    magnitude,
    padded,
    smaller,
    spread,
    store,
)
from quakegrid.model import Buckling, Fuse, TensionOnly
from quakegrid.model.fuses import INTERACTION, LEAST_HINGE
from quakegrid.runtime.compiled import inlined

_UNREACHABLE = 1e100
_STRIP = -1.0
_ENDLESS_HARDENING = 1e6  # times the strength


class Laws(NamedTuple):
    """One entry a fuse, padded to whole lanes with fuses that never yield."""

    strength: np.ndarray
    """For a brace, the buckling load."""
    stiffness: np.ndarray
    flexibility: np.ndarray
    per_squash: np.ndarray
    """1/P_y for a hinge that axial force weakens, or else zero."""
    rise: np.ndarray
    """How far hardening can lift the force; for a brace, how far buckling drops it."""
    run: np.ndarray
    """The plastic deformation for each unit of that change."""
    tension: np.ndarray
    """A brace's strength in tension; `_STRIP` for a strip, and otherwise zero."""
    axial_row: np.ndarray
    weakened: np.ndarray
    """One for a hinge that axial force weakens, or else zero; empty if it weakens none."""


class State(NamedTuple):
    force: np.ndarray
    """Of the fuses, and then the axial forces that weaken hinges."""
    plastic: np.ndarray
    centre: np.ndarray
    radius: np.ndarray
    most_plastic: np.ndarray
    least_plastic: np.ndarray
    furthest: np.ndarray
    """The greatest deformation so far: the plastic one and the force's elastic share."""
    furthest_back: np.ndarray


def tabulate(fuses: tuple[Fuse, ...], axial_rows: np.ndarray, yields: bool) -> Laws:
    table = np.array([_entry(fuse, yields) for fuse in fuses]).reshape(-1, 6).T
    strength, stiffness, per_squash, rise, run, tension = table
    return Laws(
        strength=padded(strength, _UNREACHABLE),
        stiffness=padded(stiffness, 1.0),
        flexibility=padded(1 / stiffness),
        per_squash=padded(per_squash),
        rise=padded(rise),
        run=padded(run),
        tension=padded(tension),
        axial_row=axial_rows.astype(np.uintp),  # unsigned, which spares a check at each use
        weakened=padded(per_squash > 0)[: None if per_squash.any() else 0],
    )


def _entry(fuse: Fuse, yields: bool) -> tuple[float, ...]:
    law = fuse.law
    if not yields:
        return _UNREACHABLE, fuse.stiffness, 0, 0, 0, 0
    if isinstance(law, TensionOnly):
        return law.strength, fuse.stiffness, 0, 0, 0, _STRIP
    if isinstance(law, Buckling):
        drop = (1 - law.residual) * law.strength
        shortening = (law.residual_shortening - law.residual) * law.strength / fuse.stiffness
        return law.strength, fuse.stiffness, 0, drop, drop and shortening / drop, law.tension
    rise = min(law.ultimate - law.strength, _ENDLESS_HARDENING * law.strength)
    hardening = (rise, 1 / law.hardening) if law.hardening else (0, 0)
    return law.strength, fuse.stiffness, 1 / fuse.squash_load, *hardening, 0


def unstrained(laws: Laws, force: np.ndarray) -> np.ndarray:
    """The rows of a `State` in which nothing has yielded, in one array."""
    state = padded(np.zeros((len(State._fields), len(force))))
    named, count = State(*state), len(laws.strength)
    strip = laws.tension == _STRIP
    forwards = np.where(laws.tension > 0, laws.tension, laws.strength)
    backwards = np.where(strip, 0, laws.strength)
    named.force[: len(force)] = force
    named.centre[:count] = (forwards - backwards) / 2
    named.radius[:count] = (forwards + backwards) / 2
    return state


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
    sign = math.copysign(1.0, offset)
    run, rise, fall_run, fall = _path(laws, state, fuse, sign)
    first = restraint * run + rise
    if excess <= first:
        return sign * run * excess / first
    excess -= first
    second = restraint * fall_run - fall
    if excess <= second:
        return sign * (run + fall_run * excess / second)
    if restraint <= 0:  # P-Δ has taken all the stiffness that was left
        return sign * math.inf
    return sign * (run + fall_run + (excess - second) / restraint)


@inlined
def _path(laws: Laws, state: State, fuse: int, sign: float) -> tuple[float, float, float, float]:
    """The length and the rise of the first run, and the length and the fall of the second."""
    centre = sign * state.centre[fuse]
    if laws.tension[fuse] == 0:
        rise = laws.rise[fuse] - centre
        return rise * laws.run[fuse], rise, 0.0, 0.0
    if laws.tension[fuse] == _STRIP:
        if sign < 0 or state.radius[fuse] > 0:
            return 0.0, 0.0, 0.0, 0.0
        # It takes up its slack, and is then rigid until it yields.
        return state.most_plastic[fuse] - state.plastic[fuse], 0.0, 0.0, -laws.strength[fuse]
    # A brace heads for its furthest point so far, and then follows its backbone.
    edge = centre + state.radius[fuse]
    if sign > 0:
        return state.most_plastic[fuse] - state.plastic[fuse], laws.tension[fuse] - edge, 0.0, 0.0
    fall_run = max(0.0, laws.rise[fuse] * laws.run[fuse] + state.least_plastic[fuse])
    fall = fall_run / laws.run[fuse] if fall_run > 0 else 0.0
    target = laws.strength[fuse] - laws.rise[fuse] + fall
    return state.plastic[fuse] - state.least_plastic[fuse], target - edge, fall_run, fall


@inlined
def commit(laws: Laws, state: State, fuse: int, step: float) -> float:
    """Move a fuse on by a plastic step, and return the work that it absorbs."""
    force = state.force[fuse]
    edge = state.centre[fuse] + math.copysign(state.radius[fuse], step)
    plastic = state.plastic[fuse] + step
    state.plastic[fuse] = plastic
    if laws.tension[fuse] == _STRIP:
        stretch, strength = plastic - state.most_plastic[fuse], laws.strength[fuse]
        taut = stretch > -1e-9 * strength * laws.flexibility[fuse]
        state.most_plastic[fuse] += max(stretch, 0.0)
        state.centre[fuse] = state.radius[fuse] = strength / 2 if taut else 0.0
        return strength * max(stretch, 0.0)
    if laws.tension[fuse] > 0:
        state.most_plastic[fuse] = max(state.most_plastic[fuse], plastic)
        state.least_plastic[fuse] = min(state.least_plastic[fuse], plastic)
        state.centre[fuse], state.radius[fuse] = force / 2, abs(force) / 2
    elif laws.rise[fuse] > 0:
        centre = state.centre[fuse] + step / laws.run[fuse]
        state.centre[fuse] = min(max(centre, -laws.rise[fuse]), laws.rise[fuse])
    return (edge + force) / 2 * step

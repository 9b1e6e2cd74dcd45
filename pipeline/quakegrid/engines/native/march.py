"""March through a ground motion, in compiled code.

The scheme is Numerov's (Newmark's with β = 1/12), whose period error is of fourth order. With Δ
the change of drift over a step and r the storey shear less P-Δ,

    M (Δ₊ − Δ)/h² + C (Δ₊ + Δ)/2h + (r₊ + 10 r + r₋)/12 = load.

Fuses are looked at only when the storey shears have moved far enough, since the last look, for
one of them to have reached an edge or a new peak.
"""

from typing import Any, NamedTuple

import numpy as np

from quakegrid.compiled import inlined, kernel, tight_kernel
from quakegrid.engines.native import plastic
from quakegrid.engines.native.lanes import (
    WIDTH,
    add_product,
    add_row,
    larger,
    largest,
    load,
    magnitude,
    smaller,
    smallest,
    spread,
    store,
    total,
)
from quakegrid.engines.native.laws import Laws, State
from quakegrid.engines.native.plastic import UNSOLVED, Active

FINISHED, COLLAPSED, STALLED = range(3)
_NONE: Any = np.intp(0)  # a literal 0 would have the solver compiled twice


class Structure(NamedTuple):
    """What does not depend on the time step. Matrices multiply from the right."""

    carried_mass: np.ndarray
    per_mass: np.ndarray
    leaning: np.ndarray
    collapse_drift: np.ndarray
    forces_by_drift: np.ndarray
    per_shear: np.ndarray
    """One over a typical set of storey shears, which measures how far they have moved."""
    per_reach: np.ndarray
    """One over the most that each fuse's margin can shrink for a unit of that measure."""


class Scheme(NamedTuple):
    """The matrices for one time step."""

    advance: np.ndarray
    """From unbalanced storey shears to the change in Δ."""
    resist: np.ndarray
    """From Δ to the change in shear and, beside it, the damping shear."""
    relief: np.ndarray
    """From a plastic step to the fuse forces."""
    release: np.ndarray
    """From a plastic step to the four parts of `Moving.step`."""


class Moving(NamedTuple):
    """Working space, by storey."""

    step: np.ndarray
    """End to end: Δ, the change in shear, the damping shear CΔ/h, and BᵀΔp/12."""
    drift: np.ndarray
    shear: np.ndarray
    unbalanced: np.ndarray
    last_step: np.ndarray
    last_damping: np.ndarray
    resisting: np.ndarray
    unseen_drift: np.ndarray
    """The drift since the fuse forces were last brought up to date."""
    unseen_shear: np.ndarray


@tight_kernel
def march(
    structure: Structure,
    scheme: Scheme,
    laws: Laws,
    state: State,
    active: Active,
    moving: Moving,
    loads: np.ndarray,
    peaks: np.ndarray,
) -> tuple[int, int, float, float, float]:
    """Return the ending, the steps taken, and the input, damping and plastic work."""
    size = len(moving.drift)
    change, forces = moving.step[:size], moving.step[size : 3 * size]
    supplied = damped = spread(0.0)
    absorbed, margin, count = 0.0, 0.0, _NONE
    for index in range(len(loads)):
        _unbalance(structure, moving, loads[index])
        add_product(change, moving.unbalanced, scheme.advance)
        add_product(forces, change, scheme.resist)
        if not _distance(structure, moving) < margin:
            add_product(state.force, moving.unseen_drift, structure.forces_by_drift)
            count = plastic.solve(laws, state, scheme.relief, active, count)
            if count == UNSOLVED:
                return STALLED, index, 0.0, 0.0, 0.0
            for slot in range(count):
                add_row(moving.step, active.step[slot], scheme.release, active.fuse[slot], 4 * size)
            absorbed += plastic.commit_steps(laws, state, active, count)
            margin = _look(structure, laws, state, moving, count == 0)
        ground, overrun = spread(loads[index]), spread(-1.0)
        for at in range(0, size, WIDTH):
            travel = load(change, at) + load(moving.last_step, at)
            damping = load(forces, size + at) + load(moving.last_damping, at)
            supplied = supplied - ground * load(structure.carried_mass, at) * travel
            damped = damped + damping * travel
            store(moving.resisting, at, load(moving.resisting, at) + spread(0.5) * damping)
            drift = load(moving.drift, at) + load(change, at)
            store(moving.drift, at, drift)
            store(moving.shear, at, load(moving.shear, at) + load(forces, at))
            overrun = larger(overrun, magnitude(drift) - load(structure.collapse_drift, at))
        _record_peaks(structure, moving, peaks, scheme.advance.shape[0])
        if largest(overrun) > 0:
            return COLLAPSED, index + 1, 0.0, 0.0, 0.0
    add_product(state.force, moving.unseen_drift, structure.forces_by_drift)
    return FINISHED, len(loads), total(supplied) / 2, total(damped) / 4, absorbed


@inlined
def _unbalance(structure: Structure, moving: Moving, ground: float) -> None:
    """Start a step: find the unbalanced shears, and clear what the step adds up."""
    size, zero = len(moving.drift), spread(0.0)
    for at in range(0, size, WIDTH):
        restoring = load(moving.shear, at) - load(structure.leaning, at) * load(moving.drift, at)
        damping, released = load(moving.step, 2 * size + at), load(moving.step, 3 * size + at)
        inertia = spread(-ground) * load(structure.carried_mass, at)
        store(moving.unbalanced, at, inertia - restoring - damping - released)
        store(moving.resisting, at, restoring)
        store(moving.last_step, at, load(moving.step, at))
        store(moving.last_damping, at, damping)
        for part in range(1, 4):
            store(moving.step, part * size + at, zero)


@inlined
def _distance(structure: Structure, moving: Moving) -> float:
    """Add the trial step to what the fuses have not seen, and measure that."""
    size, distance = len(moving.drift), spread(0.0)
    for at in range(0, size, WIDTH):
        store(moving.unseen_drift, at, load(moving.unseen_drift, at) + load(moving.step, at))
        shear = load(moving.unseen_shear, at) + load(moving.step, size + at)
        store(moving.unseen_shear, at, shear)
        distance = larger(distance, magnitude(shear) * load(structure.per_shear, at))
    return float(largest(distance))


@inlined
def _look(structure: Structure, laws: Laws, state: State, moving: Moving, rigid: bool) -> float:
    """Note the fuses' deformations, and return how far the shears may now move unseen."""
    for at in range(0, len(moving.drift), WIDTH):
        store(moving.unseen_drift, at, spread(0.0))
        store(moving.unseen_shear, at, spread(0.0))
    margin = spread(np.inf if rigid else 0.0)
    for at in range(0, len(laws.strength), WIDTH):
        force = load(state.force, at)
        deformation = load(state.plastic, at) + force * load(laws.flexibility, at)
        furthest = larger(load(state.furthest, at), deformation)
        back = smaller(load(state.furthest_back, at), deformation)
        store(state.furthest, at, furthest)
        store(state.furthest_back, at, back)
        if rigid:
            to_peak = smaller(furthest - deformation, deformation - back) * load(laws.stiffness, at)
            to_edge = load(state.radius, at) - magnitude(force - load(state.centre, at))
            # Padding has an infinite `per_reach`; `smaller` passes over the NaN that this makes.
            margin = smaller(smaller(to_peak, to_edge) * load(structure.per_reach, at), margin)
    return float(smallest(margin))


@inlined
def _record_peaks(structure: Structure, moving: Moving, peaks: np.ndarray, storeys: int) -> None:
    size, sway = len(moving.drift), 0.0
    for storey in range(storeys):
        sway += moving.drift[storey]
        peaks[0, storey] = max(peaks[0, storey], abs(sway))
    for at in range(0, size, WIDTH):
        floor_force = load(moving.resisting, at) - load(moving.resisting, at + 1)
        acceleration = floor_force * load(structure.per_mass, at)
        _raise(peaks, size + at, load(moving.drift, at))
        _raise(peaks, 2 * size + at, load(moving.shear, at))
        _raise(peaks, 3 * size + at, acceleration)


@inlined
def _raise(peaks: np.ndarray, at: int, values: np.ndarray) -> None:
    store(peaks, at, larger(load(peaks, at), magnitude(values)))


@tight_kernel
def settle(laws: Laws, state: State, relief: np.ndarray, active: Active) -> bool:
    """Let the fuses yield under a static load, and return whether they found a rest."""
    count = plastic.solve(laws, state, relief, active, _NONE)
    plastic.commit_steps(laws, state, active, count)
    return count != UNSOLVED


@kernel
def step_loads(ground: np.ndarray, substeps: int, stride: int) -> np.ndarray:
    """The ground acceleration around each step, weighted by a triangle two steps wide.

    That is the scheme's exact load. A step is `stride` samples over `substeps`; one of them is 1.
    """
    fine = np.empty((len(ground) - 1) * substeps + 1)
    for i in range(len(ground) - 1):
        rise = (ground[i + 1] - ground[i]) / substeps
        for j in range(substeps):
            fine[i * substeps + j] = ground[i] + j * rise
    fine[-1] = ground[-1]
    loads = np.zeros(len(fine))
    loads[0] = (2 * fine[0] + fine[1]) / 6
    for i in range(1, len(fine) - 1):
        loads[i] = (fine[i - 1] + 4 * fine[i] + fine[i + 1]) / 6
    if stride == 1:
        return loads
    coarse = np.zeros(len(loads) // stride + 2)
    for step in range(len(coarse)):
        middle = step * stride
        for i in range(max(0, middle - stride + 1), min(len(loads), middle + stride)):
            coarse[step] += loads[i] * (stride - abs(i - middle)) / stride**2
    return coarse

"""The storeys through one time step, in compiled code."""

from dataclasses import dataclass

import numpy as np

from quakegrid.engines.native.blocks import Block, onward
from quakegrid.engines.native.dashpots import Dashpots, record_dampers
from quakegrid.engines.native.lanes import (
    WIDTH,
    exceeding,
    larger,
    largest,
    load,
    magnitude,
    running_sum,
    spread,
    store,
)
from quakegrid.engines.native.peaks import (
    NEAR_PEAK,
    RECENT,
    floor_acceleration,
    raise_peaks,
    raise_to_crest,
)
from quakegrid.runtime.compiled import inlined

_NEAR_DRIFT = 0.98  # of its peak; a residual drift can keep it close for good


@dataclass(frozen=True, eq=False)
class Structure(Block):
    """What does not depend on the time step. The arrays are by storey."""

    size: int
    """The storeys, in whole lanes."""
    carried_mass: np.ndarray
    per_mass: np.ndarray
    leaning: np.ndarray
    collapse_drift: np.ndarray
    per_shear: np.ndarray
    """One over a typical set of storey shears, which measures how far they have moved."""
    swaying: np.ndarray
    """One if the storey's drift is part of the floors' sways, and zero for an isolator."""


@dataclass(frozen=True, eq=False)
class Moving(Block):
    """Working space, by storey. It starts at zero."""

    step: np.ndarray
    """End to end: Δ, the change in shear, the damping shear CΔ/h, and BᵀΔp/12."""
    at_corner: np.ndarray
    """The same, if the fuses that have just started to yield had not."""
    recent: np.ndarray
    """The floor accelerations of the last few steps."""
    peak_sway: np.ndarray
    peak_drift: np.ndarray
    peak_shear: np.ndarray
    peak_acceleration: np.ndarray
    drift: np.ndarray
    shear: np.ndarray
    unbalanced: np.ndarray
    last_step: np.ndarray
    last_damping: np.ndarray
    resisting: np.ndarray
    """The restoring shear at the start of the step."""
    unseen_drift: np.ndarray
    """The drift that the forces of all the fuses do not show, apart from Δ."""
    unseen_shear: np.ndarray
    looked_drift: np.ndarray
    looked_step: np.ndarray
    supplied: np.ndarray
    """Twice the work that the ground has done."""
    damped: np.ndarray
    """Four times that of the damping."""


@inlined
def unbalance(structure: Structure, moving: Moving, ground: np.ndarray) -> None:
    """Start a step: find the unbalanced shears, and clear what the step adds up."""
    size = structure.size
    for at in range(0, size, WIDTH):
        restoring = load(moving.shear, at) - load(structure.leaning, at) * load(moving.drift, at)
        damping = load(moving.step, 2 * size + at)
        released = load(moving.step, 3 * size + at)
        inertia = ground * load(structure.carried_mass, at)
        store(moving.unbalanced, at, spread(0.0) - inertia - restoring - damping - released)
        store(moving.resisting, at, restoring)
        store(moving.last_step, at, load(moving.step, at))
        store(moving.last_damping, at, damping)
        for part in range(1, 4):
            store(moving.step, part * size + at, spread(0.0))


@inlined
def shears_moved(structure: Structure, moving: Moving) -> float:
    """Add the trial step to the shears' move since the last look, and measure that."""
    distance = spread(0.0)
    for at in range(0, structure.size, WIDTH):
        shear = load(moving.unseen_shear, at) + load(moving.step, structure.size + at)
        store(moving.unseen_shear, at, shear)
        distance = larger(distance, magnitude(shear) * load(structure.per_shear, at))
    return float(largest(distance))


@inlined
def accelerate(
    structure: Structure, moving: Moving, dashpots: Dashpots | None, ground: np.ndarray, index: int
) -> bool:
    """Keep the work and the accelerations at the step's start. Return if one nears its peak."""
    size = structure.size
    above = spread(0.0)
    stir = spread(0.0)
    for at in range(size - WIDTH, -1, -WIDTH):
        travel = load(moving.step, at) + load(moving.last_step, at)
        damping = load(moving.step, 2 * size + at) + load(moving.last_damping, at)
        inertia = ground * load(structure.carried_mass, at)
        store(moving.supplied, at, load(moving.supplied, at) - inertia * travel)
        store(moving.damped, at, load(moving.damped, at) + damping * travel)
        resisting = load(moving.resisting, at) + spread(0.5) * damping
        if dashpots is not None:
            resisting = resisting + record_dampers(dashpots, at, travel)
        acceleration = floor_acceleration(resisting, above, load(structure.per_mass, at))
        above = resisting
        store(accelerations(structure, moving, index), at, acceleration)
        stir = larger(stir, raise_peaks(moving.peak_acceleration, at, acceleration, NEAR_PEAK))
        raise_to_crest(moving.peak_acceleration, moving.recent, size, index, at)
    return bool(exceeding(stir, spread(0.0)))


@inlined
def accelerations(structure: Structure, moving: Moving, index: int) -> np.ndarray:
    """Those at the start of one of the last few steps."""
    recent: np.ndarray = onward(moving.recent, (index & (RECENT - 1)) * structure.size)
    return recent


@inlined
def move_on(structure: Structure, moving: Moving) -> tuple[bool, bool]:
    """End the step. Return whether a storey nears a peak, and whether one has collapsed."""
    size = structure.size
    sway = spread(0.0)
    stir = spread(0.0)
    overrun = 0
    for at in range(0, size, WIDTH):
        change = load(moving.step, at)
        store(moving.unseen_drift, at, load(moving.unseen_drift, at) + change)
        drift = load(moving.drift, at) + change
        store(moving.drift, at, drift)
        shear = load(moving.shear, at) + load(moving.step, size + at)
        store(moving.shear, at, shear)
        sway = running_sum(drift * load(structure.swaying, at), sway)
        stir = larger(stir, raise_peaks(moving.peak_sway, at, sway, _NEAR_DRIFT))
        stir = larger(stir, raise_peaks(moving.peak_drift, at, drift, _NEAR_DRIFT))
        stir = larger(stir, raise_peaks(moving.peak_shear, at, shear, NEAR_PEAK))
        overrun |= exceeding(magnitude(drift), load(structure.collapse_drift, at))
    return exceeding(stir, spread(0.0)) != 0, overrun != 0

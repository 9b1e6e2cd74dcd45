"""Keep the floors' peak accelerations, in compiled code.

A floor's acceleration changes so quickly that its peak falls well between two time steps: on a
smooth crest, or at the corner where a fuse starts to yield. Both are looked for.
"""

import numpy as np

from quakegrid.engines.native.lanes import (
    exceeding,
    if_positive,
    larger,
    load,
    magnitude,
    next_ones,
    smaller,
    spread,
    store,
)
from quakegrid.runtime.compiled import inlined

RECENT = 8
"""Rows in the ring of recent accelerations, of which five are read."""

NEAR_PEAK = 0.8
_CORNER = 3.0  # a crest that bends this much more sharply than its flanks is a corner


@inlined
def raise_peaks(peaks: np.ndarray, at: int, values: np.ndarray, share: float) -> np.ndarray:
    """Return how far their sizes are past this share of the peaks before them."""
    size = magnitude(values)
    before = load(peaks, at)
    store(peaks, at, larger(before, size))
    past: np.ndarray = size - spread(share) * before
    return past


@inlined
def floor_acceleration(
    resisting: np.ndarray, above: np.ndarray, per_mass: np.ndarray
) -> np.ndarray:
    """From lanes of the storeys' restoring and damping shears, and the lanes after them."""
    acceleration: np.ndarray = (next_ones(resisting, above) - resisting) * per_mass
    return acceleration


@inlined
def raise_to_crest(peaks: np.ndarray, recent: np.ndarray, size: int, index: int, at: int) -> None:
    """Take the top of a parabola through the middle three of the last five values."""
    before = load(recent, ((index - 3) & (RECENT - 1)) * size + at)
    middle = load(recent, ((index - 2) & (RECENT - 1)) * size + at)
    after = load(recent, ((index - 1) & (RECENT - 1)) * size + at)
    beside = larger(magnitude(before), magnitude(after))
    if not exceeding(magnitude(middle), larger(spread(NEAR_PEAK) * load(peaks, at), beside)):
        return
    first = load(recent, ((index - 4) & (RECENT - 1)) * size + at)
    last = load(recent, (index & (RECENT - 1)) * size + at)
    sign = if_positive(middle, spread(1.0), spread(-1.0))
    bend = sign * (middle + middle - before - after)
    flanks = smaller(
        sign * (before + before - middle - first), sign * (after + after - middle - last)
    )
    smooth_bend = larger(spread(0.0), smaller(bend, spread(_CORNER) * flanks))
    shift = (after - before) / bend
    crest = magnitude(middle) + smooth_bend * shift * shift * spread(1 / 8)
    crest = if_positive(magnitude(middle) - beside, crest, spread(0.0))
    store(peaks, at, larger(crest, load(peaks, at)))

"""Push a model from any engine, choosing the steps and the end.

The control is D = Σ sⱼ uⱼ for a pattern s whose sum is 1. It goes on rising where the base shear
falls, and where the roof turns back.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from quakegrid.model import storey_drifts

LEAST_STEPS = 200
STOREY_DRIFT = 0.05

_TRAVEL = 1 / 240  # of the way to the end, in one step
_RISE = 0.04  # of the peak shear, or of the way to a fuse's yield, in one step
_FIRST_STEP = 1e-6  # of the height
_HALVINGS = 8
_MOST_STEPS = 5000
_JUMP = 0.1  # of the way to the end; a longer step has skipped states that could not be held

_REACHED = "a floor reached the roof drift"
_DRIFTED = f"a storey's drift reached {STOREY_DRIFT:.0%}"
_WEAKENED = "the base shear fell to half its peak"


class Step(Enum):
    """What came of a step; the value ends a push that cannot take one."""

    TAKEN = ""
    UNSTABLE = "a storey gave way, and no equilibrium lies beyond"
    UNSOLVED = "no equilibrium was found, even in shorter steps"


class Pushed(Protocol):
    def advance(self, distance: float) -> Step:
        """Raise D by `distance`, or else stay as before."""

    def reading(self) -> tuple[np.ndarray, float, np.ndarray]:
        """The sways, the base shear, and each fuse's deformation over that at which it yields."""


@dataclass(frozen=True)
class Curve:
    """From the state under gravity, which is step 0."""

    sways: np.ndarray
    """By step and floor."""
    shears: np.ndarray
    yield_steps: np.ndarray
    """For each fuse, the step and its fraction at which it first yields; NaN if it does not."""
    ending: str

    @property
    def converged(self) -> bool:
        return self.ending != Step.UNSOLVED.value

    @property
    def complete(self) -> bool:
        return self.ending == _REACHED


def push_curve(start: Callable[[], Pushed], storey_heights: ArrayLike, roof_drift: float) -> Curve:
    """A push that ends in too few steps is made again in shorter ones."""
    heights = np.array(storey_heights)
    limits = np.concatenate(
        [np.full(len(heights), roof_drift * sum(heights)), STOREY_DRIFT * heights]
    )
    curve, moved = _push(start(), limits, _FIRST_STEP * sum(heights), math.inf)
    if len(curve.shears) <= LEAST_STEPS and moved:
        longest = _TRAVEL * moved
        curve, _ = _push(start(), limits, min(_FIRST_STEP * sum(heights), longest), longest)
    return curve


def _push(
    pushed: Pushed, limits: np.ndarray, distance: float, longest: float
) -> tuple[Curve, float]:
    def travel(sways: np.ndarray) -> np.ndarray:
        return np.asarray(np.concatenate([sways, storey_drifts(sways)]) / limits)

    sway, _, use = pushed.reading()
    sways, shears, moved, ending = [0 * sway], [0.0], 0.0, ""
    yield_steps = np.where(use >= 1, 0.0, np.nan)
    while not ending:
        step, distance = _advance(pushed, distance)
        if step is not Step.TAKEN or len(shears) > _MOST_STEPS:
            ending = step.value or Step.UNSOLVED.value
            break
        (sway, shear, new_use), before = pushed.reading(), travel(sways[-1])
        stride, share = travel(sway) - before, 1.0
        if (reach := np.abs(before + stride)).max() >= 1:
            with np.errstate(divide="ignore", invalid="ignore"):
                shares = np.where(reach >= 1, (np.sign(stride) - before) / stride, 1)
            share, ending = shares.min(), _REACHED if shares.argmin() < len(sway) else _DRIFTED
            if np.abs(stride).max() > _JUMP:
                ending = Step.UNSTABLE.value
                break
        fresh = np.isnan(yield_steps) & (use + share * (new_use - use) >= 1)
        yield_steps[fresh] = len(shears) - 1 + (1 - use[fresh]) / (new_use - use)[fresh] / share
        sways.append(sways[-1] + share * (sway - sways[-1]))
        shears.append(shears[-1] + share * (shear - shears[-1]))
        if shears[-1] <= max(shears) / 2:
            ending = ending or _WEAKENED
        loading = np.abs(new_use - use)[np.isnan(yield_steps)].max(initial=0)
        rise = min(abs(shears[-1] - shears[-2]) / max(max(shears), 1e-300), loading or math.inf)
        moved, use = moved + share * distance, new_use
        distance = min(distance / max(np.abs(stride).max() / _TRAVEL, rise / _RISE, 0.5), longest)
    return Curve(np.array(sways), np.array(shears), yield_steps, ending), moved


def _advance(pushed: Pushed, distance: float) -> tuple[Step, float]:
    for _ in range(_HALVINGS):
        if (step := pushed.advance(distance)) is Step.TAKEN:
            break
        distance /= 2
    return step, distance

"""The inelastic design spectrum of Newmark and Hall (1982)."""

import math

import numpy as np
from numpy.typing import ArrayLike

_CORNER_PERIODS = (1 / 33, 0.125, 0.5, 1.0)


def strength_reduction(periods: ArrayLike, ductility: float) -> np.ndarray:
    """R_μ: 1 up to 1/33 s, √(2μ − 1) from 1/8 to 0.5 s, and μ from 1 s.

    The transitions are straight on logarithmic axes.
    """
    equal_energy = math.sqrt(2 * ductility - 1)
    corners = np.log([1, equal_energy, equal_energy, ductility])
    return np.asarray(np.exp(np.interp(np.log(periods), np.log(_CORNER_PERIODS), corners)))

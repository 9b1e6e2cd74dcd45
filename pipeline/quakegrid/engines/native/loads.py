"""The ground's load at each time step."""

import numpy as np

from quakegrid.runtime.compiled import tight_kernel


def step_loads(ground: np.ndarray, substeps: int, stride: int) -> np.ndarray:
    """The ground acceleration around each step, weighted by a triangle two steps wide.

    That is the scheme's exact load. A step is `stride` samples over `substeps`; one of them is 1.

    >>> step_loads(np.array([0.0, 6.0, 0.0]), 2, 1).tolist()
    [0.5, 3.0, 5.0, 3.0, 0.0]
    """
    loads = np.zeros((len(ground) - 1) * substeps + 1)
    weigh(np.require(ground, float, ["C", "W"]), substeps, loads)
    if stride == 1:
        return loads
    triangle = (stride - np.abs(np.arange(1 - stride, stride))) / stride**2
    weighted = np.convolve(np.append(loads, np.zeros(2 * stride)), triangle)
    return weighted[stride - 1 :: stride][: len(loads) // stride + 2].copy()


@tight_kernel
def weigh(ground: np.ndarray, substeps: int, loads: np.ndarray) -> None:
    """The triangle leaves a straight line as it is, and rounds off each corner."""
    last_rise = 0.0
    for sample in range(len(ground) - 1):
        rise = (ground[sample + 1] - ground[sample]) / substeps
        for substep in range(substeps):
            loads[sample * substeps + substep] = ground[sample] + substep * rise
        loads[sample * substeps] += (rise - last_rise) / 6
        last_rise = rise
    loads[0] -= ground[0] / 2  # the first triangle is only half of one

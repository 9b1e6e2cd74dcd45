"""Choose a history's time step by halving it until the peaks stop changing."""

import math

import numpy as np

from quakegrid.engines.solver import Response, Solver
from quakegrid.errors import CaseError
from quakegrid.outcomes import Status

STEP_TOLERANCE = 0.01
"""The error falls about fourfold with each halving, so a third of this is left."""
ENERGY_TOLERANCE = 0.01


def converged_response(solver: Solver, ground: np.ndarray, dt: float) -> tuple[Response, float]:
    """The response, and how far the last halving of the step moved any of its peaks."""
    response = solver.respond(ground, dt, solver.first_step(dt))
    change = math.inf
    for _ in range(solver.halvings):
        coarser, response = response, solver.respond(ground, dt, response.step / 2)
        change = peak_change(coarser, response)
        if change <= STEP_TOLERANCE and not response.energy_error > ENERGY_TOLERANCE:
            return response, change
    check_energy(response)
    raise CaseError(
        Status.NONCONVERGED,
        f"the peaks still moved by {change:.1%} when the time step was halved to "
        f"{response.step:.2g} s",
    )


def response_at(solver: Solver, ground: np.ndarray, dt: float, longest_step: float) -> Response:
    """The response at the longest step up to `longest_step` that divides the record's own."""
    response = solver.respond(ground, dt, dt / math.ceil(dt / longest_step - 1e-9))
    check_energy(response)
    return response


def peak_change(coarse: Response, fine: Response) -> float:
    if coarse.collapsed or fine.collapsed:
        return 0.0 if coarse.collapsed == fine.collapsed else math.inf
    return float((np.abs(fine.peaks - coarse.peaks) / (fine.peaks + 1e-300)).max())


def check_energy(response: Response) -> None:
    if response.energy_error > ENERGY_TOLERANCE and not response.collapsed:
        raise CaseError(
            Status.NONCONVERGED,
            f"the energy is out of balance by {response.energy_error:.1%} at a time step of "
            f"{response.step:.2g} s",
        )

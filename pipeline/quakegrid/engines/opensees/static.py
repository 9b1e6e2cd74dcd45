"""Static analyses in OpenSees."""

from dataclasses import replace

import numpy as np

from quakegrid.engines.opensees.build import build
from quakegrid.engines.opensees.domain import Domain
from quakegrid.errors import CaseError
from quakegrid.model import Model
from quakegrid.outcomes import Status

TEST = ("NormDispIncr", 1e-9, 25)
ALGORITHMS = (("Newton",), ("KrylovNewton",), ("NewtonLineSearch",))

_GRAVITY_STEPS = 10


def lateral_stiffness(model: Model) -> np.ndarray:
    """Invert the sways under a unit force at each floor.

    The modes follow from this without ARPACK, which cannot return them all.
    """
    domain, _ = build(replace(model.first_order(), fuses=(), fibre=False))
    ops, sways = domain.ops, [[0.0] * model.storeys]
    _choose_static(domain, ("Linear",), increment=1.0)
    for floor in domain.floors[1:]:
        domain.start_loads()
        ops.load(floor, 1.0, 0.0, 0.0)
        if ops.analyze(1):
            raise CaseError(Status.NONCONVERGED, "the structure is a mechanism")
        sways.append(domain.sways())
        ops.loadConst("-time", 0.0)
    flexibility = np.diff(sways, axis=0)
    return np.linalg.inv((flexibility + flexibility.T) / 2)


def apply_gravity(domain: Domain) -> None:
    _choose_static(domain, ALGORITHMS[0], increment=1 / _GRAVITY_STEPS)
    for _ in range(_GRAVITY_STEPS):
        if not step_by_any_algorithm(domain):
            raise CaseError(Status.NONCONVERGED, "no equilibrium was found under gravity")
    domain.ops.loadConst("-time", 0.0)
    domain.ops.wipeAnalysis()


def step_by_any_algorithm(domain: Domain, *duration: float) -> bool:
    """Take one step, trying the other algorithms if Newton's fails."""
    ops = domain.ops
    if ops.analyze(1, *duration) == 0:
        return True
    converged = False
    ops.test(*TEST[:2], 8 * TEST[2])
    for algorithm in ALGORITHMS[1:]:
        ops.algorithm(*algorithm)
        if converged := ops.analyze(1, *duration) == 0:
            break
    ops.test(*TEST)
    ops.algorithm(*ALGORITHMS[0])
    return converged


def _choose_static(domain: Domain, algorithm: tuple[str, ...], increment: float) -> None:
    domain.choose_solver()
    domain.ops.test(*TEST)
    domain.ops.algorithm(*algorithm)
    domain.ops.integrator("LoadControl", increment)
    domain.ops.analysis("Static")

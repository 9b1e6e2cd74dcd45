"""A pushover in OpenSees.

No integrator controls a sum of displacements. So a very stiff spring holds D = Σ sⱼ uⱼ, and its
far end is moved: the force in it is the base shear, and reaches the floors in the pattern s.
"""

from functools import partial

import numpy as np

from quakegrid.engines.opensees.build import build, weakened_by_gravity
from quakegrid.engines.opensees.domain import X
from quakegrid.engines.opensees.static import (
    ALGORITHMS,
    apply_gravity,
    choose_static,
    step_by_any_algorithm,
)
from quakegrid.engines.pushing import Curve, Step, push_curve
from quakegrid.model import Model, spring_stiffness
from quakegrid.outcomes import Status
from quakegrid.outcomes.errors import CaseError

_SPRING = 1e3  # times the building's own stiffness against D


def push(model: Model, stiffness: np.ndarray, pattern: np.ndarray, roof_drift: float) -> Curve:
    if np.linalg.eigvalsh(stiffness - spring_stiffness(model.leaning_stiffness()))[0] <= 0:
        raise CaseError(Status.COLLAPSE, "gravity alone topples it")
    spring = _SPRING / float(pattern @ np.linalg.solve(stiffness, pattern))
    return push_curve(
        partial(_Push, weakened_by_gravity(model), pattern, spring),
        model.storey_heights,
        roof_drift,
    )


class _Push:
    def __init__(self, model: Model, pattern: np.ndarray, spring: float) -> None:
        self._domain, self._gauges = domain, _ = build(model)
        self._pattern, self._spring = pattern, spring
        if model.gravity:
            apply_gravity(domain)
        self._at_rest = np.array(domain.sways())
        # A new spring starts unstrained, wherever gravity has left its nodes.
        domain.couple(domain.floors, spring * np.outer(pattern, pattern), X, viscous=False)
        domain.start_loads()
        for floor, share in zip(domain.floors[1:], pattern, strict=True):
            domain.ops.load(floor, float(spring * share), 0.0, 0.0)
        choose_static(domain, ALGORITHMS[0], increment=0.0)
        self._moved = 0.0
        self._at_yield = np.array([np.divide(f.law.limits, f.stiffness) for f in model.fuses]).T

    def advance(self, distance: float) -> Step:
        self._domain.ops.integrator("LoadControl", float(distance))
        if not step_by_any_algorithm(self._domain):
            return Step.UNSOLVED
        self._moved += distance
        return Step.TAKEN

    def reading(self) -> tuple[np.ndarray, float, np.ndarray]:
        sways = self._domain.sways() - self._at_rest
        readings = [gauge.read() for gauge in self._gauges]
        sizes = [gauge.convert(abs(r)) for gauge, r in zip(self._gauges, readings, strict=True)]
        use = sizes / np.where(np.array(readings) >= 0, *self._at_yield)
        return sways, self._spring * (self._moved - float(self._pattern @ sways)), use

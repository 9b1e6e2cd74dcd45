"""The fuses' laws as OpenSees materials."""

import math
from dataclasses import dataclass

from quakegrid.engines.opensees.domain import Domain
from quakegrid.model import Buckling, Kinematic

_LEAST_HARDENING = 1e-7  # of the stiffness; keeps a fully hinged joint from being singular


@dataclass(frozen=True)
class Spring:
    """A kinematic law in series with an elastic stiffness."""

    law: Kinematic
    stiffness: float

    @property
    def tangent(self) -> float:
        hardening = max(self.law.hardening, _LEAST_HARDENING * self.stiffness)
        return 1 / (1 / self.stiffness + 1 / hardening)

    def backbone(self, deformation: float) -> float:
        elastic = self.stiffness * deformation
        excess = deformation - self.law.strength / self.stiffness
        return min(elastic, self.law.strength + self.tangent * excess, self.law.ultimate)

    def material(self, domain: Domain) -> int:
        law, stiffness, tangent = self.law, self.stiffness, self.tangent
        if math.isinf(law.strength):
            return domain.material("Elastic", stiffness)
        if math.isinf(law.ultimate):
            return domain.material("Steel01", law.strength, stiffness, tangent / stiffness)
        first_yield = law.strength / stiffness
        last_yield = first_yield + (law.ultimate - law.strength) / tangent
        parts = [
            domain.material("Steel01", share * reach, share, _LEAST_HARDENING)
            for share, reach in ((stiffness - tangent, first_yield), (tangent, last_yield))
        ]
        return domain.material("Parallel", *parts)


def brace_material(domain: Domain, law: Buckling, stiffness: float, length: float) -> int:
    """Axial force against strain, for a truss of unit area."""
    stretch, shortening = law.tension / stiffness / length, law.strength / stiffness / length
    residual, flat_from = law.residual * law.strength, law.residual_shortening * shortening
    tension = (law.tension, stretch, law.tension, 2 * stretch, law.tension, 3 * stretch)
    compression = (-law.strength, -shortening, -residual, -flat_from, -residual, -2 * flat_from)
    no_pinching_or_damage = (1.0, 1.0, 0.0, 0.0, 0.0)
    return domain.material("Hysteretic", *tension, *compression, *no_pinching_or_damage)

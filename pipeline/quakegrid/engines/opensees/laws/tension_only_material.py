"""`TensionOnly` as a gap that widens as it yields."""

from quakegrid.engines.opensees.domain import Domain
from quakegrid.engines.opensees.laws.recipe import Recipe
from quakegrid.model import Fuse


def _material(domain: Domain, fuse: Fuse, rigidity: float, length: float) -> int:
    return domain.material("ElasticPPGap", rigidity, fuse.law.strength, 0.0, 0.0, "damage")


RECIPE = Recipe(_material)

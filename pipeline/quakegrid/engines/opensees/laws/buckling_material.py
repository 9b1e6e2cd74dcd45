"""`Buckling` as the Hysteretic material."""

import math
from typing import cast

from quakegrid.engines.opensees.domain import Domain
from quakegrid.engines.opensees.laws.recipe import SAME_STIFFNESS, Recipe
from quakegrid.model import Buckling, Fuse, Member, Model

_NO_PINCHING_OR_DAMAGE = (1.0, 1.0, 0.0, 0.0, 0.0)


def _material(domain: Domain, fuse: Fuse, rigidity: float, length: float) -> int:
    law = cast(Buckling, fuse.law)
    stretch = law.tension / fuse.stiffness / length
    shortening = law.strength / fuse.stiffness / length
    residual = law.residual * law.strength
    flat_from = law.residual_shortening * shortening
    tension = (law.tension, stretch, law.tension, 2 * stretch, law.tension, 3 * stretch)
    compression = (-law.strength, -shortening, -residual, -flat_from, -residual, -2 * flat_from)
    return domain.material("Hysteretic", *tension, *compression, *_NO_PINCHING_OR_DAMAGE)


def _objection(fuse: Fuse, stiffness: float) -> str | None:
    """The material has the fuse's stiffness, and stands for what holds the fuse too."""
    if math.isclose(fuse.stiffness, stiffness, rel_tol=SAME_STIFFNESS):
        return None
    return f"the fuse's stiffness must be that of what holds it, {stiffness:.7g} N/m"


def _stands_for_fibres(model: Model, member: Member, fuse: Fuse) -> bool:
    """The buckling load comes from design rules, and is not compared."""
    return math.isclose(cast(Buckling, fuse.law).tension, member.squash_load)


RECIPE = Recipe(_material, objection=_objection, stands_for_fibres=_stands_for_fibres)

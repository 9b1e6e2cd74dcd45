"""`Buckling`: a brace heads for its furthest point so far, and then follows its backbone.

Once it has yielded, it is rigid only between zero and the force that it last flowed at.
"""

from typing import NamedTuple

from quakegrid.engines.native.laws.rules import NO_LEG, Leg, Move, Moved, Rules, Standing
from quakegrid.model import Buckling


class Constants(NamedTuple):
    tension: float
    buckling_load: float
    drop: float
    """From the buckling load to the residual one."""
    run_per_drop: float


class Memory(NamedTuple):
    most_plastic: float = 0.0
    least_plastic: float = 0.0


def _constants_of(law: Buckling, stiffness: float) -> Constants:
    drop = (1 - law.residual) * law.strength
    shortening = (law.residual_shortening - law.residual) * law.strength / stiffness
    return Constants(law.tension, law.strength, drop, shortening / drop if drop else 0.0)


def _path(law: Constants, memory: Memory, standing: Standing, way: float) -> tuple[Leg, Leg]:
    edge = way * standing.centre + standing.radius
    if way > 0:
        return Leg(memory.most_plastic - standing.plastic, law.tension - edge), NO_LEG
    run_left = max(0.0, law.drop * law.run_per_drop + memory.least_plastic)
    drop_left = run_left / law.run_per_drop if run_left > 0 else 0.0
    target = law.buckling_load - law.drop + drop_left
    reloading = Leg(standing.plastic - memory.least_plastic, target - edge)
    falling = Leg(run_left, -drop_left)
    return reloading, falling


def _commit(law: Constants, memory: Memory, standing: Standing, move: Move) -> tuple[Memory, Moved]:
    most = max(memory.most_plastic, move.plastic)
    least = min(memory.least_plastic, move.plastic)
    return Memory(most, least), Moved(move.force / 2, abs(move.force) / 2, move.work)


RULES = Rules(Constants, Memory, _constants_of, _path, _commit)

"""`TensionOnly`: a taut strip is rigid from zero to its strength, and a slack one nowhere."""

from typing import NamedTuple

from quakegrid.engines.native.laws.rules import NO_LEG, Leg, Move, Moved, Rules, Standing
from quakegrid.model import TensionOnly

_NO_SLACK = 1e-9  # of the stretch at yield


class Constants(NamedTuple):
    strength: float
    least_slack: float
    """With less, the strip is taut."""


class Memory(NamedTuple):
    most_plastic: float = 0.0
    """How far it has been stretched for good."""


def _constants_of(law: TensionOnly, stiffness: float) -> Constants:
    return Constants(law.strength, _NO_SLACK * law.strength / stiffness)


def _path(law: Constants, memory: Memory, standing: Standing, way: float) -> tuple[Leg, Leg]:
    taut = standing.radius > 0
    if way < 0 or taut:
        return NO_LEG, NO_LEG
    slack = Leg(memory.most_plastic - standing.plastic, 0.0)
    tightening = Leg(0.0, law.strength)
    return slack, tightening


def _commit(law: Constants, memory: Memory, standing: Standing, move: Move) -> tuple[Memory, Moved]:
    beyond = move.plastic - memory.most_plastic
    stretch = max(beyond, 0.0)
    half_range = law.strength / 2 if beyond > -law.least_slack else 0.0
    moved = Moved(half_range, half_range, law.strength * stretch)
    return Memory(memory.most_plastic + stretch), moved


RULES = Rules(Constants, Memory, _constants_of, _path, _commit)

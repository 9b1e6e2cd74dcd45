"""`Kinematic`: the centre moves with the plastic deformation, until it has risen all it can."""

from typing import NamedTuple

from quakegrid.engines.native.laws.rules import Leg, Move, Moved, Rules, Standing
from quakegrid.model import Kinematic

_ENDLESS_HARDENING = 1e6  # times the strength


class Constants(NamedTuple):
    most_rise: float
    """How far hardening can lift the force."""
    run_per_rise: float


class Memory(NamedTuple):
    """The centre is all that it remembers."""


def _constants_of(law: Kinematic, stiffness: float) -> Constants:
    if not law.hardening:
        return Constants(most_rise=0.0, run_per_rise=0.0)
    most_rise = min(law.ultimate - law.strength, _ENDLESS_HARDENING * law.strength)
    return Constants(most_rise, 1 / law.hardening)


def _path(law: Constants, memory: Memory, standing: Standing, way: float) -> tuple[Leg]:
    rise = law.most_rise - way * standing.centre
    return (Leg(rise * law.run_per_rise, rise),)


def _commit(law: Constants, memory: Memory, standing: Standing, move: Move) -> tuple[Memory, Moved]:
    centre = standing.centre
    if law.most_rise > 0:
        centre += move.step / law.run_per_rise
        centre = min(max(centre, -law.most_rise), law.most_rise)
    return memory, Moved(centre, standing.radius, move.work)


RULES = Rules(Constants, Memory, _constants_of, _path, _commit)

"""Which fuses an engine can model.

An engine follows a fuse's law or refuses the model. It never takes one law for another, and never
leaves a fuse out. What is here holds for every engine; each adds the limits of its own.
"""

import math
from collections.abc import Callable

from quakegrid.model import Buckling, Fuse, Kinematic, Model, Place, Role, TensionOnly
from quakegrid.outcomes import Status
from quakegrid.outcomes.errors import CaseError

Objection = Callable[[Model, Fuse], str | None]
"""Why a fuse cannot be modelled, or None if it can."""

TRUSSES = (Role.BRACE, Role.STRIP)

_PLACES: dict[type, tuple[Place, ...]] = {
    Kinematic: tuple(Place),
    Buckling: (Place.AXIAL, Place.SPRING),
    TensionOnly: (Place.AXIAL,),
}


def refusal(engine: str, what: str, why: str) -> CaseError:
    return CaseError(Status.CRASH, f"the {engine} engine cannot model {what}: {why}")


def check_fuses(engine: str, model: Model, own: Objection | None = None) -> None:
    """Raise `CaseError` for the first fuse that the engine would not model as it is written.

    `own` holds the engine's own limits. It sees only fuses of a known law in a possible place.
    """
    if model.springs and model.members:
        raise refusal(engine, "storey springs beside members", "give the model one or the other")
    taken: set[tuple[Place, int]] = set()
    for fuse in model.fuses:
        why = _unknown(fuse) or _misplaced(model, fuse) or _ill_formed(fuse)
        if not why and (fuse.place, fuse.index) in taken:
            why = "another fuse is already there"
        if not why and own:
            why = own(model, fuse)
        if why:
            raise refusal(engine, _described(model, fuse), why)
        taken.add((fuse.place, fuse.index))


def _unknown(fuse: Fuse) -> str | None:
    """The engines read a law's fields and call none of its code, so a subclass is unknown too."""
    if type(fuse.law) not in _PLACES:
        known = ", ".join(law.__name__ for law in _PLACES)
        return f"it knows only {known}, and no subclass of them"
    if type(fuse) is not Fuse:
        return f"it knows only Fuse, and not {type(fuse).__name__}"
    if not isinstance(fuse.place, Place):
        return "the place must be a member of Place"
    return None


def _misplaced(model: Model, fuse: Fuse) -> str | None:
    if not _has_holder(model, fuse):
        return "the model has none with that index"
    places = _PLACES[type(fuse.law)]
    if fuse.place not in places:
        return f"that law belongs at {' or '.join(repr(place.value) for place in places)}"
    if isinstance(fuse.law, TensionOnly) and model.members[fuse.index].role not in TRUSSES:
        return "only a brace or a strip can go slack"
    if math.isfinite(fuse.squash_load) and fuse.place in (Place.AXIAL, Place.SPRING):
        return "a squash load can weaken only a hinge or a shear fuse"
    return None


def _ill_formed(fuse: Fuse) -> str | None:
    """A strength may be NaN, since linear analyses take sections that have none."""
    law = fuse.law
    if min(law.limits) <= 0 or math.isinf(law.strength):
        return "its strength must be positive and finite"
    if isinstance(law, Kinematic) and (law.hardening < 0 or law.ultimate < law.strength):
        return "that law cannot soften"
    if isinstance(law, Buckling) and (law.residual < 0 or law.residual > 1):
        return "its residual must be a share from 0 to 1"
    return None


def _has_holder(model: Model, fuse: Fuse) -> bool:
    holders = model.springs if fuse.place == Place.SPRING else model.members
    return 0 <= fuse.index < len(holders)


def _described(model: Model, fuse: Fuse) -> str:
    if fuse.place == Place.SPRING:
        holder = f"storey spring {fuse.index}"
    elif _has_holder(model, fuse):
        member = model.members[fuse.index]
        holder = member.name or f"{member.role}, storey {member.storey}"
    else:
        holder = f"member {fuse.index}"
    return f"the law {type(fuse.law).__name__} at the place '{fuse.place}' ({holder})"

"""Turn a `Model` into an OpenSees model."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from quakegrid.engines.opensees import fibre, lumped
from quakegrid.engines.opensees.domain import Domain, X
from quakegrid.engines.opensees.lumped import Gauge
from quakegrid.model import Fuse, Model, Place, Role


def build(model: Model) -> tuple[Domain, list[Gauge]]:
    """The model with its gravity loads defined but not applied, and a gauge for each fuse."""
    domain = Domain(model)
    domain.start_loads()
    fuses = defaultdict[int, dict[Place, Fuse]](dict)
    for fuse in model.fuses:
        fuses[fuse.index][fuse.place] = fuse
    gauges: dict[Fuse, Gauge] = {}
    crossings: fibre.Crossings = {}
    for index in range(len(model.springs)):
        gauges |= lumped.add_storey_spring(domain, index, fuses[index])
    for index, member in enumerate(model.members):
        if member.role is Role.BRACE and model.fibre:
            gauges |= fibre.add_cambered_brace(domain, member, fuses[index], crossings)
        elif member.role is Role.BRACE:
            gauges |= lumped.add_truss(domain, member, fuses[index])
        elif model.fibre and member.role is not Role.LINK and not all(member.pinned):
            gauges |= fibre.add_fibre_beam(domain, member, fuses[index])
        else:
            gauges |= lumped.add_beam(domain, member, fuses[index])
    if model.p_delta:
        for floors, leaning in zip(pairwise(domain.floors), model.leaning_stiffness(), strict=True):
            domain.spring(*floors, domain.material("Elastic", -float(leaning)), X)
    return domain, [gauges[fuse] for fuse in model.fuses]


def add_damping(domain: Domain, damping: np.ndarray) -> None:
    """Any symmetric matrix on the floors is a dashpot between each pair, and each to the ground."""
    ground, *floors = domain.floors
    for i, floor in enumerate(floors):
        viscosities = [damping[i].sum(), *-damping[i, :i]]
        for other, viscosity in zip([ground, *floors], viscosities, strict=False):
            if abs(viscosity) > 1e-10 * damping[i, i]:
                domain.spring(other, floor, domain.material("Elastic", 0.0, float(viscosity)), X)

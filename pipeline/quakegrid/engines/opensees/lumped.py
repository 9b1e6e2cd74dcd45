"""Members with lumped plasticity, and storey springs.

A rigid-plastic fuse becomes a spring of finite stiffness, and the member beside it loses exactly
that flexibility. The pair then behaves as the fuse and the member do, and Newton's method copes
with it far better than with a nearly rigid spring.
"""

from collections.abc import Mapping

import numpy as np

from quakegrid.engines.opensees.domain import LINEAR, ROTATION, Domain, X, Y
from quakegrid.engines.opensees.gauges import Gauge, elongation, spring_gauge
from quakegrid.engines.opensees.laws import recipe_for
from quakegrid.model import Fuse, Member, Place

_HINGE_SPRING = 10  # times 6EI/L
_ALONG = 1  # a link's direction from its first node to its second


def add_storey_spring(
    domain: Domain, index: int, fuses: Mapping[Place, Fuse]
) -> dict[Place, Gauge]:
    below, above = domain.floors[index : index + 2]
    stiffness = domain.model.springs[index]
    if not fuses:
        domain.spring(below, above, domain.material("Elastic", stiffness), X)
        return {}
    return {Place.SPRING: _add_spring(domain, fuses[Place.SPRING], stiffness, below, above, X)}


def add_truss(domain: Domain, member: Member, fuses: Mapping[Place, Fuse]) -> dict[Place, Gauge]:
    """A brace or a strip. One material stands for its fuse and for the member together."""
    fuse = fuses.get(Place.AXIAL)
    if fuse is not None and not recipe_for(fuse.law).takes_strain:
        return {Place.AXIAL: _add_axial_spring(domain, fuse, member)}
    material = _material(domain, fuse, member.modulus * member.section.area, member.length)
    domain.element("Truss", domain.joint(member.start), domain.joint(member.end), 1.0, material)
    return {place: Gauge(elongation(domain, member)) for place in fuses}


def add_beam(domain: Domain, member: Member, fuses: Mapping[Place, Fuse]) -> dict[Place, Gauge]:
    """A beam, a column or a link, with its gravity load."""
    length, bending = member.length, member.modulus * member.section.inertia
    flexibility = length / (6 * bending) * np.array([[2.0, -1.0], [-1.0, 2.0]])
    flexibility += 1 / (member.shear_rigidity * length)
    ends, gauges = [domain.joint(member.start), domain.joint(member.end)], {}
    for place, fuse in fuses.items():
        end = int(place is Place.END)
        if place is Place.SHEAR:
            stiffness, free, lever = member.shear_rigidity / length, Y, np.ones(2) / length
        else:
            stiffness, free, lever = _HINGE_SPRING * 6 * bending / length, ROTATION, np.eye(2)[end]
        joint, ends[end] = ends[end], domain.twin((member.start, member.end)[end], free)
        gauges[place] = _add_spring(domain, fuse, stiffness, joint, ends[end], free)
        flexibility -= np.outer(lever, lever) / stiffness
    fixed = np.ix_(*[np.logical_not(member.pinned)] * 2)
    rotational = np.zeros((2, 2))
    rotational[fixed] = np.linalg.inv(flexibility[fixed])
    (k11, k44), (_, k33) = (rotational * length / bending).tolist()
    section = (member.section.area, member.modulus, member.section.inertia)
    domain.element("ModElasticBeam2d", *ends, *section, k11, k33, k44, LINEAR)
    if domain.model.gravity and member.load:
        end_rotations = member.span_load * length**3 / (24 * bending) * np.array([-1.0, 1.0])
        moments = rotational @ end_rotations
        for node, end, moment, sign in zip(
            (member.start, member.end), ends, moments, (1, -1), strict=True
        ):
            force = sign * moments.sum() / length - member.load * length / 2
            domain.ops.load(domain.joint(node), 0.0, float(force), 0.0)
            domain.ops.load(end, 0.0, 0.0, float(moment))
    return gauges


def _add_spring(
    domain: Domain, fuse: Fuse, stiffness: float, first: int, second: int, direction: int
) -> Gauge:
    element = domain.spring(first, second, _material(domain, fuse, stiffness), direction)
    moved = domain.ops.nodeDisp

    def stretch() -> float:
        return float(moved(second, direction) - moved(first, direction))

    return spring_gauge(domain, fuse, element, stiffness, stretch)


def _add_axial_spring(domain: Domain, fuse: Fuse, member: Member) -> Gauge:
    """In place of a truss, for a material that takes the elongation and not the strain."""
    stiffness = member.modulus * member.section.area / member.length
    material = _material(domain, fuse, stiffness)
    ends = (domain.joint(member.start), domain.joint(member.end))
    element = domain.element("twoNodeLink", *ends, "-mat", material, "-dir", _ALONG)
    return spring_gauge(domain, fuse, element, stiffness, elongation(domain, member))


def _material(domain: Domain, fuse: Fuse | None, rigidity: float, length: float = 1.0) -> int:
    """Force against the strain over `length`, which for a spring is its deformation."""
    if fuse is None or not domain.model.yields:
        return domain.material("Elastic", rigidity)
    return recipe_for(fuse.law).material(domain, fuse, rigidity, length)

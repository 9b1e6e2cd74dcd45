"""The fuses that steel members hold."""

import math
from collections.abc import Iterator

from quakegrid.codes.steel import critical_stress, link_shear
from quakegrid.model import Buckling, Fuse, Kinematic, Member, Place, Role
from quakegrid.parameters import Parameters


def hinges(index: int, member: Member, parameters: Parameters, primary: bool) -> Iterator[Fuse]:
    """One at each end that is not pinned. Of a column's, only one at the base can be `primary`."""
    stiffness = 6 * member.modulus * member.section.inertia / member.length
    law = Kinematic(member.plastic_moment, parameters.hardening * stiffness)
    column = member.role is Role.COLUMN
    squash_load = member.squash_load if column and parameters.column_interaction else math.inf
    ends = zip((Place.START, Place.END), (member.start, member.end), member.pinned, strict=True)
    for place, node, pinned in ends:
        if not pinned:
            intended = primary and not (column and node.floor)
            yield Fuse(place, index, member.storey, law, stiffness, squash_load, intended)


def buckling_brace(index: int, member: Member, parameters: Parameters) -> Fuse:
    slenderness = member.length_factor * member.length / member.section.least_radius
    stress = float(critical_stress(slenderness, member.modulus, member.yield_stress))
    law = Buckling(
        strength=stress * member.section.area,
        tension=member.squash_load,
        residual=parameters.brace_residual,
        residual_shortening=parameters.brace_residual_shortening,
    )
    stiffness = member.modulus * member.section.area / member.length
    return Fuse(Place.AXIAL, index, member.storey, law, stiffness)


def shear_link(index: int, member: Member, parameters: Parameters) -> Fuse:
    section, length = member.section, member.length
    strength = float(
        link_shear(section.shear_area, section.plastic_modulus, length, member.yield_stress)
    )
    ultimate = parameters.link_overstrength * strength
    hardening = (ultimate - strength) / (parameters.link_ultimate_rotation * length)
    # FEMA 356, Eq. 5-10: bending and shear in series.
    flexibility = (
        length**3 / (12 * member.modulus * section.inertia) + length / member.shear_rigidity
    )
    law = Kinematic(strength, hardening, ultimate)
    return Fuse(Place.SHEAR, index, member.storey, law, 1 / flexibility)

"""The fuses that steel members hold."""

from dataclasses import dataclass

from quakegrid.codes.steel import critical_stress, link_shear
from quakegrid.model import Buckling, Fuse, Kinematic, Member, Place
from quakegrid.parameters import Parameters
from quakegrid.parameters.kinds import Affects, Quantity, setting


@dataclass(frozen=True)
class BraceLaw:
    """Of a brace that buckles."""

    brace_residual: float = setting(
        Quantity(example="0.3", high=1),
        "share of its buckling load that a brace keeps",
        0.3,
        affects=Affects.LAW,
    )
    brace_residual_shortening: float = setting(
        Quantity(example="8", low=1),
        "where it has fallen to that, in buckling shortenings",
        8.0,
        affects=Affects.LAW,
    )


@dataclass(frozen=True)
class LinkLaw:
    """Of a link that yields in shear."""

    link_overstrength: float = setting(
        Quantity(example="1.3", low=1, high=3, closed=True),
        "a link's final shear over V_p",
        1.3,
        affects=Affects.LAW,
    )
    link_ultimate_rotation: float = setting(
        Quantity("rad", "0.08 rad", high=1),
        "plastic rotation at which a link reaches that",
        0.08,
        affects=Affects.LAW,
    )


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

"""The steel moment frame: beams hinge, and columns are stronger."""

from collections.abc import Iterator

import numpy as np

from quakegrid.buildings.frames.checked import Checks
from quakegrid.buildings.frames.demands import (
    factored_gravity_axial,
    factored_gravity_shear,
    of,
    overstrength_axial,
)
from quakegrid.buildings.frames.hinges import hinges
from quakegrid.buildings.frames.system import STEEL_FRAME, FrameSystem
from quakegrid.buildings.frames.trial import Group, Trial
from quakegrid.buildings.steel.checks import member_checks
from quakegrid.codes.steel import EXPECTED_YIELD, RESISTANCE, plastic_shear
from quakegrid.model import Fuse, Member, Role
from quakegrid.parameters import Parameters
from quakegrid.sections.candidates import beam_candidates, column_candidates

PROBABLE = 1.1 * EXPECTED_YIELD  # a hardened hinge's moment over M_p
_LEAST_LEFT = 0.1  # of F_y, for bending. A column with less has failed under its axial force alone.


def _rules(trial: Trial, group: Group) -> Checks:
    yield from member_checks(trial, group)
    if group.role is Role.COLUMN:
        yield from strong_column_checks(trial, group)
        return
    stress, sections = trial.parameters.yield_stress, group.candidates
    hinge_count = np.sum(~trial.frame.pinned, axis=1)
    shear = (
        of(group, hinge_count / trial.frame.lengths) * PROBABLE * stress * sections.plastic_modulus
    )
    shear = shear + of(group, factored_gravity_shear(trial))
    capacity = RESISTANCE * plastic_shear(sections.shear_area, stress)
    yield "beam shear at hinging", np.nan_to_num(shear / capacity)


def strong_column_checks(trial: Trial, group: Group) -> Checks:
    """Σ 1.1 R_y M_pb over Σ Z_c (F_y − P_u/A), at each column's head but the roof's.

    AISC 341, E3.4a. A column that is being designed takes half of the demand at each of its ends,
    which keeps a light column from standing on a heavy one.
    """
    skeleton = trial.skeleton
    stress = trial.parameters.yield_stress
    hinging = (skeleton.roles == Role.BEAM)[:, None] & ~trial.frame.pinned
    moments = np.where(hinging, PROBABLE * stress * trial.current.plastic_modulus[:, None], 0)
    demand = of(group, skeleton.at_joints(*moments.T)[skeleton.lifts[:, 1]])[:-1]
    axial = of(group, factored_gravity_axial(trial) + overstrength_axial(trial))
    sections = group.candidates
    if group.free:
        left = np.maximum(stress - axial / sections.area, _LEAST_LEFT * stress)
        own = sections.plastic_modulus * left
        ratios = np.zeros(own.shape)
        ratios[:-1] = demand / (2 * own[:-1])
        ratios[1:] = np.maximum(ratios[1:], demand / (2 * own[1:]))
        yield "strong column", ratios
        return
    left = stress - axial / of(group, trial.current.area)
    spent = left < _LEAST_LEFT * stress
    own = of(group, trial.current.plastic_modulus) * np.maximum(left, _LEAST_LEFT * stress)
    ratios = np.zeros(own.shape)
    ratios[:-1] = demand / (own[:-1] + own[1:])
    yield "strong column", np.where(spent, 0, ratios)
    yield "the axial force leaves a column no strength for bending", np.where(spent, np.inf, 0)


def _fuses(index: int, member: Member, parameters: Parameters) -> Iterator[Fuse]:
    return hinges(index, member, parameters, primary=True)


MRF = FrameSystem(
    name="mrf",
    revision=2,
    declares=STEEL_FRAME,
    candidates={"columns": column_candidates, "beams": beam_candidates},
    rules=_rules,
    fuses=_fuses,
)

"""The X-braced frame: braces buckle and stretch, and the rest carries what they deliver."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from quakegrid.buildings.frames.checked import Checks
from quakegrid.buildings.frames.demands import factored_gravity_axial, factored_gravity_moment, of
from quakegrid.buildings.frames.framing import BracedBays, Braces
from quakegrid.buildings.frames.hinges import hinges
from quakegrid.buildings.frames.layout import PINNED, Bar, Panel
from quakegrid.buildings.frames.system import STEEL_FRAME, FrameSystem
from quakegrid.buildings.frames.trial import Group, Trial
from quakegrid.buildings.steel import checks
from quakegrid.buildings.steel.checks import member_checks
from quakegrid.buildings.steel.fuses import BraceLaw, buckling_brace
from quakegrid.codes.steel import EXPECTED_YIELD, critical_stress
from quakegrid.model import Fuse, Member, Role
from quakegrid.parameters import Parameters
from quakegrid.parameters.kinds import Quantity, setting
from quakegrid.sections.candidates import beam_candidates, brace_candidates, column_candidates

_POST_BUCKLING = 0.3


@dataclass(frozen=True)
class CrossedBraces:
    """Each holds the other at its middle."""

    brace_length_factor: float = setting(
        Quantity(example="0.5", high=2), "buckling length of an X-brace over its full length", 0.5
    )


def _bracing(panel: Panel, parameters: Parameters) -> Iterator[Bar]:
    yield panel.beam()
    for ends in ((panel.bottom_left, panel.top_right), (panel.bottom_right, panel.top_left)):
        yield Bar(*ends, Role.BRACE, "braces", PINNED, parameters.brace_length_factor)


def brace_slenderness(trial: Trial, group: Group) -> np.ndarray:
    """KL/r over 4√(E/F_y)."""
    slenderness = of(group, trial.skeleton.buckling_lengths) / group.candidates.least_radius
    return np.asarray(slenderness / (4 * checks.limiting_slenderness(trial)))


def _whole_shear_forces(trial: Trial) -> np.ndarray:
    """By member: a brace's force if the braces alone take their storey's shear."""
    skeleton = trial.skeleton
    cosines = np.abs(trial.frame.cosines) * (skeleton.roles == Role.BRACE)
    per_drift = cosines / trial.frame.lengths
    stiffness = np.bincount(skeleton.storeys, per_drift * cosines)
    return np.asarray(per_drift * (trial.factored_shears / stiffness)[skeleton.storeys])


def _rules(trial: Trial, group: Group) -> Checks:
    yield from member_checks(trial, group)
    if group.role is Role.BRACE:
        axial = _whole_shear_forces(trial) + factored_gravity_axial(trial)
        yield "braces under the whole storey shear", checks.compression_ratio(trial, group, axial)
        yield "brace slenderness", brace_slenderness(trial, group)
        return
    skeleton = trial.skeleton
    frame = trial.frame
    axial = np.zeros(len(frame.lengths))
    for forces in _mechanism_forces(trial):
        if group.role is Role.COLUMN:
            pull = forces * frame.sines
            axial = np.maximum(axial, skeleton.down_columns(skeleton.at_joints(-pull, pull)))
        else:
            pull = forces * frame.cosines
            pushes = np.abs(skeleton.at_joints(pull, -pull)[skeleton.lifts])
            axial = np.maximum(axial, pushes.max(axis=1))
    if group.role is Role.COLUMN:
        yield "column under yielding braces", checks.column_ratio(trial, group, axial)
    else:
        moment = factored_gravity_moment(trial)
        yield "beam under yielding braces", checks.strength_ratio(trial, group, axial, moment)


def _mechanism_forces(trial: Trial) -> Iterator[np.ndarray]:
    """Expected brace forces for a sway each way, at buckling and after it (AISC 341, F2.3)."""
    skeleton, now = trial.skeleton, trial.current
    stress = EXPECTED_YIELD * trial.parameters.yield_stress
    slenderness = skeleton.buckling_lengths / now.least_radius
    buckling = 1.14 * critical_stress(slenderness, trial.parameters.elastic_modulus, stress)
    area = now.area * (skeleton.roles == Role.BRACE)
    for sway in (1, -1):
        for share in (1, _POST_BUCKLING):
            stretched = sway * trial.frame.cosines > 0
            yield area * np.where(stretched, stress, -share * np.minimum(buckling, stress))


def _fuses(index: int, member: Member, parameters: Parameters) -> Iterator[Fuse]:
    if member.role is Role.BRACE:
        yield buckling_brace(index, member, parameters)
    else:
        yield from hinges(index, member, parameters, primary=False)


CBF = FrameSystem(
    name="cbf",
    revision=2,
    declares=(*STEEL_FRAME, BracedBays, Braces, CrossedBraces, BraceLaw),
    candidates={"columns": column_candidates, "beams": beam_candidates, "braces": brace_candidates},
    rules=_rules,
    fuses=_fuses,
    bracing=_bracing,
    connections="pinned",
)

"""The stiffness method for a planar frame, condensed to its floor sways.

Each member has three basic forces: its axial force and its two end moments (anticlockwise).
Arrays of them have three rows a member, in the model's order.
"""

from collections.abc import Mapping, Sequence
from copy import copy
from functools import cached_property

import numpy as np
import scipy

from quakegrid.engines.native.assembling import Assembly
from quakegrid.engines.native.factored import Factored
from quakegrid.engines.native.fuse_forces import panel_share
from quakegrid.engines.native.joint_factors import factorised
from quakegrid.model import Member, Model, Node, PanelZone
from quakegrid.model.flexibility import Flexibility, end_stiffnesses, flexibilities

_LEFT_OUT = 1e-12  # of a member's stiffness; its force then still tells its elongation


Joint = tuple[int, float, float, bool]
"""A node's fields, in the order that joints are sorted by. It is far quicker to look up."""


def _joint(node: Node) -> Joint:
    return node.floor, node.x, node.y, node.between


def _ordered_joints(ends: Sequence[tuple[Joint, Joint]]) -> list[Joint]:
    """Those above the ground, in an order that keeps the band narrow."""
    ordered = sorted({joint for both in ends for joint in both if joint[0]})
    if not any(between for *_, between in ordered):
        return ordered
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    number = {joint: i for i, joint in enumerate(ordered)}
    pairs = np.array([(number[start], number[end]) for start, end in ends if start[0]]).T
    links = scipy.sparse.csr_matrix((np.ones(pairs.shape[1]), pairs), shape=(len(ordered),) * 2)
    return [ordered[i] for i in reverse_cuthill_mckee(links + links.T, symmetric_mode=True)]


class Frame:
    """The geometry and the loads, which stay the same while design changes the sections."""

    def __init__(
        self, members: Sequence[Member], storeys: int, panel_zones: Sequence[PanelZone] = ()
    ) -> None:
        # Sways come first, then each joint's own freedoms, then one slot for the ground.
        self.storeys = self.size = storeys
        ends = [(_joint(m.start), _joint(m.end)) for m in members]
        panels = {_joint(panel.node): panel for panel in panel_zones}
        slots = {}
        distortions = {}
        for joint in _ordered_joints(ends):
            floor, _, _, between = joint
            slots[joint] = (self.size + 2 if between else floor - 1, self.size, self.size + 1)
            self.size += 2 + between
            if joint in panels:
                distortions[joint] = self.size
                self.size += 1
        ground = (self.size,) * 3
        self.freedoms = np.array(
            [slots.get(start, ground) + slots.get(end, ground) for start, end in ends]
        )
        across = np.array([m.end.x - m.start.x for m in members])
        up = np.array([m.end.y - m.start.y for m in members])
        self.lengths = np.hypot(across, up)
        self.cosines = across / self.lengths
        self.sines = up / self.lengths
        self.pinned = np.array([m.pinned for m in members])
        self.after_gravity = np.array([m.after_gravity for m in members])
        self.has_late_members = bool(self.after_gravity.any())
        self.span_loads = np.array([m.span_load for m in members])
        self.kinematics = self._kinematics()
        self.springs = np.zeros(self.size - storeys)
        """By joint freedom: the stiffness of the panel zone whose distortion it is."""
        for joint, slot in distortions.items():
            self.springs[slot - storeys] = panels[joint].stiffness
        on_panels = self._add_distortions(members, distortions) if panels else 0.0
        end_loads = np.repeat(np.array([m.load for m in members]) * self.lengths / 2, 2)
        end_loads[1::2] += [m.head_load for m in members]
        loads = np.bincount(self.freedoms[:, [1, 4]].ravel(), -end_loads, self.size + 1)
        self.joint_loads = (loads + on_panels)[storeys : self.size]
        self.assembly = Assembly(self.freedoms, self.kinematics, storeys, self.size)
        self._fixed = (~self.pinned).T.astype(float)
        self._both_fixed = self._fixed[0] * self._fixed[1]
        self.end_rotations = self.span_loads * self.lengths**3 / 24
        """Of each member as a simple span under its load, times its EI."""
        member, force, freedom = np.nonzero(self.assembly.kinematics)
        self._links = 3 * member + force, self.freedoms[member, freedom]
        self._link_weights = self.assembly.kinematics[member, force, freedom]

    def _add_distortions(self, members: Sequence[Member], slots: dict[Joint, int]) -> np.ndarray:
        """Give each member two more freedoms, and return the loads on them, by slot."""
        own = np.array(
            [[slots.get(_joint(node), self.size) for node in (m.start, m.end)] for m in members]
        )
        shares = [[panel_share(member, end) for end in range(2)] for member in members]
        weights = np.array([[share.weights for share in ends] for ends in shares])
        self.freedoms = np.hstack([self.freedoms, own])
        self.kinematics = np.concatenate([self.kinematics, -weights.transpose(0, 2, 1)], axis=2)
        loads = [share.under_load for ends in shares for share in ends]
        return np.bincount(own.ravel(), loads, self.size + 1)

    def _kinematics(self) -> np.ndarray:
        """Each member's basic deformations for a unit move of each of its six end freedoms."""
        kinematics = np.zeros((len(self.lengths), 3, 6))
        kinematics[:, 0, 3] = self.cosines
        kinematics[:, 0, 4] = self.sines
        kinematics[:, 1:, 3] = (self.sines / self.lengths)[:, None]
        kinematics[:, 1:, 4] = (-self.cosines / self.lengths)[:, None]
        kinematics[:, :, :2] = -kinematics[:, :, 3:5]
        kinematics[:, 1, 2] = kinematics[:, 2, 5] = 1
        return kinematics

    @cached_property
    def compatibility(self) -> "scipy.sparse.csr_array":
        """`deformations`, as a matrix."""
        shape = (3 * len(self.lengths), self.size + 1)
        return scipy.sparse.csr_array((self._link_weights, self._links), shape=shape)

    @cached_property
    def by_sway(self) -> np.ndarray:
        """The basic deformations for a unit sway of each floor, while the joints are held."""
        return np.asarray(self.compatibility[:, : self.storeys].toarray())

    @cached_property
    def by_joint(self) -> "scipy.sparse.csr_array":
        """And those for a unit move of each of the joints' freedoms."""
        return self.compatibility[:, self.storeys : self.size]

    @cached_property
    def on_joint(self) -> "scipy.sparse.csr_array":
        """From the basic forces to those on the joints."""
        return self.by_joint.T.tocsr()

    def deformations(self, moves: np.ndarray) -> np.ndarray:
        """The basic ones, from a move of every freedom and a last zero for the ground."""
        rows, freedoms = self._links
        return np.bincount(rows, self._link_weights * moves[freedoms], 3 * len(self.lengths))

    def resisting(self, forces: np.ndarray) -> np.ndarray:
        """The loads on the freedoms that these basic forces balance."""
        rows, freedoms = self._links
        return np.bincount(freedoms, self._link_weights * forces[rows], self.size + 1)[:-1]

    def joint_stiffness(self, basic_stiffness: np.ndarray) -> np.ndarray:
        """The lower band of the joints' stiffness while the floors are held."""
        band = self.assembly.stiffness(basic_stiffness).joints
        if not isinstance(band, np.ndarray):
            entries = band.tocoo()
            band = np.zeros((self.assembly.width, len(self.springs)))
            band[entries.row - entries.col, entries.col] = entries.data
        band[0] += self.springs
        return band

    def basic_stiffness(
        self, axial: np.ndarray, bending: np.ndarray, shear: np.ndarray
    ) -> np.ndarray:
        """Invert each Timoshenko member's flexibility, leaving out its pinned ends."""
        flexure = self.lengths / (6 * bending)
        slip = 1 / (shear * self.lengths)
        near = 2 * flexure + slip
        far = (slip - flexure) * self._both_fixed
        determinant = near * near - far * far
        direct = near / determinant
        stiffness = np.zeros((len(axial), 3, 3))
        stiffness[:, 0, 0] = axial / self.lengths
        stiffness[:, 1, 1] = direct * self._fixed[0]
        stiffness[:, 2, 2] = direct * self._fixed[1]
        stiffness[:, 1, 2] = stiffness[:, 2, 1] = -far / determinant
        return stiffness


class ElasticFrame:
    """A frame with its members' rigidities EA, EI and GA_s, factorised once.

    `shaped` has the flexibilities of the members that are not prismatic, by their indices.
    """

    def __init__(
        self,
        frame: Frame,
        axial: np.ndarray,
        bending: np.ndarray,
        shear: np.ndarray,
        shaped: Mapping[int, Flexibility] | None = None,
    ) -> None:
        self.frame = frame
        self._basic = frame.basic_stiffness(axial, bending, shear)
        self._under_load = np.zeros((len(axial), 3))
        self._under_load[:, 2] = end_rotations = frame.end_rotations / bending
        self._under_load[:, 1] = -end_rotations
        if shaped:
            indices = list(shaped)
            stretch, flexure, under_load = map(np.array, zip(*shaped.values(), strict=True))
            self._basic[indices, 0, 0] = 1 / stretch
            self._basic[indices, 1:, 1:] = end_stiffnesses(flexure, frame.pinned[indices])
            self._under_load[indices, 1:] = under_load
        joints, coupling, floors = frame.assembly.stiffness(self._basic)
        self._factor = factorised(joints, frame.springs)
        self._coupling, self._on_floors = self._factor.halves(coupling)
        stiffness = floors - self._on_floors.T @ self._coupling
        self.stiffness = (stiffness + stiffness.T) / 2

    @classmethod
    def of(cls, model: Model) -> "ElasticFrame":
        rigidities = [
            (m.modulus * m.section.area, m.modulus * m.section.inertia, m.shear_rigidity)
            for m in model.members
        ]
        shaped = flexibilities(model.members)
        frame = Frame(model.members, model.storeys, model.panel_zones)
        axial, bending, shear = np.array(rigidities).T
        return cls(frame, axial, bending, shear, shaped)

    @cached_property
    def sway_forces(self) -> np.ndarray:
        """Basic forces for a unit sway of each floor."""
        return self._forces(self.frame.compatibility @ self.moves(np.eye(self.frame.storeys)))

    def moves(self, sways: np.ndarray) -> np.ndarray:
        """Of every freedom and of the ground, for these floor sways or for each column of them."""
        return self._completed(sways, self._coupling @ -sways)

    def _completed(self, sways: np.ndarray, half_solved: np.ndarray) -> np.ndarray:
        """All the moves, by the second half of a solution for the joints."""
        storeys = self.frame.storeys
        moves = np.zeros((self.frame.size + 1, *sways.shape[1:]))
        moves[:storeys] = sways
        moves[storeys:-1] = self._factor.backward(half_solved)
        return moves

    def forces_at(self, sways: np.ndarray) -> np.ndarray:
        """`sway_forces @ sways`, by member, without that large matrix."""
        return self._forces(self.frame.deformations(self.moves(sways))).reshape(-1, 3)

    def forces_by_move(self) -> np.ndarray:
        """Each member's basic forces for a unit move of each of its freedoms."""
        return np.asarray(self._basic @ self.frame.assembly.kinematics)

    def sways(self, floor_forces: np.ndarray) -> np.ndarray:
        """Under these forces, or under each column of them."""
        *_, sways, singular = scipy.linalg.lapack.dgesv(self.stiffness, floor_forces)
        if singular:
            raise np.linalg.LinAlgError("Singular matrix")
        return np.asarray(sways)

    def held(self, imposed: np.ndarray, joint_loads: np.ndarray | float = 0.0) -> np.ndarray:
        """Basic forces for each column of imposed deformations, with the floors held."""
        unbalanced = joint_loads - self.frame.on_joint @ self._forces(imposed)
        moves = self._joint_moves(unbalanced)
        return self._forces(imposed + self.frame.by_joint @ moves)

    def influence(self, picks: "scipy.sparse.csr_array", dense: bool) -> np.ndarray | Factored:
        """`picks @ held(picks.T)`, where each row of `picks` weighs the basic forces."""
        frame = self.frame
        members = np.arange(len(self._basic) + 1)
        basic = scipy.sparse.bsr_array((self._basic, members[:-1], members)).tocsr()
        picked = picks @ basic
        direct = scipy.sparse.csr_array(picked @ picks.T)
        on_joints = scipy.sparse.csr_array(picked @ frame.by_joint)
        if dense:
            half_solved, other_half = self._factor.halves(on_joints.toarray().T)
            return np.asarray(direct.toarray() - other_half.T @ half_solved)
        joints = frame.on_joint @ basic @ frame.by_joint + scipy.sparse.diags_array(frame.springs)
        return Factored(direct, on_joints, scipy.sparse.csc_array(joints))

    def gravity_held(self) -> tuple[np.ndarray, np.ndarray]:
        """Basic forces under gravity with the floors held, and the forces that hold them."""
        frame = self.frame
        bare = self._under_weight
        fixed_end = bare._forces(-self._under_load.ravel())
        unbalanced = frame.joint_loads - frame.resisting(fixed_end)[frame.storeys :]
        moves = np.zeros(frame.size + 1)
        moves[frame.storeys : -1] = bare._joint_moves(unbalanced)
        forces = fixed_end + bare._forces(frame.deformations(moves))
        return forces, frame.resisting(forces)[: frame.storeys]

    @property
    def misfits(self) -> np.ndarray:
        """By member: how much longer gravity has made the place of one that is fitted after it."""
        stretches = self.gravity_held()[0][::3] / self._under_weight._basic[:, 0, 0]
        return np.asarray(stretches * self.frame.after_gravity)

    @property
    def _under_weight(self) -> "ElasticFrame":
        """The frame as it takes its weight, without the members that are fitted after that."""
        if not self.frame.has_late_members:
            return self
        bare = copy(self)
        bare._basic = self._basic.copy()
        bare._basic[self.frame.after_gravity] *= _LEFT_OUT
        bare._factor = factorised(
            self.frame.assembly.stiffness(bare._basic).joints, self.frame.springs
        )
        return bare

    def gravity_forces(self) -> np.ndarray:
        """First-order basic forces under gravity, by member."""
        frame = self.frame
        if frame.has_late_members:
            forces, holding = self.gravity_held()
            return np.asarray(forces.reshape(-1, 3) - self.forces_at(self.sways(holding)))
        fixed_end = self._forces(-self._under_load.ravel())
        resisted = frame.resisting(fixed_end)
        on_joints = self._factor.forward(frame.joint_loads - resisted[frame.storeys :])
        sways = -self.sways(resisted[: frame.storeys] + on_joints @ self._on_floors)
        moves = self._completed(sways, on_joints - self._coupling @ sways)
        return np.asarray(fixed_end + self._forces(frame.deformations(moves))).reshape(-1, 3)

    def _joint_moves(self, loads: np.ndarray) -> np.ndarray:
        """While the floors are held."""
        return self._factor.backward(self._factor.forward(loads))

    def _forces(self, deformations: np.ndarray) -> np.ndarray:
        if deformations.ndim == 1:
            return np.asarray(
                np.einsum("mij,mj->mi", self._basic, deformations.reshape(-1, 3))
            ).ravel()
        by_member = deformations.reshape(len(self._basic), 3, -1)
        return np.asarray(self._basic @ by_member).reshape(deformations.shape)

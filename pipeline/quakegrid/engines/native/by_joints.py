"""H of a large frame, in compiled code, without the matrix itself.

Forces come from a sparse solve for the joints. The plastic solve also needs single entries of H.
Those are found when a fuse first comes near its edge, and kept, so a hinge that never does costs
no memory.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from quakegrid.engines.native.blocks import Block, onward
from quakegrid.engines.native.factored import Factored
from quakegrid.engines.native.joint_factors import symmetric_lu
from quakegrid.engines.native.lanes import clear, padded
from quakegrid.runtime.compiled import called, inlined


@dataclass(frozen=True, eq=False)
class SparseRows(Block):
    starts: np.ndarray
    columns: np.ndarray
    values: np.ndarray


@dataclass(eq=False)
class ByJoints(Block):
    direct: SparseRows
    on_joints: SparseRows
    forces: int
    joints: int
    below: SparseRows
    """The joints' stiffness is L D Lᵀ. These are L's columns, under its diagonal of ones."""
    entries: int
    """Of that and of `on_joints`, which measure what a solve costs."""
    per_diagonal: np.ndarray
    moves: np.ndarray
    """Working space, by joint freedom."""
    column: np.ndarray
    """Working space, by force."""
    unit: np.ndarray
    room: int
    count: int
    """Of the forces whose entries are kept."""
    kept: np.ndarray
    """Their rows, in the order in which they came."""
    position: np.ndarray
    """By row: its place among those, or −1."""
    triangle: np.ndarray
    """−H between them, row after row, up to the diagonal."""


def by_joints_for(factored: Factored, room: int) -> ByJoints:
    forces, joints = factored.on_joints.shape
    factors = symmetric_lu(factored.joints)
    below = sparse.csr_array(sparse.tril(factors.L, -1).T)
    on_joints = sparse.csr_array(factored.on_joints[:, np.argsort(factors.perm_c)])
    room = min(room, forces)
    return ByJoints(
        direct=_sparse_rows(factored.direct),
        on_joints=_sparse_rows(on_joints),
        forces=forces,
        joints=joints,
        below=_sparse_rows(below),
        entries=below.nnz + on_joints.nnz,
        per_diagonal=1 / factors.U.diagonal(),
        moves=padded(np.zeros(joints)),
        column=padded(np.zeros(forces)),
        unit=np.ones(1),
        room=room,
        count=0,
        kept=np.zeros(room, np.intp),
        position=np.full(forces, -1, np.intp),
        triangle=np.zeros(room * (room + 1) // 2),
    )


def _sparse_rows(matrix: sparse.csr_array) -> SparseRows:
    return SparseRows(matrix.indptr.astype(np.intp), matrix.indices.astype(np.intp), matrix.data)


@called
def relieve(
    by_joints: ByJoints, forces: np.ndarray, steps: np.ndarray, rows: np.ndarray, count: int
) -> None:
    """Add to the forces what plastic steps at these rows do to them, with the floors held."""
    moves = by_joints.moves
    clear(moves, by_joints.joints)
    for index in range(count):
        _scatter(forces, -steps[index], by_joints.direct, rows[index])
        _scatter(moves, steps[index], by_joints.on_joints, rows[index])
    _solve(by_joints)
    for row in range(by_joints.forces):
        forces[row] += _weighed(moves, by_joints.on_joints, row)


@inlined
def _scatter(result: np.ndarray, weight: float, matrix: SparseRows, row: int) -> None:
    for entry in range(matrix.starts[row], matrix.starts[row + 1]):
        result[matrix.columns[entry]] += weight * matrix.values[entry]


@inlined
def _weighed(values: np.ndarray, matrix: SparseRows, row: int) -> float:
    """The row's product with the values, in two sums, so that neither waits for the other."""
    first = matrix.starts[row]
    end = matrix.starts[row + 1]
    even = 0.0
    odd = matrix.values[end - 1] * values[matrix.columns[end - 1]] if (end - first) & 1 else 0.0
    for entry in range(first, end - 1, 2):
        even += matrix.values[entry] * values[matrix.columns[entry]]
        odd += matrix.values[entry + 1] * values[matrix.columns[entry + 1]]
    return float(even + odd)


@inlined
def _solve(by_joints: ByJoints) -> None:
    """Turn the loads in `moves` into the moves themselves."""
    moves = by_joints.moves
    for joint in range(by_joints.joints):
        if moves[joint] != 0:
            _scatter(moves, -moves[joint], by_joints.below, joint)
    for joint in range(by_joints.joints - 1, -1, -1):
        alone = moves[joint] * by_joints.per_diagonal[joint]
        moves[joint] = alone - _weighed(moves, by_joints.below, joint)


@inlined
def keep(by_joints: ByJoints, row: int) -> bool:
    """Find a row's entries with those that are kept already. False if there is no room."""
    if by_joints.position[row] >= 0:
        return True
    position = by_joints.count
    if position == by_joints.room:
        return False
    by_joints.count = position + 1
    by_joints.kept[position] = row
    by_joints.position[row] = position
    clear(by_joints.column, by_joints.forces)
    relieve(
        by_joints,
        by_joints.column,
        by_joints.unit,
        onward(by_joints.kept, position),
        by_joints.count - position,
    )
    start = position * (position + 1) // 2
    for other in range(position + 1):
        by_joints.triangle[start + other] = by_joints.column[by_joints.kept[other]]
    return True


@inlined
def kept_entry(by_joints: ByJoints, row: int, other: int) -> float:
    later = max(by_joints.position[row], by_joints.position[other])
    earlier = min(by_joints.position[row], by_joints.position[other])
    return float(by_joints.triangle[later * (later + 1) // 2 + earlier])

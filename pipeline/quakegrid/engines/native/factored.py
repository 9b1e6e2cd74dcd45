"""The forces that deformations cause in a frame whose floors are held, as sparse factors."""

from dataclasses import dataclass

from scipy import sparse


@dataclass(frozen=True)
class Factored:
    """H = direct − on_joints joints⁻¹ on_jointsᵀ"""

    direct: sparse.csr_array
    on_joints: sparse.csr_array
    joints: sparse.csc_array
    """Their stiffness."""

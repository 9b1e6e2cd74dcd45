"""The forces that deformations cause in a frame whose floors are held, as sparse factors."""

from dataclasses import dataclass

import scipy


@dataclass(frozen=True)
class Factored:
    """H = direct − on_joints joints⁻¹ on_jointsᵀ"""

    direct: "scipy.sparse.csr_array"
    on_joints: "scipy.sparse.csr_array"
    joints: "scipy.sparse.csc_array"
    """Their stiffness."""

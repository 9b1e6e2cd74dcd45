"""The modes and the damping of a building with devices."""

from dataclasses import dataclass

import numpy as np
import scipy

from quakegrid.engines.modes import Modes, natural_modes
from quakegrid.model import Model, spring_stiffness


def on_bearings(fixed_base: np.ndarray, bearings: float) -> np.ndarray:
    """A stiffness or a damping on the sways of the base floor and of the others, from the ground.

    Args:
        fixed_base: The building's, which acts on its sways from the base floor.
        bearings: Theirs, between the base floor and the ground.
    """
    relative = np.eye(len(fixed_base) + 1)
    relative[1:, 0] = -1
    return np.asarray(relative.T @ scipy.linalg.block_diag(bearings, fixed_base) @ relative)


@dataclass(frozen=True, eq=False)
class IsolatedModes(Modes):
    """There is one more than there are floors. Their `shapes` are from the base floor."""

    whole: Modes
    """With the base floor first, and from the ground."""

    @classmethod
    def of(cls, model: Model, stiffness: np.ndarray) -> "IsolatedModes":
        """`stiffness` is that on a fixed base."""
        isolator = model.isolator
        assert isolator
        masses = np.array([isolator.base_mass, *model.floor_masses])
        whole = natural_modes(on_bearings(stiffness, isolator.linear_stiffness), masses)
        return cls(masses[1:], whole.frequencies, whole.shapes[1:] - whole.shapes[0], whole)

    @property
    def total_mass(self) -> float:
        return self.whole.total_mass

    @property
    def participation(self) -> np.ndarray:
        return self.whole.participation

    @property
    def from_ground(self) -> np.ndarray:
        return self.whole.shapes[1:]

    @property
    def inertia(self) -> np.ndarray:
        return self.whole.inertia[1:]


def damping_with_devices(model: Model, fixed_base: Modes, modes: Modes) -> np.ndarray:
    """Each mode's ratio, from the diagonal of Φᵀ C Φ: the modal strain energy method."""
    damping = fixed_base.damping_matrix(model.damping)
    if model.dampers:
        damping = damping + spring_stiffness(model.dampers.linear_coefficients)
    shapes = modes.shapes
    if model.isolator and isinstance(modes, IsolatedModes):
        damping = on_bearings(damping, model.isolator.linear_dashpot)
        shapes = modes.whole.shapes
    return np.asarray((shapes * (damping @ shapes)).sum(axis=0) / (2 * modes.frequencies))

"""A condensed model under static loads: gravity, a push, and none at all."""

from functools import cached_property

import numpy as np

from quakegrid.engines.native.condensed import Condensed
from quakegrid.engines.native.laws.tabulation import (
    State,
    StoredState,
    tabulate,
    unstrained,
    watched,
)
from quakegrid.engines.native.march import NONE_ACTIVE, settle
from quakegrid.engines.native.plastic import UNSTABLE, working_space
from quakegrid.engines.native.scheme import relief
from quakegrid.engines.pushing import Step
from quakegrid.model import Model, storey_shears
from quakegrid.outcomes import Status
from quakegrid.outcomes.errors import CaseError


class Statics:
    """Holds what the pushes and the histories of one model share. They run one at a time."""

    def __init__(self, model: Model, condensed: Condensed) -> None:
        self.model, self.condensed = model, condensed
        self.fuses = len(model.fuses)
        self._followed = model.fuses if model.yields else tuple(map(watched, model.fuses))
        self.laws = tabulate(self._followed, condensed.axial_rows)
        self.active = working_space(self.laws)
        net_stiffness = condensed.stiffness - np.diag(model.leaning_stiffness())
        self.flexibility = np.linalg.inv(net_stiffness)
        self.drift_by_plastic = self.flexibility @ condensed.by_drift[: self.fuses].T
        self.at_rest = self._under_gravity() if np.linalg.eigvalsh(net_stiffness)[0] > 0 else None
        """The fuses' state under gravity, or None if the building cannot stand."""

    def unloading(self, stored: StoredState, restoring: np.ndarray) -> np.ndarray:
        """The change of drift when these storey shears are taken off."""
        change = -self.flexibility @ restoring
        if not self.model.goes_slack:
            return np.asarray(change)
        state = stored.copy().state()
        state.force[: len(self.condensed.by_drift)] += self.condensed.by_drift @ change
        return np.asarray(change + self._settled(state))

    @cached_property
    def _free_relief(self) -> np.ndarray:
        return relief(self.condensed, self.drift_by_plastic)

    def _settled(self, state: State) -> np.ndarray:
        """Let the fuses yield with the floors free, and return the drift that this adds, or NaN."""
        before = state.plastic[: self.fuses].copy()
        self.active.slot.fill(-1)
        if settle(self.laws, state, self._free_relief, self.active, NONE_ACTIVE) < 0:
            return np.full(self.model.storeys, np.nan)
        return np.asarray(self.drift_by_plastic @ (state.plastic[: self.fuses] - before))

    def _under_gravity(self) -> StoredState | None:
        model, condensed = self.model, self.condensed
        drift = -self.flexibility @ condensed.gravity_shears
        forces = condensed.gravity_forces + condensed.by_drift @ drift
        stored = unstrained(self._followed, forces)
        if model.gravity and model.members:
            drift += self._settled(stored.state())
            if np.isnan(drift).any():
                raise CaseError(Status.NONCONVERGED, "the fuses found no equilibrium under gravity")
        standing = np.abs(drift) <= model.collapse_drift * np.array(model.storey_heights)
        return stored if standing.all() else None


class NativePush:
    """Floor forces in a fixed pattern, under control of the displacement that they work through."""

    def __init__(self, statics: Statics, pattern: np.ndarray) -> None:
        if statics.at_rest is None:
            raise CaseError(Status.COLLAPSE, "gravity alone topples it")
        self._statics = statics
        self._stored = statics.at_rest.copy()
        self._saved = statics.at_rest.copy()
        self._state = self._stored.state()
        self._start = statics.at_rest.state().plastic
        shears = storey_shears(pattern)
        self._drift_by_shear = statics.flexibility @ shears
        self._stiffness = 1 / (shears @ self._drift_by_shear)
        self._shear_by_plastic = -self._stiffness * shears @ statics.drift_by_plastic
        held = statics.drift_by_plastic + np.outer(self._drift_by_shear, self._shear_by_plastic)
        self._relief = relief(statics.condensed, held)
        self._forces = statics.condensed.by_drift @ self._drift_by_shear * self._stiffness
        self._limits = np.array([fuse.law.limits for fuse in statics.model.fuses]).reshape(-1, 2).T
        self._weakened = statics.laws.per_squash[: statics.fuses] > 0
        self._moved, self._last, self._count = 0.0, 1.0, 0
        statics.active.slot.fill(-1)

    def advance(self, distance: float) -> Step:
        active = self._statics.active
        self._saved.become(self._stored)
        active.step[: self._count] *= distance / self._last
        active.last_step[: self._count] = active.step[: self._count]
        self._state.force[: len(self._forces)] += distance * self._forces
        count = settle(self._statics.laws, self._state, self._relief, active, self._count)
        if count < 0:
            self._stored.become(self._saved)
            self._count = 0
            active.slot.fill(-1)
            return Step.UNSTABLE if count == UNSTABLE else Step.UNSOLVED
        self._moved, self._last, self._count = self._moved + distance, distance, count
        return Step.TAKEN

    def reading(self) -> tuple[np.ndarray, float, np.ndarray]:
        statics, state, fuses = self._statics, self._state, slice(self._statics.fuses)
        plastic = (state.plastic - self._start)[fuses]
        shear = self._stiffness * self._moved + self._shear_by_plastic @ plastic
        sways = np.cumsum(shear * self._drift_by_shear + statics.drift_by_plastic @ plastic)
        demand = state.force[fuses] + state.plastic[fuses] * statics.laws.stiffness[fuses]
        forwards, backwards = np.where(self._weakened, state.radius[fuses], self._limits)
        return sways, float(shear), np.maximum(demand / forwards, -demand / backwards)

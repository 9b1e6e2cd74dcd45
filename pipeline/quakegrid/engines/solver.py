"""What an engine provides."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from quakegrid.engines.floors import FloorResponse
from quakegrid.engines.modes import Modes, natural_modes
from quakegrid.model import Model
from quakegrid.model.space import Space


@dataclass(frozen=True, slots=True)
class Response:
    """One response history, measured from the state under gravity."""

    peaks: np.ndarray
    """Rows of displacement, drift (in metres), shear and total acceleration, by storey."""
    residual_drift: np.ndarray
    """In metres: where each storey comes to rest if it yields no more."""
    fuse_deformation: np.ndarray
    """Rows of each fuse's furthest deformation forwards and backwards, both positive."""
    step: float
    collapse_time: float = math.nan
    energy_error: float = math.nan
    """The energy that is not accounted for, over the input energy."""

    @classmethod
    def collapse(cls, step: float, time: float) -> "Response":
        nothing = np.empty((0, 0))
        return cls(nothing, nothing, nothing, step, collapse_time=float(time))

    @property
    def collapsed(self) -> bool:
        return not math.isnan(self.collapse_time)

    @property
    def drift(self) -> np.ndarray:
        return np.asarray(self.peaks[1])

    @property
    def shear(self) -> np.ndarray:
        return np.asarray(self.peaks[2])


class Solver(ABC):
    """One model, made ready in one engine."""

    halvings: int
    """How often a history's first time step may be halved in search of convergence. With
    none, the first step is taken on trust."""
    acceleration_slack = 1.0
    """The peak accelerations may change this many times more than the other peaks."""

    def __init__(self, model: Model) -> None:
        self.model = model

    @cached_property
    def stiffness(self) -> np.ndarray:
        """The first-order elastic stiffness on the floor sways.

        In 3D the floors are rigid, and free to twist.
        """
        if self.model.space is None:
            return self.planar_stiffness()
        unit_forces = np.eye(self.model.storeys)
        flexibility = self.floors(self.model.space, True, unit_forces, modes=0).static.sway
        return np.linalg.inv((flexibility + flexibility.T) / 2)

    @abstractmethod
    def planar_stiffness(self) -> np.ndarray: ...

    @abstractmethod
    def floors(self, space: Space, rigid: bool, forces: np.ndarray, modes: int) -> FloorResponse:
        """`floor_response`, for the model's `space` or for one with the same floors."""

    @abstractmethod
    def first_step(self, dt: float, accelerations: bool) -> float:
        """The coarsest time step worth trying on a record with samples `dt` apart."""

    @abstractmethod
    def respond(self, ground: np.ndarray, dt: float, step: float) -> Response:
        """Shake the model, at a `step` that divides `dt` or is a multiple of it."""

    @cached_property
    def modes(self) -> Modes:
        return natural_modes(self.stiffness, np.array(self.model.floor_masses))


class Engine(Protocol):
    name: str
    revision: int

    def refusal(self, fibre: bool) -> str | None:
        """Why the engine cannot be used here, or for such members, with the cure."""

    def load(self, model: Model, timeout: float) -> Solver:
        """`timeout` bounds each call to a solver that could hang, in seconds."""


def binary_step(dt: float, longest: float) -> float:
    """The longest step up to `longest` that is `dt` times a power of two."""
    return float(dt * 2.0 ** math.floor(math.log2(longest / dt)))

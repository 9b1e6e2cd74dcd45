"""Factored member forces. The floor weight W stands for dead and live load alike."""

import numpy as np

from quakegrid.buildings.frames.trial import Group, Trial

GRAVITY_WITH_QUAKE = 1.2
COMBINATIONS = ((1.4, 0.0), (GRAVITY_WITH_QUAKE, 1.0))
"""The factors on W and on E."""

_STATIONS = np.linspace(0, 1, 11)


def of(group: Group, by_member: np.ndarray) -> np.ndarray:
    """A group's part of an array by member, ready to broadcast against its candidates."""
    return np.asarray(by_member[group.members][..., None])


def envelope(trial: Trial, dead: float, quake: float) -> tuple[np.ndarray, np.ndarray]:
    """Each member's largest axial force and moment, for the earthquake from either side."""
    gravity, seismic, frame = trial.gravity, trial.seismic, trial.frame
    sagging = np.outer(frame.span_loads * frame.lengths**2 / 2, _STATIONS * (1 - _STATIONS))
    moments = dead * np.abs(_moments_along(gravity) + sagging) + quake * np.abs(
        _moments_along(seismic)
    )
    return dead * np.abs(gravity[:, 0]) + quake * np.abs(seismic[:, 0]), moments.max(axis=1)


def peak_shear(trial: Trial) -> np.ndarray:
    gravity, seismic = gravity_shear(trial), _end_shear(trial, trial.seismic)
    return np.asarray(
        np.max([dead * gravity + quake * seismic for dead, quake in COMBINATIONS], axis=0)
    )


def gravity_shear(trial: Trial) -> np.ndarray:
    frame = trial.frame
    return np.asarray(_end_shear(trial, trial.gravity) + frame.span_loads * frame.lengths / 2)


def _moments_along(forces: np.ndarray) -> np.ndarray:
    """Sagging moments from the end moments."""
    return np.outer(forces[:, 2], _STATIONS) - np.outer(forces[:, 1], 1 - _STATIONS)


def _end_shear(trial: Trial, forces: np.ndarray) -> np.ndarray:
    return np.asarray(np.abs(forces[:, 1] + forces[:, 2]) / trial.frame.lengths)

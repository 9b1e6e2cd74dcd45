"""LRFD checks that every steel frame needs.

The floor weight W stands for both dead and live load, in 1.4 W and in 1.2 W ± E.
"""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from quakegrid.buildings.steel.trial import Group, Skeleton, Trial
from quakegrid.codes.steel import RESISTANCE, combined_ratio, critical_stress, plastic_shear
from quakegrid.model import Role

Checks = Iterator[tuple[str, np.ndarray]]
"""Named ratios of demand to capacity, which broadcast to (storey, member, candidate)."""

GRAVITY_WITH_QUAKE = 1.2
_COMBINATIONS = ((1.4, 0.0), (GRAVITY_WITH_QUAKE, 1.0))
_STATIONS = np.linspace(0, 1, 11)


def of(group: Group, by_member: np.ndarray) -> np.ndarray:
    """A group's part of an array by member, ready to broadcast against its candidates."""
    return np.asarray(by_member[group.members][..., None])


def member_checks(trial: Trial, group: Group) -> Checks:
    name, sections = group.role.value, group.candidates
    gravity, seismic = trial.gravity, trial.seismic
    gravity_moment = np.abs(moments_along(trial, gravity, loaded=True))
    seismic_moment = np.abs(moments_along(trial, seismic, loaded=False))
    ratios = [
        strength_ratio(
            trial,
            group,
            axial=dead * np.abs(gravity[:, 0]) + quake * np.abs(seismic[:, 0]),
            moment=(dead * gravity_moment + quake * seismic_moment).max(axis=1),
        )
        for dead, quake in _COMBINATIONS
    ]
    yield f"{name} strength", np.maximum(*ratios)
    if group.role is Role.BRACE:
        return
    shear = np.maximum(
        *(
            dead * gravity_shear(trial) + quake * end_shear(trial, seismic)
            for dead, quake in _COMBINATIONS
        )
    )
    yield f"{name} shear", shear_ratio(trial, group, shear)
    if group.role is Role.COLUMN:
        axial = np.abs(seismic[:, 0]) * trial.skeleton.loading.factors.overstrength
        yield "column under overstrength", column_ratio(trial, group, axial)
    else:
        # AISC 341, Table D1.1: highly ductile, but only moderately so for a shear link's flanges.
        flange_limit = 0.38 if np.any(trial.skeleton.roles == Role.LINK) else 0.30
        slenderness = np.maximum(
            sections.flange_slenderness / flange_limit, sections.web_slenderness / 2.45
        )
        yield "beam compactness", np.nan_to_num(slenderness) / limiting_slenderness(trial)


def limiting_slenderness(trial: Trial) -> float:
    """√(E/F_y)"""
    return math.sqrt(trial.parameters.elastic_modulus / trial.parameters.yield_stress)


def moments_along(trial: Trial, forces: np.ndarray, loaded: bool) -> np.ndarray:
    """Sagging moments at stations along each member."""
    moments = np.outer(forces[:, 2], _STATIONS) - np.outer(forces[:, 1], 1 - _STATIONS)
    if loaded:
        free_moment = trial.frame.span_loads * trial.frame.lengths**2 / 2
        moments += np.outer(free_moment, _STATIONS * (1 - _STATIONS))
    return moments


def end_shear(trial: Trial, forces: np.ndarray) -> np.ndarray:
    return np.asarray(np.abs(forces[:, 1] + forces[:, 2]) / trial.frame.lengths)


def gravity_shear(trial: Trial) -> np.ndarray:
    return np.asarray(
        end_shear(trial, trial.gravity) + trial.frame.span_loads * trial.frame.lengths / 2
    )


def shear_ratio(trial: Trial, group: Group, shear: np.ndarray) -> np.ndarray:
    """Zero for a section whose shear area is not known."""
    capacity = plastic_shear(group.candidates.shear_area, trial.parameters.yield_stress)
    return np.nan_to_num(of(group, shear) / (RESISTANCE * capacity))


def compressive_strength(trial: Trial, group: Group) -> np.ndarray:
    return _compressive_strength(trial.skeleton, group)


@lru_cache(maxsize=4)
def _compressive_strength(skeleton: Skeleton, group: Group) -> np.ndarray:
    """φP_n, with K = 1 unless the layout says otherwise. The floor holds a beam's weak axis."""
    sections, steel = group.candidates, skeleton.parameters
    held = group.role is Role.BEAM
    radius = np.sqrt(sections.inertia / sections.area) if held else sections.least_radius
    slenderness = of(group, skeleton.buckling_lengths) / radius
    stress = critical_stress(slenderness, steel.elastic_modulus, steel.yield_stress)
    return np.asarray(RESISTANCE * stress * sections.area)


def bending_strength(trial: Trial, group: Group) -> np.ndarray:
    return RESISTANCE * trial.parameters.yield_stress * group.candidates.plastic_modulus


def strength_ratio(trial: Trial, group: Group, axial: np.ndarray, moment: np.ndarray) -> np.ndarray:
    axial_ratio = of(group, axial) / compressive_strength(trial, group)
    if group.role is Role.BRACE:
        return np.asarray(axial_ratio)
    moment_ratio = of(group, moment) / bending_strength(trial, group)
    return np.asarray(combined_ratio(axial_ratio, moment_ratio))


def column_ratio(trial: Trial, group: Group, seismic_axial: np.ndarray) -> np.ndarray:
    """Gravity and an amplified seismic force, without moments (AISC 341, D1.4a)."""
    axial = GRAVITY_WITH_QUAKE * np.abs(trial.gravity[:, 0]) + seismic_axial
    return np.asarray(of(group, axial) / compressive_strength(trial, group))

"""Response histories in OpenSees, by Newmark's average acceleration."""

import math
from dataclasses import replace

import numpy as np

from quakegrid.engines.native.frame import ElasticFrame
from quakegrid.engines.opensees.build import add_damping, build
from quakegrid.engines.opensees.domain import Domain, X
from quakegrid.engines.opensees.static import ALGORITHMS, TEST, apply_gravity, step_by_any_algorithm
from quakegrid.engines.solver import Response
from quakegrid.errors import CaseError
from quakegrid.model import Model, spring_stiffness, storey_drifts, storey_shears
from quakegrid.outcomes import Status

_MOST_SPLITS = 6


def respond(
    model: Model,
    stiffness: np.ndarray,
    damping: np.ndarray,
    ground: np.ndarray,
    dt: float,
    step: float,
) -> Response:
    to_drifts, leaning = storey_drifts(np.eye(model.storeys)), model.leaning_stiffness()
    net_stiffness = stiffness - spring_stiffness(leaning)
    if np.linalg.eigvalsh(net_stiffness)[0] <= 0:
        return Response.collapse(step, 0.0)
    domain, gauges = build(_weakened_by_gravity(model))
    add_damping(domain, damping)
    if model.gravity:
        apply_gravity(domain)
    at_rest = np.array(domain.sways())
    limits = model.collapse_drift * np.array(model.storey_heights)
    _start_shaking(domain, ground, dt)

    times = step * np.arange(1, round((len(ground) - 1) * dt / step) + 1)
    motion = np.empty((3, len(times), model.storeys))
    probes = (domain.ops.nodeDisp, domain.ops.nodeVel, domain.ops.nodeAccel)
    most, least = np.zeros((2, len(gauges)))
    for index, time in enumerate(times):
        if not advance(domain, step):
            if np.any(np.abs(to_drifts @ (domain.sways() - at_rest)) > limits):
                return Response.collapse(step, time)
            raise CaseError(
                Status.NONCONVERGED,
                f"no equilibrium at {domain.ops.getTime():.3f} s, even in steps of "
                f"{step / 2**_MOST_SPLITS:.2g} s",
            )
        motion[:, index] = [[probe(node, X) for node in domain.floors[1:]] for probe in probes]
        if (np.abs(to_drifts @ (motion[0, index] - at_rest)) > limits).any():
            return Response.collapse(step, time)
        readings = np.array([gauge.read() for gauge in gauges])
        most, least = np.maximum(most, readings), np.minimum(least, readings)

    sway, velocity = (motion[0] - at_rest).T, motion[1].T
    acceleration = motion[2].T + np.interp(times, dt * np.arange(len(ground)), ground)
    restoring = -np.array(model.floor_masses)[:, None] * acceleration - damping @ velocity
    drift = to_drifts @ sway
    shear = storey_shears(restoring) + leaning[:, None] * drift
    deformation = [
        [gauge.convert(abs(peak)) for gauge, peak in zip(gauges, peaks, strict=True)]
        for peaks in (most, least)
    ]
    return Response(
        peaks=np.abs([sway, drift, shear, acceleration]).max(axis=2),
        residual_drift=drift[:, -1] - to_drifts @ np.linalg.solve(net_stiffness, restoring[:, -1]),
        fuse_deformation=np.array(deformation),
        step=step,
    )


def advance(domain: Domain, step: float, splits: int = _MOST_SPLITS) -> bool:
    """Take a time step; where that fails, take it as two halves."""
    if step_by_any_algorithm(domain, step):
        return True
    return splits > 0 and all(advance(domain, step / 2, splits - 1) for _ in range(2))


def _weakened_by_gravity(model: Model) -> Model:
    """Fix each column hinge's strength at its axial force under gravity."""
    if not model.gravity or all(math.isinf(fuse.squash_load) for fuse in model.fuses):
        return model
    axial = ElasticFrame.of(model).gravity_forces()[:, 0]
    fuses = [
        replace(fuse, law=replace(fuse.law, strength=float(fuse.strength_at(axial[fuse.index]))))
        for fuse in model.fuses
    ]
    return replace(model, fuses=tuple(fuses))


def _start_shaking(domain: Domain, ground: np.ndarray, dt: float) -> None:
    ops, tag = domain.ops, next(domain.tags)
    ops.timeSeries("Path", tag, "-dt", dt, "-values", *ground.tolist())
    ops.pattern("UniformExcitation", tag, X, "-accel", tag)
    for node in domain.swaying:
        ops.setNodeAccel(node, X, -float(ground[0]), "-commit")
    domain.choose_solver()
    ops.test(*TEST)
    ops.algorithm(*ALGORITHMS[0])
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")

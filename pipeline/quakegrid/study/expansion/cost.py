"""A rough price for a case, in seconds of one core. It sizes batches, and tells the time left.

Its memory is priced too, where that could pass any limit.
"""

from quakegrid.analyses import DESIGN, Needs
from quakegrid.buildings.effort import Effort
from quakegrid.study.expansion.jobs import Job

_STEPS_PER_SECOND = 100
_PUSH_STEPS = 2000  # of a history, that cost as much as a push
# The native engine keeps rows of storeys for every fuse, and matrices of those that come near to
# yielding. These are peaks, measured with 12,200 fuses of which a third yield, and rounded up.
_BYTES_A_STOREY = 200
_BYTES_A_PAIR = 3


def case_memory(job: Job, effort: Effort) -> float:
    """In bytes, beyond those of any case."""
    if job.engine != "native" or not job.needs.yields:
        return 0.0
    storeys: int = job.values["storeys"]
    return effort.fuses * (_BYTES_A_STOREY * storeys + _BYTES_A_PAIR * effort.fuses)


def case_cost(job: Job, effort: Effort, duration: float) -> float:
    """`duration` is that of the motion, in seconds."""
    parameters = job.values
    joints = effort.native_joints if job.engine == "native" else effort.opensees_joints
    if job.needs.fibre_frame and "cross_bays" in parameters:
        return 0.3 * duration * joints * (1 + parameters["cross_bays"]) / 2
    if "cross_bays" in parameters and job.analysis is not DESIGN and not job.needs.yields:
        return _space_cost(job, joints, duration)
    if job.analysis is DESIGN:
        return effort.design_seconds
    steps = job.needs.histories * duration * _STEPS_PER_SECOND + job.needs.pushes * _PUSH_STEPS
    if job.engine == "opensees":
        per_step = 4e-4 if parameters.get("member_model") == "fibre" else 1e-4
        return 0.02 + steps * per_step * (2 + joints)
    return 5e-4 + 4e-5 * joints + steps * 1.5e-8 * (6 + joints)


def model_cost(needs: Needs, duration: float) -> float:
    """Nothing is known of a user's model, so this is only where the timings start from."""
    steps = needs.histories * duration * _STEPS_PER_SECOND + needs.pushes * _PUSH_STEPS
    return 0.02 + 5e-5 * steps


def _space_cost(job: Job, joints: float, duration: float) -> float:
    if job.needs.records and job.engine == "native":
        return 2e-4 * duration * (1 + job.values["storeys"])
    nodes = joints * job.values["cross_bays"] * (4 / job.values.get("mesh_size", 0.5)) ** 2
    return (0.05 + 2e-4 * nodes) * (100 if job.engine == "opensees" else 1)
